"""The distances between two lists of words, which ``planes.py`` has packed. See ``weights.h``."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .planes import LIMB_BITS
from .runtime import NO_KERNEL, instruction_level, native

_TALLIES = 4  # as in weights.h
_ONES = np.array([byte.bit_count() for byte in range(256)])


def weights_of(words: np.ndarray) -> np.ndarray:
    """Return the number of nonzero blocks in each word of a list."""
    supports = np.ascontiguousarray(np.bitwise_or.reduce(words, axis=0).T)
    return _ONES[supports.view(np.uint8)].sum(axis=1)


def _distances_of_each(left: np.ndarray, right: np.ndarray) -> Iterator[np.ndarray]:
    """Yield for each left word its distances from the right ones."""
    for word in np.moveaxis(left, 2, 0):
        yield weights_of(word[..., None] ^ right)


def count_distances(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Return the number of pairs at each distance."""
    greatest = LIMB_BITS * left.shape[1]
    counts = np.zeros((greatest + 1, _TALLIES), dtype=np.int64)
    level = instruction_level()
    if level != NO_KERNEL:
        native.count_pairs(np.ascontiguousarray(left), np.ascontiguousarray(right), counts, level)
    else:
        for distances in _distances_of_each(left, right):
            counts[:, 0] += np.bincount(distances, minlength=len(counts))
    return counts.sum(axis=1)


def close_pairs(
    left: np.ndarray, right: np.ndarray, limits: np.ndarray, strict: bool, filter_limbs: int, offset: int
) -> np.ndarray:
    """Lower the limit of each equal group of left words. Return the left word, right word and distance of its finds.

    With ``strict`` those are one closest pair within the limit, and otherwise all of them.
    """
    level = instruction_level()
    if level != NO_KERNEL:
        left = np.ascontiguousarray(left)
        right = np.ascontiguousarray(right)
        finds = native.find_pairs(left, right, limits, filter_limbs, offset, strict, False, level)
    else:
        finds = _find_pairs(left, right, limits, strict)

    # A find is outdated if its group has a closer one.
    group_size = left.shape[2] // len(limits)
    left_words, _, distances = finds.T
    closest = limits[left_words // group_size]
    if strict:
        closest += 1
    return finds[distances == closest]


def _find_pairs(left: np.ndarray, right: np.ndarray, limits: np.ndarray, strict: bool) -> np.ndarray:
    """Do the search of :func:`close_pairs` without the kernel."""
    group_size = left.shape[2] // len(limits)
    finds = []
    for i, distances in enumerate(_distances_of_each(left, right)):
        group = i // group_size
        least = distances.min()
        if least > limits[group]:
            continue
        nearest = np.flatnonzero(distances == least)
        if strict:
            nearest = nearest[:1]
        finds += [(i, j, least) for j in nearest]
        limits[group] = least - 1 if strict else least
    return np.array(finds, dtype=np.int64).reshape(-1, 3)


def pairs_within(left: np.ndarray, right: np.ndarray, limit: int) -> np.ndarray:
    """Return the left word, the right word and the distance of every pair within a limit."""
    level = instruction_level()
    if level == NO_KERNEL:
        distances = np.array(list(_distances_of_each(left, right)))
        return np.column_stack([*np.nonzero(distances <= limit), distances[distances <= limit]])
    limits = np.array([limit], dtype=np.int64)
    left = np.ascontiguousarray(left)
    return native.find_pairs(left, np.ascontiguousarray(right), limits, left.shape[1], 0, False, True, level)


def closest_match(left: np.ndarray, right: np.ndarray, window: np.ndarray, limit: int) -> np.ndarray | None:
    """Return as a list two different words within ``limit`` that agree at the flagged bits. It needs the kernel."""
    masks = np.packbits(window).view(np.uint64)
    i, j = native.match(np.ascontiguousarray(left), np.ascontiguousarray(right), masks, limit, instruction_level())
    if i < 0:
        return None
    return np.stack([left[:, :, i], right[:, :, j]], axis=2)
