"""Programs written against a release keep working: no documented path or argument may go."""

import importlib
import importlib.metadata
import inspect
import pkgutil
import re
from pathlib import Path

import pytest

import sage_qbch

TESTS = Path(__file__).parent
PINNED = (TESTS / "data" / "public_surface.txt").read_text().splitlines()[1:]


def parameters(thing):
    """Return the parameters as they are typed, without annotations."""
    function = thing.__init__ if inspect.isclass(thing) else getattr(thing, "f", thing)  # f: under Sage's cache
    bare = [p.replace(annotation=p.empty) for p in inspect.signature(function).parameters.values()]
    return [text for text in str(inspect.Signature(bare))[1:-1].split(", ") if text not in ("self", "")]


def by_kind(texts):
    star = next((i for i, text in enumerate(texts) if text.startswith("*")), len(texts))
    return texts[:star], set(texts[star:]) - {"*"}


@pytest.mark.parametrize("line", PINNED)
def test_a_released_call_still_works(line):
    path, called, arguments = line.removesuffix(")").partition("(")
    if not called:
        thing = pkgutil.resolve_name(path)
        assert inspect.isclass(thing) or importlib.import_module(path) is thing
        return
    old_positional, old_named = by_kind(arguments.split(", ") if arguments else [])
    positional, named = by_kind(parameters(pkgutil.resolve_name(path)))
    assert len(positional) >= len(old_positional)
    assert all(old in (text, text.partition("=")[0]) for old, text in zip(old_positional, positional))
    assert old_named <= named
    assert all("=" in text or "*" in text for text in [*positional[len(old_positional) :], *named - old_named])


def test_the_reference_is_pinned():
    text = "".join(page.read_text() for page in (TESTS.parent / "doc" / "reference").glob("*.rst"))
    documented = set(re.findall(r"\.\. auto\w+:: (sage_qbch[\w.]+)", text))
    assert {f"sage_qbch.{name}" for name in sage_qbch.__all__} <= documented
    assert documented <= {line.partition("(")[0] for line in PINNED}


def test_no_further_module_path_is_promised():
    """A new name is documented as ``sage_qbch.Name``, or as a method."""
    text = "".join(page.read_text() for page in (TESTS.parent / "doc" / "reference").glob("*.rst"))
    assert len(set(re.findall(r"\.\. auto\w+:: (sage_qbch\.[a-z_]+\.[\w.]+)", text))) <= 104


def test_the_version_is_the_installed_one():
    assert sage_qbch.__version__ == importlib.metadata.version("sage_qbch")
    assert f"\nversion: {sage_qbch.__version__}\n" in (TESTS.parent / "CITATION.cff").read_text(encoding="utf-8")
