"""Every public name."""

from ._calls import ages, compare, fit, grow, report, reverse
from ._checks import Annotation, Coreness, Info, Verdict, annotate, info, verify
from ._excavation import Candidate, Change, Excavation
from ._graph import Graph
from ._history import History, Lineages
from ._past import EdgeOrigins, Timeline, edge_origins, snapshot, timeline
from ._refine import Refinement, refine
from ._relatives import Relatives, relatives
from ._results import Ages, Comparison, Fit, Founders, Report
from ._sources import read_graph

__all__ = [
    "Ages",
    "Annotation",
    "Candidate",
    "Change",
    "Comparison",
    "Coreness",
    "EdgeOrigins",
    "Excavation",
    "Fit",
    "Founders",
    "Graph",
    "History",
    "Info",
    "Lineages",
    "Refinement",
    "Relatives",
    "Report",
    "Timeline",
    "Verdict",
    "ages",
    "annotate",
    "compare",
    "edge_origins",
    "fit",
    "grow",
    "info",
    "read_graph",
    "refine",
    "relatives",
    "report",
    "reverse",
    "snapshot",
    "timeline",
    "verify",
]
