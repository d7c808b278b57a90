"""Each decoder of a code, against the word that was sent and against brute force."""

import random

import claims
import numpy as np
import reference
import soft_reference
from reference import block_distances, block_errors, block_weight, decoded, sage, to_array

from sage_qbch.algorithms.decoding.erasures import NearestBesideErasures
from sage_qbch.codes.base.correctors import required_rows
from sage_qbch.codes.constructions.code import PermutedCode
from sage_qbch.storage import Stored

from . import counts


def rows_of(C):
    """Return the Reed-Solomon rows that the decoders of a code use."""
    while isinstance(C, PermutedCode):
        C = C.original_code()
    return required_rows(C._structure_)


def radius_for_a_list(rows):
    m = rows.blocks
    distance = rows.least_redundancy + 1
    return sage.choice([t for t in range(min(rows.least_redundancy // 2 + 2, m)) if (m - t) ** 2 > m * (m - distance)])


def is_too_slow(C, name):
    searches = name in ("Nearest", "Syndrome") or (name.startswith("Original") and "Syndrome" in repr(C.decoder(name)))
    if name == "ErrorErasure" and C.base_field().order() > 2**16:  # then only sets of blocks can be tried
        searches = isinstance(C.decoder(name)._corrector_, NearestBesideErasures)
    cosets = C.ambient_space().cardinality() // C.cardinality()
    return searches and C.length() > 14 and min(C.cardinality(), cosets) > 2**16


def options_for(C, name):
    if name == "GuruswamiSudan":
        return {"tau": radius_for_a_list(rows_of(C))}
    if name == "Nearest":
        return {"metric": sage.choice(["hamming", "block"])}
    if name == "Power":
        return {"parameters": (sage.randint(1, 2), 2)}
    return {}


def check_decoders(C, space, codewords):
    """``codewords`` lists the code, or is ``None`` if there are too many."""
    for name, kind in sorted(C.decoders_available(classes=True).items()):
        if name in soft_reference.SOFT_NAMES or not issubclass(kind, Stored):
            continue
        if is_too_slow(C, name):
            continue
        try:
            options = options_for(C, name)
            decoder = C.decoder(name, **options)
        except ValueError as error:  # the dual of an interleaved code may have rows of no algebraic kind
            assert "every row must be" in str(error), error
            continue
        for _ in range(3):
            check_word(C, space, codewords, name, decoder, options.get("metric"))
    for decoder in claims.soft_decoders_of(C, random.Random(int(sage.randint(0, 10**9)))):
        check_soft_word(C, space, decoder)
        if codewords is not None:
            generator = np.random.default_rng(int(sage.randint(0, 10**9)))
            soft_reference.check_soft_claims(decoder, soft_reference.BruteForce(C), generator, count=5)


def check_soft_word(C, space, decoder):
    """A few weak bits are wrong. The answer must be as likely as the word sent, if the radius covers them."""

    def bits(word):
        return np.array([int(bit) for x in word for bit in reference.coordinates(x)])

    c = C.random_element()
    ratios = (1 - 2 * bits(c)) * np.array([sage.uniform(1, 3) for _ in bits(c)])
    wrong = sage.sample(range(len(ratios)), min(sage.randint(0, 3), len(ratios)))
    ratios[wrong] *= -0.3
    found = decoded(decoder, ratios)
    block_bits = len(ratios) // C.number_of_blocks()
    within = len({j // block_bits for j in wrong}) <= decoder.decoding_radius()
    counts[f"soft words {'within' if within else 'past'} the guarantee"] += 1
    counts[f"decoder {type(decoder).__name__.removesuffix('Decoder')}"] += 1
    assert found is None or found in space
    if within:
        assert soft_reference.penalties(bits(found), ratios) <= soft_reference.penalties(bits(c), ratios) + 1e-6


def check_word(C, space, codewords, name, decoder, metric):
    F = C.base_field()
    m = C.number_of_blocks()
    ell = C.block_size()
    guarantee = decoder._corrector_.guarantee
    tags = decoder.decoder_type()
    message = sage.random_vector(F, C.dimension())
    c = C.encode(message)
    erases = name == "ErrorErasure" or ("error-erasure" in tags and sage.randint(0, 1))
    f = sage.randint(0, min(guarantee.max_erasures, m)) if erases else 0
    t = min(max(guarantee.radius_beside(f) + sage.randint(-1, 2), 0), m - f)
    places = sage.sample(range(m), t + f)
    y = c + block_errors(F, m, ell, places)
    kept = [j for j in range(m * ell) if j // ell not in places[:f]]
    flags = [int(j in places[:f]) for j in range(m)]
    found = decoded(decoder, (y, flags) if f or name == "ErrorErasure" else y)
    answers = found if isinstance(found, list) else [found]
    answers = [word for word in answers if word is not None]
    within = t <= guarantee.radius_beside(f)
    counts[f"words {'within' if within else 'past'} the guarantee"] += 1
    counts[f"decoder {name}"] += 1
    assert all(word in space for word in answers), name
    assert c in answers or not within, name
    assert C.unencode(c) == message
    if "bounded-distance" in tags:
        radius = decoder.decoding_radius(f) if f else decoder.decoding_radius()
        assert all(block_weight([word[j] - y[j] for j in kept], ell) <= radius for word in answers), name
    if name in ("Nearest", "Syndrome"):
        size = ell if metric == "block" else 1
        least = (
            block_weight(c - y, size) if codewords is None else block_distances(codewords, to_array([y])[0], size).min()
        )
        assert block_weight(found - y, size) <= least, name
    if guarantee.is_exact and codewords is not None and not f:
        assert len(answers) == (block_distances(codewords, to_array([y])[0], ell) <= guarantee.radius).sum(), name
