"""Long work: on all cores, with a progress bar on a terminal."""

import os
import sys
import threading
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


def progress(items: Sequence[Item], label: str) -> Iterable[Item]:
    """Workers show none, since the work that started them does."""
    in_worker = threading.current_thread() is not threading.main_thread()
    if len(items) < 2 or in_worker or sys.stderr is None or not sys.stderr.isatty():
        return items
    from tqdm import tqdm

    return tqdm(items, desc=label, delay=1, leave=False)


def on_all_cores(work: Callable[[Item], Result], items: Sequence[Item], label: str) -> list[Result]:
    """In threads, since NumPy and the kernels release the interpreter's lock."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    if len(items) < 2 or cores == 1:
        return [work(item) for item in progress(items, label)]
    from concurrent.futures import ThreadPoolExecutor

    pool = ThreadPoolExecutor(cores)
    try:
        return [job.result() for job in progress([pool.submit(work, i) for i in items], label)]
    finally:
        pool.shutdown(cancel_futures=True)  # after Ctrl-C, only the running items are finished
