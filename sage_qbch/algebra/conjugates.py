"""All the conjugates ``P Gamma P^-1`` of a primitive root of unity over ``E``, and which of them give one code."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from math import prod

import numpy as np

from ..arrays.arithmetic import Arithmetic
from ..arrays.coordinates import Inclusion
from ..kernel.threads import heartbeat


def _order_of_gl(n: int, q: int) -> int:
    return prod(q**n - q**i for i in range(n))


def class_size(q: int, degree: int, pattern: Sequence[int]) -> int:
    """Return the number of conjugates over ``GF(q)``. The pattern names the factor of each diagonal block."""
    centraliser = prod(_order_of_gl(times, q**degree) for times in Counter(pattern).values())
    return _order_of_gl(degree * len(pattern), q) // centraliser


def _generators(gf: Arithmetic, ell: int, is_monomial: bool) -> list[np.ndarray]:
    """Return generators of the invertible matrices, or of the monomial ones."""
    identity = gf.identity(ell)
    scaling = identity.copy()
    scaling[0, 0] = gf.symbols.integer(gf.symbols.field.multiplicative_generator())
    generators = [scaling, np.roll(identity, 1, axis=0)]
    if ell > 1:
        generators.append(identity[[1, 0, *range(2, ell)]])
    if ell > 1 and not is_monomial:
        transvection = identity.copy()
        transvection[0, 1] = 1
        generators.append(transvection)
    return generators


def _orbit(gf: Arithmetic, Gamma: np.ndarray, generators: np.ndarray, inverses: np.ndarray) -> dict[tuple, np.ndarray]:
    """Return the conjugates under a group, by their entries."""
    orbit = {tuple(Gamma.ravel().tolist()): Gamma}
    newest = Gamma[None]
    while len(newest):
        heartbeat()
        images = gf.matmul(gf.matmul(generators[:, None], newest), inverses[:, None]).reshape(-1, *Gamma.shape)
        keys = map(tuple, images.reshape(len(images), -1).tolist())
        new = {key: image for key, image in zip(keys, images) if key not in orbit}
        orbit.update(new)
        newest = np.array(list(new.values()), dtype=gf.dtype)
    return orbit


def inequivalent_conjugates(Gamma: np.ndarray, up: Inclusion, is_monomial: bool) -> list[np.ndarray]:
    """Return one conjugate over ``E`` from each orbit of the conjugations over the base field ``F``.

    For ``M`` over ``F``, the code of ``M Gamma M^-1`` is that of ``Gamma`` with each block multiplied by ``M``. That
    keeps the block weight, and the Hamming weight too if ``M`` is monomial.
    """
    gf = up.large
    over_E = np.array(_generators(gf, len(Gamma), is_monomial=False))
    over_F = up.images(np.array(_generators(up.small, len(Gamma), is_monomial)))
    (inverses_over_E, _), (inverses_over_F, _) = gf.inverses(over_E), gf.inverses(over_F)
    seen: set[tuple] = set()
    representatives = []
    for key, conjugate in _orbit(gf, Gamma, over_E, inverses_over_E).items():
        if key not in seen:
            representatives.append(conjugate)
            seen.update(_orbit(gf, conjugate, over_F, inverses_over_F))
    return representatives
