"""Polynomials as papers and tables print them."""

from __future__ import annotations

import re
from typing import Any

from ..arrays.arithmetic import Arithmetic
from ..arrays.polynomials import Poly
from .expressions import FROM_SUPERSCRIPTS, SUPERSCRIPTS, quoted, read_integer, read_polynomial

_DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"
_FIELDS_WITH_LETTERS = 4, 8, 9
_BRACKETS = "[]", "()"
_POWER = rf"[aw](?:\^(?P<typed>[0-9]{{1,2}})|(?P<raised>[{SUPERSCRIPTS}]{{1,2}}))?"


def read_rows(gf: Arithmetic, m: int, rows: Any, notation: str, order: str | None) -> list[list[Poly]]:
    """Read rows of strings as polynomials of degree below ``m``. By default, digits ascend and octal descends."""
    if notation not in ("digits", "octal"):
        raise ValueError(f'notation must be "digits" or "octal", not {notation!r}')
    if order not in (None, "ascending", "descending"):
        raise ValueError(f'order must be "ascending" or "descending", not {order!r}')
    if notation == "octal" and gf.order != 2:
        raise ValueError(f"octal is for binary codes, not for those over GF({gf.order})")
    if not isinstance(rows, (list, tuple)) or not rows or not all(isinstance(row, (list, tuple)) for row in rows):
        raise TypeError(f'rows must be a list of rows of strings, such as [["1101", "1011"]], not {rows!r}')
    if order is None:
        order = "descending" if notation == "octal" else "ascending"
    texts = [text for row in rows for text in row if isinstance(text, str)]
    # In a large field, "11" and "a" are other things as polynomials than as digits, so the two do not mix.
    has_only_polynomials = gf.order > 10 and any(_is_polynomial(gf, text) for text in texts)

    def read(text: Any, name: str) -> Poly:
        if not isinstance(text, str):
            raise TypeError(f"{name} must be a string, not {text!r}: an integer has lost its leading zeros")
        try:
            if notation == "digits" and (has_only_polynomials or _is_polynomial(gf, text)):
                return _polynomial(gf, m, text)
            coefficients = _coefficients(gf, m, text, notation)
        except ValueError as error:
            raise ValueError(f"{name} is {text!r}, which cannot be read: {error}") from None
        if order == "descending":
            coefficients.reverse()
        return Poly(gf, coefficients)

    return [[read(text, f"rows[{i}][{j}]") for j, text in enumerate(row)] for i, row in enumerate(rows)]


def _is_polynomial(gf: Arithmetic, text: str) -> bool:
    """Tell whether a string has the variable, or is a constant that digits cannot be."""
    text = text.strip().lower()
    if "x" in text:
        words = re.split(r"[\s,]+", text.strip("[]()"))
        is_digit = gf.order > _DIGITS.index("x") and all(word == "x" or "x" not in word for word in words)
        if not is_digit:
            return True
    own_name = gf.symbols.field.variable_name().lower()
    if gf.order in _FIELDS_WITH_LETTERS and own_name.strip("abw0123456789") and own_name in text:
        return True
    # Signed digits such as "1 -1" must not pass for a difference.
    is_sum = any(map(str.isalpha, text)) and re.search(r"[+*]|\w-|- ", text)
    return bool(is_sum or re.fullmatch(r"-\w+", text))


def _polynomial(gf: Arithmetic, m: int, text: str) -> Poly:
    field = gf.symbols.field
    names = {}
    if gf.degree > 1:
        spellings = "a", "w", "\N{GREEK SMALL LETTER ALPHA}", "ω", field.variable_name().lower()
        names = dict.fromkeys(spellings, field.gen())
    names["x"] = gf.symbols.polynomial_ring.gen()
    bare = text.strip().lower().removeprefix("[").removesuffix("]")
    return Poly.from_sage(gf, read_polynomial(bare, field, names, largest_degree=m))


def _coefficients(gf: Arithmetic, m: int, text: str, notation: str) -> list[int]:
    """Return the coefficients in the order in which they are written."""
    coefficients = _octal(_without_brackets(text)) if notation == "octal" else read_symbols(gf, text)
    if len(coefficients) > m:
        raise ValueError(f"it has {len(coefficients)} coefficients, but m is {m}")
    return coefficients


def _without_brackets(text: str) -> str:
    text = text.strip().lower()
    ends = text[:1] + text[-1:]
    if ends in _BRACKETS:
        text = text[1:-1].strip()
    if not text or re.search(r"(^|,)\s*(,|$)", text):
        raise ValueError("a coefficient is missing")
    return text


def _octal(text: str) -> list[int]:
    digits = re.sub(r"[\s,]", "", text)
    other = re.search("[^0-7]", digits)
    if other:
        raise ValueError(f"{other[0]!r} is not an octal digit")
    number = int(digits, base=8)
    return [int(bit) for bit in f"{number:b}"]


def read_symbols(gf: Arithmetic, text: str) -> list[int]:
    """Read a row of digits, or of powers of the generator."""
    words = _split(gf, _without_brackets(text))
    values = {word: _symbol(gf, word) for word in dict.fromkeys(words)}
    return [values[word] for word in words]


def _split(gf: Arithmetic, text: str) -> list[str]:
    """Return the text of each coefficient. Separators only group digits, unless one may take several characters."""
    words = re.split(r"[\s,]+", text)
    if "^" in text:
        return words
    if gf.order in _FIELDS_WITH_LETTERS:
        _refuse_lost_powers(gf, text, words)
        # A superscript ends where its power does, so it needs no separator.
        return re.findall(rf"[aw][{SUPERSCRIPTS}]+|[^\s,]", text)
    is_decimal = gf.order > len(_DIGITS) or (gf.order > 10 and len(words) > 1)
    if is_decimal:
        return words
    return list("".join(words))


def _refuse_lost_powers(gf: Arithmetic, text: str, words: list[str]) -> None:
    """Refuse what looks like one coefficient but would be read as two. Pasting turns a superscript into a digit."""
    # A digit outside the prime field is another name for a power, and no table uses both.
    suspects = re.findall(rf"[abw][2-9]|[abw]\s+[{gf.p}-9]", text)
    if any(len(word) == 1 for word in words):  # then the separators hardly group digits
        suspects += [word for word in words if re.fullmatch("[aw][01]|2[aw]", word)]
    if suspects:
        suspect = suspects[0]
        raise ValueError(
            f"{suspect!r} could be one coefficient or two. Type a power as in 'w^2', with a space or a comma after "
            f"each coefficient, or '{suspect[0]},{suspect[-1]}' for two"
        )


def _symbol(gf: Arithmetic, word: str) -> int:
    has_letters = gf.order in _FIELDS_WITH_LETTERS
    power = re.fullmatch(_POWER, word) if has_letters else None
    if power:
        exponent = power["typed"] or power["raised"] or "1"
        generator = gf.p  # as a symbol
        return int(gf.power(generator, int(exponent.translate(FROM_SUPERSCRIPTS))))
    if gf.order == 4 and word == "b":
        return 3  # a^2
    value = _number(word)
    if value is None or value >= gf.order:
        hint = ". Put a space or a comma after each power" if has_letters and "^" in word else ""
        raise ValueError(f"{quoted(word)} is not a symbol of GF({gf.order}){hint}")
    return value


def _number(word: str) -> int | None:
    """Read a decimal number, or one letter as a digit past 9."""
    if re.fullmatch("0|[1-9][0-9]*", word):
        return read_integer(word)
    if len(word) == 1 and word in _DIGITS:
        return _DIGITS.index(word)
    return None


def write(f: Poly) -> str:
    """Return the digits that :func:`read_rows` reads back."""
    return write_symbols(f.gf, f.padded(max(f.degree + 1, 1)).tolist())


def write_symbols(gf: Arithmetic, values: list[int]) -> str:
    """Undo :func:`read_symbols`."""
    if gf.order <= len(_DIGITS):
        return "".join(_DIGITS[value] for value in values)
    return " ".join(map(str, values))
