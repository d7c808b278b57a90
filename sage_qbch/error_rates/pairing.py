"""Which decoders go with which channels, and what passes between them."""

from __future__ import annotations

from typing import Any

from sage.coding.channel import Channel
from sage.coding.decoder import Decoder
from sage.modules.free_module import FreeModule_generic
from sage.rings.real_double import RDF
from sage.sets.cartesian_product import CartesianProduct

from ..channels import GaussianChannel
from ..codes.decoders.soft import SoftDecoder
from ..storage import is_own
from .old_releases import was_sages


def _is_real(space: Any) -> bool:
    return isinstance(space, FreeModule_generic) and RDF.has_coerce_map_from(space.base_ring())


def takes_ratios(decoder: Decoder) -> bool:
    """Tell whether a decoder is soft. One that a user wrote may have no tags, so its input space counts too."""
    return _is_real(decoder.input_space()) or "soft-decision" in getattr(decoder, "_decoder_type", ())


def gives_ratios(channel: Channel, decoder: Decoder) -> bool:
    """Tell whether a channel gives log-likelihood ratios. Between foreign parties, reals may mean anything."""
    return isinstance(channel, GaussianChannel) or (is_own(decoder) and _is_real(channel.output_space()))


def has_bit_errors(channel: Channel, decoder: Decoder) -> bool:
    """Tell whether there are message bits, and whether they can be read off what the channel gives."""
    code = decoder.code()
    if code.base_field().characteristic() != 2 or not code.dimension():
        return False
    output = channel.output_space()
    return gives_ratios(channel, decoder) or isinstance(output, CartesianProduct) or output == channel.input_space()


def runs_on_arrays(decoder: Decoder, channel: Channel, batched: bool | None) -> bool:
    """Tell whether the words go through as arrays, or else as one Sage vector at a time."""
    if batched is None:
        batched = isinstance(channel, GaussianChannel) or not was_sages(decoder)
    return batched and is_own(decoder) and is_own(channel)


def check_pair(decoder: Decoder, channel: Any, name: str) -> None:
    code = decoder.code()
    if not isinstance(channel, Channel):
        raise TypeError(f"{name} must be a channel, not {channel!r}")
    if channel.input_space() != code.ambient_space():
        raise ValueError(f"{name} carries {channel.input_space()}, but the code lies in {code.ambient_space()}")
    if isinstance(decoder, SoftDecoder) and not _is_real(channel.output_space()):
        raise ValueError(f"{name} gives hard decisions, but the decoder takes ratios. Use GaussianChannel")
    if isinstance(channel.output_space(), CartesianProduct) and "error-erasure" not in decoder.decoder_type():
        raise ValueError(f'{name} erases, but the decoder takes no erasures. Use C.decoder("ErrorErasure")')
    if isinstance(channel, GaussianChannel) and channel.code().dimension() != code.dimension():
        raise ValueError(
            f"{name} sets its noise for dimension {channel.code().dimension()}, but the code has dimension "
            f"{code.dimension()}, so its Eb/N0 would be false"
        )
