"""A code of any family, and beside it a generator matrix that comes from the definition."""

from itertools import combinations

import numpy as np
import reference
from reference import all_words, block_distances, matrix, sage

from . import counts
from .decoders import check_decoders

# Small, odd, tabulated and wide fields, and one past the kernel.
FIELDS = [2, 2, 2, 3, 4, 5, 7, 8, 9, 16, 25, 131, 256, 2**10, 3**7, 65537, 2**24, 2**64, 3**14, 37**5, 2**61 - 1, 2**66]
DERIVATIONS = ["shortened_blocks", "punctured_blocks"] * 3 + ["shortened", "punctured", "extended_code"]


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


def lines_for_a_code(draw):
    q = draw.choice(FIELDS)
    ell = draw.randint(1, 3)
    family = draw.choice(["quasi-BCH"] * 3 + ["cyclic", "twisted", "interleaved", "matrix", "linear"])
    degree = draw.choice([d for d in (1, 2, 3) if d == 1 or q**d < 2**70])
    lengths = [
        m
        for m in range(2, 22 if q < 2**20 else 12)
        if pow(q, degree * ell, m) == 1 and (q < 2**20 or pow(q, degree, m) == 1)
    ]
    m, lines = draw.choice(lengths or [1]), [f"F = GF(ZZ({q}))"]
    if family == "quasi-BCH":
        Gamma = f"random_primitive_root_of_unity(GF(ZZ({q}) ** {degree}), {ell}, {m})"
        lines += [
            f"C = QuasiBCHCode(F, {m}, {ell}, {draw.randint(1, m)}, {Gamma}, offset={draw.randint(-1, 3)})",
            "G = quasi_bch_matrix(C)",
        ]
    elif family in ("cyclic", "twisted"):
        m = draw.randint(1, 12) if q < 2**10 else m
        constant = "F(1)" if family == "cyclic" else "F.multiplicative_generator()" if q < 2**10 else "-F(1)"
        lines += [f"rows = random_twisted_rows(F, {m}, {constant}, {ell})", f"G = shifts_matrix({m}, {constant}, rows)"]
        lines.append(
            f"C = QuasiCyclicCode({m}, rows)" if family == "cyclic" else f"C = QuasiTwistedCode({m}, {constant}, rows)"
        )
    elif family == "interleaved":
        n = draw.randint(2, min(q, 14))
        row = f"sage.codes.GeneralizedReedSolomonCode([element(F, i) for i in range({n})], ZZ(k))"
        if q in (2, 3) and draw.random() < 0.7:
            n, row = q**3 - 1 if q == 2 else 8, f"sage.codes.BCHCode(F, {q**3 - 1 if q == 2 else 8}, k + 1)"
        lines += [
            f"rows = [{row} for k in {[draw.randint(1, n - 1) for _ in range(ell)]}]",
            "C, G = InterleavedCode(rows), interleaved_matrix(rows)",
        ]
    elif family == "matrix":
        m = draw.choice([m for m in range(1, 10) if pow(q, ell, m) == 1 % m and (q < 2**20 or (q - 1) % m == 0)])
        side = draw.choice(["Left", "Right"])
        rank = draw.randint(1, m)
        lines += [
            f"a = random_primitive_root_of_unity(F, {ell}, {m})",
            f"x = [a**j for j in range({m})] + [0 * a] * {draw.randint(0, 1)}",
        ]
        lines.append(f"C, G = {side}ReedSolomonCode(x, {rank}), evaluation_matrix(x, {rank}, {side!r})")
    else:
        lines += [
            f"G = sage.random_matrix(F, {draw.randint(1, 6)}, {ell * draw.randint(2, 6)})",
            f"C = BlockLinearCode(G, {ell})",
        ]
    for _ in range(draw.choice([0, 0, 1, 2])):
        lines.append(f"C, G = derived(C, G, {draw.choice(DERIVATIONS)!r})")
    return family, [*lines, "check_code(C, G)"]


def derived(C, G, method):
    if method == "extended_code":
        return C.extended_code(), G.augment(-G * matrix(G.base_ring(), [[1]] * G.ncols()))
    size = C.block_size() if method.endswith("blocks") else 1
    places = sage.sample(range(C.length() // size), min(sage.randint(1, 2), C.length() // size - 1))
    removal = (places, []) if method.startswith("short") else ([], places)
    return getattr(C, method)(places), reference.without_blocks(G, size, *removal)


def check_code(C, G):
    F = G.base_ring()
    space = G.row_space()
    ell = C.block_size()
    assert C.generator_matrix().row_space() == space
    assert C.dual_code().generator_matrix().row_space() == G.right_kernel()
    assert sage.loads(sage.dumps(C)).generator_matrix() == C.generator_matrix()
    codewords = all_words(space.basis_matrix()) if F.order() <= 25 and F.order() ** space.dimension() <= 2**12 else None
    if codewords is not None and space.dimension():
        assert C.minimum_distance() == np.sort(block_distances(codewords, 0, 1))[1]
        assert C.block_weight_distribution() == reference.distribution(space.basis_matrix(), ell)
        assert C.minimum_block_distance() == np.sort(block_distances(codewords, 0, ell))[1]
        counts["distances"] += 1
    elif space.dimension() and C.length() <= 10:  # the lightest word has the most zeros on which the rank falls
        subsets = (zeros for size in range(C.length()) for zeros in combinations(range(C.length()), size))
        most = max(len(zeros) for zeros in subsets if G.matrix_from_columns(zeros).rank() < space.dimension())
        assert C.minimum_distance() == C.length() - most
        counts["distances"] += 1
    check_decoders(C, space, codewords)
