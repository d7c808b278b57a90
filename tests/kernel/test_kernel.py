"""The three paths must give the same answers. ``make sanitize`` runs this file on an instrumented kernel."""

import os

import numpy as np
import pytest
from reference import GF, ZZ, corrupt, integer, sage, split_root, to_vector

from sage_qbch import InterleavedCode, QuasiBCHCode, QuasiCyclicCode, random_primitive_root_of_unity
from sage_qbch.arrays.arithmetic import Arithmetic
from sage_qbch.kernel import runtime
from sage_qbch.kernel.noise import Noise, stream, uniform_symbols
from sage_qbch.kernel.runtime import native

ROUNDS = int(os.environ.get("SAGE_QBCH_TEST_ROUNDS", "1"))
# The base field and the field of Gamma, chosen to meet every layout of the kernel's tables.
FIELDS = [
    (2, 2), (2, 4), (2, 16), (4, 4), (4, 16), (16, 16), (2, 256), (256, 256), (2, 2**10), (2**10, 2**10), (2**6, 2**12),
    (2**16, 2**16), (2, 2**18), (2**20, 2**20), (3, 3), (3, 9), (9, 9), (3, 81), (7, 7), (25, 25), (127, 127),
    (3**5, 3**5), (3, 3**6), (13, 13**3), (251, 251),
    (257, 257), (3**8, 3**8), (3, 3**12), (101, 101**2), (1009**2, 1009**2), (1048573, 1048573),
    (2, 2**24), (4, 2**36), (2**32, 2**32), (2**32, 2**64), (2**64, 2**64), (3, 3**16), (9, 3**40), (5**10, 5**10),
    (37, 37**6), (1031, 1031**2), (1031**2, 1031**4), (2**31 - 1, 2**31 - 1), (2**64 - 59, 2**64 - 59),
]  # fmt: skip


def random_parameters(q, order):
    while True:
        ell = sage.randint(1, 9 if q == 2 else 4)
        degree = sage.choice([d for d in ZZ(ell).divisors() if order**d <= (2**20 if order <= 2**20 else 2**64)])
        lengths = [m for m in range(3, 70) if pow(order, int(degree), m) == 1]
        if lengths:
            m = sage.choice(lengths)
            if degree == 1 and sage.randint(0, 1):  # eigenvalues that align
                p = GF(q).characteristic()
                Gamma = split_root(GF(order), m, [sage.choice([1, -1, p]) for _ in range(ell)])
            else:
                Gamma = random_primitive_root_of_unity(GF(order), ell, m)
            return (GF(q), m, ell, sage.randint(1, min(m, 19)), Gamma), sage.randint(0, m)


def noisy_words(C, count, most):
    m = int(C.number_of_blocks())
    ell = int(C.block_size())
    noise = Noise(int(C.base_field().order()), m, ell, (0, min(most, m)))
    words = noise.draw(stream([sage.randint(0, 10**9)]), count).errors
    words[::3, ::2] = 0  # errors that some rows do not see
    return words


def assert_all_equal(results):
    for result in results[1:]:
        for a, b in zip(results[0], result, strict=True):
            assert a.dtype == b.dtype
            assert np.array_equal(a, b)


@pytest.mark.slow
@pytest.mark.parametrize("repeat", range(ROUNDS))
@pytest.mark.parametrize(("q", "order"), FIELDS)
def test_the_paths_agree_on_quasi_bch_codes(q, order, repeat, on_each_path):
    sage.set_random_seed(sage.initial_seed() + q * order + repeat)
    arguments, offset = random_parameters(q, order)
    C = QuasiBCHCode(*arguments, offset=offset)
    random = np.random.default_rng(repeat)
    messages = uniform_symbols(stream([repeat]), q, (3, int(C.dimension())))
    words = noisy_words(C, 24, C.designed_distance())
    words[:3] = [list(map(integer, corrupt(C, to_vector(GF(q), c), 1))) for c in C.encoder().encode_batch(messages)]
    erased = random.random((len(words), C.number_of_blocks())) < random.random((len(words), 1)) / 4

    def run():
        code = QuasiBCHCode(*arguments, offset=offset)
        assert (code.decoder().backend() == "sage") == (os.environ["SAGE_QBCH_BACKEND"] == "sage")
        return (
            code.encoder().encode_batch(messages),
            *code.decoder().decode_batch(words),
            *code.decoder("Collaborative").decode_batch(words),
            *code.decoder("ErrorErasure").decode_batch(words, erased),
        )

    assert_all_equal(on_each_path(run))


@pytest.mark.parametrize("repeat", range(ROUNDS))
@pytest.mark.parametrize("q", [2, 5, 16, 27, 256, 2**11, 65537])
def test_the_paths_agree_on_rows_of_unequal_dimension(q, repeat, on_each_path):
    sage.set_random_seed(sage.initial_seed() + q + repeat)
    F = GF(q)
    n = sage.randint(2, min(q, 24))
    points = list(to_vector(F, [0, *sage.sample(range(1, q), n - 1)]))
    rows = [
        sage.codes.GeneralizedReedSolomonCode(points, ZZ(sage.randint(1, n // 2))) for _ in range(sage.randint(1, 4))
    ]
    words = noisy_words(InterleavedCode(rows), 60, n)
    assert_all_equal(on_each_path(lambda: InterleavedCode(rows).decoder("Collaborative").decode_batch(words)))


@pytest.mark.slow
@pytest.mark.parametrize("repeat", range(ROUNDS))
@pytest.mark.parametrize(
    ("q", "m"), [(2, 12), (2, 1500), (3, 600), (127, 300), (27, 52), (4, 10), (256, 510), (2**10, 33), (65537, 16)]
)
def test_the_paths_agree_on_quasi_cyclic_encoding(q, m, repeat, on_each_path):
    sage.set_random_seed(sage.initial_seed() + q + repeat)
    ring = GF(q)["x"]
    ell = sage.randint(1, 4)
    x = ring.gen()
    rows = [
        [(x ** sage.choice(ZZ(m).divisors()) - 1) * ring.random_element(3) for _ in range(ell)]
        for _ in range(sage.randint(1, ell))
    ]
    messages = np.random.default_rng(repeat).integers(0, q, (2, QuasiCyclicCode(m, rows).dimension()))
    assert_all_equal(on_each_path(lambda: [QuasiCyclicCode(m, rows).encoder().encode_batch(messages)]))


@pytest.mark.parametrize(
    ("q", "m", "ell", "delta"), [(2, 65535, 1, 25), (3, 59048, 2, 19), (2**17, 2**17 - 1, 1, 9), (256, 255, 2, 255)]
)
def test_long_codes_and_long_registers(q, m, ell, delta, on_each_path):
    errors = Noise(q, m, ell, ((delta - 1) // 2,) * 2).draw(stream([m]), 2).errors

    def run():
        C = QuasiBCHCode(GF(q), m, ell, delta)
        codewords = C.encoder().encode_batch(np.random.default_rng(0).integers(0, q, (2, C.dimension())))
        words = codewords ^ errors if q % 2 == 0 else (codewords + errors) % q
        found, counts = C.decoder().decode_batch(words)
        return np.array_equal(found, codewords) and counts.tolist() == [(delta - 1) // 2] * 2

    assert all(on_each_path(run, ["avx2", "portable"]))


@pytest.mark.parametrize(
    ("q", "m", "ell"), [(2, 9, 2), (2, 14, 5), (3, 9, 3), (4, 7, 10), (2, 13, 70), (5, 6, 2), (17, 3, 3)]
)
def test_the_paths_agree_on_weights(q, m, ell, on_each_path, vector_paths):
    rows = [[GF(q)["x"].random_element(m) for _ in range(ell)]]
    results = on_each_path(
        lambda: [
            (C := QuasiCyclicCode(m, rows)).weight_distribution(),
            C.block_weight_distribution(),
            C.minimum_distance(),
            C.minimum_block_distance(),
        ],
        [*vector_paths, "sage"],
    )
    assert results[1:] == results[:-1]


@pytest.mark.parametrize("threads", [1, 2])
def test_a_long_batch_yields_to_ctrl_c(threads, on_each_path, ctrl_c_after):
    def run():
        # Without the interrupt this takes many minutes.
        decoder = QuasiBCHCode(GF(65537), 65536, 1, 20001).decoder()
        words = np.random.default_rng(0).integers(0, 65537, (100, 65536))
        ctrl_c_after(0.3)
        with pytest.raises(KeyboardInterrupt):
            decoder.decode_batch(words, threads=threads)

    on_each_path(run, ["avx2"])


def test_avx2_and_neon_are_one_cap(on_each_path):
    paths = on_each_path(lambda: QuasiBCHCode(GF(2), 7, 1, 3).decoder().backend(), ["avx2", "neon"])
    assert paths == [native.BEST_PATH] * 2


@pytest.mark.parametrize("q", [2, 9, 127, 256, 2**32])
@pytest.mark.usefixtures("on_each_path")  # which skips without a kernel
def test_neon_is_estimated_like_avx2(q):
    def estimates(path):
        A = Arithmetic(GF(q), path)
        return A.nanoseconds, A.echelon_nanoseconds(100, 200)

    assert estimates("neon") == estimates("avx2")


def test_defaults_and_checkpoints_do_not_depend_on_the_path(on_each_path, tmp_path):
    def run():
        checkpoint = tmp_path / os.environ["SAGE_QBCH_BACKEND"]
        QuasiBCHCode(GF(2), 47, 1, 5).minimum_distance(checkpoint=checkpoint)
        return QuasiBCHCode(GF(32), 31, 2, 24).decoder("Power").parameters(), checkpoint.read_text()

    vectorised, portable = on_each_path(run, ["neon", "portable"])
    assert vectorised == portable


def test_an_unknown_path_is_refused(monkeypatch):
    monkeypatch.setenv("SAGE_QBCH_BACKEND", "fast")
    with pytest.raises(ValueError, match="avx2, neon, portable, sage"):
        QuasiBCHCode(GF(2), 7, 1, 3).decoder()


def test_a_kernel_that_does_not_load_is_left_out_with_a_warning(monkeypatch, tmp_path):
    (tmp_path / "_broken.so").write_text("not a library")
    monkeypatch.setattr("sage_qbch.kernel.__path__", [str(tmp_path)])
    with pytest.warns(UserWarning, match="does not load"):
        assert runtime._built("_broken") is None


def test_sources_that_hide_an_installed_kernel_say_so(monkeypatch, tmp_path, recwarn):
    assert runtime._built("_installed") is None
    assert not recwarn
    installed = tmp_path / "sage_qbch" / "kernel" / "_installed.so"
    installed.parent.mkdir(parents=True)
    installed.touch()
    monkeypatch.setattr("sys.path", ["", str(tmp_path)])
    with pytest.warns(UserWarning, match=f"{installed}. Start Sage outside the checkout"):
        assert runtime._built("_installed") is None
