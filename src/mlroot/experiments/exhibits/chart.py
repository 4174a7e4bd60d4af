"""What a study's figure shows: the axis, the panels and their titles. Nothing is drawn here."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from mlroot.experiments.exhibits import names
from mlroot.experiments.exhibits.in_words import adjustment_in_words, design_in_words
from mlroot.experiments.exhibits.results import (
    ADJUSTED,
    NULL,
    REJECTIONS,
    default_axis,
    dimensions,
    has_adjusted_power,
    has_adjusted_sizes,
    what_is_measured,
    with_context,
)
from mlroot.experiments.exhibits.warnings import design_warnings
from mlroot.experiments.study import Study

_MOST_PANELS = 36
_MOST_LINES = 7  # the colours of the style
_LEAST_RANGE_IF_LOG = 100  # of the largest value over the smallest
_HIGHEST_MEDIAN_IF_LOG = 0.25  # as a share of the largest value; even steps have a half


@dataclass(frozen=True)
class Subplot:
    """Rows of the results, with the rate in `value`, its standard `error` and its `line`."""

    title: str
    rows: pd.DataFrame

    @property
    def is_size(self) -> bool:
        return bool((self.rows["hypothesis"] == NULL).all())


@dataclass(frozen=True)
class Chart:
    """A figure's content.

    Attributes
    ----------
    along
        The column of the results that runs along the axis of each panel.
    innermost_count
        How many values the dimension has that changes from one panel to the next.
    rate_label
        The label of the other axis.
    """

    panels: list[Subplot]
    along: str
    innermost_count: int
    rate_label: str
    note: str

    @property
    def rows(self) -> pd.DataFrame:
        return pd.concat([panel.rows for panel in self.panels])

    @property
    def is_logarithmic(self) -> bool:
        """Whether the axis has several powers of ten, which even steps would crowd at one end."""
        values = self.rows[self.along].drop_duplicates()
        if not pd.api.types.is_numeric_dtype(values) or (values < 0).any():
            return False
        positive = values[values > 0]
        is_wide = positive.max() >= _LEAST_RANGE_IF_LOG * positive.min()
        return bool(is_wide and positive.median() <= _HIGHEST_MEDIAN_IF_LOG * positive.max())


def chart_of(study: Study, power: pd.DataFrame, size_adjusted: bool) -> Chart:
    """Curves along one dimension, for the tests or another, and a panel for each of the rest."""
    rows = with_context(study, power)
    notes = []
    if size_adjusted and not has_adjusted_power(rows):
        size_adjusted = False
        notes.append(_why_not_adjusted(rows))
    rate = ADJUSTED if size_adjusted else REJECTIONS
    rows = rows.assign(value=rows[rate.column], error=rows[rate.error])

    along = study.column_along()
    lines = study.column_of_lines()
    counts = dimensions(study, rows, [column for column in (along, lines) if column])
    along = along or default_axis(study, {key: counts[key] for key in counts if key != lines})
    others = [column for column in counts if column != along]
    splitting = [column for column in others if counts[column] > 1]
    if along == "case":  # sizes and powers need different scales
        splitting.append("hypothesis")
    if size_adjusted:
        rows = _with_power_to_show(rows, splitting)
    lines = lines or _default_lines(rows, along, splitting)
    rows = rows.assign(line=_line_names(study, rows, lines))
    splitting = [column for column in splitting if column != lines]
    others = [column for column in others if column != lines]
    if lines and rows["test"].nunique() == 1:
        others.append("test")  # which the legend no longer names

    groups = [rows]
    if splitting:
        groups = [group for _, group in rows.groupby(splitting, sort=False, dropna=False)]
    if len(groups) > _MOST_PANELS:
        notes.append(f"Only {_MOST_PANELS} of the {len(groups)} panels fit; the table has all.")
        groups = groups[:_MOST_PANELS]
    if shared := _shared_settings(study, rows, others):
        notes.append(f"Throughout, {shared}.")
    shows_only_power = size_adjusted and not has_adjusted_sizes(rows)
    if size_adjusted:
        notes.append(adjustment_in_words(study))
    if not shows_only_power:
        notes.append(_where_size(study, rows, along))
    notes += ["Bands and bars are 95% Monte-Carlo intervals.", design_in_words(study)]
    notes += design_warnings(study, rows)

    if size_adjusted:
        titles = _titles(study, groups, others)
        rate_label = f"Size-adjusted {'power' if shows_only_power else 'rejections'} (%)"
    else:
        titles = _with_measures(_titles(study, groups, others), groups)
        rate_label = f"{what_is_measured(rows)} (%)"
    panels = [Subplot(title, group) for title, group in zip(titles, groups, strict=True)]
    innermost_count = rows[splitting[-1]].nunique() if splitting else 1
    return Chart(panels, along, innermost_count, rate_label, " ".join(filter(None, notes)))


def _default_lines(rows: pd.DataFrame, along: str, splitting: list[str]) -> str | None:
    """With one test, the dimension that saves the most panels, and keeps sizes to their scale."""
    if rows["test"].nunique() > 1 or along == "test" or not splitting:
        return None
    is_size = rows["hypothesis"] == NULL
    is_size_curve = is_size.groupby([rows[key] for key in splitting], dropna=False).all()
    counts = {}
    for column in reversed(splitting):  # of equals, the innermost
        rest = [key for key in splitting if key != column]
        by_panel = is_size_curve.groupby(rest or (lambda _: 0), dropna=False)
        keeps_sizes_apart = by_panel.nunique().max() == 1 and column != "hypothesis"
        if keeps_sizes_apart and 1 < rows[column].nunique() <= _MOST_LINES:
            counts[column] = rows[column].nunique()
    return max(counts, key=lambda column: counts[column], default=None)


def _line_names(study: Study, rows: pd.DataFrame, lines: str | None) -> pd.Series:
    """Each row's entry in the legend: its test, its value of `lines`, or both."""
    if lines is None or lines == "test":
        return rows["test"]
    texts = {value: names.setting_text(study, lines, value) for value in rows[lines].unique()}
    settings = rows[lines].map(texts)
    if rows["test"].nunique() > 1:
        return (rows["test"] + ", " + settings).str.removesuffix(", ")
    return settings.where(settings != "", rows["test"])


def _why_not_adjusted(rows: pd.DataFrame) -> str:
    if (rows["hypothesis"] == NULL).all():
        return "Every cell is under the null hypothesis, so there is no power to adjust."
    return "The size is not adjusted."


def _where_size(study: Study, rows: pd.DataFrame, along: str) -> str:
    """Which points are sizes, if the curves run from a null to its alternatives."""
    sentences = []
    for _, own in rows.groupby("null", sort=False):
        is_size = own["hypothesis"] == NULL
        at_null = own.loc[is_size, along].unique()
        axis_decides = (own[along].isin(at_null) == is_size).all()
        if along in names.NAMED or not axis_decides or is_size.all() or not is_size.any():
            continue
        elsewhere = own.loc[~is_size, along].unique()
        if len(at_null) <= len(elsewhere):
            clause = f"at {_points(study, along, at_null)}"
        else:
            clause = f"except at {_points(study, along, elsewhere)}"
        subject = "Rejections"
        if rows["null"].nunique() > 1:
            subject += f" by {' and '.join(own['test'].unique())}"
        sentences.append(f"{subject} are the size {clause}.")
    return " ".join(sentences)


def _points(study: Study, along: str, values: Iterable[Any]) -> str:
    texts = " or ".join(names.value_text(along, value) for value in values)
    return f"{names.key_name(study, along)} = {texts}"


def _with_power_to_show(rows: pd.DataFrame, splitting: list[str]) -> pd.DataFrame:
    """Without the curves that lie wholly under the null: adjusted, they are the nominal level."""
    rows = rows[rows["value"].notna()]
    curves = [rows[column] for column in (*splitting, "test")]
    is_size_curve = (rows["hypothesis"] == NULL).groupby(curves, dropna=False).transform("all")
    return rows[~is_size_curve]


def _shared_settings(study: Study, rows: pd.DataFrame, columns: list[str]) -> str:
    """What is the same in every panel, so that no title repeats it. The design has the laws."""
    shared = [column for column in columns if rows[column].nunique(dropna=False) == 1]
    shared = [column for column in shared if column != "innovation"]
    return _settings(study, rows, shared)


def _titles(study: Study, groups: list[pd.DataFrame], columns: list[str]) -> list[str]:
    """The values that are fixed within each panel, and are not the same in all of them."""
    everything = pd.concat(groups)
    differing = [column for column in columns if everything[column].nunique(dropna=False) > 1]
    titles = []
    for rows in groups:
        fixed = [column for column in differing if rows[column].nunique() == 1]
        if "case" in fixed and _one_law_to_a_case(everything):  # then the case names its law
            fixed = [column for column in fixed if column != "innovation"]
        titles.append(_settings(study, rows, fixed))
    return titles


def _one_law_to_a_case(rows: pd.DataFrame) -> bool:
    return rows.groupby("case")["innovation"].nunique().max() == 1


def _settings(study: Study, rows: pd.DataFrame, columns: list[str]) -> str:
    return names.joined([names.setting_text(study, key, rows[key].iloc[0]) for key in columns])


def _with_measures(titles: list[str], groups: list[pd.DataFrame]) -> list[str]:
    """Each title after Size, Power or Rejections, unless one word serves the whole figure."""
    words = [what_is_measured(rows) for rows in groups]
    if len(set(words)) == 1:
        return titles
    return [
        f"{word}: {title}" if title else word for word, title in zip(words, titles, strict=True)
    ]
