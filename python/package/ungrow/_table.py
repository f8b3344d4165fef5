"""What results that are tables have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from html import escape
from typing import Any, Literal

from ._flags import FilePath
from ._nodes import Array, frozen

_ROWS_AT_EACH_END = 5
_WIDEST_CELL = 60


class Table(ABC):
    """Named NumPy columns of one length, oldest first."""

    @property
    @abstractmethod
    def columns(self) -> dict[str, Array]:
        """Each column by name. The arrays are read-only."""

    @abstractmethod
    def _caption(self) -> str: ...

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def to_pandas(self) -> Any:
        """The columns as a `pandas.DataFrame`."""
        import pandas

        return pandas.DataFrame(self.columns)

    def _rows(self) -> list[list[str]]:
        """The header, and the first and last few rows."""
        columns, count = self.columns, len(self)

        def rows(start: int, stop: int) -> list[list[str]]:
            return [[_cell(column[row]) for column in columns.values()] for row in range(start, stop)]

        if count <= 2 * _ROWS_AT_EACH_END:
            return [list(columns), *rows(0, count)]
        gap = ["..."] * len(columns)
        return [list(columns), *rows(0, _ROWS_AT_EACH_END), gap, *rows(count - _ROWS_AT_EACH_END, count)]

    def __repr__(self) -> str:
        rows = self._rows()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join([self._caption(), *("  ".join(map(str.rjust, row, widths)) for row in rows)])

    def _repr_html_(self) -> str:
        def line(tag: str, cells: list[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        header, *rows = self._rows()
        body = "".join(line("td", row) for row in rows)
        # The classes stop a notebook from typesetting labels that hold dollar signs.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><p>{escape(self._caption())}</p>'
            f"<table><thead>{line('th', header)}</thead><tbody>{body}</tbody></table></div>"
        )


class PlainTable(Table):
    """A table whose columns are its attributes too."""

    def __init__(self, columns: dict[str, Array], save: Callable[[FilePath, str | None], None]) -> None:
        self._columns = {name: frozen(column) for name, column in columns.items()}
        self._save = save
        vars(self).update(self._columns)

    @property
    def columns(self) -> dict[str, Array]:
        """Each column by name. The arrays are read-only."""
        return dict(self._columns)

    def write(self, path: FilePath, output_format: Literal["tsv", "csv"] | None = None) -> None:
        """Write the table, by default in the format that the extension names, else as `tsv`."""
        self._save(path, output_format)


def _cell(value: object) -> str:
    if value is None or (isinstance(value, float) and value != value):
        return ""
    text = f"{value:.9g}" if isinstance(value, float) else str(value)
    text = text if text.isprintable() else repr(text)
    return text if len(text) <= _WIDEST_CELL else text[: _WIDEST_CELL - 3] + "..."
