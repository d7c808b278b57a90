"""Builds the optional compiled kernel. Whether passagemath comes unasked is decided in tools/build_backend.py."""

import os
import platform
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext

REQUIREMENTS = Path("sage_qbch", "passagemath.txt").read_text(encoding="utf-8").splitlines()
PASSAGEMATH = [line for line in REQUIREMENTS if not line.startswith("#")]
# Sage's groups, graphs and GAP, in the releases of the other parts. Like those, they are not for a real Sage.
GROUPS = [
    line.replace("modules", part)
    for part in ("groups", "gap", "graphs")
    for line in PASSAGEMATH
    if line.startswith("passagemath-modules")
]
PLOT = ["matplotlib>=3.5"]
DASK = ["distributed>=2023.1"]
# From 3.6 on, pytest-xdist runs tests in the main thread, which signals and PARI need.
TEST = ["pytest", "pytest-xdist>=3.6", "nbclient", "nbformat", "ipykernel", "Cython>=3.0", "setuptools"]


def kernel() -> list[Extension]:
    """Return the two builds of the kernel: for fields of up to 2^20 elements, and of up to 2^64."""
    folder = Path("sage_qbch", "kernel")
    # On x86-64 the same short loop runs up to a third slower, by where the linker happens to put it. On ARM no gain is
    # known, and the padding would be up to 15 instructions that run.
    aligned_loops = ["-falign-loops=64"] if platform.machine() == "x86_64" else []
    extensions = [
        Extension(
            f"sage_qbch.kernel.{name}",
            sources=[str(folder / f"{name}.pyx"), *sorted(map(str, folder.glob(sources)))],
            depends=sorted(map(str, [*folder.glob("c/*.[ch]"), *folder.glob("*.pxi")])),
            include_dirs=[str(folder / "c")],
            extra_compile_args=["-O3", "-std=gnu11", "-fvisibility=hidden", *flags],
        )
        for name, sources, flags in (
            ("_native", "c/*.c", aligned_loops),
            ("_wide", "c/wide/*.c", ["-falign-functions=64", "-DQBCH_WIDE"]),
        )
    ]
    compiles_nothing = {"sdist", "egg_info", "dist_info"}.intersection(sys.argv)
    if compiles_nothing:
        return extensions
    extensions = cythonize(extensions, build_dir="build")
    for extension in extensions:
        # Without a compiler the package still installs, and runs on Sage's arithmetic.
        extension.optional = not os.environ.get("SAGE_QBCH_REQUIRE_KERNEL")
    return extensions


class BuildKernel(build_ext):
    """Compiles the files side by side, and names each."""

    def build_extensions(self) -> None:
        compile_files = self.compiler.compile
        # Debugging symbols would take a third of the time.
        symbols = [] if self.debug or "-g" in os.environ.get("CFLAGS", "") else ["-g0"]

        def compile_each(sources: list[str], extra_postargs: list[str], **options: object) -> list[str]:
            def compile_one(source: str) -> list[str]:
                print(f"compiling {Path(source).name}", flush=True)
                only_binds = Path(source).name.startswith("_")  # Cython's output, whose loops are in the other files
                flags = [*extra_postargs, *symbols, *["-O1"] * only_binds]
                return compile_files([source], extra_postargs=flags, **options)

            with ThreadPoolExecutor(os.cpu_count()) as pool:
                return [file for files in pool.map(compile_one, sources) for file in files]

        self.compiler.compile = compile_each
        super().build_extensions()


setup(
    name="sage_qbch",
    version=re.findall(r'__version__ = "(.*)"', Path("sage_qbch", "__init__.py").read_text(encoding="utf-8"))[0],
    description="Quasi-BCH codes for SageMath",
    long_description=Path("README.rst").read_text(encoding="utf-8"),
    long_description_content_type="text/x-rst",
    author="The sage_qbch developers",
    license="GPL-2.0-or-later",
    license_files=["LICENSE"],
    keywords=["SageMath", "coding theory", "error-correcting codes", "quasi-BCH", "quasi-cyclic", "Reed-Solomon"],
    classifiers=[
        "Intended Audience :: Education",
        "Intended Audience :: Science/Research",
        "Operating System :: POSIX :: Linux",
        "Programming Language :: C",
        "Programming Language :: Cython",
        "Programming Language :: Python :: 3",
        "Topic :: Scientific/Engineering :: Mathematics",
    ],
    python_requires=">=3.10",
    packages=find_packages(include=["sage_qbch*"]),
    include_package_data=False,
    package_data={"sage_qbch": ["passagemath.txt"], "sage_qbch.finding": ["brouwer.npz"]},
    ext_modules=kernel(),
    cmdclass={"build_ext": BuildKernel},
    install_requires=["tqdm", "cloudpickle>=2", "igraph>=0.10.5"],
    extras_require={
        "passagemath": PASSAGEMATH,
        "groups": [*PASSAGEMATH, *GROUPS],
        "plot": PLOT,
        "dask": DASK,
        "notebook": ["notebook", "ipykernel", *PLOT],
        "dev": [*TEST, *PLOT, *DASK, "ruff", "mypy", "sphinx", "furo", "sphinx-mathjax-offline"],
        "bench": ["galois", "bchlib", *PLOT],
    },
)
