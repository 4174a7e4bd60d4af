"""Runs the `main(job)` of a rule's script. Outputs appear whole or not at all."""

import argparse
import errno
import gc
import importlib
import json
import os
import resource
import shutil
import signal
import sys
import threading
import time
import traceback
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

if TYPE_CHECKING:
    import pandas as pd

_TERMINAL = 3  # the file descriptor under which the rule's shell keeps it
_MEMORY_UNITS_PER_MB = 1e6 if sys.platform == "darwin" else 1e3
_SECONDS_BETWEEN_LOOKS = 0.25  # for the sign that the run is interrupted
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@dataclass(frozen=True)
class Job:
    """`outputs` are scratch paths, renamed into place when the script has ended well."""

    settings: dict[str, Any]
    inputs: list[Path]
    outputs: list[Path]
    name: str  # of the first output, without its ending

    @cached_property
    def tables(self) -> "dict[str, pd.DataFrame]":
        """The CSV inputs by name."""
        from mlroot.report.tables.csv import read_frame

        return {name_of(path): read_frame(path) for path in self.inputs if path.suffix == ".csv"}

    def write(self, *contents: "pd.DataFrame | str") -> None:
        """Write a table or a text to each output."""
        from mlroot.report.tables.csv import frame_to_csv

        for path, content in zip(self.outputs, contents, strict=True):
            text = content if isinstance(content, str) else frame_to_csv(content)
            path.write_text(text, "utf-8")


def name_of(path: Path) -> str:
    """The name of an input. Those that a paper printed are published_NAME."""
    if path.parent.name == "published":
        return f"published_{path.stem}"
    return path.stem


def run() -> int:
    """Run the script that the command line names, and return the exit status."""
    # Ctrl-C prints no traceback from here on. Until here one goes to the log, which is why
    # mlroot is imported no sooner.
    signal.signal(signal.SIGINT, _stop)
    with suppress(OSError):  # run by hand
        os.dup2(_TERMINAL, sys.stderr.fileno())
    _stop_with_the_run()
    from mlroot.support.errors import InputError

    os.environ["TQDM_POSITION"] = "1"  # a job's progress goes under that of the run
    given = _parse_command_line()
    try:
        print(json.dumps(given.settings, indent=2), flush=True)
        _run_script(given.script, given.settings, given.input, given.output)
    except InputError as error:
        _report(f"Error: {error}")
        return 1
    except Exception as error:
        if isinstance(error, OSError) and error.errno in _NO_ROOM:
            _report(
                f"Error: there is no room for {given.output[0]}: {os.strerror(error.errno)}. "
                "Free some space and run again; what is finished is kept."
            )
        else:
            _report(traceback.format_exc())
        return 1
    finally:
        _remove_scratch_files(given.output)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / _MEMORY_UNITS_PER_MB
    print(f"{time.process_time():.1f} s of processor time, peak {peak:.0f} MB")
    return 0


def _stop(*_: Any) -> NoReturn:
    """End at once, as at Ctrl-C.

    The signal's default action will not do: Polars, which arch imports where it is installed,
    turns that off, though it still calls a handler.
    """
    os._exit(128 + signal.SIGINT)


def _stop_with_the_run() -> None:
    """End this job if its run has been interrupted, or as soon as it is.

    mlroot.pipeline.interruption gives the sign. It is not imported, as that would take too long.
    """
    flag = os.environ.get("MLROOT_INTERRUPTED")
    if flag is None:  # Snakemake speaks for itself, or the job is run by hand
        return
    if Path(flag).exists():
        _stop()
    threading.Thread(target=_stop_when_it_exists, args=[Path(flag)], daemon=True).start()


def _stop_when_it_exists(flag: Path) -> None:
    while not flag.exists():
        time.sleep(_SECONDS_BETWEEN_LOOKS)
    _stop()


def _parse_command_line() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("script")
    parser.add_argument("source", help="a checksum of the script and what it imports")
    parser.add_argument("settings", type=json.loads)
    parser.add_argument("--input", type=Path, nargs="*", default=[])
    parser.add_argument("--output", type=Path, nargs="+")
    return parser.parse_args()


def _run_script(
    name: str, settings: dict[str, Any], inputs: list[Path], outputs: list[Path]
) -> None:
    from mlroot.pipeline.records import is_record, keep_record

    inputs = [path for path in inputs if not is_record(path)]
    scratch = [path.with_name(f".partial-{os.getpid()}.{path.name}") for path in outputs]
    gc.disable()  # modules are never garbage, and searching them takes a fifth of a short job
    script = importlib.import_module(name)
    gc.freeze()
    gc.enable()
    script.main(Job(settings, inputs, scratch, name=outputs[0].stem))
    for written, path in zip(scratch, outputs, strict=True):
        written.replace(path)
    keep_record(outputs)


def _remove_scratch_files(outputs: list[Path]) -> None:
    """Remove those of this job, and any that a killed one left."""
    for path in outputs:
        for scratch in path.parent.glob(f".partial-*.{path.name}"):
            shutil.rmtree(scratch, ignore_errors=True)  # if it is a folder
            scratch.unlink(missing_ok=True)


def _report(message: str) -> None:
    """Print on the terminal, and in the log if that has room."""
    print(message, file=sys.stderr)
    try:
        print(message, flush=True)
    except OSError:  # or Python would try again, and complain, as it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


if __name__ == "__main__":
    sys.exit(run())
