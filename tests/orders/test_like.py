"""The orders for IID and for exchangeable components."""

import pickle
import random
from fractions import Fraction
from itertools import accumulate

import mpmath
import pytest

from catalog import Catalog, InputError, MixedSystem, System, compare, hasse, parse

ORDERS = ("st", "hr", "rhr", "lr")
MIRROR = {"st": "st", "hr": "rhr", "rhr": "hr", "lr": "lr"}


@pytest.fixture(scope="module")
def pairs(db):
    systems, rng = Catalog.open().query(n="2..6", paths="..7"), random.Random(1)
    return [(rng.choice(systems), rng.choice(systems)) for _ in range(150)]


def by_definition(order, p, q, u):
    """Negative where p ≤ q fails, from what each order means and not from its criterion."""
    with mpmath.workdps(60):

        def function(d):
            terms = [(k, j, mpmath.mpf(c.numerator) / c.denominator) for k, j, c in d.terms]
            return lambda x: sum(c * x**k * mpmath.log(x) ** j for k, j, c in terms)

        f, g, x = function(p), function(q), mpmath.mpf(u.numerator) / u.denominator
        if order == "st":
            return g(x) - f(x)
        ratio = {
            "hr": lambda y: g(y) / f(y),
            "rhr": lambda y: (1 - g(y)) / (1 - f(y)),
            "lr": lambda y: mpmath.diff(g, y) / mpmath.diff(f, y),
        }[order]
        return -mpmath.diff(ratio, x)


def check(p, q):
    for order, verdict in compare(p, q, ORDERS).orders.items():
        if verdict.below.holds:
            points = (Fraction(k, 7) for k in (1, 4, 6))
            assert all(by_definition(order, p, q, u) > -1e-40 for u in points)
        else:
            assert by_definition(order, p, q, verdict.below.witness["u"]) < 0


def test_each_witness_refutes_and_each_proof_survives_sampling(pairs):
    for a, b in pairs[:60]:
        check(a.distortion(), b.distortion())


def test_the_same_for_repaired_systems(pairs):
    rng = random.Random(2)
    for a, b in pairs[:25]:
        first, second = (rng.choice(["none", "first:2", "critical", "fixed:X2"]) for _ in "ab")
        check(a.repair(first), b.repair(second))


@pytest.mark.parametrize("model", ["iid", "exchangeable"])
def test_implications_and_duality(pairs, model):
    seen = set()
    for a, b in pairs:
        found, dual = compare(a, b, model=model), compare(b.dual(), a.dual(), model=model)
        st, hr, rhr, lr = (found[order].below.holds for order in ORDERS)
        assert lr <= hr <= st
        assert lr <= rhr <= st
        assert found["mrl"].relation == found["hr"].relation
        assert all(found[order].relation == dual[MIRROR[order]].relation for order in ORDERS)
        seen.add((st, hr, rhr, lr))
    assert len(seen) >= 5


def test_signature_witnesses_refute_and_signature_proofs_carry_over_to_iid(pairs):
    for a, b in pairs:
        s, t = a.signature(6), b.signature(6)
        for order, verdict in compare(a, b, ORDERS, "exchangeable", 6).orders.items():
            if verdict.below.holds:
                assert compare(a, b, order).below.holds
                continue
            x, y = (
                v if order == "lr" else [*accumulate(v)] if order == "rhr" else tails(v)
                for v in (s, t)
            )
            i, *rest = (index - 1 for index in verdict.below.witness["indices"])
            assert x[i] * y[rest[0]] < x[rest[0]] * y[i] if rest else x[i] > y[i]


def tails(signature):
    return [sum(signature[i:]) for i in range(len(signature))]


def test_pairs_that_only_iid_components_order(db, computed):
    labels = computed["labels_of_systems_1_to_4"]
    expected = computed["ordered_for_iid_but_not_by_signatures_of_order_4 (numbers of the 28)"]
    systems = {i: System.parse(label) for i, label in enumerate(labels, start=1)}

    def only_iid(order, n):
        return [
            [i, j]
            for i in systems
            for j in systems
            if compare(systems[i], systems[j], order).below.holds
            and not compare(systems[i], systems[j], order, "exchangeable", n).below.holds
        ]

    assert only_iid("hr", 4) == expected["hr"]
    assert only_iid("lr", 4) == expected["lr"]
    later = expected["lr_by_signatures_of_order_5"]
    assert only_iid("lr", 5) == [pair for pair in expected["lr"] if pair not in later]
    dashed = hasse(n=4, order="lr", dash_unless="exchangeable").dashed
    assert dashed == {(labels[i - 1], labels[j - 1]) for i, j in expected["lr"]}


def test_curves_that_touch_are_ordered(computed):
    low, high = (
        MixedSystem(tuple(counts))
        for counts in computed["touching_at_one_half_yet_st_ordered (path-set counts by size)"]
    )
    assert sum(low.path_counts) == sum(high.path_counts)  # so they meet at u = 1/2
    assert compare(low, high, "st").relation == "below"
    assert compare(low, high, "hr").relation == "incomparable"


def test_renumbering_and_padding_change_nothing():
    answer = compare("min(a,max(b,c))", "paths:{3,1},{3,2}", n=5)
    assert {verdict.relation for verdict in answer.orders.values()} == {"equal"}
    assert compare("X1", "signature:1/3,1/3,1/3", "lr").relation == "equal"


def test_a_bathtub_ratio_gives_a_conditional_mrl_order():
    """One component over this system is 1/(1 + u − u²), which falls and then rises."""
    assert "A ≤ B in MRL" in compare("max(X1,min(X2,X3))", "X1", "mrl")["mrl"].note
    assert "B ≤ A in MRL" in compare("X1", "max(X1,min(X2,X3))", "mrl")["mrl"].note
    assert compare("X1", "parallel:2", "mrl")["mrl"].note is None


def test_the_answer(cli):
    answer = cli.json("compare", "bridge", "2-out-of-3:G", "--order", "st")["orders"]
    assert answer["st"]["relation"] == "incomparable"
    assert answer["st"]["below"] == {"holds": False, "witness": {"u": "3/4"}}
    text = cli("compare", "series:2", "parallel:2", "--model", "exchangeable")
    assert "series:2 is below parallel:2" in text
    assert "order statistics" in text
    result = compare("bridge", parse("bridge@first"))
    assert pickle.loads(pickle.dumps(result)) == result
    with pytest.raises(InputError, match="pick one"):
        _ = result.relation


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["bridge@first", "X1", "--model", "exchangeable"], "without repair"),
        (["bridge", "X1", "--model", "exchangeable", "-n", 3], "too small"),
        (["signature:1/2,1/3", "X1"], "5/6"),
        (["4.21", "X1"], "4.1 to 4.20"),
    ],
)
def test_bad_input(cli, db, arguments, message):
    assert message in cli.error("compare", *arguments)
