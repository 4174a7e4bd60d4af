"""What a test of a panel is: a test whose blocks have one more axis, the members."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, Self

import numpy as np

from mlroot.distributions.null import NullDistribution
from mlroot.distributions.panel_bootstrap import shared_signs
from mlroot.distributions.resampling import Simulator, resample
from mlroot.distributions.simulated import SimulatedDistribution
from mlroot.estimation.panel_dynamics import common_lags, most_lags_of_members
from mlroot.sample.panel_terms import FEWEST_MEMBERS, PanelTerms
from mlroot.sample.terms import Terms
from mlroot.simulation.streams import generator, random_walks
from mlroot.support.errors import InputError
from mlroot.unitroot.base import UnitRootTest
from mlroot.unitroot.statistics import Statistics

Allowance = Literal["none", "one factor", "any"]  # for dependence between members


@dataclass(frozen=True, kw_only=True)
class PanelTest(UnitRootTest):
    """The base class of a test of a panel. Write `compute`, as for a `UnitRootTest`.

    Its y has the shape (nobs, members, panels), with NaN where a member is not observed, and it
    returns a statistic for each panel. `terms.detrend(y)` treats each member on its own dates.
    Two estimates have a meaning, both of shape (members, panels): `lags`, and `member_stat`, a
    statistic of each member that rejects in the test's tail.

    Attributes
    ----------
    allows : {"none", "one factor", "any"}
        The dependence between members that the statistic allows for. A result warns of more.
        With "one factor", the simulated walks share one.
    method : {"auto", "simulated", "wild"}
        Gaussian walks of the panel's own shape, or a bootstrap that keeps any dependence.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> class MeanRatio(mlroot.PanelTest):
    ...     def compute(self, y, terms):
    ...         ratios = np.nanvar(y, axis=0) / np.nanvar(np.diff(y, axis=0), axis=0)
    ...         return mlroot.Statistics(ratios.mean(axis=0), member_stat=ratios)
    >>> noise = np.random.default_rng(0).standard_normal((40, 5))
    >>> mlroot.panel_test(noise, MeanRatio).rejects(0.05)
    True
    """

    allows: ClassVar[Allowance] = "none"
    statistic_name: ClassVar[str] = ""  # if it is not called after the test
    methods: ClassVar[tuple[str, ...]] = ("auto", "monte-carlo", "wild")
    longest_simulated = UnitRootTest.longest_simulated  # the members' spans need all their dates

    replications: int = 1999

    def check(self, terms: Terms) -> None:
        if not isinstance(terms, PanelTerms):
            raise InputError(
                f"the {self.name} test is for a panel; use panel_test (--panel), "
                "or give an experiment `members`"
            )
        if terms.members < FEWEST_MEMBERS:
            raise InputError(f"a panel needs at least {FEWEST_MEMBERS} members")
        self.check_supports(seasons=terms.seasons, breaks=terms.breaks, gaps=terms.missing)
        self.check_member(terms.cohorts[0].terms)

    def check_supports(self, **terms: Any) -> None:
        for term, in_use in terms.items():
            if in_use:
                raise InputError(f"a test of a panel allows for no {term}; leave them out")

    def check_member(self, terms: Terms) -> None:
        """Refuse a member that is too short for its options."""
        super().check(terms)

    def simulate_null(self, rng: np.random.Generator, terms: Any, count: int) -> np.ndarray:
        """Independent walks or white noise. A common factor has a loading of 1 on each."""
        series = super().simulate_null(rng, terms, terms.members * count)
        y = series.reshape(*terms.shape, count, order="F")
        if self.allows == "one factor":
            y += random_walks(rng, terms.span, count)[:, None]
        return terms.where_observed(y)

    def null_distribution(self, y: np.ndarray, terms: Any, rng: Any) -> NullDistribution:
        if self.method != "wild":
            return super().null_distribution(y, terms, rng)
        values = np.concatenate([draws.value for draws in self.null_draws(y, terms, rng)])
        return SimulatedDistribution(values, self.tail, "wild")

    def null_draws(self, y: np.ndarray, terms: PanelTerms, rng: Any) -> Iterator[Statistics]:
        """The statistics of panels under the null, a block at a time."""
        simulate = self._simulator(y, terms)
        return resample(
            lambda block: self.figures(block, terms),
            simulate,
            terms,
            self.replications,
            generator(rng),
        )

    def figures(self, y: np.ndarray, terms: PanelTerms) -> Statistics:
        """`compute`, or what can be had of a block if the statistic needs its own bootstrap."""
        return self.compute(y, terms)

    def has_values(self, y: np.ndarray, terms: Any) -> np.ndarray:
        return np.isfinite(y[terms.observed]).all(axis=0)

    def settled(self, y: np.ndarray, terms: PanelTerms) -> Self:
        """The test with any choice made that its resamples do not make again."""
        return self

    def estimates_of(self, y: np.ndarray, terms: PanelTerms) -> dict[str, Any]:
        """Those of one panel, without any simulation."""
        with np.errstate(all="ignore"):
            return self.settled(y, terms).figures(y[..., None], terms).of_series(0)

    def member_pvalues(self, y: np.ndarray, terms: PanelTerms, rng: Any) -> np.ndarray:
        """Of each `member_stat`, among its own under the null. Only counts are kept in memory."""
        observed = self.member_sign * self.estimates_of(y, terms)["member_stat"]
        as_extreme = np.zeros(terms.members)
        for draws in self.settled(y, terms).null_draws(y, terms, rng):
            is_milder = self.member_sign * draws.estimates["member_stat"] > observed[:, None]
            as_extreme += np.sum(~is_milder, axis=1)
        return (as_extreme + 1) / (self.replications + 1)

    @property
    def member_sign(self) -> int:
        """What to multiply `member_stat` by, so that low values reject."""
        return 1 if self.tail == "left" else -1

    def _simulator(self, y: np.ndarray, terms: PanelTerms) -> Simulator:
        if self.method != "wild":
            return lambda rng, count: self.simulate_null(rng, terms, count)
        return shared_signs(y, terms, self._sieve_lags(y, terms))

    def _sieve_lags(self, y: np.ndarray, terms: PanelTerms) -> np.ndarray:
        """Each member's lags in the test or, if it has none to report, those that all need."""
        estimates = self.estimates_of(y, terms)
        if "lags" in estimates:
            return np.broadcast_to(estimates["lags"], terms.members).astype(int)
        return np.minimum(common_lags(y, terms), most_lags_of_members(terms))
