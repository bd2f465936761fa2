"""Runs a plan, here or on a cluster, and holds its result."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypedDict, Unpack, overload

from . import _native
from ._histogram import Histogram
from ._plot import Place, warn

if TYPE_CHECKING:
    from distributed import Client


class Running(TypedDict, total=False):
    """Where a query runs."""

    # Without one, on local threads.
    client: Client | None
    # Of this machine; 0 for all its cores.
    threads: int
    # Is told a few times a second how much is done, how much there is, and of what. Not on a cluster.
    progress: Callable[[int, int, str], object] | None


class Skipped(NamedTuple):
    file: str
    cause: str


class CutFlowRow(NamedTuple):
    name: str
    # How many entries reached the filter.
    all: int
    passed: int


class Result(Sequence[Histogram]):
    """A histogram for each plot of a query, by its place or its name."""

    def __init__(self, answer: _native.Answer) -> None:
        self._answer = answer
        self.entries = answer.entries()
        self.cut_flow = [CutFlowRow(*row) for row in answer.cut_flow()]
        self.skipped = [Skipped(*row) for row in answer.skipped()]
        warn(answer.notices())
        self._plots = [Histogram(plot, selected, self.skipped) for plot, selected in answer.plots()]

    def __len__(self) -> int:
        return len(self._plots)

    @overload
    def __getitem__(self, which: int | str) -> Histogram: ...
    @overload
    def __getitem__(self, which: slice) -> list[Histogram]: ...
    def __getitem__(self, which: int | str | slice) -> Histogram | list[Histogram]:
        if not isinstance(which, str):
            return self._plots[which]
        names = [plot.name for plot in self._plots]
        if which not in names:
            raise KeyError(f"No plot is named {which}. There are: {', '.join(names)}")
        return self._plots[names.index(which)]

    def save(self, path: Place, *, force: bool = False) -> None:
        """Writes the ROOT file that `rootscope query -o` writes. Only `force` replaces a file."""
        _native.write(os.fspath(path), self._answer.to_root(), force)

    def __repr__(self) -> str:
        skipped = f"; files skipped: {len(self.skipped)}" if self.skipped else ""
        return f"<Result of {self.entries} entries: {', '.join(plot.name for plot in self)}{skipped}>"


def names_of(files: Place | Iterable[Place]) -> list[str]:
    return [os.fspath(file) for file in ([files] if isinstance(files, str | os.PathLike) else files)]


def _plain(value: object) -> object:
    """Edges and counts are often NumPy's."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Sequence):
        return list(value)
    raise TypeError(f"A query cannot hold {value!r}.")


def to_json(value: Mapping[str, Any]) -> str:
    return json.dumps(value, default=_plain, allow_nan=False)


def answer_to(
    plan: str,
    keeps_rows: bool,
    client: Client | None = None,
    threads: int = 0,
    progress: Callable[[int, int, str], object] | None = None,
) -> _native.Answer:
    if client is None:
        return _native.run(plan, keeps_rows, threads, progress)
    if threads or progress:
        raise ValueError("threads and progress are for local runs. A cluster has its own threads, and its dashboard.")
    from ._cluster import run_on

    return run_on(client, plan, keeps_rows)


def run_plan(
    plan: Place | Mapping[str, Any],
    files: Place | Iterable[Place] | None = None,
    *,
    skip_unreadable: bool | None = None,
    **running: Unpack[Running],
) -> Result:
    """Runs a plan file, or a dictionary of the same form. `files` replace the plan's own."""
    if not isinstance(plan, Mapping):
        name = os.fspath(plan)
        try:
            plan = json.loads(Path(name).read_bytes())
        except (OSError, ValueError) as error:
            raise _native.InputError(f"Cannot read the plan {name}: {error}") from None
        if not isinstance(plan, dict):
            raise _native.InputError(f"{name} is no plan.")
    changes = {"files": None if files is None else names_of(files), "skipUnreadable": skip_unreadable}
    changed = {**plan, **{key: value for key, value in changes.items() if value is not None}}
    return Result(answer_to(to_json(changed), False, **running))
