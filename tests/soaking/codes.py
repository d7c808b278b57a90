"""A code of any family, and beside it a generator matrix that comes from the definition."""

from itertools import combinations

import numpy as np
import reference
from reference import GF, all_words, block_distances, element, matrix, sage
from steps import check_steps

from sage_qbch import QuasiCyclicAlternantCode

from . import counts
from .decoders import check_decoders
from .derivations import DERIVATIONS, derived  # noqa: F401  # for the lines of a trial
from .uses import check_uses

# Small, odd, tabulated and wide fields, and one past the kernel.
FIELDS = [2, 2, 2, 3, 4, 5, 7, 8, 9, 16, 25, 131, 256, 2**10, 3**7, 65537, 2**24, 2**64, 3**14, 37**5, 2**61 - 1, 2**66]


def quasi_bch_matrix(C):
    G = C.generator_matrix()
    assert G.rank() == reference.defined_dimension(C)
    assert not any(reference.defining_sums(C, sage.random_vector(G.base_ring(), G.nrows()) * G))
    return G


def interleaved_matrix(rows):
    units = sage.identity_matrix(rows[0].base_field(), len(rows))
    return sage.block_matrix([[row.generator_matrix().tensor_product(units[r : r + 1])] for r, row in enumerate(rows)])


def evaluation_matrix(points, rank, side):
    products = (
        [e * x**i if side == "Left" else x**i * e for x in points]
        for i in range(rank)
        for e in points[0].parent().basis()
    )
    return matrix(points[0].base_ring(), [[c for block in blocks for c in block.list()] for blocks in products])


def goppa_matrix(g, points):
    """Return a basis of the binary words for which the sum of ``c / (x - point)`` is zero modulo ``g``."""
    x = g.parent().gen()
    inverses = [(x - point).inverse_mod(g).padded_list(g.degree()) for point in points]
    rows = [[bit for c in inverse for bit in reference.coordinates(c)] for inverse in inverses]
    return matrix(GF(2), rows).left_kernel().basis_matrix()


def random_goppa_polynomial(field, degree):
    while True:
        g = field["x"].random_element(degree).monic()
        if len(g.roots()) <= 1:
            return g


def points_beside(g):
    field = g.base_ring()
    return [element(field, i) for i in range(field.order()) if g(element(field, i))]


def draw_root(draw, q, ell):
    """Return the degree of an extension, and an order that a matrix of size ``ell`` over it can have."""
    degree = draw.choice([d for d in (1, 2, 3) if d == 1 or q**d < 2**70])
    if q < 2**20:
        orders = [m for m in range(2, 22) if pow(q, degree * ell, m) == 1]
    else:
        orders = [m for m in range(2, 12) if pow(q, degree, m) == 1]
    return degree, draw.choice(orders or [1])


def quasi_bch(draw, q, ell):
    degree, m = draw_root(draw, q, ell)
    return [
        f"Gamma = random_primitive_root_of_unity(GF(ZZ({q}) ** {degree}), {ell}, {m})",
        f"C = QuasiBCHCode(F, {m}, {ell}, {draw.randint(1, m)}, Gamma, offset={draw.randint(-1, 3)})",
        "G = quasi_bch_matrix(C)",
    ]


def module_rows(draw, q, ell, constant):
    m = draw.randint(1, 12) if q < 2**10 else draw_root(draw, q, ell)[1]
    return [
        f"m, constant = {m}, {constant}",
        f"rows = random_twisted_rows(F, m, constant, {ell})",
        "G = shifts_matrix(m, constant, rows)",
    ]


def quasi_cyclic(draw, q, ell):
    return [*module_rows(draw, q, ell, "F(1)"), "C = QuasiCyclicCode(m, rows)"]


def quasi_twisted(draw, q, ell):
    constant = "F.multiplicative_generator()" if q < 2**10 else "-F(1)"
    return [*module_rows(draw, q, ell, constant), "C = QuasiTwistedCode(m, constant, rows)"]


def interleaved(draw, q, ell):
    if q in (2, 3) and draw.random() < 0.7:
        n = 7 if q == 2 else 8
        row = f"sage.codes.BCHCode(F, {n}, k + 1)"
    else:
        n = draw.randint(2, min(q, 14))
        row = f"sage.codes.GeneralizedReedSolomonCode([element(F, i) for i in range({n})], ZZ(k))"
    sizes = [draw.randint(1, n - 1) for _ in range(ell)]
    return [f"rows = [{row} for k in {sizes}]", "C = InterleavedCode(rows)", "G = interleaved_matrix(rows)"]


def over_matrices(draw, q, ell):
    m = draw.choice([m for m in range(1, 10) if pow(q, ell, m) == 1 % m and (q < 2**20 or (q - 1) % m == 0)])
    side = draw.choice(["Left", "Right"])
    rank = draw.randint(1, m)
    return [
        f"a = random_primitive_root_of_unity(F, {ell}, {m})",
        f"x = [a**j for j in range({m})] + [0 * a] * {draw.randint(0, 1)}",
        f"C = {side}ReedSolomonCode(x, {rank})",
        f"G = evaluation_matrix(x, {rank}, {side!r})",
    ]


def linear(draw, q, ell):
    rows = draw.randint(1, 6)
    return [f"G = sage.random_matrix(F, {rows}, {ell * draw.randint(2, 6)})", f"C = BlockLinearCode(G, {ell})"]


def goppa(draw, q, ell):
    return [
        f"g = random_goppa_polynomial(GF({draw.choice([16, 32])}), {draw.randint(1, 3)})",
        "C = BlockLinearCode(sage.codes.GoppaCode(g, points_beside(g)))",
        "G = goppa_matrix(g, points_beside(g))",
    ]


def alternant(draw, q, ell):
    s = draw.randint(1, 3 if q < 10 else 1)
    return [
        f"C = random_alternant_code(F, {s}, {ell})",
        "G = C.generator_matrix()",
        "assert C.minimum_distance_bounds(0)[0] >= C.designed_distance() if C.dimension() else True",
    ]


def from_matrices(draw, q, ell):
    m = draw.randint(1, 8)
    return [
        f"A = sage.MatrixSpace(F, {ell}); P = A['X']([A.random_element() for _ in range({draw.randint(1, 3)})])",
        f"C = QuasiCyclicCode.from_recurrence({m}, P)",
        f"G = recurrence_matrix({m}, P).right_kernel().basis_matrix()",
        f"assert C.generator_polynomial() * C.check_polynomial() == P.parent().gen() ** {m} - 1",
    ]


def recurrence_matrix(m, P):
    zero = P.base_ring().zero()
    return sage.block_matrix([[sum(P.list()[(i - j) % m :: m], zero) for i in range(m)] for j in range(m)])


def random_alternant_code(F, s, ell):
    E = F.extension(s, "e") if s > 1 else F
    units = E.order() - 1
    m = sage.choice([d for d in range(1, 9) if units % d == 0])
    a = E.multiplicative_generator()
    points = a.powers(min(ell + 2, units // m))
    multipliers = [a ** sage.randint(0, 99) for _ in points]
    delta = sage.randint(1, min(m * len(points), 5))
    return QuasiCyclicAlternantCode(F, a ** (units // m), points, multipliers, delta, offset=sage.randint(0, 2))


FAMILIES = {
    quasi_bch: 6,
    alternant: 2,
    from_matrices: 1,
    quasi_cyclic: 2,
    quasi_twisted: 2,
    interleaved: 2,
    over_matrices: 2,
    linear: 2,
    goppa: 1,
}


def lines_for_a_code(draw):
    q = draw.choice(FIELDS)
    (family,) = draw.choices(list(FAMILIES), list(FAMILIES.values()))
    lines = [f"F = GF(ZZ({q}))", *family(draw, q, ell=draw.randint(1, 3))]
    for _ in range(draw.choice([0, 0, 1, 2])):
        lines.append(f"C, G = derived(C, G, {draw.choice(DERIVATIONS)!r})")
    return family.__name__, [*lines, "check_code(C, G)"]


def check_distances(C, space, codewords):
    if codewords is not None:
        assert C.minimum_distance() == np.sort(block_distances(codewords, 0, 1))[1]
        assert C.block_weight_distribution() == reference.distribution(space.basis_matrix(), C.block_size())
        assert C.minimum_block_distance() == np.sort(block_distances(codewords, 0, C.block_size()))[1]
        counts["distances"] += 1
    elif C.length() <= 10:  # the lightest word has the most zeros on which the rank falls
        G = space.basis_matrix()
        subsets = (zeros for size in range(C.length()) for zeros in combinations(range(C.length()), size))
        most = max(len(zeros) for zeros in subsets if G.matrix_from_columns(zeros).rank() < space.dimension())
        assert C.minimum_distance() == C.length() - most
        counts["distances"] += 1


def check_code(C, G):
    q = G.base_ring().order()
    space = G.row_space()
    assert C.generator_matrix().row_space() == space
    assert C.dual_code().generator_matrix().row_space() == G.right_kernel()
    assert sage.loads(sage.dumps(C)).generator_matrix() == C.generator_matrix()
    is_small = q <= 25 and q ** space.dimension() <= 2**12
    codewords = all_words(space.basis_matrix()) if is_small else None
    if space.dimension():
        check_distances(C, space, codewords)
    check_decoders(C, space, codewords)
    check_uses(C, space, codewords)
    if "InterleavedRS" in C.decoders_available() and not hasattr(C, "original_code") and C.length() <= 200:
        check_steps(C, C.decoder().decoding_radius())
        counts["steps"] += 1
