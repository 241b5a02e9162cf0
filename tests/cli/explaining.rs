//! What `--explain` says at a limit, and what waits until it is asked for.

use crate::{Folder, assert_has};
use pellucid::{Cause, Event, Finding, Limit, Pellucid, ProverOptions};
use serde_json::Value;

/// The second regular expression needs far more than 64 MB.
const TOO_LARGE: &str = r#"eval fine "Ax Ey y>x";
reg r msd_4096 msd_4096 "@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@";
"#;
const LARGE_COUNT: &str = r#"reg even msd_2 "(0|10*1)*";
def r n "n=5*x+7*y+11*z & x<y & $even(x) & $even(y) & $even(z)";
"#;

#[test]
fn a_command_that_reaches_a_limit_is_explained() {
    let folder = Folder::new();
    folder.write("script.txt", TOO_LARGE);
    let run = |flags: &str| folder.run(3, &format!("prove script.txt --max-memory 64M{flags}"));
    let stopped = "in all, stopped while compiling the regular expression";
    assert_has(run(" --explain").out.split_once("\nstopped:\n").unwrap().1, stopped);
    assert_has(&run(" --explain --json").json()["explanation"].to_string(), stopped);
    assert_has(
        &run(" --explain --json --keep-going").json()["results"][1]["explanation"].to_string(),
        stopped,
    );
    assert_eq!(run(" --json").json().get("explanation"), None);
}

#[test]
fn a_cancelled_definition_is_explained() {
    let pellucid = Pellucid::new();
    let canceller = pellucid.canceller();
    // The learner of the definition is the first to report a step.
    let pellucid =
        pellucid.with_listener(move |event| _ = matches!(event, Event::Step(_)) && canceller.cancel());
    let mut options = ProverOptions::default();
    options.explain = true;
    let failure = pellucid.prove(r#"define t "t(0)=0; t(2n)=t(n); t(2n+1)=1-t(n)";"#, &options).unwrap_err();
    assert_eq!(failure.cause(), Cause::Limit(Limit::Interrupted));
    assert_has(&failure.explanation()[0], "stopped while learning and proving the definition");
}

#[test]
fn a_costly_rank_is_found_for_those_who_ask() {
    let folder = Folder::new();
    folder.write("script.txt", LARGE_COUNT);
    assert_has(&folder.run(0, "prove script.txt").out, "the minimal rank is left until it is asked for");
    let rank = folder.run(0, "prove script.txt --json").json()["results"][1]["rank"].as_u64().unwrap();
    assert_has(&folder.run(0, "prove script.txt --out-dir out").out, &format!("minimal rank: {rank}\n"));
    assert_eq!(folder.read("out/r.json").parse::<Value>().unwrap()["rank"], rank);
    let answers = Pellucid::new().prove(LARGE_COUNT, &Default::default()).unwrap();
    assert_eq!(answers.results[1].as_ref().unwrap().to_json()["rank"], rank);
}

#[test]
fn walnut_leaves_no_minimal_form_of_an_earlier_count() {
    let folder = Folder::new();
    folder.feed(0, &["walnut", "--home", "."], "def r n \"x<n\";\n");
    assert_eq!(folder.read("Result/r.json").parse::<Value>().unwrap()["rank"], 2);
    folder.feed(0, &["walnut", "--home", "."], LARGE_COUNT);
    assert!(folder.path("Result/r.mpl").exists() && !folder.path("Result/r.json").exists());
}
