//! Counts against brute force, and minimization against the rank of the Hankel matrix.

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;
use pellucid_automata::{Budget, Track};
use pellucid_linear::format::json;
use pellucid_linear::{Amount, Count, Matrix, Rational, Representation, Weighted};
use pellucid_logic::{Definitions, Engine, Library};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

type Dense = Vec<Vec<Rational>>;

fn whole(value: i64) -> Rational {
    Rational::from_integer(value.into())
}

/// A representation in base 2, kept apart from the crate's own arithmetic.
#[derive(Clone)]
struct Plain {
    v: Vec<Rational>,
    moves: [Dense; 2],
    w: Vec<Rational>,
}

impl Plain {
    fn random(random: &mut ChaCha8Rng, rank: usize) -> Self {
        let mut vector = || {
            let entry = |_| {
                Rational::new(
                    (*[0, 0, 0, 1, 1, -1, 2].choose(random).unwrap()).into(),
                    random.random_range(1..=2).into(),
                )
            };
            Vec::from_iter((0..rank).map(entry))
        };
        Plain { v: vector(), w: vector(), moves: [(); 2].map(|()| (0..rank).map(|_| vector()).collect()) }
    }

    fn term(&self, n: u64) -> Rational {
        let mut row = self.v.clone();
        for place in (0..u64::BITS - n.leading_zeros()).rev() {
            let matrix = &self.moves[(n >> place & 1) as usize];
            row = (0..row.len())
                .map(|column| row.iter().zip(matrix).map(|(entry, line)| entry * &line[column]).sum())
                .collect();
        }
        row.iter().zip(&self.w).map(|(a, b)| a * b).sum()
    }

    /// The same sequence with each state split in two, whose shares add up to one.
    fn doubled(&self, random: &mut ChaCha8Rng) -> Self {
        let mut split = |row: &Vec<Rational>| {
            let shares = Vec::from_iter(
                row.iter().map(|entry| entry * Rational::new(random.random_range(-9..9).into(), 7.into())),
            );
            Vec::from_iter(
                shares.iter().cloned().chain(row.iter().zip(&shares).map(|(entry, share)| entry - share)),
            )
        };
        let v = split(&self.v);
        let moves =
            [0, 1].map(|digit| self.moves[digit].iter().chain(&self.moves[digit]).map(&mut split).collect());
        Plain { v, moves, w: [&self.w[..], &self.w].concat() }
    }

    fn representation(&self) -> Representation {
        let rank = self.v.len();
        let vector = |entries: &Vec<Rational>| Matrix::from_rows(rank, std::slice::from_ref(entries));
        let moves = self.moves.iter().map(|rows| Matrix::from_rows(rank, rows)).collect();
        let weighted = Weighted::new(vector(&self.v), moves, vector(&self.w).transposed()).unwrap();
        Representation::new(vec![Definitions::default().base("msd_2").unwrap()], weighted).unwrap()
    }
}

fn rank(mut rows: Dense) -> usize {
    let mut rank = 0;
    while let Some(row) = rows.pop() {
        if let Some(pivot) = row.iter().position(|entry| !entry.is_zero()) {
            rank += 1;
            for other in &mut rows {
                let factor = &other[pivot] / &row[pivot];
                other.iter_mut().zip(&row).for_each(|(entry, own)| *entry -= &factor * own);
            }
        }
    }
    rank
}

#[test]
fn a_minimized_representation_has_the_same_terms_and_the_rank_of_the_hankel_matrix() {
    let (mut random, budget) = (ChaCha8Rng::seed_from_u64(1), Budget::default());
    for trial in 0..40 {
        let small = Plain::random(&mut random, 1 + trial % 4);
        let minimal =
            small.doubled(&mut random).doubled(&mut random).representation().minimized(&budget).unwrap();
        let terms = Vec::from_iter((0..512).map(|n| small.term(n)));
        (0..512u32).for_each(|n| assert_eq!(minimal.at(&[n.into()], &budget).unwrap(), terms[n as usize]));
        let row = |prefix: usize| {
            (0..=4).flat_map(|length| &terms[prefix << length..(prefix + 1) << length]).cloned().collect()
        };
        assert_eq!(minimal.rank(), rank((0..32).map(row).collect()));
        assert_eq!(minimal.weighted(), small.representation().minimized(&budget).unwrap().weighted());
    }
}

#[test]
fn the_first_difference_is_the_least() {
    let (mut random, budget) = (ChaCha8Rng::seed_from_u64(2), Budget::default());
    for trial in 0..60 {
        let first = Plain::random(&mut random, 2 + trial % 3);
        let mut second = first.doubled(&mut random).doubled(&mut random).doubled(&mut random);
        if trial % 3 > 0 {
            let size = second.v.len();
            second.moves[trial % 2][random.random_range(0..size)][random.random_range(0..size)] += whole(1);
        }
        let found = first.representation().first_difference(&second.representation(), &budget).unwrap();
        let end = found.as_ref().map_or(40, |point| u64::try_from(&point[0]).unwrap() + 1);
        let least = (0..end).find(|&n| first.term(n) != second.term(n));
        assert_eq!(found, least.map(|n| vec![n.into()]));
    }
}

#[test]
fn a_difference_that_the_first_primes_hide_is_found() {
    // A shift register of 40 places, whose last step multiplies by the two largest primes below 2²⁸.
    let (size, hidden, budget) = (40, whole(268_435_399 * 268_435_367), Budget::default());
    let unit = |at: usize| Vec::from_iter((0..size).map(|column| whole(i64::from(column == at))));
    let mut shift = Vec::from_iter((1..=size).map(unit));
    shift[size - 2][size - 1] = hidden;
    let register = Plain { v: unit(0), moves: [vec![unit(size); size], shift], w: unit(size - 1) };
    let zero = Plain { w: unit(size), ..register.clone() };
    let found = register.representation().first_difference(&zero.representation(), &budget).unwrap();
    assert_eq!(found, Some(vec![(BigUint::from(1u8) << (size - 1)) - 1u8]));
}

type Meaning = Box<dyn Fn([i64; 3]) -> bool>;

/// A random predicate in n, x and y, as text and as a function.
fn predicate(random: &mut ChaCha8Rng, depth: u32) -> (String, Meaning) {
    if depth == 0 {
        let [a, b, c, d] = [0..4, 0..4, 0..6, 0..9].map(|range| random.random_range(range));
        return match random.random_range(0..3) {
            0 => (format!("{a}*x+{b}*y<={c}*n+{d}"), Box::new(move |[n, x, y]| a * x + b * y <= c * n + d)),
            1 => (format!("{a}*x+n={b}*y+{d}"), Box::new(move |[n, x, y]| a * x + n == b * y + d)),
            _ => (format!("(Ek x+n={}*k+{a})", a + 2), Box::new(move |[n, x, _]| (x + n) % (a + 2) == a)),
        };
    }
    let ((left, first), (right, second)) = (predicate(random, depth - 1), predicate(random, depth - 1));
    match random.random_range(0..3) {
        0 => (format!("({left} & {right})"), Box::new(move |at| first(at) && second(at))),
        1 => (format!("({left} | {right})"), Box::new(move |at| first(at) || second(at))),
        _ => (format!("({left} & ~{right})"), Box::new(move |at| first(at) && !second(at))),
    }
}

#[test]
fn counts_are_those_of_brute_force() {
    let (mut random, budget, names) =
        (ChaCha8Rng::seed_from_u64(3), Budget::default(), Definitions::default());
    let mut kinds = [0; 2];
    for trial in 0..90 {
        let ((text, holds), base) =
            (predicate(&mut random, 1 + trial % 2), ["msd_2", "lsd_2", "msd_3"][trial as usize % 3]);
        let relation =
            Engine::new().evaluate(&format!("?{base} n=n & x=x & y=y & {text}"), &names, &budget).unwrap();
        let count = Count::new(
            &relation.machine.automaton,
            &vec![names.base(base).unwrap(); 3],
            &[Track(0)],
            &budget,
        )
        .unwrap();
        let minimal = count.minimized(&budget).unwrap();
        for n in 0..6 {
            // The constraints are small, so a finite set of solutions lies in the smaller square.
            let within = |side: i64| {
                (0..side).flat_map(|x| (0..side).map(move |y| [n, x, y])).filter(|&at| holds(at)).count()
            };
            let (near, far) = (within(150), within(260));
            let expected = if near == far { Amount::Finite(whole(near as i64)) } else { Amount::Infinite };
            kinds[usize::from(near == far)] += 1;
            for count in [&count, &minimal] {
                assert_eq!(
                    count.at(&[BigUint::from(n as u64)], &budget).unwrap(),
                    expected,
                    "{base} {text} at {n}"
                );
            }
        }
    }
    assert!(kinds.iter().all(|&seen| seen > 50));
}

#[test]
fn printed_recurrences_hold() {
    let (mut random, budget) = (ChaCha8Rng::seed_from_u64(4), Budget::default());
    let mut checked = 0;
    for trial in 0..30 {
        let plain = Plain::random(&mut random, 1 + trial % 3);
        let found = plain.representation().minimized(&budget).unwrap().recurrences(&budget).unwrap();
        let Some(start) = found.scope.strip_prefix("for n ≥ ") else { continue };
        let term = |text: &str, n: u64| -> Rational {
            let (sign, text) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
            let (factor, value) = match text.split_once("a(") {
                Some((factor, index)) => {
                    let (times, plus) = index.trim_end_matches(')').split_once('n').unwrap();
                    (factor, plain.term(times.parse().unwrap_or(1) * n + plus.parse().unwrap_or(0)))
                }
                None => text.strip_suffix('n').map_or((text, whole(1)), |factor| (factor, whole(n as i64))),
            };
            factor.trim_matches(['(', ')']).parse().unwrap_or(whole(1)) * value * BigInt::from(sign)
        };
        for (left, right) in found.equations.iter().map(|equation| equation.split_once(" = ").unwrap()) {
            for n in start.parse().unwrap()..20 {
                let sum: Rational = right.replace(" - ", " + -").split(" + ").map(|part| term(part, n)).sum();
                assert_eq!(term(left, n), sum, "{left} = {right} at {n}");
                checked += 1;
            }
        }
    }
    assert!(checked > 1000);
}

#[test]
fn a_damaged_file_is_read_or_refused_without_a_panic() {
    let (mut random, budget, names) =
        (ChaCha8Rng::seed_from_u64(5), Budget::default(), Definitions::default());
    let original = Plain::random(&mut random, 3).representation();
    let (text, resolve) = (json::write(&original, None), |name: &str| names.base(name));
    assert_eq!(json::read(&text, &resolve).unwrap().0.weighted(), original.weighted());
    let mut refused = 0;
    for _ in 0..4000 {
        let mut bytes = text.clone().into_bytes();
        for _ in 0..random.random_range(1..4) {
            let (at, byte) = (
                random.random_range(0..bytes.len()),
                *b"0123456789-/,[]\"{} e.".choose(&mut random).unwrap(),
            );
            match random.random_range(0..3) {
                0 => bytes[at] = byte,
                1 => bytes.insert(at, byte),
                _ => drop(bytes.remove(at)),
            }
        }
        match json::read(&String::from_utf8_lossy(&bytes), &resolve) {
            Ok((read, _)) => drop(read.at(&[77u8.into()], &budget).unwrap()),
            Err(_) => refused += 1,
        }
    }
    assert!((2000..4000).contains(&refused));
}

#[test]
fn terms_are_exact_where_sums_outgrow_machine_integers() {
    let budget = Budget::default();
    let bases = vec![Definitions::default().base("msd_2").unwrap()];
    for entry in [i64::MAX, i64::MIN, 1 << 31] {
        let entry = Rational::from(BigInt::from(entry));
        let full =
            |height: usize, width: usize| Matrix::from_rows(width, &vec![vec![entry.clone(); width]; height]);
        let weighted = Weighted::new(full(1, 5), vec![full(5, 5); 2], full(5, 1)).unwrap();
        let sequence = Representation::new(bases.clone(), weighted).unwrap();
        for digits in 0..5 {
            let paths = Rational::from(BigInt::from(5)).pow(digits + 1);
            let index = (1u32 << digits) - 1;
            assert_eq!(sequence.at(&[index.into()], &budget).unwrap(), paths * entry.pow(digits + 2));
        }
    }
}
