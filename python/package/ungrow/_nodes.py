"""Node objects and their labels.

Results depend only on labels and edges. A node's label is the text that a file would hold for it,
so a graph in memory gives the same result as its file.
"""

import sys
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
# By name, the value of each node that has one.
Attributes = dict[Any, dict[Any, Any]]


def is_instance(value: object, module: str, *names: str) -> bool:
    """`isinstance` for an optional library, without importing it."""
    library = sys.modules.get(module)
    return library is not None and isinstance(value, tuple(getattr(library, name) for name in names))


def objects(items: Collection[Any]) -> Array:
    """A one-dimensional array of the very objects, tuples included."""
    return np.fromiter(items, dtype=object, count=len(items))


def frozen(array: Array) -> Array:
    """The array, made read-only because it is cached."""
    array.flags.writeable = False
    return array


def take(nodes: Array, ids: Array) -> Array:
    """The nodes with these ids, and None for an id of -1."""
    found = nodes[ids] if nodes.dtype.kind not in "mM" else objects(nodes)[ids]
    found = found.astype(object, copy=False)
    found[ids < 0] = None
    return found


def label(node: object) -> str:
    """A whole float is written as the integer that it was before NumPy or pandas widened it."""
    if isinstance(node, float | np.floating) and float(node).is_integer():
        return str(int(node))
    return node.decode(errors="backslashreplace") if isinstance(node, bytes) else str(node)


def distinct_labels(nodes: Array) -> tuple[list[str], dict[Any, str]]:
    """A label for each node, and the exceptions made for those, like 1 and "1", whose labels clash."""
    items = list(nodes)
    labels = list(map(str if set(map(type, items)) <= {str, int} else label, items))
    taken = set(labels)
    if len(taken) == len(labels) and "" not in taken:
        return labels, {}
    uses = Counter([*labels, ""])
    renamed = {}
    for index, node in enumerate(items):
        if uses[labels[index]] > 1:
            name = base = f"{labels[index]}<{type(node).__name__}>"
            while name in taken:
                uses[base] += 1
                name = f"{base}{uses[base]}"
            taken.add(name)
            labels[index] = renamed[node] = name
    return labels, renamed


def number(ends: Array) -> tuple[Array, Array]:
    """The distinct values of a flat array, and the index among them of each of its items."""
    if ends.dtype.kind in "iu" and len(ends) and ends.min() >= 0 and (top := int(ends.max())) < 4 * len(ends):
        # A table is several times quicker than the sort in `np.unique`.
        present = np.zeros(top + 1, dtype=bool)
        present[ends] = True
        nodes = np.flatnonzero(present).astype(ends.dtype)
        return nodes, ends if len(nodes) == len(present) else (np.cumsum(present, dtype=np.uint32) - 1)[ends]
    if ends.dtype.kind in "iufmM":
        return np.unique(ends, return_inverse=True)
    items = ends.tolist()
    nodes = objects(dict.fromkeys(items))
    return nodes, indices(nodes, items)


def indices(nodes: Collection[Any], items: Iterable[Any]) -> Array:
    """Where each item stands among the nodes."""
    index = dict(zip(nodes, range(len(nodes)), strict=True))
    return np.fromiter(map(index.__getitem__, items), dtype=np.uint32)


def by_name(nodes: Iterable[Any], attributes: Iterable[object]) -> Attributes:
    """A copy of each node's attributes, where those are a mapping."""
    columns: Attributes = {}
    for node, own in zip(nodes, attributes, strict=True):
        if isinstance(own, Mapping):
            for name, value in own.items():
                columns.setdefault(name, {})[node] = value
    return columns
