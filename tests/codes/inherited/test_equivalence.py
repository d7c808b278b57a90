"""Equivalence and automorphisms, against a walk through the whole group of isometries."""

import itertools
import math
import multiprocessing
import random
import sys

import numpy as np
import pytest
from reference import all_words, to_array
from small_codes import GF, HAS_GROUPS, asks_for_groups, random_linear, sage, words_of

from sage_qbch import BlockLinearCode, QuasiBCHCode, QuasiCyclicCode
from sage_qbch.algorithms import symmetry
from sage_qbch.algorithms.equivalence import graphs, isometries
from sage_qbch.algorithms.equivalence.low_weight import low_weight_words
from sage_qbch.arrays.arithmetic import arithmetic

SIZES = [(2, 5), (3, 4), (4, 4), (5, 3), (8, 3), (9, 2)]
KINDS = ["permutational", "linear", "semilinear"]
needs_groups = pytest.mark.skipif(not HAS_GROUPS, reason="Sage's groups are not installed")


def record_code():
    return QuasiCyclicCode.from_strings(GF(2), 20, [["1", "10101101110010100000", "01010110110011011100"]])


def count_maps(C, D, kind):
    """Count the isometries of one kind that take C onto D."""
    F = C.base_ring()
    n = int(C.length())
    A = C._structure_.gf
    elements = A.symbols.elements(np.arange(F.order()))
    products = to_array([[a * b for b in elements] for a in elements])
    is_target = np.zeros((int(F.order()),) * n, dtype=bool)
    is_target[tuple(all_words(D.generator_matrix()).T)] = True
    units = [1] if kind == "permutational" else range(1, F.order())
    scalars = np.array(list(itertools.product(units, repeat=n)))
    count = 0
    for power in range(F.degree() if kind == "semilinear" else 1):
        conjugates = to_array([[a ** (F.characteristic() ** power) for a in elements]])[0]
        basis = conjugates[A.symbols.array(C.generator_matrix())]
        for order in itertools.permutations(range(n)):
            images = products[scalars[:, None], basis[:, order]]
            count += int(is_target[tuple(np.moveaxis(images, 2, 0))].all(axis=1).sum())
    return count


def disguised(C, rng, scaled=False):
    F = C.base_ring()
    n = C.length()
    G = C.generator_matrix().matrix_from_columns(rng.sample(range(n), n))
    if scaled:
        G *= sage.diagonal_matrix(F, [F.multiplicative_generator() ** rng.randrange(999) for _ in range(n)])
    return BlockLinearCode(G)


@pytest.mark.parametrize(("q", "n"), SIZES)
def test_equivalence_is_that_of_the_definition(q, n):
    rng = random.Random(q)
    answers = set()
    for k in [*range(n + 1)] * 2:
        C = random_linear(q, n, k)
        for D in random_linear(q, n, k), disguised(C, rng), disguised(C, rng, scaled=True):
            is_permuted = count_maps(C, D, "permutational") > 0
            answers.add(is_permuted)
            assert C.is_permutation_equivalent(D) is is_permuted
            assert C.is_monomially_equivalent(D) is (count_maps(C, D, "linear") > 0)
            verbose = C.is_permutation_equivalent(D, algorithm="verbose")
            assert C.permuted_code(verbose[1]) == D if is_permuted else verbose is False
    assert answers == {True, False}


@pytest.mark.parametrize(("q", "n"), SIZES)
def test_the_groups_are_those_of_the_definition(q, n):
    for k, kind in itertools.product(range(n + 1), KINDS):
        C = random_linear(q, n, k)
        order = count_maps(C, C, kind)
        assert isometries.Automorphisms(C._structure_.problem(1), kind, None).order() == order
        if not HAS_GROUPS:
            continue
        generators, claimed = C.automorphism_group_gens(kind)
        assert claimed == order
        assert all(g * word in C for g in generators for word in C.gens())
        if order <= 200:
            assert len(generated_by(generators)) == order
        if kind == "permutational":
            group = C.permutation_automorphism_group()
            assert (group.order(), group.degree()) == (order, n)
            assert all(C.permuted_code(g) == C for g in group.gens())


def generated_by(generators):
    found = {str(g): g for g in generators}
    queue = list(generators)
    for element in queue:
        for product in (element * g for g in generators):
            if str(product) not in found:
                found[str(product)] = product
                queue.append(product)
    return found or {"the identity"}


@pytest.mark.parametrize(("q", "n", "k"), [(2, 24, 12), (2, 70, 9), (2, 16, 11), (3, 14, 7), (4, 12, 5), (7, 9, 4)])
def test_the_light_words_are_all_that_lighter_ones_do_not_span(q, n, k, on_each_path):
    G = random_linear(q, n, k).generator_matrix()
    for spanning in on_each_path(lambda: low_weight_words(BlockLinearCode(G)._structure_.problem(1), None)):
        C = BlockLinearCode(G).dual_code() if spanning.of_dual else BlockLinearCode(G)
        symbols = C._structure_.gf.symbols
        words = all_words(C.generator_matrix())
        weights = np.count_nonzero(words, axis=1)
        expected = set()
        for weight in range(1, spanning.weights.max() + 2):
            lighter = symbols.matrix(words[weights < weight]).row_space()
            of_weight = words[weights == weight]
            expected |= {tuple(w) for w in of_weight if w[w != 0][0] == 1 and symbols.vector(w) not in lighter}
        assert sorted(map(tuple, spanning.words)) == sorted(expected)
        assert lighter.dimension() == C.dimension()


def test_codes_with_one_weight_enumerator_are_told_apart():
    e8 = BlockLinearCode(sage.codes.HammingCode(GF(2), 3)).extended_code()
    tetrads = [[int(i <= j < i + 4) for j in range(16)] for i in range(0, 13, 2)]
    d16 = BlockLinearCode(sage.matrix(GF(2), [*tetrads, [0, 1] * 8]))
    assert e8.direct_sum(e8).weight_distribution() == d16.weight_distribution()
    assert not e8.direct_sum(e8).is_permutation_equivalent(d16)


def test_conjugate_codes_need_not_be_monomially_equivalent():
    a = GF(32).gen()
    C, D = (BlockLinearCode(sage.matrix(GF(32), [[1, 0, 1, 1], [0, 1, 1, x]])) for x in (a, a**2))
    assert not C.is_monomially_equivalent(D)


@pytest.mark.parametrize(
    ("build", "kind", "order"),
    [
        (record_code, "permutational", 20),
        (lambda: sage.codes.GolayCode(GF(2)), "permutational", 244823040),
        (lambda: sage.codes.GolayCode(GF(3)), "linear", 190080),
        (lambda: QuasiBCHCode(GF(2), 63, 1, 5), "permutational", 63 * 6),
        (lambda: sage.matrix(GF(2), [1] * 40), "linear", math.factorial(40)),
    ],
)
def test_codes_of_ordinary_size(build, kind, order):
    C = BlockLinearCode(build())
    assert isometries.Automorphisms(C._structure_.problem(1), kind, None).order() == order
    assert C.is_monomially_equivalent(disguised(C, random.Random(1), scaled=True))
    D = sage.LinearCode(disguised(C, random.Random(2)).generator_matrix())
    assert C.permuted_code(C.is_permutation_equivalent(D, "verbose")[1]) == D


@pytest.mark.parametrize("q", [2**16, 65537, 2**70])
def test_permutations_over_large_fields(q):
    C = random_linear(q, 6, 2)
    assert C.is_permutation_equivalent(disguised(C, random.Random(0)))
    assert not C.is_permutation_equivalent(disguised(C, random.Random(0), scaled=True))


def test_other_fields_and_sizes_are_not_equivalent():
    C = random_linear(2, 5, 2)
    for D in random_linear(4, 5, 2), random_linear(2, 6, 2), random_linear(2, 5, 3):
        assert C.is_permutation_equivalent(D, "verbose") is False
        assert not C.is_monomially_equivalent(D)
    with pytest.raises(TypeError, match="must be a linear code"):
        C.is_monomially_equivalent(C.generator_matrix())


def test_work_out_of_reach_is_refused():
    C = QuasiBCHCode(GF(2), 255, 1, 33)
    assert C.is_permutation_equivalent(C)
    with pytest.raises(ValueError, match=r"more than 2\^40 words"):
        C.is_permutation_equivalent(C.permuted_code([2, 1]))
    with pytest.raises(ValueError, match="arcs, past the limit"):
        random_linear(2**31 - 1, 4, 2).is_monomially_equivalent(random_linear(2**31 - 1, 4, 2))


def test_a_false_map_is_not_returned(monkeypatch):
    C = QuasiBCHCode(GF(2), 7, 1, 3)
    monkeypatch.setattr(graphs.WordGraph, "map_to", lambda *_: C._identity())
    with pytest.raises(RuntimeError, match="no map between the codes"):
        C.is_permutation_equivalent(C.permuted_code([2, 1]))


def test_the_search_of_a_large_graph_yields_to_ctrl_c(ctrl_c_after):
    C = QuasiBCHCode(GF(32), 31, 1, 28)
    spanning = low_weight_words(C._structure_.problem(1), None)
    graph = graphs.WordGraph(C._structure_.gf, spanning.words, "linear", None)
    children = multiprocessing.active_children()
    ctrl_c_after(0.1)
    with pytest.raises(KeyboardInterrupt):
        graph.map_to(graph)
    assert multiprocessing.active_children() == children


def test_the_search_yields_to_ctrl_c(ctrl_c_after):
    C = random_linear(2, 124, 62)
    D = C.permuted_code([2, 1])
    ctrl_c_after(0.3)
    with pytest.raises(KeyboardInterrupt):
        C.is_permutation_equivalent(D)


@needs_groups
@pytest.mark.parametrize(("q", "n"), [(2, 6), (3, 4), (4, 4), (9, 3)])
def test_canonical_representatives(q, n):
    rng = random.Random(q)
    for k, kind in itertools.product(range(n + 1), KINDS):
        C = random_linear(q, n, k)
        representative, transporter = C.canonical_representative(kind)
        assert {tuple(transporter * word) for word in C} == words_of(representative)
        twin = disguised(C, rng, scaled=kind != "permutational")
        assert twin.canonical_representative(kind)[0] == representative


@needs_groups
def test_a_long_search_gives_sages_canonical_form():
    C = random_linear(3, 9, 4)
    representative, transporter = C.canonical_representative()
    assert representative == sage.LinearCode(C.generator_matrix()).canonical_representative()[0]
    assert all(transporter * word in representative for word in C.gens())


@needs_groups
def test_the_canonical_form_yields_to_ctrl_c(ctrl_c_after):
    with pytest.raises(ValueError, match=r"2\^124 words"):
        QuasiBCHCode(GF(2), 255, 1, 33).canonical_representative()
    children = multiprocessing.active_children()
    ctrl_c_after(0.2)
    with pytest.raises(KeyboardInterrupt):
        QuasiBCHCode(GF(2), 63, 1, 9).canonical_representative()
    assert multiprocessing.active_children() == children


@needs_groups
@pytest.mark.parametrize("field", [GF(2), GF(4), GF(8, "b", modulus=[1, 0, 1, 1]), GF(9, "b", modulus=[1, 0, 1])])
def test_the_composition_factors_of_a_cyclic_code_are_those_of_its_check_polynomial(field):
    C = QuasiBCHCode(field, 7, 1, 2)
    x = field["x"].gen()
    check_polynomial = (x**7 - 1) // C.polynomial_generator_matrix()[0, 0]
    shifts = C.permutation_automorphism_group().subgroup([[2, 3, 4, 5, 6, 7, 1]])
    dimensions = sorted(factor["dimension"] for factor in C.module_composition_factors(shifts))
    assert dimensions == sorted(f.degree() for f, _ in check_polynomial.factor())


@pytest.mark.skipif(HAS_GROUPS, reason="Sage's groups are installed")
def test_sages_algorithms_ask_for_the_extra():
    C = QuasiBCHCode(GF(3), 8, 1, 3)
    for method in C.minimum_distance, C.weight_distribution:
        with asks_for_groups():
            method("gap")


def test_an_order_of_thousands_of_digits():
    limit = sys.get_int_max_str_digits()
    repetition = graphs.WordGraph(arithmetic(GF(2)), np.ones((1, 320), dtype=np.uint8), "permutational", False)
    sys.set_int_max_str_digits(640)  # the least that Python allows, and fewer than 320! has
    try:
        assert repetition.count_automorphisms() == math.factorial(320)
        assert sys.get_int_max_str_digits() == 640
    finally:
        sys.set_int_max_str_digits(limit)


@pytest.mark.usefixtures("_sage_stays_fast")
def test_ctrl_c_inside_igraph_stays_ctrl_c():
    def search():
        raise SystemError("returned a result with an exception set") from KeyboardInterrupt()

    graph = graphs.WordGraph(arithmetic(GF(2)), np.ones((1, 3), dtype=np.uint8), "permutational", False)
    try:
        graph._run(search)
    except KeyboardInterrupt:
        return
    pytest.fail("Ctrl-C was lost")


def test_an_old_igraph_is_named(monkeypatch):
    monkeypatch.setattr("igraph.__version__", "0.10.2")
    with pytest.raises(ImportError, match=r"needs igraph 0\.10\.5, not 0\.10\.2"):
        symmetry._igraph()
