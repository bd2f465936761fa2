"""Preloaded into two workers. One is killed in its third task of filling; until then the other holds its first."""

import os
import signal
import time
from collections.abc import Sequence
from pathlib import Path

import click
from distributed import Worker

from rootscope import _native


@click.command()
@click.argument("role")
@click.argument("grave", type=Path)
def dask_setup(worker: Worker, role: str, grave: Path) -> None:
    execute, filled = _native.execute, 0
    # If the victim never gets its tasks, the test fails and does not hang.
    deadline = time.monotonic() + 300

    def execute_or_die(context: bytes, tasks: Sequence[bytes]) -> bytes:
        nonlocal filled
        filled += "fill" in str(worker.get_current_task()).lower()
        if role == "victim" and filled == 3:
            grave.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        while role == "survivor" and filled and not grave.exists() and time.monotonic() < deadline:
            time.sleep(0.02)
        return execute(context, tasks)

    _native.execute = execute_or_die
