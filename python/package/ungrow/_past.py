"""The network as it was, from a history, estimated ages or known times."""

import datetime
import json
import os
from collections.abc import Iterable
from typing import Any, Unpack

import numpy as np

from . import _annotations, _native
from ._flags import CompareFlags, Flags, check_counts
from ._graph import Graph
from ._history import History
from ._job import Job
from ._nodes import Array, frozen, objects
from ._results import Ages
from ._sources import load
from ._table import Table

Time = float | str | datetime.date | np.datetime64


class Timeline(Table):
    """The network's statistics through time, with the columns of `ungrow timeline`. A missing number is NaN."""

    def __init__(self, moments: list[dict[str, Any]], unit: str | None) -> None:
        def column(name: str) -> Array:
            values = np.array([moment[name] for moment in moments], dtype=int if name in ("nodes", "edges") else float)
            return np.round(values * 1e3).astype("datetime64[ms]") if name == "time" and unit == "date" else values

        self._columns = {name: frozen(column(name)) for name in moments[0]}

    @property
    def columns(self) -> dict[str, Array]:
        """Each column by name."""
        return dict(self._columns)

    def _caption(self) -> str:
        return f"The network at {len(self)} moments"


def _dated(graph: Any, past: Any, flags: Flags, job: Job) -> tuple[Graph, _native.Dated]:
    if isinstance(past, History) and past.parameters.get("directed"):
        flags.given["directed"] = True
    network = load(graph, flags, job)
    source: Any
    if isinstance(past, History | Ages):
        source = past._native
    elif isinstance(past, str | os.PathLike):
        source = _annotations.read_table(_native.StoredPast.read, past, "time_", flags, job)
    else:
        source = _annotations.times(past, network._label, flags, job)
    dated = _native.Dated(network._native, source, job)
    if dated.undated:
        job.note(f"left out, as they have no time: {dated.undated} of the {len(network)} nodes; `ages` would date them")
    return network, dated


def _written(time: Time) -> str:
    return time.isoformat() if isinstance(time, datetime.date) else str(time)


def _several(values: Any) -> list[Any]:
    if values is None:
        return []
    return list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]


def snapshot(
    graph: Any, past: Any, *, nodes: int | None = None, time: Time | None = None, **flags: Unpack[CompareFlags]
) -> Graph:
    """The network as it was at a size, or at a time.

    Args:
        graph: Anything that `read_graph` takes. Its keyword arguments work here too.
        past: `Ages`, a `History`, the path of either, or known times as for `ages`. Nodes that have
            no time are left out.
        nodes: The size of the network.
        time: A time instead, in the units of `past`. Among dates, a year or a day is taken to its end.
        time_columns, date_order: How to read `past`. These and the other `time_` flags are the command line's.

    >>> snapshot([("a", "b"), ("b", "c")], {"a": 1990, "b": 1994, "c": 2001}, time=1995)
    <ungrow.Graph: 2 nodes, 1 edges>
    """
    given = Flags(flags, CompareFlags)
    check_counts(nodes=nodes)
    if (nodes is None) == (time is None):
        raise ValueError("give either nodes or time")
    with Job(given) as job:
        network, dated = _dated(graph, past, given, job)
        native, history = dated.snapshot(nodes or 0, None if time is None else _written(time), job)
    by_label = dict(zip(network._native.labels(), network.nodes.tolist(), strict=True))
    ancestor = Graph(native, objects([by_label[label] for label in native.labels()]), network._renamed)
    ancestor._history = history
    return ancestor


def timeline(
    graph: Any,
    past: Any,
    *,
    points: int = 20,
    nodes: int | Iterable[int] | None = None,
    time: Time | Iterable[Time] | None = None,
    path_sources: int | None = None,
    seed: int = 0,
    **flags: Unpack[CompareFlags],
) -> Timeline:
    """Measure the network through time: density, clustering, path length and core number.

    Args:
        graph, past: As in `snapshot`.
        points: Measure this many evenly spaced sizes.
        nodes: Measure these sizes instead.
        time: Or these times.
        path_sources: Measure shortest paths from at most this many nodes.
        seed: Decides which nodes those are.
    """
    given = Flags(flags, CompareFlags)
    sizes, times = _several(nodes), [_written(moment) for moment in _several(time)]
    check_counts(points=points, nodes=min(sizes, default=None), path_sources=path_sources, seed=seed)
    if sizes and times:
        raise ValueError("give either nodes or time")
    with Job(given) as job:
        own = {"points": points, "nodes": sizes, "time": times, "path_sources": path_sources, "seed": seed}
        return Timeline(*json.loads(_dated(graph, past, given, job)[1].timeline(own, job)))
