"""The codes in examples/new_codes, their prover, and what the manual and the README say of them."""

import re
import runpy
from pathlib import Path

import numpy as np
import pytest
from reference import GF, distribution, element, matrix

from sage_qbch import BlockLinearCode, read_code, write_code

ROOT = Path(__file__).parent.parent
FOLDER = ROOT / "examples" / "new_codes"
CODES = {tuple(map(int, re.findall(r"\d+", path.name))): path for path in sorted(FOLDER.glob("q*.txt"))}
CLAIMED_BY_OTHERS = {
    # Yu, Zhu, Chen, Li and Zhang, arXiv:2412.15551, Table 3.
    (2, 91, 26, 26),
    (2, 105, 27, 32),
    (2, 108, 16, 42),
    (2, 108, 23, 36),
    (2, 110, 21, 38),
    # The GitHub repository Yucong1234/Generator_matrix_of_new_linear_codes.
    (3, 64, 14, 29),
    (4, 50, 13, 24),
    (5, 50, 13, 25),
}
PROVER = runpy.run_path(str(FOLDER / "prove.py"))


def smallest_over_each_field():
    by_size = sorted(CODES, key=lambda code: code[0] ** code[2] * code[1], reverse=True)
    return list({code[0]: code for code in by_size}.values())


@pytest.mark.parametrize(("q", "n", "k", "d"), smallest_over_each_field())
def test_the_prover_and_the_package_agree_on_a_code_of_each_field(q, n, k, d):
    assert PROVER["prove"](CODES[q, n, k, d]) == f"[{n}, {k}, {d}] over GF({q})"
    assert read_code(CODES[q, n, k, d]).minimum_distance() == d


def test_each_file_holds_the_code_of_its_name():
    for (q, n, k, d), path in CODES.items():
        heading, construction, *others = path.read_text().splitlines()
        assert heading.startswith(f"# [{n}, {k}, {d}] code over GF({q})")
        assert construction.startswith("# Construction: ")
        assert any(line.startswith("#") and "digit" in line for line in others)
        code = read_code(path)
        assert (code.base_field().order(), code.length(), code.dimension()) == (q, n, k)


def follows(code, source):
    """Tell whether shortening, puncturing, padding, a parity bit and subcodes lead from one code to another."""
    q, n, k, d = code
    source_q, source_n, source_k, source_d = source
    if source_q == 2 and source_d % 2:
        source_n = source_n + 1
        source_d = source_d + 1
    punctured = max(source_n - (source_k - k) - n, 0)
    return q == source_q and source_k >= k and source_d - punctured >= d


def is_new(code):
    return not any(follows(code, source) for source in (set(CODES) - {code}) | CLAIMED_BY_OTHERS)


def test_a_file_says_if_others_had_its_code_first():
    for code, path in CODES.items():
        assert ("# Not new: " in path.read_text()) == any(follows(code, claim) for claim in CLAIMED_BY_OTHERS)


def test_the_manual_and_the_readme_count_just_the_codes_that_follow_from_no_other():
    page = (ROOT / "doc" / "new_codes.rst").read_text()
    old_bounds = {}
    for table in page.split(".. csv-table:: Over GF(")[1:]:
        q = int(table.partition(")")[0])
        for *sizes, bound in re.findall(r"\[(\d+), (\d+), (\d+)\], was (\d+)", table):
            old_bounds[(q, *map(int, sizes))] = int(bound)
    assert sorted(old_bounds) == sorted(filter(is_new, CODES))
    assert all(d > bound for (_, _, _, d), bound in old_bounds.items())
    assert f"`{len(old_bounds)} codes <doc/new_codes.rst>`_" in (ROOT / "README.rst").read_text()


@pytest.mark.parametrize("q", [2, 3, 4, 7, 8, 9])
def test_the_prover_finds_the_true_distance_and_refuses_any_other(q, tmp_path):
    random = np.random.RandomState(q)
    rows = np.hstack([np.eye(4, dtype=int), random.randint(0, q, (4, 9))])
    G = matrix([[element(GF(q), int(symbol)) for symbol in row] for row in rows])
    d = np.flatnonzero(distribution(G, 1))[1]
    code = BlockLinearCode(G)
    code.minimum_distance()  # so that the heading has it
    path = tmp_path / "code.txt"
    write_code(code, path, "digits")
    text = path.read_text()
    assert PROVER["prove"](path) == f"[13, 4, {d}] over GF({q})"

    path.write_text(text.replace(f", {d}]", f", {d + 1}]"))
    with pytest.raises(ValueError, match=f"least weight is {d}, not {d + 1}"):
        PROVER["prove"](path)
    *lines, _ = text.splitlines()
    path.write_text("\n".join([*lines, lines[-1]]))
    with pytest.raises(ValueError, match="least weight is 0"):
        PROVER["prove"](path)
