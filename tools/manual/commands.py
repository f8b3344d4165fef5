"""Runs a page's commands from top to bottom in one folder, as a reader would.

Each command of an `sh` block must succeed. In a `console` block, each follows `$ ` and must also print the lines
below it, where `...` stands for any text.
"""

import doctest
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from pages import ROOT, Block, blocks, line_of, prose

# Nothing else is on the path, so a page cannot start a build or a download by mistake.
PROGRAMS = ["awk", "cat", "cut", "grep", "head", "sort", "tail", "unzip", "wc"]
# What builds, installs, downloads or measures is not run, but the files that it names must exist.
PRELUDE = """
set -eo pipefail
cargo() { if [[ "$1 $2 $3" == "run --release --" ]]; then ungrow "${@:4}"; fi; }
curl() { local address=${*: -1}; test -e "${address##*/}"; }
python3() { test -e "$ROOT/$1"; }
maturin() { :; }
npm() { :; }
pip() { :; }
"""


def examples(block: Block) -> Iterator[tuple[str, str | None]]:
    """Each script in a block, with its output if that is shown."""
    if block.language == "sh":
        yield block.code, None
    elif block.language == "console":
        for example in re.split(r"^\$ ", block.code, flags=re.MULTILINE)[1:]:
            command, _, shown = example.partition("\n")
            yield command, shown


def is_as_shown(printed: str, shown: str) -> bool:
    return doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)


def failed_commands(page: Path, binary: Path, folder: Path) -> Iterator[str]:
    """Besides what `folder` holds already, the commands find a copy of `examples/data` there."""
    for match in re.finditer(r"^ {4,}ungrow ", prose(page), re.MULTILINE):
        yield f"{page.name}:{line_of(match)}: a command must be in a fenced block, so that it is run"

    shutil.copytree(ROOT / "examples/data", folder / "examples/data")
    with tempfile.TemporaryDirectory() as path:
        Path(path, "ungrow").symlink_to(binary.resolve(strict=True))
        for program in ["bash", *PROGRAMS]:
            if installed := shutil.which(program):
                Path(path, program).symlink_to(installed)
        for block in blocks(page):
            for script, shown in examples(block):
                run = subprocess.run(
                    ["bash", "-c", PRELUDE + script],
                    cwd=folder,
                    env={"PATH": path, "HOME": str(folder), "ROOT": str(ROOT)},
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.STDOUT,
                    encoding="utf-8",
                    timeout=300,
                )
                if run.returncode != 0:
                    yield f"{page.name}:{block.line}: exit code {run.returncode} from\n{script}\n{run.stdout}"
                elif shown is not None and not is_as_shown(run.stdout, shown):
                    yield f"{page.name}:{block.line}: {script}\nis shown to print\n{shown}but prints\n{run.stdout}"
