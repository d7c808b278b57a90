"""Each way to make a code from another, done by the package and, on the generator matrix, by its definition."""

import reference
from reference import matrix, sage

from sage_qbch import BlockLinearCode

from . import counts

LONGEST_PART = 24  # of a construction that multiplies the length


def removal(C, G, method):
    size = C.block_size() if method.endswith("blocks") else 1
    blocks = C.length() // size
    places = sage.sample(range(blocks), min(sage.randint(1, 2), blocks - 1))
    shortened = places if method.startswith("short") else []
    punctured = places if method.startswith("punct") else []
    return getattr(C, method)(places), reference.without_blocks(G, size, shortened, punctured)


def extended_code(C, G):
    ones = matrix(G.base_ring(), [[1]] * G.ncols())
    return C.extended_code(), G.augment(-G * ones)


def dual_code(C, G):
    return C.dual_code(), G.right_kernel().basis_matrix()


def permuted_code(C, G):
    sources = sage.sample(range(G.ncols()), G.ncols())
    return C.permuted_code([j + 1 for j in sources]), G.matrix_from_columns(sources)


def galois_closure(C, G):
    F = G.base_ring()
    conjugates = [G.apply_map(lambda x, i=i: x ** (F.characteristic() ** i), F) for i in range(F.degree())]
    rows = [row for conjugate in conjugates for row in conjugate.rows()]
    return C.galois_closure(F.prime_subfield()), matrix(F, len(rows), G.ncols(), rows).row_space().basis_matrix()


def direct_sum(C, G):
    return C.direct_sum(C), sage.block_diagonal_matrix([G, G])


def u_u_plus_v_code(C, G):
    ones = matrix(G.base_ring(), [[1] * G.ncols()])
    return C.u_u_plus_v_code(BlockLinearCode(ones)), G.augment(G).stack((0 * ones).augment(ones))


def product_code(C, G):
    other = matrix(G.base_ring(), [[1, 0, 1], [0, 1, 1]])
    return C.product_code(BlockLinearCode(other)), G.tensor_product(other)


def juxtapose(C, G):
    return C.juxtapose(C), G.augment(G)


def construction_x(C, G):
    """The tail repeats the first symbol of a message, which is zero just on the subcode."""
    basis = C.generator_matrix()
    if basis.nrows() < 2:
        return C, G
    tail = matrix(G.base_ring(), [[1, 1]])
    tails = tail.stack(matrix(G.base_ring(), basis.nrows() - 1, 2))
    return C.construction_x(BlockLinearCode(basis[1:]), BlockLinearCode(tail)), basis.augment(tails)


LENGTHENING = [direct_sum, u_u_plus_v_code, product_code, juxtapose]
BY_NAME = {
    f.__name__: f for f in [extended_code, dual_code, permuted_code, galois_closure, construction_x, *LENGTHENING]
}
DERIVATIONS = ["shortened_blocks", "punctured_blocks"] * 4 + ["shortened", "punctured", *BY_NAME]


def derived(C, G, method):
    """Return the new code and its matrix."""
    if BY_NAME.get(method) in LENGTHENING and C.length() > LONGEST_PART:
        return C, G
    counts[f"derived by {method}"] += 1
    return BY_NAME[method](C, G) if method in BY_NAME else removal(C, G, method)
