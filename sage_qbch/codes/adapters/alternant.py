"""The generalized Reed-Solomon code that holds one of Sage's alternant codes.

An alternant code is the words over a subfield that pass the checks ``sum_j c_j multipliers[j] points[j]^i = 0``, for
``i`` below some count. Its distance is more than that count, and the decoder of those checks is its own.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from sage.coding.bch_code import BCHCode
from sage.coding.goppa_code import GoppaCode
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.coding.linear_code import AbstractLinearCode
from sage.coding.subfield_subcode import SubfieldSubcode

from ...algebra.embeddings import Embedding, choose_embedding, standard_embedding
from ...algorithms.decoding.rows import Row, RowSystem
from ...algorithms.encoding.systematic import DenseSystematic, Systematic
from ...arrays.arithmetic import any_nonzero, arithmetic
from ...arrays.polynomials import Poly, with_roots
from ...arrays.symbols import symbols
from ...storage import Stored
from ...support.checks import check_dense
from ...support.hints import Matrix, Morphism, Polynomial, Vector


class AlternantChecks(Stored):
    """The points and the multipliers are arrays over the codomain of the embedding."""

    def __init__(self, embedding: Embedding, points: np.ndarray, multipliers: np.ndarray, count: int) -> None:
        self.embedding = embedding
        self.points = points
        self.multipliers = multipliers
        self.count = min(count, len(points))

    def _arguments_(self) -> dict[str, Any]:
        large = symbols(self.embedding.codomain)
        return {
            "embedding": self.embedding.morphism,
            "points": large.vector(self.points),
            "multipliers": large.vector(self.multipliers),
            "count": self.count,
        }

    @classmethod
    def _restore_(cls, **arguments: Any) -> AlternantChecks:
        morphism: Morphism = arguments["embedding"]
        large = symbols(morphism.codomain())
        points: Vector = arguments["points"]
        multipliers: Vector = arguments["multipliers"]
        embedding = choose_embedding(morphism.domain(), morphism.codomain(), morphism)
        return cls(embedding, large.integers(points.list()), large.integers(multipliers.list()), arguments["count"])

    def row(self) -> RowSystem:
        up = self.embedding.on_arrays()
        row = Row(family=0, vector=up.large.array([1]), twist=0, multipliers=self.multipliers, redundancy=self.count)
        return RowSystem(up, [self.points], [row], joint_rows=1)

    def systematic(self) -> Systematic:
        return DenseSystematic(self.embedding.on_arrays().small, self.over_subfield(), kernel=True)

    def over_subfield(self) -> np.ndarray:
        """Return a parity-check matrix: each check, written in a basis over the subfield."""
        up = self.embedding.on_arrays()
        degree = up.large.degree // up.small.degree
        length = len(self.points)
        check_dense(self.embedding.domain, self.count * degree, length, "The encoder of an alternant code needs one")
        parity_checks = up.large.multiply(up.large.powers(self.points, self.count), self.multipliers[:, None])
        if up.small.degree == 1:
            coordinates = up.small.array(up.large.digits(parity_checks))
        else:
            generator = up.large.symbols.integer(self.embedding.codomain.gen())
            coordinates = self.embedding.polynomials_in(generator, degree, parity_checks.ravel())
        return coordinates.reshape(length, self.count * degree).T

    def generator_matrix(self) -> Matrix:
        return symbols(self.embedding.domain).matrix(self.systematic().generator())


def checks_of(code: AbstractLinearCode) -> AlternantChecks | None:
    """Return the checks of one of Sage's codes, if its class makes it an alternant code."""
    if isinstance(code, GeneralizedReedSolomonCode):
        return reed_solomon_checks(code)
    if isinstance(code, BCHCode):
        return bch_checks(code)
    if isinstance(code, GoppaCode):
        return _goppa_checks(code)
    if isinstance(code, SubfieldSubcode):
        return _subfield_checks(code)
    return None


def reed_solomon_checks(code: GeneralizedReedSolomonCode) -> AlternantChecks:
    field = code.base_field()
    gf = arithmetic(field)
    points = gf.symbols.integers(code.evaluation_points())
    scales = gf.symbols.integers(code.column_multipliers())
    products_of_differences = with_roots(gf, points).derivative().at(points)
    multipliers = gf.divide(1, gf.multiply(products_of_differences, scales))
    return AlternantChecks(standard_embedding(field, field), points, multipliers, int(code.length() - code.dimension()))


def bch_checks(code: BCHCode) -> AlternantChecks:
    root = code.primitive_root()
    gf = arithmetic(root.parent())
    points = gf.powers(gf.symbols.integer(root ** code.jump_size()), int(code.length()))
    multipliers = gf.powers(gf.symbols.integer(root ** code.offset()), int(code.length()))
    return AlternantChecks(_bch_embedding(code), points, multipliers, int(code.designed_distance()) - 1)


def _bch_embedding(code: BCHCode) -> Embedding:
    """Find the embedding under which the code has its zeros. Sage's versions each keep it in another way."""
    root = code.primitive_root()
    small = code.base_field()
    large = root.parent()
    exponents = (code.offset() + code.jump_size() * i for i in range(code.designed_distance() - 1))
    zeros = symbols(large).integers([root**e for e in exponents])
    generator = symbols(small).integers(code.generator_polynomial().list())
    image = standard_embedding(small, large).image
    for k in range(small.degree()):
        embedding = Embedding(small, large, image ** (small.characteristic() ** k))
        up = embedding.on_arrays()
        if not any_nonzero(Poly(up.large, up.images(generator)).at(zeros)):
            return embedding
    raise ValueError(f"{code} does not vanish at the powers of its own root")


def _goppa_checks(code: GoppaCode) -> AlternantChecks | None:
    g = code._generating_pol  # noqa: SLF001  # Sage has no methods for these two
    support = code._defining_set  # noqa: SLF001
    field = g.base_ring()
    gf = arithmetic(field)
    points = gf.symbols.integers([field(point) for point in support])
    if g.degree() < 1 or len(np.unique(points)) < len(points):  # Sage takes these, but no theorem does
        return None
    strongest = Poly.from_sage(gf, _strongest_goppa_polynomial(g))
    multipliers = gf.divide(1, strongest.at(points))
    return AlternantChecks(standard_embedding(code.base_field(), field), points, multipliers, strongest.degree)


def _strongest_goppa_polynomial(g: Polynomial) -> Polynomial:
    """Return a multiple of ``g`` that gives the same code over GF(p). For a squarefree binary one it is the square.

    A word passes if ``g`` divides the derivative of ``prod (X - points[j])^c_j``. No derivative has a zero whose
    multiplicity is one less than a multiple of ``p``, so such a factor of ``g`` divides it once more.
    """
    p = g.base_ring().characteristic()
    for factor, multiplicity in g.squarefree_decomposition():
        if (multiplicity + 1) % p == 0:
            g *= factor
    return g


def _subfield_checks(code: SubfieldSubcode) -> AlternantChecks | None:
    parent = checks_of(code.original_code())
    if parent is None:
        return None
    morphism = code.embedding()
    if not isinstance(morphism, Morphism):  # Sage 9.5 wraps it
        morphism = morphism.embedding()
    inclusion = choose_embedding(code.base_field(), code.original_code().base_field(), morphism)
    return AlternantChecks(inclusion.then(parent.embedding), parent.points, parent.multipliers, parent.count)
