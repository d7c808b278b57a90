r"""
Saving and loading

``save`` keeps only the arguments that define an object, written as nested tuples of integers and strings. So a file
stays small, and it loads on another version of Sage. Every file names :func:`restore`, whose path does not change.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import lru_cache
from importlib import import_module
from pathlib import Path
from typing import Any, ClassVar, Literal

import numpy as np
from sage.categories.map import Map
from sage.coding.bch_code import BCHCode
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.matrix.matrix_space import MatrixSpace
from sage.misc.persist import dumps
from sage.modules.free_module import FreeModule_ambient_field, VectorSpace
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing, IntegerModRing_generic
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import parent

from .algebra.rings import finite_ring, is_padic
from .algebra.standard_fields import private_randomness, standard_field
from .arrays.arithmetic import arithmetic
from .arrays.polynomials import Poly
from .arrays.symbols import symbols
from .support.compat import ZZ, conway_modulus
from .support.disk import write_bytes
from .support.hints import Element, Field, Matrix, Morphism, Polynomial, Ring, Vector

FORMAT = 1
_CLASSES: dict[str, type[Stored]] = {}

# In format 1, a description is None, a bool, a number, a string, or a tuple of a tag and its parts. The parts are the
# arguments of the function that _FROM_DATA or _FROM_OBJECTS, below, has for that tag.
Description = Any
Purpose = Literal["compare", "save", "old checkpoint"]


class Stored:
    """An object that is saved, copied and compared as the arguments of its constructor."""

    _class_: ClassVar[type[Stored]]
    _as_given_: Description | None = None  # of the chain that was regrouped into this code; old checkpoints know that

    def __init_subclass__(cls) -> None:
        if not cls.__name__.endswith("_with_category"):  # Sage makes these on the fly
            cls._class_ = cls
            if cls.__module__.startswith(f"{__package__}."):
                _CLASSES[cls.__name__] = cls

    def _arguments_(self) -> dict[str, Any]:
        raise NotImplementedError

    def _to_save_(self) -> dict[str, Any]:
        """A file may keep more than decides equality. ``_restore_`` takes what the constructor does not."""
        return self._arguments_()

    @classmethod
    def _restore_(cls, **arguments: Any) -> Any:
        return cls(**arguments)

    def save(self, filename: Any = None, compress: bool = True) -> None:
        r"""
        Save to a ``.sobj`` file, as Sage does. If that fails, a file that was there stays as it was.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 7, 1, 3)
            sage: path = tmp_filename(ext=".sobj")
            sage: C.save(path)
            sage: load(path) == C
            True
        """
        if filename is None:
            filename = getattr(self, "_default_filename", None)  # which Sage's load sets too
        if filename is None:
            raise RuntimeError("no default filename, so it must be specified")
        name = os.fspath(filename).removesuffix(".sobj") + ".sobj"
        write_bytes(Path(name), dumps(self, compress))
        self._default_filename = name

    def __reduce__(self) -> tuple:
        return restore, (FORMAT, describe(self, "save"))

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Stored) and describe(self) == describe(other))

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        plain = (argument for argument in self._arguments_().values() if isinstance(argument, _HASHED))
        return hash((self._class_.__name__, *plain))


_HASHED = (int, Integer, float, str, Stored)  # the arguments whose hash follows their description


def is_own(value: Any) -> bool:
    """Tell an object of this package from one of a subclass, or of Sage."""
    return isinstance(value, Stored) and _CLASSES.get(value._class_.__name__) is value._class_


def describe(value: Any, purpose: Purpose = "compare") -> Description:
    """Return plain data. An object that has no plain form is left to pickle itself, under the tag ``"sage"``.

    For an old checkpoint, a regrouped chain of codes is described link by link, as it was built.
    """
    if value is None or isinstance(value, (bool, str, float)):
        return value
    if isinstance(value, (int, Integer)):
        return int(value)
    if isinstance(value, (list, tuple)):
        return ("tuple", *(describe(part, purpose) for part in value))
    if isinstance(value, Stored):
        return (purpose == "old checkpoint" and value._as_given_) or _describe_stored(value, purpose)
    for describe_kind in (_describe_over_field, _describe_ring, _describe_ring_element, _describe_sage_code):
        description = describe_kind(value)
        if description is not None:
            return description
    return "sage", value


def _tagged(tag: str, *parts: Any) -> Description:
    return (tag, *map(describe, parts))


def _describe_stored(value: Stored, purpose: Purpose) -> Description:
    """A class of the package is saved by name, so that it can move. A user's subclass is left to pickle."""
    kind = value._class_.__name__ if is_own(value) else value._class_
    arguments = value._to_save_() if purpose == "save" else value._arguments_()
    return ("object", kind, *[(name, describe(argument, purpose)) for name, argument in arguments.items()])


def _describe_over_field(value: Any) -> Description | None:
    """Describe a finite field, or something made of its elements."""
    if isinstance(value, Field):
        return _describe_field(value, id(value))
    if isinstance(value, Poly):
        return "polynomial", describe(value.gf.symbols.field), tuple(value.coefficients.tolist()), "x"
    if isinstance(value, (Matrix, Vector, Polynomial)) and isinstance(value.base_ring(), Field):
        field = value.base_ring()
        entries = tuple(symbols(field).integers(value.list()).tolist())
        if isinstance(value, Matrix):
            return "matrix", describe(field), entries, int(value.nrows()), int(value.ncols())
        if isinstance(value, Vector):
            return "vector", describe(field), entries
        return "polynomial", describe(field), entries, value.variable_name()
    if isinstance(parent(value), Field):
        field = parent(value)
        return "element", describe(field), symbols(field).integer(value)
    if isinstance(value, FreeModule_ambient_field):
        return _tagged("space", value.base_ring(), int(value.dimension()))
    if isinstance(value, Map):
        image = value(value.domain().gen())
        return _tagged("embedding", value.domain(), image)
    return None


@lru_cache(maxsize=64)
def _describe_field(field: Field, identity: int) -> Description:
    """The identity only keys the cache, since Sage may call two implementations of a field equal."""
    p = int(field.characteristic())
    modulus = tuple(map(int, field.modulus().list()))
    may_be_unnamed = field.degree() == 1 or hasattr(field, "_prefix")  # which Sage sets on a field made without a name
    if may_be_unnamed and _field(p, modulus, name=None) is field:
        return "field", p, modulus, None
    name = field.variable_name()
    if _field(p, modulus, name) is field:
        return "field", p, modulus, name
    return "sage", field


def _describe_ring(ring: Any) -> Description | None:
    """Describe a finite ring that is not a field, if it is one that the package knows."""
    kinds = (MatrixSpace, IntegerModRing_generic, PolynomialQuotientRing_generic)
    if not isinstance(ring, kinds) and not is_padic(ring):
        return None
    try:
        known = finite_ring(ring)
    except TypeError:
        return None
    if known.is_matrices:
        return _tagged("matrices", known.scalars, known.ell)
    if isinstance(ring, IntegerModRing_generic):
        return "residues", known.gf.p
    if is_padic(ring):
        p, precision = known.gf.factors[0]
        kind = "fixed-mod" if ring.is_fixed_mod() else "capped-abs"
        modulus = [int(c) for c in ring.defining_polynomial(exact=True).list()]
        return _tagged("p-adic", p, precision, kind, modulus, ring.variable_name())
    variable = ring.polynomial_ring().variable_name()
    return _tagged("quotient", ring.base_ring(), ring.modulus().list(), variable, ring.variable_name())


def _describe_ring_element(value: Any) -> Description | None:
    ring = _describe_ring(parent(value))
    if ring is None:
        return None
    coordinates = finite_ring(parent(value)).array([value], "it")
    return "in", ring, tuple(coordinates.ravel().tolist())


def _describe_sage_code(code: Any) -> Description | None:
    if isinstance(code, GeneralizedReedSolomonCode):
        return _tagged("grs", code.evaluation_points(), code.dimension(), code.column_multipliers())
    if not isinstance(code, BCHCode):
        return None
    field = code.base_field()
    if field.degree() > 1:
        # Its embedding is not an argument. Its own == is true for different codes, so the polynomial tells them apart.
        return "sage", code, describe(code.generator_polynomial())
    return _tagged(
        "bch", field, code.length(), code.designed_distance(), code.primitive_root(), code.offset(), code.jump_size()
    )


def _padic(p: int, precision: int, kind: str, modulus: tuple[int, ...], name: str) -> Ring:
    factory = import_module("sage.rings.padics.factory")
    degree = len(modulus) - 1
    if degree == 1:
        return factory.Zp(p, precision, kind)
    polynomial = PolynomialRing(ZZ, "x")(list(modulus))
    return factory.Zq(p**degree, precision, kind, polynomial, names=name)


def _quotient(base: Ring, modulus: tuple[Element, ...], variable: str, name: str) -> Ring:
    polynomials = PolynomialRing(base, variable)
    return polynomials.quotient(polynomials(list(modulus)), name)


def _embedding(domain: Field, image: Element) -> Morphism:
    return domain.hom([image], image.parent(), check=False)


def _field(p: int, modulus: tuple[int, ...], name: str | None) -> Field:
    degree = len(modulus) - 1
    if name is None and (degree == 1 or conway_modulus(p, degree) is not None):
        return standard_field(p, degree)
    return GF(Integer(p) ** degree, name or f"z{degree}", modulus=GF(p)["x"](list(modulus)))


def _element(field: Description, symbol: int) -> Element:
    return symbols(_build(field)).element(symbol)


def _vector(field: Description, entries: tuple[int, ...]) -> Vector:
    return symbols(_build(field)).vector(np.array(entries, dtype=object))


def _matrix(field: Description, entries: tuple[int, ...], rows: int, columns: int) -> Matrix:
    array = np.array(entries, dtype=object).reshape(rows, columns)
    return symbols(_build(field)).matrix(array)


def _polynomial(field: Description, entries: tuple[int, ...], variable: str) -> Polynomial:
    base = _build(field)
    coefficients = symbols(base).elements(np.array(entries, dtype=object))
    return PolynomialRing(base, variable)(coefficients)


def _ring_element(ring: Description, coordinates: tuple[int, ...]) -> Element:
    known = finite_ring(_build(ring))
    (element,) = known.elements(known.gf.array(coordinates))
    return element


def _tuple(*items: Description) -> tuple:
    return tuple(map(_build, items))


def _pickled(value: Any, *only_for_comparing: Description) -> Any:
    return value


def _stored(kind: str | type[Stored], *arguments: tuple[str, Description]) -> Stored:
    built = {}
    for name, argument in arguments:
        if name in ("rows_of_polynomials", "rows_of_checks") and isinstance(kind, str):
            built[name] = _generators(argument)
        else:
            built[name] = _build(argument)
    stored_class = _CLASSES[kind] if isinstance(kind, str) else kind
    return stored_class._restore_(**built)


def _generators(description: Description) -> list[list[Poly]]:
    """Keep the polynomials on arrays, since Sage takes seconds to build a long one."""
    _tag, *rows = description
    generators = []
    for _tag, *polynomials in rows:
        generator = [Poly(arithmetic(_build(field)), entries) for _tag, field, entries, _variable in polynomials]
        generators.append(generator)
    return generators


# These take the parts as they were saved.
_FROM_DATA: dict[str, Callable] = {
    "tuple": _tuple,
    "object": _stored,
    "sage": _pickled,
    "field": _field,
    "element": _element,
    "vector": _vector,
    "matrix": _matrix,
    "polynomial": _polynomial,
    "in": _ring_element,
}
# These take the parts rebuilt, with Sage's integers in place of Python's.
_FROM_OBJECTS: dict[str, Callable] = {
    "embedding": _embedding,
    "space": VectorSpace,
    "grs": GeneralizedReedSolomonCode,
    "bch": BCHCode,
    "matrices": MatrixSpace,
    "residues": IntegerModRing,
    "p-adic": _padic,
    "quotient": _quotient,
}


def _build(description: Description) -> Any:
    """Undo :func:`describe`."""
    if not isinstance(description, tuple):
        return description
    tag, *parts = description
    if tag in _FROM_DATA:
        return _FROM_DATA[tag](*parts)
    arguments = [Integer(part) if isinstance(part, int) else _build(part) for part in parts]
    return _FROM_OBJECTS[tag](*arguments)


def restore(version: int, data: Any) -> Any:
    r"""
    Rebuild a saved object. Sage's ``load`` and ``loads`` call this.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(2), 21, 3, 7)
        sage: loads(dumps(C)).Gamma() == C.Gamma()  # indirect doctest
        True
    """
    if version != FORMAT:
        raise ValueError(f"this object was saved in format {version} by a newer sage_qbch. Upgrade to load it")
    with private_randomness():
        return _build(data)
