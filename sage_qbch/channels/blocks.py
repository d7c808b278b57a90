r"""
Channels that corrupt whole blocks

A word is cut into blocks of ``ell`` symbols. A wrong block is drawn uniformly from the blocks that differ from the
one sent.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from sage.coding.abstract_code import AbstractCode
from sage.coding.channel import Channel, format_interval
from sage.modules.free_module import FreeModule_ambient_field
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer

from ..algebra.standard_fields import sage_stream
from ..arrays.symbols import symbols
from ..arrays.words import Words
from ..kernel.noise import Noise
from ..storage import Stored
from ..support.checks import check_field, check_integer, check_probability
from ..support.hints import Space, Vector, Word


def _with_block_size(space: Any, ell: Any, **others: Any) -> list:
    """Return ``ell`` and the other arguments. After a code ``ell`` may be left out, and the others then move up."""
    given = [value for value in (ell, *others.values()) if value is not None]
    if isinstance(space, AbstractCode) and len(given) == len(others):
        return [space.block_size() if hasattr(space, "block_size") else 1, *given]
    if len(given) <= len(others):
        names = ", ".join(others)
        raise TypeError(f"the arguments are (code, {names}) or (space, ell, {names})")
    return given


class BlockChannel(Stored, Channel):
    """What the block channels share."""

    def __init__(self, space: Space, ell: int) -> None:
        if isinstance(space, AbstractCode):
            space = space.ambient_space()
        if not isinstance(space, FreeModule_ambient_field):
            raise TypeError(f"space must be a code over a field, or a whole vector space, not {space!r}")
        field = check_field(space.base_ring(), "the base of space")
        ell = check_integer(ell, "ell", 1)
        if space.dimension() % ell:
            raise ValueError(f"ell = {ell} does not divide the length {space.dimension()}")
        self._words = Words(field, int(space.dimension()) // ell, ell)
        self._noise_: Any = Noise(int(field.order()), self._words.blocks, ell)
        Channel.__init__(self, self._words.space, self._words.space)

    def _arguments_(self) -> dict[str, Any]:
        return {"space": self.input_space(), "ell": self.block_size()}

    def _range(self, number: Any, name: str) -> tuple[int, int]:
        bounds = number if isinstance(number, (tuple, list)) else (number, number)
        if len(bounds) != 2:
            raise ValueError(f"{name} must be an integer or a pair of integers, not {number!r}")
        low, high = (check_integer(bound, name, 0) for bound in bounds)
        if not low <= high <= self._words.blocks:
            raise ValueError(
                f"{name} is {number}, but it must be a number or a range from 0 to {self._words.blocks} blocks"
            )
        return low, high

    def _title(self) -> str:
        raise NotImplementedError

    def _place(self) -> str:
        return f"on blocks of size {self.block_size()} of "

    def _repr_(self) -> str:
        return f"{self._title()}, {self._place()}{self.input_space()}"

    def _latex_(self) -> str:
        return rf"\textnormal{{{self._title()}, {self._place()}}}{self.input_space()._latex_()}"

    def block_size(self) -> Integer:
        r"""
        Return the number of symbols in a block.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: BlockErrorChannel(GF(2)^12, 3, 2).block_size()
            3
        """
        return Integer(self._words.block_size)

    def transmit(self, message: Word) -> Vector:
        r"""
        Return what is received for ``message``, a word in any of its forms. Calling the channel does the same.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: BlockErrorChannel(GF(2)^3, 1, 3).transmit([1, 0, 0])
            (0, 1, 1)
        """
        return self.transmit_unsafe(self._words.vector(message))

    __call__ = transmit

    def transmit_unsafe(self, message: Word) -> Vector:
        r"""
        Do as :meth:`transmit`, for a ``message`` that is known to be a vector of the input space.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: BlockErrorChannel(GF(2)^3, 1, 3).transmit_unsafe(vector(GF(2), [1, 0, 0]))
            (0, 1, 1)
        """
        noise = self._noise_.draw(sage_stream(), 1)
        (errors,) = noise.errors
        (erased,) = noise.erased
        error_vector = self._words.changed(self._words.space.zero(), np.zeros_like(errors), errors)
        return self._output(message + error_vector, erased)

    def _output(self, received: Word, erased: np.ndarray) -> Vector:
        return received


class BlockErrorChannel(BlockChannel):
    r"""
    A channel that makes a given number of blocks wrong.

    INPUT:

    - ``space`` -- a code, or its ambient space
    - ``ell`` -- the number of symbols in a block. After a code, leave it out to take the code's blocks
    - ``number_errors`` -- an integer, or a pair ``(least, most)`` between which the number is drawn uniformly

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(2), 21, 3, 7)
        sage: channel = BlockErrorChannel(C, 2); channel
        Block error channel creating 2 errors, on blocks of size 3 of
        Vector space of dimension 63 over Finite Field of size 2
        sage: c = C.random_element()
        sage: C.block_weight(channel(c) - c)
        2
        sage: channel == BlockErrorChannel(GF(2)^63, 3, 2)
        True
    """

    def __init__(self, space: Space, ell: Any = None, number_errors: Any = None) -> None:
        ell, number_errors = _with_block_size(space, ell, number_errors=number_errors)
        super().__init__(space, ell)
        self._noise_ = self._noise_._replace(errors=self._range(number_errors, "number_errors"))

    def _arguments_(self) -> dict[str, Any]:
        return {**super()._arguments_(), "number_errors": self.number_errors()}

    def _title(self) -> str:
        return f"Block error channel creating {format_interval(self.number_errors())} errors"

    def number_errors(self) -> tuple:
        r"""
        Return the least and the greatest number of wrong blocks.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: BlockErrorChannel(GF(2)^12, 3, 2).number_errors()
            (2, 2)
        """
        return tuple(map(Integer, self._noise_.errors))


class BlockErrorErasureChannel(BlockErrorChannel):
    r"""
    A channel that makes some blocks wrong and erases others.

    INPUT:

    - ``space``, ``ell``, ``number_errors`` -- as for :class:`BlockErrorChannel`
    - ``number_erasures`` -- an integer or a pair, likewise

    OUTPUT: as in Sage, a pair of the word, with zeros in the erased blocks, and a vector over `\GF{2}` that has a 1
    for each erased symbol.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(2), 21, 3, 7)
        sage: c = C.random_element()
        sage: y, erased = BlockErrorErasureChannel(C.ambient_space(), 3, 1, 4)(c)
        sage: erased.hamming_weight()
        12
        sage: C.decode_to_code((y, erased), "ErrorErasure") == c
        True
    """

    def __init__(self, space: Space, ell: Any = None, number_errors: Any = None, number_erasures: Any = None) -> None:
        numbers = _with_block_size(space, ell, number_errors=number_errors, number_erasures=number_erasures)
        ell, number_errors, number_erasures = numbers
        super().__init__(space, ell, number_errors)
        self._noise_ = self._noise_._replace(erasures=self._range(number_erasures, "number_erasures"))
        most_errors = max(self._noise_.errors)
        most_erasures = max(self._noise_.erasures)
        if most_errors + most_erasures > self._words.blocks:
            raise ValueError(
                f"{most_errors} errors and {most_erasures} erasures do not fit in {self._words.blocks} blocks"
            )
        self._output_space = self._words.with_erasures()

    def _arguments_(self) -> dict[str, Any]:
        return {**super()._arguments_(), "number_erasures": self.number_erasures()}

    def _title(self) -> str:
        errors = format_interval(self.number_errors())
        erasures = format_interval(self.number_erasures())
        return f"Block error-and-erasure channel creating {errors} errors and {erasures} erasures"

    def _output(self, received: Word, erased: np.ndarray) -> Vector:
        flags = np.repeat(erased, self._words.block_size)
        for position in np.flatnonzero(flags).tolist():
            received[position] = 0
        return received, symbols(GF(2)).vector(flags.view(np.uint8))

    def number_erasures(self) -> tuple:
        r"""
        Return the least and the greatest number of erased blocks.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: BlockErrorErasureChannel(GF(2)^12, 3, 1, (0, 2)).number_erasures()
            (0, 2)
        """
        return tuple(map(Integer, self._noise_.erasures))


class BlockSymmetricChannel(BlockChannel):
    r"""
    A channel that makes each block wrong with one probability, independently of the others.

    INPUT:

    - ``space``, ``ell`` -- as for :class:`BlockErrorChannel`
    - ``probability`` -- a number from 0 to 1

    EXAMPLES::

        sage: from sage_qbch import *
        sage: BlockSymmetricChannel(GF(2)^12, 3, 0.25)
        Block symmetric channel with error probability 0.25, on blocks of size 3 of
        Vector space of dimension 12 over Finite Field of size 2
    """

    def __init__(self, space: Space, ell: Any = None, probability: Any = None) -> None:
        ell, probability = _with_block_size(space, ell, probability=probability)
        super().__init__(space, ell)
        self._noise_ = self._noise_._replace(probability=check_probability(probability, "probability"))

    def _arguments_(self) -> dict[str, Any]:
        return {**super()._arguments_(), "probability": self.error_probability()}

    def _title(self) -> str:
        return f"Block symmetric channel with error probability {self.error_probability()}"

    def error_probability(self) -> float:
        r"""
        Return the probability that a block is received wrong.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: BlockSymmetricChannel(GF(2)^12, 3, 1/4).error_probability()
            0.25
        """
        return self._noise_.probability
