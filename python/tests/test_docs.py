"""The examples in the manual and in the docstrings run, and give what they show."""

import doctest
import importlib
import pkgutil
import shutil

from conftest import ROOT

import ungrow


def test_the_manual():
    shutil.copytree(ROOT / "examples/data", "examples/data")
    text = (ROOT / "docs/python.md").read_text().replace("\n```", "\n\n```")
    examples = doctest.DocTestParser().get_doctest(text, {}, "python.md", "docs/python.md", 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert failed == 0 and attempted > 10


def test_the_docstrings():
    modules = [importlib.import_module(f"ungrow.{found.name}") for found in pkgutil.iter_modules(ungrow.__path__)]
    results = [doctest.testmod(module) for module in [ungrow, *modules]]
    assert sum(result.failed for result in results) == 0 and sum(result.attempted for result in results) > 20
