"""The caller's node attributes, on the way in and out."""

import pickle
from pathlib import Path

import igraph
import networkx as nx
import pytest
import rustworkx

import ungrow

QUICK = {"model": "pa", "k": 2, "runs": 1}


@pytest.fixture
def club():
    graph = nx.karate_club_graph()
    nx.set_node_attributes(graph, {node: 1970 + node for node in range(0, 34, 3)}, "year")
    return graph


def test_a_snapshot_keeps_them_and_adds_arrival_and_anchor(club):
    history = ungrow.reverse(club, largest_component=True)
    rows = zip(history.node[:9], history.arrival, history.anchor, strict=False)
    expected = {node: club.nodes[node] | {"arrival": arrival, "anchor": anchor} for node, arrival, anchor in rows}
    del expected[history.node[0]]["anchor"]
    for past in [history.snapshot(9), ungrow.snapshot(club, history, nodes=9)]:
        assert dict(pickle.loads(pickle.dumps(past)).to_networkx().nodes(data=True)) == expected
    nx.write_graphml(past.to_networkx(), "past.graphml")
    assert "arrival" not in club.nodes[history.node[0]]


def test_one_that_cannot_be_pickled_is_left_behind(club):
    club.nodes[0]["hook"] = lambda: None
    history = pickle.loads(pickle.dumps(ungrow.reverse(club)))
    assert history.graph.to_networkx().nodes[0] == {"club": "Mr. Hi", "year": 1970}


def test_known_and_groups_may_name_one(club):
    years, clubs = (nx.get_node_attributes(club, name) for name in ("year", "club"))
    expected = ungrow.ages(club, known=years, **QUICK).to_pandas()
    payloads = rustworkx.PyGraph()
    payloads.add_nodes_from(list(club.nodes.values()))
    payloads.add_edges_from_no_data(list(club.edges))
    for graph in [club, ungrow.read_graph(club), igraph.Graph.from_networkx(club), payloads]:
        assert ungrow.ages(graph, known="year", **QUICK).to_pandas().to_csv() == expected.to_csv()
    history = ungrow.reverse(club)
    assert ungrow.annotate(club, history, groups="club") == ungrow.annotate(club, history, groups=clubs)
    assert ungrow.compare("year", history, graph=club) == ungrow.compare(years, history, graph=club)
    by_name = ungrow.report(club, known="year", groups="club", model="pa", k=2)
    assert by_name.html == ungrow.report(club, known=years, groups=clubs, model="pa", k=2).html


def test_times_may_be_text_and_a_name_may_say_that_they_are_ages():
    graph = nx.path_graph("abcd")
    nx.set_node_attributes(graph, {"a": "1990-05-01", "b": "1996-01-01", "c": "NA"}, "seen")
    nx.set_node_attributes(graph, {"a": "3", "b": "20", "c": "100"}, "age")
    assert ungrow.snapshot(graph, "seen", time=1995).nodes.tolist() == ["a"]
    assert ungrow.snapshot(graph, "age", nodes=2).nodes.tolist() == ["c", "b"]
    graph.nodes["d"]["seen"] = "spring"
    with pytest.raises(ValueError, match="the time of 'd' must be a number or a date"):
        ungrow.snapshot(graph, "seen", nodes=1)


def test_a_file_of_that_name_comes_first_and_a_wrong_name_lists_them(club):
    Path("year").write_text("node,time\n33,1\n0,2\n")
    assert ungrow.snapshot(club, "year", nodes=1).nodes.tolist() == [33]
    with pytest.raises(FileNotFoundError, match="the nodes have 'club', 'year'"):
        ungrow.ages(club, known="yaer")
