"""The orthant orders between two pairs of systems with IID components."""

from catalog.exact import multivariate
from catalog.exact.claim import Claim, proved, refuted
from catalog.lifetimes.joint import Law


def orthant_below(a: Law, b: Law) -> Claim:
    """Whether pair a is below pair b: its distribution is never lower, or its reliability higher.

    A witness `u` holds a component's reliability at t₁ and at t₂.
    """
    gaps = [b.early - a.early, b.late - a.late]
    if not any(gaps):
        return proved("identical")
    # Each gap matters on one side of the diagonal, which these substitutions make a square.
    v, w = gaps[0].context().gens()
    rising, falling = gaps[::-1] if a.reliability else (-gap for gap in gaps)
    claim = multivariate.sign(rising.compose(v * w, v), falling.compose(v, v * w))
    if not claim.witness:
        return claim
    more, share = claim.witness["u"]
    point = (more, more * share) if claim.witness["index"] else (more * share, more)
    return refuted(u=point if a.reliability else tuple(1 - x for x in point))
