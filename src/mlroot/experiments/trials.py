"""A trial: one test on the series of one model. It gives one row of the results."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from mlroot.experiments.envelope import Envelope
from mlroot.experiments.own_tests import OwnTest
from mlroot.experiments.setups import Setup
from mlroot.experiments.tally import Record
from mlroot.simulation.model import Model
from mlroot.support import plugins


@dataclass(frozen=True, eq=False)
class Trial:
    """With the seed, it decides its numbers."""

    setup: Setup
    model: Model
    null_model: Model | None  # at which its size is adjusted, if one is known
    drawn: int  # series in the cell
    tested: int  # the first so many of them

    @cached_property
    def key(self) -> str:
        """Equal for trials that give equal numbers."""
        null_key = self.null_model.key if self.null_model else None
        return repr((self.setup, self.model.key, null_key, self.drawn, self.tested))

    @property
    def needs_null(self) -> bool:
        """Whether it needs the cutoffs of the same test on other series."""
        return self.null_model is not None and self.null_model.key != self.model.key

    def under_null(self) -> Self:
        """The trial that gives its cutoffs."""
        return replace(self, model=self.null_model or self.model)

    def user_code(self) -> list[str]:
        """Checksums of the user's functions that it calls."""
        checksums = self.model.user_code()
        if isinstance(self.setup.test, OwnTest):
            checksums.append(plugins.digest(self.setup.test.function))
        return checksums

    @property
    def is_simulated(self) -> bool:
        return True

    def exact_record(self) -> Record:
        """Its row, if it is not simulated."""
        raise NotImplementedError

    def critical_score(self) -> float:
        return self.setup.critical_score()

    def reported(self, record: Record) -> Record:
        """Its row, from its tally's."""
        return record


class EnvelopeTrial(Trial):
    """The envelope has exactly the nominal size, so its power is its size-adjusted power."""

    @property
    def is_simulated(self) -> bool:
        return not self._envelope.is_exact

    @property
    def needs_null(self) -> bool:
        return self.is_simulated and super().needs_null

    def exact_record(self) -> Record:
        power = 100 * self._envelope.exact_power(self.setup.level, self.setup.terms)
        record = {"adjusted_pct": power, "adjusted_se_pct": 0.0, "replications": 0, "failed": 0}
        return self.reported(record)

    def critical_score(self) -> float:
        return math.nan

    def reported(self, record: Record) -> Record:
        return record | {"power_pct": record["adjusted_pct"], "se_pct": record["adjusted_se_pct"]}

    @property
    def _envelope(self) -> Envelope:
        assert isinstance(self.setup.test, Envelope)
        return self.setup.test


def trial_of(
    setup: Setup, model: Model, null_model: Model | None, drawn: int, tested: int
) -> Trial:
    """A trial, or the envelope's against this model."""
    if not isinstance(setup.test, Envelope):
        return Trial(setup, model, null_model, drawn, tested)
    aimed = replace(setup, test=setup.test.against(model, setup.terms))
    walk = model.with_process(model.process.with_parameters({"rho": 1}))
    return EnvelopeTrial(aimed, model, walk, drawn, tested)
