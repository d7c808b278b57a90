import gzip
import os
import random
import re

import pytest
import scipy.io
import scipy.sparse
from reference import GF, sage, to_array
from samples import F8, SAMPLES, space_of

from sage_qbch import BlockLinearCode, QuasiCyclicCode, read_code


@pytest.fixture
def read(tmp_path):
    def read(text, *args, **options):
        path = tmp_path / "code.txt"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return read_code(path, *args, **options)

    return read


@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample_gives_its_code_however_an_editor_saves_it(read, name):
    sample = SAMPLES[name]
    text = sample.text
    saved = [text.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32")]
    saved += [text.replace("\n", "\r\n"), text.replace("\n", "\r"), text.replace(" ", "\xa0"), f"\n\n{text}\n\x1a"]
    saved.append(gzip.compress(text.encode()))
    for data in saved:
        code = read(data)
        assert code.base_field() is sample.field
        assert code.generator_matrix().row_space() == space_of(sample)
    if not sample.are_checks:
        assert code.generator_matrix() == sage.matrix(sample.field, sample.rows)
    assert read(text, sample.field) == code


def test_a_stated_distance_is_not_believed(read):
    for text in "# [4, 2, 3] code over GF(2)\n1100\n0011", "[4, 2, 3] Linear Code over GF(2)\n[1 1 0 0]\n[0 0 1 1]":
        assert read(text).minimum_distance() == 2


def test_base_field_settles_what_the_file_leaves_open(read):
    assert read("110\n011", 3).generator_matrix() == sage.matrix(GF(3), [[1, 1, 0], [0, 1, 1]])
    assert read("# GF(8)\n124", F8).gens()[0].list() == [1, F8.gen(), F8.gen() ** 2]
    assert read("[2, 1] Linear Code over GF(2^3)\n[1 w + 1]", F8).gens()[0].list() == [1, F8.gen() + 1]
    assert read("[[Z(2)^0, Z(4)]]", GF(16)).gens()[0].list() == [1, GF(16).gen() ** 5]
    assert read(SAMPLES["padded alist"].text, GF(3)).dimension() == 2


@pytest.mark.parametrize("text", ["[[Z(8)^0, Z(8)]]", "F<w> := GF(8); LinearCode<F, 2 | [1, w]>;"])
def test_the_generator_of_gap_and_magma_stays_a_root_of_conways_polynomial(read, text):
    root = read(text, F8).gens()[0][1]
    assert root.parent() is F8
    assert root**3 + root + 1 == 0


@pytest.mark.parametrize(
    "text",
    [
        "110\n011\n\n1111\n",
        "# [3, 2] code over GF(2)\n110\n011\n# [4, 1] code over GF(3)\n1111\n",
        "A := LinearCode<GF(2), 3 | [1,1,0], [0,1,1]>;\nB := LinearCode<GF(2), 4 | [1,1,1,1]>;\nD := B;",
        "[3, 2] Linear Code over GF(2)\n[1 1 0]\n[0 1 1]\n---\n[4, 1, 4] Cyclic Code over GF(2)\n[1 1 1 1]",
        "L := [LinearCode<GF(2), 3 | [1,1,0], [0,1,1]>,\nLinearCode<GF(2), 4 | [1,1,1,1]>];",
        "3,2,2\n110\n011\n\n4,1,4\n1111\n",
        "G := [[1,1,0],[0,1,1]] * Z(2);\nH := [[1,1,1,1]] * Z(2);",
    ],
)
def test_the_user_picks_among_several_codes(read, text):
    for index in None, 2:
        with pytest.raises(ValueError, match=r"holds 2 codes, at lines \d, \d. Pick one with index, from 0 to 1"):
            read(text, index=index)
    assert [(read(text, index=i).length(), read(text, index=i).dimension()) for i in (0, 1)] == [(3, 2), (4, 1)]


def test_a_tall_alist_is_not_guessed_at(read):
    text = "2 3\n2 2\n2 2\n1 2 1\n1 2\n2 3\n1\n1 2\n2\n"
    with pytest.raises(ValueError, match="transposed=True"):
        read(text)
    assert read(text, transposed=True).generator_matrix() == sage.matrix(GF(2), [[1, 1, 1]])
    assert read(text, transposed=False).dimension() == 0


MATRIX = "G := Matrix(GF(2), [[1,1,0]]);\n"
ALIST = SAMPLES["padded alist"].text
TRAILER = "# Positions of the information bits in the codewords:\n"
MTX = SAMPLES["matrixmarket"].text
FAULTS = [
    ("", "holds no code"),
    (b"PK\x03\x04\0\0\x08", "is not text"),
    (gzip.compress(b"101", mtime=0)[:-3], "is a damaged gzip file"),
    ("101\n\n012", "line 3: .*does not name their field"),
    ("# the ternary one\n101", "line 1: .*field in doubt"),
    ("# Z2Z4 code\n101", "line 1: .*field in doubt"),
    ("# code over GF(3)[u]/(u^2)\n102", "line 1: .*field in doubt"),
    ("My code\n101", "line 1: .*Put # before a comment"),
    ("# GF(9)\n123", "line 1: .*no modulus for GF.9."),
    ("# GF(6)\n123", "line 1: no field has 6 elements"),
    ("# GF(4) with modulus x^2 + 1\n123", "line 1: .*not irreducible"),
    ("# GF(8) with modulus x^2 + x + 1\n123", "line 1: .*must have degree 3"),
    ("# GF(3)\n101\n013", "line 3: '3' is not a symbol"),
    ("[1 0 1; 0 1 1]", "line 1: ';' is not a symbol"),
    ("# GF(3)\n1 0.5", "line 2: '.' is not a symbol"),
    ("101\n01", "line 2: this row has 2 entries"),
    ("# [3, 2] code over GF(2)\n101", "line 2: .*dimension 1, but the heading says 2"),
    ("# [3, 1] code over GF(2)\n# blocks of size 2\n101", "not a positive multiple"),
    ("[3, 2] Linear Code over GF(2)\n[1 0 1]\n[0 1", "dimension 1, but the heading says 2"),
    ("[2, 1] Linear Code over GF(2^2)\n\n[w v]", "line 3: 'v' is not a symbol"),
    ("[2, 1] Linear Code over GF(2^3)\n[1 w + 1]", "line 1: .*in doubt"),
    ("> F<w> := ext<GF(2) | f>;\n[2, 1] Linear Code over GF(2^3)\nGenerator matrix:\n[1 w]", "line 2: .*in doubt"),
    ("101\n# All over GF(3).", "line 2: .*field in doubt"),
    ("[1]: [7, 4, 3] Cyclic Linear Code over GF(2)\n     CyclicCode of length 7", "recipe"),
    ("LinearCode<GF(4), 2 |\n[1, 2]>;", "line 2: the integer 2 is in doubt"),
    ("GeneratorMatCode([[1, 3]] * One(GF(4)), GF(4));", "the integer 3 is in doubt"),
    ("GeneratorMatCode([[Z(8)]], GF(4));", "does not lie in"),
    ("LinearCode<GF(4), 3 | [1,\n0,\nw]>;", "line 3: 'w' has no value"),
    ("LinearCode<GF(2), 3 | [1,0,1],\n[1,1]>;", "line 2: this row has 2 entries"),
    ("LinearCode<GF(2), 3 | [1,0,1],\n[1,1,0]", "line 2: '>' is missing"),
    ("LinearCode(Matrix(GF(2), 2, 2, [1,0]));", "should have 2 rows"),
    ("C := BCHCode(GF(2), 7, 3);", "line 1: this call of BCHCode is not plain data"),
    (MATRIX + "G[1,3] := 1;\nC := LinearCode(G);", "line 2"),
    (MATRIX + "SwapColumns(~G, 1, 3);\nC := LinearCode(G);", "line 2"),
    (MATRIX + "C := LDPCCode(G);", "line 2: this call of LDPCCode"),
    (MATRIX + "G +:= G;\nC := LinearCode(G);", "line 2"),
    (MATRIX + "G := Transpose(G);\nC := LinearCode(G);", "line 2: this call of Transpose"),
    (MATRIX + "if false then x := 1;\nC := LinearCode(G); end if;", "line 2: 'if' starts a program"),
    (MATRIX + "C := LinearCode(G);\nC := ExtendCode(C);", "holds 2 codes"),
    ("G := [[1,0]]; H := G;\nAdd(H, [0,1]);\nGeneratorMatCode(G, GF(2));", "line 2: this call of Add"),
    (MATRIX + "N := NullspaceMatrix(Transpose(G));", "line 2: the script goes on to compute with G"),
    (MATRIX + "print NullspaceMatrix(G);", "line 2: the script goes on to compute with G"),
    (MATRIX + "B := [G[1], G[1]];", "line 2: the script goes on to compute with G"),
    (MATRIX + "C := LinearCode(G);\nD := C meet Hull(C);", "line 3: the script goes on to compute with C"),
    (MATRIX + "B := Matrix(GF(2), [[1,x,0]]);", "line 2: 'x' has no value"),
    ("// a [3, 2] code\n" + MATRIX, "line 2: .*dimension 1, but the heading says 2"),
    ("// code over GF(3)\n" + MATRIX, "line 1: this comment says GF.3., but the matrix is over GF.2."),
    ("[1 1 0]\n[3, 1] Linear Code over GF(2)\n[1 0 1]", "line 1: this row stands under no heading"),
    ("[3, 1] Linear Code over GF(2)\n[1 0 1]\nand\n[1 1 1]", "line 4: this matrix gives another code"),
    (
        "[3, 1] Linear Code over GF(2)\nGenerator matrix:\n[1 0 1]\n> D := ExtendCode(C);",
        "line 4: this code is not printed",
    ),
    ("[1]: [3, 1] Linear Code over GF(2)\n[1 0 1]\n[2]: [2, 1] Linear Code over GF(2)\nPuncturing of [1]", "recipe"),
    ("#N/A,0,1\n0,1,1", "line 1: the cell '#N/A'"),
    ("1;0;#DIV/0!\n0;1;#DIV/0!", "line 1: the cell '#DIV/0!'"),
    ("0,1,2,3\n1,0,1,1", "line 1: this line seems to number the columns"),
    ("# (7,4) Hamming code\n1010101\n0110011\n0001111", "line 2: .*dimension 3, .*pass parity_check=True"),
    ("# n = 4, k = 1\n101", "line 2: this row has 3 entries"),
    ("101\n# a [3, 2] code", "line 1: .*dimension 1, but line 2 says 2"),
    ("# 2 x 3\n101", "line 2: .*number of rows 1, but the heading says 2"),
    ("# an LDPC code\n101", "line 1: this leaves in doubt whether the rows are checks"),
    ("# made from the parity-check matrix\n101", "line 1: this leaves in doubt whether the rows are checks"),
    ("# the binary image of a code over GF(4)\n101", "line 1: .*field in doubt"),
    ("5,3,3\n10110\n01101", "line 1: .*dimension 2, but the heading says 3"),
    ("5,2,3\n10110\n10110", "line 1: .*dimension 1, but the heading says 2"),
    ("6,2,3\n10110\n01101", "line 1: this looks like a line of sizes, but a 2 x 5 matrix follows"),
    ("5,2,4\n10110\n01101", "line 1: 4 is neither the order of GF.2. nor a distance"),
    ("4 2 8\n\n1 1 1\n2 2\n\n1 2\n3 4\n5 6", "fit no layout"),
    ("4 2 8\n1 1 1 1\n2 2\n0 1\n2 3\n5 6\n1 7", "line 1: .*a line for each of 2 rows, but 4 follow"),
    ("3 1 64\n1 1 1\n3\n1 0 2 1 3 6", "line 1: .*exponents, .*primitive polynomial of the file's source"),
    ("3 1 5\n1 1 1\n3\n1 0 2 1 3 2", "line 1: .*of which primitive root"),
    ("3 1 4\n1 1 1\n3\n1 0 2 1 3 3", "line 4: .*an exponent from 0 to 2"),
    ("3 1 4\n1 1 1\n3\n1 0 2 1 2 2", "line 4: .*3 different columns"),
    ("3 1 4\n1 2 0\n3\n1 0 2 1 3 2", "line 2: the rows do not give the columns these weights"),
    ("# GF(16) with modulus x^4 + x + 1\n1 0 a", "line 2: 'a' could be the generator of GF.16. or the digit 10"),
    ("110\n011\n\n101\n111", "If they are parts of one matrix, remove the lines between them"),
    (ALIST.replace("2 3 0\n", "2 4 0\n"), "line 11: the list of row 2 does not agree"),
    (ALIST.replace("1 3\n", "1 4\n"), "line 5: a place is 4"),
    (ALIST.replace("1 3\n", "1 1\n"), "line 5: a place is listed twice"),
    (ALIST.removesuffix("1 5 0\n"), "line 11: the alist ends"),
    (ALIST + "1\n", "line 13: the alist goes on"),
    (SAMPLES["alist of columns"].text.replace("3 2 2", "3 3 1"), "line 9: .*row 2 weight 2, not 3"),
    (f"{ALIST}{TRAILER}3\n0 1 2", "dimension 2, but line 14 says 3"),
    (f"{ALIST}{TRAILER}2\n0 4", "line 14: these positions are not an information set"),
    (f"4 2\n2 3\n1 1 2 1\n3 2\n1\n2\n1 2\n1\n{TRAILER}2\n0 1", "line 10: this leaves in doubt whether the rows"),
    (MTX.replace("2 4 6", "2 4 7"), "line 3: this line promises 7 entries, but 6 follow"),
    (MTX.replace("2 3 1", "2 2 1"), "line 8: .2, 2. is listed twice"),
    (MTX.replace("1 1 1", "0 1 1"), "line 4: .0, 1. lies outside"),
    (MTX.replace("general", "symmetric"), "line 1: only a general matrix"),
    (MTX.replace("% Field: GF(3)\n", ""), "does not name their field"),
    (MTX.replace("% Field: GF(3)", "% code over GF(4)"), "line 3: the entries may be exponents or not"),
    (MTX.replace("GF(3)", "GF(9) PrimitiveP(x): x^2+1"), "line 2: .*not known to be primitive"),
    (MTX.replace("GF(3)", "GF(4) Format: VectorInt"), "line 5: 4 is not a symbol of GF.4."),
    ("3 1 5\n0 -2 -1", "line 2: -2 is no exponent"),
    ("3 1 5\n0 2 -1\n1 2 1", "line 3: after 1 rows, only a line of flags"),
    ("4 2 3\n1 0 1 1\n0 1 1 2", "line 1: this may be an exponent matrix, or a matrix over some field"),
    ("# a [15, 9] code\n3 1 5\n0 2 -1", "line 2: .*dimension 10, but the heading says 9"),
    ("3 1 99999999\n0 2 -1", "must be from 1 to 2.24"),
    ("2 1 8\n1 2\n1 1\n2\n1 5\n1 6\n1 5 2 6", "no modulus for GF.8."),
    # Each of these would take all memory, or for ever.
    ("16000000 8000000\n3 6\n3 3 3", "line 1: .*too large for memory"),
    ("# [99999999999, 0] code over GF(2)", "must be from 1 to 2.24"),
    ("Dual(ZeroCode(GF(2), 16000000)); C := 1;", "too large for memory"),
    ("# GF(2^99999999999)\n1", "past the limits"),
    ("q := 9^99999999999; LinearCode<GF(q), 1 | [1]>;", "past the limit"),
    ("P<x> := PolynomialRing(GF(2)); F := ext<GF(2) | x^99999999999>; LinearCode<F, 1 | [1]>;", "the most is 512"),
    ("G := " + "[" * 5000, "nested too deeply"),
    ("G := " + "Matrix<" * 5000, "nested too deeply"),
]


@pytest.mark.parametrize(("text", "cause"), FAULTS, ids=range(len(FAULTS)))
def test_a_fault_is_named_with_its_line(read, text, cause):
    with pytest.raises(ValueError, match=f"^code.txt.*{cause}"):
        read(text)


@pytest.mark.parametrize(("text", "cause"), FAULTS, ids=range(len(FAULTS)))
def test_no_code_of_a_faulty_file_is_suggested_without_a_condition(read, text, cause):
    with pytest.raises(ValueError) as error:
        read(text)
    assert "Pick one" not in str(error.value)


@pytest.mark.parametrize("name", SAMPLES)
def test_a_claim_in_a_comment_is_checked_in_every_layout(read, name):
    sample = SAMPLES[name]
    length = len(sample.rows[0])
    with pytest.raises(ValueError, match=r"length"):
        read(with_comment(sample.text, f"a [{length + 1}, 1] code"))
    with pytest.raises(ValueError, match=r"GF\(5\)|GF\(1?[0-9]\)"):
        read(with_comment(sample.text, "a code over GF(5)"), sample.field)


def with_comment(text, comment):
    return f"# {comment}\n{text}"


def test_parity_check_settles_only_what_the_file_leaves_open(read):
    checks = space_of(SAMPLES["digits of checks"])
    bare = "11010\n01100\n10001"
    for text in bare, f"# LDPC\n{bare}", f"5 2\n{bare}", "[[1,1,0,1,0], [0,1,1,0,0], [1,0,0,0,1]]", ALIST:
        assert read(text, parity_check=True).generator_matrix().row_space() == checks
    assert read(ALIST, parity_check=False).parity_check_matrix().row_space() == checks
    assert read(f"# generator matrix\n{ALIST}") == read(bare)
    for name, is_check in ("named checks", True), ("guava checks", True), ("magma matrix", False):
        assert read(SAMPLES[name].text, parity_check=is_check) == read(SAMPLES[name].text)
        with pytest.raises(ValueError, match=f"but parity_check is {not is_check}"):
            read(SAMPLES[name].text, parity_check=not is_check)
    with pytest.raises(TypeError, match="parity_check must be True or False"):
        read(bare, parity_check="yes")


@pytest.mark.parametrize("name", ["H.txt", "code_hx.csv", "BCH_N7_K4.txt"])
def test_a_name_that_suggests_checks_brings_a_warning(tmp_path, name):
    path = tmp_path / name
    path.write_text("1010101\n0110011\n0001111")
    with pytest.warns(UserWarning, match="suggests checks"):
        assert read_code(path).dimension() == 3
    assert read_code(path, parity_check=True).dimension() == 4


def test_sages_print_of_a_matrix_has_the_generator_and_no_digit(read):
    F = GF(16, "a")
    G = sage.matrix([[1, 0, F.gen()], [0, 1, 1]])
    assert read(str(G), F).generator_matrix() == G
    assert read("10a\n011", F).gens()[0][2] == F.gen() ** 3 + F.gen()
    for q in 4, 8, 9, 16, 27, 49, 256:
        for F in GF(q), GF(q, "a"), GF(q, "b"), GF(q, "alpha"):
            for G in sage.random_matrix(F, 1, 2), sage.random_matrix(F, 2, 5), sage.matrix([[1, F.gen()]]):
                assert read(str(G), F) == BlockLinearCode(G)


def test_kaiserslauterns_exponents_are_of_the_generator_of_base_field(read):
    text = "3 1 64\n1 1 1\n3\n1 0 2 1 3 6"
    F = GF(64, "a", modulus=GF(2)["x"]([1, 1, 0, 0, 0, 0, 1]))
    assert read(text, F).dual_code() == BlockLinearCode(sage.matrix([[1, F.gen(), F.gen() + 1]]))
    with pytest.raises(ValueError, match="not known to be primitive"):
        read(text, GF(64, "a", modulus=GF(2)["x"]([1, 0, 0, 1, 0, 0, 1])))


@pytest.mark.parametrize("is_sparse", [False, True])
@pytest.mark.parametrize("dtype", [int, float])
def test_what_scipy_writes_as_matrixmarket(tmp_path, is_sparse, dtype):
    G = sage.random_matrix(GF(5), 3, 7)
    array = to_array(G.rows()).astype(dtype)
    scipy.io.mmwrite(tmp_path / "G.mtx", scipy.sparse.coo_matrix(array) if is_sparse else array)
    assert read_code(tmp_path / "G.mtx", GF(5)) == BlockLinearCode(G)
    assert read_code(tmp_path / "G.mtx", GF(5), parity_check=True) == BlockLinearCode(G).dual_code()


def test_an_exponent_matrix_gives_a_quasi_cyclic_code(read):
    shift = sage.matrix.circulant(sage.vector(GF(2), [0, 1, 0, 0, 0]))
    H = sage.block_matrix([[0 * shift if e < 0 else shift**e for e in row] for row in [[0, 6, -1], [2, -1, 4]]])
    text = "3 2 5\n\n0 6 -1\n2 -1 4\n"
    code = read(text)
    assert isinstance(code, QuasiCyclicCode)
    assert code.circulant_generator_matrix().row_space() == H.right_kernel()
    assert read(text, parity_check=False).circulant_generator_matrix().row_space() == H.row_space()
    with pytest.warns(UserWarning, match=r"columns \[2\] of circulants as not sent"):
        assert read(text + "\n1 1 0") == code


def test_the_name_or_the_field_tells_exponents_from_symbols(read, tmp_path):
    text = "4 2 3\n1 0 1 1\n0 1 1 2"
    (tmp_path / "code.qc").write_text(text)
    assert read(text, GF(3)) == read(SAMPLES["titled digits"].text)
    assert read(text, GF(2)) == read_code(tmp_path / "code.qc")
    assert read(text, GF(2)).length() == 12


def test_a_comment_is_held_against_base_field(read):
    with pytest.raises(ValueError, match=r"line 1: this comment speaks of GF\(3\), but base_field is GF\(5\)"):
        read("# the ternary one\n102", GF(5))


@pytest.mark.parametrize("name", ["headed digits", "magma matrix", "magma printed", "guava", "quaternary alist"])
def test_a_base_field_of_another_order_is_refused(read, name):
    with pytest.raises(ValueError, match=r"but base_field is GF\(5\)"):
        read(SAMPLES[name].text, GF(5))


@pytest.mark.parametrize("n", [4, 8, 9])
@pytest.mark.parametrize(
    "template",
    [
        "# [2, 1] code over Z/{}\n12",
        "# Z_{}\n10",
        "# over Z/{}Z\n10",
        "R := IntegerRing({}); C := LinearCode<R, 2 | [1, 2]>;",
        "LinearCode(Matrix(Integers({}), [[1, 2]]));",
        "(2, 4, 1) Linear Code over IntegerRing({})\nGenerator matrix:\n[1 2]",
        "[[1, 2]] * One(Integers mod {});",
        "[ [ ZmodnZObj( 1, {0} ), ZmodnZObj( 2, {0} ) ] ]",
    ],
)
def test_a_ring_is_refused_with_the_reason(read, template, n):
    with pytest.raises(ValueError, match=f"line 1: Z/{n} is not a field") as error:
        read(template.format(n))
    assert "GF(" not in str(error.value)
    with pytest.raises(TypeError, match="is not a field"):
        read("12", sage.Zmod(n))


PIECES = [*'0123456789[]()<>|,;:=^*+-!.#\\/"~ \n\twxZ²', "99999999999", "GF(", "0 0", "where", "Dual(", "^-1", "[]"]


def mutated(draw, text):
    for _ in range(draw.choice([1, 1, 2, 4])):
        pieces = re.findall(r"\w+|\W", text) if draw.random() < 0.5 else list(text)
        start = draw.randrange(len(pieces) + 1)
        other = re.findall(r"\w+|\W", draw.choice(list(SAMPLES.values())).text)
        splice = draw.randrange(len(other))
        new = draw.choice([[], [draw.choice(PIECES)], other[splice : splice + draw.choice([1, 5, 50])]])
        pieces[start : start + draw.choice([0, 1, 1, 3])] = new
        text = "".join(pieces)
    return text


def test_a_damaged_file_gives_a_code_or_an_error_that_names_its_place(read):
    draw = random.Random(int(os.environ.get("SAGE_QBCH_TEST_SEED", "0")))
    trials = int(os.environ.get("SAGE_QBCH_FUZZ_TRIALS", "600"))
    refused = 0
    for _ in range(trials):
        sample = draw.choice(list(SAMPLES.values()))
        text = mutated(draw, sample.text)
        try:
            code = read(text, draw.choice([None, None, sample.field]))
        except ValueError as error:
            assert re.match(r"code.txt(, line \d+: | holds )", str(error)), text
            refused += 1
        else:
            assert code.generator_matrix().rank() == code.dimension(), text
    assert trials / 2 < refused < trials * 0.9
