"""Histograms and profiles, which follow the UHI protocols for plotting and for conversion."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._axes import Axis
from ._plot import Plot, floats

if TYPE_CHECKING:
    from ._query import Skipped

Floats = NDArray[np.float64]


def _ratio(above: Floats, below: Floats) -> Floats:
    return np.divide(above, below, out=np.zeros(above.shape), where=below != 0)


def _labels(by_bin: dict[int, str], bins: int) -> tuple[str, ...] | None:
    return tuple(by_bin.get(at + 1, "") for at in range(bins)) if by_bin else None


class Histogram(Plot):
    """Arrays are indexed `[x, y, z]`. With `flow`, each axis has one more bin at either end."""

    def __init__(
        self, drawable: _native.Drawable, selected: int | None = None, skipped: Sequence[Skipped] = ()
    ) -> None:
        super().__init__(drawable)
        data = drawable.bins()
        # Of a query: the rows that passed the cut, and the files that were left out.
        self.selected, self.skipped = selected, list(skipped)
        self.entries: float = data["entries"]
        # Along x.
        self.mean: float = data["mean"]
        self.std_dev: float = data["std_dev"]
        self.kind = "MEAN" if "weights" in data["cells"] else "COUNT"
        self.axes = tuple(
            Axis(name, title, floats(edges), is_regular, _labels(dict(labels), len(floats(edges)) - 1))
            for name, (title, edges, is_regular, labels) in zip("xyz", data["axes"], strict=False)
        )
        shape = [len(axis) + 2 for axis in self.axes]
        self._cells = {name: floats(own).reshape(shape, order="F") for name, own in data["cells"].items() if own}

    @property
    def label(self) -> str:
        return self.title

    def _within(self, cells: Floats, flow: bool) -> Floats:
        """A copy, since plotting libraries write to what they are given."""
        return (cells if flow else cells[(slice(1, -1),) * cells.ndim]).copy()

    def values(self, flow: bool = False) -> Floats:
        """As GetBinContent."""
        return self._within(self._cells["values"], flow)

    def errors(self, flow: bool = False) -> Floats:
        """As GetBinError."""
        return self._within(self._cells["errors"], flow)

    def variances(self, flow: bool = False) -> Floats:
        """The squares of the errors."""
        if self.kind == "MEAN":
            return self.errors(flow) ** 2
        return self._within(self._cells.get("squares", np.abs(self._cells["values"])), flow)

    def counts(self, flow: bool = False) -> Floats:
        """The effective number of entries in each bin."""
        if self.kind == "COUNT":
            return _ratio(self.values(flow) ** 2, self.variances(flow))
        weights = self._cells["weights"]
        return self._within(_ratio(weights**2, self._cells.get("squared_weights", weights)), flow)

    def _storage(self) -> dict[str, Floats]:
        if self.kind == "COUNT":
            return {"values": self.values(flow=True), "variances": self.variances(flow=True)}
        weights, means = self._cells["weights"], self._cells["values"]
        squared = self._cells.get("squared_weights", weights)
        # UHI's is the variance of the sample, with Bessel's correction.
        spread = _ratio(np.abs(self._cells["squares"] - weights * means**2), weights - _ratio(squared, weights))
        return {"sum_of_weights": weights, "sum_of_weights_squared": squared, "values": means, "variances": spread}

    def _to_uhi_(self) -> dict[str, Any]:
        storage, axes = self._storage(), []
        for at, axis in enumerate(self.axes):
            own: dict[str, Any] = {"underflow": True, "overflow": True, "circular": False}
            # An axis of categories has no underflow.
            if axis.traits.discrete and not any(cells.take(0, at).any() for cells in storage.values()):
                own = {"type": "category_str", "categories": list(axis), "flow": True}
                storage = {name: np.delete(cells, 0, at) for name, cells in storage.items()}
            elif axis.is_regular:
                own |= {
                    "type": "regular",
                    "lower": float(axis.edges[0]),
                    "upper": float(axis.edges[-1]),
                    "bins": len(axis),
                }
            else:
                own |= {"type": "variable", "edges": axis.edges}
            axes.append(own | {"metadata": {"name": axis.name, "label": axis.label}})
        return {
            "uhi_schema": 1,
            "writer_info": {"rootscope": {"version": _native.version()}},
            "metadata": {"name": self.name, "label": self.title},
            "axes": axes,
            "storage": {"type": "weighted_mean" if self.kind == "MEAN" else "weighted", **storage},
        }

    def _to_boost_histogram_(self) -> object:
        import boost_histogram

        return boost_histogram.Histogram(self._to_uhi_())

    def __repr__(self) -> str:
        skipped = f"; files skipped: {len(self.skipped)}" if self.skipped else ""
        bins = " by ".join(str(len(axis)) for axis in self.axes)
        return f"<Histogram {self.name}: {bins} bins, {self.entries:.15g} entries{skipped}>"
