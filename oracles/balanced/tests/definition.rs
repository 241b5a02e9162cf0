//! The oracles against words built by concatenation.

use num_bigint::BigUint;
use pellucid_automata::{Budget, Order};
use pellucid_numeration::{Colouring, Slope};

/// A prefix of the characteristic word, as a standard word.
fn standard_word(slope: &Slope) -> Vec<usize> {
    let (mut older, mut newer) = (vec![1], vec![0]);
    for (at, quotient) in slope.quotients().enumerate().take_while(|(at, _)| *at < 9) {
        let next = [newer.repeat(quotient as usize - usize::from(at == 0)), older].concat();
        older = std::mem::replace(&mut newer, next);
    }
    newer
}

#[test]
fn letters_are_those_of_the_coloured_standard_word() {
    for [slope, zeros, ones] in
        [["[0;(2)]", "0102", "34"], ["[0;1,1,3,(1,2,1)]", "01", "234526432546"], ["[0;4,(1,3)]", "abc", "z"]]
    {
        let colouring =
            Colouring::new(slope.parse().unwrap(), zeros.parse().unwrap(), ones.parse().unwrap()).unwrap();
        let mut sturmian =
            pellucid_oracle_sturmian::characteristic(colouring.slope(), Order::Msd, &Budget::default())
                .unwrap();
        let mut balanced =
            pellucid_oracle_balanced::word(&colouring, Order::Lsd, &Budget::default()).unwrap();
        let mut colours = colouring.words().each_ref().map(|word| word.letters().iter().cycle());
        for (n, bit) in standard_word(colouring.slope()).into_iter().enumerate() {
            let (index, next) = (balanced.word(&[n.into()], n % 3), sturmian.word(&[(n + 1).into()], 1));
            assert_eq!(sturmian.output(&next).unwrap(), Some(bit as i32));
            assert_eq!(balanced.output(&index).unwrap(), colours[bit].next().map(|&letter| letter.into()));
        }
        let far = BigUint::from(10u32).pow(100);
        let bit = sturmian.output_at(&[&far + 1u32]).unwrap().unwrap();
        assert!(
            colouring.words()[bit as usize]
                .letters()
                .contains(&(balanced.output_at(&[far]).unwrap().unwrap() as u8))
        );
    }
}
