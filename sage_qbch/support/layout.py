"""Formulas with matrices, as plain text."""

from __future__ import annotations

from collections.abc import Iterable


def side_by_side(pieces: Iterable[str], width: int = 116) -> str:
    """Join texts of several lines each, level at their middles. A piece that would pass the width starts a new line."""
    rows: list[list[list[str]]] = [[]]
    used = 0
    for piece in filter(None, pieces):
        lines = piece.splitlines()
        size = max(map(len, lines))
        if rows[-1] and used + size > width:
            rows.append([])
            used = 0
        rows[-1].append([line.ljust(size) for line in lines])
        used += size + 1

    def joined(row: list[list[str]]) -> str:
        height = max(map(len, row), default=0)
        columns = [([" " * len(lines[0])] * ((height - len(lines) + 1) // 2) + lines) for lines in row]
        columns = [lines + [" " * len(lines[0])] * (height - len(lines)) for lines in columns]
        return "\n".join(" ".join(parts).rstrip() for parts in zip(*columns))

    is_tall = any(len(lines) > 1 for row in rows for lines in row)
    return ("\n\n" if is_tall else "\n").join(map(joined, rows))
