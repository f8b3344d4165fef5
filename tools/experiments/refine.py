#!/usr/bin/env python3
"""Measures `ungrow refine` on grown graphs and on yeast, for docs/refine.md.

Needs a release build of ungrow, and the reference data for the yeast table.
"""

import json
import resource
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import Any

from common import Ungrow, argument_parser, publish

# The sampler was tuned on seeds under 10.
FIRST_SEED = 1000
YEAST = ["yeast-intact", "yeast-collins", "yeast-biogrid"]
BIN_EDGES = [0.2, 0.4, 0.6, 0.8, 0.95, 1.0]


@dataclass
class Timed:
    text: str
    cpu_seconds: float

    @property
    def values(self) -> Any:
        return json.loads(self.text)


@dataclass
class Grown:
    graph: Path
    truth: Path
    flags: list[object]


def subtrees(steps: list[tuple[str, str]]) -> Iterator[frozenset[str]]:
    """The present-day nodes below each (node, anchor), newest first."""
    below: dict[str, frozenset[str]] = {}
    for node, anchor in reversed(steps):
        below[anchor] = below.get(anchor, frozenset([anchor])) | below.pop(node, frozenset([node]))
        yield below[anchor]


def judged_supports(grown: Grown, refined: Timed) -> list[tuple[float, bool]]:
    """Each support but the whole tree's, and whether its subtree is true."""
    rows = [line.split("\t") for line in grown.truth.read_text().splitlines()[3:]]
    true = set(subtrees([(row[1], row[2]) for row in rows]))
    steps = refined.values["steps"][2:]
    found = subtrees([(step["node"], step["anchor"]) for step in steps])
    return [(step["support"], subtree in true) for step, subtree in zip(reversed(steps), found, strict=True)]


@dataclass
class Experiments:
    ungrow: Ungrow
    folder: Path
    page: Path
    data: Path
    small_seeds: int
    large_seeds: int

    def grow(self, nodes: int, qmod: float, qcon: float, seed: int) -> Grown:
        grown = Grown(self.folder / "graph.tsv", self.folder / "truth.tsv", ["--qmod", qmod, "--qcon", qcon])
        seeded = ["--nodes", nodes, "--seed", FIRST_SEED + seed]
        self.ungrow.run("grow", *grown.flags, *seeded, "-o", grown.graph, "--truth", grown.truth)
        return grown

    def timed(self, *arguments: object) -> Timed:
        """A whole command, on all cores."""

        def cpu() -> float:
            return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

        command = [str(self.ungrow.binary), *map(str, arguments), "--json", "--quiet"]
        used = cpu()
        text = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
        return Timed(text, cpu() - used)

    def refine(self, grown: Grown, *flags: object) -> Timed:
        return self.timed("refine", grown.graph, *grown.flags, *flags)

    def anchor(self, grown: Grown, history: str) -> float:
        return float(self.ungrow.json("compare", grown.truth, "-", stdin=history)["anchor"])

    def greedy(self, grown: Grown, scoring: str) -> float:
        return self.anchor(grown, self.ungrow.run("reverse", grown.graph, *grown.flags, "--scoring", scoring))

    def accuracy(self) -> None:
        """Anchor and the calibration of supports, at the default effort."""
        settings = [(100, 0.1, 0.9), (100, 0.4, 0.7), (2000, 0.4, 0.7)]
        rows, judged = [], []
        for nodes, qmod, qcon in settings:
            runs, supports = [], []
            for seed in range(self.small_seeds if nodes == 100 else self.large_seeds):
                grown = self.grow(nodes, qmod, qcon, seed)
                refined = self.refine(grown)
                anchors = [self.greedy(grown, "paper"), self.greedy(grown, "netarch"), self.anchor(grown, refined.text)]
                runs.append([*anchors, refined.values["converged"], refined.cpu_seconds])
                supports += judged_supports(grown, refined)
            *anchors, converged, cpu_seconds = map(fmean, zip(*runs, strict=True))
            sure = [is_true for support, is_true in supports if support > 0.8]
            rows.append(
                [f"{nodes} nodes, {qmod}/{qcon}", str(len(runs)), *(f"{anchor:.3f}" for anchor in anchors)]
                + [f"{fmean(sure):.1%}", f"{converged:.0%}", f"{cpu_seconds:.1f} s"]
            )
            judged.append(supports)
        header = ["Graph", "Seeds", "Greedy", "Greedy, `netarch`", "`refine`", "True, of support over 0.8"]
        publish(self.page, "accuracy", [*header, "Converged", "CPU"], rows)

        def cell(supports: list[tuple[float, bool]], low: float, high: float) -> str:
            within = [is_true for support, is_true in supports if low < support <= high or support == low == 0]
            return f"{fmean(within):.0%} of {len(within)}" if within else ""

        bins = zip([0.0, *BIN_EDGES], BIN_EDGES, strict=False)
        table = [[f"{low:g} to {high:g}", *(cell(supports, low, high) for supports in judged)] for low, high in bins]
        publish(self.page, "calibration", ["Support", *(row[0] for row in rows)], table)

    def effort(self) -> None:
        """One graph of 2000 nodes, at growing effort."""
        grown = self.grow(2000, 0.4, 0.7, 0)
        truth = self.refine(grown, "--from", grown.truth, "--sweeps", 1, "--chains", 1).values["start_log_likelihood"]
        rows: list[list[str]] = []
        for flags in ["--sweeps 1", "--sweeps 5", "--sweeps 12 --likeliest"]:
            refined = self.refine(grown, *flags.split())
            values = refined.values
            if not rows:
                gain = values["start_log_likelihood"] - truth
                rows.append(["Greedy, `netarch`", f"{self.greedy(grown, 'netarch'):.3f}", f"{gain:+.0f}", "", "", ""])
            sure = fmean(is_true for support, is_true in judged_supports(grown, refined) if support > 0.8)
            rows.append(
                [f"`{flags}`", f"{self.anchor(grown, refined.text):.3f}", f"{values['log_likelihood'] - truth:+.0f}"]
                + [f"{sure:.1%}", "yes" if values["converged"] else "no", f"{refined.cpu_seconds:.1f} s"]
            )
        header = ["Run", "Anchor", "Log-likelihood, less the truth's", "True, of support over 0.8", "Converged", "CPU"]
        publish(self.page, "effort", header, rows)

    def scaling(self) -> None:
        """The cost of a sweep, as the difference between short chains and longer ones."""
        rows = []
        for nodes, sweeps in [(500, 6), (2000, 6), (8000, 6), (32000, 3)]:
            grown = self.grow(nodes, 0.5, 0.5, 0)
            edges = self.ungrow.json("info", grown.graph)["edges"]
            chains = 1 + 8000 // nodes // 2
            # The consensus makes the same number of sweeps after 1 to 6 of the chains'.
            short, long = (self.refine(grown, "--chains", chains, "--sweeps", count) for count in (1, sweeps))
            each = (long.cpu_seconds - short.cpu_seconds) / (chains * (sweeps - 1))
            rows.append([f"{nodes:,}", f"{edges:,}", f"{1e3 * each:,.0f} ms", f"{1e6 * each / edges:.0f} µs"])
        publish(self.page, "scaling", ["Nodes", "Edges", "A sweep", "For each edge"], rows)

    def yeast(self) -> None:
        """Known duplicates and co-complexed pairs among the pairs of present-day proteins in a history."""
        networks, rows = self.data / "networks", []
        known = ["--groups", networks / "yeast.complexes-mips.tsv.gz", "--pairs", networks / "yeast.ohnologs.tsv.gz"]
        for name in YEAST:
            graph = networks / f"{name}.tsv.gz"
            refined = self.timed("refine", graph)
            values = refined.values
            fitted = ["--qmod", values["qmod"], "--qcon", values["qcon"], "--scoring", "netarch"]
            chains = f"{values['agreement']:.2f}, {values['r_hat']:.1f}"
            runs = [
                (name, "Greedy, defaults", self.ungrow.run("reverse", graph), "", ""),
                (
                    "",
                    f"Greedy, {values['qmod']:.2f}/{values['qcon']:.2f}",
                    self.ungrow.run("reverse", graph, *fitted),
                    "",
                    "",
                ),
                ("", "`refine`", refined.text, chains, f"{refined.cpu_seconds:.0f} s"),
            ]
            for network, method, history, *rest in runs:
                checks = self.ungrow.json("annotate", graph, "-", *known, stdin=history)
                counts = [checks[kind]["present_day_pairs"] for kind in ("pairs", "groups")]
                rows.append([network, method, *(f"{one['shared']} ({one['share']:.0%})" for one in counts), *rest])
        header = ["Network", "History", "Ohnologs", "Co-complexed pairs", "Agreement, R-hat", "CPU"]
        publish(self.page, "yeast", header, rows)


def main() -> None:
    parts: dict[str, Callable[[Experiments], None]] = {
        part.__name__: part
        for part in (Experiments.accuracy, Experiments.effort, Experiments.scaling, Experiments.yeast)
    }
    parser = argument_parser(__doc__)
    parser.set_defaults(seeds=16)
    parser.add_argument("--large-seeds", type=int, default=3, help="graphs of 2000 nodes (default: 3)")
    parser.add_argument("--data", type=Path, default=Path(), help="the reference data, with its folder networks")
    parser.add_argument("--only", choices=parts, action="append", help="measure just this")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        page, seeds = arguments.docs / "refine.md", (arguments.seeds, arguments.large_seeds)
        experiments = Experiments(Ungrow(arguments.ungrow), Path(folder), page, arguments.data, *seeds)
        for name in arguments.only or parts:
            parts[name](experiments)


if __name__ == "__main__":
    main()
