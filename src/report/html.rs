//! Puts the page's files and its data into one.

use serde_json::Value;

use super::markup::{embedded, escaped};
use super::prose;

const TEMPLATE: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/page.css");
const LICENCES: &str = include_str!("vendor/LICENSES.txt");
const LIBRARIES: [&str; 2] = [include_str!("vendor/d3.min.js"), include_str!("vendor/plot.umd.min.js")];
/// Each comes after those that it imports. They are joined into one module, so their top-level
/// names must differ.
const MODULES: &[&str] = &[
    include_str!("page/data.js"),
    include_str!("page/text.js"),
    include_str!("page/figure.js"),
    include_str!("page/graph.js"),
    include_str!("page/moment.js"),
    include_str!("page/charts.js"),
    include_str!("page/colours.js"),
    include_str!("page/clusters.js"),
    include_str!("page/layout.js"),
    include_str!("page/scene.js"),
    include_str!("page/network.js"),
    include_str!("page/cast.js"),
    include_str!("page/descent.js"),
    include_str!("page/arrange.js"),
    include_str!("page/diagram.js"),
    include_str!("page/chronicle.js"),
    include_str!("page/closeup.js"),
    include_str!("page/stage.js"),
    include_str!("page/search.js"),
    include_str!("page/tree.js"),
];

pub(super) fn page(title: &str, data: &Value) -> String {
    let modules: String = MODULES.iter().copied().map(without_imports).collect();
    let parts = [
        ("title", format!("<title>{} · ungrow report</title>", escaped(title))),
        ("style", format!("<style>\n{STYLE}</style>")),
        ("heading", prose::heading(data)),
        ("verdict", prose::verdict(data)),
        ("findings", prose::findings(data)),
        ("method", prose::method(data)),
        ("version", env!("CARGO_PKG_VERSION").into()),
        ("licences", escaped(LICENCES)),
        ("data", format!(r#"<script id="data" type="application/json">{}</script>"#, embedded(data))),
        ("libraries", LIBRARIES.map(|library| format!("<script>{library}</script>")).join("\n")),
        ("modules", format!("<script type=\"module\">\n{modules}</script>")),
    ];
    // Only the template is searched, so a user's text is never taken for a placeholder.
    let (mut page, mut rest) = (String::new(), TEMPLATE);
    for (name, part) in parts {
        let (before, after) =
            rest.split_once(&format!("<!-- {name} -->")).expect("the template has each part in order");
        page.extend([before, &part]);
        rest = after;
    }
    // A checkout may have changed the files' line ends.
    (page + rest).replace("\r\n", "\n")
}

/// How many bytes of data keep a page under 10 MB. The rest is for its own files, which take 0.6 MB, and its prose.
pub(super) const ROOM_FOR_DATA: usize = 9_200_000;

fn without_imports(module: &str) -> String {
    module.split_inclusive('\n').filter(|line| !line.starts_with("import ")).collect()
}
