"""Runs the kernel's tests, or a given script, on a copy built with AddressSanitizer and UBSan. It needs GCC."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parent.parent
FLAGS = "-fsanitize=address,undefined -fno-sanitize-recover=all -fno-wrapv -g1"


def main(folder: Path) -> int:
    for name in "sage_qbch", "tests":
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("*.so", "__pycache__"))
    for name in "setup.py", "pyproject.toml", "README.rst":
        shutil.copy(ROOT / name, folder)
    environment = {**os.environ, "SAGE_QBCH_REQUIRE_KERNEL": "1", "PYTHONPATH": str(folder)}
    build = [sys.executable, "setup.py", "--quiet", "build_ext", "--inplace"]
    subprocess.run(build, cwd=folder, env={**environment, "CC": "gcc", "CFLAGS": FLAGS, "LDFLAGS": FLAGS}, check=True)

    locate = (["gcc", f"-print-file-name={name}"] for name in ("libasan.so", "libstdc++.so"))
    environment["LD_PRELOAD"] = " ".join(subprocess.check_output(command, text=True).strip() for command in locate)
    # Python and Sage keep memory until they exit, and Sage's libraries mix their allocators.
    environment["ASAN_OPTIONS"] = "detect_leaks=0:alloc_dealloc_mismatch=0:new_delete_type_mismatch=0"
    # cysignals reports crashes itself, and one of its modules cannot be imported beside another handler for them.
    environment["ASAN_OPTIONS"] += ":handle_segv=0:handle_sigbus=0:handle_sigfpe=0"
    environment.setdefault("SAGE_QBCH_TEST_ROUNDS", "2")
    files = [
        "tests/kernel",
        "tests/arrays/test_arithmetic.py",
        "tests/algorithms/test_long_words.py",
        "tests/algorithms/test_search.py",
        "tests/codes/decoders/test_nearest.py",
        "tests/codes/decoders/test_soft.py",
        "tests/finding/test_find_quasi_cyclic_codes.py",
    ]
    tests = [sys.executable, *(sys.argv[1:] or ["-m", "pytest", "-q", "--capture=sys", *files])]
    return subprocess.run(tests, cwd=folder, env=environment).returncode


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        sys.exit(main(Path(name)))
