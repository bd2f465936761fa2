"""The settings of a fit, and its result."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypedDict

import numpy as np

from . import _native
from ._plot import Plot, Shown

if TYPE_CHECKING:
    from ._widget import Widget

Ends = tuple[float | None, float | None]

_WITH_NUMBERS = "optfit=111"


class FitOptions(TypedDict, total=False):
    """Parameters are given by their names or their numbers."""

    # As for TH1::Fit.
    option: str
    # Of x, or one for each axis.
    range: tuple[float, float] | Sequence[tuple[float, float] | None] | None
    # What is left out is chosen from the data.
    start: Mapping[Any, float] | Sequence[float | None]
    # These stay at their start.
    fixed: Iterable[str | int]
    # An end that is None is open.
    limits: Mapping[Any, Ends]


def settings_of(
    option: str = "",
    range: Sequence[Any] | None = None,
    start: Mapping[Any, float] | Sequence[float | None] = (),
    fixed: Iterable[str | int] = (),
    limits: Mapping[Any, Ends] | None = None,
) -> _native.Settings:
    ranges = [] if range is None else [range] if all(np.isscalar(end) for end in range) else list(range)
    starts = start.items() if isinstance(start, Mapping) else enumerate(start)
    return (
        option,
        ranges,
        [(str(key), value) for key, value in starts if value is not None],
        [fixed] if isinstance(fixed, str) else [str(key) for key in fixed],
        [
            (str(key), (-math.inf if low is None else low, math.inf if high is None else high))
            for key, (low, high) in (limits or {}).items()
        ],
    )


class Fit(Shown):
    """The result of a fit. See `converged` before anything else. A number that is not known is NaN."""

    def __init__(self, outcome: dict[str, Any], picture: _native.Drawable) -> None:
        self.converged: bool = outcome["converged"]
        # Why it has not converged, and whatever else makes it doubtful.
        self.notices: list[str] = outcome["notices"]
        self.names: list[str] = outcome["names"]
        self.values: dict[str, float] = dict(zip(self.names, outcome["values"], strict=True))
        self.errors: dict[str, float] = dict(zip(self.names, outcome["errors"], strict=True))
        # With the option E. The way down is negative.
        self.minos: dict[str, tuple[float, float]] = {
            name: (down, up) for name, (down, up) in zip(self.names, outcome["minos"] or [], strict=False)
        }
        self.covariance = np.array(outcome["covariance"], np.float64)
        self.chi2: float = outcome["chi2"]
        self.ndf: int = outcome["ndf"]
        self.probability: float = outcome["probability"]
        # The data with the curve.
        self.plot = Plot(picture)

    def show(self, option: str = _WITH_NUMBERS, *, height: int = 480) -> Widget:
        return self.plot.show(option, height=height)

    def _still(self) -> dict[str, str]:
        return self.plot._still(_WITH_NUMBERS)

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        # A curve would hide that it is not to be trusted.
        return super()._repr_mimebundle_() if self.converged else {"text/plain": repr(self)}

    def __repr__(self) -> str:
        state = f"chi2/ndf = {self.chi2:.6g}/{self.ndf}" if self.converged else "NOT CONVERGED"
        rows = [f"{name} = {self.values[name]:.6g} ± {self.errors[name]:.3g}" for name in self.names]
        return "\n  ".join([f"Fit: {state}", *rows, *self.notices])
