"""The commands, as functions."""

import json
import os
import warnings
from concurrent.futures import Executor
from functools import partial
from typing import Any, Literal, Unpack

import numpy as np

from . import _annotations, _native
from ._executors import scattering
from ._flags import (
    CompareFlags,
    FilePath,
    Flags,
    GrowFlags,
    InferenceFlags,
    InputFlags,
    ReportFlags,
    ReverseFlags,
    check_counts,
)
from ._graph import Graph
from ._history import History, as_history, to_continue
from ._job import Job
from ._nodes import label
from ._results import Ages, Comparison, Fit, Report
from ._sources import load


def reverse(
    graph: Any,
    *,
    engine: Literal["fast", "naive"] = "fast",
    seed: int | None = None,
    stop_at: int = 1,
    from_: History | FilePath | None = None,
    checkpoint: FilePath | None = None,
    dense_memory: int | None = None,
    **flags: Unpack[ReverseFlags],
) -> History:
    """Infer a history: undo the most likely last step, again and again.

    Args:
        graph: Anything that `read_graph` takes. Its keyword arguments work here too.
        model: "dmc" (the default), "pa" or "ff".
        qmod: DMC: the probability that one copy of a duplicated edge is lost. By default 0.4.
        qcon: DMC: the probability that a duplicate is linked to its anchor. By default 0.9.
        scoring: DMC and PA: "paper" (the default), or "netarch" for the original program's.
        burn: FF: the burning probability. By default 0.2.
        back_burn: FF with `directed`: the same along incoming edges. By default 0.1.
        simulations: FF: score by this many plain simulations, as the paper does.
        engine: "naive" is the paper's loop, for checking. Both take the same steps.
        seed: Decides ties. By default 0.
        stop_at: Stop when this many nodes remain.
        from_: A partial history to continue, or its path. The model and the seed are the ones that it records.
        checkpoint: Keep the history so far in this file as the run goes, and on Ctrl-C.
        dense_memory: DMC: the most megabytes to spend on a matrix. By default 1000.

    >>> history = reverse([("a", "b"), ("a", "c"), ("b", "c"), ("c", "d")])
    >>> sorted([history.node[-1], history.anchor[-1]])
    ['a', 'b']
    """
    given = Flags(flags, ReverseFlags)
    check_counts(seed=seed, stop_at=stop_at, dense_memory=dense_memory)
    if dense_memory is not None and (given.model not in (None, "dmc") or engine != "fast"):
        raise ValueError("dense_memory applies only to the fast engine of the dmc model")
    with Job(given) as job:
        own: dict[str, Any] = {"engine": engine, "seed": seed, "stop_at": stop_at, "dense_memory": dense_memory}
        own |= {"start": to_continue(from_, given), "checkpoint": checkpoint}
        network = load(graph, given, job)
        if checkpoint is not None and network._origin is not None and _is_same_file(checkpoint, network._origin[0]):
            raise ValueError(f"{os.fspath(checkpoint)} is an input; refusing to overwrite it")
        return History(_native.reverse(network._native, own, given, job), network)


def _is_same_file(one: FilePath, other: FilePath) -> bool:
    return os.path.exists(one) and os.path.exists(other) and os.path.samefile(one, other)


def grow(nodes: int, *, noise: float = 0.0, seed: int = 0, **flags: Unpack[GrowFlags]) -> tuple[Graph, History]:
    """Run a model forwards, and return the graph with its true history.

    The nodes are the integers from 0, in an order that says nothing of their age.

    Args:
        nodes: The number of nodes to reach.
        model, qmod, qcon, burn, back_burn, directed: As in `reverse`.
        k: PA: the edges that each new node brings. By default 3.
        noise: The share of the edges to replace by random ones.
        seed: Decides every random choice.
        threads, quiet, progress: As in `read_graph`.
    """
    given = Flags(flags, GrowFlags)
    check_counts(nodes=nodes, seed=seed)
    with Job(given) as job:
        native, truth = _native.grow(nodes, noise, seed, given, job)
    graph = Graph(native, np.arange(nodes))
    graph._shuffle = seed
    return graph, History(truth, graph)


def ages(
    graph: Any,
    *,
    known: Any = None,
    founders: bool = False,
    runs: int | None = None,
    seed: int = 0,
    executor: Executor | None = None,
    scratch: FilePath | None = None,
    **flags: Unpack[InferenceFlags],
) -> Ages:
    """Estimate when each node arrived, with a 90% interval.

    Args:
        graph: Anything that `read_graph` takes. Its keyword arguments work here too.
        directed: Date the nodes by their arcs, if those point from newer to older as citations do.
        founders: Also find the smallest set of nodes that holds the first with 90% confidence.
        known: The ages of five or more nodes, as numbers or dates, smaller being older: a path, a mapping
            or series from node to time, a frame with the columns `node` and `time`, or the name of a node attribute.
        time_columns, date_order: How to read `known`. These and the other `time_` flags are the command line's.
        model, qmod, qcon, k, burn, scoring: As in `reverse`, but what is not given is fitted.
        runs: The number of reversals to average. By default from 8 for a small graph to 2.
        seed: Decides every random choice.
        executor: Runs the independent tasks, such as `client.get_executor()` for Dask. The result
            is the same as without it.
        scratch: A folder that the workers can read, for a temporary `.ugr` copy of the graph.
            None is made if `graph` is the path of a `.ugr` file.
    """
    given = Flags(flags, InferenceFlags)
    check_counts(runs=runs, seed=seed)
    with Job(given) as job:
        network = load(graph, given, job, for_dating=True)
        times = _annotations.times_of(known, network, given, job)
        with scattering(job, network, executor, scratch):
            own = {"runs": runs, "founders": founders, "seed": seed}
            estimate = Ages(_native.ages(network._native, times, own, given, job), network)
    is_reversed = estimate.direction is not None and estimate.direction["used"] == "reversed"
    if is_reversed or (estimate.validation is not None and estimate.validation["runs_backwards"]):
        warnings.warn(estimate.advice, stacklevel=2)
    return estimate


def fit(
    graph: Any,
    *,
    truth: Any = None,
    seed: int = 0,
    executor: Executor | None = None,
    scratch: FilePath | None = None,
    **flags: Unpack[InferenceFlags],
) -> Fit:
    """Estimate each model's parameters, and say which model fits, if any.

    Args:
        graph: Anything that `read_graph` takes. Its keyword arguments work here too.
        truth: Known ages, as for `ages`. A grid of parameters is then also swept against them.
        model, qmod, qcon, k, burn: Naming a model, or a parameter of one, rules out the others.
        seed, executor, scratch: As in `ages`.
    """
    given = Flags(flags, InferenceFlags)
    check_counts(seed=seed)
    with Job(given) as job:
        network = load(graph, given, job)
        times = _annotations.times_of(truth, network, given, job)
        with scattering(job, network, executor, scratch):
            encoded, text = _native.fit(network._native, times, seed, given, job)
    return Fit(json.loads(encoded), text)


def compare(
    truth: Any,
    predicted: Any,
    *,
    graph: Any = None,
    permutations: int | None = None,
    seed: int = 0,
    **flags: Unpack[CompareFlags],
) -> Comparison:
    """Score a history or estimated ages against the truth, on the nodes that both have.

    Args:
        truth: A `History`, `Ages`, the path of either, or known ages as for `ages`.
        predicted: Likewise. The `anchor` score needs two histories.
        graph: The network, to show what sorting by degree scores. Input flags apply to it.
        time_columns, date_order: How to read `truth`. These and the other `time_` flags are the command line's.
        permutations: Shuffles in the test of age classes.
        seed: Decides the shuffles, and ties in degree.
    """
    given = Flags(flags, CompareFlags)
    check_counts(permutations=permutations, seed=seed)
    if graph is None and (unused := given.among(InputFlags)):
        raise ValueError(f"{unused[0]} applies only with a graph")
    renamed: dict[Any, str] = {}
    for side in (truth, predicted):
        renamed |= getattr(side.graph if isinstance(side, History) else side, "_renamed", {})

    with Job(given) as job:
        network = None if graph is None else load(graph, given, job)
        renamed |= {} if network is None else network._renamed

        def order(side: Any, flags: Flags, predicted: Any = None) -> Any:
            side = _annotations.resolved(side, network)
            if isinstance(side, History | Ages):
                return side._native
            if isinstance(side, str | os.PathLike):
                return _annotations.read_table(partial(_native.Stored.read, predicted), side, "time_", flags, job)
            return _annotations.times(side, lambda node: renamed.get(node) or label(node), flags, job)

        prediction = order(predicted, Flags({"strict": given.strict}, CompareFlags))
        orders = order(truth, given, prediction), prediction
        native = None if network is None else network._native
        return Comparison(json.loads(_native.compare(orders, native, permutations, seed, job)))


def report(
    graph: Any,
    output: FilePath | None = None,
    *,
    history: History | FilePath | None = None,
    known: Any = None,
    groups: Any = None,
    title: str | None = None,
    seed: int = 0,
    **flags: Unpack[ReportFlags],
) -> Report:
    """Make one self-contained page about a network's history.

    Args:
        graph: Anything that `read_graph` takes. Its keyword arguments work here too.
        output: Also write the page to this file.
        history: A history to show, instead of inferring one.
        known: Known ages, as for `ages`.
        groups: The groups that nodes belong to: a path, a mapping or series from node to group or
            to a list of groups, a frame with the columns `node` and `group`, or the name of a node attribute.
        group_columns: The two columns of `groups` to read. The other `group_` flags are the command line's.
        title: The page's title. By default, the name of the graph's file.
        model, qmod, qcon, k, burn, scoring, seed: As in `ages`.
    """
    given = Flags(flags, ReportFlags)
    check_counts(seed=seed)
    with Job(given) as job:
        files = {"History": history}
        history = None if history is None else as_history(history)
        if history is not None and history.parameters.get("directed"):
            given.given["directed"] = True
        network = load(graph, given, job, for_dating=True)
        known, groups = _annotations.resolved(known, network), _annotations.resolved(groups, network)
        files |= {"Known ages": known, "Groups": groups}
        sources = [
            f"{what}: {os.path.basename(file)}" for what, file in files.items() if isinstance(file, str | os.PathLike)
        ]
        if network._origin is not None:
            # Without its folder, as the page may be passed on.
            path, summary = network._origin
            sources.insert(0, summary.replace(path, os.path.basename(path)))
            title = os.path.basename(path) if title is None else title
        own = {
            "title": title,
            "sources": sources,
            "history": None if history is None else history._native,
            "known": _annotations.times_of(known, network, given, job),
            "groups": _annotations.groups(groups, network, given, job),
            "seed": seed,
        }
        page = Report(*_native.report(network._native, own, given, job))
    if output is not None:
        page.write(output)
    return page
