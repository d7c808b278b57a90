"""The fields that files name, and how they meet the field that the user asks for."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from sage.rings.integer import Integer

from ..algebra.embeddings import standard_embedding
from ..algebra.expressions import MOST_BITS
from ..algebra.standard_fields import irreducible_factors, is_conway, named_field, standard_field
from ..kernel.runtime import LARGEST_COMPILED_FIELD
from ..support.checks import LARGEST_DEGREE, why_not_over
from ..support.compat import conway_modulus
from ..support.hints import Field, Polynomial
from .found import Rows

_PRIME_BITS = 512  # a larger number takes seconds to prove prime


class Order(NamedTuple):
    p: int
    degree: int

    @staticmethod
    def of(base: int, exponent: int = 1) -> Order:
        """Factor the order of a field, or refuse it."""
        if base < 2 or exponent < 1:
            raise ValueError("a field has at least 2 elements")
        p, power = Integer(base).perfect_power()
        degree = int(power) * exponent
        if p.nbits() > _PRIME_BITS or degree > LARGEST_DEGREE or (p.nbits() - 1) * degree > MOST_BITS:
            raise ValueError(
                f"the field is past the limits of a file: 2^{MOST_BITS} elements, degree {LARGEST_DEGREE} "
                f"and a characteristic of {_PRIME_BITS} bits"
            )
        if not p.is_pseudoprime():
            raise ValueError(f"no field has {base**exponent} elements")
        return Order(int(p), degree)

    @property
    def size(self) -> int:
        return int(self.p**self.degree)

    @property
    def has_one_modulus(self) -> bool:
        return self.degree == 1 or self.size == 4

    @property
    def has_conway_field(self) -> bool:
        return self.degree == 1 or conway_modulus(self.p, self.degree) is not None


def conway_field(order: Order) -> Field:
    """Return the field that GAP, Magma and Sage all mean by ``GF(q)``."""
    if not order.has_conway_field:
        raise ValueError(f"no Conway polynomial is known for GF({order.p}^{order.degree}), so its modulus is in doubt")
    return standard_field(order.p, order.degree)


def residue_field(modulus: int) -> Field:
    """Return the integers modulo a prime, and refuse any other residue ring."""
    if not Integer(modulus).is_pseudoprime():
        raise ValueError(why_not_over(f"Z/{modulus}"))
    return conway_field(Order.of(modulus))


def field_with_modulus(modulus: Polynomial, name: str | None = None) -> Field:
    """Return the field of a polynomial over a prime field. With Conway's and no name, that is Sage's ``GF(q)``."""
    if modulus.degree() < 1 or not modulus.is_monic():
        raise ValueError(f"the modulus {modulus} is not monic of positive degree")
    order = Order.of(int(modulus.base_ring().order()), int(modulus.degree()))
    if name is None and modulus == conway_modulus(order.p, order.degree):
        return conway_field(order)
    if irreducible_factors(modulus) != [modulus]:
        raise ValueError(f"the modulus {modulus} is not irreducible over GF({order.p})")
    return named_field(modulus, name or "a")


def primitive_element(field: Field) -> int:
    """Return the symbol of which a file gives exponents: the generator, or a primitive root of a prime."""
    if field.degree() == 1:
        return int(field.multiplicative_generator())
    if not is_conway(field) and (field.order() > LARGEST_COMPILED_FIELD or not field.modulus().is_primitive()):
        raise ValueError(f"the entries are exponents, but the modulus {field.modulus()} is not known to be primitive")
    return int(field.characteristic())


def check_same_order(size: int, base_field: Field | None) -> None:
    if base_field is not None and base_field.order() != size:
        raise ValueError(f"the code is over GF({size}), but base_field is GF({base_field.order()})")


def field_of_digits(order: Order, base_field: Field | None) -> Field:
    """Return the field in which to read the integer representation, when a file gives only its order."""
    check_same_order(order.size, base_field)
    if base_field is not None:
        return base_field
    if not order.has_one_modulus:
        raise ValueError(
            f"the file gives no modulus for GF({order.size}), so its numbers are in doubt. If they are Sage's integer "
            f"representation, and not exponents, pass base_field=GF({order.size}), with its modulus if not Conway's"
        )
    return conway_field(order)


def field_of_bits(is_binary: bool) -> Field:
    """Return the field of a matrix when neither the file nor the user names one."""
    if not is_binary:
        raise ValueError("the entries are not all 0 or 1, and the file does not name their field. Pass base_field")
    return standard_field(2, 1)


def carried_to(rows: Rows, field: Field) -> Rows:
    """Carry a matrix to another field of its order, by the inverse of the default embedding of that field."""
    check_same_order(int(rows.field.order()), field)
    if field.degree() == 1 or field.modulus() == rows.field.modulus():
        return replace(rows, field=field)
    preimages = standard_embedding(field, rows.field).sources(rows.array)
    assert preimages is not None  # the embedding is onto
    return replace(rows, field=field, array=preimages)


def carried_from(rows: Rows, field: Field) -> np.ndarray:
    """Return the matrix over ``field`` that :func:`carried_to` takes back to these rows."""
    if field.degree() == 1 or field.modulus() == rows.field.modulus():
        return rows.array
    return standard_embedding(rows.field, field).on_arrays().images(rows.array)
