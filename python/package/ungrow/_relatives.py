"""Each node's likeliest duplicates."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, Literal, Unpack

from . import _native
from ._flags import FilePath, Flags, InputFlags, check_counts
from ._graph import Graph
from ._job import Job
from ._nodes import Array, frozen
from ._phrases import counted
from ._sources import load
from ._table import Table


class Relatives(Table):
    """The result of `relatives`. A node's rows are together, best first.

    The columns, which are attributes too, are `node`, `rank` (from 1), `relative`, `score` (between 0 and 1),
    `shared` (the number of neighbours in common) and `linked`.
    """

    def __init__(self, native: _native.Relatives, graph: Graph) -> None:
        self._native = native
        self._graph = graph

    @cached_property
    def columns(self) -> dict[str, Array]:
        """Each column by name. The arrays are read-only."""
        columns = self._native.columns()
        for name in ("node", "relative"):
            columns[name] = self._graph.nodes[columns[name]]
        return {name: frozen(column) for name, column in columns.items()}

    def __getattr__(self, name: str) -> Array:
        if name not in ("node", "rank", "relative", "score", "shared", "linked"):
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
        return self.columns[name]

    def write(self, path: FilePath, output_format: Literal["tsv", "csv", "json"] | None = None) -> None:
        """Write the table, by default in the format that the extension names, else as `tsv`."""
        self._native.write(path, output_format)

    def _caption(self) -> str:
        return f"Relatives of {counted(int((self.rank == 1).sum()), 'node')}"


def relatives(
    graph: Any, nodes: Iterable[Any] | None = None, *, top: int = 10, seed: int = 0, **flags: Unpack[InputFlags]
) -> Relatives:
    """Rank each node's likeliest duplicates, by the neighbours that they share.

    Args:
        graph: Anything that `read_graph` takes. Its keyword arguments work here too.
        nodes: The nodes to ask about, or one string. By default, all.
        top: The most relatives to list for each node.
        seed: Decides ties.

    >>> found = relatives([("a", "b"), ("a", "x"), ("b", "x"), ("x", "y")], ["a"], top=1)
    >>> found.relative.tolist(), found.shared.tolist()
    (['b'], [1])
    """
    given = Flags(flags, InputFlags)
    check_counts(top=top, seed=seed)
    with Job(given) as job:
        network = load(graph, given, job)
        asked = [nodes] if isinstance(nodes, str) else nodes
        labels = None if asked is None else [network._label(node) for node in asked]
        return Relatives(_native.Relatives(network._native, labels, top, seed, job), network)
