//! Products, minimization, subsets and counts against textbook versions, at sizes that reach their fast routes.

use pellucid_automata::{
    ACCEPT, Alphabet, Automaton, Budget, Condition, Direction, Join, Limit, Nfa, Operand, Order, Output,
    State, Symbol, Track,
};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::{BTreeSet, HashMap};
use std::hash::Hash;

/// A complete automaton that starts in state 0.
#[derive(Debug, PartialEq)]
struct Table {
    moves: Vec<Vec<usize>>,
    outputs: Vec<Output>,
}

impl Table {
    /// Breadth first, unless there are more than `most` states.
    fn explore<S: Clone + Eq + Hash>(
        symbols: usize,
        start: S,
        step: impl Fn(&S, Symbol) -> S,
        output: impl Fn(&S) -> Output,
        most: usize,
    ) -> Option<Table> {
        let (mut numbers, mut found) = (HashMap::from([(start.clone(), 0)]), vec![start]);
        let mut moves = Vec::new();
        while let Some(state) = found.get(moves.len()).cloned() {
            let target = |symbol: usize| {
                *numbers.entry(step(&state, Symbol(symbol as u32))).or_insert_with_key(|next| {
                    found.push(next.clone());
                    found.len() - 1
                })
            };
            moves.push((0..symbols).map(target).collect());
            if found.len() > most {
                return None;
            }
        }
        Some(Table { moves, outputs: found.iter().map(output).collect() })
    }

    fn of(automaton: &Automaton) -> Table {
        let step = |state: &Option<State>, symbol| automaton.step((*state)?, symbol);
        let output = |state: &Option<State>| automaton.output((*state)?);
        Table::explore(automaton.alphabet().size(), Some(State::START), step, output, usize::MAX).unwrap()
    }

    /// Moore's algorithm.
    fn minimal(&self) -> Table {
        let (mut classes, mut count) = (vec![0; self.moves.len()], 0);
        loop {
            let mut known = HashMap::new();
            let class = |(row, &output): (&Vec<usize>, &Output)| {
                let (targets, fresh): (Vec<usize>, _) =
                    (row.iter().map(|&to| classes[to]).collect(), known.len());
                *known.entry((output, targets)).or_insert(fresh)
            };
            classes = self.moves.iter().zip(&self.outputs).map(class).collect();
            if std::mem::replace(&mut count, known.len()) == known.len() {
                break;
            }
        }
        let member: HashMap<usize, usize> = classes.iter().copied().zip(0..).collect();
        let step = |class: &usize, symbol: Symbol| classes[self.moves[member[class]][symbol.index()]];
        Table::explore(self.moves[0].len(), 0, step, |class| self.outputs[member[class]], usize::MAX).unwrap()
    }
}

/// `found` is the minimal automaton of `expected`, and numbered as any other route numbers it.
fn assert_minimal(found: &Automaton, expected: &Table) {
    assert!(
        found.is_empty() && expected.outputs.iter().all(Option::is_none)
            || Table::of(found) == expected.minimal()
    );
    let (step, output) = (|&q: &State, symbol| found.step(q, symbol), |&q: &State| found.output(q));
    let renumbered =
        Automaton::explore(found.alphabet().clone(), State::START, step, output, &Budget::default());
    assert!(renumbered.as_ref() == Ok(found));
}

fn random(rng: &mut ChaCha8Rng, radices: &[u32], states: usize, filled: f64, accepting: f64) -> Automaton {
    let alphabet = Alphabet::new(radices.to_vec()).unwrap();
    let size = alphabet.size();
    let moves: Vec<Option<usize>> =
        (0..states * size).map(|_| rng.random_bool(filled).then(|| rng.random_range(0..states))).collect();
    let outputs: Vec<Output> = (0..states).map(|_| ACCEPT.filter(|_| rng.random_bool(accepting))).collect();
    let step = |&q: &usize, symbol: Symbol| moves[q * size + symbol.index()];
    Automaton::explore(alphabet, 0, step, |&q| outputs[q], &Budget::default()).unwrap()
}

/// The third or the fourth operand has an output, and the letter says which.
struct Either;

impl Condition for Either {
    fn output(&self, outputs: &[Output]) -> Output {
        outputs[2].or(outputs[3].map(|_| 7))
    }

    fn hopeless(&self, dead: &[bool]) -> bool {
        dead[2] && dead[3]
    }
}

#[test]
fn dense_and_sparse_products_are_the_textbook_product() {
    for seed in 0..60 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (radices, filled) = [([2, 3, 2], 0.9), ([3, 2, 3], 1.0), ([7, 8, 7], 0.2)][seed as usize % 3];
        let tracks = [vec![1, 0], vec![2, 1], vec![0, 2, 0], vec![1]];
        let automata = tracks.each_ref().map(|tracks| {
            let own: Vec<u32> = tracks.iter().map(|&track| radices[track]).collect();
            let states = rng.random_range(1..=5);
            random(&mut rng, &own, states, filled, 0.6)
        });
        let operand = |at: usize| Operand {
            automaton: &automata[at],
            tracks: tracks[at].iter().copied().map(Track).collect(),
            required: at < 2,
        };
        let join = Join::new(&radices, &[0, 1, 2, 3].map(operand), &Either).unwrap();
        let product = join.product(&Budget::default()).unwrap();
        let step = |states: &[Option<State>; 4], symbol| {
            [0, 1, 2, 3].map(|at| {
                let digits = tracks[at].iter().map(|&track| product.alphabet().digit(symbol, Track(track)));
                automata[at].step(states[at]?, automata[at].alphabet().symbol(digits))
            })
        };
        let output = |states: &[Option<State>; 4]| {
            let outputs = [0, 1, 2, 3].map(|at| automata[at].output(states[at]?));
            outputs[0].and(outputs[1]).and(Either.output(&outputs))
        };
        let start = [Some(State::START); 4];
        assert_minimal(
            &product,
            &Table::explore(product.alphabet().size(), start, step, output, usize::MAX).unwrap(),
        );
    }
}

#[test]
fn large_and_slowly_refined_automata_are_minimized() {
    let (budget, mut rng) = (Budget::default(), ChaCha8Rng::seed_from_u64(1));
    let large = random(&mut rng, &[3], 15_000, 0.9, 0.3);
    // Each state occurs three times.
    let step = |&(q, copy): &(State, u32), s: Symbol| Some((large.step(q, s)?, (copy + s.0) % 3));
    let start = (State::START, 0);
    let tripled =
        Automaton::explore(large.alphabet().clone(), start, step, |&(q, _)| large.output(q), &budget);
    // Only the start accepts, and the way there leads down a ladder.
    let step = |&q: &u32, s: Symbol| if s.0 == 0 { Some((q + 1).min(300)) } else { q.checked_sub(1) };
    let ladder =
        Automaton::explore(large.alphabet().clone(), 0, step, |&q| ACCEPT.filter(|_| q == 0), &budget);
    for automaton in [tripled.unwrap(), ladder.unwrap()] {
        let minimal = automaton.minimized(&budget).unwrap();
        assert_minimal(&minimal, &Table::of(&automaton));
        let combined =
            Automaton::combined(automaton.alphabet(), &[&automaton], |outputs| outputs[0], &budget);
        assert!(combined == Ok(minimal));
    }
}

fn first_track(automaton: &Automaton) -> Nfa {
    let operands = [Operand { automaton, tracks: vec![Track(0), Track(1)], required: true }];
    let join = Join::new(automaton.alphabet().radices(), &operands, &|_: &[Output]| ACCEPT).unwrap();
    join.project(&[Track(0)], &Budget::default()).unwrap()
}

#[test]
fn lists_bits_and_simulations_give_the_textbook_subsets() {
    let (budget, mut backward, mut large) = (Budget::default(), 0, 0);
    for seed in 0..70 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (states, filled) = (rng.random_range(10..150), rng.random_range(0.5..1.0));
        let (guesses, accepting) = (rng.random_range(2..5), rng.random_range(0.02..0.6));
        let drawn = random(&mut rng, &[2, guesses], states, filled, accepting);
        // The digits 0 and 2 have the same moves.
        let step = |&q: &State, s: Symbol| drawn.step(q, Symbol(s.0 % (2 * guesses)));
        let alphabet = Alphabet::new(vec![3, guesses]).unwrap();
        let automaton =
            Automaton::explore(alphabet, State::START, step, |&q| drawn.output(q), &budget).unwrap();
        let step = |subset: &BTreeSet<State>, symbol: Symbol| {
            let moves = subset.iter().flat_map(|&q| automaton.edges(q));
            moves.filter(|edge| edge.symbol.0 / guesses == symbol.0).map(|edge| edge.target).collect()
        };
        let output = |subset: &BTreeSet<State>| subset.iter().find_map(|&q| automaton.output(q));
        let Some(expected) = Table::explore(3, BTreeSet::from([State::START]), step, output, 5000) else {
            continue;
        };
        let nfa = first_track(&automaton);
        let (found, direction) = nfa.determinized(&budget).unwrap();
        assert_minimal(&found, &expected);
        assert!(nfa.determinized_plainly(&budget) == Ok(found));
        backward += usize::from(direction == Direction::Backward);
        large += usize::from(expected.moves.len() > 1000);
    }
    assert!(large >= 5, "{large} large cases, and {backward} that ended backwards");
}

#[test]
fn finite_languages_are_counted_without_their_padding() {
    let budget = Budget::default();
    for seed in 0..200 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let order = [Order::Msd, Order::Lsd][seed as usize % 2];
        let numbers: BTreeSet<u32> = (0..rng.random_range(0..40)).map(|_| rng.random_range(0..200)).collect();
        let step = |&(value, weight): &(u32, u32), Symbol(digit)| {
            let next = match order {
                Order::Msd => (3 * value + digit, 1),
                Order::Lsd => (value + digit * weight, (3 * weight).min(243)),
            };
            Some(next).filter(|&(value, _)| value < 200)
        };
        let output = |(value, _): &(u32, u32)| ACCEPT.filter(|_| numbers.contains(value));
        let set = Automaton::explore(Alphabet::new(vec![3]).unwrap(), (0, 1), step, output, &budget).unwrap();
        let set = set.minimized(&budget).unwrap();
        assert_eq!(set.count(Some(order), &budget), Ok(Some(numbers.len() as u128)));
        assert_eq!(set.count(None, &budget), Ok(numbers.is_empty().then_some(0)));
    }
}

#[test]
fn each_kernel_ends_when_its_allowance_does() {
    let automaton = random(&mut ChaCha8Rng::seed_from_u64(2), &[2, 2], 20_000, 0.7, 0.1);
    let little = || Budget::default().allowing(1000);
    assert_eq!(automaton.minimized(&little()).err(), Some(Limit::Work));
    assert_eq!(automaton.try_permuted(&[Track(1), Track(0)], &little()).err(), Some(Limit::Work));
    assert_eq!(first_track(&automaton).determinized(&little()).err(), Some(Limit::Work));
    assert_eq!(first_track(&automaton).determinized_plainly(&little()).err(), Some(Limit::Work));
}
