//! `reverse --from` and `--checkpoint`.

use std::fs;

use ungrow::io::Save;
use ungrow::reversal::Excavation;
use ungrow::{Model, ReverseOptions};

use crate::support::{refusal, stdout};

#[test]
fn a_continued_run_gives_the_bytes_of_an_unbroken_one() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    stdout(folder, "grow --model ff --directed --burn 0.35 --nodes 500 -o g.tsv");
    for model in ["--qmod 0.3 --scoring netarch", "--model pa", "--model ff", "--model ff --directed"] {
        let run = |flags: &str| stdout(folder, &format!("reverse g.tsv {model} --seed 5 {flags}"));
        let (whole, json, most) = (run(""), run("--json"), run("--stop-at 100"));
        for stop in [500, 300, 1] {
            run(&format!("--stop-at {stop} -o part.tsv"));
            let resume = |flags: &str| stdout(folder, &format!("reverse g.tsv --from part.tsv {flags}"));
            assert!(resume("") == whole && resume("--json") == json, "{model} from {stop}");
            assert!(resume("--stop-at 100 --checkpoint part.tsv") == most, "{model} from {stop}");
            assert!(fs::read_to_string(folder.join("part.tsv")).unwrap() == most);
        }
        run("--stop-at 200 -o part.csv");
        assert!(run("--from part.csv") == whole, "{model}");
    }
}

#[test]
fn forced_steps_are_kept_and_the_rest_are_the_likeliest() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    stdout(folder, "grow --nodes 100 -o g.tsv");
    let (graph, _) = ungrow::read_graph(folder.join("g.tsv"), &Default::default()).unwrap();
    let mut dig = Excavation::new(&graph, &ReverseOptions::new(Model::dmc(0.3, 0.5))).unwrap();
    for node in 0..5 {
        dig.take(node, Some(99 - node)).unwrap();
    }
    dig.history().save(folder.join("forced.tsv")).unwrap();
    while dig.step().is_ok() {}
    dig.history().save(folder.join("whole.tsv")).unwrap();
    assert!(stdout(folder, "reverse g.tsv --from forced.tsv") == fs::read_to_string(folder.join("whole.tsv")).unwrap());
    assert!(refusal(folder, "verify g.tsv whole.tsv", 1).contains("arrival 100"));
}

#[test]
fn what_cannot_be_continued_or_kept_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    stdout(folder, "grow --nodes 30 -o g.tsv");
    stdout(folder, "grow --nodes 30 --seed 1 -o other.tsv");
    stdout(folder, "reverse g.tsv --stop-at 10 -o part.tsv");
    let cases = [
        ("other.tsv --from part.tsv", 1, "part.tsv: the history belongs to another graph"),
        ("g.tsv --from part.tsv --seed 1", 2, "--seed must be"),
        ("g.tsv --from part.tsv --qmod 0.5", 2, "--from records model=dmc qmod=0.4"),
        ("g.tsv --from part.tsv -o part.tsv", 2, "is an input"),
        ("g.tsv --checkpoint g.tsv", 2, "is an input"),
        ("g.tsv --checkpoint h.tsv -o h.tsv", 2, "two outputs"),
        ("g.tsv --checkpoint saved.csv", 2, ".tsv, .json"),
        ("g.tsv --checkpoint - -o h.tsv", 2, "needs a file"),
    ];
    for (arguments, code, cause) in cases {
        let message = refusal(folder, &format!("reverse {arguments}"), code);
        assert!(message.contains(cause), "{arguments}: {message}");
    }
}

/// The naive engine is slow enough to be caught part-way, and the fast one finishes for it.
#[cfg(unix)]
#[test]
fn a_run_goes_on_after_ctrl_c_and_after_a_kill() {
    use std::os::unix::process::ExitStatusExt;
    use std::process::Stdio;

    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    stdout(folder, "grow --model pa --k 2 --nodes 500 -o g.tsv");
    let whole = stdout(folder, "reverse g.tsv");
    for signal in [libc::SIGTERM, libc::SIGKILL] {
        let name = format!("saved-{signal}.tsv");
        let mut command = crate::support::command();
        command.current_dir(folder).args([
            "reverse",
            "g.tsv",
            "--engine",
            "naive",
            "-o",
            "h.tsv",
            "--checkpoint",
            &name,
        ]);
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        while !folder.join(&name).exists() {
            assert!(child.try_wait().unwrap().is_none(), "the run ended with no checkpoint");
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        // SAFETY: the child has not been waited for, so its id is still its own.
        unsafe { libc::kill(child.id() as i32, signal) };
        let ended = child.wait_with_output().unwrap();
        assert_eq!(ended.status.signal(), Some(signal));

        let left = ungrow::read_history(folder.join(&name)).unwrap().stopped_at();
        assert!((2..500).contains(&left) && !folder.join("h.tsv").exists());
        let has_said = String::from_utf8_lossy(&ended.stderr).contains(&format!("stopped with {left} of 500"));
        assert_eq!(has_said, signal == libc::SIGTERM);
        assert!(stdout(folder, &format!("reverse g.tsv --from {name}")) == whole);
    }
}
