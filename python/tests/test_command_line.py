"""Every call gives what the command of the same name does."""

import datetime
import gzip
import inspect
import json
import operator
import pickle
import re
import typing
from pathlib import Path

import pandas as pd
import pytest

import ungrow


def written(result, name="written.tsv"):
    result.write(name)
    return Path(name).read_bytes()


@pytest.fixture
def grown(cli):
    cli("grow --nodes 150 --qmod 0.4 --qcon 0.7 -o graph.tsv --truth truth.tsv")


# Where a command's counterpart has another name. Completions and man pages serve only the shell.
COMMANDS = {"index": "read_graph", "tree": "History.newick", "completions": None, "man": None, "help": None}
# Likewise for flags. Those for output become the methods of a result.
FLAGS = {
    "ages --founders": "Founders.write",
    "annotate --coreness": "Coreness.write",
    "grow --truth": "History.write",
    "refine --support": "History.write_support",
    "timeline --edges": "edge_origins",
    "tree --table": "History.lineages",
}
KEYWORDS = {"from": "from_", "node": "nodes"}
OF_ANY_COMMAND = {"help", "json", "output", "output-format", "quiet", "strict", "threads"}


def keywords_of(call):
    parameters = inspect.signature(call).parameters
    shared = typing.get_args(parameters["flags"].annotation)[0].__optional_keys__ if "flags" in parameters else ()
    return {*parameters, *shared}


def test_every_command_and_flag_has_a_counterpart(cli):
    listed = cli("--help").decode().partition("Commands:\n")[2].partition("\n\n")[0]
    commands = re.findall(r"^  (\w+)", listed, re.MULTILINE)
    assert len(commands) >= 18
    for command in commands:
        if (name := COMMANDS.get(command, command)) is None:
            continue
        keywords = keywords_of(operator.attrgetter(name)(ungrow))
        flags = set(re.findall(r"^  (?:-\w, |    )--([\w-]+)", cli(f"{command} --help").decode(), re.MULTILINE))
        assert "threads" in flags
        for flag in flags - OF_ANY_COMMAND:
            if f"{command} --{flag}" in FLAGS:
                assert callable(operator.attrgetter(FLAGS[f"{command} --{flag}"])(ungrow))
            else:
                assert KEYWORDS.get(flag, flag.replace("-", "_")) in keywords, f"{command} --{flag}"


@pytest.mark.parametrize(
    "flags",
    [{"qmod": 0.6, "noise": 0.2, "seed": 3}, {"model": "pa", "k": 2}, {"model": "ff", "directed": True, "burn": 0.3}],
)
def test_grow(cli, flags):
    graph, truth = ungrow.grow(80, **flags)
    assert written(graph) == cli("grow --nodes 80 --truth truth.tsv", **flags)
    assert written(truth) == Path("truth.tsv").read_bytes()


@pytest.mark.parametrize(
    "flags",
    [
        {},
        {"qmod": 0.2, "qcon": 0.3, "scoring": "netarch", "seed": 2**64 - 1, "dense_memory": 0},
        {"model": "pa", "engine": "naive", "stop_at": 20, "threads": 1},
        {"model": "ff", "burn": 0.3, "simulations": 2},
        {"model": "ff", "directed": True, "back_burn": 0.2},
        {"largest_component": True, "format": "edgelist", "no_header": True},
    ],
)
def test_reverse(cli, grown, flags):
    assert written(ungrow.reverse("graph.tsv", **flags)) == cli("reverse graph.tsv", **flags)


def test_input_flags(cli):
    Path("links.txt").write_text("id;a;b;score\n1;p;q;9\n2;q;r;1\n3;q;s;8\n")
    Path("nodes.txt").write_text("x\ny\n")
    flags = {"columns": "a,b", "delimiter": ";", "header": True, "min_score": 5, "score_column": 4}
    history = ungrow.reverse("links.txt", node_list="nodes.txt", **flags)
    assert set(history.node) == set("pqsxy")
    assert written(history) == cli("reverse links.txt --node-list nodes.txt", **flags)


def test_history_forms(cli, grown):
    history = ungrow.reverse(Path("graph.tsv"))
    for form in ["csv", "json", "netarch"]:
        assert written(history, f"h.{form}") == cli("reverse graph.tsv", output_format=form)
    assert gzip.decompress(written(history, "h.csv.gz")) == Path("h.csv").read_bytes()
    history.write("h.tsv")
    assert history.newick() == cli("tree h.tsv").decode().rstrip()
    for form in ["tsv", "csv", "graphml", "gexf", "sif", "json", "ugr"]:
        expected = cli("snapshot graph.tsv h.tsv --nodes 40", output_format=form)
        assert written(history.snapshot(40), f"past.{form}") == expected


def test_a_name_that_would_mislead_is_refused():
    graph, truth = ungrow.grow(10)
    for result, name in [(graph, "g.xlsx"), (truth, "h.sif"), (truth, "h.tsv.zst"), (ungrow.Report("", ""), "r.pdf")]:
        with pytest.raises(ValueError, match=name):
            result.write(name)
    with pytest.raises(ValueError, match="output_format must be one of tsv, csv, json, netarch, not"):
        truth.write("h", "sif")
    assert list(Path().iterdir()) == []


def test_fit(cli, grown):
    fit = ungrow.fit("graph.tsv", seed=1)
    assert fit == json.loads(cli("fit graph.tsv --seed 1 --json"))
    assert fit.model == "dmc"
    swept = ungrow.fit("graph.tsv", model="pa", truth=ungrow.History.read("truth.tsv"))
    assert str(swept) == cli("fit graph.tsv --model pa --truth truth.tsv").decode()


def test_ages(cli, grown):
    flags = {"qmod": 0.4, "qcon": 0.7, "runs": 2}
    ages = ungrow.ages("graph.tsv", **flags)
    assert written(ages, "ages.tsv") == cli("ages graph.tsv", **flags)
    expected = pd.read_csv("ages.tsv", sep="\t", dtype={"node": str, "anchor": str})
    pd.testing.assert_frame_equal(ages.to_pandas(), expected, check_dtype=False, atol=1e-3)
    assert ungrow.compare("truth.tsv", ages) == json.loads(cli("compare truth.tsv ages.tsv --json"))


def test_known_dates_in_any_container(cli, grown):
    oldest_first = ungrow.History.read("truth.tsv").node[::3]
    dates = {node: datetime.date(2020, 1, 1) + datetime.timedelta(day) for day, node in enumerate(oldest_first)}
    frame = pd.DataFrame({"time": pd.to_datetime(list(dates.values())), "node": list(dates)})
    frame.to_csv("known.csv", index=False)
    flags = {"model": "pa", "k": 3, "runs": 1}
    expected = cli("ages graph.tsv --known known.csv", **flags)
    for known in ["known.csv", dates | {"unknown": None}, frame]:
        ages = ungrow.ages("graph.tsv", known=known, **flags)
        assert written(ages) == expected
    table = ages.to_pandas().set_index("node")
    assert table.known.sum() == len(dates)
    assert table.estimated_time[oldest_first[1]] == pd.Timestamp("2020-01-02")


def test_compare(cli, grown):
    history = ungrow.reverse("graph.tsv")
    history.write("history.tsv")
    expected = json.loads(cli("compare truth.tsv history.tsv --graph graph.tsv --json"))
    assert ungrow.compare("truth.tsv", history, graph="graph.tsv") == expected
    truth = ungrow.History.read("truth.tsv")
    classes = pd.Series(truth.arrival // 50, index=pd.Index(truth.node, name="node"), name="time")
    classes.to_csv("classes.csv")
    expected = json.loads(cli("compare classes.csv history.tsv --permutations 99 --json"))
    assert ungrow.compare(classes, "history.tsv", permutations=99) == expected


def test_each_table_has_its_own_flags(cli):
    Path("links.tsv").write_text("a\tb\t1,500\nb\tc\t2\nc\td\t3\n")
    flags = {"min_score": 2, "decimal": "comma"}
    history = ungrow.reverse("links.tsv", **flags)
    assert sorted(history.node) == ["b", "c", "d"]
    assert written(history) == cli("reverse links.tsv", **flags)
    Path("truth.txt").write_text("b:1,500\nc:2\nd:3\n")
    with pytest.raises(ValueError, match="decimal mark with time_decimal"):
        ungrow.compare("truth.txt", history, time_delimiter=":")
    flags = {"time_delimiter": ":", "time_decimal": "comma", "time_no_header": True}
    assert ungrow.compare("truth.txt", history, **flags) == json.loads(
        cli("compare truth.txt written.tsv --json", **flags)
    )
    with pytest.raises(ValueError, match="time_decimal applies only to a file"):
        ungrow.compare({"b": 1, "c": 2}, history, time_decimal=",")


def test_report(cli, grown):
    groups = {str(node): [f"g{node % 7}"] for node in range(150)}
    Path("groups.tsv").write_text("node\tgroup\n" + "".join(f"{node}\t{of[0]}\n" for node, of in groups.items()))
    flags = {"model": "pa", "k": 3}
    cli("report graph.tsv --groups groups.tsv --group-columns node,2 -o expected.html", **flags)
    report = ungrow.report("graph.tsv", "report.html", groups="groups.tsv", group_columns=("node", 2), **flags)
    assert Path("report.html").read_bytes() == Path("expected.html").read_bytes() == report.html.encode()
    in_memory = ungrow.report("graph.tsv", groups=groups, **flags)
    source = "Groups: groups.tsv"
    assert in_memory.html == report.html.replace(f',"{source}"', "").replace(f'<p class="note">{source}</p>', "")
    assert "<script" not in report._repr_html_()


def test_info(cli, grown, capsys):
    found = ungrow.info("graph.tsv", largest_component=True)
    assert found == json.loads(cli("info graph.tsv --largest-component --json"))
    assert f"{found}\n" == cli("info graph.tsv --largest-component").decode()
    assert capsys.readouterr().err == ""
    assert ungrow.info(ungrow.grow(150, qmod=0.4, qcon=0.7)[0]) == ungrow.info("graph.tsv") | {"read": None}


def test_verify(cli, grown):
    history = ungrow.reverse("graph.tsv", qcon=0.5)
    history.write("history.tsv")
    verdict = ungrow.verify("graph.tsv", history, every=7)
    assert verdict and verdict == json.loads(cli("verify graph.tsv history.tsv --every 7 --json"))
    history.write("history.txt", "netarch")
    assert ungrow.verify("graph.tsv", "history.txt", qcon=0.5)
    graph, truth = ungrow.grow(60)
    verdict = ungrow.verify(graph, truth)
    assert not verdict and verdict.violation["node"] == truth.node[verdict.violation["arrival"] - 1]
    with pytest.raises(TypeError, match="the network comes first"):
        ungrow.verify(truth, graph)


def test_annotate(cli, grown):
    groups, pairs = {node: f"g{node % 7}" for node in range(150)}, [(node, node + 1) for node in range(0, 150, 2)]
    pd.Series(groups, name="group").to_csv("groups.csv", index_label="node")
    pd.DataFrame(pairs, columns=["source", "target"]).to_csv("pairs.csv", index=False)
    command = "annotate graph.tsv truth.tsv --groups groups.csv --pairs pairs.csv --permutations 99 --seed 2"
    expected = json.loads(cli(f"{command} --json --coreness coreness.csv"))
    for given in [{"groups": "groups.csv", "pairs": Path("pairs.csv")}, {"groups": groups, "pairs": pairs}]:
        found = pickle.loads(pickle.dumps(ungrow.annotate("graph.tsv", "truth.tsv", permutations=99, seed=2, **given)))
        assert found == expected and f"{found}\n" == cli(command).decode()
        assert_same_table(found.coreness, "coreness.csv")


def assert_same_table(table, name):
    """Its columns hold what the command's file does, and even once pickled it writes the same bytes."""
    assert written(pickle.loads(pickle.dumps(table)), f"own-{name}") == Path(name).read_bytes()
    labels = dict.fromkeys(["node", "anchor", "older", "newer"], str)
    expected = pd.read_csv(name, sep="," if name.endswith(".csv") else "\t", dtype=labels)
    blanks = {"anchor": ""}
    pd.testing.assert_frame_equal(
        table.to_pandas().fillna(blanks), expected.fillna(blanks), check_dtype=False, atol=1e-4
    )


def test_side_tables(cli, grown):
    cli("tree truth.tsv --table -o lineages.tsv")
    assert_same_table(ungrow.History.read("truth.tsv").lineages(), "lineages.tsv")
    cli("timeline graph.tsv truth.tsv --points 5 -o timeline.csv --edges edges.tsv")
    assert_same_table(ungrow.timeline("graph.tsv", "truth.tsv", points=5), "timeline.csv")
    assert_same_table(ungrow.edge_origins("graph.tsv", "truth.tsv"), "edges.tsv")
    flags = {"model": "pa", "k": 3, "runs": 1}
    cli("ages graph.tsv --founders founders.tsv", **flags)
    assert_same_table(ungrow.ages("graph.tsv", founders=True, **flags).founders, "founders.tsv")


@pytest.mark.parametrize(("flags", "name"), [({"model": "ff", "directed": True}, "h.tsv"), ({}, "h.csv")])
def test_a_snapshot_takes_its_model_as_the_command_does(cli, flags, name):
    cli(f"grow --nodes 30 -o graph.tsv --truth {name}", **flags)
    assert written(ungrow.snapshot("graph.tsv", name, nodes=20)) == cli(f"snapshot graph.tsv {name} --nodes 20")
    with pytest.raises(ValueError, match="qmod applies only to a history"):
        ungrow.snapshot("graph.tsv", {"1": 1990}, nodes=1, qmod=0.3)
