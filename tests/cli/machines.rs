//! `learn`, `regenerate`, `verify`, `audit`, `exponent`, `show`, `search` and `reproduce`.

use crate::{Folder, assert_has, repository};
use serde_json::json;

#[test]
fn the_paper_is_reproduced_from_nothing_with_a_report() {
    let folder = Folder::new();
    let printed = folder.run(0, "reproduce --extended --report report.html");
    assert_has(&printed.out, "32 of 32 claims hold");
    assert_has(&printed.out, "on 7 letters is 6/5, not the published 5/4");
    assert_eq!(
        folder.run(0, "reproduce --extended --report again.html --threads 1").out,
        printed.out.replace("report.html", "again.html")
    );
    let page = folder.read("report.html");
    assert_eq!(page, folder.read("again.html"));
    assert!(
        page.matches("<svg").count() >= 13
            && page.contains("adder_zero_sum")
            && !page.contains("<script")
            && !page.contains("src=")
    );
    assert_eq!(page.matches("<td colspan=\"3\"><pre>").count(), 32, "each claim shows what was decided");
    let corollary = page.split("<tr class=\"claim\">").find(|row| row.contains("Corollary 1")).unwrap();
    assert!(corollary.contains("def exact") && corollary.contains("Ai,p $exact(i,p)"), "{corollary}");
    assert!(!folder.path("learned").exists());
}

#[test]
fn the_checked_in_machines_are_current_and_an_edit_is_noticed() {
    let folder = Folder::new();
    folder.run(0, "regenerate --threads 3");
    for entry in std::fs::read_dir(repository().join("learned")).unwrap().map(Result::unwrap) {
        assert_eq!(
            folder.read(&format!("learned/{}", entry.file_name().display())),
            std::fs::read_to_string(entry.path()).unwrap()
        );
    }
    folder.run(0, "regenerate --check");
    folder.write("learned/x3.txt", folder.read("learned/x3.txt") + "\n");
    assert_has(&folder.run(1, "regenerate --check").err, "x3.txt");
}

#[test]
fn a_tampered_machine_gives_no_exponent() {
    let folder = Folder::new();
    let learned = folder.run(0, "learn x5 --json").json();
    assert_eq!((&learned["states"], &learned["verified"]), (&json!(24), &json!(true)));
    folder.run(0, "learn adder");
    folder.run(0, "learn c-alpha");
    let answer = folder.run(0, "exponent x5 --json").json();
    assert_eq!(
        (&answer["exact"], &answer["decimal"], &answer["attained"]),
        (&json!("3/2"), &json!(1.5), &json!(true))
    );
    for (file, old, new) in [
        ("x5.json", "\"output\":4", "\"output\":3"),
        ("x5.txt", "-> 5\n", "-> 4\n"),
        ("c_alpha.json", "\"output\":1", "\"output\":0"),
        ("msd_pell_addition.txt", "1 0 1 -> ", "1 1 1 -> "),
        ("msd_pell.txt", "1 0\n", "1 1\n"),
    ] {
        let (name, original) = (format!("learned/{file}"), folder.read(&format!("learned/{file}")));
        folder.write(&name, original.replacen(old, new, 1));
        let printed = folder.run(1, "exponent x5");
        assert!(printed.out.is_empty() && printed.err.contains(file), "{}", printed.err);
        folder.write(&name, original);
    }
}

#[test]
fn a_wrong_file_is_refuted_with_numbers_and_digits() {
    let folder = Folder::new();
    folder.feed(
        0,
        &["prove", "--out-dir", "."],
        "def wrong \"?msd_pell x+y=z | y=z+1\"; def late \"?msd_pell x+y=z ^ (x=150 & y=9 & z=3)\";",
    );
    let refusal = folder.run(1, "verify adder --file wrong.txt").err;
    assert_has(&refusal, "`adder_zero_sum` fails");
    assert_has(&refusal, "counterexample: x = 0, y = 1, z = 0\n  in digits:      x = 0, y = 1, z = 0");
    assert_has(&folder.run(1, "audit adder --file late.txt").out, "x = 150, y = 9, z = 3");
    folder.run(0, "audit adder --file late.txt --up-to 20 --samples 5");
    folder.run(1, "verify adder --file late.txt");
}

#[test]
fn a_malformed_file_is_refused_with_its_line_and_overwrites_nothing() {
    let folder = Folder::new();
    folder.run(0, "learn x3 --out good.json");
    let good = folder.read("good.json");
    folder.write("out.svg", "precious");
    for (name, text, expected) in [
        ("a.txt", "msd_pell\n0 0\n3 -> 0\n", "a.txt, line 3: the digit `3` is outside the alphabet"),
        ("b.txt", "msd_pell\n0 0\n\n0 -> 1\n", "b.txt, line 4: a move to state 1, which is not defined"),
        ("c.txt", "msd_pell\n0 0\n0 1\n", "c.txt, line 3: state 0 is defined twice"),
        ("d.txt", "msd_pell\n0 0\n0 ->", "d.txt, line 3: the move has no target"),
        ("e.txt", "", "e.txt, line 1: the file holds no automaton"),
        ("f.json", &good[..good.len() - 30], "the file ends too early"),
        (
            "g.json",
            &good.replace("\"version\": 1", "\"version\": 2"),
            "g.json, line 3: format version 2 is newer",
        ),
    ] {
        folder.write(name, text);
        assert_has(&folder.run(2, &format!("verify x3 --file {name}")).err, expected);
        assert_has(&folder.run(2, &format!("show --file {name} --out out.svg")).err, expected);
    }
    assert_has(&folder.run(2, "exponent --file missing.txt").err, "cannot read missing.txt");
    assert_eq!(folder.read("out.svg"), "precious");
}

/// `format-1.json` was written by the first release, and must open in every later one.
#[test]
fn format_version_1_opens() {
    let path = repository().join("tests/cli/format-1.json");
    assert_has(
        &Folder::new().feed(0, &["verify", "x3", "--file", path.to_str().unwrap()], "").out,
        "6 states in msd_pell, proved",
    );
}

#[test]
fn an_exported_base_and_an_emitted_proof_work_as_a_walnut_home() {
    let folder = Folder::new();
    folder.feed(
        0,
        &[
            "learn",
            "adder",
            "--base",
            "rec:3,-1:1,3",
            "--order",
            "lsd",
            "--out",
            "home/Custom Bases/lsd_own_addition.txt",
        ],
        "",
    );
    let script = "eval a \"?msd_own Ax x+x=2*x\"; def b \"?lsd_own x=8\";";
    assert_has(&folder.feed(0, &["prove", "--library", "home"], script).out, "regex: 0010*");
    folder.run(0, "verify adder --base 10 --emit-walnut decimal");
    assert_has(
        &folder.feed(0, &["prove", "--library", "decimal"], "load obligations.txt;").out,
        "adder_step: TRUE",
    );
    folder.run(0, "verify x6 --emit-walnut proof");
    let printed = folder.feed(0, &["prove", "--library", "proof"], "load obligations.txt;");
    assert_eq!((printed.out.matches(": TRUE").count(), printed.out.matches("FALSE").count()), (11, 0));
}

#[test]
fn each_format_is_written_and_a_large_machine_gets_its_table() {
    let folder = Folder::new();
    for (extension, mark) in [
        ("svg", "<svg"),
        ("dot", "digraph"),
        ("tex", "tikzpicture"),
        ("txt", "msd_pell"),
        ("json", "pellucid-machine"),
    ] {
        folder.run(0, &format!("show x3 --out x3.{extension}"));
        assert_has(&folder.read(&format!("x3.{extension}")), mark);
    }
    assert_eq!(folder.run(0, "show --file x3.txt").out, folder.run(0, "show --file x3.json").out);
    let printed = folder.run(3, "show x10 --out x10.svg");
    assert!(
        printed.out.lines().count() > 700
            && printed.err.contains("too large")
            && !folder.path("x10.svg").exists()
    );
    assert_has(&folder.run(2, "learn x3 --out x3.png").err, "the extension must be");
}

#[test]
fn unbounded_powers_and_cubic_values_are_reported() {
    let folder = Folder::new();
    folder.write("powers.txt", "msd_2\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 1\n1 -> 2\n2 0\n* -> 2\n");
    assert_has(&folder.run(0, "exponent --file powers.txt").out, "no definition to be verified against");
    assert_eq!(folder.run(0, "exponent --file powers.txt --json").json()["exact"], "infinite");
    folder.write("trib.txt", "msd_trib\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 0\n1 -> 2\n2 2\n0 -> 0\n");
    assert_eq!(
        folder.run(0, "exponent --file trib.txt --json").json()["exact"],
        "the root of 2x³ − 12x² + 22x − 13 in [3.19148788, 3.19148789]"
    );
}

#[test]
fn the_search_ends_or_says_that_it_did_not() {
    let folder = Folder::new();
    let six = folder.run(0, "search --letters 6 --below 4/3 --json").json();
    assert_eq!(
        (&six["longest"], &six["count"], &six["visited"]),
        (&json!(1257), &json!(2), &json!(2_002_727))
    );
    assert_eq!(
        folder.run(3, "search --letters 7 --below 5/4 --max-length 500 --json").json()["words"][0]
            .as_str()
            .unwrap()
            .len(),
        500
    );
    folder.run(2, "search --letters 3 --below 1");
}

#[test]
fn every_command_has_help_with_an_example() {
    let folder = Folder::new();
    for command in [
        "learn",
        "regenerate",
        "verify",
        "audit",
        "exponent",
        "prove",
        "search",
        "show",
        "reproduce",
        "completions",
    ] {
        assert_has(&folder.run(0, &format!("{command} --help")).out, &format!("\n  pellucid {command}"));
    }
    assert_has(&folder.run(0, "completions fish").out, "emit-walnut");
}
