"""The result of `bubble_test`: the GSADF test, and the dates of the explosive episodes."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from mlroot.report.result import UnitRootResult
from mlroot.sample.series import label_text
from mlroot.unitroot.bubbles import Bubbles, Episode, find_episodes

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

NO_PROOF = (
    "Explosive growth is not proof of a bubble: fundamentals can grow so too, a drift that "
    "quickens looks the same, and so does steady percentage growth unless logarithms are taken."
)
_EPISODE_COLUMNS = ["start", "peak", "end", "duration", "direction", "ongoing"]


@dataclass(frozen=True, eq=False, kw_only=True)
class BubbleResult(UnitRootResult):
    """The outcome of `bubble_test`. It also has all that a `UnitRootResult` has.

    Attributes
    ----------
    stat, pvalue : float
        The GSADF statistic. High values speak for an explosive episode.
    episodes : DataFrame
        A row for each. `start` and `end` are its first and last explosive dates, and `peak` is
        where the path is highest: labels, or positions from 0. `duration` counts its
        observations, `direction` is "rise" or "fall", and `ongoing` says if it lasts to the end.
    ongoing : bool
        Whether the last episode is still going on.
    path : Series
        The highest t ratio of the windows that end at each date. It is NaN before the first.
    threshold : Series
        What the path must pass for an episode to count.
    min_window : int
        The fewest rows in a regression.
    level : float
        The level at which the episodes are dated.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> walk = np.random.default_rng(1).standard_normal(100).cumsum()
    >>> result = mlroot.bubble_test(walk)
    >>> len(result.episodes), result.ongoing, result.min_window
    (0, False, 19)
    """

    _test: Bubbles = field(repr=False)

    @property
    def episodes(self) -> "pd.DataFrame":
        """A row for each explosive episode."""
        import pandas as pd

        return pd.DataFrame(map(self._describe, self._episodes), columns=_EPISODE_COLUMNS)

    @property
    def ongoing(self) -> bool:
        """Whether the last episode is still going on."""
        return any(map(self._is_ongoing, self._episodes))

    @property
    def path(self) -> "pd.Series":
        """The backward SADF statistic at each date."""
        return self._dated("path")

    @property
    def threshold(self) -> "pd.Series":
        """What the path must pass for an episode to count."""
        return self._dated("threshold")

    @property
    def min_window(self) -> int:
        """The fewest rows in a regression."""
        return self._test.window(self._terms)

    @property
    def level(self) -> float:
        """The level at which the episodes are dated."""
        return self._test.level

    def plot(self) -> "Figure":
        """The series above the path and its threshold, with the episodes shaded."""
        from mlroot.report.bubble_plot import bubble_figure

        title = f"{self._title}: {self.pvalue_text}"
        return bubble_figure(self._series, self.estimates, self._episodes, title, self.level)

    def findings(self, level: float) -> dict[str, Any]:
        """The episodes, which were dated at the test's own level."""
        dates = "; ".join(map(self._dates, self._episodes))
        return {"episodes": len(self._episodes), "ongoing": self.ongoing, "dates": dates or None}

    @cached_property
    def _episodes(self) -> list[Episode]:
        """Familywise dating follows the test, and so its q-value if it has one."""
        if self._test.dating == "familywise" and not self._record.rejects(self.level):
            return []
        estimates = self.estimates
        return find_episodes(estimates["path"], estimates["line"], estimates["threshold"])

    def _describe(self, episode: Episode) -> list[Any]:
        labels = map(self._series.label, episode)
        duration = episode.end - episode.start + 1
        return [*labels, duration, self._direction(episode), self._is_ongoing(episode)]

    def _direction(self, episode: Episode) -> str:
        """Which way the series has moved in the least window that ends at the peak."""
        y = self._series.values
        before = y[episode.peak - self.min_window : episode.peak]
        return "rise" if y[episode.peak] > before.mean() else "fall"

    def _is_ongoing(self, episode: Episode) -> bool:
        return episode.end == self.nobs - 1

    def _dates(self, episode: Episode) -> str:
        start, peak, end = (label_text(self._series.label(position)) for position in episode)
        return f"{start} to {end} (peak {peak})"

    def _dated(self, name: str) -> "pd.Series":
        import pandas as pd

        series = self._series
        index = list(series.rows) if series.index is None else series.index
        return pd.Series(self.estimates[name], index, name=name, copy=True)

    def _test_rows(self) -> list[tuple[str, str]]:
        rows = [("Least window", f"{self.min_window} rows"), *super()._test_rows()]
        for number, episode in enumerate(self._episodes, 1):
            text = f"{self._dates(episode)}, a {self._direction(episode)}"
            rows.append((f"Episode {number}", text))
        return rows

    def _conclusion(self) -> list[str]:
        percent = f"{100 * self.level:g}%"
        count = len(self._episodes)
        if count == 0:
            found = f"No explosive episode is found at the {percent} level."
            return [f"{found} A short or mild one can go unseen."]
        if count == 1:
            found = f"One explosive episode is found at the {percent} level. It"
        else:
            found = f"{count} explosive episodes are found at the {percent} level. The last"
        found += " is still going on." if self.ongoing else " has ended."
        return [f"{found} {on_dating(self._test)}", NO_PROOF]


def on_dating(test: Bubbles) -> str:
    """What the level means for the episodes, and how far their dates can be trusted."""
    if test.dating == "pointwise":
        chance = "The level holds for each date alone, so most long walks show a false episode."
    else:
        chance = "The level is the chance of any false episode under the null."
    return f"{chance} An episode is dated from when it shows, which is after it began."
