import numpy as np
import pytest
from reference import GF, ZZ, corrupt, matrix, sage, to_array, to_vector, vector

from sage_qbch import QuasiBCHCode
from sage_qbch.arrays.symbols import symbols

# isort: split
from sage.coding.encoder import EncodingError


def forms(word, ell):
    blocks = [word[j : j + ell] for j in range(0, len(word), ell)]
    (array,) = to_array([word])
    yield from (word, word.sparse_vector(), list(word), tuple(word), blocks, [list(block) for block in blocks])
    yield from (array, array.reshape(-1, ell), list(array.reshape(-1, ell)), np.array(list(word), dtype=object))
    if word.base_ring().degree() == 1:
        yield from (array.tolist(), vector(ZZ, array.tolist()), [int(x) - word.base_ring().order() for x in word])


@pytest.mark.parametrize(("q", "m", "ell"), [(2, 7, 3), (4, 5, 2), (5, 4, 2), (9, 8, 1), (2**70, 3, 2)])
def test_all_forms_give_one_result(q, m, ell):
    C = QuasiBCHCode(GF(q), m, ell, 3)
    message = sage.random_vector(GF(q), C.dimension())
    c = C.encode(message)
    y = corrupt(C, c, 1)
    for form in forms(y, ell):
        before = repr(form)
        assert C.decode_to_code(form) == C.decode_to_code(form, "WelchBerlekamp") == c
        assert C.decode_to_code(form).parent() is C.ambient_space()
        assert form not in C
        assert (C.block_weight(form), C.syndrome(form), C.psi(form)) == (C.block_weight(y), C.syndrome(y), C.psi(y))
        assert repr(form) == before
    assert all(form in C and C.unencode(form) == message for form in forms(c, ell))
    assert all(C.encode(form) == c for form in forms(message, 1))
    assert C.decode_to_code(c) is not c
    with pytest.raises(EncodingError):
        C.unencode(y)


@pytest.mark.parametrize(
    ("word", "cause"),
    [
        ([0] * 9, "length 9, but it must have length 10"),
        (vector(GF(4), 11), "length 11"),
        ([[0, 0]] * 4, "4 blocks of length 2"),
        ([[0, 0]] * 4 + [[0]], "length 1 or 2"),
        (np.zeros((2, 5), dtype=int), "2 blocks of length 5"),
        (vector(GF(3), 10), "wrong field"),
        (vector(GF(16), 10), "wrong field"),
        (vector(GF(4, "a"), 10), "wrong field"),
        ([ZZ(1) / 3] * 10, "1/3"),
        ([1.0] * 10, "neither an integer"),
        (np.zeros(10), "integers, not float64"),
        (np.arange(10), r"word\[9\] is 9"),
        ("0" * 10, "not str"),
        (None, "not NoneType"),
        (matrix(GF(4), 5, 2), "must be a vector"),
    ],
)
def test_bad_words_are_refused(word, cause):
    C = QuasiBCHCode(GF(4), 5, 2, 3)
    with pytest.raises((TypeError, ValueError), match=cause):
        C.decode_to_code(word)
    assert word not in C


def test_an_ambiguous_integer_is_refused_with_what_to_type():
    C = QuasiBCHCode(GF(4), 5, 2, 3)
    F = GF(4)
    for ask in C.decode_to_code, C.__contains__:
        with pytest.raises(ValueError, match=r"entry 9 .* ambiguous") as error:
            ask([1] * 9 + [2])
        assert eval(str(error.value).split("Type ")[1].split()[0], {"F": F}) == F.gen()
    with pytest.raises(ValueError, match="ambiguous"):
        QuasiBCHCode(F, 3, 1, 2, [[2]])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((GF(2), 14, 3, 3), "characteristic 2 divides m = 14"),
        ((GF(2), 7, 3, 8), "from 1 to m = 7"),
        ((GF(2), 7, 3, 0), "from 1 to m = 7"),
        ((GF(2), 7, 0, 3), "ell must be at least 1"),
        ((GF(2), ZZ(7) / 2, 3, 3), "m must be an integer"),
        ((GF(2), 7.0, 3, 3), "m must be an integer"),
        (("2", 7, 3, 3), "finite field"),
        ((sage.Zmod(4), 7, 3, 3), "finite field"),
        ((GF(2), 2**24 + 1, 1, 3), r"limit of 2\^24"),
        ((GF(2), 2**200 + 1, 1, 3), r"limit of 2\^24"),
        ((GF(2), 523, 1, 3), "degree 522 .* limit of 512"),
        ((GF(2), 1, 2**24, 1), "too large for memory"),
        (
            (GF(7), 6, 2, 3, [[2, 0], [0, 6]]),
            r"Gamma\^2 - 1 is singular.\nUse primitive_root_of_unity\(GF\(7\), 2, 6\)",
        ),
        ((GF(7), 6, 2, 3, [[3, 1], [0, 3]]), r"Gamma\^6 is not the identity"),
        ((GF(7), 6, 3, 3, [[3, 0], [0, 3]]), "must be 3 x 3"),
        ((GF(7), 6, 2, 3, [[3, 0], [3]]), "rows of one length"),
        ((GF(7), 6, 1, 3, [[ZZ(1) / 5]]), "1/5"),
        ((GF(4), 7, 1, 3, [[GF(8).gen()]]), "not an extension of GF"),
        ((GF(2), 6, 1, 3, matrix(GF(7), [[3]])), "characteristic"),
        ((GF(5), 6, 1, 3, matrix(GF(7), [[3]])), "wrong field"),
    ],
)
def test_bad_codes_are_refused(arguments, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        QuasiBCHCode(*arguments)


def test_bad_erasures_are_refused():
    decoder = QuasiBCHCode(GF(4), 5, 2, 3).decoder("ErrorErasure")
    word = vector(GF(4), 10)
    for received, cause in [(word, "pair"), ((word, [0] * 4), "length 4"), ((word, [2, 0, 0, 0, 0]), "only 0 and 1")]:
        with pytest.raises((TypeError, ValueError), match=cause):
            decoder.decode_to_code(received)


@pytest.mark.parametrize(
    ("q", "m", "dtype"),
    [
        (2, 7, "uint8"),
        (256, 5, "uint8"),
        (257, 4, "uint16"),
        (2**17, 3, "uint32"),
        (2**40, 3, "uint64"),
        (2**70, 3, "O"),
    ],
)
@pytest.mark.parametrize("name", ["InterleavedRS", "Collaborative", "ErrorErasure", "WelchBerlekamp"])
def test_batches_match_single_words(q, m, dtype, name):
    C = QuasiBCHCode(GF(q), m, 2, 3)
    messages = [sage.random_vector(GF(q), C.dimension()) for _ in range(5)]
    codewords = C.encoder().encode_batch(to_array(messages), threads=2)
    assert [to_vector(GF(q), c) for c in codewords] == list(map(C.encode, messages))
    found, counts = C.decoder(name).decode_batch(to_array(corrupt(C, C.encode(u), 1) for u in messages), threads=3)
    assert np.array_equal(found, codewords)
    assert counts.tolist() == [1] * 5
    assert found.dtype == codewords.dtype == np.dtype(dtype)


def test_batches_of_any_type_and_layout():
    C = QuasiBCHCode(GF(16), 15, 2, 5)
    words = np.random.default_rng(0).integers(0, 16, (40, 30)).astype(np.uint8)
    words[::2, 4:] = 0
    expected, counts = C.decoder().decode_batch(words)
    assert set(counts) >= {-1, 2}
    assert np.array_equal(expected[counts < 0], words[counts < 0])
    frozen = words.copy()
    frozen.flags.writeable = False
    layouts = [frozen, np.asfortranarray(words), np.repeat(words, 2, axis=1)[:, ::2], words[::-1].copy()[::-1]]
    for form in [*layouts, *(words.astype(t) for t in ("int8", ">i4", "uint64", "O"))]:
        found, numbers = C.decoder().decode_batch(form)
        assert np.array_equal(found, expected)
        assert np.array_equal(numbers, counts)
        assert np.array_equal(form, frozen)
        assert np.array_equal(C.encoder().encode_batch(form[:, :22]), C.encoder().encode_batch(words[:, :22].copy()))
    assert [a.shape for a in C.decoder().decode_batch(words[:0], threads=2)] == [(0, 30), (0,)]
    assert C.decoder("ErrorErasure").decode_batch(words[:0], words[:0])[0].shape == (0, 30)
    assert C.encoder().encode_batch(words[:0, :22]).shape == (0, 30)


@pytest.mark.parametrize("copy", [False, True])
def test_the_kernel_gets_a_plain_aligned_array(copy):
    plain = np.arange(12, dtype=np.uint16).reshape(3, 4)
    unaligned = np.frombuffer(b"." + plain.tobytes(), dtype=np.uint16, offset=1).reshape(3, 4)
    assert not unaligned.flags.aligned
    for form in plain, unaligned, np.asfortranarray(plain), np.ma.array(plain), plain.astype(">u2"):
        checked = symbols(GF(257)).check_array(form, "words", copy=copy)
        assert type(checked) is np.ndarray
        assert checked.dtype == np.uint16
        assert checked.flags.aligned
        assert checked.flags.c_contiguous
        assert np.array_equal(checked, plain)
        if copy:
            assert not np.shares_memory(checked, form)


@pytest.mark.parametrize(
    ("dtype", "value"), [("uint8", 16), ("int8", -1), ("uint16", 256), ("uint64", 2**63), ("O", 2**70)]
)
def test_a_symbol_out_of_range_is_refused_with_its_position(dtype, value):
    C = QuasiBCHCode(GF(16), 15, 2, 5)
    words = np.zeros((4, 30), dtype=dtype)
    words[2, 7] = value
    with pytest.raises(ValueError, match=rf"words\[2, 7\] is {value},"):
        C.decoder().decode_batch(words)
    with pytest.raises(ValueError, match=r"messages\[2, 7\]"):
        C.encoder().encode_batch(words[:, :22])


def test_bad_batches_are_refused():
    decoder = QuasiBCHCode(GF(16), 15, 2, 5).decoder("ErrorErasure")
    words = np.zeros((4, 30), dtype=int)
    for arguments, cause in [
        ((words[0],), r"shape \(30,\)"),
        ((words[:, 1:],), r"shape \(any, 30\)"),
        ((words * 1.0,), "integers"),
        ((words.tolist(),), "NumPy array"),
        ((words, words[1:]), r"shape \(3, 30\)"),
        ((words, words + 2), r"erasures\[0, 0\] is 2"),
    ]:
        with pytest.raises((TypeError, ValueError), match=cause):
            decoder.decode_batch(*arguments)
    with pytest.raises(ValueError, match="threads"):
        decoder.decode_batch(words, threads=0)
