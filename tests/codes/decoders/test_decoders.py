import itertools

import numpy as np
import pytest
from reference import (
    GF,
    KINDS,
    add,
    all_words,
    block_distances,
    block_errors,
    block_weight,
    corrupt,
    decoded,
    one_word_for_each_syndrome,
    random_code,
    sage,
    split_root,
    to_array,
    to_vector,
    vector,
)

from sage_qbch import InterleavedCode, QuasiBCHCode, random_primitive_root_of_unity
from sage_qbch.algorithms.decoding import list_decoding

# isort: split
from sage.coding.decoder import DecodingError

TINY = {
    "odd and split": lambda: QuasiBCHCode(GF(5), 4, 2, 3, split_root(GF(5), 4, [1, 3])),
    "an image of one code": lambda: QuasiBCHCode(GF(2), 7, 3, 4, random_primitive_root_of_unity(GF(2), 3, 7)),
    "over an extension": lambda: QuasiBCHCode(GF(2), 5, 2, 3, random_primitive_root_of_unity(GF(4), 2, 5)),
    "generic and rechecked": lambda: QuasiBCHCode(GF(2), 7, 2, 3, split_root(GF(8), 7, [1, 3]), offset=0),
    "quaternary": lambda: QuasiBCHCode(GF(4), 3, 2, 3, split_root(GF(4), 3, [1, 2])),
    "BCH": lambda: QuasiBCHCode(GF(2), 15, 1, 5),
}


@pytest.mark.parametrize("name", TINY)
def test_every_syndrome_decodes_as_brute_force_does(name):
    C = TINY[name]()
    codewords = all_words(C.generator_matrix())
    tau = (C.designed_distance() - 1) // 2
    words = one_word_for_each_syndrome(C)
    words = add(C.base_field(), words, codewords[np.arange(len(words)) * 7 % len(codewords)])
    distances = np.array([block_distances(codewords, word, C.block_size()) for word in words])
    close = distances.min(axis=1) <= tau
    assert close.any()
    assert not close.all()
    for decoder in "InterleavedRS", "WelchBerlekamp", "ErrorErasure":
        found, counts = C.decoder(decoder).decode_batch(words)
        assert np.array_equal(found, np.where(close[:, None], codewords[distances.argmin(axis=1)], words))
        assert np.array_equal(counts, np.where(close, distances.min(axis=1), -1))


@pytest.mark.parametrize("delta", [1, 2, 5, 6, 99])
@pytest.mark.parametrize("kind", KINDS)
def test_the_decoders_agree_within_and_past_the_radius(kind, delta):
    C = random_code(kind, delta)
    tau = (C.designed_distance() - 1) // 2
    collaborative = C.decoder("Collaborative")
    for errors in sorted({0, 1, tau, tau + 1, tau + 2}):
        c = C.random_element()
        y = corrupt(C, c, errors)
        y.set_immutable()
        found = decoded(C.decoder(), y)
        assert found == decoded(C.decoder("WelchBerlekamp"), y)
        assert found == c or errors > tau
        assert found is None or (found in C and block_weight(found - y, C.block_size()) <= tau)
        further = decoded(collaborative, y)
        assert further == found or found is None
        assert further is None or (further in C and C.block_weight(further - y) <= collaborative.decoding_radius())


@pytest.mark.parametrize("kind", KINDS)
def test_errors_and_erasures_up_to_the_designed_distance(kind):
    C = random_code(kind, 6)
    F = C.base_field()
    m = C.number_of_blocks()
    ell = C.block_size()
    delta = C.designed_distance()
    decoder = C.decoder("ErrorErasure")
    for f in range(delta):
        t = (delta - 1 - f) // 2
        assert decoder.decoding_radius(f) == t
        positions = sage.sample(range(m), t + f)
        c = C.random_element()
        # Some erased blocks hold rubbish and some are right, and one flag erases a block.
        y = c + block_errors(F, m, ell, positions[: t + (f + 1) // 2])
        flags = vector(GF(2), m * ell)
        for j in positions[t:]:
            flags[j * ell + j % ell] = 1
        assert decoder.decode_to_code((y, flags)) == c
    with pytest.raises(DecodingError, match="erased"):
        decoder.decode_to_code((c, [1] * delta + [0] * (m - delta)))


@pytest.mark.parametrize("name", TINY)
def test_erasure_decoding_equals_brute_force(name):
    C = TINY[name]()
    random = np.random.default_rng(1)
    codewords = all_words(C.generator_matrix())
    m = int(C.number_of_blocks())
    words = random.integers(0, int(C.base_field().order()), (300, C.length()))
    erased = random.random((300, m)) < 0.25
    found, counts = C.decoder("ErrorErasure").decode_batch(words, erased)
    for word, flags, result, count in zip(words, erased, found, counts):
        errors = ((codewords != word).reshape(len(codewords), m, -1).any(axis=2) & ~flags).sum(axis=1)
        close = codewords[2 * errors + flags.sum() < C.designed_distance()]
        assert (count >= 0) == bool(len(close))
        assert np.array_equal(result, close[0] if len(close) else word)


@pytest.mark.parametrize(
    "build",
    [
        lambda: QuasiBCHCode(GF(2), 7, 3, 5),
        lambda: QuasiBCHCode(GF(7), 6, 2, 5, split_root(GF(7), 6, [1, 5]), offset=2),
        lambda: QuasiBCHCode(GF(4), 5, 2, 4, random_primitive_root_of_unity(GF(4), 2, 5), offset=0),
        lambda: QuasiBCHCode(GF(8), 7, 2, 6, split_root(GF(8), 7, [1, 2])),
        lambda: QuasiBCHCode(GF(5), 4, 2, 4),
        lambda: QuasiBCHCode(GF(3), 8, 2, 7),
    ],
)
def test_list_decoding_equals_brute_force(build):
    C = build()
    F = C.base_field()
    m = C.number_of_blocks()
    ell = C.block_size()
    codewords = all_words(C.generator_matrix())
    largest = max(t for t in range(m) if (m - t) ** 2 > m * (m - C.designed_distance()))
    longest = 0
    for tau in range(largest + 1):
        for _ in range(4):
            # Blocks from two codewords put both near the word.
            first = sage.choice(list(codewords))
            pair = first, codewords[np.argsort(block_distances(codewords, first, ell))[sage.randint(1, 9)]]
            differing = np.flatnonzero((pair[0] != pair[1]).reshape(m, ell).any(axis=1))
            word = np.where(np.repeat(np.isin(range(m), differing[::2]), ell), *pair)
            close = codewords[block_distances(codewords, word, ell) <= tau]
            found = C.decode_to_code(word, "GuruswamiSudan", tau=tau)
            assert sorted(to_array(found).tolist()) == sorted(close.tolist())
            assert C.decode_to_message(to_vector(F, word), "GuruswamiSudan", tau=tau) == list(map(C.unencode, found))
            longest = max(longest, len(found))
    assert longest > 1
    for tau in largest + 1, -1, 1.5, None:
        with pytest.raises(ValueError, match=f"from 0 to {largest},"):
            C.decoder("GuruswamiSudan", tau=tau)


def test_every_decoder_gives_the_message():
    C = QuasiBCHCode(GF(4), 5, 2, 3)
    message = sage.random_vector(GF(4), C.dimension())
    y = corrupt(C, C.encode(message), 1)
    cases = [(name, y, {}, message) for name in ("InterleavedRS", "WelchBerlekamp", "Collaborative")]
    cases.append(("ErrorErasure", (y, [0] * 10), {}, message))
    cases.append(("GuruswamiSudan", y, {"tau": 1}, [message]))
    for name, received, options, expected in cases:
        assert C.decode_to_message(received, name, **options) == expected
        assert C.decoder(name, **options).decode_to_message(received) == expected
    binary = QuasiBCHCode(GF(2), 7, 1, 3)
    assert binary.decode_to_message([1, 1, 0, 1, 0, 0, 1], "Syndrome", maximum_error_weight=1) == vector([1, 0, 0, 0])


def test_all_patterns_of_positions_are_corrected():
    C = QuasiBCHCode(GF(2), 15, 4, 7)
    c = C.random_element()
    words = to_array(c + block_errors(GF(2), 15, 4, places) for places in itertools.combinations(range(15), 3))
    found, counts = C.decoder().decode_batch(words)
    assert (found == to_array([c])).all()
    assert (counts == 3).all()


@pytest.mark.parametrize("method", [0, 1], ids=["trials", "interpolation"])
def test_both_ways_to_a_list_equal_brute_force(method, monkeypatch):
    monkeypatch.setattr(list_decoding, "_costs", lambda system, tau: (method, 1 - method))
    rows = [sage.codes.GeneralizedReedSolomonCode(GF(8).list(), sage.ZZ(k)) for k in (2, 1)]
    shortened = QuasiBCHCode(GF(13), 12, 1, 8).shortened_blocks([3, 11])
    for C, tau in (InterleavedCode(rows), 5), (shortened, 5), (QuasiBCHCode(GF(2), 15, 1, 7).punctured_blocks([2]), 3):
        codewords = all_words(C.generator_matrix())
        random = np.random.default_rng(0)
        decoder = C.decoder("GuruswamiSudan", tau=tau)
        (m, ell) = (int(C.number_of_blocks()), int(C.block_size()))
        words = np.where(
            random.random((40, m)).repeat(ell, 1) < 0.5, *codewords[random.integers(0, len(codewords), (2, 40))]
        )
        for word, count in zip(words, decoder.decode_batch(words, threads=2)[1]):
            distances = block_distances(codewords, word, ell)
            assert sorted(to_array(decoder.decode_to_code(word)).tolist()) == sorted(
                codewords[distances <= tau].tolist()
            )
            assert count == (
                distances.min() if distances.min() <= tau and (distances == distances.min()).sum() == 1 else -1
            )


@pytest.mark.parametrize(
    ("q", "m", "ell", "delta", "tau"), [(256, 255, 1, 33, 17), (64, 63, 3, 33, 19), (2, 255, 8, 129, 70)]
)
def test_textbook_lists(q, m, ell, delta, tau):
    C = QuasiBCHCode(GF(q), m, ell, delta)
    c = C.random_element()
    assert c in C.decode_to_code(corrupt(C, c, tau), "GuruswamiSudan", tau=tau)


def test_a_hopeless_list_is_refused_at_once():
    with pytest.raises(ValueError, match=r"would take .* The largest practical tau is 1[01]\d$"):
        QuasiBCHCode(GF(1024), 1023, 1, 213).decoder("GuruswamiSudan", tau=112)


@pytest.mark.parametrize("threads", [None, 2])
def test_a_slow_list_shows_progress_and_yields_to_ctrl_c(threads, capsys, monkeypatch):
    C = QuasiBCHCode(GF(256), 255, 1, 130)
    decoder = C.decoder("GuruswamiSudan", tau=76, progress=True)
    word = corrupt(C, C.zero(), 76)

    shown = []

    def write(text):
        shown.append("of an estimated" in text)
        if shown[-1] and sum(shown) == 3:
            raise KeyboardInterrupt

    monkeypatch.setattr("sys.stderr.write", write)
    with pytest.raises(KeyboardInterrupt):
        decoder.decode_batch(to_array([word, word]), threads=threads) if threads else decoder.decode_to_code(word)
