"""Concatenated codes, and the names of their encoders and decoders."""

from ..base.coder import register
from ..decoders import EVERY_CODE
from ..linear.encoders import MatrixEncoder
from ..quasi_cyclic import DECODERS, ENCODERS
from .code import ConcatenatedCode, ConcatenatedDecoder, ConcatenatedQuasiCyclicCode, concatenated

_ENCODER: dict[str, type] = {"GeneratorMatrix": MatrixEncoder}
_DECODER: dict[str, type] = {"Concatenated": ConcatenatedDecoder}

register(ConcatenatedCode, _ENCODER, {**EVERY_CODE, **_DECODER})
register(ConcatenatedQuasiCyclicCode, {**ENCODERS, **_ENCODER}, {**DECODERS, **_DECODER})

__all__ = ["concatenated"]
