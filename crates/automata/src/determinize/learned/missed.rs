//! The check that a hypothesis accepts all that the automaton does: a search of their product.

use crate::index::mix;
use crate::state::DEAD;
use crate::{Automaton, Budget, Limit, Nfa, State, Symbol};
use hashbrown::HashSet;

/// A pair of states, and the move by which it was found.
#[derive(Clone, Copy)]
struct Visit {
    own: State,
    /// The state of the hypothesis, or [`DEAD`].
    guessed: State,
    parent: Option<(u32, Symbol)>,
}

/// Up to `wanted` short words that `nfa` accepts and `hypothesis` does not; none only if there is none.
pub(super) fn words(
    nfa: &Nfa,
    hypothesis: &Automaton,
    wanted: usize,
    budget: &Budget,
) -> Result<Vec<Vec<Symbol>>, Limit> {
    budget.charge_for::<Option<State>>(nfa.rows.len())?;
    // Most states meet one state of the hypothesis only, so the first needs no hashing.
    let (mut first, mut further) = (vec![None; nfa.rows.len()], HashSet::new());
    let mut visit = |visit: Visit, found: &mut Vec<Visit>| {
        let is_new = match first[visit.own.index()] {
            None => first[visit.own.index()].replace(visit.guessed).is_none(),
            Some(known) if known == visit.guessed => false,
            Some(_) => {
                budget.charge_for_entry::<(State, State)>(further.len(), further.capacity())?;
                further.insert((visit.own, visit.guessed))
            }
        };
        if is_new { budget.make_room(found, 1).map(|()| found.push(visit)) } else { Ok(()) }
    };
    let mut found = Vec::new();
    for &own in &nfa.starts {
        visit(Visit { own, guessed: State::START, parent: None }, &mut found)?;
    }
    let (mut missed, mut next) = (Vec::new(), 0);
    while let Some(&Visit { own, guessed, .. }) = found.get(next).filter(|_| missed.len() < wanted) {
        let alive = Some(guessed).filter(|state| state.0 != DEAD);
        if nfa.accepting[own.index()] && alive.and_then(|state| hypothesis.output(state)).is_none() {
            missed.push(next);
        }
        let (row, mut answers) = (nfa.rows.row(own), alive.map_or(&[][..], |state| hypothesis.edges(state)));
        budget.spend(2 + row.len() + answers.len() / 8)?;
        for edge in row {
            answers = &answers[answers.iter().take_while(|answer| answer.symbol < edge.symbol).count()..];
            let answer = answers.first().filter(|answer| answer.symbol == edge.symbol);
            let guessed = answer.map_or(State(DEAD), |answer| answer.target);
            let parent = Some((State::numbered(next)?.0, edge.symbol));
            visit(Visit { own: edge.target, guessed, parent }, &mut found)?;
        }
        next += 1;
    }
    // Neighbours in the search fail for one reason, so they are put apart.
    missed.sort_unstable_by_key(|&at| mix(at as u64));
    let spell = |at: usize| {
        let moves = std::iter::successors(found[at].parent, |&(parent, _)| found[parent as usize].parent);
        let mut word: Vec<Symbol> = moves.map(|(_, symbol)| symbol).collect();
        word.reverse();
        word
    };
    Ok(missed.into_iter().map(spell).collect())
}
