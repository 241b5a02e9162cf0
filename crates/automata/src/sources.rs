//! Walking moves backwards, with as few predecessors stored as will do.

use crate::rows::Rows;
use crate::{Budget, Limit, State};

/// Storing the predecessors costs about as much as this many sweeps over the rows. So a backward
/// search sweeps until that many have achieved little.
pub(crate) const IDLE_SWEEPS: usize = 3;

/// The predecessors of each state among some of the states, without the symbols.
pub(crate) struct Sources {
    offsets: Vec<usize>,
    sources: Vec<State>,
}

impl Sources {
    pub fn among(rows: &Rows, states: &[State], budget: &Budget) -> Result<Self, Limit> {
        let mut meter = budget.meter();
        budget.charge_for::<usize>(rows.len())?;
        let mut offsets = vec![0; rows.len() + 2];
        for &state in states {
            meter.visit(1 + rows.row(state).len())?;
            rows.row(state).iter().for_each(|edge| offsets[edge.target.index() + 2] += 1);
        }
        for at in 1..offsets.len() {
            offsets[at] += offsets[at - 1];
        }
        budget.charge_for::<State>(offsets[rows.len() + 1])?;
        let mut sources = vec![State::START; offsets[rows.len() + 1]];
        for &state in states {
            meter.visit(1 + 2 * rows.row(state).len())?;
            for edge in rows.row(state) {
                let next = &mut offsets[edge.target.index() + 1];
                sources[*next] = state;
                *next += 1;
            }
        }
        meter.finish()?;
        Ok(Sources { offsets, sources })
    }

    #[inline]
    pub fn of(&self, state: State) -> &[State] {
        &self.sources[self.offsets[state.index()]..self.offsets[state.index() + 1]]
    }
}

/// Marks every state from which a marked state can be reached.
pub(crate) fn mark_ancestors(rows: &Rows, marked: &mut [bool], budget: &Budget) -> Result<(), Limit> {
    let mut meter = budget.meter();
    budget.charge_for::<State>(rows.len())?;
    // Most moves lead to later states, so a sweep starts from the last.
    let mut open: Vec<State> = rows.states().rev().filter(|state| !marked[state.index()]).collect();
    let mut idle = 0;
    while idle < IDLE_SWEEPS {
        let before = open.len();
        for &state in &open {
            let row = rows.row(state);
            let found = row.iter().position(|edge| marked[edge.target.index()]);
            marked[state.index()] = found.is_some();
            meter.visit(2 + found.unwrap_or(row.len()))?;
        }
        open.retain(|state| !marked[state.index()]);
        if open.len() == before {
            return meter.finish();
        }
        idle += usize::from(2 * open.len() > before);
    }
    let sources = Sources::among(rows, &open, budget)?;
    budget.charge_for::<State>(rows.len())?;
    let mut stack: Vec<State> = rows.states().filter(|state| marked[state.index()]).collect();
    while let Some(state) = stack.pop() {
        meter.visit(2 + sources.of(state).len())?;
        for &source in sources.of(state) {
            if !std::mem::replace(&mut marked[source.index()], true) {
                stack.push(source);
            }
        }
    }
    meter.finish()
}
