"""Distances, covering radii and equivalence against Sage and GUAVA, which run in a Sage that has GAP."""

import json
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any

from sage_qbch import BlockLinearCode, QuasiBCHCode, QuasiCyclicCode
from tests.reference import KNOWN, known_generators, known_quasi_bch, to_array

from .measure import GF, Figure, PeerMissing, agree, fastest, sage

PATIENCE = 90  # seconds, after which a peer counts as slower than the others


@cache
def sage_with_gap() -> list[str]:
    probe = "from sage.all import libgap; assert libgap.LoadPackage('guava').sage() is True"
    for command in [sys.executable], [shutil.which("sage") or "false", "-python"]:
        if not subprocess.run([*command, "-c", probe], capture_output=True).returncode:
            return command
    raise PeerMissing("no Sage here has GUAVA; on Debian, apt-get install sagemath gap-guava")


def peer(method: str, code: Any, patience: float) -> tuple[int, float] | None:
    question = json.dumps([method, int(code.base_field().order()), to_array(code.generator_matrix()).tolist()])
    command = [*sage_with_gap(), Path(__file__).with_name("gap_peer.py")]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, start_new_session=True) as process:
        try:
            return json.loads(process.communicate(question, patience)[0].splitlines()[-1])
        except subprocess.TimeoutExpired:
            return None
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)


def compare(build: Callable[[], Any]) -> Iterator[Figure]:
    code = build()
    methods = ["Sage default", "GUAVA MinimumDistance"]
    if code.base_field().order() <= 3:
        methods.insert(0, "GUAVA MinimumWeight")
    times: dict[str, float] = {}
    for method in methods:
        if answer := peer(method, code, min(times.values(), default=PATIENCE) + 10):
            agree(answer[0], code.minimum_distance())
            times[method] = answer[1]
    best = min(times, key=times.__getitem__)
    (ours,) = fastest(lambda: build().minimum_distance())
    name = f"[{code.length()}, {code.dimension()}, {code.minimum_distance()}]: build, minimum_distance"
    yield Figure(name, best, ours, times[best], 10)


def covering_radius(q: int, length: int, delta: int) -> Iterator[Figure]:
    build = partial(QuasiBCHCode, GF(q), length, 1, delta)
    code = build()
    answer = peer("GUAVA CoveringRadius", code, PATIENCE)
    if answer is None:
        raise PeerMissing(f"GUAVA found no covering radius of {code} in {PATIENCE} s")
    radius, theirs = answer
    agree(radius, code.covering_radius())
    (ours,) = fastest(lambda: build().covering_radius())
    yield Figure(f"[{length}, {code.dimension()}]: build, covering_radius", "GUAVA CoveringRadius", ours, theirs, 10)


def equivalence(length: int, delta: int) -> Iterator[Figure]:
    """Compare a binary code with a permutation of itself. Sage lists both codes, so it gets no larger ones."""
    G = QuasiBCHCode(GF(2), length, 1, delta).generator_matrix()
    H = G.matrix_from_columns(sage.sample(range(length), length))

    def decide(kind: Callable) -> None:
        agree(True, kind(G).is_permutation_equivalent(kind(H)))

    ours, theirs = fastest(partial(decide, BlockLinearCode), partial(decide, sage.LinearCode))
    yield Figure(f"[{length}, {G.nrows()}]: build, is_permutation_equivalent", "Sage", ours, theirs, 10)


INVARIANTS = [partial(covering_radius, 2, 63, 7), partial(covering_radius, 3, 26, 5), partial(equivalence, 63, 23)]
BENCHMARKS = [
    partial(compare, partial(known_quasi_bch, KNOWN["quasi_bch"][1])),
    *(partial(compare, partial(QuasiCyclicCode, e["m"], known_generators(e))) for e in KNOWN["quasi_cyclic"][1::2]),
]
