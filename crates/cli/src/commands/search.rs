//! `search`.

use super::Context;
use pellucid_exponent::{Ending, Search};
use pellucid_logic::Error;
use serde_json::json;

pub fn run(
    context: &Context<'_>,
    letters: usize,
    (numerator, denominator): (u64, u64),
    max_length: usize,
) -> Result<(), Error> {
    let console = context.console;
    console.set_status("searching".into());
    let result = Search::new(letters, numerator, denominator, max_length)?.run(context.workshop().budget());
    let (longest, count, visited, exhausted) =
        (result.longest, result.count, result.visited, result.ending == Ending::Exhausted);
    let words = &result.words[..if exhausted { result.words.len() } else { result.words.len().min(1) }];
    console.record(json!({ "longest": longest, "words": words, "count": count, "visited": visited, "exhausted": exhausted }));
    console.line(if exhausted {
        format!("longest: {longest}; {count} words of that length up to renaming, in a tree of {visited}")
    } else {
        format!("longest: at least {longest}")
    });
    words.iter().for_each(|word| console.line(word));
    match result.ending {
        Ending::Exhausted => Ok(()),
        Ending::MaxLength => Err(Error::undecided(format!(
            "a word reached --max-length {max_length}, so the search may never end"
        ))),
        Ending::Stopped(limit) => Err(limit.into()),
    }
}
