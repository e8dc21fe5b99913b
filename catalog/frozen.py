"""An immutable dict, for the fields of results."""

from typing import Any, NoReturn, TypeVar

K = TypeVar("K")
V = TypeVar("V")


class FrozenDict(dict[K, V]):
    """A dict that hashes, pickles and cannot be changed. A mapping proxy would not pickle."""

    def _refuse(self, *_args: object, **_kwargs: object) -> NoReturn:
        raise TypeError("results cannot be changed: copy this one with dict(...)")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)
