"""Makes a Dask graph of each round of a plan. Scheduling, and running again what a lost worker had, are Dask's."""

from __future__ import annotations

import uuid
from typing import Any

import distributed
from dask.task_spec import DataNode, List, Task, TaskRef

from . import _native

# The engine's tasks end where files do, and so may take only milliseconds. Several make one of Dask's, as long as that
# leaves each thread this many.
_TASKS_PER_THREAD = 16
_LARGEST_GROUP = 16
# The one scheduler takes milliseconds for each task. Past this many in a round, a thread makes do with two.
_MANY_TASKS = 1000
# So many partial results are merged at a time.
_FAN_IN = 8


def _execute(version: str, context: bytes, tasks: tuple[bytes, ...]) -> bytes:
    if version != _native.version():
        raise _native.Error(f"A worker has rootscope {_native.version()}, and the client {version}. They must agree.")
    return _native.execute(context, tasks)


def _merge(partials: list[bytes]) -> bytes:
    return _native.merge(partials)


def _graph(purpose: str, context: bytes, tasks: list[bytes], threads: int) -> tuple[dict[Any, Any], Any]:
    """A round's tasks and the tree that merges their results, and the key of its root."""
    # A file may have changed since the same query last ran, so no key is used twice.
    name, token = purpose.replace(" ", "_"), uuid.uuid4().hex
    # Not scattered: the scheduler must be able to make it again when the workers that held it are gone.
    shared = DataNode(f"context-{token}", context)
    graph: dict[Any, Any] = {shared.key: shared}
    wanted = min(_TASKS_PER_THREAD * threads, max(_MANY_TASKS, 2 * threads))
    size = min(max(len(tasks) // wanted, 1), _LARGEST_GROUP)
    level = [
        Task((f"{name}-{token}", at), _execute, _native.version(), shared.ref(), tuple(tasks[at : at + size]))
        for at in range(0, len(tasks), size)
    ]
    while True:
        graph.update((task.key, task) for task in level)
        if len(level) == 1:
            return graph, level[0].key
        groups = [[TaskRef(task.key) for task in level[at : at + _FAN_IN]] for at in range(0, len(level), _FAN_IN)]
        level = [Task((f"merge-{token}", len(graph) + at), _merge, List(*group)) for at, group in enumerate(groups)]


def run_on(client: distributed.Client, plan: str, keeps_rows: bool, *, shows_progress: bool = False) -> _native.Answer:
    """Only the default client can show progress."""
    if not isinstance(client, distributed.Client) or client.asynchronous:
        raise TypeError(f"client must be a distributed.Client that is not asynchronous, and is {client!r}.")
    threads = max(sum(client.nthreads().values()), 1)
    # Workers are less alike than threads, and more may join, so their tasks are smaller.
    job = _native.Job(plan, keeps_rows, 2 * threads)
    while next_round := job.next_round():
        future = client.get(*_graph(*next_round, threads), sync=False)
        try:
            if shows_progress:
                distributed.progress(future, notebook=False)
            job.accept(future.result())
        finally:
            # After Ctrl-C or an error, the traceback would keep the future, and so the work, alive.
            future.release()
    return job.finish()
