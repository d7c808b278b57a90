import pytest
from reference import GF, ZZ, matrix, named_field, random_twisted_rows, sage

from sage_qbch import BlockLinearCode, InterleavedCode, QuasiBCHCode, QuasiCyclicCode, QuasiTwistedCode


def twisted(F, constant):
    return QuasiTwistedCode(5, constant, random_twisted_rows(F, 5, constant, 2))


def interleaved(F):
    reed_solomon = sage.codes.GeneralizedReedSolomonCode(F.list()[:4], ZZ(2), [F.gen() ** j for j in range(4)])
    plain = sage.LinearCode(matrix(F, [[1, F.gen(), 0, 1]]))
    return InterleavedCode([reed_solomon, plain, BlockLinearCode(plain), sage.LinearCode(sage.identity_matrix(F, 4))])


FAMILIES = {
    "quasi-BCH": lambda F: QuasiBCHCode(F, 5, 2, 3),
    "twisted by a generator": lambda F: twisted(F, F.multiplicative_generator()),
    "twisted by a unit of norm 1": lambda F: twisted(F, F.multiplicative_generator() ** (F.order().isqrt() - 1)),
    "interleaved": interleaved,
    "matrices": lambda F: QuasiBCHCode(F, 5, 2, 3).reed_solomon_supercode(),
    "linear": lambda F: BlockLinearCode(sage.random_matrix(F, 3, 6), 2),
    "zero": lambda F: BlockLinearCode(matrix(F, 1, 4)),
    "whole": lambda F: BlockLinearCode(sage.identity_matrix(F, 3)),
    "with blocks removed": lambda F: QuasiBCHCode(F, 5, 2, 2).shortened_blocks([1]),
    "shortened": lambda F: QuasiBCHCode(F, 5, 2, 2).shortened([1]),
    "punctured": lambda F: QuasiBCHCode(F, 5, 2, 3).punctured([1]),
    "extended": lambda F: QuasiBCHCode(F, 5, 1, 2).extended_code(),
    "constructed": lambda F: twisted(F, F.gen()).u_u_plus_v_code(QuasiBCHCode(F, 5, 2, 4)),
}


@pytest.mark.parametrize("F", [GF(4), GF(9), named_field(2, 4)], ids=["4", "9", "16"])
@pytest.mark.parametrize("hermitian", [False, True])
@pytest.mark.parametrize("family", FAMILIES)
def test_against_the_definition(family, hermitian, F):
    C = FAMILIES[family](F)
    G = C.generator_matrix()
    r = F.order().isqrt() if hermitian else 1
    orthogonal = matrix(F, *G.dimensions(), [x**r for x in G.list()]).right_kernel()
    dual = C.dual_code(hermitian=hermitian)
    hull = C.hull(hermitian=hermitian)
    assert dual.generator_matrix().row_space() == orthogonal
    assert hull.generator_matrix().row_space() == orthogonal.intersection(G.row_space())
    assert dual.dual_code(hermitian) == C == sage.loads(sage.dumps(dual)).dual_code(hermitian)
    assert dual.block_size() == hull.block_size() == C.block_size()
    if isinstance(C, QuasiTwistedCode):
        assert dual.constant() == C.constant() ** -r
        assert isinstance(hull, QuasiTwistedCode) == (dual.constant() == C.constant())
    if isinstance(C, QuasiCyclicCode):
        assert isinstance(dual, QuasiCyclicCode)
        assert isinstance(hull, QuasiCyclicCode)


def test_the_hexacode_is_its_own_hermitian_dual():
    hexacode = QuasiBCHCode(GF(4), 5, 1, 2).extended_code()
    assert hexacode.dual_code(hermitian=True) == hexacode != hexacode.dual_code()


def test_a_field_without_conjugation_is_refused():
    C = QuasiBCHCode(GF(8), 7, 2, 3)
    for code in C, C.extended_code(), C.interleaved_supercode(), C.reed_solomon_supercode():
        with pytest.raises(ValueError, match="order is a square"):
            code.hull(hermitian=True)
    with pytest.raises(TypeError, match="True or False"):
        C.dual_code("hermitian")


def symplectic_form(F, n):
    return sage.block_diagonal_matrix([matrix(F, [[0, 1], [-1, 0]])] * (n // 2))


@pytest.mark.parametrize("F", [GF(4), GF(9)], ids=str)
@pytest.mark.parametrize("family", FAMILIES)
def test_the_symplectic_dual_and_the_predicates_against_the_definition(family, F):
    C = FAMILIES[family](F)
    G = C.generator_matrix()
    grams = {"hermitian": G * G.apply_map(lambda x: x ** F.characteristic()).T}
    if C.length() % 2:
        with pytest.raises(ValueError, match="even length"):
            C.dual_code(symplectic=True)
    else:
        dual = C.dual_code(symplectic=True)
        assert dual.generator_matrix().row_space() == (G * symplectic_form(F, C.length())).right_kernel()
        assert (dual.block_size(), sage.loads(sage.dumps(dual))) == (C.block_size(), dual)
        grams["symplectic"] = G * symplectic_form(F, C.length()) * G.T
    for options, gram in [({}, G * G.T), *(({form: True}, gram) for form, gram in grams.items())]:
        assert C.hull(**options).dimension() == C.dimension() - gram.rank()
        assert (C.is_self_orthogonal(**options), C.is_lcd(**options)) == (not gram, gram.rank() == C.dimension())
        assert C.is_self_dual(**options) == (not gram and 2 * C.dimension() == C.length())
        assert C.hull(**options).is_self_orthogonal(**options)


def test_one_form_is_chosen():
    C = QuasiCyclicCode.from_strings(GF(4), 3, [["1", "11"]])
    assert isinstance(C.dual_code(symplectic=True), QuasiCyclicCode)
    with pytest.raises(ValueError, match="only one of"):
        C.dual_code(hermitian=True, symplectic=True)
    with pytest.raises(TypeError, match="symplectic must be"):
        C.hull(symplectic="yes")


@pytest.mark.parametrize("family", FAMILIES)
def test_the_sum_of_two_codes(family):
    F = GF(4)
    C = FAMILIES[family](F)
    for D in FAMILIES[family](F), C.dual_code(), sage.LinearCode(matrix(F, [[1] * C.length()])):
        total = C.generator_matrix().row_space() + D.generator_matrix().row_space()
        assert (C + D).generator_matrix().row_space() == total
        assert C + D == D + C == sum([C, D])
        assert (C + D).block_size() == C.block_size()
    if isinstance(C, (QuasiCyclicCode, QuasiTwistedCode)):
        assert hasattr(C + C, "shift")
    with pytest.raises(ValueError, match="must have length"):
        C + C.extended_code()
    with pytest.raises(TypeError):
        C + 1
