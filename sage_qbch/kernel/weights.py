"""Distances between all pairs of words from two lists."""

from __future__ import annotations

import numpy as np

from .field import to_digits
from .runtime import backend, native


def bit_planes(digits: np.ndarray, p: int, positions: int) -> np.ndarray:
    """Pack words, given as rows of digits modulo ``p`` that fall into equal positions, as ``weights.h`` wants them."""
    count, bits = len(digits), (p - 1).bit_length()
    planes = digits.shape[1] // positions * bits
    padded = np.zeros((count, planes // bits, bits, -(-positions // 64) * 64), dtype=np.uint8)
    by_plane = digits.reshape(count, positions, planes // bits).transpose(0, 2, 1)
    for bit in range(bits):
        padded[:, :, bit, :positions] = by_plane >> bit & 1
    return np.packbits(padded.reshape(count, planes, padded.shape[-1]), axis=-1).view(np.uint64)


def pair_distances(left: np.ndarray, right: np.ndarray, starts: np.ndarray) -> tuple[np.ndarray, int, int]:
    """Count the distances from each ``left[i]`` to ``right[starts[i]:]``; give the first closest pair too."""
    path = backend()
    if path != "sage":
        return native.pair_distances(left, right, starts.astype(np.int64), path == "avx2")
    ones = to_digits(np.arange(256), 2, 8).sum(axis=1)
    counts = np.zeros(64 * left.shape[2] + 1, dtype=np.int64)
    closest = len(counts), 0, 0
    for i, start in enumerate(starts):
        if start < len(right):
            distances = ones[np.bitwise_or.reduce(left[i] ^ right[start:], axis=1).view(np.uint8)].sum(axis=1)
            counts += np.bincount(distances, minlength=len(counts))
            closest = min(closest, (int(distances.min()), i, int(start + distances.argmin())))
    return counts, closest[1], closest[2]
