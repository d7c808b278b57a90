"""The one way in which a method of every code makes another code.

The classes of the results are subclasses of ``BlockCode``, so it cannot import them. ``codes/__init__.py`` fills in
the table.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal

Derivation = Literal[
    "linear", "without blocks", "shortened", "punctured", "extended", "permuted", "concatenated", "constructed"
]
MAKERS: dict[Derivation, Callable[..., Any]] = {}


def derive(derivation: Derivation, *arguments: Any) -> Any:
    return MAKERS[derivation](*arguments)
