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
/// Most tails break the bound within this many periods, which is quicker to see than their cost.
const FIRST_REPEATS: usize = 2;
/// Of one pair's survivors this many are kept, the cheapest. Rounding seldom lets a wrong one through.
const KEPT: usize = 4;
/// A narrower interval is taken to be rounding error around a rational slope.
const NARROWEST: f64 = 1e-9;

/// A slope whose path has survived as far as floats can tell.
#[derive(Clone, Debug)]
pub(crate) struct Survivor {
    pub preperiod: Vec<u32>,
    pub period: Vec<u32>,
    /// Roughly the work of proving the word's exponent.
    pub cost: usize,
}

/// The work for the word's counters, their product, and its adder. The residues repeat after `repeats` periods,
/// and the automata have a phase for each quotient until then.
fn cost(problem: &Problem<'_>, preperiod: &[u32], period: &[u32], repeats: usize) -> usize {
    let [first, second] = problem.words.map(|word| word.letters.len());
    let quotients = preperiod.iter().chain(period);
    let (digits, places) = (1 + quotients.clone().copied().max().unwrap_or(1) as usize, quotients.count());
    let adder = digits.pow(3) * places * period.len();
    repeats * period.len() * (4 * digits * (first + second) + first * second) + 10 * adder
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

    /// After how many periods, at most `most`, the residues and the turn are again those at `start`.
    fn repeats(&self, start: Node, first_turn: Turn, problem: &Problem<'_>, most: usize) -> Option<usize> {
        let (mut node, mut turn) = (start, first_turn);
        (1..=most).find(|_| {
            for &quotient in &self.0 {
                node = (0..quotient).fold(node, |node, _| node.after(turn, problem));
                turn = turn.other();
            }
            turn == first_turn && node.residues() == start.residues()
        })
    }

    /// Whether no node in the next `repeats` periods breaks the bound.
    fn survives(&self, mut node: Node, mut turn: Turn, problem: &Problem<'_>, repeats: usize) -> bool {
        for _ in 0..repeats {
            // Each period starts from the exact frequency again, since errors grow along the path.
            let mut frequency = self.frequency(turn);
            for &quotient in &self.0 {
                for _ in 0..quotient {
                    (node, frequency) = (node.after(turn, problem), turn.frequency_after(frequency));
                    let mut broken = false;
                    node.violations(problem, (frequency, frequency), |low, high| {
                        broken |= low < frequency && frequency < high
                    });
                    if broken {
                        return false;
                    }
                }
                turn = turn.other();
            }
        }
        true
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

    /// The slope that goes on from here with `tail`, if it survives and costs less than `ceiling`.
    fn closed_by(&self, tail: &Tail, problem: &Problem<'_>, ceiling: usize) -> Option<Survivor> {
        let turn = self.last_turn.other();
        let cost = |repeats: usize| cost(problem, &self.quotients, &tail.0, repeats);
        let affordable = (ceiling.saturating_sub(cost(0) + 1) / (cost(1) - cost(0))).min(MAX_REPEATS);
        if affordable == 0 || !tail.survives(self.node, turn, problem, FIRST_REPEATS) {
            return None;
        }
        let repeats = tail.repeats(self.node, turn, problem, affordable)?;
        // The first time round the words may still be short, so it goes round twice.
        tail.survives(self.node, turn, problem, 2 * repeats).then(|| Survivor {
            preperiod: self.quotients.clone(),
            period: tail.0.clone(),
            cost: cost(repeats),
        })
    }

    /// Few and small quotients come first.
    fn cost(&self) -> u32 {
        let largest = self.quotients.iter().copied().max().unwrap_or(0);
        self.quotients.len() as u32 + self.quotients.iter().sum::<u32>() + 2 * largest
    }
}

/// The cheapest survivors among the first `effort` nodes of the slopes below 1/2.
pub(crate) fn survivors(problem: &Problem<'_>, tails: &[Tail], effort: usize) -> Vec<Survivor> {
    let root = Branch {
        node: Node::root(problem),
        quotients: vec![1],
        last_turn: Turn::Second,
        allowed: vec![(0.0, 0.5)],
    };
    let (mut branches, mut found) = (vec![root], Vec::<Survivor>::new());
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
            let ceiling = found.get(KEPT - 1).map_or(usize::MAX, |dearest| dearest.cost);
            if let Some(survivor) = branch.closed_by(tail, problem, ceiling) {
                found.insert(found.partition_point(|other| other.cost <= survivor.cost), survivor);
                found.truncate(KEPT);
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
