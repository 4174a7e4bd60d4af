"""Workbooks, Stata, Parquet and archives, and the limits on size."""

import bz2
import gzip
import io
import lzma
import zipfile
from contextlib import nullcontext
from decimal import Decimal
from types import SimpleNamespace

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt

from mlroot import InputError
from mlroot.files import grid, read_series
from mlroot.files.formats import limits

# Stored as numbers, 1.234 and 2 need no guess about the mark.
VALUES = [1.234, 2.0, 1.875, 3.0, 2.125, 1.001, 4.0, 3.333, 2.468, 1.357, 5.0, 4.321]
DATES = pd.date_range("2020-01-01", periods=len(VALUES), freq="QS")
FRAME = pd.DataFrame({"date": DATES, "value": VALUES})
CSV = FRAME.to_csv(index=False).encode()


def written(write, **options):
    stream = io.BytesIO()
    write(stream, **options)
    return stream.getvalue()


def read(data, **options):
    return read_series(io.BytesIO(data), **options)


def old_excel(stream):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    sheet.write(0, 1, "value")
    for row, (date, value) in enumerate(zip(DATES, VALUES, strict=True), 1):
        sheet.write(row, 0, date.to_pydatetime(), xlwt.easyxf(num_format_str="D-MMM-YY"))
        sheet.write(row, 1, value)
    book.save(stream)


def zipped(stream):
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("readme.txt", "Published in 2024.")
        archive.writestr("data/rates.csv", CSV)


FILES = {
    "xlsx": lambda: written(FRAME.to_excel, startrow=2, startcol=1),
    "xls": lambda: written(old_excel),
    "Stata 114": lambda: written(FRAME.to_stata, convert_dates={"date": "tq"}, version=114),
    "Stata 118": lambda: written(FRAME.to_stata, write_index=False, version=118),
    "Parquet": lambda: written(FRAME.astype({"value": "float32"}).to_parquet),
    "Parquet index": lambda: written(pd.DataFrame({"value": VALUES}, DATES).to_parquet),
    "Parquet zone": lambda: written(FRAME.set_index("date").tz_localize("Asia/Tokyo").to_parquet),
    "Parquet periods": lambda: written(FRAME.set_index("date").to_period("Q").to_parquet),
    "gzip": lambda: gzip.compress(CSV),
    "bzip2": lambda: bz2.compress(CSV, 5),
    "xz": lambda: lzma.compress(CSV),
    "zip": lambda: written(zipped),
}


@pytest.mark.parametrize("kind", FILES)
def test_formats(kind):
    data = FILES[kind]()
    (series,) = read(data)
    assert (series.name, series.values.tolist()) == ("value", VALUES)
    assert series.periods[-1].start_time == DATES[-1]
    with pytest.raises(InputError, match="cannot read"):
        read(data[: len(data) // 2])


def test_column_names_that_are_numbers():
    found = read(written(pd.DataFrame({"101": VALUES, "205": VALUES}).to_parquet))
    assert [(each.name, each.values.tolist()) for each in found] == [
        ("101", VALUES),
        ("205", VALUES),
    ]


def test_every_sheet_with_data_is_read():
    book = openpyxl.Workbook()
    book.active.append(["Notes", 2024])
    for name, sign in (("Up", 1), ("Down", -1)):
        sheet = book.create_sheet(name)
        for cell in ("x", *(sign * value for value in VALUES)):
            sheet.append([cell])
    data = written(book.save)
    assert [each.name for each in read(data)] == ["Up / x", "Down / x"]
    assert read(data, sheet="down")[0].values.tolist() == (-np.array(VALUES)).tolist()
    with pytest.raises(InputError, match="Sheet, Up, Down"):
        read(data, sheet="Left")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"date,value\n", "no numbers"),
        (b"<!DOCTYPE html><html>404</html>", "HTML"),
        (bytes(range(256)) * 4, "not a text"),
    ],
)
def test_what_is_not_a_table(data, message):
    with pytest.raises(InputError, match=message):
        read(data)


def test_a_stray_cell_in_the_far_corner_of_a_sheet():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    with pytest.raises(InputError, match="cells"):
        read(written(book.save))


def test_limit_on_bytes_counts_them_unpacked(monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 2000)
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("long.csv", CSV * 20)
    for data in (CSV * 20, gzip.compress(CSV * 20), stream.getvalue()):
        with pytest.raises(InputError, match=r"more than .* MB"):
            read(data)


@pytest.mark.parametrize("kind", ["gzip", "xlsx", "Parquet", "Stata 118"])
def test_limit_on_cells(kind, monkeypatch):
    monkeypatch.setattr(grid, "MAX_CELLS", 20)
    with pytest.raises(InputError, match="more than 20 cells"):
        read(FILES[kind]())


@pytest.mark.parametrize("unit", ["tc", "td", "tw", "tm", "tq", "th", "ty"])
def test_stata_dates_whichever_way_they_are_aligned(unit):
    frame = FRAME.assign(date=pd.date_range("2001-01-01", periods=len(VALUES), freq="YS"))
    data = written(frame.to_stata, convert_dates={"date": unit}, write_index=False)
    (series,) = read(data.replace(f"%{unit}\0".encode(), f"%-{unit}".encode()))
    assert series.periods.to_timestamp().tolist() == frame["date"].tolist()


def test_stata_clock_with_leap_seconds():
    days = pd.date_range("2016-12-26", periods=len(VALUES))
    elapsed = (days - pd.Timestamp("1960")).total_seconds() + 26 + (days.year == 2017)
    data = written(FRAME.assign(date=1000.0 * elapsed).to_stata, write_index=False)
    (series,) = read(data.replace(b"%10.0g", b"%tC\0\0\0", 1))
    assert series.periods.to_timestamp().tolist() == days.tolist()


def test_serials_follow_the_date_system_of_the_workbook():
    rows = [("date", "value"), *zip((DATES - pd.Timestamp("1904")).days, VALUES, strict=True)]
    new, old = openpyxl.Workbook(), xlwt.Workbook()
    new.epoch, old.dates_1904 = openpyxl.utils.datetime.MAC_EPOCH, True
    sheet = old.add_sheet("Data")
    for place, row in enumerate(rows):
        new.active.append(row)
        sheet.write(place, 0, row[0])
        sheet.write(place, 1, row[1])
    assert {str(read(written(book.save))[0].periods[0]) for book in (new, old)} == {"2020-01-01"}


def test_parquet_decimals_and_weeks():
    weeks = pd.period_range("2020-01-06", periods=len(VALUES), freq="W")
    frame = pd.DataFrame({"week": weeks, "value": [Decimal(f"{value:.3f}") for value in VALUES]})
    (series,) = read(written(frame.to_parquet))
    assert (series.values.tolist(), series.notes, series.seasons) == (VALUES, (), 52)
    assert str(series.periods[0]) == "2020-01-06"


def test_stata_without_the_private_lists_of_pandas(monkeypatch):
    read_stata = pd.read_stata

    def public_only(source, iterator=False, **options):
        result = read_stata(source, iterator=iterator, **options)
        if not iterator:
            return result
        return nullcontext(SimpleNamespace(read=result.read, value_labels=result.value_labels))

    monkeypatch.setattr(pd, "read_stata", public_only)
    data = written(FRAME.to_stata, convert_dates={"date": "tq"}, write_index=False)
    with pytest.warns(UserWarning, match="formats of a Stata file"):
        (series,) = read(data)
    assert series.values.tolist() == VALUES
    assert series.periods.to_timestamp().tolist() == DATES.tolist()
