"""Kernels survive a bad cache, and come back to Python often enough for Ctrl-C."""

import os
import subprocess
import sys

import numpy as np
import pytest
from conftest import autoregression

import mlroot
from mlroot.estimation.kernels import compiled

# Between the runs it spoils the cache in each way. A new kernel object reads the disk afresh.
PROGRAM = """
import os, sys
from pathlib import Path
from mlroot.estimation.kernels.compiled import kernel

def run():
    def double(x):
        return 2 * x
    fresh = kernel(double)
    assert fresh(21) == 42
    return "hit" if fresh.stats.cache_hits else "compiled"

def flip_bytes(file):
    content = bytearray(file.read_bytes())
    for place in range(200, len(content) - 20, 50):
        content[place] ^= 0xFF
    file.write_bytes(content)

def block(file):
    file.unlink()
    file.mkdir()  # which, unlike a permission, stops an administrator too

damages = {
    "empty": lambda file: file.write_bytes(b""),
    "truncated": lambda file: file.write_bytes(file.read_bytes()[:40]),
    "flipped": flip_bytes,
    "blocked": block,
}
print("new", run(), run())
for name, damage in damages.items():
    for suffix in ("nbc", "nbi"):
        for file in list(Path(os.environ["NUMBA_CACHE_DIR"]).rglob("*." + suffix)):
            damage(file)
        print(name, run(), run())
"""


def test_a_damaged_cache_is_replaced_and_an_unwritable_one_is_done_without(tmp_path):
    program = tmp_path / "program.py"
    program.write_text(PROGRAM)
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    run = subprocess.run([sys.executable, program], env=environment, capture_output=True, text=True)
    assert run.stderr == ""
    mended = [f"{name} compiled hit" for name in ("empty", "truncated", "flipped") for _ in "ab"]
    unwritable = ["blocked compiled compiled"] * 2
    assert run.stdout.splitlines() == ["new compiled hit", *mended, *unwritable]


CHANGED_NUMBA = """
from numba.core import caching
{change}
from mlroot.estimation.kernels.compiled import kernel

def run():
    def double(x):
        return 2 * x
    fresh = kernel(double)
    print(fresh(21), len(fresh.stats.cache_hits))

run()
run()
"""


@pytest.mark.parametrize(
    "change",
    [
        "del caching.CompileResultCacheImpl",
        "old = caching.Cache.load_overload\n"
        "caching.FunctionCache.load_overload = lambda *words: old(*words)",
    ],
    ids=["a class has gone", "a method has other arguments"],
)
def test_the_public_cache_serves_with_a_warning_if_numba_has_changed(tmp_path, change):
    program = tmp_path / "program.py"
    program.write_text(CHANGED_NUMBA.format(change=change))
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    run = subprocess.run([sys.executable, program], env=environment, capture_output=True, text=True)
    assert run.stdout.splitlines() == ["42 0", "42 1"], run.stderr
    assert run.stderr.count("cannot guard the cache of Numba") == 1


@pytest.mark.parametrize("operations_each", [1, 10**7, 10**12])
def test_slices_cover_the_work_in_bounded_pieces(operations_each):
    items = np.arange(1000)
    pieces = [items[part] for part in compiled.interruptible_slices(1000, operations_each)]
    assert np.concatenate(pieces).tolist() == items.tolist()
    assert all(len(piece) == 1 or len(piece) * operations_each < 10**9 for piece in pieces)


def test_results_do_not_depend_on_how_the_work_is_sliced(monkeypatch):
    y = autoregression([1.3, -0.35], 80)

    def outcomes():
        results = [
            mlroot.robust_test(y, replications=99),
            mlroot.mle_test(y, lags="auto", replications=99, rng=0),
        ]
        return [(result.stat, result.critical_values) for result in results]

    whole = outcomes()
    monkeypatch.setattr(compiled, "_OPERATIONS_PER_CALL", 1)
    assert outcomes() == whole


def test_the_standard_tests_with_given_lags_do_not_load_numba():
    program = """
import sys, numpy as np, mlroot
y = np.random.default_rng(0).standard_normal(60).cumsum()
tests = [{"name": name, "lags": 2} for name in ("DF", "DF-GLS", "PT", "MZt")] + ["PP", "KPSS"]
print(len(mlroot.compare(mlroot.mle_test(y), tests).table), "numba" in sys.modules)
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert run.stdout.split() == ["7", "False"], run.stderr
