"""Network archaeology: run a growth model backwards to infer a network's history.

>>> import ungrow
>>> graph, truth = ungrow.grow(nodes=200, model="pa", k=5)
>>> history = ungrow.reverse(graph, model="pa")
>>> ungrow.compare(truth, history).kendall > 0.5
True

Keyword arguments are named as the command line's flags are, and the results are the same.
Bad input raises `ValueError`, and a file that cannot be read or written `OSError`.
"""

from ._calls import ages, compare, fit, grow, report, reverse
from ._excavation import Candidate, Change, Excavation
from ._graph import Graph
from ._history import History
from ._native import VERSION
from ._past import Timeline, snapshot, timeline
from ._refine import Refinement, refine
from ._relatives import Relatives, relatives
from ._results import Ages, Comparison, Fit, Founders, Report
from ._sources import read_graph

__version__ = VERSION
__all__ = [
    "Ages",
    "Candidate",
    "Change",
    "Comparison",
    "Excavation",
    "Fit",
    "Founders",
    "Graph",
    "History",
    "Refinement",
    "Relatives",
    "Report",
    "Timeline",
    "ages",
    "compare",
    "fit",
    "grow",
    "read_graph",
    "refine",
    "relatives",
    "report",
    "reverse",
    "snapshot",
    "timeline",
]
