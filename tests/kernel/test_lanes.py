"""A batch with a word in each lane must get the answers that its words get one by one, failures and counts included."""

import os

import numpy as np
import pytest
from reference import GF, ZZ, sage, split_root, to_vector

from sage_qbch import InterleavedCode, QuasiBCHCode, QuasiCyclicCode, random_primitive_root_of_unity
from sage_qbch.kernel import decoding
from sage_qbch.kernel.noise import Noise, stream, uniform_symbols
from sage_qbch.kernel.runtime import backend
from sage_qbch.kernel.threads import ticking

ROUNDS = int(os.environ.get("SAGE_QBCH_TEST_ROUNDS", "1"))
DECODERS = ["InterleavedRS", "Collaborative", "IndependentRows"]
# The base field and the splitting field.
FIELDS = [
    (2, 4), (4, 4), (2, 8), (8, 8), (2, 16), (4, 16), (16, 16), (2, 32), (32, 32), (2, 64), (4, 64), (8, 64), (64, 64),
    (2, 128), (128, 128), (2, 256), (4, 256), (16, 256), (256, 256), (2, 512), (8, 512), (2, 1024), (32, 1024),
]  # fmt: skip


def with_any_modulus(order):
    if order == 2:
        return GF(2)
    ring = GF(2)["x"]
    while True:
        modulus = ring.random_element(int(order).bit_length() - 1)
        if modulus.is_irreducible():
            return sage.GF(ZZ(order), "b", modulus=modulus)


def random_code(q, order):
    """Return a function that builds it. It has one family of rows or several, and may be shortened."""
    F = with_any_modulus(q)
    field = F if q == order else GF(order)
    m = int(sage.choice(ZZ(order - 1).divisors()[1:]))
    ell = sage.randint(1, 5)
    if q != order:
        F = GF(q)
    kind = sage.randint(0, 2)
    if kind == 0:
        Gamma = split_root(field, m, [sage.choice([1, 1, -1, 2]) for _ in range(ell)])
    elif kind == 1:
        Gamma = random_primitive_root_of_unity(field, ell, m)
    else:
        Gamma = None
    delta = sage.randint(2, min(m, 17))
    offset = sage.randint(0, m)
    shortened = sage.sample(range(m), sage.choice([0, sage.randint(0, (m - delta) // 2)]))

    def build():
        code = QuasiBCHCode(F, m, ell, delta, Gamma, offset=offset)
        return code.shortened_blocks(shortened) if shortened else code

    return build, delta


def received_words(code, count, most_errors):
    """Return codewords with up to so many wrong blocks. In half of them, the errors miss some symbols of each block."""
    q = int(code.base_field().order())
    blocks = int(code.number_of_blocks())
    size = int(code.block_size())
    random = stream([sage.randint(0, 10**9)])
    errors = Noise(q, blocks, size, (0, min(most_errors, blocks))).draw(random, count).errors
    errors = errors.reshape(count, blocks, size)
    errors[::4] *= random.random_sample(errors[::4].shape) < 0.5
    errors[1::4] *= random.random_sample((len(errors[1::4]), 1, size)) < 0.5
    messages = uniform_symbols(random, q, (count, int(code.dimension())))
    return code.encoder().encode_batch(messages) ^ errors.reshape(count, -1)


def assert_all_equal(results):
    for result in results[:-1]:
        for ours, expected in zip(result, results[-1], strict=True):
            assert ours.dtype == expected.dtype
            assert np.array_equal(ours, expected)


@pytest.mark.parametrize("repeat", range(3 * ROUNDS))
@pytest.mark.parametrize(("q", "order"), FIELDS)
def test_the_lanes_agree_within_and_beyond_the_radius(q, order, repeat, on_each_path, vector_paths):
    sage.set_random_seed(sage.initial_seed() + q * order + repeat)
    build, delta = random_code(q, order)
    words = received_words(build(), 333, delta + 1)
    messages = uniform_symbols(stream([repeat]), q, (70, int(build().dimension())))

    def run():
        code = build()
        answers = [array for name in DECODERS for array in code.decoder(name).decode_batch(words)]
        return [code.encoder().encode_batch(messages), *answers]

    assert_all_equal(on_each_path(run, vector_paths))


@pytest.mark.parametrize("repeat", range(2 * ROUNDS))
@pytest.mark.parametrize("q", [4, 8, 16, 32, 256])
def test_the_lanes_agree_on_rows_of_unequal_dimension(q, repeat, on_each_path, vector_paths):
    sage.set_random_seed(sage.initial_seed() + q + repeat)
    n = sage.randint(3, min(q - 1, 24))
    points = list(to_vector(GF(q), sage.sample(range(1, q), n)))
    dimensions = [ZZ(sage.randint(1, n - 1)) for _ in range(sage.randint(2, 4))]
    rows = [sage.codes.GeneralizedReedSolomonCode(points, k) for k in dimensions]
    words = received_words(InterleavedCode(rows), 500, n)

    def run():
        code = InterleavedCode(rows)
        return [*code.decoder().decode_batch(words), *code.decoder("Collaborative").decode_batch(words)]

    assert_all_equal(on_each_path(run, vector_paths))


@pytest.mark.parametrize(("q", "m", "ell", "delta"), [(4, 3, 1, 3), (16, 15, 2, 7), (2, 255, 8, 9), (2, 511, 2, 7)])
def test_batches_of_awkward_sizes(q, m, ell, delta, on_each_path, vector_paths):
    words = received_words(QuasiBCHCode(GF(q), m, ell, delta), 193, delta)
    sizes = [0, 1, 31, 32, 33, 47, 48, 49, 63, 64, 65, 66, 127, 128, 129, 193]

    def run():
        code = QuasiBCHCode(GF(q), m, ell, delta)
        answers = []
        for size in sizes:
            threads = 3 if size % 2 else 1
            answers.append(code.encoder().encode_batch(words[:size, : code.dimension()], threads=threads))
            for name in DECODERS:
                answers += code.decoder(name).decode_batch(words[:size], threads=threads)
        return answers

    assert_all_equal(on_each_path(run, vector_paths))


@pytest.mark.parametrize(("ell", "delta", "errors"), [(1, 255, 130), (3, 255, 200), (9, 201, 255), (2, 2, 2)])
def test_lengths_that_fill_a_lane(ell, delta, errors, on_each_path, vector_paths):
    words = received_words(QuasiBCHCode(GF(256), 255, ell, delta), 40, errors)

    def run():
        code = QuasiBCHCode(GF(256), 255, ell, delta)
        return [array for name in DECODERS for array in code.decoder(name).decode_batch(words)]

    assert_all_equal(on_each_path(run, vector_paths))


@pytest.mark.parametrize("repeat", range(2 * ROUNDS))
@pytest.mark.parametrize(("q", "m"), [(2, 12), (2, 150), (2, 700), (4, 10), (8, 21), (64, 12), (256, 300)])
def test_the_lanes_encode_quasi_cyclic_codes(q, m, repeat, on_each_path, vector_paths):
    sage.set_random_seed(sage.initial_seed() + q + repeat)
    ring = with_any_modulus(q)["x"]
    ell = sage.randint(1, 4)
    rows = [
        [(ring.gen() ** sage.choice(ZZ(m).divisors()) - 1) * ring.random_element(3) for _ in range(ell)]
        for _ in range(sage.randint(1, ell))
    ]
    messages = uniform_symbols(stream([repeat]), q, (67, int(QuasiCyclicCode(m, rows).dimension())))
    assert_all_equal(on_each_path(lambda: [QuasiCyclicCode(m, rows).encoder().encode_batch(messages)], vector_paths))


@pytest.mark.parametrize("name", DECODERS)
def test_the_lanes_settle_most_words_by_themselves(name, monkeypatch):
    if backend() in ("portable", "sage"):
        pytest.skip("this path has no lanes")
    code = QuasiBCHCode(GF(64), 63, 3, 13).shortened_blocks([5, 40])
    words = Noise(64, 61, 3, (0, 12)).draw(stream([0]), 640).errors
    handed_over = []

    def correct_in_lanes(lanes, words, threads):
        counts = np.empty(len(words), dtype=np.int32)
        handed_over.append(lanes.run(words, counts))
        return counts

    monkeypatch.setattr(decoding, "_correct_in_lanes", correct_in_lanes)
    _, counts = code.decoder(name).decode_batch(words)
    assert (counts == -1).sum() > 100
    assert len(handed_over) == 1
    assert handed_over[0] < 50


@pytest.mark.parametrize("name", DECODERS)
def test_a_few_wrong_words_among_codewords(name, on_each_path, vector_paths):
    code = QuasiBCHCode(GF(16), 15, 2, 7)
    words = received_words(code, 2000, 0)
    words[::41] = received_words(code, len(words[::41]), 7)
    assert_all_equal(
        on_each_path(lambda: QuasiBCHCode(GF(16), 15, 2, 7).decoder(name).decode_batch(words), vector_paths)
    )


@pytest.mark.parametrize(("q", "m", "ell"), [(2, 15, 4), (2, 21, 3), (16, 15, 2)])
def test_the_lanes_agree_on_punctured_codes(q, m, ell, on_each_path, vector_paths):
    def build():
        return QuasiBCHCode(GF(q), m, ell, 7).punctured_blocks([1, 6])

    words = received_words(build(), 500, 5)

    def run():
        return [array for name in (None, *DECODERS[1:]) for array in build().decoder(name).decode_batch(words)]

    assert_all_equal(on_each_path(run, vector_paths))


def test_the_lanes_stop_in_the_middle_of_a_batch(press_ctrl_c):
    if backend() == "sage":
        pytest.skip("this path has no kernel")
    corrector = QuasiBCHCode(GF(256), 255, 1, 129).decoder()._corrector_
    words = np.ones((50_000, 1), dtype=np.uint8) * (np.arange(255) == 7)

    with ticking(press_ctrl_c), pytest.raises(KeyboardInterrupt):
        corrector.correct(words)
    assert not words[0].any()
    assert words[-1].any()
