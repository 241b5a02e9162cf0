//! A machine that is ready to give its values.

use super::Machine;
use crate::{Failure, Outcome, Pellucid, Role};
use num_bigint::{BigInt, BigUint};
use pellucid_core::Budget;
use pellucid_pipeline::values::Values;

self_cell::self_cell!(
    struct OwnedValues {
        owner: Budget,
        #[covariant]
        dependent: Values,
    }
);

/// A machine as a map from indices to values. [`Machine::at`] proves at each call that a function is one. This has
/// done so once, and a value costs only the reading of its digits.
///
/// ```
/// let pellucid = pellucid::Pellucid::new();
/// let adder = pellucid.learn("adder", &Default::default())?.value.machine;
/// let sum = pellucid.evaluator(&adder)?;
/// assert_eq!((sum.role(), sum.arity()), (pellucid::Role::Function, 2));
/// assert_eq!(sum.at(&[30u8.into(), 12u8.into()])?, Some(42.into()));
/// # Ok::<(), pellucid::Failure>(())
/// ```
pub struct Evaluator(OwnedValues);

impl Pellucid {
    /// Makes `machine` ready to give many values. The limits apply to this call, and not to those values.
    pub fn evaluator(&self, machine: &Machine) -> Result<Outcome<Evaluator>, Failure> {
        self.run(|job| {
            let values = OwnedValues::try_new(job.budget().clone(), |budget| {
                Values::new(machine.reading.clone(), machine.role, budget)
            });
            Ok(Evaluator(values?))
        })
    }
}

impl Evaluator {
    /// What the machine is taken for.
    pub fn role(&self) -> Role {
        self.0.borrow_dependent().role()
    }

    /// The number of indices.
    pub fn arity(&self) -> usize {
        self.0.borrow_dependent().arity()
    }

    /// A word's letter or a function's value at `indices`, or 1 for a member of a relation.
    pub fn at(&self, indices: &[BigUint]) -> Result<Option<BigInt>, Failure> {
        Ok(self.0.borrow_dependent().at(indices)?)
    }
}
