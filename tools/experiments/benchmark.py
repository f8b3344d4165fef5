"""Times whole runs of ungrow, and fills in docs/performance.md. Needs GNU time and sort, and an idle machine."""

import argparse
import json
import os
import statistics
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path

from common import COLOURS, MARKERS, ROOT, publish, save, show
from matplotlib.figure import Figure
from workloads import SHAPES, Workloads

DMC = "--qmod 0.4 --qcon 0.7"
DMC_SPARSE = "--qmod 0.5 --qcon 0.5"
DMC_DENSE = "--qmod 0.1 --qcon 0.9"
PA = "--model pa"
FF = "--model ff --burn 0.3"
FF_DEFAULT = "--model ff"
MODELS = {"DMC": DMC, "PA": PA, "FF": FF}
TIMED_OUT = 124
MILLION = 1_000_000
# The seconds from which a run under DMC is also timed on one thread.
WORTH_SHARING = 10
# The edge count of a DMC graph varies several-fold with the seed; these give typical ones.
GROWN_SPARSE, GROWN_DENSE, GROWN_LARGE = f"{DMC_SPARSE} --seed 8", f"{DMC_DENSE} --seed 2", f"{DMC} --seed 1"


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    megabytes: float
    was_stopped: bool = False

    def said(self, figure: str) -> str:
        """A figure that grows with the time."""
        return f"over {figure}" if self.was_stopped else figure

    def __str__(self) -> str:
        return f"{self.said(duration(self.seconds))}, {self.megabytes:.0f} MB"


def duration(seconds: float) -> str:
    return f"{seconds:.{0 if seconds >= 100 else 1 if seconds >= 10 else 2 if seconds >= 0.1 else 3}f} s"


@dataclass(frozen=True)
class Bench:
    graphs: Workloads
    docs: Path
    patience: float
    limit: float
    rows: list[str]
    reversals: dict[tuple[Path, str], Cost] = field(default_factory=dict)

    @property
    def history(self) -> Path:
        return self.graphs.folder / "history.out"

    def measure(self, *command: object) -> Cost:
        """The median of three runs, or one run if that takes long."""
        first = self.measure_once(*command)
        if first.seconds > self.patience:
            return first
        return sorted([first, self.measure_once(*command), self.measure_once(*command)])[1]

    def measure_once(self, *command: object) -> Cost:
        peak = self.graphs.folder / "peak.out"
        timed = ["time", "-f", "%M", "-o", str(peak), "timeout", str(self.limit), *map(str, command)]
        start = time.perf_counter()
        run = subprocess.run(timed, stdout=subprocess.DEVNULL, env={**os.environ, "LC_ALL": "C"}, check=False)
        seconds, was_stopped = time.perf_counter() - start, run.returncode == TIMED_OUT
        if not was_stopped:
            run.check_returncode()
        return Cost(min(seconds, self.limit), int(peak.read_text().split()[-1]) * 1024 / 1e6, was_stopped)

    def reverse(self, graph: Path, flags: str) -> Cost:
        """Measured once, however many tables show it."""
        if (graph, flags) not in self.reversals:
            self.history.unlink(missing_ok=True)
            command = [self.graphs.binary, "reverse", "-q", graph, *flags.split(), "-o", self.history]
            self.reversals[graph, flags] = self.measure(*command)
        return self.reversals[graph, flags]

    def wants(self, row: str) -> bool:
        return not self.rows or any(part in row for part in self.rows)

    def size(self, graph: Path) -> tuple[int, int]:
        info = json.loads(subprocess.check_output([self.graphs.binary, "info", "-q", "--json", graph]))
        return info["nodes"], info["edges"]

    def publish(self, name: str, header: list[str], rows: list[list[str]]) -> None:
        publish(self.docs / "performance.md", name, header, rows)


# Each graph, and the models that it is reversed under. Real networks come first.
GRAPHS: dict[str, tuple[Callable[[Workloads], Path], list[str]]] = {
    "mathsx-questions": (lambda graphs: graphs.real("mathsx-questions"), [""]),
    "road-florida": (lambda graphs: graphs.real("road-florida"), [""]),
    "dbpedia-country": (lambda graphs: graphs.real("dbpedia-country"), [DMC, PA]),
    "cnr-2000": (lambda graphs: graphs.real("cnr-2000"), [DMC, FF_DEFAULT]),
    "gowalla": (lambda graphs: graphs.real("gowalla"), [DMC]),
    "biogrid-all": (lambda graphs: graphs.real("biogrid-all"), ["", FF_DEFAULT]),
    "mathsx-threads, 7 copies": (lambda graphs: graphs.lifted("mathsx-threads", 7), [""]),
    "gowalla, 5 copies": (lambda graphs: graphs.lifted("gowalla", 5), [""]),
    "teams": (lambda graphs: graphs.generated("teams", MILLION), ["", FF_DEFAULT]),
    "kron": (lambda graphs: graphs.generated("kron", MILLION), ["", FF_DEFAULT]),
    "urand": (lambda graphs: graphs.generated("urand", MILLION), [""]),
    "grown by FF 0.3": (lambda graphs: graphs.grown(FF, MILLION), [DMC, FF]),
    "grown by DMC 0.5/0.5": (lambda graphs: graphs.grown(GROWN_SPARSE, MILLION), [DMC_SPARSE]),
    "grown by DMC 0.1/0.9": (lambda graphs: graphs.grown(GROWN_DENSE, 10_000), [DMC_DENSE]),
    "grown by DMC 0.4/0.7": (lambda graphs: graphs.grown(GROWN_LARGE, MILLION), [DMC]),
    "grown by PA 3": (lambda graphs: graphs.grown(f"{PA} --k 3", MILLION), [DMC]),
    "grown by PA 5": (lambda graphs: graphs.grown(f"{PA} --k 5", MILLION), [PA]),
}


def model_name(flags: str) -> str:
    """Such as "DMC 0.4/0.7", or "FF" at the default parameters."""
    values = flags.split()[1::2]
    model = values.pop(0).upper() if flags.startswith("--model") else "DMC"
    return f"{model} {'/'.join(values)}".strip()


def against_sort(bench: Bench) -> None:
    rows = []
    for name, (make, models) in GRAPHS.items():
        wanted = [flags for flags in models if bench.wants(f"{name}: {model_name(flags)}")]
        if not wanted:
            continue
        graph = make(bench.graphs)
        (nodes, edges), sort = bench.size(graph), bench.measure("sort", "--parallel=1", "-S", "4G", graph).seconds
        for flags in wanted:
            cost = bench.reverse(graph, flags)
            figures = [
                *map(cost.said, (duration(cost.seconds), f"{cost.seconds / sort:.1f}")),
                f"{cost.megabytes:.0f} MB",
            ]
            rows.append([name, f"{nodes:,}", f"{edges:,}", model_name(flags), *figures])
            print(*rows[-1], sep="  ", flush=True)
    bench.publish("sort", ["Graph", "Nodes", "Edges", "Model", "Time", "Times `sort`", "Peak memory"], rows)


def growth(bench: Bench) -> None:
    rows = []
    for shape, flags in product(["kron", "urand", "teams"], ["", FF_DEFAULT]):
        if bench.wants(f"{shape}: {model_name(flags)}"):
            small, large = (bench.reverse(bench.graphs.generated(shape, n), flags) for n in (MILLION // 8, MILLION))
            times = [cost.said(duration(cost.seconds)) for cost in (small, large)]
            times.append(large.said(f"{large.seconds / small.seconds:.0f}"))
            rows.append([shape, model_name(flags), *times])
    bench.publish("growth", ["Graph", "Model", "An eighth of the size", "Full size", "Ratio"], rows)


def cores(bench: Bench) -> None:
    rows, threads = [], max(os.cpu_count() or 1, 2)
    for name, (make, models) in GRAPHS.items():
        flags = models[0]
        if "--model" in flags or not bench.wants(f"{name}: {model_name(flags)}"):
            continue
        graph = make(bench.graphs)
        if (every := bench.reverse(graph, flags).seconds) > WORTH_SHARING:
            one = bench.reverse(graph, f"{flags} --threads 1").seconds
            # By Amdahl's law, which counts all that the threads lose as serial.
            serial = min((threads * every / one - 1) / (threads - 1), 1)
            rows.append([name, duration(one), duration(every), f"{one / every:.2f}", f"{serial:.0%}"])
    bench.publish("cores", ["Graph", "One thread", f"{threads} threads", "Speed-up", "Serial share"], rows)


def scaling(bench: Bench) -> None:
    figure = Figure(figsize=(6.4, 3.8), layout="constrained")
    axes = figure.subplots()
    sizes = [10**power for power in range(2, 8)]
    rows = []
    for (model, flags), colour, marker in zip(MODELS.items(), COLOURS, MARKERS, strict=False):
        costs = [bench.reverse(bench.graphs.grown(FF, nodes), flags) for nodes in sizes]
        rows.append([model, *map(str, costs[-3:])])
        axes.loglog(sizes, [cost.seconds for cost in costs], color=colour, marker=marker, label=f"{model}, fast")
        naive: dict[int, float] = {}
        while max(naive.values(), default=0) < 1.5:
            nodes = 100 << len(naive)
            command = ["reverse", "-q", bench.graphs.grown(FF, nodes), *flags.split(), "--engine", "naive"]
            naive[nodes] = bench.measure_once(bench.graphs.binary, *command).seconds
        style = {"color": colour, "marker": marker, "markerfacecolor": "white", "label": f"{model}, naive"}
        axes.loglog(list(naive), list(naive.values()), "--", **style)
    axes.set(title="Reversing a forest-fire graph, p = 0.3", xlabel="Nodes", ylabel="Seconds, whole process")
    axes.legend(frameon=False, loc="lower right")
    save(figure, bench.graphs.folder, "scaling")
    show(["Reversed as", *(f"{nodes:,} nodes" for nodes in sizes[-3:])], rows)


def against_naive(bench: Bench) -> None:
    """The naive engine would take hours, so it is stopped early."""
    nodes, steps = 5000, 100
    graph = bench.graphs.grown(GROWN_SPARSE, nodes)
    fast = bench.reverse(graph, DMC_SPARSE).seconds
    naive = bench.reverse(graph, f"{DMC_SPARSE} --engine naive --stop-at {nodes - steps}").seconds
    header = [f"`fast`, all {nodes - 1:,} steps", f"`naive`, first {steps} steps only", "Ratio"]
    show(header, [[duration(fast), duration(naive), f"{naive / fast:,.0f}"]])


def shapes(bench: Bench) -> None:
    rows = []
    for name in SHAPES:
        rows.append([name])
        for flags in (DMC, PA):
            small, large = (bench.reverse(bench.graphs.shape(name, n), flags).seconds for n in (100_000, MILLION))
            rows[-1] += [duration(large), f"{large / small:.0f}"]
    show(["Graph", "DMC", "Ratio", "PA", "Ratio"], rows)


def grid(bench: Bench) -> None:
    values = [0.1, 0.3, 0.5, 0.7, 0.9]
    graph = bench.graphs.real("mathoverflow")
    rows = []
    for scoring in ("paper", "netarch"):
        seconds = {}
        for qmod, qcon in product(values, values):
            flags = ["--qmod", qmod, "--qcon", qcon, "--scoring", scoring]
            seconds[f"{qmod}/{qcon}"] = bench.measure_once(bench.graphs.binary, "reverse", "-q", graph, *flags).seconds
        median, (slowest, point) = statistics.median(seconds.values()), max((s, p) for p, s in seconds.items())
        times = map(duration, (min(seconds.values()), median, slowest))
        rows.append([f"`{scoring}`", *times, point, f"{slowest / median:.1f}"])
    show(["Scoring", "Fastest", "Median", "Slowest", "Slowest at", "Slowest / median"], rows)


def loading(bench: Bench) -> None:
    rows = []
    for flags in (GROWN_SPARSE, GROWN_LARGE):
        text, mapped = bench.graphs.grown(flags, MILLION), bench.graphs.folder / "graph.ugr"
        subprocess.run([bench.graphs.binary, "index", "-q", text, "-o", mapped], check=True)
        costs = [bench.measure(bench.graphs.binary, "info", "-q", graph) for graph in (text, mapped)]
        rows.append([f"{bench.size(mapped)[1]:,}", *map(str, costs)])
    show(["Edges", "Text edge list", "`.ugr`"], rows)


PARTS: dict[str, Callable[[Bench], None]] = {
    "sort": against_sort,
    "growth": growth,
    "cores": cores,
    # These are printed, and are not on the page.
    "shapes": shapes,
    "scaling": scaling,
    "naive": against_naive,
    "grid": grid,
    "loading": loading,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ungrow", type=Path, default=ROOT / "target/release/ungrow", help="the binary")
    parser.add_argument("--docs", type=Path, default=ROOT / "docs", help="the folder of the page to update")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS)[:3], help="the tables to measure")
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared/data", help="holds networks/ and large/")
    parser.add_argument("--rows", nargs="+", default=[], help='only rows whose "graph: model" holds one of these')
    parser.add_argument("--graphs", type=Path, default=ROOT / "target/graphs", help="keeps 2 GB of graphs")
    parser.add_argument("--patience", type=float, default=10, help="seconds beyond which a run is not repeated")
    parser.add_argument("--limit", type=float, default=900, help="seconds at which a run is stopped")
    arguments = parser.parse_args()
    arguments.graphs.mkdir(parents=True, exist_ok=True)
    graphs = Workloads(arguments.ungrow, arguments.data, arguments.graphs)
    bench = Bench(graphs, arguments.docs, arguments.patience, arguments.limit, arguments.rows)
    for part in arguments.only:
        PARTS[part](bench)


if __name__ == "__main__":
    main()
