"""The names that `catalog` exports. Programs may rely on each in every later release."""

from catalog.api.comparing import compare
from catalog.api.system import System, parse
from catalog.errors import CatalogError, InputError, LimitError, MissingExtraError, StorageError

__all__ = [
    "CatalogError",
    "InputError",
    "LimitError",
    "MissingExtraError",
    "StorageError",
    "System",
    "compare",
    "parse",
]
