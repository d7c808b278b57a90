"""What only the seeds and checkpoints of earlier releases need.

Version 1.0 left the syndrome decoder, and the decoders of punctured and extended codes, to Sage, and version 1.1 the
codes that the constructions return. Their counts for a seed stay, and so do their checkpoints. Version 1.1 also
miscounted on some channels that erase.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.coding.decoder import Decoder
from sage.coding.linear_code import LinearCode
from sage.sets.cartesian_product import CartesianProduct

from ..codes.adapters.decoders import guarantee_of
from ..codes.decoders.nearest import SyndromeDecoder
from ..codes.derived.decoders import ExtendedDecoder, PuncturedDecoder
from ..codes.derived.symbols import SymbolCode
from ..jobs.journal import digest_of, earlier_fingerprints, plain
from ..storage import is_own


def was_sages(decoder: Decoder) -> bool:
    """Tell whether a decoder of the package must still be simulated as Sage's are, one word at a time."""
    return isinstance(decoder, (SyndromeDecoder, PuncturedDecoder, ExtendedDecoder))


class _Printed(str):
    """The ``repr`` of a large value, which then stands for it in many digests."""

    __repr__ = str.__str__


def earlier_digests(decoder: Decoder, channels: Any, seed: int) -> Iterator[str]:
    """Yield the digests that an experiment may have had in an earlier version."""
    yield from earlier_fingerprints(decoder, channels, seed)
    forms = list(_forms_in_sage(decoder))
    if not forms:
        return
    code = decoder.code()
    as_in_sage = code.generator_matrix() if isinstance(code, (SymbolCode, LinearCode)) else code
    plain_code = _Printed(repr(plain(as_in_sage)))
    plain_channels = plain(channels)
    for class_name, printed in forms:
        yield digest_of(("tuple", (class_name, printed, plain_code), plain_channels, seed))


def _forms_in_sage(decoder: Decoder) -> Iterator[tuple[str, str]]:
    """Yield the class and each printed form that Sage's counterpart may have had."""
    if not is_own(decoder):
        return
    code = decoder.code()
    if isinstance(decoder, SyndromeDecoder):
        # Without a limit Sage prints the covering radius, which is too costly to find here.
        is_complete = guarantee_of(decoder).is_complete
        weights = range(code.length() - code.dimension() + 1) if is_complete else [decoder.maximum_error_weight()]
        for weight in weights:
            yield "LinearCodeSyndromeDecoder", f"Syndrome decoder for {code} handling errors of weight up to {weight}"
    # In odd characteristic Sage's decoder was wrong, and its counts must not be continued.
    if isinstance(decoder, ExtendedDecoder) and code.base_field().characteristic() == 2:
        yield "ExtendedCodeOriginalCodeDecoder", repr(decoder)


def points_once_miscounted(decoder: Decoder, channels: list) -> set[int]:
    """Return the points at which version 1.1 may have ignored erasures, and so counted too few errors."""
    if not is_own(decoder) or guarantee_of(decoder).max_erasures:
        return set()
    return {point for point, channel in enumerate(channels) if isinstance(channel.output_space(), CartesianProduct)}
