"""The code classes, which check input and call down.

Each family has a folder with ``code.py``, ``structure.py``, ``encoders.py`` and ``decoders.py``. Its ``__init__.py``
registers them. The table here says which classes the methods of every code return.
"""

from .base.derivations import MAKERS
from .chains import as_parent
from .concatenated import concatenated
from .constructions import ConstructedCode, PermutedCode
from .derived import DerivedCode, ExtendedSumCode, PuncturedSymbolsCode, ShortenedCode, runs_of
from .linear import BlockLinearCode

MAKERS.update(
    {
        "linear": BlockLinearCode,
        "without blocks": lambda code, *flags: DerivedCode(as_parent(code), *map(runs_of, flags)),
        "shortened": lambda code, positions: ShortenedCode(as_parent(code), positions),
        "punctured": lambda code, positions: PuncturedSymbolsCode(as_parent(code), positions),
        "extended": lambda code: ExtendedSumCode(as_parent(code)),
        "permuted": lambda code, permutation: PermutedCode(as_parent(code), permutation),
        "concatenated": lambda outer, inner: concatenated(as_parent(outer), as_parent(inner)),
        "constructed": lambda name, parts, subfield=None: ConstructedCode(name, list(map(as_parent, parts)), subfield),
    }
)
