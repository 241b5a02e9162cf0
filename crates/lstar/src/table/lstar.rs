//! L*: keep the table closed and consistent, and read the hypothesis off it.

use super::{ObservationTable, Row};
use crate::machine::decode;
use crate::refiner::Refiner;
use crate::teacher::{Teacher, breakpoint};
use crate::{Error, Event, Input, Moore, State, Value};
use hashbrown::{HashMap, HashSet};

pub(crate) struct LStar<I, O> {
    table: ObservationTable<I, O>,
    hypothesis: Moore<I, O>,
    /// The row that stands for each state of the hypothesis.
    representatives: Vec<usize>,
    /// Angluin's handling of counterexamples, rather than Rivest and Schapire's.
    all_prefixes: bool,
}

impl<I: Value, O: Value> LStar<I, O> {
    pub fn new(
        hypothesis: Moore<I, O>,
        all_prefixes: bool,
        teacher: &mut impl Teacher<I, Output = O>,
    ) -> Result<Self, Error> {
        let empty = Row { prefix: Vec::new(), cells: Vec::new(), extensions: None };
        let alphabet = hypothesis.alphabet().to_vec();
        // The outputs of a Mealy machine show on suffixes of one symbol.
        let single = hypothesis.inputs().map(|input| vec![input]).filter(|_| teacher.is_mealy());
        let suffixes = [Vec::new()].into_iter().chain(single).collect();
        let table = ObservationTable { alphabet, suffixes, rows: vec![empty], access: Vec::new() };
        let mut lstar = LStar { table, hypothesis, representatives: Vec::new(), all_prefixes };
        lstar.promote(0);
        lstar.settle(teacher)?;
        Ok(lstar)
    }

    /// Makes a row's prefix an access prefix, and gives the first row of its extensions.
    fn promote(&mut self, row: usize) -> usize {
        let ObservationTable { rows, access, .. } = &mut self.table;
        if let Some(first) = rows[row].extensions {
            return first;
        }
        let first = rows.len();
        rows[row].extensions = Some(first);
        access.push(row);
        for input in self.hypothesis.inputs() {
            rows.push(Row {
                prefix: [&rows[row].prefix[..], &[input]].concat(),
                cells: Vec::new(),
                extensions: None,
            });
        }
        first
    }

    fn extension(&self, row: usize, input: Input) -> &Row<O> {
        &self.table.rows
            [self.table.rows[row].extensions.expect("an access prefix has extensions") + input.index()]
    }

    /// Asks for the empty cells, in batches of bounded size.
    fn fill(&mut self, teacher: &mut impl Teacher<I, Output = O>) -> Result<(), Error> {
        let ObservationTable { rows, suffixes, .. } = &mut self.table;
        for rows in rows.chunks_mut(4096) {
            let missing = rows
                .iter()
                .flat_map(|row| suffixes[row.cells.len()..].iter().map(|suffix| [&row.prefix[..], suffix]));
            let mut outputs = teacher.cells(&missing.collect::<Vec<_>>())?.into_iter();
            for row in rows {
                row.cells.extend(outputs.by_ref().take(suffixes.len() - row.cells.len()));
            }
        }
        Ok(())
    }

    /// One extension for each row that no access prefix has, and the number of distinct rows.
    fn unclosed(&self) -> (Vec<usize>, usize) {
        let ObservationTable { rows, access, .. } = &self.table;
        let mut known: HashSet<&[O]> = access.iter().map(|&at| &rows[at].cells[..]).collect();
        ((0..rows.len()).filter(|&at| known.insert(&rows[at].cells)).collect(), known.len())
    }

    /// Two access prefixes with equal rows, and a new suffix that tells them apart.
    fn inconsistency(&self) -> Option<([usize; 2], Vec<Input>)> {
        let mut first_with: HashMap<&[O], usize> = HashMap::new();
        self.table.access.iter().find_map(|&row| {
            let twin = Some(*first_with.entry(&self.table.rows[row].cells).or_insert(row))
                .filter(|&twin| twin != row)?;
            self.hypothesis.inputs().find_map(|input| {
                let mut cells =
                    self.extension(twin, input).cells.iter().zip(&self.extension(row, input).cells);
                let column = cells.position(|(a, b)| a != b)?;
                Some(([twin, row], [&[input], &self.table.suffixes[column][..]].concat()))
            })
        })
    }

    fn settle(&mut self, teacher: &mut impl Teacher<I, Output = O>) -> Result<(), Error> {
        loop {
            self.fill(teacher)?;
            let (unclosed, distinct) = self.unclosed();
            teacher.admit(distinct)?;
            if !unclosed.is_empty() {
                for row in unclosed {
                    teacher.report(|symbols| Event::Unclosed {
                        prefix: decode(symbols, &self.table.rows[row].prefix),
                    });
                    self.promote(row);
                }
            } else if let Some((twins, suffix)) = self.inconsistency() {
                let prefixes = twins.map(|row| &self.table.rows[row].prefix);
                teacher.report(|symbols| Event::Inconsistent {
                    prefixes: prefixes.map(|p| decode(symbols, p)),
                    suffix: decode(symbols, &suffix),
                });
                // Only an uncached oracle that changes its answers can call for a column twice.
                if self.table.suffixes.contains(&suffix) {
                    return Err(teacher.contradiction(&[&prefixes[0][..], &suffix].concat()));
                }
                self.table.suffixes.push(suffix);
            } else {
                self.conjecture();
                return Ok(());
            }
        }
    }

    fn conjecture(&mut self) {
        let rows = &self.table.rows;
        let mut states: HashMap<&[O], State> = HashMap::new();
        let mut representatives = Vec::new();
        for &row in &self.table.access {
            states.entry(&rows[row].cells).or_insert_with(|| {
                representatives.push(row);
                State(representatives.len() as u32 - 1)
            });
        }
        let moves =
            representatives.iter().flat_map(|&row| self.hypothesis.inputs().map(move |input| (row, input)));
        self.hypothesis.transitions =
            moves.map(|(row, input)| states[&self.extension(row, input).cells[..]]).collect();
        self.hypothesis.outputs = representatives.iter().map(|&row| rows[row].cells[0].clone()).collect();
        self.representatives = representatives;
    }
}

impl<I: Value, T: Teacher<I>> Refiner<I, T> for LStar<I, T::Output> {
    fn hypothesis(&self) -> &Moore<I, T::Output> {
        &self.hypothesis
    }

    fn access_word(&self, state: State) -> Vec<Input> {
        self.table.rows[self.representatives[state.index()]].prefix.clone()
    }

    fn table(&self) -> Option<&ObservationTable<I, T::Output>> {
        Some(&self.table)
    }

    fn refine(&mut self, word: &[Input], expected: &T::Output, teacher: &mut T) -> Result<(), Error> {
        let states = self.hypothesis.state_count();
        if self.all_prefixes {
            let last = word.iter().fold(0, |row, input| self.promote(row) + input.index());
            self.promote(last);
        } else if !word.is_empty() {
            let at = breakpoint(0, word.len() - usize::from(teacher.is_mealy()), |at| {
                let state = self.hypothesis.walk(State(0), &word[..at]);
                Ok(teacher.last(&self.table.rows[self.representatives[state.index()]].prefix, &word[at..])?
                    == *expected)
            })?;
            teacher.report(|symbols| Event::Suffix { suffix: decode(symbols, &word[at + 1..]) });
            self.table.suffixes.push(word[at + 1..].to_vec());
        }
        self.settle(teacher)?;
        // Either handling adds a state, provided that the answers are those of a function.
        if self.hypothesis.state_count() > states { Ok(()) } else { Err(teacher.contradiction(word)) }
    }
}
