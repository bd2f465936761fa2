"""The test files, and a real Dask cluster on loopback."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from distributed import Client

PROJECT = Path(__file__).resolve().parents[3]
DATA = PROJECT / "crates/fixtures/data"
EVENTS = PROJECT / "static/samples/events.root"
HISTOGRAMS = PROJECT / "static/samples/histograms.root"
ENTRIES = 20_000

_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@contextmanager
def cluster(*workers: Sequence[str]) -> Iterator[tuple[Client, list[subprocess.Popen[bytes]]]]:
    """`dask scheduler`, and a `dask worker` of one thread for each list of further arguments."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        environment = {**os.environ, "DASK_LOGGING__DISTRIBUTED": "error"}

        def start(*words: str) -> subprocess.Popen[bytes]:
            command = [sys.executable, "-m", "dask", *words, *_LOOPBACK, "--scheduler-file", "scheduler.json"]
            process = stack.enter_context(subprocess.Popen(command, cwd=folder, env=environment))
            stack.callback(process.kill)
            return process

        scheduler = start("scheduler", "--port", "0")
        # Without a nanny, a worker that is killed stays dead.
        processes = [start("worker", "--no-nanny", "--nthreads", "1", *more) for more in workers]
        while True:
            try:
                address = json.loads((folder / "scheduler.json").read_text())["address"]
                break
            except (OSError, ValueError):
                assert scheduler.poll() is None, "The scheduler did not start."
                time.sleep(0.05)
        client = stack.enter_context(Client(address, set_as_default=False))
        client.wait_for_workers(len(workers), timeout=120)
        yield client, processes


def links(folder: Path, file: Path, count: int) -> list[str]:
    """Many names for one file."""
    folder.mkdir(exist_ok=True)
    names = [folder / f"part{at:05}.root" for at in range(count)]
    for name in names:
        name.symlink_to(file)
    return [str(name) for name in names]
