"""The structure of quasi-cyclic and quasi-twisted codes: a submodule of ``(F[X] / (X^m - constant))^ell``.

Its reduced generator matrix gives the encoder and the dual. The roots of the modulus give two bounds on the distance,
and the proof of the spectral one gives a decoder.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial

import numpy as np
from sage.arith.misc import divisors

from ...algebra.constituents import parts
from ...algebra.modules import (
    Generators,
    check_degrees,
    check_matrix,
    dual_generators,
    reduced_generators,
    reduced_generators_of_kernel,
)
from ...algebra.splitting import Splitting, degree_of_roots, why_no_splitting
from ...algorithms.decoding.corrector import Corrector, Membership
from ...algorithms.decoding.row_corrector import RowCorrector
from ...algorithms.decoding.spectral import SpectralCorrector
from ...algorithms.encoding.maps import Rotated
from ...algorithms.encoding.systematic import (
    PolynomialSystematic,
    Systematic,
    components_of,
    first_positions,
    shifted,
    word_of,
)
from ...algorithms.weights.distance import Search
from ...algorithms.weights.jensen import jensen_bound
from ...algorithms.weights.problem import Effort, Periodic, Problem
from ...algorithms.weights.spectral import Step, singleton_bound, spectral_proof
from ...arrays.polynomials import Poly
from ...arrays.words import SparseRow
from ...kernel.runtime import backend
from ...support.checks import check_dense
from ...support.hints import Element, Field
from ...support.progress import progress_bar
from ..base.correctors import algebraic_corrector, has_cheap_corrector
from ..base.distances import search_for
from ..base.structure import HAMMING, Structure

Report = Callable[[int], None]  # is told of work as it is done, and may raise to end it

_LARGE_INDEX = 32  # measured at index 270, where it is ten times faster; the threshold was not tuned
_LARGEST_ECHELON = 2**25
_FEW_UNITS = 16  # in a larger field, only the periodic words without a twist are searched
_JENSEN_SECONDS = 0.3  # that a search for the distance gives to this bound
_LONGEST_FOR_GRIDS = 256  # up to which it takes that of Hartmann and Tzeng, which is then about as quick


class ModuleStructure(Structure):
    """``given`` is any generators, and ``constant`` is in the integer representation."""

    code_class = "QuasiCyclicCode or a QuasiTwistedCode"

    def __init__(self, field: Field, m: int, ell: int, constant: int, given: Generators) -> None:
        super().__init__(field, m, ell)
        self.constant = constant
        self._given = given
        self._proofs: dict[bool, tuple[int, list[Step]]] = {}  # the spectral one, and that with grids
        self._best_jensen = 1

    # The module

    @cached_property
    def modulus(self) -> Poly:
        return Poly.binomial(self.gf, self.blocks, self.constant)

    @cached_property
    def generators(self) -> Generators:
        """The reduced generator matrix."""
        return reduced_generators(self._given, self.modulus, self.block_size)

    def trust_as_reduced(self) -> None:
        """Spare the work of reducing generators that are known to be reduced."""
        self.generators = self._given

    @cached_property
    def check_degrees(self) -> list[int]:
        """How many check symbols each component has."""
        return check_degrees(self.generators)

    @property
    def dimension(self) -> int:
        return self.length - sum(self.check_degrees)

    @property
    def inverse_constant(self) -> int:
        """The constant of the dual."""
        return int(self.gf.divide(1, self.constant))

    @property
    def constant_element(self) -> Element:
        return self.gf.symbols.element(self.constant)

    @cached_property
    def systematic(self) -> Systematic:
        return PolynomialSystematic(self.generators, self.blocks)

    @property
    def is_cyclic(self) -> bool:
        return self.block_size == 1 and self.constant == 1

    @cached_property
    def echelon(self) -> Systematic:
        return Rotated(self.systematic) if self.is_cyclic else first_positions(self.systematic)

    def generating_words(self) -> list[np.ndarray]:
        """Return the words of the generators that are not zero."""
        pairs = zip(self.generators, self.check_degrees)
        return [word_of(generator, self.blocks) for generator, degree in pairs if degree < self.blocks]

    def given_generators(self) -> Generators:
        """Return the generators as they were given, which may be sparse, but modulo the modulus."""
        return [
            [f if f.degree < self.blocks else f % self.modulus for f in row] for row in self._given or self.generators
        ]

    def given_rows(self) -> list[SparseRow]:
        """Return all the shifts of each given generator, which make whole circulants."""
        rows = []
        for generator in self.given_generators():
            positions, values = SparseRow.of(word_of(generator, self.blocks))
            if not len(positions):
                continue
            wrapped_values = self.gf.multiply(values, self.constant)
            for shift in range(0, self.length, self.block_size):
                moved = positions + shift
                rows.append(SparseRow(moved % self.length, np.where(moved < self.length, values, wrapped_values)))
        return rows

    def given_entries(self) -> tuple[int, int] | None:
        given = self.given_generators() if self._given else []
        weights = [sum(int(np.count_nonzero(f.coefficients)) for f in generator) for generator in given]
        return self.blocks * int(np.count_nonzero(weights)), self.blocks * sum(weights)

    def independent_shifts(self) -> np.ndarray:
        """Return a basis of the code that is made of the first shifts of each generator."""
        counts = [self.blocks - degree for degree in self.check_degrees]
        return self._shifts(self.generators, counts, self.constant)

    def dual_generators(self) -> Generators:
        """Return the reduced matrix of the dual. With a large index, one echelon form beats Euclid's algorithm."""
        if self.block_size < _LARGE_INDEX or not self.gf.is_compiled or self.length**2 > _LARGEST_ECHELON:
            return dual_generators(self.generators, self.modulus)
        words = self.independent_shifts().reshape(-1, self.blocks, self.block_size)
        return reduced_generators_of_kernel(
            words.swapaxes(1, 2), Poly.binomial(self.gf, self.blocks, self.inverse_constant)
        )

    @cached_property
    def _check_polynomials(self) -> Generators:
        """Generators of the dual, of which the first ``check_degrees`` shifts are independent."""
        divisor, columns = check_matrix(self.generators, self.modulus)
        cofactor = self.modulus // divisor
        modulus = Poly.binomial(self.gf, self.blocks, self.inverse_constant)
        return [
            [(f % divisor * cofactor).reversed(self.blocks) % modulus if f else f for f in column] if count else []
            for column, count in zip(columns, self.check_degrees)
        ]

    def shifts_of_checks(self) -> np.ndarray:
        """Return such a basis of the dual."""
        return self._shifts(self._check_polynomials, self.check_degrees, self.inverse_constant)

    def syndrome(self, word: np.ndarray) -> np.ndarray:
        """Return the product of that basis with a word, from products of polynomials."""
        components = components_of(self.gf, word, self.block_size)
        return np.concatenate([self._syndrome_at(i, components) for i in range(self.block_size)])

    def _syndrome_at(self, i: int, components: list[Poly]) -> np.ndarray:
        """Return the inner products of a word ``y`` with the shifts of check ``i``.

        That with ``X^j h`` is the coefficient of ``X^(m - 1 + j)`` in ``X^(m - 1) h(1/X) (1 + X^m / constant) y``.
        """
        m = self.blocks
        count = self.check_degrees[i]
        zero = Poly(self.gf, [])
        total = sum(
            (h.reversed(m - 1) * y for h, y in zip(self._check_polynomials[i], components) if h and count), zero
        )
        wrapped = Poly(self.gf, [self.inverse_constant]) * total.shifted(m)
        return (total + wrapped).padded(3 * m)[m - 1 : m - 1 + count]

    def word_with_syndrome(self, syndrome: np.ndarray) -> np.ndarray:
        """Return the word with this syndrome whose component ``i`` has a lower degree than the diagonal entry ``g_i``.

        Check ``i`` sees no later component, and sees that one as ``-y_i / g_i`` modulo ``X^deg(g_i)``.
        """
        components: list[Poly] = []
        for i, part in enumerate(np.split(syndrome, np.cumsum(self.check_degrees)[:-1])):
            excess = Poly(self.gf, self.gf.subtract(self._syndrome_at(i, components), part))
            components.append((excess * self.generators[i][i]).truncated(len(part)))
        return word_of(components, self.blocks)

    def _shifts(self, generators: Generators, counts: Sequence[int], constant: int) -> np.ndarray:
        gf = self.gf
        check_dense(gf.symbols.field, sum(counts), self.length)
        modulus = Poly.binomial(gf, self.blocks, constant)
        rows = []
        for generator, count in zip(generators, counts):
            if not count:
                continue
            word = word_of([f % modulus if f.degree >= self.blocks else f for f in generator], self.blocks)
            rows += [shifted(gf, word, j * self.block_size, constant) for j in range(count)]
        return gf.array(rows).reshape(sum(counts), self.length)

    # The roots of the modulus

    def _splits(self) -> bool:
        return why_no_splitting(self.blocks, self.constant_element) is None

    @cached_property
    def _splitting(self) -> Splitting:
        return splitting_of(self.blocks, self.constant_element, any_order=True)

    def _spectral_bound(self, report: Report, with_grids: bool) -> int:
        designed = self.designed_bound() if self.rows else 1  # no other designed bound comes from the roots
        if designed >= singleton_bound(self.check_degrees, self.blocks) or not self._splits():
            return designed
        if with_grids not in self._proofs:
            self._proofs[with_grids] = spectral_proof(self.generators, self._splitting, report, with_grids)
        proved, _ = self._proofs[with_grids]
        return max(designed, proved)

    def spectral_bound(self, with_grids: bool = False) -> int:
        """With grids, this is the bound of Hartmann and Tzeng."""
        with progress_bar(None, desc="spectral bound", unit=" roots") as bar:
            return self._spectral_bound(bar.update, with_grids)

    def jensen_bound(self, seconds: float | None, progress: bool | None, report: Report = lambda work: None) -> int:
        """Return the best value of Jensen's bound that this call or an earlier one has proved."""
        splitting = self._splitting
        began = time.monotonic()

        def effort_left() -> Effort:
            report(0)
            return Effort(None if seconds is None else max(began + seconds - time.monotonic(), 0), progress)

        def search_of_inner_code(h: Poly) -> Search:
            inner = ModuleStructure(self.gf.symbols.field, self.blocks, 1, self.constant, [[self.modulus // h]])
            return search_for(inner, HAMMING)

        constituents = list(parts(self.generators, splitting))
        bound = jensen_bound(constituents, splitting.factors(), search_of_inner_code, effort_left)
        self._best_jensen = max(bound, self._best_jensen)
        return self._best_jensen

    # Weights

    def low_weight_words(self) -> list[np.ndarray]:
        return self.generating_words()

    def problem(self, metric: int) -> Problem:
        periodic = partial(self._periodic_subcodes, metric) if self.blocks > 1 else None
        return super().problem(metric)._replace(shifts=self.blocks, constant=self.constant, periodic_subcodes=periodic)

    def _periodic_subcodes(self, metric: int) -> Iterator[Periodic]:
        """Yield the multiples of ``(X^m - constant) / (X^d - mu)`` in the code, for each such factor with ``d < m``.

        The quotients are the dual of the checks modulo ``X^d - 1 / mu``.
        """
        gf = self.gf
        units = np.arange(1, gf.order) if gf.order <= _FEW_UNITS else [1]
        given = self.dual_of if isinstance(self.dual_of, ModuleStructure) else None
        checks = given.given_generators() if given else self.dual_generators()
        for period in map(int, divisors(self.blocks)[:-1]):
            repeats = self.blocks // period
            for mu in gf.array(units)[gf.power(gf.array(units), repeats) == self.constant].tolist():
                folded = ModuleStructure(gf.symbols.field, period, self.block_size, int(gf.divide(1, mu)), checks)
                yield Periodic(folded.problem(metric).dual(), gf.powers(mu, repeats)[::-1])

    def searched_bound(self, metric: int) -> int:
        spectral = max((bound for bound, _ in self._proofs.values()), default=1)
        return max(super().searched_bound(metric), spectral, self._best_jensen if metric == HAMMING else 1)

    def algebraic_bounds(self, metric: int, report: Report) -> Iterator[int]:
        yield self._spectral_bound(report, with_grids=self.blocks <= _LONGEST_FOR_GRIDS)
        if metric == HAMMING and self.block_size > 1 and self._splits():
            yield self.jensen_bound(_JENSEN_SECONDS, progress=False, report=report)

    # Decoding

    @cached_property
    def spectral_corrector(self) -> Corrector:
        bound = self.spectral_bound()
        if bound == 1:
            return Membership(self.systematic, self.blocks)
        if self.rows and bound == self.designed_bound():
            return RowCorrector(self.rows)
        return SpectralCorrector(self.generators, self.modulus, self._splitting, *self._proofs[False])

    @cached_property
    def hartmann_tzeng_corrector(self) -> Corrector:
        if (self.spectral_bound(with_grids=True) - 1) // 2 == (self.spectral_bound() - 1) // 2:
            return self.spectral_corrector
        return SpectralCorrector(self.generators, self.modulus, self._splitting, *self._proofs[True])


@algebraic_corrector.register
def _algebraic_corrector(code: ModuleStructure) -> Corrector:
    return RowCorrector(code.rows) if code.rows else code.spectral_corrector


@has_cheap_corrector.register
def _has_cheap_corrector(code: ModuleStructure) -> bool:
    if code.designed_bound() > 1:
        return True
    if code.blocks % code.gf.p == 0:
        return False
    return backend(code.gf.order ** degree_of_roots(code.blocks, code.constant_element)) != "sage"


def splitting_of(m: int, constant: Element, any_order: bool = False) -> Splitting:
    if reason := why_no_splitting(m, constant):
        raise ValueError(f"{reason}.\nThere are no constituents, and no Jensen bound")
    return Splitting(m, constant, any_order=any_order)
