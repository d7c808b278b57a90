"""What an encoding algorithm offers to the encoder that wraps it."""

from __future__ import annotations

from abc import ABC, abstractmethod

import numpy as np

from ...arrays.arithmetic import Arithmetic
from ...support.checks import check_dense


class MessageMap(ABC):
    """A linear map from messages onto a code, on arrays. Unless the backend is ``"sage"``, any thread may encode."""

    gf: Arithmetic
    length: int
    dimension: int

    @abstractmethod
    def encode(self, messages: np.ndarray, threads: int = 1) -> np.ndarray:
        """Return the codeword of each row."""

    @abstractmethod
    def unencode(self, word: np.ndarray) -> np.ndarray:
        """Return the message of one codeword."""

    def unencode_each(self, words: np.ndarray) -> np.ndarray:
        return self.gf.array(list(map(self.unencode, words))).reshape(len(words), self.dimension)

    def generator(self) -> np.ndarray:
        """Return the codewords of the unit messages."""
        check_dense(self.gf.symbols.field, self.dimension, self.length)
        return self.encode(self.gf.identity(self.dimension))
