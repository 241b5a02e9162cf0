//! The target `adder` in a base that a morphism gives, which may have no greedy weights.

use super::Subject;
use crate::numbers::context::Context;
use pellucid_automata::Order;
use pellucid_core::Error;
use pellucid_logic::Base;
use pellucid_verifier::{Adder, Verified, verify_adder};
use std::sync::Arc;

/// The target as the command line writes it.
pub(crate) fn adder_title(base: &Base) -> String {
    format!("adder --base {}", base.name())
}

impl Context<'_> {
    /// The base of the target, if that is an adder whose base is given by a morphism.
    pub fn morphic_base(self, subject: &Subject) -> Result<Option<Arc<Base>>, Error> {
        let Some(text) = subject.base.as_deref().filter(|_| subject.target.as_deref() == Some("adder"))
        else {
            return Ok(None);
        };
        if self.catalog.morphic_base(text, Order::Msd)?.is_none() {
            return Ok(None);
        }
        subject.allow_only(&["--base"])?;
        Ok(Some(self.notation(text, subject.order)?.base().clone()))
    }

    /// The verified adder of `base`: the machine that `subject` brings, or else one that is built.
    pub fn morphic_adder(self, subject: &Subject, base: &Arc<Base>) -> Result<Arc<Verified<Adder>>, Error> {
        let candidate = match &subject.file {
            _ if subject.is_in_memory() => self.machine(subject, None)?.reading,
            Some(path) => self.catalog.adder_candidate(base, path)?,
            None => return self.workshop().adder_by_rank(base),
        };
        self.warn_of(subject, &candidate);
        let verified = verify_adder(candidate.as_written(), base, self.budget());
        verified.map(Arc::new).map_err(|failure| Error::from(failure).within(subject))
    }
}
