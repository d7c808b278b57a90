"""Transforms, long products and the half-gcd against their definitions, and their decoder against the kernel's."""

import numpy as np
import pytest
from reference import GF, ZZ, sage
from soaking.long_words import check_long_words, fast_methods

from sage_qbch import BlockLinearCode, QuasiBCHCode
from sage_qbch.arrays import products, transforms
from sage_qbch.arrays.arithmetic import Arithmetic, arithmetic
from sage_qbch.arrays.euclid import euclid
from sage_qbch.arrays.polynomials import Poly
from sage_qbch.kernel.noise import Noise, stream, uniform_symbols
from sage_qbch.kernel.threads import ticking


def arrays_over(q):
    gf = arithmetic(GF(ZZ(q), "a"))
    random = stream([q])
    return gf, lambda *shape: uniform_symbols(random, q, shape)


@pytest.mark.parametrize("q", [2, 4, 256, 2**10, 2**16, 2**17, 2**32, 2**64])
def test_the_additive_transform_gives_the_values_at_the_first_symbols(q, on_each_path):
    def run():
        gf, draw = arrays_over(q)
        for bits in range(min(gf.degree, 7) + 1):
            for terms, width in (2**bits, 1), (2**bits // 3 + 1, 3), (min(2, 2**bits), 21):
                coefficients = draw(terms, width)
                values = gf.additive_fft(coefficients, bits)
                assert np.array_equal(values.T, gf.evaluation(gf.array(range(2**bits)), terms)(coefficients.T))
                back = gf.additive_fft(values, bits, inverse=True)
                assert np.array_equal(back[:terms], coefficients)
                assert not back[terms:].any()

    on_each_path(run, ["avx2", "portable"])


@pytest.mark.parametrize("q", [2, 16, 2**12, 2**40, 3, 27, 65537, 2**61 - 1])
def test_each_method_gives_sages_product_of_matrices(q):
    gf, draw = arrays_over(q)
    methods = [products._term_by_term, products._by_kronecker] + [products._by_transform] * (q % 2 == 0)

    def on_sage(array):
        return sage.matrix([[Poly(gf, f).to_sage() for f in row] for row in array])

    for first, second in (1, 1), (1, 9), (16, 17), (17, 17), (40, 3), (30, 38):
        a, b = draw(2, 3, first), draw(3, 1, second)
        for method in methods:
            assert on_sage(method(gf, a, b)) == on_sage(a) * on_sage(b)


@pytest.mark.parametrize("q", [2, 8, 64, 3, 49, 61, 2**30, 2**31 - 1])
def test_transforms_are_products_with_the_vandermonde_matrix(q):
    gf, draw = arrays_over(q)
    n = min(q - 1, 40)
    generator = gf.symbols.integer(gf.symbols.field.multiplicative_generator())
    supports = [gf.powers(generator, n + 3)[3:]]
    if q < 100:
        supports += [gf.array(range(q)), gf.array(range(q))[::-2]]
    for points in supports:
        for terms in 1, n, q + 1 if q < 100 else 50:
            matrix = gf.powers(points, terms)
            messages, words = draw(3, terms), draw(3, len(points))
            with fast_methods():
                assert len(points) < 2 or transforms.fast_transform(gf, points, terms)
                assert np.array_equal(transforms.evaluation(gf, points, terms)(messages), gf.matmul(messages, matrix.T))
                assert np.array_equal(transforms.power_sums(gf, points, terms)(words), gf.matmul(words, matrix))


@pytest.mark.parametrize("q", [2, 3, 16, 65537])
def test_the_half_gcd_stops_at_euclids_first_low_remainder(q):
    gf, draw = arrays_over(q)
    for trial in range(25):
        a = Poly(gf, [*draw(40 + trial), 1])
        b = Poly(gf, draw(40) * (draw(40) % (1 + trial % 5) == 0))
        stop = sage.randint(0, a.degree) if trial % 2 else (a.degree + 1) // 2
        high, low = a.to_sage(), b.to_sage()
        while low.degree() >= stop:
            high, low = low, high % low
        with fast_methods():
            steps, remainders = euclid(a, b, stop)
        assert steps[1, 0] * a + steps[1, 1] * b == remainders[1, 0]
        ours = remainders[1, 0].to_sage()
        assert ours == low == 0 or ours.monic() == low.monic()


@pytest.mark.parametrize("seed", range(24))
def test_the_answers_are_those_of_the_kernel(seed):
    check_long_words(seed, count=6)


@pytest.mark.parametrize(
    ("q", "m", "ell", "delta"), [(2**16, 65535, 1, 32769), (65537, 8192, 2, 4097), (2, 8191, 1, 801)]
)
def test_long_words_with_errors_and_erasures(q, m, ell, delta):
    C = QuasiBCHCode(GF(q), m, ell, delta)
    random = stream([m])
    sent = C.encoder().encode_batch(uniform_symbols(random, q, (1, int(C.dimension()))))
    erasures = 2 * (delta // 8)
    errors = (delta - 1 - erasures) // 2
    decoder = C.decoder("ErrorErasure")
    for extra in 0, 1:
        noise = Noise(q, m, ell, (errors + extra,) * 2, (erasures,) * 2).draw(random, 2)
        received = arithmetic(GF(q)).add(sent, noise.errors)
        words, changed = decoder.decode_batch(received, noise.erased.repeat(ell, axis=1), threads=2)
        assert changed.tolist() == [-1 if extra else errors] * 2
        assert (words == (received if extra else sent)).all()


@pytest.mark.parametrize("q", [2**16, 65537])
def test_the_quadratic_work_grows_only_with_the_length(q, monkeypatch):
    sizes = []
    reduce_rows = Arithmetic.weak_popov
    monkeypatch.setattr(Arithmetic, "weak_popov", lambda gf, m, s: sizes.append(m.shape[2]) or reduce_rows(gf, m, s))
    C = QuasiBCHCode(GF(q), q - 1, 1, 2**14 + 1)
    errors = Noise(q, q - 1, 1, (2**13, 2**13)).draw(stream([0]), 1).errors
    assert C.decoder().decode_batch(errors)[1].tolist() == [2**13]
    assert 0 < sum(size**2 for size in sizes) < 2**28 // 4


def test_a_long_reed_solomon_code_of_sage_encodes_and_gives_its_message_back():
    field = GF(2**12)
    C = BlockLinearCode(sage.codes.GeneralizedReedSolomonCode(list(field)[:3000], 1000))
    message = sage.random_vector(field, 1000)
    word = C.encode(message)
    assert word[1234] == field["x"](message.list())(list(field)[1234])
    word[:1000] = [0] * 1000
    assert C.decode_to_message(word) == message


def test_a_long_transform_yields_to_ctrl_c(press_ctrl_c):
    gf, draw = arrays_over(2**20)
    with ticking(press_ctrl_c), pytest.raises(KeyboardInterrupt):
        gf.additive_fft(draw(2**20, 2), 20)
