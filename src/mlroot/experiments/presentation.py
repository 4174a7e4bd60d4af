"""The keys of an experiment that change its tables and figures, and none of its numbers."""

from collections.abc import Collection

from pydantic import Field

from mlroot.support.settings import Distinct, Label, Settings, unknown

# A dimension may be named by its key in the config, or by its column in the results.
_COLUMN_OF_KEY = {
    "lengths": "nobs",
    "n": "nobs",
    "local_to_unity": "c",
    "innovations": "innovation",
    "tests": "test",
    "cases": "case",
}


class Presentation(Settings):
    """How the results are laid out and named."""

    across: Distinct[str] = Field(default=[])
    """What runs across the columns of the tables, outermost first. The rest runs down the rows.

    Any of lengths, rho, c, innovations, tests, cases and the keys of vary. By default the
    innovations and the tests.
    """
    along: str | None = None
    """Which of those runs along the axis of the figures. By default, whatever makes a curve."""
    labels: dict[str, Label] = Field(default={})
    """What headings and axes call those same keys, in place of their usual symbols."""

    def columns_across(self) -> list[str]:
        """`across`, as columns of the results."""
        return list(dict.fromkeys(_column_of(key) for key in self.across))

    def column_along(self) -> str | None:
        """`along`, as a column of the results."""
        return None if self.along is None else _column_of(self.along)

    def labels_by_column(self) -> dict[str, str]:
        """`labels`, by the columns of the results."""
        return {_column_of(key): label for key, label in self.labels.items()}

    def check_presentation(self, columns: Collection[str]) -> None:
        """Raise a ValueError for a key that is none of the columns that tell the rows apart."""
        other_names = [key for key, column in _COLUMN_OF_KEY.items() if column in columns]
        known = [*columns, *other_names]
        along = [] if self.along is None else [self.along]
        for setting, keys in (("across", self.across), ("along", along), ("labels", self.labels)):
            for key in keys:
                if key not in known:
                    raise ValueError(f"{setting}: {unknown('dimension', key, known)}")
        if {"rho", "c"} <= set(self.columns_across()):
            raise ValueError("across: rho and c are the same dimension; give one of them")


def _column_of(key: str) -> str:
    return _COLUMN_OF_KEY.get(key, key)
