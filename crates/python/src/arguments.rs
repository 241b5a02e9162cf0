//! Python's dictionaries of arguments, in the library's types. A name that means nothing is bad input.

use crate::callbacks;
use crate::relay::Relay;
use crate::stored::Stored;
use pellucid::{
    BigInt, BigUint, Definition, Failure, Given, LearnOptions, Oracle, Order, Role, Script, Shown, Subject,
};
use pyo3::prelude::*;
use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

/// A time that is too long to hold is no limit.
pub fn time_limit(seconds: Option<f64>) -> Option<Duration> {
    Duration::try_from_secs_f64(seconds?).ok()
}

pub fn parsed<T: FromStr<Err: Display>>(name: Option<&str>) -> Result<Option<T>, Failure> {
    name.map(|name| name.parse().map_err(|error: T::Err| Failure::bad_input(error.to_string()))).transpose()
}

/// The one of `choices` that has `name`, which is the value of `option`.
pub fn chosen<T: Copy>(
    option: &str,
    name: Option<&str>,
    choices: &[(&str, T)],
) -> Result<Option<T>, Failure> {
    let find = |name: &str| {
        choices.iter().find(|(own, _)| *own == name).map(|&(_, choice)| choice).ok_or_else(|| {
            let known = Vec::from_iter(choices.iter().map(|(own, _)| *own)).join(", ");
            Failure::bad_input(format!("{option} must be one of {known}, not `{name}`"))
        })
    };
    name.map(find).transpose()
}

pub const ROLES: [(&str, Role); 3] =
    [("word", Role::Word), ("function", Role::Function), ("relation", Role::Relation)];

pub fn role(name: Option<&str>) -> Result<Option<Role>, Failure> {
    chosen("kind", name, &ROLES)
}

pub fn order(name: Option<&str>) -> Result<Option<Order>, Failure> {
    chosen("order", name, &[("msd", Order::Msd), ("lsd", Order::Lsd)])
}

/// A text, or the file that has it.
#[derive(FromPyObject)]
pub enum Text {
    Given(String),
    File(PathBuf),
}

impl From<Text> for Script {
    fn from(text: Text) -> Self {
        match text {
            Text::Given(text) => text.as_str().into(),
            Text::File(path) => Script::File(path),
        }
    }
}

impl From<Text> for Definition {
    fn from(text: Text) -> Self {
        match text {
            Text::Given(text) => Definition::Text(text),
            Text::File(path) => Definition::File(path),
        }
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct SubjectArguments {
    target: Option<String>,
    definition: Option<Text>,
    file: Option<PathBuf>,
    machine: Option<Stored>,
    base: Option<String>,
    order: Option<String>,
    slope: Option<String>,
    zeros: Option<String>,
    ones: Option<String>,
}

impl SubjectArguments {
    pub fn subject(self) -> Result<Subject, Failure> {
        let mut subject = self.machine.as_ref().map(Stored::subject).transpose()?.unwrap_or_default();
        (subject.target, subject.file) = (self.target, self.file);
        subject.definition = self.definition.map(Into::into);
        (subject.base, subject.order) = (self.base, order(self.order.as_deref())?);
        (subject.slope, subject.zeros, subject.ones) = (self.slope, self.zeros, self.ones);
        Ok(subject)
    }
}

/// The machines that a check or a count names.
pub fn given(machines: &[(String, Stored)]) -> Result<Vec<Given>, Failure> {
    let named = |(name, stored): &(String, Stored)| {
        let role = if let Shown::Machine(machine) = &*stored.0 { machine.role() } else { None };
        Ok(Given::new(name, role.unwrap_or(Role::Relation), stored.subject()?))
    };
    machines.iter().map(named).collect()
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct LearnerArguments {
    algorithm: Option<String>,
    max_states: Option<usize>,
    trace: bool,
    out: Option<PathBuf>,
}

impl LearnerArguments {
    pub fn options(self) -> Result<LearnOptions, Failure> {
        let mut options = LearnOptions::default();
        (options.algorithm, options.max_states) = (parsed(self.algorithm.as_deref())?, self.max_states);
        (options.trace, options.out) = (self.trace, self.out);
        Ok(options)
    }
}

#[derive(FromPyObject)]
enum OracleSource {
    Command(String),
    File(PathBuf),
    Table(Vec<(Vec<BigUint>, BigInt)>),
    Function(Py<PyAny>),
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct OracleArguments {
    source: OracleSource,
    arity: Option<usize>,
    offset: Option<u64>,
    max_index: Option<BigUint>,
    reply_timeout: Option<f64>,
}

impl OracleArguments {
    pub fn oracle(self, relay: &Relay) -> Oracle {
        let mut oracle = match self.source {
            OracleSource::Command(command) => Oracle::command(command),
            OracleSource::File(path) => Oracle::file(path),
            OracleSource::Table(entries) => Oracle::table(entries),
            OracleSource::Function(function) => callbacks::oracle(function, relay),
        };
        (oracle.arity, oracle.offset, oracle.max_index) = (self.arity, self.offset, self.max_index);
        oracle.reply_timeout = time_limit(self.reply_timeout);
        oracle
    }
}
