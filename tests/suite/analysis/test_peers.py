"""Checks the analyses against scipy and networkx, and that Biopython and DendroPy read the trees."""

import csv
import io
import json
import os
import random
import subprocess
from urllib.parse import unquote

import dendropy
import networkx as nx
import numpy as np
import pytest
from Bio import Phylo
from scipy import stats


@pytest.fixture(autouse=True)
def in_a_fresh_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def ungrow(command):
    return subprocess.run([os.environ["UNGROW"], *command.split()], capture_output=True, check=True)


def ungrow_json(command):
    return json.loads(ungrow(f"{command} --json").stdout)


@pytest.mark.parametrize(("nodes", "classes"), [(30, 1000), (500, 5), (200_000, 7)])
def test_tau_and_footrule_match_scipy(nodes, classes):
    generator = np.random.default_rng(nodes)
    truth = generator.integers(classes, size=nodes)
    predicted = truth + generator.integers(2 * classes, size=nodes)
    for name, times in [("truth", truth), ("predicted", predicted)]:
        with open(name, "w") as file:
            file.write("node\ttime\n" + "".join(f"n{node}\t{time}\n" for node, time in enumerate(times)))
    scores = ungrow_json("compare truth predicted --permutations 9")
    assert scores["kendall"] == pytest.approx(stats.kendalltau(truth, predicted).statistic, abs=1e-12)
    distance = np.abs(stats.rankdata(truth) - stats.rankdata(predicted)).sum()
    assert scores["footrule"] == pytest.approx(1 - distance / (nodes**2 // 2), abs=1e-12)


@pytest.mark.parametrize("model", ["dmc --qmod 0.5 --qcon 0.4", "pa", "ff --burn 0.35"])
def test_the_timeline_matches_networkx(model):
    ungrow(f"grow --model {model} --nodes 300 -o graph --truth truth")
    for moment in ungrow_json("timeline graph truth --points 3"):
        past = nx.node_link_graph(ungrow_json(f"snapshot graph truth --nodes {moment['nodes']}"), edges="edges")
        lengths = [length for _, row in nx.all_pairs_shortest_path_length(past) for length in row.values() if length]
        assert moment == pytest.approx(
            {
                "nodes": len(past),
                "edges": past.size(),
                "density": nx.density(past),
                "clustering": nx.average_clustering(past),
                "mean_path": np.mean(lengths),
                "path_sample": None,
                "mean_core": np.mean(list(nx.core_number(past).values())),
            }
        )


def tree_of(labels):
    """A random tree on the labels: its Newick, whether that is percent-encoded, and each label's depth."""
    generator = random.Random(0)
    with open("history", "w", newline="", encoding="utf-8") as file:
        file.write(
            "# ungrow history v1 model=dmc qmod=0.4 qcon=0.9 scoring=paper\narrival\tnode\tanchor\tlog_likelihood\n"
        )
        rows = [[at + 1, label, labels[generator.randrange(at)] if at else "", ""] for at, label in enumerate(labels)]
        csv.writer(file, delimiter="\t", quoting=csv.QUOTE_NONNUMERIC).writerows(rows)
    written = ungrow("tree history")
    depths = {row["node"]: row["depth"] for row in ungrow_json("tree history")}
    return written.stdout.decode(), b"percent-encoded" in written.stderr, depths


def read_by_biopython(newick):
    tree = Phylo.read(io.StringIO(newick, newline=None), "newick")
    times, depths = tree.depths(), {}
    for leaf in tree.get_terminals():
        depths[leaf.name] = len(tree.get_path(leaf))
        assert times[leaf] == len(times) // 2 + 1
    return depths


def read_by_dendropy(newick):
    taxa = dendropy.TaxonNamespace(is_case_sensitive=True)
    tree = dendropy.Tree.get(data=newick, schema="newick", taxon_namespace=taxa, case_sensitive_taxon_labels=True)
    return {leaf.taxon.label: leaf.level() for leaf in tree.leaf_node_iter()}


@pytest.mark.parametrize("read", [read_by_biopython, read_by_dendropy])
def test_awkward_labels_come_back_as_they_are(read):
    labels = ["a b", "a_b", "it's", "5'", "x''y", "(x,y):1;", "[&R]", "007", "7", "1e5", "-1", "a", "A", "100%", "%41"]
    labels += ['"q"', "=1+1", "</script><b>", "β-catenin", " padded ", "a\tb", "back\\slash", "{x}", "#1", "NA", "*"]
    newick, encoded, depths = tree_of(labels)
    assert not encoded
    assert read(newick) == depths and set(depths) == set(labels)


@pytest.mark.parametrize("read", [read_by_biopython, read_by_dendropy])
def test_any_labels_come_back_after_decoding(read):
    alphabet = "a'\\\"()[],:;_ %\n\r\t{}=#&é\u2028"
    generator = random.Random(1)
    longer = ("".join(generator.choices(alphabet, k=generator.randrange(3, 7))) for _ in range(800))
    labels = list(dict.fromkeys([*alphabet, *(x + y for x in alphabet for y in alphabet), *longer]))
    newick, encoded, depths = tree_of(labels)
    assert encoded
    assert {unquote(label): depth for label, depth in read(newick).items()} == depths and set(depths) == set(labels)


@pytest.mark.parametrize("model", ["dmc", "ff --directed"])
def test_networkx_reads_the_same_snapshot_from_gexf_as_from_json(model):
    ungrow(f"grow --model {model} --nodes 40 -o graph --truth truth")
    ungrow("snapshot graph truth --nodes 30 -o past.gexf")
    expected = nx.node_link_graph(ungrow_json("snapshot graph truth --nodes 30"), edges="edges")
    found = nx.read_gexf("past.gexf")
    assert found.is_directed() == expected.is_directed() == ("directed" in model)
    assert dict(found.nodes(data="arrival")) == dict(expected.nodes(data="arrival"))
    assert dict(found.nodes(data="anchor")) == dict(expected.nodes(data="anchor"))
    assert found.size() == expected.size() and all(found.has_edge(*edge) for edge in expected.edges)
