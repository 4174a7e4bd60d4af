"""The keys of an experiment that change its tables and figures, and none of its numbers."""

import re
from collections.abc import Collection, Iterator
from typing import Any, Self

from pydantic import BaseModel, Field, model_validator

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
_POWER_TABLES = ("size", "power", "rejections", "adjusted", "coverage", "scorecard", "cases")
_ESTIMATE_TABLES = ("estimates", "quantiles")
_DOLLAR = re.compile(r"(?<!\\)\$")


class Manuscript(Settings):
    """What the exhibits of any study need in order to stand in a paper."""

    caption: str | dict[str, str] = Field(default={})
    """Words to open the caption of every table, or whole captions by the names of the tables."""
    math: bool = False
    """Whether labels and captions have mathematics between dollar signs, as in TeX."""
    figure_notes: bool = True
    """Whether the design is stated under each figure."""

    def check_captions(self, tables: Collection[str]) -> None:
        """Raise a ValueError for a caption of none of these tables."""
        for name in self.caption if isinstance(self.caption, dict) else ():
            if name not in tables:
                raise ValueError(f"caption: {unknown('table', name, tables)}")

    @model_validator(mode="after")
    def _formulas_are_closed(self) -> Self:
        for text in _labels_in(self) if self.math else ():
            if len(_DOLLAR.findall(text)) % 2:
                raise ValueError(f"math: a $ is not closed in '{text}'; write \\$ for a dollar")
        return self


class Presentation(Manuscript):
    """How the results are laid out and named."""

    across: Distinct[str] = Field(default=[])
    """What runs across the columns of the tables, outermost first. The rest runs down the rows.

    Any of lengths, rho, c, innovations, tests, cases and the keys of vary. By default the
    innovations and the tests.
    """
    along: str | None = None
    """Which of those runs along the axis of the figures. By default, whatever makes a curve."""
    lines: str | None = None
    """Which of those gets a line for each value, and not a panel. By default, one if one test."""
    labels: dict[str, Label] = Field(default={})
    """What headings and axes call those same keys, in place of their usual symbols."""

    def columns_across(self) -> list[str]:
        """`across`, as columns of the results."""
        return list(dict.fromkeys(_column_of(key) for key in self.across))

    def column_along(self) -> str | None:
        """`along`, as a column of the results."""
        return None if self.along is None else _column_of(self.along)

    def column_of_lines(self) -> str | None:
        """`lines`, as a column of the results."""
        return None if self.lines is None else _column_of(self.lines)

    def labels_by_column(self) -> dict[str, str]:
        """`labels`, by the columns of the results."""
        return {_column_of(key): label for key, label in self.labels.items()}

    def check_presentation(self, columns: Collection[str]) -> None:
        """Raise a ValueError for a key that is none of the columns that tell the rows apart."""
        other_names = [key for key, column in _COLUMN_OF_KEY.items() if column in columns]
        known = [*columns, *other_names]
        along = [] if self.along is None else [self.along]
        lines = [] if self.lines is None else [self.lines]
        given = {"across": self.across, "along": along, "lines": lines, "labels": [*self.labels]}
        for setting, keys in given.items():
            for key in keys:
                if key not in known:
                    raise ValueError(f"{setting}: {unknown('dimension', key, known)}")
        if {"rho", "c"} <= set(self.columns_across()):
            raise ValueError("across: rho and c are the same dimension; give one of them")
        if self.lines and self.column_of_lines() == self.column_along():
            raise ValueError(f"lines: {self.lines} already runs along the axis")
        self.check_captions(_POWER_TABLES + _ESTIMATE_TABLES)


def _column_of(key: str) -> str:
    return _COLUMN_OF_KEY.get(key, key)


def _labels_in(value: Any, is_label: bool = False) -> Iterator[str]:
    """Every label and caption in some settings, however deep."""
    if isinstance(value, str) and is_label:
        yield value
    elif isinstance(value, list):
        for item in value:
            yield from _labels_in(item)
    elif isinstance(value, dict | BaseModel):
        for key, item in dict(value).items():
            yield from _labels_in(item, is_label or key in ("label", "labels", "caption"))
