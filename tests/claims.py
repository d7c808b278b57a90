"""Checks all that a decoder claims against the truth, which on a tiny code comes from decoding every word.

``check_claims(seed)`` draws a code of any family, derives from it up to three times, and goes through its decoders.
"""

import random
import warnings
from math import comb

import numpy as np
from reference import GF, ZZ, add, all_words, decoded, element, random_twisted_rows, sage, to_array, to_vector
from scipy.stats import binom, fisher_exact, norm
from soft_reference import SOFT_NAMES, BruteForce, check_soft_claims, noisy, penalties, to_bits

from sage_qbch import (
    BlockErrorChannel,
    BlockErrorErasureChannel,
    BlockLinearCode,
    BlockSymmetricChannel,
    GaussianChannel,
    InterleavedCode,
    LeftReedSolomonCode,
    QuasiBCHCode,
    QuasiCyclicAlternantCode,
    QuasiCyclicCode,
    QuasiTwistedCode,
    RightReedSolomonCode,
    error_rate_curve,
    simulate,
)
from sage_qbch.codes.base.correctors import algebraic_corrector
from sage_qbch.finding.algebraic.chart import with_tails
from sage_qbch.storage import Stored

MOST_WORDS = 2**13  # in the ambient space; some decoders take erased words one at a time
MOST_LISTS = 2**10  # a list decoder takes one word at a time
_CAUSES = "Johnson", "every row must", "erasures", "support"  # for which a decoder is refused
RISK = 1e-9  # of a false alarm from each sampled rate
DERIVATIONS = [
    "shortened_blocks",
    "punctured_blocks",
    "shortened",
    "punctured",
    "extended_code",
    "dual_code",
    "permuted_code",
    "direct_sum",
]


def tiny_quasi_bch(draw):
    q, m, ell = draw.choice([(2, 7, 1), (2, 7, 2), (2, 3, 2), (2, 5, 2), (2, 15, 1), (3, 8, 1), (3, 4, 2), (4, 3, 2),
                             (4, 5, 1), (5, 4, 1), (7, 3, 1)])  # fmt: skip
    return QuasiBCHCode(GF(q), m, ell, draw.randint(1, m), offset=draw.randint(0, 1))


def tiny_quasi_twisted(draw):
    q, m, ell = draw.choice([(2, 7, 1), (2, 7, 2), (2, 6, 2), (2, 3, 3), (3, 4, 2), (3, 5, 1), (4, 3, 2), (5, 4, 1)])
    constant = element(GF(q), draw.randint(1, q - 1))
    rows = random_twisted_rows(GF(q), m, constant, ell)
    return QuasiCyclicCode(m, rows) if constant == 1 else QuasiTwistedCode(m, constant, rows)


def tiny_alternant(draw):
    q, order, m, ell = draw.choice(
        [(2, 16, 3, 3), (2, 16, 5, 2), (2, 8, 1, 8), (3, 9, 2, 3), (3, 9, 4, 2), (7, 7, 2, 2)]
    )
    a = GF(order).multiplicative_generator()
    points = a.powers(ell) if m > 1 else GF(order).list()
    multipliers = [a ** draw.randrange(order) for _ in points]
    root = a ** ((order - 1) // m)
    return QuasiCyclicAlternantCode(GF(q), root, points, multipliers, draw.randint(1, 4), offset=draw.randint(0, 1))


def tiny_interleaved(draw):
    codes = sage.codes
    derived_row = QuasiBCHCode(GF(2), 7, 1, 3).punctured([0]).extended_code()
    rows = draw.choice(
        [
            [codes.HammingCode(GF(2), 3), codes.BCHCode(GF(2), 7, 3), codes.BCHCode(GF(2), 7, 7)],
            [codes.BCHCode(GF(2), 7, 3), QuasiBCHCode(GF(2), 7, 1, 1), derived_row],
            [codes.GeneralizedReedSolomonCode(GF(4).list(), ZZ(k)) for k in (1, 1, 2)],
            [codes.GeneralizedReedSolomonCode(GF(3).list(), ZZ(k)) for k in (1, 2, 3)],
            [QuasiBCHCode(GF(2), 3, 2, 3), BlockLinearCode(sage.random_matrix(GF(2), 2, 6)),
             QuasiCyclicCode(6, [[GF(2)["x"](0)]])],
        ]
    )  # fmt: skip
    return InterleavedCode([draw.choice(rows) for _ in range(draw.randint(1, 2))])


def tiny_matrix_code(draw):
    root = QuasiBCHCode(GF(2), 3, 2, 2).Gamma()
    points = [root, root**2, root**3, 0 * root][: draw.randint(2, 4)]
    return draw.choice([LeftReedSolomonCode, RightReedSolomonCode])(points, draw.randint(1, 2))


def tiny_linear(draw):
    if draw.random() < 0.3:
        goppa = sage.codes.GoppaCode(GF(8)["x"]([1, 1, 1]), GF(8).list())
        return BlockLinearCode(draw.choice([goppa, sage.codes.BCHCode(GF(2), 7, 3), QuasiBCHCode(GF(3), 4, 2, 3)]))
    q, blocks, ell = draw.choice([(2, 9, 1), (2, 5, 2), (3, 6, 1), (3, 3, 2), (4, 5, 1)])
    return BlockLinearCode(sage.random_matrix(GF(q), draw.randint(1, 3), blocks * ell), ell)


def tiny_concatenated(draw):
    q, subfield, m, ell = draw.choice(
        [(4, 2, 3, 1), (2, 2, 3, 2), (2, 2, 4, 1), (3, 3, 2, 2), (9, 3, 2, 1), (4, 4, 3, 1)]
    )
    outer = QuasiCyclicCode(m, random_twisted_rows(GF(q), m, GF(q)(1), ell))
    if draw.random() < 0.5:
        outer = (
            QuasiBCHCode(GF(q), m, ell, draw.randint(1, m))
            if m % GF(q).characteristic()
            else BlockLinearCode(outer, ell)
        )
    k = ell * GF(q).degree() // GF(subfield).degree()
    inner = sage.identity_matrix(GF(subfield), k).augment(sage.random_matrix(GF(subfield), k, draw.randint(1, 2)))
    return outer.concatenated(BlockLinearCode(inner))


def tiny_with_tails(draw):
    q, m = draw.choice([(2, 7), (2, 9), (3, 4), (4, 3), (5, 4)])
    runs = [(0, 0), (1, 0), (0, 1), (1, 1)] if draw.random() < 0.5 else [(0, 0), (draw.randint(0, 1), 1)]
    count = draw.randint(0, 1)
    lattice = [QuasiBCHCode(GF(q), m, 1, min(count + 1 + a + b, m), offset=1 - a) for a, b in runs]
    steps = [lattice[0].dimension() - code.dimension() for code in lattice[1:3]]
    if not all(steps) or lattice[-1].dimension() != lattice[0].dimension() - sum(steps) or not lattice[-1].dimension():
        return with_tails(lattice[:1], [BlockLinearCode(sage.matrix(GF(q), 1, 2))])
    sizes = [draw.randint(1, min(step, 2)) for step in steps]
    tails = [sage.identity_matrix(GF(q), k).augment(sage.random_matrix(GF(q), k, draw.randint(0, 2))) for k in sizes]
    return with_tails(lattice, list(map(BlockLinearCode, tails)))


FAMILIES = [
    tiny_quasi_bch,
    tiny_quasi_bch,
    tiny_quasi_twisted,
    tiny_alternant,
    tiny_interleaved,
    tiny_matrix_code,
    tiny_linear,
    tiny_concatenated,
    tiny_with_tails,
]


def derive(C, draw):
    method = draw.choice(DERIVATIONS)
    if method in ("extended_code", "dual_code"):
        return getattr(C, method)()
    if method == "permuted_code":
        return C.permuted_code(draw.sample(range(1, C.length() + 1), C.length()))
    if method == "direct_sum":
        return C.direct_sum(BlockLinearCode(sage.codes.GeneralizedReedSolomonCode(C.base_field().list()[:2], ZZ(1))))
    places = int(C.number_of_blocks() if method.endswith("blocks") else C.length())
    return getattr(C, method)(draw.sample(range(places), min(draw.choice([1, 1, 2, 3]), places - 1)))


def options_of(C, name, draw):
    if name == "OriginalCode" and not hasattr(C, "punctured_positions"):  # a permuted code lends it from its parent
        return options_of(C.original_code(), name, draw)
    if name == "GuruswamiSudan":
        return {"tau": draw.randint(0, 3)}
    if name == "Nearest":
        return {"metric": draw.choice(["hamming", "block"])}
    if name == "Syndrome" and draw.random() < 0.6:
        return {"maximum_error_weight": min(draw.randint(0, 2), C.length() - C.dimension())}
    if name.startswith("Original") and draw.random() < 0.7:
        return {"original_decoder": draw.choice(decoders_of(C.original_code(), draw))}
    if name == "OriginalCode":
        return {"strategy": draw.choice([None, "error-erasure", "random-values", "try-all"])}
    return {}


def decoders_of(C, draw):
    """Return each of the package's hard decoders that this code has, with random options."""
    decoders = []
    for name, kind in sorted(C.decoders_available(classes=True).items()):
        if issubclass(kind, Stored) and name not in SOFT_NAMES:
            options = options_of(C, name, draw)
            try:
                decoders.append(C.decoder(name, **options))
            except ValueError as error:
                assert any(cause in str(error) for cause in _CAUSES), error
    return decoders


def soft_decoders_of(C, draw):
    """Return the soft decoders of a code, with random options. One may be missing only for its stated cause."""
    options = {
        "OrderedStatistics": {"order": draw.choice([None, 0, 1, 2, 16])},
        "Chase": {"flips": draw.choice([None, 1])},
    }
    decoders = []
    for name in SOFT_NAMES:
        try:
            decoders.append(C.decoder(name, **options.get(name, {})))
        except ValueError as error:
            if C.base_field().characteristic() != 2:
                assert "characteristic 2" in str(error)
            else:
                assert name != "OrderedStatistics" and "no algebraic decoder" in str(error), error
                assert algebraic_corrector(C._structure_) is None
    return decoders


class Truth:
    """The outcome of every error pattern on some random codewords, one for each."""

    def __init__(self, decoder, seed):
        self.decoder = decoder
        self.code = decoder.code()
        self.field = self.code.base_field()
        self.length = int(self.code.length())
        self.random = np.random.default_rng(seed)
        self.codewords = all_words(self.code.generator_matrix())
        self.errors = all_words(sage.identity_matrix(self.field, self.length))
        self.tags = decoder.decoder_type()
        self.is_list = "list-decoder" in self.tags
        self.is_sampled = self.is_list and len(self.errors) > MOST_LISTS
        if self.is_sampled:  # the lightest patterns, which are those that a guarantee speaks of
            self.errors = self.errors[np.argsort(self.weights(self.errors, self.code.block_size()))[:MOST_LISTS]]
        self.sent = self.codewords[self.random.integers(len(self.codewords), size=len(self.errors))]
        self.received = add(self.field, self.sent, self.errors)
        self.is_right = self._lists_are_right() if self.is_list else self._answers_are_right()

    def weights(self, words, size):
        return (words != 0).reshape(len(words), -1, int(size)).any(axis=2).sum(axis=1)

    def _lists_are_right(self):
        lists = [to_array(self.decoder.decode_to_code(word)).tolist() for word in self.received]
        assert {tuple(word) for words in lists for word in words} <= set(map(tuple, self.codewords.tolist()))
        return np.array([sent in words for sent, words in zip(self.sent.tolist(), lists)])

    def _answers_are_right(self):
        self.answers, counts = self.decoder.decode_batch(self.received)
        self.found = counts >= 0
        assert set(map(tuple, self.answers[self.found].tolist())) <= set(map(tuple, self.codewords.tolist()))
        for i in self.random.integers(len(self.errors), size=3):
            word = to_vector(self.field, self.received[i])
            takes_only_pairs = self.decoder.input_space() != self.code.ambient_space()
            answer = decoded(self.decoder, (word, [0] * self.length) if takes_only_pairs else word)
            assert answer == (to_vector(self.field, self.answers[i]) if self.found[i] else None)
        return self.found & (self.answers == self.sent).all(axis=1)

    def beside_erasures(self, count, size):
        """Erase ``count`` random blocks of each word. Return the wrong blocks of each, and whether it was corrected."""
        flags = self.random.permuted(np.tile(np.arange(self.length // size) < count, (len(self.errors), 1)), axis=1)
        flags = flags.repeat(size, axis=1)
        outcomes = []
        for filling in self.sent, self.received:
            answers, counts = self.decoder.decode_batch(np.where(flags, filling, self.received), flags)
            outcomes.append((counts >= 0) & (answers == self.sent).all(axis=1))
        assert np.array_equal(*outcomes), "the outcome depends on what an erased symbol holds"
        return self.weights(self.errors * ~flags, size), outcomes[0]

    def is_exact_for_every_codeword(self):
        """Tell whether the shares below are the truth itself, and not just close to it."""
        return self.decoder._corrector_.guarantee.commutes

    def shares(self, size):
        """Return the share that is lost of the patterns of each weight, and how far off that may be."""
        weights = self.weights(self.errors, size)
        return [share_and_slack(~self.is_right[weights == t], self.is_exact_for_every_codeword())
                for t in range(self.length // size + 1)]  # fmt: skip


def share_and_slack(is_lost, is_exact):
    # Hoeffding's inequality bounds the effect of the random codewords and erasures.
    return is_lost.mean(), 0 if is_exact else np.sqrt(np.log(2 / RISK) / (2 * len(is_lost)))


def metric_size(decoder):
    """Return the size of the blocks that the radius of a decoder counts."""
    counts_symbols = "Hamming metric" in repr(decoder) or repr(decoder).startswith("Syndrome")
    return 1 if counts_symbols else int(decoder.code().block_size())


def check_tags(truth):
    decoder = truth.decoder
    tags = truth.tags
    size = metric_size(decoder)
    radius = decoder.decoding_radius()
    within = truth.weights(truth.errors, size) <= radius
    assert not ("always-succeed" in tags and tags & {"might-fail", "might-error"})
    if "always-succeed" in tags:
        assert truth.is_right[within].all()
    if truth.is_list:
        return
    changed = truth.weights(truth.answers != truth.received, size)
    if tags & {"bounded-distance", "bounded_distance"}:
        assert (changed[truth.found] <= radius).all()
    if "complete" in tags:
        assert truth.found.all()
        for i in truth.random.integers(len(changed), size=20):
            assert changed[i] == truth.weights(truth.codewords != truth.received[i], size).min()


def check_guarantee(truth):
    corrector = truth.decoder._corrector_
    guarantee = corrector.guarantee
    size = int(truth.code.block_size())
    weights = truth.weights(truth.errors, size)
    assert truth.is_right[weights <= guarantee.radius].all()
    assert guarantee.reach is None or not truth.is_right[weights > guarantee.reach].any()
    if guarantee.commutes and not truth.is_list:
        answers, counts = truth.decoder.decode_batch(truth.errors)
        assert np.array_equal(truth.is_right, (counts >= 0) & ~answers.any(axis=1))
    if not truth.is_sampled:
        for t, (share, slack) in enumerate(truth.shares(size)):
            assert share - slack <= corrector.failure_bound(t)


def check_erasures(truth):
    decoder = truth.decoder
    size = int(truth.code.block_size())
    guarantee = decoder._corrector_.guarantee
    for count in range(1, min(truth.length // size, guarantee.max_erasures + 1, 4) + 1):
        errors, is_right = truth.beside_erasures(count, size)
        reach = guarantee.reach_beside(count)
        assert reach is None or not is_right[errors > reach].any()
        if count <= guarantee.max_erasures:
            assert is_right[errors <= guarantee.radius_beside(count)].all()
    unit = metric_size(decoder)
    for count in range(1, min(truth.length // unit, decoder._guarantee.max_erasures, 4) + 1):
        errors, is_right = truth.beside_erasures(count, unit)
        assert is_right[errors <= decoder.decoding_radius(count)].all()
    truth.beside_erasures(1, 1)


def assert_rate(point, rate, slack):
    errors = point.failures + point.miscorrections
    assert binom.cdf(errors, point.trials, max(rate - slack - 1e-12, 0)) > RISK
    assert binom.sf(errors - 1, point.trials, min(rate + slack + 1e-12, 1)) > RISK
    assert point.exact_rate is None or abs(point.exact_rate - rate) <= slack + 1e-9


def on_the_symmetric_channel(shares, p):
    blocks = len(shares) - 1
    chances = [comb(blocks, t) * p**t * (1 - p) ** (blocks - t) for t in range(blocks + 1)]
    return np.array(chances) @ np.array(shares)


def check_rates(truth, draw):
    decoder = truth.decoder
    space = truth.code.ambient_space()
    size = int(draw.choice([truth.code.block_size()] * 2 + [1]))
    blocks = truth.length // size
    shares = truth.shares(size)
    p = draw.choice([0.02, 0.2])
    t = draw.randint(0, min(blocks, 3))
    symbols = draw.randint(0, min(truth.length, 2))
    cases = [
        (BlockErrorChannel(space, size, t), shares[t]),
        (BlockSymmetricChannel(space, size, p), on_the_symmetric_channel(shares, p)),
        (sage.channels.StaticErrorRateChannel(space, symbols), truth.shares(1)[symbols]),
        (sage.channels.QarySymmetricChannel(space, p), on_the_symmetric_channel(truth.shares(1), p)),
    ]
    if "error-erasure" in truth.tags:
        f = draw.randint(1, min(blocks, 3))
        errors, is_right = truth.beside_erasures(f, size)
        t = min(t, blocks - f)
        cases.append((BlockErrorErasureChannel(space, size, t, f), share_and_slack(~is_right[errors == t], False)))
        errors, is_right = truth.beside_erasures(1, 1)
        cases.append((sage.channels.ErrorErasureChannel(space, 0, 1), share_and_slack(~is_right[errors == 0], False)))
    for channel, (rate, slack) in cases:
        (point,) = simulate(decoder, channel, trials=40, seed=draw.randrange(2**30))
        assert_rate(point, rate, slack)


def check_hard_decisions(truth, draw):
    """On the Gaussian channel the chance of an error pattern goes by its bits, however they fall into blocks."""
    C = truth.code
    decibels = draw.choice([0, 4])
    degree = int(truth.field.degree())
    p = norm.sf(np.sqrt(2 * float(C.rate()) * 10 ** (decibels / 10)))
    wrong_bits = to_bits(truth.errors, degree).sum(axis=1, dtype=int)
    chances = p**wrong_bits * (1 - p) ** (truth.length * degree - wrong_bits)
    slack = 0 if truth.is_exact_for_every_codeword() else np.sqrt(np.log(2 / RISK) * (chances @ chances) / 2)
    trials = 40 if truth.decoder._corrector_.is_slow else 2000
    (point,) = simulate(truth.decoder, GaussianChannel(C, decibels), trials=trials, seed=draw.randrange(2**30))
    assert_rate(point, chances @ ~truth.is_right, slack)
    if not truth.is_list:
        shares = wrong_shares_of_messages(C, truth.answers, truth.sent)
        assert_bit_rate(point, chances @ shares, slack)


def wrong_shares_of_messages(C, answers, sent):
    is_message = C._structure_.systematic.is_information
    assert C.generator_matrix().matrix_from_columns(np.flatnonzero(is_message).tolist()).is_invertible()
    return to_bits((answers ^ sent)[:, is_message], int(C.base_field().degree())).mean(axis=1)


def assert_bit_rate(point, rate, slack):
    """Bernstein's inequality holds for shares from 0 to 1, whose variance is at most their mean."""
    logarithm = np.log(2 / RISK) / point.trials
    assert abs(point.bit_error_rate - rate) <= slack + np.sqrt(2 * (rate + slack) * logarithm) + logarithm


def check_soft_decoder(decoder, seed, simulated=True):
    """Check the claims word by word, and a simulation against words and noise that are drawn here."""
    C = decoder.code()
    generator = np.random.default_rng(seed)
    trials = 400
    truth = BruteForce(C)
    check_soft_claims(decoder, truth, generator)
    if not (simulated and C.dimension()):
        return
    (point,) = simulate(decoder, GaussianChannel(C, 0), trials=trials, seed=seed)
    sent = truth.random_codewords(generator, trials)
    ratios = noisy(generator, sent, np.sqrt(0.5 / float(C.rate())))
    answers, counts = decoder.decode_batch(ratios)
    answers = to_bits(answers, truth.degree)
    found = counts >= 0
    for simulated, flags in [
        (point.failures, ~found),
        (point.miscorrections, found & (answers != sent).any(axis=1)),
        (point.likelier_answers, found & (penalties(answers, ratios) < penalties(sent, ratios))),
    ]:
        assert fisher_exact([[simulated, trials - simulated], [flags.sum(), (~flags).sum()]])[1] > RISK
    assert point.exact_rate is None
    assert "complete" not in decoder.decoder_type() or point.likelier_answers == point.failures + point.miscorrections


def check_curve(truth, draw):
    shares = truth.shares(int(truth.code.block_size()))
    for point in error_rate_curve(truth.decoder, [1e-4, 0.01, 0.3], trials=12, seed=draw.randrange(2**30)):
        rate, slack = on_the_symmetric_channel(shares, point.probability)
        low, high = point.confidence_interval(1 - RISK)
        assert low * (1 - 1e-9) - slack <= rate <= high * (1 + 1e-9) + slack


def check_decoder(decoder, seed, simulated=True):
    draw = random.Random(seed)
    truth = Truth(decoder, seed)
    check_tags(truth)
    check_guarantee(truth)
    if not truth.is_list and takes_erasures(decoder):
        check_erasures(truth)
    if simulated and not truth.is_sampled:
        check_rates(truth, draw)
        check_curve(truth, draw)
        if truth.field.characteristic() == 2 and truth.code.dimension():
            check_hard_decisions(truth, draw)


def takes_erasures(decoder):
    """Some take a pair without the tag. They too must use or refuse it."""
    return "erasures" in decoder.decode_batch.__code__.co_varnames


def tiny_code(draw, most_words):
    while True:
        C = draw.choice(FAMILIES)(draw)
        for _ in range(draw.randint(0, 3)):
            C = derive(C, draw)
        if C.ambient_space().cardinality() <= most_words:
            return C


def check_claims(seed, most_words=MOST_WORDS, simulated=True):
    """Return the decoders that were checked. Without the simulations, many more codes fit in the time."""
    draw = random.Random(seed)
    with sage.seed(seed), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        C = tiny_code(draw, most_words)
        decoders = decoders_of(C, draw) + soft_decoders_of(C, draw)
        for decoder in decoders:
            try:
                check = check_soft_decoder if "soft-decision" in decoder.decoder_type() else check_decoder
                check(decoder, seed, simulated)
            except Exception as error:
                raise AssertionError(f"check_claims({seed}, {most_words}) fails for {decoder}") from error
    return decoders
