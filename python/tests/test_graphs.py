"""A graph gives the same history whatever holds it, and its nodes come back as they went in."""

import subprocess
import sys
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
import scipy.sparse

import ungrow

ARCS = [(u, v) if (u + v) % 2 else (v, u) for u, v in nx.karate_club_graph().edges]
ALONE = 34


def from_networkx():
    graph = nx.MultiDiGraph([*reversed(ARCS), ARCS[0], (5, 5)])
    graph.add_node(ALONE)
    return graph


def from_rustworkx():
    graph = rustworkx.PyDiGraph()
    graph.add_nodes_from(["gone", *range(ALONE + 1)])
    graph.add_edges_from_no_data([(u + 1, v + 1) for u, v in ARCS])
    graph.remove_node(0)
    return graph


def from_scipy():
    rows, columns = zip(*ARCS, (0, ALONE), strict=True)
    return scipy.sparse.csr_matrix(([2.5] * len(ARCS) + [0], (rows, columns)), shape=(ALONE + 1, ALONE + 1))


SOURCES = {
    "networkx": (from_networkx, {}),
    "igraph": (lambda: igraph.Graph(n=ALONE + 1, edges=ARCS, directed=True), {}),
    "igraph names": (lambda: igraph.Graph.TupleList(ARCS, directed=True), {"node_list": [ALONE]}),
    "rustworkx": (from_rustworkx, {}),
    "scipy": (from_scipy, {}),
    "array": (lambda: np.array(ARCS, dtype=np.int8), {"node_list": [ALONE]}),
    "float array": (lambda: np.asfortranarray([*ARCS, (ALONE, ALONE)], dtype=float), {}),
    "pairs": (lambda: iter([*ARCS, (ALONE, ALONE)]), {}),
    "frame": (lambda: pd.DataFrame([*ARCS, (ALONE, None)], columns=["Source", "Target"]).iloc[:, ::-1], {}),
    "wide frame": (
        lambda: pd.DataFrame([(0.5, *arc) for arc in ARCS], columns=["weight", "a", "b"]),
        {"columns": ("a", "b"), "node_list": [ALONE]},
    ),
    "adjacency frame": (lambda: nx.to_pandas_adjacency(from_networkx()), {}),
}


@pytest.mark.parametrize("model", [{}, {"model": "ff", "directed": True}])
@pytest.mark.parametrize("name", SOURCES)
def test_every_container_gives_the_history_of_the_file(cli, name, model):
    Path("graph.tsv").write_text("".join(f"{u}\t{v}\n" for u, v in ARCS) + f"{ALONE}\n")
    make, flags = SOURCES[name]
    history = ungrow.reverse(make(), **flags, **model)
    history.write("history.tsv")
    assert Path("history.tsv").read_bytes() == cli("reverse graph.tsv", **model)
    assert sorted(history.node) == list(range(ALONE + 1))


@pytest.mark.parametrize("nodes", [[3, 5, 9], [-5, 0, 10**12], np.uint64([1, 2, 2**64 - 1]), ["007", "7", "é"]])
def test_arrays_keep_their_values(nodes):
    nodes = np.array(nodes)
    edges = nodes[[[0, 1], [1, 2]]]
    history = ungrow.reverse(edges)
    assert history.graph.edges.tolist() == edges.tolist()
    assert history.node.astype(str).tolist() == ungrow.reverse(edges.astype(str)).node.tolist()


def test_any_objects_come_back_even_if_their_texts_clash():
    nodes = [1, "1", "1<int>", "", (0, 1), (0, 2), frozenset("a"), object(), 2.5, b"1"]
    history = ungrow.reverse(nx.path_graph(nodes))
    assert sorted(map(id, history.node)) == sorted(map(id, nodes))
    assert {id(anchor) for anchor in history.anchor[1:]} <= set(map(id, nodes))
    today, path = history.snapshot(len(nodes)).to_networkx(), nx.path_graph(nodes)
    assert today.adj == path.adj and nx.get_node_attributes(today, "arrival")[history.node[3]] == 4
    comparison = ungrow.compare(dict(zip(history.node, history.arrival, strict=True)), history)
    assert (comparison.matched, comparison.kendall) == (len(nodes), 1)


def test_names_that_do_not_tell_nodes_apart_give_way_to_indices():
    unnamed = rustworkx.generators.path_graph(3)
    repeated = igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"name": ["a", "a", "b"]})
    for graph in [unnamed, repeated]:
        assert ungrow.read_graph(graph).edges.tolist() == [[0, 1], [1, 2]]


def test_filters_keep_the_objects():
    graph = ungrow.read_graph([((0,), (1,)), ((1,), (2,)), ("x", "y")], largest_component=True)
    assert sorted(graph.nodes) == [(0,), (1,), (2,)]


def test_a_graph_may_have_no_edges():
    for graph in [nx.empty_graph(3), igraph.Graph(3), rustworkx.generators.empty_graph(3), scipy.sparse.eye(3)]:
        assert sorted(ungrow.reverse(graph).node) == [0, 1, 2]


@pytest.mark.parametrize(
    ("graph", "flags", "error", "message"),
    [
        ("missing.tsv", {}, FileNotFoundError, "missing.tsv"),
        (nx.Graph(), {}, ValueError, "no nodes"),
        ([], {}, ValueError, "no nodes"),
        (3, {}, TypeError, "cannot take a graph from int"),
        (["ab"], {}, ValueError, "must be a pair"),
        (np.ones((3, 3)), {}, ValueError, "shape"),
        (np.array([[1, np.nan]]), {}, ValueError, "missing end"),
        (scipy.sparse.eye(2, 3), {}, ValueError, "square"),
        (pd.DataFrame({"id": [1], "a": [2], "b": [3]}), {}, ValueError, "which two"),
        (nx.path_graph(3), {"model": "ff", "directed": True}, ValueError, "have directions"),
        (ARCS, {"min_score": 0}, ValueError, "only to a file"),
        (ARCS, {"qmod": 2}, ValueError, "qmod must lie strictly between 0 and 1"),
        (ARCS, {"model": "pa", "qcon": 0.5}, ValueError, "qcon does not apply"),
        (ARCS, {"model": "ba"}, ValueError, "model must be one of"),
        (ARCS, {"stop_at": 0}, ValueError, "stop_at must be"),
        (ARCS, {"seed": -1}, ValueError, "seed must not be negative"),
        (ARCS, {"qmod": "high"}, TypeError, "qmod"),
        (ARCS, {"q_mod": 0.5}, TypeError, "q_mod"),
    ],
)
def test_errors_are_ordinary_exceptions(graph, flags, error, message):
    with pytest.raises(error, match=message):
        ungrow.reverse(graph, **flags)


def test_messages_name_keywords_and_leave_the_text_of_a_file_alone(tmp_path):
    (tmp_path / "rows.txt").write_text("0 10 11\n1 11 12\n2 12 13\n")
    with pytest.raises(ValueError, match=r"columns=\(2, 3\)"):
        ungrow.reverse(tmp_path / "rows.txt")
    (tmp_path / "no--sheet.tsv").write_text("node\ttime\n0\t1\n1\t2\n2\t--header\n")
    with pytest.raises(ValueError, match=r'no--sheet\.tsv, line 4: the time "--header" is not'):
        ungrow.ages(nx.path_graph(3), known=tmp_path / "no--sheet.tsv")


def test_a_doubtful_label_fails_a_strict_call_until_it_is_settled(tmp_path):
    path = tmp_path / "replies.tsv"
    path.write_text("1\t2\n2\t3\n3\tNULL\n4\t5;6\n5\t1\n")
    with pytest.raises(ValueError, match=r'strict=True allows no notes.*missing="NULL".*split=";"'):
        ungrow.read_graph(path, strict=True)
    graph = ungrow.read_graph(path, strict=True, missing="NULL", split="semicolon")
    assert sorted(graph.nodes.tolist()) == list("123456")


def test_ages_run_the_other_way_from_times():
    times, ages = {"a": 1, "b": 2, "c": 3}, {"a": 900, "b": 400, "c": 6}
    assert ungrow.compare(ages, times)["kendall"] == -1
    assert ungrow.compare(ages, times, older="larger")["kendall"] == 1
    assert ungrow.compare(pd.Series(ages, name="age_mya"), times)["kendall"] == 1
    with pytest.raises(ValueError, match="age_mya"):
        ungrow.compare(pd.Series(ages, name="age_mya"), times, strict=True)


def test_a_file_of_times_is_matched_to_the_graph(tmp_path):
    path = tmp_path / "times.csv"
    path.write_text("gene,symbol,time\nE1,a,1\nE2,b,2\nE3,c,3\n")
    assert ungrow.compare(path, {"a": 1, "b": 2, "c": 3})["kendall"] == 1
    graph = ungrow.snapshot([("a", "b"), ("b", "c")], path, nodes=2)
    assert sorted(graph.nodes.tolist()) == ["a", "b"]


def test_only_numpy_is_imported():
    script = "import sys, ungrow; print(ungrow.reverse([(1, 2)])); print(*sys.modules)"
    imported = subprocess.run([sys.executable, "-c", script], check=True, capture_output=True, text=True).stdout.split()
    assert not {"pandas", "scipy", "networkx", "igraph", "rustworkx", "dask"} & set(imported)
