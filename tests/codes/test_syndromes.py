"""Syndromes without the parity-check matrix, and decoding from them."""

import random

import pytest
from claims import decoders_of, tiny_code
from reference import GF, KINDS, ZZ, decoded, random_code, sage, vector
from steps import noisy

from sage_qbch import (
    BlockLinearCode,
    InterleavedCode,
    LeftReedSolomonCode,
    QuasiBCHCode,
    ReedSolomonCodeOverRing,
    RightReedSolomonCode,
    primitive_root_of_unity,
)
from sage_qbch.codes.base import syndromes

# isort: split
from sage.coding.decoder import DecodingError


@pytest.mark.parametrize("first", range(0, 300, 100))
def test_the_maps_of_long_codes_agree_with_the_matrix(first, monkeypatch):
    monkeypatch.setattr(syndromes, "_QUICK_MATRIX", -1)
    without_matrix = 0
    for seed in range(first, first + 100):
        C = tiny_code(random.Random(seed), 2**30)
        H = C.parity_check_matrix()
        y = C.ambient_space().random_element()
        assert C.syndrome(y) == H * y
        assert C.syndrome(C._read_syndrome(H * y)) == H * y
        without_matrix += C._maps_of_a_long_code is not None
    assert without_matrix > 30


@pytest.mark.parametrize("source", [sage.codes.ReedSolomonCode(GF(9), ZZ(8), ZZ(3)), sage.codes.BCHCode(GF(3), 13, 4)])
def test_sages_codes_need_no_matrix_either(source, monkeypatch):
    monkeypatch.setattr(syndromes, "_QUICK_MATRIX", -1)
    C = BlockLinearCode(source).punctured([7]).shortened([1])
    y = C.ambient_space().random_element()
    assert C._maps_of_a_long_code is not None
    assert C.syndrome(y) == C.parity_check_matrix() * y


def check_maps(C):
    y = C.ambient_space().random_element()
    syndrome = C.parity_check_matrix() * y
    assert C._maps_of_a_long_code is not None
    assert C.syndrome(y) == C.syndrome(C._read_syndrome(syndrome)) == syndrome


@pytest.mark.parametrize("q", [7, 8, 9])
def test_interleaved_codes_need_no_matrix(q, monkeypatch):
    monkeypatch.setattr(syndromes, "_QUICK_MATRIX", -1)
    F = GF(q)
    units = F.list()[1:]
    points = sage.sample(F.list(), q - 1)
    rows = [sage.codes.GeneralizedReedSolomonCode(points, ZZ(k), sage.sample(units, q - 1)) for k in (1, 3, q - 1)]
    rows += [QuasiBCHCode(F, q - 1, 1, 4), QuasiBCHCode(F, q - 1, 1, q - 1)]
    for _ in range(4):
        check_maps(InterleavedCode(sage.sample(rows, 3)))


@pytest.mark.parametrize("kind", [LeftReedSolomonCode, RightReedSolomonCode])
@pytest.mark.parametrize("rank", [0, 2, 5])
def test_codes_over_matrices_need_no_matrix(kind, rank, monkeypatch):
    monkeypatch.setattr(syndromes, "_QUICK_MATRIX", -1)
    A = sage.MatrixSpace(GF(7), 2)
    multipliers = [A([1, i, i + 1, i * i + i + 1]) for i in range(6)]
    check_maps(kind([A([i, 3 * i * i, 0, i]) for i in range(6)], rank, multipliers))
    check_maps(kind(primitive_root_of_unity(GF(7), 2, 6).powers(6), rank, multipliers))


@pytest.mark.parametrize("seed", range(15))
def test_each_decoder_finds_the_error_that_it_finds_in_the_word(seed):
    draw = random.Random(seed)
    C = tiny_code(draw, 2**12)
    kinds = {decoder._class_ for decoder in decoders_of(C, draw)}
    for name, kind in C.decoders_available(classes=True).items():
        if kind not in kinds or name == "GuruswamiSudan":
            continue
        decoder = C.decoder(name)
        y = noisy(C, draw.randint(0, 2))
        codeword = decoded(decoder, (y, [0] * C.length()) if name == "ErrorErasure" else y)
        if codeword is not None and decoder._corrector_.guarantee.commutes:
            assert C.decode_syndrome(C.syndrome(y), name) == y - codeword


def test_lists_sages_decoders_and_refusals():
    C = QuasiBCHCode(GF(16), 15, 1, 9)
    error = vector(GF(16), [1] * 5 + [0] * 10)
    assert error in C.decode_syndrome(C.syndrome(error), "GuruswamiSudan", tau=5)
    with pytest.raises(DecodingError):
        C.decode_syndrome(C.syndrome(error))
    hamming = QuasiBCHCode(GF(2), 7, 1, 3)
    assert hamming.decode_syndrome([1, 0, 0], "NearestNeighbor").hamming_weight() == 1
    with pytest.raises(ValueError, match="the syndrome has length 7, but it must have length 3"):
        hamming.decode_syndrome([0] * 7)
    with pytest.raises(ValueError, match="hard-decision"):
        hamming.decode_syndrome([0] * 3, "Chase")


@pytest.mark.parametrize("kind", KINDS)
def test_the_papers_syndromes_decode_too(kind):
    C = random_code(kind)
    y = noisy(C, (C.designed_distance() - 1) // 2)
    sums = C.block_syndrome(y)
    assert vector([x for block in sums for x in block]) == C.block_parity_check_matrix() * vector(map(C.embedding(), y))
    if sums:
        assert C.decode_syndrome(sums) == y - C.decode_to_code(y)


def test_a_block_syndrome_of_no_word_is_refused():
    C = QuasiBCHCode(GF(2), 7, 1, 3)
    with pytest.raises(ValueError, match="no word over GF"):
        C.decode_syndrome([vector(GF(8), [1]), vector(GF(8), [0])])


def test_long_codes_decode_syndromes_without_a_matrix():
    C = QuasiBCHCode(GF(2**16), 65535, 1, 4501)
    derived = C.shortened_blocks([60000, 60005]).punctured_blocks([7, 65000])
    for code in C, derived, C.extended_code(), InterleavedCode([C, C]):
        error = vector(GF(2**16), code.length(), {9: 1, 64000: GF(2**16).gen()}).dense_vector()
        assert code.decode_syndrome(code.syndrome(error)) == error
        with pytest.raises(ValueError, match="dense"):
            code.parity_check_matrix()


@pytest.mark.parametrize("side", ["left", "right"])
def test_a_code_over_a_ring_of_matrices(side):
    gamma = primitive_root_of_unity(sage.Zmod(8), 3, 7)
    A = gamma.parent()
    C = ReedSolomonCodeOverRing(
        [gamma**j for j in range(7)], 3, [A([1, j, 0, 0, 1, 0, 2, 0, 1]) for j in range(7)], side=side
    )
    error = (A(0), A.random_element(), *[A(0)] * 4, 2 * A.random_element())
    word = [c + e for c, e in zip(C.random_element(), error)]
    products = [sum(y * h if side == "left" else h * y for y, h in zip(word, check)) for check in C.dual_code().gens()]
    assert list(C.syndrome(word)) == products
    assert C.decode_syndrome(products) == error
