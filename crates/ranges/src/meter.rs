//! Paying for many small steps at once, and the reasons for which learning ends early.

use pellucid_automata::{Budget, Limit};

/// Work is reported in amounts of this many units, which take some tens of microseconds.
const INSTALMENT: usize = 1 << 11;

#[derive(Debug)]
pub(crate) enum Stop {
    Limit(Limit),
    /// A query does not fit a machine word, or the answers contradict the induction.
    GaveUp,
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Stop::Limit(limit)
    }
}

/// A query costs little more than the atomic counters of a [`Budget`], so work is summed here first.
pub(crate) struct Meter<'a> {
    pub budget: &'a Budget,
    paid: usize,
    owed: usize,
}

impl<'a> Meter<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Meter { budget, paid: 0, owed: 0 }
    }

    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Limit> {
        self.owed += work;
        if self.owed < INSTALMENT {
            return Ok(());
        }
        self.paid += self.owed;
        self.budget.spend(std::mem::take(&mut self.owed))
    }

    pub fn total(&self) -> usize {
        self.paid + self.owed
    }
}
