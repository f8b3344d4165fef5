"""Progress, Ctrl-C, the GIL and executors."""

import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import CancelledError, ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import pytest
from distributed import Client, LocalCluster, WorkerPlugin

import ungrow

QUICK = {"qmod": 0.4, "qcon": 0.7, "runs": 4}


@pytest.fixture(scope="module")
def graph():
    return ungrow.grow(120, qmod=0.4, qcon=0.7)[0]


@pytest.fixture(scope="module")
def local_ages(graph):
    return ungrow.ages(graph, **QUICK)


def endless(**flags):
    """A long reversal, whose every step is short."""
    return ungrow.reverse(ungrow.grow(1000, model="pa", k=30)[0], engine="naive", threads=1, **flags)


def test_ctrl_c_from_a_thread_that_needs_the_gil_stops_a_call():
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        endless(quiet=True)
    signal.signal(signal.SIGINT, previous)


def test_a_listener_sees_the_end_and_can_stop_a_call(graph):
    seen = []
    ungrow.reverse(graph, progress=lambda *progress: seen.append(progress))
    assert seen[-1] == ("reversing", 119, 119)
    with pytest.raises(ZeroDivisionError):
        endless(progress=lambda *_: 1 / 0)


def test_the_bar_shows_only_to_someone_watching(graph, capsys, monkeypatch):
    monkeypatch.setattr("ungrow._job._SHOW_AFTER_SECONDS", 0)
    ungrow.reverse(graph)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    ungrow.reverse(graph, quiet=True)
    assert capsys.readouterr().err == ""
    ungrow.reverse(graph)
    shown = capsys.readouterr().err
    assert "reversing" in shown and shown.endswith(" \r")


def test_threads_give_the_local_fit(graph):
    with ThreadPoolExecutor(2) as executor:
        assert ungrow.fit(graph, model="pa", executor=executor) == ungrow.fit(graph, model="pa")


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_forked_processes_give_the_local_ages_and_leave_no_file(graph, local_ages):
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as executor:
        ages = ungrow.ages(graph, executor=executor, scratch=".", **QUICK)
    assert ages.to_pandas().equals(local_ages.to_pandas())
    assert os.listdir() == []


def test_workers_get_a_path_and_their_errors_come_back(graph):
    class Saboteur(ThreadPoolExecutor):
        def submit(self, function, task, path, directed):
            assert len(task) < 1000 and path == os.path.abspath("graph.ugr")
            return super().submit(function, task, "unreachable.ugr", directed)

    graph.write("graph.ugr")
    with Saboteur(2) as executor, pytest.raises(FileNotFoundError, match=r"unreachable\.ugr"):
        ungrow.ages("graph.ugr", executor=executor, **QUICK)


def test_an_executor_that_is_shut_down_ends_the_call(graph):
    class ShutsDown(ThreadPoolExecutor):
        """Its only worker is held up, so the tasks are still waiting when it is shut down."""

        def submit(self, *arguments):
            future = super().submit(*arguments)
            threading.Timer(0.5, self.shutdown, [False], {"cancel_futures": True}).start()
            return future

    release = threading.Event()
    executor = ShutsDown(1, initializer=release.wait)
    try:
        with pytest.raises(CancelledError, match="shut down"):
            ungrow.ages(graph, executor=executor, **QUICK)
    finally:
        release.set()


def test_dask_gives_the_local_result_though_a_worker_is_killed(graph, local_ages, tmp_path):
    class KillOnce(WorkerPlugin):
        """The first worker to start its third task dies with that task in hand."""

        started = 0

        def transition(self, key, start, finish, **_):
            self.started += finish == "executing"
            if self.started == 3:
                try:
                    (tmp_path / "killed").touch(exist_ok=False)
                except FileExistsError:
                    return
                os.kill(os.getpid(), signal.SIGKILL)

    graph.write("graph.ugr")
    loopback = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as cluster, Client(cluster) as client:
        executor = client.get_executor()
        assert ungrow.fit("graph.ugr", model="pa", executor=executor) == ungrow.fit(graph, model="pa")
        before = set(client.run(os.getpid).values())
        client.register_plugin(KillOnce())
        ages = ungrow.ages(graph, executor=executor, **QUICK)
        assert Path("killed").exists()
        assert len(before) == 2 and len(before & set(client.run(os.getpid).values())) == 1
    assert ages.to_pandas().equals(local_ages.to_pandas()) and ages.fit == local_ages.fit
