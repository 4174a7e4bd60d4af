"""Times each piece of work against its baseline, in the same run. `--short` skips the whole runs.

The two sides alternate and the median ratio is reported, so a machine that slows down for
a while affects both.
"""

import compileall
import platform
import re
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from arch.unitroot import ADF, ZivotAndrews
from arch.univariate import GARCH
from scipy.signal import lfilter
from scipy.stats import levy_stable
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.stattools import adfuller

import mlroot
from mlroot.replication.claims.surfaces import LENGTHS
from mlroot.replication.null_quantiles import batch_quantiles
from mlroot.replication.surfaces import LEVELS
from mlroot.simulation.streams import stream
from mlroot.support.project import ROOT

Work = Callable[[], Any]
Row = tuple[str, float, float, float, str]  # work, its seconds, the baseline's, ratio, target
RNG = np.random.default_rng(0)
ROOTS = [0.65, 0.85, 0.9, 0.95, 1]


def seconds(work: Work, repeats: int = 1) -> float:
    time.sleep(0.2)  # after a call of the other side, BLAS's threads keep spinning on the cores
    start = time.perf_counter()
    for _ in range(repeats):
        work()
    return (time.perf_counter() - start) / repeats


def race(
    name: str, target: str, work: Work, baseline: Work, scale: float = 1, rounds: int = 7
) -> Row:
    """`scale` extends a baseline that does a known share of the work."""
    work(), baseline()  # imports and compilation
    repeats = [max(1, int(0.1 / seconds(each))) for each in (work, baseline)]
    pairs = [
        (seconds(work, repeats[0]), scale * seconds(baseline, repeats[1])) for _ in range(rounds)
    ]
    ours, theirs = map(statistics.median, zip(*pairs, strict=True))
    return name, ours, theirs, statistics.median(a / b for a, b in pairs), target


def draw() -> None:
    """2e8 normals, into one small buffer so that allocation does not pad the baseline."""
    buffer = np.empty(100_000)
    for _ in range(2000):
        RNG.standard_normal(out=buffer)


def plain_cells(draw_errors: Callable[[int], np.ndarray], series: int) -> None:
    """A loop of library draws and arch's ADF. Its start is zero, which spares it a burn-in."""
    for rho in ROOTS:
        for _ in range(series):
            _ = ADF(lfilter([1], [1, -rho], draw_errors(100)), lags=0).pvalue


def command(*words: Any) -> Work:
    run = [sys.executable, *map(str, words)]
    return partial(subprocess.run, run, check=True, capture_output=True, cwd=ROOT)


def library_rows() -> Iterator[Row]:
    batch = partial(batch_quantiles, stream(0), 200_000, LENGTHS, ["c"], LEVELS)
    yield race("one surface batch / the draw time for 2e8", "<= 0.5", batch, draw)
    laws: dict[str, Callable[[int], np.ndarray]] = {
        "normal": RNG.standard_normal,
        "stable": lambda n: levy_stable.rvs(1.5, 0, size=n, random_state=RNG),
        "garch": lambda n: GARCH().simulate([1e-6, 0.2, 0.7], n, RNG.standard_normal, 100)[0],
    }
    for law, draw_errors in laws.items():
        tests = ["DF-2011", "MLEn-2011", "MLEp-2011", "DF", "MLEn", "MLEp"]
        cells = partial(mlroot.power, 100, ROOTS, innovation=law, tests=tests, rng=0)
        name = f"five Table 1 cells, n = 100, {law} / a plain loop"
        yield race(name, "none", cells, partial(plain_cells, draw_errors, 100), 250, rounds=5)
    frame = pd.DataFrame(RNG.standard_normal((250, 10_000)).cumsum(axis=0))
    y, adf = frame[0].to_numpy(), partial(adfuller, maxlag=0, autolag=None)
    yield race("mle_test / adfuller", "<= 1/2", lambda: mlroot.mle_test(y).pvalue, lambda: adf(y))
    columns = frame.to_numpy().T[:1000]
    yield race(
        "screen / a loop of adfuller",
        "<= 1/100",
        lambda: mlroot.screen(frame),
        lambda: [adf(c) for c in columns],
        10,
    )
    stationary = lfilter([1], [1, -0.9], RNG.standard_normal(250))
    for order in (1, 5):
        fit, arima = (
            partial(mlroot.fit_ar, stationary, order),
            ARIMA(stationary, order=(order, 0, 0)),
        )
        yield race(f"fit_ar, order {order} / ARIMA", "<= 1/100", fit, arima.fit)
    compileall.compile_dir(Path(mlroot.__file__).parent, quiet=1)  # as an install does
    test = command("-m", "mlroot", "test", "tests/data/inputs/quarterly-blank-ends.csv")
    yield race(
        "mlroot test / import pandas", "<= 1.5", test, command("-c", "import pandas"), rounds=15
    )


def table_rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "six.csv"
        walks = RNG.standard_normal((250, 6)).cumsum(axis=0)
        pd.DataFrame(walks, columns=list("abcdef")).to_csv(file, index=False)
        table = command("-m", "mlroot", "table", file)
        name = "mlroot table, six series of 250 / import pandas"
        yield race(name, "<= 15", table, command("-c", "import pandas"), rounds=5)


def resampling_rows() -> Iterator[Row]:
    """Against `adfuller` with its own lag search, on series with autocorrelated changes."""
    series = lfilter([1], [1, -1.4, 0.4], RNG.standard_normal((100, 750)))
    short, frame = series[0, :250], pd.DataFrame(series.T)

    def loop() -> None:
        for y in series:
            adfuller(y)

    robust = partial(mlroot.robust_test, short)
    yield race("robust_test, n = 250 / adfuller", "<= 20", robust, partial(adfuller, short))
    targets: dict[Any, str] = {"robust": "<= 5", "order": "<= 10"}
    for test, target in targets.items():
        many = partial(mlroot.screen, frame, test=test)
        yield race(f"screen, {test}, 100 series of 750 / a loop", target, many, loop, rounds=3)
    for function in (mlroot.mle_test, mlroot.robust_test):
        search = partial(function, short, breaks="auto", replications=1999)
        name = f"{function.__name__}, unknown break, n = 250 / Zivot-Andrews"
        yield race(name, "<= 10", search, lambda: ZivotAndrews(short).pvalue)


def verdict_rows() -> Iterator[Row]:
    """What a result costs on top of its test. A result remembers, so each call gets a copy."""
    y = lfilter([1], [1, -1.4, 0.4], RNG.standard_normal(250))
    result = mlroot.robust_test(y)
    adf = partial(adfuller, y)
    assert not result.rejects(0.05), "a rejection needs no second test"
    yield race("verdict, n = 250 / adfuller", "<= 5", lambda: replace(result).verdict(), adf)
    yield race("interval / adfuller", "<= 50", lambda: replace(result).persistence(0.9), adf)


def seasonal_rows() -> Iterator[Row]:
    """On seasonal random walks of 15 and of 150 years."""
    long = RNG.standard_normal((150, 12)).cumsum(axis=0).ravel()
    short = long[:180]
    test_short = partial(mlroot.seasonal_test, short, seasons=12)
    test_long = partial(mlroot.seasonal_test, long, seasons=12)
    yield race(
        "seasonal_test, 180 months / adfuller", "<= 50", test_short, partial(adfuller, short)
    )
    yield race("seasonal_test, 1,800 months / 180", "none", test_long, test_short)


def whole_run_rows() -> Iterator[Row]:
    times, draws = {}, [seconds(draw, 3)]
    for cores in (2, 1):
        with tempfile.TemporaryDirectory() as folder:
            times[cores] = seconds(command("-m", "mlroot", "paper", folder, "--cores", cores))
            logs = "".join(log.read_text() for log in Path(folder).glob("logs/**/*.log"))
        draws.append(seconds(draw, 3))
    baseline = 100 * statistics.mean(draws[:2])
    yield (
        "whole run, two cores / the draw time for 2e10",
        times[2],
        baseline,
        times[2] / baseline,
        "<= 1.0",
    )
    yield "whole run, two cores / one core", times[2], times[1], times[2] / times[1], "<= 1/1.8"
    print(f"\nThe largest job took {max(map(int, re.findall('peak ([0-9]+) MB', logs)))} MB.")


def report(rows: Iterator[Row]) -> None:
    for name, ours, theirs, ratio, target in rows:
        shown, met = f"1/{1 / ratio:.3g}" if ratio < 0.2 or "/" in target else f"{ratio:.2f}", ""
        if target != "none":
            top, _, bottom = target.removeprefix("<= ").partition("/")
            met = "yes" if ratio <= float(top) / float(bottom or 1) else "NO"
        print(f"| {name} | {ours:.3g} | {theirs:.3g} | {shown} | {target} | {met} |", flush=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print(f"Python {platform.python_version()}, NumPy {np.__version__}, {platform.machine()}\n")
    print("| work / baseline | seconds | baseline | ratio | target | met |\n" + "| --- " * 6 + "|")
    report(library_rows())
    report(table_rows())
    report(resampling_rows())
    report(verdict_rows())
    report(seasonal_rows())
    if "--short" not in sys.argv:
        report(whole_run_rows())
