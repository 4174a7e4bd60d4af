"""The functions that read a file."""

import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from mlroot.files.dataset import Dataset
from mlroot.files.remarks import condensed
from mlroot.files.request import Request, texts
from mlroot.support.errors import InputError

if TYPE_CHECKING:
    from mlroot.files.extraction.series import FileSeries


def read(
    path: str | os.PathLike | BinaryIO,
    *,
    column: str | Sequence[str] = (),
    by: str | Sequence[str] = (),
    where: Mapping[str, Any] | str | Sequence[str] = (),
    sheet: str | None = None,
    start: Any = None,
    end: Any = None,
    log: bool = False,
    log_positive: bool = False,
    diff: bool = False,
    gaps: str | None = None,
    missing: float | str | Sequence[float | str] = (),
    dash: str | None = None,
    time: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    layout: str | None = None,
    columns: str | Sequence[str] = (),
) -> Dataset:
    """Read the series in a text table, workbook, Stata or Parquet file, as `mlroot test` does.

    Parameters
    ----------
    path : str, Path or binary file
    column : str or list of str, optional
        Read only these series. Each is a name as it is printed, one part of it such as a code or
        a member of a panel, or a position such as ``"column 3"``.
    by : str or list of str, optional
        The columns that tell the members of a long panel apart.
    where : mapping, optional
        Keep only these members of a panel, as in ``{"region": "South"}``.
    sheet : str, optional
        Read only this sheet of a workbook or member of a zip archive.
    start, end : str or int, optional
        Keep this period, both ends included, such as ``1990`` or ``"2012Q1"``.
    log : bool, default False
        Take natural logarithms.
    log_positive : bool, default False
        Take the logarithms of those series whose values are all above zero.
    diff : bool, default False
        Take first differences, after any logarithms.
    gaps : {"refuse", "keep", "drop"}, optional
        By default a series with a gap is refused. Otherwise a missing period holds NaN; pass the
        same `gaps` to the test.
    missing : number, str or list of them, optional
        Codes and words that mark a missing value. ``"none"`` reads every number as data.
    dash : {"missing", "zero"}, optional
        What a lone dash means.
    time : str, optional
        The time column; several joined by commas, as in ``"year,month"``; or ``"none"`` to take
        the rows in order.
    date_order : {"dmy", "mdy", "ymd"}, optional
        How to read 01/02/03.
    decimal : {".", ","}, optional
        The decimal mark.
    separator : {"comma", "semicolon", "tab", "pipe", "space", "aligned", "fixed", "none"}, optional
        What divides the cells of a text file. "aligned" is two or more spaces, and "fixed" is
        their position in the line.
    encoding : str, optional
        That of a text file, such as ``"cp1250"``.
    layout : {"seasons", "annual"}, optional
        Whether 4 or 12 labels against a run of years are the seasons of one series, or each an
        annual series.
    columns : str or list of str, optional
        Another name for `column`.

    Returns
    -------
    Dataset
        A dictionary from each name to a pandas Series on its time index, oldest first. Its `notes`
        say what was guessed or left out, and its `errors` why a series could not be read.

    Raises
    ------
    InputError
        If no series can be read. If only some cannot, there is a warning.

    Examples
    --------
    >>> import io
    >>> import mlroot
    >>> file = io.BytesIO(b"year;gdp\\n2003;101,5\\n2002;99,25\\n2001;98,0\\n")
    >>> data = mlroot.read(file)
    >>> data
    gdp: 3 values, 2001 to 2003
    note: the dates were newest first, and were sorted from oldest to newest
    >>> data["gdp"].tolist()
    [98.0, 99.25, 101.5]
    """
    arguments = locals()
    options = {field.name: arguments[field.name] for field in fields(Request)}
    options["columns"] = texts(column) + texts(columns)
    source = Path(path).expanduser() if isinstance(path, str | os.PathLike) else path
    all_series = read_series(source, **options)
    dataset = Dataset(
        {series.name: series.to_pandas() for series in all_series if not series.error}
    )
    dataset.errors = {series.name: series.error for series in all_series if series.error}
    errors = condensed(dataset.errors.items())
    if not dataset:
        raise InputError("; ".join(errors))
    if errors:
        warnings.warn(f"not every series could be read: {'; '.join(errors)}", stacklevel=2)
    notes = ((series.name, note) for series in all_series for note in series.notes)
    dataset.notes = (*condensed(notes, len(all_series)), *errors)
    return dataset


def read_series(source: Path | BinaryIO, **options: Any) -> list["FileSeries"]:
    """Each series, or the reason why it cannot be used. The options are the fields of `Request`."""
    from mlroot.files.extraction.series import extract
    from mlroot.files.layout.guessing import describe

    request = Request(**options)
    return extract(describe(source, request), request)
