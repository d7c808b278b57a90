r"""
Encoders for quasi-cyclic codes

Both work from the reduced polynomial generator matrix `(g_{ij})`, and quasi-BCH codes have them too.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np
from sage.modules.free_module import FreeModule

from ...algorithms.encoding.maps import PolynomialMap
from ...arrays.polynomials import Poly
from ...support.hints import Space, Vector, Word
from ..base.coder import check_code
from ..base.encoder import BlockEncoder, SystematicEncoder
from .module import ModuleCode


class SystematicPolynomialEncoder(SystematicEncoder):
    r"""
    The encoder ``"SystematicPolynomial"``, which is the default.

    Symbol `i` of block `j` carries the message when `j \ge \deg g_{ii}`, and the message keeps its order. The other
    symbols come from a division by the generator matrix. The map is the same on every host.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(7), 6, 1, 3)
        sage: C.encode([1, 2, 3, 4])
        (1, 3, 1, 2, 3, 4)
    """

    _title = "Systematic polynomial"


class PolynomialEncoder(BlockEncoder):
    r"""
    The encoder ``"Polynomial"``, which multiplies a row of polynomials by the reduced generator matrix.

    A message is `\ell` polynomials, of which number `i` has degree below `m - \deg g_{ii}`.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: x = polygen(GF(2))
        sage: C = QuasiCyclicCode(4, [[1 + x, 1 + x^2]])
        sage: c = C.encode([x, 0], "Polynomial"); C.blocks(c)
        [(0, 0), (1, 1), (1, 0), (0, 1)]
        sage: C.unencode(c, "Polynomial")
        (x, 0)
    """

    _title = "Polynomial"

    def __init__(self, code: ModuleCode) -> None:
        check_code(code, ModuleCode)
        super().__init__(code)
        self._module = code._structure_

    @cached_property
    def _map(self) -> PolynomialMap:
        return PolynomialMap(self._module.generators, self._module.modulus)

    def _read(self, message: Word) -> np.ndarray:
        gf = self._module.gf
        sizes = self._map.sizes
        if not isinstance(message, (list, tuple, Vector)) or len(message) != len(sizes):
            raise ValueError(f"the message must be a list or a vector of {len(sizes)} polynomials")
        polynomials = [Poly(gf, gf.symbols.check_polynomial(f, "the message")) for f in message]
        for i, (f, size) in enumerate(zip(polynomials, sizes)):
            if f.degree >= size:
                raise ValueError(f"polynomial {i} of the message has degree {f.degree}, but must stay below {size}")
        return self._map.message(polynomials)

    def _write(self, message: np.ndarray) -> Vector:
        return self.message_space()([f.to_sage() for f in self._map.polynomials(message)])

    def message_space(self) -> Space:
        r"""
        Return the module of rows of `\ell` polynomials.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 21, 3, 7).encoder("Polynomial").message_space().rank()
            3
        """
        return FreeModule(self._words.symbols.polynomial_ring, self._words.block_size)
