from math import prod

import numpy as np
import pytest
from flint import fmpq, fmpq_mpoly_ctx
from hypothesis import given
from hypothesis import strategies as st

from catalog.exact import cone, multivariate, tensor
from catalog.exact.claim import undecided
from catalog.exact.rationals import to_fmpq

RING = fmpq_mpoly_ctx.get(("x", 3))
x, y, z = RING.gens()

polys = st.dictionaries(
    st.tuples(*[st.integers(0, 3)] * 3), st.integers(-9, 9).filter(bool), min_size=1, max_size=6
).map(RING.from_dict)


def rebuilt(block):
    return sum(
        int(c)
        * prod(v**k * (1 - v) ** (size - 1 - k) for v, k, size in zip((x, y, z), at, block.shape))
        for at, c in np.ndenumerate(block)
    )


@given(polys, st.sampled_from([1, 10**17, 10**30]))
def test_coefficients_rebuild_the_polynomial_at_any_size(poly, scale):
    poly = poly * scale + 1 if poly[0, 0, 0] * scale != -1 else poly
    assert rebuilt(next(tensor.blocks(poly))) == poly


def test_slices_are_the_whole_tensor(monkeypatch):
    poly = (1 - x * y + 3 * z) ** 3 - x**2
    whole = next(tensor.blocks(poly))
    monkeypatch.setattr(tensor, "MAX_BLOCK", 5)
    assert np.array_equal(np.reshape(list(tensor.blocks(poly)), whole.shape), whole)


def test_halves_are_the_polynomial_on_each_half():
    poly = 1 - 3 * x * y**2 + y * z
    low, high = tensor.halves(next(tensor.blocks(poly)), 1)
    assert rebuilt(low) == 4 * poly.compose(x, y / 2, z)
    assert rebuilt(high) == 4 * poly.compose(x, (1 + y) / 2, z)


@pytest.mark.parametrize(
    ("poly", "method"),
    [
        (1 - x * y * z, "bernstein"),
        ((x - y) ** 2 * (2 - z), "bernstein"),
        ((3 * x - 1) ** 2 + (y - z) ** 2 + fmpq(1, 20), "subdivision"),
        (x**2 - x * y + y**2, "linear-program"),
    ],
)
def test_proofs(poly, method):
    claim = multivariate.sign(poly)
    assert (claim.holds, claim.method) == (True, method)


def test_a_dip_too_narrow_for_any_grid_is_found():
    poly = (7 * x - 2) ** 2 + (11 * y - 3) ** 2 - fmpq(1, 10**8)
    witness = multivariate.sign(1 + x, poly).witness
    assert witness["index"] == 1
    assert poly(*map(to_fmpq, witness["u"])) < 0


@given(polys)
def test_every_answer_is_right(poly):
    claim = multivariate.sign(poly)
    if claim.witness:
        assert all(0 < u < 1 for u in claim.witness["u"])
        assert poly(*map(to_fmpq, claim.witness["u"])) < 0
    else:
        points = np.random.default_rng(0).integers(1, 997, (100, 3)).tolist()
        assert all(poly(*(fmpq(k, 997) for k in point)) >= 0 for point in points)


def test_past_the_work_limit_it_is_undecided(monkeypatch):
    monkeypatch.setattr(multivariate, "MAX_BOXES", 100)
    claim = multivariate.sign((7 * x - 2) ** 2 + (11 * y - 3) ** 2)
    assert claim.holds is None
    assert "work limit" in claim.reason


def test_one_proof_does_not_hide_an_open_case(monkeypatch):
    monkeypatch.setattr(multivariate, "MAX_BOXES", 100)
    touching = (7 * x - 2) ** 2 + (11 * y - 3) ** 2
    assert multivariate.sign(touching, touching + 1).holds is None


@pytest.mark.parametrize(
    "poly",
    [-((x - y) ** 2), ((7 * x - 2) ** 2 + y - fmpq(1, 100)) ** 3, x - fmpq(1, 2**500)],
    ids=["square", "cube", "corner"],
)
def test_what_the_search_misses_is_not_proved(monkeypatch, poly):
    monkeypatch.setattr(multivariate, "_search", lambda *_: None)
    assert not multivariate.sign(poly).holds


def test_floats_alone_refute_nothing():
    assert multivariate._search(x - y, lambda point: False) is None


@pytest.mark.parametrize("limit", [4, 10**6])
def test_a_plain_sign_needs_every_slice(monkeypatch, limit):
    monkeypatch.setattr(tensor, "MAX_BLOCK", 2)
    monkeypatch.setattr(multivariate, "MAX_COEFFICIENTS", limit)
    assert multivariate._one_sign(10**30 * (1 - 3 * x + y)) == 0


def test_squares_must_take_up_every_negative_coefficient(monkeypatch):
    assert multivariate._by_squares(np.array([1, -1, 1]))
    assert not multivariate._by_squares(np.array([1, -1, 1, 0, -1]))
    monkeypatch.setattr(cone, "dominates", lambda *_: undecided("no certificate"))
    assert not multivariate._by_squares(np.array([1, -1, 1]))
