"""Codes so small that ``claims.py`` decodes every word."""

import claims

from . import counts


def lines_for_the_claims(draw):
    return "tiny", [f"check_claims({draw.randrange(10**9)})"]


def check_claims(seed):
    counts["decoders checked on every word"] += len(claims.check_claims(seed))
