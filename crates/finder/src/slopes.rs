//! Walking the tree of slopes for one pair of words, and closing a surviving path into a periodic slope.

use crate::node::{Node, Problem, Turn};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A larger partial quotient makes the adder too large to be worth it.
const MAX_QUOTIENT: u32 = 30;
/// The periods that are tried have at most this many quotients, each at most the second number.
const MAX_PERIOD: u32 = 4;
const MAX_PERIODIC_QUOTIENT: u32 = 3;
/// A period is followed until the residues repeat, but at most this often.
const MAX_REPEATS: usize = 400;
/// A narrower interval is taken to be rounding error around a rational slope.
const NARROWEST: f64 = 1e-9;

/// A slope whose path has survived as far as floats can tell.
#[derive(Clone, Debug)]
pub(crate) struct Survivor {
    pub preperiod: Vec<u32>,
    pub period: Vec<u32>,
    /// After how many quotients the residues repeat. The automata have about this many phases.
    pub phases: usize,
}

/// A node, the quotients that lead to it, and the frequencies that are still allowed there.
struct Branch {
    node: Node,
    quotients: Vec<u32>,
    last_turn: Turn,
    allowed: Vec<(f64, f64)>,
}

/// A period, and the value of its purely periodic continued fraction.
pub(crate) struct Tail(Vec<u32>, f64);

impl Tail {
    /// The primitive periods, shortest first.
    pub fn all() -> Vec<Tail> {
        let of_length = |length: u32| {
            let period = move |code: u32| {
                (0..length)
                    .map(|at| 1 + code / MAX_PERIODIC_QUOTIENT.pow(at) % MAX_PERIODIC_QUOTIENT)
                    .collect()
            };
            (0..MAX_PERIODIC_QUOTIENT.pow(length)).map(period)
        };
        let is_primitive = |period: &Vec<u32>| {
            (1..period.len()).all(|shift| [&period[shift..], &period[..shift]].concat() != *period)
        };
        let tail = |period: Vec<u32>| {
            let value = period
                .iter()
                .rev()
                .cycle()
                .take(40 * period.len())
                .fold(1.0, |rest, &quotient| f64::from(quotient) + 1.0 / rest);
            Tail(period, value)
        };
        (1..=MAX_PERIOD).flat_map(of_length).filter(is_primitive).map(tail).collect()
    }

    /// The frequency f at a node from which this tail goes on, beginning with `turn`.
    fn frequency(&self, turn: Turn) -> f64 {
        if turn == Turn::First { self.1 / (1.0 + self.1) } else { 1.0 / (1.0 + self.1) }
    }

    /// The number of phases, if no node on the way round breaks the bound.
    fn survives(&self, mut node: Node, first_turn: Turn, problem: &Problem<'_>) -> Option<usize> {
        let (start, mut turn, mut phases) = (node.residues(), first_turn, None);
        for repeats in 1..=MAX_REPEATS {
            // Each period starts from the exact frequency again, since errors grow along the path.
            let mut frequency = self.frequency(turn);
            for &quotient in &self.0 {
                for _ in 0..quotient {
                    (node, frequency) = (node.after(turn, problem), turn.frequency_after(frequency));
                    let mut broken = false;
                    node.violations(problem, (frequency, frequency), |low, high| {
                        broken |= low < frequency && frequency < high
                    });
                    (!broken).then_some(())?;
                }
                turn = turn.other();
            }
            // The first time round the words may still be short, so it goes round twice.
            if turn == first_turn
                && node.residues() == start
                && phases.replace(repeats * self.0.len()).is_some()
            {
                return Some(repeats * self.0.len() / 2);
            }
        }
        None
    }
}

impl Branch {
    fn child(&self, turn: Turn, problem: &Problem<'_>) -> Option<Branch> {
        let (from, to) = if turn == Turn::First { (0.5, 1.0) } else { (0.0, 0.5) };
        let inside = self
            .allowed
            .iter()
            .map(|&(low, high)| (low.max(from), high.min(to)))
            .filter(|(low, high)| high - low > NARROWEST);
        let mut allowed: Vec<_> =
            inside.map(|(low, high)| (turn.frequency_after(low), turn.frequency_after(high))).collect();
        let mut quotients = self.quotients.clone();
        quotients.extend((turn != self.last_turn).then_some(0));
        let last = quotients.last_mut().filter(|last| **last < MAX_QUOTIENT)?;
        *last += 1;
        let (node, within) = (self.node.after(turn, problem), (allowed.first()?.0, allowed.last()?.1));
        node.violations(problem, within, |from, to| {
            if allowed.iter().any(|&(low, high)| low < to && from < high) {
                let rest =
                    allowed.iter().flat_map(|&(low, high)| [(low, high.min(from)), (low.max(to), high)]);
                allowed = rest.filter(|(low, high)| high - low > NARROWEST).collect();
            }
        });
        (!allowed.is_empty()).then_some(Branch { node, quotients, last_turn: turn, allowed })
    }

    /// Few and small quotients come first.
    fn cost(&self) -> u32 {
        let largest = self.quotients.iter().copied().max().unwrap_or(0);
        self.quotients.len() as u32 + self.quotients.iter().sum::<u32>() + 2 * largest
    }
}

/// The survivors among the first `effort` nodes of the slopes below 1/2.
pub(crate) fn survivors(problem: &Problem<'_>, tails: &[Tail], effort: usize) -> Vec<Survivor> {
    let root = Branch {
        node: Node::root(problem),
        quotients: vec![1],
        last_turn: Turn::Second,
        allowed: vec![(0.0, 0.5)],
    };
    let (mut branches, mut found) = (vec![root], Vec::new());
    let mut queue = BinaryHeap::from([Reverse((0, 0))]);
    for _ in 0..effort {
        let Some(Reverse((_, at))) = queue.pop() else { break };
        let (branch, turn) = (&branches[at], branches[at].last_turn.other());
        // A preperiod that ends as the period does is a shorter one with that period rotated.
        let is_new = |tail: &&Tail| branch.quotients.len() == 1 || branch.quotients.last() != tail.0.last();
        let is_allowed = |tail: &&Tail| {
            branch.allowed.iter().any(|&(low, high)| (low..high).contains(&tail.frequency(turn)))
        };
        for tail in tails.iter().filter(is_new).filter(is_allowed) {
            if let Some(phases) = tail.survives(branch.node, turn, problem) {
                found.push(Survivor { preperiod: branch.quotients.clone(), period: tail.0.clone(), phases });
            }
        }
        for child in [Turn::First, Turn::Second].map(|turn| branch.child(turn, problem)).into_iter().flatten()
        {
            queue.push(Reverse((child.cost(), branches.len())));
            branches.push(child);
        }
    }
    found
}
