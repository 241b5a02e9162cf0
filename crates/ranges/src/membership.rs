//! Whether ψ holds all along given lines.

use crate::positions::Positions;
use crate::word::{Line, times};
use pellucid_automata::{
    ACCEPT, Alphabet, Budget, Digit, Letter, Limit, Order, Output, State, Symbol, Track,
};
use pellucid_logic::RangeProblem;
use pellucid_lstar::{MembershipOracle, OracleError};

/// Words with more states than this are not tabulated.
const MAX_WORD_STATES: usize = 20_000;
/// What the learner keeps for each symbol of its first two states, which it makes before it asks much.
const LEARNER_BYTES_PER_SYMBOL: usize = 64;

pub(crate) struct RangeOracle<'a> {
    problem: &'a RangeProblem<'a>,
    pub alphabet: Alphabet,
    pub budget: &'a Budget,
    positions: Positions,
    /// `digits[t][s]` is the digit of symbol s on track t.
    digits: Vec<Vec<Digit>>,
    /// The two words, if ψ says that their letters have equal colours.
    lines: Option<[Line; 2]>,
}

impl<'a> RangeOracle<'a> {
    pub fn new(problem: &'a RangeProblem<'a>, budget: &'a Budget) -> Result<Self, Limit> {
        let alphabet = Alphabet::new(vec![problem.base.radix(); problem.steps.len() + 1])?;
        budget.spend(alphabet.size() * alphabet.arity())?;
        budget
            .charge(alphabet.size() * (alphabet.arity() * size_of::<Digit>() + LEARNER_BYTES_PER_SYMBOL))?;
        let digits = alphabet
            .tracks()
            .map(|track| alphabet.symbols().map(|symbol| alphabet.digit(symbol, track)).collect())
            .collect();
        let positions = Positions::new(problem.base.valid_msd().try_clone(budget)?, budget)?;
        Ok(RangeOracle {
            lines: coloured_lines(problem, &positions, budget)?,
            problem,
            alphabet,
            budget,
            positions,
            digits,
        })
    }

    fn number(&self, word: &[Symbol], track: usize) -> Option<u64> {
        let digits = word.iter().map(|symbol| self.digits[track][symbol.index()]);
        match self.problem.base.order() {
            Order::Msd => self.positions.value(digits),
            Order::Lsd => self.positions.value(digits.rev()),
        }
    }

    /// Tries each t in turn, at a cost that the budget bounds.
    fn scan(&self, starts: &[u64], count: u64) -> Result<bool, OracleError> {
        let RangeProblem { base, steps, reads, holds } = self.problem;
        let mut tracks: Vec<Vec<Digit>> = vec![Vec::new(); starts.len()];
        let mut outputs = Vec::new();
        for t in 0..count as i64 {
            let places = || {
                starts
                    .iter()
                    .zip(*steps)
                    .map(|(&start, &step)| start.saturating_add_signed(t * i64::from(step)))
            };
            let length = self.positions.length(places().max().unwrap_or(0)).ok_or(TOO_LONG)?;
            self.budget.spend(4 + length * starts.len())?;
            for (digits, place) in tracks.iter_mut().zip(places()) {
                digits.clear();
                self.positions.descend(place, length, |_, _| (), |digit| digits.push(digit.0));
            }
            let column = |at: usize| if base.order() == Order::Msd { at } else { length - 1 - at };
            outputs.clear();
            outputs.extend(reads.iter().map(|(automaton, lines)| {
                automaton.run((0..length).map(|at| {
                    automaton.alphabet().symbol(lines.iter().map(|line| tracks[line.0][column(at)]))
                }))
            }));
            if !holds(&outputs) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

const TOO_LONG: &str = "a query does not fit a machine word";

impl MembershipOracle<Symbol> for RangeOracle<'_> {
    type Output = Output;

    fn answer(&mut self, word: &[Symbol]) -> Result<Output, OracleError> {
        self.budget.spend(4 + word.len())?;
        if word.len() > self.positions.longest() {
            return Err(TOO_LONG.into());
        }
        let steps = self.problem.steps;
        let mut numbers = [0; Alphabet::MAX_TRACKS];
        for (track, number) in numbers[..=steps.len()].iter_mut().enumerate() {
            let Some(value) = self.number(word, track) else { return Ok(None) };
            *number = value;
        }
        let (starts, count) = (&numbers[..steps.len()], numbers[steps.len()]);
        if count == 0 {
            return Ok(ACCEPT);
        }
        if starts
            .iter()
            .zip(steps)
            .any(|(&start, &step)| start as i64 + (count as i64 - 1) * i64::from(step) < 0)
        {
            return Ok(None);
        }
        let holds = match &mut self.lines {
            Some([first, second]) => {
                let (a, b) =
                    first.factor(starts[0], count).zip(second.factor(starts[1], count)).ok_or(TOO_LONG)?;
                times(a.0, b.1) == times(b.0, a.1)
            }
            None => self.scan(starts, count)?,
        };
        Ok(ACCEPT.filter(|_| holds))
    }

    fn dead_output(&self) -> Option<Output> {
        Some(None)
    }

    fn looks_dead(&mut self, prefix: &[Symbol]) -> bool {
        let valid = self.problem.base.valid();
        let dies = |digits: &Vec<Digit>| {
            prefix
                .iter()
                .try_fold(State::START, |state, symbol| valid.step(state, Symbol(digits[symbol.index()])))
                .is_none()
        };
        self.digits.iter().any(dies)
    }
}

/// Applies if ψ reads one total word on each of two lines of step ±1, and some colouring of the
/// letters turns it into "the colours are equal". That covers `=`, `!=` on two letters, and the like.
fn coloured_lines(
    problem: &RangeProblem<'_>,
    positions: &Positions,
    budget: &Budget,
) -> Result<Option<[Line; 2]>, Limit> {
    let ([(first, on_first), (second, on_second)], [1 | -1, 1 | -1]) = (&problem.reads[..], problem.steps)
    else {
        return Ok(None);
    };
    let (([Track(0)], [Track(1)]) | ([Track(1)], [Track(0)])) = (&on_first[..], &on_second[..]) else {
        return Ok(None);
    };
    let (lefts, rights) = (first.letters(), second.letters());
    budget.spend(lefts.len() * rights.len())?;
    let matches = |x: Letter, y: Letter| (problem.holds)(&[Some(x), Some(y)]);
    // A left letter takes the colour of its first match, and a right letter that of its first match
    // in turn. A letter with no match gets a colour of its own side.
    let left_colour = |x: Letter| rights.iter().position(|&y| matches(x, y)).map_or(1, |at| at as u64 + 3);
    let right_colour = |y: Letter| lefts.iter().find(|&&x| matches(x, y)).map_or(2, |&x| left_colour(x));
    let (left, right): (Vec<u64>, Vec<u64>) =
        (lefts.iter().map(|&x| left_colour(x)).collect(), rights.iter().map(|&y| right_colour(y)).collect());
    if !lefts
        .iter()
        .zip(&left)
        .all(|(&x, a)| rights.iter().zip(&right).all(|(&y, b)| matches(x, y) == (a == b)))
    {
        return Ok(None);
    }
    let mut lines = Vec::new();
    for (automaton, track, letters, colours) in
        [(first, on_first[0], &lefts, &left), (second, on_second[0], &rights, &right)]
    {
        let msd = if problem.base.order() == Order::Msd {
            automaton.try_clone(budget)?
        } else {
            automaton.reversed(budget)?
        };
        if msd.state_count() > MAX_WORD_STATES {
            return Ok(None);
        }
        let word = Positions::new(msd, budget)?;
        if word.counts.iter().zip(&positions.counts).any(|(defined, valid)| defined[0] != valid[0]) {
            return Ok(None);
        }
        // A line has a fingerprint for each count.
        budget.charge_for::<[u64; 2]>(word.counts.len() * word.automaton.state_count())?;
        lines.push(Line::new(word, problem.steps[track.0] < 0, |letter| {
            colours[letters.partition_point(|&other| other < letter)]
        }));
    }
    lines.rotate_left(on_first[0].0);
    Ok(lines.try_into().ok())
}
