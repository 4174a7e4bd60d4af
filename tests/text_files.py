"""A series, and ways to write it as a text file and read it back."""

import io

import numpy as np
import pandas as pd

from mlroot import InputError
from mlroot.files import read_series

N = 30
VALUES = np.round(1000 + 40 * np.random.default_rng(1).standard_normal(N).cumsum(), 2)
CELLS = [f"{value:.2f}" for value in VALUES]
YEARS = range(1980, 1980 + N)
DAYS = pd.bdate_range("2024-01-02", periods=N)
MONTHS = pd.date_range("1999-01-01", periods=N, freq="MS")
QUARTERS = pd.period_range("1995Q1", periods=N, freq="Q")


def table(times=YEARS, cells=CELLS, header="year,value", sep=","):
    rows = [f"{time}{sep}{cell}" for time, cell in zip(times, cells, strict=True)]
    return "\n".join([header, *rows] if header else rows) + "\n"


def changed(items, place, new):
    items = list(items)
    items[place] = new
    return items


def read(text, **options):
    return read_series(io.BytesIO(text.encode() if isinstance(text, str) else text), **options)


def only(text, **options):
    (series,) = read(text, **options)
    assert series.error is None
    return series


def refusal(text, **options):
    try:
        (series,) = read(text, **options)
    except InputError as error:
        return str(error)
    assert series.error, series
    return series.error


def german(value):
    return f"{value:,.2f}".translate(str.maketrans(",.", ".,"))


PLAIN = table()
FRAME = pd.DataFrame({"year": YEARS, "value": VALUES})
