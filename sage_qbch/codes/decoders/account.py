"""The steps of a decoder on one word, as a numbered account in text and in LaTeX."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable
from typing import Any

import numpy as np
from sage.misc.latex import LatexExpr, latex
from sage.structure.sage_object import SageObject

from ...algebra.matrix_polynomials import MatrixPolynomial
from ...algebra.standard_fields import is_conway
from ...algorithms.costs import describe_cost
from ...algorithms.decoding.corrector import by_block, regrouped
from ...storage import Stored
from ...support.checks import refusal
from ...support.hints import Element, Matrix, Polynomial, Vector, Word
from ...support.layout import side_by_side
from ..base.correctors import origin

_MOST_SECONDS = 120  # since the steps show no progress
_MOST_SHOWN = 16  # entries of a list, terms of a polynomial over matrices, or values of one step
_LARGEST_FIELD_OF_POWERS = 2**12
_INDENT = "   "


class Failure(Exception):
    """The decoder stops, for the reason that this holds."""


class Steps(Stored, SageObject):
    r"""
    What ``decoder.steps(word)`` returns. It prints as a numbered account, which shortens long values.

    It has the attributes ``decoder``, ``word`` and ``erasures``, and

    - ``positions`` -- the wrong blocks, in order; empty after a failure
    - ``codeword`` -- the answer, or ``None`` after a failure
    - ``failure`` -- why the decoder stopped, or ``None``

    A value that the decoder did not reach is ``None``. A shortened or punctured code is decoded as its parent, with
    zeros in the removed blocks and the punctured ones erased, so the other values have the parent's length.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: steps = QuasiBCHCode(GF(2), 3, 2, 3).decoder().steps([1, 0, 1, 0, 0, 1])
        sage: steps.positions, steps.codeword
        ([2], (1, 0, 1, 0, 1, 0))
    """

    def __init__(self, decoder: Any, word: Word, erasures: Any = None) -> None:
        code = self._code = decoder.code()._structure_
        received = code.words.received(word)
        flags = np.zeros(code.length, dtype=bool)
        if erasures is not None:
            flags = regrouped(code.words.erased(erasures), code.length, code.length)
        self.decoder = decoder
        self.word = code.words.symbols.vector(received)
        self._flags = flags
        self.erasures = np.flatnonzero(by_block(flags, code.blocks)).tolist()
        self.positions: list[int] = []
        self.codeword: Vector | None = None
        self.failure: str | None = None
        self._account: list[tuple[str, list[tuple[str, Any]]]] = []

        self._parent, self._kept, erased = origin(code)
        padded = code.gf.zeros(self._parent.length)
        padded[self._kept] = received
        erased[self._kept] = flags
        if not self._kept.all():
            self._say(f"Fill the removed symbols with zeros, which gives {self._parent.blocks} blocks.")
        try:
            decoded = self._decode(padded, np.flatnonzero(by_block(erased, self._parent.blocks)).tolist())
            if decoded[~self._kept & ~erased].any():
                raise Failure("the codeword of the parent is not zero where the code is shortened")
            self._check_reach(decoded[self._kept] != received)
            self._finish(received, decoded[self._kept])
        except Failure as failure:
            self.failure = _plain(str(failure))
            if flags.any() or not code.are_codewords(received[None])[0]:
                self._say(f"Stop: {failure}.")
            else:  # puncturing has used up the redundancy
                self.failure = None
                self._finish(received, received)

    def _decode(self, word: np.ndarray, erasures: list[int]) -> np.ndarray:
        """Return a codeword of the parent, or raise :class:`Failure`."""
        raise NotImplementedError

    def _check_reach(self, is_changed: np.ndarray) -> None:
        """A code that is shortened to fewer blocks than its parent has checks reaches less far than that."""
        wrong = np.delete(by_block(is_changed, self._code.blocks), self.erasures).sum()
        reach = self.decoder._corrector_.guarantee.reach_beside(len(self.erasures))
        if wrong and reach is not None and wrong > reach:
            raise Failure("that codeword is past the radius of the shortened code")

    def _finish(self, received: np.ndarray, codeword: np.ndarray) -> None:
        self.positions = np.flatnonzero(by_block(codeword != received, self._code.blocks)).tolist()
        self.codeword = self._code.words.symbols.vector(codeword)
        self._say("The result.", ("wrong blocks", self.positions), ("codeword", self.codeword))

    def _arguments_(self) -> dict[str, Any]:
        erasures = self._flags.astype(int).tolist() if self._flags.any() else None
        return {"decoder": self.decoder, "word": self.word, "erasures": erasures}

    @staticmethod
    def _check_cost(seconds: float) -> None:
        if seconds > _MOST_SECONDS:
            raise refusal(
                f"the steps run on Sage's own objects, and would take {describe_cost(seconds)} on a code of this size. "
                "decode_to_code does not need them"
            )

    def _say(self, sentence: str, *values: tuple[str, Any]) -> None:
        """Add a step. Mathematics stands between dollar signs, also in the label of a value."""
        self._account.append((sentence, list(values)))

    def _repr_(self) -> str:
        lines = []
        for number, (sentence, values) in enumerate(self._account, 1):
            lines += textwrap.wrap(f"{number}. {_plain(sentence)}", 110, subsequent_indent=_INDENT)
            for label, value in _shortened(values, ("...", None)):
                text = label if value is None else side_by_side([f"{_plain(label)} =", *_pieces(value)], 107)
                lines.append(textwrap.indent(text, _INDENT))
        return "\n".join(lines)

    def _latex_(self) -> str:
        lines = []
        for number, (sentence, values) in enumerate(self._account, 1):
            lines += [rf"\text{{{part}}}" for part in re.split(r"(?<=[^.\d]\.) ", f"{number}. {sentence}")]
            for label, value in _shortened(values, ("...", None)):
                lines.append(r"\quad \vdots" if value is None else rf"\quad \text{{{label}}} = {_typeset(value)}")
        return "\\begin{array}{l}\n" + " \\\\\n".join(lines) + "\n\\end{array}"

    def _repr_latex_(self) -> str:
        return f"$${self._latex_()}$$"

    def latex(self) -> LatexExpr:
        r"""
        Return the account as a formula in LaTeX, which needs the package ``amsmath``. ``latex(steps)`` does the same.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 3, 2, 3).decoder().steps([1, 0, 1, 0, 0, 1]).latex()
            \begin{array}{l}
            \text{1. Diagonalise $\Gamma$ over GF(4).} \\
            ...
        """
        return latex(self)


def _plain(text: str) -> str:
    return re.sub(r"[$\\]", "", text).replace("{", "(").replace("}", ")")


def _shortened(items: list, gap: Any, most: int = _MOST_SHOWN) -> list:
    return items if len(items) <= most else [*items[: most // 2], gap, *items[-(most // 4) :]]


def _element(x: Element, show: Callable = str, power: str = "{}^{}") -> str:
    """Write an element of a small extension field as a power of its generator, as textbooks do."""
    field = x.parent()
    if (
        field.degree() == 1
        or field.order() > _LARGEST_FIELD_OF_POWERS
        or x ** field.characteristic() == x
        or not is_conway(field)
    ):
        return str(show(x))
    exponent = x.log(field.gen())
    return str(show(x)) if exponent == 1 else power.format(show(field.gen()), exponent)


def _typeset_element(x: Element) -> str:
    return _element(x, latex, "{}^{{{}}}")


def _terms(f: Polynomial, element: Callable, times: str, power: str) -> list[str]:
    terms = []
    for i, c in reversed(list(enumerate(f.list()))):
        monomial = "" if i == 0 else f.variable_name() if i == 1 else power.format(f.variable_name(), i)
        coefficient = "" if c == 1 and i else f"({element(c)})" if " + " in element(c) and i else element(c)
        terms += [times.join(filter(None, [coefficient, monomial]))] * bool(c)
    return terms or ["0"]


def _pieces(value: Any) -> list[str]:
    """Return a value in parts between which a line may break."""
    if isinstance(value, MatrixPolynomial):
        return _shortened(value.pieces(_element), "+ ...")
    if isinstance(value, Polynomial):
        return "\n+ ".join(_terms(value, _element, "*", "{}^{}")).splitlines()
    if isinstance(value, Matrix):
        return [value.str(_element)] if value.ncols() <= _MOST_SHOWN else [value[:, :8].str(_element), "..."]
    if len(value) and isinstance(value[0], Matrix):
        return _shortened([entry.str(_element) for entry in value], "...")
    entries = [str(x) if isinstance(x, (str, int)) else _element(x) for x in _entries(value)]
    opening, closing = "[]" if isinstance(value, list) else "()"
    return (opening + ",\n".join(entries) + closing).splitlines()


def _entries(value: Any) -> list:
    return _shortened(list(value), "...", 4 * _MOST_SHOWN)


def _typeset(value: Any) -> str:
    if isinstance(value, MatrixPolynomial):
        return " + ".join(_shortened(value.typeset_terms(), r"\cdots"))
    if isinstance(value, Polynomial):
        return " + ".join(_terms(value, _typeset_element, " ", "{}^{{{}}}"))
    if isinstance(value, Matrix):
        rows = [" & ".join(map(_typeset_element, row[:_MOST_SHOWN])) for row in value.rows()]
        matrix = r"\left(\begin{array}{" + "c" * min(value.ncols(), _MOST_SHOWN) + "}" + r" \\ ".join(rows)
        return matrix + r"\end{array}\right)" + r" \cdots" * (value.ncols() > _MOST_SHOWN)
    if len(value) and isinstance(value[0], Matrix):
        return ", ".join(_shortened(list(map(_typeset, value)), r"\dots"))
    entries = [
        r"\dots" if isinstance(x, str) else str(x) if isinstance(x, int) else _typeset_element(x)
        for x in _entries(value)
    ]
    return "(" + ", ".join(entries) + ")"
