"""What a run shows: progress, then what was built. Snakemake's own log keeps the rest."""

import logging
import os
import signal
import sys
import time
from pathlib import Path
from typing import Any, Self

from tqdm import tqdm

_INTERRUPTED = "Interrupted. Finished steps are kept: run the same command to resume."
# Snakemake's reports of a failed job, which repeat its whole command.
_REPEATS = ("CalledProcessError", "Exiting because", "At least one job", "Shutting down")
_PREAMBLE = ("Config file", "Assuming unrestricted")
_MOST_NAMES = 4


class Console(logging.Filter):
    """Stands between Snakemake's logger and the terminal, and reads the events as they pass."""

    def __init__(self) -> None:
        super().__init__()
        self.began = time.monotonic()
        self.running = self.scheduling = self.interrupted = False
        self.jobs: dict[int, Any] = {}  # those under way
        self.done = self.total = 0
        self.built: list[Path] = []
        self.bar: Any = None

    @classmethod
    def of(cls, workflow: Any) -> Self:
        """Snakemake speaks for itself in a dry run, in a cluster job, and if told how much to."""
        console, asked = cls(), workflow.output_settings
        told = asked.dryrun or asked.verbose or asked.printshellcmds or asked.quiet
        for handler in logging.getLogger("snakemake.logging").handlers:
            if handler.name == "DefaultStreamHandler" and workflow.is_main_process and not told:
                handler.addFilter(console)
                signal.signal(signal.SIGINT, console._interrupt)
        return console

    def filter(self, record: Any) -> bool:
        event, text = str(getattr(record, "event", "")), str(record.msg)
        self.running |= event == "workflow_started"
        if not self.running:
            return not text.startswith(_PREAMBLE)
        if self.interrupted:
            return False
        if event == "run_info":
            self.total, self.scheduling = record.stats["total"], True
        elif event == "job_info":
            self.jobs[record.jobid] = record
            self._show(0)
        elif event == "job_finished":
            self._finish(self.jobs.pop(record.job_id))
        elif event == "job_error":
            self.jobs.pop(record.jobid, None)
            said = f" {record.msg.strip()}" if getattr(record, "aux", None) else ""
            self.say(f"The step {record.rule_name} failed; see {', '.join(record.log)}.{said}")
            return False
        if record.levelno > logging.INFO:
            return not any(part in text for part in _REPEATS)
        return text.startswith("Nothing to be done")

    def say(self, text: str) -> None:
        tqdm.write(text, sys.stderr)

    def close(self, summary: str, hidden: Path) -> None:
        """End with the summary and what was built outside `hidden`, or with how to resume."""
        if self.bar is not None:
            self.bar.close()
        if self.interrupted:
            self.say(f"\n{_INTERRUPTED}")
            return
        if summary:
            self.say(f"\n{summary}")
        if built := [file for file in self.built if hidden not in file.parents]:
            self.say(f"Built in {time.monotonic() - self.began:.0f} s:")
            self.say("\n".join(f"  {line}" for line in _listing(built)))

    def _finish(self, job: Any) -> None:
        self.built += map(Path, job.output)
        self.done += 1
        self._show(1)
        if self.bar.disable:  # not a terminal
            self.say(f"[{self.done}/{self.total}] {job.rule_name}")

    def _show(self, finished: int) -> None:
        if self.bar is None:
            layout = "{n}/{total} steps |{bar:20}| {elapsed} {desc}"
            self.bar = tqdm(total=self.total, bar_format=layout, disable=None, leave=False)
        self.bar.update(finished)
        self.bar.set_description_str(", ".join({job.rule_name: 0 for job in self.jobs.values()}))

    def _interrupt(self, *_: Any) -> None:
        if not self.scheduling:  # no job to stop, and Snakemake would print a traceback
            self.say(f"\n{_INTERRUPTED}")
            os._exit(128 + signal.SIGINT)
        self.interrupted = True
        raise KeyboardInterrupt


def _listing(files: list[Path]) -> list[str]:
    """A line for each folder, with the paper first in its own."""
    lines = []
    for folder in sorted({file.parent for file in files}):
        names = [file.name for file in files if file.parent == folder]
        names.sort(key=lambda name: (name not in ("paper.pdf", "claims.csv"), name))
        more = len(names) - _MOST_NAMES
        shown = names if more < 2 else [*names[:_MOST_NAMES], f"and {more} more"]
        lines.append(f"{folder}/: {', '.join(shown)}")
    return lines
