"""Direction, founders, and the past from ages or known times."""

import datetime
import random
import warnings

import networkx
import numpy as np
import pytest

import ungrow

EDGES = [(0, 1), (1, 2), (0, 2), (2, 3)]
DATES = {0: datetime.date(1990, 3, 1), 1: datetime.date(1995, 12, 31), 2: datetime.date(1996, 1, 1)}


def test_known_dates_give_the_network_as_of_a_year():
    assert ungrow.snapshot(EDGES, DATES, time=1995, quiet=True).nodes.tolist() == [0, 1]
    assert len(ungrow.snapshot(EDGES, DATES, time=datetime.date(1996, 1, 1), quiet=True)) == 3
    columns = ungrow.timeline(EDGES, DATES, quiet=True).columns
    assert columns["edges"].tolist() == [0, 1, 3]
    assert columns["time"][1] == np.datetime64("1995-12-31")
    with pytest.raises(ValueError, match="before the first node"):
        ungrow.snapshot(EDGES, DATES, time=1989, quiet=True)


def test_founders_and_a_snapshot_are_the_callers_own_nodes():
    graph, truth = ungrow.grow(60, model="pa", k=1)
    ages = ungrow.ages(graph, k=1, runs=1, founders=True)
    assert ages.founders.probability.sum() == pytest.approx(ages.founders.confidence, abs=1e-3)
    assert ages.founders.node[0] in ages.node[:5].tolist()
    assert ungrow.snapshot(graph, ages, nodes=10).nodes.tolist() == ages.node[:10].tolist()
    assert ungrow.snapshot(graph, truth, nodes=10).edge_count == 9


def test_a_directed_graph_in_order_is_warned_of():
    chance = random.Random(0)
    citations = networkx.DiGraph((new, chance.randrange(new)) for new in range(1, 150) for _ in range(4))
    with pytest.warns(UserWarning, match="directed=True"):
        ungrow.ages(citations, k=4, runs=1)
    with warnings.catch_warnings(action="error"):
        ungrow.ages(citations.to_undirected(), k=4, runs=1)
