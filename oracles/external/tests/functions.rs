//! A function in place of a program.

use pellucid_core::{Budget, Limit};
use pellucid_oracle_external::Program;
use std::panic::{RefUnwindSafe, UnwindSafe};

fn with_auto_traits(program: Program) -> Program {
    fn hold<T: Send + Unpin + UnwindSafe + RefUnwindSafe>(value: T) -> T {
        value
    }
    hold(program)
}

#[test]
fn it_answers_until_the_budget_stops() {
    let budget = Budget::default();
    let odd = Program::from_function(|point| Ok(point[0].bit(0).then(|| point[0].pow(2).into())), &budget);
    let mut odd = with_auto_traits(odd);
    assert_eq!(odd.term(&7u32.into()).unwrap(), Some(49.into()));
    odd.restart().unwrap();
    assert_eq!((odd.term(&8u32.into()).unwrap(), odd.asked()), (None, 2));
    budget.stop(Limit::Time);
    assert_eq!(odd.term(&9u32.into()).unwrap_err().downcast_ref(), Some(&Limit::Time));
}

#[test]
fn one_that_changes_its_answer_is_caught() {
    let mut calls = 0..;
    let mut fickle = Program::from_function(move |_| Ok(calls.next().map(Into::into)), &Budget::default());
    let error = fickle.term(&0u32.into()).unwrap_err();
    assert!(error.to_string().starts_with("the oracle contradicts itself on the query `0`"), "{error}");
}
