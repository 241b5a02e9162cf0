//! The relation G on words.
//!
//! Nearly every query of the learner is a stored prefix, one symbol and a stored suffix. The rank of such
//! a word is a sum of three shares, so each stored word keeps a table of its share, and a query does not
//! read its digits again.

use crate::membership::Membership;
use crate::meter::{Meter, Stop};
use crate::positions::Positions;
use pellucid_automata::{Alphabet, Automaton, Budget, Digit, Limit, Order, State, Symbol, Track};
use pellucid_logic::RangeProblem;

/// A stored word, with what it adds to the number on each track.
pub(crate) struct Stored {
    pub word: Vec<Symbol>,
    /// If it is the more significant end: the state of the valid words after it, on each track.
    states: Vec<State>,
    /// By the number of digits that follow, if it is the more significant end, and otherwise by the state
    /// before it; then by track.
    shares: Vec<u64>,
}

/// The share of a word that is not valid there.
const INVALID: u64 = u64::MAX;

pub(crate) struct Queries<'a> {
    pub alphabet: Alphabet,
    order: Order,
    /// The valid words, in the base's own order.
    valid: &'a Automaton,
    positions: &'a Positions,
    membership: Membership<'a>,
    meter: Meter<'a>,
    /// By symbol, then by track.
    digits: Vec<Digit>,
    /// The starts and the length of the query at hand.
    numbers: Vec<u64>,
    /// One track of the word at hand, msd first.
    spelled: Vec<Digit>,
}

impl<'a> Queries<'a> {
    pub fn new(
        problem: &'a RangeProblem<'a>,
        positions: &'a Positions,
        budget: &'a Budget,
    ) -> Result<Self, Limit> {
        let alphabet = Alphabet::new(vec![problem.base.radix(); problem.steps.len() + 1])?;
        budget.charge_for::<Digit>(alphabet.size() * alphabet.arity())?;
        let (mut digits, mut meter) =
            (Vec::with_capacity(alphabet.size() * alphabet.arity()), Meter::new(budget));
        for symbol in alphabet.symbols() {
            meter.spend(alphabet.arity())?;
            digits.extend(alphabet.digits(symbol));
        }
        Ok(Queries {
            order: problem.base.order(),
            valid: problem.base.valid(),
            positions,
            membership: Membership::new(problem, positions, budget)?,
            meter,
            digits,
            numbers: vec![0; alphabet.arity()],
            spelled: Vec::new(),
            alphabet,
        })
    }

    fn digit(&self, symbol: Symbol, track: Track) -> Digit {
        self.digits[symbol.index() * self.numbers.len() + track.0]
    }

    fn spell(&mut self, parts: [&[Symbol]; 2], track: Track) {
        let (digits, tracks) = (&self.digits, self.numbers.len());
        self.spelled.clear();
        for part in parts {
            self.spelled.extend(part.iter().map(|symbol| digits[symbol.index() * tracks + track.0]));
        }
        if self.order == Order::Lsd {
            self.spelled.reverse();
        }
    }

    /// Stores `word` for use as a prefix. It must start some valid word.
    pub fn prefix(&mut self, word: Vec<Symbol>) -> Result<Stored, Stop> {
        self.store(word, self.order == Order::Msd)
    }

    /// Stores `word` for use as a suffix. It must end some valid word.
    pub fn suffix(&mut self, word: Vec<Symbol>) -> Result<Stored, Stop> {
        self.store(word, self.order == Order::Lsd)
    }

    fn store(&mut self, word: Vec<Symbol>, leading: bool) -> Result<Stored, Stop> {
        let (positions, tracks) = (self.positions, self.numbers.len());
        let room = positions.longest().checked_sub(word.len()).ok_or(Stop::GaveUp)?;
        let rows = if leading { room + 1 } else { positions.valid.state_count() };
        self.meter.spend(8 + rows * tracks * word.len() / 8)?;
        let (mut states, mut shares) = (Vec::new(), vec![INVALID; rows * tracks]);
        for track in self.alphabet.tracks() {
            self.spell([&word, &[]], track);
            for (row, share) in shares[track.0..].iter_mut().step_by(tracks).enumerate() {
                if leading {
                    let (rank, state) =
                        positions.walk(State::START, &self.spelled, row).ok_or(Stop::GaveUp)?;
                    *share = rank;
                    states.resize(track.0 + 1, state);
                } else {
                    *share = positions.finish(State(row as u32), &self.spelled).unwrap_or(INVALID);
                }
            }
        }
        Ok(Stored { word, states, shares })
    }

    /// What a stored prefix and a stored suffix take together, at most.
    pub fn stored_bytes(&self) -> usize {
        let rows = 2 * self.positions.longest() + self.positions.valid.state_count();
        rows * self.numbers.len() * size_of::<u64>()
    }

    /// The symbols with which `prefix` still starts a valid word.
    pub fn continuations(&mut self, prefix: &[Symbol]) -> Result<Vec<Symbol>, Limit> {
        let mut symbols = vec![Symbol::ZERO];
        for track in self.alphabet.tracks() {
            let mut digits = prefix.iter().map(|&symbol| Symbol(self.digit(symbol, track)));
            let state = digits.try_fold(State::START, |state, digit| self.valid.step(state, digit));
            let edges = state.map_or(&[][..], |state| self.valid.edges(state));
            let radix = self.alphabet.radices()[track.0];
            self.meter.spend(4 + symbols.len() * edges.len() / 4)?;
            let longer =
                |symbol: Symbol| edges.iter().map(move |edge| Symbol(symbol.0 * radix + edge.symbol.0));
            symbols = symbols.into_iter().flat_map(longer).collect();
        }
        Ok(symbols)
    }

    /// G on `prefix`, `symbol` and `suffix`.
    #[inline]
    pub fn ask_stored(&mut self, prefix: &Stored, symbol: Symbol, suffix: &Stored) -> Result<bool, Stop> {
        let (high, low) = if self.order == Order::Msd { (prefix, suffix) } else { (suffix, prefix) };
        let (tracks, rest) = (self.numbers.len(), low.word.len());
        self.meter.spend(tracks)?;
        let leading = high.shares.get((rest + 1) * tracks..(rest + 2) * tracks).ok_or(Stop::GaveUp)?;
        let digits = &self.digits[symbol.index() * tracks..][..tracks];
        for (track, number) in self.numbers.iter_mut().enumerate() {
            let Some((middle, state)) = self.positions.step(high.states[track], digits[track], rest) else {
                return Ok(false);
            };
            let trailing = low.shares[state.index() * tracks + track];
            if trailing == INVALID {
                return Ok(false);
            }
            *number = leading[track] + middle + trailing;
        }
        self.answer()
    }

    /// G on `prefix` and `suffix`.
    pub fn ask(&mut self, prefix: &[Symbol], suffix: &[Symbol]) -> Result<bool, Stop> {
        Ok(self.read([prefix, suffix])? && self.answer()?)
    }

    /// G on the starts and the length in `numbers`.
    pub fn ask_numbers(&mut self, numbers: &[u64]) -> Result<bool, Stop> {
        if numbers.iter().any(|&number| number >= self.positions.counts[self.longest()][0]) {
            return Err(Stop::GaveUp);
        }
        self.meter.spend(numbers.len())?;
        self.numbers.copy_from_slice(numbers);
        self.answer()
    }

    /// Takes up the numbers that `parts` spell together, and says whether they are valid.
    fn read(&mut self, parts: [&[Symbol]; 2]) -> Result<bool, Stop> {
        let length = parts[0].len() + parts[1].len();
        if length > self.longest() {
            return Err(Stop::GaveUp);
        }
        self.meter.spend(self.numbers.len() * (2 + length / 4))?;
        for track in self.alphabet.tracks() {
            self.spell(parts, track);
            let Some(number) = self.positions.finish(State::START, &self.spelled) else { return Ok(false) };
            self.numbers[track.0] = number;
        }
        Ok(true)
    }

    /// The numbers that `word` spells, if it is valid and not too long.
    pub fn numbers(&mut self, word: &[Symbol]) -> Result<Option<Vec<u64>>, Stop> {
        Ok((word.len() <= self.longest() && self.read([word, &[]])?).then(|| self.numbers.clone()))
    }

    /// The shortest word that spells `numbers`, if it is not too long.
    pub fn word(&mut self, numbers: &[u64]) -> Result<Option<Vec<Symbol>>, Limit> {
        let largest = numbers.iter().copied().max().unwrap_or(0);
        let Some(length) = self.positions.length(largest) else { return Ok(None) };
        self.meter.spend(numbers.len() * (2 + length / 2))?;
        let (mut word, radix) = (vec![Symbol::ZERO; length], self.alphabet.radices()[0]);
        for &number in numbers {
            let (mut state, mut place) = (State::START, number);
            for (symbol, rest) in word.iter_mut().zip((0..length).rev()) {
                let digit;
                (digit, state, place) = self.positions.enter(state, place, rest);
                symbol.0 = symbol.0 * radix + digit;
            }
        }
        Ok(Some(self.order.arrange(word)))
    }

    /// What a one is worth in the last place of the more significant of `prefix` and `suffix`.
    pub fn unit(&self, prefix: &[Symbol], suffix: &[Symbol]) -> i64 {
        let lower = if self.order == Order::Msd { suffix } else { prefix };
        self.positions.counts[lower.len().min(self.longest())][0] as i64
    }

    /// The most symbols in a query.
    pub fn longest(&self) -> usize {
        self.positions.longest()
    }

    /// The work of all the queries so far.
    pub fn work(&self) -> usize {
        self.meter.total()
    }

    pub fn spend(&mut self, work: usize) -> Result<(), Limit> {
        self.meter.spend(work)
    }

    #[inline]
    fn answer(&mut self) -> Result<bool, Stop> {
        let (starts, count) = self.numbers.split_at(self.numbers.len() - 1);
        self.membership.holds(starts, count[0], &mut self.meter)
    }
}
