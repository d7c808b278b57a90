"""Quasi-cyclic codes, and the names of their encoders and decoders."""

from ..base.coder import register
from ..decoders import EVERY_CODE
from .code import QuasiCyclicCode
from .decoders import HartmannTzengDecoder, SpectralDecoder
from .encoders import PolynomialEncoder, SystematicPolynomialEncoder

ENCODERS: dict[str, type] = {"SystematicPolynomial": SystematicPolynomialEncoder, "Polynomial": PolynomialEncoder}
DECODERS: dict[str, type] = {**EVERY_CODE, "Spectral": SpectralDecoder, "HartmannTzeng": HartmannTzengDecoder}

register(QuasiCyclicCode, encoders=ENCODERS, decoders=DECODERS)
