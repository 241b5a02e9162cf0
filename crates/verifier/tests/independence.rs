//! The verifier shares no code with what it judges.

use std::process::Command;

#[test]
fn it_depends_on_no_learner_and_no_oracle() {
    let arguments = [
        "tree",
        "--offline",
        "--package",
        "pellucid-verifier",
        "--edges",
        "all",
        "--prefix",
        "none",
        "--format",
        "{p}",
    ];
    let tree = Command::new(env!("CARGO")).args(arguments).output().unwrap();
    assert!(tree.status.success(), "{}", String::from_utf8_lossy(&tree.stderr));
    let tree = String::from_utf8(tree.stdout).unwrap();
    let mut ours: Vec<&str> =
        tree.lines().filter_map(|line| line.split(' ').next()?.strip_prefix("pellucid-")).collect();
    ours.sort_unstable();
    ours.dedup();
    assert_eq!(ours, ["automata", "logic", "numeration", "verifier"]);
}
