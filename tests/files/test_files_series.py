"""What a read series carries: gaps, codes, transforms and frequency, and `mlroot.read`."""

import io

import numpy as np
import pandas as pd
import pytest
from text_files import (
    CELLS,
    DAYS,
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

CALENDARS = {
    "annual": (pd.period_range("1980", periods=N, freq="Y"), None),
    "quarterly": (QUARTERS, 4),
    "monthly": (pd.date_range("1999-01-31", periods=N, freq="ME"), 12),
    "half-yearly": (pd.date_range("1999-01-01", periods=N, freq="6MS"), 2),
    "weekly": (pd.date_range("2020-01-03", periods=N, freq="7D"), 52),
    "5 days a week": (DAYS, 5),
    "daily": (pd.date_range("2020-01-01", periods=N), 7),
    "hourly": (pd.date_range("2020-01-01", periods=N, freq="h"), 24),
    "steps of 5": (pd.Index(range(0, 5 * N, 5)), None),
}
SMALL = np.round((VALUES - VALUES.mean()) / VALUES.std(), 2)


@pytest.mark.parametrize("name", CALENDARS)
def test_kept_gaps_are_empty_places_on_the_regular_index(name):
    index, seasons = CALENDARS[name]
    whole = pd.Series(VALUES, index.rename("time"), name="value")
    holed = whole.drop(index[10:15])
    series = only(holed.to_csv(), gaps="keep")
    assert (series.span.frequency.name, series.seasons) == (name, seasons)
    assert series.to_pandas().index.tolist() == index.tolist()
    np.testing.assert_array_equal(series.to_pandas(), holed.reindex(index))
    changes = only(holed.to_csv(), gaps="keep", diff=True).to_pandas()
    np.testing.assert_array_equal(changes, holed.reindex(index).diff()[1:])
    joined = only(holed.to_csv(), gaps="drop", diff=True).to_pandas()
    assert joined.dropna().to_dict() == holed.diff()[1:].to_dict()


def test_closed_holidays_are_no_gaps():
    series = only(table(DAYS.date, changed(CELLS, 7, ""), "date,value"), gaps="keep")
    assert series.to_pandas().index.tolist() == DAYS.delete(7).tolist()


def test_the_message_for_a_gap_offers_keep_first_where_it_can():
    assert "pass --gaps keep" in refusal(table(cells=changed(CELLS, 5, "")))
    uneven = table(changed(range(0, 10 * N, 10), 5, 42), header="time,value")
    assert "pass --gaps drop" in refusal(uneven, gaps="keep")


def test_a_dash_is_missing_or_zero():
    text = table(cells=changed(CELLS, 5, "-"))
    assert all(flag in refusal(text) for flag in ("--dash zero", "--gaps keep"))
    assert only(text, dash="zero").values.tolist() == changed(VALUES, 5, 0)
    assert "--dash zero" in only(table(cells=changed(CELLS, 0, "-"))).notes[0]
    assert not only(table(cells=changed(CELLS, 0, "-")), dash="missing").notes


@pytest.mark.parametrize("code", [-9.99, -9.9, 99.99, -99.9])
def test_repeated_nines_far_from_the_data_are_missing(code):
    text = table(cells=[code, *SMALL[1:-1], code])
    assert only(text).values.tolist() == SMALL[1:-1].tolist()
    assert len(only(text, missing="none").values) == N


@pytest.mark.parametrize(("code", "count"), [(-9, 2), (-8888, 3), (-9.9, 1)])
def test_a_suspect_code_is_named_and_the_flag_settles_it(code, count):
    text = table(cells=[*[code] * count, *SMALL[count:]])
    assert (len(only(text).values), f"--missing {code}" in only(text).notes[0]) == (N, True)
    settled = only(text, missing=code)
    assert (settled.values.tolist(), settled.notes) == (SMALL[count:].tolist(), ())


def test_a_word_as_the_code():
    assert len(only(table(cells=changed(CELLS, 0, "x")), missing="x").values) == N - 1


@pytest.mark.parametrize(
    ("values", "log"),
    [
        (1000.3 + np.arange(N) / 10, False),
        (np.arange(N) / 3, False),
        (100 * 1.02 ** np.arange(N), True),
    ],
)
@pytest.mark.parametrize("digits", [2, 17])
def test_the_rounding_of_a_line_is_no_series(values, log, digits):
    assert "rounding" in refusal(table(cells=values.round(digits)), log=log, diff=True)
    assert only(table(cells=(values + SMALL / 20).round(digits)), log=log, diff=True)


def test_only_positive_series_are_logged():
    found = read(
        table(cells=map("{},{}".format, CELLS, SMALL), header="year,a,b"), log_positive=True
    )
    assert [each.transform for each in found] == ["log", None]
    assert [each.values.tolist() for each in found] == [np.log(VALUES).tolist(), SMALL.tolist()]


def test_ancient_years_are_years_but_column_numbers_are_not():
    text = table([1, 980, *YEARS[2:]])
    assert only(text, start=980, gaps="drop").periods[0].year == 980
    assert only(table(header="year,value\n1,2")).values.tolist() == VALUES.tolist()


def test_read(tmp_path):
    frame = pd.DataFrame({"a": VALUES, "b": changed(VALUES, 5, np.nan)}, MONTHS.to_period())
    frame[::-1].to_csv(path := tmp_path / "data.csv")
    with pytest.warns(UserWarning, match="b: row 26 .* no value"):
        data = mlroot.read(str(path))
    pd.testing.assert_series_equal(data["a"], frame["a"])
    assert (list(data), list(data.errors), "newest first" in data.notes[0]) == (["a"], ["b"], True)
    with pytest.raises(KeyError, match="no value"):
        data["b"]
    pd.testing.assert_frame_equal(pd.DataFrame(mlroot.read(path, gaps="keep")), frame)
    with pytest.raises(mlroot.InputError, match="no value"):
        mlroot.read(io.BytesIO(path.read_bytes()), column="b")
    with pytest.raises(TypeError, match="'colour'"):
        mlroot.read(path, colour="b")
