//! Who runs next, among the contestants of a race and of the races within it.
//!
//! The lanes make a forest, in which the contestants of one race are siblings. A free thread goes to the lane
//! that is reached by taking, at each level, the sibling that has used least for its weight.

use super::{Counters, Share};
use std::collections::BTreeMap;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Where time is shared, a unit of work stands for this much of it.
const NANOSECONDS_PER_UNIT: u128 = 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct LaneId(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Waiting,
    Running {
        since: Instant,
    },
    /// It has had its share of the time, and wants no more.
    Resting,
    /// It holds a race of its own.
    Hosting,
}

#[derive(Debug)]
struct Node {
    host: Option<LaneId>,
    /// The work done by it and by the lanes below it, each piece divided by the weight that it then had.
    used: u128,
    /// If it is to leave a free thread alone: when it entered, and the work that it has done since.
    pace: Option<(Instant, u128)>,
    status: Status,
    counters: Arc<Counters>,
    wake: Arc<Condvar>,
}

impl Node {
    fn weight(&self) -> u128 {
        self.counters.weight.load(Relaxed).max(1).into()
    }

    fn count(&mut self, work: u128) {
        self.used += (work << 16) / self.weight();
        self.pace.iter_mut().for_each(|(_, done)| *done += work);
    }
}

#[derive(Debug, Default)]
struct Lanes {
    nodes: BTreeMap<LaneId, Node>,
    entered: usize,
}

impl Lanes {
    /// The lane, its host, the host of that, and so on.
    fn upwards(&self, lane: LaneId) -> impl Iterator<Item = LaneId> {
        std::iter::successors(Some(lane), |lane| self.nodes[lane].host)
    }

    fn set(&mut self, lane: LaneId, status: Status) {
        self.nodes.entry(lane).and_modify(|node| node.status = status);
    }

    /// The least goes first. A loser has only to clear up, and its race waits for that.
    fn urgency(&self, lane: LaneId) -> (bool, Vec<(u128, LaneId)>) {
        let mut levels: Vec<_> = self.upwards(lane).map(|lane| (self.nodes[&lane].used, lane)).collect();
        levels.reverse();
        (!self.nodes[&lane].counters.has_lost.load(Relaxed), levels)
    }

    /// How long it is until a paced lane has had no more than its share of the time of `threads` threads.
    fn rest(&self, lane: LaneId, threads: usize) -> Option<Duration> {
        let own = &self.nodes[&lane];
        let (entered, done) = own.pace.filter(|_| !own.counters.has_lost.load(Relaxed))?;
        let all: u128 = self.nodes.values().filter(|node| node.host == own.host).map(Node::weight).sum();
        let due = done * NANOSECONDS_PER_UNIT * all / (own.weight() * threads as u128);
        let due = Duration::from_nanos(due.try_into().ok().filter(|_| all > own.weight())?);
        due.checked_sub(entered.elapsed())
    }

    fn fill(&mut self, threads: usize) {
        let running =
            self.nodes.values().filter(|node| matches!(node.status, Status::Running { .. })).count();
        for _ in running..threads {
            let waiting = self.nodes.iter().filter(|(_, node)| node.status == Status::Waiting);
            let Some(next) = waiting.map(|(&lane, _)| lane).min_by_key(|&lane| self.urgency(lane)) else {
                return;
            };
            self.set(next, Status::Running { since: Instant::now() });
            self.nodes[&next].wake.notify_one();
        }
    }
}

#[derive(Debug)]
pub(super) struct Schedule {
    pub threads: usize,
    lanes: Mutex<Lanes>,
}

impl Schedule {
    pub fn new(threads: usize) -> Arc<Self> {
        Arc::new(Schedule { threads: threads.max(1), lanes: Mutex::default() })
    }

    fn lanes(&self) -> MutexGuard<'_, Lanes> {
        self.lanes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Ends the turn of `lane`, in which it did `work`.
    fn account(&self, lanes: &mut Lanes, lane: LaneId, work: i64, next: Status) {
        let used = match lanes.nodes[&lane].status {
            Status::Running { since } if self.threads > 1 => {
                since.elapsed().as_nanos() / NANOSECONDS_PER_UNIT
            }
            _ => work.unsigned_abs().into(),
        };
        for above in lanes.upwards(lane).collect::<Vec<_>>() {
            lanes.nodes.entry(above).and_modify(|node| node.count(used));
        }
        lanes.set(lane, next);
    }

    /// Starts a race. Its `host`, if it has one, ends a turn of so much work and waits for the race to end.
    pub fn enter(
        &self,
        host: Option<(LaneId, i64)>,
        shares: impl Iterator<Item = Share>,
    ) -> Vec<(LaneId, Arc<Counters>)> {
        let mut lanes = self.lanes();
        host.inspect(|&(host, work)| self.account(&mut lanes, host, work, Status::Hosting));
        let host = host.map(|(host, _)| host);
        let has_lost = host.is_some_and(|host| lanes.nodes[&host].counters.has_lost.load(Relaxed));
        let entries = shares.map(|Share { weight, handicap, is_paced }| {
            let (lane, wake) = (LaneId(lanes.entered), Arc::default());
            let counters =
                Counters { weight: weight.into(), has_lost: has_lost.into(), ..Counters::default() };
            let counters = Arc::new(counters);
            let pace = (is_paced && self.threads > 1).then(|| (Instant::now(), 0));
            let status = if pace.is_some() { Status::Resting } else { Status::Waiting };
            let mut node = Node { host, used: 0, pace, status, counters: counters.clone(), wake };
            node.count(handicap as u128);
            lanes.entered += 1;
            lanes.nodes.insert(lane, node);
            (lane, counters)
        });
        let entries = entries.collect();
        lanes.fill(self.threads);
        entries
    }

    pub fn await_turn(&self, lane: LaneId) {
        let mut lanes = self.lanes();
        let wake = lanes.nodes[&lane].wake.clone();
        if lanes.nodes[&lane].status == Status::Resting {
            while let Some(rest) = lanes.rest(lane, self.threads) {
                (lanes, _) = wake.wait_timeout(lanes, rest).unwrap_or_else(PoisonError::into_inner);
            }
            lanes.set(lane, Status::Waiting);
            lanes.fill(self.threads);
        }
        drop(wake.wait_while(lanes, |lanes| !matches!(lanes.nodes[&lane].status, Status::Running { .. })));
    }

    /// Ends a turn, and waits for the next.
    pub fn take_turn(&self, lane: LaneId, work: i64) {
        let mut lanes = self.lanes();
        self.account(&mut lanes, lane, work, Status::Waiting);
        if lanes.rest(lane, self.threads).is_some() {
            lanes.set(lane, Status::Resting);
        }
        lanes.fill(self.threads);
        drop(lanes);
        self.await_turn(lane);
    }

    /// Takes a lane off. The last of a race to leave lets the host go on.
    pub fn leave(&self, lane: LaneId, work: i64) {
        let mut lanes = self.lanes();
        self.account(&mut lanes, lane, work, Status::Waiting);
        if let Some(host) = lanes.nodes.remove(&lane).and_then(|node| node.host)
            && lanes.nodes.values().all(|node| node.host != Some(host))
        {
            lanes.set(host, Status::Waiting);
        }
        // One that rests may have lost, or have a larger share now.
        lanes
            .nodes
            .values()
            .filter(|node| node.status == Status::Resting)
            .for_each(|node| node.wake.notify_one());
        lanes.fill(self.threads);
    }

    /// Stops the rivals of `winner`, and the lanes below them.
    pub fn end_race(&self, winner: LaneId) {
        let lanes = self.lanes();
        let host = lanes.nodes[&winner].host;
        for (&lane, node) in &lanes.nodes {
            if lanes.upwards(lane).any(|above| lanes.nodes[&above].host == host) {
                node.counters.has_lost.store(true, Relaxed);
            }
        }
    }

    pub fn held_beside_a_rival(&self, lane: LaneId) -> Option<usize> {
        let lanes = self.lanes();
        let has_rival = |own: &LaneId| {
            lanes.nodes.iter().any(|(other, node)| other != own && node.host == lanes.nodes[own].host)
        };
        let outermost = lanes.upwards(lane).filter(has_rival).last()?;
        let below = lanes.nodes.iter().filter(|&(&other, _)| lanes.upwards(other).any(|up| up == outermost));
        Some(below.map(|(_, node)| node.counters.held.load(Relaxed)).sum())
    }
}
