//! A system that is written in Rust, held to its kind.

use crate::symbols::{spell, truth};
use pellucid_core::text::excerpt;
use pellucid_lstar::{Kind, OracleError, System};

pub(crate) struct Checked<S> {
    pub system: S,
    pub kind: Kind,
    /// The inputs of a DFA since the last reset. No other kind refuses an output.
    pub word: Vec<String>,
}

impl<S> Checked<S> {
    fn output(&self, output: String) -> Result<String, OracleError> {
        if self.kind != Kind::Dfa {
            return Ok(output);
        }
        truth(&output).map(String::from).ok_or_else(|| {
            let (word, output) = (spell(&self.word), excerpt(&output));
            format!("on the word {word}, the system gave `{output}`; a DFA says true or false").into()
        })
    }
}

impl<S: System<Symbol = String, Output = String>> System for Checked<S> {
    type Symbol = String;
    type Output = String;

    fn reset(&mut self) -> Result<Option<String>, OracleError> {
        self.word.clear();
        match (self.kind, self.system.reset()?) {
            (Kind::Mealy, None) => Ok(None),
            (Kind::Mealy, Some(_)) => Err("the reset of a Mealy machine must give no output".into()),
            (kind, None) => Err(format!("the reset of a {} must give an output", kind.noun()).into()),
            (_, Some(output)) => self.output(output).map(Some),
        }
    }

    fn step(&mut self, symbol: &String) -> Result<String, OracleError> {
        self.word.extend((self.kind == Kind::Dfa).then(|| symbol.clone()));
        let output = self.system.step(symbol)?;
        self.output(output)
    }

    fn runs_batches(&self) -> bool {
        self.system.runs_batches()
    }

    fn announce(&mut self, words: Vec<Vec<String>>) {
        self.system.announce(words);
    }
}
