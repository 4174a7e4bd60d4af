"""Dates and panel members, wherever pandas, Polars, Arrow or xarray hold them."""

import warnings

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from conftest import autoregression

import mlroot
from mlroot.sample.collection import as_collection

ROWS = 48
MONTHS = pd.date_range("2001-01-01", periods=ROWS, freq="MS", name="date")
WIDE = pd.DataFrame(autoregression(1, ROWS, seed=2, columns=(3,)), MONTHS, ["c", "a", "b"])
LONG = WIDE.melt(var_name="id", value_name="y", ignore_index=False).reset_index()
BY_DATE = LONG.sort_values("date", kind="stable", ignore_index=True)
CUBE = xr.DataArray(WIDE.T.to_numpy(), {"station": ["c", "a", "b"], "time": MONTHS.to_numpy()})


def stat(values, **options):
    """The statistic of bare numbers, which no date can have touched."""
    return mlroot.mle_test(np.asarray(values), replications=9, **options).stat


EXPECTED = {name: stat(column) for name, column in WIDE.items()}


def assert_stats(table, expected):
    assert table.index.tolist() == list(expected)
    assert table["stat"].tolist() == pytest.approx(list(expected.values()), rel=1e-9)


def in_polars(frame):
    return pl.from_arrow(pa.Table.from_pandas(frame, preserve_index=False))


def with_dates_as(frame, **columns):
    return frame.assign(**columns).drop(columns="date")


DATES = BY_DATE["date"].dt
SHUFFLED = LONG.sample(frac=1, random_state=0).sort_values(
    "id", key=lambda ids: ids.map("cab".index)
)
TABLES = {
    "long, without dates": BY_DATE[["id", "y"]],
    "wide, a column of dates": WIDE.reset_index(),
    "wide, a column of text": WIDE.set_axis(MONTHS.strftime("%b %Y")).reset_index(),
    "wide, year and month": WIDE.assign(Year=MONTHS.year, Month=MONTHS.month).reset_index(
        drop=True
    ),
    "wide, Polars": in_polars(WIDE.reset_index()),
    "wide, a dict": WIDE.reset_index().to_dict("list"),
    "long, by member": LONG,
    "long, by date": BY_DATE,
    "long, dates in the index": BY_DATE.set_index("date"),
    "long, members in the index": BY_DATE.set_index("id"),
    "long, both in the index": BY_DATE.set_index(["id", "date"]),
    "long, a stacked Series": WIDE.stack(),
    "long, text": with_dates_as(BY_DATE, ds=DATES.strftime("%Y-%m-%d")),
    "long, compact dates": BY_DATE.assign(date=DATES.strftime("%Y%m%d").astype(int)),
    "long, year and month": with_dates_as(BY_DATE, year=DATES.year, month=DATES.month_name()),
    "long, a counter": with_dates_as(BY_DATE, t=BY_DATE.index // 3),
    "long, with attributes": BY_DATE.assign(unit="kg", area=BY_DATE.index % 3 / 2, year=DATES.year),
    "long, with lists": BY_DATE.assign(tags=[["new"]] * len(BY_DATE)),
    "long, counted months": with_dates_as(BY_DATE, month=BY_DATE.index // 3 + 1),
    "long, counted in the index": WIDE.reset_index(drop=True).stack(),
    "long, years and a release": with_dates_as(
        BY_DATE, release=MONTHS[-1], year=1950 + BY_DATE.index // 3
    ),
    "long, categories": BY_DATE.astype({"id": "category"}),
    "long, Polars": in_polars(BY_DATE),
    "long, lazy Polars": in_polars(BY_DATE).lazy(),
    "long, Arrow": pa.Table.from_pandas(BY_DATE),
    "groupby": BY_DATE.groupby("id", sort=False),
    "groupby, a column": BY_DATE.groupby("id", sort=False)["y"],
    "groupby, no dates": BY_DATE.drop(columns="date").groupby(["id"], sort=False),
    "groupby, Polars": in_polars(BY_DATE).group_by("id", maintain_order=True),
    "groupby, lazy Polars": in_polars(BY_DATE).lazy().group_by("id", maintain_order=True),
    "long, year and mth": with_dates_as(BY_DATE, year=DATES.year, mth=DATES.month),
    "long, saved with row numbers": BY_DATE.reset_index(names="Unnamed: 0"),
    "xarray, time last": CUBE,
    "xarray, time first": CUBE.T,
    "xarray, time without dates": CUBE.drop_vars("time"),
    "xarray, a Dataset": CUBE.to_dataset("station"),
}


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("layout", TABLES)
def test_every_layout_gives_a_row_for_each_series(layout):
    assert_stats(mlroot.screen(TABLES[layout]), EXPECTED)


OUT_OF_ORDER = {
    "a column of a groupby": SHUFFLED.groupby("id", sort=False)["y"],
    "columns of a groupby": SHUFFLED.groupby("id", sort=False)[["y"]],
    "long, days as numbers": with_dates_as(
        SHUFFLED, trade_date=SHUFFLED["date"].dt.strftime("%Y%m%d").astype(int)
    ),
    "wide, Unix times": WIDE.set_axis(MONTHS.as_unit("ms").asi8)[::-1],
    "a dict of frames": {name: WIDE[name][::-1].reset_index() for name in WIDE},
}


@pytest.mark.parametrize("layout", OUT_OF_ORDER)
def test_rows_out_of_order_are_sorted_by_their_dates(layout):
    with pytest.warns(UserWarning, match="sorted from oldest to newest"):
        assert_stats(mlroot.screen(OUT_OF_ORDER[layout]), EXPECTED)


def test_members_keep_their_own_spans_and_frequencies():
    members = {
        "months": WIDE["a"][5:],
        "month ends": WIDE["b"].set_axis(MONTHS + pd.offsets.MonthEnd())[:30],
        "years": WIDE["c"].set_axis(pd.date_range("1970", periods=ROWS, freq="YS")),
    }
    expected = {name: stat(y) for name, y in members.items()}
    assert_stats(mlroot.screen(members), expected)
    long = pd.concat(members, names=["name", "date"]).reset_index()
    assert_stats(mlroot.screen(long), expected)
    by_date = long.rename(columns={"name": "series_id"}).sort_values("date")
    assert mlroot.screen(by_date)["stat"].to_dict() == pytest.approx(expected)


def test_several_keys_and_several_columns():
    places = {("north", 1): "a", ("north", 2): "b", ("south", 1): "c"}
    frames = {
        place: pd.DataFrame({"level": WIDE[name], "sum": WIDE[name].cumsum()})
        for place, name in places.items()
    }
    long = pd.concat(frames, names=["region", "shop"]).reset_index()
    expected = {
        (*place, column): stat(y) for place, frame in frames.items() for column, y in frame.items()
    }
    assert_stats(mlroot.screen(long), expected)
    assert_stats(mlroot.screen(long.groupby("region")), expected)


def test_four_numbered_firms_are_no_quarters():
    y = autoregression(1, ROWS, columns=(4,))
    index = pd.MultiIndex.from_product([range(1950, 1950 + ROWS), [1, 2, 3, 4]])
    assert_stats(mlroot.screen(pd.Series(y.ravel(), index)), {0: stat(y.ravel())})
    firms = pd.Series(y.ravel(), index.set_names(["year", "firm"]))
    each = {firm: stat(y[:, firm - 1]) for firm in (1, 2, 3, 4)}
    with pytest.warns(UserWarning, match=r"pass time=\['year', 'firm'\].* time='year'"):
        assert_stats(mlroot.screen(firms), each)
    with warnings.catch_warnings(action="error"):
        assert_stats(mlroot.screen(firms, time="year"), each)
        assert_stats(mlroot.screen(firms, time=["year", "firm"]), {0: stat(y.ravel())})


def test_a_grid_gives_a_row_for_each_point():
    grid = xr.concat([CUBE, CUBE.cumsum("time")], pd.Index([1001, 1002], name="height"))
    table = mlroot.screen(grid.transpose("height", "time", "station"))
    assert table.index.names == ["height", "station"]
    assert_stats(table.loc[1001], EXPECTED)
    assert_stats(table.loc[1002], {name: stat(y.cumsum()) for name, y in WIDE.items()})


def test_a_fault_of_one_member_touches_no_other():
    holed = BY_DATE.drop(index=[30, 33])  # two months of the first member
    with pytest.warns(UserWarning, match="lacks 2 period.*after 2001-10"):
        mlroot.screen(holed)
    kept = stat(WIDE["c"].mask(MONTHS.isin(MONTHS[10:12])), gaps="keep")
    assert_stats(mlroot.screen(holed, gaps="keep", replications=9), EXPECTED | {"c": kept})


def test_counts_are_not_taken_for_a_key_nor_data_for_the_time():
    rng = np.random.default_rng(0)
    counts = BY_DATE.drop(columns="id").assign(y=rng.poisson(30, len(BY_DATE)))
    with pytest.warns(UserWarning, match="dates repeat"):
        assert mlroot.screen(counts).index.tolist() == ["y"]
    timed = pd.DataFrame({"time": rng.integers(1000, 3000, ROWS), "y": WIDE["a"].to_numpy()})
    assert_stats(mlroot.screen(timed), {name: stat(column) for name, column in timed.items()})


@pytest.mark.parametrize("clock", [lambda hours: hours.hour, lambda hours: hours.strftime("%H:%M")])
def test_a_clock_beside_a_date_is_no_key(clock):
    hours = pd.date_range("2020-01-01", periods=240, freq="h")
    y = autoregression(1, len(hours))
    frame = pd.DataFrame({"Date": hours.date, "Time": clock(hours), "y": y})
    assert_stats(mlroot.screen(frame), {"y": stat(y)})


CONTAINERS = {
    "a column": lambda y: y.reset_index(),
    "text in the index": lambda y: y.set_axis(y.index.strftime("%d %B %Y")),
    "date objects": lambda y: y.set_axis(y.index.date),
    "year and month levels": lambda y: y.set_axis([y.index.year, y.index.month]),
    "Polars": lambda y: in_polars(y.reset_index()),
    "xarray": lambda y: y.to_xarray(),
    "xarray, a Dataset": lambda y: y.to_frame().to_xarray(),
    "xarray, a coordinate": lambda y: xr.DataArray(y.array, {"day": ("row", y.index)}, ["row"]),
}


@pytest.mark.parametrize("container", CONTAINERS)
def test_one_series_uses_its_dates(container):
    held = CONTAINERS[container]
    y = WIDE["a"]
    with pytest.warns(UserWarning, match="run backwards"):
        assert mlroot.mle_test(held(y[::-1])).stat == EXPECTED["a"]
    with pytest.warns(UserWarning, match="run backwards"):
        assert mlroot.screen(held(y[::-1]))["stat"].item() == pytest.approx(EXPECTED["a"])

    holed = y.mask(MONTHS == "2002-03-01")
    with pytest.warns(UserWarning, match="lacks 1 period"):
        mlroot.fit_ar(held(holed.dropna()))
    kept = mlroot.mle_test(held(holed.dropna()), gaps="keep", breaks="2003-01", replications=9)
    assert kept.stat == stat(holed, gaps="keep", breaks=24)


def test_a_break_in_an_xarray_may_still_be_a_position():
    result = mlroot.mle_test(CUBE.sel(station="a"), breaks=24, replications=9)
    assert (result.stat, result.breaks) == (stat(WIDE["a"], breaks=24), (MONTHS[24],))


@pytest.mark.parametrize(
    "layout", ["long, by date", "wide, Polars", "groupby", "xarray, time last"]
)
def test_many_series_are_sent_to_screen(layout):
    with pytest.raises(mlroot.InputError, match=r"screen\(\) tests"):
        mlroot.mle_test(TABLES[layout])


def test_a_panel_without_numbers_is_refused():
    with pytest.raises(mlroot.InputError, match="no column of numbers"):
        mlroot.screen(LONG.drop(columns="y"))


def test_two_columns_of_dates_in_different_orders_need_the_argument():
    shuffled = np.random.default_rng(0).permutation(MONTHS)
    frame = pd.DataFrame({"released": shuffled, "month": MONTHS, "a": WIDE["a"].to_numpy()})
    long = pd.concat([frame.assign(id="x"), frame.assign(id="y")], ignore_index=True)
    for call, table in [(mlroot.screen, frame), (mlroot.screen, long), (mlroot.mle_test, frame)]:
        with pytest.raises(mlroot.InputError, match=r"different orders; choose with time="):
            call(table)
    assert_stats(mlroot.screen(frame, time="month"), {"a": EXPECTED["a"]})
    assert_stats(mlroot.screen(long, time="month"), dict.fromkeys("xy", EXPECTED["a"]))
    assert_stats(
        mlroot.screen(long.groupby("id")["a"], time="month"), dict.fromkeys("xy", EXPECTED["a"])
    )
    assert mlroot.mle_test(frame, time="month").stat == EXPECTED["a"]
    with pytest.raises(mlroot.InputError, match="no column is named 'day'"):
        mlroot.screen(frame, time="day")


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("container", CONTAINERS)
def test_dates_can_be_ignored(container):
    backwards = WIDE["a"][::-1]
    assert mlroot.mle_test(CONTAINERS[container](backwards), time="none").stat == stat(backwards)


@pytest.mark.parametrize("call", ["robust_test", "integration_order", "seasonal_test", "fit_ar"])
def test_every_call_on_one_series_takes_the_time(call):
    frame = pd.DataFrame({"age": np.arange(ROWS)[::-1] + 7, "y": WIDE["a"].to_numpy()})
    options = {"seasons": 4} if call == "seasonal_test" else {}
    with pytest.warns(UserWarning, match="run backwards"):
        getattr(mlroot, call)(frame, time="age", **options)


def test_an_xarray_with_dates_on_two_dimensions():
    starts = pd.date_range("1990", periods=3, freq="YS")
    runs = xr.DataArray(WIDE.T.to_numpy(), {"init": starts, "time": MONTHS.to_numpy()})
    expected = dict(zip(starts, EXPECTED.values(), strict=True))
    assert_stats(mlroot.screen(runs), expected)
    runs = runs.rename(time="valid")
    with pytest.raises(mlroot.InputError, match=r"'init' and 'valid'.*time="):
        mlroot.screen(runs)
    assert_stats(mlroot.screen(runs, time="valid"), expected)
    with pytest.raises(mlroot.InputError, match="no dimension or coordinate is named 'day'"):
        mlroot.screen(runs, time="day")


def test_durations_are_sorted():
    y = WIDE["a"].set_axis(pd.to_timedelta(range(ROWS), "h")).sample(frac=1, random_state=0)
    with pytest.warns(UserWarning, match="out of order"):
        assert mlroot.mle_test(y).stat == EXPECTED["a"]
    with pytest.warns(UserWarning, match="out of order"):
        assert_stats(mlroot.screen(y.rename_axis("time").reset_index()), {"a": EXPECTED["a"]})


def test_an_absent_row_in_an_unsorted_frame_is_no_missing_value():
    with pytest.warns(UserWarning, match="lacks 1 period|out of order"):
        table = mlroot.screen(SHUFFLED.drop(index=20))
    assert_stats(table, EXPECTED | {"c": stat(WIDE["c"].drop(MONTHS[20]))})
    empty = WIDE["c"].mask(MONTHS[20] == MONTHS).sample(frac=1, random_state=0)
    with pytest.raises(mlroot.InputError, match=r"missing value at position \d+ \(2002-09-01"):
        mlroot.mle_test(empty)


class OpaqueGroupBy:
    """A groupby of a pandas that has only its public parts."""

    def __init__(self, grouped):
        self.groups = list(grouped)
        self.ngroup = grouped.ngroup

    def __iter__(self):
        return iter(self.groups)


def test_a_groupby_needs_private_parts_only_for_dates_that_it_left_behind():
    grouped = BY_DATE.groupby("id", sort=False)
    with warnings.catch_warnings(action="error"):
        assert_stats(mlroot.screen(OpaqueGroupBy(grouped[["date", "y"]])), EXPECTED)
    with pytest.warns(UserWarning, match="no dates.*Select the dates too"):
        assert_stats(mlroot.screen(OpaqueGroupBy(grouped["y"])), EXPECTED)


def test_a_label_keeps_its_zeros():
    codes = {"c": "007", "a": "07", "b": "7"}
    expected = {codes[name]: value for name, value in EXPECTED.items()}
    assert_stats(mlroot.screen(BY_DATE.replace({"id": codes})), expected)
    assert_stats(mlroot.screen(WIDE.rename(columns=codes)), expected)


def test_a_series_of_the_size_of_years_or_serial_dates_stays_a_series():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(
        {
            "stock": 1500 + rng.choice([-1, 1], ROWS, p=[0.4, 0.6]).cumsum(),
            "people": 40_000 + rng.integers(200, 400, ROWS).cumsum(),
            "y": WIDE["a"].to_numpy(),
        }
    )
    assert_stats(mlroot.screen(frame), {name: stat(column) for name, column in frame.items()})


def test_a_frame_that_needs_turning_or_unfolding_is_told_how():
    y = WIDE["a"].to_numpy()
    grid = pd.DataFrame(y.reshape(-1, 4), range(1990, 2002), ["Q1", "Q2", "Q3", "Q4"])
    with pytest.warns(UserWarning, match=r"frame.stack\(\)"):
        mlroot.screen(grid.reset_index(names="Year"))
    with pytest.warns(UserWarning, match=r"frame.stack\(\)"):
        mlroot.screen(grid)
    assert_stats(mlroot.screen(grid.stack()), {0: stat(y)})
    with pytest.warns(UserWarning, match=r"frame\.T"):
        mlroot.screen(WIDE.set_axis(MONTHS.strftime("%Y-%m")).T)


def test_each_member_has_its_times():
    collection = as_collection(BY_DATE.drop(index=[0, 3]))
    spans = {name: collection.times(place) for place, name in enumerate(collection.names)}
    np.testing.assert_array_equal(spans["a"], MONTHS)
    np.testing.assert_array_equal(spans["c"], MONTHS[2:])
    assert as_collection(WIDE.to_numpy()).times(0) is None


def test_members_whose_text_has_different_frequencies():
    quarters = pd.period_range("1990", periods=ROWS, freq="Q").astype(str)
    periods = [*MONTHS.strftime("%Y-%m"), *quarters]
    frame = LONG[: 2 * ROWS].assign(date=periods).rename(columns={"id": "area"})
    assert_stats(mlroot.screen(frame), {name: EXPECTED[name] for name in "ca"})


def test_keys_that_look_like_years_or_are_named_like_days():
    firms = BY_DATE.assign(id=1001 + BY_DATE.index % 3).drop(columns="date")
    with warnings.catch_warnings(action="error"):
        numbered = dict(zip((1001, 1002, 1003), EXPECTED.values(), strict=True))
        assert_stats(mlroot.screen(firms.groupby("id")), numbered)
        assert_stats(mlroot.screen(BY_DATE.rename(columns={"id": "tag"})), EXPECTED)


def test_a_frame_with_months_down_and_years_across_gets_advice_that_works():
    y = autoregression(1, 144, seed=3)
    months = pd.date_range("2001", periods=12, freq="MS").strftime("%b")
    grid = pd.DataFrame(y.reshape(12, 12), range(2001, 2013), months).T
    for frame in (grid, grid.rename(columns=str)):
        with pytest.warns(UserWarning, match=r"frame\.T\.stack\(\)"):
            as_collection(frame)
        assert_stats(mlroot.screen(frame.T.stack()), {0: stat(y)})
    numbered = grid.T.set_axis(range(1, 13), axis=1)
    with pytest.warns(UserWarning, match=r"frame\.stack\(\)"):
        as_collection(numbered)
    assert_stats(mlroot.screen(numbered.stack()), {0: stat(y)})


EXTRA_COLUMNS = {
    "a series": WIDE["a"].round(),
    "the year": MONTHS.year,
    "seconds": MONTHS.to_numpy().astype("M8[s]").astype(float),
    "<Month>": np.resize(np.arange(12.0, 0, -1), ROWS),
    "Unnamed: 0": np.arange(ROWS),
}


@pytest.mark.parametrize("name", EXTRA_COLUMNS)
def test_the_quick_way_with_a_dated_frame_finds_the_same_series(name):
    frame = WIDE.assign(**{name: EXTRA_COLUMNS[name]})
    expected = list(frame) if name == "a series" else list(WIDE)
    assert list(as_collection(frame).names) == expected
    assert list(as_collection(frame, time="date").names) == expected


@pytest.mark.parametrize(
    ("labels", "lengths"),
    [
        ("M1 M2 M3", [40] * 3),
        ("m0 m1 m2", [40] * 3),
        ("S1 S2 S3", [40] * 3),
        ("Q1 Q2 Q3 Q4", [160]),
    ],
)
def test_codes_that_do_not_fill_a_year_are_members(labels, lengths):
    rows = [(year, label) for year in range(1980, 2020) for label in labels.split()]
    long = pd.DataFrame(rows, columns=["year", "variable"])
    long["value"] = np.random.default_rng(0).standard_normal(len(long))
    assert mlroot.screen(long)["nobs"].tolist() == lengths
