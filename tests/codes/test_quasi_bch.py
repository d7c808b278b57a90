import numpy as np
import pytest
from reference import (
    GF,
    KINDS,
    KNOWN,
    ZZ,
    block_weight,
    corrupt,
    defined_dimension,
    defining_sums,
    element,
    integer,
    known_quasi_bch,
    matrix,
    random_code,
    sage,
    split_root,
    vector,
)

from sage_qbch import QuasiBCHCode, QuasiCyclicCode, random_primitive_root_of_unity


@pytest.mark.parametrize("delta", [1, 3, 4, None, 99])
@pytest.mark.parametrize("kind", KINDS)
def test_the_code_is_its_definition(kind, delta):
    C = random_code(kind, delta)
    G = C.generator_matrix()
    H = C.parity_check_matrix()
    assert G.nrows() == G.rank() == C.dimension() == defined_dimension(C)
    assert H.nrows() == H.rank() == C.length() - C.dimension()
    assert G * H.transpose() == 0
    for _ in range(3):
        message = sage.random_vector(C.base_field(), C.dimension())
        c = C.encode(message)
        assert c == message * G
        assert not any(defining_sums(C, c))
        assert [c[i] for i in C.encoder().systematic_positions()] == list(message) == list(C.unencode(c))
        y = corrupt(C, c, 1)
        assert c in C
        assert (y in C) == (not any(defining_sums(C, y)))
    assert list(C.block_parity_check_matrix() * vector(map(C.embedding(), y))) == defining_sums(C, y)


@pytest.mark.parametrize("kind", KINDS)
def test_the_polynomial_matrix_is_the_reduced_one(kind):
    C = random_code(kind, 4)
    generic = QuasiCyclicCode.from_generator_matrix(C.generator_matrix(), C.block_size())
    assert generic.polynomial_generator_matrix() == C.polynomial_generator_matrix()


@pytest.mark.parametrize("kind", KINDS)
def test_both_theorems(kind):
    C = random_code(kind, 4)
    right = C.reed_solomon_supercode()
    interleaved = C.interleaved_supercode()
    assert right.rank() == C.number_of_blocks() - C.designed_distance() + 1
    c = C.random_element()
    for word in c, corrupt(C, c, 2):
        assert (C.psi(word) in right) == (C.sigma(word) in interleaved) == (word in C)
        assert C.pr(C.psi(word)) == C.sigma_inverse(C.sigma(word)) == word
        assert right.block_weight(C.psi(word)) == interleaved.block_weight(C.sigma(word))
        assert right.block_weight(C.psi(word)) == block_weight(word, C.block_size())
    columns = [block.column(0) for block in right.blocks(C.psi(c))]
    assert columns == [vector(map(C.embedding(), block)) for block in C.blocks(c)]


def test_words_outside_the_images_are_refused():
    C = QuasiBCHCode(GF(2), 21, 3, 7)
    with pytest.raises(ValueError, match="base field"):
        C.pr(GF(4).gen() * C.psi([1] * 63))
    with pytest.raises(ValueError, match="base field"):
        C.sigma_inverse(GF(64).gen() * C.sigma([1] * 63))


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize(
    ("F", "m"),
    [
        (GF(2), 15),
        (GF(2), 23),
        (GF(2), 63),
        (GF(3), 26),
        (GF(4), 15),
        (GF(4, "a"), 21),
        (GF(9), 16),
        (GF(7), 8),
        (GF(16), 5),
    ],
)
def test_blocks_of_one_symbol_give_bch_codes(F, m):
    for delta, offset in (2, 1), (3, 1), (4, 0), (4, 2):
        bch = sage.codes.BCHCode(F, m, delta, offset=offset).generator_matrix()
        assert QuasiBCHCode(F, m, 1, delta, offset=offset).generator_matrix().row_space() == bch.row_space()


def test_the_default_binary_code_is_reed_solomon_bit_for_bit():
    C = QuasiBCHCode(GF(2), 255, 8, 33)
    K = GF(256)
    assert C.dimension() == 223 * 8
    f = K["x"]([element(K, ZZ(list(map(ZZ, block)), 2)) for block in C.blocks(C.random_element())])
    assert not any(f(K.gen() ** i) for i in range(1, 33))


@pytest.mark.parametrize("entry", KNOWN["quasi_bch"])
def test_known_dimensions(entry):
    assert known_quasi_bch(entry).dimension() == entry["dimension"]


@pytest.mark.parametrize("entry", KNOWN["block_size_one"], ids=["QR", "CCSDS"])
def test_known_codewords(entry):
    F = GF(256, "x", modulus=GF(2)["x"](ZZ(int(entry["modulus"], 16)).digits(2)))
    C = QuasiBCHCode(F, 255, 1, entry["delta"], [[F(entry["Gamma"])]], offset=entry["offset"])
    highest_first = entry.get("codeword_highest_degree_first") or bytes.fromhex(
        entry["codeword_highest_degree_first_hex"]
    )
    symbols = [*reversed(highest_first), *[0] * (255 - len(highest_first))]
    word = vector(F, [element(F, n) for n in symbols])
    assert [integer(x) for x in C.encode(word[entry["delta"] - 1 :])] == symbols
    assert C.decode_to_code(corrupt(C, word, entry["delta"] // 2)) == word


def test_the_code_depends_on_the_embedding_and_prefers_the_coercion():
    F = GF(4)
    E = GF(16)
    Gamma = split_root(E, 15, [1, 1])
    codes = {f(F.gen()): QuasiBCHCode(F, 15, 2, 2, Gamma, embedding=f) for f in sage.Hom(F, E)}
    assert codes.pop(E(F.gen())) == QuasiBCHCode(F, 15, 2, 2, Gamma) != next(iter(codes.values()))
    for C in codes.values():
        assert not any(defining_sums(C, C.random_element()))


def test_defaults_are_pinned():
    assert QuasiBCHCode(GF(7), 6, 2, 3).Gamma() == 3
    C = QuasiBCHCode(GF(2), 21, 3, 7)
    assert [integer(x) for x in C.Gamma().list()] == [0, 0, 1, 1, 0, 0, 0, 1, 2]
    assert (
        "".join(map(str, C.encode([1, 1, 0] * 10))) == "001011110111101001101110000111010101111010101110110110110110110"
    )


def test_a_long_code_needs_no_dense_matrix():
    C = QuasiBCHCode(GF(2), 65535, 16, 65)
    assert C.dimension() == (65535 - 64) * 16
    bits = np.random.default_rng(sage.randint(0, 2**32)).integers(0, 2, C.dimension())
    message = (GF(2) ** C.dimension())(bits.tolist())  # random_vector takes seconds at this length
    c = C.encode(message)
    y = sage.copy(c)
    for j in sage.sample(range(65535), 32):
        y[16 * j + j % 16] += 1
    assert c in C
    assert y not in C
    assert C.decode_to_message(y) == message
    assert C.minimum_block_distance() == 65
    for method in C.generator_matrix, C.parity_check_matrix, C.block_parity_check_matrix:
        with pytest.raises(ValueError, match="too large for memory"):
            method()


def test_gamma_may_come_in_any_form():
    E = GF(4)
    Gamma = random_primitive_root_of_unity(E, 3, 21)
    mixed = [[x if x.polynomial().degree() > 0 else integer(x) for x in row] for row in Gamma]
    forms = Gamma, matrix(Gamma, sparse=True), Gamma.rows(), mixed
    assert all(QuasiBCHCode(GF(2), 21, 3, 5, form).Gamma() == Gamma for form in forms)
    assert Gamma.is_mutable()
    assert QuasiBCHCode(GF(7), 6, 2, 3, [[3, 0], [0, 3]]) == QuasiBCHCode(GF(7), 6, 2, 3, GF(7)(3))
