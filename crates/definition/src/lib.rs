//! Definitions as papers write them: morphisms, and systems of equations.
//!
//! This crate only reads. The oracle and the verifier each give the parsed text its meaning, and share nothing else.
//! `docs/definitions.md` in the repository has the language.
//!
//! ```
//! use pellucid_definition::Definition;
//!
//! let Definition::Equations(system) = "G(0)=0; G(n)=n-G(G(n-1))".parse()? else { unreachable!() };
//! assert_eq!((system.names()[0].text.as_str(), system.equations().len()), ("G", 2));
//! # Ok::<(), pellucid_core::Error>(())
//! ```

mod equations;
mod morphic;

pub use equations::{
    Atom, Body, Call, Comparison, Condition, Equation, Equations, Floor, Name, NameId, Pattern, Set, Sum,
    Surd, Variable,
};
pub use morphic::{ARROWS, Letter, Morphic, Morphism};

use pellucid_core::Error;
use std::str::FromStr;

/// The longest text, in bytes.
const MAX_BYTES: usize = 1 << 16;

/// A parsed definition. The spans in it and in its errors are places in the text.
#[derive(Clone, Debug)]
pub enum Definition {
    /// The fixed point of a morphism, or its image.
    Morphic(Morphic),
    /// Sequences and relations that are given by equations.
    Equations(Equations),
}

impl FromStr for Definition {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if text.len() > MAX_BYTES {
            return Err(Error::bad_input(format!("a definition may have at most {MAX_BYTES} bytes")));
        }
        let text = without_comments(text);
        if text.trim().is_empty() {
            return Err(Error::bad_input(
                "the definition is empty; write one such as `a(0)=0; a(n)=n-a(a(n-1))` or `0->01, 1->0`",
            ));
        }
        if morphic::starts_with_rule(&text) {
            Morphic::parse(&text).map(Definition::Morphic)
        } else {
            Equations::parse(&text).map(Definition::Equations)
        }
    }
}

/// `text` with blanks for each `#` and the rest of its line, and for a byte order mark. No byte moves.
fn without_comments(text: &str) -> String {
    let line = |line: &str| {
        let code = line.split('#').next().unwrap_or(line);
        code.replace('\u{feff}', "   ") + &" ".repeat(line.len() - code.len())
    };
    Vec::from_iter(text.split('\n').map(line)).join("\n")
}
