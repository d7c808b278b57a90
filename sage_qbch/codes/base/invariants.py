r"""
The covering radius, and what follows from the weights

These are Sage's methods, with Sage's arguments. Each follows its definition, also where Sage's own does not. Those that
read the weight distribution are refused where it is.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from sage.coding.linear_code import AbstractLinearCode
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...algorithms.weights.covering import covering_radius, distinct_lines
from ...algorithms.weights.distribution import macwilliams
from ...support.checks import check_integer, refusal
from ...support.compat import sage_globals
from ...support.extras import needs_groups
from ...support.hints import Polynomial
from ...support.integers import ceiling_quotient
from .structure import HAMMING, Structure

_MOST_EDGES = 2**24  # of a coset graph


class _Design(NamedTuple):
    """The supports of the words of one weight. Each set of ``t`` positions lies in ``index`` of them."""

    weight: int
    blocks: Integer
    index: Integer


class Invariants(AbstractLinearCode):
    """The methods of every code whose answer is the same for equivalent codes."""

    _structure_: Structure

    def _dual_distribution(self) -> list[Integer]:
        distribution = list(map(int, self.weight_distribution()))
        return list(map(Integer, macwilliams(distribution, self._structure_.gf.order)))

    def covering_radius(self, *, progress: bool | None = None) -> Integer:
        r"""
        Return the largest Hamming distance from a word to the code.

        It needs no GAP. It takes two bytes for each syndrome, and refuses more than `2^{28}` of them unless the
        dimension is at most 1 or the redundancy is at most 2.

        INPUT:

        - ``progress`` -- whether to show a progress bar; by default a long run does, on a terminal or in a notebook

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 127, 1, 7).covering_radius()
            5
        """
        if "_covering_radius" not in self.__dict__:
            self._covering_radius = Integer(covering_radius(self._structure_.problem(HAMMING), progress))
        return self._covering_radius

    def cosetGraph(self) -> Any:
        r"""
        Return the graph of the cosets, in which two are adjacent if they hold words that differ in one position.

        One of more than `2^{24}` edges is refused.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 15, 1, 5).cosetGraph().diameter()  # optional - groups
            3
        """
        q = self.base_ring().order()
        redundancy = self.length() - self.dimension()
        with needs_groups("cosetGraph"):
            import sage.graphs.graph  # noqa: F401
        if q**redundancy * self.length() * (q - 1) > 2 * _MOST_EDGES:
            raise refusal(
                f"the graph would have {q}^{redundancy} vertices of degree up to {self.length() * (q - 1)}, past the "
                f"limit of 2^{_MOST_EDGES.bit_length() - 1} edges"
            )
        return super().cosetGraph()

    def is_projective(self) -> bool:
        r"""
        Tell whether no column of a generator matrix is zero or a multiple of another.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 1, 3).is_projective(), BlockLinearCode(matrix(GF(2), [1, 0])).is_projective()
            (True, False)
        """
        code = self._structure_
        return len(distinct_lines(code.gf, code.systematic.generator().T)) == code.length

    def support(self) -> list[int]:
        r"""
        Return the Hamming weights that the codewords have.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 15, 1, 5).support()
            [0, 5, 6, 7, 8, 9, 10, 15]
        """
        return [0, *_weights(self.weight_distribution())]

    def characteristic_polynomial(self) -> Polynomial:
        r"""
        Return `q^{n-k} \prod_w (1 - x/w)`, where `w` runs through the non-zero weights of the dual.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 1, 3).characteristic_polynomial()
            -2*x + 8
        """
        ring = PolynomialRing(QQ, "x")
        cosets = self.base_ring().order() ** (self.length() - self.dimension())
        return cosets * ring.prod(1 - ring.gen() / weight for weight in _weights(self._dual_distribution()))

    def binomial_moment(self, i: int) -> Integer:
        r"""
        Return `\sum_S (q^{k_S} - 1) / (q - 1)` over the sets `S` of ``i`` positions.

        Here `k_S` is the dimension of the subcode of the words that are zero outside `S`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: [QuasiBCHCode(GF(2), 7, 1, 3).binomial_moment(i) for i in range(8)]
            [0, 0, 0, 7, 35, 63, 49, 15]
        """
        size = check_integer(i, "i")
        if not 0 < size <= self.length():
            return Integer(0)
        return _binomial_moment(self.weight_distribution(), size) // (self.base_ring().order() - 1)

    def zeta_polynomial(self, name: str = "T") -> Polynomial:
        r"""
        Return Duursma's zeta polynomial `P(T)`, in the variable ``name``.

        It has degree at most `n - d`. If `W` enumerates the weights of the non-zero words, then `W(x, y) / (q - 1)`
        is the coefficient of `T^{n-d}` in `(x (1 - T) + y T)^n P(T) / ((1 - T)(1 - q T))`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 1, 3).zeta_polynomial()
            2/5*T^2 + 2/5*T + 1/5
        """
        return _zeta_polynomial(self.weight_distribution(), self.base_ring().order(), PolynomialRing(QQ, name))

    def zeta_function(self, name: str = "T") -> Any:
        r"""
        Return the zeta polynomial divided by `(1 - T)(1 - q T)`, in the variable ``name``.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(8), 7, 1, 3).zeta_function().denominator().roots(multiplicities=False)
            [1, 1/8]
        """
        numerator = self.zeta_polynomial(name)
        T = numerator.parent().gen()
        return numerator / ((1 - T) * (1 - self.base_ring().order() * T))

    def chinen_polynomial(self) -> Any:
        r"""
        Return the zeta polynomial of `(W_C + c W_{C^\perp}) / (1 + c)`, where `c = q^{k - n/2}`, in the variable `t`.

        It is a symbolic expression. Where Sage has none, it is a polynomial over `\QQ(\sqrt{q})`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 1, 3).chinen_polynomial()(t=0).n(digits=5)
            0.082843
        """
        q = self.base_ring().order()
        root = q.isqrt() if q.is_square() else sage_globals.QuadraticField(q, f"sqrt{q}").gen()
        share = root ** (2 * self.dimension() - self.length())
        pairs = zip(self.weight_distribution(), self._dual_distribution())
        average = [(ours + share * theirs) / (1 + share) for ours, theirs in pairs]
        polynomial = _zeta_polynomial(average, q, PolynomialRing(root.parent().fraction_field(), "t"))
        return _symbolic(polynomial, q) if hasattr(sage_globals, "SR") else polynomial

    def assmus_mattson_designs(self, t: int, mode: str | None = None) -> list | int:
        r"""
        Return the ``t``-designs that the theorem of Assmus and Mattson finds in the code and its dual, or else 0.

        The blocks of a design are the supports of the words of one weight `w`, and it is given as
        ``[t, (n, w, lambda)]``. Over a larger field than `\GF{2}`, the theorem covers only the weights at which words
        with one support must be multiples of each other. With ``mode="verbose"``, the designs are also printed.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: BlockLinearCode(codes.GolayCode(GF(3))).assmus_mattson_designs(5)
            ['weights from C: ', [6, 9], 'designs from C: ', [[5, (12, 6, 1)], [5, (12, 9, 35)]],
             'weights from C*: ', [6], 'designs from C*: ', [[5, (12, 6, 1)]]]
        """
        t = check_integer(t, "t", 0)
        n = self.length()
        q = self.base_ring().order()
        ours = self.weight_distribution()
        theirs = self._dual_distribution()
        distance = _distance(ours)
        dual_weights = [weight for weight in _weights(theirs) if weight <= n - t]
        if t >= distance or len(dual_weights) > distance - t:
            return 0

        report: list = []
        for name, designs in ("C", _designs(ours, q, t, n)), ("C*", _designs(theirs, q, t, n - t)):
            report += [f"weights from {name}: ", [design.weight for design in designs]]
            report += [f"designs from {name}: ", [[t, (n, design.weight, design.index)] for design in designs]]
            if mode == "verbose":
                for weight, blocks, index in designs:
                    print(f"The words of weight {weight} of {name} hold a {t}-{n, weight, index} design", end=" ")
                    print(f"with {blocks} blocks.")
        return report


def _weights(distribution: Sequence) -> list[int]:
    """Return the weights of the non-zero words."""
    return [weight for weight, count in enumerate(distribution) if weight and count]


def _distance(distribution: Sequence) -> int:
    weights = _weights(distribution)
    if not weights:
        raise ValueError("the zero code has no non-zero word, so it has no minimum distance")
    return weights[0]


def _binomial_moment(distribution: Sequence, size: int) -> Any:
    """Count the pairs of a non-zero word and a set of ``size`` positions that holds its support."""
    n = len(distribution) - 1
    return sum(distribution[w] * Integer(n - w).binomial(size - w) for w in range(1, size + 1))


def _zeta_polynomial(distribution: Sequence, q: Integer, ring: Any) -> Polynomial:
    """The zeta function is the series of the binomial moments from the distance on, each as an average over sets."""
    n = Integer(len(distribution) - 1)
    distance = _distance(distribution)
    T = ring.gen()
    # All the moments at once: this is the sum of A_w T^w (1 + T)^(n - w), by Horner's rule.
    moments = ring.zero()
    for weight in range(1, n + 1):
        moments += moments.shift(1) + distribution[weight] * T**weight
    series = ring([moments[size] / ((q - 1) * n.binomial(size)) for size in range(distance, n + 1)])
    return (series * (1 - T) * (1 - q * T)).truncate(n - distance + 1)


def _symbolic(polynomial: Polynomial, q: Integer) -> Any:
    """Write a polynomial over the field of the square root of ``q`` as an expression."""
    SR = sage_globals.SR
    coefficients = polynomial.list()
    if not q.is_square():
        coefficients = [rational + multiple * SR(q).sqrt() for rational, multiple in coefficients]
    return sum((coefficient * SR.symbol("t") ** i for i, coefficient in enumerate(coefficients)), SR.zero())


def _designs(distribution: Sequence, q: Integer, t: int, max_weight: int) -> list[_Design]:
    """Return the designs of the weights up to ``max_weight`` at which a support belongs to only one line."""
    n = Integer(len(distribution) - 1)
    weights = _weights(distribution)
    designs = []
    for weight in weights:
        # Of two words with one support, some combination is zero in a share 1/(q - 1) of it.
        lightest_combination = weight - ceiling_quotient(weight, q - 1)
        if weight <= max_weight and lightest_combination < weights[0]:
            blocks = distribution[weight] // (q - 1)
            designs.append(_Design(weight, blocks, blocks * Integer(weight).binomial(t) // n.binomial(t)))
    return designs
