"""What a manuscript needs of a study's tables and figures."""

import io
import shutil
import subprocess

import pytest
from matplotlib import pyplot as plt

from mlroot.experiments.engine import labelled, run_cells
from mlroot.experiments.exhibits.figures import power_curves
from mlroot.experiments.exhibits.manuscript import floats
from mlroot.experiments.exhibits.tables import markdown, study_tables
from mlroot.experiments.store import Store
from mlroot.experiments.study import Study
from mlroot.support.errors import InputError

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore::DeprecationWarning")

TAU = r"$\hat \tau_{|k| = -1}$ in US\$"
SIX_BY_NINE = {
    "rho": 1,
    "tests": "DF",
    "vary": {
        "trend": ["c", "ct"],
        "ma": [-0.5, 0, 0.5],
        "shift": [0, 1, 2],
        "level": [0.01, 0.05, 0.1],
    },
    "across": ["shift", "level"],
}


def results(**keys):
    study = Study.checked({"lengths": 20, "tests": ["DF", "MLEp"], "replications": 100, **keys})
    return study, labelled(study.cells(), run_cells(study.cells(), Store(1)))


def files(**keys):
    return study_tables(*results(**keys), name="my_study").files


def legend(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


@pytest.fixture(autouse=True)
def closed_figures():
    yield
    plt.close("all")


def first_value(y, trend, scale=1):
    return min(1, abs(y[0]) / scale)


def plain_walk(rng, size, pull=0):
    return rng.standard_normal(size).cumsum(axis=0)


def test_size_power_and_adjusted_power_each_have_a_file_and_a_label():
    study, power = results(rho=[1, 0.8, 0.5], lengths=[20, 30])
    tables = study_tables(study, power, "mine").files
    assert list(tables) == [f"tables/{k}.tex" for k in ("size", "power", "rejections", "adjusted")]
    of_df = power[power["test"] == "DF"]
    wanted = {
        "size": of_df.query("rho == 1")["power_pct"],
        "power": of_df.query("rho < 1")["power_pct"],
        "adjusted": of_df.query("rho < 1")["adjusted_pct"],
    }
    for kind, rates in wanted.items():
        (table,) = tables[f"tables/{kind}.tex"]
        assert sorted(table.columns[-2].cells) == sorted(f"{rate:.1f}" for rate in rates)
        assert rf"\label{{tab:mine-{kind}}}" in floats([table])
    assert tables["tables/size.tex"][0].notes[0].startswith("Throughout, ρ = 1. ")


@pytest.mark.parametrize(
    ("caption", "size", "power"),
    [
        ("Two tests.", "Two tests. Size in percent", "Two tests. Power in percent"),
        ({"size": "How often"}, "How often", "Power in percent"),
    ],
)
def test_a_caption_opens_every_title_or_replaces_one(caption, size, power):
    tables = files(rho=[1, 0.5], caption=caption)
    assert [tables[f"tables/{kind}.tex"][0].title for kind in ("size", "power")] == [size, power]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"caption": {"sise": "x"}}, "caption: .*'size'"),
        ({"math": True, "tests": [{"name": "DF", "label": "US$"}]}, "not closed in 'US"),
        ({"math": True, "caption": {"size": "$x"}}, "not closed"),
        ({"lines": "lengths", "along": "n"}, "already runs along"),
        ({"lines": "k"}, "lines: "),
    ],
)
def test_a_fault_is_named_before_anything_is_simulated(keys, message):
    with pytest.raises(InputError, match=message):
        Study.checked({"lengths": 20, "rho": 1, **keys})


@pytest.mark.parametrize("math", [False, True])
def test_a_label_is_mathematics_only_when_asked(math):
    study, power = results(rho=[1, 0.8, 0.5], tests=[{"name": "DF", "label": TAU}], math=math)
    tables, design = study_tables(study, power, "a")
    assert (TAU in floats(tables["tables/power.tex"])) == math
    assert (r"$\hat \tau_{\vert k\vert  = -1}$ in US\$" in markdown(study, power)) == math
    assert ("τ̂" in design) == math
    figure = power_curves(study, power)
    figure.savefig(io.BytesIO(), format="png", dpi=20)
    assert figure.legends[0].get_texts()[0].get_parse_math() == math


def test_a_formula_that_a_figure_cannot_set_is_named():
    with pytest.raises(InputError, match=r"the formula \$\\nothing\$"):
        power_curves(*results(rho=[1, 0.5], labels={"rho": r"$\nothing$"}, math=True))


def test_no_exhibit_names_the_users_module():
    tests = [first_value, {"name": first_value, "label": "FV", "parameters": {"scale": 2}}]
    process = {"kind": plain_walk, "label": "Walk", "parameters": {"pull": 0}}
    study, power = results(tests=tests, process=process, lengths=[20, 30])
    figure = power_curves(study, power)
    assert legend(figure) == ["first value", "FV"]
    for text in (markdown(study, power), " ".join(figure.get_supxlabel().split())):
        assert "manuscript" not in text
        assert "Process: Walk (pull=0)." in text
        assert "FV has scale=2" in text


def test_the_note_can_be_left_off_a_figure():
    assert not power_curves(*results(rho=[1, 0.5], figure_notes=False)).get_supxlabel()


@pytest.mark.parametrize(
    ("drifts", "scale"),
    [
        ([0.0001, 0.01, 1], "log"),
        ([0, 0.0001, 0.01, 1], "symlog"),
        ([0.01, 0.25, 0.5, 0.75, 1], "linear"),
        ([-1, 0.0001, 0.01, 1], "linear"),
    ],
)
def test_several_powers_of_ten_get_a_log_axis(drifts, scale):
    (axes,) = power_curves(*results(rho=1, vary={"drift": drifts})).axes
    left, right = axes.get_xlim()
    assert (axes.get_xscale(), left < drifts[0], right > 1) == (scale, True, True)


def test_eighteen_panels_of_one_line_become_six_of_three():
    study, power = results(**SIX_BY_NINE, along="shift")
    figure = power_curves(study, power)
    assert len(figure.axes) == 6
    assert legend(figure)[:3] == [f"nominal level = {level}%" for level in (1, 5, 10)]
    drawn = power.query("trend == 'ct' and ma == 0.5 and level == 0.1")["power_pct"]
    assert list(figure.axes[-1].lines[2].get_ydata()) == list(drawn)


def test_sizes_keep_their_own_panel_unless_lines_are_chosen():
    keys = {"rho": [1, 0.5], "vary": {"ma": [-0.5, 0, 0.5]}}
    assert len(power_curves(*results(**keys, tests="DF")).axes) == 2
    figure = power_curves(*results(**keys, lines="rho"))
    assert len(figure.axes) == 1
    assert legend(figure)[:2] == ["DF, ρ = 1", "MLEp, ρ = 1"]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
@pytest.mark.parametrize("label", [r"corrected ratio $\tau_%d$", "ADF(lags=%d)"])
def test_six_by_nine_tables_are_whole_and_can_be_input_and_cited(tmp_path, label):
    tests = [{"name": "DF", "lags": lags, "label": label % lags} for lags in range(9)]
    by_test = files(rho=[0.9, 0.8, 0.5], lengths=[40, 50], tests=tests, math=True, caption=TAU)
    tables = {"size": files(**SIX_BY_NINE), "power": by_test}
    body = ""
    for kind, of_a_study in tables.items():
        (table,) = of_a_study[f"tables/{kind}.tex"]
        assert (table.row_count, len(table.columns)) == (6, 2 + 9)
        (tmp_path / f"{kind}.tex").write_text(floats([table]), "utf-8")
        body += rf"\input{{{kind}}} Table \ref{{tab:my_study-{kind}}}."
    document = rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "a.tex").write_text(document)
    words = ["pdflatex", "-halt-on-error", "-no-shell-escape", "a.tex"]
    for _ in ("the labels", "the references"):
        done = subprocess.run(words, cwd=tmp_path, capture_output=True, stdin=subprocess.DEVNULL)
    assert done.returncode == 0, done.stdout[-600:]
    assert b"Overfull" not in done.stdout
    assert b"undefined" not in done.stdout
