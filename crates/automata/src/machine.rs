//! An automaton together with what its tracks mean: the unit that files hold.

use crate::{Alphabet, Automaton, Digit, Limit, Order, Symbol};
use std::fmt;

/// What the outputs of a machine mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// It accepts or rejects. In Walnut's text, output 0 rejects.
    Relation,
    /// It gives a letter. In Walnut's text, 0 is a letter like any other.
    Word,
}

/// What one track reads.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TrackLabel {
    /// A number in the named base, such as `msd_fib`, with digits below `radix`.
    Base {
        /// The name as Walnut writes it.
        name: String,
        /// The number of digits.
        radix: u32,
    },
    /// A string over these digits, which are distinct and in increasing order.
    Set(Vec<i32>),
}

impl TrackLabel {
    /// The set of the digits below `radix`.
    pub fn digits_below(radix: u32) -> Self {
        TrackLabel::Set((0..radix as i32).collect())
    }

    /// The number of digits.
    pub fn radix(&self) -> u32 {
        match self {
            TrackLabel::Base { radix, .. } => *radix,
            TrackLabel::Set(digits) => digits.len() as u32,
        }
    }

    /// The digit order, if the track reads a number.
    pub fn order(&self) -> Option<Order> {
        match self {
            TrackLabel::Base { name, .. } => Some(Order::split_name(name)?.0),
            TrackLabel::Set(_) => None,
        }
    }

    /// The digit as people write it.
    pub fn written(&self, digit: Digit) -> i32 {
        match self {
            TrackLabel::Base { .. } => digit as i32,
            TrackLabel::Set(digits) => digits[digit as usize],
        }
    }

    /// The digit that people write as `written`, if the track has it.
    pub fn digit(&self, written: i64) -> Option<Digit> {
        match self {
            TrackLabel::Base { radix, .. } => u32::try_from(written).ok().filter(|digit| digit < radix),
            TrackLabel::Set(digits) => {
                digits.binary_search(&written.try_into().ok()?).ok().map(|at| at as Digit)
            }
        }
    }

    /// The alphabet of these tracks.
    pub fn alphabet(tracks: &[TrackLabel]) -> Result<Alphabet, Limit> {
        Alphabet::new(tracks.iter().map(TrackLabel::radix).collect())
    }
}

impl fmt::Display for TrackLabel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            TrackLabel::Base { name, .. } => f.write_str(name),
            TrackLabel::Set(digits) => {
                write!(f, "{{{}}}", digits.iter().map(i32::to_string).collect::<Vec<_>>().join(", "))
            }
        }
    }
}

/// An automaton with labelled tracks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine {
    /// What the outputs mean.
    pub kind: Kind,
    /// One label for each track of the automaton.
    pub tracks: Vec<TrackLabel>,
    /// The automaton.
    pub automaton: Automaton,
}

impl Machine {
    /// The digits of `symbol` as people write them.
    pub fn written(&self, symbol: Symbol) -> impl Iterator<Item = i32> + '_ {
        self.automaton.alphabet().digits(symbol).zip(&self.tracks).map(|(digit, track)| track.written(digit))
    }

    /// `symbol` as a regular expression writes it: `1`, or `[1,0]` where one character is not enough.
    pub fn spell(&self, symbol: Symbol) -> String {
        let digits: Vec<String> = self.written(symbol).map(|digit| digit.to_string()).collect();
        match &digits[..] {
            [digit] if digit.len() == 1 => digit.clone(),
            _ => format!("[{}]", digits.join(",")),
        }
    }

    /// The digit order, if every track reads a number and all in the same order.
    pub fn order(&self) -> Option<Order> {
        let first = self.tracks.first()?.order()?;
        self.tracks.iter().all(|track| track.order() == Some(first)).then_some(first)
    }

    /// The number of states without the dead state, for a minimized automaton.
    pub fn live_states(&self) -> usize {
        if self.automaton.is_empty() { 0 } else { self.automaton.state_count() }
    }
}
