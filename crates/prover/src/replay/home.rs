//! The files of a replay: what the script takes from its library, and what we have learned.

use super::{check_name, text};
use crate::names::Names;
use pellucid_automata::format::walnut;
use pellucid_automata::{Kind, Machine, Order, TrackLabel};
use pellucid_logic::{Base, Cause, Error, Library, Restater};
use pellucid_pipeline::files::{self, Files};
use pellucid_pipeline::{
    Folder, Proved, WalnutProof, walnut_base_without_adder, walnut_knows, walnut_negative_base,
};
use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

#[derive(Default)]
pub(super) struct Home {
    /// By their paths in the home.
    files: BTreeMap<PathBuf, String>,
    /// The paths of those, and of the files that Walnut will have written by now.
    present: HashSet<PathBuf>,
    /// The bases that need no more files.
    bases: HashSet<String>,
    /// What is proved of them, and what is taken as given.
    pub bases_script: String,
    /// How many proofs have been taken in.
    proofs: usize,
}

fn path(folder: Folder, name: &str) -> PathBuf {
    Path::new(folder.name()).join(format!("{name}.txt"))
}

impl Home {
    pub fn files(&self, root: &Path) -> Files {
        self.files.iter().map(|(path, text)| (root.join(path), text.clone())).collect()
    }

    fn add_files(&mut self, files: Files) {
        self.present.extend(files.iter().map(|(path, _)| path.clone()));
        self.files.extend(files);
    }

    pub fn add_machine(&mut self, name: &str, machine: &Machine) {
        self.add_files(vec![(path(Folder::holding(machine.kind), name), walnut::write(machine))]);
    }

    /// Notes that a command of the replay writes the file of `name`.
    pub fn note_defined(&mut self, folder: Folder, name: &str) {
        self.present.insert(path(folder, name));
    }

    /// Notes that Walnut makes the bases `msd_NAME` and `lsd_NAME` for itself.
    pub fn note_base(&mut self, name: &str) {
        self.bases.extend([Order::Msd, Order::Lsd].map(|order| format!("{order}_{name}")));
    }

    /// Copies the library's file of `name`, unless the name has a meaning here already. Gives the file if it does.
    pub fn copy(&mut self, folder: Folder, name: &str, names: &Names<'_>) -> Result<Option<PathBuf>, Error> {
        let is_new = !self.present.contains(&path(folder, name));
        let Some(file) = names.catalog.find(folder.name(), name).filter(|_| is_new) else { return Ok(None) };
        self.add_files(vec![(path(folder, name), files::read_text(&file)?)]);
        Ok(Some(file))
    }

    /// Copies the word and the relation `name`, with their bases.
    pub fn copy_machines(&mut self, name: &str, names: &Names<'_>) -> Result<(), Error> {
        for kind in [Kind::Word, Kind::Relation] {
            let Some(file) = self.copy(Folder::holding(kind), name, names)? else { continue };
            let budget = names.catalog.workshop().budget();
            match files::read_machine(&file, Some(kind), &|base| names.radix(base), budget) {
                Ok(machine) => self.add_bases_of(&machine, names)?,
                // The command has read the file that it needs, so this is the one of the other kind.
                Err(error) if error.cause == Cause::BadInput => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    pub fn add_bases_of(&mut self, machine: &Machine, names: &Names<'_>) -> Result<(), Error> {
        machine.tracks.iter().try_for_each(|track| match track {
            TrackLabel::Base { name, .. } => self.add_base(name, names),
            TrackLabel::Set(_) => Ok(()),
        })
    }

    /// Adds the files of the base `name`: the library's if it has them, and otherwise ours.
    pub fn add_base(&mut self, name: &str, names: &Names<'_>) -> Result<(), Error> {
        let Some((_, system)) = Order::split_name(name).filter(|_| !self.bases.contains(name)) else {
            return Ok(());
        };
        let base = names.base(name)?;
        if names.catalog.is_custom(name) {
            for order in [Order::Msd, Order::Lsd] {
                for suffix in ["", "_addition", "_less_than", "_base_change"] {
                    self.copy(Folder::Bases, &format!("{order}_{system}{suffix}"), names)?;
                }
            }
            self.note_base(system);
        } else if !walnut_knows(&base) {
            let script = self.add_own_base(&base, names)?;
            self.bases_script += &script;
        }
        self.bases.insert(name.into());
        Ok(())
    }

    /// Adds our files of `base`, and gives the script that is about them.
    fn add_own_base(&mut self, base: &Base, names: &Names<'_>) -> Result<String, Error> {
        let (name, root) = (base.name(), Path::new(""));
        if base.is_negative() {
            self.add_files(walnut_negative_base(root, base, names.catalog)?);
            // `split` reads this one.
            self.add_files(vec![(
                path(Folder::Bases, &format!("{name}_base_change")),
                walnut::write(&names.catalog.base_change(base)?.machine),
            )]);
            return Ok(format!(
                "\n# Taken as given: the representations, the order and the adder of {name}, and any change of base.\n"
            ));
        }
        let given = format!(
            "\n# Taken as given: {} holds the representations.\n",
            path(Folder::Bases, name).display()
        );
        let adder = match names.catalog.adder(base) {
            Err(error) if error.cause == Cause::Undecided => {
                self.add_files(walnut_base_without_adder(root, base)?);
                let lack =
                    "No adder was found. Its file of addition is NOT one; Walnut only needs it to exist";
                return Ok(format!(
                    "{given}# {lack}.\n# So Walnut's sums and constants above 1 in {name} mean nothing.\n"
                ));
            }
            adder => adder?,
        };
        self.add_files(files::custom_base_files(Path::new(Folder::Bases.name()), name, base, &adder.machine));
        // The proof is about the addition that Walnut will use, and not about a copy of it.
        let mut proof = WalnutProof::of(&Proved::Adder(adder));
        let (relation, _) = proof.machines.remove(0);
        proof.script.insert_str(0, &format!("def {relation} \"?{name} x+y=z\";\n"));
        Ok(format!("{given}# Its adder was guessed.\n{}", self.import(&[], Some(&proof), names)?))
    }

    /// Adds `machines` under their names, with their `proof`, and gives the script for that. The other names of the
    /// proof get a prefix, since the user or another proof may have them.
    pub fn import(
        &mut self,
        machines: &[(&str, Machine)],
        proof: Option<&WalnutProof>,
        names: &Names<'_>,
    ) -> Result<String, Error> {
        self.proofs += 1;
        let prefix = format!("{}proof{}_", Restater::PREFIX, self.proofs);
        let (proved, commands) = proof.map_or((&[][..], ""), |proof| (&proof.machines, &proof.script));
        let own = proved.iter().map(|(name, _)| name.as_str()).chain(text::defined_names(commands));
        let mut renaming = BTreeMap::from_iter(own.map(|name| (name, format!("{prefix}{name}"))));

        let (mut script, mut aliases) = (String::new(), String::new());
        for &(name, ref machine) in machines {
            check_name(name)?;
            let twin = proved.iter().find(|(_, own)| **own == *machine);
            match twin.and_then(|(twin, _)| renaming.get_mut(twin.as_str())) {
                Some(known) if known.starts_with(&prefix) => *known = name.into(),
                Some(known) => aliases += &self.alias(name, known, machine.kind),
                None => {
                    script += &format!("# Taken as given: the automaton of {name}.\n");
                    script += &self.install(name, machine, &prefix, false, names)?;
                }
            }
        }
        if proved.iter().any(|(_, machine)| machine.kind == Kind::Word) {
            script += "# Taken as given: each word of this proof ignores padding, and has no letter on invalid input.\n";
        }
        for (name, machine) in proved {
            script += &self.install(&renaming[name.as_str()], machine, &prefix, true, names)?;
        }
        Ok(script + &text::renamed(commands, &renaming) + &aliases)
    }

    /// Adds the file of `machine`, and gives any command that it needs to be known as `name`.
    fn install(
        &mut self,
        name: &str,
        machine: &Machine,
        prefix: &str,
        is_guessed: bool,
        names: &Names<'_>,
    ) -> Result<String, Error> {
        self.add_bases_of(machine, names)?;
        let (folder, file) =
            (Folder::holding(machine.kind), format!("{prefix}{}_guess", name.trim_start_matches(prefix)));
        if is_guessed && machine.kind == Kind::Relation {
            // No sentence sees what a file says of invalid words, so the two negations drop that.
            let tracks =
                Vec::from_iter((0..machine.tracks.len()).map(|track| format!("x{track:02}"))).join(",");
            self.add_machine(&file, machine);
            self.note_defined(folder, name);
            Ok(format!("def {name} \"~(~${file}({tracks}))\";\n"))
        } else if self.present.contains(&path(folder, name)) {
            // The name has had another meaning, so it must get this one at the right moment.
            self.add_machine(&file, machine);
            Ok(self.alias(name, &file, machine.kind))
        } else {
            self.add_machine(name, machine);
            Ok(String::new())
        }
    }

    /// A command that makes `name` a copy of `known`.
    fn alias(&mut self, name: &str, known: &str, kind: Kind) -> String {
        self.note_defined(Folder::holding(kind), name);
        format!("{} {name} {known};\n", if kind == Kind::Word { "minimize" } else { "union" })
    }
}
