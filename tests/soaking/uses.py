"""What users do with a code beside decoding it: files, hulls, covering radii and equivalence."""

import re
import tempfile
from pathlib import Path

import numpy as np
import reference
from reference import block_distances, sage

from sage_qbch import BlockLinearCode, read_code, write_code

from . import counts

MOST_WORDS = 2**18  # in an ambient space that is listed


def check_file(C, space, codewords):
    F = C.base_field()
    formats = ["digits", "magma", "alist"]
    if sage.exists_conway_polynomial(F.characteristic(), F.degree()):
        formats += ["gap", "matrixmarket"]
    format = sage.choice(formats)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "code")
        write_code(C, path, format)
        copy = read_code(path, F)
        holds_checks = format == "alist" or "parity-check matrix" in path.read_text()
        stated = re.search(r"\[\d+, \d+, (\d+)\] code", path.read_text())
    assert copy.generator_matrix().row_space() == space, format
    if not holds_checks:
        assert copy.generator_matrix() == C.generator_matrix(), format
        assert copy.block_size() == C.block_size(), format
    if stated and codewords is not None:
        assert int(stated[1]) == np.sort(block_distances(codewords, 0, 1))[1], format
    counts[f"files in {format}"] += 1


def check_hull(C, space):
    F = C.base_field()
    G = space.basis_matrix()
    hermitian = F.degree() % 2 == 0 and sage.choice([False, True])
    exponent = F.order().sqrt() if hermitian else 1
    products = G * G.apply_map(lambda x: x**exponent, F).transpose()
    expected = products.left_kernel().basis_matrix() * G
    assert C.hull(hermitian).generator_matrix().row_space() == expected.row_space()
    counts["hulls"] += 1


def check_covering_radius(C, codewords):
    cosets = reference.one_word_for_each_syndrome(C)
    distances = (cosets[:, None] != codewords).sum(axis=2)
    assert C.covering_radius() == distances.min(axis=1).max()
    counts["covering radii"] += 1


def check_equivalence(C, space):
    """A shuffled and scaled copy is equivalent. A copy with one other column is not, if its weights differ."""
    F = C.base_field()
    G = space.basis_matrix()
    shuffled = G.matrix_from_columns(sage.sample(range(G.ncols()), G.ncols()))
    is_equivalent, permutation = C.is_permutation_equivalent(BlockLinearCode(shuffled), algorithm="verbose")
    assert is_equivalent
    assert C.permuted_code(permutation).generator_matrix().row_space() == shuffled.row_space()
    scales = sage.diagonal_matrix(F, [F.random_element() or 1 for _ in range(G.ncols())])
    assert C.is_monomially_equivalent(BlockLinearCode(shuffled * scales))
    changed = G[:, 1:].augment(sage.random_matrix(F, G.nrows(), 1))
    if changed.rank() < G.nrows() or reference.distribution(changed, 1) != reference.distribution(G, 1):
        assert not C.is_monomially_equivalent(BlockLinearCode(changed))
    counts["equivalences"] += 1


def check_uses(C, space, codewords):
    check_file(C, space, codewords)
    check_hull(C, space)
    if codewords is None or not space.dimension():
        return
    if C.ambient_space().cardinality() <= MOST_WORDS:
        check_covering_radius(C, codewords)
    check_equivalence(C, space)
