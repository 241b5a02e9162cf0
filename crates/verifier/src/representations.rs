//! The language of greedy representations, checked against the weights.
//!
//! Every induction stands on this: it makes the rank of a word in radix order equal to its value.

use crate::obligation::direct;
use crate::{Failure, Verified};
use hashbrown::HashSet;
use pellucid_automata::{ACCEPT, Automaton, Budget, Edge, Limit, Order, State, Symbol, TrackLabel};
use pellucid_logic::{Base, Binding, Error};
use pellucid_numeration::{Numeration, System};
use std::sync::Arc;

/// The canonical representations of a system, padded with any number of zeros.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Representations {
    /// The system.
    pub system: System,
    bases: [Arc<Base>; 2],
}

impl Representations {
    /// The base that reads them in `order`.
    pub fn base(&self, order: Order) -> &Arc<Base> {
        &self.bases[usize::from(order == Order::Lsd)]
    }
}

type Word = Vec<Symbol>;

/// The work allowed for mirroring a candidate, for each of its moves. A wrong one can have a huge mirror image.
const MIRROR_WORK: usize = 2000;

/// Proves that `candidate`, which reads the most significant digit first, accepts exactly the
/// greedy representations in `system`.
pub fn verify_representations(
    candidate: &Automaton,
    system: &System,
    budget: &Budget,
) -> Result<Verified<Representations>, Failure> {
    if candidate.alphabet().radices() != [system.radix()] {
        return Err(Error::bad_input(format!(
            "the representations of {system} need one track of {} digits",
            system.radix()
        ))
        .into());
    }
    let valid = candidate.map_letters(|_| ACCEPT).minimized(budget)?;
    let check = |name: &str, meaning: &str, suspects: Option<Vec<Word>>| {
        let bind = |(word, name): (&Word, &str)| {
            let digits: Vec<u32> = word.iter().map(|symbol| symbol.0).collect();
            let value = Numeration::new(system.clone()).value(digits.iter().copied());
            Binding { name: name.into(), track: TrackLabel::digits_below(system.radix()), value, digits }
        };
        direct(
            name,
            meaning,
            suspects.map(|words| (words.iter().zip(["u", "v", "w"]).map(bind).collect(), words)),
        )
    };
    let padded = |word: Word| Order::Msd.padded_pair(word);
    // Under a long period the candidate tracks every phase that the digits allow, and its mirror image just one.
    // So that is looked at first, and the candidate is searched only for the words that show a fault.
    let mirror = budget.attempt(MIRROR_WORK * (1 + valid.edge_count()), |budget| valid.reversed(budget))?;
    let is_greedy = mirror.as_ref().map_or(Ok(false), |mirror| mirror_is_greedy(mirror, budget))?;
    let fewest_states = mirror.as_ref().map_or(usize::MAX, Automaton::state_count).min(valid.state_count());
    let obligations = vec![
        check(
            "valid_padding",
            "a leading zero changes nothing",
            valid.padding_defect(Order::Msd).map(padded),
        )?,
        check(
            "valid_suffixes",
            "every suffix of a valid word is valid",
            if is_greedy { None } else { invalid_suffix(&valid, budget)? },
        )?,
        check(
            "valid_greedy",
            "after a lowered digit, any valid suffix may follow",
            if is_greedy { None } else { missing_smaller(&valid, budget)? },
        )?,
        check(
            "valid_weights",
            "the number of valid words of each length is the weight of the next digit",
            miscount(&valid, fewest_states, system, budget)?,
        )?,
    ];
    let mirror = mirror.map_or_else(|| valid.reversed(budget), Ok)?;
    let base = |order: Order, valid: &Automaton| {
        Base::new(&format!("{order}_{}", system.name()), valid, budget).map(Arc::new)
    };
    let bases = [base(Order::Msd, &valid)?, base(Order::Lsd, &mirror)?];
    Ok(Verified { value: Representations { system: system.clone(), bases }, obligations })
}

/// Whether `valid_suffixes` and `valid_greedy` hold, as seen from the least significant digit.
///
/// If every state accepts, every suffix is valid, and a word is valid just when it has a path. Then for states
/// s and t at one depth, and digits d < e, each path from s by e must be matched by one from t by d.
fn mirror_is_greedy(mirror: &Automaton, budget: &Budget) -> Result<bool, Limit> {
    if mirror.states().any(|state| mirror.output(state).is_none()) {
        return Ok(false);
    }
    // Of the digits that lead to one state, the largest has the most below it.
    let largest = |state: State| -> Vec<Edge> {
        let mut targets = HashSet::new();
        mirror.edges(state).iter().rev().filter(|edge| targets.insert(edge.target)).copied().collect()
    };
    let largest: Vec<Vec<Edge>> = mirror.states().map(largest).collect();
    let (mut at_one_depth, mut to_match) = (Pairs::default(), Pairs::default());
    at_one_depth.add(State::START, State::START, budget)?;
    while let Some((s, t)) = at_one_depth.waiting.pop() {
        for larger in &largest[s.index()] {
            for other in &largest[t.index()] {
                at_one_depth.add(larger.target, other.target, budget)?;
            }
            for smaller in (0..larger.symbol.0).map(Symbol) {
                let Some(lowered) = mirror.step(t, smaller) else { return Ok(false) };
                to_match.add(larger.target, lowered, budget)?;
            }
        }
    }
    while let Some((original, lowered)) = to_match.waiting.pop() {
        for edge in mirror.edges(original) {
            let Some(matched) = mirror.step(lowered, edge.symbol) else { return Ok(false) };
            to_match.add(edge.target, matched, budget)?;
        }
    }
    Ok(true)
}

/// Pairs of states, each of which is visited once.
#[derive(Default)]
struct Pairs {
    seen: HashSet<(State, State)>,
    waiting: Vec<(State, State)>,
}

impl Pairs {
    fn add(&mut self, first: State, second: State, budget: &Budget) -> Result<(), Limit> {
        self.waiting.extend(self.seen.insert((first, second)).then_some((first, second)));
        budget.spend(1)
    }
}

/// A shortest word to each state. Minimization numbers the states in the order in which they are found.
fn access_words(valid: &Automaton) -> Vec<Word> {
    let mut words = vec![Vec::new()];
    for state in valid.states() {
        for edge in valid.edges(state) {
            if edge.target.index() == words.len() {
                words.push([&words[state.index()][..], &[edge.symbol]].concat());
            }
        }
    }
    words
}

/// Searches for words s and t of one length such that `witness` accepts s, `premise` accepts t,
/// and `conclusion` rejects t. Triples in `seen` are known to have none.
fn unmatched(
    valid: &Automaton,
    start: (State, State, Option<State>),
    seen: &mut HashSet<(State, State, Option<State>)>,
    budget: &Budget,
) -> Result<Option<(Word, Word)>, Limit> {
    // Each entry has the entry before it, and the last symbols of s and t.
    let mut queue = Vec::from_iter(seen.insert(start).then_some((start, 0, [Symbol::ZERO; 2])));
    let mut at = 0;
    while let Some(&((witness, premise, conclusion), ..)) = queue.get(at) {
        if valid.output(witness).and(valid.output(premise)).is_some()
            && conclusion.and_then(|state| valid.output(state)).is_none()
        {
            let path: Vec<usize> =
                std::iter::successors(Some(at), |&at| Some(queue[at].1)).take_while(|&at| at > 0).collect();
            return Ok(Some(
                [0, 1].map(|word| path.iter().rev().map(|&at| queue[at].2[word]).collect()).into(),
            ));
        }
        // Only the length of s matters, so one move to each target will do.
        for same in valid.edges(witness).chunk_by(|a, b| a.target == b.target) {
            budget.spend(valid.edges(premise).len())?;
            for edge in valid.edges(premise) {
                let next = (
                    same[0].target,
                    edge.target,
                    conclusion.and_then(|state| valid.step(state, edge.symbol)),
                );
                if next.2 != Some(next.1) && seen.insert(next) {
                    queue.push((next, at, [same[0].symbol, edge.symbol]));
                }
            }
        }
        at += 1;
    }
    Ok(None)
}

/// A valid word and a suffix of it that is not.
fn invalid_suffix(valid: &Automaton, budget: &Budget) -> Result<Option<Vec<Word>>, Limit> {
    let mut seen = HashSet::new();
    for (state, prefix) in valid.states().zip(access_words(valid)).skip(1) {
        if let Some((_, suffix)) = unmatched(valid, (state, state, Some(State::START)), &mut seen, budget)? {
            return Ok(Some(vec![[&prefix[..], &suffix].concat(), suffix]));
        }
    }
    Ok(None)
}

/// Valid words p·e·s and t, with t as long as s, and a digit d < e such that p·d·t is not valid.
fn missing_smaller(valid: &Automaton, budget: &Budget) -> Result<Option<Vec<Word>>, Limit> {
    let mut seen = HashSet::new();
    for (state, prefix) in valid.states().zip(access_words(valid)) {
        // Of the digits that lead to one state, the largest has the most below it.
        let mut targets = HashSet::new();
        for larger in valid.edges(state).iter().rev().filter(|edge| targets.insert(edge.target)) {
            for smaller in (0..larger.symbol.0).map(Symbol) {
                if let Some((s, t)) = unmatched(
                    valid,
                    (larger.target, State::START, valid.step(state, smaller)),
                    &mut seen,
                    budget,
                )? {
                    return Ok(Some(vec![
                        [&prefix[..], &[larger.symbol], &s].concat(),
                        [&prefix[..], &[smaller], &t].concat(),
                        t,
                    ]));
                }
            }
        }
    }
    Ok(None)
}

/// At the first length whose count is not the weight, the candidate's largest word and the system's.
///
/// The counts obey a recurrence whose order is the number of `states` in either digit order, so the two
/// sequences are equal once they agree for as many terms as their two orders add up to.
fn miscount(
    valid: &Automaton,
    states: usize,
    system: &System,
    budget: &Budget,
) -> Result<Option<Vec<Word>>, Error> {
    if valid.output(State::START).is_none() {
        return Ok(Some(vec![Word::new()]));
    }
    let mut numeration = Numeration::new(system.clone());
    let terms = states + system.recurrence().span() + 1;
    if valid.count(Some(Order::Msd), budget)?.is_some() {
        return Ok(Some(vec![Order::Lsd.pad(&[Symbol(1)], terms, Symbol::ZERO)]));
    }
    let base = Base::new("msd_candidate", valid, budget)?;
    for (length, count) in base.word_counts(terms).into_iter().enumerate() {
        let weight = numeration.weight(length).clone();
        if count != weight {
            let largest = [base.digits(&(count - 1u32))?, numeration.digits(&(weight - 1u32))];
            return Ok(Some(largest.map(|digits| digits.into_iter().map(Symbol).collect()).into()));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use pellucid_automata::Alphabet;

    /// The automaton whose moves and outputs are the digits of `code`. The last state number is the dead state.
    fn numbered(code: u32, states: u32, radix: u32) -> Automaton {
        let step = |&state: &u32, symbol: Symbol| {
            let target = (code >> states) / (states + 1).pow(state * radix + symbol.0) % (states + 1);
            (target < states).then_some(target)
        };
        let output = |&state: &u32| ACCEPT.filter(|_| code >> state & 1 == 1);
        let (alphabet, budget) = (Alphabet::new(vec![radix]).unwrap(), Budget::default());
        Automaton::explore(alphabet, 0, step, output, &budget).unwrap().minimized(&budget).unwrap()
    }

    #[test]
    fn both_digit_orders_give_one_verdict_on_small_automata() {
        let (budget, mut verdicts) = (Budget::default(), [0; 2]);
        for (states, radix, stride) in [(3u32, 2, 1), (2, 3, 1), (3, 3, 101)] {
            for code in (0..(states + 1).pow(states * radix) << states).step_by(stride) {
                let valid = numbered(code, states, radix);
                if valid.is_empty() {
                    continue;
                }
                let fault =
                    invalid_suffix(&valid, &budget).unwrap().or(missing_smaller(&valid, &budget).unwrap());
                let is_greedy = mirror_is_greedy(&valid.reversed(&budget).unwrap(), &budget).unwrap();
                assert_eq!(
                    is_greedy,
                    fault.is_none(),
                    "automaton {code} with {states} states, {radix} digits"
                );
                verdicts[usize::from(is_greedy)] += 1;
            }
        }
        assert!(verdicts.iter().all(|&count| count > 1000), "{verdicts:?}");
    }
}
