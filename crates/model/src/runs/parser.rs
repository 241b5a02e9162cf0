//! From the text of a pattern to its automaton.

use super::names::Name;
use super::{Label, Node, Part, RunPattern, Step};
use crate::{Error, spell};
use pellucid_core::text::excerpt;
use pellucid_lstar::{Input, Machine, State, TextModel};
use std::collections::HashSet;

const MAX_DEPTH: usize = 100;

impl<'a> RunPattern<'a> {
    /// Reads steps such as `a/x`, `a`, `*/x`, `!a` and `!(a | b)`; `.` for any step and `...` for any number of them; `|`;
    /// and parentheses, perhaps before `*`, `+` or `?`. A match may begin anywhere, unless `^` comes first.
    pub fn parse(text: &str, model: &'a TextModel) -> Result<Self, Error> {
        let machine = model.model();
        let row = |state| {
            (0..machine.alphabet().len() as u32)
                .map(move |input| machine.move_output(State(state), Input(input)))
        };
        let mut parser = Parser {
            rest: text,
            alphabet: machine.alphabet(),
            inputs: machine.alphabet().iter().cloned().collect(),
            outputs: (0..machine.state_count() as u32).flat_map(row).cloned().collect(),
            nodes: Vec::new(),
            warnings: Vec::new(),
        };
        let is_anchored = parser.eat("^");
        let mut whole = parser.alternatives(0)?;
        if !parser.rest.is_empty() {
            return Err(parser.expected("a step"));
        }
        if !is_anchored {
            let before = parser.any_steps();
            whole = parser.joined(before, whole);
        }
        Ok(RunPattern { model, nodes: parser.nodes, whole, warnings: parser.warnings })
    }
}

struct Parser<'a> {
    rest: &'a str,
    alphabet: &'a [String],
    inputs: HashSet<String>,
    outputs: HashSet<String>,
    nodes: Vec<Node>,
    warnings: Vec<String>,
}

impl Parser<'_> {
    fn eat(&mut self, sign: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.eat_adjacent(sign)
    }

    fn eat_adjacent(&mut self, sign: &str) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    /// Takes `sign` if no name goes on after it.
    fn eat_alone(&mut self, sign: &str) -> bool {
        let is_alone =
            |rest: &str| rest.chars().next().is_none_or(|c| c.is_whitespace() || "()|".contains(c));
        self.rest.strip_prefix(sign).is_some_and(is_alone) && self.eat(sign)
    }

    fn expected(&self, what: &str) -> Error {
        Error::bad_input(match self.rest {
            "" => format!("expected {what} at the end"),
            rest => format!("expected {what} at `{}`", excerpt(rest)),
        })
    }

    fn part(&mut self) -> Part {
        self.nodes.extend([Node::default(), Node::default()]);
        Part { entry: self.nodes.len() - 2, exit: self.nodes.len() - 1 }
    }

    fn skip(&mut self, from: usize, to: usize) {
        self.nodes[from].skips.push(to);
    }

    fn joined(&mut self, first: Part, second: Part) -> Part {
        self.skip(first.exit, second.entry);
        Part { entry: first.entry, exit: second.exit }
    }

    fn single(&mut self, step: Step) -> Part {
        let part = self.part();
        self.nodes[part.entry].step = Some((step, part.exit));
        part
    }

    fn any_step(&mut self) -> Part {
        self.single(Step { labels: Vec::new(), is_negated: true })
    }

    fn any_steps(&mut self) -> Part {
        let step = self.any_step();
        self.repeated(step, "*")
    }

    fn repeated(&mut self, inner: Part, sign: &str) -> Part {
        let outer = self.part();
        self.skip(outer.entry, inner.entry);
        self.skip(inner.exit, outer.exit);
        if sign != "+" {
            self.skip(outer.entry, outer.exit);
        }
        if sign != "?" {
            self.skip(inner.exit, inner.entry);
        }
        outer
    }

    fn alternatives(&mut self, depth: usize) -> Result<Part, Error> {
        if depth > MAX_DEPTH {
            return Err(Error::bad_input(format!("parentheses are nested more than {MAX_DEPTH} deep")));
        }
        let outer = self.part();
        loop {
            let mut sequence = self.item(depth)?;
            while !self.is_at_end_of_sequence() {
                let next = self.item(depth)?;
                sequence = self.joined(sequence, next);
            }
            self.skip(outer.entry, sequence.entry);
            self.skip(sequence.exit, outer.exit);
            if !self.eat("|") {
                return Ok(outer);
            }
        }
    }

    fn is_at_end_of_sequence(&mut self) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.is_empty() || self.rest.starts_with([')', '|'])
    }

    fn item(&mut self, depth: usize) -> Result<Part, Error> {
        if self.is_at_end_of_sequence() {
            return Err(self.expected("a step"));
        }
        if self.eat_alone("...") || self.eat_alone("…") || self.eat_alone(".*") {
            return Ok(self.any_steps());
        }
        if !self.eat("(") {
            return self.step().map(|step| self.single(step));
        }
        let inner = self.alternatives(depth + 1)?;
        if !self.eat(")") {
            return Err(self.expected("`)`"));
        }
        let sign = ["*", "+", "?"].into_iter().find(|sign| self.eat_adjacent(sign));
        Ok(sign.map_or(inner, |sign| self.repeated(inner, sign)))
    }

    fn step(&mut self) -> Result<Step, Error> {
        if !self.eat_adjacent("!(") {
            let is_negated = self.eat_adjacent("!");
            return Ok(Step { labels: vec![self.label()?], is_negated });
        }
        let mut labels = Vec::new();
        while labels.is_empty() || self.eat("|") {
            self.rest = self.rest.trim_start();
            labels.push(self.label()?);
        }
        if !self.eat(")") {
            return Err(self.expected("`|` or `)`, since only single steps can be negated,"));
        }
        if self.rest.starts_with(['*', '+', '?']) {
            return Err(self.expected("a space, or parentheses around the `!` too, as in (!(a | b))*,"));
        }
        Ok(Step { labels, is_negated: true })
    }

    fn label(&mut self) -> Result<Label, Error> {
        let input = Name::take(&mut self.rest)?;
        let has_output = self.eat_adjacent("/");
        let output = if has_output { Name::take(&mut self.rest)? } else { Name::take(&mut "")? };
        // Each of `a /x`, `a/ x` and `a * b` has a second reading, and the wrong one could hide a run.
        if input.written.is_empty() || (input.written == "*" && !has_output) {
            return Err(Error::bad_input(
                "a step needs an input; write */x for any input, . for any step, and ... for any steps",
            ));
        }
        if has_output && output.written.is_empty() {
            return Err(self.expected("an output right after the slash"));
        }
        if self.rest.starts_with(['/', '(']) {
            return Err(self.expected("a space, or quotes around the name,"));
        }
        let (inputs, outputs) = (input.among(&self.inputs), output.among(&self.outputs));
        if inputs.is_empty() {
            let advice = match input.among(&self.outputs).is_empty() {
                true => format!("it reads {}", spell(self.alphabet)),
                false => format!("for the output, write */{}", input.written),
            };
            return Err(Error::bad_input(format!("the model has no input {}; {advice}", input.written)));
        }
        if outputs.is_empty() {
            self.warnings.push(format!("the model has no output {}", output.written));
        }
        let (last, named) = if has_output { (&output, &outputs) } else { (&input, &inputs) };
        if last.has_idle_star(named) {
            let advice = "to repeat a step, write (STEP)*";
            self.warnings
                .push(format!("the star in {} stands for any text in the name; {advice}", last.written));
        }
        Ok(Label { inputs, outputs })
    }
}
