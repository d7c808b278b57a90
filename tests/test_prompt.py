"""What ``?`` shows, and what a figure does at the prompt."""

import inspect

import pytest
from reference import sage
from sage.misc.sageinspect import sage_getargspec
from sage.repl.rich_output import get_display_manager
from sage.repl.rich_output.backend_doctest import BackendDoctest

import sage_qbch
from sage_qbch import BlockErrorChannel, QuasiBCHCode, plot_error_rates, simulate

C = QuasiBCHCode(2, 7, 1, 3)


def assert_true_call(thing):
    shown = sage_getargspec(thing)
    positional = [name for name in shown.args if name not in ("self", "cls")]
    defaults = dict(zip(reversed(shown.args), reversed(shown.defaults or ()))) | (shown.kwonlydefaults or {})
    parameters = inspect.signature(thing).parameters.values()
    assert positional == [each.name for each in parameters if each.kind == each.POSITIONAL_OR_KEYWORD]
    assert list(shown.kwonlyargs) == [each.name for each in parameters if each.kind == each.KEYWORD_ONLY]
    assert defaults == {each.name: each.default for each in parameters if each.default is not each.empty}


@pytest.mark.parametrize("name", sage_qbch.__all__)
def test_each_public_name_shows_its_call(name):
    assert_true_call(getattr(sage_qbch, name))


def test_so_do_methods_and_the_objects_that_can_be_called():
    for thing in C, C.encoder(), C.decoder(), BlockErrorChannel(C, 1):
        for name in dir(type(thing)):
            function = inspect.getattr_static(thing, name)
            if inspect.isfunction(function) and function.__module__.startswith("sage_qbch") and name[0] != "_":
                assert_true_call(getattr(thing, name))
    assert sage_getargspec(BlockErrorChannel(C, 1)).args == ["message"]
    assert type(C.encoder()).__call__(C.encoder(), [1, 0, 0, 0]) == C([1, 0, 0, 0])


def test_a_figure_is_shown_and_saved_as_sages_graphics_are(tmp_path):
    shown = []

    class Screen(BackendDoctest):
        def display_immediately(self, plain_text, rich_output):
            shown.append(rich_output.png.get())

    figure = plot_error_rates(simulate(C.decoder(), BlockErrorChannel(C, 2), trials=10))
    before = get_display_manager().switch_backend(Screen())
    try:
        figure.show(dpi=20)
        sage.show(figure)
    finally:
        get_display_manager().switch_backend(before)
    assert [image[1:4] for image in shown] == [b"PNG"] * 2
    assert len(shown[0]) < len(shown[1])

    figure.save(tmp_path / "rates.pdf")
    sage.save(figure, str(tmp_path / "rates.png"))
    assert (tmp_path / "rates.pdf").read_bytes()[:4] == b"%PDF"
    assert (tmp_path / "rates.png").read_bytes()[1:4] == b"PNG"
    pytest.importorskip("matplotlib", minversion="3.7", reason="Sage cannot pickle the axes of an earlier one")
    figure.save(tmp_path / "rates.sobj")
    assert sage.load(str(tmp_path / "rates.sobj")).axes[0].get_ylabel() == "Word error rate"
