"""Long work: on all cores, with a progress bar on a terminal, and stopped by Ctrl-C."""

import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from concurrent.futures import Future

Item = TypeVar("Item")
Output = TypeVar("Output")

_WORKER_NAME = "mlroot-worker"
_LONGEST_WAIT = 0.25  # seconds
_worker = threading.local()  # a worker's `abandoned` is set once nobody waits for its result


class _Abandoned(BaseException):
    """Unwinds a worker whose caller has stopped. Like KeyboardInterrupt, it is no error."""


def progress(items: Sequence[Item], label: str) -> Iterable[Item]:
    """The items, with a bar on a terminal. Workers show none, since their caller does."""
    on_terminal = sys.stderr is not None and sys.stderr.isatty()
    if len(items) < 2 or not _in_main_thread() or not on_terminal:
        return items
    from tqdm import tqdm

    return tqdm(items, desc=label, delay=1, leave=False)


def in_threads(
    work: Callable[[Item], Output], items: Iterable[Item], workers: int
) -> Iterator[Output]:
    """Yield `work(item)` in order, computed by workers while the caller makes the next items.

    NumPy and the kernels release Python's lock, so threads use all cores. Work that is itself
    done by a worker runs in that worker, and ends at its next item if the caller is interrupted.
    """
    if workers and cores() > 1 and _in_main_thread():
        yield from _in_pool(work, items, workers)
        return
    abandoned = getattr(_worker, "abandoned", None)
    for item in items:
        if abandoned is not None and abandoned.is_set():
            raise _Abandoned
        yield work(item)


def workers_are_busy() -> bool:
    """Whether a worker is still in a step that cannot be broken off, such as a compilation."""
    return any(thread.name.startswith(_WORKER_NAME) for thread in threading.enumerate())


def cores() -> int:
    """The number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _in_pool(
    work: Callable[[Item], Output], items: Iterable[Item], workers: int
) -> Iterator[Output]:
    from concurrent.futures import ThreadPoolExecutor

    abandoned = threading.Event()

    def start_worker() -> None:
        _worker.abandoned = abandoned

    most_waiting = 3 * workers - 2  # enough to keep the workers busy, and few to bound memory
    pool = ThreadPoolExecutor(workers, _WORKER_NAME, start_worker)
    jobs: deque[Future[Output]] = deque()
    try:
        for item in items:
            jobs.append(pool.submit(work, item))
            if len(jobs) > most_waiting:
                yield _result(jobs.popleft())
        while jobs:
            yield _result(jobs.popleft())
    except BaseException:
        abandoned.set()
        pool.shutdown(wait=False, cancel_futures=True)
        raise
    pool.shutdown()


def _result(job: "Future[Output]") -> Output:
    """Wait in short spells: once Polars is imported, Ctrl-C does not break an unlimited wait."""
    from concurrent.futures import wait

    while not job.done():
        wait([job], timeout=_LONGEST_WAIT)
    return job.result()


def _in_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()
