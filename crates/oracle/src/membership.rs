//! Answers about words of digits.

use crate::{Definition, LearnerTables, OracleError};
use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;
use pellucid_automata::{ACCEPT, Alphabet, Budget, Digit, Limit, Order, Output, Symbol, Track};
use pellucid_lstar::MembershipOracle;
use pellucid_numeration::{Numeration, System};

/// How a function becomes an automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Every track is an input, and the value is the output letter.
    Word,
    /// The last track is the value, and the automaton accepts the graph of the function.
    Graph,
}

/// The membership oracle of a [`Definition`]. A word that is not, on every track, a canonical
/// representation padded with zeros has no output.
pub struct Oracle<'a> {
    definition: Box<dyn Definition + 'a>,
    shape: Shape,
    order: Order,
    pub(crate) tracks: Vec<Numeration>,
    alphabet: Alphabet,
    /// The digits of symbol s are `digits[s * tracks.len()..]`.
    digits: Vec<Digit>,
    numbers: Vec<BigUint>,
    invalid: u64,
    learner: LearnerTables,
    pub(crate) budget: Budget,
}

impl<'a> Oracle<'a> {
    /// The oracle that reads one track in each of `systems`, of which there is at least one.
    pub fn new(
        definition: impl Definition + 'a,
        shape: Shape,
        systems: &[System],
        order: Order,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let alphabet = Alphabet::new(systems.iter().map(System::radix).collect())?;
        budget.charge_for::<Digit>(alphabet.size() * alphabet.arity())?;
        Ok(Oracle {
            definition: Box::new(definition),
            shape,
            order,
            tracks: systems.iter().cloned().map(Numeration::new).collect(),
            digits: alphabet.symbols().flat_map(|symbol| alphabet.digits(symbol)).collect(),
            learner: LearnerTables::new(&alphabet),
            alphabet,
            numbers: Vec::new(),
            invalid: 0,
            budget: budget.clone(),
        })
    }

    /// The symbols read.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The digit order.
    pub fn order(&self) -> Order {
        self.order
    }

    /// How the function is presented.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The number of tracks that are inputs of the function.
    pub fn inputs(&self) -> usize {
        self.tracks.len() - usize::from(self.shape == Shape::Graph)
    }

    /// How many membership queries were not representations, and so never reached the definition.
    pub fn invalid_queries(&self) -> u64 {
        self.invalid
    }

    /// The number that `word` spells on `track`, if it spells one.
    pub fn number(&mut self, word: &[Symbol], track: Track) -> Option<BigUint> {
        let arity = self.tracks.len();
        let digits = word.iter().map(|symbol| self.digits[symbol.index() * arity + track.0]);
        match self.order {
            Order::Msd => self.tracks[track.0].value(digits),
            Order::Lsd => self.tracks[track.0].value(digits.rev()),
        }
    }

    /// The shortest word that spells `numbers`, with zero on any further track, and then `padding`
    /// more zeros.
    pub fn word(&mut self, numbers: &[BigUint], padding: usize) -> Vec<Symbol> {
        let mut tracks: Vec<Vec<Digit>> =
            self.tracks.iter_mut().zip(numbers).map(|(track, n)| track.digits(n)).collect();
        let length = padding + tracks.iter().map(Vec::len).max().unwrap_or(0);
        tracks.iter_mut().for_each(|digits| *digits = Order::Msd.pad(digits, length, 0));
        self.order.arrange(self.alphabet.zip(&tracks))
    }

    /// The value of the definition at `inputs`.
    pub fn value(&mut self, inputs: &[BigUint]) -> Result<BigInt, OracleError> {
        self.budget.spend(1)?;
        self.definition.value(inputs)
    }

    /// `inputs`, followed in a graph by their value: numbers on which the target has an output.
    pub fn completed(&mut self, mut inputs: Vec<BigUint>) -> Result<Vec<BigUint>, OracleError> {
        if self.shape == Shape::Graph {
            let value = self.value(&inputs)?;
            inputs.push(
                value
                    .to_biguint()
                    .ok_or_else(|| format!("the value {value} at {} is negative", inputs[0]))?,
            );
        }
        Ok(inputs)
    }

    /// The output on `numbers`, one for each track.
    pub fn output_at(&mut self, numbers: &[BigUint]) -> Result<Output, OracleError> {
        let value = self.value(&numbers[..self.inputs()])?;
        match self.shape {
            Shape::Word => Ok(Some(value.to_i32().ok_or_else(|| {
                format!(
                    "the value {value} at {} is too large for a letter; learn a function instead",
                    numbers[0]
                )
            })?)),
            Shape::Graph => Ok(ACCEPT.filter(|_| {
                value.sign() != num_bigint::Sign::Minus && Some(value.magnitude()) == numbers.last()
            })),
        }
    }

    /// The output on `word`. This is not counted as a query.
    pub fn output(&mut self, word: &[Symbol]) -> Result<Output, OracleError> {
        Ok(self.read(word)?.flatten())
    }

    /// `None` if the word is not a representation.
    fn read(&mut self, word: &[Symbol]) -> Result<Option<Output>, OracleError> {
        self.budget.spend(word.len())?;
        let mut numbers = std::mem::take(&mut self.numbers);
        numbers.clear();
        numbers.extend(self.alphabet.tracks().map_while(|track| self.number(word, track)));
        let output = (numbers.len() == self.tracks.len()).then(|| self.output_at(&numbers)).transpose();
        self.numbers = numbers;
        output
    }
}

impl MembershipOracle<Symbol> for Oracle<'_> {
    type Output = Output;

    fn answer(&mut self, word: &[Symbol]) -> Result<Output, OracleError> {
        self.learner.charge_for_answer(&self.budget)?;
        let output = self.read(word)?;
        self.invalid += u64::from(output.is_none());
        Ok(output.flatten())
    }

    fn dead_output(&self) -> Option<Output> {
        Some(None)
    }
}
