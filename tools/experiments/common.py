"""What the experiments share: running ungrow, saving figures and filling in the tables of a docs page."""

import argparse
import io
import json
import re
import subprocess
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
# Okabe & Ito's palette, which colour-blind readers can tell apart.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7"]
MARKERS = "os^D"

matplotlib.rcParams.update({"font.size": 9, "axes.titlesize": 10, "axes.spines.top": False, "axes.spines.right": False})


@dataclass(frozen=True)
class Ungrow:
    """The binary, on one thread, as many copies of it run side by side."""

    binary: Path

    def run(self, *arguments: object, stdin: str = "") -> str:
        command = [str(self.binary), *map(str, arguments), "--quiet", "--threads", "1"]
        return subprocess.run(command, input=stdin, stdout=subprocess.PIPE, text=True, check=True).stdout

    def json(self, *arguments: object, stdin: str = "") -> Any:
        return json.loads(self.run(*arguments, "--json", stdin=stdin))


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--ungrow", type=Path, default=ROOT / "target/release/ungrow", help="the binary")
    parser.add_argument("--docs", type=Path, default=ROOT / "docs", help="the folder of pages and figures to update")
    parser.add_argument("--seeds", type=int, default=10, help="runs to average over (default: 10)")
    return parser


def save(figure: Figure, docs: Path, name: str) -> None:
    """Writes a PNG with a small palette, which is a third of the size."""
    pixels = io.BytesIO()
    figure.savefig(pixels, dpi=110)
    (docs / "figures").mkdir(parents=True, exist_ok=True)
    image = Image.open(pixels).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    image.save(docs / "figures" / f"{name}.png", optimize=True)


def show(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Prints a table in Markdown, and returns it."""
    table = "".join(f"| {' | '.join(row)} |\n" for row in [header, ["---"] * len(header), *rows])
    print(table)
    return table


def publish(page: Path, name: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Prints a table, and puts it between its markers in the page if there is one."""
    table = show(header, rows)
    if page.exists():
        place = rf"(?s)(?<=<!-- {name} -->\n).*?(?=<!-- end -->)"
        text, found = re.subn(place, lambda _: table, page.read_text(), count=1)
        if not found:
            raise SystemExit(f"{page} has no place for the table {name}")
        page.write_text(text)
