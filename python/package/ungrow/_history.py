"""The result of a reversal, and the truth of a growth."""

import json
import os
from functools import cached_property, partial
from typing import Any, Literal, Self, Unpack

from . import _native
from ._flags import FilePath, Flags, InputFlags, ReverseFlags, check_counts
from ._graph import Graph
from ._job import Job
from ._nodes import Array, frozen, objects, take
from ._phrases import counted
from ._sources import load
from ._table import PlainTable, Table


class Lineages(PlainTable):
    """Each node's place in the anchor tree, oldest first, with the columns of `ungrow tree --table`.

    Attributes:
        node, arrival, anchor: As in the history.
        depth: The duplications between the root and the node as it is today.
        anchored: The number of nodes that copied from it.
        descendants: The number of those, of the nodes that copied from them, and so on.
    """

    node: Array
    arrival: Array
    anchor: Array
    depth: Array
    anchored: Array
    descendants: Array

    def _caption(self) -> str:
        return f"Lineages of {counted(len(self), 'node')}"


class History(Table):
    """The order in which a network's nodes arrived, and what each was copied from.

    It has a row per node, oldest first, and can be pickled.

    Attributes:
        graph: The network that it belongs to. None if it was read without one.
    """

    def __init__(self, native: _native.History, graph: Graph | None) -> None:
        # With a graph, the history shares its node ids.
        self._native = native if graph is None else native.aligned_to(graph._native)
        self.graph = graph

    @classmethod
    def read(cls, path: FilePath, graph: Any = None, **flags: Unpack[ReverseFlags]) -> Self:
        """Read a history that ungrow or NetArch wrote.

        Args:
            path: The file, in any format that `write` offers.
            graph: Its network, which `snapshot` needs. Nodes are then that graph's own objects.
            **flags: Model flags, for a file that records no model, and input flags for `graph`.
        """
        given = Flags(flags, ReverseFlags)
        with Job(given) as job:
            native = _native.History.read(path, given, job)
            given.given["directed"] = json.loads(native.parameters())["directed"]
            for name in given.among(InputFlags):
                if graph is None and name != "directed":
                    raise ValueError(f"{name} applies only with a graph")
            return cls(native, None if graph is None else load(graph, given, job))

    def __len__(self) -> int:
        return len(self._native)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._native, self.graph)

    @cached_property
    def _steps(self) -> tuple[Array, ...]:
        return tuple(map(frozen, self._native.columns()))

    @cached_property
    def _nodes(self) -> Array:
        return objects(self._native.labels()) if self.graph is None else self.graph.nodes

    @property
    def arrival(self) -> Array:
        """The size of the network once the node had arrived; 0 for nodes that `stop_at` left."""
        return self._steps[0]

    @cached_property
    def node(self) -> Array:
        """The nodes, as they went in."""
        return frozen(self._nodes[self._steps[1]])

    @cached_property
    def anchor(self) -> Array:
        """The older node that each one copied from. None for the first node and under PA."""
        return frozen(take(self._nodes, self._steps[2]))

    @property
    def log_likelihood(self) -> Array:
        """The natural logarithm of each step's probability; NaN where it is unknown."""
        return self._steps[3]

    @cached_property
    def _supports(self) -> dict[str, Array]:
        return dict(zip(("size", "support"), map(frozen, self._native.supports() or ()), strict=False))

    @property
    def size(self) -> Array | None:
        """In a refined history, how many of today's nodes descend from each node and its anchor."""
        return self._supports.get("size")

    @property
    def support(self) -> Array | None:
        """In a refined history, the probability that just those are a subtree of the true one."""
        return self._supports.get("support")

    @property
    def refined(self) -> str | None:
        """Which history `refine` gave, "consensus" or "likeliest". None for any other history."""
        return self._native.refined

    @property
    def columns(self) -> dict[str, Array]:
        """The four columns by name, and in a refined history `size` and `support`."""
        return {name: getattr(self, name) for name in ("arrival", "node", "anchor", "log_likelihood")} | self._supports

    @property
    def parameters(self) -> dict[str, Any]:
        """The model, its parameters and the seed, as far as they are known, as keyword arguments."""
        named = json.loads(self._native.parameters()) | {"seed": self._native.seed}
        return {name: value for name, value in named.items() if value is not None and value is not False}

    def snapshot(self, nodes: int) -> Graph:
        """The network when it had this many nodes."""
        check_counts(nodes=nodes)
        if self.graph is None:
            raise ValueError("a snapshot needs the network: use History.read(path, graph)")
        native, history = self._native.snapshot(self.graph._native, nodes)
        return self.graph._derived(native, self.node[:nodes].copy(), history)

    def lineages(self) -> Lineages:
        """Each node's depth in the anchor tree, and how many descend from it. A PA history has no tree."""
        columns = {"node": self.node, "arrival": self.arrival, "anchor": self.anchor}
        columns.update(zip(("depth", "anchored", "descendants"), self._native.lineages(), strict=True))
        return Lineages(columns, partial(_native.save_lineages, self._native))

    def newick(self) -> str:
        """The anchor tree in Newick format. A PA history has none."""
        return self._native.newick()

    def write(self, path: FilePath, output_format: Literal["tsv", "csv", "json", "netarch"] | None = None) -> None:
        """Write the history, by default in the format that the extension names, else as `tsv`."""
        _native.save_history(self._native, path, output_format)

    def write_support(self, path: FilePath) -> None:
        """Write a refined history's `node`, `anchor`, `size` and `support`, as `tsv` or `csv`."""
        _native.save_supports(self._native, path)

    def _caption(self) -> str:
        words = "".join(f", {name}={value}" for name, value in self.parameters.items())
        return f"History of {counted(len(self), 'node')}{words}"


def to_continue(history: History | FilePath | None, given: Flags) -> _native.History | None:
    """The history that `from_` names. If its model is directed, `given` then asks for directions too."""
    if history is None:
        return None
    history = as_history(history)
    if history.parameters.get("directed"):
        given.given["directed"] = True
    return history._native


def to_replay(history: _native.History, given: Flags, job: Job) -> _native.History:
    """The history under a model: the flags', then its own, then the default. `given` then asks for its directions."""
    modelled = history.with_model(given)
    recorded, taken = json.loads(history.parameters()), json.loads(modelled.parameters())
    if recorded["model"] is None:
        words = ", ".join(
            f"{name}={value!r}" for name, value in taken.items() if value is not None and value is not False
        )
        job.note(f"the history records no model; taking {words}")
    given.given["directed"] = taken["directed"]
    return modelled


def as_history(history: History | FilePath) -> History:
    """A history, or the one that a file holds."""
    if isinstance(history, str | os.PathLike):
        return History.read(history)
    if not isinstance(history, History):
        raise TypeError(f"expected a History or its path, not {type(history).__name__}; the network comes first")
    return history
