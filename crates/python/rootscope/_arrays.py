"""Makes NumPy and Arrow arrays of the flat values and offsets that the engine reads."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pyarrow


def _text(stored: bytes) -> str:
    """ROOT stores bytes and no encoding. What is not UTF-8 is Latin-1."""
    try:
        return stored.decode()
    except UnicodeDecodeError:
        return stored.decode("latin-1")


def _objects(items: list[Any]) -> NDArray[np.object_]:
    # np.array would make one block of arrays that happen to be equally long.
    return np.fromiter(items, object, len(items))


@dataclass
class Piece:
    """Some entries of a column."""

    count: int
    # A NumPy type, or "text", whose bytes are one more level.
    item: str
    # Outermost first: the size of each array, "variable" or "optional".
    levels: list[int | str]
    offsets: list[bytes]
    values: bytes

    def _ends(self, depth: int) -> NDArray[np.uint32]:
        return np.frombuffer(self.offsets[depth], np.uint32)

    def _counts(self) -> list[int]:
        """How many arrays each level has, and then how many items there are."""
        counts = [self.count]
        for depth, level in enumerate(self.levels):
            counts.append(counts[-1] * level if isinstance(level, int) else int(self._ends(depth)[-1]))
        return counts

    def _items(self) -> NDArray[Any]:
        if self.item == "text":
            ends = self._ends(len(self.levels)).tolist()
            return _objects([_text(self.values[start:end]) for start, end in pairwise(ends)])
        numbers = np.frombuffer(self.values, np.uint8 if self.item == "bool" else self.item)
        return numbers != 0 if self.item == "bool" else numbers

    def numpy(self) -> NDArray[Any]:
        array, counts = self._items(), self._counts()
        # Slices of it end up with the user, who may write to them.
        array = array.copy() if self.levels else array
        for depth, level in reversed(list(enumerate(self.levels))):
            if isinstance(level, int):
                array = array.reshape(counts[depth], level, *array.shape[1:])
                continue
            spans = pairwise(self._ends(depth).tolist())
            if level == "optional":
                array = _objects([array[start] if start < end else None for start, end in spans])
            else:
                array = _objects([array[start:end] for start, end in spans])
        return array

    def arrow(self) -> pyarrow.Array:
        import pyarrow as pa

        array, counts = pa.array(self._items(), pa.string() if self.item == "text" else None), self._counts()
        for depth, level in reversed(list(enumerate(self.levels))):
            if isinstance(level, int):
                array = pa.Array.from_buffers(pa.list_(array.type, level), counts[depth], [None], children=[array])
                continue
            ends = self._ends(depth).astype(np.int32)
            if level == "optional":
                array = array.take(pa.array(ends[:-1], mask=ends[:-1] == ends[1:]))
            else:
                array = pa.ListArray.from_arrays(ends, array)
        return array


# Each column's name and values, for some entries.
Part = list[tuple[str, Piece]]


def to_numpy(parts: list[Part]) -> dict[str, NDArray[Any]]:
    return {name: np.concatenate([part[at][1].numpy() for part in parts]) for at, (name, _) in enumerate(parts[0])}


def to_arrow(parts: list[Part]) -> pyarrow.Table:
    import pyarrow as pa

    tables = [pa.table({name: piece.arrow() for name, piece in part}) for part in parts]
    # The trees of a chain may differ in the width of their numbers.
    return pa.concat_tables(tables, promote_options="permissive")
