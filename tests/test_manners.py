import copy
import inspect
import pickle
import random

import numpy as np
import pytest
from reference import GF, KINDS, ZZ, named_field, random_code, sage
from sage.coding.encoder import EncodingError
from soft_reference import SOFT_NAMES

import sage_qbch
from sage_qbch import (
    BlockErrorChannel,
    BlockErrorErasureChannel,
    BlockLinearCode,
    BlockSymmetricChannel,
    GilbertElliottChannel,
    InterleavedCode,
    LeftReedSolomonCode,
    QuasiBCHCode,
    QuasiCyclicCode,
    QuasiTwistedCode,
    find_codes,
    is_primitive_root_of_unity,
    left_evaluation,
    primitive_root_of_unity,
    simulate,
)
from sage_qbch.storage import Stored, restore

x = GF(4, "a")["x"].gen()
CODES = {
    "quasi-BCH": lambda: QuasiBCHCode(GF(2), 5, 2, 3),
    "non-Conway": lambda: QuasiBCHCode(named_field(3, 2), 4, 2, 3, offset=0),
    "whole space": lambda: QuasiBCHCode(GF(3), 2, 2, 1),
    "zero quasi-BCH": lambda: QuasiBCHCode(GF(2), 3, 1, 3, offset=0),
    "quasi-cyclic": lambda: QuasiCyclicCode(4, [[x + 1, x**2 + x.base_ring().gen()]]),
    "zero quasi-cyclic": lambda: QuasiCyclicCode(4, [[0 * x, 0]]),
    "right": lambda: QuasiBCHCode(GF(2), 3, 2, 3).reed_solomon_supercode(),
    "left": lambda: LeftReedSolomonCode([primitive_root_of_unity(GF(2), 2, 3) ** j for j in range(3)], 0),
    "interleaved": lambda: InterleavedCode([sage.codes.ReedSolomonCode(GF(5), ZZ(4), ZZ(2))] * 2),
    "twisted": lambda: QuasiTwistedCode.from_strings(GF(5), 3, 2, [["21", "12"]]),
    "linear": lambda: BlockLinearCode(sage.matrix(GF(3), [[1, 2, 0, 1], [0, 1, 1, 1]]), 2),
    "without blocks": lambda: QuasiBCHCode(GF(4), 5, 2, 3).shortened_blocks([4]).punctured_blocks([1]),
    "shortened": lambda: QuasiBCHCode(GF(2), 15, 1, 5).shortened([3, 14]),
    "punctured": lambda: QuasiBCHCode(GF(2), 15, 1, 5).punctured([3]),
    "extended": lambda: QuasiBCHCode(GF(5), 4, 1, 3).extended_code(),
}


def own_coders(C):
    for name in C.encoders_available():
        if issubclass(C._registered_encoders[name], Stored):
            yield C.encoder(name)
    for name in C.decoders_available():
        is_refused = name in SOFT_NAMES and C.base_ring().characteristic() != 2
        if issubclass(C._registered_decoders[name], Stored) and not is_refused:
            yield C.decoder(name, **({"tau": 0} if name == "GuruswamiSudan" else {}))


@pytest.mark.parametrize("name", CODES)
def test_the_test_suite_copies_and_printing(name):
    C = CODES[name]()
    space = C.ambient_space()
    channels = (
        BlockErrorChannel(space, 1, 1),
        BlockErrorErasureChannel(space, 1, 1, 1),
        BlockSymmetricChannel(space, 1, 0.1),
        GilbertElliottChannel(space, 0.1, 0.2, 0.5),
    )
    things = [C, *own_coders(C), *channels]
    for thing in things:
        sage.TestSuite(thing).run(catch=False)
        for twin in copy.deepcopy(thing), sage.loads(sage.dumps(thing)):
            assert twin == thing
            assert (twin != thing) is False
            assert (hash(twin), repr(twin)) == (hash(thing), repr(thing))
        assert sum(other == thing for other in things) == 1
        assert "textnormal" in sage.latex(thing)


@pytest.mark.parametrize("name", CODES)
def test_inherited_methods(name):
    C = CODES[name]()
    assert len({tuple(word) for word in C}) == C.cardinality()
    assert all(word in C for word in (C.an_element(), C.random_element(), C[0], C[C.cardinality() - 1], C.zero()))
    assert C.rate() == C.dimension() / C.length()
    assert C.rate().parent() is sage.QQ
    assert C.dual_code().dual_code() == C
    assert sum(C.weight_distribution()) == sum(C.block_weight_distribution()) == C.cardinality()
    assert C.encode(C.unencode(C.an_element())) == C.an_element()
    assert len(C.information_set()) == C.dimension()


@pytest.mark.parametrize("name", CODES)
def test_a_batch_gives_its_messages_back(name):
    C = CODES[name]()
    messages = np.random.default_rng(0).integers(int(C.base_field().order()), size=(5, int(C.dimension())))
    for encoder in (coder for coder in own_coders(C) if hasattr(coder, "encode_batch")):
        words = encoder.encode_batch(messages)
        assert np.array_equal(encoder.unencode_batch(words), messages)
        assert encoder.unencode_batch(words[:0]).shape == (0, C.dimension())
        if C.dimension() == C.length():
            continue
        words[3] = next(unit for unit in np.eye(int(C.length()), dtype=words.dtype) if unit not in C)
        with pytest.raises(EncodingError, match="row 3"):
            encoder.unencode_batch(words)
        assert np.array_equal(encoder.unencode_batch(words, nocheck=True)[4], messages[4])


def test_equality_is_that_of_subspaces():
    same = [
        QuasiBCHCode(GF(2), 15, 1, 4),
        QuasiBCHCode(GF(2), 15, 1, 5),
        InterleavedCode([QuasiBCHCode(GF(2), 15, 1, 5)]),
    ]
    same.append(QuasiCyclicCode.from_generator_matrix(same[0].generator_matrix(), 3))
    assert len(set(same)) == 1
    assert same[0] == sage.LinearCode(same[0].generator_matrix())
    assert same[0] != QuasiBCHCode(GF(2), 15, 1, 5, offset=11)
    assert same[0] != "a code"
    assert same[0].decoder() != same[1].decoder()


@pytest.mark.parametrize("kind", KINDS)
def test_saving_keeps_only_the_defining_data(kind):
    C = random_code(kind, 3)
    fresh = pickle.dumps(C)
    message = sage.random_vector(C.base_field(), C.dimension())
    C.decode_to_code(C.encode(message), "WelchBerlekamp")
    assert pickle.dumps(C) == fresh
    assert b"sage.rings" not in fresh
    loaded = pickle.loads(fresh)
    assert loaded.base_field() is C.base_field()
    assert (loaded.Gamma(), loaded.offset(), loaded.encode(message)) == (C.Gamma(), C.offset(), C.encode(message))


def test_a_newer_format_is_refused():
    with pytest.raises(ValueError, match="newer"):
        restore(2, ())


def test_the_random_state_is_left_alone():
    def draws():
        return sage.random(), ZZ.random_element(10**9), random.random(), np.random.random()

    def reseed():
        sage.set_random_seed(3)
        random.seed(3)
        np.random.seed(3)

    fields = [GF(2), GF(3), GF(4), named_field(2, 3), GF(3**11), GF(2**70)]
    reseed()
    expected = draws()
    reseed()
    for C in QuasiBCHCode(named_field(5, 2), 13, 2, 5), QuasiBCHCode(GF(3), 11, 5, 7), QuasiBCHCode(GF(2), 41, 2, 3):
        for coder in own_coders(C):
            repr(coder)
        C.decode_to_code(C.an_element(), "WelchBerlekamp")
        C.decoder("WelchBerlekamp").steps([1] + [0] * (C.length() - 1))
        left_evaluation([C.Gamma()], C.Gamma())
        C.sigma_inverse(C.sigma(C.an_element()))
        C.dual_code().minimum_distance_bounds(0.05)
        C.spectral_bound()
        C.polynomial_generator_matrix()
        is_primitive_root_of_unity(C.Gamma(), 13)
        simulate(C.decoder(), [BlockErrorChannel(C.ambient_space(), 1, 1)], trials=2)
    for F, m in zip(fields, [47, 23, 23, 19, 4, 3]):
        C = QuasiBCHCode(F, m, 2, 2)
        QuasiBCHCode(F, m, 2, 2, C.Gamma()).minimum_distance_bounds(0.05)
    QuasiBCHCode(GF(2), 31, 5, 26).weight_distribution()
    find_codes(2, 2, 5, 2, 3, draws=3)
    assert draws() == expected


def test_a_star_import_shadows_nothing_of_sage():
    assert not set(sage_qbch.__all__) & set(dir(sage))


def test_every_public_name_has_an_example():
    C = CODES["quasi-BCH"]()
    result = simulate(C.decoder(), [BlockErrorChannel(C.ambient_space(), 2, 1)], trials=1)
    things = [getattr(sage_qbch, name) for name in sage_qbch.__all__] + [type(result), type(result[0])]
    things += [type(coder) for build in CODES.values() for coder in own_coders(build())]
    for thing in things:
        members = [member for name, member in inspect.getmembers(thing) if not name.startswith("_")]
        for member in [thing, *members]:
            if (getattr(member, "__module__", None) or "").startswith("sage_qbch") and callable(member):
                assert "sage: " in (member.__doc__ or ""), member
