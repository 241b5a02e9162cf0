//! Each operation against brute force on seeded random automata, and the parsers against noise.

use pellucid_automata::format::{decode, json, walnut};
use pellucid_automata::{
    ACCEPT, Alphabet, Automaton, Budget, Join, Kind, Machine, Operand, Order, Output, Symbol, Track,
    TrackLabel, regex,
};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::HashSet;

fn random(rng: &mut ChaCha8Rng, radices: &[u32], most_states: usize, letters: &[Output]) -> Automaton {
    let (alphabet, states) = (Alphabet::new(radices.to_vec()).unwrap(), rng.random_range(1..=most_states));
    let moves: Vec<Option<usize>> = (0..states * alphabet.size())
        .map(|_| rng.random_bool(0.85).then(|| rng.random_range(0..states)))
        .collect();
    let outputs: Vec<Output> = (0..states).map(|_| *letters.choose(rng).unwrap()).collect();
    let size = alphabet.size();
    Automaton::explore(
        alphabet,
        0,
        |&q, symbol| moves[q * size + symbol.index()],
        |&q| outputs[q],
        &Budget::default(),
    )
    .unwrap()
}

/// All words up to a length, shorter ones first.
fn words(alphabet: &Alphabet, longest: usize) -> Vec<Vec<Symbol>> {
    let longer = |last: &Vec<Vec<Symbol>>| {
        Some(
            last.iter()
                .flat_map(|word| alphabet.symbols().map(move |s| [&word[..], &[s]].concat()))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![Vec::new()]), longer).take(longest + 1).flatten().collect()
}

fn run(automaton: &Automaton, word: &[Symbol]) -> Output {
    automaton.run(word.iter().copied())
}

fn cases(count: u64) -> impl Iterator<Item = ChaCha8Rng> {
    (0..count).map(ChaCha8Rng::seed_from_u64)
}

const RELATION: &[Output] = &[None, ACCEPT];
const WORD: &[Output] = &[None, Some(0), Some(1), Some(-2)];

#[test]
fn minimization_has_one_state_for_each_live_hankel_row() {
    for mut rng in cases(300) {
        let automaton = random(&mut rng, &[2], 6, WORD);
        let minimal = automaton.minimized(&Budget::default()).unwrap();
        let all = words(automaton.alphabet(), 6);
        assert!(all.iter().all(|word| run(&minimal, word) == run(&automaton, word)));
        let row = |prefix: &Vec<Symbol>| {
            all.iter().map(|suffix| run(&automaton, &[&prefix[..], suffix].concat())).collect::<Vec<_>>()
        };
        let rows: HashSet<Vec<Output>> =
            all.iter().map(row).filter(|row| row.iter().any(Option::is_some)).collect();
        assert_eq!(minimal.state_count(), rows.len().max(1));
    }
}

#[test]
fn reversal_and_permutation_read_the_same_words_another_way() {
    let budget = Budget::default();
    for mut rng in cases(100) {
        let automaton = random(&mut rng, &[2, 3], 5, WORD).minimized(&budget).unwrap();
        let (reversed, swapped) =
            (automaton.reversed(&budget).unwrap(), automaton.permuted(&[Track(1), Track(0)]).unwrap());
        for word in words(automaton.alphabet(), 3) {
            assert_eq!(reversed.run(word.iter().rev().copied()), run(&automaton, &word));
            let tracks = automaton.alphabet().unzip(&word);
            assert_eq!(
                swapped.run(swapped.alphabet().zip(&[&tracks[1], &tracks[0]])),
                run(&automaton, &word)
            );
        }
        assert_eq!(reversed.reversed(&budget).unwrap(), automaton);
        assert_eq!(swapped.minimized(&budget).unwrap(), swapped);
    }
}

#[test]
fn a_join_is_built_projected_and_searched_as_defined() {
    let budget = Budget::default();
    for mut rng in cases(100) {
        let [a, b, c] = [[2, 3], [3, 2], [2, 2]].map(|radices| random(&mut rng, &radices, 4, RELATION));
        let operand = |automaton, tracks: [usize; 2], required| Operand {
            automaton,
            tracks: tracks.map(Track).into(),
            required,
        };
        let operands = [operand(&a, [0, 1], true), operand(&b, [1, 2], true), operand(&c, [2, 2], false)];
        let condition = |outputs: &[Output]| outputs[2].xor(ACCEPT);
        let join = Join::new(&[2, 3, 2], &operands, &condition).unwrap();
        let (product, projected) = (
            join.product(&budget).unwrap(),
            join.project(&[Track(2)], &budget).unwrap().determinized(&budget).unwrap().0,
        );
        let mut shadows = HashSet::new();
        let mut shortest = None;
        for word in words(product.alphabet(), 3) {
            let t = product.alphabet().unzip(&word);
            let accepts = |automaton: &Automaton, x: usize, y: usize| {
                automaton.run(automaton.alphabet().zip(&[&t[x], &t[y]])).is_some()
            };
            let expected = accepts(&a, 0, 1) && accepts(&b, 1, 2) && !accepts(&c, 2, 2);
            assert_eq!(run(&product, &word).is_some(), expected);
            shadows.extend(expected.then(|| projected.alphabet().zip(&[&t[2]])));
            shortest = shortest.or(expected.then_some(word.len()));
        }
        assert!(
            words(projected.alphabet(), 3)
                .iter()
                .all(|word| run(&projected, word).is_some() == shadows.contains(word))
        );
        let found = join.search(1, &budget).unwrap();
        assert_eq!(found.is_empty(), product.is_empty());
        assert_eq!(found.first().map(|tracks| tracks[0].len()).filter(|&length| length <= 3), shortest);
    }
}

/// Large enough for bitsets, lists, simulations and the backward route to take part.
#[test]
fn every_route_of_determinization_gives_the_plain_result() {
    let (budget, mut sizes) = (Budget::default(), Vec::new());
    for (mut rng, radix) in cases(60).zip([2, 2, 70].into_iter().cycle()) {
        let automaton =
            random(&mut rng, &[radix, 2], if radix == 2 { 40 } else { 12 }, &[None, None, None, ACCEPT]);
        let operands = [Operand { automaton: &automaton, tracks: vec![Track(0), Track(1)], required: true }];
        let nfa = Join::new(&[radix, 2], &operands, &|_: &[Output]| ACCEPT)
            .unwrap()
            .project(&[Track(0)], &budget)
            .unwrap();
        assert_eq!(nfa.determinized(&budget).unwrap().0, nfa.determinized_plainly(&budget).unwrap());
    }
    for pattern in [".*1.{15}", ".*1.{15}.*"] {
        let text = nfa_text(pattern.ends_with('*'));
        let machine = walnut::read(&text, None, &|_| Ok(2), &budget).unwrap();
        assert_eq!(machine.automaton, regex::compile(pattern, &machine.tracks, &budget).unwrap());
        sizes.push(machine.automaton.state_count());
    }
    assert_eq!(sizes, [1 << 16, 17]);
}

/// The words with a 1 that fifteen symbols follow, or with `at_least` fifteen or more.
fn nfa_text(at_least: bool) -> String {
    let chain: String = (1..16).map(|state| format!("{state} 0\n* -> {}\n", state + 1)).collect();
    format!("{{0,1}}\n0 0\n* -> 0\n1 -> 1\n{chain}16 1\n{}", if at_least { "* -> 16\n" } else { "" })
}

#[test]
fn padding_is_closed_counted_and_listed_in_order() {
    let budget = Budget::default();
    for (mut rng, order) in cases(200).zip([Order::Msd, Order::Lsd].into_iter().cycle()) {
        let automaton = random(&mut rng, &[2], 4, RELATION);
        let closed = automaton.closed_under_padding(order, &budget).unwrap();
        assert_eq!(closed.padding_defect(order), None);
        let mut expected = Vec::new();
        for word in words(automaton.alphabet(), 8)
            .into_iter()
            .filter(|word| word.first() != Some(&Symbol::ZERO))
            .map(|word| order.arrange(word))
        {
            let some_padding = (0..6)
                .any(|zeros| run(&automaton, &order.pad(&word, word.len() + zeros, Symbol::ZERO)).is_some());
            assert_eq!(run(&closed, &word).is_some(), some_padding);
            expected.extend(some_padding.then_some(word));
        }
        assert_eq!(closed.first_words(Some(order), expected.len(), &budget).unwrap(), expected);
        let pumped = expected.iter().any(|word| word.len() > closed.state_count() + 1);
        if closed.state_count() <= 3 {
            assert_eq!(
                closed.count(Some(order), &budget).unwrap(),
                (!pumped).then_some(expected.len() as u128)
            );
        }
    }
}

#[test]
fn both_formats_and_regular_expressions_read_back_what_they_write() {
    let (budget, mut described) = (Budget::default(), 0);
    let tracks = vec![TrackLabel::Set(vec![-1, 1]), TrackLabel::Base { name: "lsd_2".into(), radix: 2 }];
    for mut rng in cases(200) {
        let machine = Machine {
            kind: Kind::Relation,
            tracks: tracks.clone(),
            automaton: random(&mut rng, &[2, 2], 4, RELATION).minimized(&budget).unwrap(),
        };
        assert_eq!(walnut::read(&walnut::write(&machine), None, &|_| Ok(2), &budget).unwrap(), machine);
        assert_eq!(json::read(&json::write(&machine, None), &|_| Ok(2)).unwrap().0, machine);
        if let Some(pattern) = regex::describe(&machine, 2000) {
            assert_eq!(regex::compile(&pattern, &tracks, &budget).unwrap(), machine.automaton, "{pattern}");
            described += 1;
        }
    }
    assert!(described > 100);
}

#[test]
fn regular_operators_mean_what_they_say() {
    let compile =
        |pattern: &str| regex::compile(pattern, &[TrackLabel::digits_below(3)], &Budget::default()).unwrap();
    for (short, long) in [
        ("1+", "11*"),
        ("1@|2#", "1.*"),
        ("1{2,3}", "11|111"),
        ("[^0]?", "()|1|2"),
        ("[0-1]2{2,}", "(0|1)222*"),
        ("~(.*1.*)", "(0|2)*"),
        ("1.*&.*2", "1.*2"),
    ] {
        assert_eq!(compile(short), compile(long), "{short}");
    }
    assert_ne!(compile("1+"), compile("1*"));
}

#[test]
fn encodings_and_typesetting_decode_alike() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let fancy = "eval a\u{a0}“?msd_ﬁb ˜x≤1”;\r\n";
    for bytes in [
        fancy.into(),
        format!("\u{feff}{fancy}").into(),
        utf16(fancy, u16::to_le_bytes),
        utf16(&format!("\u{feff}{fancy}"), u16::to_be_bytes),
        b"eval a\xa0\x93?msd_fib \x98x<=1\x94;\r".to_vec(),
    ] {
        assert_eq!(decode(&bytes), "eval a \"?msd_fib ~x<=1\";\n");
    }
}

#[test]
fn mutated_files_and_expressions_never_panic() {
    let walnut = "# c\n{-1,1} msd_2\n\n0 1\n* 0 -> 0 1\n1 1 -> 1\n\n1 0\n-1 * -> 0\n";
    let radices = |_: &str| Ok(2);
    let machine = walnut::read(walnut, None, &radices, &Budget::default()).unwrap();
    let seeds = [walnut.into(), json::write(&machine, None), "([1,0]|~[-1,1]+)*&.{1,3}[1,1]?".to_string()];
    let pieces = [
        "",
        "*",
        "->",
        "{",
        "}",
        "[",
        "]",
        "(",
        ")",
        "\n",
        " ",
        "-",
        ",",
        "é",
        "99999999999",
        "0",
        "null",
        "\"",
        "~",
    ];
    let (mut accepted, mut refused) = (0, 0);
    for (mut rng, seed) in cases(30_000).zip(seeds.iter().cycle()) {
        let mut text: Vec<String> = seed.chars().map(String::from).collect();
        for _ in 0..rng.random_range(1..4) {
            let at = rng.random_range(0..text.len());
            text[at] = (*pieces.choose(&mut rng).unwrap()).into();
        }
        let (text, budget) = (text.concat(), Budget::default().allowing(100_000));
        let read = walnut::read(&text, None, &radices, &budget)
            .ok()
            .or(json::read(&text, &radices).ok().map(|(machine, _)| machine));
        read.iter().for_each(|machine| assert!(!walnut::write(machine).is_empty()));
        *(if read.is_some() || regex::compile(&text, &machine.tracks, &budget).is_ok() {
            &mut accepted
        } else {
            &mut refused
        }) += 1;
    }
    assert!(accepted > 1000 && refused > 1000);
}
