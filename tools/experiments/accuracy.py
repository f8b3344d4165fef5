"""Regenerates the tables of docs/accuracy.md on `ages` and `fit` with nothing but edges. dates.py makes the others."""

import gzip
import os
import resource
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import mean, stdev
from typing import Any, TypeVar

import numpy as np
from common import ROOT, Ungrow, argument_parser, publish
from scipy.sparse import csr_array
from scipy.stats import kendalltau

# The estimators were developed on seeds below 100, and on the networks marked True.
FIRST_SEED = 1000
NETWORKS = {
    "yeast-intact": True,
    "yeast-collins": True,
    "yeast-biogrid": False,
    "human-huri": False,
    "collegemsg": True,
    "mathoverflow": False,
    "cit-hepth": True,
    "mathsx-threads": False,
}

Times = dict[str, float]
Row = list[str]
Result = TypeVar("Result")


@dataclass(frozen=True)
class Growth:
    """A model, its parameters by flag, a size and a share of random edges."""

    model: str
    parameters: dict[str, float]
    nodes: int
    noise: float = 0

    def __str__(self) -> str:
        values = "/".join(map(str, self.parameters.values()))
        noise = f", {self.noise:.0%} noise" if self.noise else ""
        return self.model.upper() + {"pa": " k=", "ff": " p=", "dmc": " "}[self.model] + values + noise

    def flags(self) -> list[str]:
        return [f"--model={self.model}", *(f"--{name}={value}" for name, value in self.parameters.items())]

    def greedy_flags(self) -> list[str]:
        return {"pa": ["--model=pa"], "ff": self.flags(), "dmc": [*self.flags(), "--scoring=netarch"]}[self.model]


def pa(k: int, nodes: int, noise: float = 0) -> Growth:
    return Growth("pa", {"k": k}, nodes, noise)


def ff(burn: float, nodes: int) -> Growth:
    return Growth("ff", {"burn": burn}, nodes)


def dmc(qmod: float, qcon: float, nodes: int = 2000) -> Growth:
    return Growth("dmc", {"qmod": qmod, "qcon": qcon}, nodes)


AGED = [
    *(pa(k, 1000) for k in (1, 2, 5, 10)),
    *(pa(5, 1000, noise) for noise in (0.1, 0.3)),
    *(ff(burn, 1000) for burn in (0.1, 0.3)),
    *(dmc(*pair) for pair in ((0.1, 0.9), (0.4, 0.7), (0.5, 0.5))),
]
FITTED = [
    *(pa(k, 2000) for k in (1, 3, 10)),
    *(ff(burn, 2000) for burn in (0.05, 0.2, 0.35, 0.5)),
    *(dmc(*pair) for pair in ((0.1, 0.5), (0.3, 0.1), (0.4, 0.7), (0.5, 0.5), (0.6, 0.3), (0.6, 0.9))),
]
# Each with whether a tenth of its ages are given.
TIMED = [(dmc(0.4, 0.7), False), (dmc(0.5, 0.5, 200_000), False), (pa(5, 1_000_000), True)]
TIMED_NETWORKS = [("biogrid-all", "ages"), ("road-florida", "fit"), ("road-florida", "report")]


def cells(text: str) -> list[Row]:
    """The rows of a table, without its comment and header."""
    return [line.split("\t") for line in text.splitlines() if not line.startswith("#")][1:]


def arrivals(table: str) -> Times:
    """The first column of a history, or of ages, by node."""
    return {row[1]: float(row[0]) for row in cells(table)}


def tau(truth: Times, estimate: Times) -> float:
    """Kendall's tau-b, averaged over all ways to break the estimate's ties, so that not guessing earns nothing."""
    guesses = np.array([estimate[node] for node in truth])
    ties = np.unique(guesses, return_counts=True)[1]
    untied = 1 - (ties * (ties - 1)).sum() / (len(guesses) * (len(guesses) - 1))
    return float(kendalltau(guesses, list(truth.values()))[0] * untied**0.5) if untied else 0.0


def baselines(edge_list: str, truth: Times) -> list[float]:
    """What sorting by degree scores, and onion peeling (Hébert-Dufresne, Grochow & Allard 2016)."""
    ids: dict[str, int] = {}
    lines = [[ids.setdefault(node, len(ids)) for node in line.split("\t")] for line in edge_list.splitlines()]
    ends = np.array([line for line in lines if len(line) == 2]).T
    links = csr_array((np.ones(ends.size), np.hstack([ends, ends[::-1]])), shape=(len(ids), len(ids)))
    degrees = links.sum(axis=0)
    left, layers, core = degrees.copy(), np.zeros(len(ids)), 0
    while (least := left.min()) < np.inf:
        core = max(core, least)
        layer = np.flatnonzero(left <= core)
        layers[layer], left[layer] = layers.max() + 1, np.inf
        left -= links[layer].sum(axis=0)
    return [tau(truth, dict(zip(ids, -score, strict=True))) for score in (degrees, layers)]


def right_anchors(growth: Growth, history: str, ages: Sequence[Row]) -> float:
    """The share of nodes that were given their true anchor, or under DMC their latest sibling."""
    partners = {}
    for _, node, anchor, _ in cells(history):
        partners[node] = anchor
        if growth.model == "dmc":
            partners[anchor] = node
    return mean(row[5:6] == [partners[row[1]]] for row in ages)


def coverage(truth: Times, ages: Sequence[Row]) -> list[float]:
    """The share of true arrivals inside their intervals, and the mean width as a share of all arrivals."""
    covered = mean(int(row[3]) <= truth[row[1]] <= int(row[4]) for row in ages)
    return [covered, mean(int(row[4]) - int(row[3]) + 1 for row in ages) / len(ages)]


def with_error(values: Sequence[float]) -> str:
    return f"{mean(values):.3f}" + (f" ± {stdev(values) / len(values) ** 0.5:.3f}" if len(values) > 1 else "")


@dataclass(frozen=True)
class Study:
    """One method for each table, which returns its rows."""

    ungrow: Ungrow
    seeds: range
    data: Path
    folder: Path
    pool: ThreadPoolExecutor

    def each_seed(self, growths: Sequence[Growth], trial: Callable[[Growth, int], Result]) -> list[list[Result]]:
        futures = [[self.pool.submit(trial, growth, seed) for seed in self.seeds] for growth in growths]
        return [[future.result() for future in row] for row in futures]

    def grow(self, growth: Growth, seed: int) -> tuple[Path, str]:
        """The graph's file, and its true history."""
        folder = Path(tempfile.mkdtemp(dir=self.folder))
        graph, truth = folder / "graph.tsv", folder / "truth.tsv"
        size = ["--nodes", growth.nodes, "--noise", growth.noise]
        self.ungrow.run("grow", *growth.flags(), *size, "--seed", seed, "-o", graph, "--truth", truth)
        return graph, truth.read_text()

    def network(self, name: str) -> tuple[Path, Times]:
        with gzip.open(self.data / "networks" / f"{name}.truth.tsv.gz", "rt") as truth:
            return self.data / "networks" / f"{name}.tsv.gz", {row[0]: float(row[1]) for row in cells(truth.read())}

    def grown(self) -> Iterable[Row]:
        def trial(growth: Growth, seed: int) -> list[float]:
            graph, history = self.grow(growth, seed)
            truth, ages = arrivals(history), self.ungrow.run("ages", graph)
            greedy = tau(truth, arrivals(self.ungrow.run("reverse", graph, *growth.greedy_flags())))
            others = baselines(graph.read_text(), truth)
            rows = cells(ages)
            return [
                greedy,
                *others,
                tau(truth, arrivals(ages)),
                *coverage(truth, rows),
                right_anchors(growth, history, rows),
            ]

        for growth, trials in zip(AGED, self.each_seed(AGED, trial), strict=True):
            *others, ages, covered, width, anchors = zip(*trials, strict=True)
            scores = [*(f"{mean(values):.3f}" for values in others), with_error(ages)]
            shares = [
                f"{mean(covered):.0%}",
                f"{mean(width):.0%}",
                "" if growth.model == "pa" else f"{mean(anchors):.0%}",
            ]
            yield [str(growth), str(growth.nodes), *scores, *shares]

    def fitted(self) -> Iterable[Row]:
        def trial(growth: Growth, seed: int) -> Any:
            return self.ungrow.json("fit", self.grow(growth, seed)[0])

        for growth, fits in zip(FITTED, self.each_seed(FITTED, trial), strict=True):
            true = growth.parameters
            named = sum(fit["model"] == growth.model and fit["fits"] for fit in fits)
            errors = {name: [round(abs(fit[name] - true[name]), 3) for fit in fits] for name in true}
            close = sum(max(errors_of_one) <= 0.04 for errors_of_one in zip(*errors.values(), strict=True))
            worst = ", ".join(f"{name} {max(values)}" for name, values in errors.items())
            found = [one for fit in fits for one in fit["candidates"][0]["estimates"] if one["name"] in true]
            inside = sum(one["low"] <= true[one["name"]] <= one["high"] for one in found)
            misfit = max(fit["candidates"][0]["misfit"] for fit in fits)
            counts = [f"{count} of {len(fits)}" for count in (named, close)]
            yield [str(growth), *counts, worst, f"{inside} of {len(found)}", f"{misfit:.2f}"]

    def real(self) -> Iterable[Row]:
        def row(name: str) -> Row:
            graph, truth = self.network(name)
            ages = self.ungrow.json("ages", graph)
            estimate = {node["node"]: node["expected_arrival"] for node in ages["nodes"]}
            others = baselines(gzip.decompress(graph.read_bytes()).decode(), truth)
            scores = [tau(truth, arrivals(self.ungrow.run("reverse", graph))), *others, tau(truth, estimate)]
            closest = f"{ages['fit']['model']}, {ages['fit']['candidates'][0]['misfit']:.1f}"
            return [name + "*" * NETWORKS[name], str(len(estimate)), closest, *(f"{score:.3f}" for score in scores)]

        return self.pool.map(row, NETWORKS)

    def seconds(self, *arguments: object) -> str:
        """The CPU time of a command on every core. It leaves its result in the file `timed`."""
        command = [self.ungrow.binary, *arguments, "--quiet", "-o", self.folder / "timed"]
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        subprocess.run(list(map(str, command)), check=True)
        return f"{sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before:.0f} s"

    def scale(self) -> Iterable[Row]:
        for growth, is_dated in TIMED:
            graph, history = self.grow(growth, self.seeds[0])
            truth, known = arrivals(history), self.folder / "known.tsv"
            dates = [f"{node}\t{truth.pop(node)}\n" for node in list(truth)[5::10] if is_dated]
            known.write_text("node\ttime\n" + "".join(dates))
            taken = self.seconds("ages", graph, *(["--known", known] if is_dated else []))
            ages = [row for row in cells((self.folder / "timed").read_text()) if row[1] in truth]
            scores = [f"{tau(truth, {row[1]: float(row[0]) for row in ages}):.3f}", f"{coverage(truth, ages)[0]:.0%}"]
            yield [f"{growth}, {growth.nodes:,} nodes", "`ages`" + ", a tenth known" * is_dated, taken, *scores]
        for name, command in TIMED_NETWORKS:
            yield [name, f"`{command}`", self.seconds(command, self.data / "large" / f"{name}.tsv.gz"), "", ""]


HEADERS = {
    "grown": ["Graph", "Nodes", "Greedy", "Degree", "Onion", "`ages`", "Coverage", "Width", "Anchor"],
    "real": ["Network", "Nodes", "Closest model, misfit", "Greedy", "Degree", "Onion", "`ages`"],
    "fitted": ["Graph", "Right model, and fits", "Within 0.04", "Worst error", "Truth in interval", "Worst misfit"],
    "scale": ["Graph", "Command", "CPU", "Tau", "Coverage"],
}


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--data", type=Path, default=os.environ.get("UNGROW_DATA", ROOT / "../shared/data"))
    parser.add_argument("--tables", nargs="+", choices=HEADERS, default=HEADERS, help="default: all")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="commands at a time (default: one a core)")
    arguments = parser.parse_args()
    seeds = range(FIRST_SEED, FIRST_SEED + arguments.seeds)
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(arguments.jobs) as pool:
        study = Study(Ungrow(arguments.ungrow), seeds, arguments.data, Path(folder), pool)
        for table in arguments.tables:
            publish(arguments.docs / "accuracy.md", table, HEADERS[table], getattr(study, table)())


if __name__ == "__main__":
    main()
