"""Checks that a page's links lead to files and headings that exist. Addresses on the web are not followed."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from pages import line_of, prose

# Code is matched too, so that what looks like a link within it is passed over.
CODE_OR_LINK = re.compile(r"`[^`]*`|\]\((?P<target>[^)\s]+)\)")


def anchors(page: Path) -> set[str]:
    """The names that GitHub gives to the page's headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    counts = Counter(re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings)
    return {f"{name}-{repeat}" if repeat else name for name, count in counts.items() for repeat in range(count)}


def links(page: Path) -> Iterator[tuple[int, Path, str]]:
    """The line, file and anchor of each link and picture."""
    for match in CODE_OR_LINK.finditer(prose(page)):
        if match["target"] and "://" not in match["target"]:
            path, _, anchor = match["target"].partition("#")
            yield line_of(match), (page.parent / (path or page.name)).resolve(), anchor


def broken_links(page: Path) -> Iterator[str]:
    for line, file, anchor in links(page):
        if not file.exists():
            yield f"{page.name}:{line}: there is no {file}"
        elif anchor and anchor not in anchors(file):
            yield f"{page.name}:{line}: {file.name} has no heading #{anchor}"
