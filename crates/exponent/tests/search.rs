//! The search against a backtracker that checks each word from the definitions.

use pellucid_automata::Budget;
use pellucid_exponent::{Ending, Search};

fn admissible(word: &[u8], letters: u8, (p, q): (usize, usize)) -> bool {
    let n = word.len();
    let below = (1..n).all(|period| {
        (period + (0..n - period).rev().take_while(|&at| word[at] == word[at + period]).count()) * q
            < p * period
    });
    let balanced = |letter: u8| {
        let sums: Vec<usize> =
            (0..=n).map(|end| word[..end].iter().filter(|&&own| own == letter).count()).collect();
        (1..n).all(|length| {
            (0..n - length).all(|at| (sums[at + length] - sums[at]).abs_diff(sums[n] - sums[n - length]) <= 1)
        })
    };
    below && (0..letters).all(balanced)
}

#[test]
fn every_word_of_the_tree_is_found() {
    for (letters, bound) in [
        (1, (7, 2)),
        (2, (3, 1)),
        (2, (10, 3)),
        (3, (5, 2)),
        (3, (2, 1)),
        (4, (5, 3)),
        (4, (7, 4)),
        (5, (3, 2)),
        (6, (5, 4)),
    ] {
        let (mut level, mut visited): (Vec<Vec<u8>>, usize) = (vec![Vec::new()], 0);
        let mut by_length = Vec::new();
        loop {
            let children = level.iter().flat_map(|word| {
                (0..letters.min(word.iter().max().map_or(1, |top| top + 2)))
                    .map(move |letter| [&word[..], &[letter]].concat())
            });
            let next: Vec<Vec<u8>> = children.filter(|word| admissible(word, letters, bound)).collect();
            if next.is_empty() {
                break;
            }
            by_length.push(next.len() as u64);
            (visited, level) = (visited + next.len(), next);
        }
        let found = Search::new(letters.into(), bound.0 as u64, bound.1 as u64, 1000)
            .unwrap()
            .run(&Budget::default());
        let words: Vec<String> = level.iter().map(|word| word.iter().map(u8::to_string).collect()).collect();
        assert_eq!(
            (found.ending, found.words, found.visited, found.by_length),
            (Ending::Exhausted, words, visited as u64, by_length),
            "{letters} letters below {bound:?}"
        );
    }
}

#[test]
fn an_endless_search_stops_at_the_same_word_on_any_number_of_threads() {
    let on = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Search::new(7, 5, 4, 300).unwrap().run(&Budget::default()))
    };
    let found = on(1);
    assert_eq!((found.ending, found.longest), (Ending::MaxLength, 300));
    let word: Vec<u8> = found.words[0].bytes().map(|letter| letter - b'0').collect();
    assert!((1..=300).all(|length| admissible(&word[..length], 7, (5, 4))));
    assert_eq!(on(5), found);
}
