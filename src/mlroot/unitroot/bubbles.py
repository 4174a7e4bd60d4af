"""The GSADF test with the dates of its explosive episodes."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, get_args

import numpy as np

from mlroot.distributions.explosive_null import maxima_and_line
from mlroot.distributions.resampling import check_can_reject, rejecting_ranks
from mlroot.sample.terms import Terms
from mlroot.support.checks import check_between, check_choice
from mlroot.unitroot.explosive import GSADF, RESAMPLES
from mlroot.unitroot.procedure import LEVEL_RANGE
from mlroot.unitroot.statistics import Evaluation

Dating = Literal["familywise", "pointwise"]


class Episode(NamedTuple):
    """The positions of its first and last explosive dates, and of the highest ratio between."""

    start: int
    peak: int
    end: int


@dataclass(frozen=True, kw_only=True)
class Bubbles(GSADF):
    """An episode is a run of dates at which the path is above a line, and passes a threshold.

    The line is the pointwise critical value of the path at each date. Phillips, Shi and Yu (2015)
    take it for the threshold too, but a long walk nearly always crosses it somewhere. The
    familywise threshold is the critical value of the path's maximum, so the chance of any false
    episode is the size of the test.
    """

    name = "bubbles"
    title = "GSADF test for explosive episodes"

    method: str = "wild"
    level: float = 0.05
    dating: Dating = field(
        default="familywise",
        metadata={"help": "familywise (default), or the papers' pointwise threshold for episodes"},
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        check_between("level", self.level, *LEVEL_RANGE)
        check_choice("dating", self.dating, get_args(Dating))

    def resamples(self, terms: Terms) -> bool:
        """Even Gaussian walks are drawn for each series, since dating needs their whole paths."""
        return True

    def evaluate(self, y: np.ndarray, terms: Terms, rng: Any) -> Evaluation:
        """Beside `path`, the estimates `line` and `threshold` have a value for each date."""
        replications = self.replications or RESAMPLES
        check_can_reject(self.level, replications)
        statistics = self.compute(y[:, None], terms)
        stat = float(statistics.value[0])
        rank = rejecting_ranks(self.level, replications)
        maxima, line = maxima_and_line(self.null_paths(y, terms, rng), rank)
        distribution = self.distribution_of(maxima)

        estimates = statistics.of_series(0)
        critical = np.where(
            np.isnan(estimates["path"]), np.nan, distribution.critical_value(self.level)
        )
        line = np.fmin(line, critical)
        estimates |= {"line": line, "threshold": line if self.dating == "pointwise" else critical}
        return Evaluation(stat, distribution.significance(stat), terms, estimates)


def find_episodes(path: np.ndarray, line: np.ndarray, threshold: np.ndarray) -> list[Episode]:
    """The runs of the path above the line in which it also passes the threshold."""
    edges = np.flatnonzero(np.diff(path > line, prepend=False, append=False))
    episodes = []
    for start, stop in edges.reshape(-1, 2).tolist():
        run = slice(start, stop)
        if (path[run] > threshold[run]).any():
            episodes.append(Episode(start, start + int(path[run].argmax()), stop - 1))
    return episodes
