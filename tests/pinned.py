"""The public outputs that `test_pinned.py` holds still, and the means to record them.

They are recorded in data/pinned/. After a change that is meant to move some, record those alone
and read the difference:

    python tests/pinned.py 'command/*--order*'
"""

import contextlib
import io
import json
import shlex
import subprocess
import sys
import tempfile
import warnings
from fnmatch import fnmatchcase
from functools import cache, partial
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter

import mlroot
from mlroot.cli import main

ROOT = Path(__file__).parents[1]
FOLDER = ROOT / "tests/data/pinned"
SIMULATION = {"replications": 49, "rng": 3}
TERMS = {
    "plain": {},
    "seasons": {"seasons": 4},
    "break": {"breaks": [30]},
    "slope": {"breaks": [20, 40], "break_in": "both"},
    "search": {"breaks": "auto"},
    "keep": {"gaps": "keep"},
    "drop": {"gaps": "drop"},
    "all": {"seasons": 4, "breaks": "auto", "break_in": "slope", "gaps": "keep"},
}
ATTRIBUTES = "stat pvalue critical_values rho nobs lags trend statistic method seasons breaks"
COLUMNS = "--column ur --column vel --column bnd --log --seed 3 --replications 99"
COMMANDS = ["", "--lags 2 --trend ct", "--interval", "--robust", "--order", "--break 1930"]
FORMATS = ["", "--csv", "--json", "--markdown", "--latex"]
EXPERIMENT_FILES = ["power.csv", "power.md", "power.tex"]


def series(terms, seed=0):
    """An AR(2) of 64 values. It has gaps if the terms speak of them."""
    shocks = np.random.default_rng(seed).standard_normal(64)
    y = lfilter([1], [1, -1.2, 0.35], shocks)
    if "gaps" in terms:
        y[[10, 33, 34]] = np.nan
    return y


def attributes(result):
    return {name: getattr(result, name) for name in ATTRIBUTES.split()}


def one_test(function, **options):
    return attributes(function(series(options), **options, **SIMULATION))


def order(**options):
    result = mlroot.integration_order(series(options).cumsum(), **options, **SIMULATION)
    return {"order": result.order, "steps": result.steps.to_dict("list")}


def comparison(function, **options):
    table = mlroot.compare(function(series(options), **options, **SIMULATION)).table
    return table.set_index("test").to_dict("index")


def screen(**options):
    frame = pd.DataFrame({f"y{seed}": series({}, seed) for seed in range(3)})
    table = mlroot.screen(frame, **options, **SIMULATION)
    return table.drop(columns=["warnings", "error"], errors="ignore").to_dict("list")


def summary(function, **options):
    return function(series(options), **options, **SIMULATION).summary()


def command(flags):
    words = ["test", str(ROOT / "data/nelson_plosser.csv"), *shlex.split(f"{COLUMNS} {flags}")]
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(io.StringIO()):
        main(words)
    printed.seek(0)
    if "--json" in flags:
        return json.load(printed)
    if "--csv" in flags:
        return pd.read_csv(printed).to_dict("list")
    return printed.read()


@cache
def experiment_files():
    with tempfile.TemporaryDirectory() as folder:
        words = ["paper", folder, "experiments", "--configfile", FOLDER / "study.yaml"]
        run = [sys.executable, "-m", "mlroot", *words, "--config", "split.power=1"]
        subprocess.run(run, check=True, capture_output=True)
        files = Path(folder).glob("results/experiments/*/*")
        wanted = [file for file in files if file.name in EXPERIMENT_FILES]
        return {f"{file.parent.name}/{file.name}": file.read_text("utf-8") for file in wanted}


def experiment(file):
    text = experiment_files()[file]
    if file.endswith(".csv"):
        return pd.read_csv(io.StringIO(text)).to_dict("list")
    return text


def library_cases():
    for (name, terms), trend in product(TERMS.items(), ["n", "c", "ct"]):
        if trend == "n" and terms.keys() - {"gaps"}:
            continue
        for lags, statistic in product([0, 2, "auto"], ["pivotal", "normalized"]):
            options = {"trend": trend, "lags": lags, "statistic": statistic, **terms}
            key = f"mle {name} {trend} lags={lags} {statistic}"
            yield key, partial(one_test, mlroot.mle_test, **options)
        options = {"trend": trend, "lags": 1, "method": "wild", **terms}
        yield f"mle {name} {trend} wild", partial(one_test, mlroot.mle_test, **options)
    for method, trend in product(["exact", "monte-carlo", "bootstrap", "wild"], ["n", "c", "ct"]):
        options = {"trend": trend, "method": method, "statistic": "normalized"}
        yield f"mle method={method} {trend}", partial(one_test, mlroot.mle_test, **options)
    for (name, terms), trend in product(TERMS.items(), ["auto", "c", "ct"]):
        options = {"trend": trend, **terms}
        yield f"robust {name} {trend}", partial(one_test, mlroot.robust_test, **options)
    for name in ("plain", "seasons", "break", "slope", "search"):
        yield f"order {name}", partial(order, **TERMS[name])
    for trend, lags in [("n", 0), ("c", 0), ("ct", 2), ("c", "auto")]:
        options = {"trend": trend, "lags": lags}
        yield f"compare mle {trend} lags={lags}", partial(comparison, mlroot.mle_test, **options)
    for trend in ("auto", "c"):
        yield f"compare robust {trend}", partial(comparison, mlroot.robust_test, trend=trend)
    for test, adjust in product(["mle", "robust", "order"], [None, "fdr"]):
        yield f"screen {test} adjust={adjust}", partial(screen, test=test, adjust=adjust)
    yield "screen interval", partial(screen, interval=0.9)
    yield "summary mle", partial(summary, mlroot.mle_test)
    yield "summary mle lags", partial(summary, mlroot.mle_test, lags=1, **TERMS["all"])
    yield "summary robust", partial(summary, mlroot.robust_test)
    yield "summary order", partial(summary, mlroot.integration_order)


CASES = {f"library/{name}": case for name, case in library_cases()}
for flags in map(" ".join, product(COMMANDS, FORMATS)):
    CASES[f"command/{flags.strip() or 'default'}"] = partial(command, flags)
for study, file in product(["plain", "terms"], EXPERIMENT_FILES):
    CASES[f"experiment/{study}/{file}"] = partial(experiment, f"{study}/{file}")


def output(key):
    """What a case gives today, as it would be read back from JSON. Text is a list of lines."""
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        value = CASES[key]()
    if isinstance(value, str):
        return value.splitlines()
    return json.loads(json.dumps(value, default=str), parse_constant=lambda _: None)


def record_file(key):
    return FOLDER / f"{key.partition('/')[0]}.json"


def recorded(file):
    return json.loads(file.read_text("utf-8")) if file.exists() else {}


def record(pattern):
    """Write the cases that match. A case of numbers takes one line, and one of text a line each."""
    for key in CASES:
        if not fnmatchcase(key, pattern):
            continue
        outputs = recorded(record_file(key)) | {key: output(key)}
        entries = []
        for name, value in outputs.items():
            is_text = isinstance(value, list) and isinstance(value[0], str)
            spelled = json.dumps(value, indent=1 if is_text else None, ensure_ascii=False)
            entries.append(f"{json.dumps(name)}: {spelled}")
        record_file(key).write_text("{\n" + ",\n".join(entries) + "\n}\n", "utf-8")


if __name__ == "__main__":
    for pattern in sys.argv[1:]:
        record(pattern)
