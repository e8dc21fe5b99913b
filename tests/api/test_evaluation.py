import pickle
from fractions import Fraction
from itertools import product
from math import exp, gamma, inf, prod

import pytest
from scipy import integrate, stats

from catalog import System, evaluate

EXAMPLE = "min(X1,max(X2,X3))"


def test_tiny_probabilities_voting_gates_and_infinite_importance(cli):
    def unreliability(system, q):
        return Fraction(cli.json("evaluate", system, "--q", q)["unreliability"])

    assert unreliability("4-out-of-4:F", "1e-5") == Fraction("1e-20")
    assert unreliability("2-out-of-3:F", "0.2") == Fraction("0.104")
    assert float(unreliability("2-out-of-4:F", "1e-5")) == pytest.approx(5.99992e-10, rel=1e-6)
    assert cli.json("evaluate", "max(X1,min(X2,X3))", "--q", "0.3")["importance"]["rrw"][0] == "inf"
    assert "unreliability  1e-20" in cli("evaluate", "4-out-of-4:F", "--q", "1e-5")


@pytest.mark.parametrize("text", ["bridge", "paths:{1,2},{1,3},{3,4,5},{6}", "consecutive:2:5:F"])
def test_the_measures_by_their_definitions(text):
    system = System.parse(text)
    q = dict(zip(system.components, (Fraction(k, 11) for k in (1, 7, 3, 2, 5, 4))))
    cuts = list(map(set, system.min_cuts()))
    states = [
        {name for name, bit in zip(q, bits) if bit} for bits in product((0, 1), repeat=system.n)
    ]

    def chance(event):
        return sum(
            prod(q[x] if x in down else 1 - q[x] for x in q) for down in states if event(down)
        )

    def fails(down):
        return any(cut <= down for cut in cuts)

    def measures(x):
        down, up = chance(lambda d: fails(d | {x})), chance(lambda d: fails(d - {x}))
        return {
            "birnbaum": down - up,
            "criticality": (down - up) * q[x] / top,
            "diagnostic": chance(lambda d: fails(d) and x in d) / top,
            "fussell_vesely": chance(lambda d: any(x in c and c <= d for c in cuts)) / top,
            "raw": down / top,
            "rrw": top / up if up else inf,
        }

    top, answer = chance(fails), evaluate(system, q=q)
    assert (answer.unreliability, answer.reliability) == (top, 1 - top)
    for i, name in enumerate(q):
        assert {key: values[i] for key, values in answer.importance.items()} == measures(name)
    assert pickle.loads(pickle.dumps(answer)) == answer


def test_fractions_too_long_to_keep_become_accurate_floats():
    answer = evaluate("a0 | (" + " & ".join(f"b{i}" for i in range(40)) + ")", q="1e-100")
    assert answer.unreliability == pytest.approx(4e-199, rel=1e-14, abs=0)
    assert answer.importance["birnbaum"][1] == pytest.approx(1e-100, rel=1e-14, abs=0)
    assert answer.importance["rrw"][:2] == (inf, pytest.approx(40 / 39))


def test_a_system_that_cannot_fail():
    answer = evaluate("parallel:2", p="1,1/2")
    assert (answer.reliability, answer.importance["criticality"]) == (1, (None, None))


def test_exponential_lifetimes_are_exact(cli, computed):
    expected = computed[f"{EXAMPLE}_with_exponential_rates_1_2_3"]
    found = cli.json("evaluate", EXAMPLE, "--lifetimes", "exp:1,exp:2,exp:3", "--at", "0.5,1000")
    assert {"mean": found["mean"], **found["importance"]} == expected
    alive = exp(-1.5) + exp(-2) - exp(-3)
    hazard = (3 * exp(-1.5) + 4 * exp(-2) - 6 * exp(-3)) / alive
    assert (found["at"][0]["reliability"], found["at"][0]["hazard"]) == pytest.approx(
        (alive, hazard)
    )
    assert found["at"][1]["hazard"] == pytest.approx(3)


@pytest.mark.parametrize("scale", [Fraction(1, 10**6), Fraction(7, 3)])
def test_quadrature_agrees_with_the_exact_values(scale):
    rates = [k * scale for k in (1, 2, 3, 50, 5)]
    exact = evaluate("bridge", lifetimes=[f"exp:{r}" for r in rates], improved=f"exp:{scale / 2}")
    laws = [stats.expon(scale=float(1 / r)) for r in rates]
    found = evaluate("bridge", lifetimes=laws, improved=stats.expon(scale=float(2 / scale)))
    assert abs(found.mean - exact.mean) <= found.error < 1e-9 * max(exact.mean, 1)
    for name, values in exact.importance.items():
        assert found.importance[name] == pytest.approx([*map(float, values)], rel=1e-9)


def test_bergman_is_the_mean_life_gained():
    lives = ["weibull:2:1", "gamma:3:1/2", "lognormal:0:1"]
    answer = evaluate(EXAMPLE, lifetimes=lives, improved="weibull:3:4")
    assert sum(answer.importance["barlow_proschan"]) == pytest.approx(1, abs=1e-10)
    for i, gain in enumerate(answer.importance["bergman"]):
        better = evaluate(EXAMPLE, lifetimes=[*lives[:i], "weibull:3:4", *lives[i + 1 :]])
        assert gain == pytest.approx(better.mean - answer.mean, abs=1e-10)


def test_weibull_series_in_both_tails():
    answer = evaluate("series:4", lifetimes="weibull:2:10", at=[1e-9, 3, 1000])
    assert answer.mean == pytest.approx(5 * gamma(1.5))
    assert [each.hazard for each in answer.at] == pytest.approx([8e-11, 0.24, 80], rel=1e-9, abs=0)
    assert answer.at[0].unreliability == pytest.approx(4e-20, rel=1e-9, abs=0)


def test_repaired_and_mixed_systems():
    q, law = System.parse("bridge").repair("critical"), stats.gamma(2)
    answer = evaluate(q, lifetimes="gamma:2:1", at=[2, 2.00001])
    assert answer.mean == pytest.approx(integrate.quad(lambda t: q(law.sf(t)), 0, 60)[0])
    now, later = answer.at
    assert now.hazard == pytest.approx((1 - later.reliability / now.reliability) / 1e-5, rel=1e-4)
    assert evaluate("X1@first", q="1e-12").unreliability == pytest.approx(5e-25, rel=1e-9, abs=0)
    assert evaluate("signature:1/2,1/2", lifetimes="exp:4").mean == Fraction(1, 4)


def test_an_infinite_mean_is_not_given_a_number():
    answer = evaluate("parallel:2", lifetimes=stats.lomax(0.9))
    assert answer.mean is None
    assert "infinite" in str(answer)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "--lifetimes"),
        (["--p", "0.9,1.2,0.9"], "probability 2 is 1.2"),
        (["--q", "0.1,0.1"], "2 probabilities were given for 3"),
        (["--p", "nan"], "'nan'"),
        (["--p", "0.9", "--q", "0.1"], "only one"),
        (["--p", "0.9", "--at", "1"], "--at needs"),
        (["--p", "X1=0.9,X2=0.8"], "no value was given for X3"),
        (["--p", "X1=0.9,X2=0.8,pump=1"], "unknown component 'pump'"),
        (["--lifetimes", "weibull:2"], "weibull:SHAPE:SCALE"),
        (["--lifetimes", "exp:0"], "must be positive"),
        (["--lifetimes", "exp:1", "--at", "-1"], "-1"),
    ],
)
def test_bad_input(cli, arguments, message):
    assert message in cli.error("evaluate", EXAMPLE, *arguments)


def test_quadrature_reaches_mass_whose_quantiles_underflow():
    answer = evaluate("X1", lifetimes="gamma:0.02:1")
    assert 0 < abs(answer.importance["barlow_proschan"][0] - 1) <= answer.error < 2e-6
    assert evaluate("series:2", lifetimes="gamma:1e-9:1").mean < 1e-16


@pytest.mark.parametrize(
    ("lifetime", "measure"),
    [("gamma:0.001:1", "barlow_proschan"), ("lognormal:0:30", "natvig")],
)
def test_an_integral_that_misses_mass_is_left_out(lifetime, measure):
    answer = evaluate("X1", lifetimes=lifetime)
    assert answer.importance[measure] == (None,)
    assert answer.notes
