"""Opening files, and reading objects and arrays."""

import json
import os
import pickle
import signal
import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import numpy as np
import pyarrow as pa
import pytest
from common import DATA, ENTRIES, EVENTS, HISTOGRAMS, PROJECT, links

import rootscope


def test_the_wheel_is_what_is_tested(tmp_path: Path) -> None:
    package = Path(rootscope.__file__).parent
    assert PROJECT not in package.parents
    assert all((package / name).exists() for name in ["py.typed", "_native.pyi", "site/worker.wasm", "widget.js"])
    (tmp_path / "user.py").write_text("import rootscope\nrootscope.chain('a', 'T').draw('x', clients=None)\n")
    checked = subprocess.run([sys.executable, "-m", "mypy", "user.py"], cwd=tmp_path, capture_output=True, text=True)
    assert 'Unexpected keyword argument "clients"' in checked.stdout and "Found 1 error" in checked.stdout


def test_listing_and_getting() -> None:
    with rootscope.open(HISTOGRAMS) as file:
        assert ("mass", 1, "TH1D") in [key[:3] for key in file.ls()]
        assert list(file["detector"]) == [key.name for key in file.ls("detector")] != []
        mass = file.get("mass;1")
        assert file.members("mass")["fEntries"] == mass.entries
        assert type(file["figure"]) is rootscope.Plot
        with pytest.raises(rootscope.Error, match="nothing"):
            file["nothing"]
    assert pickle.loads(pickle.dumps(mass)).values().tolist() == mass.values().tolist()
    with pytest.raises(rootscope.Error, match="closed"):
        file.ls()
    with pytest.raises(rootscope.InputError, match=r"absent\.root"):
        rootscope.open("absent.root")


def test_a_table_and_a_url(tmp_path: Path) -> None:
    (tmp_path / "a[1].csv").write_text("x,name\n1.5,é\n-2.5,bc\n")
    table = rootscope.open(tmp_path / "a[1].csv")["table"]
    assert table.arrow().to_pydict() == {"x": [1.5, -2.5], "name": ["é", "bc"]}
    assert table.array("name").tolist() == ["é", "bc"]
    # This server is in Python, so it can answer only if the call that waits for it has released the GIL.
    with ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=str(EVENTS.parent))
    ) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        tree = rootscope.open(f"http://127.0.0.1:{server.server_port}/{EVENTS.name}")["Events"]
        assert tree.draw("MET_pt").entries == len(tree.array("MET_pt")) == ENTRIES
        server.shutdown()


def test_arrays() -> None:
    tree = rootscope.open(EVENTS)["Events"]
    assert tree.entries == ENTRIES and tree.branches["Jet_pt"] == "Float_t[]"
    arrays = tree.arrays(["nJet", "Jet_p?", "HLT*", "MET_pt"])
    assert {name: str(array.dtype) for name, array in arrays.items()} == {
        "nJet": "int32",
        "Jet_pt": "object",
        "HLT_DoubleMu": "bool",
        "MET_pt": "float32",
    }
    assert [len(jets) for jets in arrays["Jet_pt"]] == arrays["nJet"].tolist()
    assert tree.array("MET_pt", first=7, count=5).tolist() == arrays["MET_pt"][7:12].tolist()
    assert tree.array("MET_pt", cut="nJet>3").tolist() == arrays["MET_pt"][arrays["nJet"] > 3].tolist()
    assert tree.array("twice", steps=[{"define": "twice", "as": "2*nJet"}]).tolist() == (2 * arrays["nJet"]).tolist()
    assert (tree.array("MET_pt", count=0).dtype, len(tree.array("Jet_pt", cut="0"))) == (np.float32, 0)

    table = rootscope.chain([EVENTS, EVENTS], "Events").arrow("Jet_pt")
    assert table.schema.types == [pa.list_(pa.float32())]
    assert table["Jet_pt"].to_pylist() == [jets.tolist() for jets in arrays["Jet_pt"]] * 2
    for name, cause in [("Jet_tp", "Jet_tp"), ("Tau*", "No branch matches"), ("Jet_*", "use arrays")]:
        with pytest.raises(rootscope.Error, match=cause):
            tree.array(name)


def test_a_long_array_is_read_in_pieces() -> None:
    once = rootscope.chain(EVENTS, "Events").arrays(["MET_pt", "nJet"])
    met, jets = (np.tile(array, 17)[11:330_012] for array in once.values())
    tree = rootscope.chain([EVENTS] * 17, "Events")
    assert np.array_equal(tree.array("MET_pt", first=11, count=330_001), met)
    assert np.array_equal(tree.array("MET_pt", cut="nJet>2", first=11, count=330_001), met[jets > 2])
    assert len(tree.array("MET_pt", first=10**9)) == 0


def plain(value: object) -> object:
    if isinstance(value, np.ndarray):
        return [plain(item) for item in value]
    return value.item() if isinstance(value, np.generic) else value


@pytest.mark.parametrize("name", ["trees.root", "ntuples.root"])
def test_numpy_and_arrow_agree_on_every_shape(name: str) -> None:
    file, compared = rootscope.open(DATA / name), 0
    # ROOT itself cannot read the split objects of a tree that has no tables of offsets.
    for tree in [file[key] for key in file if key != "compact"]:
        if isinstance(tree, rootscope.Tree):
            table = tree.arrow(count=40)
            table.validate(full=True)
            for column, array in tree.arrays(count=40).items():
                assert json.dumps(plain(array)) == json.dumps(table[column].to_pylist()), column
                compared += 1
    assert compared > 20


def test_friends_and_aliases() -> None:
    tree = rootscope.chain(EVENTS, "Events")
    both = tree.with_friend(tree, "twin").with_aliases({"gap": "MET_pt-twin.MET_pt"})
    assert pickle.loads(pickle.dumps(both)).draw("gap>>h(3,-1,2)").values().tolist() == [0, ENTRIES, 0]


def test_ctrl_c_ends_a_query(tmp_path: Path) -> None:
    tree = rootscope.chain(links(tmp_path, EVENTS, 200), "Events")
    # A job that a shell starts in the background inherits an ignored SIGINT.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The whole takes long enough to be interrupted.
    slow = "+".join(f"sin(Jet_pt[]*{at})" for at in range(200))
    with pytest.raises(KeyboardInterrupt):
        tree.draw(f"{slow}>>h(10,0,1)", threads=1, progress=lambda *_: os.kill(os.getpid(), signal.SIGINT))
    assert rootscope.chain(EVENTS, "Events").draw("nJet").entries == ENTRIES
