//! Applying a stored automaton to arguments.

use super::terms::{Side, Value};
use super::{Lowering, merge};
use crate::compile::{Prepared, domain};
use crate::formula::{Argument, Formula, Read};
use crate::linear::Linear;
use crate::sort::{Shared, Sort};
use crate::syntax::Node;
use crate::{Error, Span};
use pellucid_automata::{ACCEPT, Automaton, Budget, Kind, Limit, Machine, State, Symbol};
use std::sync::Arc;

impl Lowering<'_> {
    pub(super) fn read(
        &mut self,
        name: &str,
        machine: &Arc<Machine>,
        nodes: &[Node],
        span: Span,
        side: &mut Side,
    ) -> Result<Read, Error> {
        if nodes.len() != machine.tracks.len() {
            let (expected, given) = (machine.tracks.len(), nodes.len());
            return Err(Error::bad_input(format!(
                "wrong number of arguments: `{name}` takes {expected}, and is given {given}"
            )));
        }
        let mut arguments = Vec::new();
        for (node, label) in nodes.iter().zip(&machine.tracks) {
            let track = self.sort_of(label)?;
            arguments.push(self.argument(node, &track, side).map_err(|error| error.at(node.span))?);
        }
        self.prepared(name, machine, arguments, span)
    }

    fn argument(&mut self, node: &Node, track: &Sort, side: &mut Side) -> Result<Argument, Error> {
        let linear = if node.shape.is_predicate() {
            // As in Walnut, a predicate in one variable stands for that variable, and must hold.
            let (free, _) = self.compile_apart(node, false)?;
            let [name] = &free[..] else {
                return Err(Error::bad_input(
                    "a predicate as an argument must have exactly one free variable",
                ));
            };
            side.guards.push(self.predicate(node)?);
            Linear::from(self.variable(name))
        } else {
            let value = self.term(node, side)?;
            let signed = !matches!(value, Value::Number(_));
            let linear = match value {
                Value::Number(linear) => linear,
                Value::Constant(value) => Linear::constant(value),
                letters @ Value::Letters(_) => self.number(letters, node, side)?,
            };
            side.guards.extend(signed.then(|| Formula::non_positive(linear.negated(), node.span)));
            linear
        };
        let mut sort = track.clone();
        for &var in linear.terms.keys() {
            sort = self.unify(var, track, node.span)?;
        }
        if linear.terms.is_empty() {
            // A constant is written in the base of its track, if the track has one.
            let base = track.base().cloned().map_or_else(|| self.base(&node.base), Ok)?;
            if linear != Linear::default() {
                self.library.allow_arithmetic(&base)?;
            }
            let ambient = self.base(&node.base)?;
            let number = linear.constant.magnitude();
            if !ambient.is_same(&base) && ambient.digits(number)? != base.digits(number)? {
                let (own, other) = (base.name(), ambient.name());
                self.warn(format!("{number} is read in {own}, the base of its track; Walnut would feed it the digits in {other}"), node.span);
            }
            let clash = || {
                Error::bad_input(format!(
                    "this number is in {}, but the track reads {}",
                    base.name(),
                    track.label()
                ))
            };
            sort = merge(track, &Sort::Number(base.clone())).ok_or_else(clash)?;
        }
        Ok(Argument::new(linear, sort))
    }

    pub(super) fn prepared(
        &mut self,
        name: &str,
        machine: &Arc<Machine>,
        arguments: Vec<Argument>,
        span: Span,
    ) -> Result<Read, Error> {
        if !self.second_pass {
            let automaton = Automaton::constant(machine.automaton.alphabet().clone(), None).into();
            return Ok(Read { automaton, total: false, arguments });
        }
        let key = (
            Shared(machine.clone()),
            arguments.iter().map(|argument| argument.sort.clone()).collect::<Vec<_>>(),
        );
        if !self.engine.cache.prepared.contains_key(&key) {
            let (prepared, repaired) = prepare(machine, &key.1, self.budget)?;
            if repaired {
                let rule = match machine.kind {
                    Kind::Word => "its letter on the representation without padding is used",
                    Kind::Relation => "it is taken to hold if it accepts with some padding",
                };
                self.warn(format!("`{name}` depends on how a number is padded with zeros; {rule}"), span);
            }
            self.engine.cache.prepared.insert(key.clone(), prepared);
        }
        let Prepared { automaton, total } = self.engine.cache.prepared[&key].clone();
        Ok(Read { automaton, total, arguments })
    }
}

/// The machine on valid words only and, if it reads numbers, blind to padding. The flag says that
/// making it so changed its output on some non-empty word.
fn prepare(machine: &Machine, sorts: &[Sort], budget: &Budget) -> Result<(Prepared, bool), Limit> {
    let domains = sorts.iter().map(domain).collect::<Result<Vec<_>, _>>()?;
    let domains: Vec<&Automaton> = domains.iter().map(|domain| &**domain).collect();
    let mut automaton = machine.automaton.restricted(&domains, budget)?;
    let mut repaired = false;
    if let Some(order) = Sort::common_order(sorts).filter(|&order| automaton.padding_defect(order).is_some())
    {
        let at_zero = automaton.output(State::START).or(automaton.run([Symbol::ZERO]));
        automaton = automaton.with_empty_word_as_zero(budget)?;
        repaired = automaton.padding_defect(order).is_some();
        if repaired {
            automaton = match machine.kind {
                Kind::Word => automaton.read_unpadded(order, at_zero, budget)?,
                Kind::Relation => automaton.closed_under_padding(order, budget)?,
            };
        }
    }
    let total = machine.kind == Kind::Word && {
        let everything =
            Automaton::constant(automaton.alphabet().clone(), ACCEPT).restricted(&domains, budget)?;
        automaton.map_letters(|_| ACCEPT).first_difference(&everything).is_none()
    };
    Ok((Prepared { automaton: automaton.into(), total }, repaired))
}
