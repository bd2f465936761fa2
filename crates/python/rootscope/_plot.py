"""Whatever can be drawn: in a notebook, or into a file."""

from __future__ import annotations

import base64
import contextlib
import inspect
import os
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from numpy.typing import NDArray

from . import _native

if TYPE_CHECKING:
    from ._fit import Fit, FitOptions
    from ._widget import Widget

Place = str | os.PathLike[str]

# In CSS pixels.
_SIZE = (700, 500)


def floats(packed: bytes) -> NDArray[np.float64]:
    """The array cannot be written to, since the plot would not follow."""
    return np.frombuffer(packed, np.float64)


def warn(notices: list[str]) -> None:
    """Tells of what is missing or doubtful, at the user's own line."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__ and frame.f_back:
        level, frame = level + 1, frame.f_back
    for notice in notices:
        warnings.warn(notice, stacklevel=level)


class Shown:
    """Is its widget, as the value of a notebook's cell."""

    def show(self) -> Widget:
        raise NotImplementedError

    def _still(self) -> dict[str, str]:
        """For where no kernel runs."""
        return {}

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        live = self.show()._repr_mimebundle_()
        return {**(live[0] if isinstance(live, tuple) else live or {}), **self._still(), "text/plain": repr(self)}


class Plot(Shown):
    """A canvas, a stack or a function, say."""

    def __init__(self, drawable: _native.Drawable) -> None:
        self._drawable = drawable
        self.name, self.title = drawable.names()
        # Makes a widget of the stored object, if there is one.
        self._stored: Callable[..., Widget] | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_stored": None}

    def show(self, option: str = "", *, height: int = 480) -> Widget:
        """The live widget, with one of ROOT's draw options."""
        from ._widget import Widget

        if self._stored:
            return self._stored(option=option, height=height)
        file, option = self._drawable.to_widget(option)

        def read(spans: list[tuple[int, int]]) -> list[bytes]:
            return [file[offset : offset + length] for offset, length in spans]

        return Widget("plot.root", len(file), read, option=option, height=height)

    def _still(self, option: str = "") -> dict[str, str]:
        # The widget names what keeps a plot from being drawn.
        with contextlib.suppress(_native.Error):
            return {"image/png": base64.b64encode(self._drawable.picture(option, "png", _SIZE)[0]).decode()}
        return {}

    def save(self, path: Place, option: str = "", *, size: tuple[int, int] = _SIZE, force: bool = False) -> None:
        """Writes a ROOT file or a picture, by the ending: root, png, svg, pdf or eps. Only `force` replaces a file."""
        ending = os.path.splitext(path)[1].removeprefix(".").lower()
        if ending not in ("root", "png", "svg", "pdf", "eps"):
            raise _native.Error(f"{os.fspath(path)} must end in .root, .png, .svg, .pdf or .eps.")
        if ending == "root" and option:
            raise _native.Error("A draw option is for pictures, and not for ROOT files.")
        if ending == "root":
            data = self._drawable.to_root(self.name)
        else:
            data, notices = self._drawable.picture(option, ending, size)
            warn(notices)
        _native.write(os.fspath(path), data, force)

    def fit(self, model: str, **options: Unpack[FitOptions]) -> Fit:
        """As TH1::Fit, with a formula such as `gaus(0)+expo(3)`. The plot is not changed."""
        from ._fit import Fit, settings_of

        return Fit(*self._drawable.fit(model, settings_of(**options)))

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name}: {self.title}>"


class Graph(Plot):
    """Points. An array of errors has two rows, the lengths of the bars down and up, as matplotlib takes them."""

    def __init__(self, drawable: _native.Drawable) -> None:
        super().__init__(drawable)
        coordinates, errors = drawable.points()
        self.x, self.y, *rest = map(floats, coordinates)
        # Of a TGraph2D.
        self.z = rest[0] if rest else None
        bars = [floats(own).reshape(2, len(self.x)) for own in errors]
        self.x_errors: NDArray[np.float64] | None = bars[0] if bars else None
        self.y_errors: NDArray[np.float64] | None = bars[1] if bars else None
