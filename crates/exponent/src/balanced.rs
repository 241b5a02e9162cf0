//! The route for balanced words: compare factors of the Sturmian word below, and count its letters.
//!
//! By the lemma in `docs/exponents.md`, a stretch that holds a full period of both constant-gap words
//! repeats at distance p exactly when the Sturmian stretch does and the counts in between are multiples
//! of those periods. Shorter stretches are a finite check.

use crate::prefix::factor;
use crate::ratio::supremum;
use crate::{Answer, Arithmetic, Exponent, Repetition, prefix};
use pellucid_automata::{Automaton, Budget, Letter};
use pellucid_logic::Error;
use pellucid_verifier::{Balanced, Verified, Word};
use std::collections::HashSet;

/// How far the word is scanned for the factor that attains the exponent.
const LONGEST_SCAN: usize = 1 << 24;

/// The critical exponent of a balanced word.
pub fn of_balanced(
    balanced: &Verified<Balanced>,
    arithmetic: Arithmetic<'_>,
    budget: &Budget,
) -> Result<Answer, Error> {
    let (pairs, short) =
        rayon::join(|| congruent_pairs(balanced, arithmetic, budget), || best_short(balanced, budget));
    let mut answer =
        supremum(&pairs?, balanced.word.base.order(), &arithmetic.representations.system, &short?, budget)?;
    if let Exponent::Attained { repetitions, factor: found, .. } = &mut answer.exponent {
        let position = locate(&balanced.word, &repetitions[0], budget)?;
        *found =
            position.map(|position| factor(&balanced.word, position.into(), &repetitions[0])).transpose()?;
    }
    Ok(answer)
}

/// The predicates that [`of_balanced`] decides, in order, each with the name by which later ones call it. `C` is
/// the Sturmian word, and `K0` and `K1` are the counters. The last gives the pairs (m, p).
pub fn balanced_predicates(balanced: &Balanced) -> Vec<(&'static str, String)> {
    let [zeros, ones] = &balanced.counters;
    // A window of length p holds ⌊pα⌋ ones, or one more; the letters just before a maximal repetition
    // tell which. The first p − 1 letters hold ⌊pα⌋ ones too, so the counters there give the residues.
    vec![
        ("parted", "i>=1 & j>=1 & C[i]=@1 & C[j]=@0 & At (t<m) => C[i+1+t]=C[j+1+t]".into()),
        ("fewer", "Ei $parted(i,i+p,m)".into()),
        ("more", "Ei $parted(i+p,i,m)".into()),
        ("fewer_fit", format!("Eq p=q+1 & K0[q]=@{} & K1[q]=@0", zeros.modulus - 1)),
        ("more_fit", format!("Eq p=q+1 & K0[q]=@0 & K1[q]=@{}", ones.modulus - 1)),
        ("pairs", "($fewer(m,p) & $fewer_fit(p)) | ($more(m,p) & $more_fit(p))".into()),
    ]
}

/// The pairs (m, p) such that some Sturmian stretch of length m repeats at distance p, and the counts
/// in between are multiples of the two periods.
fn congruent_pairs(
    balanced: &Balanced,
    arithmetic: Arithmetic<'_>,
    budget: &Budget,
) -> Result<Automaton, Error> {
    let [zeros, ones] = &balanced.counters;
    let mut library = arithmetic.library(&balanced.word.base)?;
    library.define("C", zeros.sturmian.word.machine.clone());
    library.define("K0", zeros.word.machine.clone());
    library.define("K1", ones.word.machine.clone());
    let mut engine = pellucid_ranges::engine();
    let mut evaluate = |text: &str, library: &_| {
        let text = format!("?{} {text}", balanced.word.base.name());
        engine
            .evaluate(&text, library, budget)
            .map(|result| result.machine)
            .map_err(|error| error.within(format!("deciding \"{text}\"")))
    };
    let mut steps = balanced_predicates(balanced);
    let (_, pairs) = steps.pop().expect("the list ends with the pairs");
    for (name, text) in &steps {
        library.define(name, evaluate(text, &library)?);
    }
    Ok(evaluate(&pairs, &library)?.automaton)
}

/// A prefix of the Sturmian word, from index 1, that holds all its `length + 1` factors of that length.
fn covering_prefix(sturmian: &Word, length: usize, budget: &Budget) -> Result<Vec<Letter>, Error> {
    const ROOT: u64 = 0x9e37_79b9_7f4a_7c15;
    let shift = (0..length).fold(1u64, |power, _| power.wrapping_mul(ROOT));
    let mut count = 3 * length;
    loop {
        let mut letters = prefix(sturmian, count + 1, budget)?.split_off(1);
        // Factors with different hashes are different, so a collision can only lengthen the prefix.
        let (mut seen, mut hash) = (HashSet::new(), 0u64);
        for end in 1..=letters.len() {
            let dropped = end.checked_sub(length + 1).map_or(0, |at| letters[at] as u64);
            hash = hash
                .wrapping_mul(ROOT)
                .wrapping_add(letters[end - 1] as u64)
                .wrapping_sub(shift.wrapping_mul(dropped));
            if end >= length && seen.insert(hash) && seen.len() > length {
                letters.truncate(end);
                return Ok(letters);
            }
        }
        count *= 2;
    }
}

/// Repetitions of the word, all of one exponent, such that no repetition whose repeated stretch is
/// short has a larger exponent, and any with the same is listed.
fn best_short(balanced: &Balanced, budget: &Budget) -> Result<Vec<Repetition>, Error> {
    let [zeros, ones] = balanced.colouring.words().each_ref().map(|word| word.letters());
    let slope = balanced.colouring.slope().surd();
    let is_long = |&m: &usize| {
        usize::try_from(slope.floor_times(&m.into()))
            .is_ok_and(|fewest| fewest >= ones.len() && m - fewest > zeros.len())
    };
    let long = (1..).find(is_long).unwrap_or(usize::MAX);
    let mut best: Vec<(usize, usize)> = Vec::new();
    let mut periods = 1..=16;
    loop {
        let sturmian = covering_prefix(&balanced.counters[0].sturmian.word, periods.end() + long, budget)?;
        // Every factor occurs with every pair of phases of the two constant-gap words.
        for phase in 0..zeros.len() * ones.len() {
            let mut colours = [
                zeros.iter().cycle().skip(phase % zeros.len()),
                ones.iter().cycle().skip(phase / zeros.len()),
            ];
            let word: Vec<u8> =
                sturmian.iter().filter_map(|&bit| colours[bit as usize].next().copied()).collect();
            for period in periods.clone() {
                let (least_m, least_p) = best.first().copied().unwrap_or((0, 1));
                let needed = (least_m * period).div_ceil(least_p).max(1);
                budget.spend(1 + word.len() / needed)?;
                if let Some(m) = longest_run(&word, period, needed) {
                    best.retain(|&(other_m, other_p)| other_m * period == m * other_p && other_p != period);
                    best.push((m, period));
                }
            }
        }
        match best.first() {
            Some(&(m, p)) if long * p / m <= *periods.end() => break,
            found => {
                periods = periods.end() + 1
                    ..=found.map_or(usize::MAX, |&(m, p)| long * p / m).min(4 * periods.end())
            }
        }
    }
    Ok(best.into_iter().map(|(m, p)| Repetition { period: p.into(), length: (m + p).into() }).collect())
}

/// The most consecutive places at which `word` equals its shift by `period`, if that is at least
/// `needed`. Such a run covers a multiple of `needed`, so only those are looked at.
fn longest_run(word: &[u8], period: usize, needed: usize) -> Option<usize> {
    let agrees = |&at: &usize| word[at] == word[at + period];
    let (mut longest, mut at, end) = (0, 0, word.len().saturating_sub(period));
    while at < end {
        let ahead = (at..end).take_while(agrees).count();
        if ahead > 0 {
            longest = longest.max(ahead + (0..at).rev().take_while(agrees).count());
        }
        at += ahead + needed;
    }
    (longest >= needed).then_some(longest)
}

fn locate(word: &Word, repetition: &Repetition, budget: &Budget) -> Result<Option<usize>, Error> {
    let (Ok(period), Ok(length)) = (usize::try_from(&repetition.period), usize::try_from(&repetition.length))
    else {
        return Ok(None);
    };
    let mut count = length.saturating_mul(4);
    while count <= LONGEST_SCAN {
        let letters = prefix(word, count, budget)?;
        let mut run = 0;
        for end in period..count {
            run = if letters[end] == letters[end - period] { run + 1 } else { 0 };
            if run + period == length {
                return Ok(Some(end + 1 - length));
            }
        }
        count *= 4;
    }
    Ok(None)
}
