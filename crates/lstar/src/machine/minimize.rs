//! Minimization by Hopcroft's partition refinement.

use super::{Machine, State, inputs};
use hashbrown::HashMap;

/// The classes of equivalent states that the start reaches, in breadth-first order.
pub(super) struct Quotient {
    /// One state of each class.
    pub members: Vec<State>,
    /// The table of transitions between classes.
    pub transitions: Vec<State>,
}

impl Quotient {
    pub fn of(machine: &impl Machine) -> Self {
        let classes = classes(machine);
        let mut numbers = vec![None; classes.len()];
        numbers[classes[machine.start().index()]] = Some(State(0));
        let mut quotient = Quotient { members: vec![machine.start()], transitions: Vec::new() };
        let mut at = 0;
        while let Some(&member) = quotient.members.get(at) {
            for next in inputs(machine).map(|input| machine.step(member, input)) {
                let number = numbers[classes[next.index()]].get_or_insert_with(|| {
                    quotient.members.push(next);
                    State(quotient.members.len() as u32 - 1)
                });
                quotient.transitions.push(*number);
            }
            at += 1;
        }
        quotient
    }
}

/// The states, class by class, so that a class splits in time proportional to the part that leaves it.
struct Partition {
    class_of: Vec<usize>,
    members: Vec<Vec<State>>,
    /// Where each state is among the members of its class.
    places: Vec<usize>,
}

impl Partition {
    fn enter(&mut self, state: State, class: usize) {
        self.members.resize_with(self.members.len().max(class + 1), Vec::new);
        (self.class_of[state.index()], self.places[state.index()]) = (class, self.members[class].len());
        self.members[class].push(state);
    }

    fn leave(&mut self, state: State) {
        let (members, place) = (&mut self.members[self.class_of[state.index()]], self.places[state.index()]);
        members.swap_remove(place);
        members.get(place).inspect(|moved| self.places[moved.index()] = place);
    }
}

fn classes(machine: &impl Machine) -> Vec<usize> {
    let (count, symbols) = (machine.state_count(), machine.alphabet().len());
    let mut partition = Partition { class_of: vec![0; count], members: Vec::new(), places: vec![0; count] };
    let mut sources = vec![Vec::new(); count * symbols];
    let mut by_outputs = HashMap::new();
    for state in (0..count as u32).map(State) {
        let row: Vec<_> = inputs(machine).map(|input| machine.move_output(state, input)).collect();
        let fresh = by_outputs.len();
        partition.enter(state, *by_outputs.entry((machine.state_output(state), row)).or_insert(fresh));
        for input in inputs(machine) {
            sources[machine.step(state, input).index() * symbols + input.index()].push(state);
        }
    }

    let mut splitters: Vec<usize> = (0..partition.members.len()).collect();
    let mut waiting = vec![true; splitters.len()];
    while let Some(splitter) = splitters.pop() {
        waiting[splitter] = false;
        let targets = partition.members[splitter].clone();
        for input in 0..symbols {
            let entering = targets.iter().flat_map(|target| &sources[target.index() * symbols + input]);
            let mut entering: Vec<_> =
                entering.map(|&state| (partition.class_of[state.index()], state)).collect();
            entering.sort_unstable();
            for part in entering.chunk_by(|a, b| a.0 == b.0) {
                let (old, new) = (part[0].0, partition.members.len());
                if part.len() == partition.members[old].len() {
                    continue;
                }
                for &(_, state) in part {
                    partition.leave(state);
                    partition.enter(state, new);
                }
                // Of the two halves of a class that has served as a splitter, the smaller is enough.
                let next = if waiting[old] || part.len() <= partition.members[old].len() { new } else { old };
                waiting.push(false);
                waiting[next] = true;
                splitters.push(next);
            }
        }
    }
    partition.class_of
}
