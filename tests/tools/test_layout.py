"""The check of the layout finds each fault that it is there for, and only those."""

import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parents[2] / "tools/layout"))

from check import faults

SOUND = {
    "lib.rs": "pub mod graph;\npub mod io;\nmod reverse;\npub use graph::Graph;",
    "graph/mod.rs": "mod core;\nmod id;\npub use core::Graph;\npub use id::*;",
    "graph/core.rs": "use super::Id;\npub struct Graph(Id);",
    "graph/id.rs": "pub type Id = u32;",
    "io/mod.rs": "use crate::graph::{self, Graph};\npub fn read() -> Graph {}",
    "reverse/mod.rs": "mod naive;\nmod pa;",
    "reverse/naive/mod.rs": "pub struct Naive;",
    "reverse/pa/mod.rs": "pub struct Fast;",
}


def faults_after_adding(folder, file, code):
    for name, text in SOUND.items():
        path = folder / "src" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"{text}\n{code}\n" if name == file else text)
    return list(faults(folder))


@pytest.mark.parametrize(
    ("file", "code", "expected"),
    [
        ("graph/id.rs", "use super::Graph;", "circle: src/graph/core.rs -> src/graph/id.rs (Id) -> src/graph/core.rs"),
        ("graph/id.rs", "fn f() { super::core::Graph::new() }", "circle"),
        ("graph/id.rs", "use super::*;\nfn f(_: Graph) {}", "circle"),
        ("graph/id.rs", "use crate::{io::{read as load}};", "src/graph/id.rs may not import src/io/mod.rs (read)"),
        ("graph/id.rs", "use crate::io;\nfn f() { io::read() }", "may not import"),
        ("io/mod.rs", "fn f(_: crate::Graph) {}", "takes Graph from the crate root"),
        ("reverse/naive/mod.rs", "use super::pa::Fast;", "may not import src/reverse/pa/mod.rs"),
        ("reverse/pa/mod.rs", "use super::naive::Naive;", "may not import src/reverse/naive/mod.rs"),
        ("io/mod.rs", "fn f() { kind != Some(ModelKind::Pa) }", "src/io/mod.rs:3 tests for one model"),
        ("io/mod.rs", "fn f() { matches!(model, Model::Dmc(_)) }", "tests for one model"),
        ("io/mod.rs", "fn f() { if let Model::Ff(fire) = model {} }", "tests for one model"),
    ],
)
def test_a_fault_is_found(tmp_path, file, code, expected):
    assert any(expected in fault for fault in faults_after_adding(tmp_path, file, code))


@pytest.mark.parametrize(
    "code",
    [
        "/// See [`crate::io::read`].",
        'const TEXT: (char, &str) = (\'"\', "use crate::io::read;");',
        "#[cfg(test)]\nmod tests {\n    fn f() {}\n    use crate::io::read;\n}",
    ],
)
def test_comments_text_and_tests_may_name_anything(tmp_path, code):
    assert faults_after_adding(tmp_path, "graph/id.rs", code) == []


def test_a_circle_may_pass_through_a_re_export(tmp_path):
    files = {
        "lib.rs": "mod session;\nmod output;",
        "session.rs": "use crate::output::Target;\npub struct Session(Target);",
        "output/mod.rs": "mod target;\npub use target::Target;\npub struct Output(crate::session::Session);",
        "output/target.rs": "pub struct Target;",
    }
    (tmp_path / "src/output").mkdir(parents=True)
    for name, text in files.items():
        (tmp_path / "src" / name).write_text(text)
    assert "circle: src/session.rs -> src/output/mod.rs (Target) -> src/session.rs (Session)" in faults(tmp_path)
