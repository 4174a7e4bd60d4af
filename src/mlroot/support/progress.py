"""Long work: on all cores, with a progress bar on a terminal."""

import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


def progress(items: Sequence[Item], label: str) -> Iterable[Item]:
    """Workers show none, since the work that started them does."""
    if len(items) < 2 or _in_worker() or sys.stderr is None or not sys.stderr.isatty():
        return items
    from tqdm import tqdm

    return tqdm(items, desc=label, delay=1, leave=False)


def in_threads(
    work: Callable[[Item], Result], items: Iterable[Item], workers: int
) -> Iterator[Result]:
    """`map`, while the caller makes the next items. NumPy and the kernels release Python's lock.

    Few items wait at a time, which bounds both memory and the delay after Ctrl-C.
    """
    if not workers or cores() == 1 or _in_worker():
        yield from map(work, items)
        return
    from concurrent.futures import ThreadPoolExecutor

    pool, jobs = ThreadPoolExecutor(workers), deque[Any]()
    try:
        for item in items:
            jobs.append(pool.submit(work, item))
            if len(jobs) > 3 * workers - 2:
                yield jobs.popleft().result()
        yield from (job.result() for job in jobs)
    finally:
        pool.shutdown(cancel_futures=True)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _in_worker() -> bool:
    return threading.current_thread() is not threading.main_thread()
