//! The weights of a Pisot system as a geometric main term plus an error that dies out.

use crate::field::{Element, Field};
use num_bigint::BigInt;
use pellucid_automata::Budget;
use pellucid_logic::Error;
use pellucid_numeration::{Numeration, System};

/// How many steps the error may take to halve before the base is refused.
const SLOWEST_DECAY: usize = 3000;

/// Place `start + step·b + r` weighs `main[r]`·βᵇ, plus an error.
pub(super) struct Weights<'a> {
    field: &'a Field,
    pub start: usize,
    pub step: usize,
    pub main: Vec<Element>,
    numeration: Numeration,
    /// In this many blocks, any d − 1 consecutive errors of one residue shrink by half in the max norm.
    halving: usize,
}

pub(super) fn not_pisot(system: &System) -> Error {
    Error::undecided(format!(
        "{system} was not shown to be a Pisot base, so no exponent can be computed in it"
    ))
}

impl<'a> Weights<'a> {
    /// `field` is that of the system's recurrence. Fails unless the base is Pisot, which the halving of the errors proves.
    pub fn new(system: &System, field: &'a Field, budget: &Budget) -> Result<Self, Error> {
        let not_pisot = || not_pisot(system);
        let recurrence = system.recurrence();
        let (step, start) = (recurrence.step, recurrence.start.next_multiple_of(recurrence.step));
        // The polynomial divided by x − β, leading coefficient first. It annihilates the errors.
        let mut cofactor = vec![field.integer(1)];
        for c in &field.coefficients[..field.degree() - 1] {
            cofactor.push(
                field.times(&cofactor[cofactor.len() - 1], &field.beta()).minus(&field.integer(c.clone())),
            );
        }
        let halving = halving(field, &cofactor[1..], budget)?.ok_or_else(not_pisot)?;
        let at_beta =
            cofactor.iter().fold(field.integer(0), |sum, c| field.times(&sum, &field.beta()).plus(c));
        let scale = field.inverse(&at_beta).ok_or_else(not_pisot)?;
        let mut numeration = Numeration::new(system.clone());
        let main = |residue: usize| {
            let term = |(c, block): (&Element, usize)| {
                c.scaled(&numeration.weight(start + residue + step * block).clone().into())
            };
            field.times(
                &cofactor.iter().rev().zip(0..).map(term).fold(field.integer(0), |sum, term| sum.plus(&term)),
                &scale,
            )
        };
        Ok(Weights { main: (0..step).map(main).collect(), field, start, step, numeration, halving })
    }

    pub fn exact(&mut self, place: usize) -> BigInt {
        self.numeration.weight(place).clone().into()
    }

    /// The errors of the places in `block`.
    pub fn errors(&mut self, block: usize) -> Vec<Element> {
        let scale = self.field.power(&self.field.beta(), block);
        let residues = 0..self.step;
        let error = |residue: usize| {
            let weight = self.exact(self.start + self.step * block + residue);
            self.field.integer(weight).minus(&self.field.times(&self.main[residue], &scale))
        };
        residues.map(error).collect()
    }

    /// A bound on the sum of the moduli of the errors from `block` on.
    pub fn tail(&mut self, block: usize) -> Element {
        let others = self.field.degree() - 1;
        let errors: Vec<Element> =
            (block..block + self.halving + others).flat_map(|block| self.errors(block)).collect();
        errors
            .into_iter()
            .fold(self.field.integer(0), |sum, error| sum.plus(&self.field.abs(error)))
            .scaled(&(2 * others).into())
    }
}

/// A power of the companion matrix whose max norm is at most 1/2. Its rows are consecutive powers of x
/// modulo the monic polynomial whose other coefficients are `lower`.
fn halving(field: &Field, lower: &[Element], budget: &Budget) -> Result<Option<usize>, Error> {
    let mut power: Vec<Element> =
        (0..lower.len()).rev().map(|degree| field.integer(u8::from(degree == 0))).collect();
    let mut small_in_a_row = 0;
    for exponent in 0..SLOWEST_DECAY {
        if small_in_a_row == lower.len() {
            return Ok(Some(exponent - lower.len()));
        }
        budget.spend(100)?;
        let norm = power.iter().fold(field.integer(0), |sum, c| sum.plus(&field.abs(c.clone())));
        if field.compare(&norm, &field.integer(1u64 << 40)).is_gt() {
            break;
        }
        small_in_a_row =
            if field.compare(&norm, &field.fraction(1, 2)).is_le() { small_in_a_row + 1 } else { 0 };
        let top = power.remove(0);
        power.push(field.integer(0));
        power.iter_mut().zip(lower).for_each(|(c, own)| *c = c.minus(&field.times(&top, own)));
    }
    Ok(None)
}
