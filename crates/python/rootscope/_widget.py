"""The kernel's side of the notebook widget: it answers the page with Rootscope's own files and a file's bytes."""

import gzip
from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from ._native import Error, version

_PACKAGE = Path(__file__).parent
_SITE = _PACKAGE / "site"
# So many keys or branches are listed at a time.
_PAGE = 500


def _asset(name: str) -> bytes:
    known = {path.relative_to(_SITE).as_posix(): path for path in _SITE.rglob("*") if path.is_file()}
    if not known:
        raise Error("This rootscope package was built without the viewer. Build it with `cargo xtask wheel`.")
    if name not in known:
        raise Error(f"The rootscope package has no file {name}.")
    return gzip.compress(known[name].read_bytes(), compresslevel=1)


class Widget(anywidget.AnyWidget):
    """A live plot, with a list of a file's objects if it shows a file. `item`, `option` and `height` can be set."""

    _esm = (_PACKAGE / "widget.js").read_text(encoding="utf-8")
    _css = (_PACKAGE / "widget.css").read_text(encoding="utf-8")

    item = traitlets.Unicode().tag(sync=True)
    option = traitlets.Unicode().tag(sync=True)
    height = traitlets.Int(480).tag(sync=True)
    _version = traitlets.Unicode(version()).tag(sync=True)
    _name = traitlets.Unicode().tag(sync=True)
    _size = traitlets.Int().tag(sync=True)
    _browses = traitlets.Bool().tag(sync=True)
    _folder = traitlets.Unicode().tag(sync=True)

    def __init__(
        self,
        name: str,
        size: int,
        read: Callable[[list[tuple[int, int]]], list[bytes]],
        entries: Callable[[str], list[dict[str, Any]]] | None = None,
        folder: str = "",
        **traits: object,
    ) -> None:
        super().__init__(_name=name, _size=size, _browses=entries is not None, _folder=folder, **traits)
        self._read, self._entries = read, entries
        self.on_msg(self._hear)

    def _answer(self, question: dict[str, Any]) -> tuple[object, list[bytes]]:
        if "asset" in question:
            return None, [_asset(question["asset"])]
        if "read" in question:
            return None, self._read([(offset, length) for offset, length in question["read"]])
        rest = self._entries(question["list"])[question["first"] :] if self._entries else []
        return {"entries": rest[:_PAGE], "left": len(rest[_PAGE:])}, []

    def _hear(self, _widget: object, question: dict[str, Any], _buffers: object) -> None:
        try:
            value, buffers = self._answer(question)
        except Exception as error:  # The page would wait for ever.
            self.send({"id": question["id"], "error": str(error) or repr(error)})
        else:
            self.send({"id": question["id"], "value": value}, buffers)
