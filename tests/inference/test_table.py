"""`unit_root_table` and `mlroot table`."""

import io

import docx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from arch.unitroot import ADF, KPSS, PhillipsPerron
from conftest import autoregression
from pylatexenc.latex2text import LatexNodes2Text
from statsmodels.tsa.stattools import adfuller

import mlroot
from mlroot.cli import main

HOSTILE = r"=1+1 & $5_%#|<b>\input"
QUICK = {"replications": 199}
FRAME = pd.DataFrame(
    {"walk": autoregression([1.5, -0.5], 120, seed=2), HOSTILE: autoregression(0.2, 120, seed=3)},
    index=pd.period_range("1990Q1", periods=120, freq="Q"),
)


@pytest.fixture(scope="module")
def table():
    return mlroot.unit_root_table(FRAME, **QUICK)


def test_every_cell_is_the_test_of_that_series_or_its_difference(table):
    assert len(table.records) == 2 * 2 * 2 * 3
    rivals = {"ADF": ADF, "PP": PhillipsPerron, "KPSS": KPSS}
    for row in table.records.itertuples():
        y = np.diff(FRAME[row.series], row.difference)
        assert row.stat == pytest.approx(rivals[row.test](y, row.lags, row.trend).stat)
        lags = {"lags": "bic"} if row.test == "ADF" else {}
        alone = mlroot.unit_root_test(y, row.test, trend=row.trend, **lags, **QUICK)
        assert (row.lags, row.pvalue) == (alone.lags, alone.pvalue)
    assert table.orders == {
        name: mlroot.integration_order(FRAME[name]).order_text for name in FRAME
    }


def test_the_stars_follow_the_pvalues(table):
    cells = [line for line in str(table).splitlines() if line.startswith("Δwalk")]
    row = table.records.query("series == 'walk' and difference == 1").iloc[0]
    assert row["pvalue"] <= 0.01
    assert f"{row['stat']:.2f}*** ({row['lags']})" in cells[0]


def test_the_note_states_the_design_and_gives_no_advice(table):
    note = " ".join(str(table).split("\n\n")[-1].split())
    for words in ("null is a unit root", "null is stationarity", "chosen by BIC", "Bartlett"):
        assert words in note
    assert "199 replications" in note
    assert not any(words in note for words in ("--", "mlroot", "_test", "Use "))


def test_rows_out_of_order_are_differenced_by_their_dates(table):
    newest_first = mlroot.unit_root_table(FRAME[::-1], order=False, **QUICK)
    assert newest_first.records["stat"].tolist() == pytest.approx(table.records["stat"].tolist())


def test_a_name_stays_text_in_every_format(table, tmp_path):
    for suffix in ("docx", "xlsx", "tex", "md", "csv", "html"):
        table.save(tmp_path / f"table.{suffix}")
    (grid,) = docx.Document(tmp_path / "table.docx").tables
    assert [row.cells[0].text for row in grid.rows][-2:] == [HOSTILE, f"Δ{HOSTILE}"]
    for sheet in openpyxl.load_workbook(tmp_path / "table.xlsx"):
        types = {cell.data_type for row in sheet for cell in row if cell.value == HOSTILE}
        assert types == {"s"}
    latex = (tmp_path / "table.tex").read_text("utf-8")
    assert r"\input" not in latex and "1+1 & $5_%#" in LatexNodes2Text().latex_to_text(latex)
    assert r"\|\<b>" in (tmp_path / "table.md").read_text("utf-8")
    assert "&lt;b&gt;" in table._repr_html_()
    saved = pd.read_csv(tmp_path / "table.csv")
    assert saved["series"].iloc[-1] == f"'{HOSTILE}"
    assert saved["stat"].tolist() == pytest.approx(table.records["stat"].tolist())


def test_like_serves_each_test_that_the_package_has():
    table = mlroot.unit_root_table(FRAME[["walk"]], like="statsmodels", order=False, **QUICK)
    stat, pvalue, lags, *_ = adfuller(FRAME["walk"])
    assert table.records.loc[0, ["stat", "pvalue", "lags"]].tolist() == pytest.approx(
        [stat, pvalue, lags]
    )
    note = " ".join(str(table).split())
    assert "as in statsmodels" in note and "199 replications" in note  # which has no PP


def test_tests_keep_their_own_options():
    tests = [{"name": "ADF", "lags": 3}, {"name": "ADF", "max_lags": 0}, "KPSS"]
    table = mlroot.unit_root_table(FRAME[["walk"]], tests, ["n", "c"], 0, order=False, **QUICK)
    found = table.records[["test", "trend", "lags"]].to_numpy().tolist()
    assert found[1:4] == [["ADF(lags=3)", "c", 3], *(["ADF(max_lags=0)", t, 0] for t in "nc")]
    assert [trend for test, trend, _ in found if test == "KPSS"] == ["c"]
    fixed = mlroot.unit_root_table(FRAME[["walk"]], lags=4, order=False, **QUICK)
    assert set(fixed.records["lags"]) == {4}


def test_a_series_that_cannot_be_tested_gets_dashes_and_a_reason():
    table = mlroot.unit_root_table(FRAME.assign(flat=1.0), "ADF", "c", **QUICK)
    assert table.records["error"].notna().tolist() == [False] * 4 + [True] * 2
    assert table.orders["flat"] is None
    assert "could not be run" in " ".join(str(table).split())


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"tests": ["ADFF"]}, "did you mean 'ADF'"),
        ({"tests": []}, "tests is empty"),
        ({"tests": "HEGY"}, "another null"),
        ({"trends": ["t"]}, "each of trends"),
        ({"trends": "n"}, "KPSS test needs the trend c or ct"),
        ({"differences": [3]}, "0, 1 or 2"),
        ({"seasons": 4}, "KPSS test allows for no seasons"),
        ({"trend": "c"}, "did you mean 'trends'"),
    ],
)
def test_a_wrong_option_is_named(options, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        mlroot.unit_root_table(FRAME, **options)


@pytest.fixture
def file(tmp_path):
    FRAME[["walk"]].rename_axis("date").to_csv(tmp_path / "data.csv")
    return str(tmp_path / "data.csv")


def test_the_command_gives_the_librarys_table(table, file, tmp_path, capsys):
    output = tmp_path / "table.docx"
    assert main(["table", file, "--replications", "199", "--csv", "--output", str(output)]) == 0
    printed = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert printed["pvalue"].tolist() == pytest.approx(table.records["pvalue"][:12].tolist())
    assert set(printed["order"]) == {table.orders["walk"]}
    assert len(docx.Document(output).tables[0].rows) == 4


@pytest.mark.parametrize(
    ("output", "cause"),
    [("table.pdf", "must end in one of"), ("no/table.tex", "no folder"), ("data.csv", "overwrite")],
)
def test_the_command_refuses_a_wrong_output(file, tmp_path, capsys, output, cause):
    assert main(["table", file, "--output", str(tmp_path / output)]) == 2
    assert cause in capsys.readouterr().err


def test_a_repeated_trend_is_not_dropped_in_silence(file, capsys):
    assert main(["test", file, "--trend", "c", "--trend", "ct"]) == 0
    assert "--trend ct replaces --trend c; for several at once" in capsys.readouterr().err


MEMBERS = pd.DataFrame(autoregression(1, 40, columns=(5,)), index=range(1980, 2020)).add_prefix("m")


def test_a_panel_gets_the_same_table():
    table = mlroot.unit_root_table(MEMBERS, ["IPS", "robust"], **QUICK)
    assert (len(table.records), table.orders) == (8, {})
    for row in table.records.itertuples():
        frame = MEMBERS.diff().dropna() if row.difference else MEMBERS
        alone = mlroot.panel_test(frame, row.test, trend=row.trend, lags="auto", **QUICK)
        assert (row.stat, row.pvalue) == pytest.approx((alone.stat, alone.pvalue))
    assert "There are 5 members" in " ".join(str(table).split())
    with pytest.raises(mlroot.InputError, match="ADF test is for one series"):
        mlroot.unit_root_table(MEMBERS, ["IPS", "ADF"])


def test_each_variable_of_a_long_panel_has_its_rows(tmp_path, capsys):
    long = MEMBERS.rename_axis("year").reset_index().melt("year", None, "country", "gdp")
    long["growth"] = autoregression(0, len(long))
    table = mlroot.unit_root_table(long, trends="c", panel=True, **QUICK)
    assert table.records["series"].tolist() == ["gdp"] * 8 + ["growth"] * 8
    long.to_csv(tmp_path / "long.csv", index=False)
    flags = "--by country --panel --trend c --replications 199 --csv"
    assert main(["table", str(tmp_path / "long.csv"), *flags.split()]) == 0
    printed = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert printed["series"].tolist() == table.records["series"].tolist()
    assert printed["stat"].tolist() == pytest.approx(table.records["stat"].tolist())


def test_the_first_screen_of_the_help_has_what_most_users_need(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    main(["test", "--help"])
    screen = "\n".join(capsys.readouterr().out.splitlines()[:24])
    for flag in ("FILE", "--robust", "--order", "--test", "--column", "--log", "--latex", "--help"):
        assert f"{flag} " in screen
