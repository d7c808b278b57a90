"""Batches of long words, which go a word in each lane, against the words sent and the portable path."""

import os
from unittest.mock import patch

import numpy as np
from reference import GF, sage

from sage_qbch import QuasiBCHCode, random_primitive_root_of_unity

from . import counts

DECODERS = ["InterleavedRS", "Collaborative", "IndependentRows"]
SIZES = [31, 32, 33, 63, 64, 65, 100, 129, 500]


def lines_for_a_batch(draw):
    bits = draw.randint(2, 10)
    q = 2 ** draw.choice([d for d in (1, 2, 3, 4, 5, 8, bits, bits) if bits % d == 0 and d <= 8])
    m = int(draw.choice(sage.divisors(2**bits - 1)[1:][-2:]))
    delta = draw.randint(2, min(m, 41))
    blocks = draw.choice([m, draw.randint(delta, m)])
    return "batch", [
        f"Gamma = random_root({bits}, {draw.randint(1, 5)}, {m})",
        f"build = builder(GF({q}), {m}, {delta}, Gamma, offset={draw.randint(-1, 3)}, blocks={blocks})",
        f"check_batch(build, {draw.choice(DECODERS)!r}, count={draw.choice(SIZES)}, threads={draw.randint(1, 2)})",
    ]


def random_root(bits, ell, m):
    """Return a diagonalisable root over a field with any modulus. Its eigenvalues repeat, so that rows collaborate."""
    field = GF(2**bits, "b", modulus="random")
    eigenvalues = [random_primitive_root_of_unity(field, 1, m)[0, 0] for _ in range(2)]
    while not (change := sage.random_matrix(field, ell)).is_invertible():
        pass
    return change * sage.diagonal_matrix([sage.choice(eigenvalues) for _ in range(ell)]) * ~change


def builder(field, m, delta, Gamma, offset, blocks):
    """Return a call that builds the code afresh, since a code keeps the path that it began with."""

    def build():
        C = QuasiBCHCode(field, m, Gamma.nrows(), delta, Gamma, offset=offset)
        return C if blocks == m else C.shortened_blocks(range(blocks, m))

    return build


def random_errors(generator, C, weights):
    q = int(C.base_field().order())
    shape = len(weights), int(C.number_of_blocks()), int(C.block_size())
    errors = generator.integers(q, size=shape, dtype=np.uint8)
    errors[~errors.any(axis=2), 0] = 1
    is_wrong = generator.permuted(np.arange(shape[1]) < weights[:, None], axis=1)
    errors[~is_wrong] = 0
    return errors.reshape(len(weights), -1)


def check_batch(build, name, count, threads):
    generator = np.random.default_rng(int(sage.randint(0, 10**9)))
    C = build()
    decoder = C.decoder(name)
    messages = generator.integers(int(C.base_field().order()), size=(count, int(C.dimension())))
    sent = C.encoder().encode_batch(messages, threads=threads)
    weights = generator.integers(min(decoder.decoding_radius() + 3, C.number_of_blocks()) + 1, size=count)
    received = sent ^ random_errors(generator, C, weights)
    answers, changed = decoder.decode_batch(received, threads=threads)

    within = weights <= C.decoder().decoding_radius()
    assert np.array_equal(answers[within], sent[within])
    assert np.array_equal(changed[within], weights[within])
    assert np.array_equal(answers[changed < 0], received[changed < 0])
    with patch.dict(os.environ, SAGE_QBCH_BACKEND="portable"):
        plain = build()
        assert np.array_equal(plain.encoder().encode_batch(messages), sent)
        plain_answers, plain_changed = plain.decoder(name).decode_batch(received)
    assert np.array_equal(answers, plain_answers)
    assert np.array_equal(changed, plain_changed)
    counts["words in batches"] += count
