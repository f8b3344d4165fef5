"""Finds which files of a Rust crate use names that which others define.

A name is followed through re-exports to its definition, so a `mod.rs` that only lists its folder
depends on nothing. A file outside that folder depends on the `mod.rs` as well.
Comments and test modules are left out. Method calls are not seen.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

RustPath = tuple[str, ...]
# Each module that a name was looked up in, with what was then left of its path.
Trail = tuple[tuple[RustPath, RustPath], ...]

_NOT_CODE = re.compile(r"""//[^\n]*|/\*.*?\*/|\bb?r(#*)".*?"\1|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'""", re.DOTALL)
_TEST_MODULE = re.compile(r"#\[cfg\((?:all\()?test\b[^\]]*\]\s*(?:pub(?:\([^)]*\))? )?mod \w+\s*[;{]")
_USE = re.compile(r"\buse ([^;]+);")
_DEFINITION = re.compile(r"\b(?:struct|enum|fn|const|static|type|trait|macro_rules!) (\w+)")
# A path that is not a method or a field.
_PATH = re.compile(r"(?<![\w:])(?<![^.]\.)[A-Za-z_]\w*(?:::[A-Za-z_]\w*)*")


def _blank(text: str) -> str:
    return "\n" * text.count("\n") or " "


def _code(source: str) -> str:
    """The source without its comments, literals and test modules. Lines keep their numbers."""
    code = _NOT_CODE.sub(lambda found: _blank(found[0]), source)
    while test := _TEST_MODULE.search(code):
        end, depth = test.end(), int(test[0].endswith("{"))
        while depth:
            depth += {"{": 1, "}": -1}.get(code[end], 0)
            end += 1
        code = code[: test.start()] + _blank(code[test.start() : end]) + code[end:]
    return code


def _leaves(tree: str) -> Iterator[tuple[str, RustPath]]:
    """Each name that a `use` tree binds, with its path. A glob's name is `*`."""
    prefixes: list[list[str]] = [[]]
    path: list[str] = []
    for token in [*re.findall(r"[\w*]+|[{},]", tree), ","]:
        if token == "{":
            prefixes.append(prefixes[-1] + path)
            path = []
        elif token in ",}":
            if path:
                full = prefixes[-1] + (path[:-2] if "as" in path else path)
                full = full[:-1] if full[-1] == "self" else full
                yield path[-1] if "as" in path else full[-1], tuple(full)
            path = []
            if token == "}":
                prefixes.pop()
        else:
            path.append(token)


@dataclass
class Module:
    file: str
    code: str
    defined: set[str]
    bound: dict[str, RustPath] = field(default_factory=dict)
    globs: list[RustPath] = field(default_factory=list)


class Crate:
    def __init__(self, root: Path) -> None:
        self.modules: dict[RustPath, Module] = {}
        self._folder = root.parent
        self._load((), root)

    def _load(self, at: RustPath, file: Path) -> None:
        code = _code(file.read_text(encoding="utf-8"))
        defined = set(_DEFINITION.findall("\n".join(re.findall(r"^\S.*", code, re.MULTILINE))))
        module = self.modules[at] = Module(file.relative_to(self._folder).as_posix(), code, defined)
        for name, path in (leaf for tree in _USE.findall(code) for leaf in _leaves(tree)):
            if name == "*":
                module.globs.append(path[:-1])
            elif path[0] != name:
                module.bound[name] = path
        for child in re.findall(r"\bmod (\w+);", code):
            beside = self._folder.joinpath(*at, f"{child}.rs")
            self._load((*at, child), beside if beside.exists() else beside.with_suffix("") / "mod.rs")

    def _resolve(self, at: RustPath, path: RustPath, trail: Trail = ()) -> tuple[RustPath, str, Trail] | None:
        """The module that defines what `path` names, that name (empty for a module itself), and the way there."""
        if not path:
            return at, "", trail
        if (at, path) in trail:
            return None
        module, name, rest, trail = self.modules[at], path[0], path[1:], (*trail, (at, path))
        if name in ("crate", "super", "self"):
            return self._resolve({"crate": (), "super": at[:-1], "self": at}[name], rest, trail)
        # A function may share its name with a module.
        if (*at, name) in self.modules and (rest or not (name in module.defined or name in module.bound)):
            return self._resolve((*at, name), rest, trail)
        if name in module.defined:
            return at, name, trail
        if name in module.bound:
            return self._resolve(at, module.bound[name] + rest, trail)
        for glob in module.globs:
            source = self._resolve(at, glob, trail) if name != glob[0] else None
            if source and not source[1] and (found := self._resolve(source[0], path, trail)):
                return found
        return None

    def imports(self) -> dict[str, dict[str, str]]:
        """For each file, the other files that it depends on, each with one name that it takes from there."""
        imports: dict[str, dict[str, str]] = {}
        for at, module in self.modules.items():
            targets = imports[module.file] = {}
            body = re.sub(r"\bmod \w+", "", _USE.sub("", module.code))
            paths = {tuple(path.split("::")) for path in _PATH.findall(body)}
            # A trait is used without being named again.
            for tree in re.findall(r"^\s*use ([^;]+);", module.code, re.MULTILINE):
                paths.update(path for name, path in _leaves(tree) if f"{name}::" not in body)
            for path in sorted(paths):
                home, name, trail = self._resolve(at, path) or (at, "", ())
                exporters = [other for other, left in trail if left[0] == name and at[: len(other)] != other]
                for target in [home, *exporters] if name and home != at else []:
                    targets.setdefault(self.modules[target].file, name)
        return imports

    def taken_from_root(self, file: str) -> list[str]:
        """The names, other than modules, that a file writes as `crate::name`."""
        code = next(module.code for module in self.modules.values() if module.file == file)
        paths = [path for tree in _USE.findall(code) for _, path in _leaves(tree)]
        paths += [tuple(path.split("::")) for path in _PATH.findall(code)]
        names = {path[1] for path in paths if path[0] == "crate" and len(path) > 1}
        return sorted(name for name in names if (name,) not in self.modules)
