"""Rational functions, over any of flint's polynomial rings with rational coefficients."""

from __future__ import annotations

from typing import Any


class Ratio:
    """top / bottom in lowest terms. Treat it as immutable.

    With several variables, `variable` is the one in which `derivative` differentiates.

    >>> from catalog.exact.polynomial import U
    >>> (1 / Ratio(U) - 1).derivative().bottom
    x^2
    """

    __slots__ = ("bottom", "top", "variable")

    def __init__(self, top: Any, bottom: Any = None, variable: int | None = None) -> None:
        if bottom is None:
            bottom = top * 0 + 1
        elif bottom != 1:
            common = top.gcd(bottom)
            top, bottom = top / common, bottom / common
        self.top: Any = top
        self.bottom: Any = bottom
        self.variable = variable

    def _like(self, other: Any) -> Ratio:
        return other if isinstance(other, Ratio) else Ratio(self.top * 0 + other)

    def __add__(self, other: Any) -> Ratio:
        other = self._like(other)
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        return Ratio(self.top * theirs + other.top * mine, self.bottom * theirs)

    def __mul__(self, other: Any) -> Ratio:
        other = self._like(other)
        return Ratio(self.top * other.top, self.bottom * other.bottom)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Ratio:
        return self * -1

    def __sub__(self, other: Any) -> Ratio:
        return self.__add__(-other)

    def __rsub__(self, other: Any) -> Ratio:
        return (-self).__add__(other)

    def __truediv__(self, other: Any) -> Ratio:
        other = self._like(other)
        return Ratio(self.top * other.bottom, self.bottom * other.top)

    def __rtruediv__(self, other: Any) -> Ratio:
        return self._like(other) / self

    def along(self, variable: int) -> Ratio:
        return Ratio(self.top, self.bottom, variable)

    def derivative(self) -> Ratio:
        top, bottom = self.top, self.bottom
        variable = () if self.variable is None else (self.variable,)
        return Ratio(
            top.derivative(*variable) * bottom - top * bottom.derivative(*variable), bottom**2
        )

    def signed_top(self, *point: Any) -> Any:
        """A polynomial of the same sign, on a region that holds `point` and no pole."""
        return self.top if self.bottom(*point) > 0 else -self.top
