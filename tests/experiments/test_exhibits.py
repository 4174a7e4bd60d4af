"""The tables and figures of a study."""

import io
import re
import shutil
import subprocess
from itertools import combinations

import pytest
from markdown_it import MarkdownIt
from matplotlib import pyplot as plt
from scipy.signal import lfilter

from mlroot.experiments.engine import labelled, run_cells
from mlroot.experiments.exhibits import tables
from mlroot.experiments.exhibits.figures import power_curves, size_against_power
from mlroot.experiments.exhibits.in_words import design_in_words
from mlroot.experiments.exhibits.scorecard import scorecard
from mlroot.experiments.store import Store
from mlroot.experiments.study import Study
from mlroot.report.tables import Strong

# A missing glyph is a UserWarning. So is what pyparsing deprecates in an old Matplotlib.
pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore::DeprecationWarning")

CASES = [
    {"label": "[walk] 50% & $x_1$", "rho": 1, "quoted": {"rival": 4}},
    {"label": "noisy|walk", "rho": 1, "innovations": {"ma": -0.5}, "quoted": {"rival": 12}},
    {"label": "far", "rho": 0.5, "start": 5, "level": 0.1, "quoted": {"rival": 60}},
]
# The last has a Chinese character so new that hardly any font has it.
LABELS = ["=HYPERLINK(1)", "![x](y) $\\nothing$", "_ρ ≥ 1 <b>", "物価 \U0003134a"]
LABELLED = {
    "rho": [0.5, 1],
    "innovations": [{"kind": "t", "df": 5 + i, "label": text} for i, text in enumerate(LABELS)],
    "tests": [{"name": "DF", "lags": i, "label": text} for i, text in enumerate(LABELS)],
    "labels": {"rho": LABELS[1] + LABELS[3]},
    "replications": 20,
}


def results(**keys):
    study = Study.checked({"lengths": 20, "tests": ["MLEn", "MLEp"], "replications": 200, **keys})
    return study, labelled(study.cells(), run_cells(study.cells(), Store(1)))


def headings(table):
    return [column.full_name for column in table.columns]


def titles(figure):
    return [axes.get_title("left") for axes in figure.axes]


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
        "Level: 5%. Lags: 0, unless a test has its own. Resamples: 199. "
        "Replications: 25,000. "
        "Among the tests: BIC is DF(lags=auto), and sees the first 10 series."
    )


def with_four_lags(y, trend, lags=4):
    return 0.5


@pytest.mark.parametrize("keys", [{}, {"lags": 0}])
def test_the_design_says_when_a_test_keeps_its_default_lags(keys):
    study = Study.checked({"lengths": 20, "rho": 1, "tests": [with_four_lags], **keys})
    assert ("has its own default lags, 4" in design_in_words(study)) == (not keys)


def test_tables_hold_every_cell_once_on_pages_that_fit():
    laws = [
        {"kind": "t", "df": df, "label": f"a long name for law number {df}"} for df in range(3, 11)
    ]
    vary = {"start": ["zero", {"from": 1, "to": 24}]}
    study, power = results(rho=[0.5, 1], innovations=laws, vary=vary, replications=20)
    pages = tables.rejection_tables(study, power)
    shown = []
    for page in pages:
        _, roots, starts, *figures = page.columns
        for column in figures:
            for rho, start, cell in zip(roots.cells, starts.cells, column.cells, strict=True):
                shown.append((rho, start, column.group, column.name, cell))
    assert sorted(shown) == sorted(
        (f"{row.rho:g}", str(row.start), row.innovation, row.test, f"{row.power_pct:.1f}")
        for row in power.itertuples()
    )
    assert [page.row_count for page in pages] == [25] * 4
    assert all(design_in_words(study) in page.notes[0] for page in pages)


def test_a_sweep_runs_across_the_columns_in_the_configs_order():
    sweep = [0.5, -0.5, 0]
    study, power = results(rho=[1, 0.5, 0.8], vary={"ma": sweep}, across="ma")
    (table,) = tables.rejection_tables(study, power)
    assert headings(table) == ["n", "test", "ρ", "θ = 0.5", "θ = -0.5", "θ = 0"]
    _, tests, roots, *figures = table.columns
    assert (tests.cells, roots.cells) == (["MLEn"] * 3 + ["MLEp"] * 3, ["1", "0.5", "0.8"] * 2)
    rates = power.set_index(["ma", "test", "rho"])["power_pct"]
    for ma, column in zip(sweep, figures, strict=True):
        rows = zip(tests.cells, roots.cells, strict=True)
        assert column.cells == [f"{rates[ma, test, float(rho)]:.1f}" for test, rho in rows]
    assert r"\multicolumn{3}{c}{$\theta =$}" in tables.latex(study, power)
    assert "0.5 & $-$0.5 & 0" in tables.latex(study, power)


def test_the_roots_run_across_the_columns_under_a_given_label():
    keys = {"lengths": [30, 20], "across": ["lengths", "rho"], "labels": {"lengths": "T"}}
    (table,) = tables.rejection_tables(*results(rho=[1, 0.5], **keys))
    assert headings(table) == ["test"] + [f"T = {n}, ρ = {r}" for n in (30, 20) for r in (1, 0.5)]


def test_two_keys_with_one_symbol_say_whose_they_are():
    vary = {"theta": [0, 0.1], "ma": [0, 0.5]}
    (table,) = tables.rejection_tables(*results(process="estar", vary=vary))
    assert headings(table)[1:3] == ["θ of the process", "θ of the innovations"]


def test_a_local_study_shows_c_and_the_coverage():
    rejections, adjusted, coverage = tables.all_tables(
        *results(local_to_unity=[0, -5], interval=0.9)
    )
    assert headings(rejections) == headings(adjusted) == ["n", "c", "ρ", "MLEn", "MLEp"]
    assert headings(coverage) == ["n", "c", "ρ", "interval"]
    assert [column.cells for column in coverage.columns[1:3]] == [["0", "-5"], ["1", "0.75"]]


@pytest.mark.parametrize(
    ("rho", "title", "label", "bold"),
    [
        ([1], "Size in percent", "Size (%)", [False] * 2),
        ([0.5], "Power in percent", "Power (%)", [False] * 2),
        (
            [0.5, 1],
            "Size (in bold) and power in percent",
            "Rejections (%)",
            [False, False, True, True],
        ),
    ],
)
def test_rates_are_called_what_they_are(rho, title, label, bold):
    study, power = results(rho=rho, lengths=[20, 30])
    (table,) = tables.rejection_tables(study, power)
    assert table.title == title
    assert [isinstance(cell, Strong) for cell in table.columns[-1].cells] == bold
    assert power_curves(study, power).get_supylabel() == label
    assert bool(tables.adjusted_tables(study, power)) == (rho != [1])


def test_a_process_without_rho_has_its_sizes_where_each_null_holds():
    keys = {"process": "fractional", "vary": {"d": [1, 0.5, 0]}, "tests": ["DF", "KPSS"]}
    study, power = results(**keys)
    rejections, adjusted = tables.all_tables(study, power)
    assert headings(rejections) == ["n", "d", "DF", "KPSS"]
    bold = [[isinstance(cell, Strong) for cell in column.cells] for column in rejections.columns]
    assert bold[2:] == [[True, False, False], [False, False, True]]
    assert "Process: fractional" in rejections.notes[0]
    assert "Start" not in rejections.notes[0]
    assert "at d = 1 for DF" in adjusted.notes[0]
    assert "at d = 0 for KPSS" in adjusted.notes[0]
    figure = power_curves(study, power)
    assert (figure.axes[0].get_xlabel(), figure.get_supylabel()) == ("$d$", "Rejections (%)")
    assert "by DF are the size at d = 1. Rejections by KPSS" in figure.get_supxlabel()


def test_an_adjusted_size_is_not_called_power():
    study, power = results(rho=[1, 0.9, 0], tests=["KPSS"])
    (adjusted,) = tables.adjusted_tables(study, power)
    assert adjusted.title.startswith("Size (in bold) and power")
    assert [isinstance(cell, Strong) for cell in adjusted.columns[-1].cells] == [False, True, True]
    figure = power_curves(study, power, size_adjusted=True)
    assert figure.get_supylabel() == "Size-adjusted rejections (%)"


def test_the_design_counts_a_long_sweep_and_states_a_default_bandwidth():
    keys = {"process": "fractional", "vary": {"d": [0, 0.3, 0.45, 0.6, 0.75, 0.9, 1]}}
    design = design_in_words(Study.checked({"lengths": 20, "tests": "PP", **keys}))
    assert "d: 7 values from 0 to 1." in design
    assert "PP has a Bartlett kernel with Schwert's bandwidth" in design


def test_a_test_without_a_null_to_adjust_at_is_left_out_of_the_adjusted_table():
    vary = {"gamma": [-1, -0.5], "theta": [0, 0.1, 0.2]}
    study, power = results(process="estar", vary=vary, tests=["DF", "KPSS"])
    (adjusted,) = tables.adjusted_tables(study, power)
    assert headings(adjusted) == ["n", "γ", "θ", "DF"]
    assert "The size is adjusted at θ = 0. " in adjusted.notes[0]
    assert "KPSS are the size except at θ = 0" in power_curves(study, power).get_supxlabel()


def test_fractional_power_is_not_called_size():
    study, power = results(process="fractional", vary={"d": [0.4, 0.8]})
    assert tables.rejection_tables(study, power)[0].title == "Power in percent"
    assert power_curves(study, power).get_supylabel() == "Power (%)"


def pulled_walk(rng, size, pull):
    return lfilter([1], [1, pull - 1], rng.standard_normal(size), axis=0)


def test_without_a_known_null_rates_are_plain_rejections_and_unadjusted():
    keys = {"process": {"kind": pulled_walk, "parameters": {"pull": 0}}, "vary": {"pull": [0, 0.5]}}
    study, power = results(**keys)
    (table,) = tables.all_tables(study, power)
    assert table.title == "Rejections in percent"
    assert "Errors" not in table.notes[0]
    assert "No null is known" in table.notes[1]
    figure = power_curves(study, power, size_adjusted=True)
    assert (figure.axes[0].get_xlabel(), figure.get_supylabel()) == ("Pull", "Rejections (%)")
    assert "No null is known" in " ".join(figure.get_supxlabel().split())

    told = tables.all_tables(*results(**keys, null_at={"pull": 0}))
    assert [table.title.split()[0] for table in told] == ["Size", "Size-adjusted"]
    assert "adjusted at pull = 0." in told[1].notes[0]


def test_cases_may_mix_processes_with_and_without_rho():
    cases = [
        {"label": "walk", "rho": 1},
        {"label": "memory", "process": {"kind": "fractional", "d": 0.4}},
    ]
    study, power = results(cases=cases)
    _, rejections, _, described = tables.all_tables(study, power)
    assert [column.cells for column in rejections.columns[:3:2]] == [["walk", "memory"], ["1", ""]]
    assert described.columns[1].cells[1].startswith("fractional(")
    assert titles(power_curves(study, power)) == ["Size: ρ = 1", "Power"]


def test_labels_stay_text_in_markdown():
    parser = MarkdownIt().enable(["table", "strikethrough"])
    tokens = parser.parse(tables.markdown(*results(**LABELLED)))
    inline = [child for token in tokens if token.type == "inline" for child in token.children]
    assert {child.type for child in inline} == {"text", "strong_open", "strong_close"}
    assert {f"{label} {label}" for label in LABELS} <= {child.content for child in inline}
    assert not re.search(r"(?<!\\)\$", tables.markdown(*results(**LABELLED)))


def test_labels_stay_text_in_figures_and_need_no_missing_glyph():
    cases = [{"label": label, "rho": rho} for label, rho in zip(LABELS, [1, 1, 0, 0], strict=True)]
    by_case = results(cases=cases, tests=LABELLED["tests"], replications=20)
    figures = [power_curves(*results(**LABELLED)), power_curves(*by_case)]
    for figure in [*figures, size_against_power(*by_case)]:
        figure.savefig(io.BytesIO(), format="png", dpi=20)
        assert [text.get_text() for text in figure.legends[0].get_texts()][:3] == LABELS[:3]
        assert "□ stands for" in " ".join(figure.get_supxlabel().split())


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_latex_compiles_and_fits_whatever_the_labels(tmp_path):
    wide_and_long = {"rho": {"from": 0.2, "to": 1, "step": 0.05}, "across": "rho"}
    wide_and_long |= {"vary": {"start": {"from": -9, "to": 8}}, "replications": 20}
    body = "".join(
        tables.latex(*results(**keys)) for keys in ({"cases": CASES}, LABELLED, wide_and_long)
    )
    document = rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "a.tex").write_text(document, "utf-8")
    words = ["pdflatex", "-halt-on-error", "-no-shell-escape", "a.tex"]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, stdin=subprocess.DEVNULL)
    assert done.returncode == 0, done.stdout[-600:]
    assert b"Overfull" not in done.stdout
    assert b"too large" not in done.stdout


@pytest.mark.parametrize(
    ("keys", "label", "values", "panels"),
    [
        ({"rho": [0.5, 0.8, 1], "lengths": [20, 30]}, r"$\rho$", [0.5, 0.8, 1], 2),
        ({"rho": [0.5, 0.8, 1], "lengths": [20, 30], "along": "lengths"}, "$n$", [20, 30], 3),
        ({"rho": [0.5, 0.8, 1], "vary": {"shift": [4, 0, 2]}}, "Level shift", [0, 2, 4], 3),
        ({"local_to_unity": [-10, -5, 0]}, r"$c = n(\rho - 1)$", [-10, -5, 0], 1),
        ({"rho": 1, "vary": {"ma": [-0.5, 0.5]}}, r"$\theta$", [-0.5, 0.5], 1),
        ({"rho": 1, "lengths": [20, 30], "labels": {"lengths": "years"}}, "years", [20, 30], 1),
    ],
)
def test_what_was_swept_runs_along_the_axis(keys, label, values, panels):
    study, power = results(**keys)
    figure = power_curves(study, power)
    axes = figure.axes[-1]
    assert (axes.get_xlabel(), len(figure.axes)) == (label, panels)
    assert list(axes.lines[0].get_xdata()) == values
    assert len(axes.collections) == 2  # a band for each test
    note = " ".join(figure.get_supxlabel().replace("\N{MINUS SIGN}", "-").split())
    assert note.endswith(design_in_words(study).replace("\N{MINUS SIGN}", "-"))
    if keys.get("rho") == 1:
        assert (figure.get_supylabel(), axes.lines[-1].get_ydata()[0]) == ("Size (%)", 5)


def test_panel_titles_say_only_what_differs():
    figure = power_curves(*results(rho=[0.5, 1], vary={"ma": [-0.5, 0, 0.5]}))
    assert titles(figure) == ["Power: ρ = 0.5", "Size: ρ = 1"]
    assert "Throughout, n = 20." in figure.get_supxlabel()


@pytest.mark.parametrize("words", [1, 5, 15])
def test_panel_titles_take_one_line_and_keep_clear_of_each_other(words):
    laws = [{"kind": "t", "df": df, "label": "long " * words + str(df)} for df in (3, 4)]
    figure = power_curves(*results(rho=[0.5, 0.8, 1], lengths=[20, 30, 40], innovations=laws))
    assert len(set(titles(figure))) == 6
    assert not any("\n" in title for title in titles(figure))
    figure.draw_without_rendering()
    boxes = [axes.get_tightbbox() for axes in figure.axes]
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
    assert max(box.x1 for box in boxes) <= figure.bbox.x1


def test_the_scorecard_averages_the_excess_over_the_level():
    study, power = results(cases=CASES)
    means = scorecard(study, power).set_index("test")
    assert list(means.loc["rival (quoted)", ["excess_size_pct", "power_pct"]]) == [3.5, 60]
    point, *_ = size_against_power(study, power).axes[0].containers[-1]
    assert list(point.get_xydata()[0]) == [3.5, 60]
    assert [title.partition(":")[0] for title in titles(power_curves(study, power))] == [
        "Size",
        "Power",
    ]
