//! The warning that a track over a set of digits calls for.
//!
//! Such a track reads words, and says neither which words are numbers nor where padding goes. A
//! variable on it stays a word unless another use gives it a base, and either way the answer may not
//! be the one that was meant.

use crate::sort::Sort;
use crate::syntax::{Node, Quantifier, Shape};
use crate::{Error, Library, Warning};
use pellucid_automata::TrackLabel;
use pellucid_automata::format::excerpt;

/// The warning for a predicate whose variables have `sorts`, if it reads a track over a set.
pub(crate) fn warning(node: &Node, sorts: &[Sort], library: &dyn Library) -> Result<Option<Warning>, Error> {
    let mut pending = vec![node];
    while let Some(node) = pending.pop() {
        let (name, machine, arguments) = match &node.shape {
            Shape::Call(name, arguments) => (name, library.relation(name)?, arguments),
            Shape::Index(name, indices) => (name, library.word(name)?, indices),
            // These are compiled apart, with sorts and a warning of their own.
            Shape::Reverse(_) | Shape::Quantify(Quantifier::Infinitely, ..) => continue,
            shape => {
                pending.extend(shape.children().iter().rev());
                continue;
            }
        };
        // A constant has a base wherever it stands.
        let set = machine.tracks.iter().zip(arguments).find(|(track, argument)| {
            matches!(track, TrackLabel::Set(_)) && !matches!(argument.shape, Shape::Number(_))
        });
        if let Some((set, _)) = set {
            let consequence = if sorts.iter().any(|sort| sort.base().is_none()) {
                "and a variable has no base, so the answer may be about words of one length, not about numbers; for numbers, give the track a base"
            } else {
                "but its argument has a base and is read as a number; Walnut may read words of one length there, and answer otherwise"
            };
            let message = format!(
                "`{name}` has a track over the set alphabet {}, {consequence}",
                excerpt(&set.to_string())
            );
            return Ok(Some(Warning { message, span: node.span }));
        }
        pending.extend(arguments.iter().rev());
    }
    Ok(None)
}
