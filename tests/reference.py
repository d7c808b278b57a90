"""Slow, plain counterparts of what the package computes, and the codes to try them on."""

import itertools
import json
from functools import cache
from pathlib import Path

import numpy as np

from sage_qbch import QuasiBCHCode, primitive_root_of_unity, random_primitive_root_of_unity
from sage_qbch.support.compat import sage_globals as sage

# isort: split
from sage.coding.decoder import DecodingError

GF = sage.GF
ZZ = sage.ZZ
matrix = sage.matrix
vector = sage.vector
TESTS = Path(__file__).parent
DATA = TESTS / "data"
KNOWN = json.loads((DATA / "known_codes.json").read_text())
OUTSIDE = json.loads((DATA / "outside_codes.json").read_text())


def element(F, n):
    return sum((F(d) * F.gen() ** i for i, d in enumerate(ZZ(int(n)).digits(F.characteristic()))), F(0))


def coordinates(x):
    degree = x.parent().degree()
    return [ZZ(x)] if degree == 1 else [ZZ(c) for c in x.polynomial().padded_list(degree)]


def integer(x):
    return int(ZZ(coordinates(x), x.parent().characteristic()))


def to_array(words):
    return np.array([[integer(x) for x in word] for word in words])


def to_vector(F, row):
    return vector(F, [element(F, n) for n in row])


def named_field(p, degree, name="b"):
    """Return a field whose modulus is not Conway's."""
    moduli = GF(p)["x"].polynomials(of_degree=degree)
    conway = GF(p**degree).modulus()
    return GF(p**degree, name, modulus=next(f for f in moduli if f.is_monic() and f.is_irreducible() and f != conway))


def conjugate(Gamma):
    while not (P := sage.random_matrix(Gamma.base_ring(), Gamma.nrows())).is_invertible():
        pass
    return P * Gamma * ~P


def split_root(E, m, exponents):
    alpha = primitive_root_of_unity(E, 1, m)[0, 0]
    return conjugate(sage.diagonal_matrix(E, [alpha**e for e in exponents]))


def mixed_root(E, degree, m, exponents):
    companion = primitive_root_of_unity(E, degree, m)
    return conjugate(sage.block_diagonal_matrix([companion**e for e in exponents]))


def _drawn(F, E, ell, m):
    return F, m, random_primitive_root_of_unity(E, ell, m)


# The base field, m and Gamma, for every kind of Gamma.
KINDS = {
    "scalar": lambda: (GF(13), 12, split_root(GF(13), 12, [5, 5])),
    "scalar over an extension": lambda: (GF(2), 15, split_root(GF(16), 15, [1, 1, 1])),
    "split": lambda: (GF(13), 12, split_root(GF(13), 12, [1, 5, 11])),
    "split with a repeat": lambda: (GF(16), 15, split_root(GF(16), 15, [1, 7, 1])),
    "split and conjugate over the base": lambda: (GF(4), 15, split_root(GF(16), 15, [1, 4, 2])),
    "irreducible": lambda: _drawn(GF(2), GF(2), 4, 15),
    "irreducible over an extension": lambda: _drawn(GF(2), GF(4), 3, 21),
    "irreducible and odd": lambda: _drawn(GF(5), GF(25), 3, 7),
    "mixed": lambda: (GF(3), 8, mixed_root(GF(3), 2, 8, [1, 5])),
    "mixed with a repeat": lambda: (GF(2), 7, mixed_root(GF(2), 3, 7, [1, 1, 3])),
    "mixed over an extension": lambda: (GF(4), 15, mixed_root(GF(4), 2, 15, [1, 2])),
    "in a needlessly large field": lambda: _drawn(GF(2), GF(64), 2, 7),
    "over named fields": lambda: _drawn(GF(4, "a"), GF(16, "c"), 2, 17),
    "over non-Conway fields": lambda: _drawn(named_field(3, 2), named_field(3, 4, "c"), 2, 16),
    "over a non-Conway base": lambda: _drawn(named_field(2, 3), named_field(2, 3), 2, 9),
    "with 16-bit symbols": lambda: _drawn(GF(2**10), GF(2**10), 2, 11),
    "with 32-bit symbols": lambda: _drawn(GF(65537), GF(65537), 2, 16),
    "past the tables": lambda: _drawn(GF(3), GF(3**15), 1, 13),
    "over a huge field": lambda: _drawn(GF(2**70), GF(2**70), 2, 11),
    "with one block": lambda: _drawn(GF(3), GF(9), 2, 1),
}


def random_code(kind, delta=None):
    F, m, Gamma = KINDS[kind]()
    delta = min(delta, m) if delta else sage.randint(1, m)
    return QuasiBCHCode(F, m, Gamma.nrows(), delta, Gamma, offset=sage.randint(-2, m))


def defining_sums(C, word):
    embed = C.embedding()
    Gamma = C.Gamma()
    ell = C.block_size()
    blocks = [vector([embed(x) for x in word[j : j + ell]]) for j in range(0, len(word), ell)]
    powers = [Gamma**j for j in range(len(blocks))]
    window = range(C.offset(), C.offset() + C.designed_distance() - 1)
    return [x for i in window for x in sum(powers[i * j % len(blocks)] * c for j, c in enumerate(blocks))]


def defined_dimension(C):
    """Return the dimension of the kernel of the defining sums, by plain linear algebra."""
    F = C.base_field()
    Gamma = C.Gamma()
    m = C.number_of_blocks()
    ell = C.block_size()
    scalars = [C.embedding()(F.gen() ** u) for u in range(F.degree())]
    window = range(C.offset(), C.offset() + C.designed_distance() - 1)
    powers = [Gamma**j for j in range(m)]
    if window and Gamma.base_ring().order() == F.order():
        # The sums are linear over Gamma's field itself, so a much smaller matrix has the same kernel.
        return m * ell - sage.block_matrix([[powers[i * j % m] for j in range(m)] for i in window]).rank()
    rows = [
        [d for i in window for x in powers[i * j % m].column(k) for d in coordinates(x * scalar)]
        for j, k, scalar in itertools.product(range(m), range(ell), scalars)
    ]
    return m * ell - (matrix(F.prime_subfield(), rows).rank() // F.degree() if window else 0)


def block_weight(word, ell):
    return sum(any(word[j + i] for i in range(ell)) for j in range(0, len(word), ell))


def block_errors(F, m, ell, positions):
    error = vector(F, m * ell)
    for j in positions:
        while not any(error[j * ell : (j + 1) * ell]):
            error[j * ell : (j + 1) * ell] = sage.random_vector(F, ell)
    return error


def corrupt(C, word, count):
    m = C.number_of_blocks()
    return word + block_errors(C.base_field(), m, C.block_size(), sage.sample(range(m), min(count, m)))


@cache
def _tables(F):
    values = [element(F, n) for n in range(F.order())]
    return np.array([to_array([[a + b for b in values], [a * b for b in values]]) for a in values]).swapaxes(0, 1)


def add(F, a, b):
    return _tables(F)[0][a, b]


def all_words(G):
    """Return the row space of a matrix of full rank over a small field, as an array."""
    F = G.base_ring()
    words = np.zeros((1, G.ncols()), dtype=int)
    for row in to_array(G.rows()):
        words = add(F, words[:, None], _tables(F)[1][:, row]).reshape(-1, G.ncols())
    return words


def one_word_for_each_syndrome(C):
    free = C.generator_matrix().nonpivots()
    return all_words(matrix.identity(C.base_field(), C.length()).matrix_from_rows(free))


def block_distances(words, word, ell):
    return (words != word).reshape(len(words), -1, ell).any(axis=2).sum(axis=1)


def distribution(G, ell):
    return np.bincount(block_distances(all_words(G), 0, ell), minlength=G.ncols() // ell + 1).tolist()


def decoded(decoder, word):
    """Return the codeword, or ``None`` where the decoder gives up."""
    try:
        return decoder.decode_to_code(word)
    except DecodingError:
        return None


def known_quasi_bch(entry):
    E = GF(entry["q"] ** entry["s"])
    Gamma = matrix(E, [[element(E, n) for n in row] for row in entry["Gamma"]])
    return QuasiBCHCode(GF(entry["q"]), entry["m"], entry["ell"], entry["delta"], Gamma)


def known_generators(entry):
    """Return the rows of polynomials of a known quasi-cyclic code."""
    F = GF(entry["q"])
    if "generators" in entry:
        return [[F["x"](list(map(int, digits))) for digits in row] for row in entry["generators"]]
    A = matrix(F, [[element(F, n) for n in row] for row in entry["A"]])
    powers = [A**j for j in range(entry["m"])]
    m = entry["m"]
    return [
        [F["x"]([powers[(b + i * j) % m][place] for j in range(m)]) for place in ((1, 0), (0, 1), (1, 2))]
        for b in range(3)
        for i in range(4)
    ]


def assert_bounded_distance(decoder, checks):
    """Compare with brute force on every syndrome, and on random words with erasures if the decoder takes them."""
    C = decoder.code()
    random = np.random.default_rng(0)
    F = C.base_field()
    m = int(C.number_of_blocks())
    codewords = all_words(C.generator_matrix())
    words = one_word_for_each_syndrome(C)
    words = add(F, words, codewords[random.integers(0, len(codewords), len(words))])
    cases = [(np.zeros((len(words), m), dtype=bool), decoder.decode_batch(words))]
    if "error-erasure" in decoder.decoder_type():
        cases.append((erased := random.random((len(words), m)) < 0.2, decoder.decode_batch(words, erased)))
    for erased, (found, counts) in cases:
        for word, flags, result, count in zip(words, erased, found, counts):
            errors = ((codewords != word).reshape(len(codewords), m, -1).any(axis=2) & ~flags).sum(axis=1)
            close = codewords[2 * errors + flags.sum() <= checks]
            assert (count >= 0, result.tolist()) == (len(close) > 0, (close[0] if len(close) else word).tolist())


def shifts_matrix(m, constant, rows):
    x = rows[0][0].parent().gen()
    shifts = (zip(*((f * x**j % (x**m - constant)).padded_list(m) for f in row)) for row in rows for j in range(m))
    return matrix(x.base_ring(), [[c for block in blocks for c in block] for blocks in shifts])


def random_twisted_rows(F, m, constant, ell):
    modulus = F["x"].gen() ** m - constant
    cofactors = [modulus // f for f, _ in modulus.factor() for _ in range(sage.choice([0, 1, 1, ell]))] or [modulus**0]
    return [[f * F["x"].random_element((0, m)) for _ in range(ell)] for f in cofactors]


def without_blocks(G, size, shortened, punctured):
    columns = [[j for j in range(G.ncols()) if j // size in blocks] for blocks in (shortened, punctured)]
    return (G.matrix_from_columns(columns[0]).left_kernel().basis_matrix() * G).delete_columns(columns[0] + columns[1])


def random_rows(F, m, count, ell):
    ring = F["x"]
    factors = [f for f, _ in (ring.gen() ** m - 1).factor()]
    common = [sage.choice([1, *factors]) for _ in range(count)]
    return [
        [f * sage.choice([0, 1, 1, *factors]) * ring.random_element((0, m + 2)) for _ in range(ell)] for f in common
    ]
