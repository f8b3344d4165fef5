"""The benchmarks' graphs, each a shuffled text edge list that is made once and kept."""

import gzip
import random
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path


def _some_hubs(leaves: range, how_many: Callable[[random.Random], int]) -> Iterator[str]:
    draw = random.Random(0)
    return (f"{hub}\t{leaf}\n" for leaf in leaves for hub in draw.sample(range(10), how_many(draw)))


# Graphs in which nearly everything ties.
SHAPES: dict[str, Callable[[int], Iterator[str]]] = {
    "no edges": lambda nodes: (f"{node}\n" for node in range(nodes)),
    "star": lambda nodes: (f"0\t{leaf}\n" for leaf in range(1, nodes)),
    "two hubs that share all leaves": lambda nodes: (f"{hub}\t{leaf}\n" for leaf in range(2, nodes) for hub in (0, 1)),
    "ten hubs, one at random per leaf": lambda nodes: _some_hubs(range(10, nodes), lambda _: 1),
    "ten hubs, 1 to 10 per leaf": lambda nodes: _some_hubs(range(10, nodes), lambda draw: draw.randint(1, 10)),
}


@dataclass(frozen=True)
class Workloads:
    binary: Path
    data: Path
    folder: Path

    def grown(self, flags: str, nodes: int) -> Path:
        path = self.folder / f"{flags.replace('--', '').replace(' ', '-')}-{nodes}.tsv"
        if not path.exists():
            subprocess.run([self.binary, "grow", "-q", *flags.split(), "--nodes", str(nodes), "-o", path], check=True)
        return path

    def real(self, name: str) -> Path:
        return self._kept(name, lambda: gzip.decompress(self._packed(name).read_bytes()))

    def generated(self, shape: str, nodes: int) -> Path:
        return self._shaped(f"{shape}-{nodes}", shape, "--nodes", str(nodes))

    def lifted(self, name: str, copies: int) -> Path:
        return self._shaped(f"{name}-{copies}", "lift", "--of", str(self._packed(name)), "--copies", str(copies))

    def shape(self, name: str, nodes: int) -> Path:
        def text() -> bytes:
            lines = list(SHAPES[name](nodes))
            random.Random(0).shuffle(lines)
            return "".join(lines).encode()

        return self._kept(f"{name.replace(',', '').replace(' ', '-')}-{nodes}", text)

    def _packed(self, name: str) -> Path:
        large = self.data / "large" / f"{name}.tsv.gz"
        return large if large.exists() else self.data / "networks" / large.name

    def _shaped(self, name: str, shape: str, *flags: str) -> Path:
        path = self.folder / f"{name}.tsv"
        if not path.exists():
            partial = path.with_suffix(".part")
            subprocess.run([sys.executable, Path(__file__).with_name("shapes.py"), shape, partial, *flags], check=True)
            partial.rename(path)
        return path

    def _kept(self, name: str, make: Callable[[], bytes]) -> Path:
        path = self.folder / f"{name}.tsv"
        if not path.exists():
            partial = path.with_suffix(".part")
            partial.write_bytes(make())
            partial.rename(path)
        return path
