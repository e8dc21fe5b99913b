"""Which aging classes a system inherits from its components."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from catalog.api.system import Given, parse
from catalog.exact.claim import Claim
from catalog.frozen import FrozenDict
from catalog.lifetimes.aging import preserved
from catalog.lifetimes.alpha import Alpha
from catalog.lifetimes.distortion import Distortion
from catalog.orders.verdict import evidence
from catalog.render.document import Block, Facts, Paragraph, Result, Table

_CONDITIONS = {
    "ifr": "α decreases",
    "dfr": "α increases",
    "ifra": "ln q̄(u)/ln u decreases",
    "dfra": "ln q̄(u)/ln u increases",
    "nbu": "q̄(uv) ≤ q̄(u)q̄(v)",
    "nwu": "q̄(uv) ≥ q̄(u)q̄(v)",
}
_LONGEST = 400  # characters of α in the answer for people


def _why(claim: Claim) -> str:
    return claim.reason if claim.holds and claim.reason else evidence(claim)


@dataclass(frozen=True)
class Aging(Result):
    """A class is preserved if the system is in it whenever its components are."""

    system: str
    alpha: Alpha
    claims: FrozenDict[str, Claim]
    notes: tuple[str, ...] = ()

    @property
    def preserves(self) -> FrozenDict[str, bool | None]:
        """For ifr, dfr, ifra, dfra, nbu and nwu: True, False, or None if it is undecided."""
        return FrozenDict({name: claim.holds for name, claim in self.claims.items()})

    def to_json(self) -> dict[str, Any]:
        keys = "system", "alpha", "preserves", "claims", "notes"
        return {key: getattr(self, key) for key in keys}

    def table(self) -> Table:
        rows = [
            (name.upper(), "undecided" if c.holds is None else c.holds, _CONDITIONS[name], _why(c))
            for name, c in self.claims.items()
        ]
        return Table(("class", "preserved", "condition", "why"), rows)

    def blocks(self) -> Sequence[Block]:
        alpha = self.alpha.math
        shown = alpha if len(alpha.text) <= _LONGEST else "long: --format json has it"
        meaning = "The system's hazard rate is α(F̄(t)) times that of a component."
        return [
            Facts([("system", self.system), ("α(u)", shown)]),
            self.table(),
            *map(Paragraph, (meaning, *self.notes)),
        ]


def aging(system: Given) -> Aging:
    """Prove or refute that a plain, mixed or repaired system preserves each of the six classes.

    >>> answer = aging("parallel:2")
    >>> answer.alpha.math.text, answer.preserves["ifr"], answer.preserves["dfr"]
    ('(2 − 2u)/(2 − u)', True, False)
    """
    distortion = Distortion.of(parse(system))
    return Aging(distortion.name, Alpha.of(distortion.function), FrozenDict(preserved(distortion)))
