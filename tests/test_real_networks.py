"""Published networks, which are for research use only and so are kept outside the project."""

import json
import os
from pathlib import Path

import pytest
from cases import ROOT

NETWORKS = Path(os.environ.get("PORTAL3_NETWORKS", ROOT.parent / "shared" / "networks"))
if not NETWORKS.is_dir():
    pytest.skip("the real networks are absent: set PORTAL3_NETWORKS", allow_module_level=True)

RUNS = json.loads((NETWORKS / "expected.json").read_text())
GMNS = [f"SiouxFalls-GMNS/{name}.csv" for name in ("link", "demand", "node")]
SMALL = [run for run in RUNS if "Berlin-Center" not in run["arguments"][0]]  # see the benchmark
SMALL += [RUNS[0] | {"arguments": files} for files in (GMNS[:2], [*GMNS[:2], "--nodes", GMNS[2]])]


@pytest.mark.parametrize("run", SMALL, ids=lambda run: run["arguments"][0].partition("/")[0])
def test_expected_answer(engine, cli, monkeypatch, run):
    monkeypatch.chdir(NETWORKS)
    report = cli("network", *run["arguments"], "--json", "--top", 8).json
    close = {"abs": 1e-9 * run["baseline"], "rel": 0}
    found = {tuple(link["portal"]): link["saved"] for link in report["ranking"]}
    expected = [link["saved"] for link in run["ranking"]]
    assert report["baseline"] == pytest.approx(run["baseline"], **close)
    assert list(found.values())[:5] == pytest.approx(expected, **close)
    assert [found[tuple(it["portal"])] for it in run["ranking"]] == pytest.approx(expected, **close)
