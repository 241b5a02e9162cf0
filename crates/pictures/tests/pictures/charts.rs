//! The charts.

use crate::xml::{attribute, elements, number, points, texts};
use pellucid_pictures::{exponent_plot, heat_map, search_plot};

#[test]
fn a_heat_map_colours_by_letter_and_leaves_none_blank() {
    let labels = [String::new(), "201".to_string()];
    let picture = heat_map("", &labels, &labels, &[vec![Some(7), None], vec![Some(-1), Some(7)]]);
    let fills: Vec<&str> = elements(&picture, "rect").iter().map(|rect| attribute(rect, "fill")).collect();
    assert!(fills[1] == fills[3] && fills[1] != fills[2]);
    assert_eq!(texts(&picture), ["7", "-1", "7", "ε", "201", "ε", "201", "output", "-1", "7", "none"]);
}

#[test]
fn periods_are_on_a_log_axis_and_the_limit_is_at_its_height() {
    let picture = exponent_plot("", &[(1.0, 1.0), (1e3, 1.25), (1e6, 1.5)], 1.5, "3/2");
    let dots = elements(&picture, "circle");
    for axis in ["cx", "cy"] {
        assert!((number(dots[0], axis) + number(dots[2], axis) - 2.0 * number(dots[1], axis)).abs() < 0.3);
    }
    let dashed = elements(&picture, "path").into_iter().find(|path| path.contains("dasharray")).unwrap();
    assert_eq!(points(dashed, "d")[0].1, number(dots[2], "cy"));
    assert!(["1000000", "1.5", "3/2"].iter().all(|label| texts(&picture).contains(label)));
}

#[test]
fn a_search_has_a_point_for_each_length_with_words_on_a_log_axis() {
    let picture = search_plot("", &[1, 30, 900, 0]);
    let dots = elements(&picture, "circle");
    assert_eq!(dots.len(), 3);
    for axis in ["cx", "cy"] {
        assert!((number(dots[0], axis) + number(dots[2], axis) - 2.0 * number(dots[1], axis)).abs() < 0.3);
    }
    assert!(number(dots[2], "cy") < number(dots[0], "cy") && texts(&picture).contains(&"1000"));
}

#[test]
fn odd_data_still_give_a_chart() {
    let odd =
        [(0.0, 1.0), (-1.0, 1.0), (f64::INFINITY, 1.0), (2.0, f64::NAN), (f64::MAX, 1e9), (1e-300, -1e9)];
    for picture in [
        exponent_plot("", &[], f64::NAN, ""),
        exponent_plot("", &[(1.0, 2.0)], 2.0, ""),
        exponent_plot("", &odd, f64::INFINITY, ""),
        search_plot("", &[]),
        search_plot("", &[0, u64::MAX]),
        heat_map("", &[], &[], &[vec![Some(1)]]),
        heat_map("", &["a".into(), "b".into()], &["c".into()], &[vec![Some(1), Some(2)]]),
    ] {
        assert!(!picture.contains("NaN") && !picture.contains("inf") && picture.len() < 20_000, "{picture}");
    }
}
