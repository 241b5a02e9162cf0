//! Morphisms, and the words that they define.

use pellucid_core::{Error, Span};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

/// A letter. The letters `a` to `z` of a text are 0 to 25.
pub type Letter = i32;

/// The ways to write the arrow of a rule.
pub const ARROWS: [&str; 3] = ["->", "→", "↦"];
const MAX_RULES: usize = 200;
const MAX_IMAGE: usize = 1000;

/// A map from letters to words.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Morphism(BTreeMap<Letter, Vec<Letter>>);

/// An infinite word: the fixed point of a morphism, or the image of that under another.
///
/// Every letter of the fixed point has a rule in both morphisms, and no other letter has one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Morphic {
    start: Letter,
    inner: Morphism,
    outer: Option<Morphism>,
}

impl Morphism {
    /// The letters that have a rule, in increasing order, with their images.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = (Letter, &[Letter])> {
        self.0.iter().map(|(&letter, image)| (letter, &image[..]))
    }

    /// The image of `letter`. A letter with no rule has the empty one.
    pub fn image(&self, letter: Letter) -> &[Letter] {
        self.0.get(&letter).map_or(&[], Vec::as_slice)
    }

    fn letters_in_images<'a>(&self, letters: impl IntoIterator<Item = &'a Letter>) -> BTreeSet<Letter> {
        letters.into_iter().flat_map(|&letter| self.image(letter)).copied().collect()
    }

    /// The rules for `letters` alone, each of which must have one.
    fn on(&self, letters: &BTreeSet<Letter>) -> Result<Morphism, Error> {
        let rule = |letter: &Letter| match self.0.get(letter) {
            Some(image) => Ok((*letter, image.clone())),
            None => Err(Error::bad_input(format!("no rule for the letter {letter}"))),
        };
        letters.iter().map(rule).collect::<Result<_, _>>().map(Morphism)
    }

    /// This morphism, and then `next`.
    fn then(&self, next: &Morphism) -> Result<Morphism, Error> {
        let next = next.on(&self.letters_in_images(self.0.keys()))?;
        let rule = |(letter, image): (Letter, &[Letter])| {
            let image = image.iter().flat_map(|&each| next.image(each)).take(MAX_IMAGE + 1);
            Ok((letter, short_image(image.copied().collect())?))
        };
        self.rules().map(rule).collect::<Result<_, _>>().map(Morphism)
    }
}

fn short_image(image: Vec<Letter>) -> Result<Vec<Letter>, Error> {
    if image.len() > MAX_IMAGE {
        return Err(Error::bad_input(format!("an image may have at most {MAX_IMAGE} letters")));
    }
    Ok(image)
}

impl fmt::Display for Morphism {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let written = |&letter: &Letter| {
            if (0..10).contains(&letter) { letter.to_string() } else { format!("[{letter}]") }
        };
        let rule = |(letter, image): (Letter, &[Letter])| {
            format!("{}->{}", written(&letter), String::from_iter(image.iter().map(written)))
        };
        f.write_str(&Vec::from_iter(self.rules().map(rule)).join(", "))
    }
}

impl Morphic {
    /// The first letter of the fixed point. Its image starts with it.
    pub fn start(&self) -> Letter {
        self.start
    }

    /// The morphism that is iterated.
    pub fn inner(&self) -> &Morphism {
        &self.inner
    }

    /// The morphism that is applied to the fixed point. Several are composed into one.
    pub fn outer(&self) -> Option<&Morphism> {
        self.outer.as_ref()
    }

    pub(crate) fn parse(text: &str) -> Result<Morphic, Error> {
        let mut reader = Reader { text, at: 0, alphabet: BTreeMap::new() };
        let (start, inner, span) = reader.morphism()?;
        let mut letters = BTreeSet::from([start]);
        for _ in inner.rules() {
            letters.extend(inner.letters_in_images(&letters));
        }
        let inner = inner.on(&letters).map_err(|error| error.at(span))?;
        let recurring = recurring_letters(&inner, start).map_err(|error| error.at(span))?;

        let mut outer: Option<Morphism> = None;
        while reader.take("then") {
            let (_, next, span) = reader.morphism()?;
            let composed = outer.map_or_else(|| next.on(&letters), |outer| outer.then(&next));
            let composed = composed.map_err(|error| error.at(span))?;
            if composed.letters_in_images(&recurring).is_empty() {
                let cause = "the image is finite: every letter that occurs infinitely often is erased";
                return Err(Error::bad_input(cause).at(span));
            }
            outer = Some(composed);
        }
        Ok(Morphic { start, inner, outer })
    }
}

/// The letters that occur infinitely often in the fixed point from `start`, if there is an infinite one.
fn recurring_letters(morphism: &Morphism, start: Letter) -> Result<BTreeSet<Letter>, Error> {
    let size = morphism.rules().len();
    let Some(tail) = morphism.image(start).strip_prefix(&[start]) else {
        let first_letters =
            std::iter::successors(Some(start), |&letter| morphism.image(letter).first().copied());
        let remark = match first_letters.take(size + 1).skip(1).position(|letter| letter == start) {
            Some(1) => "; its square has one".into(),
            Some(before) => format!("; its power {} has one", before + 1),
            None => String::new(),
        };
        return Err(Error::bad_input(format!("no fixed point starts with {start}{remark}")));
    };
    // The fixed point is start, tail, h(tail), h²(tail), and so on. A letter that is reached in `size` steps or more
    // is reached through a cycle, and a letter that is reached through a cycle is reached in under twice as many.
    let rounds = std::iter::successors(Some(BTreeSet::from_iter(tail.iter().copied())), |letters| {
        Some(morphism.letters_in_images(letters))
    });
    let recurring = BTreeSet::from_iter(rounds.skip(size).take(size).flatten());
    if recurring.is_empty() {
        return Err(Error::bad_input(format!("the fixed point that starts with {start} is finite")));
    }
    Ok(recurring)
}

/// Whether an arrow comes before any sign of an equation.
pub(crate) fn starts_with_rule(text: &str) -> bool {
    let head = text.split(['(', '=']).next().unwrap_or(text);
    ARROWS.iter().any(|arrow| head.contains(arrow))
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    /// For each letter on one side of the rules, whether it was written from `a` to `z`.
    alphabet: BTreeMap<(bool, Letter), bool>,
}

impl Reader<'_> {
    fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    fn skip(&mut self, marks: &[char]) {
        let rest = self.rest().trim_start_matches(|c: char| c.is_whitespace() || marks.contains(&c));
        self.at = self.text.len() - rest.len();
    }

    fn take(&mut self, word: &str) -> bool {
        self.skip(&[]);
        let is_next = self.rest().starts_with(word);
        self.at += if is_next { word.len() } else { 0 };
        is_next
    }

    fn arrow(&mut self) -> bool {
        ARROWS.iter().any(|arrow| self.take(arrow))
    }

    fn expected(&self, what: &str) -> Error {
        Error::bad_input(format!("expected {what}")).at(Span { start: self.at, end: self.at + 1 })
    }

    /// The next letter, which is in an image or else before an arrow.
    fn letter(&mut self, in_image: bool) -> Result<Option<Letter>, Error> {
        self.skip(&[]);
        let (letter, length, is_named) = match self.rest().chars().next() {
            _ if self.rest().starts_with("then") => return Ok(None),
            Some(digit @ '0'..='9') => (digit as Letter - '0' as Letter, 1, false),
            Some(name @ 'a'..='z') => (name as Letter - 'a' as Letter, 1, true),
            Some('[') => {
                let inside = self.rest()[1..].split_once(']').map(|(inside, _)| inside);
                let read =
                    inside.and_then(|inside| Some((inside.trim().parse().ok()?, inside.len() + 2, false)));
                read.ok_or_else(|| self.expected("a letter in brackets, such as [10] or [-1]"))?
            }
            _ => return Ok(None),
        };
        if *self.alphabet.entry((in_image, letter)).or_insert(is_named) != is_named {
            return Err(self.expected("letters of one kind, since a, b, c stand for 0, 1, 2"));
        }
        self.at += length;
        Ok(Some(letter))
    }

    /// Whether a letter and an arrow come next.
    fn is_at_rule(&self) -> bool {
        let mut ahead = Reader { alphabet: BTreeMap::new(), ..*self };
        ahead.letter(false).is_ok_and(|letter| letter.is_some()) && ahead.arrow()
    }

    /// The rules up to `then` or the end, with the first rule's letter and their place.
    fn morphism(&mut self) -> Result<(Letter, Morphism, Span), Error> {
        self.skip(&[]);
        self.alphabet.clear();
        let (start, mut first, mut rules) = (self.at, None, BTreeMap::new());
        loop {
            let place = Span { start: self.at, end: self.at + 1 };
            let letter = self.letter(false)?.ok_or_else(|| self.expected("a rule such as 0->01"))?;
            if !self.arrow() {
                return Err(self.expected("`->`; a letter of several digits is written as [10]"));
            }
            let mut image = Vec::new();
            while !self.take("ε") && !self.is_at_rule() {
                let Some(letter) = self.letter(true)? else { break };
                image.push(letter);
            }
            if rules.insert(letter, short_image(image).map_err(|error| error.at(place))?).is_some() {
                return Err(Error::bad_input(format!("a second rule for the letter {letter}")).at(place));
            }
            if rules.len() > MAX_RULES {
                return Err(
                    Error::bad_input(format!("a morphism may have at most {MAX_RULES} rules")).at(place)
                );
            }
            let (first, end) = (*first.get_or_insert(letter), self.at);
            self.skip(&[',', ';']);
            if self.rest().is_empty() || self.rest().starts_with("then") {
                return Ok((first, Morphism(rules), Span { start, end }));
            }
        }
    }
}
