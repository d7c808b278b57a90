"""Which path runs: the build of the kernel that covers a field, and the instruction set that it may use."""

from __future__ import annotations

import importlib
import os
import sys
import warnings
from importlib.machinery import PathFinder
from typing import Any

import numpy as np

LARGEST_TABULATED_FIELD = 2**20
LARGEST_COMPILED_FIELD = 2**64
VECTOR_BACKENDS = ("avx2", "neon")
BACKENDS = ("avx2", "portable", "sage")  # one cap for each kind of arithmetic, on any processor

# Apart from the first, these are the values of ``level`` in weights.h. NEON has the level of AVX2.
NO_KERNEL = -1
PORTABLE = 0
AVX2 = 1
AVX512 = 2
_LEVELS = {"avx512": AVX512, "avx2": AVX2, "neon": AVX2, "portable": PORTABLE, "sage": NO_KERNEL}


def _warn_of_a_hidden_build(name: str) -> None:
    """Warn if these sources, which have no kernel, stand in front of an installed copy that has one."""
    folders = [os.path.join(entry, "sage_qbch", "kernel") for entry in sys.path]
    if hidden := PathFinder.find_spec(name, folders):
        warnings.warn(
            "sage_qbch was imported from sources without a compiled kernel, so Sage's slower arithmetic takes the "
            f"place of {hidden.origin}. Start Sage outside the checkout to use the installed package",
            stacklevel=3,
        )


def _built(name: str) -> Any:
    """Return a compiled module, or ``None`` if it was not built or does not load."""
    try:
        return importlib.import_module(f"{__package__}.{name}")
    except ModuleNotFoundError:  # installed without a compiler, or with one that has no 128-bit integers
        _warn_of_a_hidden_build(name)
        return None
    except (ImportError, ValueError) as error:  # a missing library or symbol, or a build for another NumPy
        warnings.warn(
            f"the compiled kernel of sage_qbch does not load, so Sage's slower arithmetic takes its place: {error}. "
            "Install the package again to rebuild it",
            stacklevel=2,
        )
        return None


native = _built("_native")
wide = native and _built("_wide")


def module_for(field_order: int) -> Any:
    """Return the build of the kernel that covers a field, or ``None``."""
    if field_order <= LARGEST_TABULATED_FIELD:
        return native
    if field_order <= LARGEST_COMPILED_FIELD:
        return wide
    return None


def instruction_level() -> int:
    """Return the best level that the build, the processor and ``SAGE_QBCH_BACKEND`` all allow."""
    allowed = os.environ.get("SAGE_QBCH_BACKEND") or "avx512"
    if allowed not in _LEVELS:
        raise ValueError(f"SAGE_QBCH_BACKEND is {allowed!r}; set it to one of {', '.join(_LEVELS)}, or unset it")
    if native is None:
        return NO_KERNEL
    return min(_LEVELS[allowed], native.BEST_LEVEL)


def backend(field_order: int = 2) -> str:
    """Return the fastest allowed path for the arithmetic of a field of this order. It does not name AVX-512."""
    level = instruction_level()
    if level == NO_KERNEL or module_for(field_order) is None:
        return "sage"
    return "portable" if level == PORTABLE else native.BEST_PATH


def symbol_type(order: int) -> np.dtype:
    """Return the smallest unsigned type that holds the elements of a field, or ``object`` if none does."""
    return np.min_scalar_type(int(order) - 1)
