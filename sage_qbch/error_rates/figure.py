"""A figure of matplotlib that also behaves as Sage's graphics do."""

from __future__ import annotations

import io
import os
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from sage.misc.persist import dumps
from sage.repl.rich_output import get_display_manager
from sage.structure.sage_object import SageObject

from ..support.disk import write_bytes


class ErrorRateFigure(Figure, SageObject):
    """The prompt and a notebook show it without pyplot."""

    __hash__ = object.__hash__  # Sage's goes by the printed form

    def __repr__(self) -> str:
        return "Plot of error rates"

    __str__ = __repr__

    def show(self, warn: bool = True, **options: Any) -> None:
        """Show the figure now, as Sage shows a plot. The options are those of ``savefig``."""
        get_display_manager().display_immediately(self, **options)

    def save(self, filename: Any, **options: Any) -> None:
        """Write an image of the format that the name ends in, or with ``.sobj`` the figure itself."""
        if Path(filename).suffix in ("", ".sobj"):
            write_bytes(Path(filename).with_suffix(".sobj"), dumps(self))
        else:
            self.savefig(filename, **options)

    def _rich_repr_(self, display_manager: Any, **options: Any) -> Any:
        png = display_manager.types.OutputImagePng
        if display_manager.preferences.graphics == "disable" or png not in display_manager.supported_output():
            return None
        return png(self._repr_png_(**options))

    def savefig(self, fname: Any, **options: Any) -> None:
        """Do as matplotlib does. If that fails, a file that was there stays as it was."""
        if not isinstance(fname, (str, os.PathLike)):
            super().savefig(fname, **options)
            return
        path = Path(fname)
        if options.get("format") is None:
            if not path.suffix:
                path = path.with_name(f"{path.name.rstrip('.')}.{self.canvas.get_default_filetype()}")
            options["format"] = path.suffix.removeprefix(".")
        image = io.BytesIO()
        super().savefig(image, **options)
        write_bytes(path, image.getvalue())

    def _repr_png_(self, **options: Any) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png", **options)
        return image.getvalue()
