//! The command line's manners. `storage::outputs` covers what happens to output files.

use crate::support::{refusal, run, stdout};

#[test]
fn a_flag_that_does_not_apply_is_bad_usage() {
    let folder = tempfile::tempdir().unwrap();
    stdout(folder.path(), "grow --nodes 10 -o graph.tsv --truth truth.tsv");
    let cases = [
        ("reverse graph.tsv --model pa --qmod 0.3", "--qmod does not apply"),
        ("reverse graph.tsv --model pa --k 2", "--k does not apply"),
        ("reverse graph.tsv --burn 0.3", "--burn does not apply"),
        ("reverse graph.tsv --directed", "--directed does not apply"),
        ("reverse graph.tsv --model ff --scoring paper", "--scoring does not apply"),
        ("reverse graph.tsv --output-format netarch --stop-at 3", "--stop-at does not apply"),
        ("reverse graph.tsv --output-format csv --json", "--json contradicts"),
        ("reverse graph.tsv --model pa --dense-memory 1", "--dense-memory applies only"),
        ("reverse absent.tsv --stop-at 0", "stop-at"),
        ("reverse graph.tsv --qmod -0.5", "--qmod must lie"),
        ("reverse graph.tsv -o history.zst", "use .gz"),
        ("verify graph.tsv truth.tsv --burn 0.3", "--burn does not apply"),
        ("grow --nodes 10 --k 2", "--k does not apply"),
        ("grow --nodes 10 --model ff --simulations 5", "--simulations does not apply"),
        ("grow --nodes 10 --model pa --scoring netarch", "--scoring does not apply"),
        ("grow --nodes 10 --noise 2", "--noise must be"),
        ("grow --nodes 10 --json", "needs -o"),
        ("completions bash --json", "--json does not apply"),
    ];
    for (arguments, expected) in cases {
        let message = refusal(folder.path(), arguments, 2);
        assert!(message.contains(expected), "{arguments}: {message}");
    }
}

#[test]
fn every_command_has_examples_completions_and_a_man_page() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    stdout(here, "man --folder man1");
    let (help, completions) = (stdout(here, "--help"), stdout(here, "completions bash"));
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names = listed.filter(|line| !line.starts_with("   ")).filter_map(|line| line.split_whitespace().next());
    let names: Vec<_> = names.filter(|name| *name != "help").collect();
    assert!(names.len() >= 14);
    for name in names {
        let help = stdout(here, &format!("{name} --help"));
        assert!(
            help.split_once("Examples:").is_some_and(|(_, rest)| rest.contains(&format!("ungrow {name} "))),
            "{name}"
        );
        assert!(completions.contains(&format!("ungrow,{name})")), "{name}");
        let page = std::fs::read_to_string(here.join(format!("man1/ungrow-{name}.1"))).unwrap();
        assert!(page.contains(&format!(".TH ungrow-{name} 1")) && page.contains("threads"), "{page}");
        assert!(page == stdout(here, &format!("man {name}")));
    }
}

#[test]
fn json_goes_to_standard_output_and_quiet_means_silent() {
    let folder = tempfile::tempdir().unwrap();
    let json = |arguments: &str| {
        let output = run(folder.path(), &format!("{arguments} --json --quiet"));
        assert!(output.status.success() && output.stderr.is_empty(), "{arguments}: {output:?}");
        serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap()
    };
    for arguments in ["grow --model pa --k 2 --nodes 10 -o graph.tsv", "index graph.tsv -o graph.ugr", "info graph.tsv"]
    {
        let counts = json(arguments);
        assert!(counts["nodes"] == 10 && counts["edges"] == 17, "{counts}");
    }
    assert_eq!(json("reverse graph.tsv")["steps"][9]["arrival"], 10);
    stdout(folder.path(), "reverse graph.tsv -o history.tsv");
    assert_eq!(json("verify graph.tsv history.tsv")["checked"], 9);
}

#[test]
fn files_that_are_the_wrong_way_round_get_the_mended_command() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    stdout(here, "grow --nodes 30 -o graph.tsv --truth truth.tsv");
    stdout(here, "grow --nodes 9 --truth other.tsv");
    std::fs::write(here.join("years.csv"), "node,year\n0,1990\n1,1995\n2,2000\n").unwrap();
    let cases = [
        "verify A B --every 2",
        "annotate A B --pairs years.csv",
        "snapshot A B --nodes 2",
        "timeline A B",
        "reverse A --from=B",
        "refine --from B A",
        "report A --history B",
    ];
    let with = |case: &str, first, second| case.replace('A', first).replace('B', second);
    for (case, past) in cases.map(|case| (case, "truth.tsv")).into_iter().chain([("timeline A B", "years.csv")]) {
        let message = refusal(here, &with(case, past, "graph.tsv"), 1);
        assert!(message.ends_with(&format!("Try:\n  ungrow {}\n", with(case, "graph.tsv", past))), "{message}");
    }
    for arguments in ["verify years.csv graph.tsv", "timeline other.tsv truth.tsv", "timeline graph.tsv other.tsv"] {
        assert!(!refusal(here, arguments, 1).contains("wrong way round"), "{arguments}");
    }
}

#[test]
fn one_of_a_thing_is_singular() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("pair.tsv", "a\tb\n"),
        ("groups.tsv", "node\tgroup\na\tx\n"),
        ("year.tsv", "node\tyear\na\t1990\n"),
        ("short.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n"),
    ];
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let commands = [
        "grow --nodes 2 --model pa --k 1",
        "reverse pair.tsv -o history.tsv",
        "info pair.tsv",
        "info short.mtx",
        "index pair.tsv -o pair.ugr",
        "verify pair.tsv history.tsv",
        "snapshot pair.tsv history.tsv --nodes 1 -o one.graphml",
        "reverse one.graphml -o one.tsv",
        "verify pair.tsv one.tsv",
        "tree one.tsv",
        "relatives one.graphml",
        "timeline pair.tsv history.tsv --nodes 2 --path-sources 1",
        "annotate pair.tsv history.tsv --groups groups.tsv --pairs pair.tsv",
        "compare history.tsv year.tsv",
        "ages pair.tsv --known year.tsv",
        "refine pair.tsv --qmod 0.4 --qcon 0.9 --chains 1 --sweeps 1",
    ];
    for arguments in commands {
        let output = run(folder.path(), arguments);
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        let mut after_one =
            text.match_indices("1 ").filter(|&(at, _)| at == 0 || text[..at].ends_with([' ', '(', '\n']));
        let is_plural = |word: &str| word == "are" || (word.ends_with('s') && word.len() > 3);
        let fault =
            after_one.any(|(at, _)| text[at + 2..].split(|c: char| !c.is_alphabetic()).next().is_some_and(is_plural));
        assert!(!fault && output.status.code() != Some(2), "{arguments}: {text}");
    }
}
