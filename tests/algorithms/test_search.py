"""The parts of the search for codes, against listings of every word."""

import itertools
import math
from collections import Counter
from random import Random

import numpy as np
import pytest
from reference import GF

from sage_qbch.algorithms.search import difficulty
from sage_qbch.algorithms.search.columns import NO_TAIL, Tail, griesmer_length, search_for_columns, tails
from sage_qbch.algorithms.search.factors import factors_of
from sage_qbch.algorithms.search.module import Module
from sage_qbch.algorithms.search.representatives import low_weight_messages
from sage_qbch.algorithms.search.runs import Construction
from sage_qbch.algorithms.search.scheduler import Report, Scheduler
from sage_qbch.algorithms.search.scoring import _OnArrays, candidate, costs_of
from sage_qbch.algorithms.search.settings import Plan, Setting, settings_near
from sage_qbch.algorithms.search.shapes import Shapes
from sage_qbch.arrays.arithmetic import arithmetic
from sage_qbch.kernel.candidates import Penalty
from sage_qbch.kernel.noise import stream, uniform_symbols

# q, m, constant, ell, k: with repeated roots, twists, several generators and several limbs.
FAMILIES = [
    (2, 21, 1, 3, 9),
    (2, 12, 1, 3, 8),
    (2, 63, 1, 2, 9),
    (2, 3, 1, 5, 7),
    (3, 20, 2, 2, 6),
    (3, 6, 2, 3, 6),
    (3, 26, 1, 2, 7),
    (4, 15, 2, 2, 6),
    (4, 63, 1, 2, 5),
    (4, 6, 1, 3, 5),
    (5, 12, 1, 3, 4),
    (5, 10, 4, 2, 4),
    (7, 48, 1, 2, 4),
    (8, 9, 1, 2, 3),
    (9, 10, 1, 3, 4),
    (11, 5, 1, 2, 3),
    (25, 3, 1, 2, 2),
]


def shapes_of(q, m, constant, ell, k, quotient_dimension=0, draws=3):
    factors = factors_of(arithmetic(GF(q)), m, constant)
    shapes = Shapes(factors, ell, k, quotient_dimension)
    drawn = {shapes.draw(Random(seed), wants_more=seed % 3 == 2) for seed in range(draws)} if shapes else set()
    return factors, sorted(drawn - {None})


def every_message(gf, k):
    return gf.array(list(itertools.product(range(gf.order), repeat=k))[1:])


def weights(gf, messages, matrix):
    return np.count_nonzero(gf.matmul(messages, matrix), axis=1)


@pytest.mark.parametrize(("q", "m", "constant", "ell", "k"), FAMILIES)
def test_the_representatives_have_one_message_of_each_orbit(q, m, constant, ell, k):
    factors, shapes = shapes_of(q, m, constant, ell, k)
    gf = factors.gf
    assert shapes
    for shape in shapes:
        module = Module(factors, shape.times, 2**20)
        components = module.random_code(ell, stream([1]))
        matrix = module.generator_matrix(components)
        shifted = np.hstack([gf.multiply(matrix[:, -ell:], constant), matrix[:, :-ell]])
        assert len(gf.echelon(matrix)[1]) == len(gf.echelon(np.vstack([matrix, shifted]))[1]) == k

        representatives = module.space.representatives
        repetitions = np.ones(representatives.size, dtype=int)
        repetitions[: len(representatives.repetitions)] = representatives.repetitions
        counted = Counter()
        for weight, repetition in zip(sum(map(module.space.scorer.weights_under, components)), repetitions):
            counted[weight] += (q - 1) * factors.root_count // repetition
        assert counted == Counter(weights(gf, every_message(gf, k), matrix))


@pytest.mark.parametrize(("q", "m", "constant", "ell", "k"), FAMILIES)
def test_the_filter_is_the_same_on_each_path_and_its_costs_are_true(q, m, constant, ell, k, on_each_path, vector_paths):
    def run_filter():
        factors, (shape, *_) = shapes_of(q, m, constant, ell, k)
        space = Module(factors, shape.times, 2**20).space
        random = stream([2])
        halves = uniform_symbols(random, q, (2, 4, k))
        chosen = random.permutation(space.representatives.size)[:75]
        needs = random.randint(m // 2, m, len(chosen))
        results = []
        for scorer in space.scorer, _OnArrays(space.gf, space.tensor, space.representatives):
            numbers, costs, work = scorer.filter(halves, chosen, needs, Penalty(2, 3, 10**6, 4))
            for number, cost in list(zip(numbers, costs))[:3]:
                deficits = needs - scorer.weights_under(candidate(space.gf, halves, int(number)))[chosen]
                assert cost == costs_of(deficits, 2, 3).sum()
            assert not len(scorer.filter(halves, chosen, needs + m, Penalty(2, 3, 0, 4)).numbers)
            results.append((numbers.tolist(), costs.tolist(), work))
        assert results[0] == results[1]
        assert len(results[0][0]) >= 4
        return results[0]

    with_vectors, portable = on_each_path(run_filter, vector_paths)
    assert with_vectors == portable


@pytest.mark.parametrize(("q", "k"), [(2, 7), (3, 5), (4, 4)])
def test_the_low_weight_messages_come_by_weight_and_cover_each_line_once(q, k):
    gf = arithmetic(GF(q))
    representatives = low_weight_messages(gf, gf.identity(k), 10**5, is_cyclic=False)
    messages = representatives.select(gf, np.arange(representatives.size))
    assert (np.diff(np.count_nonzero(messages, axis=1)) >= 0).all()
    multiples = [tuple(row) for scalar in range(1, q) for row in gf.multiply(messages, scalar)]
    assert sorted(multiples) == list(map(tuple, every_message(gf, k)))
    assert 20 <= low_weight_messages(gf, gf.identity(k), 30, is_cyclic=False).size <= 30


@pytest.mark.parametrize(
    ("q", "famous"),
    [(2, [(7, 3, 4), (8, 4, 4)]), (3, [(4, 2, 3)]), (4, [(6, 3, 4)]), (7, [(8, 3, 6)]), (9, [(7, 2, 6)])],
)
def test_the_tails_have_their_distances(q, famous):
    gf = arithmetic(GF(q))
    assert set(famous) <= set(tails(gf))
    for tail, matrix in tails(gf).items():
        assert matrix.shape == (tail.dimension, tail.length)
        assert tail == NO_TAIL or weights(gf, every_message(gf, tail.dimension), matrix).min() >= tail.distance


@pytest.mark.parametrize(("q", "m", "constant", "ell", "k"), FAMILIES[:-2])
def test_no_plan_that_has_a_code_is_ruled_out(q, m, constant, ell, k):
    gf = arithmetic(GF(q))
    messages = every_message(gf, k)
    for tail in NO_TAIL, Tail(2, 1, 2), Tail(3, 2, 2):
        factors, shapes = shapes_of(q, m, constant, ell, k, tail.dimension)
        for shape in shapes:
            plan = Plan(Setting(m, constant, ell, k, tail), shape)
            construction = Construction(gf, plan)
            in_quotient = messages[:, construction.quotient].any(axis=1)
            for seed in range(4):
                matrix = construction.random_candidate(stream([seed])).matrix
                assert (weights(gf, messages, matrix[:, m * ell :]) >= tail.distance * in_quotient).all()
                distance = (weights(gf, messages, matrix[:, : m * ell]) + tail.distance * in_quotient).min()
                assert difficulty.plan_difficulty(factors, plan, int(distance)) < math.inf


@pytest.mark.parametrize(("q", "m", "k"), [(4, 5, 4), (4, 15, 4), (7, 6, 3), (3, 8, 4), (3, 6, 4), (2, 7, 5)])
def test_a_representative_counts_no_more_of_the_tail_than_its_orbit_has(q, m, k):
    gf = arithmetic(GF(q))
    tail = Tail(3, 2, 2)
    _, shapes = shapes_of(q, m, 1, 3, k, tail.dimension, draws=12)
    assert shapes
    for shape in shapes:
        construction = Construction(gf, Plan(Setting(m, 1, 3, k, tail), shape))
        representatives = construction.module.space.representatives
        matrix = construction.random_candidate(stream([0])).matrix
        words = gf.matmul(representatives.select(gf, np.arange(representatives.size)), matrix)
        tail_of = {tuple(word[:-3]): np.count_nonzero(word[-3:]) for word in gf.matmul(every_message(gf, k), matrix)}
        least = [min(tail_of[tuple(np.roll(word[:-3], 3 * shift))] for shift in range(m)) for word in words]
        assert (construction.tail_weights() <= least).all()
        if m % q and 2 in shape.quotient:  # the shift is a scalar on the quotient, and the whole tail counts
            assert construction.tail_weights().tolist() == least


def test_periodic_words_rule_out_a_shape():
    factors, shapes = shapes_of(2, 21, 1, 3, 5, draws=20)
    setting = Setting(21, 1, 3, 5)
    assert griesmer_length(2, 5, 32) <= 63
    assert all(difficulty.plan_difficulty(factors, Plan(setting, shape), 20) < math.inf for shape in shapes)
    # With X + 1 three times, the code has a [3, 3] code repeated 21 times, and so words of weight 21.
    (thrice,) = {shape._replace(times=(3, *[int(size == 2) for size in factors.sizes[1:]])) for shape in shapes}
    assert difficulty.plan_difficulty(factors, Plan(setting, thrice), 21) < math.inf
    assert difficulty.plan_difficulty(factors, Plan(setting, thrice), 22) == math.inf


def test_a_divisor_that_costs_nothing_divides_every_weight():
    seen = set()
    for family in [*FAMILIES, (2, 31, 1, 2, 10), (3, 13, 1, 2, 6), (4, 21, 1, 2, 6), (5, 31, 1, 2, 3), (8, 7, 1, 2, 2)]:
        factors, shapes = shapes_of(*family, draws=8)
        for shape in shapes:
            module = Module(factors, shape.times, 2**20)
            totals = sum(map(module.space.scorer.weights_under, module.random_code(family[3], stream([3]))))
            for divisor, terms in difficulty._terms_of_weights(factors, shape.times):
                if not terms:
                    seen.add((family[0], divisor))
                    assert not (totals % divisor).any()
    assert {(2, 2), (2, 4), (3, 3), (4, 2)} <= seen


def test_added_columns_lift_the_low_weight_words():
    gf = arithmetic(GF(7))
    messages = uniform_symbols(stream([4]), 7, (60, 6))
    deficits = np.array([2] * 10 + [1] * 50)
    tabu = search_for_columns(gf, messages, 10 - deficits, 10, 2, stream([5]))
    assert tabu.cost == 0
    assert (weights(gf, messages, tabu.components.T) >= deficits).all()


def test_each_setting_gives_the_cell_and_all_kinds_occur():
    settings = list(settings_near(arithmetic(GF(3)), 41, 8))
    assert {(setting.length, setting.dimension) for setting in settings} == {(41, 8)}
    assert len(set(settings)) == len(settings)
    assert {Setting(41, 1, 1, 8), Setting(1, 1, 41, 8), Setting(20, 2, 2, 8, Tail(0, 0, 0), 1)} <= set(settings)
    assert {Setting(13, 1, 3, 8, Tail(2, 1, 2)), Setting(14, 2, 3, 8, punctured=1)} <= set(settings)
    assert Setting(21, 1, 2, 9, shortened=1) in settings


def test_the_scheduler_comes_to_the_rare_shapes_of_a_setting():
    factors, shapes = shapes_of(4, 63, 1, 3, 9, draws=2000)
    with_two_generators = {shape for shape in shapes if max(shape.times) == 2}
    scheduler = Scheduler(factors.gf, lambda: [Setting(63, 1, 3, 9)], lambda setting: 1, seed=0)
    tried_shapes = {scheduler.next_run().plan.shape for _ in range(2 * len(shapes))}
    assert len(with_two_generators) > 50
    assert len(with_two_generators - tried_shapes) <= len(with_two_generators) // 20


def test_the_scheduler_favours_what_came_closest_and_starves_nothing():
    settings = [Setting(15, 1, ell, 8) for ell in (6, 7)]
    scheduler = Scheduler(arithmetic(GF(2)), lambda: settings, lambda setting: 30, seed=0)
    seconds = Counter()
    for _ in range(300):
        run = scheduler.next_run()
        ell = run.plan.setting.ell
        seconds[ell] += run.seconds
        scheduler.report(run, Report(tried=1, seconds=run.seconds, low_orbits=2 if ell == 6 else 10))
    assert seconds[6] > 5 * seconds[7] > 0


def test_the_scheduler_goes_on_in_bounded_memory(monkeypatch):
    monkeypatch.setattr("sage_qbch.algorithms.search.scheduler._MOST_REMEMBERED", 16)
    settings = [Setting(63, 1, ell, 9) for ell in range(2, 8)]
    scheduler = Scheduler(arithmetic(GF(4)), lambda: settings, lambda setting: 1, seed=0)
    plans = set()
    for number in range(400):
        run = scheduler.next_run()
        plans.add(run.plan)
        scheduler.report(run, Report(tried=1, seconds=run.seconds, low_orbits=1 + number % 7))
        assert len(scheduler._histories) <= 17
    assert len(plans) > 100
    assert sum(len(draws.seen) for draws in scheduler._draws.values()) < 50
