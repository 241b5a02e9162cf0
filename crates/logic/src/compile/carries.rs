//! A linear constraint in a base with weights, by its carries, most significant digit first.
//!
//! With k digits still to come, those read so far add some s(k) to Σ aᵢxᵢ. The sequence s obeys the
//! recurrence of the weights, so a few of its terms are the state. The digits to come add between
//! −N(Uₖ − 1) and P(Uₖ − 1), where P and −N are the sums of the positive and the negative aᵢ. So the
//! sign of the total is settled once s is proved to stay beyond those bounds for all k.

use super::weights::{Weights, Window};
use hashbrown::HashMap;
use pellucid_automata::{ACCEPT, Automaton, Budget, Limit, Output, State, Symbol};

/// Σ aᵢxᵢ + c = 0, or ≤ 0, with a coefficient for each track.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Form {
    pub coefficients: Vec<i64>,
    pub constant: i64,
    pub equation: bool,
}

/// What the digits so far add up to, if the number of those to come is `phase` modulo the step.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Carry {
    phase: usize,
    /// `None` once the total is sure to be negative.
    sums: Option<Window>,
}

/// The number of a carry in its table.
type CarryId = u32;
/// The constraint can no longer hold.
const FAILED: CarryId = CarryId::MAX;
/// The move has not been computed.
const UNKNOWN: CarryId = CarryId::MAX - 1;

/// The carries met so far, and the moves between them.
struct Table<'a> {
    weights: &'a Weights,
    form: &'a Form,
    /// The total is positive if s ≥ `above`·U, and negative if s ≤ −`below`·U.
    above: i64,
    below: i64,
    /// The distinct values of Σ aᵢdᵢ on the digits of one symbol.
    columns: Vec<i64>,
    carries: Vec<Carry>,
    numbers: HashMap<Carry, CarryId>,
    /// By carry, then by column.
    moves: Vec<CarryId>,
}

impl Table<'_> {
    fn number(&mut self, carry: Carry, budget: &Budget) -> Result<CarryId, Limit> {
        if let Some(&known) = self.numbers.get(&carry) {
            return Ok(known);
        }
        let fresh =
            CarryId::try_from(self.carries.len()).ok().filter(|&id| id < UNKNOWN).ok_or(Limit::States)?;
        budget.charge_for_entry::<(Carry, CarryId)>(self.numbers.len(), self.numbers.capacity())?;
        budget.make_room(&mut self.carries, 1)?;
        budget.make_room(&mut self.moves, self.columns.len())?;
        self.numbers.insert(carry, fresh);
        self.carries.push(carry);
        self.moves.resize(self.moves.len() + self.columns.len(), UNKNOWN);
        Ok(fresh)
    }

    fn step(&mut self, from: CarryId, column: usize, budget: &Budget) -> Result<CarryId, Limit> {
        let at = from as usize * self.columns.len() + column;
        if self.moves[at] == UNKNOWN {
            budget.spend(2)?;
            self.moves[at] = match self.after(self.carries[from as usize], self.columns[column])? {
                Some(carry) => self.number(carry, budget)?,
                None => FAILED,
            };
        }
        Ok(self.moves[at])
    }

    /// One more digit on each track: s′(k) = s(k + 1) + `column`·Uₖ. Sums that overflow would take more
    /// states than can be numbered.
    fn after(&self, carry: Carry, column: i64) -> Result<Option<Carry>, Limit> {
        let weights = self.weights;
        let phase = carry.phase.checked_sub(1).unwrap_or(weights.step() - 1);
        let negative = Carry { phase, sums: None };
        let Some(sums) = carry.sums else {
            return Ok(Some(negative));
        };
        let later = if carry.phase == 0 { weights.shifted(sums) } else { Some(sums) };
        let sums = later.and_then(|later| weights.plus(later, column, phase)).ok_or(Limit::States)?;
        let stays_over = |sums: Window, bound: i64| {
            weights.plus(sums, -bound, phase).is_some_and(|excess| weights.never_negative(excess))
        };
        Ok(if stays_over(sums, self.above) {
            None
        } else if stays_over(sums.map(i64::saturating_neg), self.below) {
            (!self.form.equation).then_some(negative)
        } else {
            Some(Carry { phase, sums: Some(sums) })
        })
    }

    /// Whether the constraint holds if no digit is to come.
    fn accepts(&self, id: CarryId) -> bool {
        let (carry, wanted) = (&self.carries[id as usize], -self.form.constant);
        let holds = |sums: Window| sums[0] == wanted || (!self.form.equation && sums[0] < wanted);
        carry.phase == 0 && carry.sums.is_none_or(holds)
    }
}

/// The minimal automaton of the words that `guide` accepts and that satisfy `form`. Only the carries
/// that the guide leads to are computed. It reads msd first, and accepts only valid words.
pub(super) fn constrained(
    guide: &Automaton,
    form: &Form,
    weights: &Weights,
    budget: &Budget,
) -> Result<Automaton, Limit> {
    let alphabet = guide.alphabet();
    budget.charge_for::<[i64; 3]>(alphabet.size())?;
    budget.spend(alphabet.size())?;
    let column =
        |symbol| alphabet.digits(symbol).zip(&form.coefficients).map(|(digit, a)| a * i64::from(digit)).sum();
    let sums: Vec<i64> = alphabet.symbols().map(column).collect();
    let mut columns = sums.clone();
    columns.sort_unstable();
    columns.dedup();
    let column_of: Vec<usize> = sums.iter().map(|sum| columns.partition_point(|other| other < sum)).collect();

    // If s ≥ B·U with B ≥ N, the total is at least BUₖ − N(Uₖ − 1) + c ≥ B + c. Likewise below.
    let total = |sign: i64| form.coefficients.iter().map(|a| (a * sign).max(0)).sum::<i64>();
    let mut table = Table {
        weights,
        form,
        above: total(-1).max(1 - form.constant),
        below: total(1).max(1 + form.constant),
        columns,
        carries: Vec::new(),
        numbers: HashMap::new(),
        moves: Vec::new(),
    };
    let mut each_phase = Vec::new();
    for phase in 0..weights.step() {
        let start = table.number(Carry { phase, sums: Some(Window::default()) }, budget)?;
        each_phase.push(explore(guide, &mut table, start, &column_of, budget)?.minimized(budget)?);
    }
    each_phase
        .into_iter()
        .map(Ok)
        .reduce(|left, right| {
            let either = |outputs: &[Output]| outputs[0].or(outputs[1]);
            Automaton::combined(alphabet, &[&left?, &right?], either, budget)
        })
        .unwrap_or(Err(Limit::States))
}

fn explore(
    guide: &Automaton,
    table: &mut Table<'_>,
    start: CarryId,
    column_of: &[usize],
    budget: &Budget,
) -> Result<Automaton, Limit> {
    let (table, mut stopped) = (std::cell::RefCell::new(table), None);
    let moves = |&(state, carry): &(State, CarryId), row: &mut Vec<(Symbol, (State, CarryId))>| {
        let mut table = table.borrow_mut();
        for edge in guide.edges(state) {
            if stopped.is_some() {
                return;
            }
            match table.step(carry, column_of[edge.symbol.index()], budget) {
                Ok(FAILED) => {}
                Ok(next) => row.push((edge.symbol, (edge.target, next))),
                Err(limit) => stopped = Some(limit),
            }
        }
    };
    let output = |&(state, carry): &(State, CarryId)| {
        ACCEPT.filter(|_| guide.output(state).is_some() && table.borrow().accepts(carry))
    };
    let automaton =
        Automaton::explore_rows(guide.alphabet().clone(), (State::START, start), moves, output, budget)?;
    stopped.map_or(Ok(automaton), Err)
}
