"""Checks the steps of a decoder against their definitions, and their answer against that of the fast path."""

import numpy as np
from reference import block_errors, decoded, sage, vector

from sage_qbch import left_evaluation, right_evaluation


def check_answer(decoder, received):
    steps = decoder.steps(received)
    assert steps.codeword == decoded(decoder, received)
    assert (steps.failure is None) == (steps.codeword is not None)
    if steps.codeword is not None:
        blocks = decoder.code().blocks(steps.word - steps.codeword)
        assert steps.positions == [j for j, block in enumerate(blocks) if block]
    return steps


def check_rows(steps, C):
    m = C.number_of_blocks()
    exponents = range(C.offset(), C.offset() + C.designed_distance() - 1)
    assert vector([x for column in zip(*steps.rows) for x in column]) == C.sigma(steps.word)
    for x, row, syndromes in zip(steps.eigenvalues, steps.rows, steps.syndromes, strict=True):
        assert syndromes == [sum(x ** (i * j) * row[j] for j in range(m)) for i in exponents]
    if steps.codeword is None:
        return
    errors = C.sigma(steps.word - steps.codeword)
    for r, x in enumerate(steps.eigenvalues):
        X = steps.locators[r].parent().gen()
        assert steps.locators[r] == sage.prod(1 - x**j * X for j in steps.positions)
        assert steps.error_values[r] == [errors[j * C.block_size() + r] for j in steps.positions]


def check_interpolation(steps, R, word, is_left=False):
    """``word`` lies in the ambient space of the code ``R`` over matrices."""
    points = R.evaluation_points()
    scaled = [Z * v if is_left else v * Z for Z, v in zip(steps.Z, R.multipliers())]
    assert scaled == R.blocks(word)
    if steps.Q1 is None:
        return
    ring = steps.Q1.parent()
    Q0, Q1 = (ring(Q.list()) for Q in (steps.Q0, steps.Q1))  # for Sage's own arithmetic
    assert Q1.is_monic()
    assert Q1.degree() == (len(points) - R.rank()) // 2
    assert Q0.degree() < len(points) - Q1.degree()
    for x, Z in zip(points, steps.Z):
        if is_left:
            assert left_evaluation(Q0, x) + Z * left_evaluation(Q1, x) == 0
        else:
            assert right_evaluation(Q0, x) + left_evaluation(Q1, x) * Z == 0
    if steps.f is not None:
        f = ring(steps.f.list())
        assert Q0 + (f * Q1 if is_left else Q1 * f) == 0


def noisy(C, count):
    m = C.number_of_blocks()
    return C.random_element() + block_errors(C.base_field(), m, C.block_size(), sage.sample(range(m), min(count, m)))


def check_steps(C, radius):
    """Try a quasi-BCH code, or one with blocks removed, on a word near the radius of each decoder."""
    is_whole = hasattr(C, "Gamma")
    for name in "InterleavedRS", "Collaborative", "ErrorErasure", "WelchBerlekamp":
        decoder = C.decoder(name)
        reach = decoder.decoding_radius()
        y = received = noisy(C, sage.choice([sage.randint(0, radius), reach, reach + 1]))
        if name == "ErrorErasure":
            received = y, (np.arange(C.number_of_blocks()) % 5 == sage.randint(0, 6)).astype(int).tolist()
        steps = check_answer(decoder, received)
        if is_whole and name == "WelchBerlekamp":
            check_interpolation(steps, C.reed_solomon_supercode(), C.psi(y))
        elif is_whole:
            check_rows(steps, C)
