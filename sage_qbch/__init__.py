"""Quasi-BCH codes for SageMath."""

from .support import compat  # starts Sage, so it comes first

# isort: split
from .algebra.evaluation import left_evaluation, right_evaluation
from .algebra.roots import is_primitive_root_of_unity, primitive_root_of_unity, random_primitive_root_of_unity
from .channels import (
    BlockErrorChannel,
    BlockErrorErasureChannel,
    BlockSymmetricChannel,
    GaussianChannel,
    GilbertElliottChannel,
)
from .codes.alternant import QuasiCyclicAlternantCode
from .codes.interleaved import InterleavedCode
from .codes.linear import BlockLinearCode
from .codes.quasi_bch import QuasiBCHCode
from .codes.quasi_cyclic import QuasiCyclicCode
from .codes.quasi_twisted import QuasiTwistedCode
from .codes.reed_solomon import LeftReedSolomonCode, RightReedSolomonCode
from .codes.rings import ReedSolomonCodeOverRing
from .error_rates.curves import error_rate_curve
from .error_rates.plots import plot_error_rates
from .error_rates.simulation import simulate
from .files.reading import read_code
from .files.writing import write_code
from .finding.best_code import find_best_code
from .finding.best_known import best_known_distance
from .finding.quasi_bch import find_codes
from .finding.quasi_cyclic import find_quasi_cyclic_codes
from .finding.records import find_records
from .moved import keep_old_paths
from .prompt import load_ipython_extension, show_true_calls

keep_old_paths()

__version__ = "1.3.0"

__all__ = [
    "BlockErrorChannel",
    "BlockErrorErasureChannel",
    "BlockLinearCode",
    "BlockSymmetricChannel",
    "GaussianChannel",
    "GilbertElliottChannel",
    "InterleavedCode",
    "LeftReedSolomonCode",
    "QuasiBCHCode",
    "QuasiCyclicAlternantCode",
    "QuasiCyclicCode",
    "QuasiTwistedCode",
    "ReedSolomonCodeOverRing",
    "RightReedSolomonCode",
    "best_known_distance",
    "error_rate_curve",
    "find_best_code",
    "find_codes",
    "find_quasi_cyclic_codes",
    "find_records",
    "is_primitive_root_of_unity",
    "left_evaluation",
    "plot_error_rates",
    "primitive_root_of_unity",
    "random_primitive_root_of_unity",
    "read_code",
    "right_evaluation",
    "simulate",
    "write_code",
]

show_true_calls(globals()[name] for name in __all__)
