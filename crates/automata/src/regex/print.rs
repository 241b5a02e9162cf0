//! A short regular expression for a small relation, by eliminating states.

use crate::Machine;
use std::collections::BTreeMap;

/// Larger automata are not tried.
const MAX_STATES: usize = 24;

/// Alternatives, each a sequence of factors. The empty sequence is the empty word.
type Expression = Vec<Vec<String>>;

fn text(expression: &Expression) -> String {
    expression
        .iter()
        .map(|factors| if factors.is_empty() { "()".into() } else { factors.concat() })
        .collect::<Vec<_>>()
        .join("|")
}

/// The expression as a sequence of factors, with common ends taken out of its alternatives.
fn factors(expression: &Expression) -> Vec<String> {
    let first = &expression[0];
    let shortest = expression.iter().map(Vec::len).min().unwrap_or(0);
    let head = (0..shortest).take_while(|&at| expression.iter().all(|other| other[at] == first[at])).count();
    let same_from_end =
        |back: &usize| expression.iter().all(|other| other[other.len() - back] == first[first.len() - back]);
    let tail = (1..=shortest - head).take_while(same_from_end).count();
    let middles: Expression = expression
        .iter()
        .map(|each| each[head..each.len() - tail].to_vec())
        .filter(|m| !m.is_empty())
        .collect();
    let middle = match middles.len() {
        0 => None,
        count if count < expression.len() => Some(postfix(&middles, '?')),
        _ => Some(format!("({})", text(&middles))),
    };
    first[..head].iter().cloned().chain(middle).chain(first[first.len() - tail..].iter().cloned()).collect()
}

fn postfix(expression: &Expression, operator: char) -> String {
    match &expression[..] {
        [only] if only.len() == 1 => format!("{}{operator}", only[0]),
        _ => format!("({}){operator}", text(expression)),
    }
}

/// A regular expression of at most `longest` characters for the words on which the machine has an
/// output, if one is found. [`compile`](super::compile) reads it back.
pub fn describe(machine: &Machine, longest: usize) -> Option<String> {
    let automaton = &machine.automaton;
    if automaton.state_count() > MAX_STATES || automaton.edge_count() > longest {
        return None;
    }
    let (entry, exit) = (automaton.state_count(), automaton.state_count() + 1);
    let mut arcs: BTreeMap<(usize, usize), Expression> = BTreeMap::from([((entry, 0), vec![vec![]])]);
    for state in automaton.states() {
        for edge in automaton.edges(state) {
            arcs.entry((state.index(), edge.target.index()))
                .or_default()
                .push(vec![machine.spell(edge.symbol)]);
        }
        if automaton.output(state).is_some() {
            arcs.insert((state.index(), exit), vec![vec![]]);
        }
    }
    let mut left: Vec<usize> = (0..entry).collect();
    while !left.is_empty() {
        let paths_through = |&state: &usize| {
            let through = arcs.keys().filter(|(from, to)| from != to);
            through.clone().filter(|arc| arc.1 == state).count()
                * through.filter(|arc| arc.0 == state).count()
        };
        let state = left.iter().copied().rev().min_by_key(paths_through)?;
        left.retain(|&other| other != state);
        let around: Vec<String> =
            arcs.remove(&(state, state)).iter().map(|loops| postfix(loops, '*')).collect();
        let (touching, rest): (BTreeMap<_, _>, _) =
            arcs.into_iter().partition(|&((from, to), _)| from == state || to == state);
        arcs = rest;
        for (&(from, _), before) in touching.iter().filter(|(arc, _)| arc.1 == state) {
            for (&(_, to), after) in touching.iter().filter(|(arc, _)| arc.0 == state) {
                let joined = arcs.entry((from, to)).or_default();
                joined.push([factors(before), around.clone(), factors(after)].concat());
                if text(joined).len() > 4 * longest {
                    return None;
                }
            }
        }
    }
    Some(text(&vec![factors(arcs.get(&(entry, exit))?)])).filter(|found| found.len() <= longest)
}
