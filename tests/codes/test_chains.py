"""Long chains of derived codes, against the same steps on a generator matrix."""

import pytest
from reference import GF, corrupt, matrix, sage, without_blocks

from sage_qbch import BlockLinearCode, QuasiBCHCode
from sage_qbch.codes.adapters.codes import ReedSolomonStructure


def assert_is_usable(code, G):
    assert code.generator_matrix().echelon_form() == G.echelon_form()
    assert sage.loads(sage.dumps(code)) == code
    assert code.random_element() in code
    lower, upper = code.minimum_distance_bounds(0)
    assert lower <= upper


def test_a_chain_asks_its_first_code_for_its_bound_once(monkeypatch):
    calls = []
    monkeypatch.setattr(ReedSolomonStructure, "designed_bound", lambda self: calls.append(1) or 9)
    code = BlockLinearCode(sage.codes.ReedSolomonCode(GF(31), sage.ZZ(30), sage.ZZ(22)))
    for _ in range(12):
        code = code.shortened([0])
    assert code.minimum_distance_bounds(0) == (9, 9)
    assert len(calls) == 1


def test_many_removals_keep_the_algebraic_decoder():
    code = QuasiBCHCode(GF(256), 255, 1, 21)
    G = code.generator_matrix()
    places = list(range(255))
    removed = {"shortened": [], "punctured": []}
    for step in range(200):
        method = "punctured" if step % 50 == 7 else "shortened"
        j = sage.randint(0, len(places) - 1)
        removed[method].append(places.pop(j))
        code = getattr(code, method)([j])
    assert_is_usable(code, without_blocks(G, 1, **removed))
    assert code.minimum_distance() == 17
    word = code.random_element()
    assert code.decode_to_code(corrupt(code, word, 8)) == word


@pytest.mark.slow
def test_a_direct_sum_of_400_codes():
    parts = [QuasiBCHCode(GF(2), 7, 1, 3), QuasiBCHCode(GF(2), 3, 1, 3), QuasiBCHCode(GF(2), 5, 1, 5)]
    summands = [sage.choice(parts) for _ in range(400)]
    code = summands[0]
    for summand in summands[1:]:
        code = code.direct_sum(summand)
    G = matrix(GF(2), code.dimension(), code.length())
    row = column = 0
    for summand in summands:
        G.set_block(row, column, summand.generator_matrix())
        row += summand.dimension()
        column += summand.length()
    assert_is_usable(code, G)
    assert code.minimum_distance() == 3
    word = code.random_element()
    assert code.decode_to_code(corrupt(code, word, 1)) == word


def test_many_permutations():
    code = QuasiBCHCode(GF(2), 31, 1, 7)
    G = code.generator_matrix()
    for _ in range(300):
        sources = sage.sample(range(31), 31)
        code = code.permuted_code([j + 1 for j in sources])
        G = G.matrix_from_columns(sources)
    assert_is_usable(code, G)
    assert code.decoder().decoding_radius() == 3


@pytest.mark.parametrize("q", [2, 3])
def test_a_mixed_chain(q):
    code = QuasiBCHCode(GF(q), 13, 1, 2)
    G = code.generator_matrix()
    for _ in range(150):
        code = code.extended_code().punctured([0])
        G = G.augment(-G * matrix(GF(q), [[1]] * 13))[:, 1:]
    assert_is_usable(code, G)
    word = code.random_element()
    assert code.decode_to_code(word, "Nearest") == word
    assert code.minimum_distance() == BlockLinearCode(G).minimum_distance()
