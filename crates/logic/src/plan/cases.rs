//! Taking a disjunction out of a block, where each of its cases leaves fewer tracks.
//!
//! ∃x (φ ∧ (ψ₁ ∨ ψ₂)) is ∃x (φ ∧ ψ₁) ∨ ∃x (φ ∧ ψ₂). Cases that differ only in the names of their variables then
//! share one automaton, and the block round them need not multiply them out.
//!
//! It is a law of logic, and so holds for integers too.

use crate::formula::{Formula, Kind};

const MAX_CASES: usize = 16;

/// The block as `∃x (case ∨ case ∨ …)`.
pub(crate) fn distribute(block: &Formula) -> Option<Formula> {
    let ((vars, body), tracks) = (block.block(), block.free().len());
    let parts = body.and_parts();
    parts.iter().enumerate().find_map(|(at, part)| {
        let Kind::Or(cases) = &part.kind else { return None };
        if cases.len() > MAX_CASES || !vars.iter().any(|&var| part.mentions(var)) {
            return None;
        }
        let with = |case: &Formula| {
            Formula::and([&parts[..at], std::slice::from_ref(case), &parts[at + 1..]].concat(), body.span)
        };
        let cases: Vec<Formula> = cases.iter().map(with).collect();
        let is_smaller =
            |case: &Formula| case.free().iter().filter(|var| !vars.contains(var)).count() < tracks;
        cases
            .iter()
            .all(is_smaller)
            .then(|| Formula::exists(vars.clone(), Formula::or(cases, body.span), block.span))
    })
}

#[cfg(test)]
mod tests {
    use crate::plan::testing::holds_for;

    #[test]
    fn it_keeps_the_meaning() {
        let texts = [
            "Ex x<9 & T[x]=T[c] & ((x<=a & a<x+%k) | T[x+b]=@1)",
            "Ex,y y<x & x<7 & %p & (T[y+a]=T[x] | y+b=x | 2*x<c)",
        ];
        holds_for(&texts, |block, _| super::distribute(block));
    }
}
