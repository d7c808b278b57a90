"""Installs the package by every route with a real pip, and looks at where passagemath lands.

Tiny stand-ins play Sage, passagemath and Cython, so a route takes seconds. Only pip and setuptools are downloaded.
``make installs`` runs this file; ``make test`` does not.
"""

import os
import shlex
import shutil
import subprocess
import sys
import venv
import zipfile
from importlib import metadata
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PARTS = [f"passagemath-{part}" for part in ("modules", "pari", "ntl", "flint", "linbox", "repl")]
OLDER, NEWEST = ("10.8.10", "10.8.13") if sys.version_info >= (3, 11) else ("10.6.10", "10.6.13")
ALL_OF_PASSAGEMATH = {**dict.fromkeys(PARTS, NEWEST), "numpy": "99", "scipy": "99"}

# The command of conda's Sage: it takes -c and a file, and neither -pip nor -python.
CONDA_SAGE = """#!{python}
import argparse
parser = argparse.ArgumentParser()
parser.add_argument("-c", "--command", nargs="?")
parser.add_argument("file", nargs="*")
exec(parser.parse_args().command)
"""


def run(*command, check=True, **options):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=600, **options)
    assert not (check and result.returncode), result.stdout + result.stderr
    return result


def write_wheel(folder, name, version, files=()):
    stem = f"{name.replace('-', '_')}-{version}"
    contents = {
        f"{stem}.dist-info/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n",
        f"{stem}.dist-info/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        f"{stem}.dist-info/RECORD": "",
        **dict(files),
    }
    with zipfile.ZipFile(folder / f"{stem}-py3-none-any.whl", "w") as wheel:
        for path, text in contents.items():
            wheel.writestr(path, text)


def write_sage(folder, text=""):
    (folder / "sage").mkdir(parents=True)
    (folder / "sage" / "__init__.py").write_text("")
    (folder / "sage" / "all.py").write_text(text)


def passagemath_in(folder):
    found = {part.name: part.version for part in metadata.distributions(path=[str(folder)])}
    assert "sage_qbch" in {name.replace("-", "_") for name in found}
    return {name: version for name, version in found.items() if name in ALL_OF_PASSAGEMATH}


@pytest.fixture(scope="session")
def wheels(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheels")
    run(sys.executable, "-m", "pip", "download", "--dest", folder, "setuptools")
    write_wheel(folder, "Cython", "3.0", {"Cython/Build.py": "def cythonize(extensions, **options): return []"})
    for name in "numpy", "scipy", "tqdm", "cloudpickle", "igraph":
        write_wheel(folder, name, "99")
    write_wheel(folder, "matplotlib", "3.5", {"matplotlib.py": ""})
    modules = {"sage/all__sagemath_modules.py": "raise SystemExit('passagemath starts')"}
    for version in OLDER, NEWEST, f"{OLDER}.post1":
        write_wheel(folder, PARTS[0], version, modules)
    for name in PARTS[1:]:
        for version in OLDER, NEWEST:
            write_wheel(folder, name, version)
    return folder


@pytest.fixture(scope="session")
def pips(tmp_path_factory):
    """A folder with the pip of Debian 12, and one with the newest."""
    folders = {}
    oldest = "pip==23.0.1" if sys.version_info < (3, 12) else "pip==24.2"
    for age, requirement in ("old", oldest), ("new", "pip"):
        folders[age] = tmp_path_factory.mktemp("pip")
        run(sys.executable, "-m", "pip", "install", "--compile", "--target", folders[age], requirement)
    return folders


@pytest.fixture
def source(tmp_path):
    folder = tmp_path / "source"
    for name in "sage_qbch", "tools":
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("*.so", "__pycache__"))
    for name in "setup.py", "pyproject.toml", "MANIFEST.in", "Makefile", "README.rst":
        shutil.copy(ROOT / name, folder)
    return folder


class Python:
    """A new environment that sees only the stand-ins. Those of one test share pip's cache."""

    def __init__(self, folder, wheels, pip):
        venv.create(folder, symlinks=True)
        self.folder = folder
        self.executable = folder / "bin" / "python"
        self.site = next(folder.glob("lib/python*/site-packages"))
        (self.site / "pip.pth").write_text(f"{pip}\n")
        self.variables = {
            "PATH": f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}",
            "HOME": str(folder.parent),
            "PIP_CONFIG_FILE": os.devnull,
            "PIP_CACHE_DIR": str(folder.parent / "cache"),
            "PIP_DISABLE_PIP_VERSION_CHECK": "1",
            "PIP_FIND_LINKS": str(wheels),
            "PIP_NO_COMPILE": "0",  # pip reads this 0 as "do not compile"
            "PIP_NO_INDEX": "1",
        }

    def run(self, *command, check=True):
        return run(*command, check=check, env=self.variables, cwd=self.folder)

    def pip(self, *arguments):
        return self.run(self.executable, "-m", "pip", *arguments).stdout

    def import_error(self):
        return self.run(self.executable, "-c", "import sage_qbch", check=False).stderr

    def passagemath(self):
        return passagemath_in(self.site)


@pytest.fixture
def new_python(tmp_path, wheels, pips):
    def make(name, pip="new", sage=False):
        python = Python(tmp_path / name, wheels, pips[pip])
        if sage:
            write_sage(python.site)
        return python

    return make


def url_of(kind, source, new_python):
    if kind == "folder":
        return source.as_uri()
    if kind == "commit":
        git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        run(*git, "init")
        run(*git, "add", ".")
        run(*git, "commit", "--no-gpg-sign", "--message", "Test")
        commit = run(*git, "rev-parse", "HEAD").stdout.strip()
        return f"git+file://localhost{source}@{commit}"  # the old pip wants a host
    builder = new_python("builder")
    if kind == "wheel":
        builder.pip("wheel", "--no-deps", source)
        return next(builder.folder.glob("*.whl")).as_uri()
    builder.pip("install", "setuptools", "Cython")
    run(builder.executable, "setup.py", "sdist", cwd=source)
    return next(source.glob("dist/*.tar.gz")).as_uri()


def readme_line(prompt):
    """Return the README's line that ends in this prompt, up to there. ``check_readme.sh`` runs the whole of it."""
    (line,) = [line for line in (ROOT / "README.rst").read_text().splitlines() if f" && {prompt}" in line]
    return line.strip().removeprefix("$ ").rpartition(" && ")[0]


def give_condas_command(python):
    command = python.folder / "bin" / "sage"
    command.write_text(CONDA_SAGE.format(python=python.executable))
    command.chmod(0o755)
    return command


@pytest.mark.parametrize(("pip", "options"), [("old", []), ("new", []), ("new", ["--editable"])], ids=str)
def test_a_plain_install_brings_passagemath_where_there_is_no_sage(pip, options, source, new_python):
    python = new_python("empty", pip)
    python.pip("install", *options, source)
    assert python.passagemath() == ALL_OF_PASSAGEMATH


@pytest.mark.parametrize(("pip", "options"), [("old", []), ("new", ["--use-feature=venv-isolation"])], ids=str)
def test_a_plain_install_leaves_a_sage_alone(pip, options, source, new_python):
    python = new_python("real", pip, sage=True)
    python.pip("install", *options, source)
    assert python.passagemath() == {}


@pytest.mark.parametrize(("kind", "pip"), [("sdist", "old"), ("commit", "new")])
def test_a_wheel_cached_for_an_empty_python_leaves_a_sage_alone(kind, pip, source, new_python):
    requirement = f"sage_qbch @ {url_of(kind, source, new_python)}"
    empty = new_python("empty", pip)
    empty.pip("install", requirement)
    assert empty.passagemath() == ALL_OF_PASSAGEMATH
    real = new_python("real", pip, sage=True)
    assert "Using cached sage_qbch" in real.pip("install", requirement)
    assert real.passagemath() == {}


@pytest.mark.parametrize("has_proc", [True, False])
def test_what_pip_wheel_makes_leaves_a_sage_alone(has_proc, source, new_python):
    if not has_proc:
        readers = [path for path in [source / "setup.py", *source.glob("tools/*.py")] if '"/proc' in path.read_text()]
        assert readers
        for path in readers:
            path.write_text(path.read_text().replace('"/proc', '"/no/proc'))
    empty = new_python("empty")
    empty.pip("wheel", source)
    real = new_python("real", sage=True)
    real.pip("install", *empty.folder.glob("*.whl"))
    assert real.passagemath() == {}


@pytest.mark.parametrize("is_relative", [False, True])
def test_a_sage_on_pythonpath_is_left_alone(is_relative, source, new_python):
    python = new_python("empty")
    write_sage(python.folder / "elsewhere")
    python.variables["PYTHONPATH"] = "elsewhere" if is_relative else str(python.folder / "elsewhere")
    python.pip("install", source)
    assert python.passagemath() == {}


@pytest.mark.parametrize(("options", "variables"), [(["-t", "folder"], {}), ([], {"PIP_TARGET": "folder"})], ids=str)
def test_a_folder_that_any_sage_may_read_gets_no_passagemath(options, variables, source, new_python):
    python = new_python("empty")
    python.variables.update(variables)
    python.pip("install", *options, source)
    assert passagemath_in(python.folder / "folder") == {}


def test_a_post_release_of_passagemath_is_completed_and_kept(source, new_python):
    python = new_python("partial")
    python.pip("install", f"passagemath-modules=={OLDER}.post1")
    python.pip("install", source)
    assert python.passagemath() == {**ALL_OF_PASSAGEMATH, **dict.fromkeys(PARTS, OLDER), PARTS[0]: f"{OLDER}.post1"}


@pytest.mark.parametrize("kind", ["folder", "wheel", "commit"])
def test_the_two_lines_of_the_readme(kind, source, new_python):
    url = url_of(kind, source, new_python)
    real = new_python("real", "old", sage=True)
    give_condas_command(real)
    real.run("sh", "-c", f"URL={shlex.quote(url)}; {readme_line('sage')}")
    assert real.passagemath() == {}
    empty = new_python("empty")
    empty.run("sh", "-c", f"URL={shlex.quote(url)}; {readme_line('env/bin/ipython')}")
    assert passagemath_in(next(empty.folder.glob("env/lib/python*/site-packages"))) == ALL_OF_PASSAGEMATH


def test_the_import_error_names_a_command_that_works_without_the_checkout(source, new_python):
    python = new_python("with a space")
    python.pip("install", url_of("wheel", source, new_python))
    shutil.rmtree(source)
    python.run("sh", "-c", python.import_error().splitlines()[-1])
    assert python.passagemath() == ALL_OF_PASSAGEMATH
    assert "passagemath starts" in python.import_error()


def test_the_import_error_names_uv_in_an_environment_of_uv(source, new_python):
    python = new_python("uv")
    (python.site / "pip.pth").unlink()
    with (python.folder / "pyvenv.cfg").open("a") as settings:
        settings.write("uv = 0.9.0\n")
    python.variables["PYTHONPATH"] = str(source)
    command = shlex.split(python.import_error().splitlines()[-1])
    assert command[:5] == ["uv", "pip", "install", "--python", str(python.executable)]


def test_a_broken_sage_shows_its_own_error_and_no_advice_to_cover_it(source, new_python):
    python = new_python("real")
    write_sage(python.site, "raise ImportError('libgap is missing')")
    python.variables["PYTHONPATH"] = str(source)
    error = python.import_error()
    assert error.splitlines()[-1] == "ImportError: libgap is missing"


def test_make_works_with_the_sage_command_of_conda(source, new_python):
    real = new_python("real", sage=True)
    real.run("make", "-C", source, f"SAGE={give_condas_command(real)}", ".venv-sage/has-plot")
    assert passagemath_in(next(source.glob(".venv-sage/lib/python*/site-packages"))) == {}
    real.run(source / ".venv-sage/bin/python", "-c", "import sage.all")


def test_make_keeps_its_passagemath_apart_from_a_sage_on_pythonpath(source, new_python):
    python = new_python("empty")
    write_sage(python.folder / "elsewhere", "raise SystemExit('the other Sage starts')")
    python.variables["PYTHONPATH"] = str(python.folder / "elsewhere")
    (source / "examples").mkdir()
    (source / "examples" / "demo.py").write_text("import sage_qbch")
    assert "passagemath starts" in python.run("make", "-C", source, "demo", check=False).stderr


def test_make_refuses_a_command_that_is_no_sage(source):
    assert "not a command that starts Sage" in run("make", "-C", source, "SAGE=false", check=False).stderr
