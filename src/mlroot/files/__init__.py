"""From a user's file to named series.

`formats` turns any file into grids of text. `guessing` gives each sheet, row, column and panel
member one of the `roles`, and ends in a `description`. `extraction` follows that description.

Those are imported on first use, so that `import mlroot` does without pandas and Arrow.
"""

from typing import TYPE_CHECKING, Any

from mlroot.files.request import Request

if TYPE_CHECKING:
    import os
    from typing import BinaryIO

    from mlroot.files.dataset import Dataset
    from mlroot.files.extraction.series import FileSeries

__all__ = ["Request", "read", "read_series"]


def read(path: "str | os.PathLike | BinaryIO", **options: Any) -> "Dataset":
    """Read the series in a text table, workbook, Stata or Parquet file, as `mlroot test` does.

    Parameters
    ----------
    path : str, Path or binary file
    **options
        The reading flags of the command: `column`, `by`, `where`, `sheet`, `start`, `end`, `log`,
        `log_positive`, `diff`, `gaps`, `missing`, `dash`, `time`, `date_order`, `decimal`,
        `separator` and `encoding`. `where` is a mapping, such as ``{"region": "South"}``.

    Returns
    -------
    dict
        From each name to a pandas Series on its time index, oldest first. With `gaps`, a missing
        period holds NaN. Its `notes` say what was guessed or left out, and its `errors` why a
        series could not be read. If none could, `InputError` is raised.
    """
    from mlroot.files.dataset import read_dataset

    return read_dataset(path, options)


def read_series(source: Any, **options: Any) -> list["FileSeries"]:
    """Each series, or the reason why it cannot be used. The options are those of `Request`."""
    from mlroot.files.extraction.series import extract
    from mlroot.files.layout.guessing import describe

    request = Request(**options)
    return extract(describe(source, request), request)
