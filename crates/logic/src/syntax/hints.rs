//! What a predicate that is refused probably meant. A hint only adds to an error, so it never changes
//! the meaning of a predicate.

use super::functions;
use crate::{Cause, Error, Library};
use pellucid_automata::Kind;

const REMAINDER: &str = "there is no remainder: write n mod 3 as `n-3*(n/3)`, or say `Ek n=3*k+r & r<3`";

/// Operators of other languages, each before its prefixes.
const OPERATORS: [(&[&str], &str); 15] = [
    (&["<->", "<==>", "⇔", "↔"], "\"if and only if\" is written `<=>`"),
    (&["->", "==>", "⇒", "→"], "\"implies\" is written `=>`"),
    (&["=="], "equality is written `=`"),
    (&["&&", "∧", "/\\"], "\"and\" is written `&`"),
    (&["||", "∨", "\\/"], "\"or\" is written `|`"),
    (&["<>", "~=", "/=", "≠"], "inequality is written `!=`"),
    (&["=<", "≤"], "\"at most\" is written `<=`"),
    (&["≥"], "\"at least\" is written `>=`"),
    (&["!="], "`!=` needs a term on each side"),
    (&["!", "¬"], "\"not\" is written `~`"),
    (&["%"], REMAINDER),
    (&["**"], "there are no powers; a `reg` command can define those of the base"),
    (&["//"], "`/` rounds down already"),
    (&["∀"], FOR_ALL),
    (&["∃"], EXISTS),
];
const FOR_ALL: &str = "\"for all n\" is written `An`, with no colon or comma after it";
const EXISTS: &str = "\"there is an n\" is written `En`, with no colon or comma after it";

fn for_keyword(word: &str) -> Option<&'static str> {
    Some(match word.to_ascii_lowercase().as_str() {
        "or" => "\"or\" is written `|`",
        "and" => "\"and\" is written `&`",
        "not" => "\"not\" is written `~`",
        "xor" => "\"xor\" is written `^`",
        "implies" | "then" => "\"implies\" is written `=>`",
        "iff" => "\"if and only if\" is written `<=>`",
        "mod" => REMAINDER,
        "div" => "division is written `/`, and rounds down",
        "forall" | "all" | "for" => FOR_ALL,
        "exists" | "exist" => EXISTS,
        _ => return None,
    })
}

fn in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// `error`, which the parser gave on `text`, with a hint if the text at its place is a common slip.
pub(super) fn explained(error: Error, text: &str, library: &dyn Library) -> Error {
    let around = error.span.and_then(|span| text.split_at_checked(span.start));
    let hint = around.and_then(|(before, after)| hint(before, after, library));
    with_hint(error, hint)
}

/// `error`, followed by `hint` if the input is at fault.
pub(crate) fn with_hint(error: Error, hint: Option<String>) -> Error {
    match hint.filter(|_| error.cause == Cause::BadInput) {
        Some(hint) => Error { message: format!("{}; {hint}", error.message), ..error },
        None => error,
    }
}

fn hint(before: &str, after: &str, library: &dyn Library) -> Option<String> {
    // The parser may have taken the first characters of a foreign operator for one of ours.
    let is_here = |operator: &&str| {
        let mut splits = operator.char_indices().map(|(at, _)| operator.split_at(at));
        splits.any(|(taken, rest)| before.ends_with(taken) && after.starts_with(rest))
    };
    if let Some((_, hint)) = OPERATORS.iter().find(|(operators, _)| operators.iter().any(is_here)) {
        return Some((*hint).into());
    }
    let next = after.split(|c| !in_name(c)).next().unwrap_or("");
    let previous = before.trim_end().rsplit(|c| !in_name(c)).next().unwrap_or("");
    // A quantifier in words is first read as variables, so the parser fails some way after it.
    let quantifier = || {
        let mut earlier = before.rsplit(|c| !in_name(c)).filter(|word| !word.is_empty()).take(4);
        earlier.find_map(|word| for_keyword(word).filter(|hint| [FOR_ALL, EXISTS].contains(hint)))
    };
    if let Some(hint) = for_keyword(next).or_else(|| for_keyword(previous)).or_else(quantifier) {
        return Some(hint.into());
    }
    let is_number = !previous.is_empty() && previous.chars().all(|c| c.is_ascii_digit());
    let is_name = previous.starts_with(|c: char| c.is_ascii_alphabetic());
    match after.chars().next()? {
        'a'..='z' if is_number => Some(format!("a product is written `{previous}*{next}`")),
        '(' if is_number => Some(format!("a product is written `{previous}*(…)`")),
        '(' | '[' | ',' if is_name && usage(previous, library).is_some() => usage(previous, library),
        '(' if is_name => Some(format!(
            "a word is read as `{previous}[n]`, and a function or relation as `${previous}(n,x)`"
        )),
        ':' => Some("a quantifier needs no colon: `An n>=0`".into()),
        _ => None,
    }
}

/// How the word or relation `name` is written in a predicate, if there is one.
pub(crate) fn usage(name: &str, library: &dyn Library) -> Option<String> {
    let tracks = |kind: Kind| {
        let machine = if kind == Kind::Word { library.word(name) } else { library.relation(name) };
        machine.ok().filter(|machine| machine.kind == kind).map(|machine| machine.tracks.len())
    };
    let indices = |count: usize| match count {
        0..=2 => Vec::from_iter(["n", "k"][..count].iter().map(ToString::to_string)),
        _ => Vec::from_iter((1..=count).map(|track| format!("n{track}"))),
    };
    let dot = if name.starts_with(['A', 'E', 'I']) { "." } else { "" };
    let as_word = tracks(Kind::Word)
        .map(|count| format!("a word, whose letter is `{dot}{name}[{}]`", indices(count).join("][")));
    let as_relation = tracks(Kind::Relation).map(|count| match count {
        0 | 1 => format!("a relation, called as `${name}({})`", indices(count).concat()),
        _ if functions::function(name, library).is_some() => {
            format!("a function, whose value is `{dot}{name}({})`", indices(count - 1).join(","))
        }
        _ => format!(
            "a function or relation: `${name}({},x)` is a predicate, which for a function says that x is the value; \
             only a function from `define` or --function is a term",
            indices(count - 1).join(",")
        ),
    });
    let as_count = library.is_count(name).then(|| {
        format!(
            "a regular sequence, whose values no predicate can use: `equal` compares it with another, \
             and `semigroup W {name}` makes a word of it if it has finitely many values"
        )
    });
    let kinds = Vec::from_iter(as_word.into_iter().chain(as_relation).chain(as_count));
    (!kinds.is_empty()).then(|| format!("`{name}` is {}", kinds.join(", and also ")))
}
