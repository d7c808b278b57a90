"""Every public name that a code inherits from Sage is judged here, against its definition.

A name that a new Sage or a new base class brings fails the walk, until it has a check or a reason to need none. A name
that the package adds fails it until a check in ``own_names.py`` calls it on that very code.
"""

import contextlib
import itertools
import math
import operator
import random
from collections import Counter
from functools import cache

import own_names
import pytest
from small_codes import GF, HAS_GROUPS, asks_for_groups, random_linear, sage, words_of

import sage_qbch
from sage_qbch import (
    BlockLinearCode,
    InterleavedCode,
    LeftReedSolomonCode,
    QuasiBCHCode,
    QuasiCyclicAlternantCode,
    QuasiCyclicCode,
    QuasiTwistedCode,
    ReedSolomonCodeOverRing,
    RightReedSolomonCode,
)
from sage_qbch.codes.base.code import BlockCode

QQ = sage.QQ
matrix = sage.matrix
vector = sage.vector


def hamming():
    return QuasiBCHCode(GF(2), 7, 1, 3)


def scalar_points(q):
    return [matrix(GF(q), [[x]]) for x in GF(q)]


OVER_FIELDS = {
    "quasi-BCH": hamming,
    "quasi-BCH over GF(4)": lambda: QuasiBCHCode(GF(4), 5, 1, 3),
    "quasi-BCH over GF(8)": lambda: QuasiBCHCode(GF(8), 7, 1, 6).shortened_blocks([0]).punctured_blocks([0, 1]),
    "quasi-cyclic": lambda: QuasiCyclicCode(3, [[GF(2)["x"]([1, 1]), GF(2)["x"]([0, 1])]]),
    "alternant": lambda: QuasiCyclicAlternantCode(GF(2), GF(16).gen() ** 5, GF(16).gen().powers(3), [1, 1, 1], 2),
    "quasi-twisted": lambda: QuasiTwistedCode(4, -1, [[GF(3)["x"]([2, 1, 1])]]),
    "interleaved": lambda: InterleavedCode([QuasiBCHCode(GF(2), 3, 1, 3)] * 2),
    "left": lambda: LeftReedSolomonCode(scalar_points(5)[:4], 2),
    "right": lambda: RightReedSolomonCode(scalar_points(4), 2),
    "shortened": lambda: hamming().shortened([2]),
    "punctured": lambda: hamming().extended_code().punctured([5, 1]).punctured([1, 4]),
    "extended": lambda: hamming().extended_code(),
    "permuted": lambda: QuasiBCHCode(GF(3), 4, 1, 2).permuted_code([2, 3, 1]),
    "constructed": lambda: random_linear(3, 2, 1).direct_sum(random_linear(3, 3, 1)),
    "concatenated": lambda: QuasiBCHCode(GF(4), 3, 1, 3).concatenated(BlockLinearCode(matrix.identity(GF(2), 2))),
    "GF(9)": lambda: BlockLinearCode(matrix(GF(9), [[1, 0, 1], [0, 1, GF(9).gen()]])),
    "a zero column": lambda: BlockLinearCode(matrix(GF(3), [[0, 1, 0, 1], [0, 0, 1, 1]])),
    "zero": lambda: random_linear(4, 3, 0),
    "zero, shortened": lambda: QuasiBCHCode(GF(2), 3, 1, 3).shortened([0]),
    "full": lambda: random_linear(3, 3, 3),
    "full, punctured": lambda: QuasiBCHCode(GF(4), 3, 1, 2).punctured([0]),
    "one symbol": lambda: random_linear(2, 1, 1),
}
OVER_RINGS = {
    "Z/9": lambda: ReedSolomonCodeOverRing([sage.Zmod(9)(i) for i in range(3)], 2),
    "Z/9, zero": lambda: ReedSolomonCodeOverRing([sage.Zmod(9)(i) for i in range(3)], 0),
    "GF(4), full": lambda: ReedSolomonCodeOverRing(list(GF(4))[:2], 2),
}

# The package's own methods, and Sage's that it replaces, which the tests of each family hold to their definitions.
TESTED_ELSEWHERE = """
    direct_sum u_u_plus_v_code product_code juxtapose construction_x galois_closure permuted_code dual_code hull
    shortened punctured extended_code decoder decode_to_code decode_to_message
    intersection is_permutation_equivalent
"""
# Sage's machinery for any parent, which states nothing about the code.
MACHINERY = """
    Element element_class CartesianProduct register_action register_coercion register_conversion register_embedding
    get_action dump save rename reset_name get_custom_name add_decoder add_encoder
"""

FOR_FIELDS = {}
FOR_ALL = {}


def judges(names, checks=FOR_FIELDS):
    def register(check):
        checks[check] = names.split()
        return check

    return register


def inherited_names(C):
    """Return the public names that some class of Sage gives to a code, whether or not the package overrides them."""
    ours = [kind for kind in type(C).__mro__ if kind.__module__.startswith("sage_qbch")]
    sages = [kind for kind in type(C).__mro__ if kind not in ours]

    def is_own(name):
        return any(name in vars(kind) for kind in ours) and not any(name in vars(kind) for kind in sages)

    return {name for name in dir(C) if not name.startswith("_") and not is_own(name)}


@cache
def code(label):
    return {**OVER_FIELDS, **OVER_RINGS}[label]()


@pytest.mark.parametrize("label", [*OVER_FIELDS, *OVER_RINGS])
def test_no_name_is_left_unjudged(label):
    checks = {**FOR_ALL, **FOR_FIELDS} if label in OVER_FIELDS else {**FOR_ALL, **FOR_RINGS}
    judged = {*TESTED_ELSEWHERE.split(), *MACHINERY.split(), *itertools.chain(*checks.values())}
    inherited = inherited_names(code(label))
    assert inherited - judged == set()
    own = {name for name in dir(code(label)) if not name.startswith("_")} - inherited
    assert own - own_names.checked_on(code(label)) <= {"intersection", "rank"}  # which Sage has too, after 9.5


def test_every_class_of_code_is_walked():
    def descendants(kind):
        return {kind}.union(*map(descendants, kind.__subclasses__()))

    exported = [getattr(sage_qbch, name) for name in sage_qbch.__all__]
    kinds = {kind for kind in exported if isinstance(kind, type) and hasattr(kind, "decoders_available")}
    kinds |= {kind for kind in descendants(BlockCode) if kind.__module__.startswith("sage_qbch")}
    samples = [code(label) for label in (*OVER_FIELDS, *OVER_RINGS)]
    for kind in kinds:
        assert kind.__name__.endswith("_with_category") or any(isinstance(C, kind) for C in samples), kind


# What the definitions need


@cache
def _words(label):
    return [vector(code(label).base_ring(), word, immutable=True) for word in words_of(code(label))]


def words(C):
    return _words(next(label for label in OVER_FIELDS if code(label) is C))


def dual_words(C):
    return list(C.generator_matrix().right_kernel()) if C.dimension() < C.length() else [C.zero()]


def sizes(C):
    return C.base_ring().order(), C.length(), C.dimension()


def weights(some):
    return sorted({word.hamming_weight() for word in some} - {0})


def no_distance():
    return pytest.raises(ValueError, match="zero code")


def is_same_set(some, others):
    return set(map(tuple, some)) == set(map(tuple, others))


# Any code


@judges("cardinality list is_finite is_empty length metric an_element some_elements random_element", FOR_ALL)
def as_a_set(C):
    listed = C.list()
    assert len(set(map(tuple, listed))) == len(listed) == C.cardinality()
    assert C.is_finite() is True
    assert not hasattr(C, "is_empty") or not C.is_empty()
    assert C.metric() == "Hamming"
    for word in *listed, C.an_element(), C.random_element(), *C.some_elements():
        assert word in C
        assert len(word) == C.length()


@judges("encode unencode encoder encoders_available decoders_available", FOR_ALL)
def encoding(C):
    messages = list(C.encoder().message_space())
    assert is_same_set(map(C.encode, messages), C.list())
    assert all(C.unencode(C.encode(message)) == message for message in messages[:20])
    assert all(C.encoder(name).code() == C for name in C.encoders_available())
    assert type(C.decoder()) in C.decoders_available(classes=True).values()


@judges("base base_ring category categories parent construction is_exact facade_for is_parent_of dumps", FOR_ALL)
def as_a_parent(C):
    assert C.base() is C.base_ring() is C.an_element()[0].parent()
    assert all(C in category for category in (C.category(), *C.categories()))
    assert C.parent() is type(C)
    assert C.construction() is None
    assert C.is_exact()
    assert C.facade_for() == (sage.parent(C.an_element()),)
    assert C.is_parent_of(C.an_element())
    assert sage.loads(C.dumps()) == C


@judges("coerce coerce_embedding coerce_map_from convert_map_from has_coerce_map_from Hom", FOR_ALL)
def coercion(C):
    assert C.coerce_embedding() is None
    assert C.has_coerce_map_from(C)
    assert C.coerce_map_from(C).domain() == C.convert_map_from(C).codomain() == C.Hom(C).domain() == C
    with pytest.raises(TypeError, match="no canonical coercion"):  # not every word of that space is in the code
        C.coerce(C.an_element())


@judges("latex_name latex_variable_names variable_name variable_names inject_variables objgen", FOR_ALL)
def a_code_has_no_variables(C):
    for method in C.latex_name, C.latex_variable_names, C.variable_name, C.variable_names, C.inject_variables:
        with pytest.raises(ValueError, match="variable names have not yet been set"):
            method()
    with pytest.raises(NotImplementedError, match="no distinguished generator"):
        C.objgen()


@judges("algebra cartesian_product", FOR_ALL)
def sages_functors(C):
    assert C.algebra(QQ).dimension() == C.cardinality()
    assert C.cartesian_product(C).cartesian_factors() == (C, C)


# Over a ring

FOR_RINGS = {}


@judges("ambient_space", FOR_RINGS)
def words_over_a_ring(C):
    assert C.ambient_space().cardinality() == C.base_ring().order() ** C.length()
    assert sum(word in C for word in C.ambient_space()) == C.cardinality()


@judges("gens_dict gens_dict_recursive objgens hom", FOR_RINGS)
def generators_over_a_ring(C):
    gens = C.gens()
    assert C.objgens() == (C, gens)
    assert tuple(C.gens_dict().values()) == gens
    assert C.gens_dict().items() <= C.gens_dict_recursive().items()
    G = matrix(C.base_ring(), C.rank(), C.length(), [*itertools.chain(*gens)])
    assert is_same_set([message * G for message in C.base_ring() ** C.rank()], C.list())
    assert C.hom(lambda word: word, C).codomain() == C


@judges("cardinality minimum_distance", FOR_RINGS)
def distance_over_a_ring(C):
    with contextlib.nullcontext() if C.rank() else no_distance():
        assert C.minimum_distance() == min(sum(map(bool, word)) for word in C if any(word))


# Linear algebra


@judges("ambient_space base_field characteristic dimension rank rate zero")
def parameters(C):
    q, n, k = sizes(C)
    assert C.ambient_space() == C.base_field() ** n
    assert q == C.characteristic() ** C.base_field().degree()
    assert is_same_set(C.list(), words(C))
    assert len(words(C)) == q**k
    assert C.rate() == QQ(k) / n
    assert C.zero() == vector(C.base_field(), n)
    assert not hasattr(C, "rank") or C.rank() == k


@judges("basis gens gens_dict gens_dict_recursive objgens generator_matrix parity_check_matrix syndrome")
def matrices(C):
    _, n, k = sizes(C)
    G = C.generator_matrix()
    H = C.parity_check_matrix()
    assert list(C.basis()) == list(C.gens()) == list(C.objgens()[1]) == G.rows()
    assert list(C.gens_dict().values()) == G.rows()
    assert C.gens_dict().items() <= C.gens_dict_recursive().items()
    assert (G.rank(), H.rank(), H.nrows()) == (k, n - k, n - k)
    assert (G * H.T).is_zero()
    word = C.ambient_space().random_element()
    assert C.syndrome(word) == H * word


@judges("information_set is_information_set systematic_generator_matrix redundancy_matrix standard_form")
def information_sets(C):
    q, n, k = sizes(C)
    for size in {max(k - 1, 0), k, min(k + 1, n)}:
        for positions in itertools.islice(itertools.combinations(range(n), size), 20):
            restrictions = {tuple(word[i] for i in positions) for word in words(C)}
            is_information = size == k and len(restrictions) == q**k
            assert C.is_information_set(positions) == is_information
            if is_information:
                assert C.systematic_generator_matrix(positions).matrix_from_columns(positions) == 1
    S = C.systematic_generator_matrix()
    assert S.matrix_from_columns(C.information_set()) == 1
    assert S.row_space() == C.generator_matrix().row_space()
    assert C.redundancy_matrix() == S.delete_columns(list(C.information_set()))
    standard, permutation = C.standard_form()
    assert standard == C.permuted_code(permutation) == C.standard_form(return_permutation=False)
    assert standard.generator_matrix()[:, :k].rank() == k


@judges(
    "sum summation summation_from_element_class_add linear_combination from_vector monomial monomial_or_zero_if_none "
    "term sum_of_monomials sum_of_terms addition_table"
)
def combinations(C):
    F = C.base_ring()
    G = C.generator_matrix()
    zero = C.zero()
    a = C.random_element()
    b = C.random_element()
    assert C.sum([a, b]) == C.summation(a, b) == C.summation_from_element_class_add(a, b) == a + b
    assert C.sum([]) == C.monomial_or_zero_if_none(None) == zero
    message = sage.random_vector(F, C.dimension())
    assert C.from_vector(message) == C.sum_of_terms(enumerate(message)) == message * G
    assert C.linear_combination(zip(G.rows(), message)) == message * G
    assert C.sum_of_monomials(range(C.dimension())) == sum(G.rows(), zero)
    for i, row in enumerate(G.rows()):
        assert (C.monomial(i), C.term(i, F.gen())) == (row, F.gen() * row)
    if C.cardinality() <= 16:
        table = C.addition_table()
        keys = table.row_keys()
        assert is_same_set(keys, words(C))
        assert [[keys[i] for i in row] for row in table.table()] == [[x + y for y in keys] for x in keys]


@judges("echelon_form submodule quotient quotient_module is_subcode annihilator annihilator_basis")
def subcodes(C):
    F = C.base_ring()
    n = C.length()
    some = [C.random_element(), C.zero()]
    span = C.ambient_space().subspace(some)
    subcode = C.submodule(some)
    assert C.echelon_form(some) == list(span.echelonized_basis())
    assert subcode.generator_matrix().row_space() == span
    assert subcode.is_subcode(C)
    assert C.is_subcode(subcode) == (span.dimension() == C.dimension())
    quotient = getattr(C, "quotient", C.quotient_module)(subcode)
    assert is_same_set([word for word in words(C) if quotient.quotient_map()(word).is_zero()], subcode)
    for s in sage.random_vector(F, n), sage.random_matrix(F, n, 2):
        killed = [word for word in words(C) if not word * s]
        assert is_same_set(C.annihilator([s]), killed)
        assert F.order() ** len(C.annihilator_basis([s])) == len(killed)


@judges("invariant_module twisted_invariant_module")
def invariant_modules_point_to_the_annihilator(C):
    for method in C.invariant_module, C.twisted_invariant_module:
        with pytest.raises(NotImplementedError, match="use annihilator"):
            method(None)


@judges("hom endomorphism_ring module_morphism")
def morphisms(C):
    a = C.base_ring().gen()
    word = C.random_element()
    assert C.endomorphism_ring().identity()(word) == word
    assert C.hom(lambda c: a * c, C)(word) == a * word
    assert C.module_morphism(function=lambda c: a * c, codomain=C)(word) == a * word
    assert C.module_morphism(lambda i: a * C.gens()[i], codomain=C)(word) == a * word


@judges("base_extend change_ring tensor tensor_square is_galois_closed")
def other_fields_and_products(C):
    F = C.base_ring()
    G = C.generator_matrix()
    E = GF(F.order() ** 2)
    assert C.change_ring(E).generator_matrix() == C.base_extend(E).generator_matrix() == G.change_ring(E)
    square = G.tensor_product(G).row_space()
    assert C.tensor(C).generator_matrix().row_space() == C.tensor_square().generator_matrix().row_space() == square
    conjugates = [[x ** F.characteristic() for x in word] for word in words(C)]
    assert C.is_galois_closed() == is_same_set(conjugates, words(C))


@judges("is_self_dual is_self_orthogonal is_projective")
def duality(C):
    assert C.is_self_dual() == is_same_set(words(C), dual_words(C))
    assert C.is_self_orthogonal() == all(a * b == 0 for a in words(C) for b in C.gens())
    assert C.is_projective() == all(weight >= 3 for weight in weights(dual_words(C)))


@judges("original_code punctured_positions structured_representation")
def descent(C):
    if hasattr(C, "punctured_positions"):
        kept = [i for i in range(C.original_code().length()) if i not in C.punctured_positions()]
        assert is_same_set([[word[i] for i in kept] for word in C.original_code()], words(C))
        assert C.structured_representation() == C
    elif hasattr(C, "original_code") and C.original_code().length() < C.length():
        assert is_same_set([word[:-1] for word in words(C)], C.original_code())


# Weights


@judges("weight_distribution spectrum weight_enumerator support divisor characteristic_polynomial")
def weights_of_the_words(C):
    q, n, k = sizes(C)
    counts = Counter(word.hamming_weight() for word in words(C))
    assert C.weight_distribution() == C.spectrum() == [counts[w] for w in range(n + 1)]
    x, y = C.weight_enumerator().parent().gens()
    assert C.weight_enumerator() == sum(count * x**w * y ** (n - w) for w, count in counts.items())
    assert C.weight_enumerator(bivariate=False).dict() == counts
    assert C.support() == sorted(counts)
    assert C.divisor() == (math.gcd(*counts) or 1)
    x = QQ["x"].gen()
    assert C.characteristic_polynomial() == q ** (n - k) * math.prod(1 - x / w for w in weights(dual_words(C)))


@judges("minimum_distance relative_distance genus")
def distances(C):
    _, n, k = sizes(C)
    if not k:
        for method in C.minimum_distance, C.relative_distance, C.genus:
            with no_distance():
                method()
        return
    d = weights(words(C))[0]
    assert (C.minimum_distance(), C.relative_distance(), C.genus()) == (d, QQ(d) / n, n + 1 - k - d)


@judges("binomial_moment")
def moments(C):
    q, n, _ = sizes(C)
    supports = [set(word.support()) for word in words(C) if word]
    for size in range(n + 2):
        pairs = sum(support <= set(S) for S in itertools.combinations(range(n), size) for support in supports)
        assert C.binomial_moment(size) == pairs // (q - 1)


def assert_zeta(P, q, n, enumerator):
    """The coefficient of x^(n - w) y^w in Duursma's definition, for each weight w."""
    d = min(w for w, count in enumerator.items() if w and count)
    T = P.parent().gen()
    series = P * sum(T**i for i in range(n + 1)) * sum((q * T) ** i for i in range(n + 1))
    assert P.degree() <= n - d
    for w in range(1, n + 1):
        assert (series * math.comb(n, w) * T ** (n - w) * (1 - T) ** w)[n - d] == enumerator[w] / (q - 1)


@judges("zeta_polynomial zeta_function chinen_polynomial")
def zeta(C):
    q, n, k = sizes(C)
    ours = Counter(word.hamming_weight() for word in words(C))
    theirs = Counter(word.hamming_weight() for word in dual_words(C))
    root = q.isqrt() if q.is_square() else sage.QuadraticField(q, f"sqrt{q}").gen()
    share = root ** (2 * k - n)
    chinen = C.chinen_polynomial()
    if not hasattr(chinen, "is_monic"):  # a symbolic expression
        ring = root.parent().fraction_field()["t"]
        chinen = ring(sage.sage_eval(str(chinen), {"t": ring.gen(), "sqrt": lambda x: abs(ring.base_ring()(x).sqrt())}))
    assert_zeta(chinen, q, n, {w: (ours[w] + share * theirs[w]) / (1 + share) for w in range(n + 1)})
    if not k:
        with no_distance():
            C.zeta_function()
        return
    P = C.zeta_polynomial("U")
    U = QQ["U"].gen()
    assert_zeta(P, q, n, ours)
    assert C.zeta_function("U") * (1 - U) * (1 - q * U) == P


def assert_designs(report, ours, theirs):
    for designs, some in (report[3], ours), (report[7], theirs):
        for t, (n, weight, index) in designs:
            blocks = {tuple(word.support()) for word in some if word.hamming_weight() == weight}
            covered = Counter(subset for block in blocks for subset in itertools.combinations(block, t))
            assert {covered[subset] for subset in itertools.combinations(range(n), t)} == {index}


@judges("assmus_mattson_designs")
def designs(C):
    if not C.dimension():
        with no_distance():
            C.assmus_mattson_designs(1)
        return
    d = weights(words(C))[0]
    for t in range(1, C.length() + 1):
        dual_weights = [w for w in weights(dual_words(C)) if w <= C.length() - t]
        report = C.assmus_mattson_designs(t)
        assert bool(report) == (t < d and len(dual_weights) <= d - t)
        if report:
            assert_designs(report, words(C), dual_words(C))


# Cosets and symmetry. Their own test files go further.


@judges("covering_radius cosetGraph")
def cosets(C):
    F = C.base_ring()
    H = C.parity_check_matrix()
    steps = {tuple(a * column) for column in H.columns() for a in F if a * column}
    reached = {tuple(vector(F, H.nrows()))}
    spheres = [1]
    while len(reached) < F.order() ** H.nrows():
        reached |= {tuple(map(operator.add, s, step)) for s in reached for step in steps}
        spheres.append(len(reached) - sum(spheres))
    assert C.covering_radius() == len(spheres) - 1
    with contextlib.nullcontext() if HAS_GROUPS else asks_for_groups():
        graph = C.cosetGraph()
        distances = graph.distance_all_pairs()[next(iter(graph))]
        assert Counter(distances.values()) == dict(enumerate(spheres))
        assert 2 * graph.size() == len(reached) * len(steps)


@judges(
    "is_permutation_automorphism permutation_automorphism_group automorphism_group_gens canonical_representative "
    "module_composition_factors"
)
def symmetry(C):
    n = C.length()
    rng = random.Random(0)
    for order in [list(range(n)), [*range(1, n), 0], *(rng.sample(range(n), n) for _ in range(4))]:
        is_kept = is_same_set([[word[i] for i in order] for word in words(C)], words(C))
        assert C.is_permutation_automorphism([i + 1 for i in order]) == is_kept
        assert not HAS_GROUPS or ([i + 1 for i in order] in C.permutation_automorphism_group()) == is_kept
    if not HAS_GROUPS:
        for method in C.permutation_automorphism_group, C.automorphism_group_gens, C.canonical_representative:
            with asks_for_groups():
                method()
        with asks_for_groups():
            C.module_composition_factors(None)
        return
    group = C.permutation_automorphism_group()
    assert C.automorphism_group_gens("permutational")[1] == group.order()
    assert sum(factor["dimension"] for factor in C.module_composition_factors(group)) == C.dimension()
    representative, transporter = C.canonical_representative()
    assert is_same_set([transporter * word for word in words(C)], words_of(representative))


@pytest.mark.parametrize("check", [*FOR_ALL, *FOR_FIELDS], ids=lambda check: check.__name__)
@pytest.mark.parametrize("label", OVER_FIELDS)
def test_over_fields(label, check):
    check(code(label))


@pytest.mark.parametrize("check", [*FOR_ALL, *FOR_RINGS], ids=lambda check: check.__name__)
@pytest.mark.parametrize("label", OVER_RINGS)
def test_over_rings(label, check):
    check(code(label))


@pytest.mark.parametrize(("q", "t"), [(3, 5), (3, 3), (2, 3)])
def test_the_designs_of_the_golay_codes(q, t):
    C = BlockLinearCode(sage.codes.GolayCode(GF(q)))
    report = C.assmus_mattson_designs(t)
    assert report[1][0] == C.minimum_distance()
    assert_designs([*report[:3], report[3][:2], *report[4:7], []], C.list(), [])


@pytest.mark.skipif(not hasattr(sage, "SR"), reason="this Sage has no symbolic ring")
def test_chinens_polynomial_is_sages_over_a_prime_field():
    for C in sage.codes.HammingCode(GF(2), 3), sage.codes.GolayCode(GF(3), extended=False):
        assert abs(BlockLinearCode(C).chinen_polynomial()(t=3).n() - C.chinen_polynomial()(t=3).n()) < 1e-9


def test_the_weights_of_a_bch_code_are_not_read_modulo_two():
    C = QuasiBCHCode(GF(2), 15, 1, 5)
    assert C.support() == [0, 5, 6, 7, 8, 9, 10, 15]
    assert sorted(C.dual_code().characteristic_polynomial().roots(multiplicities=False)) == C.support()[1:]


@pytest.mark.parametrize(
    "name",
    [
        "list",
        "support",
        "divisor",
        "weight_enumerator",
        "characteristic_polynomial",
        "zeta_polynomial",
        "zeta_function",
        "chinen_polynomial",
        "covering_radius",
        "addition_table",
        "cosetGraph",
        "permutation_automorphism_group",
        "automorphism_group_gens",
    ],
)
def test_what_is_out_of_reach_is_refused(name):
    with pytest.raises((ValueError, ModuleNotFoundError), match=r"2\^|extra 'groups'"):
        getattr(QuasiBCHCode(GF(2), 255, 1, 33), name)()
