//! Choosing among the routes of one block. Each gets a small first turn, which settles most blocks, and then they race.

use super::Compiler;
use super::contest::{Contestant, Job};
use super::planned::Use;
use crate::Error;
use crate::formula::{Formula, Kind};
use crate::plan::{Method, Route};
use pellucid_core::Share;

/// Enough to find a rival's automaton in the cache, and for an easy projection. A unit is about 10 ns.
const RIVALS_FIRST_TURN: usize = 2_000;
const PROJECTIONS_FIRST_TURN: usize = 30_000;
/// The weight of a route in the race, of one that wins more often than not, and of learning over many digits.
const USUAL: u32 = 4;
const FAVOURED: u32 = 8;
const HAMPERED: u32 = 1;
/// The learner asks about every symbol at every state. With more digits than this, that is slow.
const MAX_DIGITS_TO_LEARN: u32 = 9;

impl Compiler<'_> {
    /// What the fastest route makes of the block; `None` if they all give up, which leaves it as it is.
    pub(super) fn fastest(
        &mut self,
        projection: &Route,
        rivals: &[Route],
        usage: Use,
    ) -> Result<Option<Formula>, Error> {
        let spared = std::mem::replace(&mut self.spares_adders, true);
        let result = self.in_competition(projection, rivals, usage);
        self.spares_adders = spared;
        result
    }

    fn in_competition(
        &mut self,
        projection: &Route,
        rivals: &[Route],
        usage: Use,
    ) -> Result<Option<Formula>, Error> {
        let first_turns = rivals.iter().map(|route| (route, RIVALS_FIRST_TURN));
        let projects = (!self.engine.avoids_projection).then_some((projection, PROJECTIONS_FIRST_TURN));
        let mut left = Vec::new();
        for (route, work) in first_turns.chain(projects) {
            let follow = |compiler: &mut Self| compiler.follow(route, usage);
            match self.attempt(work, |compiler| compiler.turn(route.name(), route.formula.span, follow))? {
                Some(Some(formula)) => return Ok(Some(formula)),
                Some(None) => {}
                None => left.push(route),
            }
        }
        let contestant = |route| {
            let job: Job<'_, Formula> = Box::new(move |compiler| compiler.follow(route, usage));
            Contestant { name: route.name(), share: Share::of(self.weight(route)), job }
        };
        let mut contestants: Vec<_> = left.into_iter().map(contestant).collect();
        let Some(Contestant { name, share, job }) = contestants.pop() else { return Ok(None) };
        let home = Contestant { name, share, job: |compiler: &mut Self| job(compiler) };
        self.contest(&projection.formula, home, contestants)
    }

    fn weight(&self, route: &Route) -> u32 {
        let is_wide =
            route.formula.variables().iter().any(|var| self.sorts[var.0].radix() > MAX_DIGITS_TO_LEARN);
        let compares_two = |part: &Formula| matches!(&part.kind, Kind::Atom(atom) if atom.reads.len() > 1);
        match route.method {
            Method::Learning(_) if is_wide => HAMPERED,
            Method::Learning(_) if route.is_favoured() && route.formula.descendants().any(compares_two) => {
                FAVOURED
            }
            Method::Parameters(_) => FAVOURED,
            _ => USUAL,
        }
    }
}
