//! A known machine as the system.

use crate::symbols::check_inputs;
use crate::{Error, quoted, spell};
use pellucid_lstar::{Input, Machine, Mealy, Model, Moore, State, TextModel};

/// The minimal machine that does what `known` does on `inputs`, or else on all its inputs. Those are sorted,
/// so that the cost of learning does not depend on the order of the lines in a file.
pub fn restrict(known: &TextModel, inputs: Option<&[String]>) -> Result<TextModel, Error> {
    let model = known.model().minimized();
    let mut sorted = model.alphabet().to_vec();
    sorted.sort();
    inputs.map_or(Ok(()), check_inputs)?;
    let alphabet = inputs.unwrap_or(&sorted).to_vec();
    let place = |symbol: &String| {
        model.input(symbol).ok_or_else(|| {
            Error::bad_input(format!(
                "the machine has no input {}; it reads {}",
                quoted(symbol),
                spell(&sorted)
            ))
        })
    };
    let places: Vec<Input> = alphabet.iter().map(place).collect::<Result<_, _>>()?;

    // A minimized machine starts in state 0, as a new one does.
    let states = || (0..model.state_count() as u32).map(State);
    let moves = states().flat_map(|state| places.iter().map(move |&input| (state, input)));
    let restricted = match &model {
        Model::Moore(moore) => {
            let targets = moves.map(|(state, input)| moore.step(state, input)).collect();
            let outputs = states().map(|state| moore.output(state).clone()).collect();
            Moore::new(alphabet, targets, outputs).map(Model::from)
        }
        Model::Mealy(mealy) => {
            let each = |(state, input)| (mealy.step(state, input), mealy.move_output(state, input).clone());
            Mealy::new(alphabet, moves.map(each).collect()).map(Model::from)
        }
    };
    let restricted = restricted.and_then(|model| TextModel::new(known.kind(), model.minimized()));
    Ok(restricted.expect("the table is whole, and has the known machine's outputs"))
}
