"""Steering a reversal, continuing one, and asking for relatives."""

import networkx
import pytest

import ungrow


def grid():
    return networkx.grid_2d_graph(5, 6)


@pytest.mark.parametrize("model", ["dmc", "pa", "ff"])
def test_left_alone_it_takes_the_steps_of_reverse(model):
    dig = ungrow.Excavation(grid(), model=model, seed=3)
    while dig.remaining > 1:
        best = dig.candidates(5)[0]
        assert dig.score(best.node, best.anchor) == best.log_likelihood
        assert dig.step().step[1:] == best
    assert dig.candidates() == []
    assert dig.history().to_pandas().equals(ungrow.reverse(grid(), model=model, seed=3).to_pandas())


def test_changes_redraw_the_callers_own_graph():
    drawn = grid()
    dig = ungrow.Excavation(grid())
    for move in [lambda: dig.take((0, 0), (3, 3)), dig.step, dig.step, dig.undo, dig.undo, dig.undo]:
        change = move()
        drawn.remove_edges_from(change.lost)
        drawn.add_edges_from(change.gained)
        assert all(set(drawn[node]) == set(dig.neighbours(node)) for node in drawn)
        assert ((0, 0) in dig) == (dig.remaining == 30)
    assert networkx.utils.graphs_equal(drawn, grid())


def test_an_impossible_step_is_a_value_error():
    dig = ungrow.Excavation([(1, 2), (2, 3), (3, 4)])
    with pytest.raises(ValueError, match="no step to undo"):
        dig.undo()
    dig.take(1, 4)
    for step, cause in [((1, 2), "removed"), ((2, 2), "own anchor"), ((2,), "needs an anchor"), ((9, 2), "no node 9")]:
        with pytest.raises(ValueError, match=cause):
            dig.take(*step)
    assert dig.remaining == 3


def test_forced_steps_are_continued_from_a_history_or_its_file(tmp_path):
    dig = ungrow.Excavation(grid(), qmod=0.3, seed=7)
    dig.take((0, 0), (3, 3))
    part = dig.history()
    part.write(tmp_path / "part.tsv")
    assert ungrow.Excavation(grid(), from_=part).undo().step.node == (0, 0)
    while dig.remaining > 1:
        dig.step()
    for start in (part, tmp_path / "part.tsv"):
        rest = ungrow.reverse(grid(), from_=start, checkpoint=tmp_path / "saved.tsv")
        assert rest.to_pandas().equals(dig.history().to_pandas())
    assert ungrow.History.read(tmp_path / "saved.tsv", grid()).node.tolist() == rest.node.tolist()
    with pytest.raises(ValueError, match="seed must be"):
        ungrow.reverse(grid(), from_=part, seed=0)


def test_relatives_are_the_callers_own_nodes(tmp_path):
    graph = grid()
    graph.add_edges_from(("copy", other) for other in grid()[2, 2])
    found = ungrow.relatives(graph, [(2, 2), "copy"], top=3)
    assert found.relative[found.rank == 1].tolist() == ["copy", (2, 2)]
    assert list(found.to_pandas()) == ["node", "rank", "relative", "score", "shared", "linked"]
    found.write(tmp_path / "relatives.csv")
    assert (tmp_path / "relatives.csv").read_text().splitlines()[1].startswith('"(2, 2)",1,copy,0.')
    with pytest.raises(ValueError, match="no node"):
        ungrow.relatives(graph, "absent")
