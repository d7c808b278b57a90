import time

import numpy as np
import pytest
from reference import GF, ZZ, DecodingError, sage, to_array, to_vector
from soft_reference import (
    SOFT_NAMES,
    BruteForce,
    answers_of,
    awkward_ratios,
    check_soft_claims,
    likeliest,
    noisy,
    penalties,
    to_bits,
    to_symbols,
)

from sage_qbch import BlockLinearCode, GaussianChannel, InterleavedCode, QuasiBCHCode
from sage_qbch.algorithms.decoding import soft_trials
from sage_qbch.codes.base.correctors import algebraic_corrector

WITH_EXACT_RADIUS = {
    "BCH": lambda: QuasiBCHCode(GF(2), 15, 1, 5),
    "even distance": lambda: QuasiBCHCode(GF(2), 15, 1, 6, offset=0),
    "blocks of bits": lambda: QuasiBCHCode(GF(2), 7, 3, 4),
    "Reed-Solomon": lambda: QuasiBCHCode(GF(8), 7, 1, 5),
    "without blocks": lambda: QuasiBCHCode(GF(16), 15, 1, 7).shortened_blocks(range(8, 15)).punctured_blocks([0]),
    "Sage's": lambda: BlockLinearCode(sage.codes.BCHCode(GF(2), 15, 7)),
}
CODES = {
    **WITH_EXACT_RADIUS,
    "extended": lambda: QuasiBCHCode(GF(2), 15, 1, 5).extended_code(),
    "punctured": lambda: QuasiBCHCode(GF(4), 5, 2, 4).punctured([1]),
    "shortened": lambda: QuasiBCHCode(GF(2), 7, 3, 3).shortened([4, 20]),
    "several limbs": lambda: QuasiBCHCode(GF(2), 255, 1, 121),
}
HAMMING = QuasiBCHCode(GF(2), 7, 1, 3)


def same(answer, expected):
    return answer is expected if answer is None or expected is None else np.array_equal(answer, expected)


def sample(C, count=60, deviation=1.0):
    """Return plain ratios and whole ones, whose sums are exact and often tie."""
    truth = BruteForce(C)
    random = np.random.default_rng(0)
    ratios = noisy(random, truth.random_codewords(random, count), deviation)
    ratios[::2] = np.copysign(np.ceil(np.abs(ratios[::2])), ratios[::2])
    return truth, ratios


@pytest.mark.parametrize("name", CODES)
def test_ordered_statistics_is_its_definition_ties_included(name):
    C = CODES[name]()
    truth, all_ratios = sample(C, deviation=(0.55 / float(C.rate())) ** 0.5)
    all_ratios[::4][np.abs(all_ratios[::4]) == 1] = 0
    for order in 0, 1, 2, 3, 99:
        answers = answers_of(C.decoder("OrderedStatistics", order=order), all_ratios)
        for ratios, answer in zip(all_ratios, answers):
            assert same(answer, likeliest(truth.ordered_statistics(ratios, order), ratios))


@pytest.mark.parametrize("name", WITH_EXACT_RADIUS)
def test_chase_and_forney_are_their_definitions(name, monkeypatch):
    C = CODES[name]()
    truth, all_ratios = sample(C)
    checks = algebraic_corrector(C._structure_).guarantee.max_erasures
    for entries in 2**19, 2 * int(C.length()):  # all the trials at once, and two at a time
        monkeypatch.setattr(soft_trials, "ENTRIES_IN_CACHE", entries)
        C = CODES[name]()
        for flips in 0, 1, 4:
            for ratios, answer in zip(all_ratios, answers_of(C.decoder("Chase", flips=flips), all_ratios)):
                assert same(answer, likeliest(truth.chase(ratios, flips, checks // 2), ratios))
        for ratios, answer in zip(all_ratios, answers_of(C.decoder("GeneralizedMinimumDistance"), all_ratios)):
            assert same(answer, likeliest(truth.forney(ratios, checks), ratios))


@pytest.mark.parametrize("name", CODES)
def test_the_claims_hold_and_all_paths_and_threads_agree(name, on_each_path):
    truth = BruteForce(CODES[name]())
    ratios = awkward_ratios(np.random.default_rng(1), truth.random_codewords(np.random.default_rng(2), 10))
    before = ratios.copy()

    def decode(threads=1):
        C = CODES[name]()
        decoders = C.decoder("OrderedStatistics"), C.decoder("Chase", flips=1), C.decoder("GeneralizedMinimumDistance")
        slow_ones = 1 if name == "several limbs" else 3
        return [[array.tolist() for array in D.decode_batch(ratios, threads=threads)] for D in decoders[:slow_ones]]

    assert on_each_path(decode) == [decode(threads=3)] * 3
    assert np.array_equal(ratios, before)
    for decoder_name in SOFT_NAMES:
        check_soft_claims(truth.code.decoder(decoder_name), truth, np.random.default_rng(3))


def test_the_paths_agree_on_long_codes(on_each_path):
    def decode():
        C = QuasiBCHCode(GF(2), 127, 1, 27).extended_code()
        ratios = np.round(noisy(np.random.default_rng(0), np.zeros((12, 128)), 1.0) * 4)
        return C.decoder("OrderedStatistics", order=2).decode_batch(ratios)[0].tolist()

    first, *others = on_each_path(decode)
    assert others == [first] * 2
    assert 0 < sum(map(any, first)) < 12


@pytest.mark.parametrize(("degree", "n"), [(8, 5), (10, 11), (20, 5), (40, 5), (66, 7)])
@pytest.mark.parametrize("name", SOFT_NAMES)
def test_symbols_of_every_width(degree, n, name):
    C = QuasiBCHCode(GF(ZZ(2) ** degree), n, 1, 3)
    c = C.random_element()
    ratios = 5 - 10.0 * to_bits(np.array([[int(x) for x in to_array([c]).astype(object)[0]]], dtype=object), degree)[0]
    ratios[[degree - 1, 2 * degree + 1]] *= -0.1
    assert C.decode_to_code(ratios, name) == c


@pytest.mark.parametrize("derive", [lambda C: C, lambda C: C.extended_code(), lambda C: C.shortened_blocks([62])])
def test_chase_reaches_as_far_as_the_collaborative_decoder(derive):
    C = derive(QuasiBCHCode(GF(64), 63, 3, 13))
    random = np.random.default_rng(0)
    ratios = np.full((20, 6 * int(C.length())), 2.0)
    ratios[:, : 8 * 18] *= random.choice([-1, 1], (20, 8 * 18))  # eight blocks, where the default corrects six
    words, counts = C.decoder("Chase", flips=0).decode_batch(ratios)
    assert not words.any()
    assert (counts >= 8).all()


@pytest.mark.parametrize("name", SOFT_NAMES)
def test_a_zero_is_an_erasure(name):
    C = QuasiBCHCode(GF(16), 15, 1, 11)
    c = C.random_element()
    ratios = 3 - 6.0 * to_bits(to_array([c])[0], 4)
    ratios[:32] = 0
    ratios[-1] *= -0.5
    assert C.decode_to_code(ratios, name) == c
    assert C.decode_to_code([0.0] * 60, name).is_zero()


@pytest.mark.parametrize("name", SOFT_NAMES)
def test_an_infinite_ratio_is_certain(name):
    with pytest.raises(DecodingError, match="infinite"):
        HAMMING.decode_to_code([-sage.Infinity] + [sage.Infinity] * 6, name)
    assert HAMMING.decode_to_code([-np.inf, 1, 1, 9, 9, 9, 9], "OrderedStatistics")[0] == 1
    assert HAMMING.decode_to_code([-np.inf, -np.inf, 1, -np.inf, -2, 9, 9], name) == to_vector(
        GF(2), [1, 1, 0, 1, 0, 0, 0]
    )


@pytest.mark.parametrize("name", SOFT_NAMES)
@pytest.mark.parametrize("size", [5e-324, 1.7e308])
def test_the_least_and_the_largest_floats(name, size, on_each_path):
    def decode():
        return QuasiBCHCode(GF(2), 15, 1, 5).decode_to_code([-size] * 2 + [size] * 13, name).is_zero()

    assert on_each_path(decode) == [True] * 3


def test_the_full_order_is_maximum_likelihood_where_no_search_could_try_every_pattern():
    C = QuasiBCHCode(GF(2), 127, 1, 21).extended_code()
    ratios = GaussianChannel(C, 3).transmit_batch(np.zeros((40, 128), dtype=int))
    full = C.decoder("OrderedStatistics", order=64)
    assert "complete" in full.decoder_type() - C.decoder("OrderedStatistics", order=63).decoder_type()
    assert (penalties(full.decode_batch(ratios)[0], ratios) <= penalties(0, ratios)).all()


def test_a_search_goes_on_past_its_first_look():
    C = QuasiBCHCode(GF(2), 15, 1, 5)
    truth, all_ratios = sample(C, deviation=1.3)
    decoder = C.decoder("OrderedStatistics", order=2)
    decoder._corrector_._first_order = 0
    for ratios, answer in zip(all_ratios, answers_of(decoder, all_ratios)):
        assert same(answer, likeliest(truth.ordered_statistics(ratios, 2), ratios))


def test_work_that_cannot_finish_is_refused():
    C = QuasiBCHCode(GF(2), 511, 1, 61)
    with pytest.raises(ValueError, match=r"2\^60 algebraic decodings"):
        C.decoder("Chase", flips=60)
    with pytest.raises(ValueError, match=r"about \de\+\d+ patterns.*up to order \d"):
        C.decode_to_code(np.random.default_rng(0).normal(size=511), "OrderedStatistics", order=200)
    with pytest.raises(ValueError, match="too large for memory"):
        QuasiBCHCode(GF(2**16), 2**16 - 1, 1, 33).decoder("OrderedStatistics")


@pytest.mark.parametrize(("name", "options"), [("OrderedStatistics", {"order": 4}), ("Chase", {"flips": 24})])
@pytest.mark.parametrize("threads", [1, 2])
def test_long_work_shows_progress_and_yields_to_ctrl_c(name, options, threads, ctrl_c_after, capsys):
    decoder = QuasiBCHCode(GF(2), 511, 1, 61).decoder(name, progress=True, **options)
    if decoder.backend() == "sage":
        pytest.skip("without the kernel this is refused")
    ratios = np.random.default_rng(0).normal(size=(4, 511))
    start = time.process_time()
    ctrl_c_after(0.15, shown="decoding")
    with pytest.raises(KeyboardInterrupt):
        decoder.decode_batch(ratios, threads=threads)
    assert time.process_time() - start < 5
    assert "decoding" in capsys.readouterr().err


@pytest.mark.parametrize("name", SOFT_NAMES)
def test_every_form_of_ratios(name):
    values = [-4, -3, -1, -3, 3, 2, 3]
    forms = [
        values,
        tuple(map(float, values)),
        list(map(ZZ, values)),
        [ZZ(x) / 3 for x in values],
        [sage.RR(x) for x in values],
        *(sage.vector(ring, values) for ring in (sage.RDF, sage.RR, sage.QQ, ZZ)),
        *(np.array(values, dtype=dtype) for dtype in (np.int8, np.float16, np.float32, ">f8", object)),
        np.repeat(np.array(values, dtype=float), 2)[::2],
        [-1, -1, -1, -1, 1, 1, 1],
    ]
    for form in forms:
        assert list(HAMMING.decode_to_code(form, name)) == [1, 1, 0, 1, 0, 0, 0]
    assert HAMMING.encode(HAMMING.decode_to_message(values, name)) == HAMMING.decode_to_code(values, name)
    decoder = HAMMING.decoder(name)
    assert decoder.decode_batch(np.asfortranarray([values] * 3))[0].tolist() == [[1, 1, 0, 1, 0, 0, 0]] * 3
    assert [array.shape for array in decoder.decode_batch(np.zeros((0, 7)))] == [(0, 7), (0,)]


@pytest.mark.parametrize(
    ("word", "cause"),
    [
        ([0.5] * 6 + [float("nan")], r"NaN at \[6\]"),
        ([0.5] * 8, "length 8.*7 ratios"),
        (np.ones((1, 7)), "decode_batch"),
        ([1, 0, 1, 1, 0, 0, 0], "hard bits"),
        ([ZZ(1)] * 7, "hard bits"),
        ([1.0, 0.0, 1.0, 1.0, 0.0, 0.0, 0.0], "hard bits"),
        (np.ones(7, dtype=bool), "hard bits"),
        (np.full(7, 200, dtype=np.uint8), "hard bits"),
        (HAMMING.zero(), "elements of Finite Field"),
        (list(HAMMING.zero()), "elements of Finite Field"),
        (bytes(7), "bytes"),
        (["1.5"] * 7, "not a real number"),
        ([1j] * 7, "not a real number"),
        ([None] * 7, "not a real number"),
        (np.ones(7, dtype=complex), "real numbers"),
        (0.5, "must be a vector"),
    ],
)
def test_what_is_not_a_word_of_ratios_is_refused_by_name(word, cause):
    for name in SOFT_NAMES:
        with pytest.raises((TypeError, ValueError), match=cause):
            HAMMING.decode_to_code(word, name)


def test_bad_batches_options_and_codes_are_refused():
    decoder = HAMMING.decoder("Chase")
    ternary = QuasiBCHCode(GF(3), 8, 1, 3)
    golay = BlockLinearCode(sage.codes.GolayCode(GF(2)))
    cases = [
        (lambda: decoder.decode_batch([[0.5] * 7]), "NumPy array"),
        (lambda: decoder.decode_batch(np.ones(7) / 2), r"\(any, 7\)"),
        (lambda: decoder.decode_batch(np.eye(7, dtype=int)), "hard bits"),
        (lambda: decoder.decode_batch(np.where(np.eye(7, k=2), np.nan, 1)), r"NaN at \[0, 2\]"),
        (lambda: decoder.decode_batch(-np.eye(7), threads=0), "threads"),
        (lambda: QuasiBCHCode(GF(4), 3, 1, 3).decode_to_code([3, 2, 0, 1, 1, 1], "Chase"), "hard bits"),
        (lambda: HAMMING.decoder("Chase", flips=8), "at most 7"),
        (lambda: HAMMING.decoder("Chase", flips=-1), "at least 0"),
        (lambda: HAMMING.decoder("OrderedStatistics", order=1.5), "order must be an integer"),
        *((lambda name=name: ternary.decoder(name), "characteristic 2") for name in SOFT_NAMES),
        *((lambda name=name: golay.decoder(name), "no algebraic decoder") for name in SOFT_NAMES[1:]),
        (lambda: HAMMING.extended_code().decoder(original_decoder=decoder), "hard words"),
        (lambda: InterleavedCode([HAMMING] * 2).decoder(row_decoders="Chase"), "hard words"),
    ]
    for call, cause in cases:
        with pytest.raises((TypeError, ValueError), match=cause):
            call()


def test_a_hard_decoder_refuses_signs():
    C = QuasiBCHCode(GF(2), 21, 3, 7)
    signs = [1] * 60 + [-1] * 3
    for word in signs, list(map(ZZ, signs)), np.array(signs), np.array(signs, dtype=float), sage.vector(ZZ, signs):
        with pytest.raises(ValueError, match=r"only 1 and -1.*Chase"):
            C.decode_to_code(word)
    for word, name, options in [
        (np.reshape(signs, (21, 3)).tolist(), None, {}),
        ((signs, [0] * 21), "ErrorErasure", {}),
        (signs, "GuruswamiSudan", {"tau": 3}),
        (signs, "NearestNeighbor", {}),
    ]:
        with pytest.raises(ValueError, match="only 1 and -1"):
            C.decode_to_code(word, name, **options)
    for code in C, QuasiBCHCode(GF(4), 5, 1, 3):
        ratios = GaussianChannel(code, 3)(code.zero())
        for word in ratios, list(ratios), ratios.numpy():
            with pytest.raises((TypeError, ValueError), match="Chase"):
                code.decode_to_code(word)
    assert list(HAMMING.decode_to_code([1] * 7)) == list(HAMMING.decode_to_code([1, 0, -1, 1, 1, 1, 1])) == [1] * 7
    assert QuasiBCHCode(GF(3), 2, 1, 2).decode_to_code([1, -1], "Nearest") in QuasiBCHCode(GF(3), 2, 1, 2)


@pytest.mark.parametrize("delta", [1, 7])
@pytest.mark.parametrize("name", SOFT_NAMES)
def test_the_whole_space_and_the_zero_code(delta, name):
    C = QuasiBCHCode(GF(8), 7, 1, delta)
    if delta == 7:
        C = C.shortened_blocks([0])
    ratios = np.linspace(-0.5, 3, 3 * int(C.length()))
    expected = to_symbols((ratios < 0) & (delta == 1), 3)
    assert C.decode_to_code(ratios, name) == to_vector(GF(8), expected)
