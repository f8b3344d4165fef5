"""`refine` gives what the command does, in the caller's own nodes."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import ungrow

FLAGS = {"qmod": 0.4, "qcon": 0.7, "sweeps": 6, "chains": 2, "seed": 3}


@pytest.fixture(autouse=True)
def grown(cli):
    cli("grow --nodes 40 --qmod 0.4 --qcon 0.7 -o graph.tsv --truth truth.tsv")


def written(history):
    history.write("written.tsv")
    return Path("written.tsv").read_bytes()


def test_it_agrees_with_the_command_here_and_on_an_executor(cli):
    history = ungrow.refine("graph.tsv", **FLAGS)
    assert written(history) == cli("refine graph.tsv --support support.tsv", **FLAGS)
    history.write_support("table.tsv")
    assert Path("table.tsv").read_bytes() == Path("support.tsv").read_bytes()
    with ThreadPoolExecutor(2) as pool:
        other = ungrow.refine("graph.tsv", from_="truth.tsv", likeliest=True, executor=pool, **FLAGS)
    assert written(other) == cli("refine graph.tsv --from truth.tsv --likeliest", **FLAGS)


def test_it_is_a_history_with_supports():
    history = ungrow.refine(ungrow.grow(40, qmod=0.4, qcon=0.7)[0], **FLAGS)
    assert set(history.node) == set(range(40)) and history.refined == "consensus"
    assert np.isnan(history.support[0]) and (history.support[1], history.size[1]) == (1, 40)
    assert history.newick().endswith(")1:1;") and len(history.snapshot(10)) == 10
    assert ungrow.compare("truth.tsv", history).anchor > 0.2

    again = pickle.loads(pickle.dumps(history))
    assert (again.agreement, again.summary) == (history.agreement, history.summary)
    assert again.to_pandas().equals(history.to_pandas())
    history.write("history.csv")
    np.testing.assert_array_equal(ungrow.History.read("history.csv").support, history.support)
    greedy = ungrow.reverse("graph.tsv")
    assert greedy.refined is None and greedy.support is None and "support" not in greedy.columns


def test_it_warns_and_refuses(capsys):
    assert not ungrow.refine("graph.tsv", **FLAGS | {"chains": 1}).converged
    assert "warning: It takes two chains" in capsys.readouterr().err
    for flags in [{"sweeps": 0}, {"chains": -1}, {"qmod": 2}, {"directed": True}]:
        with pytest.raises(ValueError, match=next(iter(flags))):
            ungrow.refine("graph.tsv", **flags)
