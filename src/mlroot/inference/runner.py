"""Any of the tests on many series, on all cores."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from numbers import Integral
from typing import Any

from mlroot.inference.options import Options
from mlroot.report.order_result import IntegrationOrder
from mlroot.report.result import MLETestResult
from mlroot.sample.specification import specified
from mlroot.simulation.streams import generator
from mlroot.support.errors import InputError
from mlroot.support.progress import cores, in_threads, progress
from mlroot.unitroot.mle import run_mle
from mlroot.unitroot.order import run_order
from mlroot.unitroot.robust import run_robust

Result = MLETestResult | IntegrationOrder
_RUN: dict[str, Callable[..., Result]] = {"mle": run_mle, "robust": run_robust, "order": run_order}


def run_test(y: Any, options: Options) -> Result:
    return _RUN[options.test](*specified(y, options), options)


def run_tests(cases: Sequence[tuple[Any, Options]]) -> list[Result | InputError]:
    """Each series starts from its seed afresh, so neither the others nor the cores affect it."""

    def attempt(case: tuple[Any, Options]) -> Result | InputError:
        try:
            return run_test(*case)
        except InputError as error:
            return error

    return list(in_threads(attempt, progress(cases, "series"), cores() * (len(cases) > 1)))


def seeded(options: Options) -> Options:
    """With a number for `rng`, since threads cannot share a generator.

    The robust tests keep a given number, and so give the same answer alone and in a table.
    """
    seed = generator(options.rng).integers(1 << 63)
    keep = options.test != "mle" and isinstance(options.rng, Integral)
    return options if keep else replace(options, rng=seed)
