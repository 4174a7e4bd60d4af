"""Work in threads stops when its caller does."""

import itertools
import signal
import subprocess
import sys
import threading

import pandas as pd
import pytest
from conftest import autoregression

from mlroot.support import progress

PATIENCE = 120  # seconds, for a step that should be all but immediate; the work would take hours


def test_a_worker_abandons_endless_work_once_its_caller_is_interrupted(monkeypatch):
    monkeypatch.setattr(progress, "cores", lambda: 2)
    started = threading.Event()
    ended = threading.Event()

    def endless(_):
        try:
            for _ in progress.in_threads(lambda _: started.set(), itertools.count(), workers=1):
                pass
        finally:
            ended.set()

    def interrupted_items():
        yield 0
        started.wait(PATIENCE)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        list(progress.in_threads(endless, interrupted_items(), workers=2))
    assert ended.wait(PATIENCE)


def test_ctrl_c_ends_a_wait_for_workers_though_polars_has_taken_over_the_signal():
    program = """if True:
        import signal, threading, time
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job has none
        import polars
        from mlroot.support import progress

        def press_ctrl_c(_):
            time.sleep(0.2)  # by now the caller waits
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
            caught.wait()

        caught = threading.Event()
        progress.cores = lambda: 2
        try:
            list(progress.in_threads(press_ctrl_c, [0], workers=2))
        except KeyboardInterrupt:
            caught.set()
            print("stopped")
    """
    printed = subprocess.check_output([sys.executable, "-c", program], timeout=PATIENCE, text=True)
    assert printed == "stopped\n"


def test_ctrl_c_ends_the_command_on_several_series(tmp_path):
    pd.DataFrame(autoregression(1, 5000, columns=(4,))).add_prefix("y").to_csv(tmp_path / "y.csv")
    program = """if True:
        import signal, sys
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job has none
        from mlroot import cli
        from mlroot.unitroot import robust

        def announce(*arguments, statistics=robust.union_ratios):
            print("resampling", flush=True)
            return statistics(*arguments)

        robust.union_ratios = announce
        sys.exit(cli.main(["test", sys.argv[1], "--robust", "--replications", "10000000"]))
    """
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", program, tmp_path / "y.csv"], **pipes) as command:
        try:
            assert command.stdout.readline().startswith("resampling")
            command.send_signal(signal.SIGINT)
            _, errors = command.communicate(timeout=PATIENCE)
        finally:
            command.kill()
    assert command.returncode == 130
    assert "Traceback" not in errors
