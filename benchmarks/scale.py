"""A million bits a word: building, encoding and decoding, each length in a fresh process."""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from functools import partial
from timeit import timeit

from sage_qbch import BlockErrorChannel, QuasiBCHCode, QuasiCyclicCode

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


def _dual(bits: int) -> None:
    QuasiBCHCode(GF(2), 2**bits - 1, 6, 11).dual_code().dimension()


def _derived(bits: int) -> None:
    C = QuasiBCHCode(GF(2), 2**bits - 1, 1, 9).extended_code().shortened([5, 6])
    C.decode_to_code(C.random_element())


def _gcd(bits: int) -> None:
    x = GF(4)["x"].gen()
    QuasiCyclicCode(2**bits + 1, [[x ** (2**bits // 2) + GF(4).gen() * x**77 + 1, x**73 - 1]]).dimension()


def growth() -> Iterator[Figure]:
    """Sixteen times the length. Quadratic work would take 256 times as long."""
    for name, work in ("the dual", _dual), ("a derived code", _derived), ("reducing generators", _gcd):
        work(10)
        short, long = (timeit(partial(work, bits), number=1) for bits in (12, 16))
        yield Figure(f"{name}, at 16 times the length", "48 times the short one", long, 48 * short, 1)


BENCHMARKS = [scale, growth]

if __name__ == "__main__":
    print(json.dumps(round_trip(int(sys.argv[1]))))
