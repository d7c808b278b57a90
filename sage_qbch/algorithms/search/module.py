"""The codes of one shape.

A code is ``ell`` *components*, each a module map from the messages to one circulant. Those maps form a vector space of
the same dimension ``k`` as the messages, and the word of a message under a component is bilinear in the two.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays.arithmetic import Arithmetic
from ...kernel.noise import Random, uniform_symbols
from .costs import LOW_WEIGHT_SHARE
from .factors import Factors
from .representatives import Layer, Representatives, low_weight_messages, one_of_each_orbit, periodic_words
from .scoring import scorer
from .tabu import SearchSpace


class _Summand(NamedTuple):
    """``F[X] / f^power`` for a factor ``f``, in the coordinates from ``start`` on."""

    generator: int
    factor: int
    power: int
    start: int


class Module:
    """The messages of a shape, with at most ``most_orbits`` representatives."""

    def __init__(self, factors: Factors, times: tuple[int, ...], most_orbits: int) -> None:
        self.factors = factors
        self.gf = factors.gf
        self._most_orbits = most_orbits
        summands = []
        self.k = 0
        for generator, done in enumerate(range(0, max(times), factors.multiplicity)):
            for factor, count in enumerate(times):
                if count > done:
                    power = min(count - done, factors.multiplicity)
                    summands.append(_Summand(generator, factor, power, self.k))
                    self.k += power * factors.sizes[factor]

        self._tensor = self.gf.zeros(self.k, self.k, factors.m)
        # Row i is the message that generates part i, and also the component that maps that part one to one.
        self.generators = self.gf.zeros(summands[-1].generator + 1, self.k)
        self._generator_of = np.zeros(self.k, dtype=int)
        self._layers: list[Layer] = []
        for generator, factor, power, start in summands:
            size = factors.sizes[factor]
            part = slice(start, start + power * size)
            self._tensor[part, part] = factors.summand(factor, power)
            self.generators[generator, start] = 1
            self._generator_of[part] = generator
            self._layers += [Layer(factor, start + i * size) for i in range(power)]
        self._whole_circulants = int(np.count_nonzero(np.bincount(self._generator_of) == factors.m))

    @cached_property
    def space(self) -> SearchSpace:
        representatives = one_of_each_orbit(self.factors, self._layers, self.k, self._most_orbits)
        fixed = 0
        if representatives is None:
            # Up to equivalence, the first component and any that is a whole circulant is the message itself.
            fixed = max(self._whole_circulants, 1)
            is_cyclic = self.k == self.factors.m and len(self.generators) == 1
            systematic = Solver(self.gf, self.generator_matrix(self.generators)).transform
            low = low_weight_messages(self.gf, systematic, self._most_orbits // LOW_WEIGHT_SHARE, is_cyclic)
            representatives = Representatives([*periodic_words(self.factors, self._layers, self.k), *low.blocks])
        return SearchSpace(
            self.gf, self._tensor, representatives, scorer(self.gf, self._tensor, representatives), fixed
        )

    def random_code(self, ell: int, random: Random) -> np.ndarray:
        """Return ``ell`` components. The first ones form a triangle, so the code has the full dimension."""
        components = uniform_symbols(random, self.gf.order, (ell, self.k))
        for i in range(len(self.generators)):
            self.prescribe(i, components[i])
        return components

    def prescribe(self, number: int, components: np.ndarray) -> None:
        """Make some components fit for this place in the triangle."""
        is_prescribed = (self._generator_of >= number) | (number < self._whole_circulants)
        components[..., is_prescribed] = self.generators[number, is_prescribed]

    def columns(self, block: int) -> np.ndarray:
        """Return the invertible matrix that takes a component to its column of the generator matrix in one block."""
        return self._tensor[:, :, block]

    def generator_matrix(self, components: np.ndarray) -> np.ndarray:
        """Return the words of the basis messages, block after block."""
        matrices = self.gf.matmul(components, self._tensor.reshape(self.k, -1))
        return matrices.T.reshape(self.k, -1)

    def quotient_coordinates(self, quotient: tuple[int, ...]) -> list[int]:
        """Return the coordinates that are zero just on the kernel of the map to a quotient."""
        coordinates: list[int] = []
        for factor, count in enumerate(quotient):
            if count:
                for layer in [layer for layer in self._layers if layer.factor == factor][:count]:
                    coordinates += range(layer.start, layer.start + self.factors.sizes[factor])
        return coordinates


class Solver:
    """Finds the messages of codewords. ``transform`` takes the generator matrix to its reduced echelon form."""

    def __init__(self, gf: Arithmetic, matrix: np.ndarray) -> None:
        self._gf = gf
        k, n = matrix.shape
        form, self._pivots = gf.echelon(np.hstack([matrix, gf.identity(k)]))
        self.transform = form[:, n:]
        self.kernel = self.transform[self._pivots >= n]

    def messages(self, words: np.ndarray) -> np.ndarray:
        """The kernel must be zero."""
        return self._gf.matmul(words[:, self._pivots], self.transform)
