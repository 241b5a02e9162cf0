//! A proof as a Walnut home, for a sceptic to repeat.

use crate::files::{self, Files};
use crate::{Catalog, Error, Folder, Proved, Target, Workshop};
use pellucid_automata::format::walnut;
use pellucid_automata::{ACCEPT, Alphabet, Automaton, Kind, Machine, Order};
use pellucid_logic::Base;
use pellucid_verifier::{Adder, Obligation, Verified};
use std::path::Path;
use std::sync::Arc;

/// Walnut is slow on the five variables of the adder's step, or runs out of memory, so it gets the same statement with
/// the two successors applied one at a time.
const STEP_IN_STAGES: [&str; 3] = [
    "def adder_next_y \"?BASE Eu $successor(y,u) & $adder(x,u,z)\";",
    "def adder_next_yz \"?BASE Ev $successor(z,v) & $adder_next_y(x,y,v)\";",
    "eval adder_step \"?BASE Ax,y,z $adder(x,y,z) <=> $adder_next_yz(x,y,z)\";",
];

/// Machines, and the Walnut commands that prove them right.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WalnutProof {
    /// The machines that the commands name and do not define.
    pub machines: Vec<(String, Arc<Machine>)>,
    /// Comments and commands, one on a line. Every `eval` must print TRUE.
    pub script: String,
}

impl WalnutProof {
    /// The proof of a target, without that of its base's adder.
    pub fn of(proved: &Proved) -> Self {
        let mut proof = WalnutProof::default();
        proof.add(proved);
        proof
    }

    /// Adds the commands of `obligation`, if it has any, under a comment on what they mean.
    pub fn require(&mut self, obligation: &Obligation) {
        if !obligation.commands.is_empty() {
            self.script += &format!("\n# {}\n{}\n", obligation.meaning, obligation.commands.join("\n"));
        }
    }

    fn add(&mut self, proved: &Proved) {
        let base = proved.base();
        for (name, machine, obligations) in proved.parts() {
            self.machines.push((name.into(), machine.clone()));
            for mut obligation in obligations.iter().cloned() {
                let commands = &mut obligation.commands;
                if obligation.name == "adder_step" {
                    commands.pop();
                    commands.extend(STEP_IN_STAGES.map(|command| command.replace("BASE", base.name())));
                }
                commands.retain(|command| !self.script.contains(command));
                self.require(&obligation);
            }
        }
    }

    /// The machines in the libraries of the home `root`, and then the script, after `heading`, as its
    /// `Command Files/obligations.txt`.
    pub fn files(&self, root: &Path, heading: &str) -> Files {
        let machines = self.machines.iter().map(|(name, machine)| {
            (root.join(Folder::holding(machine.kind)).join(format!("{name}.txt")), walnut::write(machine))
        });
        let script =
            (root.join(Folder::Commands).join("obligations.txt"), format!("{heading}{}", self.script));
        machines.chain([script]).collect()
    }
}

/// The files of a Walnut home under `root` that holds the machines of a proof, and a script
/// `Command Files/obligations.txt` of its obligations. A word's come after those of its base's adder.
pub fn walnut_home(
    root: &Path,
    target: &Target,
    proved: &Proved,
    workshop: &Workshop,
) -> Result<Files, Error> {
    let (base, system) = (proved.base(), target.subject.system());
    let proofs = match proved {
        Proved::Adder(_) => vec![proved.clone()],
        _ => vec![Proved::Adder(workshop.adder(&system, base.order())?), proved.clone()],
    };
    Ok(home(root, &target.to_string(), &format!("the greedy representations of {system}"), &proofs))
}

/// The same for an adder in any base whose words stand for their ranks.
pub fn walnut_home_of_adder(root: &Path, adder: &Arc<Verified<Adder>>) -> Files {
    let target = format!("adder --base {}", adder.base.name());
    home(root, &target, "the representations, which count up in radix order", &[Proved::Adder(adder.clone())])
}

/// The home of `proofs`, the first of which is an adder. `given` says what the file of its base holds.
fn home(root: &Path, target: &str, given: &str, proofs: &[Proved]) -> Files {
    let base = proofs[0].base();
    let mut files = if walnut_knows(base) {
        Files::new()
    } else {
        files::custom_base_files(&root.join(Folder::Bases), base.name(), base, proofs[0].machine())
    };
    let heading = format!(
        "# The proof of `{target}`. Every eval must print TRUE.\n\
         # The sentences use order, equality and zero, and never the base's own addition.\n\
         # Each ranges over words of every length, so it covers every padding.\n\
         # Taken as given: {}/{}.txt holds {given}.\n",
        Folder::Bases,
        base.name(),
    );
    let mut proof = WalnutProof::default();
    proofs.iter().for_each(|proved| proof.add(proved));
    files.extend(proof.files(root, &heading));
    files
}

/// Whether Walnut needs no file for `base`, as for `msd_3` and `lsd_neg_2`.
pub fn walnut_knows(base: &Base) -> bool {
    Order::split_name(base.name())
        .is_some_and(|(_, rest)| rest.trim_start_matches("neg_").parse::<u32>().is_ok())
}

/// The files of `base` in the home `root`, for a script that never adds in it. Walnut loads no base without a file
/// of addition, so there is one that accepts everything.
pub fn walnut_base_without_adder(root: &Path, base: &Base) -> Result<Files, Error> {
    let automaton = Automaton::constant(Alphabet::new(vec![base.radix(); 3])?, ACCEPT);
    let anything = Machine { kind: Kind::Relation, tracks: vec![base.label(); 3], automaton };
    Ok(files::custom_base_files(&root.join(Folder::Bases), base.name(), base, &anything))
}

/// The files of the negative `base` in the home `root`.
pub fn walnut_negative_base(root: &Path, base: &Base, catalog: &Catalog) -> Result<Files, Error> {
    if walnut_knows(base) {
        return Ok(Files::new());
    }
    let (folder, integers) = (root.join(Folder::Bases), catalog.integers(base)?);
    let [_, less_than] = files::custom_base(base, &integers.order.machine);
    let mut written = files::custom_base_files(&folder, base.name(), base, &integers.adder.machine);
    written.push((folder.join(format!("{}_less_than.txt", base.name())), less_than));
    Ok(written)
}
