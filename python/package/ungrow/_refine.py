"""`refine`, and what it returns."""

import json
from concurrent.futures import Executor
from typing import Any, Unpack

from . import _native
from ._executors import scattering
from ._flags import FilePath, Flags, InputFlags, check_counts
from ._graph import Graph
from ._history import History, as_history
from ._job import Job
from ._phrases import counted
from ._results import Fit
from ._sources import load


class Refinement(History):
    """A history with a `support` for each duplication. Read `warnings` before trusting them.

    Attributes:
        summary: What was sampled and found, in words.
        warnings: Each reason to think the supports too confident. Empty if there is none.
        chains: The number of chains.
        sweeps: The sweeps that each made.
        agreement: How far the chains confirm each other's sure subtrees, from 0 to 1. None with one chain.
        r_hat: Split R-hat of the log-likelihood, which is above 1 while chains climb or stay apart.
        converged: Whether both of those are good enough.
        fit: How well DMC fits the graph.
    """

    def __init__(self, native: _native.History, graph: Graph | None, encoded: str, fit_text: str) -> None:
        super().__init__(native, graph)
        self._details = encoded, fit_text
        details = json.loads(encoded)
        self.summary: str = details["summary"]
        self.warnings: list[str] = details["warnings"]
        self.chains: int = details["chains"]
        self.sweeps: int = details["sweeps"]
        self.agreement: float | None = details["agreement"]
        self.r_hat: float | None = details["r_hat"]
        self.converged: bool = details["converged"]
        self.fit = Fit(details["fit"], fit_text)

    @classmethod
    def read(cls, *arguments: Any, **flags: Any) -> Any:
        """As `History.read`, which it returns: a file keeps the supports, but not how the chains did."""
        return History.read(*arguments, **flags)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._native, self.graph, *self._details)

    def _caption(self) -> str:
        return " ".join([f"Refined history of {counted(len(self), 'node')}.", self.summary, *self.warnings])


def refine(
    graph: Any,
    *,
    qmod: float | None = None,
    qcon: float | None = None,
    from_: History | FilePath | None = None,
    likeliest: bool = False,
    chains: int = 4,
    sweeps: int | None = None,
    seed: int = 0,
    executor: Executor | None = None,
    scratch: FilePath | None = None,
    **flags: Unpack[InputFlags],
) -> Refinement:
    """Infer a better DMC history than the greedy one, with a support for each duplication.

    Args:
        graph: Anything that `read_graph` takes. Its keyword arguments work here too.
        qmod, qcon: As in `reverse`, but what is not given is fitted.
        from_: A history to start from instead of the greedy one, or its path.
        likeliest: Give the likeliest history found instead of the consensus of the samples.
        chains: The number of independent chains.
        sweeps: How many times each moves every subtree. By default from 60 for a small graph to 24.
        seed, executor, scratch: As in `ages`.

    >>> history = refine([("a", "b"), ("a", "c"), ("b", "c"), ("c", "d")], qmod=0.1, qcon=0.9, quiet=True)
    >>> sorted([history.node[-1], history.anchor[-1]]), bool(history.support[-1] > 0.5)
    (['a', 'b'], True)
    """
    given = Flags(flags, InputFlags)
    check_counts(chains=chains, sweeps=sweeps, seed=seed)
    if given.directed:
        raise ValueError("directed does not apply to the dmc model")
    start = None if from_ is None else as_history(from_)
    own = {"qmod": qmod, "qcon": qcon, "likeliest": likeliest, "chains": chains, "sweeps": sweeps, "seed": seed}
    with Job(given) as job:
        network = load(graph, given, job)
        with scattering(job, network, executor, scratch):
            native, *details = _native.refine(network._native, None if start is None else start._native, own, job)
        refinement = Refinement(native, network, *details)
        for warning in refinement.warnings:
            job.note(f"warning: {warning}")
    return refinement
