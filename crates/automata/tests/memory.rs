//! Operations under a memory limit, with a reading of the memory in use that the test controls.

use pellucid_automata::{ACCEPT, Alphabet, Automaton, Budget, Limit, Nfa, Order, Track};

const LIMIT: usize = 16 << 20;

fn leaving(room: usize) -> Budget {
    Budget::default().with_memory_limit(LIMIT, move || LIMIT - room)
}

#[test]
fn each_operation_asks_before_it_makes_a_table() {
    // The one row takes 512 KiB.
    let alphabet = Alphabet::new(vec![256, 256]).unwrap();
    let wide = Automaton::constant(alphabet.clone(), ACCEPT);
    let outcomes = |budget: &Budget| {
        [
            Automaton::try_constant(alphabet.clone(), ACCEPT, budget),
            Automaton::explore(alphabet.clone(), (), |_, _| Some(()), |_| ACCEPT, budget),
            Automaton::combined(&alphabet, &[&wide], |outputs| outputs[0], budget),
            wide.try_permuted(&[Track(1), Track(0)], budget),
            wide.minimized(budget),
            wide.reversed(budget),
            wide.closed_under_padding(Order::Lsd, budget),
            Nfa::from(&wide).determinized(budget).map(|(automaton, _)| automaton),
        ]
    };
    for (at, outcome) in outcomes(&leaving(100 << 10)).into_iter().enumerate() {
        assert_eq!(outcome.err(), Some(Limit::Memory), "operation {at}");
    }
    for (at, outcome) in outcomes(&leaving(8 << 20)).into_iter().enumerate() {
        assert!(outcome.as_ref() == Ok(&wide), "operation {at}");
    }
}

#[test]
fn a_copy_is_charged_for_its_outputs() {
    let step = |&state: &u32, _| Some((state + 1) % 70_000);
    let long = Automaton::explore(Alphabet::trackless(), 0, step, |_| ACCEPT, &Budget::default()).unwrap();
    let copies = |budget: &Budget| [long.try_clone(budget), long.try_map_letters(Some, budget)];
    assert!(copies(&leaving(100 << 10)).iter().all(|copy| *copy == Err(Limit::Memory)));
    assert!(copies(&leaving(8 << 20)).iter().all(|copy| copy.as_ref() == Ok(&long)));
}

#[test]
fn a_search_for_a_difference_is_charged_for_its_pairs() {
    let cycle = |length: u32| {
        let step = |&state: &u32, _| Some((state + 1) % length);
        Automaton::explore(Alphabet::trackless(), 0, step, |_| ACCEPT, &Budget::default()).unwrap()
    };
    let (first, second) = (cycle(200), cycle(201));
    assert_eq!(first.try_first_difference(&second, &leaving(100 << 10)), Err(Limit::Memory));
    assert_eq!(first.try_first_difference(&second, &leaving(8 << 20)), Ok(None));
}

#[test]
fn a_refusal_stops_nothing_else() {
    let budget = leaving(1 << 20);
    assert_eq!(budget.charge(2 << 20), Err(Limit::Memory));
    assert_eq!((budget.spend(1), budget.charge(1 << 20)), (Ok(()), Ok(())));
}
