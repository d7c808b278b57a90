"""The description of a code that the rest of the package works from.

A code class faces the user: it checks input and has the docstrings. Its :class:`Structure` describes it on arrays. A
family supplies one subclass, and a derived code wraps the structure of its parent. The functions in ``correctors.py``
and ``distances.py`` choose a decoder and a search for a structure.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property

import numpy as np

from ...algorithms.decoding.rows import RowSystem
from ...algorithms.encoding.maps import MatrixMap
from ...algorithms.encoding.message_map import MessageMap
from ...algorithms.encoding.systematic import DenseSystematic, Systematic, first_positions
from ...algorithms.weights.bounds import Bounds
from ...algorithms.weights.problem import Problem
from ...arrays.arithmetic import arithmetic
from ...arrays.words import SparseRow, Words
from ...support.checks import check_dense, check_length
from ...support.hints import Field, Matrix

HAMMING = 1  # a metric is named by the size of the blocks that it counts
# A hash within these takes some tens of milliseconds. They depend on the sizes alone, so that equal codes hash alike.
_HASHED_ENTRIES = 2**22
_HASHED_BIT_OPERATIONS = 2**33
_SPARSE_SHARE = 1 / 5  # of the entries of a matrix that are not zero, at most; not tuned
_MOST_SPARSE_ENTRIES = 2**23


class Structure(ABC):
    """A linear code on arrays. A subclass must give ``systematic``, and overrides what it can do better."""

    code_class = "BlockCode"  # the name by which users know the codes that have this structure
    has_true_radius_as_row = False  # whether a row of an interleaved code is decoded by its true distance, if small
    dual_of: Structure | None = None  # if the code was made as a dual; the rows given for that one are its checks

    def __init__(self, field: Field, blocks: int, block_size: int, parents: Sequence[Structure] = ()) -> None:
        check_length(blocks, block_size)
        self.parents = parents
        self.depth: int = max((parent.depth + 1 for parent in parents), default=0)
        self.words = Words(field, blocks, block_size)
        self.gf = arithmetic(field)
        self.blocks = blocks
        self.block_size = block_size
        self.length = blocks * block_size
        self.proven: dict[int, Bounds] = {}  # by metric

    # Encoding

    @property
    @abstractmethod
    def systematic(self) -> Systematic:
        """Whichever systematic map is cheapest."""

    @property
    def message_map(self) -> MessageMap:
        """The map of the default encoder."""
        return self.systematic

    @cached_property
    def echelon(self) -> Systematic:
        """The map that has the message at the first positions that can carry it."""
        return first_positions(self.systematic)

    @property
    def message_last(self) -> Systematic | None:
        """The map that has the message at the last positions that can carry it, if that needs no elimination."""
        code = self.systematic
        return code if code.is_information[code.redundancy :].all() else None

    @property
    def dimension(self) -> int:
        return self.systematic.dimension

    def are_codewords(self, words: np.ndarray, threads: int = 1) -> np.ndarray:
        return self.systematic.are_codewords(words, threads)

    def has_subcode(self, other: Structure) -> bool:
        return other.length == self.length and all(
            self.are_codewords(words).all() for words in other.systematic.basis()
        )

    @cached_property
    def hash_of_subspace(self) -> int:
        """A hash of the reduced echelon form, or of the sizes alone where that form would take long to find."""
        q, n, k = self.gf.order, self.length, self.dimension
        bit_operations_a_product = (q - 1).bit_length() ** 2 if q <= 256 else 2**13
        bit_operations = min(k, n - k) ** 2 * n * bit_operations_a_product
        if k * (n - k) > _HASHED_ENTRIES or bit_operations > _HASHED_BIT_OPERATIONS:
            return hash((q, n, k))
        parity = self.echelon.parity()
        entries = tuple(parity.flat) if parity.dtype == object else parity.tobytes()
        return hash((q, self.echelon.is_information.tobytes(), entries))

    def given_rows(self) -> list[SparseRow]:
        """Return words that span the code, as its maker gave them if they are known. They need not be independent."""
        return list(map(SparseRow.of, self.systematic.generator()))

    def given_matrix(self) -> np.ndarray:
        """Return those rows if they are sparse, and otherwise a basis."""
        if not self.is_given_sparse:
            return self.systematic.generator()
        rows = self.given_rows()
        check_dense(self.gf.symbols.field, len(rows), self.length)
        matrix = self.gf.zeros(len(rows), self.length)
        for dense, row in zip(matrix, rows):
            dense[row.positions] = row.values
        return matrix

    def given_entries(self) -> tuple[int, int] | None:
        """Return the number of those rows and that of their non-zero entries, if the maker gave any."""
        return None

    @cached_property
    def is_given_sparse(self) -> bool:
        rows, entries = self.given_entries() or (0, 0)
        return 0 < entries <= min(_SPARSE_SHARE * rows * self.length, _MOST_SPARSE_ENTRIES)

    @property
    def sparse_checks(self) -> Callable[[], list[SparseRow]] | None:
        """Gives the parity checks with which the code was made, if they are sparse."""
        return self.dual_of.given_rows if self.dual_of and self.dual_of.is_given_sparse else None

    # Weights

    def designed_bound(self) -> int:
        """Return a lower bound on the block distance that costs nothing."""
        return 1

    def low_weight_words(self) -> Iterable[np.ndarray]:
        """Return some non-zero codewords that cost little, for a search to start from."""
        return self.systematic.low_weight_words()

    def problem(self, metric: int) -> Problem:
        """Describe the code to the distance engine, which asks for a matrix only if it needs one."""
        return Problem(
            self.gf,
            self.length,
            self.dimension,
            metric,
            generator=lambda: self.systematic.generator(),
            parity_checks=lambda: self.systematic.parity_checks(),
            sparse_checks=self.sparse_checks,
        )

    def symmetric_problem(self, metric: int) -> Problem:
        """Do the same, with any shift that :meth:`problem` must leave out because stored checkpoints do without it."""
        return self.problem(metric)

    def algebraic_bounds(self, metric: int, report: Callable[[int], None]) -> Iterator[int]:
        """Yield lower bounds from theorems that take some work. ``report`` is told of it, and may raise to end it."""
        return iter(())

    def searched_bound(self, metric: int) -> int:
        """Return the best lower bound that searches on this code have proved. One for blocks holds for symbols too."""
        return max((bounds.lower for size, bounds in self.proven.items() if size >= metric), default=1)

    def known_bound(self, metric: int) -> int:
        return max(self.designed_bound(), self.searched_bound(metric))

    # Decoding

    @property
    def rows(self) -> RowSystem | None:
        """The generalized Reed-Solomon codes onto which the words project, if there are any."""
        return None

    @property
    def why_no_rows(self) -> str:
        return "the code has no rows of Reed-Solomon codes"


class MatrixStructure(Structure):
    """The row space of a matrix, which is asked for when it is needed. Rows that depend on earlier ones are dropped."""

    def __init__(self, field: Field, blocks: int, block_size: int, matrix: Callable[[], Matrix]) -> None:
        super().__init__(field, blocks, block_size)
        self.matrix = matrix

    def given_rows(self) -> list[SparseRow]:
        return list(map(SparseRow.of, self.gf.symbols.array(self.matrix())))

    def given_entries(self) -> tuple[int, int]:
        array = self.gf.symbols.array(self.matrix())
        return len(array), int(np.count_nonzero(array))

    @cached_property
    def message_map(self) -> MatrixMap:
        return MatrixMap.of_first_independent(self.gf, self.gf.symbols.array(self.matrix()))

    @property
    def systematic(self) -> Systematic:
        return self.message_map.systematic

    @cached_property
    def echelon(self) -> Systematic:
        return self.systematic


class DualStructure(MatrixStructure):
    """The row space of the parity-check matrix of another code. If that has few rows itself, the matrix can wait."""

    dual_of: Structure

    def __init__(self, dual: Structure, matrix: Callable[[], Matrix]) -> None:
        super().__init__(dual.gf.symbols.field, dual.length, 1, cache(matrix))
        self.dual_of = dual

    @cached_property
    def systematic(self) -> Systematic:
        if 2 * self.dual_of.dimension > self.length:
            return self.message_map.systematic
        return DenseSystematic(self.gf, self.dual_of.systematic.generator(), kernel=True)
