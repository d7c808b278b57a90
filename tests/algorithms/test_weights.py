import math
import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from reference import (
    GF,
    KNOWN,
    OUTSIDE,
    distribution,
    known_generators,
    known_quasi_bch,
    named_field,
    random_code,
    random_rows,
    sage,
)

from sage_qbch import BlockLinearCode, QuasiBCHCode, QuasiCyclicCode
from sage_qbch.algorithms import costs
from sage_qbch.algorithms.weights import lists, methods, random_sets, scanner
from sage_qbch.algorithms.weights.information_set import information_set, smaller_matrix
from sage_qbch.algorithms.weights.problem import Effort
from sage_qbch.algorithms.weights.stern import Stern
from sage_qbch.codes.base.distances import search_for
from sage_qbch.kernel.noise import stream
from sage_qbch.kernel.planes import Planes
from sage_qbch.kernel.weights import closest_match


def least_weight(counts):
    return next(w for w, count in enumerate(counts) if w and count)


def small_code(F, m, ell):
    while True:
        rows = random_rows(F, m, sage.randint(1, ell), ell)
        if 1 < QuasiCyclicCode(m, rows).cardinality() <= 2**16:
            return QuasiCyclicCode(m, rows)


@pytest.fixture(params=["as chosen", "orbits", "search", "search in small lists", "search by subsets"])
def method(request, monkeypatch):
    """Force on small codes the methods that only large ones would get."""
    if request.param == "orbits":
        monkeypatch.setattr(costs, "_FEWEST_FOR_ORBITS", 1)
    if request.param.startswith("search"):
        monkeypatch.setattr(methods, "enumeration_cost", lambda problem: 2**61)
        scale = 1e-30 if "subsets" in request.param else math.inf
        cost = methods.subsets_cost
        monkeypatch.setattr(
            methods, "subsets_cost", lambda p, w: cost(p, w) * (scale if p.positions < 19 else math.inf)
        )
    if request.param.endswith("lists"):
        monkeypatch.setattr(lists, "_LONGEST_LIST", 8)
        monkeypatch.setattr(random_sets, "_RANDOM_SHARE", 10**6)
        monkeypatch.setattr(random_sets, "_MOST_RANDOM_WORDS", 2 * 10**7)


@pytest.mark.parametrize(
    ("F", "m", "ell"),
    [
        (GF(2), 7, 3), (GF(2), 15, 2), (GF(2), 12, 3), (GF(2), 1, 20), (GF(2), 3, 9), (GF(2), 21, 1), (GF(3), 8, 2),
        (GF(3), 6, 3), (GF(4), 5, 3), (GF(4), 1, 9), (GF(5), 6, 2), (named_field(3, 2), 4, 2), (GF(131), 2, 3),
    ],
    ids=str,
)  # fmt: skip
def test_random_codes_match_brute_force(F, m, ell, method):
    for _ in range(4):
        C = small_code(F, m, ell)
        hamming = distribution(C.generator_matrix(), 1)
        block = distribution(C.generator_matrix(), ell)
        assert (C.minimum_distance(), C.minimum_block_distance()) == (least_weight(hamming), least_weight(block))
        assert C.minimum_weight_codeword() in C
        assert C.minimum_block_weight_codeword() in C
        assert C.minimum_weight_codeword().hamming_weight() == least_weight(hamming)
        assert C.block_weight(C.minimum_block_weight_codeword()) == least_weight(block)
        assert (C.weight_distribution(), C.block_weight_distribution()) == (hamming, block)
        assert C.spectral_bound() <= least_weight(block)


@pytest.mark.slow
@pytest.mark.parametrize(("q", "m", "ell"), [(2, 23, 2), (2, 9, 6), (2, 1, 48), (3, 13, 2), (4, 7, 3)])
def test_the_search_matches_enumeration_on_larger_codes(q, m, ell, monkeypatch):
    monkeypatch.setattr(methods, "enumeration_cost", lambda problem: 2**61)
    for _ in range(3):
        rows = [[GF(q)["x"].random_element((-1, 2 * m)) for _ in range(ell)] for _ in range(ell // 2)]
        C = QuasiCyclicCode(m, rows)
        assert C.minimum_distance() == least_weight(C.weight_distribution())
        assert C.minimum_block_distance() == least_weight(C.block_weight_distribution())


@pytest.mark.parametrize("entry", KNOWN["quasi_bch"])
def test_known_quasi_bch_codes(entry):
    C = known_quasi_bch(entry)
    assert C.minimum_distance() == entry["minimum_distance"] == least_weight(C.weight_distribution())
    assert sum(C.weight_distribution()) == C.cardinality()


def test_the_known_code_over_five_elements_and_its_transpose():
    entry = KNOWN["quasi_bch"][0]
    C = known_quasi_bch(entry)
    assert C.minimum_block_distance() == entry["minimum_block_distance"]
    assert C.weight_distribution()[7] == entry["words_of_weight_7"]
    transposed = QuasiBCHCode(GF(5), 7, 3, 3, C.Gamma().transpose())
    assert (transposed.dimension(), transposed.minimum_distance(), transposed.minimum_block_distance()) == (9, 7, 4)
    assert transposed.weight_distribution()[7] == entry["words_of_weight_7_for_the_transpose"]


@pytest.mark.parametrize("entry", KNOWN["quasi_cyclic"])
def test_known_quasi_cyclic_codes(entry):
    C = QuasiCyclicCode(entry["m"], known_generators(entry))
    d = entry["minimum_distance"]
    assert (C.dimension(), C.minimum_distance()) == (entry["dimension"], d)
    assert C.weight_distribution()[: d + 1] == [1, *[0] * (d - 1), entry["words_of_minimum_weight"]]


def test_large_fields():
    for F in GF(sage.next_prime(2**70)), GF(2**70), GF(65537):
        x = F["x"].gen()
        C = QuasiCyclicCode(4, [[(x**4 - 1) // (x - 1), 0, F.gen() * (x**4 - 1) // (x - 1)]])
        assert C.weight_distribution() == [1, *[0] * 7, F.order() - 1, *[0] * 4]
        assert C.minimum_weight_codeword().hamming_weight() == 8
    C = QuasiBCHCode(GF(65537), 4, 1, 3)
    assert C.weight_distribution() == [1, 0, 0, 4 * 65536, 65536 * (65537 - 3)]


@pytest.mark.parametrize(
    "kind", ["scalar over an extension", "irreducible over an extension", "mixed", "in a needlessly large field"]
)
def test_the_spectral_bound_lies_between_the_designed_and_the_true_distance(kind):
    for delta in 2, 3, 4:
        C = random_code(kind, delta)
        if C.dimension():
            generic = QuasiCyclicCode(C.number_of_blocks(), C.polynomial_generator_matrix())
            assert (
                delta <= C.spectral_bound() == generic.spectral_bound() <= least_weight(C.block_weight_distribution())
            )


def test_the_spectral_bound_can_pass_the_designed_distance():
    assert QuasiBCHCode(GF(2), 23, 1, 2).spectral_bound() == 5
    assert QuasiBCHCode(GF(2), 63, 2, 8, GF(64).gen()).spectral_bound() == 9


def test_a_time_limit_gives_proven_bounds():
    C = QuasiBCHCode(GF(2), 127, 1, 21).dual_code().dual_code()
    lower, upper = C.minimum_distance_bounds(0)
    assert lower <= 21 <= upper
    assert lower < upper
    better = C.minimum_distance_bounds(0.3)
    assert lower <= better[0] <= 21 <= better[1] <= upper
    lower, upper = C.minimum_block_distance_bounds(0.1)
    assert lower <= 21 <= upper
    lower, upper = QuasiBCHCode(GF(2), 4369, 16, 9).minimum_distance_bounds(0.2)
    assert 9 <= lower < upper


def test_a_long_code_of_high_rate_goes_through_its_dual():
    assert QuasiBCHCode(GF(2), 32767, 1, 2).minimum_distance() == 3


def test_hopeless_and_empty_questions_are_refused():
    with pytest.raises(ValueError, match="too many to count"):
        QuasiBCHCode(GF(2), 255, 8, 33).weight_distribution()
    with pytest.raises(ValueError, match="zero code"):
        QuasiCyclicCode(3, [[GF(2)["x"](0)]]).minimum_distance()
    with pytest.raises(ValueError, match="time_limit"):
        QuasiBCHCode(GF(2), 7, 1, 3).minimum_distance_bounds(np.nan)


def test_a_long_search_shows_progress_and_yields_to_ctrl_c(capsys, ctrl_c_after):
    C = QuasiCyclicCode(101, [[GF(2)["x"].random_element(100) for _ in range(3)]])
    C.minimum_distance_bounds(0.2)
    ctrl_c_after(0.2, shown="<= distance <=")
    with pytest.raises(KeyboardInterrupt):
        C.minimum_distance(progress=True)
    assert "<= distance <=" in capsys.readouterr().err
    lower, upper = C.minimum_distance_bounds(0)
    assert 1 < lower < upper


def half_rate_code(m=37, q=2):
    sage.set_random_seed(m)
    return QuasiCyclicCode.from_generator_matrix(sage.random_matrix(GF(q), m, 2 * m), 2 * m)


def test_threads_and_executors_prove_the_same():
    expected = half_rate_code(26).weight_distribution()
    with ThreadPoolExecutor(2) as threads, ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as processes:
        for options in {"threads": 3}, {"executor": threads}, {"executor": processes, "threads": 2}:
            assert half_rate_code(26).minimum_distance(**options) == least_weight(expected)
            assert half_rate_code(26).weight_distribution(**options) == expected


@pytest.mark.slow
@pytest.mark.parametrize(("m", "question"), [(52, "minimum_distance"), (29, "weight_distribution")])
def test_an_interrupted_proof_resumes_from_its_checkpoint(m, question, tmp_path, monkeypatch):
    scan = scanner.scan
    sizes = []
    stop_at = [math.inf]

    def counted(words, threads, units, limit):
        if sum(sizes) > stop_at[0]:
            raise KeyboardInterrupt
        sizes.extend(unit.pairs for unit in units)
        return scan(words, threads, units, limit)

    monkeypatch.setattr(scanner, "scan", counted)
    monkeypatch.setattr(scanner, "_TASK_SECONDS", 0)
    expected = getattr(half_rate_code(m), question)()
    total = sum(sizes)
    sizes.clear()
    stop_at[0] = total // 3
    with pytest.raises(KeyboardInterrupt):
        getattr(half_rate_code(m), question)(checkpoint=tmp_path / "proof.txt")
    stop_at[0] = math.inf
    for _ in range(2):
        assert getattr(half_rate_code(m), question)(checkpoint=tmp_path / "proof.txt") == expected
        assert sum(sizes) == total
    with pytest.raises(ValueError, match="code, metric or question"):
        getattr(half_rate_code(m + 1), question)(checkpoint=tmp_path / "proof.txt")


def test_random_information_sets_find_the_light_word_of_a_wifi_code():
    (entry,) = OUTSIDE["parity_check_exponents"]
    x = GF(2)["x"].gen()
    C = QuasiCyclicCode(27, [[0 if e is None else x**e for e in row] for row in entry["exponents"]]).dual_code()
    assert C.dimension() == entry["k"]
    assert any(C.minimum_distance_bounds(0.5)[1] == entry["has_a_word_of_weight"] for _ in range(20))


@pytest.mark.parametrize(("p", "degree", "ell"), [(2, 1, 1), (3, 1, 1), (2, 2, 2)])
def test_matching_finds_the_closest_pair_that_agrees_on_the_window(p, degree, ell, on_each_path):
    left, right = stream([0]).randint(p**degree, size=(2, 200, 70 * ell)).astype(np.uint8)
    right[0] = left[0]
    window = np.isin(np.arange(128), [3, 64] if ell > 1 else [3, 20, 63, 64, 69])
    differs = (left[:, None] != right).reshape(200, 200, 70, ell).any(axis=3)
    least = differs.sum(axis=2)[differs.any(axis=2) & ~differs[:, :, window[:70]].any(axis=2)].min()
    planes = Planes(p, degree, ell, np.arange(70))

    def run():
        first, second = planes.unpack(closest_match(planes.pack(left), planes.pack(right), window, 70))
        assert (first != second).reshape(70, ell).any(axis=1).sum() == least
        assert closest_match(planes.pack(left), planes.pack(right), window, least - 1) is None

    on_each_path(run, ["avx2", "portable"])


@pytest.mark.parametrize(("q", "n", "ell", "weight"), [(2, 300, 1, 12), (3, 160, 1, 9), (4, 120, 1, 8), (2, 200, 2, 8)])
def test_sterns_search_finds_a_planted_word(q, n, ell, weight, on_each_path):
    G = sage.random_matrix(GF(q), n // 2, n)
    support = [ell * block for block in sage.sample(range(n // ell), weight)]
    G[0] = [int(i in support) for i in range(n)]
    C = BlockLinearCode(G, ell)

    def run():
        problem = C._structure_.problem(ell)
        random = stream([0])
        for _ in range(200):
            information = information_set(problem, smaller_matrix(problem), random.permutation(n // ell))
            if words := Stern(information, 0.003).low_weight_words(weight, random):
                assert words[0] in C
                assert np.flatnonzero(words[0]).tolist() == sorted(support)
                return
        pytest.fail("the word was not found")

    on_each_path(run, ["avx2", "portable"])


def test_sterns_search_lists_nothing_where_one_block_has_too_many_words():
    problem = BlockLinearCode(sage.random_matrix(GF(2), 600, 1200), 12)._structure_.problem(12)
    information = information_set(problem, smaller_matrix(problem), np.arange(100))
    assert Stern(information, 0.05).levels == [0, 0]


@pytest.mark.parametrize("threshold", range(0, 14, 2))
def test_a_threshold_never_enters_the_bounds(threshold, method):
    C = small_code(GF(2), 13, 2)
    distance = least_weight(distribution(C.generator_matrix(), 1))
    search = search_for(C._structure_, 1)
    search.run(Effort(), give_up_at=threshold)
    assert search.lower <= distance <= search.upper <= max(distance, threshold)
    assert C.minimum_distance() == distance
