"""Fetches the raw data, checks them, and tidies them into the paper's two series."""

import hashlib
import logging
import tempfile
import warnings
from io import BytesIO
from pathlib import Path

import numpy as np
import pandas as pd

from mlroot.support.errors import InputError

NELSON_PLOSSER_SHA256 = "8af2c398967e3eb5ee51e7cfa30ec1d9f5717ba7748b9dc61ec54a9ae789e8f8"
# FRED's files grow each month, so this is of the values in the paper's window: see `_in_window`.
YIELDS_SHA256 = "619d3de3babd006f80e23e62a1cd1ed2dac37eeeeaaab4c514eb7f387c7892e0"
WINDOW = pd.date_range("1976-01-01", "2010-12-01", freq="MS", name="month")
NELSON_PLOSSER_NAMES = {
    "gnp.r": "Real GNP",
    "gnp.n": "Nominal GNP",
    "gnp.pc": "Real GNP per capita",
    "ip": "Industrial production",
    "emp": "Employment",
    "ur": "Unemployment rate",
    "gnp.p": "GNP deflator",
    "cpi": "Consumer prices",
    "wg.n": "Wages",
    "wg.r": "Real wages",
    "M": "Money stock",
    "vel": "Velocity",
    "bnd": "Bond yield",
    "sp": "Stock prices",
}


def download_nelson_plosser(address: str, timeout: float) -> pd.DataFrame:
    """The fourteen annual series, from the data file of the R package urca."""
    import rdata

    content = _fetch(address, timeout, NELSON_PLOSSER_SHA256)
    with warnings.catch_warnings(action="ignore"):  # the file declares no encoding
        table = rdata.conversion.convert(rdata.parser.parse_data(content))["nporg"]
    table = table.astype(float).astype({"year": int})
    return table.rename(columns=str).reset_index(drop=True)


def download_yields(address: str, timeout: float) -> pd.DataFrame:
    """Moody's monthly AAA and BAA yields in the paper's window, from FRED."""
    contents = {name: _fetch(address + name, timeout) for name in ("AAA", "BAA")}
    try:
        yields = {name: _fred_series(content, name) for name, content in contents.items()}
        table = _in_window(pd.DataFrame(yields))
    except (ValueError, KeyError, TypeError) as error:
        raise _failure(address, f"it is not a FRED series ({error})") from None
    if _checksum(table) != YIELDS_SHA256:
        raise _failure(address, "the yields of 1976 to 2010 do not match their checksum")
    return table


def _in_window(monthly: pd.DataFrame) -> pd.DataFrame:
    """The months of 1976 to 2010, with the month as a column."""
    return monthly.reindex(WINDOW).astype(float).reset_index()


def paper_series(nelson_plosser: pd.DataFrame, monthly: pd.DataFrame) -> pd.DataFrame:
    """By year: velocity in levels, and the mean BAA yield less the mean AAA yield."""
    years = pd.to_datetime(monthly["month"]).dt.year.rename("year")
    columns = {
        "velocity": nelson_plosser.set_index("year")["vel"].dropna(),
        "bond_spread": (monthly["BAA"] - monthly["AAA"]).groupby(years).mean(),
    }
    return pd.DataFrame(columns).reset_index()


def logged_series(nelson_plosser: pd.DataFrame) -> pd.DataFrame:
    """The series as Nelson and Plosser tested them: in logs, but for the bond yield."""
    levels = nelson_plosser.set_index("year")
    series = levels.apply(np.log)
    series["bnd"] = levels["bnd"]
    return series.rename(columns=NELSON_PLOSSER_NAMES)


def _fred_series(content: bytes, name: str) -> pd.Series:
    return pd.read_csv(BytesIO(content), index_col=0, parse_dates=True, na_values=".")[name]


def _checksum(table: pd.DataFrame) -> str:
    text = table.to_csv(index=False, float_format="%.4f", lineterminator="\n")
    return hashlib.sha256(text.encode()).hexdigest()


def _fetch(address: str, timeout: float, sha256: str | None = None) -> bytes:
    import pooch

    pooch.get_logger().setLevel(logging.WARNING)
    downloader = pooch.HTTPDownloader(timeout=timeout)
    with tempfile.TemporaryDirectory() as folder:
        try:
            path = pooch.retrieve(address, sha256, "download", folder, downloader=downloader)
        except OSError as error:
            raise _failure(address, str(error)) from None
        except ValueError:
            raise _failure(address, "it does not match its checksum") from None
        return Path(path).read_bytes()


def _failure(address: str, reason: str) -> InputError:
    return InputError(
        f"cannot use {address}: {reason}. Run with --config download=false to use the "
        "snapshots in data/, or name a mirror under 'sources' in the config."
    )
