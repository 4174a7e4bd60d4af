"""The tests that allow for short-run dynamics through a long-run variance omega**2.

estimation/long_run_variance.py has its estimates.
"""

from dataclasses import dataclass, field
from numbers import Integral
from typing import Any, ClassVar, Literal, Self, get_args

import numpy as np

from mlroot.estimation.adf import dickey_fuller_residuals
from mlroot.estimation.gls import gls_detrend, gls_residuals
from mlroot.estimation.lags import lag_spelling
from mlroot.estimation.long_run_variance import (
    KERNELS,
    Bandwidth,
    BandwidthRule,
    LongRunVariance,
    autoregressive_estimate,
    kernel_estimate,
)
from mlroot.sample.terms import Terms
from mlroot.support.checks import check_between, check_choice
from mlroot.support.errors import InputError
from mlroot.unitroot.augmented import AugmentedTest
from mlroot.unitroot.base import CONVERGED

AUTOREGRESSIVE = "autoregressive"
VarianceSource = Literal["ols", "gls", "constant", "differences"]

_LARGEST_BANDWIDTH = 10**6
_STEPS_PER_LAG = 100  # past so many, the error of omega**2 hardly affects a null distribution


@dataclass(frozen=True, kw_only=True)
class SemiparametricTest(AugmentedTest):
    """An autoregressive estimate takes `lags`, and a kernel takes a `bandwidth` instead."""

    default_bandwidth: ClassVar[BandwidthRule] = "auto"

    kernel: str = field(
        default="bartlett",
        metadata={"help": f"the long-run variance: {', '.join([AUTOREGRESSIVE, *KERNELS])}"},
    )
    bandwidth: Bandwidth | None = field(
        default=None,
        metadata={"help": "of that kernel: a number, auto, andrews, l4, l12 or schwert"},
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("kernel", self.kernel, [AUTOREGRESSIVE, *KERNELS])
        if isinstance(self.bandwidth, str):
            check_choice(
                "bandwidth, unless it is a number,", self.bandwidth, get_args(BandwidthRule)
            )
        elif self.bandwidth is not None:
            check_between("bandwidth", self.bandwidth, 0, _LARGEST_BANDWIDTH)

        if self.is_autoregressive and self.bandwidth is not None:
            raise InputError(
                f"an autoregressive variance has lags, not a bandwidth; give the {self.name} "
                f"test its lags, or a kernel: {', '.join(KERNELS)}"
            )
        if not self.is_autoregressive and self.lags != 0:
            raise InputError(
                f"the {self.kernel} kernel has a bandwidth, not lags by {self.lags}; give the "
                f"{self.name} test a bandwidth, or the kernel '{AUTOREGRESSIVE}'"
            )

    def with_options(self, **options: Any) -> Self:
        """With a kernel, `lags` are taken for its bandwidth, which most packages call so."""
        lags = lag_spelling(options.get("lags"))
        is_a_bandwidth = isinstance(lags, Integral) or lags in get_args(BandwidthRule)
        if is_a_bandwidth and options.get("kernel", self.kernel) != AUTOREGRESSIVE:
            if options.setdefault("bandwidth", lags) != lags and lags != 0:
                raise InputError(
                    f"the bandwidth is given twice: {options['bandwidth']!r}, and lags {lags!r}"
                )
            options["lags"] = 0
        return super().with_options(**options)

    @property
    def is_autoregressive(self) -> bool:
        return self.kernel == AUTOREGRESSIVE

    def long_run_variance(self, y: np.ndarray, terms: Terms) -> LongRunVariance:
        """omega**2 of the shocks, from the Dickey-Fuller regression of y with these terms."""
        if self.is_autoregressive:
            return autoregressive_estimate(y, terms, self.lags_of(y, terms))
        return self.kernel_estimate(dickey_fuller_residuals(y, terms), terms)

    def kernel_estimate(self, residuals: np.ndarray, terms: Terms) -> LongRunVariance:
        """omega**2 of these residuals, with the test's kernel and bandwidth."""
        bandwidth = self.default_bandwidth if self.bandwidth is None else self.bandwidth
        return kernel_estimate(residuals, KERNELS[self.kernel], bandwidth, terms.nobs)

    def check(self, terms: Terms) -> None:
        super().check(terms)
        if self._fixed_bandwidth > terms.nobs:
            raise InputError(
                f"{terms.nobs} observations allow a bandwidth of at most {terms.nobs}, "
                f"got {self.bandwidth}"
            )

    @property
    def longest_simulated(self) -> int:  # type: ignore[override]
        """Many lags or a wide bandwidth shape the distribution of longer series too."""
        fixed_lags = 0 if isinstance(self.lags, str) else self.lags
        most_lags = 0 if isinstance(self.max_lags, str) else self.max_lags or 0
        widest = max(self._fixed_bandwidth, fixed_lags, self.min_lags, most_lags)
        return max(CONVERGED, int(_STEPS_PER_LAG * widest))

    @property
    def takes_lags(self) -> bool:
        return self.is_autoregressive

    @property
    def _fixed_bandwidth(self) -> float:
        """The bandwidth if it is a number, and otherwise zero."""
        if self.bandwidth is None or isinstance(self.bandwidth, str):
            return 0
        return self.bandwidth


@dataclass(frozen=True, kw_only=True)
class SemiparametricGLSTest(SemiparametricTest):
    """A test on the GLS-detrended series. Authors differ on the regression behind omega**2.

    `variance_from` names it:

    ols           the Dickey-Fuller regression with the test's terms
    constant      the same with a constant alone, even if the test has a trend
    gls           the same without terms, on the GLS-detrended series
    differences   the differences on their own terms, which imposes the unit root
    """

    kernel: str = AUTOREGRESSIVE
    variance_from: VarianceSource = field(
        default="gls",
        metadata={"help": "the regression behind that variance: ols, gls, constant, differences"},
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("variance_from", self.variance_from, get_args(VarianceSource))
        if self.variance_from == "differences" and self.is_autoregressive:
            raise InputError(
                f"variance_from='differences' needs a kernel: {', '.join(KERNELS)}; "
                "with bandwidth 0 it is their plain variance"
            )

    def long_run_variance(self, y: np.ndarray, terms: Terms) -> LongRunVariance:
        if self.variance_from == "ols":
            return super().long_run_variance(y, terms)
        if self.variance_from == "constant":
            return super().long_run_variance(y, Terms(len(y), "c"))
        if self.variance_from == "differences":
            return self.kernel_estimate(gls_residuals(y, terms, 1.0), terms)

        z = gls_detrend(y, terms)
        no_terms = Terms(len(y), "n")
        if self.is_autoregressive:
            return autoregressive_estimate(z, no_terms, self.lags_after_gls(y, terms))
        return super().long_run_variance(z, no_terms)
