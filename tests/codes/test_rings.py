import copy
import itertools
import pickle

import pytest
from reference import GF, ZZ, decoded, matrix, sage

from sage_qbch import (
    LeftReedSolomonCode,
    ReedSolomonCodeOverRing,
    RightReedSolomonCode,
    is_primitive_root_of_unity,
    left_evaluation,
    primitive_root_of_unity,
    random_primitive_root_of_unity,
    right_evaluation,
)

# isort: split
from sage.coding.encoder import EncodingError
from sage.rings.padics.factory import Zp, Zq

Zmod = sage.Zmod


def quotient(base, coefficients, name="u"):
    return base[name].quotient(base[name](coefficients))


# The scalars, an element that generates their maximal ideal, the size of the matrices or 0, and the order of a root.
RINGS = {
    "Z/49": lambda: (Zmod(49), 7, 0, 6),
    "Z/7^2 13": lambda: (Zmod(49 * 13), 7, 0, 6),
    "Z/257^4": lambda: (Zmod(257**4), 257, 0, 16),
    "Z/13^20": lambda: (Zmod(13**20), 13, 0, 12),
    "a huge prime": lambda: (Zmod((2**89 - 1) ** 2), 2**89 - 1, 0, 6),
    "GF(9)": lambda: (GF(9), 1, 0, 8),
    "Zq": lambda: (Zq(ZZ(8), 3, type="fixed-mod", names="a"), 2, 0, 7),
    "Zq, capped": lambda: (Zq(ZZ(9), 2, type="capped-abs", names="a"), 3, 0, 8),
    "Zp": lambda: (Zp(7, 3, type="fixed-mod"), 7, 0, 6),
    "a Galois quotient": lambda: (quotient(Zmod(27), [1, 0, 1], "w"), 3, 0, 8),
    "GF(8)[u]/u^3": lambda: (R := quotient(GF(8), [0, 0, 0, 1]), R.gen(), 0, 7),
    "M3(Z/8)": lambda: (Zmod(8), 2, 3, 7),
    "M2(Z/45)": lambda: (Zmod(45), 3, 2, 8),
    "M2(GF(4))": lambda: (GF(4), 1, 2, 5),
    "M2(Zq)": lambda: (Zq(ZZ(4), 2, type="fixed-mod", names="a"), 2, 2, 5),
    "M2(GF(3)[u]/u^2)": lambda: (R := quotient(GF(3), [0, 0, 1]), R.gen(), 2, 8),
}


def random_code(name, side, rank=None):
    scalars, uniformiser, ell, m = RINGS[name]()
    gamma, other = (random_primitive_root_of_unity(scalars, ell or 1, m) for _ in range(2))
    assert is_primitive_root_of_unity(gamma, m)
    gamma, other = (gamma, other) if ell else (gamma[0, 0], other[0, 0])
    points = [gamma**j for j in range(m)] + [0 * gamma] * sage.randint(0, 1)
    multipliers = [other ** sage.randint(0, m) for _ in points]
    return ReedSolomonCodeOverRing(
        points, sage.randint(1, m - 2) if rank is None else rank, multipliers, side=side
    ), uniformiser


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("name", RINGS)
def test_the_definition_and_the_dual(name, side):
    C, _ = random_code(name, side)
    f = C.encoder().message_space().random_element()
    pairs = list(zip(C.evaluation_points(), C.multipliers()))
    c = C.encode(f)
    assert list(c) == [left_evaluation(f, x) * v if side == "left" else v * right_evaluation(f, x) for x, v in pairs]
    assert (c in C, C.unencode(c), C.encode(C.unencode(c, "EvaluationPolynomial"))) == (True, f, c)
    assert (c[0] + 1, *c[1:]) not in C
    y = C.dual_code().random_element()
    assert sum(a * b if side == "left" else b * a for a, b in zip(c, y)) == 0
    assert C.dual_code().dual_code() == C != ReedSolomonCodeOverRing(C.evaluation_points(), C.rank() + 1, side=side)
    for thing in C, C.encoder(), C.decoder():
        assert b"sage.rings" not in pickle.dumps(thing)
        for twin in sage.loads(sage.dumps(thing)), copy.deepcopy(thing):
            assert (twin, hash(twin), repr(twin)) == (thing, hash(thing), repr(thing))
        assert "textnormal" in sage.latex(thing)
    assert sage.loads(sage.dumps(C)).encode(f) == c


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("name", RINGS)
def test_errors_and_erasures_among_zero_divisors(name, side):
    C, uniformiser = random_code(name, side)
    n = C.length()
    checks = C.length() - C.rank()
    for f, extra in itertools.product(range(0, checks + 1, 2), (0, 1)):
        c = C.random_element()
        noise = C.ambient_space().random_element()
        t = (checks - f) // 2 + extra
        hit = sage.sample(range(n), t + f)
        y = [x + noise[j] * uniformiser ** sage.randint(0, 2) if j in hit else x for j, x in enumerate(c)]
        found = decoded(C.decoder(), (y, [int(j in hit[:f]) for j in range(n)]) if f else y)
        assert found == c or extra
        assert found is None or (
            found in C and sum(found[j] != y[j] for j in range(n) if j not in hit[:f]) <= t - extra
        )


@pytest.mark.parametrize("name", ["Z/49", "Zq", "M3(Z/8)"])
@pytest.mark.parametrize("rank", [0, 2, 6])
def test_the_test_suite_and_extreme_ranks(name, rank):
    C, _ = random_code(name, "left", rank)
    for thing in C, C.encoder(), C.decoder(), C.ambient_space():
        sage.TestSuite(thing).run(catch=False)
    c = C.random_element()
    assert C.encode(C.decode_to_message(c)) == c


@pytest.mark.parametrize(
    "support",
    [
        [Zmod(9)(i) for i in range(3)],
        [quotient(GF(3), [0, 0, 1])([i, 1]) for i in range(3)],
        [quotient(Zmod(4), [1, 1, 1])(c) for c in ([0], [1], [2, 1])],
        [matrix(GF(2), 2, entries) for entries in ([0, 0, 0, 0], [1, 0, 0, 1], [0, 1, 1, 1])],
    ],
    ids=lambda support: str(support[0].parent())[-20:],
)
@pytest.mark.parametrize("side", ["left", "right"])
def test_every_syndrome_of_a_tiny_code(support, side):
    C = ReedSolomonCodeOverRing(support, 1, [1, 1, support[1]], side=side)
    codewords = list(C)
    assert len(set(codewords)) == C.cardinality()
    assert min(sum(x != 0 for x in c) for c in codewords if any(c)) == C.minimum_distance()
    for rest in itertools.product([c[0] for c in codewords], repeat=2):
        y = (support[1], *rest)
        close = [c for c in codewords if sum(a != b for a, b in zip(c, y)) <= 1]
        assert decoded(C.decoder(), y) == (close[0] if close else None)


def test_it_agrees_with_the_codes_over_fields():
    F = GF(8)
    R = sage.codes.GeneralizedReedSolomonCode(F.list(), ZZ(3), [F.gen() ** j for j in range(8)])
    C = ReedSolomonCodeOverRing(R.evaluation_points(), 3, R.column_multipliers())
    message = sage.random_vector(F, 3)
    assert list(C.encode(message)) == list(R.encode(message))
    assert C.dual_code().multipliers() == tuple(R.parity_column_multipliers())
    for side, kind in ("left", LeftReedSolomonCode), ("right", RightReedSolomonCode):
        C, _ = random_code("M2(GF(4))", side)
        old = kind(C.evaluation_points(), C.rank(), C.multipliers())
        f = C.encoder().message_space().random_element()
        assert list(C.encode(f)) == old.blocks(old.encode(f))
        for support in [matrix(Zmod(49), [[i]]) for i in range(7)], F.list():
            with pytest.raises(TypeError, match="ReedSolomonCodeOverRing"):
                kind(support, 3)
    x = [primitive_root_of_unity(Zmod(8), 3, 7) ** j for j in range(7)]
    assert ReedSolomonCodeOverRing(x, 3) != ReedSolomonCodeOverRing(x, 3, side="left")
    assert ReedSolomonCodeOverRing(x, 1) == ReedSolomonCodeOverRing(x, 1, side="left")


def test_primitive_roots_match_the_definition():
    space = sage.MatrixSpace(Zmod(4), 2)
    for entries in itertools.product(range(4), repeat=4):
        a = space(list(entries))
        assert is_primitive_root_of_unity(a, 3) == (a**3 == 1 and all((a**i - 1).det().is_unit() for i in (1, 2)))
    assert [a for a in Zmod(91) if is_primitive_root_of_unity(a, 3)] == [9, 16, 74, 81]
    assert primitive_root_of_unity(space, 2, 3) == primitive_root_of_unity(Zmod(4), 2, 3)
    with pytest.raises(ValueError, match="over GF\\(5\\)"):
        primitive_root_of_unity(Zmod(35), 1, 3)


def test_bad_input_is_refused():
    A = sage.MatrixSpace(Zmod(4), 2)
    R = Zmod(49)
    for arguments, cause in [
        (([R(0), R(1), R(8)], 1), "points 1 and 2 .* not invertible"),
        (([A(0), A([0, 1, 1, 1]), A([1, 3, 1, 0])], 1), "points 1 and 2 .* commute"),
        (([R(0), R(1)], 1, [1, 7]), "multiplier 1"),
        (([R(0), GF(5)(1)], 1), "entry 1 of the support"),
        (([R(0)], 2), "rank"),
        (([0, 1], 1), "rings that work"),
        (([quotient(GF(2), [0, 1, 1])(1)], 1), "rings that work"),
        (([Zq(ZZ(4), 3, names="a")(1)], 1), "fixed-mod"),
    ]:
        with pytest.raises((TypeError, ValueError), match=cause):
            ReedSolomonCodeOverRing(*arguments)
    with pytest.raises(EncodingError):
        ReedSolomonCodeOverRing([R(0), R(1)], 1).unencode([0, 1])
    with pytest.raises(ValueError, match="Use left_dual"):
        ReedSolomonCodeOverRing([A(0), A(1)], 1).right_dual()
