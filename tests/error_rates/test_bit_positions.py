"""The positions at which bit errors are counted are those that the manual names."""

import numpy as np
import pytest
from reference import GF, sage

from sage_qbch import BlockLinearCode, InterleavedCode, QuasiBCHCode, QuasiCyclicCode
from sage_qbch.error_rates.bit_errors import MessageBits

BCH = QuasiBCHCode(GF(2), 15, 1, 5)
x = GF(2)["x"].gen()


def counted(C):
    units = np.eye(C.length(), dtype=np.uint8)
    return np.flatnonzero(MessageBits(C).errors(0 * units, units)).tolist()


@pytest.mark.parametrize("C", [BCH, QuasiBCHCode(GF(2), 21, 3, 7), QuasiCyclicCode(7, [[1 + x, 1 + x + x**3]])])
def test_where_the_default_encoder_puts_the_message(C):
    message = C.encoder().message_space().random_element()
    assert C.encode(message).list_from_positions(counted(C)) == message.list()


def test_a_derived_code_keeps_the_positions_of_its_parent():
    assert counted(BCH) == list(range(8, 15))
    assert counted(BCH.extended_code()) == counted(BCH)
    assert counted(BCH.punctured([0])) == list(range(7, 14))
    assert counted(BCH.permuted_code(list(range(15, 0, -1)))) == list(range(7))
    assert counted(BCH.shortened([3, 14]).extended_code()) == [7, 8, 9, 11, 12]


@pytest.mark.parametrize(
    "C",
    [
        BlockLinearCode(BCH.generator_matrix()),
        InterleavedCode([BCH, BCH.dual_code()]),
        BCH.direct_sum(BCH),
        sage.codes.HammingCode(GF(2), 3),
    ],
)
def test_any_other_code_has_its_first_information_set(C):
    assert counted(C) == list(C.generator_matrix().pivots())
