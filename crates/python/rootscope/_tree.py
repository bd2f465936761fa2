"""A tree, or a chain of them: the part of a plan that says what is read."""

from __future__ import annotations

import glob
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Required, TypedDict, Unpack

from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import Part, Piece, to_arrow, to_numpy
from ._fit import Fit, FitOptions, settings_of
from ._histogram import Histogram
from ._plot import Place, warn
from ._query import Result, Running, answer_to, names_of, run_plan, to_json

if TYPE_CHECKING:
    import pyarrow
    from distributed import Client

Define = TypedDict("Define", {"define": str, "as": str})


class Filter(TypedDict, total=False):
    filter: Required[str]
    name: str


class AnalysisPlot(TypedDict, total=False):
    expr: Required[str | Sequence[str]]
    bins: ArrayLike
    edges: ArrayLike
    weight: str
    profile: bool
    name: str
    title: str
    after: int


class Selection(TypedDict, total=False):
    """Which entries are read."""

    # In the language of TTree::Draw. An entry passes if it holds at least once.
    cut: str
    # As for `analyze`. What they define can be read as a branch is.
    steps: Sequence[Define | Filter]
    first: int
    count: int | None


def _range(first: int, count: int | None) -> dict[str, int]:
    if first < 0 or (count or 0) < 0:
        raise ValueError("first and count cannot be negative.")
    if first % 1 or (count or 0) % 1:
        raise ValueError("first and count are whole numbers.")
    return {"first": int(first)} if count is None else {"first": int(first), "count": int(count)}


def _as_pair(step: Mapping[str, Any]) -> dict[str, list[str]]:
    """A step as the engine takes it, outside a plan."""
    if set(step) == {"define", "as"}:
        return {"define": [step["define"], step["as"]]}
    if set(step) - {"name"} == {"filter"}:
        return {"filter": [step.get("name", ""), step["filter"]]}
    raise _native.Error(f'A step has "define" and "as", or "filter" and perhaps "name". This is {dict(step)}.')


def absolute(name: str) -> str:
    """So that a later change of the current folder changes nothing."""
    if "://" in name:
        return name
    is_pattern = bool({"*", "?", "["} & set(name)) and not os.path.exists(name)
    return os.path.join(glob.escape(os.getcwd()) if is_pattern else os.getcwd(), os.path.expanduser(name))


class Tree:
    """A TTree, an RNTuple, a table or a chain. It is never changed: the `with_` methods give another."""

    def __init__(self, source: Mapping[str, Any]) -> None:
        self._source = {"format": "rootscope-plan", "version": 1, **source}
        self.name: str = source["tree"]

    def _refuse_skipping(self) -> None:
        if self._source.get("skipUnreadable"):
            raise _native.Error(
                "Only draw, analyze and run_plan can skip files, since only their results can list them."
            )

    @cached_property
    def _trees(self) -> _native.Trees:
        self._refuse_skipping()
        trees = _native.Trees(to_json(self._source))
        warn(trees.notices())
        return trees

    @property
    def entries(self) -> int:
        """Opens all the files."""
        return self._trees.entries()

    @property
    def branches(self) -> dict[str, str]:
        """The type of each branch of the first file, by its name."""
        return {name: type_name for name, type_name, _ in self._trees.branches(self.name)}

    def with_aliases(self, aliases: Mapping[str, str]) -> Tree:
        return Tree({**self._source, "aliases": {**self._source.get("aliases", {}), **aliases}})

    def with_friend(self, friend: Tree, alias: str = "", *, index: str | Sequence[str] | None = None) -> Tree:
        """`index` names the one or two branches that entries are matched by. With `[]`, their numbers are."""
        if any(friend._source.get(key) for key in ("friends", "aliases", "skipUnreadable")):
            raise _native.Error("A friend cannot have friends or aliases of its own, nor skip files.")
        added = {"alias": alias or friend.name.split("/")[-1], "files": friend._source["files"], "tree": friend.name}
        if index is not None:
            added["index"] = [index] if isinstance(index, str) else list(index)
        return Tree({**self._source, "friends": [*self._source.get("friends", []), added]})

    def draw(
        self,
        expression: str,
        cut: str = "",
        option: str = "",
        *,
        first: int = 0,
        count: int | None = None,
        **running: Unpack[Running],
    ) -> Histogram:
        """As TTree::Draw: `Jet_pt>>h(100,0,200)`. The value of the cut is each row's weight."""
        query = {"expr": expression, "cut": cut, "option": option}
        return run_plan({**self._source, **_range(first, count), "draw": query}, **running)[0]

    def analyze(
        self,
        steps: Sequence[Define | Filter] = (),
        plots: Sequence[AnalysisPlot] = (),
        *,
        first: int = 0,
        count: int | None = None,
        **running: Unpack[Running],
    ) -> Result:
        """Columns and filters in RDataFrame's C++, and any number of plots, in one pass."""
        return run_plan(
            {**self._source, **_range(first, count), "analyze": {"steps": steps, "plots": plots}}, **running
        )

    def fit(
        self,
        expression: str,
        model: str,
        cut: str = "",
        *,
        first: int = 0,
        count: int | None = None,
        client: Client | None = None,
        **options: Unpack[FitOptions],
    ) -> Fit:
        """An unbinned fit of `x` or `y:x`. A cluster reads the rows, and this machine fits them."""
        self._refuse_skipping()
        plan = {**self._source, **_range(first, count), "draw": {"expr": expression, "cut": cut}}
        answer = answer_to(to_json(plan), True, client)
        warn(answer.notices())
        return Fit(*_native.fit_rows(answer, model, settings_of(**options)))

    def _matching(self, patterns: Iterable[str], defined: list[str]) -> list[str]:
        branches = self._trees.branches(self.name)
        tops, every = [name for name, _, is_top in branches if is_top] + defined, [name for name, *_ in branches]
        names = []
        for pattern in patterns:
            matches = re.compile(re.escape(pattern).replace(r"\*", ".*").replace(r"\?", ".")).fullmatch
            found = [*filter(matches, tops)] or [*filter(matches, every)] if {"*", "?"} & set(pattern) else [pattern]
            if not found:
                raise _native.Error(f"No branch matches {pattern}.")
            names += found
        return list(dict.fromkeys(names))

    def _parts(
        self,
        branches: str | Iterable[str],
        cut: str = "",
        steps: Sequence[Mapping[str, Any]] = (),
        first: int = 0,
        count: int | None = None,
    ) -> list[Part]:
        pairs = [_as_pair(step) for step in steps]
        defined = [step["define"] for step in steps if "define" in step]
        columns = self._matching([branches] if isinstance(branches, str) else branches, defined)
        parts = self._trees.extract(to_json({"columns": columns, "cut": cut, "steps": pairs, **_range(first, count)}))
        # The first has no entries, and tells the types if no other does.
        return [[(column[0], Piece(size, *column[1:])) for column in part] for size, part in parts[1:] or parts]

    def array(self, branch: str, **selection: Unpack[Selection]) -> NDArray[Any]:
        """A value for each entry. Where that is an array of varying length, or a string, the dtype is `object`."""
        columns = self.arrays([branch], **selection)
        if len(columns) != 1:
            raise _native.Error(f"{branch} has {len(columns)} columns. Name one, or use arrays: {', '.join(columns)}")
        return next(iter(columns.values()))

    def arrays(self, branches: str | Iterable[str] = "*", **selection: Unpack[Selection]) -> dict[str, NDArray[Any]]:
        """A NumPy array for each branch. Names may have `*` and `?`. An object gives one for each member."""
        return to_numpy(self._parts(branches, **selection))

    def arrow(self, branches: str | Iterable[str] = "*", **selection: Unpack[Selection]) -> pyarrow.Table:
        """The same as an Arrow table, in which arrays of varying length are lists, and no Python objects."""
        return to_arrow(self._parts(branches, **selection))

    def __getstate__(self) -> dict[str, Any]:
        return {"_source": self._source, "name": self.name}

    def __repr__(self) -> str:
        first, *others = self._source["files"]
        return f"<Tree {self.name} in {first}{f' and {len(others)} more' if others else ''}>"


def chain(files: Place | Iterable[Place], tree: str, *, skip_unreadable: bool = False) -> Tree:
    """The trees of one name in some paths, globs or URLs. Nothing is opened until it is needed."""
    names = [absolute(name) for name in names_of(files)]
    if not names:
        raise _native.Error("A chain needs at least one file.")
    return Tree({"files": names, "tree": tree, "skipUnreadable": skip_unreadable})
