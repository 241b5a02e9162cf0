//! Keeps text from users' files as text in each format.

use std::fmt::Write;

/// Whether `c` could steer a terminal, reorder the text around it, or make XML ill-formed.
fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// `text` on one line, with nothing unprintable in it.
pub(crate) fn one_line(text: &str) -> String {
    let shown = |c: char| match c {
        _ if c.is_whitespace() => ' ',
        _ if is_unprintable(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(shown).collect()
}

/// `text` as the content of an HTML or SVG element, or of a quoted attribute. Tabs and line ends are
/// kept; other control characters become U+FFFD.
pub fn escape_html(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            '\t' | '\n' | '\r' => escaped.push(c),
            _ if is_unprintable(c) => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// The lines as one quoted DOT label.
pub(crate) fn dot_label(lines: &[String]) -> String {
    // Graphviz refuses a quoted string of 16 KiB, but joins shorter ones with `+`.
    const PIECE: usize = 2000;
    let lines: Vec<String> = lines.iter().map(|line| one_line(line)).collect();
    let mut quoted = String::from('"');
    for (count, c) in (1..).zip(lines.join("\n").chars()) {
        match c {
            '\n' => quoted.push_str("\\n"),
            '"' | '\\' => quoted.extend(['\\', c]),
            // Graphviz expands entities even in a plain label.
            '&' => quoted.push_str("&amp;"),
            _ => quoted.push(c),
        }
        if count % PIECE == 0 {
            quoted.push_str("\" + \"");
        }
    }
    quoted + "\""
}

/// The commands for U+03B1 to U+03C9, in order.
const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} \
                     pi rho varsigma sigma tau upsilon varphi chi psi omega";

fn math_command(c: char) -> Option<&'static str> {
    match c {
        'α'..='ω' => GREEK.split(' ').nth(c as usize - 'α' as usize),
        '→' => Some("rightarrow"),
        '≤' => Some("leq"),
        '≥' => Some("geq"),
        '≠' => Some("neq"),
        '×' => Some("times"),
        '√' => Some("surd"),
        '∞' => Some("infty"),
        '…' => Some("ldots"),
        _ => None,
    }
}

/// `text` for pdflatex with no package loaded. A character that it cannot set is shown by its code.
pub(crate) fn tex(text: &str) -> String {
    let mut escaped = String::new();
    for c in one_line(text).chars() {
        let _ = match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => write!(escaped, "\\{c}"),
            '\\' => write!(escaped, "\\textbackslash{{}}"),
            '^' => write!(escaped, "\\textasciicircum{{}}"),
            '~' => write!(escaped, "\\textasciitilde{{}}"),
            '<' => write!(escaped, "\\textless{{}}"),
            '>' => write!(escaped, "\\textgreater{{}}"),
            '|' => write!(escaped, "\\textbar{{}}"),
            '"' => write!(escaped, "\\texttt{{\\char34}}"),
            // The braces break ligatures such as `--`.
            '-' | '`' | '\'' => write!(escaped, "{{{c}}}"),
            // Of the Latin-1 letters, only eth and thorn are missing from the default encoding.
            ' '..='~' | 'À'..='ÿ' if !"ÐðÞþ×".contains(c) => write!(escaped, "{c}"),
            // It also lacks the ogonek, and these other letters of Latin Extended-A.
            'Ā'..='ž' if !"ĄąĘęĮįŲųĐđĦħĸĿŀŉŊŋŦŧ".contains(c) => write!(escaped, "{c}"),
            '‘' | '’' | '“' | '”' | '–' | '—' => write!(escaped, "{{{c}}}"),
            _ => match math_command(c) {
                Some(command) => write!(escaped, "$\\{command}$"),
                None => write!(escaped, "[U+{:04X}]", u32::from(c)),
            },
        };
    }
    escaped
}
