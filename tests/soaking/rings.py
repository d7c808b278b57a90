"""Reed-Solomon codes over rings, against the evaluation of polynomials."""

from reference import GF, decoded, sage

from sage_qbch import random_primitive_root_of_unity

from . import counts

# Each with the order of a root of unity that it has.
RINGS = {
    "Zmod(49)": 6,
    "Zmod(1001)": 6,
    "Zmod(13**15)": 6,
    "Zq(ZZ(8), 3, type='fixed-mod', names='a')": 7,
    "GF(9)": 8,
    "truncated(8, 3)": 7,
}


def powers_of_a_root(ring, ell, m):
    root = random_primitive_root_of_unity(ring, ell, m)
    if ell == 1:
        root = root[0, 0]
    return [root**j for j in range(m)]


def truncated(q, k):
    return GF(q)["u"].quotient(GF(q)["u"].gen() ** k)


def lines_for_a_ring(draw):
    ring = draw.choice(list(RINGS))
    ell = draw.randint(1, 2)
    m = 2 if ring == "Zmod(1001)" and ell == 1 else RINGS[ring]
    return "ring", [
        "from sage.rings.padics.factory import Zq; Zmod = sage.Zmod",
        f"x = powers_of_a_root({ring}, {ell}, {m})",
        f"v = powers_of_a_root({ring}, {ell}, {m})",
        f"C = ReedSolomonCodeOverRing(x, {draw.randint(0, m)}, v, side={draw.choice(['left', 'right'])!r})",
        "check_ring(C, x, v)",
    ]


def check_ring(C, points, multipliers):
    def word(f):
        left = C.side() == "left"
        return [
            sum((a * x**i * v if left else v * x**i * a for i, a in enumerate(f)), 0 * x)
            for x, v in zip(points, multipliers)
        ]

    n = C.length()
    radius = C.decoder().decoding_radius()
    for t in radius, min(radius + 1, n):
        c = word(C.encoder().message_space().random_element())
        noise = C.ambient_space().random_element()
        places = sage.sample(range(n), t)
        y = [x + noise[j] * sage.choice([1, 2, 7, 13**9]) * (j in places) for j, x in enumerate(c)]
        found = decoded(C.decoder(), y)
        counts[f"words {'within' if t <= radius else 'past'} the guarantee"] += 1
        counts["decoder Lifting"] += 1
        assert t > radius or list(found) == c
        assert found is None or (
            list(found) == word(C.unencode(found)) and sum(a != b for a, b in zip(found, y)) <= radius
        )
