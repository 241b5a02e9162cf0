//! Any algorithm, as the learner of a system drives it: from a tree of answers to a hypothesis.

use crate::lsharp::LSharp;
use crate::machine::inputs;
use crate::refiner::Refiner;
use crate::system::{Label, Node, Probe};
use crate::table::LStar;
use crate::teacher::{Outputs, SystemTeacher};
use crate::ttt::Ttt;
use crate::{Algorithm, Error, Input, Mealy, Model, Moore, State};

pub(crate) enum Engine {
    LSharp(LSharp),
    LStar(LStar<Input, Outputs>),
    Ttt(Ttt<Input, Outputs>),
}

impl Engine {
    pub fn new(algorithm: Algorithm, probe: &mut dyn Probe) -> Result<Self, Error> {
        let (symbols, blank) = (probe.tree().input_count(), Moore::blank(probe.tree().inputs().collect()));
        let teacher = &mut SystemTeacher(probe);
        Ok(match algorithm {
            Algorithm::LSharp => Engine::LSharp(LSharp::new(symbols)),
            Algorithm::Angluin => Engine::LStar(LStar::new(blank, true, teacher)?),
            Algorithm::RivestSchapire => Engine::LStar(LStar::new(blank, false, teacher)?),
            Algorithm::Ttt | Algorithm::EagerTtt => Engine::Ttt(Ttt::new(blank, false, teacher)?),
        })
    }

    /// Whether it can go on after an error. The others are made anew, which the cache makes cheap.
    pub fn survives_errors(&self) -> bool {
        matches!(self, Engine::LSharp(_))
    }

    /// A hypothesis that agrees with all that is revealed of the tree.
    pub fn hypothesis(
        &mut self,
        probe: &mut dyn Probe,
        checks_loops: bool,
    ) -> Result<Model<Input, Label>, Error> {
        match self {
            Engine::LSharp(learner) if checks_loops => learner.checked_hypothesis(probe),
            Engine::LSharp(learner) => learner.hypothesis(probe),
            Engine::LStar(learner) => consistent(learner, probe),
            Engine::Ttt(learner) => consistent(learner, probe),
        }
    }
}

fn consistent<R>(refiner: &mut R, probe: &mut dyn Probe) -> Result<Model<Input, Label>, Error>
where
    R: for<'a> Refiner<Input, SystemTeacher<'a>>,
{
    loop {
        let hypothesis = labelled(refiner, probe)?;
        let Some(&wrong) = probe.tree().disagreements(&hypothesis, false).first() else {
            return Ok(hypothesis);
        };
        let (word, expected) = (probe.tree().word(wrong), vec![probe.tree().label(wrong)]);
        refiner.refine(&word, &expected, &mut SystemTeacher(probe))?;
    }
}

/// The refiner's states and transitions, with the outputs that their access words have in the tree.
fn labelled<R>(refiner: &R, probe: &mut dyn Probe) -> Result<Model<Input, Label>, Error>
where
    R: for<'a> Refiner<Input, SystemTeacher<'a>>,
{
    let skeleton = refiner.hypothesis();
    let (alphabet, states) = (skeleton.alphabet().to_vec(), (0..skeleton.state_count() as u32).map(State));
    if probe.tree().initial.is_some() {
        let outputs = states.map(|state| skeleton.output(state)[0]).collect();
        return Ok(Moore::new(alphabet, skeleton.transitions.clone(), outputs)
            .expect("the same table")
            .into());
    }
    let mut transitions = Vec::new();
    for state in states {
        let access = refiner
            .access_word(state)
            .into_iter()
            .try_fold(Node::ROOT, |node, input| probe.extend(node, input))?;
        for input in inputs(skeleton) {
            let node = probe.run(access, &[input])?;
            transitions.push((skeleton.step(state, input), probe.tree().label(node)));
        }
    }
    Ok(Mealy::new(alphabet, transitions).expect("the same table").into())
}
