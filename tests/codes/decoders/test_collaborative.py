import itertools

import numpy as np
import pytest
from reference import GF, ZZ, block_weight, corrupt, decoded, named_field, sage, split_root, vector

from sage_qbch import BlockErrorChannel, InterleavedCode, QuasiBCHCode, simulate

GRS = sage.codes.GeneralizedReedSolomonCode


def error_rate(decoder, errors, trials):
    C = decoder.code()
    return simulate(decoder, [BlockErrorChannel(C.ambient_space(), C.block_size(), errors)], trials=trials)[0]


@pytest.mark.parametrize(
    ("q", "delta", "exponents", "radius", "share"),
    [(256, 33, [1, 1, 1], 24, 0.98), (256, 25, [1, -1, 2], 18, 0.98), (2, 17, [1] * 4, 12, 0.96)],
)
def test_share_of_random_errors_corrected_at_the_full_radius(q, delta, exponents, radius, share):
    decoder = QuasiBCHCode(GF(q), 255, len(exponents), delta, split_root(GF(256), 255, exponents)).decoder(
        "Collaborative"
    )
    assert decoder.decoding_radius() == radius
    assert 1 - error_rate(decoder, radius, 5000).word_error_rate >= share


@pytest.mark.parametrize(
    ("build", "rows"),
    [
        (lambda: QuasiBCHCode(GF(2), 63, 6, 13), 1),  # six conjugate eigenvalues are one row
        (lambda: QuasiBCHCode(GF(2), 63, 12, 13), 2),
        (lambda: QuasiBCHCode(GF(64), 63, 3, 13, split_root(GF(64), 63, [1, 2, 4])), 3),
        (lambda: QuasiBCHCode(GF(64), 63, 3, 13, split_root(GF(64), 63, [5, 1, -4])), 2),
        (lambda: QuasiBCHCode(GF(64), 63, 2, 13, split_root(GF(64), 63, [1, 5])), 1),
        (lambda: QuasiBCHCode(GF(81), 80, 3, 13, split_root(GF(81), 80, [1, -3, 9]), offset=5), 3),
    ],
)
def test_the_radius_counts_the_rows_that_align(build, rows):
    decoder = build().decoder("Collaborative")
    assert decoder.decoding_radius() == rows * 12 // (rows + 1)
    assert ("always-succeed" in decoder.decoder_type()) == (rows == 1) == ("might-fail" not in decoder.decoder_type())
    assert error_rate(decoder, decoder.decoding_radius(), 300).word_error_rate < 0.1


def test_errors_of_rank_one_are_corrected_up_to_half_the_distance():
    F = GF(256)
    C = QuasiBCHCode(F, 255, 3, 33)
    for direction in [1, 0, 0], [1, F.gen(), 1]:
        c = C.random_element()
        scalars = dict.fromkeys(sage.sample(range(255), 16), F.gen())
        y = c + vector(F, [scalars.get(j, 0) ** (j + 1) * x for j in range(255) for x in direction])
        assert C.decode_to_code(y, "Collaborative") == c


def test_the_bound_holds_and_is_nearly_met():
    decoder = QuasiBCHCode(GF(16), 15, 2, 7).decoder("Collaborative")
    bound = decoder.failure_probability_bound(4)
    assert bound == pytest.approx(((256 - 1 / 16) / 255) ** 4 / 15)
    assert bound / 2 < error_rate(decoder, 4, 50000).confidence_interval()[0] < bound
    assert (decoder.failure_probability_bound(3), decoder.failure_probability_bound(5)) == (0, 1)


@pytest.mark.parametrize(
    ("q", "exponents", "reason"),
    [(2, [1, 1], "uniform over GF"), (16, [1, 1, 1], None), (32, [1, 2, 3], "do not align")],
)
def test_there_is_a_bound_only_under_its_hypothesis(q, exponents, reason):
    E = GF(max(q, 16))
    m = E.order() - 1
    decoder = QuasiBCHCode(GF(q), m, len(exponents), 7, split_root(E, m, exponents)).decoder("Collaborative")
    if reason is None:
        assert 0 < decoder.failure_probability_bound(4) < 1
    else:
        with pytest.raises(ValueError, match=reason):
            decoder.failure_probability_bound(4)


@pytest.mark.parametrize("F", [GF(17), GF(16), GF(27), GF(2**21)], ids=str)
@pytest.mark.parametrize("dimensions", [[6], [16], [4, 4, 4], [2, 4, 6], [2, 14], [3, 16]], ids=str)
def test_generalized_reed_solomon_rows(F, dimensions):
    points = [F(0), *(F.multiplicative_generator() ** i for i in range(15))]
    C = InterleavedCode([GRS(points, ZZ(k), [sage.choice(points[1:]) for _ in points]) for k in dimensions])
    decoder = C.decoder("Collaborative")
    ell = len(dimensions)
    checks = [16 - k for k in dimensions]
    radius = decoder.decoding_radius()
    assert radius == min(sum(checks) // (ell + 1), min(checks))
    corrected = 0
    for errors in [min(checks) // 2, radius, radius + 1] * 6:
        c = C.random_element()
        y = corrupt(C, c, errors)
        if errors and y[:ell] == c[:ell]:  # move an error to the point 0
            j = next(j for j in range(0, len(y), ell) if y[j : j + ell] != c[j : j + ell])
            y[:ell] = y[:ell] + y[j : j + ell] - c[j : j + ell]
            y[j : j + ell] = c[j : j + ell]
        found = decoded(decoder, y)
        assert found == c or errors > min(checks) // 2
        assert found is None or (found in C and block_weight(found - y, ell) <= radius)
        corrected += errors == radius and found == c
    assert corrected >= 4


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize(("F", "n"), [(GF(2), 63), (GF(4), 63), (GF(3), 26), (named_field(2, 3), 63)], ids=str)
def test_bch_rows(F, n):
    C = InterleavedCode([sage.codes.BCHCode(F, n, delta, offset=offset) for delta, offset in ((9, 1), (9, 2), (11, 1))])
    decoder = C.decoder("Collaborative")
    assert decoder.decoding_radius() == 6
    for errors in range(6):
        message = sage.random_vector(F, C.dimension())
        assert decoder.decode_to_message(corrupt(C, C.encode(message), errors)) == message


def test_other_rows_are_refused():
    F = GF(7)
    with pytest.raises(ValueError, match="one support"):
        InterleavedCode([GRS(F.list()[:5], 2), GRS(F.list()[1:6], 2)]).decoder("Collaborative")
    with pytest.raises(ValueError, match="Reed-Solomon, BCH or Goppa code"):
        InterleavedCode([sage.codes.HammingCode(GF(2), 3)]).decoder("Collaborative")


@pytest.mark.parametrize(
    ("q", "dimensions"), [(5, [1, 1]), (8, [4, 4]), (7, [2, 4]), (8, [2, 4]), (7, [3, 3, 3]), (5, [1, 1, 1, 2])]
)
def test_the_bound_holds_for_every_error_on_a_support(q, dimensions):
    rows = [GRS(GF(q).list()[1:], ZZ(k)) for k in dimensions]
    decoder = InterleavedCode(rows).decoder("Collaborative")
    r = len(rows)
    t = int(decoder.decoding_radius())
    columns = [column for column in itertools.product(range(q), repeat=r) if any(column)]
    errors = np.zeros((len(columns) ** t, q - 1, r), dtype=np.uint8)
    errors[:, :t] = list(itertools.product(columns, repeat=t))
    answers, counts = decoder.decode_batch(errors.reshape(len(errors), -1))
    lost = np.mean(answers.any(axis=1) | (counts < 0))
    assert 0 < lost <= decoder.failure_probability_bound(t) < min(5 * lost, 1)
