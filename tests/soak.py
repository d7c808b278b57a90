"""Random trials over every family, decoder, kind of field and path: ``make soak MINUTES=20 SEED=0``.

A trial is a few lines of Python, which are printed if it fails. ``soaking/`` has a file for each kind. Its checks use
only the definitions, the words that were sent, and brute force.
"""

import random
import sys
import time
import traceback
import warnings

from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from soaking import counts
from soaking.batches import lines_for_a_batch
from soaking.codes import lines_for_a_code
from soaking.distances import lines_for_the_distances
from soaking.extremes import lines_for_an_extreme
from soaking.long_words import lines_for_a_long_word
from soaking.rings import lines_for_a_ring
from soaking.searches import lines_for_a_search
from soaking.tiny import lines_for_the_claims

import sage_qbch

PATHS = ["avx512", "avx512", "avx2", "portable", "portable", "sage"]
# Each kind of trial, with its share. Some would take too long on Sage's arithmetic.
ON_EVERY_PATH = {lines_for_a_code: 16, lines_for_a_ring: 2}
ON_THE_KERNEL = {
    lines_for_the_claims: 2,
    lines_for_a_batch: 6,
    lines_for_a_long_word: 3,
    lines_for_a_search: 3,
    lines_for_an_extreme: 2,
    lines_for_the_distances: 4,
}
PATIENCE = 120  # seconds, after which a trial counts as hung


def trial(seed):
    """Run one trial, and tell whether it passed."""
    draw = random.Random(seed)
    path = draw.choice(PATHS)
    kinds = ON_EVERY_PATH if path == "sage" else ON_EVERY_PATH | ON_THE_KERNEL
    (lines_for,) = draw.choices(list(kinds), list(kinds.values()))
    family, lines = lines_for(draw)
    program = [
        f"import os; from {lines_for.__module__} import *; from sage_qbch import *",
        "from reference import GF, ZZ, element, random_twisted_rows, sage, shifts_matrix",
        f"os.environ['SAGE_QBCH_BACKEND'] = {path!r}; sage.set_random_seed({seed})",
        *lines,
    ]
    counts.update(["trials", f"family {family}", f"path {path}"])
    try:
        alarm(PATIENCE)
        exec("\n".join(program), {})
    except (Exception, AlarmInterrupt):
        traceback.print_exc(-12)
        print(
            "To reproduce it, run these lines with tests/ on the path:",
            *program,
            sep="\n    ",
            file=sys.stderr,
            flush=True,
        )
        return False
    finally:
        cancel_alarm()
    return True


def soak(minutes, seed):
    end = time.monotonic() + 60 * minutes
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        while time.monotonic() < end:
            counts["failures"] += not trial(seed * 10**9 + counts["trials"])
    print(f"sage_qbch {sage_qbch.__version__}")
    for name, count in sorted(counts.items()):
        print(f"{count:9} {name}")
    return counts["failures"]


if __name__ == "__main__":
    sys.exit(bool(soak(float(sys.argv[1]), int(sys.argv[2]))))
