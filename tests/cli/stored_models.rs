//! `compare`, `run`, `tests` and `audit` on models, files that leave the machine open, and pictures of protocols.

use crate::{Folder, assert_has};
use serde_json::{Value, json};

const LAMP: &str = r#"off -> on [label="press/light"]; on -> off [label="press/dark"];"#;

fn with_lamp() -> Folder {
    let folder = Folder::new();
    folder.write("lamp.dot", format!("digraph {{ __start0 -> off; {LAMP} }}"));
    folder
}

#[test]
fn compare_gives_the_word_and_both_answers() {
    let folder = with_lamp();
    folder.write("stuck.dot", folder.read("lamp.dot").replace("on -> off", "on -> on"));
    let found = folder.run(1, "compare lamp.dot stuck.dot --json").json();
    assert_eq!(found["word"], json!(["press", "press", "press"]));
    assert_eq!(found["outputs"], json!([["light", "dark", "light"], ["light", "dark", "dark"]]));
    folder.run(0, "show --file lamp.dot --out lamp.json");
    assert_eq!(folder.run(0, "compare lamp.dot lamp.json --json").json()["word"], Value::Null);
}

#[test]
fn compare_takes_other_alphabets_and_kinds() {
    let folder = with_lamp();
    let more = r#"off -> off [label="kick/no"]; on -> on [label="kick/no"]"#;
    folder.write("more.dot", format!("digraph {{ __start0 -> off; {LAMP} {more} }}"));
    assert_has(
        &folder.run(1, "compare lamp.dot more.dot").out,
        "kick\n  lamp.dot has no such input\n  more.dot: no",
    );
    folder.run(0, "compare lamp.dot more.dot --inputs press");
    assert_has(
        &folder.run(2, "compare lamp.dot more.dot --inputs kick").err,
        "lamp.dot: the machine has no input kick",
    );
    let states = r#"a [label="a|dark"]; b [label="b|light"]; a -> b [label=press]; b -> a [label=press]"#;
    folder.write("moore.dot", format!("digraph {{ __start0 -> a; {states} }}"));
    assert_has(&folder.run(0, "compare lamp.dot moore.dot").err, "no output before the first input");
    folder.write("lit.dot", format!("digraph {{ __start0 -> b; {states} }}"));
    assert_has(&folder.run(1, "compare lit.dot moore.dot").out, "ε\n  lit.dot: light\n  moore.dot: dark");
}

#[test]
fn compare_takes_machines_over_numbers() {
    let folder = with_lamp();
    let parity = "0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 1\n1 -> 0\n";
    folder.write("msd.txt", format!("msd_2\n{parity}"));
    folder.write("lsd.txt", format!("lsd_2\n{parity}"));
    folder.write("fib.txt", format!("msd_fib\n{parity}"));
    folder.write("odd.txt", "lsd_2\n0 0\n0 -> 1\n1 -> 2\n1 0\n0 -> 1\n1 -> 1\n2 1\n0 -> 2\n1 -> 2\n");
    folder.run(0, "compare msd.txt lsd.txt");
    let found = folder.run(1, "compare msd.txt odd.txt --json").json();
    assert_eq!((&found["word"], &found["numbers"]), (&json!(["1", "0"]), &json!(["2"])));
    assert_has(&folder.run(2, "compare msd.txt fib.txt").err, "fib.txt reads msd_fib");
    assert_has(&folder.run(2, "compare lamp.dot msd.txt").err, "msd.txt is no model");
}

#[test]
fn a_start_state_can_be_named() {
    let folder = with_lamp();
    folder.write("red.dot", format!("digraph {{ on; off [color=red]; {LAMP} }}"));
    assert_has(&folder.run(2, "show --file red.dot").err, "--start off");
    assert_has(&folder.run(2, "show --file red.dot --start s9").err, "no state is named `s9`");
    for command in [
        "show --file",
        "tests --file",
        "learn model --out a.dot --dot",
        "audit --never ^*/dark --file",
        "compare lamp.dot",
    ] {
        folder.run(0, &format!("{command} red.dot --start off"));
    }
    // The file that marks its start keeps it.
    folder.run(1, "compare lamp.dot red.dot --start on");
    assert_eq!(folder.run(0, "run --file lamp.dot --start on press").out, "dark\n");
    folder.run(2, "show x3 --start a");
    folder.run(2, "audit x3 --start a");
    folder.run(2, "learn model --regex a --start a");
}

#[test]
fn a_partial_model_is_completed_as_asked() {
    let folder = Folder::new();
    folder.write(
        "file.dot",
        r#"digraph { __start0 -> a; a -> b [label="open/ok"]; b -> b [label="read/data"] }"#,
    );
    assert_has(&folder.run(2, "run --file file.dot open").err, "--complete sink");
    assert_eq!(folder.run(0, "run --file file.dot --complete sink read open").out, "undefined\nundefined\n");
    assert_eq!(
        folder.run(0, "run --file file.dot --complete loops read open read").out,
        "undefined\nok\ndata\n"
    );
    assert_has(&folder.run(2, "run --file file.dot --complete loops write").err, "no input write");
    folder.write("dfa.dot", "digraph { __start0 -> a; a -> b [label=x]; b [shape=doublecircle] }");
    assert_eq!(folder.run(0, "run --file dfa.dot x x").out, "true\nfalse\n");
    assert_eq!(folder.run(0, "run --file dfa.dot --complete loops x x").out, "true\ntrue\n");
}

#[test]
fn the_suite_is_traces_from_which_the_model_is_learned() {
    let folder = Folder::new();
    folder.run(0, "learn model --regex (a|b)*abb --out abb.dot");
    folder.write("suite.txt", folder.run(0, "tests --file abb.dot --extra-states 2").out);
    folder.run(0, "audit --file abb.dot --traces suite.txt");
    folder.run(0, "learn model --traces suite.txt --out again.dot");
    folder.run(0, "compare abb.dot again.dot");
    assert_has(
        &folder.run(3, "tests --file abb.dot --extra-states 18446744073709551615").err,
        "lower --extra-states",
    );
}

#[cfg(unix)]
#[test]
fn a_program_is_held_to_the_model() {
    let folder = with_lamp();
    // The bulb blows at the fourth press.
    let program = r#"while read x; do if [ -z "$x" ]; then n=0; echo; else n=$((n+1));
        case $n in 1|3) echo light;; *) echo dark;; esac; fi; done"#;
    let audit = |status, extra| {
        let arguments =
            ["audit", "--file", "lamp.dot", "--json", "--extra-states", extra, "--command", program];
        folder.feed(status, &arguments, "").json()
    };
    assert_eq!(audit(0, "0")["word"], Value::Null);
    let found = audit(1, "3");
    assert_eq!((&found["word"], &found["observed"]), (&json!(vec!["press"; 5]), &json!("dark")));
    let copies = format!("touch copy$PELLUCID_JOB; {program}");
    folder.feed(
        1,
        &["audit", "--file", "lamp.dot", "--extra-states", "3", "--jobs", "3", "--command", &copies],
        "",
    );
    assert_eq!(folder.read("copy2"), "");
    assert_has(&folder.run(2, "audit --file lamp.dot --command true").err, "the program ended");
}

#[cfg(unix)]
#[test]
fn an_audit_outvotes_odd_replies_and_starts_a_dead_program_again() {
    // The lamp, which does `fault` at its second reply, as long as `when` holds.
    let audit = |status, when: &str, fault: &str| {
        let program = format!(
            r#"while read x; do if [ -z "$x" ]; then n=0; echo; continue; fi; n=$((n+1))
            if [ $n = 2 ] && echo >> runs && runs=$(wc -l < runs) && {when}; then {fault}
            elif [ $((n%2)) = 1 ]; then echo light; else echo dark; fi; done"#
        );
        let arguments = ["audit", "--file", "lamp.dot", "--reply-timeout", "1", "--command", &program];
        with_lamp().feed(status, &arguments, "")
    };
    assert_has(&audit(0, "[ $runs = 1 ]", "echo lost").err, "outvoted 1 odd reply");
    assert_has(&audit(0, "[ $runs -le 2 ]", "exit").err, "started the program again 2 times");
    assert_has(&audit(0, "[ $runs = 1 ]", ":").err, "started the program again 1 time");
    assert_has(&audit(2, "true", "exit").err, "on the word press press, the program ended");
    assert_has(&audit(2, "[ $((runs%2)) = 1 ]", "echo lost").err, "press press in two ways");
    // The reply is the fault, and not the death that would follow it.
    assert_has(&audit(1, "true", "echo smoke; read x; [ -z \"$x\" ] || exit; n=0; echo").out, "says smoke");
}

#[test]
fn a_machine_over_numbers_is_not_taken_for_a_model() {
    let folder = Folder::new();
    folder.write("zero.txt", "msd_2\n\n0 0\n0 -> 0\n1 -> 0\n");
    for command in ["run --file zero.txt 0", "tests --file zero.txt", "audit --file zero.txt --never 0"] {
        assert_has(&folder.run(2, command).err, "zero.txt is no model");
    }
}

#[test]
fn a_pattern_that_may_be_a_slip_is_not_passed_in_silence() {
    let folder = with_lamp();
    let deep = "(".repeat(5000);
    for (status, pattern, remark) in [
        (2, "pres", "no input pres"),
        (2, "dark", "write */dark"),
        (2, "press * press", "... for any steps"),
        (2, "press / dark", "a step needs an input"),
        (2, "(press", "expected `)`"),
        (2, "press)", "at `)`"),
        (2, "!(press press)", "only single steps"),
        (2, "!(press)* press", "as in (!(a | b))*"),
        (2, "\"press", "not closed"),
        (2, "", "expected a step"),
        (2, "(press)?", "every run matches"),
        (2, &deep, "nested"),
        (0, "*/drak", "no output drak"),
        (1, "press*", "(STEP)*"),
        (1, "'press'/l*t .* p*/*k", "refuted"),
    ] {
        assert_has(
            &folder.feed(status, &["audit", "--file", "lamp.dot", "--never", pattern], "").err,
            remark,
        );
    }
    folder.run(2, "audit --file lamp.dot --never press --traces t.txt");
    folder.run(2, "audit --file lamp.dot --never press --up-to 3");
}

#[test]
fn traces_of_one_label_get_a_hint() {
    let folder = Folder::new();
    for (traces, hint) in
        [("+ a b\n+ a\n", "needs words that are rejected"), ("- a b\n", "needs words that are accepted")]
    {
        folder.write("t.txt", traces);
        assert_has(&folder.run(0, "learn model --traces t.txt --out t.dot").err, hint);
    }
    folder.write("t.txt", "+ a b\n- a\n");
    assert_eq!(folder.run(0, "learn model --traces t.txt --out t.dot").err, "");
}

#[test]
fn a_protocol_is_drawn_without_its_sink() {
    let (folder, mut edges) = (Folder::new(), String::new());
    for (state, input) in (0..14).flat_map(|state| (0..12).map(move |input| (state, input))) {
        let target = if state < 12 && input == state { state + 1 } else { 13 };
        edges += &format!("s{state} -> s{target} [label=\"message{input}/reply{state}_{input}\"];\n");
    }
    folder.write("steps.dot", format!("digraph {{ __start0 -> s0; {edges} }}"));
    folder.run(0, "show --file steps.dot --out steps.svg");
    let picture = folder.read("steps.svg");
    assert_eq!(picture.matches("<circle").count(), 13);
    assert_has(&picture, "a sink that is not drawn");
    (0..12).for_each(|step| assert_has(&picture, &format!("reply{step}_{step}<")));
    folder.run(0, "show --file steps.dot --out whole.dot");
    folder.run(0, "compare steps.dot whole.dot");
}
