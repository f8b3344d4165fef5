"""Turns whatever holds a network into a `Graph`. No library is imported here but NumPy."""

import os
import warnings
from collections.abc import Collection, Iterable, Mapping
from itertools import chain
from typing import Any, NamedTuple, Unpack

import numpy as np

from . import _native
from ._flags import Flags, InputFlags
from ._graph import Graph
from ._job import Job
from ._nodes import Array, Attributes, by_name, distinct_labels, indices, is_instance, label, number, objects
from ._table import Table


def read_graph(graph: Any, **flags: Unpack[InputFlags]) -> Graph:
    """Read or convert a network once, to use it many times.

    Args:
        graph: A path in any format that the command line reads; a networkx, igraph or rustworkx
            graph; a SciPy sparse adjacency matrix; a NumPy array or a list with a row per edge; or
            a pandas frame of edges. Weights, self-loops and repeated edges are ignored.
        directed: Keep the direction of the edges, for dating by direction and for the directed forest fire.
        node_list: More nodes, as a path or an iterable, for those that have no edge.
        largest_component: Keep only the largest connected component.
        columns: The two columns of a table that hold the ends of an edge. A number counts from 1.
        format, header, no_header, delimiter, comment, no_quotes, encoding, sheet, min_score,
            score_column, decimal: For files, as on the command line.
        threads: Threads to use. By default, all cores.
        quiet: Show no progress, and no note of what was read.
        progress: Called with a stage, the work done and its total, in place of the progress bar.
    """
    given = Flags(flags, InputFlags)
    with Job(given) as job:
        return load(graph, given, job)


def load(source: Any, flags: Flags, job: Job, *, for_dating: bool = False) -> Graph:
    """The graph that `source` holds, under the input flags. For dating, it warns of directions that would help."""
    if isinstance(source, str | os.PathLike):
        return _read(os.fspath(source), flags, job, for_dating)
    is_frame = is_instance(source, "pandas", "DataFrame")
    asked = set(flags.among(InputFlags)) - ({"columns", "directed"} if is_frame else {"directed"})
    for name in sorted(asked - {"node_list", "largest_component"}):
        raise ValueError(f"{name} applies only to a file")
    directed = bool(flags.directed)
    if isinstance(source, Graph):
        graph = source
        if for_dating and not directed:
            _warn(graph._native.direction_suggestion(job), stacklevel=4)
    else:
        parts = _parts(source, flags)
        graph = _build(parts, directed, job)
        graph._attributes = _attributes(source, parts.nodes)
        if for_dating and not directed and parts.has_directions:
            _warn(_build(parts, True, job)._native.direction_suggestion(job), stacklevel=4)
    if directed and not graph.directed:
        raise ValueError("directed needs a graph whose edges have directions")
    return _filter(graph, flags, job) if asked or graph.directed != directed else graph


def _warn(message: str | None, stacklevel: int) -> None:
    if message is not None:
        warnings.warn(message, stacklevel=stacklevel)


def _extra_nodes(flags: Flags) -> list[Any]:
    listed = flags.node_list
    if isinstance(listed, str | os.PathLike):
        return _native.read_nodes(listed, bool(flags.strict))
    return [] if listed is None else list(listed)


def _read(path: str, flags: Flags, job: Job, for_dating: bool) -> Graph:
    extra_nodes = list(map(label, _extra_nodes(flags)))
    native, summary, reading, suggestion = _native.Graph.read(path, extra_nodes, for_dating, flags, job)
    job.note(summary)
    _warn(suggestion, stacklevel=5)
    graph = Graph(native)
    graph._origin, graph._reading = (path, summary), reading
    if path.endswith(".ugr") and set(flags.among(InputFlags)) <= {"directed"}:
        graph._index = os.path.abspath(path)
    return graph


def _filter(graph: Graph, flags: Flags, job: Job) -> Graph:
    by_label = {graph._label(node): node for node in _extra_nodes(flags)}
    kept = {name: flags.given.get(name) for name in ("largest_component", "directed")}
    native = graph._native.reread(list(by_label), Flags(kept, InputFlags), job)
    by_label.update(zip(graph._native.labels(), graph.nodes.tolist(), strict=True))
    return graph._derived(native, objects(list(map(by_label.__getitem__, native.labels()))))


class _Parts(NamedTuple):
    nodes: Array
    ends: Array  # The two ends of each edge in turn, as indices into `nodes`.
    has_directions: bool = True


def _build(parts: _Parts, directed: bool, job: Job) -> Graph:
    labels: Array | list[str]
    if parts.nodes.dtype.kind in "iu" and parts.nodes.max(initial=0) <= np.iinfo(np.int64).max:
        labels, renamed = parts.nodes.astype(np.int64), None
    else:
        labels, renamed = distinct_labels(parts.nodes)
    ends = np.ascontiguousarray(parts.ends, dtype=np.uint32).ravel()
    return Graph(_native.Graph.from_edges(labels, ends, directed and parts.has_directions, job), parts.nodes, renamed)


def _parts(source: Any, flags: Flags) -> _Parts:
    if is_instance(source, "networkx", "Graph"):
        return _Parts(objects(source), indices(source, chain.from_iterable(source.edges())), source.is_directed())
    if is_instance(source, "igraph", "Graph"):
        names = source.vs["name"] if "name" in source.vs.attributes() else [None] * source.vcount()
        ends = np.fromiter(chain.from_iterable(source.get_edgelist()), dtype=np.uint32)
        return _Parts(_names_or(names, np.arange(source.vcount())), ends, source.is_directed())
    if is_instance(source, "rustworkx", "PyGraph", "PyDiGraph"):
        # Removing a node leaves a gap in the indices.
        held = np.array(source.node_indices(), dtype=np.int64)
        places = np.searchsorted(held, np.array(source.edge_list(), dtype=np.int64))
        return _Parts(_names_or(source.nodes(), held), places, is_instance(source, "rustworkx", "PyDiGraph"))
    if is_instance(source, "scipy.sparse", "sparray", "spmatrix"):
        if source.ndim != 2 or source.shape[0] != source.shape[1]:
            raise ValueError(f"an adjacency matrix must be square, but this one has shape {source.shape}")
        return _Parts(np.arange(source.shape[0]), np.column_stack(source.nonzero()))
    if is_instance(source, "pandas", "DataFrame"):
        return _from_frame(source, flags.given.get("columns"))
    if isinstance(source, np.ndarray):
        return _from_array(np.asarray(source))
    if isinstance(source, Iterable) and not isinstance(source, Mapping | bytes):
        return _from_pairs(list(source))
    advice = "the network comes first" if isinstance(source, Table) else "see help(ungrow.read_graph)"
    raise TypeError(f"cannot take a graph from {type(source).__name__}; {advice}")


def _attributes(source: Any, nodes: Array) -> Attributes:
    """`nodes` are in the order of the source."""
    if is_instance(source, "networkx", "Graph"):
        return by_name(nodes, source.nodes.values())
    if is_instance(source, "rustworkx", "PyGraph", "PyDiGraph"):
        return by_name(nodes.tolist(), source.nodes())
    if is_instance(source, "igraph", "Graph"):
        columns = {name: zip(nodes.tolist(), source.vs[name], strict=True) for name in source.vs.attributes()}
        return {name: {node: value for node, value in rows if value is not None} for name, rows in columns.items()}
    return {}


def _names_or(names: Collection[Any], positions: Array) -> Array:
    """The names, if they tell the nodes apart."""
    try:
        distinct = set(names) - {None}
    except TypeError:
        return positions
    return objects(names) if len(distinct) == len(names) else positions


def labelled_pairs(source: Any, graph: Graph) -> list[tuple[str, str]]:
    """The labels in `graph` of pairs of nodes, given as a mapping or as edges may be."""
    parts = _parts(source.items() if isinstance(source, Mapping) else source, Flags({}, InputFlags))
    labels = list(map(graph._label, parts.nodes))
    return [(labels[one], labels[other]) for one, other in parts.ends.reshape(-1, 2).tolist()]


def _from_pairs(pairs: list[Any]) -> _Parts:
    for pair in pairs:
        if isinstance(pair, str | bytes) or not isinstance(pair, Collection) or len(pair) != 2:
            raise ValueError(f"an edge must be a pair of nodes, not {pair!r}")
    return _from_array(objects(list(chain.from_iterable(pairs))).reshape(-1, 2))


def _from_array(edges: Array) -> _Parts:
    if edges.ndim != 2 or edges.shape[1] != 2:
        raise ValueError(
            f"an array of edges must have shape (edges, 2), not {edges.shape}; "
            "pass an adjacency matrix as scipy.sparse.csr_array(matrix)"
        )
    nodes, ends = number(edges.ravel())
    if (nodes.dtype.kind == "f" and np.isnan(nodes).any()) or (nodes.dtype == object and any(map(_is_missing, nodes))):
        raise ValueError("an edge has a missing end; give nodes that have no edge as node_list")
    return _Parts(nodes, ends)


def _is_missing(node: object) -> bool:
    return node is None or (isinstance(node, float) and node != node)


def _from_frame(frame: Any, columns: Any) -> _Parts:
    """A row with one end missing is a node with no edge."""
    import pandas

    if columns is None and _is_adjacency(frame):
        linked = frame.loc[:, frame.index].fillna(0).to_numpy() != 0
        return _Parts(objects(frame.index.tolist()), np.argwhere(linked))
    source, target = (frame.iloc[:, position] for position in end_columns(frame, columns, ("source", "target")))
    if source.dtype == target.dtype and isinstance(source.dtype, np.dtype) and source.dtype.kind in "iu":
        return _from_array(np.column_stack([source, target]))
    if source.dtype != target.dtype:
        source, target = source.astype(object), target.astype(object)
    codes, nodes = pandas.concat([source, target]).factorize()
    ends = codes.reshape(2, -1).T
    return _Parts(objects(nodes.tolist()), ends[(ends >= 0).all(axis=1)])


def _is_adjacency(frame: Any) -> bool:
    """Two rows and two columns with pandas' default labels are two edges."""
    rows, columns = frame.index, frame.columns
    return len(rows) == len(columns) and set(rows) == set(columns) and list(rows) != [0, 1] and rows.is_unique


def end_columns(frame: Any, asked: Any, usual: tuple[str, str]) -> list[int]:
    """The positions of two columns: those asked for, else those with the usual names, else the only two."""
    names = list(frame.columns)
    if asked is None:
        lowered = [str(name).lower() for name in names]
        if all(name in lowered for name in usual):
            return [lowered.index(name) for name in usual]
        if len(names) == 2:
            return [0, 1]
        raise ValueError(f"cannot tell which two of the columns {names} to use; name them {usual}, or pass only those")
    asked = asked.split(",") if isinstance(asked, str) else list(asked)
    if len(asked) == 2 and all(name in names for name in asked):
        return [names.index(name) for name in asked]
    if len(asked) == 2 and all(str(name).isdecimal() and 1 <= int(name) <= len(names) for name in asked):
        return [int(name) - 1 for name in asked]
    raise ValueError(f"expected two of the columns {names}, not {asked}")
