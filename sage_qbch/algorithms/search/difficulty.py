"""Estimates how hard a goal is for a setting or a plan, before any code is tried.

Take the weights of a random code as binomial and its orbits as independent. If ``L`` low orbits are expected, the code
meets the goal with probability ``exp(-L)``. The *difficulty* is about ``L``, less the logarithm of the number of codes
that a run can try. Two things move it far. The words of a shorter period form a subcode, which may be unable to meet
its share of the goal. And some shapes make all weights multiples of a divisor, or do so under few conditions.

Only the order of the work depends on these estimates, except that a plan is skipped if the Griesmer bound shows that
it, or a periodic subcode, cannot reach the goal.
"""

from __future__ import annotations

import math
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...support.integers import ceiling_quotient
from . import costs
from .columns import griesmer_length, lifting_difficulty
from .factors import Factors, multiplicity_of_roots
from .settings import Plan, Setting

_WEIGHTS_BELOW = 16  # words of lower weight hardly add to the count
_LOG_OF_ONE_FILTER = 12.0  # the logarithm of the number of codes that a filter tries at once
_GROWTH = 0.6  # past that, what a run reaches grows as this power of the logarithm of the number of codes
_CHEAP_ORBITS = 10**5
_CHEAP_SECONDS = 0.01
_HUGE_LOG = 200.0
_LISTED_WORDS = 2**26  # in a code that the search handles best


class _Divisor(NamedTuple):
    """The weight of a word modulo ``divisor`` is a polynomial in the message, whose terms belong to some roots.

    A term survives the sum over a circulant only if the product of its roots, raised to ``powers``, is 1. ``orders``
    is how many orders of the roots give the same term.
    """

    divisor: int
    powers: tuple[int, ...]
    orders: int


# Each divisor also needs the terms of those before it to vanish.
_DIVISORS = {
    2: [_Divisor(2, (1,), 1), _Divisor(4, (1, 1), 2)],
    3: [_Divisor(3, (1, 1), 2)],
    4: [_Divisor(2, (1, 2), 1), _Divisor(4, (1, 1, 1), 3)],
    5: [_Divisor(5, (1, 1, 1, 1), 24)],
    8: [_Divisor(2, (1, 2, 4), 1)],
    9: [_Divisor(3, (1, 1, 3, 3), 4)],
}
_COMMON_DIVISORS = {2: (1, 2, 4), 3: (1, 3), 4: (1, 2)}


def cell_difficulty(q: int, n: int, k: int, goal: int) -> float:
    """Return a quick guess for a whole cell, from its size and the words of weight ``goal - 1`` in a random code."""
    w = goal - 1
    log_of_sphere = math.lgamma(n + 1) - math.lgamma(w + 1) - math.lgamma(n - w + 1) + w * math.log(q - 1)
    log_of_low_orbits = log_of_sphere - (n - k) * math.log(q) - math.log(n * (q - 1))
    return log_of_low_orbits + max(k * math.log(q) - math.log(_LISTED_WORDS), 0)


def setting_difficulty(q: int, p: int, setting: Setting, goal: int) -> float:
    """Return about minus the logarithm of the rate at which a good shape meets the goal, or infinity if none can."""
    if griesmer_length(q, setting.k, goal) > setting.full_length:
        return math.inf
    freedom = _log_of_codes(q, setting, setting.k * ceiling_quotient(setting.k, setting.m))
    divisors = _COMMON_DIVISORS.get(q, (1,)) if setting.k < setting.m else (1,)
    low = min(_low_orbits(q, setting, goal, divisor) for divisor in divisors)
    return _difficulty(low, freedom) + _log_of_cost(q, p, setting)


def plan_difficulty(factors: Factors, plan: Plan, goal: int) -> float:
    """Return the same for one shape."""
    q = factors.gf.order
    p = factors.gf.p
    setting = plan.setting
    periodic = _periodic_orbits(factors, plan, goal)
    if periodic == math.inf or griesmer_length(q, setting.k, goal) > setting.full_length:
        return math.inf
    freedom = log_of_codes(factors, plan)
    difficulty = _difficulty(periodic + _low_orbits(q, setting, goal, 1), freedom)
    for divisor, terms in _terms_of_weights(factors, plan.shape.times):
        price = terms * math.log(p)
        if price <= _LOG_OF_ONE_FILTER:
            difficulty = min(
                difficulty, _difficulty(price + periodic + _low_orbits(q, setting, goal, divisor), freedom)
            )
    return difficulty + _log_of_cost(q, p, setting)


def log_of_codes(factors: Factors, plan: Plan) -> float:
    """Return about the logarithm of the number of codes of a plan that are not equivalent."""
    endomorphisms = 0
    for size, times, with_tail in zip(factors.sizes, *plan.shape):
        whole, rest = divmod(times, factors.multiplicity)
        endomorphisms += size * (whole**2 * factors.multiplicity + (2 * whole + 1) * rest)
        endomorphisms -= with_tail * (with_tail - 1)  # those that move the tail
    return _log_of_codes(factors.gf.order, plan.setting, endomorphisms)


def _log_of_codes(q: int, setting: Setting, endomorphisms: int) -> float:
    choices = (setting.ell * setting.k - endomorphisms) * math.log(q)
    symmetries = (setting.ell - 1) * math.log(setting.m * (q - 1)) + math.lgamma(setting.ell + 1)
    return max(choices - symmetries, 0.0)


def reach(freedom: float) -> float:
    """Return how many expected low orbits a run can overcome, given the logarithm of the number of codes."""
    return min(freedom, _LOG_OF_ONE_FILTER * (freedom / _LOG_OF_ONE_FILTER) ** _GROWTH)


def reach_of_columns(q: int, setting: Setting) -> float:
    """Return the sum of difficulties that the search for the added columns can overcome."""
    return reach(setting.added * min((setting.k - 1) * math.log(q), _LOG_OF_ONE_FILTER))


def _difficulty(low: float, freedom: float) -> float:
    within_reach = reach(freedom)
    excess = (low - within_reach) * _LOG_OF_ONE_FILTER / max(within_reach, _LOG_OF_ONE_FILTER)
    return max(excess, excess / 4)  # a goal that is within reach gains little from being more so


def unseen_orbits(q: int, setting: Setting, goal: int) -> float:
    """Return how many low orbits are expected to be missed, if the representatives are the low-weight messages."""
    representatives = costs.most_orbits(q, setting.m, setting.ell) // costs.LOW_WEIGHT_SHARE
    chance = _chance_of_a_listed_message(q, setting.m * setting.ell, setting.k, goal - 1, representatives)
    missed = (1 - chance) ** max(setting.m / 2, 1)  # the shifts are far from independent
    return missed * _low_orbits(q, setting._replace(added=0), goal, 1)  # no column is chosen to lift those


@lru_cache(maxsize=2**12)
def _chance_of_a_listed_message(q: int, n: int, k: int, weight: int, representatives: int) -> float:
    """Return the chance that a word of some weight has one of the first messages, taken by their weights."""
    density = min(weight / n, 1.0)
    chance = (1 - density) ** k
    for ones in range(1, k + 1):
        lines = math.comb(k, ones) * (q - 1) ** (ones - 1)
        chance += min(representatives / lines, 1.0) * math.comb(k, ones) * density**ones * (1 - density) ** (k - ones)
        representatives -= lines
        if representatives <= 0:
            break
    return min(chance, 1.0)


def _log_of_cost(q: int, p: int, setting: Setting) -> float:
    if setting.is_by_checks(q):
        return math.log1p(costs.table_seconds(q, setting.redundancy, setting.m) * setting.ell / _CHEAP_SECONDS)
    root_count = setting.m // multiplicity_of_roots(p, setting.m)
    orbits = q**setting.k // ((q - 1) * root_count)
    most = costs.most_orbits(q, setting.m, setting.ell)
    return math.log1p(min(orbits, most) * setting.ell / (3 * _CHEAP_ORBITS)) + (orbits > most)


@lru_cache(maxsize=2**16)
def _low_lines(q: int, n: int, k: int, goal: int, divisor: int = 1, residue: int = 0) -> tuple[float, ...]:
    """Return how many lines of a random code are expected to be 1, 2, ... below the goal. Weights have one residue."""
    log_of_lines = math.log((q**k - 1) // (q - 1))
    log_of_scale = log_of_lines + math.log(divisor) + math.lgamma(n + 1) - n * math.log(q)
    counts = [0.0] * _WEIGHTS_BELOW
    for deficit in range(1, _WEIGHTS_BELOW + 1):
        weight = goal - deficit
        if 0 <= weight <= n and weight % divisor == residue:
            log_of_words = weight * math.log(q - 1) - math.lgamma(weight + 1) - math.lgamma(n - weight + 1)
            counts[deficit - 1] = math.exp(min(log_of_scale + log_of_words, _HUGE_LOG))
    return tuple(counts)


def _low_orbits(q: int, setting: Setting, goal: int, divisor: int) -> float:
    """Return the expected number of orbits that stay below the goal, for all that the tail and the columns do."""
    n = setting.m * setting.ell
    tail = setting.tail
    lines = [0.0] * _WEIGHTS_BELOW
    if tail.dimension < setting.k:
        lines = list(_low_lines(q, n, setting.k - tail.dimension, goal, divisor))
    if tail.dimension:
        # The words outside a subcode of codimension 1 share a residue, which the search can choose.
        residue = (goal - tail.distance) % divisor if tail.dimension == 1 else 0
        outside = _low_lines(q, n, setting.k, goal - tail.distance, divisor, residue)
        share = 1 - 1 / q**tail.dimension
        lines = [first + share * second for first, second in zip(lines, outside)]
    low = sum(lines[setting.added :]) / setting.m
    budget = reach_of_columns(q, setting) if setting.added else 0.0
    for deficit in range(1, setting.added + 1):
        expected = lines[deficit - 1] / setting.m
        each = setting.m * lifting_difficulty(q, setting.added, deficit)
        mended = expected if expected * each <= budget else budget / each
        budget = max(budget - mended * each, 0.0)
        # Minus the logarithm of the chance that a Poisson variable is as small as that.
        low += expected - mended * (1 + math.log(expected / mended)) if mended > 0 else expected
    return low


def _periodic_orbits(factors: Factors, plan: Plan, goal: int) -> float:
    """Return the expected number of low orbits of periodic words, or infinity if the Griesmer bound forces one."""
    q = factors.gf.order
    setting, (times, quotient) = plan
    goal -= setting.added
    used = [factor for factor, count in enumerate(times) if count]
    expected = 0.0
    for repetition in _repetitions(setting.m):
        period = setting.m // repetition
        depth = math.gcd(period, factors.multiplicity)
        coprime_part = math.gcd(repetition, factors.root_count)
        # The words on which X^period is one scalar form a subcode. Sum the dimensions of each, and of its tails.
        dimensions: dict[int, int] = defaultdict(int)
        with_tail: dict[int, int] = defaultdict(int)
        for factor in used:
            if factors.repetitions[factor] % coprime_part == 0:
                scalar = factors.leaders[factor] % coprime_part
                whole, rest = divmod(times[factor], factors.multiplicity)
                layers = whole * depth + min(rest, depth)
                dimensions[scalar] += factors.sizes[factor] * layers
                with_tail[scalar] += factors.sizes[factor] * min(quotient[factor], layers)
        length = period * setting.ell
        for scalar, dimension in dimensions.items():
            subcodes = [(dimension - with_tail[scalar], goal)]
            if with_tail[scalar]:
                subcodes.append((dimension, goal - setting.tail.distance))
            for k, distance in subcodes:
                share = ceiling_quotient(distance, repetition)
                if k and griesmer_length(q, k, share) > length:
                    return math.inf
                if k:
                    expected += sum(_low_lines(q, length, k, share)) / period
    return expected


@lru_cache(maxsize=1024)
def _repetitions(m: int) -> list[int]:
    return [divisor for divisor in range(2, m + 1) if m % divisor == 0]


@lru_cache(maxsize=2**14)
def _terms_of_weights(factors: Factors, times: tuple[int, ...]) -> list[tuple[int, int]]:
    """Return each divisor, with the number of conditions over the prime field that make the weights its multiples."""
    divisors = _DIVISORS.get(factors.gf.order, [])
    if not divisors:
        return []
    order = factors.root_order
    roots = np.zeros(order)
    roots[np.array(factors.exponents) % order] = np.array(times)[factors.factor_of_root]
    spectrum = np.fft.fft(roots)
    conditions = []
    terms = 0
    for divisor, powers, orders in divisors:
        products = spectrum[np.outer(powers, np.arange(order)) % order].prod(axis=0)
        terms += ceiling_quotient(round(products.sum().real / order), orders)
        conditions.append((divisor, terms))
    return conditions
