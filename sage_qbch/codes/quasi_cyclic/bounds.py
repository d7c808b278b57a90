r"""
The structure at the roots of the modulus

If the characteristic does not divide `m`, the modulus `X^m - \lambda` has no repeated factor. The values of the
codewords at a root of an irreducible factor of degree `s` then form a linear code of length `\ell` over `\GF{q^s}`, its
*constituent*, and the code is the direct sum of these. If it does divide `m`, there are no constituents and no Jensen
bound, and the spectral bound is 1. The hull, the distances and the other decoders do not need them.
"""

from __future__ import annotations

from sage.rings.integer import Integer

from ...algebra.constituents import parts
from ...support.checks import check_seconds
from ..linear.code import BlockLinearCode
from .module import ModuleCode
from .structure import splitting_of


class StructuredCode(ModuleCode):
    r"""
    The bounds of quasi-cyclic and quasi-twisted codes that come from the roots of `X^m - \lambda`.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: QuasiBCHCode(GF(2), 23, 1, 2).spectral_bound()
        5
    """

    def constituents(self, *, roots: bool = False) -> list:
        r"""
        Return the constituent at each irreducible factor of the modulus, as a linear code over its field.

        With ``roots``, each comes in a pair after its root. For a quasi-cyclic code those are `\alpha^e`, for the
        default root of unity and the least `e` of each cyclotomic coset, in order.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiCyclicCode.from_strings(GF(2), 7, [["1101", "1011"]]).constituents(roots=True)
            [(1, [2, 1] Linear Code over GF(2) with 2 blocks of size 1),
             (z3, [2, 1] Linear Code over GF(8) with 2 blocks of size 1),
             (z3 + 1, [2, 1] Linear Code over GF(8) with 2 blocks of size 1)]
            sage: QuasiCyclicCode.from_strings(GF(2), 6, [["11"]]).constituents()
            Traceback (most recent call last):
            ...
            ValueError: the characteristic 2 divides m = 6, so the modulus has repeated roots.
            There are no constituents, and no Jensen bound
        """
        module = self._structure_
        splitting = splitting_of(module.blocks, module.constant_element)
        pairs = [
            (K.symbols.element(root), BlockLinearCode(K.symbols.matrix(basis)))
            for K, root, basis in parts(module.generators, splitting)
        ]
        return pairs if roots else [code for _, code in pairs]

    def jensen_bound(self, time_limit: float | None = None, *, progress: bool | None = None) -> Integer:
        r"""
        Return Jensen's lower bound on the Hamming distance.

        It multiplies the distance of each constituent by that of a constacyclic code of length `m`. With a
        ``time_limit`` it takes the bounds on those that are proven in about so many seconds, and may be lower.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiCyclicCode.from_strings(GF(2), 7, [["10111", "11101", "010111"]])
            sage: C.jensen_bound(), C.minimum_distance()
            (4, 4)
        """
        if not self.dimension():
            raise ValueError("the zero code has no non-zero word, so it has no minimum distance")
        return Integer(self._structure_.jensen_bound(check_seconds(time_limit), progress))

    def spectral_bound(self) -> Integer:
        r"""
        Return the spectral lower bound on the minimum block distance.

        It uses every geometric progression of roots of the modulus at which the code has checks, so it is at least
        the designed distance of a quasi-BCH code, and may be more. It is 1 if the characteristic divides `m`, or if
        those roots have degree above 512 over the prime field.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 15, 1, 4).spectral_bound()
            5
        """
        if not self.dimension():
            raise ValueError("the zero code has no non-zero word, so it has no minimum distance")
        return Integer(self._structure_.spectral_bound())

    def hartmann_tzeng_bound(self) -> Integer:
        r"""
        Return the lower bound of Hartmann and Tzeng on the minimum block distance, as Zeh and Ling extend it.

        It is :meth:`spectral_bound` with grids of roots in the place of progressions, and is never below that. Checks
        at the roots with the exponents `f + iz + jw`, for `i < a` and `j < b`, give `a + b` if `z` and `w` are prime to
        `m`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 17, 1, 2)
            sage: C.spectral_bound(), C.hartmann_tzeng_bound(), C.minimum_distance()
            (4, 5, 5)
        """
        if not self.dimension():
            raise ValueError("the zero code has no non-zero word, so it has no minimum distance")
        return Integer(self._structure_.spectral_bound(with_grids=True))
