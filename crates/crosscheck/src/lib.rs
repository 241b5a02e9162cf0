//! The critical exponent of a balanced word, by arithmetic on the continued fraction of its slope.
//!
//! This is a second witness to what `pellucid-exponent` proves with automata. It depends on no other crate of
//! Pellucid, so the two share no code. `docs/threshold.md` in the repository has the argument.
//!
//! ```
//! use pellucid_crosscheck::Word;
//!
//! let x5 = Word::new(&[], &[2], &[0, 1, 0, 2], &[3, 4]).unwrap();
//! let exponent = x5.critical_exponent(&|| true).unwrap();
//! assert_eq!(exponent.value.as_rational().unwrap().to_string(), "3/2");
//! assert!(exponent.attained);
//! ```

mod aligned;
mod quadratic;
mod tree;
mod unaligned;

pub use quadratic::Quadratic;

/// A Sturmian word whose zeros and ones are replaced by two periodic words.
#[derive(Clone, Debug)]
pub struct Word {
    slope: Quadratic,
    colours: [Vec<u8>; 2],
}

/// A critical exponent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exponent {
    /// The supremum of the exponents of all factors.
    pub value: Quadratic,
    /// Whether some factor has it.
    pub attained: bool,
    /// Their upper limit as the period grows.
    pub asymptotic: Quadratic,
}

impl Word {
    /// The word of the slope [0; preperiod, (period)]. `None` unless the quotients are positive, the period is
    /// not empty, and `zeros` and `ones` are not empty and share no letter.
    pub fn new(preperiod: &[u32], period: &[u32], zeros: &[u8], ones: &[u8]) -> Option<Word> {
        let positive = !period.is_empty() && preperiod.iter().chain(period).all(|&quotient| quotient > 0);
        if !positive
            || zeros.is_empty()
            || ones.is_empty()
            || zeros.iter().any(|letter| ones.contains(letter))
        {
            return None;
        }
        let prepend = |tail: Quadratic, &quotient: &u32| tail.rational(1, 1).over(&tail).plus(quotient);
        let slope = preperiod.iter().rev().chain(&[0]).fold(Quadratic::periodic(period), prepend);
        let least_period = |word: &[u8]| {
            let is_period = |&length: &usize| {
                word.len().is_multiple_of(length) && word.chunks(length).all(|part| *part == word[..length])
            };
            word[..(1..word.len()).find(is_period).unwrap_or(word.len())].to_vec()
        };
        Some(Word { slope, colours: [zeros, ones].map(least_period) })
    }

    /// Its critical exponent. `proceed` is asked now and then, and `None` means that it said no.
    pub fn critical_exponent(&self, proceed: &dyn Fn() -> bool) -> Option<Exponent> {
        let periods = self.colours.each_ref().map(|word| word.len() as i64);
        let aligned::Suprema { attained, limit } = aligned::suprema(&self.slope, periods, proceed)?;
        let larger = |a: Quadratic, b: Quadratic| if a.compare(&b).is_ge() { a } else { b };
        let floor = larger(attained.clone(), limit.clone());
        let short = unaligned::supremum(&self.slope, [&self.colours[0], &self.colours[1]], &floor, proceed)?;
        let best = larger(attained, short);
        Some(Exponent {
            attained: best.compare(&limit).is_ge(),
            value: larger(best, limit.clone()).plus(1),
            asymptotic: limit.plus(1),
        })
    }
}
