"""The code classes, which check input and call down.

Each family has a folder with ``code.py``, ``structure.py``, ``encoders.py`` and ``decoders.py``. Its ``__init__.py``
registers them. The names here are the classes that the methods of every code return.
"""

from .chains import as_parent
from .constructions import ConstructedCode, PermutedCode
from .derived import DerivedCode, ExtendedSumCode, PuncturedSymbolsCode, ShortenedCode, runs_of
from .linear import BlockLinearCode

__all__ = [
    "BlockLinearCode",
    "ConstructedCode",
    "DerivedCode",
    "ExtendedSumCode",
    "PermutedCode",
    "PuncturedSymbolsCode",
    "ShortenedCode",
    "as_parent",
    "runs_of",
]
