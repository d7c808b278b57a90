"""Files written by earlier releases. They are never rewritten: a new format gets a new folder."""

import shutil
from pathlib import Path

import pytest
from reference import DATA, GF, ZZ, element, integer, named_field, sage

from sage_qbch import (
    BlockErrorChannel,
    BlockErrorErasureChannel,
    BlockLinearCode,
    BlockSymmetricChannel,
    GaussianChannel,
    GilbertElliottChannel,
    InterleavedCode,
    LeftReedSolomonCode,
    QuasiBCHCode,
    QuasiCyclicAlternantCode,
    QuasiCyclicCode,
    QuasiTwistedCode,
    ReedSolomonCodeOverRing,
    error_rate_curve,
    find_best_code,
    find_codes,
    find_quasi_cyclic_codes,
    find_records,
    primitive_root_of_unity,
    read_code,
    simulate,
)
from sage_qbch.codes.base.derivations import derive
from sage_qbch.storage import Stored, describe, restore

FOLDER = DATA / "format_1"


def experiment(checkpoint=None, trials=10000):
    C = QuasiBCHCode(GF(16), 15, 2, 7)
    channels = [BlockSymmetricChannel(C.ambient_space(), 2, 0.2), BlockErrorChannel(C.ambient_space(), 2, (3, 5))]
    return simulate(C.decoder("Collaborative"), channels, trials=trials, seed=7, checkpoint=checkpoint)


def one_of_each_kind():
    C = QuasiBCHCode(named_field(3, 2), 10, 2, 5, offset=3)
    x = GF(4, "a")["x"].gen()
    right = C.reed_solomon_supercode()
    codes = [
        C,
        QuasiBCHCode(GF(4), 21, 2, 5),
        QuasiCyclicCode(6, [[x + 1, x**2 + x.base_ring().gen()]]),
        right,
        LeftReedSolomonCode(right.evaluation_points()[:4], 2),
        InterleavedCode([sage.codes.ReedSolomonCode(GF(7), ZZ(6), ZZ(k)) for k in (2, 3)]),
    ]
    encoders = [
        code.encoder(name)
        for code in codes
        for name, kind in sorted(code._registered_encoders.items())
        if issubclass(kind, Stored) and name != "Systematic"
    ]
    decoders = [C.decoder(name) for name in ("InterleavedRS", "WelchBerlekamp", "Collaborative", "ErrorErasure")]
    decoders += [C.decoder("GuruswamiSudan", tau=2), right.decoder(), codes[-1].decoder(row_decoders="Gao")]
    others = [
        BlockErrorErasureChannel(C.ambient_space(), 2, 1, (0, 2)),
        experiment(),
        find_codes(2, 2, 5, 2, 2, draws=5),
    ]
    return [*codes, *encoders, *decoders, *others]


def curve(checkpoint=None, trials=2000):
    decoder = QuasiBCHCode(GF(16), 15, 2, 7).decoder("Collaborative")
    return error_rate_curve(decoder, [0.1, 0.001], trials=trials, seed=7, checkpoint=checkpoint)


def kinds_of_version_1_1():
    C = QuasiBCHCode(GF(16), 15, 2, 9)
    u = GF(3)["u"].gen()
    root = primitive_root_of_unity(sage.Zmod(4), 2, 3)
    codes = [
        QuasiTwistedCode.from_strings(GF(5), 3, 2, [["21", "12"]]),
        BlockLinearCode(sage.matrix(GF(3), [[1, 2, 0, 1], [0, 1, 1, 1]]), 2),
        C.shortened_blocks([4, 14]).punctured_blocks([1]),
        C.shortened([3, 14]),
        C.punctured([3]),
        C.extended_code(),
    ]
    rings = [
        ReedSolomonCodeOverRing([root**j for j in range(3)], 1, side="left"),
        ReedSolomonCodeOverRing(list(map(u.parent().quotient(u**2), (0, 1, 2 + u))), 2),
    ]
    rows = InterleavedCode([sage.codes.ReedSolomonCode(GF(7), ZZ(6), ZZ(k)) for k in (2, 3)])
    decoders = [C.decoder(name) for name in ("IndependentRows", "Spectral", "Syndrome")]
    decoders += [C.decoder("Power", tau=5), C.decoder("Nearest", metric="block"), rows.decoder("ErrorErasure")]
    encoders = [rows.encoder("Systematic"), *(code.encoder() for code in codes + rings)]
    return [*codes, *rings, *encoders, *decoders, *(code.decoder() for code in codes + rings), curve()]


def kinds_of_version_1_2():
    C = QuasiBCHCode(GF(3), 8, 1, 4)
    F = GF(16)
    goppa = BlockLinearCode(sage.codes.GoppaCode(F["x"]([1, 1, 0, 1]), list(F)))
    built = [
        C.juxtapose(C),
        C.construction_x(QuasiBCHCode(GF(3), 8, 1, 5), C.shortened(range(3))),
        C.permuted_code([2, 3, 1]),
    ]
    # The form of their matrices is that of the host that saved them.
    built = [restore(1, (*describe(code)[:-1], ("is_echelon", True))) for code in built]
    codes = [goppa, *built]
    return [*codes, *(code.encoder() for code in codes), goppa.decoder("Algebraic"), built[-1].decoder("Spectral")]


def soft_experiment(checkpoint=None, trials=3000):
    C = QuasiBCHCode(GF(8), 7, 2, 5)
    channels = [GaussianChannel(C, ebn0_db) for ebn0_db in (1, 2.5)]
    return simulate(C.decoder("Chase"), channels, trials=trials, seed=7, checkpoint=checkpoint)


def soft_kinds():
    C = QuasiBCHCode(GF(2), 15, 1, 5).extended_code()
    return [C.decoder("OrderedStatistics", order=2), C.decoder("GeneralizedMinimumDistance"), soft_experiment()]


def kinds_of_version_1_3():
    a = GF(16).gen()
    alternant = QuasiCyclicAlternantCode(GF(4), a**5, a.powers(4), [1, a, a, 1], 4, offset=1)
    C = QuasiBCHCode(GF(2), 17, 1, 2)
    decoders = [alternant.decoder(), C.decoder("HartmannTzeng"), C.dual_code().decoder("ErrorErasure")]
    word = [1, 0, 1] + [0] * 14
    steps = [C.decoder(name).steps(word) for name in ("InterleavedRS", "WelchBerlekamp")]
    parity = BlockLinearCode(sage.matrix(GF(2), [[1, 0, 1], [0, 1, 1]]))
    outer = QuasiBCHCode(GF(4), 3, 1, 2)
    joined = [outer.concatenated(parity), outer.extended_code().concatenated(parity)]
    joined.append(
        derive("constructed", "tails", [QuasiBCHCode(GF(2), 15, 1, 5), QuasiBCHCode(GF(2), 15, 1, 7), parity])
    )
    bursts = simulate(outer.decoder(), GilbertElliottChannel(outer, 0.1, 0.3, 0.8, 0.01), trials=1000)
    coders = [coder for code in joined for coder in (code.encoder(), code.decoder("Algebraic"))]
    return [alternant, alternant.encoder(), *decoders, *steps, *joined, *coders, bursts]


def long_code(m):
    return QuasiCyclicCode.from_strings(GF(2), m, [["1", "1101000110111010110011100101"]])


def encoded_words(things):
    encoders = [thing for thing in things if hasattr(thing, "encode_batch")]
    return [[[integer(x) for x in row] for row in encoder.generator_matrix()] for encoder in encoders]


@pytest.mark.parametrize(
    ("name", "build"),
    [
        ("objects", one_of_each_kind),
        ("more_objects", kinds_of_version_1_1),
        ("constructed_objects", kinds_of_version_1_2),
        ("soft_objects", soft_kinds),
        ("algebraic_objects", kinds_of_version_1_3),
    ],
)
def test_saved_objects_load_whole_and_encode_as_they_did(name, build):
    things, words = sage.load(str(FOLDER / f"{name}.sobj"))
    assert list(map(describe, things)) == list(map(describe, build()))
    assert encoded_words(things) == words


def codes_with_sparse_checks():
    x = GF(2)["x"].gen()
    checks = QuasiCyclicCode(7, [[x**0, x, x**3], [x**0, x**2, x**6]])
    plain = BlockLinearCode(sage.matrix(GF(2), checks._structure_.given_matrix().tolist()))
    return [checks, checks.dual_code(), plain.dual_code()]


def test_saved_sparse_checks_load_as_they_were_given():
    loaded = sage.load(str(FOLDER / "sparse_objects.sobj"))
    assert describe(loaded, "save") == describe(codes_with_sparse_checks(), "save") != describe(loaded)


def test_a_saved_checkpoint_resumes_and_extends(tmp_path):
    path = Path(shutil.copy(FOLDER / "checkpoint.txt", tmp_path))
    assert experiment(path) == experiment()
    assert path.read_bytes() == (FOLDER / "checkpoint.txt").read_bytes()
    assert experiment(path, 15000) == experiment(None, 15000)


def test_saved_soft_counts_load_resume_and_extend(tmp_path):
    things, _ = sage.load(str(FOLDER / "soft_objects.sobj"))
    path = Path(shutil.copy(FOLDER / "soft_counts.txt", tmp_path))
    assert things[-1].to_csv() == soft_experiment(path).to_csv() == soft_experiment().to_csv()
    assert path.read_bytes() == (FOLDER / "soft_counts.txt").read_bytes()
    assert soft_experiment(path, 5000).to_csv() == soft_experiment(None, 5000).to_csv()


def test_a_saved_curve_resumes_and_extends(tmp_path):
    path = Path(shutil.copy(FOLDER / "curve.txt", tmp_path))
    assert curve(path) == curve()
    assert path.read_bytes() == (FOLDER / "curve.txt").read_bytes()
    assert curve(path, 3000) == curve(None, 3000)


def test_a_saved_proof_has_the_units_of_today(tmp_path):
    def stages(path):
        records = [line.split() for line in path.read_text().splitlines()[4:]]
        return {stage: numbers[0] for _, stage, *numbers in records if stage != "0"}

    old = shutil.copy(FOLDER / "distance.txt", tmp_path)
    new = tmp_path / "new.txt"
    assert long_code(52).minimum_distance(checkpoint=old) == long_code(52).minimum_distance(checkpoint=new)
    assert stages(new) == stages(FOLDER / "distance.txt") != {}


def test_a_half_counted_distribution_resumes(tmp_path):
    path = shutil.copy(FOLDER / "weights.txt", tmp_path)
    assert long_code(33).weight_distribution(checkpoint=path) == long_code(33).weight_distribution()


def test_a_saved_search_keeps_its_best_code(tmp_path):
    path = Path(shutil.copy(FOLDER / "search.txt", tmp_path))
    (best,) = find_quasi_cyclic_codes(GF(2), 20, 3, 20, time_limit=0, checkpoint=path)
    assert (best.dimension, best.distance, best.code.minimum_distance()) == (20, 17, 17)


def test_a_saved_search_for_the_best_code_keeps_it_with_its_construction(tmp_path):
    path = Path(shutil.copy(FOLDER / "best_code.txt", tmp_path))
    result = find_best_code(GF(3), 63, 14, target=28, time_limit=0, checkpoint=path)
    assert result == sage.load(str(FOLDER / "best_code.sobj"))
    assert result[0].distance == result[0].code.minimum_distance() == 28
    assert result[0].construction.endswith("m = 20 and constant 2; Construction X with a [3, 2, 2] code")
    assert path.read_bytes() == (FOLDER / "best_code.txt").read_bytes()


def test_a_saved_sweep_keeps_its_finds(tmp_path):
    path = Path(shutil.copy(FOLDER / "records.txt", tmp_path))
    found = find_records(GF(3), [129, 130], 12, time_limit=0, checkpoint=path)
    assert [(each.length, each.code.minimum_distance()) for each in found] == [(129, 71), (130, 72)]


def test_a_saved_list_decoder_loads_although_it_would_now_be_refused():
    C = QuasiBCHCode(GF(1024), 1023, 1, 513)
    decoder = restore(1, ("object", "GuruswamiSudanDecoder", ("code", describe(C)), ("tau", 300)))
    assert (decoder.decoding_radius(), decoder.decode_to_code([1] + [0] * 1022)) == (300, [C.zero()])
    with pytest.raises(ValueError, match="largest practical tau"):
        decoder.decode_to_code([1] * 300 + [0] * 723)


def codes_in_files():
    fields = GF(2), GF(4), GF(8, "b", modulus=GF(2)["x"]([1, 0, 1, 1])), GF(13), GF(49)
    rows = [[1, 0, 5, 12, 2, 47], [1, 1, 3, 0, 10, 6]]
    return {
        f"code_gf{F.order()}": BlockLinearCode(sage.matrix([[element(F, n % F.order()) for n in r] for r in rows]), 3)
        for F in fields
    }


@pytest.mark.parametrize("suffix", ["txt", "m", "g", "alist"])
def test_files_of_codes_keep_reading(suffix):
    for name, code in codes_in_files().items():
        path = FOLDER / f"{name}.{suffix}"
        if suffix == "alist":
            assert read_code(path, code.base_field()) == code
        else:
            read = read_code(path)
            assert (read, read.generator_matrix(), read.block_size()) == (code, code.generator_matrix(), 3)


def test_a_checkpoint_of_a_sum_that_is_now_regrouped_goes_on(tmp_path):
    summand = QuasiBCHCode(GF(2), 3, 1, 3)
    is_echelon = summand.direct_sum(summand)._arguments_()["is_echelon"]  # it follows Sage, and is in the digest
    path = Path(shutil.copy(FOLDER / ("long_sum_counts.txt" if is_echelon else "long_sum_counts_on_9_5.txt"), tmp_path))
    before = path.read_text()

    def run(sums):
        code = summand
        for _ in range(sums):
            code = code.direct_sum(summand)
        return simulate(code.decoder(), BlockErrorChannel(code, 1), trials=3, checkpoint=path, progress=False)

    run(70)
    assert path.read_text().startswith(before + "0 3 ")
    with pytest.raises(ValueError, match="another experiment"):
        run(71)


def test_a_sum_too_deep_for_any_old_checkpoint_refuses_a_foreign_one(tmp_path):
    code = summand = QuasiBCHCode(GF(2), 3, 1, 3)
    for _ in range(400):
        code = code.direct_sum(summand)
    with pytest.raises(ValueError, match="another experiment"):
        code.minimum_distance(checkpoint=shutil.copy(FOLDER / "distance.txt", tmp_path))
