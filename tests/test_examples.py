import shlex
import subprocess
import sys

import nbformat
import pytest
from notebooks import NOTEBOOKS, executed, shown

from sage_qbch import BlockErrorChannel, QuasiBCHCode, plot_error_rates, simulate
from sage_qbch.support.compat import GF


@pytest.mark.slow
@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_the_stored_outputs_of_the_notebooks_are_true(path):
    stored = shown(nbformat.read(path, as_version=4))
    assert stored, "store them by make outputs"
    assert shown(executed(path)) == stored


def test_every_decoder_works_in_a_fresh_session():
    program = """
from sage_qbch import *
from sage.rings.finite_rings.finite_field_constructor import GF
C = QuasiBCHCode(GF(7), 6, 2, 5)
for name in "InterleavedRS", "WelchBerlekamp", "Collaborative", "IndependentRows", "Power", "Spectral", "Nearest":
    assert not C.decode_to_code([1] + [0] * 11, name)
assert not C.decode_to_code(([1] + [0] * 11, [0] * 12), "ErrorErasure")
assert not C.decode_to_code([1] + [0] * 11, "GuruswamiSudan", tau=3)[0]
"""
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stderr == ""


def test_the_prompt_has_sage_and_the_package():
    command = [sys.executable, "-m", "IPython", "--ext", "sage_qbch", "-c", "print(QuasiBCHCode(GF(2), 2^3 - 1, 1, 3))"]
    assert "[7, 4] Quasi-BCH" in subprocess.run(command, capture_output=True, text=True, check=True).stdout


def test_a_missing_matplotlib_names_a_command_for_this_python(monkeypatch):
    C = QuasiBCHCode(GF(2), 7, 1, 3)
    result = simulate(C.decoder(), BlockErrorChannel(C.ambient_space(), 1, 1), trials=1)
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ModuleNotFoundError) as error:
        plot_error_rates(result)
    command = str(error.value).splitlines()[-1]
    assert shlex.split(command) == [sys.executable, "-m", "pip", "install", "matplotlib"]
