import shutil

import numpy as np
import pytest
from reference import DATA, GF, ZZ, assert_bounded_distance, corrupt, decoded, distribution, named_field, sage

from sage_qbch import BlockErrorChannel, BlockLinearCode, InterleavedCode, simulate

# isort: split
from sage.coding.subfield_subcode import SubfieldSubcode

codes = sage.codes
pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning")


def goppa(F, coefficients, power=1, length=None):
    g = F["x"](coefficients) ** power
    return codes.GoppaCode(g, [a for a in F if g(a)][:length])


def reed_solomon(F, n, k):
    return codes.GeneralizedReedSolomonCode(F.list()[:n], ZZ(k), [F.gen() ** (j * j) for j in range(n)])


# Each with the distance that theory promises.
ALTERNANT = {
    "binary Goppa": (lambda: goppa(GF(16), [1, 1, 0, 1]), 7),
    "binary Goppa of a square": (lambda: goppa(GF(16), [1, 1], 2), 3),
    "binary Goppa of a cube": (lambda: goppa(GF(16), [1, 1], 3), 5),
    "over a named field": (lambda: goppa(named_field(2, 4), [1, 1, 1], length=13), 5),
    "ternary Goppa": (lambda: goppa(GF(9), [2, 1, 1]), 3),
    "wild Goppa": (lambda: goppa(GF(9), [1, 1], 2), 4),
    "binary subcode": (lambda: SubfieldSubcode(reed_solomon(GF(16), 14, 12), GF(2)), 3),
    "quaternary subcode": (lambda: SubfieldSubcode(reed_solomon(GF(16), 8, 6), GF(4)), 3),
    "by the other embedding": (
        lambda: SubfieldSubcode(reed_solomon(GF(16), 8, 6), GF(4), sage.Hom(GF(4), GF(16))[1]),
        3,
    ),
    "subcode of a subcode": (lambda: SubfieldSubcode(SubfieldSubcode(reed_solomon(GF(16), 12, 10), GF(4)), GF(2)), 3),
    "subcode of a BCH code": (lambda: SubfieldSubcode(codes.BCHCode(GF(4), 15, 5), GF(2)), 5),
    "Reed-Solomon": (lambda: reed_solomon(GF(5), 5, 2), 4),
    "BCH": (lambda: codes.BCHCode(GF(2), 15, 5), 5),
}


@pytest.mark.parametrize("name", ALTERNANT)
def test_the_bound_the_map_and_the_decoder(name):
    build, designed = ALTERNANT[name]
    G = build().generator_matrix()
    for C in BlockLinearCode(build()), sage.loads(sage.dumps(BlockLinearCode(build()))):
        assert C.generator_matrix() == G
        assert C._structure_.designed_bound() == designed <= np.flatnonzero(distribution(G, 1))[1]
        assert_bounded_distance(C.decoder("Algebraic"), designed - 1)
    S = C.punctured_blocks([0])
    assert S.decoder("Algebraic").decoding_radius() == (designed - 2) // 2


def test_a_repeated_point_brings_no_bound():
    F = GF(16)
    C = BlockLinearCode(codes.GoppaCode(F["x"]([1, 1, 0, 1]), [*F, F(1)]))
    assert (C.minimum_distance(), C.decoder("Algebraic").decoding_radius()) == (2, 0)


def test_a_long_goppa_code_needs_no_search():
    K = codes.GoppaCode(GF(256)["x"].irreducible_element(10, algorithm="random"), GF(256).list())
    C = BlockLinearCode(K)
    c = C.random_element()
    assert (C.minimum_distance_bounds(0)[0], C.decode_to_code(corrupt(C, c, 10))) == (21, c)
    assert decoded(C.decoder("Algebraic"), corrupt(C, c, 11)) is None
    assert c in C.decode_to_code(corrupt(C, c, 10), "GuruswamiSudan", tau=10)
    rows = InterleavedCode([K, K])
    channel = BlockErrorChannel(rows.ambient_space(), 2, 10)
    for name in "RowWise", "IndependentRows", "Collaborative":
        assert simulate(rows.decoder(name), channel, trials=20)[0].word_error_rate == 0


def test_a_small_row_is_still_decoded_to_half_its_true_distance():
    K = SubfieldSubcode(codes.ReedSolomonCode(GF(16), ZZ(15), ZZ(12)), GF(2))
    assert BlockLinearCode(K).decoder("Algebraic").decoding_radius() == 1
    assert [InterleavedCode([K]).decoder(name).decoding_radius() for name in ("RowWise", "IndependentRows")] == [2, 2]


def test_a_punctured_code_still_gets_a_nearest_codeword():
    assert "complete" in BlockLinearCode(codes.BCHCode(GF(2), 15, 5)).punctured([0]).decoder().decoder_type()


def test_checkpoints_from_when_it_was_only_a_matrix(tmp_path):
    C = BlockLinearCode(goppa(GF(16), [1, 1, 0, 1]))
    path = shutil.copy(DATA / "format_1" / "goppa_counts.txt", tmp_path)
    channel = BlockErrorChannel(C.ambient_space(), 1, 4)
    assert simulate(C.decoder(), channel, trials=200, checkpoint=path) == simulate(C.decoder(), channel, trials=200)
    assert C.minimum_distance(checkpoint=shutil.copy(DATA / "format_1" / "goppa_distance.txt", tmp_path)) == 7
