"""The speed of `bubble_test`, and its size and power on series outside its design.

python benchmarks/bubbles.py speed
python benchmarks/bubbles.py rates [SERIES]

`speed` has a row for `pyexuber` if that is installed.
"""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec

import numpy as np
from scipy.signal import lfilter
from speed import race

import mlroot
from mlroot.diagnostics.explosion import explosive_window
from mlroot.sample.terms import Terms
from mlroot.simulation.innovations import Normal
from mlroot.simulation.processes.bubble import Bubble
from mlroot.unitroot.explosive import GSADF

Draw = Callable[[np.random.Generator, int], np.ndarray]

RESAMPLES = 159
LENGTHS = (100, 300)
BURN_IN = 100


def walk(drift: float = 0, ar: tuple[float, ...] = (), ma: float = 0, late_sd: float = 1) -> Draw:
    """Its changes are an ARMA process, whose errors have `late_sd` in the last third."""

    def draw(rng: np.random.Generator, nobs: int) -> np.ndarray:
        errors = rng.standard_normal(BURN_IN + nobs)
        errors[-(nobs // 3) :] *= late_sd
        changes = lfilter([1, ma], [1, *np.negative(ar)], errors)[BURN_IN:]
        return (drift + changes).cumsum()

    return draw


def garch_walk(rng: np.random.Generator, nobs: int) -> np.ndarray:
    errors = rng.standard_normal(BURN_IN + nobs)
    variance = 1.0
    for t in range(len(errors)):
        errors[t] *= np.sqrt(variance)
        variance = 0.02 + 0.1 * errors[t] ** 2 + 0.88 * variance
    return errors[BURN_IN:].cumsum()


def heavy_tailed_walk(rng: np.random.Generator, nobs: int) -> np.ndarray:
    return rng.standard_t(3, nobs).cumsum()


def quickening_walk(rng: np.random.Generator, nobs: int) -> np.ndarray:
    return (0.5 * (np.arange(nobs) >= nobs // 2) + rng.standard_normal(nobs)).cumsum()


WALKS = {
    "Gaussian": walk(),
    "A drift of 0.2": walk(drift=0.2),
    "A drift of 2": walk(drift=2),
    "Changes with AR 0.8": walk(ar=(0.8,)),
    "The same, with a drift of 2": walk(drift=2, ar=(0.8,)),
    "Changes with AR 0.5 and 0.3": walk(ar=(0.5, 0.3)),
    "Changes with MA 0.5": walk(ma=0.5),
    "GARCH": garch_walk,
    "Student's t with 3 degrees of freedom": heavy_tailed_walk,
    "The standard deviation quadruples": walk(late_sd=4),
    "It falls to a quarter": walk(late_sd=0.25),
    "A drift of 0.5, AR 0.6, and it doubles": walk(drift=0.5, ar=(0.6,), late_sd=2),
    "Outside the null: a drift of 0.5 sets in halfway": quickening_walk,
}
BUBBLES = {
    "6%, then a collapse": Bubble(growth=0.06),
    "6%, early": Bubble(growth=0.06, begin_at=0.2),
    "6%, late": Bubble(growth=0.06, begin_at=0.75),
    "6%, with no collapse": Bubble(growth=0.06, collapse=0),
    "6%, still going on": Bubble(growth=0.06, begin_at=0.875),
    "3%, then a collapse": Bubble(growth=0.03),
}


def false_alarms(draw: Draw, nobs: int, count: int, rng: np.random.Generator) -> np.ndarray:
    """The percent with any episode, with a Gaussian rejection, and with the warning."""
    outcomes = []
    for _ in range(count):
        y = draw(rng, nobs)
        result = mlroot.bubble_test(y, replications=RESAMPLES, rng=rng)
        gaussian = mlroot.unit_root_test(y, "GSADF")
        has_episode = result.findings(0.05)["episodes"] > 0
        outcomes.append([has_episode, gaussian.rejects(0.05), explosive_window(y) is not None])
    return 100 * np.mean(outcomes, axis=0)


def detections(bubble: Bubble, count: int, rng: np.random.Generator) -> list[float]:
    """The percent found and warned of, the median delay, and the percent with a false episode."""
    nobs = 200
    first = round(bubble.begin_at * nobs)
    delays, warned, false = [], 0, 0
    for y in bubble.simulate(rng, Normal(), (nobs, count)).T:
        episodes = mlroot.bubble_test(y, replications=RESAMPLES, rng=rng).episodes
        overlaps = (episodes["start"] < first + bubble.length) & (episodes["end"] >= first)
        if overlaps.any():
            delays.append(episodes["start"][overlaps].min() - first)
        false += not overlaps.all()
        warned += explosive_window(y) is not None
    found = len(delays)
    return [100 * found / count, 100 * warned / count, np.median(delays), 100 * false / count]


def print_rates(count: int) -> None:
    rng = np.random.default_rng(0)
    print("| a walk | any episode | Gaussian critical value | warning |\n| --- | --: | --: | --: |")
    for name, draw in WALKS.items():
        rates = np.array([false_alarms(draw, nobs, count, rng) for nobs in LENGTHS])
        cells = [f"{short:.1f}, {long:.1f}" for short, long in rates.T]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)
    print(
        "\n| growth | found | warning | delay | a false episode |\n| --- | --: | --: | --: | --: |"
    )
    for name, bubble in BUBBLES.items():
        cells = [f"{figure:.0f}" for figure in detections(bubble, count, rng)]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


@contextmanager
def one_core() -> Iterator[None]:
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def print_speed() -> None:
    rng = np.random.default_rng(0)
    y = rng.standard_normal(1680).cumsum()
    rows = [
        race(
            "The whole test at n = 1,680, against 10^7 normals",
            "15",
            lambda: mlroot.bubble_test(y),
            lambda: rng.standard_normal(10**7),
        )
    ]
    if find_spec("exuber"):
        from exuber import radf_mc_cv

        with one_core():
            rows.append(
                race(
                    "2,000 null draws at n = 400 on one core, against pyexuber",
                    "0.1",
                    lambda: GSADF().null_statistics(Terms(400), 2000, rng),
                    lambda: radf_mc_cv(400, nrep=2000, seed=0),
                    rounds=3,
                )
            )
    print("| work | seconds | baseline | ratio | target |\n| --- | --: | --: | --: | --: |")
    for name, seconds, baseline, ratio, target in rows:
        print(f"| {name} | {seconds:.3f} | {baseline:.3f} | {ratio:.3g} | {target} |")


if __name__ == "__main__":
    if sys.argv[1:2] == ["rates"]:
        print_rates(int(sys.argv[2]) if len(sys.argv) > 2 else 1000)
    else:
        print_speed()
