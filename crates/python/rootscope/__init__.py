"""Reads, queries, fits and shows ROOT files, on local threads or a Dask cluster."""

from ._axes import Axis
from ._file import Directory, File, Key, Object, open
from ._fit import Fit
from ._histogram import Histogram
from ._native import Error, InputError, version
from ._plot import Graph, Plot
from ._query import CutFlowRow, Result, Skipped, run_plan
from ._tree import Tree, chain

__version__ = version()
__all__ = [
    "Axis",
    "CutFlowRow",
    "Directory",
    "Error",
    "File",
    "Fit",
    "Graph",
    "Histogram",
    "InputError",
    "Key",
    "Object",
    "Plot",
    "Result",
    "Skipped",
    "Tree",
    "chain",
    "open",
    "run_plan",
]
