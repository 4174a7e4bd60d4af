"""The `mlroot` command."""

import gc
import importlib
import io
import os
import sys

from mlroot.cli.arguments import parse
from mlroot.cli.command import Command
from mlroot.support.errors import InputError
from mlroot.support.progress import workers_are_busy

_REFUSED = 2
# What a shell reports for a process that the signal ended.
_INTERRUPTED = 130
_PIPE_CLOSED = 141


def main(argv: list[str] | None = None) -> int:
    """Run the command and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name that the terminal cannot show
    try:
        status = _dispatch(sys.argv[1:] if argv is None else argv, owns_process=argv is None)
        sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes once more on its way out, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except KeyboardInterrupt:
        if workers_are_busy():  # Python would wait for them on its way out
            os._exit(_INTERRUPTED)
        return _INTERRUPTED
    except (InputError, OSError, MemoryError) as error:
        print(f"error: {str(error) or 'not enough memory'}", file=sys.stderr)
        return _REFUSED
    return status


def _dispatch(words: list[str], owns_process: bool) -> int:
    if words[:1] == ["paper"]:
        from mlroot.cli import paper

        return paper.run(words[1:])
    if words[:1] == ["new"]:
        from mlroot.cli import new

        return new.run(words[1:])
    try:
        flags = parse(words)
    except SystemExit as stop:  # --help, --version or a wrong flag
        return int(stop.code or 0)
    command = Command.from_flags(flags) if flags.command == "test" else None
    if owns_process:
        _import_without_collecting()
    from mlroot.cli import table, testing  # with pandas, which --help can do without

    return testing.run(command) if command else table.run(flags)


def _import_without_collecting() -> None:
    """Modules are never garbage, and searching them for it takes a fifth of a short run."""
    gc.disable()
    importlib.import_module("mlroot.cli.testing")
    gc.freeze()
    gc.enable()
