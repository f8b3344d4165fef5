"""The manual's commands run and its links lead somewhere, and the checks of both find what they are there for."""

import os
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parents[2] / "tools/manual"))

import yeast_downloads
from commands import failed_commands
from links import broken_links, links
from pages import ROOT, pages

BINARY = Path(os.environ.get("UNGROW", ROOT / "target/debug/ungrow"))
TUTORIAL = ROOT / "docs/yeast.md"


def assert_none(faults):
    if found := "\n".join(faults):
        pytest.fail(found, pytrace=False)


@pytest.mark.parametrize("page", [page for page in pages() if page != TUTORIAL], ids=lambda page: page.name)
def test_commands_run(page, tmp_path):
    assert_none(failed_commands(page, BINARY, tmp_path))


def test_the_tutorial_runs_on_files_in_the_publishers_formats(tmp_path):
    expected = yeast_downloads.imitate(tmp_path)
    assert_none(failed_commands(TUTORIAL, BINARY, tmp_path))
    for name, rows in expected.items():
        assert sorted((tmp_path / name).read_text().splitlines()[1:]) == sorted(rows), name


def test_links_lead_somewhere():
    assert_none(fault for page in pages() for fault in broken_links(page))


def test_the_readme_lists_every_page_and_every_figure_is_shown():
    assert set(ROOT.glob("docs/*.md")) <= {file for _, file, _ in links(ROOT / "README.md")}
    assert set(ROOT.glob("docs/figures/*")) <= {file for page in pages() for _, file, _ in links(page)}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("```sh\nungrow info missing.tsv\nungrow --version\n```", "page.md:1: exit code 1"),
        ("```sh\nungrow info --wrong | cat\n```", "exit code 2"),
        ("```sh\ncargo run --release -- wrong\n```", "exit code 2"),
        ("```sh\npython3 tools/missing.py\n```", "exit code 1"),
        ("```sh\ngit --version\n```", "command not found"),
        ("```console\n$ printf 'a b'\na ...\n$ printf 'a b'\na c\n```", "is shown to print\na c"),
        ("Run\n\n    ungrow --version", "page.md:3: a command must be in a fenced block"),
        ("`[code](none.md)`\n[a](missing.md)", "page.md:2: there is no"),
        ("# The `.ugr` file\n[a](#the-ugr-file) [b](page.md#code)\n```text\n# Code\n```", "no heading #code"),
    ],
)
def test_a_fault_is_found(tmp_path, text, expected):
    page = tmp_path / "page.md"
    page.write_text(text + "\n")
    [fault] = [*failed_commands(page, BINARY, tmp_path), *broken_links(page)]
    assert expected in fault
