import pytest
from reference import GF, ZZ, corrupt, distribution, matrix, sage

from sage_qbch import BlockLinearCode, QuasiBCHCode, QuasiCyclicCode, read_code, write_code

codes = sage.codes
SOURCES = {
    "Hamming": lambda: codes.HammingCode(GF(3), 2),
    "Reed-Solomon": lambda: codes.ReedSolomonCode(GF(9), ZZ(8), ZZ(3)),
    "BCH": lambda: codes.BCHCode(GF(3), 8, 4),
    "quasi-BCH": lambda: QuasiBCHCode(GF(2), 7, 4, 4),
    "matrix": lambda: sage.random_matrix(GF(4), 4, 10),
}


@pytest.mark.parametrize("size", [1, 2])
@pytest.mark.parametrize("name", SOURCES)
def test_any_code_gets_the_engine(name, size):
    source = SOURCES[name]()
    C = BlockLinearCode(source, size)
    G = source if name == "matrix" else source.generator_matrix()
    assert C.generator_matrix() == G == sage.loads(sage.dumps(C)).generator_matrix()
    assert (C.weight_distribution(), C.block_weight_distribution()) == (distribution(G, 1), distribution(G, size))
    assert C.minimum_distance() == next(w for w, count in enumerate(distribution(G, 1)) if w and count)
    assert C.minimum_block_distance() == next(w for w, count in enumerate(distribution(G, size)) if w and count)
    assert C.dual_code().generator_matrix().row_space() == G.right_kernel()
    message = sage.random_vector(C.base_field(), C.dimension())
    y = corrupt(C, C.encode(message), (C.minimum_block_distance() - 1) // 2)
    assert C.decode_to_message(y, metric="block") == message


def test_dependent_rows_and_bad_input():
    G = matrix(GF(5), [[1, 2, 3], [2, 4, 1], [0, 0, 1]])
    assert BlockLinearCode(G).generator_matrix() == G.matrix_from_rows([0, 2])
    for arguments, cause in [((G, 2), "multiple of block_size"), (([[1, 0]],), "finite field"), (("G",), "a matrix")]:
        with pytest.raises((TypeError, ValueError), match=cause):
            BlockLinearCode(*arguments)


def test_equality_across_block_sizes_needs_no_dense_matrix():
    x = GF(2)["x"].gen()
    assert QuasiBCHCode(GF(2), 65535, 1, 1) == QuasiCyclicCode(21845, sage.identity_matrix(x.parent(), 3).rows())
    even = QuasiCyclicCode(21845, [[x**0, 1, 0], [0, 1, 1], [x, 0, 1]])
    assert QuasiBCHCode(GF(2), 65535, 1, 2, offset=0) == even
    assert even != QuasiCyclicCode(
        13107, [[x**0 * (i == j > 0) + (x + 1) * (i == j == 0) for j in range(5)] for i in range(5)]
    )


def test_intersections():
    C = QuasiBCHCode(GF(3), 8, 2, 3)
    others = (
        QuasiBCHCode(GF(3), 8, 2, 3, offset=4),
        QuasiBCHCode(GF(3), 16, 1, 3),
        sage.LinearCode(sage.random_matrix(GF(3), 9, 16)),
    )
    for other in *others, sage.LinearCode(C.generator_matrix()):
        expected = C.generator_matrix().row_space().intersection(other.generator_matrix().row_space())
        assert C.intersection(other).generator_matrix().row_space() == expected
    with pytest.raises(ValueError, match="length 8"):
        C.intersection(QuasiBCHCode(GF(3), 8, 1, 3))


def rings_that_are_no_fields():
    u = GF(2)["u"].gen()
    y = sage.Zmod(4)["y"].gen()
    return [*map(sage.Zmod, (4, 6, 8, 9)), u.parent().quotient(u**2), y.parent().quotient(y**2 + y + 1)]


@pytest.mark.parametrize("ring", rings_that_are_no_fields(), ids=str)
def test_a_matrix_over_a_ring_is_refused_with_the_reason(ring):
    rows = [[ring(1), ring(2)], [ring(0), ring(3)]]
    attempts = [
        lambda: BlockLinearCode(sage.matrix(ring, rows)),
        lambda: BlockLinearCode(sage.matrix(ring, 0, 2)),
        lambda: BlockLinearCode(rows),
        lambda: QuasiCyclicCode.from_generator_matrix(sage.matrix(ring, rows), 1),
        lambda: QuasiCyclicCode.from_strings(ring, 2, [["12"]]),
        lambda: QuasiBCHCode(GF(4), 3, 2, 2, sage.matrix(ring, rows)),
    ]
    for attempt in attempts:
        with pytest.raises(TypeError, match="is not a field") as error:
            attempt()
        assert "GF(" not in str(error.value)


@pytest.mark.parametrize("q", [2, 9, 2**70])
def test_equal_codes_hash_alike_and_others_do_not(q):
    x = GF(q)["x"].gen()
    codes = [QuasiCyclicCode(10, [[1, x.parent().random_element((0, 9))]]) for _ in range(20)]
    codes += [QuasiCyclicCode(10, [[x - 1]]), QuasiCyclicCode(10, [[x**10 - 1]]), QuasiCyclicCode(10, [[x**0]])]
    for code in codes:
        G = code.generator_matrix()
        copies = [BlockLinearCode(G[::-1]), code.dual_code().dual_code(), code.extended_code().punctured([G.ncols()])]
        assert {hash(copy) for copy in copies} == {hash(code)}
    distinct = {str(code.generator_matrix().echelon_form().list()) for code in codes}
    assert len({hash(code) for code in codes}) == len({hash(code.encoder()) for code in codes}) == len(distinct)


def test_a_quotient_ring_is_refused_with_the_way_to_a_field():
    K = (GF(3)["x"].gen() ** 2 + 1).root_field("b")
    G = matrix(K, [[1, K.gen(), 0]])
    for given in G, G.rows(), sage.LinearCode(G):
        with pytest.raises(TypeError, match=r"GF\(q, 'b', modulus=f\)"):
            BlockLinearCode(given)


@pytest.mark.parametrize(
    "zero", [codes.BCHCode(GF(2), 7, 7, offset=0), codes.CyclicCode(length=7, generator_pol=GF(2)["x"].gen() ** 7 + 1)]
)
def test_a_zero_code_of_sage_needs_no_generator_matrix(zero, tmp_path):
    C = QuasiBCHCode(GF(2), 7, 1, 3)
    for name in "code.txt", "code.alist", "code.m":
        write_code(zero, tmp_path / name)
        assert read_code(tmp_path / name) == zero
    assert C.intersection(zero) == sage.loads(sage.dumps(BlockLinearCode(zero))) == zero
    assert C.direct_sum(zero).generator_matrix().dimensions() == (4, 14)
