r"""
Polynomials over rings that need not commute

A polynomial `f = \sum_i f_i X^i` has two values at `a`: the left evaluation `f(a) = \sum_i f_i a^i` and the right
evaluation `(a)f = \sum_i a^i f_i`.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..support.hints import Element, Polynomial


def left_evaluation(f: Polynomial, a: Element) -> Element:
    r"""
    Return `f(a) = \sum_i f_i a^i`.

    INPUT:

    - ``f`` -- a polynomial over any ring, or the list of its coefficients from degree 0 up
    - ``a`` -- an element of that ring

    EXAMPLES::

        sage: from sage_qbch import *
        sage: A = MatrixSpace(GF(5), 2)
        sage: a, b = A([0, 1, 0, 0]), A([1, 0, 0, 0])
        sage: left_evaluation(PolynomialRing(A, "X")([0, b]), a) == b * a
        True
    """
    value = a - a  # for 0 * a, Sage would draw a random number as it looks for the action
    for coefficient in reversed(_coefficients(f)):
        value = value * a + coefficient
    return value


def right_evaluation(f: Polynomial, a: Element) -> Element:
    r"""
    Return `(a)f = \sum_i a^i f_i`. The input is that of :func:`left_evaluation`.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: A = MatrixSpace(GF(5), 2)
        sage: a, b = A([0, 1, 0, 0]), A([1, 0, 0, 0])
        sage: right_evaluation([0, b], a) == a * b != b * a
        True
    """
    value = a - a
    for coefficient in reversed(_coefficients(f)):
        value = a * value + coefficient
    return value


def _coefficients(f: Polynomial) -> Sequence:
    if not isinstance(f, (Polynomial, list, tuple)):
        raise TypeError(f"f must be a polynomial in one variable or a list of coefficients, not {f!r}")
    return f.list() if isinstance(f, Polynomial) else f
