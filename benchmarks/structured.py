"""Distances from sparse checks, few checks and periodic subcodes, beside the same search without those methods."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any
from unittest.mock import patch

from sage_qbch import QuasiBCHCode, QuasiCyclicCode
from sage_qbch.algorithms.weights import distance
from sage_qbch.codes.base.structure import Structure
from tests.sparse_codes import SPARSE, bicycle, crc, ldpc, plain_ldpc

from .measure import GF, Figure, agree, fastest, sage

PATIENCE = 10  # seconds, after which the dense methods are stopped, and their time is a lower bound


def with_dense_methods(build: Callable[[], tuple], seconds: float) -> tuple[tuple, float]:
    """Return the bounds that the methods for any dense matrix reach, and their time."""
    with (
        patch.object(distance, "by_periods", lambda scanner: None),
        patch.object(distance.Joins, "next_step", lambda self, scanner: None),
        patch.object(Structure, "is_given_sparse", property(lambda self: False)),
    ):
        start = time.perf_counter()
        code, outside = build()
        return code.minimum_distance_bounds(seconds, outside=outside), time.perf_counter() - start


def compare(name: str, build: Callable[[], tuple], is_long: bool = False) -> Iterator[Figure]:
    def prove() -> int:
        code, outside = build()
        return code.minimum_distance(outside=outside)

    start = time.perf_counter()
    answer = prove()
    ours = time.perf_counter() - start if is_long else fastest(prove)[0]
    (lower, upper), theirs = with_dense_methods(build, 2 * ours if is_long else PATIENCE)
    agree(True, lower <= answer <= upper)
    peer = "dense methods" if lower == upper else f"dense methods, left at {lower} to {upper}"
    yield Figure(f"{name}: build, distance {answer}", peer, ours, theirs, 1)


def whole(build: Callable, *arguments: Any) -> Callable[[], tuple]:
    return lambda: (build(*arguments), None)


def logical(entry: dict) -> tuple:
    X, Z = bicycle(entry)
    return X.dual_code(), Z


def counting() -> Iterator[Figure]:
    """To count the words of weight 20 is a proof that no others have weight below 22."""
    tanner = partial(ldpc, SPARSE["ldpc"][0])
    ours, proof = fastest(lambda: tanner().weight_distribution(up_to=20), lambda: tanner().minimum_distance())
    yield Figure("Tanner's code: count weight 20", "its distance", ours, proof, 0.1)


def periodic() -> Iterator[Figure]:
    generators = [[1, GF(2)["x"]([sage.randint(0, 1) for _ in range(315)])]]
    build = whole(QuasiCyclicCode, 315, generators)
    (_, theirs), _ = with_dense_methods(build, 2)
    _, ours = build()[0].minimum_distance_bounds(2)
    yield Figure("random [630, 315]: upper bound in 2 s", "dense methods", int(ours), int(theirs), 1.2, show=str)


BENCHMARKS = [
    *(
        partial(compare, f"LDPC, m = {entry['m']}{label}", whole(build, entry))
        for entry in SPARSE["ldpc"]
        for label, build in (("", ldpc), (", plain", plain_ldpc))
    ),
    partial(compare, "BCH, length 1023", whole(QuasiBCHCode, GF(2), 1023, 1, 33)),
    *(partial(compare, f"CRC-32, {bits} bits", whole(crc, 0x104C11DB7, bits)) for bits in (268, 2975, 12000)),
    *(
        partial(compare, f"bicycle {entry['parameters'][0]}", partial(logical, entry))
        for entry in SPARSE["bicycle"][:2]
    ),
    counting,
    periodic,
]
LONG = [partial(compare, "bicycle 360", partial(logical, SPARSE["bicycle"][2]), is_long=True)]
