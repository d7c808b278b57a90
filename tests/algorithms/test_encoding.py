import numpy as np
import pytest
from reference import GF

from sage_qbch import QuasiCyclicCode
from sage_qbch.algorithms.encoding import remainders


@pytest.mark.parametrize("fewest_stretches", [0, 10**6], ids=["stretches", "one_by_one"])
@pytest.mark.parametrize(("q", "m"), [(2, 1), (2, 21), (3, 26), (4, 15), (5, 10), (2**70, 3)])
def test_the_parity_matrix_has_the_checks_of_the_unit_messages(q, m, fewest_stretches, monkeypatch):
    monkeypatch.setattr(remainders, "_FEWEST_STRETCHES", fewest_stretches)
    R = GF(q, "a")["x"]
    factors = [f for f, times in (R.gen() ** m - 1).factor() for _ in range(times)]
    random = np.random.default_rng(m)

    def entry():
        divisor = R.prod(f for f in factors if random.random() < 0.5)
        return divisor * R(random.integers(2, size=m).tolist())

    for count, ell in (1, 1), (1, 3), (2, 2), (2, 3), (3, 3):
        generators = [[entry() for _ in range(ell)] for _ in range(count)]
        code = QuasiCyclicCode(m, generators)._structure_.systematic
        words = code.encode(code.gf.identity(code.dimension))
        assert np.array_equal(code.parity(), words[:, ~code.is_information])
