//! The sets of indices at which values are changed.

use super::maker::{Described, Maker};
use crate::script::{Script, if_possible};
use num_bigint::BigUint;
use pellucid_automata::{ACCEPT, Automaton, Digit, Order, Output, State, Symbol};
use pellucid_logic::Error;
use std::collections::BTreeSet;

/// This many indices from the first on are small.
const SMALL: u32 = 16;
/// Residues are taken modulo the numbers up to the first, and modulo the script's up to the second.
const SMALL_MODULI: u32 = 4;
const LARGEST_MODULUS: u32 = 64;
/// An index is extended by the digits below this.
const CHAIN_DIGITS: Digit = 4;
/// A pumped index has more digits than one of these.
const PUMPED: [usize; 2] = [12, 70];

/// A set of indices, before its automaton is made.
#[derive(Clone)]
pub(super) enum Indices {
    /// The n that satisfy a predicate.
    Where(String),
    /// Those whose digits extend the digits of a number: what a recurrence on digits derives from it.
    Below(BigUint, Extension),
    /// Those that end in a state of the guess.
    Ending(State),
    /// Those that take a move of the guess an odd number of times, or with `false` at all.
    Taking(State, Symbol, bool),
}

/// The digits that may follow. None at all always may.
#[derive(Clone, Copy)]
pub(super) enum Extension {
    Any,
    Repeating(Digit),
    StartingWith(Digit),
}

impl Indices {
    pub fn point(index: &BigUint) -> Self {
        Indices::Where(format!("n={index}"))
    }
}

impl Maker<'_> {
    pub fn set(&self, indices: &Indices) -> Result<Option<Described>, Error> {
        let (text, automaton) = match indices {
            Indices::Where(predicate) => {
                let text =
                    if predicate == "n>=0" { "at every index".into() } else { format!("where {predicate}") };
                (text, self.evaluate(predicate, &[], &self.allowance()))
            }
            Indices::Below(root, extension) => {
                let rest = match extension {
                    Extension::Any => "any digits".into(),
                    Extension::Repeating(digit) => format!("{digit}s"),
                    Extension::StartingWith(digit) => format!("{digit} and any digits"),
                };
                (
                    format!("where n is {root}, or that followed by {rest} in {}", self.index().name()),
                    self.below(root, *extension),
                )
            }
            Indices::Ending(end) => (
                format!("where n ends in state {}", end.0),
                self.marked(|_, _, _| false, |state, _| state == *end),
            ),
            Indices::Taking(from, on, odd) => {
                let mark = |state, symbol, marked| match (state, symbol) == (*from, *on) {
                    true => !(*odd && marked),
                    false => marked,
                };
                let often = if *odd { " an odd number of times" } else { "" };
                let text = format!("where n leaves state {} on {}{often}", from.0, self.guess.spell(*on));
                (text, self.marked(mark, |_, marked| marked))
            }
        };
        Ok(if_possible(automaton)?.map(|automaton| Described { text, automaton }))
    }

    fn below(&self, root: &BigUint, extension: Extension) -> Result<Automaton, Error> {
        let (base, budget) = (self.index(), self.allowance());
        let digits = base.order().arrange(base.digits(root)?);
        let step = |&read: &usize, Symbol(digit)| match digits.get(read) {
            _ if read == 0 && digit == 0 => Some(0),
            Some(&due) => (digit == due).then_some(read + 1),
            None => match extension {
                Extension::Repeating(due) => (digit == due).then_some(read),
                Extension::StartingWith(due) if read == digits.len() => (digit == due).then_some(read + 1),
                _ => Some(read),
            },
        };
        let output = |&read: &usize| ACCEPT.filter(|_| read >= digits.len());
        let msd = Automaton::explore(base.valid().alphabet().clone(), 0, step, output, &budget)?;
        let set = if base.order() == Order::Msd { msd } else { msd.reversed(&budget)? };
        Ok(set.restricted(&[base.valid()], &budget)?)
    }

    /// The indices whose run through the guess, which carries a mark that `mark` updates, is `wanted`.
    fn marked(
        &self,
        mark: impl Fn(State, Symbol, bool) -> bool,
        wanted: impl Fn(State, bool) -> bool,
    ) -> Result<Automaton, Error> {
        let (guess, budget) = (&self.guess.automaton, self.allowance());
        let step = |&(state, marked): &(State, bool), symbol| {
            Some((guess.step(state, symbol)?, mark(state, symbol, marked)))
        };
        let output = |&(state, marked): &(State, bool)| {
            guess.output(state).and(ACCEPT).filter(|_| wanted(state, marked))
        };
        let runs =
            Automaton::explore(guess.alphabet().clone(), (State::START, false), step, output, &budget)?;
        self.indices(&runs.read_unpadded(self.index().order(), runs.output(State::START), &budget)?, &budget)
    }

    /// The indices at which a gap is likely, in groups: the small ones, and then those that a recurrence
    /// reaches from each constant of the script and from each of `unsettled`.
    pub fn anchors(&self, script: &Script, unsettled: &[BigUint]) -> Result<Vec<Vec<BigUint>>, Error> {
        let mut places = script.constants();
        places.extend(unsettled.iter().cloned());
        let mut groups = vec![Vec::from_iter((0..SMALL).map(|offset| self.first + offset))];
        let mut seen = BTreeSet::from_iter(groups[0].iter().cloned());
        for place in places {
            let children = self.extended(&place)?;
            let mut group = [&[place.clone(), &place + 1u32], &children[..]].concat();
            for child in &children {
                group.extend(self.extended(child)?);
            }
            group.retain(|index| index >= self.first && seen.insert(index.clone()));
            groups.extend((!group.is_empty()).then_some(group));
        }
        Ok(groups)
    }

    /// The numbers that have the digits of `number`, and one more at the least significant end.
    fn extended(&self, number: &BigUint) -> Result<Vec<BigUint>, Error> {
        let (base, order) = (self.index(), self.index().order());
        let digits = order.arrange(base.digits(number)?);
        let longer = |digit| base.value(&order.arrange([&digits[..], &[digit]].concat()));
        Ok((0..base.radix().min(CHAIN_DIGITS)).filter_map(longer).collect())
    }

    pub fn moduli(&self, script: &Script) -> BTreeSet<u32> {
        let mentioned = script.constants().into_iter().filter_map(|constant| u32::try_from(constant).ok());
        mentioned.filter(|modulus| (2..=LARGEST_MODULUS).contains(modulus)).chain(2..=SMALL_MODULI).collect()
    }

    /// What a missing step at `anchor` leaves open, in the common kinds of induction.
    pub fn reached_from(&self, anchor: &BigUint) -> Vec<Indices> {
        let chains = (0..self.index().radix().min(CHAIN_DIGITS))
            .flat_map(|digit| [Extension::Repeating(digit), Extension::StartingWith(digit)]);
        let below = [Extension::Any]
            .into_iter()
            .chain(chains)
            .map(|extension| Indices::Below(anchor.clone(), extension));
        let ranges = [format!("n>={anchor}"), format!("n<={anchor}")].map(Indices::Where);
        below.chain(ranges).collect()
    }

    /// Residue classes.
    pub fn classes(&self, script: &Script) -> Vec<Indices> {
        let residues =
            |modulus| (0..modulus).map(move |rest| Indices::Where(format!("Ek n={modulus}*k+{rest}")));
        self.moduli(script).into_iter().flat_map(residues).collect()
    }

    /// Each move of the guess.
    pub fn moves(&self) -> impl Iterator<Item = (State, Symbol)> {
        let guess = &self.guess.automaton;
        guess.states().flat_map(|state| guess.edges(state).iter().map(move |edge| (state, edge.symbol)))
    }

    /// The least index in `set`, and the least ones with many digits.
    pub fn shortest_and_pumped(&self, set: &Automaton) -> Result<Vec<BigUint>, Error> {
        let mut indices = Vec::from_iter(self.least(set)?);
        for length in PUMPED {
            let bound = &self.index().word_counts(length + 1)[length];
            let long = self.evaluate(&format!("n>{bound}"), &[], self.budget())?;
            let both = |outputs: &[Output]| outputs[0].and(outputs[1]);
            indices.extend(self.least(&Automaton::combined(
                set.alphabet(),
                &[set, &long],
                both,
                self.budget(),
            )?)?);
        }
        Ok(indices)
    }
}
