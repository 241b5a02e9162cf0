//! Sturmian words, the counts of their letters, and the balanced words that colour them.

use crate::obligation::{Index, Proof, Step};
use crate::{Failure, Representations, Verified};
use pellucid_automata::{Automaton, Budget, Kind, Letter, Machine, Order, Output};
use pellucid_logic::{Base, Error};
use pellucid_numeration::{Colouring, Slope, System};
use std::sync::Arc;

/// An infinite word: one letter at each index, however the index is padded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Word {
    /// The base of the index.
    pub base: Arc<Base>,
    /// The minimal automaton.
    pub machine: Arc<Machine>,
}

/// The characteristic word of a slope from index 1, with 0 at index 0. Obligations call it `C`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sturmian {
    /// The slope.
    pub slope: Slope,
    /// The word.
    pub word: Word,
}

/// How often one letter occurs at the indices 1 to n of a characteristic word, modulo some number.
/// Obligations call it `K0` or `K1`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counter {
    /// The word whose letters are counted.
    pub sturmian: Arc<Verified<Sturmian>>,
    /// Whether the letter is 1, rather than 0.
    pub ones: bool,
    /// The modulus.
    pub modulus: usize,
    /// The count, as a word.
    pub word: Word,
}

/// The balanced word of a colouring, from index 0. Obligations call it `X`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Balanced {
    /// Its definition.
    pub colouring: Colouring,
    /// The counts of zeros and of ones, modulo the periods of the words that replace them.
    pub counters: [Arc<Verified<Counter>>; 2],
    /// The word.
    pub word: Word,
}

impl Verified<Sturmian> {
    /// The same machine, known only to be a word.
    pub fn as_word(&self) -> Verified<Word> {
        Verified { value: self.word.clone(), obligations: self.obligations.clone() }
    }
}

impl Verified<Balanced> {
    /// The same machine, known only to be a word.
    pub fn as_word(&self) -> Verified<Word> {
        Verified { value: self.word.clone(), obligations: self.obligations.clone() }
    }
}

/// Proves that `candidate` defines an infinite word. That is all that can be asked of a machine
/// with no definition.
pub fn verify_word(
    candidate: &Automaton,
    base: &Arc<Base>,
    budget: &Budget,
) -> Result<Verified<Word>, Failure> {
    let mut proof = Proof::new("X", Kind::Word, &["n"], candidate, base, budget)?;
    proof.require("total", "there is a letter at every index", "An X[n]=X[n]", &[&["n"]])?;
    Ok(proof.conclude(|machine| Word { base: base.clone(), machine }))
}

/// Proves `candidate` equal to the trailing-zeros rule, which gives the characteristic word
/// (Allouche and Shallit, *Automatic Sequences*, Theorem 9.1.15).
pub fn verify_sturmian(
    candidate: &Automaton,
    slope: &Slope,
    representations: &Verified<Representations>,
    order: Order,
    budget: &Budget,
) -> Result<Verified<Sturmian>, Failure> {
    if representations.system != System::ostrowski(slope) {
        return Err(Error::bad_input(format!(
            "{} is not the Ostrowski system of {slope}",
            representations.system
        ))
        .into());
    }
    let base = representations.base(order);
    let mut proof = Proof::new("C", Kind::Word, &["n"], candidate, base, budget)?;
    proof.require("sturmian_start", "the letter at index 0 is 0", "An n=0 => C[n]=@0", &[&["n"]])?;
    let nonzero: Vec<String> = (1..base.radix())
        .map(|digit| if digit < 10 { digit.to_string() } else { format!("[{digit}]") })
        .collect();
    let nonzero = nonzero.join("|");
    let pattern =
        if order == Order::Msd { format!(".*({nonzero})0(00)*") } else { format!("(00)*0({nonzero}).*") };
    proof.define_pattern("odd_zeros", &pattern)?;
    // A slope above 1/2 is written in the system of 1 − α, whose word has the letters exchanged.
    let (odd, even) = if slope.is_steep() { (0, 1) } else { (1, 0) };
    proof.require(
        "sturmian_rule",
        &format!(
            "from index 1, the letter is {odd} after an odd number of trailing zeros, and otherwise {even}"
        ),
        &format!("An n>0 => (($odd_zeros(n) => C[n]=@{odd}) & (~$odd_zeros(n) => C[n]=@{even}))"),
        &[&["n"]],
    )?;
    Ok(proof
        .conclude(|machine| Sturmian { slope: slope.clone(), word: Word { base: base.clone(), machine } }))
}

/// Proves by induction that `candidate` counts the ones, or else the zeros, modulo `modulus`.
pub fn verify_counter(
    candidate: &Automaton,
    sturmian: &Arc<Verified<Sturmian>>,
    ones: bool,
    modulus: usize,
    budget: &Budget,
) -> Result<Verified<Counter>, Failure> {
    let (bit, base) = (u8::from(ones), &sturmian.word.base);
    let (k, last) = (
        format!("K{bit}"),
        modulus.checked_sub(1).ok_or_else(|| Error::bad_input("a modulus must be positive"))?,
    );
    let mut proof = Proof::new(&k, Kind::Word, &["n"], candidate, base, budget)?;
    proof.given("C", &sturmian.word.machine);
    proof.require(
        &format!("count{bit}_start"),
        &format!("the count of {bit}s starts at 0"),
        &format!("An n=0 => {k}[n]=@0"),
        &[&["n"]],
    )?;
    proof.define_successor()?;
    let advances = format!("({k}[m]=@{last} & {k}[n]=@0) | ({k}[m]<@{last} & {k}[n]={k}[m]+@1)");
    let holds = |letters: &[Output]| {
        let &[Some(letter), Some(before), Some(after)] = letters else { return false };
        if letter != Letter::from(bit) {
            return after == before;
        }
        let (before, after, last) = (i128::from(before), i128::from(after), last as i128);
        (before == last && after == 0) || (before < last && after == before + 1)
    };
    proof.require_step(
        &format!("count{bit}_step"),
        &format!("the count goes up by one, modulo {modulus}, at each {bit} and nowhere else"),
        &Step {
            sentence: format!(
                "Am,n $successor(m,n) => ((C[n]!=@{bit} => {k}[n]={k}[m]) & (C[n]=@{bit} => ({advances})))"
            ),
            reads: &[("C", Index::N), (&k, Index::M), (&k, Index::N)],
            holds: &holds,
        },
    )?;
    Ok(proof.conclude(|machine| Counter {
        sturmian: sturmian.clone(),
        ones,
        modulus,
        word: Word { base: base.clone(), machine },
    }))
}

/// Proves that `candidate` replaces each zero and each one by the letter of its constant-gap word
/// that the count so far selects.
pub fn verify_balanced(
    candidate: &Automaton,
    colouring: &Colouring,
    counters: &[Arc<Verified<Counter>>; 2],
    budget: &Budget,
) -> Result<Verified<Balanced>, Failure> {
    let Word { base, machine: sturmian } = &counters[0].sturmian.word;
    let suits = |bit: usize| {
        let counter = &counters[bit];
        (usize::from(counter.ones), counter.modulus, &counter.sturmian.slope)
            == (bit, colouring.words()[bit].period(), colouring.slope())
            && counter.word.base.is_same(base)
    };
    if !(suits(0) && suits(1)) {
        return Err(Error::bad_input("the counters are not those of this colouring").into());
    }
    let mut proof = Proof::new("X", Kind::Word, &["n"], candidate, base, budget)?;
    proof.given("C", sturmian);
    proof.define_successor()?;
    for (bit, (colours, counter)) in colouring.words().iter().zip(counters).enumerate() {
        let k = format!("K{bit}");
        proof.given(&k, &counter.word.machine);
        let cases: Vec<String> = colours
            .letters()
            .iter()
            .enumerate()
            .map(|(count, letter)| format!("({k}[m]=@{count} => X[m]=@{letter})"))
            .collect();
        let holds = |letters: &[Output]| {
            let &[Some(letter), Some(count), colour] = letters else { return false };
            let selected = usize::try_from(count).ok().and_then(|count| colours.letters().get(count));
            usize::try_from(letter) != Ok(bit) || selected.is_some_and(|&own| colour == Some(own.into()))
        };
        proof.require_step(
            &format!("replace{bit}"),
            &format!("the {bit}s are replaced by {colours} repeated"),
            &Step {
                sentence: format!("Am,n ($successor(m,n) & C[n]=@{bit}) => ({})", cases.join(" & ")),
                reads: &[("C", Index::N), (&k, Index::M), ("X", Index::M)],
                holds: &holds,
            },
        )?;
    }
    let word = |machine| Word { base: base.clone(), machine };
    Ok(proof.conclude(|machine| Balanced {
        colouring: colouring.clone(),
        counters: counters.clone(),
        word: word(machine),
    }))
}
