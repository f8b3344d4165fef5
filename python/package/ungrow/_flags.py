"""The keyword arguments that several calls share, named as the command line's flags are."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypedDict

FilePath = str | os.PathLike[str]
Listener = Callable[[str, int, int], object]


class RunFlags(TypedDict, total=False):
    threads: int | None
    quiet: bool
    strict: bool
    progress: Listener | None


class GrowthFlags(RunFlags, total=False):
    model: Literal["dmc", "pa", "ff"] | None
    qmod: float | None
    qcon: float | None
    burn: float | None
    back_burn: float | None
    directed: bool


class InputFlags(RunFlags, total=False):
    format: str | None
    header: bool | None
    no_header: bool
    columns: Sequence[str | int] | None
    delimiter: str | None
    comment: str | None
    no_quotes: bool
    encoding: str | None
    sheet: str | int | None
    decimal: str | None
    min_score: float | None
    score_column: str | int | None
    missing: str | Sequence[str] | None
    split: str | None
    labels: Literal["exact", "folded"] | None
    node_list: FilePath | Iterable[Any] | None
    largest_component: bool
    directed: bool


class TimeFlags(TypedDict, total=False):
    time_columns: Sequence[str | int] | None
    time_header: bool | None
    time_no_header: bool
    time_delimiter: str | None
    time_no_quotes: bool
    time_encoding: str | None
    time_sheet: str | int | None
    time_decimal: str | None
    date_order: Literal["dmy", "mdy"] | None
    older: Literal["smaller", "larger"] | None


class GroupFlags(TypedDict, total=False):
    group_columns: Sequence[str | int] | None
    group_header: bool | None
    group_no_header: bool
    group_delimiter: str | None
    group_no_quotes: bool
    group_encoding: str | None
    group_sheet: str | int | None


class GrowFlags(GrowthFlags, total=False):
    k: int | None


class ReverseFlags(GrowthFlags, InputFlags, total=False):
    scoring: Literal["paper", "netarch"] | None
    simulations: int | None


class CompareFlags(InputFlags, TimeFlags, total=False):
    pass


class PastFlags(ReverseFlags, TimeFlags, total=False):
    pass


class AnnotateFlags(InputFlags, GroupFlags, total=False):
    pass


class InferenceFlags(ReverseFlags, GrowFlags, TimeFlags, total=False):
    pass


class ReportFlags(InferenceFlags, GroupFlags, total=False):
    pass


LAYOUT = ("header", "no_header", "columns", "delimiter", "no_quotes", "encoding", "sheet", "decimal")
_CHARACTERS = {"tab": "\t", "space": " ", "comma": ",", "semicolon": ";", "pipe": "|", "point": "."}


class Flags:
    """The keyword arguments of one call, as attributes. One that was not given is None."""

    def __init__(self, given: Mapping[str, Any], allowed: Any) -> None:
        for name in given.keys() - allowed.__optional_keys__:
            raise TypeError(f"unexpected keyword argument {name!r}")
        self.given = {name: value for name, value in given.items() if value is not None}
        check_counts(**{name: given.get(name) for name in ("threads", "k", "simulations")})

    def __getattr__(self, name: str) -> Any:
        value = self.given.get(name)
        if name == "missing" and isinstance(value, str):
            return [value]
        if name == "split":
            return _CHARACTERS.get(str(value), value)
        return str(value) if value is not None and name == "score_column" else value

    @property
    def table(self) -> dict[str, Any]:
        """The layout of the graph's file."""
        return self.layout("") | {"comment": self.comment}

    def layout(self, prefix: str) -> dict[str, Any]:
        """The layout of the table whose flags start with `prefix`, as the native module takes it."""
        asked = {name: self.given.get(prefix + name) for name in LAYOUT}
        if asked["no_header"] and asked["header"]:
            raise ValueError(f"{prefix}header contradicts {prefix}no_header")
        return asked | {
            "prefix": prefix,
            "header": False if asked["no_header"] else asked["header"],
            "columns": column_pair(asked["columns"]),
            "delimiter": _CHARACTERS.get(str(asked["delimiter"]), asked["delimiter"]),
            "decimal": _CHARACTERS.get(str(asked["decimal"]), asked["decimal"]),
            "sheet": None if asked["sheet"] is None else str(asked["sheet"]),
            "date_order": self.date_order if prefix == "time_" else None,
            "older": self.older if prefix == "time_" else None,
            "strict": bool(self.strict),
            "comment": None,
        }

    def among(self, kind: Any) -> list[str]:
        """The flags of a kind that ask for something, other than those that any call takes."""
        names = kind.__optional_keys__ - RunFlags.__optional_keys__
        is_off = {name for name, value in self.given.items() if value is False}
        return [name for name in self.given if name in names and (name not in is_off or name == "header")]


def column_pair(columns: Sequence[str | int] | None) -> list[str] | None:
    """Two columns, from a pair or from the command line's `A,B`."""
    if columns is None:
        return None
    pair = columns.split(",") if isinstance(columns, str) else [str(column) for column in columns]
    if len(pair) != 2:
        raise ValueError(f"expected two columns, not {columns!r}")
    return pair


def check_counts(**counts: int | None) -> None:
    """Refuses by name what would otherwise be an anonymous overflow."""
    for name, count in counts.items():
        if count is not None and count < 0:
            raise ValueError(f"{name} must not be negative, but is {count}")
