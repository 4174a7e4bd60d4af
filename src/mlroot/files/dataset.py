"""The series in a file as pandas objects, for notebooks."""

from typing import TYPE_CHECKING

from mlroot.files.remarks import MOST_LISTED, few

if TYPE_CHECKING:
    import pandas as pd

_MOST_SHOWN = 20


class Dataset(dict[str, "pd.Series"]):
    """What `read` returns: the series of a file by name.

    Attributes
    ----------
    notes : tuple of str
        What was guessed or left out, and why any series could not be read.
    errors : dict
        The reason for each series that could not be read, by name.

    Examples
    --------
    >>> import io
    >>> import mlroot
    >>> data = mlroot.read(io.BytesIO(b"year,gdp,unit\\n2001,98,EUR\\n2002,99,EUR\\n2003,97,EUR"))
    >>> list(data)
    ['gdp']
    >>> data.notes
    ("left out, being text: column 3 'unit'",)
    """

    notes: tuple[str, ...] = ()
    errors: dict[str, str]

    def __missing__(self, name: str) -> "pd.Series":
        if name in self.errors:
            raise KeyError(f"{name}: {self.errors[name]}")
        raise KeyError(f"{name}: the file has {few(list(self), MOST_LISTED)}")

    def __repr__(self) -> str:
        lines = [
            f"{name}: {y.count()} values, {y.index[0]} to {y.index[-1]}"
            for name, y in list(self.items())[:_MOST_SHOWN]
        ]
        if len(self) > _MOST_SHOWN:
            lines.append(f"and {len(self) - _MOST_SHOWN} more series")
        lines += [f"note: {note}" for note in self.notes]
        return "\n".join(lines)
