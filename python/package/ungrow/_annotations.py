"""Turns what users know about nodes, their ages and their groups, into labelled values."""

import contextlib
import datetime
import errno
import functools
import os
from collections.abc import Callable, Iterable, Mapping
from numbers import Real
from typing import Any, TypeVar

import numpy as np

from . import _native
from ._flags import FilePath, Flags, GroupFlags, TimeFlags
from ._graph import Graph
from ._history import History
from ._job import Job
from ._nodes import is_instance
from ._sources import end_columns

Labeller = Callable[[Any], str]
Read = TypeVar("Read")


class _Attribute(dict[Any, Any]):
    """The values of one node attribute."""

    name = ""


def resolved(source: Any, graph: Graph | None) -> Any:
    """The node attribute that a string names, unless it names a file. Anything else is returned as it is."""
    if not isinstance(source, str) or graph is None or not graph._attributes:
        return source
    if source == "-" or (os.path.exists(source) and not os.path.isdir(source)):
        return source
    if source not in graph._attributes:
        names = ", ".join(map(repr, graph._attributes))
        raise FileNotFoundError(errno.ENOENT, f"No such file or node attribute (the nodes have {names})", source)
    values = graph._attributes[source]
    attribute = _Attribute((node, values[node]) for node in graph.nodes.tolist() if node in values)
    attribute.name = source
    return attribute


def read_table(
    reader: Callable[[FilePath, Mapping[str, Any], Job], tuple[Read, str | None]],
    path: FilePath,
    prefix: str,
    flags: Flags,
    job: Job,
) -> Read:
    """Reads a table whose flags start with `prefix`, and says what reading decided."""
    table, summary = reader(path, flags.layout(prefix), job)
    if summary is not None:
        job.note(summary)
    return table


def _refuse_unused(source: Any, flags: Flags, kind: Any, what: str) -> None:
    for name in flags.among(kind):
        names_columns = name.endswith("_columns") and is_instance(source, "pandas", "DataFrame")
        if not names_columns and (name != "older" or source is None):
            raise ValueError(f"{name} applies only to a file of {what}")


def _pairs(source: Any, columns: Any, usual: tuple[str, str]) -> list[tuple[Any, Any]]:
    """Pairs of a node and a value, without those whose value is missing."""
    if is_instance(source, "pandas", "DataFrame"):
        source = source.iloc[:, end_columns(source, columns, usual)].dropna()
        return list(source.itertuples(index=False, name=None))
    if is_instance(source, "pandas", "Series"):
        return list(source.dropna().items())
    if not isinstance(source, Mapping):
        raise TypeError(f"expected a path, a mapping from nodes, or a pandas frame, not {type(source).__name__}")
    return [(node, value) for node, value in source.items() if value is not None and value == value]


def _column_name(source: Any, columns: Any, usual: tuple[str, str]) -> str:
    """The name of the column that `_pairs` takes its values from, if it has one."""
    if is_instance(source, "pandas", "DataFrame"):
        return str(source.columns[end_columns(source, columns, usual)[1]])
    return str(source.name) if isinstance(source, _Attribute) or is_instance(source, "pandas", "Series") else ""


def _seconds(time: Any) -> float:
    """Since 1970. A time with no zone is in UTC, as it is in a file."""
    if isinstance(time, datetime.datetime):
        return (time if time.tzinfo else time.replace(tzinfo=datetime.UTC)).timestamp()
    return float((np.datetime64(time, "us") - np.datetime64(0, "us")) / np.timedelta64(1, "s"))


def _parsed(time: Any, node: Any) -> Any:
    """Attributes that came from a file are often text. Text that stands for no value gives None."""
    if not isinstance(time, str):
        return time
    if time.strip().lower() in ("", "na", "n/a", "nan", "null", "none"):
        return None
    for parse in (float, datetime.datetime.fromisoformat):
        with contextlib.suppress(ValueError):
            return parse(time.strip())
    raise ValueError(f"the time of {node!r} must be a number or a date such as 1995-06-30, not {time!r}")


def times(source: Any, label: Labeller, flags: Flags, job: Job) -> _native.Times | None:
    """Known ages from a history, a mapping, a series or a frame."""
    _refuse_unused(source, flags, TimeFlags, "known ages")
    if source is None:
        return None
    if isinstance(source, History):
        source = dict(zip(source.node.tolist(), source.arrival.tolist(), strict=True))
    time = "arrival" if "arrival" in getattr(source, "columns", ()) and "time" not in source.columns else "time"
    pairs = _pairs(source, flags.given.get("time_columns"), ("node", time))
    pairs = [(node, parsed) for node, value in pairs if (parsed := _parsed(value, node)) is not None]
    if all(isinstance(time, Real) for _, time in pairs):
        name = _column_name(source, flags.given.get("time_columns"), ("node", time))
        known = _native.Times([(label(node), float(time)) for node, time in pairs], False, flags.older, name)
        if known.are_ages and flags.older is None:
            note = f'larger values of {name!r} are taken as older, going by its name; older="larger" confirms it'
            if flags.strict:
                raise ValueError(f"strict=True allows no notes. Note: {note}")
            job.note(f"note: {note}")
        return known
    if all(isinstance(time, datetime.date | np.datetime64) for _, time in pairs):
        return _native.Times([(label(node), _seconds(time)) for node, time in pairs], True, flags.older, "")
    kinds = sorted({type(time).__name__ for _, time in pairs})
    raise ValueError(f"times must be all numbers or all dates, not {' and '.join(kinds)}")


def times_of(source: Any, graph: Graph, flags: Flags, job: Job) -> _native.Times | None:
    """Likewise for the nodes of a graph, from a file or an attribute too."""
    source = resolved(source, graph)
    if isinstance(source, str | os.PathLike):
        return read_table(functools.partial(_native.Times.read, graph._native), source, "time_", flags, job)
    return times(source, graph._label, flags, job)


def groups(source: Any, graph: Graph, flags: Flags, job: Job) -> list[tuple[str, str]] | None:
    """Pairs of a label and a group. A node may map to a list or set of groups."""
    source = resolved(source, graph)
    if isinstance(source, str | os.PathLike):
        return read_table(functools.partial(_native.read_groups, graph._native), source, "group_", flags, job)
    _refuse_unused(source, flags, GroupFlags, "groups")
    if source is None:
        return None

    def each(value: Any) -> Iterable[Any]:
        return sorted(value, key=str) if isinstance(value, list | tuple | set | frozenset) else [value]

    pairs = _pairs(source, flags.group_columns, ("node", "group"))
    return [(graph._label(node), str(group)) for node, value in pairs for group in each(value) if str(group)]
