"""A graph in ungrow's own form."""

from functools import cached_property
from typing import Any, Literal

from . import _native
from ._flags import FilePath
from ._nodes import Array, frozen, label, objects

GraphFormat = Literal["tsv", "csv", "graphml", "gexf", "sif", "json", "ugr"]


class Graph:
    """A network as ungrow holds it: from `read_graph`, `grow` or `History.snapshot`.

    Every call accepts one, which saves reading or converting the same network again.
    """

    def __init__(self, native: _native.Graph, nodes: Array | None = None, renamed: dict[Any, str] | None = None):
        self._native = native
        # By node id. A file's nodes are its labels, which become Python strings only if asked for.
        self._objects = nodes
        self._renamed = renamed or {}
        # The file that it was read from, and what reading decided.
        self._origin: tuple[str, str] | None = None
        # A `.ugr` file that holds exactly this graph.
        self._index: str | None = None
        self._history: _native.History | None = None
        self._shuffle: int | None = None

    def __len__(self) -> int:
        return self._native.node_count

    def __repr__(self) -> str:
        return f"<ungrow.Graph: {len(self)} nodes, {self.edge_count} edges{', directed' if self.directed else ''}>"

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name.startswith("_")} | {"_index": None}

    @property
    def edge_count(self) -> int:
        """The number of undirected edges."""
        return self._native.edge_count

    @property
    def directed(self) -> bool:
        """Whether the direction of the edges was kept."""
        return self._native.directed

    @cached_property
    def nodes(self) -> Array:
        """Every node, as it went in. Those of a file are strings."""
        return frozen(objects(self._native.labels()) if self._objects is None else self._objects)

    @cached_property
    def edges(self) -> Array:
        """A row of two nodes for each edge, or for each arc if the graph is directed."""
        return frozen(self.nodes[self._native.ends()].reshape(-1, 2))

    def to_networkx(self) -> Any:
        """The same network as a `networkx.Graph` or `DiGraph`."""
        import networkx

        graph: Any = networkx.DiGraph() if self.directed else networkx.Graph()
        graph.add_nodes_from(self.nodes.tolist())
        graph.add_edges_from(self.edges.tolist())
        return graph

    def write(self, path: FilePath, output_format: GraphFormat | None = None) -> None:
        """Write the graph, by default in the format that the extension names, else as an edge list."""
        _native.save_graph(self._native, path, output_format, self._history, self._shuffle)

    def _label(self, node: Any) -> str:
        return self._renamed.get(node) or label(node)
