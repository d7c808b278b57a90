import platform
import sys
from pathlib import Path

from sage_qbch import QuasiBCHCode

from . import (
    decoding,
    derived,
    distances,
    experiments,
    fields,
    finding,
    long_words,
    matrices,
    other_decoders,
    scale,
    soft,
    structured,
)
from .measure import GF, PeerMissing, sage

# isort: split
from sage.version import version

PARTS = {
    "words": decoding.WORDS,
    "batches": decoding.BATCHES,
    "derived": derived.BENCHMARKS,
    "decoders": other_decoders.BENCHMARKS,
    "rates": other_decoders.RATES,
    "soft": soft.BENCHMARKS,
    "published": soft.PUBLISHED,
    "gains": soft.GAINS,
    "fields": fields.BENCHMARKS,
    "scale": scale.BENCHMARKS,
    "long-words": long_words.BENCHMARKS,
    "matrices": matrices.BENCHMARKS,
    "distances": distances.BENCHMARKS,
    "structured": structured.BENCHMARKS,
    "long-proof": structured.LONG,
    "invariants": distances.INVARIANTS,
    "experiments": experiments.BENCHMARKS,
    "records": finding.RECORDS,
    "hard-records": finding.HARD_RECORDS,
    "high-rates": finding.HIGH_RATES,
    "dualities": finding.DUALITIES,
    "cells": finding.CELLS,
}


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    return next((line.split(":")[1].strip() for line in lines if line.startswith("model name")), platform.machine())


def main(names: list[str]) -> None:
    if unknown := set(names) - set(PARTS):
        raise SystemExit(f"there is no part {unknown.pop()!r}; the parts are {', '.join(PARTS)}")
    sage.set_random_seed(0)
    path = QuasiBCHCode(GF(2), 7, 1, 3).decoder().backend()
    print(f"{processor()}, one thread, {path} path, Sage {version}\n")
    print(f"{'case':48}{'peer':34}{'ours':>10}{'theirs':>10}{'ratio':>10}{'target':>9}")
    for name in names or PARTS:
        for benchmark in PARTS[name]:
            try:
                for figure in benchmark():
                    print(figure, flush=True)
            except PeerMissing as reason:
                print(f"NOT RUN: {reason}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
