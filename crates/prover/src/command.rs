//! Splitting a script into commands, and reading each.

use pellucid_automata::format::excerpt;
use pellucid_logic::{Error, Span, nearest};

/// Each command that we run, and its form.
const FORMS: [(&str, &str); 14] = [
    ("eval", "eval NAME \"PREDICATE\""),
    ("def", "def NAME \"PREDICATE\""),
    ("reg", "reg NAME BASE… \"EXPRESSION\""),
    ("macro", "macro NAME \"TEXT\""),
    ("ost", "ost NAME [PREPERIOD] [PERIOD]"),
    ("morphism", "morphism NAME \"0->01 1->10\""),
    ("promote", "promote NAME MORPHISM"),
    ("image", "image NAME MORPHISM WORD"),
    ("combine", "combine NAME RELATION[=LETTER]…"),
    ("load", "load FILE"),
    ("test", "test RELATION COUNT"),
    ("inf", "inf RELATION"),
    ("quit", "quit"),
    ("exit", "exit"),
];

/// Walnut's other commands.
const REFUSED: &str = "alphabet clear cls concat convert describe draw export fixleadzero fixtrailzero help intersect join \
                       leftquo minimize reverse rightquo rsplit split star transduce union";

const MAX_NAME: usize = 200;

/// A piece of the script. The span of a quoted piece leaves out the quotes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece<'a> {
    pub text: &'a str,
    pub span: Span,
    quoted: bool,
}

#[derive(Debug)]
pub(crate) enum Command<'a> {
    /// The variables that Walnut would write matrices for come between the name and the predicate.
    Evaluate {
        name: Option<Piece<'a>>,
        matrices: Option<Span>,
        predicate: Piece<'a>,
    },
    Regex {
        name: Piece<'a>,
        tracks: String,
        tracks_span: Span,
        pattern: Piece<'a>,
    },
    Macro {
        name: Piece<'a>,
        text: Piece<'a>,
    },
    Ostrowski {
        name: Piece<'a>,
        preperiod: Vec<u32>,
        period: Vec<u32>,
    },
    Morphism {
        name: Piece<'a>,
        rules: Piece<'a>,
    },
    Promote {
        name: Piece<'a>,
        morphism: Piece<'a>,
    },
    Image {
        name: Piece<'a>,
        morphism: Piece<'a>,
        word: Piece<'a>,
    },
    Combine {
        name: Piece<'a>,
        parts: Vec<(Piece<'a>, i32)>,
    },
    Load(Piece<'a>),
    Test {
        relation: Piece<'a>,
        count: usize,
    },
    Infinite(Piece<'a>),
    Quit,
}

/// Reads the commands of a script one at a time.
pub(crate) struct Commands<'a> {
    text: &'a str,
    at: usize,
}

/// The length of the longest start of `text` that leaves no command unfinished.
pub fn complete_length(text: &str) -> usize {
    let (mut commands, mut length) = (Commands::new(text), 0);
    loop {
        match commands.pieces() {
            Ok(Some(_)) => length = commands.at,
            Ok(None) => return text.len(),
            Err(_) => return length,
        }
    }
}

impl<'a> Commands<'a> {
    pub fn new(text: &'a str) -> Self {
        Commands { text, at: 0 }
    }

    /// The pieces of the next command. It fails only if the text ends inside the command.
    fn pieces(&mut self) -> Result<Option<Vec<Piece<'a>>>, Error> {
        let mut pieces: Vec<Piece<'a>> = Vec::new();
        loop {
            let rest = self.text[self.at..].trim_start();
            let start = self.text.len() - rest.len();
            let unclosed = |what: &str| {
                Error::bad_input(format!("this {what} is never closed")).at(Span { start, end: start + 1 })
            };
            let length = match rest.chars().next() {
                None => {
                    let unended = |last: &Piece<'_>| {
                        Error::bad_input("the command does not end with `;`, `:` or `::`").at(last.span)
                    };
                    return pieces.last().map_or(Ok(None), |last| Err(unended(last)));
                }
                Some(mark @ ('#' | ';' | ':')) => {
                    self.at = start + if mark == '#' { rest.find('\n').unwrap_or(rest.len()) } else { 1 };
                    if mark == '#' || pieces.is_empty() {
                        continue;
                    }
                    return Ok(Some(pieces));
                }
                Some('"') => rest[1..].find('"').ok_or_else(|| unclosed("quote"))? + 2,
                Some('[') => rest
                    .find([']', ';'])
                    .ok_or_else(|| unclosed("bracket"))
                    .map(|end| end + usize::from(rest[end..].starts_with(']')))?,
                Some('=') => 1,
                Some(_) => {
                    rest.find(|c: char| c.is_whitespace() || "#;:\"[=".contains(c)).unwrap_or(rest.len())
                }
            };
            let quotes = usize::from(rest.starts_with('"'));
            let span = Span { start: start + quotes, end: start + length - quotes };
            pieces.push(Piece { text: &self.text[span.start..span.end], span, quoted: quotes == 1 });
            self.at = start + length;
        }
    }

    /// The next command and its span.
    pub fn next(&mut self) -> Result<Option<(Command<'a>, Span)>, Error> {
        while let Some(pieces) = self.pieces()? {
            let directives =
                pieces.iter().take_while(|piece| !piece.quoted && piece.text.starts_with('[')).count();
            if let Some(other) = pieces[..directives]
                .iter()
                .find(|piece| !piece.text[1..].trim_start().starts_with("strategy"))
            {
                let message = format!(
                    "the metacommand `{}` is not supported; only `[strategy …]` is accepted",
                    excerpt(other.text)
                );
                return Err(Error::bad_input(message).at(other.span));
            }
            if let [keyword, operands @ ..] = &pieces[directives..] {
                let span = keyword.span.to(pieces[pieces.len() - 1].span);
                return Ok(Some((command(keyword, operands).map_err(|error| error.at(span))?, span)));
            }
        }
        Ok(None)
    }
}

/// A name becomes a file name, so nothing but an identifier will do.
fn name<'a>(piece: &Piece<'a>) -> Result<Piece<'a>, Error> {
    let text = piece.text;
    let identifier = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if identifier && !piece.quoted && text.len() <= MAX_NAME {
        return Ok(*piece);
    }
    let message = format!(
        "`{}` is not a name: use a letter, then up to {MAX_NAME} letters, digits and `_`",
        excerpt(text)
    );
    Err(Error::bad_input(message).at(piece.span))
}

fn number<T: std::str::FromStr>(text: &str, span: Span) -> Result<T, Error> {
    text.parse()
        .map_err(|_| Error::bad_input(format!("`{}` is not a number that fits here", excerpt(text))).at(span))
}

fn quotients(piece: &Piece<'_>) -> Result<Vec<u32>, Error> {
    let inside = piece.text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let inside = inside
        .ok_or_else(|| Error::bad_input("expected numbers in brackets, as in [0 1 3]").at(piece.span))?;
    inside
        .split(|c: char| c.is_whitespace() || c == ',')
        .filter(|item| !item.is_empty())
        .map(|item| number(item, piece.span))
        .collect()
}

fn combined<'a>(mut rest: &[Piece<'a>]) -> Result<Vec<(Piece<'a>, i32)>, Error> {
    let mut parts = Vec::new();
    while let [relation, after @ ..] = rest {
        let (letter, after) = match after {
            [Piece { text: "=", .. }, letter, after @ ..] => (number(letter.text, letter.span)?, after),
            _ => (parts.len() as i32 + 1, after),
        };
        parts.push((name(relation)?, letter));
        rest = after;
    }
    Ok(parts)
}

fn command<'a>(keyword: &Piece<'a>, operands: &[Piece<'a>]) -> Result<Command<'a>, Error> {
    let cover = |pieces: &[Piece<'_>]| pieces.iter().map(|piece| piece.span).reduce(Span::to);
    let bare = |pieces: &[Piece<'_>]| pieces.iter().all(|piece| !piece.quoted);
    Ok(match (keyword.text, operands) {
        ("eval" | "def", [names @ .., predicate]) if predicate.quoted && bare(names) => {
            let names = names.iter().map(name).collect::<Result<Vec<_>, _>>()?;
            Command::Evaluate {
                name: names.first().copied(),
                matrices: names.get(1..).and_then(cover),
                predicate: *predicate,
            }
        }
        ("reg", [new, tracks @ .., pattern]) if pattern.quoted && bare(tracks) && !tracks.is_empty() => {
            Command::Regex {
                name: name(new)?,
                tracks: tracks.iter().map(|piece| piece.text).collect::<Vec<_>>().join(" "),
                tracks_span: cover(tracks).unwrap_or(new.span),
                pattern: *pattern,
            }
        }
        ("macro", [new, text]) if text.quoted => Command::Macro { name: name(new)?, text: *text },
        ("ost", [new, preperiod, period]) => Command::Ostrowski {
            name: name(new)?,
            preperiod: quotients(preperiod)?,
            period: quotients(period)?,
        },
        ("morphism", [new, rules]) if rules.quoted => Command::Morphism { name: name(new)?, rules: *rules },
        ("promote", [new, morphism]) => Command::Promote { name: name(new)?, morphism: name(morphism)? },
        ("image", [new, morphism, word]) => {
            Command::Image { name: name(new)?, morphism: name(morphism)?, word: name(word)? }
        }
        ("combine", [new, parts @ ..]) if !parts.is_empty() => {
            Command::Combine { name: name(new)?, parts: combined(parts)? }
        }
        ("load", [file]) => Command::Load(*file),
        ("test", [relation, count]) => {
            Command::Test { relation: name(relation)?, count: number::<u16>(count.text, count.span)?.into() }
        }
        ("inf", [relation]) => Command::Infinite(name(relation)?),
        ("quit" | "exit", []) => Command::Quit,
        (word, _) => {
            let known = FORMS.map(|(known, _)| known);
            let message = match FORMS.iter().find(|(known, _)| *known == word) {
                Some((_, form)) => format!("expected `{form};`"),
                None if REFUSED.split_whitespace().any(|refused| refused == word) => {
                    format!(
                        "Walnut's command `{word}` is not supported; the commands are {}",
                        known.join(", ")
                    )
                }
                None => format!("unknown command `{}`{}", excerpt(word), nearest(word, known)),
            };
            return Err(Error::bad_input(message).at(keyword.span));
        }
    })
}
