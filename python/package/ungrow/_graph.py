"""A graph in ungrow's own form."""

import pickle
from functools import cached_property
from typing import Any, Literal

from . import _native
from ._flags import FilePath
from ._nodes import Array, Attributes, frozen, label, objects
from ._phrases import counted

GraphFormat = Literal["tsv", "csv", "graphml", "gexf", "sif", "json", "ugr"]


class Graph:
    """A network as ungrow holds it: from `read_graph`, `grow` or `History.snapshot`.

    Every call accepts one, which saves reading or converting the same network again.
    """

    # On the class, since graphs that 0.1 pickled have neither.
    _attributes: Attributes | None = None
    # What reading decided, as JSON.
    _reading: str | None = None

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
        size = f"{counted(len(self), 'node')}, {counted(self.edge_count, 'edge')}"
        return f"<ungrow.Graph: {size}{', directed' if self.directed else ''}>"

    def __getstate__(self) -> dict[str, Any]:
        state = {name: value for name, value in vars(self).items() if name.startswith("_")}
        attributes = {name: values for name, values in (self._attributes or {}).items() if _can_pickle(values)}
        return state | {"_index": None, "_attributes": attributes}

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
        """The same network as a `networkx.Graph` or `DiGraph`, with the node attributes that went in.

        In a snapshot, each node also has its `arrival`, and its `anchor` if it has one.
        """
        import networkx

        graph: Any = networkx.DiGraph() if self.directed else networkx.Graph()
        graph.add_nodes_from(self.nodes.tolist())
        graph.add_edges_from(self.edges.tolist())
        for name, values in ((self._attributes or {}) | self._steps()).items():
            for node, attributes in graph.nodes(data=True):
                if node in values:
                    attributes[name] = values[node]
        return graph

    def write(self, path: FilePath, output_format: GraphFormat | None = None) -> None:
        """Write the graph, by default in the format that the extension names, else as an edge list."""
        _native.save_graph(self._native, path, output_format, self._history, self._shuffle)

    def _label(self, node: Any) -> str:
        return self._renamed.get(node) or label(node)

    def _nodes_of(self, labels: list[str]) -> Array:
        by_label = dict(zip(self._native.labels(), self.nodes.tolist(), strict=True))
        return objects([by_label[label] for label in labels])

    def _derived(self, native: _native.Graph, nodes: Array, history: _native.History | None = None) -> "Graph":
        """Another graph of the caller's nodes. A snapshot has a history, with the same node ids."""
        graph = Graph(native, nodes, self._renamed)
        graph._attributes, graph._history = self._attributes, history
        return graph

    def _steps(self) -> Attributes:
        if self._history is None:
            return {}
        nodes = self.nodes.tolist()
        arrivals, ids, anchors, _ = (column.tolist() for column in self._history.columns())
        return {
            "arrival": {nodes[id]: arrival for id, arrival in zip(ids, arrivals, strict=True)},
            "anchor": {nodes[id]: nodes[anchor] for id, anchor in zip(ids, anchors, strict=True) if anchor >= 0},
        }


def _can_pickle(value: object) -> bool:
    """An attribute that cannot be pickled is no reason to lose a result."""
    try:
        pickle.dumps(value)
    except Exception:
        return False
    return True
