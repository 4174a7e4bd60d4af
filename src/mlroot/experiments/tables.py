"""A power study in the layout of the paper's Table 1, as Markdown and LaTeX."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any, NamedTuple

import pandas as pd

from mlroot.experiments.keys import Grid
from mlroot.experiments.layout import (
    ERRORS,
    axis,
    dimensions,
    is_scorecard,
    scorecard,
    with_context,
)
from mlroot.experiments.study import Study
from mlroot.experiments.wording import cautions, design_in_words, law_in_words
from mlroot.support.settings import brief

_WIDEST = 112  # characters across a page
_LONGEST = 42  # rows down it
_SHOWN = ("lengths", "rho", "local_to_unity", "innovations")  # by the rows of every table
_TITLES = {
    "power_pct": "Rejections",
    "adjusted_pct": "Size-adjusted power",
    "coverage_pct": "Coverage of the interval for rho",
}
_LATEX = {"\\": "backslash", "~": "asciitilde", "^": "asciicircum"}
_LATEX |= {"<": "less", ">": "greater", "|": "bar"}


class Panel(NamedTuple):
    """A table that fits a page. Each row has the stub's entries, then one for each column."""

    caption: str
    stub: list[str]
    columns: list[tuple[str, str]]  # the law, where there are several, and the test
    rows: list[list[str]]


def panels(
    study: Study,
    power: pd.DataFrame,
    measures: Iterable[str] = _TITLES,
    beside: pd.DataFrame | None = None,
) -> Iterator[Panel]:
    """The 2011 tests stand apart. The figures of `beside` follow ours, in brackets."""
    power, design = with_context(study, power), design_in_words(study)
    counts = dimensions(study, power)
    stub, order = _stub(power, counts)
    if study.vary:  # then each curve of the figure runs down some rows
        order.sort(key=lambda key: key == axis(study, counts))
    if beside is not None:
        keys = ["nobs", "rho", "innovation", "test"]
        power = power.merge(beside[keys].assign(theirs=beside["power_pct"]), "left", keys)
    for measure in measures:
        if measure not in power or (measure == "adjusted_pct" and power["is_size"].all()):
            continue
        shown = power if measure == "power_pct" else power[power[measure].notna()]
        if measure == "coverage_pct":
            shown = shown.drop_duplicates(list(counts)).assign(test="interval")
        title = "Size" if measure == "power_pct" and power["is_size"].all() else _TITLES[measure]
        for _, rows in shown.groupby(shown["test"].str.endswith("-2011"), sort=False):
            error = rows[ERRORS[measure]].max()
            caption = f"{title} in percent. Standard errors are at most {error:.2f}. {design}"
            text = rows[measure].map(_figure) + rows["failed"].gt(0).map({True: "*", False: ""})
            if measure == "power_pct" and "theirs" in rows:
                text += rows["theirs"].map(" ({:.1f})".format).replace(" (nan)", "")
            for caution in cautions(study, rows):
                caption += f" * {caution}" if "'failed'" in caution else f" {caution}"
            spanned = counts["innovation"] > 1 and "innovation" not in stub
            rows = rows.assign(text=text, law=rows["innovation"] if spanned else "")
            yield from _pages(caption, stub, _in_order(rows, order), rows)


def _stub(power: pd.DataFrame, counts: dict[str, int]) -> tuple[list[str], list[str]]:
    """The leading columns, and those that order the rows: as in the paper, rho and then n."""
    swept = [key for key in counts if key not in ("case", "innovation", "nobs", "rho", "c")]
    named = ["case"] * ("case" in counts)
    if named and 1 < counts["innovation"] < power["innovation"].nunique():
        named.append("innovation")  # each case has laws of its own
    roots = ["c", "rho"] if "c" in power else ["rho"]
    grid = ["nobs", "c"] if "c" in power else ["rho", "nobs"]
    return [*named, "nobs", *roots, *swept], [*named, *grid, *swept]


def _in_order(rows: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Numbers rise, and words keep the order in which they were given."""

    def rank(column: pd.Series) -> Any:
        return column if column.dtype.kind in "if" else pd.factorize(column)[0]

    return rows.sort_values(keys, key=rank, kind="stable")


def _pages(
    caption: str, stub: list[str], rows: pd.DataFrame, as_given: pd.DataFrame
) -> Iterator[Panel]:
    lines: dict[tuple[str, ...], dict[tuple[str, str], str]] = {}
    for row in rows.to_dict("records"):
        place = tuple(_root(row[key]) if key == "rho" else brief(row[key]) for key in stub)
        lines.setdefault(place, {})[row["law"], row["test"]] = row["text"]
    names = ["n" if key == "nobs" else key for key in stub]
    room = _WIDEST - sum(max(map(len, entries)) + 2 for entries in zip(names, *lines, strict=True))
    columns = dict.fromkeys(zip(as_given["law"], as_given["test"], strict=True))
    laws = list(as_given["law"].unique())
    ordered = sorted(columns, key=lambda column: laws.index(column[0]))
    pages = -(-len(lines) // _LONGEST)
    length = -(-len(lines) // pages)
    for across in _across(ordered, room, rows["text"].str.len().max()):
        body = [[*place, *(line.get(c, "-") for c in across)] for place, line in lines.items()]
        for first in range(0, len(body), length):
            yield Panel(caption, names, across, body[first : first + length])


def _across(
    columns: list[tuple[str, str]], room: int, figure: int
) -> Iterator[list[tuple[str, str]]]:
    """The columns of each page. A law's tests stay together if they fit."""

    def width(page: list[tuple[str, str]]) -> int:
        return sum(
            max(len(law) + 2, sum(max(len(test), figure) + 2 for _, test in tests))
            for law, tests in groupby(page, lambda column: column[0])
        )

    page: list[tuple[str, str]] = []
    for _, group in groupby(columns, lambda column: column[0]):
        tests = list(group)
        for piece in [tests] if width(tests) <= room else [[column] for column in tests]:
            if page and width(page + piece) > room:
                yield page
                page = []
            page += piece
    yield page


def _all_panels(study: Study, power: pd.DataFrame) -> Iterator[Panel]:
    if is_scorecard(study):
        caption = (
            "Means over the cells, in percent: of the rejections above the level where rho = 1, "
            f"and of the rejections elsewhere. {design_in_words(study)}"
        )
        rows = [
            [row.test, _figure(row.excess_size_pct), _figure(row.power_pct), str(row.cells)]
            for row in scorecard(study, power).itertuples()
        ]
        yield Panel(caption, ["test"], [("", c) for c in ("excess size", "power", "cells")], rows)
    yield from panels(study, power)
    rows = []
    for case in study.cases:
        own = {key: value for key, value in case.given(Grid).items() if key not in _SHOWN}
        keys = ", ".join(f"{key}={brief(value)}" for key, value in own.items())
        laws = study.grid_of(case).innovations
        rows += [[case.label, law_in_words(law, study.vary), keys] for law in laws]
    for first in range(0, len(rows), _LONGEST):
        stub = ["case", "errors", "other keys of its own"]
        yield Panel("The cases.", stub, [], rows[first : first + _LONGEST])


def markdown(study: Study, power: pd.DataFrame) -> str:
    parts = []
    for panel in _all_panels(study, power):
        names = [*panel.stub, *(f"{law} {test}".strip() for law, test in panel.columns)]
        header, *body = ([_plain(entry) for entry in row] for row in (names, *panel.rows))
        rule = [":--" if side == "l" else "--:" for side in _sides(panel)]
        table = "\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *body))
        parts += [_plain(panel.caption), table]
    return "\n\n".join(parts) + "\n"


def latex(study: Study, power: pd.DataFrame) -> str:
    """Floats that need no package."""
    lines = []
    for panel in _all_panels(study, power):
        laws = [(law, len(list(tests))) for law, tests in groupby(panel.columns, lambda c: c[0])]
        symbols = {"n": "$n$", "c": "$c$", "rho": r"$\rho$"}
        names = [symbols.get(key, _escape(key)) for key in panel.stub]
        header = [names + [_escape(test) for _, test in panel.columns]]
        if any(law for law, _ in laws):
            spans = [rf"\multicolumn{{{width}}}{{c}}{{{_escape(law)}}}" for law, width in laws]
            header.insert(0, [""] * len(names) + spans)
        sides = _sides(panel)[: len(names)] + "".join("|" + "r" * width for _, width in laws)
        lines += [r"\begin{table}[htp]", r"\centering\scriptsize\setlength{\tabcolsep}{3pt}"]
        lines.append(rf"\begin{{tabular}}{{{sides}}}")
        for block in (header, [list(map(_escape, row)) for row in panel.rows]):
            lines += [r"\hline", *(" & ".join(row) + r" \\" for row in block)]
        lines += [r"\hline", r"\end{tabular}", rf"\caption{{{_escape(panel.caption)}}}"]
        lines.append(r"\end{table}")
    return "\n".join(lines) + "\n"


def _sides(panel: Panel) -> str:
    """Words to the left, figures to the right."""
    columns = zip(*panel.rows, strict=True)
    return "".join("l" if re.search("[a-df-z]", "".join(c), re.I) else "r" for c in columns)


def _figure(value: float) -> str:
    return "-" if pd.isna(value) else f"{value:.1f}"


def _root(rho: float) -> str:
    """To five digits of its distance from 1."""
    return f"{round(1 - float(f'{1 - rho:.5g}'), 14):.14g}"


def _plain(text: str) -> str:
    return re.sub(r"[\\|<`]|(?<![^\W_])_|\*(?=\S)", r"\\\g<0>", text)


def _escape(text: str) -> str:
    def command(match: re.Match[str]) -> str:
        return rf"\text{_LATEX[match[0]]}{{}}" if match[0] in _LATEX else "\\" + match[0]

    return re.sub(r"^[\[*]", r"{\g<0>}", re.sub(r"[\\~^<>|_&%$#{}]", command, text))
