"""The habits of statistical offices: grids, other languages, footnotes, and years written once."""

import io
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from text_files import (
    CELLS,
    MONTHS,
    QUARTERS,
    VALUES,
    YEARS,
    N,
    changed,
    only,
    read,
    refusal,
    table,
)

import mlroot
from mlroot.cli import main
from mlroot.files.plain_tables import read_plain_table

INPUTS = Path(__file__).parents[1] / "data" / "inputs"
SEASONS = {
    "English": "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
    "French": "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
    "German": "Jan Feb Mrz Apr Mai Jun Jul Aug Sep Okt Nov Dez",
    "Turkish": "Ocak Şubat Mart Nisan Mayıs Haziran Temmuz Ağustos Eylül Ekim Kasım Aralık",
    "Russian": "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь",
    # The two share names, which mean different months.
    "Czech": "leden únor březen duben květen červen červenec srpen září říjen listopad prosinec",
    "Croatian": "siječanj veljača ožujak travanj svibanj lipanj srpanj kolovoz rujan listopad "
    "studeni prosinac",
    "Japanese": " ".join(f"{month}月" for month in range(1, 13)),
    "Q": "Q1 Q2 Q3 Q4",
    "Polish quarters": "I_kwartał II_kwartał III_kwartał IV_kwartał",
    "Spanish quarters": "1º_trimestre 2º_trimestre 3º_trimestre 4º_trimestre",
    "Chinese quarters": "第一季度 第二季度 第三季度 第四季度",
}


def labels_of(language):
    return [label.replace("_", " ") for label in SEASONS[language].split()]


def grid(labels):
    values = np.resize(VALUES, (11, len(labels))) + np.arange(11)[:, None]
    return pd.DataFrame(values.round(2), pd.Index(range(2001, 2012), name="Year"), labels)


def assert_is_unfolded(series, frame):
    frequency = "M" if frame.shape[1] == 12 else "Q"
    assert series.values.tolist() == frame.to_numpy().ravel().tolist()
    assert list(series.periods) == list(pd.period_range("2001", periods=frame.size, freq=frequency))


@pytest.mark.parametrize("language", SEASONS)
def test_seasons_in_any_language_and_layout_are_one_series(language):
    frame = grid(labels_of(language))
    long = frame.stack().rename("value")
    in_one_cell = long.set_axis([f"{season} {year}" for year, season in long.index])
    for layout in (frame, frame.T, long, in_one_cell):
        assert_is_unfolded(only(layout.to_csv()), frame)


def test_terse_quarters_and_seasons_in_reverse():
    frame = grid(["T1", "T2", "T3", "T4"])
    for layout in (frame, frame.T):
        assert_is_unfolded(only(layout.to_csv()), frame)
        from_the_far_corner = layout[::-1].reset_index().iloc[:, ::-1]
        assert_is_unfolded(only(from_the_far_corner.to_csv(index=False)), frame)
    assert [each.name for each in read(frame.to_csv(), layout="annual")] == list(frame)


def test_a_fault_in_a_turned_grid_is_located():
    frame = grid(labels_of("Q")).astype(object)
    frame.loc[2003, "Q2"] = "4O.2"
    assert "column 4 (2003-Q2): '4O.2'" in refusal(frame.T.to_csv())


@pytest.mark.parametrize("labels", [list("wxyz"), range(1, 13), list("abcdefghijkl")], ids=str)
@pytest.mark.parametrize(
    "written",
    [
        lambda frame: frame.to_csv(),
        lambda frame: frame.T.to_csv(),
        lambda frame: frame.to_csv(header=False),
        lambda frame: frame.assign(all=frame.mean(axis=1).round(2)).to_csv(),
        lambda frame: pd.concat([frame.sum(axis=1).rename("all"), frame], axis=1).T.to_csv(),
    ],
    ids=["down", "across", "no names", "and their mean", "after their sum"],
)
def test_unknown_labels_against_years_get_advice_that_works(labels, written):
    frame = grid(labels)
    text = written(frame)
    assert any("pass --layout seasons" in note for note in read(text)[0].notes)
    assert_is_unfolded(only(text, layout="seasons"), frame)
    assert not any("--layout" in note for note in read(text, layout="annual")[0].notes)


@pytest.mark.parametrize(("labels", "layout"), [(labels_of("Q"), None), (list("wxyz"), "seasons")])
def test_a_panel_of_grids(labels, layout):
    frames = {"north": grid(labels), "south": -grid(labels)}
    text = pd.concat(frames, names=["area"]).to_csv()
    assert "--by area" in refusal(text)
    for series, frame in zip(read(text, by="area", layout=layout), frames.values(), strict=True):
        assert_is_unfolded(series, frame)
    assert only(text, where="area=south", layout=layout).name == "south / all columns"
    faulty = text.replace(f"south,2001,{-VALUES[0]}", "south,2001,4O.2")
    assert "row 13 (2001-Q1)" in refusal(faulty, where="area=south", layout=layout)


UNKNOWN = grid(list("abcdefghijkl"))
CHANGE = np.linspace(-1, 1, len(UNKNOWN)).round(2)
FISCAL = [f"{year}/{year - 1999:02}" for year in UNKNOWN.index]
UNDER_THE_NET = {
    "a change after them": (UNKNOWN.assign(change=CHANGE), {}),
    "a change before them": (UNKNOWN.assign(change=CHANGE)[["change", *UNKNOWN]], {}),
    "a mean and a change": (UNKNOWN.assign(all=UNKNOWN.mean(axis=1).round(2), change=CHANGE), {}),
    "an empty column": (UNKNOWN.assign(remarks=""), {}),
    "numbered backwards": (UNKNOWN.set_axis(range(1, 13), axis=1).T[::-1], {}),
    "fiscal years": (UNKNOWN.set_axis(FISCAL), {}),
    "years as the time": (
        UNKNOWN.set_axis(labels_of("English"), axis=1),
        {"time": "Year"},
    ),
}


@pytest.mark.parametrize("case", UNDER_THE_NET)
def test_one_flag_reads_a_grid_that_is_not_recognised(case):
    frame, options = UNDER_THE_NET[case]
    text = frame.to_csv()
    assert any("pass --layout seasons" in note for note in read(text, **options)[0].notes)
    assert_is_unfolded(only(text, layout="seasons", **options), UNKNOWN)


def test_the_user_may_say_which_twelve_are_the_months():
    text = UNKNOWN.assign(m=UNKNOWN["l"])[["m", *UNKNOWN]].assign(n=UNKNOWN["l"]).to_csv()
    assert_is_unfolded(only(text, layout="seasons", columns=list(UNKNOWN)), UNKNOWN)


def test_fiscal_years_by_quarters_are_read_only_if_their_order_is_known():
    frame = grid(labels_of("Q"))
    assert_is_unfolded(only(frame.set_axis(FISCAL).to_csv()), frame)
    assert "cannot read" in refusal(frame[["Q2", "Q3", "Q4", "Q1"]].set_axis(FISCAL).to_csv())
    assert "cannot read" in refusal(grid(labels_of("English")).set_axis(FISCAL).to_csv())


@pytest.mark.parametrize("labels", [labels_of("Q"), list("wxyz")], ids=str)
def test_the_seasons_of_several_members_beside_one_run_of_years(labels):
    frame = grid(labels)
    wide = pd.concat({"north": -frame, "south": frame, "west": 2 * frame}, axis=1, names=["area"])
    for text in (wide.to_csv(), wide.T.to_csv()):
        assert any("--column and pass --layout seasons" in note for note in read(text)[0].notes)
        assert "choose them with --column" in refusal(text, layout="seasons")
        assert_is_unfolded(only(text, columns="south", layout="seasons"), frame)
    assert_is_unfolded(only(wide.T.to_csv(), where="area=south", layout="seasons"), frame)


def test_unknown_seasons_in_a_long_table():
    long = UNKNOWN.stack().rename("value")
    assert "seasons of one series, in order, pass --time none" in refusal(long.to_csv())
    assert only(long.to_csv(), time="none", columns="value").values.tolist() == long.tolist()
    assert "--time none" not in refusal(long[::-1].to_csv())


def test_the_flag_is_refused_for_a_table_that_is_no_grid():
    assert "needs 4 or 12" in refusal(grid(list("abc")).to_csv(), layout="seasons")


@pytest.mark.parametrize("step", [1, -1], ids=["oldest first", "newest first"])
@pytest.mark.parametrize("language", ["English", "French", "Q"])
@pytest.mark.parametrize("place", ["in the first", "above", "below"])
def test_a_year_that_is_written_once(place, language, step):
    frame = grid(labels_of(language))
    rows = []
    for year, values in list(frame.iterrows())[::step]:
        cells = list(values.items())
        if place == "in the first":
            cells[0] = (f"{year} {cells[0][0]}", cells[0][1])
        cells = cells[::step]
        rows += [(year, 1.5)] * (place == "above") + cells + [(year, 1.5)] * (place == "below")
    column = pd.DataFrame(rows, columns=["Period", "value"])
    assert_is_unfolded(only(column.to_csv(index=False)), frame)
    assert_is_unfolded(only(column.T.to_csv(header=False)), frame)
    with pytest.warns(UserWarning) if (place, step) != ("in the first", 1) else np.errstate():
        assert mlroot.mle_test(column).stat == mlroot.mle_test(frame.to_numpy().ravel()).stat


def test_a_row_between_a_year_and_its_months():
    text = (INPUTS / "offices" / "year-row-above-months.csv").read_text()
    assert only(text.replace("\nJAN", "\n,\nJAN")).ends == ("2012-01", "2016-12")
    assert "cannot read 'JAM'" in refusal(text.replace("JAN", "JAM"))


@pytest.mark.parametrize("mark", [" (2)", " 3)", " a)", "[1]", "¹", "*", " 1/"])
def test_footnote_marks(mark):
    text = table(changed(YEARS, 5, f"1985{mark}"), changed(CELLS, 9, f"{CELLS[9]}{mark}"))
    series = only(text)
    assert (series.values.tolist(), series.ends) == (VALUES.tolist(), ("1980", "2009"))
    assert only(table(cells=changed(CELLS, 9, "(3)"))).values[9] == -3


@pytest.mark.parametrize(
    ("dates", "first"),
    [
        ([f"{each.year}KW0{each.quarter}" for each in QUARTERS], "1995Q1"),
        ([f"{each.year}K{each.quarter}" for each in QUARTERS], "1995Q1"),
        ([f"2021KW{week:02}" for week in range(1, N + 1)], "2021-01-04"),
        ([f"平成{year}年" for year in range(2, 31)] + ["令和元年"], "1990"),
        ([f"H{each.year - 1988}年{each.month}月" for each in MONTHS], "1999-01"),
        ([f"{day} de março de 2021" for day in range(1, N + 1)], "2021-03-01"),
    ],
    ids=lambda each: each[0],
)
def test_codes_and_eras(dates, first):
    series = only(table(dates[::-1], CELLS[::-1], "when,value"))
    assert (series.values.tolist(), series.ends[0]) == (VALUES.tolist(), first)


def test_a_word_and_a_number_are_no_month_by_chance():
    series = only(table([f"Lip {number}" for number in range(40, 10, -1)], header="site,value"))
    assert (series.values.tolist(), series.periods) == (VALUES.tolist(), None)


def test_many_annual_series_that_begin_in_different_years_are_not_suspected(capsys):
    main(["test", str(ROOT / "data/nelson_plosser.csv"), "--column", "ur"])
    assert "--layout" not in capsys.readouterr().err


def test_plain_spellings_load_no_languages():
    files = [str(INPUTS / name) for name in ("years-across.csv", "providers/name-in-details.csv")]
    code = f"import mlroot, sys; [mlroot.read(f) for f in {files}]; print('babel' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


def test_names_in_a_comment_below_a_note_on_the_months():
    notes = [
        "% Estimated Jan 1951-Dec 1980 monthly means:",
        "%      " + "   ".join(labels_of("English")),
        "%      " + " ".join(CELLS[:12]),
        "%",
        "%                  Monthly",
        "% Year, Month,  " + ",  ".join(f"s{number}" for number in range(11)),
        " ",
    ]
    rows = [
        f"  {month.year}  {month.month:4}  " + "  ".join([cell] * 11)
        for month, cell in zip(MONTHS, CELLS, strict=True)
    ]
    found = read("\n".join(notes + rows))
    assert [each.name for each in found] == [f"s{number}" for number in range(11)]
    assert (found[0].values.tolist(), found[0].ends[0]) == (VALUES.tolist(), "1999-01")


@pytest.mark.parametrize("time_row", ["Reference period", "Reference period,", "Date,"])
def test_a_title_above_the_name_of_the_time_and_the_units(time_row):
    header = f"Prices, monthly\n\nGeography,Norland\nProducts,All items\n{time_row}\n,2002=100"
    series = only(table(MONTHS.strftime("%B %Y"), header=header))
    assert series.name == "Norland / All items / 2002=100"


def test_a_label_keeps_its_zeros():
    codes = ["007", "07", "7"]
    wide = pd.DataFrame(dict.fromkeys(codes, VALUES), pd.Index(YEARS, name="year"))
    long = wide.melt(var_name="id", ignore_index=False)
    parquet = long.to_parquet()
    assert list(mlroot.read(io.BytesIO(wide.to_csv().encode()))) == codes
    assert [each.name for each in read(wide.T.rename_axis("id").to_csv())] == codes
    for data in (long.to_csv(), parquet):
        assert [each.name for each in read(data, by="id")] == [f"{code} / value" for code in codes]
        assert only(data, where="id=007").name == "007 / value"


PRINTED = pd.DataFrame({"rho": [1, 0.9], "test": ["DF", "007"], "power": [5.125, 17.5]})
WRITERS = {
    "commas": lambda path: PRINTED.to_csv(path, index=False),
    "semicolons": lambda path: PRINTED.to_csv(path, index=False, sep=";", decimal=","),
    "tabs": lambda path: PRINTED.to_csv(path, index=False, sep="\t", encoding="utf-16"),
    "aligned": lambda path: path.write_text(PRINTED.to_string(index=False, float_format=str)),
    "workbook": lambda path: PRINTED.to_excel(path, index=False),
    "Parquet": PRINTED.to_parquet,
}


@pytest.mark.parametrize("form", WRITERS)
def test_a_plain_table_keeps_its_digits(form, tmp_path):
    WRITERS[form](tmp_path / "table.xlsx")  # the content tells the format
    names, first, second = read_plain_table(tmp_path / "table.xlsx").values()
    assert (names, first[1:], second) == (list(PRINTED), ["DF", "5.125"], ["0.9", "007", "17.5"])
