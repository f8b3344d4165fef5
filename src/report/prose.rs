//! The parts of the page that are words and tables. They need no script, so a mail preview shows them.

use serde_json::Value;

use super::markup::{counted, decimal, element, note, table, text, whole};
use super::nodes::COLUMNS;

const OLDEST_NAMED: usize = 5;

fn words(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn count(value: &Value) -> u64 {
    value.as_u64().unwrap_or_default()
}

fn number(value: &Value) -> String {
    value.as_f64().map_or_else(|| "undefined".into(), decimal)
}

fn items(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

pub(super) fn heading(data: &Value) -> String {
    let [nodes, edges] =
        [("nodes", "node"), ("edges", "edge")].map(|(key, noun)| counted(count(&data["read"][key]), noun));
    let subtitle = format!("{nodes} and {edges}, run backwards. Model: {}.", words(&data["model"]["name"]));
    text("h1", words(&data["title"])) + &text(r#"p id="subtitle""#, &subtitle)
}

pub(super) fn verdict(data: &Value) -> String {
    let trust = &data["trust"];
    let class = if trust["isWarning"] == true { r#" class="warning""# } else { "" };
    let meaning = format!("{} {}", words(&trust["meaning"]), words(&data["model"]["choice"]));
    let parts = [
        text(r#"h2 id="headline""#, words(&trust["headline"])),
        text("p", meaning.trim_end()),
        note(words(&trust["advice"])),
    ];
    element(&format!(r#"section id="trust" aria-labelledby="headline"{class}"#), &parts.concat())
}

/// The main results, a line each.
pub(super) fn findings(data: &Value) -> String {
    let found = [Some(oldest(data)), known(&data["known"]), groups(&data["groups"]), depths(data)];
    let entry = |[heading, result, context]: [String; 3]| {
        element("div", &(text("dt", &heading) + &element("dd", &(text("b", &result) + &note(&context)))))
    };
    found.into_iter().flatten().map(entry).collect()
}

fn oldest(data: &Value) -> [String; 3] {
    let [label, expected] =
        ["label", "expected"].map(|name| COLUMNS.iter().position(|&column| column == name).unwrap_or_default());
    let mut nodes: Vec<&Value> = items(&data["nodes"]).collect();
    nodes.sort_by_cached_key(|node| count(&node[expected]));
    let labels: Vec<&str> = nodes.iter().take(OLDEST_NAMED).map(|node| words(&node[label])).collect();
    ["Likely oldest".into(), labels.join(", "), format!("The estimates are {}.", words(&data["model"]["basis"]))]
}

fn known(known: &Value) -> Option<[String; 3]> {
    let [best, degree] = ["best", "degree"].map(|panel| known[panel]["kendall"].as_f64());
    let baseline = degree.map(|tau| format!(" Sorting by degree gives {tau:.2}.")).unwrap_or_default();
    Some([
        format!("Agreement with {}", counted(count(&known["matched"]), "known age")),
        format!("Kendall's tau {:.2}", best?),
        format!("0 is chance and 1 is perfect.{baseline}"),
    ])
}

fn groups(groups: &Value) -> Option<[String; 3]> {
    let [pairs, edges] = ["presentDayPairs", "edges"].map(|kind| Some(100.0 * groups[kind]["share"].as_f64()?));
    Some([
        "Recent nodes in a group with their anchor".into(),
        format!("{:.0}% of {}", pairs?, whole(count(&groups["presentDayPairs"]["testable"]))),
        format!("Of linked nodes, {:.0}% share a group.", edges?),
    ])
}

fn depths(data: &Value) -> Option<[String; 3]> {
    let events = if data["drawing"]["merges"] == true { "Duplications" } else { "Splits" };
    Some([
        format!("{events} behind a node"),
        format!("{} on average", decimal(data["depths"]["mean"].as_f64()?)),
        "In this history, counting those of its ancestors.".into(),
    ])
}

/// A card each for the input, the model, the fit and the statistics behind it.
pub(super) fn method(data: &Value) -> String {
    let cards = [
        ("What was read", read(&data["read"])),
        ("The model behind the history", model(&data["model"], data["drawing"]["merges"] == true)),
        ("How well the models fit", candidates(&data["model"])),
        ("This network beside grown ones", statistics(&data["model"])),
    ];
    cards.map(|(heading, body)| element(r#"div class="card""#, &(text("h3", heading) + &body))).concat()
}

fn read(read: &Value) -> String {
    let of = |key: &str| whole(count(&read[key]));
    let rows = [
        ("Nodes", of("nodes")),
        ("Edges", of("edges")),
        ("Connected parts", of("components")),
        ("Nodes with no edge", of("isolated")),
        (
            "Degree (edges at a node)",
            format!("{} on average, {} at most", number(&read["meanDegree"]), of("maxDegree")),
        ),
    ];
    let sources: String = items(&read["sources"]).flat_map(|source| words(source).lines()).map(note).collect();
    table(&[], rows.map(|(heading, value)| [heading.into(), value])) + &sources
}

fn model(model: &Value, merges: bool) -> String {
    let [name, parameters, origin, story] = ["name", "parameters", "origin", "story"].map(|key| words(&model[key]));
    let seed = model["seed"].as_str().map(|seed| format!(", seed {seed}")).unwrap_or_default();
    let coin = if merges { " Which of two duplicates is called the copy is a coin toss." } else { "" };
    [
        element("p", &(text("b", name) + &text("span", &format!(": {parameters}{seed}. {origin}")))),
        text("p", story),
        text("p", &format!("The history is one of many that could have led to this network.{coin}")),
    ]
    .concat()
}

fn candidates(model: &Value) -> String {
    let interval =
        |it: &Value| format!("{} {} ({} to {})", words(&it[0]), number(&it[1]), number(&it[2]), number(&it[3]));
    let row = |candidate: &Value| {
        let estimates: Vec<String> = items(&candidate["estimates"]).map(interval).collect();
        [
            words(&candidate["name"]).into(),
            number(&candidate["misfit"]),
            if candidate["fits"] == true { "yes" } else { "no" }.into(),
            if estimates.is_empty() { "all were given".into() } else { estimates.join("\n") },
        ]
    };
    table(&["Model", "Misfit", "Fits", "Parameters (90% interval)"], items(&model["candidates"]).map(row))
        + &note("Misfit is how far this network's statistics lie from those of networks that the model grows.")
        + &note("A network that the model grew mostly scores under 1.")
}

fn statistics(model: &Value) -> String {
    let row = |check: &Value| {
        [
            words(&check["name"]).into(),
            number(&check["observed"]),
            format!("{} to {}", number(&check["low"]), number(&check["high"])),
            format!("{:+.1}", check["deviation"].as_f64().unwrap_or_default()).replace('-', "−"),
        ]
    };
    let grower = words(&model["candidates"][0]["name"]);
    table(&["Statistic", "Here", "Grown (90%)", "Deviation"], items(&model["statistics"]).map(row))
        + &note(&format!("Grown by: {grower}. Deviations are in standard deviations."))
        + &note("Unlike the chart of clustering, this table leaves out nodes with fewer than two neighbours.")
}
