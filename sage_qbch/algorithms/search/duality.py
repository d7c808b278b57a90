"""Random quasi-twisted codes that are self-orthogonal or LCD, and the runs that draw them.

The form pairs the words of each factor ``f`` of the modulus with those of one *reciprocal* factor. A self-orthogonal
code grows by one layer at a time: a word ``v`` of its dual for which ``f v`` is in the code. If ``f`` is its own
reciprocal, ``v`` must also be isotropic for a Hermitian form over ``F[X] / f``, which takes a norm equation. By Witt's
theorem no choice ends this early.

S. Ling and P. Sole, *On the algebraic structure of quasi-cyclic codes I*, IEEE Trans. Inf. Theory 47 (2001).
"""

from __future__ import annotations

import math
import random as python_random
import time
from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import islice, takewhile
from typing import Any, NamedTuple

import numpy as np

from ...arrays.arithmetic import Arithmetic
from ...arrays.polynomials import Poly
from ...kernel.noise import Random, uniform_symbols
from ...kernel.threads import heartbeat
from ..weights.information_set import information_set, smaller_matrix
from ..weights.problem import Problem, Wanted
from . import costs
from .factors import factors_of
from .module import Module, Solver
from .runs import Candidate
from .scheduler import Report, Run
from .settings import Setting
from .shapes import Partitions

_SHARE_OF_FEWEST_GENERATORS = 0.85
_QUICK_WORDS = 2**19


class Duality(NamedTuple):
    """The codes are LCD, or else self-orthogonal, for the form whose second word is raised to ``exponent``."""

    is_lcd: bool
    exponent: int


class DualCodes:
    """The codes of a setting that have a duality. ``classes`` holds each factor with its reciprocal."""

    def __init__(self, gf: Arithmetic, setting: Setting, duality: Duality) -> None:
        self._gf = gf
        self._setting = setting
        self._duality = duality
        self._factors = factors = factors_of(gf, setting.m, setting.constant)
        self.keeps_the_form = int(gf.power(setting.constant, duality.exponent + 1)) == 1
        self.classes: list[tuple[int, ...]] = [(i,) for i in range(len(factors.sizes))]
        if self.keeps_the_form:
            reciprocals = [factors.polynomials.index(self._reciprocal(f)) for f in factors.polynomials]
            self.classes = [tuple({i, j}) for i, j in enumerate(reciprocals) if i <= j]

    def _reciprocal(self, f: Poly) -> Poly:
        return Poly(self._gf, self._gf.power(f.coefficients[::-1], self._duality.exponent)).monic()

    def partitions(self, generators: int, largest: int) -> Partitions:
        """Count the dimensions by the layers of each class. An LCD code has whole summands, alike in reciprocals."""
        factors = self._factors
        sizes = [factors.sizes[members[0]] for members in self.classes]
        if self._duality.is_lcd:
            sizes = [size * factors.multiplicity * len(members) for size, members in zip(sizes, self.classes)]
            return Partitions(sizes, [generators] * len(sizes), largest)
        most = [
            min(self._witt_index(members), generators * factors.multiplicity * len(members)) for members in self.classes
        ]
        return Partitions(sizes, most, largest)

    def _witt_index(self, members: tuple[int, ...]) -> int:
        """Return the most layers of a class that a self-orthogonal code can have."""
        ell = self._setting.ell
        layers = ell * self._factors.multiplicity
        if len(members) == 2:
            return layers
        # A sum of ell squares vanishes on half of the space only if (-1)^(ell / 2) is a square.
        is_quadratic = self._duality.exponent == 1 and self._factors.sizes[members[0]] == 1
        return layers // 2 - (is_quadratic and self._gf.order % 4 == 3 and ell % 4 == 2)

    @cached_property
    def _choices(self) -> list[Partitions]:
        """Return the partitions with the fewest generators that reach the dimension, and with one more."""
        k = self._setting.k
        every = (
            self.partitions(generators, k) for generators in range(max(k // self._setting.m, 1), self._setting.ell + 1)
        )
        return list(islice((partitions for partitions in every if partitions.counts[k]), 2))

    def draw(self, random: Random) -> tuple[np.ndarray, np.ndarray]:
        """Return a generator matrix of a random code, and its generators as a module."""
        chooser = python_random.Random(int(random.randint(2**31)))
        while True:
            heartbeat()
            partitions = self._choices[0 if chooser.random() < _SHARE_OF_FEWEST_GENERATORS else -1]
            counts = partitions.draw(chooser, self._setting.k)
            if not self._duality.is_lcd:
                return self._self_orthogonal(counts, random)
            times = {
                i: count * self._factors.multiplicity for members, count in zip(self.classes, counts) for i in members
            }
            module = Module(self._factors, tuple(times[i] for i in sorted(times)), most_orbits=0)
            matrix = module.generator_matrix(module.random_code(self._setting.ell, random))
            if len(self._gf.spanning(self._products(matrix, matrix))) == len(matrix):
                return matrix, self._gf.matmul(module.generators, matrix)

    def _products(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return self._gf.matmul(first, self._conjugates(second).T)

    def _conjugates(self, words: np.ndarray) -> np.ndarray:
        return words if self._duality.exponent == 1 else self._gf.power(words, self._duality.exponent)

    def _shifts(self, words: np.ndarray, count: int) -> np.ndarray:
        """Return the first shifts of some words, at most ``2 m`` of them."""
        setting = self._setting
        windows = [words]
        for _ in range(2):
            windows.insert(0, windows[0] if setting.constant == 1 else self._gf.multiply(windows[0], setting.constant))
        places = 2 * setting.length - setting.ell * np.arange(count)[:, None] + np.arange(setting.length)
        return np.moveaxis(np.concatenate(windows, axis=-1)[..., places], -2, 0)

    def _times(self, f: Poly, words: np.ndarray) -> np.ndarray:
        terms = f.padded(max(f.degree, 0) + 1)
        return self._gf.matmul(terms[None], self._shifts(words, len(terms)).reshape(len(terms), -1)).reshape(
            words.shape
        )

    def _self_orthogonal(self, counts: list[int], random: Random) -> tuple[np.ndarray, np.ndarray]:
        gf = self._gf
        code = gf.zeros(0, self._setting.length)
        generators = []
        for members, count in zip(self.classes, counts):
            first = random.randint(2)
            for layer in range(count):
                # Mostly the two reciprocals take turns, since a code with many words of one is seldom good.
                turn = first + layer if random.random_sample() < _SHARE_OF_FEWEST_GENERATORS else random.randint(2)
                f = self._factors.polynomials[members[turn % len(members)]]
                generators.append(self._next_layer(code, f, random))
                code = np.vstack([code, self._shifts(generators[-1], f.degree)])
        return code, np.array(generators)

    def _next_layer(self, code: np.ndarray, f: Poly, random: Random) -> np.ndarray:
        gf = self._gf
        checks = gf.right_kernel(code)
        dual = gf.right_kernel(self._conjugates(code))
        room = self._where(dual, gf.matmul(self._times(f, dual), checks.T))
        while True:
            heartbeat()
            word = self._isotropic(room, f, random)
            if word is not None and gf.matmul(checks, word[:, None]).any():
                return word

    def _where(self, basis: np.ndarray, values: np.ndarray) -> np.ndarray:
        """Return the combinations of a basis on which some linear maps, with these values, vanish."""
        return self._gf.matmul(self._gf.right_kernel(values.T), basis)

    def _any_word(self, basis: np.ndarray, random: Random) -> np.ndarray:
        return self._gf.matmul(uniform_symbols(random, self._gf.order, (1, len(basis))), basis)[0]

    def _isotropic(self, room: np.ndarray, f: Poly, random: Random) -> np.ndarray | None:
        """Try for a word that is orthogonal to its own shifts, as ``u + a v`` with ``u`` orthogonal to ``v``."""
        gf = self._gf
        u = self._any_word(room, random)
        shifts_of_u = self._shifts(u, f.degree)
        of_u = self._products(shifts_of_u, u[None])[:, 0]
        if not of_u.any():
            return u
        v = self._any_word(self._where(room, self._products(room, shifts_of_u)), random)
        of_v = self._products(self._shifts(v, 2 * f.degree - 1), v[None])[:, 0]
        if not of_v.any():
            return None
        # The product of X^i (u + a v) with u + a v is that of X^i u with u, plus that of X^i N(a) v with v.
        hankel = of_v[np.add.outer(np.arange(f.degree), np.arange(f.degree))]
        norm = Poly(gf, Solver(gf, hankel).messages(gf.negative(of_u)[None])[0])
        is_quadratic = self._duality.exponent == 1 and f.degree == 1
        a = _with_norm(norm, f, 2 if is_quadratic else math.isqrt(gf.order**f.degree) + 1, random)
        return None if a is None else gf.add(u, self._times(a, v))


def _with_norm(norm: Poly, f: Poly, exponent: int, random: Random) -> Poly | None:
    """Try for an ``a`` with ``a^exponent = norm`` modulo ``f``, as a random ``b`` times a square root."""
    gf = f.gf
    units = gf.order**f.degree - 1
    modulus = f.to_sage()

    def any_element() -> Any:
        return Poly(gf, uniform_symbols(random, gf.order, (f.degree,))).to_sage()

    b = any_element()
    wanted = norm.to_sage()
    if not b:
        return None
    root = _square_root(
        wanted * pow(b, exponent, modulus).inverse_mod(modulus) % modulus, any_element(), modulus, units
    )
    a = b * root % modulus
    return Poly.from_sage(gf, a) if pow(a, exponent, modulus) == wanted else None


def _square_root(square: Any, other: Any, modulus: Any, units: int) -> Any:
    """Tonelli and Shanks' algorithm, in the field with so many units. It is right if ``other`` is no square."""
    twos = (units & -units).bit_length() - 1
    odd = units >> twos
    root = pow(square, (odd + 1) // 2, modulus)
    if twos < 2:
        return root
    excess = pow(square, odd, modulus)
    step = pow(other, odd, modulus)
    for bit in reversed(range(twos - 1)):
        if pow(excess, 2**bit, modulus) != 1:
            root = root * step % modulus
            excess = excess * step**2 % modulus
        step = step**2 % modulus
    return root


@lru_cache(maxsize=8)
def dual_codes(gf: Arithmetic, setting: Setting, duality: Duality) -> DualCodes:
    return DualCodes(gf, setting, duality)


class DualityRunner:
    """Does one run, as ``Runner`` does, by blind draws."""

    def __init__(self, gf: Arithmetic, run: Run, random: Random, deadline: float, duality: Duality) -> None:
        self._gf = gf
        self._run = run
        self._random = random
        self._deadline = deadline
        self._codes = dual_codes(gf, run.plan.setting, duality)
        self._tried = 0

    def report(self, has_succeeded: bool) -> Report:
        return Report(self._tried, self._tried * costs.DRAW_SECONDS, 0 if has_succeeded else 1)

    def random_candidate(self) -> Candidate:
        matrix, generators = self._codes.draw(self._random)
        return Candidate(matrix, self._gf.identity(len(matrix)), generators)

    def refute(self, candidate: Candidate, word: np.ndarray) -> None:
        """The draws learn nothing."""

    def candidates(self) -> Iterator[Candidate]:
        while not self._tried or (
            self._tried * costs.DRAW_SECONDS < self._run.seconds and time.monotonic() < self._deadline
        ):
            self._tried += 1
            candidate = self.random_candidate()
            if not self._has_a_low_word(candidate.matrix):
                yield candidate

    def _has_a_low_word(self, matrix: np.ndarray) -> bool:
        """Look at the first levels of one information set, which costs far less than to make a code and prove it."""
        gf = self._gf
        k, n = matrix.shape
        problem = Problem(gf, n, k, 1, lambda: matrix, lambda: gf.right_kernel(matrix))
        information = information_set(problem, smaller_matrix(problem), np.arange(n))
        levels = takewhile(lambda level: information.size(level) <= _QUICK_WORDS, range(1, k + 1))
        units = (unit for level in levels for unit in information.units(level))
        return any(len(list(information.find(unit, Wanted(self._run.goal - 1)).words)) for unit in units)
