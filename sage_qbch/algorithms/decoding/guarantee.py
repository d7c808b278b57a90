"""What is proved of a decoder, and how that changes when its code is derived.

A decoder's radius, its tags and its exact error rates are all read from one :class:`Guarantee`. Every rule that turns
one guarantee into another stands in this file.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Guarantee:
    """What is proved of a decoder, in blocks. By default, nothing is."""

    radius: int = -1  # it corrects every pattern of this many wrong blocks
    max_erasures: int = 0  # it corrects t wrong blocks beside f > 0 erased ones if 2 t + f is at most this
    reach: int | None = None  # it never changes more blocks than this, apart from erased ones
    commutes: bool = False  # adding a codeword to the word adds it to the answer
    is_complete: bool = False  # it always returns a nearest codeword, or a likeliest one if it is soft
    is_list: bool = False  # it returns a list, and is right when that has the word sent
    soft_radius: int = -1  # of a soft decoder: no codeword this near the hard decision is likelier than its answer

    @property
    def is_soft(self) -> bool:
        """Whether it reads log-likelihood ratios. Wrong blocks are then those of the hard decision."""
        return self.soft_radius >= 0

    @property
    def is_exact(self) -> bool:
        """Whether it corrects the patterns that it guarantees and no others, with or without erasures."""
        return self.reach == self.radius

    @property
    def stated_radius(self) -> int:
        """The radius in Sage's sense, which the tags qualify."""
        if self.is_soft:
            return self.soft_radius
        return max(self.radius, 0) if self.reach is None else self.reach

    def radius_beside(self, erased: int) -> int:
        """Return the most errors that are corrected beside some erasures, or -1 if there are too many of those."""
        if not erased:
            return self.radius
        return max((self.max_erasures - erased) // 2, -1)

    def reach_beside(self, erased: int) -> int | None:
        """Return the most errors that can be corrected beside some erasures, if there is a limit."""
        return self.radius_beside(erased) if self.is_exact else self.reach

    def tags(self) -> set[str]:
        """Return those of Sage's decoder types that this proves."""
        if self.is_soft:
            return {"soft-decision", "might-error", "complete" if self.is_complete else "might-fail"}
        tags = {"always-succeed"} if self.radius == self.stated_radius else {"might-fail", "might-error"}
        if self.reach is not None:
            tags.add("bounded-distance")
        if self.is_complete:
            tags.add("complete")
        if self.is_list:
            tags.add("list-decoder")
        return tags

    def punctured(self, blocks: int) -> Guarantee:
        """Return what is left when some blocks are punctured, and any others are shortened.

        A decoder that corrects erasures erases the punctured blocks. Any other finds zeros there, which are errors
        or not, depending on the codeword.
        """
        shortened = replace(self, is_complete=False)  # the nearest word of the parent may not vanish there
        if not blocks:
            return shortened
        if not self.max_erasures:
            return replace(shortened, radius=max(self.radius - blocks, -1), commutes=False)
        radius = self.radius_beside(blocks)
        return replace(
            shortened, radius=radius, max_erasures=max(self.max_erasures - blocks, 0), reach=self.reach_beside(blocks)
        )

    def in_symbols(self) -> Guarantee:
        """Return what holds when the symbols are counted one by one. Several errors may then share a block."""
        return replace(self, reach=None)

    def in_blocks_of(self, size: int) -> Guarantee:
        """Return what a guarantee on symbols gives for blocks, each of which may hold ``size`` errors or only one."""
        in_blocks = replace(self, radius=self.radius // size, max_erasures=self.max_erasures // size, is_complete=False)
        # With radius 0 it would pass for exact, although it fills in a block that is erased only in part.
        is_understated = in_blocks.is_exact and in_blocks.max_erasures < self.max_erasures
        return replace(in_blocks, reach=None) if is_understated else in_blocks

    def scattered(self) -> Guarantee:
        """Return what holds of the symbols once a permutation has broken up the blocks."""
        return replace(self.in_symbols(), is_complete=False)  # the nearest codeword may be one in the block metric

    def extended(self) -> Guarantee:
        """Return what holds with one more symbol, which the decoder computes from the others."""
        return replace(self, reach=None, is_complete=False)

    def limited(self, max_erasures: int) -> Guarantee:
        """Return what holds when every answer with ``2 t + f > max_erasures`` is thrown away."""
        return Guarantee(
            radius=min(self.radius, max_erasures // 2),
            max_erasures=min(self.max_erasures, max_erasures),
            reach=max_erasures // 2,
            commutes=self.commutes,
        )


def bounded_distance(max_erasures: int) -> Guarantee:
    """Return the guarantee of a decoder that stops at half of the distance ``max_erasures + 1``."""
    return Guarantee(radius=max_erasures // 2, max_erasures=max_erasures, reach=max_erasures // 2, commutes=True)


def soft_search(blocks: int, is_complete: bool) -> Guarantee:
    """Return the guarantee of a soft decoder whose candidates include all codewords within some blocks of the signs.

    It keeps a hard decision that is a codeword. Any one error may be so reliable that another codeword is likelier.
    """
    return Guarantee(radius=0, soft_radius=blocks, is_complete=is_complete)


def soft_trials(hard: Guarantee) -> Guarantee:
    """Return what holds of the likeliest answer of a hard decoder to some words, of which one is the hard decision."""
    return Guarantee(radius=min(hard.radius, 0), soft_radius=max(hard.radius, 0))


def of_rows(rows: Sequence[Guarantee]) -> Guarantee:
    """Return what holds of the columns of an interleaving when each row is corrected by itself."""
    return Guarantee(
        radius=min(row.radius for row in rows),
        max_erasures=min(row.max_erasures for row in rows),
        commutes=all(row.commutes for row in rows),
    )


def of_plotkin(first: Guarantee, second: Guarantee) -> Guarantee:
    """Return what holds of ``(u | u + v)``, when ``v`` meets all the errors and the better copy of ``u`` at most half.

    The wrong copy loses, because the first code has a distance of more than twice its radius.
    """
    return Guarantee(radius=min(2 * first.radius, second.radius), commutes=first.commutes and second.commutes)


def of_concatenation(outer: Guarantee, inner: Guarantee) -> Guarantee:
    """Return what Forney's trials give, in symbols: the two distances multiply."""
    return bounded_distance((outer.max_erasures + 1) * (inner.max_erasures + 1) - 1)


def with_tails(mains: Sequence[Guarantee], tails: Sequence[Guarantee]) -> Guarantee:
    """Return what holds of Construction X or XX. Bit ``i`` of the number of a main code says that tail ``i`` is 0."""

    def least(distance: Callable[[Guarantee], int]) -> int:
        return min(
            distance(main) + sum(distance(tail) for i, tail in enumerate(tails) if not zeros >> i & 1)
            for zeros, main in enumerate(mains)
        )

    max_erasures = least(lambda part: part.max_erasures + 1) - 1
    radius = (least(lambda part: max(2 * part.radius, part.max_erasures) + 1) - 1) // 2
    return Guarantee(radius=radius, max_erasures=max_erasures, reach=radius, commutes=True)
