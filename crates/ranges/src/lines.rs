//! Quick answers where each read of ψ is on one line.
//!
//! Each line then runs along a word, whose letter is the list of the outputs of its reads, and ψ is a
//! table on those letters. Most queries fail within a few letters. If ψ only asks that the letters be
//! of one colour, fingerprints answer the rest.

use crate::meter::{Meter, Stop};
use crate::positions::Positions;
use crate::print::{FactorPrint, Print};
use crate::word::{Cursor, LetterIndex, Word};
use pellucid_automata::{Automaton, Budget, Join, Letter, Limit, Operand, Output, Track};
use pellucid_logic::RangeProblem;
use std::cell::RefCell;
use std::collections::BTreeMap;

/// Words with more states than this are not tabulated.
const MAX_WORD_STATES: usize = 20_000;
/// The most entries in the table of ψ. It also keeps each letter within a [`LetterIndex`].
const MAX_TABLE: usize = 1 << 14;
/// How many letters are looked at before fingerprints are taken, and before the slower search of blocks.
const GLANCE: u64 = 8;
const LONG_GLANCE: u64 = 128;

struct Line<'a> {
    word: Word<'a>,
    step: i32,
    letter_count: usize,
    cursor: Cursor,
}

pub(crate) struct Lines<'a> {
    lines: Vec<Line<'a>>,
    /// ψ, with the letters of the lines as the digits of the index.
    table: Vec<bool>,
    /// Whether ψ says that the letters of all lines have the same print.
    by_colour: bool,
}

/// The word along one line, and for each of its letters the output of each read that is on the line.
struct Spelling {
    automaton: Automaton,
    letters: Vec<Vec<Output>>,
}

impl Spelling {
    fn new(reads: Vec<Operand<'_>>, valid: &Automaton, budget: &Budget) -> Result<Self, Limit> {
        let (count, mut operands) = (reads.len(), reads);
        operands.push(Operand { automaton: valid, tracks: vec![Track(0)], required: true });
        let numbers: RefCell<BTreeMap<Vec<Output>, Letter>> = RefCell::default();
        let number = |outputs: &[Output]| {
            let mut numbers = numbers.borrow_mut();
            let fresh = numbers.len() as Letter;
            Some(*numbers.entry(outputs[..count].to_vec()).or_insert(fresh))
        };
        let automaton =
            Join::try_new(valid.alphabet().radices(), &operands, &number, budget)?.product(budget)?;
        let mut letters: Vec<(Vec<Output>, Letter)> = numbers.into_inner().into_iter().collect();
        letters.sort_unstable_by_key(|&(_, number)| number);
        Ok(Spelling { automaton, letters: letters.into_iter().map(|(outputs, _)| outputs).collect() })
    }
}

/// The letter of each line at an index of the table.
fn letters_at(mut index: usize, sizes: &[usize]) -> Vec<usize> {
    let mut letters = vec![0; sizes.len()];
    for (letter, size) in letters.iter_mut().zip(sizes).rev() {
        (*letter, index) = (index % size, index / size);
    }
    letters
}

/// A colour for each letter of each line, if some colouring turns `table` into "all colours are equal".
/// That covers `=`, `<=>`, `!=` on two letters, and the like.
fn colouring(table: &[bool], sizes: &[usize]) -> Option<Vec<Vec<u64>>> {
    // A letter takes its colour from the first entry that holds of it, whose letter on line 0 has
    // one already or gets a new one. A letter in no such entry keeps the colour of its own line.
    let mut colours: Vec<Vec<u64>> = (0..).zip(sizes).map(|(line, &size)| vec![line; size]).collect();
    let unmatched = sizes.len() as u64;
    let entries = || table.iter().enumerate().map(|(index, &holds)| (letters_at(index, sizes), holds));
    for (letters, _) in entries().filter(|&(_, holds)| holds) {
        let known =
            letters.iter().zip(&colours).map(|(&letter, line)| line[letter]).find(|&c| c >= unmatched);
        let colour = known.unwrap_or(unmatched + letters[0] as u64);
        letters.iter().zip(&mut colours).for_each(|(&letter, line)| line[letter] = colour);
    }
    let alike = |letters: &[usize]| {
        letters.iter().zip(&colours).all(|(&letter, line)| line[letter] == colours[0][letters[0]])
    };
    entries().all(|(letters, holds)| holds == alike(&letters)).then_some(colours)
}

impl<'a> Lines<'a> {
    /// `reads` are those of `problem`, msd first. `None` if one is on several lines, or the tables would
    /// be too large.
    pub fn new(
        problem: &RangeProblem<'_>,
        reads: &[Operand<'_>],
        positions: &Positions,
        budget: &'a Budget,
    ) -> Result<Option<Self>, Limit> {
        let line_of = |read: &Operand<'_>| read.tracks.first().map_or(0, |track| track.0);
        if reads.iter().any(|read| read.tracks.iter().any(|track| track.0 != line_of(read))) {
            return Ok(None);
        }
        let mut spellings = Vec::new();
        for line in 0..problem.steps.len() {
            let own = reads.iter().filter(|read| line_of(read) == line);
            let own = own.map(|read| Operand { tracks: vec![Track(0); read.tracks.len()], ..read.clone() });
            spellings.push(Spelling::new(own.collect(), &positions.valid, budget)?);
        }
        let sizes: Vec<usize> = spellings.iter().map(|spelling| spelling.letters.len()).collect();
        let entries = sizes.iter().fold(1, |product: usize, &size| product.saturating_mul(size));
        if entries > MAX_TABLE || spellings.iter().any(|each| each.automaton.state_count() > MAX_WORD_STATES)
        {
            return Ok(None);
        }
        let entry = |index: usize| {
            budget.spend(16)?;
            let letters = letters_at(index, &sizes).into_iter().zip(&spellings);
            let mut by_line: Vec<_> = letters.map(|(letter, line)| line.letters[letter].iter()).collect();
            let outputs: Vec<Output> =
                reads.iter().filter_map(|read| by_line[line_of(read)].next().copied()).collect();
            Ok((problem.holds)(&outputs))
        };
        let table = (0..entries).map(entry).collect::<Result<Vec<bool>, Limit>>()?;

        let unit_steps = problem.steps.iter().all(|step| step.abs() == 1);
        let colours = if unit_steps { colouring(&table, &sizes) } else { None };
        let by_colour = colours.is_some();
        let colours = colours.unwrap_or_else(|| sizes.iter().map(|&size| vec![0; size]).collect());
        let line = |((spelling, colours), &step): ((Spelling, Vec<u64>), &i32)| {
            let word =
                Word::new(spelling.automaton, &Print::of_letters(&colours, step < 0), positions, budget)?;
            Ok(Line { word, step, letter_count: colours.len(), cursor: Cursor::default() })
        };
        let lines = spellings.into_iter().zip(colours).zip(problem.steps).map(line);
        Ok(Some(Lines { lines: lines.collect::<Result<_, Limit>>()?, table, by_colour }))
    }

    /// Whether ψ holds at `count` places from `starts`, all natural; `None` if that takes a search.
    #[inline]
    pub fn holds(&mut self, starts: &[u64], count: u64, meter: &mut Meter<'_>) -> Result<Option<bool>, Stop> {
        for (line, &start) in self.lines.iter_mut().zip(starts) {
            line.cursor = line.word.locate(start)?;
        }
        let glance = count.min(if self.by_colour { GLANCE } else { LONG_GLANCE });
        for t in 0..glance {
            let mut index = 0;
            for (line, &start) in self.lines.iter_mut().zip(starts) {
                index = index * line.letter_count + usize::from(line.next_letter(start, t)?);
            }
            if !self.table[index] {
                meter.spend(t as usize / 2)?;
                return Ok(Some(false));
            }
        }
        meter.spend(glance as usize / 2)?;
        if glance == count {
            return Ok(Some(true));
        }
        if !self.by_colour {
            return Ok(None);
        }
        meter.spend(4 * starts.len())?;
        let mut first = None;
        for (line, &start) in self.lines.iter_mut().zip(starts) {
            let print = line.factor(start, count)?;
            if !print.matches(*first.get_or_insert(print)) {
                return Ok(Some(false));
            }
        }
        Ok(Some(true))
    }
}

impl Line<'_> {
    /// Letter `t` from `start`. The cursor is there, unless it has just left its block.
    #[inline]
    fn next_letter(&mut self, start: u64, t: u64) -> Result<LetterIndex, Stop> {
        if self.cursor.offset >= self.word.letters(self.cursor).len() {
            self.cursor = self.word.locate(start.wrapping_add_signed(t as i64 * i64::from(self.step)))?;
        }
        let letter = self.word.letters(self.cursor)[self.cursor.offset];
        self.cursor.offset = self.cursor.offset.wrapping_add_signed(self.step as isize);
        Ok(letter)
    }

    fn factor(&mut self, start: u64, count: u64) -> Result<FactorPrint, Stop> {
        let backwards = self.step < 0;
        let (short, long) = if backwards { (start + 1 - count, start + 1) } else { (start, start + count) };
        Ok(FactorPrint::between(self.word.prefix(short)?, self.word.prefix(long)?, backwards))
    }
}
