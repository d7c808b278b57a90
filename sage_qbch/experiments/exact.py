"""Exact word error rates, where a decoder's outcome depends only on the numbers of wrong and erased blocks."""

from __future__ import annotations

from typing import Any

from scipy.special import bdtrc

from ..storage import is_own


def exact_rate(decoder: Any, channel: Any) -> float | None:
    """Return the probability that the errors pass the radius, if the decoder is right exactly when they do not."""
    if not (is_own(decoder) and is_own(channel)) or channel.block_size() != decoder.code().block_size():
        return None
    if "always-succeed" not in decoder.decoder_type():
        return None
    noise = channel._noise
    if noise.probability:
        return float(bdtrc(_radius(decoder, 0), noise.blocks, noise.probability))
    (low, high), erasures = noise.errors, range(noise.erasures[0], noise.erasures[1] + 1)
    wrong = sum(max(high - max(low - 1, _radius(decoder, f)), 0) for f in erasures)
    return wrong / ((high - low + 1) * len(erasures))


def _radius(decoder: Any, erasures: int) -> int:
    """Return the most errors corrected beside some erasures, or -1 if there are too many of those."""
    if "error-erasure" not in decoder.decoder_type():
        return int(decoder.decoding_radius())
    try:
        return int(decoder.decoding_radius(erasures))
    except ValueError:
        return -1
