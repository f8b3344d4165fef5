"""Finds the manual's pages, and tells their code from their prose."""

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FENCED = re.compile(r"^```(\w*).*\n((?s:.*?))^```$", re.MULTILINE)


@dataclass(frozen=True)
class Block:
    """A fenced block of code. `line` is that of its opening fence."""

    line: int
    language: str
    code: str


def pages() -> list[Path]:
    return sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("python/*.md")])


def line_of(match: re.Match[str]) -> int:
    return match.string.count("\n", 0, match.start()) + 1


def blocks(page: Path) -> list[Block]:
    return [Block(line_of(match), match[1], match[2]) for match in FENCED.finditer(page.read_text("utf-8"))]


def prose(page: Path) -> str:
    """The page with its fenced blocks blanked, so that lines keep their numbers."""
    return FENCED.sub(lambda match: "\n" * match[0].count("\n"), page.read_text("utf-8"))
