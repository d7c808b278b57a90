"""The paper's algorithms on Sage's objects define what the fast paths compute."""

import itertools

import pytest
from reference import GF, KINDS, ZZ, random_code, sage
from steps import check_answer, check_interpolation, check_steps, noisy

from sage_qbch import (
    BlockLinearCode,
    InterleavedCode,
    LeftReedSolomonCode,
    QuasiBCHCode,
    RightReedSolomonCode,
)
from sage_qbch.algebra.matrix_polynomials import MatrixPolynomial

C = QuasiBCHCode(GF(2), 15, 4, 7)


@pytest.mark.parametrize("kind", KINDS)
def test_the_steps_give_the_answers_of_the_kernel(kind):
    for _ in range(2):
        code = random_code(kind)
        radius = (code.designed_distance() - 1) // 2
        check_steps(code, radius)
        if code.number_of_blocks() > 2:
            check_steps(code.shortened_blocks([1]).punctured_blocks([0]), radius)


@pytest.mark.parametrize("name", ["InterleavedRS", "WelchBerlekamp", "Collaborative"])
def test_every_word_of_a_tiny_code(name):
    for code in QuasiBCHCode(GF(2), 3, 2, 3, offset=0), QuasiBCHCode(GF(2), 5, 1, 4).punctured_blocks([2]):
        for word in code.ambient_space():
            check_answer(code.decoder(name), word)


@pytest.mark.parametrize("kind", [LeftReedSolomonCode, RightReedSolomonCode])
def test_reed_solomon_codes_over_matrices(kind):
    """The points generate an algebra that is not a field, and one of them is zero."""
    A = sage.MatrixSpace(GF(7), 2)
    points = [A([i, 3 * i * i, 0, i]) for i in range(7)]
    code = kind(points, 2, [A([1, i, i, i * i + 1]) for i in range(7)])
    for count in range(5):
        y = noisy(code, count)
        check_interpolation(check_answer(code.decoder(), y), code, y, is_left=kind is LeftReedSolomonCode)
        derived = code.punctured_blocks([1]).shortened_blocks([3])
        check_answer(derived.decoder(), noisy(derived, count))


def test_other_codes_with_rows():
    rows = InterleavedCode([sage.codes.GeneralizedReedSolomonCode(GF(11).list(), ZZ(k)) for k in (3, 4)])
    goppa = BlockLinearCode(sage.codes.GoppaCode(GF(16)["x"]([1, 1, 0, 1]), GF(16).list()))
    decoders = rows.decoder(), rows.decoder("Collaborative"), goppa.decoder("Algebraic"), C.punctured([5, 6]).decoder()
    for decoder in decoders:
        for count in range(7):
            check_answer(decoder, noisy(decoder.code(), count))


@pytest.mark.parametrize("kind", KINDS)
def test_codes_that_are_shortened_by_symbols(kind):
    code = random_code(kind)
    n = code.length()
    shortened = code.shortened(sage.sample(range(n), sage.randint(0, n - 1)))
    for derived in shortened, shortened.punctured([0] * (shortened.length() > 1)):
        for count in range(code.designed_distance()):
            y = noisy(derived, count)
            flags = [int(sage.random() < 0.1) for _ in y]
            check_answer(derived.decoder("Algebraic"), y)
            check_answer(derived.decoder("Algebraic"), (y, flags))


def test_a_long_shortened_code_shows_its_erasures():
    code = QuasiBCHCode(GF(2), 63, 1, 11).shortened([60, 61])
    word = [1, 0, 1, 1] + [0] * 57
    steps = check_answer(code.decoder("ErrorErasure"), (word, [1, 1] + [0] * 59))
    assert (steps.erasures, steps.positions, steps.codeword) == ([0, 1], [0, 2, 3], code.zero())


def test_the_locator_of_fewer_errors_is_padded_by_a_power_of_x():
    steps = C.decoder("WelchBerlekamp").steps([0] * 8 + [1, 1] + [0] * 50)
    X = steps.Q1.parent().gen()
    assert X**3 - X**2 * C.Gamma() ** 2 == steps.Q1


@pytest.mark.parametrize("name", ["InterleavedRS", "WelchBerlekamp", "Collaborative"])
def test_a_failure_tells_how_far_it_came(name):
    steps = C.decoder(name).steps([1] * 15 + [0] * 45)
    assert (steps.codeword, steps.positions) == (None, [])
    assert repr(steps).startswith("1. ")
    assert " ".join(repr(steps).split()).endswith(f"Stop: {steps.failure}.")
    assert sage.loads(sage.dumps(steps)).failure == steps.failure


def test_the_account_is_short_and_typeset():
    code = QuasiBCHCode(GF(2), 255, 8, 33)
    for name in "InterleavedRS", "WelchBerlekamp":
        steps = code.decoder(name).steps(noisy(code, 16))
        lines = repr(steps).splitlines()
        assert len(lines) < 250
        assert max(map(len, lines)) <= 110
        typeset = str(steps.latex())
        assert typeset.count("{") == typeset.count("}")
        assert typeset.count("$") % 2 == 0
        assert typeset in steps._repr_latex_()


@pytest.mark.parametrize("name", ["InterleavedRS", "WelchBerlekamp"])
def test_a_size_that_cannot_finish_is_refused(name):
    code = QuasiBCHCode(GF(2**16), 65535, 1, 2001)
    with pytest.raises(ValueError, match=r"would take about .* (minutes|hours)"):
        code.decoder(name).steps(code.zero())


def test_a_decoder_without_steps_names_those_that_have_them():
    for decoder in C.decoder("Nearest"), C.extended_code().decoder(), C.dual_code().decoder("ErrorErasure"):
        with pytest.raises(ValueError, match="WelchBerlekamp"):
            decoder.steps(decoder.code().zero())


@pytest.mark.parametrize("q", [2, 9, 2**70])
def test_polynomials_over_matrices_agree_with_sages(q):
    A = sage.MatrixSpace(GF(q), 2)
    f = MatrixPolynomial.of(A, [A.random_element() for _ in range(6)])
    g = MatrixPolynomial.of(A, [A.random_element(), A.random_element(), A.one()])
    ring = f.parent()
    assert f * g == ring(f.list()) * ring(g.list())
    quotient, remainder = f.left_quo_rem(g)
    assert ring(g.list()) * ring(quotient.list()) + remainder == f
    assert remainder.degree() < 2
    assert repr(sage.loads(sage.dumps(f))) == repr(f)


@pytest.mark.parametrize("kept", [1, 2, 3])
def test_a_code_that_is_shortened_to_fewer_blocks_than_checks(kept):
    C = QuasiBCHCode(GF(7), 6, 1, 6).shortened_blocks(range(kept, 6))
    for word in itertools.product((0, 1), repeat=kept):
        for name in "InterleavedRS", "Collaborative", "WelchBerlekamp":
            check_answer(C.decoder(name), list(word))
        for flags in itertools.product((0, 1), repeat=kept):
            check_answer(C.decoder("ErrorErasure"), (list(word), list(flags)))
