r"""
Codes from two codes, and permuted codes

These are Sage's constructions, with its message maps, and concatenation. Sage's return codes of the package, in blocks
of one symbol, which know the bound on the distance that the construction proves. Below, `d_1` is the distance of this
code and `d_2` that of ``other``, which is any linear code over the same field.
"""

from __future__ import annotations

from typing import Any

from sage.coding.linear_code import AbstractLinearCode

from ...support.hints import Field
from .derivations import derive


class Constructions(AbstractLinearCode):
    """The methods of every code that build a new one from it."""

    def direct_sum(self, other: AbstractLinearCode) -> AbstractLinearCode:
        r"""
        Return the code of the words `(u \mid v)`, with `u` in this code and `v` in ``other``.

        Its distance is `\min(d_1, d_2)`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 15, 1, 5).direct_sum(codes.GolayCode(GF(2))).minimum_distance()
            5
        """
        return derive("constructed", "direct sum", [self, other])

    def u_u_plus_v_code(self, other: AbstractLinearCode) -> AbstractLinearCode:
        r"""
        Return the code of the words `(u \mid u + v)`, with `u` in this code and `v` in ``other``.

        Its distance is `\min(2 d_1, d_2)`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 255, 1, 9).u_u_plus_v_code(QuasiBCHCode(GF(2), 255, 1, 19)); C
            [510, 410] linear code over GF(2)
            sage: C.minimum_distance_bounds(0)[0]
            18
        """
        return derive("constructed", "u, u + v", [self, other])

    def product_code(self, other: AbstractLinearCode) -> AbstractLinearCode:
        r"""
        Return the code of the matrices whose columns lie in this code and whose rows lie in ``other``.

        A word is written row after row. The distance is `d_1 d_2`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 23, 1, 5)
            sage: C.product_code(C).minimum_distance()
            49
        """
        return derive("constructed", "product", [self, other])

    def juxtapose(self, other: AbstractLinearCode) -> AbstractLinearCode:
        r"""
        Return the code that encodes one message in both codes, side by side. Its distance is at least `d_1 + d_2`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 7, 1, 3)
            sage: C.juxtapose(C).minimum_distance()
            6
        """
        return derive("constructed", "juxtaposition", [self, other])

    def construction_x(self, other: AbstractLinearCode, aux: AbstractLinearCode) -> AbstractLinearCode:
        r"""
        Append to each word one of ``aux``, which encodes its coset of the subcode ``other``.

        If the dimension of ``aux`` is the codimension of ``other``, and its distance is `d_a`, then the result has a
        distance of at least `\min(d_1 + d_a, d_2)`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C, S = QuasiBCHCode(GF(2), 15, 1, 5), QuasiBCHCode(GF(2), 15, 1, 7)
            sage: X = C.construction_x(S, codes.ParityCheckCode(GF(2), 2)); X
            [18, 7] linear code over GF(2)
            sage: X.minimum_distance()
            7
        """
        return derive("constructed", "construction X", [self, other, aux])

    def concatenated(self, inner: AbstractLinearCode) -> AbstractLinearCode:
        r"""
        Return the code in which each block is encoded by ``inner``, whose words are the new blocks.

        The inner code may lie over a subfield. A symbol is then written in the powers of the generator of its field,
        and so is a symbol of the message. The Hamming distance is at least the block distance of this code times the
        distance of ``inner``, and the default decoder, ``"Concatenated"``, corrects up to half of that. The result is
        quasi-cyclic if this code is.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 15, 4, 9).concatenated(codes.HammingCode(GF(2), 3)); C
            [105, 28] Concatenated Quasi-Cyclic Code over GF(2) with 15 blocks of size 7
            sage: C.minimum_distance_bounds(0)[0], C.decoder().decoding_radius()
            (27, 13)
        """
        return derive("concatenated", self, inner)

    def galois_closure(self, F0: Field) -> AbstractLinearCode:
        r"""
        Return the least code that holds this one and is kept by the Galois group of its field over the subfield ``F0``.

        Sage's own method takes only one conjugate, which is too few for an extension of degree 3 or more.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: a = GF(8).gen()
            sage: BlockLinearCode(matrix([[1, a, a^2, 0]])).galois_closure(GF(2))
            [4, 3] linear code over GF(8)
        """
        return derive("constructed", "Galois closure", [self], F0)

    def permuted_code(self, p: Any) -> AbstractLinearCode:
        r"""
        Return the code whose symbol `i` is symbol `p(i)` of this one, where positions count from 1, as in Sage.

        ``p`` is a permutation, an element of a permutation group, or the list of the `p(i)`. The result has the
        distance of this code, and its decoders under their names. Their radii count symbols.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: P = QuasiBCHCode(GF(2), 255, 1, 21).permuted_code(Permutations(255).random_element())
            sage: c = P.random_element()
            sage: P.decoder().decoding_radius(), P.decode_to_code(BlockErrorChannel(P.ambient_space(), 1, 10)(c)) == c
            (10, True)
        """
        return derive("permuted", self, p)
