"""Trying other columns as finer parts of a date.

A part is believed on its name, or else on its values, which must then count through the calendar
row by row. Under a name that we do not know, even that may be twelve firms in each year.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from mlroot.dates.finder import names
from mlroot.dates.finder.columns import AnyColumns
from mlroot.dates.finder.datings import Dating, PartColumn
from mlroot.dates.finder.parts import CLOCK, DATE_PARTS, PART_NAMES, DatePart
from mlroot.dates.text.seasons import are_codes_of_members, plain_seasons
from mlroot.dates.times import Times, keeps_step, share_counting
from mlroot.support.patterns import matches

_PERIOD_OF_UNIT = {"Y": "year", "M": "month", "D": "day"}
_LEAST_FITTING = 0.8  # of the rows, which allows for a slip, a footer or an annual mean


class Refinement:
    """The datings that begin with one column.

    `keys` are the columns that tell the members of a panel apart, and `given` those that the user
    has called parts of the date.
    """

    def __init__(
        self, table: AnyColumns, column: int, keys: Collection[int], given: Collection[int] = ()
    ) -> None:
        self._table = table
        self._column = column
        self._keys = keys
        self._given = given
        times = table.sample(column)
        self._period = _PERIOD_OF_UNIT.get(times.unit or "")
        same_as_last = np.count_nonzero(times.at[1:] == times.at[:-1])
        self._repeats_in_runs = same_as_last > 0.5 * len(times.at)

    def datings(self) -> dict[Dating, Times]:
        """Each credible dating, with the times that it gives the sample."""
        return dict(self._from(Dating(self._column), self._table.sample(self._column)))

    def idle_parts(self) -> list[int]:
        """The columns that are parts of a date by their name, whether or not they are needed."""
        return [
            column
            for part in DATE_PARTS
            for column in self._evident_columns(part)
            if part.is_never_data or self._is_constant(column)
        ]

    def _from(self, dating: Dating, times: Times) -> Iterator[tuple[Dating, Times]]:
        """This dating, unless it leaves out a part that must be used, and all finer ones."""
        period = dating.parts[-1].part.gives if dating.parts else self._period
        parts = [part for part in DATE_PARTS if part.divides == period]
        if required := [
            PartColumn(column, part)
            for part in parts
            for column in self._evident_columns(part)
            if self._is_required(part) and column not in dating.columns
        ]:
            for column, part in required:
                finer = dating.with_part(column, part)
                yield from self._from(finer, self._times(finer))
        else:
            yield dating, times
        if not parts or not self._has_repeats(times):
            return
        for part in parts:
            for column in self._possible_columns(part, dating):
                if (column, part) not in required:
                    yield from self._with_optional(dating, times, column, part)

    def _with_optional(
        self, dating: Dating, times: Times, column: int, part: DatePart
    ) -> Iterator[tuple[Dating, Times]]:
        finer = dating.with_part(column, part)
        finer_times = self._times(finer)
        if column not in self._evident_columns(part) and column not in self._given:
            if not _counts_through(times, finer_times):
                return
            finer = replace(finer, guessed=(*finer.guessed, column))
            if self._has_other_name(column, part):
                finer = replace(finer, doubtful=(*finer.doubtful, column))
        if _cannot_be_a_panel(times, finer_times, part):
            finer = replace(finer, doubtful=())
        # A part that tells no rows apart, such as the one month of a short file, only leads on.
        count = len(times.distinct)
        for candidate, its_times in self._from(finer, finer_times):
            if len(its_times.distinct) > count:
                yield candidate, its_times

    def _is_required(self, part: DatePart) -> bool:
        return part is CLOCK or (part.is_never_data and self._period == "year")

    def _evident_columns(self, part: DatePart) -> list[int]:
        """The columns that their words, or their name and range, show to be this part."""
        table = self._table
        if part.cells:
            columns = [
                column
                for column in table.textual
                if (not part.names or table.is_named(column, part.names))
                and self._is_spelled_as(column, part)
            ]
        else:
            names = part.names
            if part.letter and self._repeats_in_runs:
                names = f"{names}|{part.letter}"
            columns = [column for column in table.named(names) if self._is_in_range(column, part)]
        return [column for column in columns if self._is_free(column)]

    def _is_spelled_as(self, column: int, part: DatePart) -> bool:
        cells = self._table.text(self._table.rows, column)
        if part.divides == self._period == "year":
            if self._may_name_members(column) and are_codes_of_members(cells):
                return False
            cells = plain_seasons(cells)
        is_part = matches(cells, part.cells)
        if part.unless:
            is_part &= ~matches(cells, part.unless)
        return bool(is_part.mean() > _LEAST_FITTING)

    def _may_name_members(self, column: int) -> bool:
        """Whether it has a name unlike a season's, in a table of several years."""
        table = self._table
        like_a_season = rf"(?:.*[\W_])?(?:{PART_NAMES}|{names.TIME})(?:[\W_].*)?"
        has_other_name = table.is_named(column, ".+") and not table.is_named(column, like_a_season)
        has_whole_years = len(table.sample(self._column).distinct) > 2
        return has_other_name and has_whole_years and column not in self._given

    def _possible_columns(self, part: DatePart, dating: Dating) -> list[int]:
        """The evident columns, those whose name hints at the part, and the date's neighbours."""
        columns = set(self._evident_columns(part))
        if not part.cells:
            neighbours = {min(dating.columns) - 1, max(dating.columns) + 1}
            between = set(range(min(dating.columns), max(dating.columns)))
            if not dating.parts:  # in "month day year", the month is two columns away
                neighbours |= {dating.column - 2, dating.column + 2}
            others = {*neighbours, *between, *self._hinted_columns(part), *self._given}
            columns |= {
                column
                for column in others
                if self._is_free(column) and self._is_in_range(column, part)
            }
        return sorted(columns - set(dating.columns))

    def _hinted_columns(self, part: DatePart) -> list[int]:
        """Those with names such as obs_month and "Hour (UTC)"."""
        return self._table.named(rf"(?:.*[\W_])?(?:{part.names})(?:[\W_].*|num|no)?")

    def _has_other_name(self, column: int, part: DatePart) -> bool:
        return self._table.is_named(column, ".*") and column not in self._hinted_columns(part)

    def _is_free(self, column: int) -> bool:
        if column == self._column or column in self._keys:
            return False
        is_code = self._table.is_named(column, names.IDENTIFIER)
        return column in self._given or column in self._table.textual or not is_code

    def _is_in_range(self, column: int, part: DatePart) -> bool:
        if column not in self._table.numeric:
            return False
        values = self._table.values(self._table.rows, column)
        is_part = (values >= part.first) & (values <= part.last) & (values % 1 == 0)
        return bool(is_part.mean() > _LEAST_FITTING)

    def _is_constant(self, column: int) -> bool:
        values = self._table.values(self._table.rows, column)
        return bool(np.fmin.reduce(values) == np.fmax.reduce(values))

    def _has_repeats(self, times: Times) -> bool:
        """Whether many rows of one member of the panel share a time."""
        if not self._keys:
            return len(times.distinct) < _LEAST_FITTING * times.known.sum()
        labels = {str(key): self._table.text(self._table.rows, key) for key in self._keys}
        rows = pd.DataFrame({"time": times.at, **labels})[times.known]
        return len(rows.drop_duplicates()) < _LEAST_FITTING * len(rows)

    def _times(self, dating: Dating) -> Times:
        return dating.times(self._table, self._table.rows)


def _counts_through(coarse: Times, fine: Times) -> bool:
    """Whether the rows go from each fine period to the next, also where the coarse one ends."""
    if fine.known.sum() <= _LEAST_FITTING * coarse.known.sum():
        return False
    distinct, first_rows, ranks = np.unique(
        fine.at[fine.known], return_index=True, return_inverse=True
    )
    moves = np.diff(ranks)
    moves = moves[moves != 0]
    if not moves.size:
        return True
    goes_on_to_the_next = share_counting(moves) > _LEAST_FITTING
    is_in_step = keeps_step(distinct)
    coarse_at = coarse.at[fine.known][first_rows]
    begins_a_period = coarse_at[1:] != coarse_at[:-1]
    rolls_over = not begins_a_period.any() or is_in_step[begins_a_period].mean() > 0.5
    return bool(goes_on_to_the_next and is_in_step.mean() > _LEAST_FITTING and rolls_over)


def _cannot_be_a_panel(coarse: Times, fine: Times, part: DatePart) -> bool:
    """Whether the part's cycles are cut at both ends, or are as uneven as months and years."""
    _, first_rows = np.unique(fine.at[fine.known], return_index=True)
    _, lengths = np.unique(coarse.at[fine.known][first_rows], return_counts=True)
    if len(lengths) < 2:
        return False
    if part.gives == "day":
        return len(set(lengths)) > 1
    return bool(max(lengths[0], lengths[-1]) < lengths.max())
