"""A module as one linear code for each irreducible factor of a modulus without repeated roots, and back.

By the Chinese remainder theorem, ``F[X] / modulus`` is a product of fields, one for each factor. The module splits with
it into *constituents*: the spans of the values of the generators at a root of each factor. See Ling and Solé, *On the
algebraic structure of quasi-cyclic codes I: finite fields*.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ..arrays.arithmetic import Arithmetic
from ..arrays.polynomials import Poly
from .embeddings import Embedding
from .modules import Generators
from .splitting import Splitting


class Part(NamedTuple):
    """The span of the values of the generators at a root, over the field that the root generates."""

    K: Arithmetic
    root: int
    basis: np.ndarray


def values_at(
    generators: Generators, splitting: Splitting, indices: np.ndarray, report: Callable[[int], None] = lambda work: None
) -> np.ndarray:
    """Return the generator matrix at each of some roots. Long work reports to ``report`` as it goes."""
    ell = len(generators)
    values = splitting.up.large.zeros(len(indices), ell, ell)
    # An entry of degree m is the modulus, which vanishes at every root.
    terms = max(f.degree % splitting.m for generator in generators for f in generator if f) + 1
    evaluate = splitting.evaluation(indices, terms, report)
    for i, generator in enumerate(generators):
        for j, f in enumerate(generator):
            if 0 <= f.degree < splitting.m:
                values[:, i, j] = evaluate(splitting.up.images(f.coefficients))
    return values


def parts(generators: Generators, splitting: Splitting) -> Iterator[Part]:
    """Yield the constituent at each leader of the splitting."""
    gf = splitting.up.large
    forms, pivots = gf.echelons(values_at(generators, splitting, splitting.leaders))
    roots = splitting.roots(splitting.leaders)
    sizes = splitting.sizes.tolist()
    subfields = {size: splitting.subfield(size) for size in set(sizes)}
    for i, size in enumerate(sizes):
        subfield = subfields[size]
        (root,), _ = subfield.sources(gf.array([roots[i]]))
        basis, _ = subfield.sources(forms[i, pivots[i] >= 0])
        yield Part(subfield.small, int(root), basis)


def join(modulus: Poly, given: Iterable[tuple[Embedding, int, np.ndarray]], ell: int) -> Generators:
    """Return generators, given an embedding of the base field, a root and a basis for each of some factors."""
    gf = modulus.gf
    index_of_factor: dict[tuple[int, ...], int] = {}
    # The factors are coprime, so one generator can hold a row of each constituent.
    generators = [Poly(gf, gf.zeros(ell, 0))] * ell
    for index, (embedding, root, basis) in enumerate(given):
        factor = _factor_at(modulus, embedding, root, index)
        first = index_of_factor.setdefault(tuple(factor.coefficients.tolist()), index)
        if first != index:
            raise ValueError(f"constituents {first} and {index} are at conjugate roots")
        rows, _ = embedding.on_arrays().large.echelon(basis)
        polynomials = embedding.polynomials_in(root, factor.degree, rows.ravel())
        cofactor = modulus // factor
        for i, row in enumerate(polynomials.reshape(len(rows), ell, factor.degree)):
            generators[i] = generators[i] + cofactor * Poly(gf, row)
    return [[generator[j] for j in range(ell)] for generator in generators]


def _factor_at(modulus: Poly, embedding: Embedding, root: int, index: int) -> Poly:
    """Return the minimal polynomial of a root of the modulus, which must generate the field of its constituent."""
    gf = modulus.gf
    up = embedding.on_arrays()
    K = up.large
    (constant,) = up.images(gf.negative(modulus.coefficients[:1]))
    if int(K.power(root, modulus.degree)) != int(constant):
        raise ValueError(f"{K.symbols.element(root)}, the root of constituent {index}, is no root of the modulus")
    degree = K.degree // gf.degree
    conjugates = {int(K.power(root, gf.order**k)) for k in range(degree)}
    if len(conjugates) < degree:
        raise ValueError(f"constituent {index} lies over GF({K.order}), but its root generates a smaller field")
    (factor,) = embedding.minimal_polynomials(K.array([root]), degree)
    return factor
