"""Reed-Solomon codes over rings, against the evaluation of polynomials."""

from reference import GF, decoded, sage

from . import counts

RINGS = [
    "Zmod(49)",
    "Zmod(1001)",
    "Zmod(13**15)",
    "Zq(ZZ(8), 3, type='fixed-mod', names='a')",
    "GF(9)",
    "truncated(8, 3)",
]


def truncated(q, k):
    return GF(q)["u"].quotient(GF(q)["u"].gen() ** k)


def lines_for_a_ring(draw):
    ring, ell = draw.choice(RINGS), draw.randint(1, 2)
    m = 7 if "8" in ring else 8 if ring == "GF(9)" else 2 if "1001" in ring and ell == 1 else 6
    return "ring", [
        f"a, b = (random_primitive_root_of_unity({ring}, {ell}, {m}){'[0, 0]' * (ell == 1)} for _ in 'ab')",
        f"x, v = [a**j for j in range({m})], [b**j for j in range({m})]",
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

    n, radius = C.length(), C.decoder().decoding_radius()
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
