"""A reversal that the caller steers."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple, Unpack

import numpy as np

from . import _native
from ._flags import FilePath, Flags, ReverseFlags, check_counts
from ._history import History, to_continue
from ._job import Job
from ._nodes import take
from ._phrases import counted
from ._sources import load


class Candidate(NamedTuple):
    """A step that could be taken next: `node` is removed, as a copy of `anchor` (None under PA)."""

    node: Any
    anchor: Any
    log_likelihood: float


class Step(NamedTuple):
    """One row of a history."""

    arrival: int
    node: Any
    anchor: Any
    log_likelihood: float


class Change(NamedTuple):
    """A step that was taken or undone, and the edges that appeared and went, each a pair of nodes."""

    step: Step
    gained: list[tuple[Any, Any]]
    lost: list[tuple[Any, Any]]


class Excavation:
    """A reversal that can be steered: see the likeliest steps, take any step, and go back.

    Left alone, it takes the steps of `reverse`. An impossible step raises `ValueError` and changes nothing.

    Args:
        graph: Anything that `read_graph` takes. Its keyword arguments work here too.
        model, qmod, qcon, scoring, burn, back_burn, simulations, seed: As in `reverse`.
        from_: A partial history, or its path, whose steps are taken first. They can be undone.

    Attributes:
        graph: The network before any step.

    >>> dig = Excavation([("a", "b"), ("a", "c"), ("b", "c"), ("c", "d")])
    >>> best = dig.candidates(3)[0]
    >>> sorted([best.node, best.anchor])
    ['a', 'b']
    >>> dig.take("a", "d").gained
    [('d', 'b')]
    >>> dig.undo().lost
    [('d', 'b')]
    """

    def __init__(
        self,
        graph: Any,
        *,
        seed: int | None = None,
        from_: History | FilePath | None = None,
        **flags: Unpack[ReverseFlags],
    ) -> None:
        given = Flags(flags, ReverseFlags)
        check_counts(seed=seed)
        with Job(given) as job:
            start = to_continue(from_, given)
            self.graph = load(graph, given, job)
            self._native = _native.Excavation(self.graph._native, start, seed, given, job)

    def __repr__(self) -> str:
        return f"<ungrow.Excavation: {self.remaining} of {counted(len(self.graph), 'node')} left>"

    def __contains__(self, node: Any) -> bool:
        """Whether a node remains."""
        found = self._ids.get(self.graph._label(node))
        return found is not None and self._native.contains(found)

    @property
    def remaining(self) -> int:
        """The number of nodes that remain."""
        return self._native.remaining

    def neighbours(self, node: Any) -> list[Any]:
        """A node's neighbours now; none if it has been removed."""
        return self._nodes(self._native.neighbours(self._id(node)))

    def candidates(self, count: int = 20) -> list[Candidate]:
        """The likeliest steps, best first. The first is the one that `step` takes.

        Under DMC a candidate is a pair. Under PA it is a node of least degree, and under the forest fire a node
        with its likeliest anchor.
        """
        check_counts(count=count)
        return [Candidate(*self._named(*scored)) for scored in self._native.candidates(count)]

    def score(self, node: Any, anchor: Any = None) -> float:
        """The log-likelihood that a history would give to the step that `take` would take."""
        return self._native.score(*self._step(node, anchor))

    def take(self, node: Any, anchor: Any = None) -> Change:
        """Remove `node` as a copy of `anchor`, however unlikely that is.

        DMC needs an anchor, PA has none, and the forest fire takes a neighbour: the likeliest, if none is given.
        """
        return self._change(*self._native.take(*self._step(node, anchor)))

    def step(self) -> Change:
        """Take the likeliest step, as `reverse` would from here."""
        return self._change(*self._native.step())

    def undo(self) -> Change:
        """Take back the latest step."""
        return self._change(*self._native.undo())

    def history(self) -> History:
        """The steps so far, as a partial history that `reverse` continues with `from_`."""
        return History(self._native.history(), self.graph)

    @cached_property
    def _ids(self) -> dict[str, int]:
        return {label: index for index, label in enumerate(self.graph._native.labels())}

    def _id(self, node: Any) -> int:
        found = self._ids.get(self.graph._label(node))
        if found is None:
            raise ValueError(f"the graph has no node {node!r}")
        return found

    def _step(self, node: Any, anchor: Any) -> tuple[int, int | None]:
        return self._id(node), None if anchor is None else self._id(anchor)

    def _nodes(self, ids: Iterable[int]) -> list[Any]:
        return list(take(self.graph.nodes, np.fromiter(ids, dtype=np.int64)))

    def _named(self, node: int, anchor: int | None, log_likelihood: float) -> tuple[Any, Any, float]:
        named, named_anchor = self._nodes([node, -1 if anchor is None else anchor])
        return named, named_anchor, log_likelihood

    def _edges(self, edges: list[tuple[int, int]]) -> list[tuple[Any, Any]]:
        ends = self._nodes(end for edge in edges for end in edge)
        return list(zip(ends[::2], ends[1::2], strict=True))

    def _change(
        self,
        arrival: int,
        step: tuple[int, int | None, float],
        gained: list[tuple[int, int]],
        lost: list[tuple[int, int]],
    ) -> Change:
        return Change(Step(arrival, *self._named(*step)), self._edges(gained), self._edges(lost))
