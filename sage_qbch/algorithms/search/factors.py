"""The irreducible factors of ``X^m - constant``, and what each adds to a code.

Write ``m = multiplicity * n``, where ``multiplicity`` is the power of the characteristic in ``m``. The modulus is that
power of a binomial with ``n`` distinct roots. Modulo a power of a factor ``f``, the powers of ``Y = X^multiplicity``
span a field, and the powers of ``f`` are a basis over it. Each of those lines is a *layer* of the messages.
"""

from __future__ import annotations

from functools import cached_property, lru_cache
from itertools import count
from math import gcd

import numpy as np
from sage.arith.misc import prime_divisors

from ...algebra.splitting import Splitting, why_no_splitting
from ...arrays.arithmetic import Arithmetic
from ...arrays.polynomials import Poly
from ...kernel.noise import stream, uniform_symbols
from ..encoding.systematic import shifted

_MOST_RELABELLINGS = 1024
_MOST_POWERS_KEPT = 2**13


def multiplicity_of_roots(p: int, m: int) -> int:
    """Return the largest power of ``p`` that divides ``m``."""
    return gcd(m, p ** m.bit_length())


class Factors:
    """The factors are numbered. Factor ``i`` has the degree ``sizes[i]``, and the root of index ``leaders[i]``."""

    def __init__(self, gf: Arithmetic, m: int, constant: int) -> None:
        self.gf = gf
        self.m = m
        self.constant = constant
        self.multiplicity = multiplicity_of_roots(gf.p, m)
        self.root_count = m // self.multiplicity
        root = gf.symbols.element(constant) ** pow(self.multiplicity, -1, gf.order - 1)
        reason = why_no_splitting(self.root_count, root)
        if reason:
            raise ValueError(reason)
        self._splitting = splitting = Splitting(self.root_count, root)
        self.sizes: list[int] = splitting.sizes.tolist()
        self.leaders: list[int] = splitting.leaders.tolist()
        # The words of a factor have the period `root_count / repetition`, up to scalars.
        self.repetitions = [gcd(self.root_count, int(splitting.conjugate[z]) - z) for z in self.leaders]
        self.factor_of_root = np.searchsorted(splitting.leaders, splitting.leader)
        # Root z is power `exponents[z]` of a root of unity of order `root_order`.
        twist = splitting.twist_order
        self.root_order = self.root_count * twist
        self.exponents = range(1, self.root_order + 1, twist) if twist > 1 else range(self.root_count)
        self._summands: dict[tuple[int, int], np.ndarray] = {}
        self._powers: dict[int, np.ndarray] = {}
        self._primitive_matrices: dict[int, np.ndarray] = {}

    @cached_property
    def relabellings(self) -> np.ndarray:
        """How each substitution of a power of X for X that keeps the modulus permutes the factors."""
        twist = self._splitting.twist_order
        units = [u for u in range(1, self.root_order + 1, twist) if gcd(u, self.root_order) == 1]
        exponents = np.array([self.exponents[z] for z in self.leaders], dtype=object)
        images = exponents * np.array(units[:_MOST_RELABELLINGS], dtype=object)[:, None]
        roots = (images - self.exponents[0]) // twist % self.root_count
        return np.unique(self.factor_of_root[roots.astype(np.intp)], axis=0)

    @cached_property
    def polynomials(self) -> list[Poly]:
        return self._splitting.factors()

    def root(self, factor: int) -> int:
        """Return the root of a linear factor."""
        return int(self.gf.negative(self.polynomials[factor].coefficients[0]))

    def summand(self, factor: int, power: int) -> np.ndarray:
        """Return the tensor of ``F[X] / f^power``. Entry ``(t, s)`` is ``X^t`` times the word of message ``s``."""
        if (factor, power) not in self._summands:
            gf = self.gf
            f = self.polynomials[factor]
            modulus = Poly.binomial(gf, self.m, self.constant)
            firsts = [(modulus // f.power(power - layer)).padded(self.m) for layer in range(power)]
            steps = range(0, f.degree * self.multiplicity, self.multiplicity)
            basis = np.array([shifted(gf, first, step, self.constant) for first in firsts for step in steps])
            self._summands[factor, power] = np.array([shifted(gf, basis, t, self.constant) for t in range(len(basis))])
        return self._summands[factor, power]

    def coset_leaders(self, factor: int, subgroup: int) -> np.ndarray:
        """Return an element of each coset of the subgroup of that order, among the units of a layer."""
        gf = self.gf
        size = self.sizes[factor]
        wanted = (gf.order**size - 1) // subgroup
        known = self._powers.get(factor)
        if known is not None and len(known) >= wanted:
            return known[:wanted]
        powers = gf.identity(size)[:1]
        if wanted > 1:
            step = self._primitive_matrix(factor)
        while len(powers) < wanted:
            powers = np.vstack([powers, gf.matmul(powers[: wanted - len(powers)], step)])
            step = gf.matmul(step, step)
        if wanted <= _MOST_POWERS_KEPT:
            self._powers[factor] = powers
        return powers

    def _primitive_matrix(self, factor: int) -> np.ndarray:
        """Return the matrix of the product with a generator of the units of a layer."""
        if factor not in self._primitive_matrices:
            gf = self.gf
            minimal = Poly(gf, gf.power(self.polynomials[factor].coefficients, self.multiplicity))  # that of Y
            generator = _primitive_element(minimal)
            rows = [(generator.shifted(s) % minimal).padded(minimal.degree) for s in range(minimal.degree)]
            self._primitive_matrices[factor] = np.array(rows)
        return self._primitive_matrices[factor]


def _primitive_element(irreducible: Poly) -> Poly:
    gf = irreducible.gf
    units = gf.order**irreducible.degree - 1
    cofactors = [units // int(prime) for prime in prime_divisors(units)]
    modulus = irreducible.to_sage()
    for draw in count():
        element = Poly(gf, uniform_symbols(stream([draw]), gf.order, (irreducible.degree,)))
        if element and all(pow(element.to_sage(), cofactor, modulus) != 1 for cofactor in cofactors):
            break
    return element


@lru_cache(maxsize=512)
def factors_of(gf: Arithmetic, m: int, constant: int) -> Factors:
    return Factors(gf, m, constant)
