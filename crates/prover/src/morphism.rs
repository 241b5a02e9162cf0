//! Morphisms, as `0->01 1->[12]0`.

use pellucid_automata::format::excerpt;
use pellucid_automata::{Alphabet, Automaton, Budget, Letter, Symbol};
use pellucid_logic::Error;
use std::collections::BTreeMap;

/// The image of each letter. There is at least one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Morphism(pub BTreeMap<Letter, Vec<Letter>>);

/// The letter at the start of `text` and the rest. Without brackets it has at most `digits` digits.
fn letter(text: &str, digits: usize) -> Option<(Letter, &str)> {
    let (written, rest) = match text.strip_prefix('[') {
        Some(inside) => inside.split_once(']')?,
        None => text.split_at(text.bytes().take(digits).take_while(u8::is_ascii_digit).count()),
    };
    Some((written.parse().ok()?, rest))
}

impl Morphism {
    pub fn parse(text: &str) -> Result<Morphism, Error> {
        let mut images = BTreeMap::new();
        let mut rest = text;
        loop {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
            if rest.is_empty() && !images.is_empty() {
                return Ok(Morphism(images));
            }
            let rule = letter(rest, usize::MAX).and_then(|(source, after)| {
                Some((source, after.trim_start().strip_prefix("->")?.trim_start()))
            });
            let (source, after) = rule.ok_or_else(|| {
                Error::bad_input(format!("expected a rule such as 0->01, found `{}`", excerpt(rest)))
            })?;
            let mut image = Vec::new();
            rest = after;
            while let Some((next, after)) = letter(rest, 1) {
                image.push(next);
                rest = after;
            }
            // Walnut counts the letter before this arrow to the image, and drops the rule that it begins.
            if rest.trim_start().starts_with("->") {
                return Err(Error::bad_input(format!(
                    "the image of {source} runs into the next rule; put a comma between them"
                )));
            }
            if images.insert(source, image).is_some() {
                return Err(Error::bad_input(format!("the letter {source} has two images")));
            }
        }
    }

    pub fn image(&self, letter: Letter) -> Result<&[Letter], Error> {
        self.0
            .get(&letter)
            .map(Vec::as_slice)
            .ok_or_else(|| Error::bad_input(format!("the morphism has no image for the letter {letter}")))
    }

    /// The length of the longest image.
    pub fn width(&self) -> usize {
        self.0.values().map(Vec::len).max().unwrap_or(0)
    }

    /// Refuses the morphisms from which Walnut promotes another word than their fixed point.
    fn check_promotable(&self) -> Result<(), Error> {
        // Walnut stores the rules in order, and reads the next rule's letter into an empty image.
        if let Some((letter, _)) = self.0.iter().rev().skip(1).find(|(_, image)| image.is_empty()) {
            return Err(Error::bad_input(format!(
                "the image of {letter} is empty, and `promote` allows that only for the greatest letter"
            )));
        }
        // Walnut gives the n-th rule to the letter n. With too few rules for that it has no reading.
        let greatest = self.0.values().flatten().max().and_then(|&letter| usize::try_from(letter).ok());
        let needed = greatest.filter(|&greatest| greatest < self.0.len()).map_or(0, |greatest| greatest + 1);
        match (0..).zip(self.0.keys().take(needed)).find(|(place, letter)| place != *letter) {
            Some((place, letter)) => Err(Error::bad_input(format!(
                "Walnut would take the rule for {letter} as the rule for {place}; number the letters from 0, without gaps"
            ))),
            None => Ok(()),
        }
    }

    /// The automaton whose states are the letters, starting at the least, and whose digits are places
    /// in their images. For a uniform morphism it computes the fixed point.
    pub fn automaton(&self, budget: &Budget) -> Result<Automaton, Error> {
        self.0.values().flatten().try_for_each(|&letter| self.image(letter).map(drop))?;
        self.check_promotable()?;
        let alphabet = Alphabet::new(vec![u32::try_from(self.width()).unwrap_or(u32::MAX)])?;
        let step = |letter: &Letter, place: Symbol| self.0[letter].get(place.index()).copied();
        let start = self.0.keys().next().copied().unwrap_or(0);
        Ok(Automaton::explore(alphabet, start, step, |&letter| Some(letter), budget)?.minimized(budget)?)
    }
}
