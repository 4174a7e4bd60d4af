"""Numbers in text files: every spelling gives the value, and every doubt a message."""

import re
import shlex

import numpy as np
import pytest
from text_files import CELLS, DAYS, VALUES, YEARS, changed, german, only, read, refusal, table


@pytest.mark.parametrize(
    "spell",
    [
        german,
        "{:,.2f}".format,
        "{:.8E}".format,
        "${:,.2f}".format,
        "{:.2f} %".format,
        "USD {:.2f}".format,
        "{:.2f} p".format,
        "{:.2f}*".format,
        lambda value: german(value) + " €",
        lambda value: german(value).replace(".", "\u202f"),
        lambda value: f"{value:,.2f}".replace(",", "'"),
    ],
)
def test_numbers(spell):
    text = table(cells=map(spell, VALUES), header="year;value", sep=";")
    assert only(text).values.tolist() == VALUES.tolist()


@pytest.mark.parametrize("form", ["({})", "−{}", "{}-", "-${}", "$-{}", "(${})"])
def test_negative_numbers(form):
    assert only(table(cells=map(form.format, CELLS))).values.tolist() == (-VALUES).tolist()


def test_doubtful_marks_are_settled_by_evidence_or_the_flag():
    whole = VALUES.astype(int)
    dotted = [f"{value:,}".replace(",", ".") for value in whole]
    text = table(cells=dotted, header="year;value", sep=";")
    assert re.search(r"row \d+ .*'1\.\d{3}'.*--decimal", refusal(text))
    assert only(text, decimal=",").values.tolist() == whole.tolist()
    both = table(cells=[f"{cell};0,5" for cell in dotted], header="year;a;b", sep=";")
    assert read(both)[0].values.tolist() == whole.tolist()


def test_one_number_or_two():
    text = "\n".join(CELLS).replace(".", ",")
    assert "--separator none" in refusal(text)
    assert only(text, separator="none").values.tolist() == VALUES.tolist()
    assert only(text, decimal=",").values.tolist() == VALUES.tolist()
    assert len(read(text, separator="comma")) == 2


def test_large_integers_keep_their_digits():
    whole = [10**17 + int(value) for value in VALUES]
    assert only(table(cells=whole)).values.tolist() == whole


@pytest.mark.parametrize(
    "mark", ["", ".", "..", ":", ": c", "NA", "n/a", "n.a.", "NaN", "null", "#N/A", "-", "-999"]
)
def test_missing_marks(mark):
    assert only(table(cells=changed(CELLS, 0, mark))).values.tolist() == VALUES[1:].tolist()
    text = table(cells=changed(CELLS, 5, mark))
    assert re.search(r"row 7 \(1985\).*--gaps drop", refusal(text))
    assert only(text, gaps="drop").values.tolist() == np.delete(VALUES, 5).tolist()


def test_nines_within_the_range_are_data():
    assert only(table(cells=changed(CELLS, 5, "999"))).values[5] == 999


@pytest.mark.parametrize("place", [0, 7, -1])
@pytest.mark.parametrize("typo", ["4O.2", "10.2.3", "102O", "1,5", "1.2 k", "1e999", "12.5%"])
def test_typos_are_reported_wherever_they_are(place, typo):
    cells = changed(CELLS, place, typo)
    assert "row " in refusal(table(cells=cells, header="year;value", sep=";"))
    assert "row " in refusal("value\n" + "\n".join(cells))
    assert "row " in refusal("\n".join(cells))


@pytest.mark.parametrize("place", [0, 7, -1])
def test_mistyped_dates_are_reported_wherever_they_are(place):
    assert "'198O'" in refusal(table(changed(YEARS, place, "198O")))
    days = changed(DAYS.strftime("%Y-%m-%d"), place, "2024-02-31")
    assert "'2024-02-31'" in refusal(table(days, header="date,value"))


def test_slipped_cells():
    assert "row 7 has 3 cells" in refusal(table(cells=changed(CELLS, 5, "1,020.5")))
    assert "has 3 cells" in refusal(table(cells=[cell.replace(".", ",") for cell in CELLS]))
    pairs = changed([f"{cell} {cell}" for cell in CELLS], 0, "5.5")
    assert "row 2 has 2 cells" in refusal(table(cells=pairs, header="year a b", sep=" "))
    assert "never closed" in refusal(table(cells=changed(CELLS, 20, '"5')))


def test_an_empty_line_without_dates_is_a_gap():
    assert "row 6 has no value" in refusal("\n".join(changed(CELLS, 5, "")))


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["810.00K", "2.22M", "1.5B", "0.03T"], [810e3, 2.22e6, 1.5e9, 3e10]),
        (["950", "1.2k", "3k", "-4.7k"], [950, 1200, 3000, -4700]),
        (["2,22M", "810,5K", "-", "1,1 Mrd."], [2.22e6, 810.5e3, 1.1e9]),
        (["950", "1.02K", "990"], [950, 1020, 990]),
        (["$1.1bn", "$870.5m", "$2bn"], [1.1e9, 870.5e6, 2e9]),
        ([f"{count}K" for count in range(200, 220)], list(range(200_000, 220_000, 1000))),
    ],
)
def test_abbreviated_numbers(cells, values):
    series = only(table(YEARS[: len(cells)], cells, "year;volume", ";"), gaps="drop")
    assert series.values.tolist() == values


def test_maturities_stay_names():
    wide = table(cells=[f"{cell},{cell},{cell}" for cell in CELLS], header="year,1M,3M,6M")
    assert [series.name for series in read(wide)] == ["1M", "3M", "6M"]
    rows = [f"{year},{maturity}" for maturity in ("3M", "6M") for year in YEARS]
    assert "--by tenor" in refusal(table(rows, CELLS * 2, "year,tenor,rate"))


def test_a_few_letters_among_plain_numbers_are_not_taken_for_millions():
    cells = changed(changed(CELLS, 3, "1001.5M"), 9, "998.5M")
    assert "row 5 (1983): '1001.5M'" in refusal(table(cells=cells))


@pytest.mark.parametrize("word", ["Bank holiday", "Closed", "Feiertag", "x"])
def test_a_word_among_the_numbers_is_answered_with_the_flag_that_reads_it(word):
    text = table(DAYS.date, changed(CELLS, 7, word), "date,rate")
    assert shlex.split(refusal(text).rpartition("pass ")[-1]) == ["--missing", word]
    assert only(text, missing=word.upper()).values.tolist() == np.delete(VALUES, 7).tolist()
