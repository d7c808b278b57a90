"""Finds the codes of a Magma or GAP script, and accounts for each of its statements. Nothing is run.

A statement is data, or it leaves the data alone, or it computes with it. The names that a statement of the last two
kinds could change become unknown, and a code that depends on one is refused. So is a script that goes on to compute
something from its matrix, since that result may be the code that was meant.
"""

from __future__ import annotations

import re
from collections import ChainMap
from itertools import islice, pairwise
from typing import Any

from .claims import ARE_CHECKS, NAME_OF_CHECKS
from .found import Claim, Found, LineError, Rows
from .heading import FieldClues
from .script import Names, Script, Statement, Unknown, is_name, names_in, outermost, without_comments
from .values import Code, Row, Table

_PROMPT = re.compile(r"\s*(?:gap|Magma)?>")
_CONSTRUCTOR = re.compile(r"(?!Is|Has)\w*Code(?:NC)?|BKLC")
_PROGRAM = {"for", "while", "repeat", "if", "case", "try", "function", "procedure", "load", "Read"}
_PRINTS = {"Print", "PrintTo", "AppendTo", "PrintArray", "Display", "View", "print", "printf", "Sprintf", "Write"}
# Functions that tell something of a code or a matrix, and make no other.
_DESCRIBES = re.compile(
    r"(?:Is|Has|Minimum|Weight|Number|Nr|Rank|Dimension|Verify|Assert)\w*|N(?:rows|cols)|Size|Random|Basis|Redundancy"
    r"|\w*(?:Distribution|Enumerator|Group|Radius|Length|Distance)|(?:Generator|ParityCheck|Check)Mat(?:rix)?"
)


def find(text: str, language: type[Script]) -> list[Found]:
    findings = _Findings(language)
    typed = _typed_part(without_comments(text, language.comments))
    for statement in Statement.of(typed, line=1).split(";"):
        if statement.tokens:
            findings.read(statement)
    return findings.result()


def _typed_part(text: str) -> str:
    """Return what follows the prompts, if the text is the record of a session."""
    if not _PROMPT.match(text):
        return text
    typed = []
    for line in text.split("\n"):
        prompt = _PROMPT.match(line)
        typed.append(line[prompt.end() :] if prompt else "")
    return "\n".join(typed)


class _Findings:
    """The codes of a script. Its bare matrices count only if it has none."""

    def __init__(self, language: type[Script]) -> None:
        self._language = language
        self._names: Names = {}
        self._program: LineError | None = None
        self._codes: list[Found] = []
        self._matrices: list[Found] = []
        self._matrix_named: dict[str, int] = {}  # its place in that list
        self._errors: list[LineError] = []
        self._computations: list[Found] = []
        self._has_computed_code = False

    def result(self) -> list[Found]:
        if self._codes:
            return self._codes if self._has_computed_code else self._codes + self._computations[:1]
        found = self._computations[:1] or self._matrices
        if not found and self._errors:
            raise self._errors[0]
        return found

    def read(self, statement: Statement) -> None:
        line = statement.lines[0]
        keywords = _PROGRAM.intersection(statement.tokens)
        if keywords and self._program is None:
            self._program = LineError(line, f"{min(keywords)!r} starts a program, and nothing in a file is run")
        if self._program is not None:
            self._pass_over(statement, self._program)
            return
        changes: Names = {}
        try:
            value = self._language.assign(statement, ChainMap(changes, self._names))
        except ValueError as error:
            self._pass_over(statement, error if isinstance(error, LineError) else LineError(line, error))
            return
        is_mere_name = is_name(statement.tokens[-1]) and statement.tokens[-2:-1] in ([], [":="], ["return"])
        if isinstance(value, Table) and not is_mere_name:
            self._add_matrix(statement, value, name=next(iter(changes), ""))
        elif isinstance(value, (Code, list)) and not is_mere_name:
            for code in value if isinstance(value, list) else [value]:
                self._codes.append(_found(statement, code.table, are_checks=code.is_dual))
        self._names.update(changes)

    def _add_matrix(self, statement: Statement, table: Table, name: str) -> None:
        for used in names_in(_right_side(statement.tokens)).intersection(self._matrix_named):
            place = self._matrix_named[used]
            self._matrices[place] = self._matrices[place]._replace(is_intermediate=True)
        # After a G of another length, H is only the next letter.
        is_next_letter = name == "H" and _length(self._names.get("G")) not in (None, _length(table))
        are_checks = True if re.fullmatch(NAME_OF_CHECKS, name) and not is_next_letter else None
        self._matrix_named[name] = len(self._matrices)
        self._matrices.append(_found(statement, table, are_checks))

    def _pass_over(self, statement: Statement, error: LineError) -> None:
        tokens = statement.tokens
        line = statement.lines[0]
        self._errors.append(error)
        targets = _targets(tokens)
        data = {name for name in names_in(tokens) if isinstance(self._names.get(name), (Table, Code, list))}
        remakes_a_code = any(isinstance(self._names.get(name), Code) for name in targets)
        if remakes_a_code or _makes_a_code(tokens):
            self._codes.append(Found.refused(line, error))
            self._has_computed_code = True
        elif used := _computed_with(tokens, data):
            reason = f"the script goes on to compute with {min(used)}, and nothing in a file is run"
            self._computations.append(Found.refused(line, LineError(line, reason)))

        is_list = {name: isinstance(self._names.get(name), (Row, Table)) for name in tokens}
        sets_an_entry = any(token.startswith("[") and after == ":=" for token, after in pairwise(tokens))
        may_change = sets_an_entry or self._language.changes_lists(statement)
        if may_change and any(is_list.values()):  # lists may share their rows, so none is safe
            targets += [name for name, value in self._names.items() if isinstance(value, (Row, Table))]
        if any(isinstance(self._names.get(name), Table) for name in targets):
            self._computations.append(Found.refused(line, error))
        elif targets and {"[", "Matrix"}.intersection(_right_side(tokens)):  # a matrix with a fault
            self._matrices.append(Found.refused(line, error))
        self._names.update(dict.fromkeys(targets, Unknown(error)))


def _found(statement: Statement, table: Table, are_checks: bool | None) -> Found:
    def read(clues: FieldClues) -> Rows:
        rows = table.read(clues)
        return rows if are_checks is None else rows.claiming(Claim(statement.lines[0], ARE_CHECKS, are_checks))

    return Found(statement.lines[0], statement.lines[-1], read)


def _length(value: Any) -> int | None:
    return len(value.rows[0].choices) if isinstance(value, Table) and value.rows else None


def _right_side(tokens: list[str]) -> list[str]:
    return tokens[tokens.index(":=") + 1 :] if ":=" in tokens else tokens


def _computed_with(tokens: list[str], data: set[str]) -> set[str]:
    """Return the names of data from which a statement makes something else than a description."""
    if tokens[0] == "assert":
        return set()
    right = _right_side(tokens)
    rest = []
    place = 0
    while place < len(right):
        is_described = right[place] == "#" or (
            right[place + 1 : place + 2] == ["("] and _DESCRIBES.fullmatch(right[place])
        )
        if is_described:  # skip it with its operand
            _, place, *_ = *islice(outermost(right, place + 1), 2), len(right), len(right)
        else:
            rest.append(right[place])
            place += 1
    calls = {name for name, after in pairwise(rest) if after == "(" and is_name(name)} - _PRINTS - _PROGRAM
    has_result = ":=" in tokens or tokens[0] == "return" or calls
    return data & names_in(rest) if has_result else set()


def _makes_a_code(tokens: list[str]) -> bool:
    first = [token for token in _right_side(tokens)[:3] if token not in ("Dual", "(")][:1]
    return any(map(_CONSTRUCTOR.fullmatch, first))


def _targets(tokens: list[str]) -> list[str]:
    """Return the names to which a statement assigns. To set an attribute, as in C`Name := 1, changes none."""
    if ":=" not in tokens:
        return []
    left = tokens[: tokens.index(":=")]
    for keyword in "do", "then", "else", "repeat":
        while keyword in left:
            left = left[left.index(keyword) + 1 :]
    if {"`", ".", "("}.intersection(left):
        return []
    return list(filter(is_name, left))
