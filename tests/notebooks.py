"""Runs the notebooks in ``examples/``. As a program, ``make outputs``, it stores what they give."""

import os
from pathlib import Path
from unittest.mock import patch

import nbformat
from nbclient import NotebookClient

EXAMPLES = Path(__file__).parent.parent / "examples"
NOTEBOOKS = sorted(EXAMPLES.glob("*.ipynb"))


def executed(path):
    """Return a notebook with new outputs, but without its progress bars, or any note on loading the package."""
    notebook = nbformat.read(path, as_version=4)
    with patch.dict(os.environ, JUPYTER_PATH=str(EXAMPLES / "jupyter")):
        NotebookClient(notebook, timeout=300, record_timing=False).execute()
    notebook.metadata.language_info = {"name": "python"}
    notebook.metadata.pop("widgets", None)
    for cell in notebook.cells:
        if "outputs" in cell:
            is_loading = cell.source.startswith("%load_ext")
            cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr" and not is_loading]
    return notebook


def shown(notebook):
    """Return the text of each output. The bytes of a picture, and Sage's LaTeX, differ from version to version."""
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    texts = [
        output.get("text") or "image/png" * ("image/png" in output.data) or output.data["text/plain"]
        for output in outputs
    ]
    return ["".join(text.split()) for text in texts]


if __name__ == "__main__":
    for path in NOTEBOOKS:
        nbformat.write(executed(path), path)
