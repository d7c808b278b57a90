r"""
Writing a code to a file
"""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from sage.coding.abstract_code import AbstractCode
from sage.coding.linear_code import AbstractLinearCode

from ..arrays.words import SparseRow
from ..codes.adapters.codes import structure_of
from ..codes.base.distances import search_for
from ..codes.base.structure import HAMMING, Structure
from ..support.checks import check_dense
from ..support.disk import check_path
from ..support.hints import Field
from . import alist, digits, exponents, gap, magma, matrix_market
from .fields import Order, conway_field
from .found import Line, Rows
from .heading import read_heading, write_heading
from .text import format_suffix, write_lines

_WITH_GENERATORS: dict[str, Any] = {"digits": digits, "magma": magma, "gap": gap}
_SUFFIXES = {
    ".m": "magma",
    ".mag": "magma",
    ".magma": "magma",
    ".g": "gap",
    ".gap": "gap",
    ".alist": "alist",
    ".mtx": "matrixmarket",
    exponents.SUFFIX: "qc",
}


def write_code(code: AbstractLinearCode, path: str | Path, format: str | None = None, *, order: str = "blocks") -> None:
    r"""
    Write a linear code as text. If that fails, a file that was there stays as it was.

    INPUT:

    - ``code`` -- a linear code over a finite field, of Sage or of this package
    - ``path`` -- the name of the file
    - ``format`` -- ``"digits"``, ``"magma"``, ``"gap"``, ``"alist"``, ``"matrixmarket"``, or ``"qc"`` for an exponent
      matrix. By default the suffix decides: ``.m``, ``.mag`` or ``.magma``; ``.g`` or ``.gap``; ``.alist``; ``.mtx``;
      ``.qc``, if the code has an exponent matrix. Any other means digits. After a further ``.gz`` the file is gzipped
    - ``order`` -- ``"blocks"`` for the code as it is, or ``"circulants"`` for its positions in the circulant order. An
      exponent matrix always has the second

    :func:`~sage_qbch.read_code` gives back an equal code, with the same block size and default message map, but not its
    family or its decoders. An alist holds only checks, so it loses the block size, the message map and the modulus.
    The first comment has the distance if that is already proved.

    A code that comes straight from ``dual_code`` or from a file of checks, and not from ``load``, keeps the checks that
    were given, so sparse ones stay sparse. An alist and an exponent matrix hold those. So does MatrixMarket, which for
    any other code holds the generator matrix, and says which it is.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(4), 3, 2, 3)
        sage: path = tmp_filename(ext=".m")
        sage: write_code(C, path)
        sage: with open(path) as file:
        ....:     print(file.read())
        // [6, 2, 3] code over GF(4) with modulus x^2 + x + 1
        // blocks of size 2
        F<w> := GF(4);
        C := LinearCode<F, 6 |
            [1, 0, 1, 0, 1, 0],
            [0, 1, 0, 1, 0, 1]
        >;
        sage: read_code(path) == C
        True
    """
    _check_code(code)
    path = check_path(path)
    if format not in (None, "digits", *_SUFFIXES.values()):
        raise ValueError(f'format must be "digits", "magma", "gap", "alist", "matrixmarket" or "qc", not {format!r}')
    if order not in ("blocks", "circulants"):
        raise ValueError(f'order must be "blocks" or "circulants", not {order!r}')
    structure = structure_of(code)
    format = format or _format_by_name(path, structure)
    field = code.base_field()
    columns = np.arange(structure.length)
    block_size = structure.block_size
    if order == "circulants":
        columns = columns.reshape(structure.blocks, block_size).T.ravel()
        block_size = 1

    heading = [] if format in ("alist", "qc") else write_heading(field, _sizes(structure), block_size)
    if format == "qc":
        lines = exponents.write(structure)
    elif format == "alist":
        lines = alist.write(field, structure.length, _reordered(_parity_checks(code, structure), columns))
    elif format == "matrixmarket":
        has_checks = structure.dual_of is not None
        rows = _parity_checks(code, structure) if has_checks else map(SparseRow.of, _generator(code, structure))
        comments = [*heading, "parity-check matrix" if has_checks else "generator matrix"]
        lines = matrix_market.write(field, structure.length, _reordered(rows, columns), comments)
    else:
        module = _WITH_GENERATORS[format]
        lines = [f"{module.COMMENT} {comment}" for comment in heading]
        lines += module.write(Rows(field, _generator(code, structure)[:, columns]))
    _warn_unless_kept(field, heading)
    write_lines(path, lines)


def _format_by_name(path: Path, structure: Structure) -> str:
    format = _SUFFIXES.get(format_suffix(path), "digits")
    reason = exponents.why_none(structure) if format == "qc" else None
    if reason is None:
        return format
    warnings.warn(f"{path.name} gets rows of digits, since {reason}", stacklevel=3)
    return "digits"


def _generator(code: AbstractLinearCode, structure: Structure) -> np.ndarray:
    check_dense(code.base_field(), structure.dimension, structure.length, "Use save, which needs none")
    if not structure.dimension:  # Sage's cyclic codes then have no generator matrix
        return structure.gf.zeros(0, structure.length)
    return structure.gf.symbols.array(code.generator_matrix())


def _reordered(rows: Iterable[SparseRow], columns: np.ndarray) -> list[SparseRow]:
    places = np.argsort(columns)
    return [SparseRow(places[row.positions], row.values) for row in rows]


def _check_code(code: Any) -> None:
    if isinstance(code, AbstractLinearCode):
        return
    if isinstance(code, AbstractCode):
        raise TypeError(f"the formats hold only linear codes over fields, so use save for {code}")
    raise TypeError(
        f"code must be a linear code, not {type(code).__name__}. BlockLinearCode makes one of a matrix, "
        "and the result of a search has one as result[0].code"
    )


def _sizes(structure: Structure) -> list[int]:
    """Return the length, the dimension and, if it needs no search, the distance."""
    sizes = [structure.length, structure.dimension]
    if structure.dimension:
        search = search_for(structure, HAMMING)
        if search.lower == search.upper:
            sizes.append(search.lower)
    return list(map(int, sizes))


def _parity_checks(code: AbstractLinearCode, structure: Structure) -> list[SparseRow]:
    if structure.dual_of is not None:
        given = structure.dual_of.given_rows()
        if len(given) <= structure.length:  # readers take a matrix with more rows for a transposed one
            return given
    return list(map(SparseRow.of, structure.gf.symbols.array(code.parity_check_matrix())))


def _warn_unless_kept(field: Field, heading: list[str]) -> None:
    order = Order.of(int(field.order()))
    stated = read_heading([Line(0, comment) for comment in heading])
    if stated is not None and stated.field is not None:
        is_kept = field is stated.field
    else:
        is_kept = order.has_conway_field and field is conway_field(order)
    if not is_kept:
        lost = "how Sage implements the field" if heading else "the modulus or the name of the generator"
        message = f"the file cannot say {lost}, so pass this field as base_field to read back an equal code"
        warnings.warn(message, stacklevel=3)
