"""The outcome of trying to prove a statement."""

from dataclasses import dataclass
from typing import Any

from catalog.frozen import FrozenDict


@dataclass(frozen=True)
class Claim:
    """A statement that holds by `method`, fails at `witness`, or is undecided for `reason`.

    A claim has no truth value of its own, because undecided is not false: ask for `holds`.
    """

    holds: bool | None
    method: str | None = None
    witness: FrozenDict[str, Any] | None = None
    reason: str | None = None

    def __bool__(self) -> bool:
        raise TypeError("a claim can be undecided: test `claim.holds` instead")

    def to_json(self) -> dict[str, Any]:
        details = {"method": self.method, "witness": self.witness, "reason": self.reason}
        return {"holds": self.holds} | {k: v for k, v in details.items() if v is not None}


def proved(method: str, reason: str | None = None) -> Claim:
    return Claim(True, method=method, reason=reason)


def refuted(reason: str | None = None, **witness: Any) -> Claim:
    return Claim(False, witness=FrozenDict(witness), reason=reason)


def undecided(reason: str) -> Claim:
    return Claim(None, reason=reason)
