//! What variables range over, and values that are known by their address.

use crate::Base;
use pellucid_automata::{Automaton, Order, TrackLabel};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// A shared value that is compared by address. The cache keeps it alive, so no address is reused.
#[derive(Debug)]
pub(crate) struct Shared<T = Automaton>(pub Arc<T>);

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Shared(self.0.clone())
    }
}

impl<T> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Eq for Shared<T> {}

impl<T> Hash for Shared<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).hash(state);
    }
}

impl<T> std::ops::Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> From<T> for Shared<T> {
    fn from(value: T) -> Self {
        Shared(Arc::new(value))
    }
}

/// What a variable ranges over.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sort {
    Number(Shared<Base>),
    /// Strings over a set of digits.
    Digits(Vec<i32>),
}

impl Sort {
    pub fn base(&self) -> Option<&Shared<Base>> {
        if let Sort::Number(base) = self { Some(base) } else { None }
    }

    pub fn radix(&self) -> u32 {
        match self {
            Sort::Number(base) => base.radix(),
            Sort::Digits(digits) => digits.len() as u32,
        }
    }

    pub fn label(&self) -> TrackLabel {
        match self {
            Sort::Number(base) => base.label(),
            Sort::Digits(digits) => TrackLabel::Set(digits.clone()),
        }
    }

    /// The order of the sorts, if all are numbers in one order. Only then does a word stand for a
    /// tuple whatever its padding.
    pub fn common_order<'a>(sorts: impl IntoIterator<Item = &'a Sort>) -> Option<Order> {
        let mut orders = sorts.into_iter().map(|sort| Some(sort.base()?.order()));
        let first = orders.next()??;
        orders.all(|order| order == Some(first)).then_some(first)
    }
}
