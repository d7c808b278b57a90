"""The comments above a code, which say what its entries do not::

    [12, 6, 4] code over GF(8) with modulus x^3 + x^2 + 1
    generator named b
    blocks of size 3

``claims.py`` reads the sizes.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from ..algebra.expressions import read_integer, read_polynomial, write_polynomial
from ..algebra.standard_fields import standard_field
from ..support.checks import why_not_over
from ..support.hints import Field
from .fields import Order, conway_field, field_of_bits, field_of_digits, field_with_modulus, residue_field
from .found import Line, LineError, at_line

SIZES = r"\[ *(?P<n>[0-9]+) *, *(?P<k>[0-9]+) *(?:,[^][,]{1,20})?\]"
_FIELD = r"(?:GF *\(|(?-i:F)_?\{?|q *= *) *(?P<base>[0-9]+)(?: *(?:\^|\*\*|,) *(?P<exponent>[0-9]+))?"
_RESIDUES = r"(?:(?-i:Z)(?:_?\{?| */ *)|(?:Zmod|ZmodnZ|Integers|IntegerRing) *\()(?P<residues>[0-9]+)Z?"
_END = r"(?: *[)}])?(?![\w(]| *[)}^+=[/])"  # and not the start of F2 + uF2, GF(2)[u] or F3 = x + 1
ALPHABET = rf"(?:(?:{_FIELD}|{_RESIDUES}){_END}|(?P<galois>GaloisRing|GR *\())"
_WORDS = r"[\w -]{0,60}"
_LEAD = rf"(?:{_WORDS}\bover +|(?:base[ _])?field *[:=]? *)?"
_HEADING = re.compile(rf"(?:{_WORDS}{SIZES}(?:_[0-9]+)? *)?{_LEAD}{ALPHABET}(?P<rest>.*)", re.IGNORECASE)
_MODULUS = re.compile(r"\bmodulus *[:=]? *([^,;]*).*", re.IGNORECASE)
_NAME = re.compile(r"generator named ([^\W\d_]\w*)")
_OF_ANOTHER = re.compile(r"\b(?:from (?:an?|the|its)\b|not\b|than|via|using|image|subfield|trace|concatenat).*", re.I)
_HINT_OF_A_FIELD = re.compile(
    r"\bGF *\((?!2\))|\b(?-i:[FZ])[_/]?\{?(?!2\b)[0-9]|\]_(?!2\b)|ternary|\bq *= *(?!2\b)[0-9]", re.IGNORECASE
)
_ORDER_IN_WORDS = {"binary": 2, "ternary": 3, "quaternary": 4}
_MENTION = re.compile(
    rf"(?<![\w-])({'|'.join(_ORDER_IN_WORDS)})\b(?! matri)|(?:\bGF *\(|\]_)([0-9]{{1,999}}){_END}", re.IGNORECASE
)


class Heading(NamedTuple):
    line: int
    order: Order
    field: Field | None  # if the modulus is given


def order_in(alphabet: re.Match) -> Order:
    """Return the order of the field that ``ALPHABET`` has matched, or refuse a ring."""
    if alphabet["galois"]:
        raise ValueError(why_not_over("a Galois ring"))
    if alphabet["residues"]:
        return Order.of(int(residue_field(read_integer(alphabet["residues"])).order()))
    return Order.of(read_integer(alphabet["base"]), read_integer(alphabet["exponent"] or "1"))


def own_words(comment: Line) -> str:
    """Cut a comment where it turns to another code, as in "the binary image of a code over GF(4)"."""
    return _OF_ANOTHER.sub("", comment.text)


def is_heading(comment: Line) -> bool:
    return _HEADING.match(own_words(comment)) is not None


def orders_in(comments: list[Line]) -> dict[int, int]:
    """Return the order of each field that some comments mention, with a line that does."""
    lines = {}
    for comment in comments:
        for word, number in _MENTION.findall(own_words(comment)):
            lines[int(number) if number else _ORDER_IN_WORDS[word.lower()]] = comment.number
    return lines


def read_heading(comments: list[Line]) -> Heading | None:
    """Read the first comment that names a field."""
    comment = next(filter(is_heading, comments), None)
    match = comment and _HEADING.match(comment.text)
    if not comment or not match:
        return None
    with at_line(comment.number):
        order = order_in(match)
        return Heading(comment.number, order, _field(order, match["rest"], comments))


class FieldClues:
    """What the user says of the field, with the comments ``above`` a matrix and all those of its file."""

    def __init__(self, base_field: Field | None, above: list[Line], comments: list[Line]) -> None:
        self.base_field = base_field
        self._above = above
        self._comments = comments

    @cached_property
    def _heading(self) -> Heading | None:
        return read_heading(self._above)

    @property
    def has_modulus(self) -> bool:
        return self._heading is not None and self._heading.field is not None

    def of_order(self, order: Order) -> Field:
        """Return the field in which plain numbers are read, where the data gives its order."""
        heading = self._heading
        if heading is None:
            return field_of_digits(order, self.base_field)
        _check_order(heading, order.size)
        with at_line(heading.line):
            return field_of_digits(order, self.base_field) if heading.field is None else heading.field

    def named(self) -> Field | None:
        """Do the same where it does not, or return ``None`` if nothing names a field."""
        if self._heading is not None:
            return self.of_order(self._heading.order)
        if self.base_field is not None:
            self._check_mentions(int(self.base_field.order()))
        return self.base_field

    def _check_mentions(self, size: int) -> None:
        lines = orders_in(self._above)
        if lines and size not in lines:
            order, line = lines.popitem()
            raise LineError(line, f"this comment speaks of GF({order}), but base_field is GF({size})")

    def unnamed(self, is_binary: bool) -> Field:
        """Return the field of a matrix for which nothing names one."""
        for comment in self._comments:
            if _HINT_OF_A_FIELD.search(comment.text):
                raise LineError(comment.number, "this comment leaves the field in doubt. Pass base_field")
        return field_of_bits(is_binary)

    def of_result(self, field: Field) -> Field:
        """Return the field to which a matrix over ``field`` is carried."""
        try:
            heading = self._heading
        except ValueError:  # so the data has defined its own field, and the comment speaks of something else
            heading = None
        if heading is not None:
            _check_order(heading, int(field.order()))
        if self.base_field is not None:
            return self.base_field
        return field if heading is None or heading.field is None else heading.field


def _check_order(heading: Heading, size: int) -> None:
    if heading.order.size != size:
        raise LineError(heading.line, f"this comment says GF({heading.order.size}), but the matrix is over GF({size})")


def _field(order: Order, rest_of_heading: str, comments: list[Line]) -> Field | None:
    texts = [comment.text for comment in comments]
    stated = _MODULUS.search(rest_of_heading)
    text = stated[1].rstrip(". ") if stated else _first(_MODULUS, texts)
    if text is None or order.degree == 1:
        return None
    prime_field = standard_field(order.p, 1)
    letter = re.search(r"[^\W\d_]", text)
    names = {letter[0] if letter else "x": prime_field["x"].gen()}
    try:
        modulus = read_polynomial(text, prime_field, names, order.degree)
    except ValueError as error:
        raise ValueError(f"the modulus cannot be read: {error}") from None
    if modulus.degree() != order.degree:
        raise ValueError(f"the modulus of GF({order.size}) must have degree {order.degree}")
    return field_with_modulus(modulus, _first(_NAME, texts))


def _first(pattern: re.Pattern, texts: Iterable[str]) -> str | None:
    return next((match[1] for match in map(pattern.fullmatch, texts) if match), None)


def modulus_text(field: Field) -> str:
    return write_polynomial(list(map(int, field.modulus().list())), "x")


def write_heading(field: Field, sizes: list[int], block_size: int) -> list[str]:
    order = Order.of(int(field.order()))
    lines = [f"{sizes} code over GF({order.size})"]
    if order.degree > 1:
        lines[0] += f" with modulus {modulus_text(field)}"
        if not (order.has_conway_field and field is conway_field(order)):
            lines.append(f"generator named {field.variable_name()}")
    if block_size > 1:
        lines.append(f"blocks of size {block_size}")
    return lines
