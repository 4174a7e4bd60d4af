"""The series in a file as pandas objects, for notebooks."""

import os
import warnings
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from mlroot.files import read_series
from mlroot.files.remarks import condensed, few
from mlroot.files.request import Request
from mlroot.support.errors import InputError

if TYPE_CHECKING:
    import pandas as pd


class Dataset(dict[str, "pd.Series"]):
    """What `read` returns: the series of a file by name.

    Attributes
    ----------
    notes : tuple of str
        What was guessed or left out, and why any series could not be read.
    errors : dict
        The reason for each series that could not be read, by name.
    """

    notes: tuple[str, ...] = ()
    errors: dict[str, str]

    def __missing__(self, name: str) -> "pd.Series":
        raise KeyError(f"{name}: {self.errors.get(name) or f'the file has {few(list(self), 12)}'}")

    def __repr__(self) -> str:
        lines = [
            f"{name}: {y.count()} values, {y.index[0]} to {y.index[-1]}" for name, y in self.items()
        ]
        shown = lines[:20] + [f"and {len(lines) - 20} more series"] * (len(lines) > 20)
        return "\n".join([*shown, *(f"note: {note}" for note in self.notes)])


def read_dataset(source: str | os.PathLike | BinaryIO, options: dict[str, Any]) -> Dataset:
    options = {"columns" if name == "column" else name: value for name, value in options.items()}
    known = [field.name for field in fields(Request)]
    if unknown := [name for name in options if name not in known]:
        raise TypeError(f"read() has no option {unknown[0]!r}; it has {', '.join(known)}")
    if isinstance(source, str | os.PathLike):
        source = Path(source).expanduser()
    found = read_series(source, **options)
    dataset = Dataset({each.name: each.to_pandas() for each in found if not each.error})
    dataset.errors = {each.name: each.error for each in found if each.error}
    errors = condensed(dataset.errors.items())
    if not dataset:
        raise InputError("; ".join(errors))
    if errors:
        warnings.warn(f"not every series could be read: {'; '.join(errors)}", stacklevel=3)
    notes = condensed(((each.name, note) for each in found for note in each.notes), len(found))
    dataset.notes = (*notes, *errors)
    return dataset
