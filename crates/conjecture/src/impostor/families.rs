//! Changes at an index m, or from m on, tried for every m at once.

use super::findings::Findings;
use super::maker::Described;
use super::sets::Indices;
use crate::script::{Passing, if_possible};
use num_bigint::BigUint;
use pellucid_automata::{Automaton, Machine};
use pellucid_logic::Error;

/// How many of the members that seem to pass are put to the script itself.
const PROPOSALS: usize = 4;
/// After this many families that were too hard, the rest are taken to be so too.
const MOST_HARD: usize = 2;

impl Findings<'_> {
    /// Any other value of a function, at any one index. Says whether that question was settled.
    pub fn try_any_value(&mut self) -> Result<bool, Error> {
        let maker = self.maker;
        let family = format!("(n=a & {}) | (n!=a & $guess(n,x))", maker.on_values("x=b"));
        let members = format!("a>={} & ~$guess(a,b)", maker.first);
        let made = |predicate: &str| if_possible(maker.evaluate(predicate, &[], &maker.allowance()));
        let (Some(family), Some(members)) = (made(&family)?, made(&members)?) else { return Ok(false) };
        let Passing { parameters, exact } = self.passing(family, &members)?;
        let indices = maker.indices(&parameters, maker.budget())?;
        self.confirm_points(&indices, exact, |findings, index| {
            let value = maker.value_at(&parameters, index)?;
            let constant = maker.evaluate(
                &format!("n=n & {}", maker.on_values(&format!("x={value}"))),
                &[],
                maker.budget(),
            )?;
            findings.try_at(&Indices::point(index), &[Described::new(format!("the value {value}"), constant)])
        })
    }

    /// The value of `other` at any one index. Says whether that question was settled.
    pub fn try_any_point(&mut self, other: &Described) -> Result<bool, Error> {
        let members = self.maker.differences(&other.automaton)?;
        let Some(Passing { parameters, exact }) = self.passing_splices("n=m", other, &members)? else {
            return Ok(false);
        };
        self.confirm_points(&parameters, exact, |findings, index| {
            findings.try_at(&Indices::point(index), std::slice::from_ref(other))
        })
    }

    /// The values of `other` at the n that satisfy `range`, a predicate in n and m, for any m.
    pub fn try_any_range(&mut self, range: &str, other: &Described) -> Result<(), Error> {
        let maker = self.maker;
        let members = maker.differences(&other.automaton)?;
        if let Some(passing) = self.passing_splices(range, other, &members)? {
            for index in maker.members(&passing.parameters, maker.index(), PROPOSALS)? {
                let indices = Indices::Where(range.replace('m', &index.to_string()));
                self.try_at(&indices, std::slice::from_ref(other))?;
            }
        }
        Ok(())
    }

    fn passing_splices(
        &mut self,
        range: &str,
        other: &Described,
        members: &Automaton,
    ) -> Result<Option<Passing>, Error> {
        if self.are_final() || self.hard_families >= MOST_HARD {
            return Ok(None);
        }
        let maker = self.maker;
        let family = maker
            .evaluate(range, &[], &maker.allowance())
            .and_then(|set| maker.spliced(&set, &other.automaton));
        if_possible(family)?.map(|family| self.passing(family, members)).transpose()
    }

    fn passing(&mut self, automaton: Automaton, members: &Automaton) -> Result<Passing, Error> {
        let Machine { kind, tracks, .. } = self.maker.guess;
        let tracks = [&tracks[..members.alphabet().arity()], tracks].concat();
        let passing = self.replay.passing(Machine { kind: *kind, tracks, automaton }, members)?;
        self.hard_families += usize::from(!passing.exact && !passing.parameters.is_empty());
        Ok(passing)
    }

    /// Puts the first of `indices` to the script. If it bears out an `exact` answer, all are open.
    fn confirm_points(
        &mut self,
        indices: &Automaton,
        exact: bool,
        mut passes: impl FnMut(&mut Self, &BigUint) -> Result<bool, Error>,
    ) -> Result<bool, Error> {
        let mut confirmed = false;
        for index in self.maker.members(indices, self.maker.index(), if exact { 1 } else { PROPOSALS })? {
            confirmed |= passes(self, &index)?;
        }
        if exact && confirmed {
            self.leave_open(indices)?;
        }
        Ok(indices.is_empty() || (exact && confirmed))
    }
}
