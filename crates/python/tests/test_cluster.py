"""The browser, the command, local threads and a Dask cluster give the same bins for one plan file."""

import json
import os
import shutil
import signal
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from common import ENTRIES, EVENTS, PROJECT, cluster, links
from distributed import Client

import rootscope
from rootscope import _cluster

FILES = 12
QUERIES: dict[str, dict[str, Any]] = {
    "fixed": {"draw": {"expr": "Jet_pt>>h(50,0,200)", "cut": "MET_pt>10"}},
    # The files are alike, so only the numbers of their entries tell one that is read twice in place of another.
    "entries": {"draw": {"expr": "Entry$>>h(240,0,240000)"}, "first": 1234, "count": 200_000},
    "automatic": {"draw": {"expr": "MET_pt+Entry$/1000"}},
    "profile": {"draw": {"expr": "MET_pt:nJet>>h(8,0,8)", "cut": "0.5+HLT_DoubleMu", "option": "prof"}},
    "analysis": {
        "analyze": {
            "steps": [{"define": "good", "as": "Jet_pt[abs(Jet_eta)<1]"}, {"filter": "good.size()>1", "name": "two"}],
            "plots": [
                {"expr": "Sum(good)", "bins": [40, 0, 400], "name": "ht"},
                {"expr": ["MET_pt", "nJet"], "bins": [[10, 0, 100], [8, 0, 8]], "name": "map"},
            ],
        }
    },
}
Numbers = dict[str, Any]


@pytest.fixture(scope="module")
def folder(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("plans")
    files = [f"part{at:02}.root" for at in range(FILES)]
    for name in files:
        shutil.copy(EVENTS, folder / name)
    for name, query in QUERIES.items():
        plan = {"format": "rootscope-plan", "version": 1, "files": files, "tree": "Events", **query}
        (folder / f"{name}.plan.json").write_text(json.dumps(plan))
    return folder


@pytest.fixture(autouse=True)
def in_folder(folder: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(folder)


@pytest.fixture(scope="module")
def browser(folder: Path) -> dict[str, Numbers]:
    printed = subprocess.check_output(["node", PROJECT / "e2e/plans.js", folder, *QUERIES])
    return dict(zip(QUERIES, json.loads(printed), strict=True))


@pytest.fixture(scope="module")
def client() -> Iterator[Client]:
    with cluster([], []) as (client, _):
        yield client


def command(*words: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([os.environ["ROOTSCOPE"], "query", "--json", *words], capture_output=True, text=True)


def by_command(*words: str) -> Numbers:
    done = command(*words)
    assert done.returncode == 0, done.stderr
    return dict(json.loads(done.stdout))


def by_python(name: str, client: Client | None = None) -> Numbers:
    result = rootscope.run_plan(f"{name}.plan.json", client=client)
    plots = [
        {
            "edges": [axis.edges.tolist() for axis in plot.axes],
            "values": plot.values(flow=True).ravel("F").tolist(),
            "errors": plot.errors(flow=True).ravel("F").tolist(),
            "entries": plot.entries,
            "selected": plot.selected,
        }
        for plot in result
    ]
    return {"plots": plots, "entries": result.entries, "cutFlow": [row._asdict() for row in result.cut_flow]}


def assert_same(name: str, ours: Numbers, theirs: Numbers) -> None:
    assert ours["entries"] == theirs["entries"]
    assert ours["cutFlow"] == theirs["cutFlow"]
    for own, other in zip(ours["plots"], theirs["plots"], strict=True):
        assert sum(own["values"]) > 0
        for key in ["edges", "entries", "selected"]:
            assert own[key] == other[key]
        # Counts are exact. Sums of other numbers depend on their order.
        for key in ["values", "errors"]:
            np.testing.assert_allclose(own[key], other[key], rtol=1e-11 if name == "profile" else 0)


@pytest.mark.parametrize("name", QUERIES)
def test_all_agree(name: str, browser: dict[str, Numbers], client: Client) -> None:
    assert_same(name, by_command(f"{name}.plan.json"), browser[name])
    assert_same(name, by_python(name), browser[name])
    assert_same(name, by_python(name, client), browser[name])


def test_the_command_uses_a_scheduler(browser: dict[str, Numbers], client: Client) -> None:
    def executed() -> int:
        return sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values())

    before = executed()
    numbers = by_command("analysis.plan.json", "--scheduler", client.scheduler.address)
    assert_same("analysis", numbers, browser["analysis"])
    assert executed() > before + FILES


@pytest.mark.parametrize("way", ["python", "command"])
def test_a_worker_is_killed(way: str, browser: dict[str, Numbers], tmp_path: Path) -> None:
    preload = ["--preload", str(Path(__file__).with_name("mortal.py"))]
    # A worker's first argument is the scheduler's address.
    roles = [[*preload, "", role, str(tmp_path / "grave")] for role in ["victim", "survivor"]]
    with cluster(*roles) as (client, (victim, survivor)):
        if way == "python":
            numbers = by_python("entries", client)
        else:
            numbers = by_command("entries.plan.json", "--scheduler", client.scheduler.address)
        assert (victim.wait(60), survivor.poll()) == (-signal.SIGKILL, None)
    assert_same("entries", numbers, browser["entries"])
    assert numbers["plots"][0]["values"] == [0, 0, 766, *[1000] * 199, 234, *[0] * 39]


def test_many_files_are_merged_as_a_tree(client: Client, tmp_path: Path) -> None:
    links(tmp_path, EVENTS, 100)
    histogram = rootscope.chain(tmp_path / "*.root", "Events").draw("nJet>>h(20,0,20)", client=client)
    counts = np.bincount(rootscope.open(EVENTS)["Events"].array("nJet"), minlength=20)
    assert histogram.values().tolist() == (100 * counts).tolist()


@pytest.mark.parametrize(("threads", "leaves"), [(2, 625), (100, 1000), (500, 1000), (1000, 2000)])
def test_a_large_cluster_is_not_flooded_with_tasks(threads: int, leaves: int) -> None:
    tasks = [str(at).encode() for at in range(10_000)]
    graph, _ = _cluster._graph("filling", b"", tasks, threads)
    groups = [task.args[2] for key, task in graph.items() if key[0].startswith("filling")]
    assert (len(groups), [task for group in groups for task in group]) == (leaves, tasks)


@pytest.mark.parametrize("is_local", [True, False])
def test_unreadable_files(is_local: bool, client: Client, tmp_path: Path) -> None:
    (tmp_path / "junk.root").write_bytes(b"root" + bytes(range(256)))
    # This one opens, and fails only when its baskets are read.
    whole = EVENTS.read_bytes()
    (tmp_path / "holed.root").write_bytes(whole[:20_000] + bytes(250_000) + whole[270_000:])
    assert rootscope.open(tmp_path / "holed.root")["Events"].entries == ENTRIES
    bad = [str(tmp_path / name) for name in ["junk.root", "missing.root", "holed.root"]]
    query, where = "MET_pt+Sum$(Jet_pt)>>h(50,0,200)", None if is_local else client

    for name in bad:
        with pytest.raises(rootscope.InputError, match=Path(name).name):
            rootscope.chain(["part00.root", name], "Events").draw(query, client=where)
    files = ["part00.root", *bad, "part01.root"]
    histogram = rootscope.chain(files, "Events", skip_unreadable=True).draw(query, client=where)
    assert sorted(file for file, _ in histogram.skipped) == sorted(bad)
    assert all(cause for _, cause in histogram.skipped) and "files skipped: 3" in repr(histogram)
    one = rootscope.open(EVENTS)["Events"].draw(query)
    assert histogram.values(flow=True).tolist() == (2 * one.values(flow=True)).tolist()


def test_the_rows_of_an_unbinned_fit_come_from_a_cluster(client: Client) -> None:
    met = rootscope.chain("part00.root", "Events").array("MET_pt").astype(float)
    fit = rootscope.chain("part*.root", "Events").fit("MET_pt", "gaus", range=(-1000, 1000), client=client)
    words = ["fit", "part*.root", "Events", "MET_pt", "gaus", "--unbinned", "--range=-1000:1000", "--json"]
    printed = subprocess.check_output([os.environ["ROOTSCOPE"], *words, "--scheduler", client.scheduler.address])
    for values, errors in [
        (list(fit.values.values()), list(fit.errors.values())),
        (json.loads(printed)["values"], json.loads(printed)["errors"]),
    ]:
        np.testing.assert_allclose(values[1:], [met.mean(), met.std()], rtol=1e-4)
        np.testing.assert_allclose(errors[1], met.std() / np.sqrt(FILES * ENTRIES), rtol=1e-3)


def test_faults_reach_the_user(client: Client) -> None:
    with pytest.raises(rootscope.Error, match="MET_tp"):
        rootscope.chain("part*.root", "Events").draw("MET_tp", client=client)
    done = command("fixed.plan.json", "missing.root", "--scheduler", client.scheduler.address)
    assert done.returncode == 3 and "missing.root" in done.stderr and "Traceback" not in done.stderr
