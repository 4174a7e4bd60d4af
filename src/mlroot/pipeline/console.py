"""What a run shows: progress, then what was built. Snakemake's own log keeps the rest."""

import logging
import os
import signal
import sys
import time
from pathlib import Path
from typing import Any, Self

from tqdm import tqdm

from mlroot.pipeline import interruption
from mlroot.pipeline.internals import if_snakemake_allows, is_main_process

_INTERRUPTED = "Interrupted. Finished steps are kept: run the same command to resume."
_NO_CONSOLE = "its own messages take the place of the progress bar"
_BAR_LAYOUT = "{n}/{total} steps |{bar:20}| {elapsed} {desc}"
# Snakemake's reports of a failed job, which repeat its whole command.
_REPEATS = ("CalledProcessError", "Exiting because", "At least one job", "Shutting down")
_TERMINAL_HANDLER = "DefaultStreamHandler"
_PREAMBLE = ("Config file", "Assuming unrestricted")
_LISTED_FIRST = ("paper.pdf", "report.pdf", "claims.csv")
_NAMES_PER_FOLDER = 4


class Console(logging.Filter):
    """Stands between Snakemake's logger and the terminal, and reads the events as they pass."""

    def __init__(self, workflow: Any) -> None:
        super().__init__()
        self.workflow = workflow
        self.began = time.monotonic()
        self.has_stepped_aside = False
        self.has_started = False
        self.has_jobs_to_stop = False
        self.was_interrupted = False
        self.running_jobs: dict[int, Any] = {}
        self.jobs_done = 0
        self.jobs_in_all = 0
        self.built: list[Path] = []
        self.bar: Any = None

    @classmethod
    def of(cls, workflow: Any) -> Self:
        """The console of a run, which takes over the terminal and Ctrl-C.

        Snakemake speaks for itself in a dry run, in a cluster job, and if told how much to say.
        """
        console = cls(workflow)
        with if_snakemake_allows(_NO_CONSOLE):
            asked = workflow.output_settings
            has_own_output = asked.dryrun or asked.verbose or asked.printshellcmds or asked.quiet
            if is_main_process(workflow) and not has_own_output:
                console._take_over(has_other_loggers=bool(asked.log_handler_settings))
        return console

    def _take_over(self, has_other_loggers: bool) -> None:
        handlers = {each.name: each for each in logging.getLogger("snakemake.logging").handlers}
        if has_other_loggers and _TERMINAL_HANDLER not in handlers:
            return  # a --logger has the terminal
        terminal = handlers[_TERMINAL_HANDLER]
        # Snakemake reads a module again for each `use rule`.
        terminal.filters = [each for each in terminal.filters if not isinstance(each, Console)]
        terminal.addFilter(self)
        interruption.prepare()
        signal.signal(signal.SIGINT, self._interrupt)

    def filter(self, record: Any) -> bool:
        """Whether Snakemake may print this record of its log. After an unreadable one, all pass."""
        if not self.has_stepped_aside:
            with if_snakemake_allows(_NO_CONSOLE):
                return self._read(record)
            self.has_stepped_aside = True
        return True

    def _read(self, record: Any) -> bool:
        event = str(getattr(record, "event", ""))
        text = str(record.msg)
        if event == "workflow_started":
            self.has_started = True
        if not self.has_started:
            return not text.startswith(_PREAMBLE)
        if self.was_interrupted:
            return False
        if event == "run_info":
            self.jobs_in_all = record.stats["total"]
        elif event == "job_started":
            self.has_jobs_to_stop = True
        elif event == "job_info":
            self.running_jobs[record.jobid] = record
            self._update_bar(finished=0)
        elif event == "job_finished":
            self._finish(self.running_jobs.pop(record.job_id))
        elif event == "job_error":
            self._report_failure(record)
            return False
        if record.levelno > logging.INFO:
            return not any(part in text for part in _REPEATS)
        return text.startswith("Nothing to be done")

    def say(self, text: str) -> None:
        tqdm.write(text, sys.stderr)

    def close(self, summary: str, hidden: Path) -> None:
        """End with the summary and what was built outside `hidden`, or with how to resume."""
        self.has_jobs_to_stop = False
        if self.bar is not None:
            self.bar.close()
        if self.was_interrupted:
            self.say(f"\n{_INTERRUPTED}")
            return
        if summary:
            self.say(f"\n{summary}")
        built = [file for file in self.built if hidden not in file.parents]
        if built:
            self.say(f"Built in {time.monotonic() - self.began:.0f} s:")
            for folder in sorted({file.parent for file in built}):
                names = [file.name for file in built if file.parent == folder]
                self.say(f"  {folder}/: {_first_few(names)}")

    def _finish(self, job: Any) -> None:
        self.built += [Path(file) for file in job.output]
        self.jobs_done += 1
        self._update_bar(finished=1)
        if self.bar.disable:  # not a terminal
            self.say(f"[{self.jobs_done}/{self.jobs_in_all}] {job.rule_name}")

    def _report_failure(self, job: Any) -> None:
        self.running_jobs.pop(job.jobid, None)
        message = f"The step {job.rule_name} failed; see {', '.join(job.log)}."
        if getattr(job, "aux", None):  # a cluster has said why
            message += f" {job.msg.strip()}"
        self.say(message)

    def _update_bar(self, finished: int) -> None:
        if self.bar is None:
            self.bar = tqdm(
                total=self.jobs_in_all, bar_format=_BAR_LAYOUT, disable=None, leave=False
            )
        self.bar.update(finished)
        rules = dict.fromkeys(job.rule_name for job in self.running_jobs.values())
        self.bar.set_description_str(", ".join(rules))

    def _interrupt(self, *_: Any) -> None:
        """Answer Ctrl-C: stop the jobs, so that Snakemake ends as it does after a failed one.

        A KeyboardInterrupt would strike Snakemake wherever it is, and can leave its event loop
        broken. It is raised for a cluster alone, whose queue nothing else makes Snakemake empty.
        With no job to stop, or at a second Ctrl-C, the run ends at once.
        """
        if self.was_interrupted or not self.has_jobs_to_stop:
            # Not by `say`: the signal may have come in the middle of a write to the same stream.
            os.write(sys.stderr.fileno(), f"\n{_INTERRUPTED}\n".encode())
            os._exit(128 + signal.SIGINT)
        self.was_interrupted = True
        interruption.announce()
        with if_snakemake_allows("Ctrl-C is left to Snakemake"):
            if not self.workflow.non_local_exec:
                return
        raise KeyboardInterrupt


def _first_few(names: list[str]) -> str:
    """Some names of files, the main results first, and how many are left out."""
    names = sorted(names, key=lambda name: (name not in _LISTED_FIRST, name))
    left_out = len(names) - _NAMES_PER_FOLDER
    if left_out > 1:
        names = [*names[:_NAMES_PER_FOLDER], f"and {left_out} more"]
    return ", ".join(names)
