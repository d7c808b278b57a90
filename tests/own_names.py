"""The methods that the package adds to Sage's, each against its definition on a small code."""

from reference import block_weight, matrix, sage, vector

from sage_qbch import LeftReedSolomonCode, RightReedSolomonCode


class Spy:
    """Stands for a code, and notes which of its methods are asked for."""

    def __init__(self, code):
        self._code = code
        self._names = set()

    def __getattr__(self, name):
        self._names.add(name)
        return getattr(self._code, name)


def least(weights):
    return min(weight for weight in weights if weight)


def span(C, words):
    return C.ambient_space().subspace(words)


def check_blocks(C, code):
    ell = C.block_size()
    c = C.random_element()
    assert C.number_of_blocks() * ell == C.length()
    assert [x for block in C.blocks(c) for x in block.list()] == list(c)
    assert C.block_weight(c) == block_weight(c, ell)
    weights = [block_weight(word, ell) for word in code]
    assert C.block_weight_distribution() == [weights.count(w) for w in range(C.number_of_blocks() + 1)]


def check_syndromes(C, code):
    y = C.ambient_space().random_element()
    error = C.decode_syndrome(C.syndrome(y), "Nearest")
    assert y - error in code
    assert error.hamming_weight() == min((y - c).hamming_weight() for c in code)


def check_distances(C, code):
    methods = [
        (1, C.minimum_distance, C.minimum_distance_bounds, C.minimum_weight_codeword),
        (C.block_size(), C.minimum_block_distance, C.minimum_block_distance_bounds, C.minimum_block_weight_codeword),
    ]
    for size, distance, bounds, word in methods if C.dimension() else []:
        d = least(block_weight(c, size) for c in code)
        assert (distance(), bounds(None), block_weight(word(), size)) == (d, (d, d), d)
    all_lightest = C.minimum_weight_codewords
    if C.dimension():
        lightest = sorted(tuple(c) for c in code if c.hamming_weight() == C.minimum_distance())
        assert sorted(map(tuple, all_lightest())) == lightest


def check_derived_codes(C, code):
    ell = C.block_size()
    assert set(map(tuple, C.hull())) == {tuple(c) for c in code if not C.generator_matrix() * c}
    assert C.is_lcd() == (C.generator_matrix() * C.generator_matrix().T).is_invertible()
    doubled = C.concatenated(
        sage.LinearCode(sage.identity_matrix(C.base_field(), ell).augment(sage.identity_matrix(C.base_field(), ell)))
    )
    assert set(map(tuple, doubled)) == {tuple(x for block in C.blocks(c) for x in block.list() * 2) for c in code}
    products = [a.pairwise_product(b) for a in code.gens() for b in code.gens()]
    assert span(C, C.schur_product(code).gens()) == span(C, products)
    assert C.is_monomially_equivalent(code.permuted_code(list(range(C.length(), 0, -1))))
    shortened, punctured = C.shortened_blocks, C.punctured_blocks
    if C.number_of_blocks() > 1:
        assert set(map(tuple, shortened([0]))) == {tuple(c[ell:]) for c in code if not c[:ell]}
        assert set(map(tuple, punctured([0]))) == {tuple(c[ell:]) for c in code}


def check_module(C, code):
    m = C.number_of_blocks()
    ell = C.block_size()
    c = C.random_element()
    constant = C.constant() if hasattr(code, "constant") else 1
    assert list(C.shift(c)) == [*(constant * c[-ell:]), *c[:-ell]]
    assert list(C.to_circulant_order(c)) == [x for i in range(ell) for x in c[i::ell]]
    assert span(C, map(C.from_circulant_order, C.circulant_generator_matrix())) == span(C, code.gens())
    assert sum(m - g.degree() for g in C.polynomial_generator_matrix().diagonal()) == C.dimension()
    sizes = [part.cardinality() for part in C.constituents()]
    assert sage.prod(sizes) == C.cardinality()
    assert C.jensen_bound() <= C.minimum_distance()
    assert C.spectral_bound() <= C.hartmann_tzeng_bound() <= C.minimum_block_distance()
    g = C.generator_polynomial()
    assert g * C.check_polynomial() == g.parent().gen() ** m - g.base_ring()(constant)


def check_other_constructors(C, code):
    m = C.number_of_blocks()
    twist = [C.constant()] if hasattr(code, "constant") else []
    assert C.from_constituents(C.base_field(), m, *twist, C.constituents(roots=True)) == code
    assert C.from_generator_matrix(C.generator_matrix(), *twist, C.block_size()) == code
    assert C.from_strings(C.base_field(), m, *twist, [["1"]]).dimension() == m


def check_quasi_cyclic(C, code):
    assert span(C.folded(), [sum(code.blocks(c)) for c in code.gens()]) == span(C.folded(), C.folded().gens())
    assert C.from_recurrence(C.number_of_blocks(), C.generator_polynomial()) == C.dual_code()
    assert C.from_evaluations([[C.base_field().one()]], 1, [(0, 0)]).cardinality() == C.base_field().order()


def check_designed_distance(C, code):
    assert C.designed_distance() <= C.minimum_distance()


def check_quasi_bch(C, code):
    c = C.random_element()
    H = C.block_parity_check_matrix()
    ell = C.block_size()
    assert H.nrows() == (C.designed_distance() - 1) * ell
    assert H[:ell, ell : 2 * ell] == C.Gamma() ** C.offset()
    assert not H * vector(map(C.embedding(), c))
    y = C.ambient_space().random_element()
    assert vector([x for block in C.block_syndrome(y) for x in block]) == H * vector(map(C.embedding(), y))
    assert C.psi(c) in C.reed_solomon_supercode()
    assert C.sigma(c) in C.interleaved_supercode()
    assert C.pr(C.psi(c)) == C.sigma_inverse(C.sigma(c)) == c


def check_interleaved(C, code):
    c = C.random_element()
    assert matrix(C.rows(c)).columns() == C.blocks(c)
    assert all(row in row_code for row, row_code in zip(C.rows(c), C.row_codes()))


def check_over_matrices(C, code):
    """The samples have matrices of size 1, on which the side does not matter."""
    values = [vector(v[0, 0] * x[0, 0] ** i for x, v in zip(C.evaluation_points(), C.multipliers())) for i in (0, 1)]
    assert span(C, values) == span(C, code.gens())
    dual = C.right_dual() if hasattr(code, "right_dual") else C.left_dual()
    assert dual == C.dual_code()


def check_permuted(C, code):
    assert sorted(sorted(c) for c in C.original_code()) == sorted(sorted(c) for c in code)


def check_over_a_ring(C, code):
    ring = C.base_ring()
    pairs = list(zip(C.evaluation_points(), C.multipliers()))
    rows = [[v * x**i for x, v in pairs] for i in range(C.rank())]
    assert list(map(list, C.gens())) == rows
    assert C.side() in ("left", "right")
    assert C.cardinality() == len(C.list()) == ring.cardinality() ** C.rank()
    assert all(not vector(ring, c) * vector(ring, h) for c in code for h in C.dual_code().gens())
    assert C.right_dual() == C.left_dual() == C.dual_code()  # the samples are commutative
    error = (ring(C.length() - C.rank() > 1), *[ring(0)] * (C.length() - 1))
    assert C.syndrome(error) == tuple(h[0] * error[0] for h in C.dual_code().gens())
    assert C.decode_syndrome(C.syndrome(error)) == error
    distance = C.minimum_distance
    assert not C.rank() or distance() == least(sum(map(bool, c)) for c in code)


# Each check, and a method by which the codes that need it are known.
CHECKS = {
    check_blocks: "block_weight_distribution",
    check_syndromes: "block_weight_distribution",
    check_distances: "block_weight_distribution",
    check_derived_codes: "block_weight_distribution",
    check_module: "shift",
    check_other_constructors: "from_strings",
    check_quasi_cyclic: "folded",
    check_designed_distance: "designed_distance",
    check_quasi_bch: "Gamma",
    check_interleaved: "row_codes",
    check_over_a_ring: "side",
}


def checked_on(code):
    """Run the checks that suit a code, and return the names of the methods that they used."""
    spy = Spy(code)
    checks = [check for check, method in CHECKS.items() if hasattr(code, method)]
    if isinstance(code, (LeftReedSolomonCode, RightReedSolomonCode)):
        checks.append(check_over_matrices)
    if type(code).__name__.startswith("PermutedCode"):
        checks.append(check_permuted)
    for check in checks:
        check(spy, code)
    return spy._names
