"""The network as it was, from a history, estimated ages or known times."""

import datetime
import json
import os
from collections.abc import Iterable
from functools import partial
from typing import Any, Unpack

import numpy as np

from . import _annotations, _native
from ._flags import Flags, InputFlags, PastFlags, ReverseFlags, check_counts
from ._graph import Graph
from ._history import History, to_replay
from ._job import Job
from ._nodes import Array
from ._phrases import counted
from ._results import Ages
from ._sources import load
from ._table import PlainTable

Time = float | str | datetime.date | np.datetime64


class Timeline(PlainTable):
    """The network's statistics through time, with the columns of `ungrow timeline`. A missing number is NaN."""

    nodes: Array
    edges: Array
    density: Array
    clustering: Array
    mean_path: Array
    mean_core: Array
    path_sample: Array
    time: Array  # Only if the past has times.

    def __init__(self, encoded: str, table: tuple[bytes, bytes]) -> None:
        moments, unit = json.loads(encoded)

        def column(name: str) -> Array:
            values = np.array([moment[name] for moment in moments], dtype=int if name in ("nodes", "edges") else float)
            return np.round(values * 1e3).astype("datetime64[ms]") if name == "time" and unit == "date" else values

        names = table[0].partition(b"\n")[0].decode().split("\t")
        super().__init__({name: column(name) for name in names}, partial(_native.save_written, table))

    def _caption(self) -> str:
        return f"The network at {counted(len(self), 'moment')}"


class EdgeOrigins(PlainTable):
    """When each of today's edges first appears, in that order.

    Attributes:
        older, newer: The ends, by which arrived first.
        arrival: The size of the first network that holds this very edge.
        origin: The same for an edge that this one descends from. Only under DMC can it be less.
    """

    older: Array
    newer: Array
    arrival: Array
    origin: Array

    def _caption(self) -> str:
        return f"Origins of {counted(len(self), 'edge')}"


def _dated(graph: Any, past: Any, flags: Flags, job: Job) -> tuple[Graph, _native.Dated]:
    if past is None:
        raise TypeError("the past must be a history, ages or known times, not None")
    # The graph waits for the past, which says whether it is directed, unless the past may be one of its attributes.
    may_be_attribute = isinstance(past, str) and not isinstance(graph, str | os.PathLike) and not os.path.isfile(past)
    network = load(graph, flags, job) if may_be_attribute else None
    past = _annotations.resolved(past, network)
    source: Any = past._native if isinstance(past, History | Ages) else None
    if isinstance(past, str | os.PathLike):
        stored = _annotations.read_table(_native.StoredPast.read, past, "time_", flags, job)
        source = stored.history() or stored
    if isinstance(source, _native.History):
        source = to_replay(source, flags, job)
    elif unused := [name for name in flags.among(ReverseFlags) if name not in flags.among(InputFlags)]:
        raise ValueError(f"{unused[0]} applies only to a history")
    if network is None or network.directed != bool(flags.directed):
        network = load(graph, flags, job)
    if source is None:
        source = _annotations.times(past, network._label, flags, job)
    elif isinstance(source, _native.StoredPast):
        times, summary = source.times(network._native, flags.layout("time_"), job)
        if summary is not None:
            job.note(summary)
        source = times or source
    dated = _native.Dated(network._native, source, job)
    if dated.undated:
        job.note(f"left out for want of a time: {dated.undated} of the {len(network)} nodes; `ages` would date them")
    return network, dated


def _written(time: Time) -> str:
    return time.isoformat() if isinstance(time, datetime.date) else str(time)


def _several(values: Any) -> list[Any]:
    if values is None:
        return []
    return list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]


def snapshot(
    graph: Any, past: Any, *, nodes: int | None = None, time: Time | None = None, **flags: Unpack[PastFlags]
) -> Graph:
    """The network as it was at a size, or at a time.

    Args:
        graph: Anything that `read_graph` takes. Its keyword arguments work here too.
        past: `Ages`, a `History`, the path of either, or known times as for `ages`. Nodes that have
            no time are left out.
        nodes: The size of the network.
        time: A time instead, in the units of `past`. Among dates, a year or a day is taken to its end.
        time_columns, date_order: How to read `past`. These and the other `time_` flags are the command line's.
        model, qmod, qcon, burn: For a history that records no model, as in `verify`.

    >>> snapshot([("a", "b"), ("b", "c")], {"a": 1990, "b": 1994, "c": 2001}, time=1995)
    <ungrow.Graph: 2 nodes, 1 edge>
    """
    given = Flags(flags, PastFlags)
    check_counts(nodes=nodes)
    if (nodes is None) == (time is None):
        raise ValueError("give either nodes or time")
    with Job(given) as job:
        network, dated = _dated(graph, past, given, job)
        native, history = dated.snapshot(nodes or 0, None if time is None else _written(time), job)
    return network._derived(native, network._nodes_of(native.labels()), history)


def timeline(
    graph: Any,
    past: Any,
    *,
    points: int = 20,
    nodes: int | Iterable[int] | None = None,
    time: Time | Iterable[Time] | None = None,
    path_sources: int | None = None,
    seed: int = 0,
    **flags: Unpack[PastFlags],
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
    given = Flags(flags, PastFlags)
    sizes, times = _several(nodes), [_written(moment) for moment in _several(time)]
    check_counts(points=points, nodes=min(sizes, default=None), path_sources=path_sources, seed=seed)
    if sizes and times:
        raise ValueError("give either nodes or time")
    with Job(given) as job:
        own = {"points": points, "nodes": sizes, "time": times, "path_sources": path_sources, "seed": seed}
        return Timeline(*_dated(graph, past, given, job)[1].timeline(own, job))


def edge_origins(graph: Any, past: Any, **flags: Unpack[PastFlags]) -> EdgeOrigins:
    """When each of today's edges first appears, as `ungrow timeline --edges` gives it.

    Args:
        graph, past: As in `snapshot`.

    >>> edge_origins([("a", "b"), ("b", "c")], {"a": 1990, "b": 1994, "c": 2001}).newer.tolist()
    ['b', 'c']
    """
    given = Flags(flags, PastFlags)
    with Job(given) as job:
        network, dated = _dated(graph, past, given, job)
        native, history = dated.parts()
        older, newer, arrival, origin = history.edge_origins(native, job)
    nodes = network._nodes_of(native.labels())
    columns = {"older": nodes[older], "newer": nodes[newer], "arrival": arrival, "origin": origin}
    return EdgeOrigins(columns, partial(_native.save_edge_origins, native, history))
