"""Hands the library's tasks to a `concurrent.futures` executor, which does all the scheduling."""

import os
import tempfile
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor, Future
from contextlib import ExitStack, contextmanager
from queue import SimpleQueue

from . import _native
from ._flags import FilePath, Flags, RunFlags
from ._graph import Graph
from ._job import Job


def run_task(task: bytes, path: str, directed: bool) -> bytes:
    """What a worker runs. It takes one thread, since the executor decides how many tasks run at once."""
    return _native.run_task(task, path, directed, Job(Flags({"threads": 1, "quiet": True}, RunFlags)))


@contextmanager
def scattering(job: Job, graph: Graph, executor: Executor | None, scratch: FilePath | None) -> Iterator[None]:
    """Within the block, the job's tasks go to the executor if there is one."""
    if executor is None:
        if scratch is not None:
            raise ValueError("scratch applies only with an executor")
        yield
        return
    if not isinstance(executor, Executor):
        raise TypeError("executor must be a concurrent.futures.Executor; for Dask, pass client.get_executor()")
    with ExitStack() as cleanup:
        path = graph._index
        if path is None:
            folder = tempfile.TemporaryDirectory(prefix="ungrow-", dir=scratch, ignore_cleanup_errors=True)
            path = os.path.abspath(os.path.join(cleanup.enter_context(folder), "graph.ugr"))
            graph.write(path)

        def scatter(tasks: list[bytes]) -> list[bytes]:
            futures, outputs = [], []
            # `as_completed` would wait for ever on a future that the executor cancels as it shuts down.
            settled: SimpleQueue[Future[bytes]] = SimpleQueue()
            try:
                for task in tasks:
                    futures.append(executor.submit(run_task, task, path, graph.directed))
                    futures[-1].add_done_callback(settled.put)
                for _ in tasks:
                    future = settled.get()
                    if future.cancelled():
                        raise CancelledError("a task was cancelled, as when its executor is shut down")
                    outputs.append(future.result())
                    if job.progress is not None:
                        job.progress("running tasks", len(outputs), len(tasks))
            finally:
                for future in futures:
                    future.cancel()
            return outputs

        job.scatter = scatter
        yield
