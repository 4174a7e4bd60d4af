"""Finished cells are reused exactly when nothing that decides them has changed."""

import sys

import grimp
import pytest

from mlroot.experiments.engine import by_series, in_order, run_cells
from mlroot.experiments.generate import DGP
from mlroot.experiments.store import Store
from mlroot.experiments.study import Study
from mlroot.support import plugins

KEYS = {"lengths": 20, "rho": 0.8, "tests": ["MLEp"], "replications": 100}


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Gives the figures as CSV, and the (n, rho) that were simulated for them."""
    simulate, simulated = DGP.simulate, []

    def counted(model, *rest):
        simulated.append((model.nobs, model.process.rho))
        return simulate(model, *rest)

    def run(seed=1, source="a", folder="cells", **changes):
        simulated.clear()
        cells = Study.checked(KEYS | changes).cells()
        store = Store(seed, str(tmp_path / folder), source)
        promised = store.workload(cells)
        figures = run_cells(cells, store).to_csv()
        assert f"; {len(simulated) * cells[0].analyses[0].replications:,} series" in promised
        return figures, list(simulated)

    monkeypatch.setattr(DGP, "simulate", counted)
    return run


def test_a_grid_grows_by_its_new_cells_alone_and_to_the_same_bytes(run):
    assert run()[1] == [(20, 1), (20, 0.8)]
    assert run(rho=[0.5, 0.8, 1])[1] == [(20, 0.5)]
    assert run(tests={"name": "MLEp", "label": "ours"}, innovations={"label": "plain"})[1] == []
    grid = {"lengths": [30, 20], "rho": [1, 0.8]}
    figures, simulated = run(**grid)
    assert simulated == [(30, 1), (30, 0.8)]
    assert figures == run(folder="fresh", **grid)[0]


@pytest.mark.parametrize(
    "change",
    [
        {"seed": 2},
        {"source": "b"},
        {"replications": 101},
        {"level": 0.1},
        {"start": 3},
        {"shift": 1},
        {"outlier_rate": 0.1},
        {"null_at": {"rho": 0.9}},
        {"tests": {"name": "MLEp", "critical_value": -2}},
        {"missing": 2, "gaps": "drop"},
        {"innovations": {"ma": 0.1}},
        {"tests": {"name": "MLEp", "trend": "ct"}},
    ],
)
def test_whatever_decides_the_numbers_redoes_them(run, change):
    run()
    assert run(**change) == run(folder="fresh", **change)


def test_cells_on_the_same_series_share_a_job_and_return_to_their_places():
    keys = {"lengths": [20, 30], "tests": ["MLEn", "MLEp"], "vary": {"level": [0.1, 0.2]}}
    cells = Study.checked(KEYS | keys).cells()
    assert [cell.dgp.nobs for cell in by_series(cells)] == [20, 20, 30, 30]
    assert in_order(cells, run_cells(by_series(cells), Store(1))).equals(run_cells(cells, Store(1)))


def test_a_damaged_file_is_simulated_again(run, tmp_path):
    figures, simulated = run()
    for file in (tmp_path / "cells").iterdir():
        file.write_bytes(file.read_bytes()[:20])
    assert run() == (figures, simulated)


def test_an_edit_to_what_a_users_module_imports_redoes_its_cells(run, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "my_law.py").write_text(
        "import numpy\nfrom my_scale import SCALE\n"
        "def draw(rng, size): return SCALE * rng.normal(size=size)"
    )
    for scale, cells in ((1, 4), (1, 0), (22, 2)):
        (tmp_path / "my_scale.py").write_text(f"SCALE = {scale}")
        plugins.digest.cache_clear()
        assert len(run(innovations=["normal", "my_law:draw"])[1]) == cells
    del sys.modules["my_law"], sys.modules["my_scale"]


def test_a_stored_cell_depends_on_no_words_or_layout():
    graph = grimp.build_graph("mlroot", cache_dir=None)
    simulating = graph.find_upstream_modules("mlroot.experiments.engine")
    checking = graph.find_upstream_modules("mlroot.experiments.study")
    assert "mlroot.unitroot.mle" in simulating
    assert not simulating & {"mlroot.experiments.notes", "mlroot.experiments.presentation"}
    assert not [
        name for name in simulating | checking if {"report", "exhibits"} & set(name.split("."))
    ]
