"""The shape of a panel, with the deterministic terms that each member has for itself."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mlroot.sample.terms import Terms

FEWEST_MEMBERS = 2

# From a block of series and their terms to some figures, each with an entry for each series.
Figures = Callable[[np.ndarray, Terms], Sequence[np.ndarray]]


class Cohort(NamedTuple):
    """Members with equally many observations, which can be fitted as one block of series."""

    members: np.ndarray
    dates: np.ndarray  # of shape (nobs, members)
    terms: Terms

    def series(self, y: np.ndarray) -> np.ndarray:
        """Their observations in a block of panels, of shape (nobs, members * panels)."""
        if self.dates.shape != y.shape[:2]:
            y = y[self.dates, self.members]
        return y.reshape(len(y), -1, order="F")

    def by_panel(self, values: np.ndarray) -> np.ndarray:
        """Values for those series, with their last axis split into members and panels."""
        return values.reshape(*values.shape[:-1], len(self.members), -1, order="F")


@dataclass(frozen=True)
class PanelTerms(Terms):
    """A block of panels has the shape (span, members, panels), with NaN where a member is absent.

    Attributes
    ----------
    members : int
        Their number.
    absent : tuple
        For each member, the dates at which it is not observed. Empty for a balanced panel.
    """

    members: int = FEWEST_MEMBERS
    absent: tuple[tuple[int, ...], ...] = ()

    @property
    def shape(self) -> tuple[int, ...]:
        return (self.span, self.members)

    @cached_property
    def observed(self) -> np.ndarray:
        """Whether each member is observed at each date, of shape (span, members)."""
        observed = np.ones(self.shape, bool)
        for member, dates in enumerate(self.absent):
            observed[list(dates), member] = False
        return observed

    @cached_property
    def lengths(self) -> np.ndarray:
        """The number of observations of each member."""
        return self.observed.sum(axis=0)

    @cached_property
    def cohorts(self) -> list[Cohort]:
        """From the shortest members to the longest."""
        cohorts = []
        for nobs in np.unique(self.lengths).tolist():
            members = np.flatnonzero(self.lengths == nobs)
            _, dates = np.nonzero(self.observed.T[members])
            cohorts.append(Cohort(members, dates.reshape(-1, nobs).T, Terms(nobs, self.trend)))
        return cohorts

    def by_member(self, figures: Figures, y: np.ndarray) -> np.ndarray:
        """The figures of each member on its own dates, of shape (figures, members, panels)."""
        parts = [
            cohort.by_panel(np.array(figures(cohort.series(y), cohort.terms), float))
            for cohort in self.cohorts
        ]
        order = np.concatenate([cohort.members for cohort in self.cohorts]).argsort()
        return np.concatenate(parts, axis=1)[:, order]

    def transform(
        self, function: Callable[[np.ndarray, Terms], np.ndarray], y: np.ndarray
    ) -> np.ndarray:
        """A function from series to series, applied to each member of a panel or of a block.

        If it returns fewer rows, as differences do, they are put on the member's last dates.
        """
        block = y.reshape(*self.shape, -1)
        transformed = np.full(block.shape, np.nan)
        for cohort in self.cohorts:
            values = cohort.by_panel(function(cohort.series(block), cohort.terms))
            transformed[cohort.dates[-len(values) :], cohort.members] = values
        return transformed.reshape(y.shape)

    def detrend(self, y: np.ndarray) -> np.ndarray:
        """The residuals of each member from its own terms."""
        return self.transform(lambda series, terms: terms.detrend(series), y)

    def differences(self, y: np.ndarray) -> np.ndarray:
        """Each observation less the member's one before. Its first has none, and gets NaN."""
        return self.transform(lambda series, _: np.diff(series, axis=0), y)

    def where_observed(self, y: np.ndarray) -> np.ndarray:
        """A simulated block, with NaN put in wherever a member is absent."""
        if self.absent:
            y[~self.observed] = np.nan
        return y
