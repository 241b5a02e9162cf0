//! The Dumont–Thomas system of a morphic word, and its name.
//!
//! The digit i leads from a letter to the letter at place i of its image. So the paths of k digits from the first
//! letter, in radix order, are the positions of its k-th image. Under an outer morphism that is not a coding,
//! one more digit gives the place in the outer image.

use crate::{Catalog, Error};
use pellucid_automata::{ACCEPT, Alphabet, Automaton, Budget, Letter, Order, State, Symbol};
use pellucid_definition::{ARROWS, Definition, Morphic, Morphism};
use pellucid_logic::Base;
use std::fmt;
use std::sync::Arc;

/// What a name starts with, after its digit order.
const PREFIX: &str = "dt_";
/// The longest name. A file name has 255 bytes, and adds such parts as `_addition.json` to it.
const MAX_NAME: usize = 200;
/// The longest outer image that a name may state.
const MAX_WEIGHT: Letter = 1000;

/// The minimal automaton of the paths. Its states are letters, and the output of one is the length of its
/// outer image, which is called its weight.
struct Paths(Automaton);

impl Paths {
    fn new<'a>(
        start: Letter,
        image: impl Fn(Letter) -> &'a [Letter],
        weight: impl Fn(Letter) -> Letter,
        radix: usize,
        budget: &Budget,
    ) -> Result<Self, Error> {
        if weight(start) == 0 {
            return Err(Error::bad_input(
                "the outer morphism erases the first letter, so zeros do not spell a position and the word has no \
                 Dumont–Thomas system; name another base",
            ));
        }
        let step = |&letter: &Letter, digit: Symbol| image(letter).get(digit.index()).copied();
        let alphabet = Alphabet::new(vec![radix as u32])?;
        let paths = Automaton::explore(alphabet, start, step, |&letter| Some(weight(letter)), budget)?;
        Ok(Paths(paths.minimized(budget)?))
    }

    fn of(word: &Morphic, outer: Option<&Morphism>, budget: &Budget) -> Result<Self, Error> {
        let weight = |letter| outer.map_or(1, |outer| outer.image(letter).len() as Letter);
        let radix = word.inner().rules().map(|(_, image)| image.len()).fold(1, usize::max);
        Self::new(word.start(), |letter| word.inner().image(letter), weight, radix, budget)
    }

    /// Reads what [`Display`](fmt::Display) writes after the prefix.
    fn named(text: &str, budget: &Budget) -> Result<Self, Error> {
        let wrong = || {
            Error::bad_input(
                "expected the images of the letters 0, 1, 2 and so on, the first starting with 0, as in \
                 msd_dt_01_20_0",
            )
        };
        let (images, weights) =
            text.split_once("_w_").map_or((text, None), |(left, right)| (left, Some(right)));
        let letters = images.split('_').count();
        let width = letter_width(letters);
        let number = |digits: &[u8]| {
            let text = str::from_utf8(digits).ok().filter(|_| digits.iter().all(u8::is_ascii_digit))?;
            text.parse::<Letter>().ok()
        };
        let letter =
            |digits: &[u8]| number(digits).filter(|&at| digits.len() == width && at < letters as Letter);
        let image = |text: &str| match text {
            "" => None,
            "e" => Some(Vec::new()),
            _ => text.as_bytes().chunks(width).map(letter).collect(),
        };
        let images: Vec<Vec<Letter>> =
            images.split('_').map(image).collect::<Option<_>>().ok_or_else(wrong)?;
        let weight = |text: &str| number(text.as_bytes()).filter(|&weight| weight <= MAX_WEIGHT);
        let weights =
            weights.map_or(Some(vec![1; letters]), |weights| weights.split('_').map(weight).collect());
        let weights = weights.filter(|weights| weights.len() == letters).ok_or_else(|| {
            Error::bad_input(format!("expected one length up to {MAX_WEIGHT} for each letter after `_w_`"))
        })?;
        if images[0].first() != Some(&0) {
            return Err(wrong());
        }
        let radix = images.iter().map(Vec::len).fold(1, usize::max);
        Self::new(0, |letter| &images[letter as usize], |letter| weights[letter as usize], radix, budget)
    }

    fn weight(&self, letter: State) -> u32 {
        self.0.output(letter).map_or(0, Letter::unsigned_abs)
    }

    fn has_outer_digit(&self) -> bool {
        self.0.states().any(|letter| self.weight(letter) != 1)
    }

    /// The base of these paths, under `name`.
    fn base(&self, name: &str, order: Order, budget: &Budget) -> Result<Base, Error> {
        let valid = if self.has_outer_digit() {
            let radix = self
                .0
                .states()
                .map(|letter| self.weight(letter))
                .fold(self.0.alphabet().radices()[0], u32::max);
            // A state has the letter that the digits lead to, and whether the last one is a place in an outer image.
            let step = |&(letter, _): &(Option<State>, bool), digit: Symbol| {
                letter.map(|letter| (self.0.step(letter, digit), digit.0 < self.weight(letter)))
            };
            let output = |&(_, is_place): &(Option<State>, bool)| ACCEPT.filter(|_| is_place);
            let start = (Some(State::START), true);
            Automaton::explore(Alphabet::new(vec![radix])?, start, step, output, budget)?.minimized(budget)?
        } else {
            self.0.map_letters(|_| ACCEPT)
        };
        Base::new(name, &if order == Order::Msd { valid } else { valid.reversed(budget)? }, budget)
    }
}

/// How many decimal digits each of so many letters is written with.
fn letter_width(letters: usize) -> usize {
    letters.saturating_sub(1).to_string().len()
}

impl fmt::Display for Paths {
    /// The name without a digit order: the images, with `e` for an empty one, and then any weights after `w`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = letter_width(self.0.state_count());
        let image = |letter: State| match self.0.edges(letter) {
            [] => "e".into(),
            edges => String::from_iter(edges.iter().map(|edge| format!("{:0width$}", edge.target.index()))),
        };
        write!(f, "{PREFIX}{}", Vec::from_iter(self.0.states().map(image)).join("_"))?;
        if self.has_outer_digit() {
            f.write_str("_w")?;
            self.0.states().try_for_each(|letter| write!(f, "_{}", self.weight(letter)))?;
        }
        Ok(())
    }
}

/// The base that `name` describes, if it is the name of a Dumont–Thomas system.
pub(super) fn named(name: &str, budget: &Budget) -> Option<Result<Base, Error>> {
    let (order, rest) = Order::split_name(name)?;
    let text = rest.strip_prefix(PREFIX)?;
    let paths =
        check_length(name).and_then(|()| Paths::named(text, budget).map_err(|error| error.within(name)));
    Some(paths.and_then(|paths| paths.base(name, order, budget)))
}

fn check_length(name: &str) -> Result<(), Error> {
    if name.len() > MAX_NAME {
        return Err(Error::bad_input(format!(
            "the name of this Dumont–Thomas system spells the morphism in {} characters, but files bear it, so it \
             may have at most {MAX_NAME}",
            name.len()
        )));
    }
    Ok(())
}

impl Catalog {
    /// The Dumont–Thomas system of `word`. The digits of n, most significant first, are the path from the first
    /// letter to position n. Unless the outer morphism is a coding, the last digit is the place in the outer image.
    ///
    /// A greedy system has its usual name, such as `msd_fib`. Any other name spells the morphism, as
    /// `msd_dt_01_20_0` does, after letters with the same paths are merged.
    pub fn dumont_thomas(&self, word: &Morphic, order: Order) -> Result<Arc<Base>, Error> {
        self.base_of_paths(&Paths::of(word, word.outer(), self.workshop().budget())?, order)
    }

    /// The [system](Self::dumont_thomas) of the fixed point in `word`, whatever its outer morphism is.
    pub fn dumont_thomas_of_fixed_point(&self, word: &Morphic, order: Order) -> Result<Arc<Base>, Error> {
        self.base_of_paths(&Paths::of(word, None, self.workshop().budget())?, order)
    }

    /// The base of a `--base` that is a morphism, with or without `dt:`, or a name that spells one. `order`
    /// applies where the text has none. For any other text there is `None`.
    pub fn morphic_base(&self, text: &str, order: Order) -> Result<Option<Arc<Base>>, Error> {
        let (order, rest) = Order::split_name(text).unwrap_or((order, text));
        if rest.starts_with(PREFIX) {
            return self.base(&format!("{order}_{rest}")).map(Some);
        }
        let has_arrow = ARROWS.iter().any(|arrow| rest.contains(arrow));
        let Some(rules) = rest.strip_prefix("dt:").or(has_arrow.then_some(rest)) else {
            return Ok(None);
        };
        let in_base = |error: Error| Error::bad_input(error.message).within(format!("the base `{text}`"));
        match rules.parse().map_err(in_base)? {
            Definition::Morphic(word) => self.dumont_thomas(&word, order).map(Some),
            Definition::Equations(_) => {
                Err(in_base(Error::bad_input("expected a morphism such as 0->01, 1->0")))
            }
        }
    }

    fn base_of_paths(&self, paths: &Paths, order: Order) -> Result<Arc<Base>, Error> {
        let own = paths.base(&format!("{order}_{paths}"), order, self.workshop().budget())?;
        let usual = self.representations(&own).and_then(|greedy| {
            let name = format!("{order}_{}", greedy.system.name());
            check_length(&name).and_then(|()| self.base(&name))
        });
        if let Some(usual) = usual.ok().filter(|usual| usual.is_same(&own)) {
            return Ok(usual);
        }
        // The name must not depend on a limit that struck meanwhile.
        self.workshop().budget().spend(0)?;
        let named = self.base(own.name())?;
        if !named.is_same(&own) {
            return Err(Error::bad_input(format!(
                "the library gives the name {} to another system",
                own.name()
            )));
        }
        Ok(named)
    }
}
