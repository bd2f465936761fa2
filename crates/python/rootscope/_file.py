"""Open files, and what is in them."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from . import _native
from ._histogram import Histogram
from ._plot import Graph, Place, Plot, Shown, warn
from ._tree import Tree, absolute

if TYPE_CHECKING:
    from ._widget import Widget


class Key(NamedTuple):
    name: str
    cycle: int
    class_name: str
    title: str


def _joined(folder: str, name: str) -> str:
    return f"{folder}/{name}" if folder and name else folder or name


def _widget(opened: _native.Input, name: str, folder: str | None, **traits: object) -> Widget:
    """With a folder, it lists that."""
    from ._widget import Widget

    def entries(path: str) -> list[dict[str, Any]]:
        return [
            {"name": own, "path": _joined(path, own), "className": of, "title": title, "isFolder": has_more}
            for own, of, title, has_more in opened.outline(path)
        ]

    # The page, and so the saved notebook, is not told a URL's signature.
    name = os.path.basename(name.split("?")[0])
    return Widget(name, opened.size(), opened.read, None if folder is None else entries, folder or "", **traits)


class Directory(Shown):
    """A directory of a file. As an iterable, it gives the names in it."""

    def __init__(self, file: File, path: str) -> None:
        self._file, self._path = file, path

    def ls(self, directory: str = "") -> list[Key]:
        return [Key(*key) for key in self._file._opened.list(_joined(self._path, directory))]

    def get(self, path: str) -> Any:  # noqa: ANN401 - The file decides.
        """The Histogram, Graph, Plot, Tree, Directory or Object at `directory/name;cycle`. The cycle is optional."""
        file, path = self._file, _joined(self._path, path)
        kind, class_name, name, title, tree = file._opened.describe(path)
        match kind:
            case "Histogram" | "Graph" | "Picture":
                drawable = file._opened.drawable(path)
                plot = {"histogram": Histogram, "graph": Graph}.get(drawable.kind(), Plot)(drawable)
                plot.name, plot.title = name, title
                plot._stored = partial(_widget, file._opened, file.name, None, item=path)
                return plot
            case "Tree":
                return StoredTree(file, path)
            case "Directory":
                return Directory(file, path)
            case "Branch":
                branch = path.removeprefix(f"{tree}/")
                raise _native.Error(f"{path} is a branch. Use file[{tree!r}].array({branch!r}), or its tree's draw.")
        return Object(file, path, class_name)

    def __getitem__(self, path: str) -> Any:  # noqa: ANN401
        return self.get(path)

    def __iter__(self) -> Iterator[str]:
        return iter(dict.fromkeys(key.name for key in self.ls()))

    def members(self, path: str) -> Any:  # noqa: ANN401
        """The members of any object by name, as TBufferJSON writes them."""
        return json.loads(self._file._opened.json(_joined(self._path, path)))

    def show(self, item: str = "", option: str = "", *, height: int = 480) -> Widget:
        """A widget that lists what is here, and draws what is chosen."""
        item = item and _joined(self._path, item)
        return _widget(self._file._opened, self._file.name, self._path, item=item, option=option, height=height)

    def __repr__(self) -> str:
        return f"<Directory {self._path} in {self._file.name}>"


class File(Directory):
    def __init__(self, name: Place) -> None:
        super().__init__(self, "")
        self.name = absolute(os.fspath(name))
        self._input: _native.Input | None = _native.Input(self.name)
        # Faults that did not keep the file from opening.
        self.notices = self._input.notices()
        warn([f"{self.name}: {notice}" for notice in self.notices])

    @property
    def _opened(self) -> _native.Input:
        if self._input is None:
            raise _native.Error(f"{self.name} has been closed.")
        return self._input

    def close(self) -> None:
        """Histograms, trees and widgets that came from it stay usable."""
        self._input = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<File {self.name}>"


class StoredTree(Tree, Shown):
    """The tree of one file, which a notebook shows with its branches."""

    def __init__(self, file: File, path: str) -> None:
        super().__init__({"files": [file.name], "tree": path})
        self._file_name = file.name

    def show(self, item: str = "", option: str = "", *, height: int = 480) -> Widget:
        return Directory(File(self._file_name), self.name).show(item, option, height=height)

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "_file_name": self._file_name}


class Object:
    """Anything else, of whatever class. A geometry can be shown."""

    def __init__(self, file: File, path: str, class_name: str) -> None:
        self._file, self._path, self.class_name = file, path, class_name

    @cached_property
    def members(self) -> Any:  # noqa: ANN401
        return self._file.members(self._path)

    def show(self, option: str = "", *, height: int = 480) -> Widget:
        return _widget(self._file._opened, self._file.name, None, item=self._path, option=option, height=height)

    def __repr__(self) -> str:
        return f"<{self.class_name} {self._path} in {self._file.name}>"


def open(name: Place) -> File:
    """Opens a path or a URL, in any format that the app opens."""
    return File(name)
