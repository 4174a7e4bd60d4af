"""A panel of any process. Member i follows it with the errors e[i,t] + loading[i] f[t].

The common factor f has the same law as each e, so it passes through each member's own dynamics,
as in Pesaran (2007).
"""

from collections import defaultdict
from dataclasses import asdict, dataclass, replace
from typing import Any, Self, cast

import numpy as np

from mlroot.sample.panel_terms import PanelTerms
from mlroot.sample.series import MIN_NOBS
from mlroot.sample.terms import Terms
from mlroot.simulation.innovations import Law
from mlroot.simulation.processes.base import UNIT_ROOT, Process
from mlroot.simulation.samplers import Size


@dataclass(frozen=True)
class CrossSection:
    """The members of a simulated panel, and how they differ.

    Attributes
    ----------
    loadings : (float, float)
        Each is drawn uniformly from this range, afresh in every panel.
    rho_spread : float
        The members' 1 - rho are evenly spread over (1 - rho)(1 - spread, 1 + spread).
    stationary_share : float
        Only the first so many follow the process. The others follow it with a unit root.
    shortest_span : float
        The members' lengths are evenly spread from this share of the dates to all of them.
    """

    members: int
    loadings: tuple[float, float] = (0.0, 0.0)
    rho_spread: float = 0.0
    stationary_share: float = 1.0
    shortest_span: float = 1.0

    def processes(self, process: Process) -> list[Process]:
        """That of each member."""
        if process.satisfies(UNIT_ROOT):
            return [process] * self.members
        count = round(self.stationary_share * self.members)
        if not count:
            raise ValueError(f"stationary_share leaves none of {self.members} members stationary")
        own = [process] * count
        if self.rho_spread:
            if not process.takes("rho"):
                raise ValueError(f"rho_spread: the process {process.kind} has no rho")
            distance = 1 - process.values()["rho"]
            places = (2 * np.arange(count) + 1) / count - 1  # the middles of equal parts of (-1, 1)
            roots = 1 - distance * (1 + self.rho_spread * places)
            own = [process.with_parameters({"rho": rho}) for rho in roots.tolist()]
        if count == self.members:
            return own
        with_unit_root = process.under(UNIT_ROOT)
        if with_unit_root is None:
            raise ValueError(f"stationary_share: {process.kind} has no case with a unit root")
        return own + [with_unit_root] * (self.members - count)

    def as_it_bears_on(self, process: Process) -> Self:
        """Under a unit root all members are alike, so every spread and share has the same null."""
        if not process.satisfies(UNIT_ROOT):
            return self
        return replace(self, rho_spread=0.0, stationary_share=1.0)

    def check(self, process: Process) -> None:
        """Raise a ValueError if the process cannot have its factor."""
        if any(self.loadings) and not process.uses_errors():
            raise ValueError("loadings: the factor is in the errors, and the process takes none")

    def terms(self, of_a_member: Terms) -> PanelTerms:
        """Those of its panels. The members that are shorter start late or end early, by turns."""
        nobs = of_a_member.span
        lengths = np.linspace(1, self.shortest_span, self.members) * nobs
        lost = nobs - lengths.round().astype(int)
        if nobs - lost.max() < MIN_NOBS:
            raise ValueError(f"shortest_span leaves a member under {MIN_NOBS} observations")
        absent = tuple(
            tuple(range(count) if member % 2 else range(nobs - count, nobs))
            for member, count in enumerate(lost.tolist())
        )
        own = asdict(of_a_member)
        return PanelTerms(**own, members=self.members, absent=absent if lost.any() else ())

    def simulate(
        self, rng: np.random.Generator, processes: list[Process], law: Law, size: Size
    ) -> np.ndarray:
        """Panels on all dates, of shape (n, members, panels), where size = (n, panels)."""
        nobs, count = size
        factor = np.empty(0)
        if any(self.loadings):
            presample = max(process.presample(law) for process in processes)
            factor = law.draw(rng, (presample + nobs, count), nobs)
        loadings = rng.uniform(*self.loadings, size=(self.members, count))

        alike = defaultdict(list)
        for member, process in enumerate(processes):
            alike[id(process)].append(member)
        y = np.empty((nobs, self.members, count), order="F")
        for members in alike.values():
            errors = cast(Law, _WithFactor(law, factor, loadings[members])) if factor.size else law
            series = processes[members[0]].simulate(rng, errors, (nobs, len(members) * count))
            y[:, members] = series.reshape(nobs, len(members), count)
        return y


@dataclass(frozen=True)
class _WithFactor:
    """Stands in for a law, and adds the factor to the errors that a process draws from it."""

    law: Law
    factor: np.ndarray  # of shape (steps, panels); its last row is the last date
    loadings: np.ndarray  # of shape (members, panels)

    def draw(self, rng: np.random.Generator, size: Size, nobs: int) -> np.ndarray:
        steps, _ = size
        common = self.factor[-steps:, None] * self.loadings
        return self.law.draw(rng, size, nobs) + common.reshape(size)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.law, name)
