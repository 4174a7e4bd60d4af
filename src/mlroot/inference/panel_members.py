"""What each member of a panel shows alone: its own test, and its half-life."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from mlroot.diagnostics.patterns import lags_for_persistence
from mlroot.distributions.null import PValueSource
from mlroot.inference import multiplicity
from mlroot.report.panel_result import HALF_LIFE_CONFIDENCE
from mlroot.sample.lineup import Panel
from mlroot.sample.series import Series
from mlroot.sample.terms import Terms
from mlroot.support.errors import InputError
from mlroot.support.progress import cores, in_threads, progress
from mlroot.unitroot.panel import PanelTest

_PERSISTENCE = ["rho", "half_life", "half_life_lower", "half_life_upper"]


@dataclass(frozen=True, eq=False)
class Members:
    """The `MemberEvidence` of a result, from a test that has a statistic for each member."""

    panel: Panel
    test: PanelTest
    seed: int

    @cached_property
    def estimates(self) -> dict[str, Any]:
        return self.test.estimates_of(self.panel.values(self.test.needs_units), self.panel.terms)

    @property
    def lags(self) -> np.ndarray:
        return np.broadcast_to(self.estimates.get("lags", 0), self.panel.terms.members).astype(int)

    def without_a_statistic(self) -> dict[Hashable, str]:
        """The members that have none, each with that reason."""
        reason = f"its regression in the {self.test.name} test is singular, or fits exactly"
        statistics = zip(self.panel.members, self.estimates["member_stat"], strict=True)
        return {name: reason for name, stat in statistics if not math.isfinite(stat)}

    @cached_property
    def tests(self) -> pd.DataFrame:
        y = self.panel.values(self.test.needs_units)
        pvalues = self.test.member_pvalues(y, self.panel.terms, self.seed)
        columns = {
            "lags": self.lags,
            "stat": self.estimates["member_stat"],
            "pvalue": pvalues,
            "qvalue": multiplicity.qvalues(pvalues),
        }
        return pd.DataFrame(columns, pd.Index(list(self.panel.members)))

    @cached_property
    def persistence(self) -> pd.DataFrame:
        rows = in_threads(self._persistence_of, progress(self.panel.series, "members"), cores())
        return pd.DataFrame(list(rows), columns=_PERSISTENCE)

    @property
    def floor_note(self) -> str | None:
        count = self.test.replications
        source = PValueSource(self.test.method, "simulation", 1 / (count + 1), replications=count)
        return multiplicity.floor_note(self.panel.terms.members, [source])

    def _persistence_of(self, series: Series) -> list[float]:
        """As `persistence` of the robust test has it."""
        from mlroot.distributions.grid_bootstrap import GridBootstrap  # loads Numba

        terms = Terms(len(series.values), self.panel.trend)
        inversion = GridBootstrap(series.values, terms, lags_for_persistence(series.values, terms))
        try:
            limits = inversion.limits(tail=(1 - HALF_LIFE_CONFIDENCE) / 2)
        except InputError:
            return [math.nan] * len(_PERSISTENCE)
        return [limits.median, *inversion.half_lives(limits)]
