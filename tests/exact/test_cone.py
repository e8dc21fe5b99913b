from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest

from catalog.exact import cone
from catalog.exact.cone import dominates


def test_linear_programs_end_in_exact_certificates():
    rows = np.array([[-3, 1, 0], [0, -7, 1]])
    assert dominates(np.array([-21, 0, 1]), rows).holds
    p = dominates(np.array([-22, 0, 1]), rows).witness["p"]
    assert p == (Fraction(1, 25), Fraction(3, 25), Fraction(21, 25))


@pytest.mark.parametrize(
    ("target", "weight", "point"),
    [
        ([1, -1], -1, [1, 0]),  # a negative weight
        ([-2, 1], 1, [0, 1]),  # short by one in one place
        ([-1, 2], 0, [1, 0]),  # a point outside the cone
        ([-1, 1], 0, [0.5, 0.5]),  # a point where the target is only zero
    ],
)
def test_a_wrong_answer_of_the_solver_decides_nothing(monkeypatch, target, weight, point):
    duals = SimpleNamespace(marginals=-np.array([weight], float))
    answer = SimpleNamespace(status=0, x=np.array(point, float), ineqlin=duals)
    monkeypatch.setattr(cone, "linprog", lambda *_, **__: answer)
    assert dominates(np.array(target), np.array([[-1, 1]])).holds is None
