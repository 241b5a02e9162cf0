//! The inductive step, as the equivalence of two automata.
//!
//! Both read a word for (a, n + 1) beside a word for (a + c, n), and reject any other pair of words.
//! The left one then says H(a, n + 1), and the right one ψ(a) ∧ H(a + c, n). Their product can be
//! quadratic in the size of H, and is so for most wrong guesses. The test of Hopcroft and Karp (*A
//! Linear Algorithm for Testing Equivalence of Finite Automata*, 1971) visits fewer pairs than the two
//! have states: it skips a pair that a chain of earlier pairs already links.

#[cfg(test)]
mod tests;

use crate::sort::Shared;
use hashbrown::HashMap;
use pellucid_automata::{Automaton, Budget, Limit, State, Symbol, Track};
use std::ops::Range;

/// The work of following one move on both sides.
const WORK_PER_MOVE: usize = 4;

/// A state of the [`Shift`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Carry(u32);

#[derive(Clone, Copy)]
struct Move {
    here: Symbol,
    next: Symbol,
    target: Carry,
}

/// The automaton that relates (a, n + 1) to (a + c, n): a product with one factor for each track.
/// Its rows are made when they are first needed, and serve every guess.
struct Shift {
    factors: Vec<Shared>,
    tuples: Vec<Vec<State>>,
    numbers: HashMap<Vec<State>, Carry>,
    accepting: Vec<bool>,
    rows: Vec<Option<Range<usize>>>,
    moves: Vec<Move>,
}

impl Shift {
    fn new(factors: Vec<Shared>, budget: &Budget) -> Result<Self, Limit> {
        let start = vec![State::START; factors.len()];
        let mut shift = Shift {
            factors,
            tuples: Vec::new(),
            numbers: HashMap::new(),
            accepting: Vec::new(),
            rows: Vec::new(),
            moves: Vec::new(),
        };
        shift.number(&start, budget)?;
        Ok(shift)
    }

    fn number(&mut self, tuple: &[State], budget: &Budget) -> Result<Carry, Limit> {
        if let Some(&known) = self.numbers.get(tuple) {
            return Ok(known);
        }
        let fresh = Carry(u32::try_from(self.tuples.len()).map_err(|_| Limit::States)?);
        budget.charge_for_entry::<[Vec<State>; 6]>(self.numbers.len(), self.numbers.capacity())?;
        self.numbers.insert(tuple.to_vec(), fresh);
        self.tuples.push(tuple.to_vec());
        self.accepting.push(self.factors.iter().zip(tuple).all(|(factor, &q)| factor.output(q).is_some()));
        self.rows.push(None);
        Ok(fresh)
    }

    fn row(&mut self, carry: Carry, budget: &Budget) -> Result<Range<usize>, Limit> {
        if let Some(known) = &self.rows[carry.0 as usize] {
            return Ok(known.clone());
        }
        let (first, tuple) = (self.moves.len(), self.tuples[carry.0 as usize].clone());
        self.push_moves(&tuple, &mut Vec::new(), [Symbol::ZERO; 2], budget)?;
        self.rows[carry.0 as usize] = Some(first..self.moves.len());
        Ok(first..self.moves.len())
    }

    /// Adds each move out of `tuple` in which the first factors go to `targets` and spell `so_far`.
    fn push_moves(
        &mut self,
        tuple: &[State],
        targets: &mut Vec<State>,
        so_far: [Symbol; 2],
        budget: &Budget,
    ) -> Result<(), Limit> {
        let Some(factor) = self.factors.get(targets.len()).cloned() else {
            budget.spend(2 * WORK_PER_MOVE)?;
            budget.make_room(&mut self.moves, 1)?;
            let target = self.number(targets, budget)?;
            self.moves.push(Move { here: so_far[0], next: so_far[1], target });
            return Ok(());
        };
        let alphabet = factor.alphabet();
        for edge in factor.edges(tuple[targets.len()]) {
            let longer = [0, 1].map(|side| {
                Symbol(so_far[side].0 * alphabet.radices()[side] + alphabet.digit(edge.symbol, Track(side)))
            });
            targets.push(edge.target);
            self.push_moves(tuple, targets, longer, budget)?;
            targets.pop();
        }
        Ok(())
    }
}

/// A state of either side that some pair has had.
#[derive(Clone, Copy)]
struct Seen {
    number: u32,
    /// The left state of the first such pair, or [`NO_STATE`]. With a right state it settles the pair.
    partner: State,
}

/// No automaton has a state of this number.
const NO_STATE: State = State(u32::MAX);

/// The classes of states, of either side, that the pairs so far link. Number 0 is the dead state.
#[derive(Default)]
struct Links {
    seen: HashMap<u64, Seen>,
    parents: Vec<u32>,
}

impl Links {
    fn clear(&mut self) {
        self.seen.clear();
        self.parents = vec![0];
    }

    fn number(&mut self, key: Option<u64>, partner: State, budget: &Budget) -> Result<u32, Limit> {
        let Some(key) = key else { return Ok(0) };
        let fresh = u32::try_from(self.parents.len()).map_err(|_| Limit::States)?;
        budget.charge_for_entry::<(u64, Seen, u32)>(self.seen.len(), self.seen.capacity())?;
        let number = self.seen.entry(key).or_insert(Seen { number: fresh, partner }).number;
        if number == fresh {
            self.parents.push(fresh);
        }
        Ok(number)
    }

    fn root(&mut self, mut at: u32) -> u32 {
        while self.parents[at as usize] != at {
            let grandparent = self.parents[self.parents[at as usize] as usize];
            self.parents[at as usize] = grandparent;
            at = grandparent;
        }
        at
    }

    /// Links the two states of `pair`, which have these keys, and says whether they were apart.
    #[inline]
    fn link(&mut self, pair: &Pair, [left, right]: [Option<u64>; 2], budget: &Budget) -> Result<bool, Limit> {
        // Most moves lead to a pair that was met before, and most right states are in one pair only.
        let partner = pair.here.unwrap_or(NO_STATE);
        let known = right.and_then(|key| self.seen.get(&key)).copied();
        let right = match known {
            Some(seen) if seen.partner == partner => return Ok(false),
            Some(seen) => seen.number,
            None => self.number(right, partner, budget)?,
        };
        let left = self.number(left, partner, budget)?;
        let (a, b) = (self.root(left), self.root(right));
        self.parents[a.max(b) as usize] = a.min(b);
        Ok(a != b)
    }
}

/// The states of the two sides after one word, which is that of pair `parent` and then `symbols`.
#[derive(Clone, Copy)]
struct Pair {
    carry: Carry,
    here: Option<State>,
    /// The states of the guess and of ψ.
    next: Option<(State, State)>,
    parent: usize,
    symbols: [Symbol; 2],
}

impl Pair {
    /// A key for the state of each side that is alive: in mixed radix, the carry, the state of the guess,
    /// and either zero, on the left, or one more than the state of ψ.
    #[inline]
    fn keys(&self, guess: &Automaton, holds: &Automaton) -> Result<[Option<u64>; 2], Limit> {
        let key = |state: State, side: u64| {
            let head = u64::from(self.carry.0) * guess.state_count() as u64 + u64::from(state.0);
            let head = head.checked_mul(holds.state_count() as u64 + 1);
            head.and_then(|head| head.checked_add(side)).ok_or(Limit::States)
        };
        Ok([
            self.here.map(|here| key(here, 0)).transpose()?,
            self.next.map(|(next, psi)| key(next, u64::from(psi.0) + 1)).transpose()?,
        ])
    }

    /// The words for (a, n + 1) and for (a + c, n). The first of `pairs` has the empty words.
    fn words(&self, pairs: &[Pair]) -> [Vec<Symbol>; 2] {
        let path: Vec<&Pair> =
            std::iter::successors(Some(self), |pair| (pair.parent > 0).then(|| &pairs[pair.parent]))
                .collect();
        [0, 1].map(|side| path.iter().rev().map(|pair| pair.symbols[side]).collect())
    }
}

/// The moves of `automaton` by state, then by symbol.
fn dense_moves(automaton: &Automaton, budget: &Budget) -> Result<Vec<Option<State>>, Limit> {
    let (symbols, mut table) = (automaton.alphabet().size(), Vec::new());
    for state in automaton.states() {
        budget.spend(1 + symbols / 8)?;
        budget.make_room(&mut table, symbols)?;
        table.resize(table.len() + symbols, None);
        for edge in automaton.edges(state) {
            table[state.index() * symbols + edge.symbol.index()] = Some(edge.target);
        }
    }
    Ok(table)
}

/// The parts of the step that do not depend on the guess.
pub(super) struct Step {
    shift: Shift,
    /// ψ, on all the tracks of a guess but the last.
    holds: Shared,
    /// Kept from one guess to the next only for its capacity.
    links: Links,
}

impl Step {
    /// Each of `shifts` reads a track of (a, n + 1) beside that of (a + c, n), and accepts valid words only.
    pub fn new(shifts: Vec<Shared>, holds: Shared, budget: &Budget) -> Result<Self, Limit> {
        Ok(Step { shift: Shift::new(shifts, budget)?, holds, links: Links::default() })
    }

    /// The two words of up to `wanted` instances of the step that `guess` breaks, and none only if it
    /// breaks none.
    pub fn failures(
        &mut self,
        guess: &Automaton,
        wanted: usize,
        budget: &Budget,
    ) -> Result<Vec<Vec<Symbol>>, Limit> {
        let Step { shift, holds, links } = self;
        let agrees = |pair: &Pair| {
            let accepts = |state: State| guess.output(state).is_some();
            pair.here.is_some_and(accepts)
                == pair.next.is_some_and(|(next, psi)| accepts(next) && holds.output(psi).is_some())
        };
        let (moves, symbols) = (dense_moves(guess, budget)?, guess.alphabet().size());
        let step = |state: State, symbol: Symbol| moves[state.index() * symbols + symbol.index()];
        let radix = (symbols / holds.alphabet().size()) as u32;

        // The two sides agree on the empty word: it spells n + 1 = 0, so both reject it.
        let start = Pair {
            carry: Carry(0),
            here: Some(State::START),
            next: Some((State::START, State::START)),
            parent: 0,
            symbols: [Symbol::ZERO; 2],
        };
        links.clear();
        links.link(&start, start.keys(guess, holds)?, budget)?;
        let (mut pairs, mut words, mut parent) = (vec![start], Vec::new(), 0);
        while let Some(&from) = pairs.get(parent) {
            let row = shift.row(from.carry, budget)?;
            let mut work = 1 + row.len() / 4;
            for &Move { here, next, target } in &shift.moves[row] {
                let on_the_right = |(state, psi): (State, State)| {
                    Some((step(state, next)?, holds.step(psi, Symbol(here.0 / radix))?))
                };
                let pair = Pair {
                    carry: target,
                    here: from.here.and_then(|state| step(state, here)),
                    next: from.next.and_then(on_the_right),
                    parent,
                    symbols: [here, next],
                };
                if pair.here.is_none() && pair.next.is_none() {
                    continue;
                }
                work += WORK_PER_MOVE;
                if shift.accepting[target.0 as usize] && !agrees(&pair) {
                    words.extend(pair.words(&pairs));
                    if words.len() >= 2 * wanted {
                        return Ok(words);
                    }
                } else if links.link(&pair, pair.keys(guess, holds)?, budget)? {
                    budget.make_room(&mut pairs, 1)?;
                    pairs.push(pair);
                }
            }
            budget.spend(work)?;
            parent += 1;
        }
        Ok(words)
    }
}
