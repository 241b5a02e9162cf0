//! `threshold`.

use crate::{Folder, assert_has};
use serde_json::{Value, json};
use std::collections::BTreeSet;

fn text<'a>(found: &'a Value, key: &str) -> &'a str {
    found[key].as_str().unwrap()
}

fn target(found: &Value) -> String {
    format!(
        "balanced --slope {} --zeros {} --ones {}",
        text(found, "slope"),
        text(found, "zeros"),
        text(found, "ones")
    )
}

#[test]
fn five_to_eight_letters_are_proved_from_an_empty_folder() {
    for (letters, value, longest) in [(5, "3/2", 44), (6, "4/3", 1257), (7, "6/5", 38), (8, "6/5", 346)] {
        let folder = Folder::new();
        let found = folder.run(0, &format!("threshold --letters {letters} --json")).json();
        assert_eq!(
            (text(&found, "exact"), &found["verified"], &found["longest"]),
            (value, &json!(true), &json!(longest))
        );
        assert_eq!((text(&found["lower"], "exact"), text(&found["upper"], "exact")), (value, value));
        let used: BTreeSet<char> =
            text(&found, "zeros").chars().chain(text(&found, "ones").chars()).collect();
        assert_eq!(used.len(), letters);
        assert_eq!(folder.run(0, &format!("exponent {} --json", target(&found))).json()["exact"], value);
        assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 0);
    }
}

#[test]
fn the_report_has_both_halves_and_is_the_same_on_any_number_of_threads() {
    let folder = Folder::new();
    let printed = folder.run(0, "threshold --letters 5 --report five.html").out;
    assert_has(&printed, "least critical exponent on 5 letters: 3/2, proved");
    let page = folder.read("five.html");
    assert_eq!(folder.run(0, "threshold --letters 5 --report five.html --threads 1").out, printed);
    assert_eq!(folder.read("five.html"), page);
    for part in [
        "It is 3/2",
        "Section 4",
        "01203104120130410213014021031401203104120130",
        "def pairs",
        "adder_zero_sum",
    ] {
        assert_has(&page, part);
    }
    assert!(page.matches("<svg").count() == 2 && !page.contains("<script") && !page.contains("src="));
}

#[test]
fn an_irrational_value_gets_bounds_and_is_not_called_proved() {
    let folder = Folder::new();
    let found = folder.run(3, "threshold --letters 3 --json --report three.html").json();
    assert_eq!((&found["exact"], &found["verified"]), (&json!(null), &json!(false)));
    // Rampersad, Shallit and Vandomme prove this value.
    let (value, bound) = (2.0 + 0.5f64.sqrt(), |side: &str| found[side]["decimal"].as_f64().unwrap());
    assert!(
        2.5 <= bound("lower") && bound("lower") < value && (bound("upper") - value).abs() < 1e-9,
        "{found}"
    );
    assert_has(&folder.read("three.html"), "Its value is undecided");
}

#[test]
fn a_limit_is_undecided_and_bad_sizes_are_refused() {
    let folder = Folder::new();
    let printed = folder.run(3, "threshold --letters 36 --timeout 0.05");
    assert_has(&printed.out, "upper bound: none was proved");
    assert!(!printed.out.contains("least critical exponent"));
    for letters in ["0", "1", "37"] {
        assert_has(&folder.run(2, &format!("threshold --letters {letters}")).err, "from 2 to 36");
    }
    folder.run(2, "threshold --letters five");
}

#[test]
fn the_word_that_is_found_can_be_handed_to_walnut() {
    let folder = Folder::new();
    let found = folder.run(0, "threshold --letters 7 --json").json();
    folder.run(0, &format!("verify {} --emit-walnut home", target(&found)));
    assert_has(&folder.read("home/Command Files/obligations.txt"), "eval replace0");
    assert!(folder.path("home/Word Automata Library/X.txt").exists());
}
