"""A million bits a word: building, encoding and decoding, each length in a fresh process."""

import json
import subprocess
import sys
import time
from collections.abc import Iterator

from sage_qbch import BlockErrorChannel, QuasiBCHCode

from .measure import GF, Figure, agree, fastest


def peak_memory() -> int:
    # On Linux, ru_maxrss starts from that of the parent, and this figure does not.
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) * 1024 for line in status if line.startswith("VmHWM"))


def round_trip(m: int) -> dict[str, float]:
    small = QuasiBCHCode(GF(2), 21, 3, 7)
    small.decode_to_code(small.random_element())  # loads the modules that Sage imports lazily
    before = peak_memory()
    start = time.perf_counter()
    C = QuasiBCHCode(GF(2), m, 16, 65)
    c = C.random_element()
    y = BlockErrorChannel(C.ambient_space(), 16, 32)(c)
    agree(True, C.decode_to_code(y) == c)
    result = {"seconds": time.perf_counter() - start, "peak": peak_memory(), "growth": peak_memory() - before}
    return {**result, "word": fastest(lambda: C.decode_to_code(y), seconds=0.3)[0]}


def in_a_fresh_process(m: int) -> dict[str, float]:
    return json.loads(subprocess.check_output([sys.executable, "-m", __name__, str(m)]))


def megabytes(size: float) -> str:
    return f"{size / 1e6:.0f} MB"


def scale() -> Iterator[Figure]:
    from .decoding import unit  # keeps the peers out of the measured processes

    short = in_a_fresh_process(4369)
    long = in_a_fresh_process(65535)
    one_word = fastest(unit())[0]
    name = "2, 65535, 16, 65"
    linear = "15 times that of m = 4369"
    yield Figure(f"{name}: build, encode, decode", "100 units", long["seconds"], 100 * one_word, 1)
    yield Figure(f"{name}: peak memory, with Sage", "1 GB", long["peak"], 1e9, 1, megabytes)
    yield Figure(f"{name}: build, encode, decode", linear, long["seconds"], 15 * short["seconds"], 0.5)
    yield Figure(f"{name}: one more decode", linear, long["word"], 15 * short["word"], 0.5)
    yield Figure(f"{name}: memory added to Sage's", linear, long["growth"], 15 * short["growth"], 0.5, megabytes)


BENCHMARKS = [scale]

if __name__ == "__main__":
    print(json.dumps(round_trip(int(sys.argv[1]))))
