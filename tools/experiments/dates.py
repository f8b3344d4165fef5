"""Regenerates the tables of docs/accuracy.md on direction, known dates and founders.

It needs the example `cached_ages` beside the binary: cargo build --release --bins --example cached_ages
"""

import csv
import gzip
import os
import random
import subprocess
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple

import networkx
import numpy as np
from accuracy import FIRST_SEED, Growth, Row, Times, arrivals, cells, ff, pa, tau
from common import ROOT, Ungrow, argument_parser, publish

FEW = (5, 20)
FOUNDED = [pa(1, 1000), pa(2, 1000), pa(5, 1000), ff(0.1, 1000), ff(0.3, 1000)]


class Trial(NamedTuple):
    """One estimate, on the dated nodes that were not given."""

    tau: float
    printed_tau: float
    coverage: float
    times: list[float]


def exact_roots(edge_list: str) -> Times:
    """The posterior of a PA tree's root: in inverse proportion to the product of its subtrees' sizes."""
    tree = networkx.parse_edgelist(edge_list.splitlines())
    start = next(iter(tree))
    edges, sizes, logs = list(networkx.bfs_edges(tree, start)), dict.fromkeys(tree, 1), {start: 0.0}
    for parent, child in reversed(edges):
        sizes[parent] += sizes[child]
    for parent, child in edges:
        logs[child] = logs[parent] + np.log(sizes[child] / (len(tree) - sizes[child]))
    odds = np.exp(np.array(list(logs.values())) - max(logs.values()))
    return dict(zip(logs, odds / odds.sum(), strict=True))


@dataclass(frozen=True)
class Study:
    """One method for each table, which returns its rows."""

    ungrow: Ungrow
    draws: int
    graphs: int
    data: Path
    folder: Path

    def is_directed(self) -> dict[str, bool]:
        with (self.data / "INDEX.tsv").open() as index:
            return {row["name"]: row["directed"] == "yes" for row in csv.DictReader(index, delimiter="\t")}

    def truth(self, name: str) -> Times:
        with gzip.open(self.data / f"{name}.truth.tsv.gz", "rt") as truth:
            return {row[0]: float(row[1]) for row in cells(truth.read())}

    def trials(self, name: str, counts: Sequence[int], directed: bool) -> list[Trial]:
        """An estimate from each number of known ages, drawn at random."""
        truth, chance = self.truth(name), random.Random(FIRST_SEED)
        files = [self.folder / f"known-{number}.tsv" for number in range(len(counts))]
        for file, count in zip(files, counts, strict=True):
            known = chance.sample(list(truth), count)
            while len({truth[node] for node in known}) == 1:
                known = chance.sample(list(truth), count)
            file.write_text("node\ttime\n" * bool(known) + "".join(f"{node}\t{truth[node]}\n" for node in known))
        example = self.ungrow.binary.parent / "examples/cached_ages"
        command = [example, self.data / f"{name}.tsv.gz", "directed" if directed else "undirected", *files]
        printed = subprocess.run(list(map(str, command)), stdout=subprocess.PIPE, check=True).stdout.split()

        def trial(file: Path, printed_tau: bytes) -> Trial:
            rows = cells(Path(f"{file}.ages.tsv").read_text())
            rest = [row for row in rows if row[1] in truth and row[-1] != "yes"]
            score = tau({row[1]: truth[row[1]] for row in rest}, {row[1]: float(row[2]) for row in rest})
            if rest[0][-1] != "no":
                return Trial(score, 0, 0, [])
            covered = sum(float(row[-3]) <= truth[row[1]] <= float(row[-2]) for row in rest) / len(rest)
            return Trial(score, float(printed_tau), covered, [float(row[-4]) for row in rows])

        return list(map(trial, files, printed))

    def dated(self) -> Iterable[Row]:
        def figures(name: str, directed: bool) -> list[float]:
            counts = [0, len(self.truth(name)) // 10, *(count for count in FEW for _ in range(self.draws))]
            none, tenth, *few = self.trials(name, counts, directed)
            groups = [few[: self.draws], few[self.draws :], [tenth]]
            edges = self.trials(name, [0], directed=False)[0] if directed else none
            scores = [mean(trial.tau for trial in group) for group in groups]
            coverages = [mean(trial.coverage for trial in group) for group in groups]
            return [edges.tau, none.tau, *scores, tenth.printed_tau, *coverages]

        def row(name: str, values: Sequence[float], directed: bool) -> Row:
            scores = [f"{value:.3f}" for value in values[:6]]
            return [name, scores[0], scores[1] * directed, *scores[2:], ", ".join(f"{one:.0%}" for one in values[6:])]

        table = []
        for name, directed in self.is_directed().items():
            table.append(figures(name, directed))
            yield row(name, table[-1], directed)
        yield row("**Mean**", [mean(column) for column in zip(*table, strict=True)], directed=True)

    def sizes(self) -> Iterable[Row]:
        name = "cit-zewail"
        true_times = list(self.truth(name).values())
        trials = self.trials(name, [30] * 4 * self.draws, directed=True)
        for year in (1985, 1990, 1995, 2000):
            true = sum(time <= year for time in true_times)
            sizes = [sum(time <= year for time in trial.times) for trial in trials]
            yield [str(year), str(true), f"{mean(sizes):.0f}", f"{mean(abs(size / true - 1) for size in sizes):.0%}"]

    def founders(self) -> Iterable[Row]:
        def trial(growth: Growth, seed: int) -> tuple[bool, int, int]:
            graph, truth = self.folder / "graph.tsv", self.folder / "truth.tsv"
            self.ungrow.run(
                "grow", *growth.flags(), "--nodes", growth.nodes, "--seed", seed, "-o", graph, "--truth", truth
            )
            table = self.ungrow.run("ages", graph, *growth.flags(), "--founders", "-", "-o", self.folder / "ages.tsv")
            found = {node: float(probability) for node, probability in cells(table)}
            order = arrivals(truth.read_text())
            exact_size = 0
            if growth == FOUNDED[0]:
                exact = exact_roots(graph.read_text())
                exact_size = int(np.searchsorted(np.cumsum(sorted(exact.values(), reverse=True)), 0.9)) + 1
                if max(abs(exact[node] - probability) for node, probability in found.items()) > 1e-5:
                    raise SystemExit(f"the probabilities of seed {seed} are not the exact ones")
            return min(order, key=order.__getitem__) in found, len(found), exact_size

        for growth in FOUNDED:
            trials = [trial(growth, seed) for seed in range(FIRST_SEED, FIRST_SEED + self.graphs)]
            held, sizes, exact = zip(*trials, strict=True)
            yield [str(growth), f"{sum(held)} of {len(held)}", f"{median(sizes):g}", f"{median(exact):g}" * any(exact)]


HEADERS = {
    "dated": ["Network", "Edges only", "Directed", "5 known", "20 known", "A tenth", "Its tau printed", "Coverage"],
    "sizes": ["Year", "Papers by then", "Estimated", "Mean error"],
    "founders": ["Graph", "Holds the first node", "Median size", "Under the exact posterior"],
}


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--data", type=Path, default=os.environ.get("UNGROW_DATA", ROOT / "../shared/data"))
    parser.add_argument("--tables", nargs="+", choices=HEADERS, default=HEADERS, help="default: all")
    parser.add_argument("--graphs", type=int, default=100, help="graphs of each kind for founders (default: 100)")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        study = Study(
            Ungrow(arguments.ungrow), arguments.seeds, arguments.graphs, arguments.data / "dated", Path(folder)
        )
        for table in arguments.tables:
            publish(arguments.docs / "accuracy.md", table, HEADERS[table], getattr(study, table)())


if __name__ == "__main__":
    main()
