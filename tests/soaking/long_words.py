"""The decoder for long words against the kernel's, on codes so short that every rare case comes up."""

from contextlib import ExitStack, contextmanager
from unittest.mock import patch

import numpy as np
from reference import GF, ZZ, sage

from sage_qbch import BlockLinearCode, QuasiBCHCode, random_primitive_root_of_unity
from sage_qbch.algorithms.decoding import long_words
from sage_qbch.algorithms.decoding.row_corrector import RowCorrector
from sage_qbch.arrays import euclid, products, transforms
from sage_qbch.kernel.noise import Noise, stream, uniform_symbols

from . import counts

SIZES = [(2, 2, 15), (2, 6, 63), (3, 2, 8), (3, 4, 80), (4, 3, 63), (5, 2, 24), (16, 1, 15), (31, 1, 30), (64, 1, 21)]
SIZES += [(256, 1, 85), (2, 10, 93), (2**24, 1, 91), (2**31 - 1, 1, 62), (65537, 1, 64)]


def lines_for_a_long_word(draw):
    return "long words", [f"check_long_words({draw.randrange(10**9)})"]


@contextmanager
def fast_methods():
    """Let transforms, the half-gcd and the long products take work of any size."""
    with ExitStack() as stack:
        for module in transforms, long_words:
            stack.enter_context(patch.object(module, "direct_nanoseconds", lambda *sizes: 10**8))
        stack.enter_context(patch.object(euclid, "_is_short", lambda gf, degree: degree <= 3))
        stack.enter_context(patch.object(products, "_TERMS_TO_START_A_ROW", 10**4))
        yield


def random_code():
    q, s, m = sage.choice(SIZES)
    field = GF(ZZ(q), "a")
    if q <= 256 and s == 1 and sage.randint(0, 1):
        points = sage.sample(list(field), sage.randint(2, min(q, 60)))
        return BlockLinearCode(sage.codes.GeneralizedReedSolomonCode(points, sage.randint(1, len(points) - 1)))
    if m == 15 and q == 2:
        s = 4
    ell = sage.randint(1, 3)
    large = field if s == 1 else GF(ZZ(q) ** s, "b")
    Gamma = sage.diagonal_matrix([random_primitive_root_of_unity(large, 1, m)[0, 0] for _ in range(ell)])
    C = QuasiBCHCode(field, m, ell, sage.randint(4, m - 3), Gamma, offset=sage.randint(0, 2))
    if q <= 256 and sage.randint(0, 1):
        return C.shortened_blocks(sage.sample(range(m), 2)).punctured_blocks([sage.randrange(m - 2)])
    return C.shortened_blocks([m - 1]) if sage.randint(0, 1) else C


def check_long_words(seed, count=12):
    sage.set_random_seed(seed)
    random = stream([seed])
    code = random_code()._structure_
    system = code.rows
    checks = system.least_redundancy
    sent = code.systematic.encode(uniform_symbols(random, code.gf.order, (1, code.dimension)))
    kernel = RowCorrector(system)
    with fast_methods():
        fast = RowCorrector(system)
        fast._long.least_weight = 0
        for erasures in 0, random.randint(checks + 2):
            erasures = min(erasures, code.blocks)
            most = min(max(checks - erasures, 0) // 2 + 2, code.blocks - erasures)
            errors = (0 if seed % 2 else max(most - 3, 0)), most
            noise = Noise(code.gf.order, code.blocks, code.block_size, errors, (erasures, erasures)).draw(random, count)
            filling = uniform_symbols(random, code.gf.order, noise.errors.shape)
            is_erased = noise.erased.repeat(code.block_size, axis=1)
            ours = np.where(is_erased, filling, code.gf.add(sent, noise.errors))
            theirs = ours.copy()
            assert fast.correct(ours, noise.erased).tolist() == kernel.correct(theirs, noise.erased).tolist()
            assert np.array_equal(ours, theirs)
            assert (ours == sent)[2 * noise.wrong_blocks + erasures <= checks].all()
    counts["long words"] += 2 * count
