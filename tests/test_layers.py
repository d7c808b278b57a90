import ast
import re
from importlib.util import resolve_name
from pathlib import Path

from reference import TESTS

import sage_qbch

# A module may import its own layer and those before it, as the manual's architecture page says.
LAYERS = [
    "kernel",
    "support",
    "arrays",
    "algebra",
    "algorithms",
    "storage",
    "jobs",
    "channels",
    "codes",
    "files",
    "error_rates",
    "finding",
    "moved",
    "prompt",
]
ROOT = Path(sage_qbch.__file__).parent


def imports_of(path):
    """Yield each imported name, as the parts of its absolute path."""
    package = ".".join(path.parent.relative_to(ROOT.parent).parts)
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}".split(".") for alias in node.names)


def test_imports_point_one_way():
    for path in set(ROOT.rglob("*.py")) - {ROOT / "__init__.py"}:
        layer = path.relative_to(ROOT).with_suffix("").parts[0]
        for top, below, *_ in imports_of(path):
            assert top != "sage" or layer != "kernel", path
            assert top != "sage_qbch" or LAYERS.index(below) <= LAYERS.index(layer), path


def test_every_hook_is_on_the_architecture_page():
    of_sage_and_jupyter = {
        "_an_element_",
        "_latex_",
        "_mul_",
        "_repr_",
        "_repr_html_",
        "_repr_latex_",
        "_repr_png_",
        "_rich_repr_",
        "_sage_argspec_",
    }
    hook = re.compile(r"\b_[a-z][a-z_]*[a-z]_\b")
    used = {name for path in ROOT.rglob("*.py") for name in hook.findall(path.read_text())}
    assert used - of_sage_and_jupyter == set(hook.findall((TESTS.parent / "doc" / "architecture.rst").read_text()))


def test_only_the_doors_to_sages_algebra_guard_it():
    """Whatever else needs an element of PARI or a randomised algorithm of Sage goes through one of these."""
    guards = {"protect", "protect_field", "private_randomness"}
    doors = {path.stem for path in ROOT.rglob("*.py") if any(name in guards for *_, name in imports_of(path))}
    on_arrays = {"symbols", "sage_arithmetic"}
    of_fields = {"standard_fields", "embeddings", "roots", "rings", "spectrum"}
    for_foreign_objects = {"storage", "decoders"}
    assert doors == on_arrays | of_fields | for_foreign_objects
