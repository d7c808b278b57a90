"""Files as people write them and programs print them, each with the code that it means."""

from typing import Any, NamedTuple

from reference import GF, sage


class Sample(NamedTuple):
    text: str
    field: Any
    rows: list
    are_checks: bool = False


w = GF(4).gen()
z = GF(9).gen()
g = GF(16).gen()
F8 = GF(8, "a", modulus=GF(2)["x"]([1, 0, 1, 1]))
a = F8.gen()
BINARY = GF(2), [[1, 0, 1, 1, 0], [0, 1, 1, 0, 1]]
TERNARY = GF(3), [[1, 0, 1, 1], [0, 1, 1, 2]]
QUATERNARY = GF(4), [[1, 0, 1, w], [0, 1, 1, w**2]]
CHECKS = GF(2), [[1, 1, 0, 1, 0], [0, 1, 1, 0, 0], [1, 0, 0, 0, 1]], True

BANNER = "%%MatrixMarket matrix"

SAMPLES = {
    "bare digits": Sample("10110\n01101\n", *BINARY),
    "spaced digits": Sample("1 0 1 1 0\n\n0 1 1 0 1  # the second row", *BINARY),
    "numpy": Sample("# f3 = x + 1\n[[1 0 1 1 0]\n [0 1 1 0 1]]\n", *BINARY),
    "titled digits": Sample("# The tetracode [4,2,3] over F_3.\n1011\n0112", *TERNARY),
    "two columns": Sample("1 0\n1 1\n", GF(2), [[1, 0], [1, 1]]),
    "spreadsheet": Sample('"# code over GF(3)",,,\n"1","0","1","1"\n0;1;1;2\n', *TERNARY),
    "floats": Sample("```text\n# GF(3)\n1.0 0.0 1.0 1.0\n0.000e+00 1.000e+00 1.000e+00 2.000e+00\n```", *TERNARY),
    "bracketed digits": Sample("# GF(4)\n[  1   0   1   w]\n[  0   1   1 w^2]\n", *QUATERNARY),
    "headed digits": Sample("# [4, 2, 3] code over GF(3)\n# Seen over GF(9) first.\n1011\n\n0112\n", *TERNARY),
    "digits with modulus": Sample("# [4, 2, 3] code over GF(4) with modulus x^2 + x + 1\n1012\n0113\n", *QUATERNARY),
    "digits, own modulus": Sample("# field: GF(2^3)\n# modulus: 1 + t^2 + t^3\n1 2 7\n", F8, [[1, a, a**2 + a + 1]]),
    "digits of checks": Sample("# Parity-check matrix\n11010\n01100\n10001\n", *CHECKS),
    "labelled checks": Sample("# [5, 2, 2] toy code, parity-check matrix\n11010\n01100\n10001\n", *CHECKS),
    "named checks": Sample("# H\n1 1 0 1 0\n0 1 1 0 0\n1 0 0 0 1\n", *CHECKS),
    "matlab": Sample("H =\n\n   1  1  0  1  0\n   0  1  1  0  0\n   1  0  0  0  1\n", *CHECKS),
    "octave": Sample("# name: H\n# type: matrix\n# rows: 3\n# columns: 5\n 1 1 0 1 0\n 0 1 1 0 0\n 1 0 0 0 1", *CHECKS),
    "of another code": Sample("# Punctured from the [6, 2] code of H. Chen\n# 2 x 5\n10110\n01101\n", *BINARY),
    "excel": Sample("sep=,\n1,0,1,1,0\n,,,,\n0,1,1,0,1\n", *BINARY),
    "sizes first": Sample("5,2,3\n10110\n01101\n", *BINARY),
    "sizes and a gap": Sample("5,2,3,,\n1,0,1,1,0\n,,,,\n0,1,1,0,1.0E+00\n", *BINARY),
    "shape first": Sample("2 5\n\n1 0 1 1 0\n0 1 1 0 1\n", *BINARY),
    "sizes of a short code": Sample("3,2,2\n101\n011\n", GF(2), [[1, 0, 1], [0, 1, 1]]),
    "field first": Sample("# GF(3)\n3 4 2\n1 0 1 1\n0 1 1 2\n", *TERNARY),
    "sums": Sample("# GF(4)\n[1 0 1     a]\n[0 1 1 a + 1]\n", *QUATERNARY),
    "decimal digits": Sample("# q = 13\n1 12 0\n0 10 11\n", GF(13), [[1, 12, 0], [0, 10, 11]]),
    "magma angles": Sample(
        "K<om> := FiniteField(2, 2); // a field\n"
        "C := LinearCode<K, 4 | [1, 0, 1, om],\n  /* and */ [K | 0, 1, 1, om + 1]>;\nC`MinimumWeight := 3;\nC;\n",
        *QUATERNARY,
    ),
    "magma matrix": Sample("LinearCode(Matrix(GF(3), [[1,0,1,1],[0,1,1,-1]]));", *TERNARY),
    "magma flat": Sample("q := 3; G := Matrix(GF(q), 2, 4, \\[1,0,1,1,\n0,1,1,2]);\nC := LinearCode(G);", *TERNARY),
    "magma space": Sample("F := GF(2^2); t := F.1;\nG := KMatrixSpace(F, 2, 4) ! [1,0,1,t, 0,1,1,t^2];", *QUATERNARY),
    "magma where": Sample("LinearCode<F, 4 | [[1,0,1,w], [0,1,1,w^2]]> where w is F.1 where F := GF(4)", *QUATERNARY),
    "magma where in a list": Sample(
        "C := LinearCode<GF(4), 4 | [GF(4) | 1, 0, 1, w],\n [GF(4) | 0, 1, 1, w^2] where w := GF(4).1>;", *QUATERNARY
    ),
    "magma family": Sample("[5, 2, 3] Toy Code (r = 1, m = 2) over GF(2)\n[1 0 1 1 0]\n[0 1 1 0 1]", *BINARY),
    "magma with both matrices": Sample(
        "[4, 2, 3] Linear Code over GF(3)\nGenerator matrix:\n[1 0 1 1]\n[0 1 1 2]\n"
        "Parity check matrix:\n[1 1 2 0]\n[1 2 0 2]\n",
        *TERNARY,
    ),
    "gap checks by name": Sample("H := [[1,1,0,1,0], [0,1,1,0,0], [1,0,0,0,1]] * Z(2);; r := RankMat(H);", *CHECKS),
    "gap in two steps": Sample("M := [[1,0,1,1], [0,1,1,2]];\nG := M * Z(3)^0;", *TERNARY),
    "json": Sample("# code over GF(3)\n[[1, 0, 1, 1], [0, 1, 1, 2]]", *TERNARY),
    "magma modulus": Sample(
        "P<y> := PolynomialRing(GF(2));\nF<b> := ext<GF(2) | y^3 + y^2 + 1>;\nC := LinearCode<F, 3 | [F!1, b, b^-1]>;",
        F8,
        [[1, a, 1 / a]],
    ),
    "magma dual": Sample("C := Dual(LinearCode<GF(2), 5 | [1,1,0,1,0], [0,1,1,0,0], [1,0,0,0,1]>);", *CHECKS),
    "magma with checks": Sample(
        'SetSeed(1);\nC := LinearCode<GF(3), 4 | [1,0,1,1], [0,1,1,2]>;\nprint "d; //", MinimumDistance(C), #C;\n'
        "for c in C do\n  if Weight(c) eq 3 then n := 1; end if;\nend for;\n",
        *TERNARY,
    ),
    "magma printed": Sample(
        "[4, 2, 3] Quasicyclic of degree 2 Linear Code\nover GF(2^2)\nGenerator matrix:\n"
        "[  1   0   1\n    w]\n[  0   1   1 w^\\\n2]\n",
        *QUATERNARY,
    ),
    "magma session": Sample(
        "> C := BKLC(GF(9), 3, 1);\n> C;\n[3, 1, 3] Linear Code over GF(3^2)\nGenerator matrix:\n[1 $.1^7 2]\n> quit;",
        GF(9),
        [[1, z**7, 2]],
    ),
    "code tables": Sample(
        "Construction of a linear code [4,2,3] over GF(4):\n[1]:  [4, 2, 3] Linear Code over GF(2^2)\n"
        "     Construction from a stored generator matrix:\n\n[ 1, 0, 1, w ]\n[ 0, 1, 1, w^2 ]"
        " where w:=Root(x^2 + x + 1)[1,1];\n\nlast modified: 2001-01-30\n",
        *QUATERNARY,
    ),
    "sage printed": Sample("[4, 2] linear code over GF(4)\n[1 0 1     z2]\n[0 1 1 z2 + 1]\n", *QUATERNARY),
    "guava": Sample(
        'LoadPackage("guava");\nG := [[1,0,1,1], [0,1,1,2]] * Z(3)^0;; # rows\nDisplay(G);\n'
        'C := GeneratorMatCode(G, "the # tetracode", GF(3));',
        *TERNARY,
    ),
    "guava checks": Sample("CheckMatCode(Z(2) * [[1,1,0,1,0], [0,1,1,0,0], [1,0,0,0,1]], GF(2));", *CHECKS),
    "gap printed": Sample(
        "[ [ Z(2)^0, 0*Z(2), Z(2^2), \n      Z(2^4)^7, Z(2,4)^2+Z(2)^0 ] ]", GF(16), [[1, 0, g**5, g**7, g**2 + 1]]
    ),
    "gap prime": Sample("return [ [ Z(7)^0, Z(7), Z(7)^2 ] ];", GF(7), [[1, 3, 2]]),
    "gap session": Sample(
        "gap> C := GeneratorMatCode([[1,0,1,1,0],\n> [0,1,1,0,1]], GF(2));\n"
        "a linear [5,2,1..3]2 code defined by generator matrix over GF(2)\n",
        *BINARY,
    ),
    "padded alist": Sample("5 3\n2 3\n2 2 1 1 1\n3 2 2\n1 3\n1 2\n2 0\n1 0\n3 0\n1 2 4\n2 3 0\n1 5 0\n", *CHECKS),
    "bare alist": Sample(
        "# sizes\n5 3\n2 3\n2 2 1\n1 1\n3 2 2\n\n3\t1\n1 2\n2\n1\n3\n# rows\n4 2 1\n2 3\n1 5", *CHECKS
    ),
    "alist of columns": Sample("5 3\n2 3\n2 2 1 1 1\n3 2 2\n1 3\n1 2\n2 0\n1 0\n3 0\n", *CHECKS),
    "alist of aff3ct": Sample(
        "5 3\n\n2 3\n\n2 2 1 1 1\n\n3 2 2\n\n1 3\n1 2\n2\n1\n3\n\n1 2 4\n2 3\n1 5\n"
        "# Positions of the information bits in the codewords:\n2\n0 1\n",
        *CHECKS,
    ),
    "kaiserslautern": Sample("3 2 4\n\n1 2 1\n2 2\n\n1 0   2 1\n2 0   3 2\n", GF(4), [[1, w, 0], [0, 1, w**2]], True),
    "matrixmarket": Sample(
        f"{BANNER} coordinate integer general\n% Field: GF(3)\n2 4 6\n1 1 1\n1 3 4\n1 4 1\n2 2 1\n2 3 1\n2 4 -1\n",
        *TERNARY,
    ),
    "matrixmarket of exponents": Sample(
        f"{BANNER} coordinate integer general\n% Field: GF(2^3) PrimitiveP(x): x^3-x^2+3\n\n%\n1 4 4\n"
        "1 1 0\n1 2 1\n1 3 -1\n1 4 6\n",
        F8,
        [[1, a, 0, 1 / a]],
    ),
    "matrixmarket of pairs": Sample(
        f"{BANNER} coordinate complex general\n% Field: GF(3)\n% [[2,0,2]]\n2 2 4\n1 1 1 0\n1 2 1 1\n2 1 0 1\n2 2 1 2",
        *TERNARY,
    ),
    "matrixmarket pattern": Sample(
        f"{BANNER} coordinate pattern general\n% Hx\n3 5 7\n1 1\n1 2\n1 4\n2 2\n2 3\n3 1\n3 5\n", *CHECKS
    ),
    "quaternary alist": Sample(
        "3 2 4\n2 2\n1 2 1\n2 2\n1 1 0 0\n1 2 2 1\n2 3 0 0\n1 1 2 2\n2 1 3 3\n", GF(4), [[1, w, 0], [0, 1, w**2]], True
    ),
}


def space_of(sample):
    matrix = sage.matrix(sample.field, sample.rows)
    return matrix.right_kernel() if sample.are_checks else matrix.row_space()
