use super::{Rival, Share};
use crate::{Budget, Limit};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const STEP: usize = 1_000;
/// The longest quantum of the races here.
const SLACK: usize = 900_000;

/// A contestant that ends after `work`, and counts what it has done.
fn worker(work: usize, done: &AtomicUsize) -> Rival<'_, usize, Limit> {
    Box::new(move |budget| {
        while done.load(Relaxed) < work {
            budget.spend(STEP)?;
            done.fetch_add(STEP, Relaxed);
        }
        Ok(Some(work))
    })
}

#[test]
fn a_race_within_a_race_divides_its_hosts_share() {
    let done: [AtomicUsize; 3] = Default::default();
    let host = |budget: &Budget| {
        let rivals = vec![(Share::of(3), worker(usize::MAX, &done[2]))];
        budget.race(|| 1, (Share::of(1), worker(usize::MAX, &done[1])), rivals)
    };
    let budget = Budget::default().allowing(100_000_000);
    let winner = budget.race(|| 1, (Share::of(1), host), vec![(Share::of(1), worker(8_000_000, &done[0]))]);
    assert_eq!(winner, Ok(Some(8_000_000)));
    let done = done.map(AtomicUsize::into_inner);
    assert!(done[1].abs_diff(2_000_000) < SLACK && done[2].abs_diff(6_000_000) < SLACK, "{done:?}");
    let charged = 100_000_000 - budget.work_left().unwrap();
    assert!(charged.abs_diff(done.iter().sum()) <= 2 * STEP, "{charged} for {done:?}");
}

#[test]
fn it_ends_with_a_winner_a_limit_or_nobody_on_any_number_of_threads() {
    for threads in 1..4 {
        let race = |budget: &Budget, work: Option<usize>| {
            let done: [AtomicUsize; 2] = Default::default();
            let endless = work.map(|_| worker(usize::MAX, &done[0]));
            let others = endless.into_iter().chain(work.map(|work| worker(work, &done[1])));
            let rivals =
                others.map(|rival| (Share { weight: 1, handicap: 500_000, is_paced: true }, rival)).collect();
            budget.race(|| threads, (Share::of(1), |_: &Budget| Ok(None)), rivals)
        };
        assert_eq!(race(&Budget::default(), Some(1_000_000)), Ok(Some(1_000_000)));
        assert_eq!(race(&Budget::default(), None), Ok(None));
        assert_eq!(Budget::default().attempt(300_000, |budget| race(budget, Some(usize::MAX))), Ok(None));
        let stopped = Budget::default();
        stopped.stop(Limit::Time);
        assert_eq!(race(&stopped, Some(usize::MAX)), Err(Limit::Time));
    }
}

#[test]
fn a_contestant_leaves_half_the_memory_to_its_rival() {
    const LIMIT: usize = 64 << 20;
    let in_use = Arc::new(AtomicUsize::new(0));
    let reading = in_use.clone();
    let budget = Budget::default().with_memory_limit(LIMIT, move || reading.load(Relaxed));
    // It takes a mebibyte for every `work`, and frees all when it is refused.
    let fill = |work: usize, budget: &Budget| {
        let mut held = 0;
        while budget.charge(1 << 20).is_ok() {
            held += 1 << 20;
            in_use.fetch_add(1 << 20, Relaxed);
            budget.spend(work)?;
        }
        in_use.fetch_sub(held, Relaxed);
        Ok::<usize, Limit>(held)
    };
    let mut greedy = 0;
    let home = |budget: &Budget| fill(STEP, budget).map(|held| greedy = held).map(|()| None);
    let slow: Rival<'_, usize, Limit> = Box::new(|budget| fill(50 * STEP, budget).map(Some));
    let last = budget.race(|| 1, (Share::of(1), home), vec![(Share::of(1), slow)]);
    assert_eq!((greedy, last), (LIMIT / 2, Ok(Some(LIMIT))));
}
