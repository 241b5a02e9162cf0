//! The conditions under which the script makes its claims, such as the `n>5` of `An n>5 => …`.
//!
//! They only suggest where to look for a gap, so the text is cut without parsing it.

use super::replay::{attempt, restore};
use super::{Replay, quoted};
use pellucid_automata::Automaton;
use pellucid_logic::{Base, Error};
use pellucid_prover::Session;
use std::collections::BTreeSet;

/// How many pieces of text are tried.
const MOST_PIECES: usize = 256;
/// The allowance for a piece, as a multiple of the cost of a command.
const ALLOWANCE: usize = 16;

impl Replay<'_> {
    /// The pieces of the predicates that are sets of numbers in `base` and do not rest on the guess.
    pub fn guards(&self, base: &Base) -> Result<Vec<(String, Automaton)>, Error> {
        let mut pieces = BTreeSet::new();
        for step in &self.script.steps {
            if step.rests_on_guess || step.report.command.starts_with("macro") {
                pieces.extend(subformulas(quoted(&step.report.command)));
            }
        }
        let budgets = Vec::from_iter(
            (0..MOST_PIECES)
                .map(|_| self.catalog.workshop().budget().allowing(self.cost.saturating_mul(ALLOWANCE))),
        );
        // The guess is not defined here, so a piece that rests on it fails.
        let mut session = Session::new(self.catalog);
        for step in self.script.steps.iter().filter(|step| !step.rests_on_guess) {
            restore(&mut session, step, self.catalog)?;
        }
        let mut guards = Vec::new();
        for (piece, budget) in pieces.into_iter().filter(|piece| !piece.contains(crate::GUESS)).zip(&budgets)
        {
            session.charge_to(budget);
            let report = attempt(&mut session, &format!("eval \"?{} {piece}\";", base.name()))?;
            let set =
                report.and_then(|report| report.machine).filter(|machine| machine.tracks == [base.label()]);
            guards.extend(set.map(|set| (piece.to_owned(), set.automaton.clone())));
        }
        Ok(guards)
    }
}

/// What stands in each pair of brackets and between connectives, with and without its first words,
/// which may be a base and quantifiers.
fn subformulas(predicate: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    // For each open bracket: where its text starts, and where the operand in hand starts.
    let mut open = vec![(0, 0)];
    let ends = predicate.char_indices().chain([(predicate.len(), ')')]);
    for (at, c) in ends {
        let Some((group, operand)) = open.last_mut() else { break };
        match c {
            '(' => open.push((at + 1, at + 1)),
            ')' => {
                pieces.extend([&predicate[*group..at], &predicate[*operand..at]]);
                open.pop();
            }
            '&' | '|' | '^' | '>' if c != '>' || predicate[..at].ends_with('=') => {
                pieces.push(predicate[*operand..at].trim_end_matches(['<', '=']));
                *operand = at + 1;
            }
            _ => {}
        }
    }
    let has_prefix = |piece: &&str| piece.starts_with(['?', 'A', 'E']);
    let shorter = |piece| {
        std::iter::successors(Some(str::trim(piece)), move |piece| {
            Some(Some(*piece).filter(has_prefix)?.split_once(char::is_whitespace)?.1.trim_start())
        })
    };
    pieces.into_iter().flat_map(shorter).collect()
}
