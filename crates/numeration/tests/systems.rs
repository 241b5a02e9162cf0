//! Digits, names and recurrences against their definitions.

use num_bigint::{BigInt, BigUint};
use pellucid_numeration::{Colouring, ConstantGap, Numeration, Slope, System};

const SYSTEMS: [&str; 9] = [
    "10",
    "fib",
    "pell",
    "trib",
    "nara",
    "pisot4",
    "ost:[0;1,2,1,1,(1,1,1,2)]",
    "rec:3,-1:1,3",
    "rec:1,1:1,3,7",
];

fn system(text: &str) -> System {
    text.parse().unwrap()
}

#[test]
fn the_valid_words_in_dictionary_order_are_the_numbers_in_order() {
    for text in SYSTEMS {
        let (mut numeration, radix) = (Numeration::new(system(text)), system(text).radix());
        let words = (0..radix.pow(5))
            .map(|code| (0..5).rev().map(|place| code / radix.pow(place) % radix).collect::<Vec<u32>>());
        let values: Vec<BigUint> = words.filter_map(|word| numeration.value(word.into_iter())).collect();
        assert_eq!(values, (0..values.len()).map(BigUint::from).collect::<Vec<_>>(), "{text}");
        assert_eq!(BigUint::from(values.len()), *numeration.weight(5));
        for number in (0..300).map(|power| BigUint::from(3u32).pow(power) + power) {
            let digits = numeration.digits(&number);
            assert!(digits.iter().all(|&digit| digit < radix));
            assert_eq!(numeration.value(digits.into_iter()), Some(number));
        }
    }
}

#[test]
fn a_system_is_known_by_its_name_its_definition_and_its_weights() {
    for own in SYSTEMS.map(system) {
        assert_eq!((system(&own.name()), system(&own.to_string())), (own.clone(), own.clone()));
        let (weights, recurrence) = (own.weights(60), own.recurrence());
        assert_eq!(System::recognize(&weights).unwrap().weights(200), own.weights(200));
        for at in recurrence.span()..60 {
            let terms = recurrence
                .coefficients
                .iter()
                .zip(1..)
                .map(|(c, back)| c * BigInt::from(weights[at - back * recurrence.step].clone()));
            assert_eq!(terms.sum::<BigInt>(), weights[at].clone().into());
        }
    }
    assert_eq!(
        ["rec:1,1:1,2", "ost:[0;(1)]", "rec:2,1:1,2", "rec:10:1", "ost:[0;1,3,1,(2,2)]"]
            .map(|text| system(text).name()),
        ["fib", "fib", "pell", "10", "ost_4_1_p_2"]
    );
    for wrong in [
        "1",
        "rec:1:1",
        "rec:1,1:2,3",
        "rec:1,1:1",
        "ost:[0;1,2]",
        "ost:[1;(2)]",
        "ost:[0;0,(2)]",
        "ost:[0;()]",
        "rec:0:1,2",
        "x",
        "",
    ] {
        assert!(wrong.parse::<System>().is_err(), "{wrong}");
    }
}

#[test]
fn floors_agree_with_a_far_convergent() {
    for slope in ["[0;(2)]", "[0;(1)]", "[0;1,3,1,(2)]", "[0;7,(1,5,2)]", "[0;2,9,4,4,(3,1)]"]
        .map(|text| text.parse::<Slope>().unwrap())
    {
        let quotients: Vec<u32> = slope.quotients().take(600).collect();
        let (p, q) = quotients
            .iter()
            .rev()
            .fold((BigUint::ZERO, BigUint::from(1u32)), |(p, q), &a| (q.clone(), q * a + p));
        for n in (0..500u32).map(BigUint::from).chain([BigUint::from(10u32).pow(100)]) {
            assert_eq!(slope.surd().floor_times(&n), &n * &p / &q, "{slope} at {n}");
        }
    }
}

#[test]
fn colourings_need_constant_gaps_and_disjoint_letters() {
    let gap = |text: &str| text.parse::<ConstantGap>();
    assert_eq!(gap("01020102").unwrap().to_string(), "0102");
    assert!(["001", "0120", "", "A", "0 1"].iter().all(|text| gap(text).is_err()));
    assert!(Colouring::new("[0;(2)]".parse().unwrap(), gap("01").unwrap(), gap("12").unwrap()).is_err());
}
