"""Each method of the distance search in turn, on codes that ``forced.py`` can enumerate."""

import forced

from . import counts


def lines_for_the_distances(draw):
    name = draw.choice([*forced.METHODS, "clusters", "joins"])
    return "small", [f"check_distances({name!r}, {draw.choice([2, 2, 2, 3, 4, 5, 7, 8, 9, 13])})"]


def check_distances(name, q):
    for number in range(10):
        forced.check_a_method(name, q, in_pieces=number % 2)
        counts[f"distances by {name}"] += 1
