r"""
The channels draw from Sage's random state, so ``set_random_seed`` makes them repeatable.
"""

from .blocks import BlockChannel, BlockErrorChannel, BlockErrorErasureChannel, BlockSymmetricChannel
from .bursts import GilbertElliottChannel
from .gaussian import GaussianChannel

__all__ = [
    "BlockChannel",
    "BlockErrorChannel",
    "BlockErrorErasureChannel",
    "BlockSymmetricChannel",
    "GaussianChannel",
    "GilbertElliottChannel",
]
