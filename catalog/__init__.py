"""Coherent systems: their catalog, signatures, repairs and stochastic orders.

>>> from catalog import System, compare
>>> compare(System.parse("bridge"), "parallel:2", order="st").relation
'below'
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "1.0.0"

if TYPE_CHECKING:
    from catalog.public import *  # noqa: F403


def __getattr__(name: str) -> Any:
    # Names load on first use, so that `catalog --help` imports nothing heavy.
    public = import_module("catalog.public")
    if name == "__all__" or name in public.__all__:
        return getattr(public, name)
    raise AttributeError(f"module 'catalog' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*import_module("catalog.public").__all__, "__version__"]
