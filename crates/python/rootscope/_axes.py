"""The axes of a histogram, as the UHI protocol wants them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Traits:
    discrete: bool
    circular: bool = False
    underflow: bool = True
    overflow: bool = True


@dataclass(frozen=True, eq=False)
class Axis:
    """A sequence of bins: each is its two edges, or its label if each has one of its own."""

    name: str
    label: str
    edges: NDArray[np.float64]
    is_regular: bool
    labels: tuple[str, ...] | None = None

    @property
    def traits(self) -> Traits:
        return Traits(discrete=self._categories is not None)

    @cached_property
    def _categories(self) -> tuple[str, ...] | None:
        return self.labels if len(set(self.labels or ()) - {""}) == len(self) else None

    @property
    def centers(self) -> NDArray[np.float64]:
        return (self.edges[:-1] + self.edges[1:]) / 2

    @property
    def widths(self) -> NDArray[np.float64]:
        return np.diff(self.edges)

    def __len__(self) -> int:
        return len(self.edges) - 1

    def __getitem__(self, index: int) -> tuple[float, float] | str:
        at = range(len(self))[index]
        return self._categories[at] if self._categories else (float(self.edges[at]), float(self.edges[at + 1]))

    def __iter__(self) -> Iterator[tuple[float, float]] | Iterator[str]:
        return iter(self._categories) if self._categories else pairwise(self.edges.tolist())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Axis) and self.labels == other.labels and np.array_equal(self.edges, other.edges)

    def __repr__(self) -> str:
        return f"<Axis {self.label!r}: {len(self)} bins from {self.edges[0]:g} to {self.edges[-1]:g}>"
