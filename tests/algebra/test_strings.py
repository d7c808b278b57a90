import random

import numpy as np
import pytest
from reference import GF, OUTSIDE, element, sage

from sage_qbch import QuasiBCHCode, QuasiCyclicCode

read = QuasiCyclicCode.from_strings


@pytest.mark.parametrize("q", [2, 3, 4, 7, 8, 9, 13, 16, 64])
def test_every_way_to_write_a_polynomial_reads_back(q):
    F = GF(q)
    draw = random.Random(q)
    for _ in range(40):
        m = draw.randint(2, 9)
        digits = [draw.randrange(q) for _ in range(draw.randint(2, m))]
        values = [element(F, n) for n in digits]
        order = draw.choice(["ascending", "descending"])
        spellings = [(list(map(str, digits)), [" ", ",", " , ", "\t"] + [""] * (q <= 10))]
        if q <= 36:
            spellings.append(([np.base_repr(n, 36) for n in digits], ["", " "]))
        if q in (4, 8, 9):
            spellings.append(([f"w^{c.log(F.gen())}" if c else "0" for c in values], [" ", ", "]))
            spellings.append((["w" + "⁰¹²³⁴⁵⁶⁷"[c.log(F.gen())] if c else "0" for c in values], ["", " ", ","]))
        if q == 4:
            spellings.append((["01aB"[n] for n in digits], ["", ","]))
        words, separators = draw.choice(spellings)
        text = draw.choice(["{}", " {}\n", "[{}]"]).format(
            draw.choice(separators).join(words[:: 1 if order == "ascending" else -1])
        )
        assert read(F, m, [["1", text]], order=order) == QuasiCyclicCode(m, [[1, F["x"](values)]])


@pytest.mark.parametrize("q", [4, 8, 9])
@pytest.mark.parametrize("text", ["1 w2 w", "1w2w", "1,A2,a", "w2", "1 w 3 w", "1 w1 w", "w0 1", "1 2w w", "1 b2"])
def test_a_power_that_lost_its_superscript_is_refused(q, text):
    with pytest.raises(ValueError, match="one coefficient or two"):
        read(GF(q), 5, [[text]])


@pytest.mark.parametrize(("q", "text"), [(4, "1²"), (4, "w ²"), (4, "w⁻¹"), (4, "b²"), (2, "10³1"), (16, "1 a² a")])
def test_other_superscripts_are_refused(q, text):
    with pytest.raises(ValueError, match="not a symbol"):
        read(GF(q), 9, [[text]])


@pytest.mark.parametrize(
    ("q", "text", "digits"),
    [(4, "1 w² w", "132"), (4, "w² w^2", "33"), (4, "w,2", "22"), (9, "w 2 1", "321"), (4, "a1 0b", "2103")],
)
def test_letters_beside_digits(q, text, digits):
    assert read(GF(q), 5, [["1", text]]) == read(GF(q), 5, [["1", digits]])


def test_octal():
    x = GF(2)["x"].gen()
    assert read(GF(2), 9, [["1", "3 25"]], notation="octal") == QuasiCyclicCode(9, [[1, x**7 + x**6 + x**4 + x**2 + 1]])
    assert read(GF(2), 9, [["1", "325"]], notation="octal", order="ascending") == QuasiCyclicCode(
        9, [[1, x**7 + x**5 + x**3 + x + 1]]
    )


def test_random_text_is_read_or_refused_with_its_place():
    draw = random.Random(0)
    refused = 0
    for _ in range(2000):
        text = "".join(draw.choices("0011239abwW^ ,-[]²é", k=draw.randint(0, 6)))
        try:
            assert read(GF(draw.choice([2, 4, 9, 11])), 5, [["1", text]]).dimension() == 5
        except ValueError as error:
            assert str(error).startswith(f"rows[0][1] is {text!r}")
            refused += 1
    assert 1000 < refused < 2000


@pytest.mark.parametrize(
    ("q", "rows", "options", "cause"),
    [
        (2, [["110101"]], {}, "6 coefficients"),
        (2, [["1,,1"]], {}, "missing"),
        (2, [[1101]], {}, "leading zeros"),
        (2, ["1101"], {}, "list of rows"),
        (2, [["1"], ["1", "1"]], {}, "one positive length"),
        (2, [["18"]], {"notation": "octal"}, "octal digit"),
        (3, [["1"]], {"notation": "octal"}, "binary"),
        (2, [["1"]], {"notation": "hex"}, "notation"),
        (2, [["1"]], {"order": "up"}, "ascending"),
        (8, [["1a^21"]], {}, "after each power"),
    ],
)
def test_bad_strings_are_refused(q, rows, options, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        read(GF(q), 5, rows, **options)


def test_a_ccsds_frame_as_bytes():
    (entry,) = OUTSIDE["ccsds"]
    F = GF(256, "a", modulus=GF(2)["x"](sage.ZZ(entry["field_poly"]).digits(2)))
    C = QuasiBCHCode(F, 255, 5, 33, F.gen() ** entry["step"], offset=entry["first_root"])
    basis = [F.gen() ** (117 * i) for i in range(8)]  # as in the manual
    dual = bytes(sum(int((F(sage.ZZ(n).bits()) * b).trace()) << 7 - i for i, b in enumerate(basis)) for n in range(256))
    assert dual.hex() == entry["conventional_to_dual_hex"]
    from_dual = bytes.maketrans(dual, bytes(range(256)))
    frame = bytes.fromhex(entry["frame_hex"]).translate(from_dual)[::-1]
    assert frame in C
    damaged = bytearray(frame)
    for j in range(80):
        damaged[5 * j + j % 5] ^= 255
    assert (
        C.decode_to_code(damaged, "IndependentRows")
        == C.encode(frame[160:])
        == C.decode_to_code((damaged, [0] * 255), "IndependentRows")
    )
    with pytest.raises(TypeError, match="only over GF\\(256\\)"):
        QuasiBCHCode(GF(2), 7, 1, 3).decode_to_code(bytes(7))


@pytest.mark.parametrize("q", [2, 3, 4, 9, 13, 16, 37, 64])
def test_polynomials_read_as_sage_prints_them(q):
    for F in GF(q), GF(q, "Alpha"):
        for _ in range(10):
            row = [F["x"].gen() ** 2 + 1, *(F["x"].random_element((0, 7)) for _ in range(3))]
            assert read(F, 7, [list(map(str, row))]) == QuasiCyclicCode(7, [row])


@pytest.mark.parametrize(
    ("q", "text", "digits"),
    [
        (4, "x^2 + w*x + 1", "121"),
        (4, "X^{2}+w^2X+ω", "231"),
        (4, "w²x³ + x", "0103"),
        (4, "w + 1", "3"),
        (4, "w^-1 x", "03"),
        (3, "2x**2 \N{MINUS SIGN} x", "022"),
        (3, "(x + 1)(x - 1)", "201"),
        (3, "[-x^2]", "002"),
        (2, "(x + 1)^2", "101"),
        (2, "x^5 + 1", "0"),
        (2, "x", "01"),
        (3, "-1", "2"),
        (4, "z2", "2"),
    ],
)
def test_polynomials_read_as_papers_print_them(q, text, digits):
    assert read(GF(q), 5, [["1", text]]) == read(GF(q), 5, [["1", digits]])


def test_in_a_large_field_one_polynomial_makes_all_strings_polynomials():
    x = GF(37)["x"].gen()
    assert read(GF(37), 5, [["1 2", "x", "11"]]) == QuasiCyclicCode(5, [[1 + 2 * x, 33, 11]])
    assert read(GF(37), 5, [["1 + 2x", "x", "11"]]) == QuasiCyclicCode(5, [[1 + 2 * x, x, 11]])
    x = GF(13)["x"].gen()
    assert read(GF(13), 5, [["x", "11"]]) == QuasiCyclicCode(5, [[x, 11]])


@pytest.mark.parametrize(
    ("q", "text", "cause"),
    [
        (2, "x2 + 1", "'2' is out of place"),
        (2, "x^6", "degree 6, but the most is 5"),
        (2, "(x + 1)^99999999999", "the most is 5"),
        (2, "x^-1", "negative powers"),
        (2, "w*x", "'w' is not a symbol of GF.2."),
        (4, "2*x + 3", "with the generator"),
        (3, "1 -1", "'-' is not a symbol"),
        (3, "x +", "ends too early"),
        (3, "(" * 2000 + "x", "nested too deeply"),
        (3, "exit()", "'e' is not a symbol"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_polynomials_are_refused(q, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(GF(q), 5, [[text]])
