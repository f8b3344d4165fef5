"""Every public name of release 0.1. Programs rely on them, so nothing here is ever changed or removed."""

import inspect
import operator
import typing

import pytest

import ungrow

ATTRIBUTES = {
    "Ages": (
        "columns to_pandas write advice basis model runs expected_kendall validation fit rank node "
        "expected_arrival low high"
    ),
    "Comparison": "matched kendall footrule anchor degree age_classes",
    "Fit": "model fits qmod qcon burn k candidates sweep",
    "Graph": "edge_count directed nodes edges to_networkx write",
    "History": ("columns to_pandas read arrival node anchor log_likelihood parameters snapshot newick write graph"),
    "Report": "write html advice",
}

# Those before a star may be given by position.
ARGUMENTS = {
    "ages": (
        "graph * known runs seed executor scratch threads quiet progress model qmod qcon burn back_burn "
        "directed format header no_header columns delimiter comment no_quotes encoding sheet decimal "
        "min_score score_column node_list largest_component scoring simulations k time_columns "
        "time_header time_no_header time_delimiter time_no_quotes time_encoding time_sheet time_decimal "
        "date_order"
    ),
    "compare": (
        "truth predicted * graph permutations seed threads quiet progress format header no_header "
        "columns delimiter comment no_quotes encoding sheet decimal min_score score_column node_list "
        "largest_component directed time_columns time_header time_no_header time_delimiter "
        "time_no_quotes time_encoding time_sheet time_decimal date_order"
    ),
    "fit": (
        "graph * truth seed executor scratch threads quiet progress model qmod qcon burn back_burn "
        "directed format header no_header columns delimiter comment no_quotes encoding sheet decimal "
        "min_score score_column node_list largest_component scoring simulations k time_columns "
        "time_header time_no_header time_delimiter time_no_quotes time_encoding time_sheet time_decimal "
        "date_order"
    ),
    "grow": "nodes * noise seed threads quiet progress model qmod qcon burn back_burn directed k",
    "read_graph": (
        "graph * threads quiet progress format header no_header columns delimiter comment no_quotes "
        "encoding sheet decimal min_score score_column node_list largest_component directed"
    ),
    "report": (
        "graph output * history known groups title seed threads quiet progress model qmod qcon burn "
        "back_burn directed format header no_header columns delimiter comment no_quotes encoding sheet "
        "decimal min_score score_column node_list largest_component scoring simulations k time_columns "
        "time_header time_no_header time_delimiter time_no_quotes time_encoding time_sheet time_decimal "
        "date_order group_columns group_header group_no_header group_delimiter group_no_quotes "
        "group_encoding group_sheet"
    ),
    "reverse": (
        "graph * engine seed stop_at dense_memory threads quiet progress model qmod qcon burn back_burn "
        "directed format header no_header columns delimiter comment no_quotes encoding sheet decimal "
        "min_score score_column node_list largest_component scoring simulations"
    ),
    "Ages.write": "path output_format",
    "Graph.write": "path output_format",
    "History.read": (
        "path graph * threads quiet progress model qmod qcon burn back_burn directed format header "
        "no_header columns delimiter comment no_quotes encoding sheet decimal min_score score_column "
        "node_list largest_component scoring simulations"
    ),
    "History.snapshot": "nodes",
    "History.write": "path output_format",
    "Report.write": "path",
}


def test_the_package_exports_the_names_of_0_1():
    assert {name.partition(".")[0] for name in [*ATTRIBUTES, *ARGUMENTS]} <= set(ungrow.__all__)
    assert ungrow.__version__ == ungrow.VERSION


def test_results_have_the_attributes_of_0_1():
    graph, truth = ungrow.grow(20, model="pa")
    ages, page = ungrow.ages(graph, model="pa"), ungrow.report(graph, model="pa")
    results = [graph, truth, ages, ages.fit, page, ungrow.compare(truth, ages)]
    by_class = {type(result).__name__: result for result in results}
    for name, attributes in ATTRIBUTES.items():
        assert [attribute for attribute in attributes.split() if not hasattr(by_class[name], attribute)] == [], name


@pytest.mark.parametrize("name", ARGUMENTS)
def test_calls_take_the_arguments_of_0_1(name):
    parameters = inspect.signature(operator.attrgetter(name)(ungrow)).parameters
    positional, _, keywords = (part.split() for part in ARGUMENTS[name].partition("*"))
    by_position = [key for key, found in parameters.items() if found.kind is found.POSITIONAL_OR_KEYWORD]
    assert [key for key in by_position if key != "self"][: len(positional)] == positional

    taken = set(parameters)
    if "flags" in parameters:
        (flags,) = typing.get_args(parameters["flags"].annotation)
        taken |= flags.__optional_keys__
    assert set(keywords) <= taken
