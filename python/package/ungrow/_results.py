"""What `ages`, `fit`, `compare` and `report` return."""

import json
from functools import partial
from html import escape
from typing import Any, Literal

import numpy as np

from . import _native
from ._flags import FilePath
from ._graph import Graph
from ._nodes import Array, frozen, take
from ._phrases import counted
from ._table import PlainTable, Table


class Record(dict[str, Any]):
    """The command's JSON, whose keys are also attributes."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"{type(self).__name__} has no attribute {name!r}")
        return self[name]


class WordedRecord(Record):
    """A record that shows as the command's text."""

    def __init__(self, values: dict[str, Any], text: str) -> None:
        super().__init__(values)
        self._text = text

    def __repr__(self) -> str:
        return self._text


class Comparison(Record):
    """How well a prediction agrees with the truth: a dict with the keys of `ungrow compare --json`."""

    matched: int
    kendall: float | None
    footrule: float | None
    anchor: float | None
    degree: dict[str, Any] | None
    age_classes: dict[str, Any] | None


class Fit(WordedRecord):
    """The models in order of fit: a dict with the keys of `ungrow fit --json`. It shows as a report."""

    model: str
    fits: bool
    qmod: float | None
    qcon: float | None
    burn: float | None
    k: int | None
    candidates: list[dict[str, Any]]
    sweep: dict[str, Any] | None


class Founders(PlainTable):
    """The smallest set of nodes that holds the first one with 90% confidence, the likeliest first.

    Attributes:
        node: The nodes, as they went in.
        probability: The probability that each was the first.
        confidence: The sum of those.
        is_calibrated: Whether the probabilities hold, as they do under a model that fits.
    """

    node: Array
    probability: Array

    def __init__(self, found: dict[str, Any], nodes: Array, ages: _native.Ages) -> None:
        probability = np.array([founder["probability"] for founder in found["nodes"]])
        super().__init__({"node": nodes, "probability": probability}, partial(_native.save_founders, ages))
        self.confidence: float = found["confidence"]
        self.is_calibrated: bool = found["is_calibrated"]

    def _caption(self) -> str:
        return counted(len(self), "possible founder") + (
            "" if self.is_calibrated else ". The confidence does not hold."
        )


class Ages(Table):
    """Each node's estimated arrival, oldest first. Read `advice` before trusting it.

    `columns` also has `anchor` and `support` where the model gives them. With known ages it has
    `estimated_time`, `time_low` and `time_high` in their units, and `known`.

    Attributes:
        rank: 1 for the oldest node.
        node: The nodes, as they went in.
        expected_arrival: The estimated size of the network once the node was in it.
        low: The earliest arrival in the 90% interval.
        high: The latest arrival in that interval.
        advice: What the estimates rest on, and how far to trust them.
        basis: "model" or "known"; else "direction" or "degree", if no model fits.
        model: The model that was run backwards, with its parameters.
        runs: The number of reversals that were averaged.
        expected_kendall: What the method scores on graphs grown by that model.
        validation: The accuracy on known nodes while their ages were hidden.
        direction: With `directed`, how the arcs were `used`, and their `agreement` with one order.
        founders: The nodes that may have been first, if they were asked for.
        fit: The fit that chose the model.
    """

    def __init__(self, native: _native.Ages, graph: Graph) -> None:
        encoded, fit_text = native.details()
        details = json.loads(encoded)
        self.advice: str = details["advice"]
        self.basis: str = details["basis"]
        self.model: dict[str, Any] | None = details["model"]
        self.runs: int = details["runs"]
        self.expected_kendall: float | None = details["expected_kendall"]
        self.validation: dict[str, Any] | None = details["validation"]
        self.direction: dict[str, Any] | None = details["direction"]
        found = details["founders"]
        self.founders = None if found is None else Founders(found, graph.nodes[details["founder_ids"]], native)
        self.fit = Fit(details["fit"], fit_text)

        columns = {"rank": np.arange(1, len(graph) + 1), **native.columns()}
        columns["node"] = graph.nodes[columns["node"]]
        if "anchor" in columns:
            columns["anchor"] = take(graph.nodes, columns["anchor"])
        if self.validation and self.validation["unit"] == "date":
            for name in ("estimated_time", "time_low", "time_high"):
                columns[name] = np.round(columns[name] * 1e3).astype("datetime64[ms]")
        self._native = native
        self._renamed = graph._renamed
        self._columns = {name: frozen(column) for name, column in columns.items()}
        self.rank, self.node, self.expected_arrival = columns["rank"], columns["node"], columns["expected_arrival"]
        self.low, self.high = columns["low"], columns["high"]

    @property
    def columns(self) -> dict[str, Array]:
        """Each column by name."""
        return dict(self._columns)

    def write(self, path: FilePath, output_format: Literal["tsv", "csv", "json"] | None = None) -> None:
        """Write the ages, by default in the format that the extension names, else as `tsv`."""
        _native.save_ages(self._native, path, output_format)

    def _caption(self) -> str:
        return f"Ages of {counted(len(self), 'node')}. {self.advice}"


class Report:
    """A self-contained page about a network. A notebook shows it in a frame.

    Attributes:
        html: The page.
        advice: What its estimates rest on, and how far to trust them.
    """

    def __init__(self, html: str, advice: str) -> None:
        self.html = html
        self.advice = advice

    def write(self, path: FilePath) -> None:
        """Write the page."""
        _native.save_page(self.html, path)

    def __repr__(self) -> str:
        return f"<ungrow.Report: {len(self.html)} characters of HTML>"

    def _repr_html_(self) -> str:
        return (
            f'<div><iframe srcdoc="{escape(self.html)}" sandbox="allow-scripts allow-downloads" '
            'title="ungrow report" style="width:100%;height:80vh;border:0"></iframe></div>'
        )
