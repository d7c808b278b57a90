"""Constructions X and XX on a lattice of subcodes, with their decoder.

W. O. Alltop, *A method for extending binary linear codes*, IEEE Trans. Inf. Theory 30 (1984), gave the second.
"""

from __future__ import annotations

import numpy as np

from ...algorithms.decoding.corrector import Corrector
from ...algorithms.decoding.derived import on_symbols
from ...algorithms.decoding.tails import Tail, TailCorrector
from ..base.correctors import algebraic_corrector, corrector_of_a_part
from ..base.structure import HAMMING, Structure
from .structure import Constructed


class WithTails(Constructed):
    """``2^t`` codes of one length, and ``t`` tails. Code ``s`` is the meet of the subcodes in the bits of ``s``.

    The result holds the last of those. Each tail adds as many cosets of it as it can encode, from the subcode on which
    the other tails are zero. A last tail of dimension zero only pads the words, and has no subcode.
    """

    def __init__(self, *arguments: Structure | bool) -> None:
        parts = [part for part in arguments if isinstance(part, Structure)]
        count = (len(parts) - (not parts[-1].dimension)).bit_length() - 1
        self.lattice = parts[: 2**count]
        self.tails = parts[2**count :][:count]
        super().__init__(parts, parts[0].length + sum(part.length for part in parts[2**count :]), is_echelon=True)

    @property
    def dimension(self) -> int:
        return self.lattice[-1].dimension + sum(tail.dimension for tail in self.tails)

    def places(self, number: int) -> slice:
        start = self.lattice[0].length + sum(tail.length for tail in self.tails[:number])
        return slice(start, start + self.tails[number].length)

    def rows_of(self, number: int) -> np.ndarray:
        """Return the generators that have a tail."""
        tail = self.tails[number]
        least = self.lattice[-1]
        both = np.vstack([least.systematic.generator(), self.lattice[-1 - (1 << number)].systematic.generator()])
        rows = self.gf.zeros(tail.dimension, self.length)
        rows[:, : least.length] = both[self.gf.spanning(both)[least.dimension :][: tail.dimension]]
        rows[:, self.places(number)] = tail.systematic.generator()
        return rows

    def _build(self) -> np.ndarray:
        least = self.lattice[-1]
        without_tails = self.gf.zeros(least.dimension, self.length)
        without_tails[:, : least.length] = least.systematic.generator()
        return np.vstack([without_tails, *map(self.rows_of, range(len(self.tails)))])

    def designed_bound(self) -> int:
        added = [tail.known_bound(HAMMING) for tail in self.tails]
        return min(
            main.known_bound(HAMMING) + sum(weight for i, weight in enumerate(added) if not zeros >> i & 1)
            for zeros, main in enumerate(self.lattice)
        )


@algebraic_corrector.register
def _algebraic_corrector(code: WithTails) -> Corrector | None:
    mains = [on_symbols(corrector) for main in code.lattice if (corrector := algebraic_corrector(main))]
    if len(mains) < len(code.lattice):
        return None
    tails = [
        Tail(corrector_of_a_part(tail, HAMMING), code.rows_of(i), code.places(i)) for i, tail in enumerate(code.tails)
    ]
    return TailCorrector(code.systematic, mains, tails, code.lattice[0].length)
