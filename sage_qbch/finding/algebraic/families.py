"""Fills a chart with the families that are not cyclic, and with the constructions that combine its own codes."""

from __future__ import annotations

from functools import lru_cache, partial
from itertools import count

import numpy as np

from ...algebra.embeddings import standard_embedding
from ...algebra.standard_fields import extension
from ...algorithms.weights.lists import combinations, line_count, one_of_each_line
from ...arrays.arithmetic import Arithmetic, arithmetic
from ...arrays.euclid import xgcd
from ...arrays.polynomials import Poly
from ...codes.adapters.alternant import AlternantChecks
from ...codes.base.code import BlockCode
from ...codes.base.correctors import algebraic_corrector
from ...codes.linear.code import BlockLinearCode
from ...codes.quasi_cyclic.code import QuasiCyclicCode
from ...kernel.noise import stream, uniform_symbols
from ...support.hints import Field
from ...support.integers import round_up
from .chart import Built, Chart, named, proved
from .cyclic import good_moduli, offer_bch_codes, offer_chains, offer_grids, offer_residue_codes

_MARGIN = 16  # a chart reaches at least this far past a cell, since a longer code may be cut down to it
_STEP = 64  # its sizes are multiples of this, so that nearby cells share one
_LARGEST_OUTER_FIELD = 256
_LONGEST_INNER = 48
_LONGEST_WITH_CARE = 640  # a larger chart leaves out the costly steps that gain least


def best_algebraic_code(field: Field, n: int, k: int) -> Built:
    if n <= field.order():
        return _goppa_code(arithmetic(field), 1, n - k, n)
    return chart_for(field, n, k).build(n, k)


def chart_for(field: Field, n: int, k: int) -> Chart:
    return _whole_chart(field, round_up(k + _MARGIN, _STEP), round_up(n - k + _MARGIN, _STEP))


@lru_cache(maxsize=16)
def _whole_chart(field: Field, most_dimension: int, most_redundancy: int) -> Chart:
    chart = Chart(field, most_dimension, most_redundancy)
    moduli = _offer_families(chart)
    offer_residue_codes(chart)
    for roots in moduli:
        offer_grids(chart, roots)
    _offer_simplex_codes(chart, chart.closed())
    _offer_plotkin_sums(chart, chart.closed(), longest=_LONGEST_INNER)
    parts = chart.closed()
    for roots in moduli:
        offer_chains(chart, parts, roots)
    _offer_concatenations(chart, chart.closed())
    _offer_simplex_codes(chart, chart.closed())
    for _ in range(3 if chart.longest <= _LONGEST_WITH_CARE else 1):
        _offer_plotkin_sums(chart, chart.closed(), chart.longest)
    return chart.closed()


def _offer_families(chart: Chart) -> list:
    """Offer the codes that decode errors and erasures, and return the moduli of the cyclic ones."""
    gf = arithmetic(chart.field)
    lengths = np.arange(1, chart.longest + 1)
    chart.offer(lengths, lengths, 1, lambda n: named(_whole_space(gf, n), "trivial"), lengths)
    chart.offer(lengths + 1, lengths, 2, partial(_parity_code, gf), lengths)
    moduli = list(good_moduli(chart))
    for roots in moduli:
        offer_bch_codes(chart, roots)
    _offer_goppa_codes(chart)
    return moduli


def _whole_space(gf: Arithmetic, n: int) -> BlockCode:
    return QuasiCyclicCode(n, [[Poly(gf, [1])]])


def _parity_code(gf: Arithmetic, k: int) -> Built:
    return named(proved(_whole_space(gf, k).extended_code(), 2), "parity-check")


# Goppa and Reed-Solomon codes


def _offer_goppa_codes(chart: Chart) -> None:
    """For a squarefree ``g`` of degree ``t``, the Goppa polynomials ``g^(q - 1)`` and ``g^q`` give one code."""
    gf = arithmetic(chart.field)
    q = chart.q
    redundancies = np.arange(min(q, chart.longest))
    n = min(q, 2 * chart.longest)
    chart.offer(n, n - redundancies, redundancies + 1, partial(_goppa_code, gf, 1), redundancies, n)
    for degree in range(2, (2 * chart.longest).bit_length()):
        n = q**degree
        if n <= 4 * chart.longest:
            t = np.arange(2, n // (degree * (q - 1)) + 1)
            chart.offer(n, n - degree * (q - 1) * t, q * t + 1, partial(_goppa_code, gf, degree), t, n)


def _goppa_code(small: Arithmetic, degree: int, t: int, n: int) -> Built:
    """With ``degree`` 1, this is the Reed-Solomon code with ``t`` checks."""
    field = small.symbols.field
    embedding = standard_embedding(field, field if degree == 1 else extension(field, degree))
    gf = arithmetic(embedding.codomain)
    points = gf.array(np.arange(n))
    if degree == 1:
        return named(BlockLinearCode(AlternantChecks(embedding, points, gf.array([1] * n), t)), "Reed-Solomon")
    for draw in count():
        g = Poly(gf, [*uniform_symbols(stream([draw]), gf.order, (t,)), 1])
        if g.at(points).all() and not xgcd(g, g.derivative()).gcd.degree:
            break
    multipliers = gf.divide(1, gf.power(g.at(points), small.order))
    return named(BlockLinearCode(AlternantChecks(embedding, points, multipliers, small.order * t)), "Goppa")


# Codes from the chart's own


def _offer_simplex_codes(chart: Chart, parts: Chart) -> None:
    """Offer some copies of a simplex code, alone and beside a shorter code."""
    q = chart.q
    distances = parts.distances
    for k in range(1, chart.longest.bit_length() + 1):
        size = line_count(q, k)
        if size > chart.longest:
            break
        copies = np.arange(1, chart.longest // size + 2)[:, None]
        redundancies = np.arange(min(size - 1, distances.shape[1]))
        rest = np.append(0, k + redundancies)
        make = partial(_simplex_code, parts, k)
        distance = copies * q ** (k - 1) + np.append(0, distances[k, redundancies])
        chart.offer(copies * size + rest, k, distance, make, copies, rest)


def _simplex_code(parts: Chart, k: int, copies: int, rest: int) -> Built:
    gf = arithmetic(parts.field)
    columns = combinations(gf, gf.identity(k), one_of_each_line(gf.order, np.arange(line_count(gf.order, k))))
    code = BlockLinearCode(gf.symbols.matrix(np.tile(columns.T, copies)))
    name = "repetition" if k == 1 else "simplex" if copies == 1 else "repeated simplex"
    built = named(proved(code, copies * gf.order ** (k - 1)), name)
    if not rest:
        return built
    other = parts.build(rest, k)
    return built.then(code.juxtapose(other.code), f"beside a {other.sizes} code")


def _offer_plotkin_sums(chart: Chart, parts: Chart, longest: int) -> None:
    """Offer ``(u, u + v)`` for each length of the halves and each distance."""
    distances = parts.distances
    for n in range(1, longest // 2 + 1):
        dimensions = np.arange(min(n, chart.most_dimension), max(n - chart.most_redundancy, 1) - 1, -1)
        own = np.maximum.accumulate(distances[dimensions, n - dimensions])
        goals = np.unique([own, 2 * own])
        goals = goals[goals <= own[-1]]
        first, second = dimensions[np.searchsorted(own, [(goals + 1) // 2, goals])]
        chart.offer(2 * n, first + second, goals, partial(_plotkin_sum, parts, n), first, second)


def _plotkin_sum(parts: Chart, n: int, *dimensions: int) -> Built:
    first, second = (parts.build(n, k) for k in dimensions)
    code = _with_a_decoder(first.code).u_u_plus_v_code(_with_a_decoder(second.code))
    return Built(code, f"(u, u + v) from a {first.sizes} code and a {second.sizes} code")


def _with_a_decoder(code: BlockCode) -> BlockCode:
    """Return the code in blocks of one symbol. One of few words gets a decoder, as the inner code of a single block."""
    gf = code._structure_.gf
    k = int(code.dimension())
    if k <= code.length().nbits() and not algebraic_corrector(code._structure_):
        code = BlockLinearCode(gf.symbols.matrix(gf.identity(k)), k).concatenated(code)
    return code if code.block_size() == 1 else BlockLinearCode(code)


def _offer_concatenations(chart: Chart, parts: Chart) -> None:
    """A quasi-BCH code whose blocks are the symbols of an extension field is a BCH code over that field."""
    inner_lengths = parts.shortest(_LARGEST_OUTER_FIELD.bit_length(), _LONGEST_INNER)
    for degree in count(1):
        if chart.q**degree > _LARGEST_OUTER_FIELD:
            return
        outer = _outer_chart(chart.field, degree, chart.most_dimension // degree, chart.most_redundancy // (degree + 1))
        distances = outer.distances
        # Puncturing and padding the result does about as well as doing so to the outer code, but shortening does not.
        k, r = np.nonzero(np.diff(distances, axis=1, prepend=0))
        lengths = inner_lengths[degree]
        for d in np.flatnonzero((lengths[:-1] < lengths[1:]) & (lengths[:-1] <= _LONGEST_INNER))[degree == 1 :]:
            make = partial(_concatenation, outer, parts, degree, int(lengths[d]))
            chart.offer((k + r) * lengths[d], k * degree, distances[k, r] * d, make, k + r, k)


@lru_cache(maxsize=64)
def _outer_chart(field: Field, degree: int, most_dimension: int, most_redundancy: int) -> Chart:
    chart = Chart(field if degree == 1 else extension(field, degree), most_dimension, most_redundancy)
    if chart.q >= chart.longest:
        _offer_goppa_codes(chart)
        return chart.closed()
    moduli = _offer_families(chart)
    parts = chart.closed()
    for roots in moduli if chart.longest <= _LONGEST_WITH_CARE // 2 else []:
        if (roots.m + 1) % chart.q == 0 or (roots.m - 1) % chart.q == 0:  # the other lengths gave next to nothing
            offer_chains(chart, parts, roots)
    return chart.closed()


def _concatenation(outer_chart: Chart, parts: Chart, degree: int, inner_length: int, n: int, k: int) -> Built:
    outer = outer_chart.build(n, k)
    inner = parts.build(inner_length, degree)
    line = f"over GF({outer_chart.q}), {outer.line}; concatenated with a {inner.sizes} code"
    return Built(outer.code.concatenated(inner.code), line)
