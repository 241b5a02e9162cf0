//! Commands as Walnut reads them.

use crate::{Outcome, Report};
use pellucid_logic::Restater;
use std::collections::{BTreeMap, BTreeSet};

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with('#')
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// Walnut joins the lines of a command with no blank between them.
pub(super) fn on_one_line(command: &str) -> String {
    let lines = command.lines().filter(|line| !is_comment(line)).map(str::trim);
    Vec::from_iter(lines.filter(|line| !line.is_empty())).join(" ")
}

/// Walnut takes no commas in the lists of `ost`.
pub(super) fn in_walnut_spelling(command: &str) -> String {
    if command.starts_with("ost") { command.replace(',', " ") } else { command.into() }
}

/// The metacommands at the end of `before`, which is the text before a command's keyword.
pub(super) fn directives(before: &str) -> &str {
    let (before, mut rest) = (before.trim_end(), before.trim_end());
    while let Some(opened) = rest.rfind('[').filter(|_| rest.ends_with(']')) {
        let line = rest[..opened].rsplit('\n').next().unwrap_or("");
        if line.rsplit('"').next().is_some_and(|unquoted| unquoted.contains('#')) {
            break;
        }
        rest = rest[..opened].trim_end();
    }
    before[rest.len()..].trim_start()
}

/// A comment with the verdict or the size in `report`. Walnut echoes comments, so this has neither of its own verdicts.
pub(super) fn answer(report: &Report) -> String {
    let answer = match &report.outcome {
        Outcome::Sentence { truth, .. } => truth.to_string(),
        Outcome::Relation { .. } | Outcome::Automaton | Outcome::Inputs(_) | Outcome::Count(_) => {
            let printed = report.to_string();
            printed.lines().next().and_then(|line| line.split_once(": ")).map_or("", |(_, said)| said).into()
        }
        _ => return String::new(),
    };
    format!("# Pellucid's answer: {answer}\n")
}

/// The names that the commands of `script` define. It has one on each line that is no comment.
pub(super) fn defined_names(script: &str) -> impl Iterator<Item = &str> {
    script.lines().filter(|line| !is_comment(line)).filter_map(|line| line.split(' ').nth(1))
}

/// `line`, with what `replace` makes of each name in it. That is given the text before and after the name too.
fn map_names(line: &str, mut replace: impl FnMut(&str, &str, &str) -> Option<String>) -> String {
    let (mut mapped, mut at) = (String::new(), 0);
    for piece in line.split_inclusive(|c| !is_in_name(c)) {
        let name = piece.trim_end_matches(|c| !is_in_name(c));
        let new = replace(&line[..at], name, &line[at + name.len()..]);
        mapped.extend([new.as_deref().unwrap_or(name), &piece[name.len()..]]);
        at += piece.len();
    }
    mapped
}

/// `script`, with other names for its words and relations.
pub(super) fn renamed(script: &str, renaming: &BTreeMap<&str, String>) -> String {
    let new_name = |before: &str, name: &str, after: &str| {
        let (new, is_word) = (renaming.get(name)?, after.starts_with('['));
        let needs_dot = is_word && new.starts_with(['A', 'E', 'I']) && !before.ends_with('.');
        let is_machine = is_word || before.ends_with('$') || matches!(before, "def " | "eval " | "reg ");
        is_machine.then(|| format!("{}{new}", if needs_dot { "." } else { "" }))
    };
    script
        .split_inclusive('\n')
        .map(|line| if is_comment(line) { line.into() } else { map_names(line, new_name) })
        .collect()
}

/// Walnut cannot call a relation whose name starts like a quantifier. So `script` gets a copy of each to call.
pub(super) fn with_callable_names(script: &str) -> String {
    let (mut callable, mut comments, mut copied) = (String::new(), String::new(), BTreeSet::new());
    for line in script.split_inclusive('\n') {
        if is_comment(line) {
            comments += line;
            continue;
        }
        let is_predicate = ["eval ", "def ", "["].iter().any(|start| line.starts_with(start));
        let line = map_names(line, |before, name, _| {
            (is_predicate && before.ends_with('$') && name.starts_with(['A', 'E', 'I'])).then_some(())?;
            let copy = format!("{}copy_{name}", Restater::PREFIX);
            callable.extend(copied.insert(name.to_owned()).then(|| format!("union {copy} {name};\n")));
            Some(copy)
        });
        callable.extend([std::mem::take(&mut comments), line]);
    }
    callable + &comments
}
