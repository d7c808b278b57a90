r"""
Equivalence and automorphisms

These methods find enough low-weight words to span the code or its dual, and hand their graph to the library igraph.
Each map that comes back is checked on the codes. A code whose low-weight words are out of reach is refused.

They look at symbols, and ignore the blocks. The option ``progress`` says whether to show a progress bar; by default a
long run does, on a terminal or in a notebook. On passagemath, whatever returns a group or an element
of one needs the extra ``groups``.
"""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from sage.coding.linear_code import AbstractLinearCode, LinearCode
from sage.combinat.permutation import Permutation
from sage.rings.integer import Integer

from ...algebra.embeddings import standard_embedding
from ...algorithms.equivalence.graphs import LINEAR, PERMUTATIONAL, SEMILINEAR
from ...algorithms.equivalence.isometries import Automorphisms, find_isometry
from ...algorithms.symmetry import Isometry
from ...support.checks import refusal
from ...support.compat import GF
from ...support.extras import needs_groups
from ...support.interruptible import interruptibly
from .structure import HAMMING, MatrixStructure, Structure

_GROUP_ALGORITHMS = ("partition", "codecan", "gap", "gap+verbose")
# Sage's canonical form lists the words of the code or of its dual.
_QUICK_CANONICAL_FORM = 2**6
_LARGEST_CANONICAL_FORM = 2**32


class Equivalence(AbstractLinearCode):
    """The methods of every code that move its positions."""

    _structure_: Structure

    def _isometry_to(self, other: Any, equivalence: str, progress: bool | None) -> Isometry | None:
        if not isinstance(other, AbstractLinearCode):
            raise TypeError(f"other must be a linear code, not {other!r}")
        if self.base_ring() != other.base_ring():
            return None
        if (self.length(), self.dimension()) != (other.length(), other.dimension()):
            return None
        ours = self._structure_
        if self == other:
            return self._identity()
        if isinstance(other, Equivalence):
            theirs = other._structure_
        else:
            theirs = MatrixStructure(self.base_ring(), ours.length, 1, other.generator_matrix)
        return find_isometry(ours.problem(HAMMING), theirs.problem(HAMMING), equivalence, progress)

    def _identity(self) -> Isometry:
        length = self._structure_.length
        return Isometry(np.arange(length), self._structure_.gf.array([1] * length))

    def _semimonomial(self, group: Any, isometry: Isometry) -> Any:
        """Return a map as an element of Sage's group, which divides by its vector."""
        gf = self._structure_.gf
        field = self.base_ring()
        divisors = gf.symbols.elements(gf.divide(1, isometry.scalars))
        automorphism = field.hom([field.gen() ** (gf.p**isometry.frobenius)])
        return group(v=divisors, perm=Permutation(_from_one(isometry.sources)), autom=automorphism)

    def _semimonomial_group(self, what: str) -> Any:
        with needs_groups(what):
            from sage.groups.semimonomial_transformations.semimonomial_transformation_group import (
                SemimonomialTransformationGroup,
            )

            return SemimonomialTransformationGroup(self.base_ring(), self.length())

    def is_permutation_equivalent(
        self, other: AbstractLinearCode, algorithm: str | None = None, *, progress: bool | None = None
    ) -> bool | tuple:
        r"""
        Tell whether a permutation of the positions takes this code to ``other``.

        With ``algorithm="verbose"``, equivalent codes give ``(True, p)``, where ``self.permuted_code(p) == other``.
        That ``p`` is in the symmetric group, or is a ``Permutation`` where Sage's groups are not installed.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C, H = QuasiBCHCode(GF(2), 7, 1, 3), codes.HammingCode(GF(2), 3)
            sage: C == H, C.is_permutation_equivalent(H)
            (False, True)
            sage: _, p = C.is_permutation_equivalent(H, algorithm="verbose")
            sage: C.permuted_code(p) == H
            True
        """
        isometry = self._isometry_to(other, PERMUTATIONAL, progress)
        if isometry is None:
            return False
        if algorithm != "verbose":
            return True
        images = _from_one(isometry.sources)
        try:
            with needs_groups("a symmetric group"):
                from sage.groups.perm_gps.permgroup_named import SymmetricGroup
        except ModuleNotFoundError:
            return True, Permutation(images)
        return True, SymmetricGroup(self.length())(images)

    def is_monomially_equivalent(self, other: AbstractLinearCode, *, progress: bool | None = None) -> bool:
        r"""
        Tell whether permuting the positions and multiplying each by a non-zero scalar takes this code to ``other``.

        This is the equivalence of the tables of best known codes. It uses no automorphism of the field.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C, D = BlockLinearCode(matrix(GF(3), [1, 1])), BlockLinearCode(matrix(GF(3), [1, 2]))
            sage: C.is_monomially_equivalent(D), C.is_permutation_equivalent(D)
            (True, False)
        """
        return self._isometry_to(other, LINEAR, progress) is not None

    def is_permutation_automorphism(self, g: Any) -> bool:
        r"""
        Tell whether a permutation of `1, \ldots, n` takes the code to itself.

        It is a ``Permutation``, an element of a permutation group, or the list of its images.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 7, 1, 3)
            sage: C.is_permutation_automorphism([2, 3, 4, 5, 6, 7, 1]), C.is_permutation_automorphism([2, 1])
            (True, False)
        """
        return self.permuted_code(g) == self

    def permutation_automorphism_group(self, algorithm: str = "partition", *, progress: bool | None = None) -> Any:
        r"""
        Return the group of the permutations of `1, \ldots, n` that take the code to itself.

        Sage's names for ``algorithm`` are accepted, and they all give this group by the same method.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 23, 1, 5).permutation_automorphism_group().order()  # optional - groups
            10200960
        """
        if algorithm not in _GROUP_ALGORITHMS:
            raise NotImplementedError(f"algorithm must be one of {_GROUP_ALGORITHMS}, not {algorithm!r}")
        with needs_groups("permutation_automorphism_group"):
            from sage.groups.perm_gps.permgroup import PermutationGroup
        found = Automorphisms(self._structure_.problem(HAMMING), PERMUTATIONAL, progress)
        generators = [_from_one(isometry.sources) for isometry in found.generators]
        return PermutationGroup(generators, domain=range(1, self.length() + 1))

    def automorphism_group_gens(self, equivalence: str = "semilinear", *, progress: bool | None = None) -> tuple:
        r"""
        Return generators of the automorphism group, as semimonomial transformations, and its order.

        INPUT:

        - ``equivalence`` -- ``"permutational"``; ``"linear"``, which also multiplies positions by scalars; or
          ``"semilinear"``, which also applies automorphisms of the field

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = BlockLinearCode(codes.HammingCode(GF(4), 3))
            sage: [C.automorphism_group_gens(kind)[1] for kind in ("linear", "semilinear")]  # optional - groups
            [181440, 362880]
        """
        _check_equivalence(equivalence)
        group = self._semimonomial_group("automorphism_group_gens")
        found = Automorphisms(self._structure_.problem(HAMMING), equivalence, progress)
        return [self._semimonomial(group, isometry) for isometry in found.generators], Integer(found.order())

    def canonical_representative(self, equivalence: str = "semilinear", *, progress: bool | None = None) -> tuple:
        r"""
        Return Sage's choice among the equivalent codes, and a semimonomial transformation that takes this code there.

        ``equivalence`` is as in :meth:`automorphism_group_gens`. This runs Sage's own search, so that the result is the
        same as for a code of Sage. That can take minutes at length 31, where :meth:`is_monomially_equivalent` takes
        milliseconds. It is refused if the code and its dual both have more than `2^{32}` words.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C, H = QuasiBCHCode(GF(2), 7, 1, 3), codes.HammingCode(GF(2), 3)
            sage: C.canonical_representative()[0] == H.canonical_representative()[0]  # optional - groups
            True
        """
        _check_equivalence(equivalence)
        group = self._semimonomial_group("canonical_representative")
        smaller_dimension = min(self.dimension(), self.length() - self.dimension())
        if not smaller_dimension:
            return self, self._semimonomial(group, self._identity())

        q = self.base_ring().order()
        if q**smaller_dimension > _LARGEST_CANONICAL_FORM:
            raise refusal(
                f"Sage's canonical form goes through {q}^{smaller_dimension} words, past the limit of "
                f"2^{_LARGEST_CANONICAL_FORM.bit_length() - 1}. To compare two codes, use is_monomially_equivalent"
            )
        with needs_groups("canonical_representative"):
            import sage.coding.codecan.autgroup_can_label  # noqa: F401
        search = partial(LinearCode(self.generator_matrix()).canonical_representative, equivalence)
        if q**smaller_dimension <= _QUICK_CANONICAL_FORM:
            return search()
        return interruptibly(search, progress, "Sage's search for a canonical form")

    def module_composition_factors(self, gp: Any) -> Any:
        r"""
        Return the composition factors of the code as a module over a group of its permutation automorphisms.

        OUTPUT: a list of GAP's MeatAxe records

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 7, 1, 3)
            sage: factors = C.module_composition_factors(C.permutation_automorphism_group())  # optional - groups
            sage: sorted(factor["dimension"] for factor in factors)  # optional - groups
            [1, 3]
        """
        with needs_groups("module_composition_factors"):
            from sage.libs.gap.libgap import libgap
        if not self.dimension():
            return libgap([])
        code = self._structure_
        generator = code.systematic.generator()
        actions = []
        for g in gp.gens() or [gp.one()]:
            if not self.is_permutation_automorphism(g):
                raise ValueError(f"{g} does not take the code to itself")
            moved = generator.copy()
            for cycle in g.cycle_tuples():
                positions = np.array(cycle, dtype=np.intp) - 1
                moved[:, np.roll(positions, -1)] = generator[:, positions]
            actions.append(moved[:, code.systematic.is_information])

        # GAP reads a field only by Conway's modulus, so the entries cross over by an isomorphism.
        field = GF(code.gf.order)
        to_conway = standard_embedding(self.base_ring(), field)
        matrices = [libgap(to_conway.matrix(code.gf.symbols.matrix(action))) for action in actions]
        module = libgap.GModuleByMats(matrices, libgap.GF(code.gf.order))
        return libgap.eval("MTX.CompositionFactors")(module)


def _check_equivalence(equivalence: Any) -> None:
    if equivalence not in (PERMUTATIONAL, LINEAR, SEMILINEAR):
        raise ValueError(f'equivalence must be "permutational", "linear" or "semilinear", not {equivalence!r}')


def _from_one(positions: np.ndarray) -> list[int]:
    return (positions + 1).tolist()
