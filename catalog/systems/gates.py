"""Systems as circuits of voting gates."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from catalog.render.values import Math
from catalog.systems.names import name_math

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Gate:
    """Works when at least `k` of its inputs work. Gates can be shared, and compare by identity."""

    k: int
    inputs: tuple[Formula, ...]

    @property
    def kind(self) -> str:
        return "min" if self.k == len(self.inputs) else "max" if self.k == 1 else "kofn"


Formula = Gate | str  # a string is a component's name
Logic = Formula | bool


def at_least(k: int, inputs: Sequence[Formula]) -> Formula:
    return inputs[0] if k == len(inputs) == 1 else Gate(k, tuple(inputs))


def all_of(inputs: Sequence[Formula]) -> Formula:
    return at_least(len(inputs), inputs)


def any_of(inputs: Sequence[Formula]) -> Formula:
    return at_least(1, inputs)


def vote(k: int, inputs: Sequence[Logic]) -> Logic:
    """`at_least` for any k, and for inputs that can be constants."""
    k -= sum(item is True for item in inputs)
    varying = [item for item in inputs if not isinstance(item, bool)]
    return at_least(k, varying) if 0 < k <= len(varying) else k <= 0


def postorder(formula: Formula) -> list[Formula]:
    """Each distinct gate and name, depth first and inputs first. Any depth is safe."""
    done: dict[Formula, None] = {}
    stack = [(formula, iter(formula.inputs if isinstance(formula, Gate) else ()))]
    while stack:
        for child in stack[-1][1]:
            if isinstance(child, str):
                done[child] = None
            elif child not in done:
                stack.append((child, iter(child.inputs)))
                break
        else:
            done[stack.pop()[0]] = None
    return list(done)


def fold(formula: Formula, leaf: Callable[[str], T], gate: Callable[[Gate, list[T]], T]) -> T:
    """The formula's value. That of each gate is let go after its last use."""
    items = postorder(formula)
    uses = Counter(child for item in items if isinstance(item, Gate) for child in item.inputs)
    values: dict[Formula, T] = {}
    for item in items:
        if isinstance(item, str):
            values[item] = leaf(item)
        else:
            values[item] = gate(item, [values[child] for child in item.inputs])
            for child in item.inputs:
                uses[child] -= 1
                if not uses[child]:
                    del values[child]
    return values[formula]


def names_in(formula: Formula) -> list[str]:
    return [item for item in postorder(formula) if isinstance(item, str)]


def length(formula: Formula) -> int:
    """How many names the formula has when written out."""
    return fold(formula, lambda _: 1, lambda _, lengths: sum(lengths))


def depth(formula: Formula) -> int:
    return fold(formula, lambda _: 0, lambda _, depths: max(depths) + 1)


def dual_formula(formula: Formula) -> Formula:
    def dual(gate: Gate, inputs: list[Formula]) -> Formula:
        return Gate(len(inputs) + 1 - gate.k, tuple(inputs))

    return fold(formula, str, dual)


def formula_math(formula: Formula) -> Math:
    """The formula in the notation that the parser reads, and in LaTeX."""

    def write(gate: Gate, inputs: list[Math]) -> Math:
        text = ",".join(x.text for x in inputs)
        latex = ",".join(x.latex for x in inputs)
        if gate.kind == "kofn":
            return Math(f"kofn({gate.k},{text})", rf"\mathrm{{kofn}}({gate.k},{latex})")
        return Math(f"{gate.kind}({text})", rf"\{gate.kind}({latex})")

    return fold(formula, name_math, write)
