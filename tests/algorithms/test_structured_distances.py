import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from forced import METHODS, check_a_method, drawn, forcing, weights
from reference import GF, all_words, matrix, random_twisted_rows, sage, to_array
from sparse_codes import SPARSE, bicycle, crc, ldpc, plain_ldpc

from sage_qbch import BlockLinearCode, QuasiBCHCode, QuasiCyclicCode, QuasiTwistedCode
from sage_qbch.algorithms.encoding.systematic import Systematic
from sage_qbch.algorithms.weights import clusters, collection, scanner
from sage_qbch.algorithms.weights.tanner import Entries, Orbits, TannerGraph, graph_symmetries
from sage_qbch.jobs.journal import fingerprint

TANNER, _, SHORT_LDPC = SPARSE["ldpc"]
CRC_32 = 0x104C11DB7


@pytest.mark.slow
@pytest.mark.parametrize("in_pieces", [False, True])
@pytest.mark.parametrize("name", METHODS)
def test_each_method_agrees_with_enumeration(name, in_pieces):
    for q in [2, 2, 2, 3, 4, 5, 9] * (4 if name in ("clusters", "joins") else 1):
        check_a_method(name, q, in_pieces)


def test_words_within_a_weight_are_found_without_the_kernel(monkeypatch):
    monkeypatch.setenv("SAGE_QBCH_BACKEND", "sage")
    for q in 2, 3:
        check_a_method("levels", q, in_pieces=False)


@pytest.mark.parametrize(("q", "m", "constant"), [(2, 12, 1), (3, 8, 1), (3, 6, 2), (5, 4, 1), (5, 6, 4)])
def test_the_periodic_subcodes_hold_just_the_periodic_words(q, m, constant):
    F = GF(q)
    C = QuasiTwistedCode(m, F(constant), random_twisted_rows(F, m, F(constant), 2 if q == 2 else 1))
    while C.cardinality() > 2**13:
        C = C.intersection(QuasiTwistedCode(m, F(constant), random_twisted_rows(F, m, F(constant), C.block_size())))
    words = all_words(C.generator_matrix()).astype(int)
    subcodes = list(C._structure_.problem(1).periodic_subcodes())
    assert subcodes
    for short, scalars in subcodes:
        periods = words.reshape(len(words), len(scalars), -1)
        is_periodic = (periods == scalars[:, None] * periods[:, -1:] % q).all(axis=(1, 2))
        found = all_words(matrix(F, short.dimension, short.length, short.generator().tolist()))
        assert sorted(found.tolist()) == sorted(periods[is_periodic, -1].tolist())


def test_a_periodic_word_settles_a_long_bch_code():
    assert QuasiBCHCode(GF(2), 1023, 1, 33).minimum_distance() == 33
    C = QuasiBCHCode(GF(2), 1023, 1, 33)
    D = QuasiBCHCode(GF(2), 1023, 1, 35)
    word = C.minimum_weight_codeword(outside=D)
    assert (word.hamming_weight(), word in C, word in D) == (33, True, False)


@pytest.mark.parametrize("make", [ldpc, plain_ldpc])
@pytest.mark.parametrize("entry", SPARSE["ldpc"], ids=lambda entry: str(entry["m"]))
def test_ldpc_codes(entry, make):
    C = make(entry)
    assert (C.dimension(), C.minimum_distance()) == (entry["dimension"], entry["minimum_distance"])
    assert C.minimum_weight_codeword() in C


def test_the_words_of_least_weight_in_tanners_code():
    C = plain_ldpc(TANNER)
    words = to_array(C.minimum_weight_codewords())
    assert len(np.unique(words, axis=0)) == len(words) == TANNER["words_of_minimum_weight"]
    assert set(weights(words, 1)) == {20}
    assert not (words @ to_array(C.parity_check_matrix().rows()).T % 2).any()


def test_the_graph_shows_the_symmetry_of_a_plain_matrix():
    problem = plain_ldpc(SHORT_LDPC)._structure_.problem(1)
    checks = Entries.of(problem.sparse_checks())
    assert Orbits.of(TannerGraph(problem, checks), graph_symmetries(problem, checks, False)).number == 10


@pytest.mark.parametrize("entry", SPARSE["bicycle"][:2], ids=lambda entry: str(entry["parameters"]))
def test_bicycle_codes(entry):
    X, Z = bicycle(entry)
    C = X.dual_code()
    assert C.minimum_distance() == 6
    assert [C.length(), C.dimension() - Z.dimension(), C.minimum_distance(outside=Z)] == entry["parameters"]
    assert C.minimum_weight_codeword(outside=Z) not in Z
    assert C.minimum_distance_bounds(0) == (6, 6)


@pytest.mark.parametrize(("data_bits", "distance"), [(268, 6), (269, 5), (2974, 5), (2975, 4), (12000, 4)])
def test_the_distances_of_crc_32_are_those_that_koopman_lists(data_bits, distance):
    C = crc(CRC_32, data_bits)
    assert C.minimum_distance() == distance
    assert C.minimum_weight_codeword() in C


def test_low_weights_agree_with_the_whole_distribution():
    whole = crc(0x11021, 200).weight_distribution()
    with forcing("joins", in_pieces=False):
        assert crc(0x11021, 200).weight_distribution(up_to=4) == whole[:5]
    for up_to in 0, 4, 30, 500:
        assert crc(0x11021, 200).weight_distribution(up_to=up_to) == whole[: up_to + 1]


def test_too_many_words_are_refused_or_counted_another_way(monkeypatch):
    with pytest.raises(ValueError, match="too many to collect"):
        ldpc(TANNER).weight_distribution(up_to=60)
    assert QuasiBCHCode(GF(2**31 - 1), 6, 1, 3).weight_distribution(up_to=3)[3] == 20 * (2**31 - 2)
    with pytest.raises(ValueError, match="Count them"):
        QuasiBCHCode(GF(2**31 - 1), 6, 1, 3).minimum_weight_codewords()
    monkeypatch.setattr(collection, "MOST_LINES", 5)
    monkeypatch.setattr(collection, "KEPT_WORD_COST", 0)
    monkeypatch.setattr(collection, "expected_lines", lambda *_: 0)
    assert QuasiBCHCode(GF(2), 47, 1, 2).weight_distribution(up_to=11)[11] == 4324


def test_a_long_sparse_code_needs_no_dense_matrix(monkeypatch):
    monkeypatch.delattr(Systematic, "parity")
    exponents = [[0, 0, 0, 0], [0, 5, 1234, 7777]]
    # With two checks on each position, a codeword is a cycle of the graph.
    assert ldpc({"m": 20011, "exponents": exponents}).minimum_distance() == 6


def test_shortening_and_other_duals_keep_the_sparse_checks():
    C = ldpc(SHORT_LDPC)
    support = C.minimum_weight_codeword().support()
    shortened = C.shortened([i for i in range(0, 1000, 2) if i not in support])
    assert shortened._structure_.problem(1).sparse_checks
    assert BlockLinearCode(shortened).minimum_distance() == 12
    for q, form in (4, "hermitian"), (3, "symplectic"):
        for _ in range(12):
            rows = drawn(q)[0].__self__
            if rows.length() % 2 == 0 and rows.dimension() < rows.length():
                with forcing("clusters", in_pieces=False):
                    word = rows.dual_code(**{form: True}).minimum_weight_codeword()
                plain = BlockLinearCode(rows.dual_code(**{form: True}).generator_matrix())
                assert word in plain
                assert word.hamming_weight() == plain.minimum_distance()


def checks_of(C):
    return [(row.positions.tolist(), row.values.tolist()) for row in C._structure_.problem(1).sparse_checks()]


@pytest.mark.parametrize("make", [ldpc, plain_ldpc])
def test_a_saved_code_keeps_its_sparse_checks(make):
    C = make(SHORT_LDPC)
    for code in C, C.shortened([0, 7]), BlockLinearCode(C, 4):
        loaded = sage.loads(sage.dumps(code.encoder())).code()
        assert checks_of(loaded) == checks_of(code)
        assert loaded.generator_matrix() == code.generator_matrix()
        assert fingerprint(loaded) == fingerprint(code)
    assert sage.loads(sage.dumps(C)).minimum_distance() == 12


@pytest.mark.parametrize("form", [{}, {"hermitian": True}, {"symplectic": True}])
def test_saved_twisted_checks_are_those_of_the_code(form):
    x = GF(9)["x"].gen()
    a = GF(9).gen()
    rows = QuasiTwistedCode(7, a, [[x**3, a * x, x**5, a**3], [1, x**6, a * x**2, x]])
    for H in rows, BlockLinearCode(rows._structure_.gf.symbols.matrix(rows._structure_.given_matrix())):
        C = H.dual_code(**form)
        for loaded in sage.loads(sage.dumps(C)), sage.loads(sage.dumps(H)).dual_code(**form):
            assert checks_of(loaded) == checks_of(C)
            with forcing("clusters", in_pieces=False):
                distance = loaded.minimum_distance()
            assert distance == BlockLinearCode(C.generator_matrix()).minimum_distance()


@pytest.mark.slow
@pytest.mark.parametrize(
    "ask",
    [
        lambda **options: ldpc(SHORT_LDPC).minimum_distance(**options),
        lambda **options: ldpc(SHORT_LDPC).minimum_weight_codewords(**options),
        lambda **options: crc(CRC_32, 500).weight_distribution(up_to=5, **options),
    ],
    ids=["distance", "words", "counts"],
)
def test_threads_executors_and_checkpoints_give_the_same(ask, tmp_path, monkeypatch):
    monkeypatch.setattr(clusters, "_UNIT_NODES", 2**11)
    expected = ask()
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as processes:
        assert ask(executor=processes) == ask(threads=2) == expected

    scan = scanner.scan
    units_done = []
    stop_at = [10**9]

    def counted(source, threads, units, wanted):
        if len(units_done) >= stop_at[0]:
            raise KeyboardInterrupt
        units_done.extend(units)
        return scan(source, threads, units, wanted)

    monkeypatch.setattr(scanner, "scan", counted)
    monkeypatch.setattr(scanner, "_TASK_SECONDS", 0)
    ask()
    total = len(units_done)
    units_done.clear()
    stop_at[0] = total // 2
    with pytest.raises(KeyboardInterrupt):
        ask(checkpoint=tmp_path / "proof.txt")
    stop_at[0] = 10**9
    assert ask(checkpoint=tmp_path / "proof.txt") == expected
    assert len(units_done) <= total


def test_a_checkpoint_knows_its_subcode(tmp_path):
    C = QuasiBCHCode(GF(2), 15, 1, 3)
    C.minimum_distance(checkpoint=tmp_path / "proof.txt")
    with pytest.raises(ValueError, match="question"):
        C.minimum_distance(outside=C.dual_code(), checkpoint=tmp_path / "proof.txt")


def test_a_cluster_search_yields_to_ctrl_c(capsys, ctrl_c_after):
    X, Z = bicycle(SPARSE["bicycle"][2])
    C = X.dual_code()
    ctrl_c_after(0.3, shown="<= distance <=")
    with pytest.raises(KeyboardInterrupt):
        C.minimum_distance(outside=Z, progress=True)
    lower, upper = C.minimum_distance_bounds(0, outside=Z)
    assert 1 < lower < 24 <= upper


def test_bad_questions_are_named():
    C = QuasiCyclicCode(7, [[sage.polygen(GF(2)) + 1]])
    for ask, cause in [
        (lambda: C.minimum_distance(outside=C.generator_matrix()), "outside must be a linear code"),
        (lambda: C.minimum_distance(outside=C.punctured([0])), "outside has length 6"),
        (lambda: C.minimum_distance("gap", outside=C.dual_code()), "do not take outside"),
        (lambda: C.weight_distribution(up_to=-1), "up_to must be at least 0"),
    ]:
        with pytest.raises((TypeError, ValueError), match=cause):
            ask()


@pytest.mark.parametrize(
    ("q", "m", "rows", "ell"), [(2, 13, 2, 3), (2, 21, 1, 2), (2, 8, 3, 5), (3, 10, 1, 2), (4, 7, 2, 3)]
)
def test_clusters_count_as_a_listing_does_on_larger_codes(q, m, rows, ell):
    x = GF(q)["x"].gen()
    for in_pieces in False, True:
        entries = [sum(x ** sage.randint(0, m - 1) for _ in range(4 - rows)) for _ in range(rows * ell)]
        checks = QuasiCyclicCode(m, matrix(rows, ell, entries))
        whole = checks.dual_code().weight_distribution()
        up_to = np.flatnonzero(whole)[1] + 2
        with forcing("clusters", in_pieces):
            assert checks.dual_code().weight_distribution(up_to=up_to) == whole[: up_to + 1]
