"""Runs the `main(job)` of a rule's script. Outputs appear whole or not at all."""

import argparse
import importlib
import json
import os
import resource
import signal
import sys
import time
import traceback
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

_PER_MEGABYTE = 1e6 if sys.platform == "darwin" else 1e3


@dataclass(frozen=True)
class Job:
    """`outputs` are scratch paths, renamed into place when the script has ended well."""

    settings: dict[str, Any]
    inputs: list[Path]
    outputs: list[Path]
    name: str  # of the first output, without its ending

    @cached_property
    def tables(self) -> "dict[str, pd.DataFrame]":
        """The CSV inputs by name. The paper's own are published_NAME."""
        import pandas as pd

        return {
            name_of(path): pd.read_csv(path, keep_default_na=False, na_values="")
            for path in self.inputs
            if path.suffix == ".csv"
        }

    def write(self, *contents: "pd.DataFrame | str") -> None:
        """A table or a text for each output."""
        for path, content in zip(self.outputs, contents, strict=True):
            if not isinstance(content, str):
                content = content.to_csv(index=False, float_format="%.14g", lineterminator="\n")
            path.write_text(content, "utf-8")


def name_of(path: Path) -> str:
    return f"published_{path.stem}" if path.parent.name == "published" else path.stem


def run() -> int:
    # Ctrl-C prints no traceback from here on. Until here one goes to the log, and the rule's
    # shell keeps the terminal as descriptor 3.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    with suppress(OSError):  # run by hand
        os.dup2(3, sys.stderr.fileno())
    from mlroot.pipeline.records import is_record, keep_record
    from mlroot.support.errors import InputError

    os.environ["TQDM_POSITION"] = "1"  # a job's progress goes under that of the run
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("script")
    parser.add_argument("source", help="a checksum of the script and what it imports")
    parser.add_argument("settings", type=json.loads)
    parser.add_argument("--input", type=Path, nargs="*", default=[])
    parser.add_argument("--output", type=Path, nargs="+")
    given = parser.parse_args()
    scratch = [path.with_name(f".partial-{os.getpid()}.{path.name}") for path in given.output]
    print(json.dumps(given.settings, indent=2), flush=True)
    try:
        script = importlib.import_module(given.script)
        inputs = [path for path in given.input if not is_record(path)]
        script.main(Job(given.settings, inputs, scratch, given.output[0].stem))
        for partial, path in zip(scratch, given.output, strict=True):
            partial.replace(path)
        keep_record(given.output)
    except Exception as error:
        message = f"Error: {error}" if isinstance(error, InputError) else traceback.format_exc()
        for stream in (sys.stdout, sys.stderr):  # the log and the terminal
            print(message, file=stream)
        return 1
    finally:
        for path in given.output:
            for left in path.parent.glob(f".partial-*.{path.name}"):  # by this job or a killed one
                left.unlink(missing_ok=True)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / _PER_MEGABYTE
    print(f"{time.process_time():.1f} s of processor time, peak {peak:.0f} MB")
    return 0


if __name__ == "__main__":
    sys.exit(run())
