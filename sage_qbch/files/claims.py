"""What a file says of the sizes of a code and of the role of its matrix. Each claim is obeyed or checked."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from ..algebra.expressions import read_integer
from ..codes.base.code import BlockCode
from .found import Claim, Line, LineError, Rows
from .heading import SIZES, own_words

# The subjects of claims. A distance is none, since it would take a search to check it.
ARE_CHECKS = "role"
BLOCK_SIZE = "block size"
LENGTH = "length"
DIMENSION = "dimension"
ROWS = "number of rows"
INFORMATION_SET = "information set"

_NUMBER = "[0-9]{1,99}"
_SIZES_OF_A_CODE = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?<!\[){SIZES}(?=_|[^][]{{0,80}}\b(?:code|over)\b| *(?:GF|F_?[0-9]|q *=))",
        rf"^(?=\[ *(?:[4-9]|[1-9][0-9])){SIZES}$",  # with a smaller first entry it may be a row that was left out
        rf"(?<!G[FR])\( *(?P<n>{_NUMBER}) *, *(?P<k>{_NUMBER}) *\)[^()]{{0,80}}\bcode\b",
        rf"\b(?:n *[=:]|length) *(?P<n>{_NUMBER})[ ,;]+(?:and )?(?:k *[=:]|dimension) *(?P<k>{_NUMBER})\b",
    )
]
_DERIVED = re.compile(r"\b(?:(?<!self-)dual|shorten|punctur|exten[ds]|construct|deriv|subcode|residual).*", re.I)
_ONE_SIZE = re.compile(rf"(n|length|columns|k|dimension|rows|blocks of size) *[=:]? *({_NUMBER})", re.IGNORECASE)
_SUBJECTS = {
    **dict.fromkeys(["n", "length", "columns"], LENGTH),
    **dict.fromkeys(["k", "dimension"], DIMENSION),
    "rows": ROWS,
    "blocks of size": BLOCK_SIZE,
}
_SHAPE = re.compile(rf"(?<![\w^])({_NUMBER}) *(?:x|\xd7|by) *({_NUMBER})(?:\)?$| (?:[\w-]+ ){{0,2}}matrix\b)")
_OF_CIRCULANTS = re.compile("circulant|exponent|base|block|permutation|identity|proto", re.IGNORECASE)

NAME_OF_CHECKS = r"(?:H_?[xzXZ0-9]{0,3}|PCM|pcm)"
_LABELS = {
    True: re.compile(
        rf"(?i:(?:parity[- _]?)?check[- _]matri|^(?:parity[- ])?checks$)|^(?:name: *|matrix +)?{NAME_OF_CHECKS}"
        r"(?:$| *[=:,(]| +(?:matrix|of|for)\b)"
    ),
    False: re.compile(r"(?i:generat(?:or|ing)[- _]matri|^generators$)|^(?:name: *|matrix +)?G *[=:]?$"),
}
_HINT_OF_CHECKS = re.compile(
    r"(?i:check[- _]matri|parity[- ](?:checks|matri)|low[- ]density|\bLDPC|\bPCM\b)"
    rf"|(?<!named )\b{NAME_OF_CHECKS}\b(?!\.)"
)


def sizes_in(comments: list[Line]) -> list[Claim]:
    """Return the first claim on each size. What follows a word such as "from" or "dual" is about another code."""
    claims: dict[str, Claim] = {}
    for comment in comments:
        for subject, value in _sizes(_DERIVED.sub("", own_words(comment))):
            claims.setdefault(subject, Claim(comment.number, subject, value))
    return list(claims.values())


def _sizes(text: str) -> Iterator[tuple[str, int]]:
    for pattern in _SIZES_OF_A_CODE:
        match = pattern.search(text)
        if match and read_integer(match["n"]) >= read_integer(match["k"]):
            yield LENGTH, int(match["n"])
            yield DIMENSION, int(match["k"])
    if match := _ONE_SIZE.fullmatch(text):
        yield _SUBJECTS[match[1].lower()], int(match[2])
    match = _SHAPE.search(text)
    if match and not _OF_CIRCULANTS.search(text):
        rows, columns = sorted(map(int, match.groups()))  # LDPC codes have theirs in either order
        yield ROWS, rows
        yield LENGTH, columns


def value_of(subject: str, claims: Iterable[Claim]) -> int | None:
    return next((claim.value for claim in claims if claim.subject == subject), None)


def roles_in(comments: list[Line]) -> list[Claim]:
    """Return the labels of a matrix. One that opens its comment outranks a mention in passing."""
    opening: list[Claim] = []
    passing: list[Claim] = []
    for comment in comments:
        for are_checks, label in _LABELS.items():
            if match := label.search(own_words(comment)):
                claim = Claim(comment.number, ARE_CHECKS, are_checks)
                (passing if match.start() else opening).append(claim)
    return opening or passing


def are_rows_checks(rows: Rows, above: list[Line], comments: list[Line], parity_check: bool | None) -> bool:
    """Settle the role of a matrix, from the comments ``above`` it, all those of the file, and the user's word."""
    roles = [claim for claim in rows.claims if claim.subject == ARE_CHECKS] or roles_in(above)
    stated = {claim.value for claim in roles}
    if stated in ({True}, {False}):
        role = roles[0]
        if parity_check not in (None, role.value):
            kind = "parity-check" if role.value else "generator"
            raise LineError(role.line, f"this makes it a {kind} matrix, but parity_check is {parity_check}")
        return bool(role.value)
    if parity_check is not None:
        return parity_check

    doubts = [claim.line for claim in roles]
    if rows.doubt is not None:
        doubts.append(rows.doubt)
    if not rows.are_usually_checks:
        doubts += [comment.number for comment in comments if _HINT_OF_CHECKS.search(comment.text)]
    dimension = value_of(DIMENSION, rows.claims)
    _, length = rows.shape
    is_told_by_dimension = dimension is not None and 2 * dimension != length  # the wrong role would fail its check
    if doubts and not is_told_by_dimension:
        raise LineError(doubts[0], "this leaves in doubt whether the rows are checks. Pass parity_check=True or False")
    return rows.are_usually_checks


def check_claims(rows: Rows, code: BlockCode, line: int, is_role_open: bool) -> None:
    """Refuse a code, whose matrix starts at ``line``, if the file says something else of it."""
    count, length = rows.shape
    actual = {LENGTH: length, ROWS: count, DIMENSION: int(code.dimension())}
    for claim in rows.claims:
        if claim.subject == INFORMATION_SET and not code.is_information_set(claim.value):
            raise LineError(claim.line, "these positions are not an information set of the code")
        value = actual.get(claim.subject)
        if value is None or value == claim.value:
            continue
        source = "the heading" if claim.line <= line else f"line {claim.line}"
        message = f"the rows give {claim.subject} {value}, but {source} says {claim.value}"
        if is_role_open and claim.subject == DIMENSION and value + claim.value == length:
            role = "generators" if rows.are_usually_checks else "parity checks"
            message += f". If they are {role}, and none is missing, pass parity_check={not rows.are_usually_checks}"
        raise LineError(line, message)
