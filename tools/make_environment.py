"""Makes the Makefile's virtual environment: an empty one, or with ``--on-sage`` one that sees this Python's Sage."""

import importlib.metadata
import sys
import venv
from pathlib import Path


def main(folder: Path, on_sage: bool) -> None:
    venv.create(folder, with_pip=True, symlinks=True)
    constraints = ""
    if on_sage:
        # Sage may live in an environment of its own, which --system-site-packages would not reach.
        inherited = [path for path in sys.path[1:] if path.endswith("-packages")]
        lines = "".join(f"import site; site.addsitedir({path!r})\n" for path in inherited)
        (next(folder.glob("lib/python*/site-packages")) / "zz_sage.pth").write_text(lines)
        # Sage was compiled against these, so pip must not put newer ones in front of them.
        installed = {(d.metadata["Name"] or "").lower() for d in importlib.metadata.distributions()}
        for name in sorted(installed & {"numpy", "scipy"}):
            constraints += f"{name}=={importlib.metadata.version(name)}\n"
    (folder / "constraints.txt").write_text(constraints)


if __name__ == "__main__":
    main(Path(sys.argv[1]), "--on-sage" in sys.argv)
