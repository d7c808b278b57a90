import numpy as np
import pytest
from reference import (
    GF,
    KINDS,
    ZZ,
    all_words,
    block_distances,
    corrupt,
    decoded,
    distribution,
    matrix,
    one_word_for_each_syndrome,
    random_code,
    sage,
    to_vector,
)

from sage_qbch import BlockErrorChannel, InterleavedCode, QuasiBCHCode, QuasiCyclicCode, simulate

codes = sage.codes
pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning")


def mixed():
    zero = QuasiCyclicCode(7, [[GF(2)["x"](0)]])
    repetition = sage.LinearCode(matrix(GF(2), [[1] * 7]))
    return InterleavedCode([codes.HammingCode(GF(2), 3), codes.BCHCode(GF(2), 7, 3), repetition, zero])


def test_the_rows_are_words_of_their_codes():
    C = mixed()
    message = sage.random_vector(GF(2), 9)
    c = C.encode(message)
    assert all(row in code for row, code in zip(C.rows(c), C.row_codes()))
    assert matrix(C.rows(c)).columns() == C.blocks(c)
    assert C.unencode(c) == message
    assert C.generator_matrix().rank() == 9 == 28 - C.parity_check_matrix().rank()
    assert C.generator_matrix() * C.parity_check_matrix().transpose() == 0


def test_row_wise_decoding_equals_brute_force():
    C = mixed()
    random = np.random.default_rng(0)
    codewords = all_words(C.generator_matrix())
    words = codewords[random.integers(0, 512, 60)] ^ (random.random((60, 28)) < 0.06)
    nearest = np.array([block_distances(codewords, word, 4).min() for word in words])
    assert C.decoder().decoding_radius() == 1
    assert C.decoder().decode_batch(words)[1].tolist() == np.where(nearest <= 1, nearest, -1).tolist()


def test_rows_may_name_their_decoders():
    C = InterleavedCode([codes.ReedSolomonCode(GF(13), ZZ(12), ZZ(k)) for k in (4, 6)])
    message = sage.random_vector(GF(13), 10)
    y = corrupt(C, C.encode(message), 3)
    assert C.decode_to_message(y, row_decoders=("Gao", "KeyEquationSyndrome")) == C.decode_to_message(y) == message
    with pytest.raises(ValueError, match="one word"):
        C.decoder(row_decoders="ErrorErasure")


def test_a_row_may_be_the_whole_space():
    C = QuasiBCHCode(GF(7), 6, 2, 1).interleaved_supercode()
    word = sage.random_vector(GF(7), 12)
    assert C.decode_to_code(word) == C.decode_to_code(word, "Collaborative") == C.encode(C.unencode(word)) == word
    assert (C.minimum_distance(), C.dual_code().dimension()) == (1, 0)


def test_weights_match_brute_force():
    for C in mixed(), InterleavedCode([QuasiBCHCode(GF(3), 4, 2, 3), codes.BCHCode(GF(3), 8, 4)]):
        G = C.generator_matrix()
        assert C.weight_distribution() == distribution(G, 1)
        assert C.block_weight_distribution() == distribution(G, C.block_size())
        assert C.minimum_distance() == C.minimum_block_distance() == np.flatnonzero(distribution(G, 1))[1]
        word = C.minimum_weight_codeword()
        assert word in C
        assert word.hamming_weight() == C.minimum_distance()


@pytest.mark.parametrize("F", [GF(2), GF(4)], ids=str)
def test_bch_rows_are_saved_and_told_apart(F):
    rows = [codes.BCHCode(F, 15, delta) for delta in (3, 5)]
    C = InterleavedCode(rows)
    assert InterleavedCode(rows[::-1]) != C
    assert C.decoder() != InterleavedCode(rows[::-1]).decoder()
    assert sage.loads(sage.dumps(C)).generator_matrix() == C.generator_matrix()


def test_rows_must_match():
    hamming = codes.HammingCode(GF(2), 3)
    for rows, cause in [
        ([hamming, codes.HammingCode(GF(2), 4)], "length 15"),
        ([hamming, codes.ReedSolomonCode(GF(8), ZZ(7), ZZ(3))], "another field"),
        ([hamming, 3], "linear code"),
        ([], "not empty"),
    ]:
        with pytest.raises((TypeError, ValueError), match=cause):
            InterleavedCode(rows)


def algebraic(kind):
    F = GF(16)
    if kind == "BCH":
        return [codes.BCHCode(GF(2), 15, 5), codes.BCHCode(GF(2), 15, 7)]
    scales = [F.gen() ** sage.randint(0, 14) for _ in range(12)]
    supports = F.list()[:12], F.list()[kind == "two supports" :][:12]
    return [codes.GeneralizedReedSolomonCode(points, ZZ(k), scales) for points, k in zip(supports, (4, 6))]


@pytest.mark.parametrize("kind", ["BCH", "one support", "two supports"])
def test_the_kernel_keeps_sages_message_maps(kind):
    rows = algebraic(kind)
    C = InterleavedCode(rows)
    parts = [sage.random_vector(row.base_field(), row.dimension()) for row in rows]
    message = sage.vector([x for part in parts for x in part])
    c = C.encode(message)
    assert C.rows(c) == [row.encode(part) for row, part in zip(rows, parts)]
    assert C.decode_to_message(corrupt(C, c, 2)) == message
    assert C.generator_matrix("Systematic") == C.generator_matrix().echelon_form()
    assert C.unencode(C.encode(message, "Systematic"), "Systematic") == message
    assert C.dual_code().row_codes()[0].generator_matrix() == rows[0].dual_code().generator_matrix()
    positions = C.generator_matrix()[:, ::-1].pivots()
    positions = tuple(C.length() - 1 - j for j in positions)
    assert C.encoder("Systematic", systematic_positions=positions).systematic_positions() == positions


@pytest.mark.parametrize("kind", ["BCH", "one support", "two supports"])
def test_erasures_by_column_and_by_symbol(kind):
    C = InterleavedCode(algebraic(kind))
    n = C.number_of_blocks()
    (first, second) = (4, 6) if kind == "BCH" else (8, 6)
    c = C.random_element()
    y = c + sage.vector(C.base_field(), [1] * 2 * (min(first, second) - 1) + [0] * 2 * (n - min(first, second) + 1))
    assert (
        C.decode_to_code((y, [0] + [1] * (min(first, second) - 2) + [0] * (n - min(first, second) + 1)), "ErrorErasure")
        == c
    )
    # Row 0 has all the erasures that it can take at the front, and row 1 all the errors at the back.
    flags = np.zeros((n, 2), dtype=int)
    flags[:first, 0] = 1
    errors = flags.copy()
    errors[-second // 2 :, 1] = 1
    y = c + sage.vector(C.base_field(), errors.ravel().tolist())
    assert C.decode_to_code((y, flags.ravel()), "IndependentRows") == c
    assert decoded(C.decoder(), y) != c


@pytest.mark.parametrize(
    "build",
    [
        lambda: InterleavedCode([codes.HammingCode(GF(2), 3), codes.BCHCode(GF(2), 7, 7)]),
        lambda: InterleavedCode([codes.ReedSolomonCode(GF(5), ZZ(4), ZZ(k)) for k in (2, 1)]),
        lambda: QuasiBCHCode(GF(5), 4, 2, 3),
        lambda: QuasiBCHCode(GF(2), 7, 2, 3, GF(8).gen()),
    ],
)
def test_independent_rows_equal_brute_force_on_every_syndrome(build):
    C = build()
    codewords = all_words(C.generator_matrix())
    words = one_word_for_each_syndrome(C)
    distances = [np.count_nonzero(np.unique(codewords[:, r::2], axis=0)[1:], axis=1).min() for r in (0, 1)]
    found, counts = C.decoder("IndependentRows").decode_batch(words)
    for word, result, count in zip(words, found, counts):
        wrong = (codewords != word).reshape(len(codewords), -1, 2).sum(axis=1)
        close = codewords[(2 * wrong < distances).all(axis=1)]
        assert (count >= 0, result.tolist()) == (len(close) > 0, (close[0] if len(close) else word).tolist())


@pytest.mark.parametrize("kind", KINDS)
def test_independent_rows_do_what_the_default_does(kind):
    C = random_code(kind, 5)
    for errors in range(5):
        y = corrupt(C, C.random_element(), errors)
        found = decoded(C.decoder("IndependentRows"), y)
        default = decoded(C.decoder(), y)
        assert found == default or (default is None and found in C)


def test_nothing_is_claimed_for_a_row_decoder_of_sage():
    E = codes.ReedSolomonCode(GF(7), ZZ(6), ZZ(2)).extended_code()
    C = InterleavedCode([E, E])
    (point,) = simulate(C.decoder(), BlockErrorChannel(C.ambient_space(), 2, 1), trials=100)
    direct = sum(decoded(C.decoder(), corrupt(C, c, 1)) != c for c in (C.random_element() for _ in range(100)))
    assert point.exact_rate is None
    assert abs(point.failures + point.miscorrections - direct) < 15
    assert "always-succeed" not in C.decoder().decoder_type()


@pytest.mark.slow
def test_a_random_row_decoder_leaves_the_random_state_alone():
    C = InterleavedCode([codes.GolayCode(GF(2)).punctured([23])])
    channel = BlockErrorChannel(C.ambient_space(), 1, 3)
    counts = set()
    for seed in range(3):
        sage.set_random_seed(seed)
        expected = sage.random_vector(GF(2), 64)
        sage.set_random_seed(seed)
        counts.add(simulate(C.decoder(), channel, trials=30)[0].failures)
        assert sage.random_vector(GF(2), 64) == expected
    assert len(counts) == 1


@pytest.mark.slow
def test_long_rows_need_no_dense_matrix():
    F = GF(2**16)
    C = InterleavedCode([codes.GeneralizedReedSolomonCode(F.gen().powers(6000), ZZ(5950))] * 5)
    message = np.random.default_rng(0).integers(0, 2**16, C.dimension())
    assert C.decode_to_message(corrupt(C, C.encode(message), 25)) == to_vector(F, message)
    assert C.minimum_distance() == 51


def test_nested_rows_keep_their_records_apart_in_a_checkpoint(tmp_path):
    def nested():
        rows = [[QuasiCyclicCode.from_strings(GF(2), 11, [["1", digits]])] for digits in ("1011100011", "1101")]
        return InterleavedCode([InterleavedCode(row) for row in rows])

    for _ in range(2):
        C = nested()
        word = C.minimum_weight_codeword(checkpoint=tmp_path / "distance.txt")
        assert word in C
        assert word.hamming_weight() == min(np.flatnonzero(row.weight_distribution())[1] for row in C.row_codes())
