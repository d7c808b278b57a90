import numpy as np
import pytest
from reference import (
    GF,
    KINDS,
    OUTSIDE,
    ZZ,
    assert_bounded_distance,
    corrupt,
    decoded,
    distribution,
    random_code,
    sage,
    without_blocks,
)
from soft_reference import SOFT_NAMES

from sage_qbch import BlockErrorChannel, BlockLinearCode, InterleavedCode, QuasiBCHCode, QuasiCyclicCode, simulate
from sage_qbch.storage import Stored

# isort: split
from sage.coding.extended_code import ExtendedCode
from sage.coding.linear_code import AbstractLinearCode, LinearCode
from sage.coding.punctured_code import PuncturedCode

x = GF(2)["x"].gen()
PARENTS = {
    "Reed-Solomon": lambda: QuasiBCHCode(GF(7), 6, 1, 5),
    "BCH": lambda: QuasiBCHCode(GF(2), 15, 1, 7),
    "image": lambda: QuasiBCHCode(GF(2), 7, 3, 5),
    "odd": lambda: QuasiBCHCode(GF(3), 8, 1, 5),
    "over an extension": lambda: QuasiBCHCode(GF(2), 7, 2, 5, GF(8).gen()),
    "quasi-cyclic": lambda: QuasiCyclicCode(7, [[(1 + x) * (1 + x + x**3), 1 + x**2 + x**3]]),
    "interleaved": lambda: InterleavedCode([sage.codes.ReedSolomonCode(GF(5), ZZ(4), ZZ(1))] * 2),
    "mixed rows": lambda: InterleavedCode([sage.codes.HammingCode(GF(2), 3), sage.codes.BCHCode(GF(2), 7, 7)]),
    "matrices": lambda: QuasiBCHCode(GF(2), 3, 2, 3).reed_solomon_supercode(),
    "linear": lambda: BlockLinearCode(sage.random_matrix(GF(3), 5, 10), 2),
}


def by_definition(C, shortened, punctured):
    return without_blocks(C.generator_matrix(), C.block_size(), shortened, punctured).row_space()


@pytest.mark.slow
@pytest.mark.parametrize(("short", "lost"), [(1, 0), (2, 0), (0, 1), (0, 2), (1, 1)])
@pytest.mark.parametrize("name", PARENTS)
def test_removing_blocks(name, short, lost):
    parent = PARENTS[name]()
    blocks = sage.sample(range(parent.number_of_blocks()), short + lost)
    renumbered = [j - sum(i < j for i in blocks[:short]) for j in blocks[short:]]
    C = parent.shortened_blocks(blocks[:short]).punctured_blocks(renumbered)
    G = C.generator_matrix()
    assert G.row_space() == by_definition(parent, blocks[:short], blocks[short:])
    assert G.matrix_from_columns(C.encoder().systematic_positions()) == 1
    assert sage.loads(sage.dumps(C)).generator_matrix() == G
    assert C.block_weight_distribution() == distribution(G, C.block_size())
    if C.dimension():
        assert C.minimum_block_distance() == np.flatnonzero(C.block_weight_distribution())[1]
    for key, kind in C.decoders_available(classes=True).items():
        is_hard = issubclass(kind, Stored) and key not in SOFT_NAMES
        if is_hard and (name != "mixed rows" or key in ("RowWise", "IndependentRows", "Nearest")):
            decoder = C.decoder(key, **{"tau": 0} if key == "GuruswamiSudan" else {})
            guarantee = decoder._corrector_.guarantee
            if guarantee.is_exact and C.base_field().order() ** (C.length() - C.dimension()) <= 2**10:
                takes = "error-erasure" in decoder.decoder_type()
                assert_bounded_distance(decoder, guarantee.max_erasures if takes else 2 * guarantee.radius)
            channel = BlockErrorChannel(C.ambient_space(), C.block_size(), min(guarantee.radius, C.number_of_blocks()))
            assert simulate(sage.loads(sage.dumps(decoder)), channel, trials=10)[0].word_error_rate == 0


@pytest.mark.parametrize("kind", KINDS)
def test_the_radii_are_what_is_left(kind):
    parent = random_code(kind, 7)
    if parent.designed_distance() == 7:
        C = parent.punctured_blocks(sage.sample(range(7), 2)).shortened_blocks([3])
        y = corrupt(C, c := C.random_element(), 2)
        for name in "InterleavedRS", "WelchBerlekamp":
            assert (C.decoder(name).decoding_radius(), C.decode_to_code(y, name)) == (2, c)
        for name in "Collaborative", "IndependentRows", "Spectral":
            assert C.decode_to_code(y, name) == c
        y = corrupt(C, c, 3)
        assert decoded(C.decoder(), y) == decoded(C.decoder("WelchBerlekamp"), y)


def test_a_shortened_decoder_refuses_to_correct_the_padding():
    parent = QuasiBCHCode(GF(256), 255, 1, 5)
    C = parent.shortened_blocks(range(32, 255))
    for name in "InterleavedRS", "WelchBerlekamp":
        (point,) = simulate(C.decoder(name), BlockErrorChannel(C.ambient_space(), 1, 3), trials=2000)
        assert point.miscorrections < 40
    message = sage.random_vector(GF(256), 28)
    assert C.encode(message, "SystematicPolynomial") == parent.encode([*message, *[0] * 223])[:32]


@pytest.mark.parametrize("entry", OUTSIDE["shortened"], ids=lambda entry: entry["source"])
def test_words_from_elsewhere(entry):
    modulus = GF(2)["x"](ZZ(entry["field_poly"]).digits(2))
    F = GF(2 ** modulus.degree(), "a", modulus=modulus)
    word = np.array(entry["data"] + entry["parity"])[::-1]
    parent = QuasiBCHCode(F, F.order() - 1, 1, len(entry["parity"]) + 1, F.gen(), offset=entry["first_root"])
    C = parent.shortened_blocks(range(len(word), parent.length()))
    assert C.encoder().encode_batch(word[None, len(entry["parity"]) :])[0].tolist() == word.tolist()
    assert np.array_equal(C.decoder().decode_batch(word[None] ^ (np.arange(len(word)) < 2))[0][0], word)


@pytest.mark.parametrize("name", PARENTS)
def test_sages_derivations_keep_their_maps_and_decode(name):
    parent = PARENTS[name]()
    positions = sage.sample(range(parent.length()), 2)
    shortened = PuncturedCode(LinearCode(parent.parity_check_matrix()), positions).parity_check_matrix()
    cases = [
        (parent.shortened(positions), LinearCode, shortened),
        (parent.punctured(positions), PuncturedCode, PuncturedCode(parent, positions).generator_matrix()),
        (parent.extended_code(), ExtendedCode, ExtendedCode(parent).generator_matrix()),
    ]
    for C, kind, G in cases:
        assert isinstance(C, kind)
        assert C.generator_matrix() == G == sage.loads(sage.dumps(C)).generator_matrix()
        assert C.parity_check_matrix() == (
            ExtendedCode(parent).parity_check_matrix() if kind is ExtendedCode else G.right_kernel().basis_matrix()
        )
        assert C.weight_distribution() == distribution(G, 1)
        if C.dimension():
            assert C.minimum_distance() == np.flatnonzero(distribution(G, 1))[1]
            errors = min(
                C.decoder().decoding_radius(), (parent.minimum_distance() - 1) // 2, (C.minimum_distance() - 1) // 2
            )
            message = sage.random_vector(C.base_field(), C.dimension())
            assert (
                sage.loads(sage.dumps(C.decoder())).decode_to_message(corrupt(C, C.encode(message), errors)) == message
            )
            assert (
                simulate(C.decoder(), BlockErrorChannel(C.ambient_space(), 1, errors), trials=5)[0].word_error_rate == 0
            )
            assert isinstance(C.punctured([0]).shortened_blocks([0]).dual_code(), AbstractLinearCode)


def test_the_options_of_sages_decoders():
    parent = QuasiBCHCode(GF(2), 15, 1, 7)
    P = parent.punctured([0, 1])
    E = parent.extended_code()
    y = corrupt(P, c := P.random_element(), 2)
    for options in (
        {"strategy": "try-all"},
        {"strategy": "random-values"},
        {"original_decoder": parent.decoder("Spectral")},
    ):
        assert P.decode_to_code(y, **options) == c
    assert P.decode_to_code((corrupt(P, c, 1), [1, 1] + [0] * 11)) == c
    y = corrupt(E, c := E.random_element(), 4)
    assert c in E.decode_to_code(y, original_decoder=parent.decoder("GuruswamiSudan", tau=4))
    assert type(E.decoder())(E, parent.decoder("NearestNeighbor")).decode_to_code(corrupt(E, c, 3)) == c
    with pytest.raises(ValueError, match="must be a decoder of"):
        E.decoder(original_decoder=P.decoder())


@pytest.mark.parametrize(
    ("blocks", "cause"),
    [([7], "from 0 to 6"), ([-1], "from 0 to 6"), (range(7), "at least one"), ([True], "flags"), ("12", "integer")],
)
def test_bad_positions_are_refused(blocks, cause):
    C = QuasiBCHCode(GF(2), 7, 1, 3)
    for method in C.shortened_blocks, C.punctured_blocks, C.shortened, C.punctured:
        with pytest.raises((TypeError, ValueError), match=cause):
            method(blocks)


@pytest.mark.parametrize("method", ["punctured", "extended_code"])
def test_a_list_decoder_of_the_parent_gives_lists(method):
    C = QuasiBCHCode(GF(8), 7, 1, 6)
    D = C.punctured([0]) if method == "punctured" else C.extended_code()
    decoder = D.decoder(None, original_decoder=C.decoder("GuruswamiSudan", tau=4))
    for _ in range(20):
        found = decoder.decode_to_code(corrupt(D, c := D.random_element(), decoder.decoding_radius()))
        assert c in found
        assert all(word in D for word in found)


def test_a_decoder_of_sage_serves_an_extension_and_is_not_trusted():
    C = QuasiBCHCode(GF(3), 8, 1, 5)
    E = C.extended_code()
    decoder = E.decoder(None, original_decoder=C.decoder("NearestNeighbor"))
    assert decoder.decode_to_code(corrupt(E, c := E.random_element(), 2)) == c
    assert "might-fail" in decoder.decoder_type()
    with pytest.raises(ValueError, match="must be a decoder of"):
        E.decoder(None, original_decoder=QuasiBCHCode(GF(3), 8, 1, 3).decoder())


def test_decoders_are_kept_by_their_options():
    C = QuasiBCHCode(GF(32), 31, 1, 24)
    assert C.decoder("Power", parameters=[1, 2]) is C.decoder("Power", parameters=(1, 2)) is not C.decoder("Power")
    assert C.decoder() is C.decoder(None)
