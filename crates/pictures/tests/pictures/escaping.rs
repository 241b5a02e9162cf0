//! Titles and base names stay text.

use crate::machines::{cycle, pell_parity};
use pellucid_automata::{Machine, TrackLabel};
use pellucid_pictures::{dot, escape_html, exponent_plot, heat_map, svg, table, tikz};

fn with_base(mut machine: Machine, name: &str) -> Machine {
    machine.tracks[0] = TrackLabel::Base { name: name.into(), radix: machine.tracks[0].radix() };
    machine
}

#[test]
fn html() {
    assert_eq!(escape_html("<a b='c'>\"&amp;\0\n"), "&lt;a b=&#39;c&#39;&gt;&quot;&amp;amp;\u{fffd}\n");
}

#[test]
fn every_svg_can_be_inlined() {
    let text = "</svg><script>\0\u{ffff}";
    let labels = [text.to_string()];
    for picture in [
        svg(&with_base(pell_parity(), text), text).unwrap(),
        svg(&with_base(cycle(40, &[2]), text), text).unwrap(),
        heat_map(text, &labels, &labels, &[vec![Some(1)]]),
        exponent_plot(text, &[(1.0, 1.0)], 2.0, text),
    ] {
        assert!(picture.starts_with("<svg ") && picture.contains(" viewBox="));
        assert_eq!(picture.matches("</svg>").count(), 1);
        assert!(picture.matches("&lt;/svg&gt;&lt;script&gt;").count() >= 3);
        for banned in ["<script", "<style", " id=", "\0", "\u{ffff}"] {
            assert!(!picture.contains(banned), "{banned:?}");
        }
    }
}

#[test]
fn dot_strings_do_not_end_early() {
    let text = "\\\"] a -> b \\N&lt;\n\\";
    let source = dot(&with_base(pell_parity(), text), text);
    assert_eq!(source.matches(r#"\\\"] a -> b \\N&amp;lt; \\"#).count(), 2);
    let long = dot(&pell_parity(), &"é".repeat(50_000));
    assert!(long.split('"').all(|piece| piece.len() < 16_000));
}

#[test]
fn tex_commands_are_not_run() {
    let text = "}\\input{x}%^^5c$#&_~";
    let source = tikz(&with_base(pell_parity(), text), text).unwrap();
    let escaped =
        r"\}\textbackslash{}input\{x\}\%\textasciicircum{}\textasciicircum{}5c\$\#\&\_\textasciitilde{}";
    assert_eq!(source.matches(escaped).count(), 2);
    assert!(!source.contains("\\input") && !source.contains("^^"));
    assert!(tikz(&pell_parity(), "αω é 漢").unwrap().contains(r"{$\alpha$$\omega$ é [U+6F22]}"));
}

#[test]
fn a_table_cannot_steer_the_terminal() {
    let text = "\u{1b}[2J\r\n\u{202e}";
    let printed = table(&with_base(pell_parity(), text), text);
    assert!(!printed.contains(['\u{1b}', '\r', '\u{202e}']));
    assert_eq!(printed.lines().count(), table(&pell_parity(), "plain").lines().count());
}
