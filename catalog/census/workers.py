"""Run independent tasks on local threads, on a Dask cluster, or on any executor."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import TypeVar

from catalog.errors import InputError

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

Progress = Callable[[int, int], None]
Scheduler = str | Executor


def thread_count(jobs: int | None) -> int:
    """Return `jobs`, or else the number of cores that this process may use."""
    if jobs is None:
        if hasattr(os, "sched_getaffinity"):
            return len(os.sched_getaffinity(0))
        return os.cpu_count() or 1
    if jobs < 1:
        raise InputError(f"The number of jobs must be at least 1, but it is {jobs}.")
    return jobs


def run_tasks(
    function: Callable[[Task], Outcome],
    tasks: Sequence[Task],
    jobs: int | None = None,
    scheduler: Scheduler | None = None,
    progress: Progress | None = None,
) -> Iterator[Outcome]:
    """Yield function(task) for each task in order, working only a little ahead of the reader.

    >>> list(run_tasks(abs, [-1, 2, -3], jobs=2))
    [1, 2, 3]
    """
    threads = thread_count(jobs)
    if scheduler is None:
        outcomes = _on_threads(function, tasks, threads)
    else:
        outcomes = _on_executor(function, tasks, scheduler, 2 * threads)
    if progress:
        progress(0, len(tasks))
    for done, outcome in enumerate(outcomes, 1):
        yield outcome
        if progress:
            progress(done, len(tasks))


def _on_threads(
    function: Callable[[Task], Outcome], tasks: Sequence[Task], threads: int
) -> Iterator[Outcome]:
    # The first task compiles the kernels, which Ctrl-C can stop only on the calling thread.
    yield from map(function, tasks[:1])
    with ThreadPoolExecutor(threads) as pool:
        yield from _on_executor(function, tasks[1:], pool, 2 * threads)


def _on_executor(
    function: Callable[[Task], Outcome], tasks: Sequence[Task], executor: Executor, ahead: int
) -> Iterator[Outcome]:
    running: deque[Future[Outcome]] = deque()
    try:
        for task in tasks:
            running.append(executor.submit(function, task))
            if len(running) > ahead:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    finally:
        for future in running:
            future.cancel()
