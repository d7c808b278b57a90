"""Codes with sparse or few checks, for the tests and the benchmarks."""

import json
from pathlib import Path

import numpy as np

from sage_qbch import BlockLinearCode, QuasiCyclicCode
from sage_qbch.support.compat import GF, sage_globals

SPARSE = json.loads((Path(__file__).parent / "data" / "sparse_codes.json").read_text())


def _shift(m, steps):
    return np.roll(np.eye(m, dtype=int), steps, axis=1)


def _code_of(rows):
    return BlockLinearCode(sage_globals.matrix(GF(2), rows.tolist()))


def ldpc(entry):
    x = GF(2)["x"].gen()
    return QuasiCyclicCode(entry["m"], [[x**e for e in row] for row in entry["exponents"]]).dual_code()


def plain_ldpc(entry):
    return _code_of(np.block([[_shift(entry["m"], e) for e in row] for row in entry["exponents"]])).dual_code()


def bicycle(entry):
    """Return the row spaces of H_X and H_Z."""
    m, n = entry["orders"]
    A, B = (sum(np.kron(_shift(m, i), _shift(n, j)) for i, j in entry[name]) for name in "AB")
    return _code_of(np.hstack([A, B])), _code_of(np.hstack([B.T, A.T]))


def crc(polynomial, data_bits):
    """Column ``i`` of the checks is ``x^i`` modulo the polynomial, which is given by its bits."""
    degree = polynomial.bit_length() - 1
    columns = [1]
    while len(columns) < data_bits + degree:
        doubled = columns[-1] << 1
        columns.append(doubled ^ polynomial if doubled >> degree else doubled)
    return _code_of(np.array(columns) >> np.arange(degree)[:, None] & 1).dual_code()
