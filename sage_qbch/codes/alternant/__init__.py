"""Quasi-cyclic alternant codes, and the names of their encoders and decoders."""

from ..base.coder import register
from ..decoders import ErrorErasureDecoder
from ..quasi_cyclic import DECODERS, ENCODERS
from .code import QuasiCyclicAlternantCode

register(
    QuasiCyclicAlternantCode,
    encoders=ENCODERS,
    decoders={**DECODERS, "ErrorErasure": ErrorErasureDecoder},
)
