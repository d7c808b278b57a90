import numpy as np
import pytest
from reference import GF, ZZ, corrupt, distribution, matrix, sage, to_array

from sage_qbch import BlockErrorChannel, BlockLinearCode, InterleavedCode, QuasiBCHCode, QuasiCyclicCode, simulate
from sage_qbch.codes.base.correctors import algebraic_corrector
from sage_qbch.storage import describe, restore

# isort: split
from sage.coding.linear_code import AbstractLinearCode, LinearCode

FIELDS = [GF(2), GF(3), GF(4)]


def some_code(F, n, k):
    while (G := sage.random_matrix(F, k, n)).rank() < k:
        pass
    return BlockLinearCode(G)


def arguments(method, C):
    F = C.base_field()
    n = C.length()
    k = C.dimension()
    if method == "construction_x":
        subcode = BlockLinearCode(C.generator_matrix()[1:])
        return subcode, LinearCode(some_code(F, 3, sage.randint(1, min(k, 3))).generator_matrix())
    if method == "permuted_code":
        return (sage.Permutations(n).random_element(),)
    if method == "galois_closure":
        return (F.prime_subfield(),)
    return (some_code(F, *{"u_u_plus_v_code": (n, 2), "juxtapose": (k + 2, k)}.get(method, (4, 2))),)


METHODS = ["direct_sum", "u_u_plus_v_code", "product_code", "juxtapose", "construction_x", "galois_closure"]


@pytest.mark.parametrize("F", FIELDS, ids=str)
@pytest.mark.parametrize("method", [*METHODS, "permuted_code"])
def test_against_sage_and_enumeration(method, F):
    m = {2: 7, 3: 4, 4: 3}[F.order()]
    for C in QuasiBCHCode(F, m, 2, m), QuasiBCHCode(F, m, 1, 3, offset=0), some_code(F, 6, 3):
        others = arguments(method, C)
        ours = getattr(C, method)(*others)
        sages = getattr(AbstractLinearCode, method)(C, *others)
        G = sages.generator_matrix()
        assert isinstance(ours, LinearCode)
        assert (repr(ours), ours.generator_matrix()) == (repr(sages), G)
        assert sage.loads(sage.dumps(ours)).generator_matrix() == G
        assert (ours.parity_check_matrix() * G.T).is_zero()
        assert ours.weight_distribution() == distribution(G, 1)

        distance = np.flatnonzero(distribution(G, 1))[1]
        for part in C, *others:
            if isinstance(part, BlockLinearCode) and part.dimension():
                part.minimum_distance()
        assert ours._structure_.designed_bound() <= distance == ours.minimum_distance()
        word = ours.minimum_weight_codeword()
        assert (word in sages, word.hamming_weight()) == (True, distance)

        message = sage.random_vector(F, ours.dimension())
        received = corrupt(ours, ours.encode(message), (distance - 1) // 2)
        assert ours.decode_to_message(received, "Nearest") == message


def test_the_bounds_of_long_codes_need_no_search():
    large = QuasiBCHCode(GF(2), 255, 1, 21)
    small = QuasiBCHCode(GF(2), 255, 1, 25)
    tail = BlockLinearCode(sage.codes.BCHCode(GF(2), 31, 7))
    assert large.dimension() - small.dimension() == tail.dimension()
    lower = [
        code.minimum_distance_bounds(0)[0]
        for code in (
            large.direct_sum(small),
            QuasiBCHCode(GF(2), 255, 1, 11).u_u_plus_v_code(small),
            large.product_code(small),
            large.juxtapose(large),
            large.construction_x(small, tail),
        )
    ]
    assert lower == [21, 22, 21 * 25, 42, 25]


def test_a_product_takes_its_distance_from_its_factors(tmp_path):
    def product():
        rows = InterleavedCode([sage.codes.HammingCode(GF(2), 3)] * 2)
        return QuasiBCHCode(GF(2), 47, 1, 5).product_code(rows.direct_sum(sage.codes.GolayCode(GF(2))))

    for _ in range(2):
        word = product().minimum_weight_codeword(checkpoint=tmp_path / "distance.txt")
        assert (word.hamming_weight(), word in product()) == (11 * 3, True)


@pytest.mark.parametrize("method", ["direct_sum", "u_u_plus_v_code"])
def test_a_sum_corrects_every_pattern_that_it_guarantees_without_a_search(method):
    C = getattr(QuasiBCHCode(GF(3), 8, 1, 3, offset=0), method)(QuasiBCHCode(GF(3), 8, 1, 5))
    corrector = algebraic_corrector(C._structure_)
    c = to_array([C.random_element()])
    radius = corrector.guarantee.radius
    assert radius == (1 if method == "direct_sum" else 2)
    units = np.vstack([np.eye(16, dtype=np.uint8) * value for value in range(3)])
    errors = units if radius == 1 else (units[:, None] + units).reshape(-1, 16)
    words = ((c + errors) % 3).astype(np.uint8)
    corrector.correct(words)
    assert (words == c).all()

    long = getattr(QuasiBCHCode(GF(2), 255, 1, 21), method)(QuasiBCHCode(GF(2), 255, 1, 41))
    c = long.random_element()
    assert long.decode_to_code(corrupt(long, c, 10 * radius)) == c


def test_zero_codes_add_no_term():
    C = QuasiBCHCode(GF(2), 7, 1, 3)
    zero = QuasiCyclicCode(7, [[GF(2)["x"](0)]])
    codes = C.direct_sum(zero), C.u_u_plus_v_code(zero), zero.u_u_plus_v_code(C), C.construction_x(C, zero)
    assert [code.minimum_distance() for code in codes] == [3, 6, 3, 3]
    assert C.product_code(zero).generator_matrix().dimensions() == (0, 49)


@pytest.mark.parametrize(("q", "subfield"), [(8, 2), (16, 2), (16, 4), (27, 3), (4, 4)])
def test_the_galois_closure_has_every_conjugate(q, subfield):
    G = sage.random_matrix(GF(q), 1, 6)
    conjugates = [[x ** (subfield**i) for x in G[0]] for i in range(GF(q).degree())]
    assert (
        BlockLinearCode(G).galois_closure(GF(subfield)).generator_matrix().row_space() == matrix(conjugates).row_space()
    )


def test_a_permuted_code_keeps_its_decoders():
    C = QuasiBCHCode(GF(256), 255, 2, 33)
    P = C.permuted_code(sage.Permutations(510).random_element())
    assert P.decoder().decoding_radius() == 16
    assert P.decoder("Collaborative") is P.decoder("Collaborative")
    for decoder, errors in (P.decoder(), 16), (sage.loads(sage.dumps(P.decoder("Collaborative"))), 18):
        assert simulate(decoder, BlockErrorChannel(P.ambient_space(), 1, errors), trials=50)[0].word_error_rate == 0
    S = P.shortened_blocks([0])
    assert S.decode_to_code(corrupt(S, c := S.random_element(), 16)) == c


def test_a_permutation_may_be_a_list_and_may_be_short():
    C = QuasiBCHCode(GF(3), 8, 1, 4)
    assert C.permuted_code([2, 3, 1]) == C.permuted_code(sage.Permutation([2, 3, 1, 4, 5, 6, 7, 8])) != C


@pytest.mark.parametrize("is_echelon", [False, True])
def test_a_saved_code_keeps_the_map_of_the_host_that_saved_it(is_echelon):
    C = QuasiBCHCode(GF(3), 8, 1, 4)
    G = C.generator_matrix()
    for code, expected in (C.juxtapose(C), G.augment(G)), (C.permuted_code([2, 3, 1]), G[:, [1, 2, 0, *range(3, 8)]]):
        loaded = restore(1, (*describe(code)[:-1], ("is_echelon", is_echelon)))
        assert loaded.generator_matrix() == (expected.echelon_form() if is_echelon else expected)
        assert loaded.unencode(loaded.encode([1, 2, 0, 1])) == sage.vector(GF(3), [1, 2, 0, 1])


def test_counts_and_checkpoints_of_sages_result_stay(tmp_path):
    C = QuasiBCHCode(GF(2), 7, 1, 3)
    sages = AbstractLinearCode.direct_sum(C, C)
    ours = C.direct_sum(C)
    path = tmp_path / "counts.txt"
    channel = BlockErrorChannel(ours.ambient_space(), 1, 2)
    simulate(sages.decoder(), channel, trials=20, checkpoint=path)
    resumed = simulate(ours.decoder(), channel, trials=40, checkpoint=path)
    assert resumed[0] == simulate(sages.decoder(), channel, trials=40)[0]


def test_a_code_over_a_subfield_stands_for_its_span():
    C = QuasiBCHCode(GF(4), 5, 1, 2)
    assert C.direct_sum(sage.codes.HammingCode(GF(2), 3)).dimension() == C.dimension() + 4


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda C: C.direct_sum(sage.codes.HammingCode(GF(3), 2)), "linear codes over"),
        (lambda C: C.product_code(3), "linear codes over"),
        (lambda C: C.u_u_plus_v_code(C.extended_code()), "length 8"),
        (lambda C: C.juxtapose(C.dual_code()), "dimension 3"),
        (lambda C: C.dual_code().construction_x(C, C), "not a subcode"),
        (lambda C: C.dual_code().construction_x(C.dual_code(), C), "dimension 4"),
        (lambda C: C.galois_closure(GF(4)), "must be an extension"),
        (lambda C: C.galois_closure(ZZ(2)), "finite field"),
        (lambda C: C.permuted_code([0, 1]), "from 1 to"),
        (lambda C: C.permuted_code(sage.Permutation([8, 2, 3, 4, 5, 6, 7, 1])), "from 1 to 7"),
        (lambda C: C.permuted_code("12"), "must be a permutation"),
    ],
)
def test_bad_arguments_are_refused(build, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        build(QuasiBCHCode(GF(2), 7, 1, 3))
