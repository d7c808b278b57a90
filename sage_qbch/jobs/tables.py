r"""
Results as tables
"""

from __future__ import annotations

import csv
import html
import io
from collections.abc import Iterator, Sequence
from typing import Any

from sage.structure.sage_object import SageObject

from ..storage import Stored
from ..support.disk import check_path, write_bytes


class Table(Stored, SageObject):
    r"""
    A sequence of results that prints as a table, at the prompt and in a notebook.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: best = find_codes(GF(2), 1, 7, 3, 3)
        sage: len(best), best[0].dimension
        (1, 15)
    """

    def __init__(self, rows: Sequence) -> None:
        self._entries = tuple(rows)

    def _caption(self) -> str:
        raise NotImplementedError

    def _notes(self) -> list[str]:
        """Return what is shown below the table."""
        return []

    def _cells(self) -> list[list[str]]:
        """Return the headings and then the rows, as they are shown."""
        raise NotImplementedError

    def _records(self) -> list[dict[str, Any]]:
        """Return the rows in full, for export."""
        raise NotImplementedError

    def __len__(self) -> int:
        return len(self._entries)

    def __iter__(self) -> Iterator:
        return iter(self._entries)

    def __getitem__(self, index: Any) -> Any:
        return self._entries[index]

    def _repr_(self) -> str:
        headings, *rows = self._cells()
        widths = [max(map(len, column)) for column in zip(headings, *rows)]
        rule = ["-" * width for width in widths]
        lines = []
        for cells in [headings, rule, *rows]:
            aligned = (cell.rjust(width) for cell, width in zip(cells, widths))
            lines.append("  ".join(aligned).rstrip())
        return "\n".join([self._caption(), *lines, *self._notes()])

    def _repr_html_(self) -> str:
        headings, *rows = self._cells()
        lines = [_in_tags("th", headings), *(_in_tags("td", row) for row in rows)]
        table = "".join(f"<tr>{line}</tr>" for line in lines)
        return f"{_in_tags('p', [self._caption()])}<table>{table}</table>{_in_tags('p', self._notes())}"

    def _latex_(self) -> str:
        headings, *rows = self._cells()
        alignment = "r" * len(headings)
        body = r" \\ ".join(map(_latex_row, rows))
        return rf"\begin{{array}}{{{alignment}}} {_latex_row(headings)} \\ \hline {body} \end{{array}}"

    def to_csv(self, path: Any = None) -> str | None:
        r"""
        Write the table at full precision to a CSV file, or return its text if no ``path`` is given.

        If writing fails, a file that was there stays as it was.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: print(find_codes(GF(2), 1, 7, 3, 3).to_csv())
            length,dimension,distance,upper_bound,eigenvalues,Gamma,table_lower,table_upper,table
            21,15,3,3,[1],"[[...]]",4,4,Brouwer's table of 2006
        """
        records = self._records()
        text = io.StringIO()
        writer = csv.DictWriter(text, list(records[0]) if records else [], lineterminator="\n")
        writer.writeheader()
        writer.writerows(records)
        if path is None:
            return text.getvalue()
        write_bytes(check_path(path), text.getvalue().encode())
        return None


def cells_of(columns: dict[str, list[str]]) -> list[list[str]]:
    """Return the headings and then the rows of a table that is given by columns."""
    return [list(columns), *map(list, zip(*columns.values()))]


def _in_tags(tag: str, texts: Sequence[str]) -> str:
    return "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts)


def _latex_row(cells: Sequence[str]) -> str:
    escapes = str.maketrans({"%": r"\%", "<": "$<$", "^": r"\^{}"})
    return " & ".join(rf"\text{{{cell.translate(escapes)}}}" for cell in cells)
