"""Checks the results of an application against print. Data have no Monte-Carlo error.

So a number must agree to its last printed digit, and a date exactly.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from mlroot.experiments.published.printed_file import _number, _read_rows
from mlroot.experiments.published.settings import Published
from mlroot.support.errors import InputError
from mlroot.support.keywords import unknown

_KEYS = ("series", "test")
_DATES = ("breaks", "last_before_break")
WORDS = (*_KEYS, *_DATES, "trend", "null", "method", "pvalue_text", "pvalue_source")  # no numbers
_UNUSED = ("", "note", "source")
_ROUNDING_ERROR = 1e-9  # relative to a step, so that a tie rounds either way

Row = tuple[str, str]  # a series and a test


class PrintedResult(NamedTuple):
    row: Row
    quantity: str
    text: str  # as printed
    place: str


def printed_results(published: Published, rows: Sequence[Row]) -> list[PrintedResult]:
    """The entries of the file. It may leave out `series` or `test` if there is only one."""
    if published.replications:
        raise InputError("published: results on real data have no replications")
    lines = _read_rows(published.file)
    header = lines.pop(min(lines))
    for name in filter(None, header):
        if header.count(name) > 1:
            raise InputError(f"{published.file}: the column '{name}' is repeated")

    printed: dict[tuple[Row, str], PrintedResult] = {}
    for line, cells in lines.items():
        place = f"{published.file}, line {line}"
        if len(cells) != len(header):
            raise InputError(f"{place}: {len(cells)} values under {len(header)} column names")
        entries = dict(zip(header, cells, strict=True))
        row = _row_of(entries, rows, place)
        for quantity, text in entries.items():
            if not text or quantity in (*_KEYS, *_UNUSED):
                continue
            if quantity not in WORDS:
                _number(place, quantity, text)
            if (row, quantity) in printed:
                raise InputError(f"{place} repeats {printed[row, quantity].place}")
            printed[row, quantity] = PrintedResult(row, quantity, text, place)
    if not printed:
        raise InputError(f"{published.file} has no results, such as a column stat")
    for result in printed.values():
        _evidence_for(result, published, rows)
    return list(printed.values())


def judge_results(results: pd.DataFrame, published: Published) -> pd.DataFrame:
    """A claim for each printed entry. One that fails is excused while its evidence agrees."""
    by_row = {(each["series"], each["test"]): each for each in results.to_dict("records")}
    claims = []
    for printed in printed_results(published, list(by_row)):
        if printed.quantity not in results:
            raise InputError(f"{published.file}: {unknown('result', printed.quantity, results)}")
        ours = by_row[printed.row][printed.quantity]
        tolerance = _tolerance(printed, published)
        verdict, reason = "reproduced", ""
        if not _agrees(printed, ours, tolerance):
            verdict = "failed"
            for other_row, cause in _evidence_for(printed, published, list(by_row)):
                if _agrees(printed, by_row[other_row][printed.quantity], tolerance):
                    verdict, reason = "differs", f"{cause} ({', '.join(other_row)})"
        series, test = printed.row
        claims.append(
            {
                "claim": f"{printed.quantity}/series={series}/test={test}",
                "published": printed.text,
                "reproduced": ours,
                "tolerance": tolerance,
                "verdict": verdict,
                "reason": reason,
                "series": series,
                "test": test,
                "quantity": printed.quantity,
            }
        )
    return pd.DataFrame(claims)


def _row_of(keys: dict[str, Any], rows: Sequence[Row], place: str) -> Row:
    matching = list(rows)
    for position, key in enumerate(_KEYS):
        known = list(dict.fromkeys(row[position] for row in matching))
        if key not in keys and len(known) > 1:
            raise InputError(f"{place} fits several results; add the column '{key}'")
        value = str(keys.get(key, known[0]))
        if value not in known:
            raise InputError(f"{place}: {unknown(key, value, known)}")
        matching = [row for row in matching if row[position] == value]
    return matching[0]


def _evidence_for(
    printed: PrintedResult, published: Published, rows: Sequence[Row]
) -> list[tuple[Row, str]]:
    """The other rows that should agree with this entry, by the declared `differences`."""
    keys = dict(zip(_KEYS, printed.row, strict=True))
    evidence = []
    for difference in published.differences:
        for key in {*difference.where, *difference.instead} - set(_KEYS):
            raise InputError(f"differences: {unknown('key', key, _KEYS)}")
        if all(keys[key] == str(value) for key, value in difference.where.items()):
            other_row = _row_of(keys | difference.instead, rows, "differences")
            evidence.append((other_row, difference.reason))
    return evidence


def _tolerance(printed: PrintedResult, published: Published) -> float:
    """Half of the last printed digit, or of the stated `rounding`."""
    if printed.quantity in WORDS:
        return 0.0
    exponent = int(_number(printed.place, printed.quantity, printed.text).as_tuple().exponent)
    is_a_count = printed.quantity in ("lags", "nobs")
    return 0.0 if is_a_count else (published.rounding or 10.0**exponent) / 2


def _agrees(printed: PrintedResult, ours: Any, tolerance: float) -> bool:
    if printed.quantity in WORDS:
        return printed.text.replace(",", " ").split() == str(ours).replace(",", " ").split()
    value = float(_number(printed.place, printed.quantity, printed.text))
    return bool(abs(ours - value) <= tolerance * (1 + _ROUNDING_ERROR))
