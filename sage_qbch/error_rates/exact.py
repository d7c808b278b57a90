"""Exact word error rates, where a decoder's outcome depends only on the numbers of wrong and erased blocks."""

from __future__ import annotations

import math

from sage.coding.channel import Channel
from sage.coding.decoder import Decoder

from ..channels import GaussianChannel, GilbertElliottChannel
from ..codes.adapters.decoders import guarantee_of
from ..storage import is_own
from .binomial import chance_of_more


def exact_rate(decoder: Decoder, channel: Channel) -> float | None:
    """Return the probability that the errors pass the radius, if the decoder is right exactly when they do not."""
    guarantee = guarantee_of(decoder)
    if not (guarantee.is_exact and is_own(channel)):
        return None
    code = decoder.code()
    noise = channel._noise_
    if isinstance(channel, GaussianChannel):
        # A wrong block is then far from uniform, but an exact radius holds whatever its value.
        bits_in_a_block = int(code.block_size() * code.base_field().degree())
        probability = -math.expm1(bits_in_a_block * math.log1p(-noise.flip_probability()))
        return chance_of_more(guarantee.radius, int(code.number_of_blocks()), probability)
    if isinstance(channel, GilbertElliottChannel):
        return noise.chance_of_more(guarantee.radius, int(code.block_size()))
    if channel.block_size() != code.block_size():
        return None
    if noise.probability:
        return chance_of_more(guarantee.radius, noise.blocks, noise.probability)
    # Each pair of a number of errors and a number of erasures is as likely as any other.
    fewest_errors, most_errors = noise.errors
    fewest_erasures, most_erasures = noise.erasures
    erasures = range(fewest_erasures, most_erasures + 1)
    lost_pairs = 0
    for erased in erasures:
        first_lost = max(guarantee.radius_beside(erased) + 1, fewest_errors)
        lost_pairs += len(range(first_lost, most_errors + 1))
    return lost_pairs / ((most_errors - fewest_errors + 1) * len(erasures))
