import pickle
import random

import pytest
from reference import DATA, GF, OUTSIDE, sage

from sage_qbch import best_known_distance, find_codes

SAMPLE = DATA / "table.csv"


def test_the_table_agrees_with_what_is_known():
    assert [best_known_distance(*entry) for entry in [(2, 24, 12), (GF(3), 12, 6), (GF(4), 6, 3)]] == [
        (8, 8),
        (6, 6),
        (4, 4),
    ]
    for entry in OUTSIDE["table_codes"]:
        if entry["q"] == 2:
            lower, upper = best_known_distance(2, entry["m"] * len(entry["rows"][0]), entry["k"])
            assert lower <= entry["d"] <= min(upper, lower + 1)
    for q, longest in (2, 257), (3, 243), (4, 256):
        for k in range(1, longest + 1, 7):
            lower, upper = best_known_distance(q, longest, k)
            assert 1 <= lower <= upper
            assert sum(-(-lower // q**i) for i in range(k)) <= longest  # Griesmer
    assert repr(pickle.loads(pickle.dumps(best_known_distance(2, 7, 4)))) == "(3, 3) in Brouwer's table of 2006"
    for arguments, cause in [
        ((2, 258, 3), "length 257"),
        ((5, 6, 3), "no table"),
        ((2, 3, 4), "at most n"),
        ((2, 3, 0), "at least"),
    ]:
        with pytest.raises(ValueError, match=cause):
            best_known_distance(*arguments)


def test_a_users_table_comes_first(tmp_path):
    assert repr(best_known_distance(2, 63, 33, table=SAMPLE)) == "(13, 14) in table.csv of 2026-03-14"
    assert best_known_distance(3, 100, 50, table=SAMPLE) == (21, best_known_distance(3, 100, 50)[1])
    assert "2006" in repr(best_known_distance(2, 63, 32, table=SAMPLE))
    (tmp_path / "own.csv").write_text("q,n,k,d\n2,21,15,3-5\n")
    result = sage.loads(sage.dumps(find_codes(2, 1, 7, 3, 3, draws=1, table=tmp_path / "own.csv")))
    assert "3 to 5" in repr(result)
    assert "own.csv, saved on 20" in result._repr_html_()
    assert "2006" in repr(find_codes(2, 1, 7, 3, 3, draws=1))
    assert "able" not in repr(find_codes(2, 1, 7, 3, 3, draws=1, metric="block"))


def test_any_way_to_save_a_table_reads_the_same(tmp_path):
    draw = random.Random(0)
    path = tmp_path / "saved.csv"
    for _ in range(200):
        rows = [line.split(",") for line in SAMPLE.read_text().splitlines()]
        order = draw.sample(range(6), 6)
        rows[0] = [draw.choice([name, name.upper()]) for name in rows[0]]
        rows[1][3] += draw.choice(["", ".0"])
        cell = draw.choice(["{}", '"{}"', " {} "])
        delimiter = draw.choice(",;\t")
        lines = [delimiter.join(cell.format(row[j]) for j in order) for row in rows]
        lines.insert(draw.randint(0, 4), draw.choice(["", "# bounds", delimiter * 5]))
        text = draw.choice(["\n", "\r\n", "\r"]).join(["Tabelle über Codes"] * draw.randint(0, 1) + lines)
        path.write_bytes(text.encode(draw.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))
        assert [best_known_distance(*key, table=path) for key in [(2, 63, 33), (5, 26, 22)]] == [(13, 14), (4, 4)]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        *(
            (f"2,63,33,{cell},", f"line 2: lower is '{cell}', which is a date")
            for cell in ("Dec-14", "14-Dec", "12/14/2026", "2026-12-14", "46370")
        ),
        ("2,63,33,twelve,", "lower must be an integer"),
        ("#REF!,63,33,12,14", "q must be an integer"),
        ("", "no entries"),
        ("2,63,33,14,12", "do not fit"),
        ("6,63,33,12,14", "order of a field"),
        ("2,63,33,12,14,9", "6 cells"),
        ("2,63,33,12,14\n2,63,33,13,14", "line 3: an earlier line"),
    ],
)
def test_a_bad_cell_is_refused_by_name(line, cause, tmp_path):
    (tmp_path / "bad.csv").write_text(f"q,n,k,lower,upper\n{line}\n")
    with pytest.raises(ValueError, match=cause):
        best_known_distance(2, 7, 4, table=tmp_path / "bad.csv")
