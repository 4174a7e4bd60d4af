"""The tables and figures of a study."""

import shutil
import subprocess

import pytest
from matplotlib import pyplot as plt

from mlroot.experiments import tables
from mlroot.experiments.curves import power_curves, size_against_power
from mlroot.experiments.engine import labelled, run_cells
from mlroot.experiments.layout import scorecard
from mlroot.experiments.store import Store
from mlroot.experiments.study import Study
from mlroot.experiments.wording import design_in_words

CASES = [
    {"label": "[walk] 50% & $x_1$", "rho": 1, "quoted": {"rival": 4}},
    {"label": "noisy|walk", "rho": 1, "innovations": {"ma": -0.5}, "quoted": {"rival": 12}},
    {"label": "far", "rho": 0.5, "start": 5, "level": 0.1, "quoted": {"rival": 60}},
]


def results(**keys):
    study = Study.checked({"lengths": 20, "tests": ["MLEn", "MLEp"], "replications": 200, **keys})
    return study, labelled(study.cells(), run_cells(study.cells(), Store(1)))


@pytest.fixture(autouse=True)
def closed_figures():
    yield
    plt.close("all")


def test_the_design_has_the_defaults_and_each_tests_own_options():
    tests = ["MLEp-wild", {"name": "DF", "lags": "auto", "label": "BIC", "replications": 10}]
    keys = {"innovations": "garch", "vary": {"shift": [0, 3]}, "tests": tests}
    assert design_in_words(Study.checked({"lengths": 20, "rho": 1, **keys})) == (
        "Errors: garch(alpha=0.2, beta=0.7, gamma=0, omega=1e-06). Start: stationary. "
        "Level shift: 0, 3. Share of the sample before the break: 0.5. Trend: constant. "
        "Level: 5%. Lags: 0. Resamples: 199. Replications: 25,000. "
        "Among the tests: BIC is DF(lags=auto), and sees the first 10 series."
    )


def test_tables_hold_every_cell_once_on_pages_that_fit():
    laws = [
        {"kind": "t", "df": df, "label": f"a long name for law number {df}"} for df in (3, 4, 5, 6)
    ]
    vary = {"start": ["zero", {"from": 1, "to": 24}]}
    study, power = results(rho=[0.5, 1], innovations=laws, vary=vary, replications=20)
    pages = list(tables.panels(study, power, ["power_pct"]))
    shown = [
        (row[1], row[2], *column, figure)
        for page in pages
        for row in page.rows
        for column, figure in zip(page.columns, row[3:], strict=True)
    ]
    assert sorted(shown) == sorted(
        (f"{r.rho:g}", str(r.start), r.innovation, r.test, f"{r.power_pct:.1f}")
        for r in power.itertuples()
    )
    assert [(len(page.rows), len(page.columns)) for page in pages] == [(25, 6)] * 2 + [(25, 2)] * 2
    assert all(design_in_words(study) in page.caption for page in pages)


def test_a_local_study_shows_c_and_the_coverage():
    text = tables.markdown(*results(local_to_unity=[-5, 0], interval=0.9))
    assert "| n | c | rho | MLEn | MLEp |" in text
    assert text.count("| 20 | -5 | 0.75 |") == 3


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_latex_compiles_whatever_the_labels(tmp_path):
    body = tables.latex(*results(cases=CASES))
    text = rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "a.tex").write_text(text)
    subprocess.run(["pdflatex", "-halt-on-error", "a"], cwd=tmp_path, check=True, input=b"")


@pytest.mark.parametrize(
    ("keys", "label", "values", "panels"),
    [
        ({"rho": [0.5, 0.8, 1], "lengths": [20, 30]}, r"$\rho$", [0.5, 0.8, 1], 2),
        ({"rho": [0.5, 0.8, 1], "vary": {"start": [4, 0, 2]}}, "start", [0, 2, 4], 3),
        ({"local_to_unity": [-10, -5, 0]}, r"$c = n(\rho - 1)$", [-10, -5, 0], 1),
        ({"rho": 1, "vary": {"ma": [-0.5, 0.5]}}, "ma", [-0.5, 0.5], 1),
        ({"rho": 1, "lengths": [20, 30]}, "$n$", [20, 30], 1),
    ],
)
def test_what_was_swept_runs_along_the_axis(keys, label, values, panels):
    study, power = results(**keys)
    figure = power_curves(study, power)
    panel = figure.axes[-1]
    assert (panel.get_xlabel(), len(figure.axes)) == (label, panels)
    assert list(panel.lines[0].get_xdata()) == values
    assert len(panel.collections) == 2  # a band for each test
    assert " ".join(figure.get_supxlabel().split()).endswith(design_in_words(study))
    if keys.get("rho") == 1:
        assert (figure.get_supylabel(), panel.lines[-1].get_ydata()[0]) == ("Size (%)", 5)


def test_the_scorecard_averages_the_excess_over_the_level():
    study, power = results(cases=CASES)
    means = scorecard(study, power).set_index("test")
    assert list(means.loc["rival (quoted)", ["excess_size_pct", "power_pct"]]) == [3.5, 60]
    points = [
        each[0].get_xydata()[0] for each in size_against_power(study, power).axes[0].containers
    ]
    assert list(points[-1]) == [3.5, 60]
    titles = [panel.get_title("left") for panel in power_curves(study, power).axes]
    assert [title.partition(":")[0] for title in titles] == ["Size", "Power"]
