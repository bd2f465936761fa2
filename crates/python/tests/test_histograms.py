"""Queries and fits against NumPy, and histograms in hist and mplhep."""

from pathlib import Path

import boost_histogram
import hist
import mplhep
import numpy as np
import pytest
from common import DATA, ENTRIES, EVENTS, HISTOGRAMS
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal
from uhi.typing.plottable import PlottableAxisGeneric, PlottableHistogram

import rootscope

TREE = rootscope.chain(EVENTS, "Events")
MET, JETS = TREE.array("MET_pt").astype(float), TREE.array("nJet")


def test_weights_flows_and_the_order_of_axes() -> None:
    ours = TREE.draw("nJet:MET_pt>>h(10,5,55,4,1,5)", "0.5+nJet")
    theirs = hist.Hist.new.Reg(10, 5, 55).Reg(4, 1, 5).Weight().fill(MET, JETS, weight=0.5 + JETS)
    assert isinstance(ours, PlottableHistogram) and isinstance(ours.axes[0], PlottableAxisGeneric)
    for each in [ours, hist.Hist(ours), boost_histogram.Histogram(ours)]:
        assert_array_equal(each.values(flow=True), theirs.values(flow=True))
        assert_array_equal(each.variances(), theirs.variances())
        assert list(each.axes[1]) == list(theirs.axes[1])
    assert_allclose(ours.counts() * theirs.variances(), theirs.values() ** 2)
    assert hist.Hist(ours).axes[0].label == ours.axes[0].label


def test_a_profile() -> None:
    ours = TREE.draw("MET_pt:nJet>>h(4,0,4)", "1+(MET_pt>20)", "prof")
    theirs = hist.Hist.new.Reg(4, 0, 4).WeightedMean().fill(JETS, sample=MET, weight=1 + (MET > 20))
    assert ours.kind == theirs.kind == hist.Hist(ours).kind
    assert_allclose(ours.values(), theirs.values())
    assert_allclose(ours.counts(), theirs.counts())
    assert_allclose(hist.Hist(ours).variances(), theirs.variances())
    # GetBinError squared, from ROOT 6.40. It divides by the effective entries, and hist by the sum of the weights.
    assert_allclose(ours.variances(), [0.0435905955892, 0.0198269655277, 0.0206923599310, 0.0312989563595])


def test_labels(tmp_path: Path) -> None:
    (tmp_path / "a.csv").write_text("n,kind\n1,mu\n2,e\n3,mu\n")
    ours = rootscope.open(tmp_path / "a.csv")["table"].draw("kind")
    assert list(ours.axes[0]) == ["mu", "e"] and hist.Hist(ours)["mu"].value == 2


def test_mplhep_draws_them() -> None:
    edges = np.array([0, 10, 30, 100])
    result = TREE.analyze(plots=[{"expr": "MET_pt", "edges": edges, "name": "met"}])
    axes = Figure().subplots()
    (drawn,) = mplhep.histplot(result["met"], ax=axes, flow="none")
    assert_array_equal(drawn.stairs.get_data().values, np.histogram(MET, edges)[0])
    assert_array_equal(drawn.stairs.get_data().edges, edges)
    assert_array_equal(hist.Hist(result["met"]).axes[0].edges, edges)
    mplhep.histplot(result["met"], ax=axes, flow="sum")
    mesh = mplhep.hist2dplot(TREE.draw("nJet:MET_pt>>h(5,0,50,3,0,3)"), ax=axes, cbar=False, flow="none").pcolormesh
    assert_array_equal(mesh.get_array(), np.histogram2d(JETS + 0.5, MET, [3, 5], [(0, 3), (0, 50)])[0])


def test_an_analysis_is_saved(tmp_path: Path) -> None:
    result = TREE.analyze([{"filter": "nJet>2", "name": "jets"}], [{"expr": "MET_pt", "bins": [9, 0, 90], "name": "m"}])
    assert (result.entries, result.cut_flow) == (ENTRIES, [("jets", ENTRIES, (JETS > 2).sum())])
    result.save(tmp_path / "result.root")
    assert_array_equal(
        rootscope.open(tmp_path / "result.root")["m"].values(), np.histogram(MET[JETS > 2], 9, (0, 90))[0]
    )
    with pytest.raises(rootscope.Error, match="force"):
        result.save(tmp_path / "result.root")
    result[0].save(tmp_path / "result.root", force=True)
    for ending, start in [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<")]:
        result[0].save(tmp_path / f"m.{ending}", "e1")
        assert (tmp_path / f"m.{ending}").read_bytes().startswith(start)
    assert len(list(tmp_path.iterdir())) == 4


def test_fits() -> None:
    histogram = TREE.draw("MET_pt>>h(20,10,50)")
    fit = histogram.fit("pol1", range=(10, 30), option="E")
    x, y, errors = histogram.axes[0].centers[:10], histogram.values()[:10], histogram.errors()[:10]
    best, covariance = np.polyfit(x, y, 1, w=1 / errors, cov="unscaled")
    assert fit.converged and fit.ndf == 8
    assert_allclose([fit.values["p1"], fit.values["p0"]], best, rtol=1e-6)
    assert_allclose(fit.covariance[::-1, ::-1], covariance, rtol=1e-5)
    assert_allclose(fit.minos["p1"], [-fit.errors["p1"], fit.errors["p1"]], rtol=1e-2)
    held = histogram.fit("pol1", start={"p0": 5, 1: 0.5}, fixed=["p0"], limits={1: (None, 1)})
    assert list(held.values.values()) == pytest.approx([5, 1])
    with pytest.raises(rootscope.Error, match="gauss"):
        histogram.fit("gauss(0)")

    # The likelihood of a Gaussian that is all within its range is greatest at the moments.
    unbinned = TREE.fit("MET_pt", "gaus", range=(-1000, 1000))
    assert_allclose([unbinned.values["Mean"], unbinned.values["Sigma"]], [MET.mean(), MET.std()], rtol=1e-3)


@pytest.mark.parametrize("path", [HISTOGRAMS, DATA / "plots.root", DATA / "fits.root"])
def test_stored_objects_are_as_their_members(path: Path) -> None:
    file, compared = rootscope.open(path), 0
    for name in file:
        stored = file[name]
        if isinstance(stored, rootscope.Histogram) and stored.kind == "COUNT" and "fArray" in file.members(name):
            if file.members(name)["fBufferSize"]:
                # Its entries were still waiting for their bins.
                assert stored.values(flow=True).sum() == file.members(name)["fBuffer"][0] > 0
                continue
            assert_allclose(stored.values(flow=True).ravel("F"), file.members(name)["fArray"], rtol=1e-6)
            assert hist.Hist(stored).sum(flow=True).value == pytest.approx(stored.values(flow=True).sum())
            compared += 1
        elif isinstance(stored, rootscope.Graph) and "fEY" in (members := file.members(name)) and stored.z is None:
            assert_array_equal(stored.x, members["fX"])
            assert_array_equal(stored.y_errors, [members["fEY"]] * 2)
    assert compared
