import gzip
import io
import itertools
import json
import warnings

import pytest
import scipy.io
from reference import GF, ZZ, sage

from sage_qbch import (
    BlockLinearCode,
    QuasiBCHCode,
    QuasiCyclicCode,
    QuasiTwistedCode,
    ReedSolomonCodeOverRing,
    read_code,
    write_code,
)

FORMATS = "digits", "magma", "gap", "alist", "matrixmarket"
FIELDS = {
    **{str(q): lambda q=q: GF(q) for q in (2, 3, 4, 7, 8, 9, 13, 16, 37, 256, 65537, 2**20, 3**12, 2**70)},
    "named": lambda: GF(4, "om"),
    "other modulus": lambda: GF(16, "b", modulus=GF(2)["x"]([1, 0, 0, 1, 1])),
    "not primitive": lambda: GF(9, "i", modulus=GF(3)["x"]([1, 0, 1])),
    "AES": lambda: GF(256, "x", modulus=GF(2)["x"]([1, 1, 0, 1, 1, 0, 0, 0, 1])),
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "code"


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("name", FIELDS)
def test_a_code_comes_back_equal(path, name, format):
    F = FIELDS[name]()
    for rows, length, block_size in (3, 8, 2), (0, 3, 1), (2, 2, 1), (1, 2, 2), (1, 1, 1), (0, 2, 1), (1, 3, 1):
        C = BlockLinearCode(sage.random_matrix(F, rows, length), block_size)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            write_code(C, path, format)
        is_field_lost = format == "alist" and not name.isdigit()
        assert any("pass this field as base_field" in str(warning.message) for warning in caught) == is_field_lost
        assert read_code(path, F) == C
        if format != "alist":
            back = read_code(path)
            assert (back, back.generator_matrix(), back.block_size()) == (C, C.generator_matrix(), block_size)


@pytest.mark.parametrize("format", FORMATS)
def test_every_family_is_written(path, format):
    C = QuasiCyclicCode.from_strings(GF(4), 5, [["1", "0w1w"]])
    twisted = QuasiTwistedCode.from_strings(GF(5), 4, 2, [["1", "0132"]])
    ours = [C, C.shortened([1]), QuasiBCHCode(GF(4), 5, 2, 3), twisted, C.direct_sum(C)]
    duals = [code.dual_code() for code in ours] + [code.dual_code(hermitian=True) for code in ours[:3]]
    for code in [*ours, *duals, sage.codes.ReedSolomonCode(GF(7), ZZ(6), ZZ(2))]:
        write_code(code, path, format)
        assert read_code(path) == code
        holds_checks = format == "alist" or "parity-check matrix" in path.read_text()
        assert holds_checks or read_code(path).generator_matrix() == code.generator_matrix()


def test_the_heading_has_a_distance_only_once_it_is_proved(path):
    C = QuasiCyclicCode.from_strings(GF(2), 20, [["1", "10101101110010100000", "01010110110011011100"]])
    write_code(C, path)
    assert path.read_text().startswith("# [60, 20] code over GF(2)\n# blocks of size 3\n")
    C.minimum_distance()
    write_code(C, path)
    assert path.read_text().startswith("# [60, 20, 17] code over GF(2)\n")


def test_a_field_without_a_conway_polynomial(path):
    F = GF(2**409 * 4, "t", modulus="minimal_weight")
    C = BlockLinearCode(sage.matrix([[1, F.gen() ** 500]]))
    for format in "digits", "magma":
        write_code(C, path, format)
        assert read_code(path) == C
    with pytest.raises(ValueError, match="Conway polynomial, and none is known"):
        write_code(C, path, "gap")
    assert read_code(path) == C


EXPONENTS = [[1, 2, 4, 8, 16], [5, 10, 20, 9, 18], [25, 19, 7, 14, 28]]


def tanners_code():
    x = GF(2)["x"].gen()
    return QuasiCyclicCode(31, [[x**e for e in row] for row in EXPONENTS]).dual_code()


def test_an_ldpc_code_keeps_its_sparse_checks(path):
    L = tanners_code()
    write_code(L, path, "alist", order="circulants")
    lines = [list(map(int, line.split())) for line in path.read_text().splitlines()]
    assert lines[:4] == [[155, 93], [3, 5], [3] * 155, [5] * 93]
    circulants = [[31 * j + (e + i) % 31 + 1 for j, e in enumerate(row)] for row in EXPONENTS for i in range(31)]
    assert lines[-93:] == circulants

    back = read_code(path)
    assert QuasiCyclicCode.from_generator_matrix(back.generator_matrix(), 5, order="circulants") == L
    text = path.read_text()
    write_code(back, path, "alist")
    assert path.read_text() == text
    write_code(L, path, order="circulants")
    assert read_code(path) == back


def test_sparse_checks_go_through_matrixmarket_and_exponent_matrices(path):
    L = tanners_code()
    write_code(L, path, "matrixmarket", order="circulants")
    H = scipy.io.mmread(io.BytesIO(path.read_bytes())).toarray()
    assert H.shape == (93, 155)
    assert H[0].nonzero()[0].tolist() == [31 * j + e for j, e in enumerate(EXPONENTS[0])]
    assert read_code(path).generator_matrix().row_space() == L.circulant_generator_matrix().row_space()

    write_code(L, path, "qc")
    text = path.read_text()
    assert [list(map(int, line.split())) for line in text.splitlines()[:5]] == [[5, 3, 31], [], *EXPONENTS]
    back = read_code(path)
    assert back == L
    write_code(back, path, "qc")
    assert path.read_text() == text


@pytest.mark.slow
def test_every_tiny_exponent_matrix_comes_back(path):
    x = GF(2)["x"].gen()
    for m, rows, columns in (1, 1, 1), (2, 1, 2), (3, 1, 3), (2, 2, 2), (2, 1, 4), (5, 1, 2):
        for entries in itertools.product([0 * x, *x.powers(m)], repeat=rows * columns):
            code = QuasiCyclicCode(m, sage.matrix(rows, columns, entries)).dual_code()
            write_code(code, path, "qc")
            assert read_code(path) == read_code(path, GF(2)) == code


def test_a_code_without_an_exponent_matrix(tmp_path):
    x = GF(2)["x"].gen()
    for code in QuasiBCHCode(GF(2), 7, 1, 3), QuasiCyclicCode(7, [[1 + x, x]]).dual_code():
        with pytest.raises(ValueError, match="an exponent matrix holds"):
            write_code(code, tmp_path / "code.qc", "qc")
        with pytest.warns(UserWarning, match="gets rows of digits"):
            write_code(code, tmp_path / "code.qc")
        assert read_code(tmp_path / "code.qc") == code


def test_matrixmarket_has_qdistrnds_exponents(path):
    z = GF(25).gen()
    write_code(BlockLinearCode(sage.matrix([[1, 0, z**7]])), path, "matrixmarket")
    lines = path.read_text().splitlines()
    assert lines[1] == "% Field: GF(25) PrimitiveP(x): x^2+4*x+2 Format: PowerInt"
    assert lines[-3:] == ["1 3 2", "1 1 0", "1 3 7"]


def test_the_name_chooses_the_format(tmp_path):
    signs = {"a.M": "LinearCode<", "a.g": "MatCode", "a.alist": "7 3\n", "a.mtx": "%%Matrix", "a.dat": "# [7, 4"}
    for name, sign in signs.items():
        write_code(QuasiBCHCode(GF(2), 7, 1, 3), str(tmp_path / name))
        assert sign in (tmp_path / name).read_text()
        write_code(QuasiBCHCode(GF(2), 7, 1, 3), tmp_path / f"{name}.gz")
        assert gzip.decompress((tmp_path / f"{name}.gz").read_bytes()) == (tmp_path / name).read_bytes()


def test_a_refusal_leaves_the_old_file_and_nothing_else(path):
    C = QuasiBCHCode(GF(2), 7, 1, 3)
    path.write_text("old")
    with pytest.raises(ValueError, match="format must be"):
        write_code(C, path, "csv")
    with pytest.raises(TypeError, match="BlockLinearCode makes one"):
        write_code(C.generator_matrix(), path)
    with pytest.raises(TypeError, match="over fields"):
        write_code(ReedSolomonCodeOverRing(list(map(sage.Zmod(9), range(3))), 2), path)
    with pytest.raises(ValueError, match="too large"):
        write_code(QuasiBCHCode(GF(2), 2**16 - 1, 1, 3), path)
    assert (path.read_text(), list(path.parent.iterdir())) == ("old", [path])


def test_a_link_and_the_permissions_stay(path):
    path.write_text("old")
    path.chmod(0o640)
    link = path.with_name("link")
    link.symlink_to(path)
    write_code(QuasiBCHCode(GF(2), 7, 1, 3), link)
    assert (link.is_symlink(), path.stat().st_mode & 0o777, read_code(path).dimension()) == (True, 0o640, 4)


def test_guava_reads_what_is_written_and_prints_what_is_read(tmp_path, gap):
    """GAP does the arithmetic, so each entry must have the same minimal polynomial there as here."""
    codes = [BlockLinearCode(sage.random_matrix(make(), 2, 5)) for name, make in FIELDS.items() if name != str(2**70)]
    codes = [BlockLinearCode(C.generator_matrix().echelon_form()) for C in codes]
    program = 'SetPrintFormattingStatus("*stdout*", false);;'
    for i, C in enumerate(codes):
        write_code(C, tmp_path / f"{i}.g")
        program += f"""
            Read("{tmp_path}/{i}.g");; G := List(GeneratorMat(C), row -> List(row));; TriangulizeMat(G);;
            PrintTo("{tmp_path}/{i}.out", G);; P := GF({C.base_field().characteristic()});;
            Print(List(Flat(G), x -> List(CoefficientsOfUnivariatePolynomial(MinimalPolynomial(P, x)), Int)), "\\n");"""
    write_code(BlockLinearCode(sage.matrix(GF(4), 0, 3)), tmp_path / "zero.g")
    program += f'Read("{tmp_path}/zero.g");; Print([WordLength(C), Dimension(C)]);'
    *answers, zero = map(json.loads, gap(program).splitlines())
    assert zero == [3, 0]
    assert answers == [[x.minpoly().list() for x in C.generator_matrix().list()] for C in codes]
    assert [read_code(tmp_path / f"{i}.out", C.base_field()) for i, C in enumerate(codes)] == codes


@pytest.mark.parametrize("format", FORMATS)
def test_every_tiny_code_comes_back(path, format):
    """These files are so short that one format may look like another."""
    for q, rows, columns in (2, 1, 1), (2, 1, 2), (2, 2, 2), (2, 1, 3), (3, 1, 1), (3, 1, 2):
        for G in sage.MatrixSpace(GF(q), rows, columns):
            for code in BlockLinearCode(G), BlockLinearCode(G).dual_code():
                write_code(code, path, format)
                assert read_code(path) == code
