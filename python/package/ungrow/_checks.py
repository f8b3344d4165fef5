"""`info`, `verify` and `annotate`: what a network holds, and whether its history stands up."""

import json
import os
from functools import partial
from typing import Any, Unpack

import numpy as np

from . import _annotations, _native
from ._flags import AnnotateFlags, FilePath, Flags, InputFlags, ReverseFlags, check_counts
from ._graph import Graph
from ._history import History, as_history, to_replay
from ._job import Job
from ._nodes import Array, objects
from ._phrases import counted
from ._results import Record, WordedRecord
from ._sources import labelled_pairs, load
from ._table import PlainTable


class Info(WordedRecord):
    """A network's basic figures: a dict with the keys of `ungrow info --json`. `read` is None unless it was a file."""

    nodes: int
    edges: int
    arcs: int | None
    isolated: int
    components: int
    largest_component: int
    min_degree: int
    median_degree: int
    mean_degree: float
    max_degree: int
    density: float
    fingerprint: str
    read: dict[str, Any] | None


def info(graph: Any, **flags: Unpack[InputFlags]) -> Info:
    """Show what was read, what was dropped, and basic statistics.

    Args:
        graph: Anything that `read_graph` takes. Its keyword arguments work here too.

    >>> info([("a", "b"), ("b", "c"), ("x", "y")]).components
    2
    """
    given = Flags(flags, InputFlags)
    with Job(given, shows_notes=False) as job:
        network = load(graph, given, job)
        encoded, text, number = network._native.statistics(job)
    fingerprint = f"{number:016x}"
    values = json.loads(encoded) | {"fingerprint": fingerprint, "read": json.loads(network._reading or "null")}
    summary = "" if network._origin is None else f"{network._origin[1]}\n\n"
    return Info(values, f"{summary}{text}fingerprint  {fingerprint}")


class Verdict(Record):
    """The outcome of `verify`: a dict with the keys of `ungrow verify --json`. It is true if the history passed.

    Attributes:
        steps: The steps in the history.
        checked: The steps that were checked, a failing one included.
        violation: None, or the `arrival`, `node` and `reason` of the newest step that failed.
    """

    steps: int
    checked: int
    violation: dict[str, Any] | None

    def __bool__(self) -> bool:
        return self.violation is None


def verify(graph: Any, history: History | FilePath, *, every: int = 1, **flags: Unpack[ReverseFlags]) -> Verdict:
    """Replay a history and check that each step is a most likely one. A step that is not raises nothing.

    A history from `refine` is held only to the log-likelihoods that it records.

    Args:
        graph: Anything that `read_graph` takes. Its keyword arguments work here too.
        history: A history, or the path of ungrow's or NetArch's file.
        every: Check only the newest step and every so many after it.
        model, qmod, qcon, burn, scoring: As in `reverse`. They override what the history records.

    >>> from ungrow import reverse
    >>> edges = [("a", "b"), ("a", "c"), ("b", "c"), ("c", "d")]
    >>> verify(edges, reverse(edges))
    {'steps': 3, 'checked': 3, 'violation': None}
    """
    given = Flags(flags, ReverseFlags)
    check_counts(every=every)
    with Job(given) as job:
        modelled = to_replay(as_history(history)._native, given, job)
        network = load(graph, given, job)
        verdict = Verdict(json.loads(_native.verify(network._native, modelled, every, job)))
    if verdict.violation is not None:
        (verdict.violation["node"],) = network._nodes_of([verdict.violation["node"]])
    return verdict


class Coreness(PlainTable):
    """The nodes that are in just one group and have an annotated neighbour, oldest first.

    Attributes:
        node, group, arrival: The node as it went in, the name of its group, and its arrival.
        coreness: The share of its annotated neighbours that are in the same group.
    """

    node: Array
    group: Array
    arrival: Array
    coreness: Array

    def __init__(self, rows: list[dict[str, Any]], graph: Graph, table: tuple[bytes, bytes]) -> None:
        columns = {
            "node": graph._nodes_of([row["node"] for row in rows]),
            "group": objects([row["group"] for row in rows]),
            "arrival": np.array([row["arrival"] for row in rows], dtype=int),
            "coreness": np.array([row["coreness"] for row in rows], dtype=float),
        }
        super().__init__(columns, partial(_native.save_written, table))

    def _caption(self) -> str:
        return f"Coreness of {counted(len(self), 'node')}"


class Annotation(WordedRecord):
    """A history against what else is known: a dict with the keys of `ungrow annotate --json`. It shows as a report.

    Attributes:
        groups: How often pairs of nodes share a group, and the test of coreness against age.
        pairs: How often pairs of nodes are known ones.
        coreness: With groups, the table behind that test.
    """

    groups: dict[str, Any] | None
    pairs: dict[str, Any] | None
    coreness: Coreness | None = None


def annotate(
    graph: Any,
    history: History | FilePath,
    *,
    groups: Any = None,
    pairs: Any = None,
    permutations: int | None = None,
    seed: int = 0,
    **flags: Unpack[AnnotateFlags],
) -> Annotation:
    """Check a history against groups of nodes, such as complexes, or known pairs, such as paralogs.

    Args:
        graph: Anything that `read_graph` takes. Its keyword arguments work here too.
        history: A history, or the path of ungrow's or NetArch's file.
        groups, group_columns: As in `report`.
        pairs: A path, a mapping from node to node, or pairs in any form that edges may take.
        permutations: Shuffles in the test of coreness. By default 9,999, and fewer above 20,000 nodes.
        seed: Decides the shuffles.

    >>> from ungrow import reverse
    >>> edges = [("a", "b"), ("a", "c"), ("b", "c"), ("c", "d"), ("d", "e")]
    >>> annotate(edges, reverse(edges), pairs=[("a", "b")]).pairs["present_day_pairs"]["share"]
    1.0
    """
    given = Flags(flags, AnnotateFlags)
    check_counts(permutations=permutations, seed=seed)
    if groups is None and pairs is None:
        raise ValueError("give groups or pairs, or both")
    if groups is None and permutations is not None:
        raise ValueError("permutations applies only with groups")
    values: dict[str, Any] = {"groups": None, "pairs": None}
    texts, coreness = [], None
    with Job(given) as job:
        native = as_history(history)._native
        network = load(graph, given, job)
        if (members := _annotations.groups(groups, network, given, job)) is not None:
            encoded, text, table = _native.check_groups(network._native, native, members, permutations, seed, job)
            values["groups"] = json.loads(encoded)
            texts.append(text)
            coreness = Coreness(values["groups"]["coreness"]["nodes"], network, table)
        if pairs is not None:
            encoded, text = _native.check_pairs(network._native, native, _known_pairs(pairs, network, given, job), job)
            values["pairs"] = json.loads(encoded)
            texts.append(text)
        if len(native) > 1 and native.columns()[2].max() < 0:
            job.note("the history has no anchors, so there are no inferred pairs to check")
    annotation = Annotation(values, "\n".join(texts).rstrip())
    annotation.coreness = coreness
    return annotation


def _known_pairs(source: Any, graph: Graph, flags: Flags, job: Job) -> list[tuple[str, str]]:
    if not isinstance(source, str | os.PathLike):
        return labelled_pairs(source, graph)
    return _annotations.read_table(_native.read_pairs, source, "", Flags({"strict": flags.strict}, InputFlags), job)
