"""Checks the rules of layout that docs/architecture.md gives and the compiler does not know.

    python3 tools/layout/check.py [FOLDER...]

With folders, such as src/io/read, it shows only the faults that touch them. It exits 1 if it shows any.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

from imports import Crate

# A folder imports only from those before it.
ORDER = [
    *("base", "graph", "model", "history", "reverse", "verify", "analysis", "inference", "io", "report"),
    *("cli", "internals"),
]
ENGINES = ("reverse/dmc/", "reverse/ff/", "reverse/pa/")
# Each folder here is a check on those that it may not import, so it must share no code with them.
APART = {"reverse/naive/": ENGINES, "verify/": ("reverse/",)} | {engine: ("reverse/naive/",) for engine in ENGINES}

_MODEL = r"(?:Some\()?&?Model(?:Kind)?::[A-Z][a-z]"
SINGLES_OUT_A_MODEL = re.compile(rf"[=!]= {_MODEL}|matches!\([^;{{]*?, {_MODEL}|\blet \(?{_MODEL}")

Imports = dict[str, dict[str, str]]


def misplaced_imports(crate: Crate, imports: Imports) -> Iterator[str]:
    for file, targets in imports.items():
        folder, is_in_folder, _ = file.partition("/")
        if not is_in_folder:
            continue
        if folder not in ORDER:
            yield f"{file} is in a folder that has no place in the order"
            continue
        for name in crate.taken_from_root(file):
            yield f"{file} takes {name} from the crate root, and not from where it lives"
        later = tuple(f"{other}/" for other in ORDER[ORDER.index(folder) + 1 :])
        apart = tuple(other for own, others in APART.items() if file.startswith(own) for other in others)
        for target, name in targets.items():
            if target.startswith(later + apart):
                yield f"{file} may not import {target} ({name})"


def circles(imports: Imports) -> Iterator[str]:
    """The shortest circle through each file, unless one that was shown already passes through it."""
    shown: set[str] = set()
    for start in imports:
        paths, seen = [[start]], set[str]()
        for path in paths if start not in shown else []:
            if start in imports[path[-1]]:
                shown.update(path)
                links = zip(path, [*path[1:], start], strict=True)
                yield "circle: " + start + "".join(f" -> {to} ({imports[by][to]})" for by, to in links)
                break
            paths += [[*path, target] for target in imports[path[-1]] if target not in seen]
            seen.update(imports[path[-1]])


def models_singled_out(crate: Crate) -> Iterator[str]:
    for module in crate.modules.values():
        for found in SINGLES_OUT_A_MODEL.finditer(module.code):
            line = module.code.count("\n", 0, found.start()) + 1
            yield f"{module.file}:{line} tests for one model; use a `match` with an arm for each, or ask `ModelKind`"


def faults(repository: Path) -> Iterator[str]:
    for root in ["src/lib.rs", "python/src/lib.rs"]:
        if not (repository / root).exists():
            continue
        crate = Crate(repository / root)
        imports = crate.imports()
        found = [*circles(imports), *models_singled_out(crate)]
        if root == "src/lib.rs":
            found += misplaced_imports(crate, imports)
        folder = Path(root).parent.as_posix()
        yield from (re.sub(r"[\w/]+\.rs", rf"{folder}/\g<0>", fault) for fault in found)


if __name__ == "__main__":
    folders = sys.argv[1:] or [""]
    shown = [fault for fault in faults(Path(__file__).parents[2]) if any(folder in fault for folder in folders)]
    sys.exit("\n".join(shown) or 0)
