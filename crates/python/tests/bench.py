"""Times two Dask workers against one, and measures what a task and a file cost. Takes a file of NanoAOD's Events."""

import statistics
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from common import EVENTS, cluster, links
from distributed import Client

import rootscope
from rootscope import _cluster, _native
from rootscope._query import to_json

QUERY, CUT = "Jet_pt>>h(100,0,200)", "MET_pt>10"
# One worker is given about so many seconds of work.
WORK = 12
FILES = 10_000


def timed(files: Sequence[str], client: Client, times: int = 3) -> tuple[float, float]:
    """The median of the seconds, and the rows that were selected."""
    seconds = []
    for _ in range(times):
        start = time.perf_counter()
        histogram = rootscope.chain(files, "Events").draw(QUERY, CUT, client=client)
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), histogram.entries


def rounds(files: Sequence[str], client: Client) -> None:
    plan = {"format": "rootscope-plan", "version": 1, "files": files, "tree": "Events"}
    job = _native.Job(to_json({**plan, "draw": {"expr": QUERY, "cut": CUT}}), False, 4)
    first = start = time.perf_counter()
    while next_round := job.next_round():
        purpose, context, tasks = next_round
        graph, root = _cluster._graph(purpose, context, tasks, 2)
        merged = client.get(graph, root)
        job.accept(merged)
        seconds, start = time.perf_counter() - start, time.perf_counter()
        sent = len(context) + sum(map(len, tasks))
        print(f"  {purpose}: {seconds:.2f} s, {len(tasks)} pieces in {len(graph)} tasks,", end=" ")
        print(f"{sent / 1e6:.2f} MB sent, {len(merged) / 1e6:.2f} MB back")
    print(f"  {job.finish().entries()} entries in {time.perf_counter() - first:.1f} s")


def empty_task(client: Client, count: int = 2000) -> float:
    """The seconds that Dask takes for each task that does nothing."""
    graph = {("nothing", at): (abs, at) for at in range(count)}
    start = time.perf_counter()
    client.get({**graph, "all": (len, list(graph))}, "all")
    return (time.perf_counter() - start) / count


def main(file: Path, folder: Path) -> None:
    with cluster([]) as (client, _):
        # Each run must have more than a worker's cache holds. The first brings the file into the system's.
        timed([str(file)], client, 1)
        copies = max(2, round(2 * WORK / timed(links(folder / "trial", file, 2), client, 1)[0]))
        files = links(folder / "large", file, copies)
        one, rows = timed(files, client)
    with cluster([], []) as (client, _):
        two, same_rows = timed(files, client)
        assert rows == same_rows
        print(f"{QUERY} with {CUT}, over {copies} times {file.name}")
        print(f"  One worker: {one:.2f} s. Two: {two:.2f} s. That is {one / two:.2f} times as fast; the aim is 1.7.")
        print(f"A task of Dask's that does nothing: {1000 * empty_task(client):.2f} ms")
        print(f"{FILES} times {EVENTS.name}, on two workers")
        rounds(links(folder / "small", EVENTS, FILES), client)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]), Path(scratch))
