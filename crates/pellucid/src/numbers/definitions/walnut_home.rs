//! The proof of a definition as a Walnut home, for a sceptic to repeat.

use pellucid_core::Error;
use pellucid_core::files::Files;
use pellucid_logic::Reading;
use pellucid_pipeline::{
    Catalog, WalnutProof, walnut_base_without_adder, walnut_home_of_adder, walnut_negative_base,
};
use pellucid_solver::{Form, Solution};
use std::collections::BTreeMap;
use std::path::Path;

/// The machines and the obligations of `solution`, which solves `text`.
pub(super) fn walnut_proof(text: &str, solution: &Solution) -> Result<WalnutProof, Error> {
    if let Some(part) = solution.parts.iter().find(|part| matches!(part.form, Form::Regular(_))) {
        return Err(Error::undecided(format!(
            "{} is proved by equality of linear representations, which Walnut cannot repeat",
            part.name
        )));
    }
    let mut proof = WalnutProof::default();
    (proof.machines, proof.script) = (solution.machines.clone(), "# They prove this definition:\n".into());
    proof.script.extend(text.trim().lines().map(|line| format!("#   {line}\n")));
    solution.obligations.iter().for_each(|obligation| proof.require(obligation));
    Ok(proof)
}

/// The bases and the machines of `solution` under `root`, and a script `Command Files/obligations.txt`.
/// `adds` says whether its sentences may add.
pub(super) fn walnut_home(
    root: &Path,
    text: &str,
    solution: &Solution,
    adds: bool,
    catalog: &Catalog,
) -> Result<Files, Error> {
    let (proof, mut files, mut bases) = (walnut_proof(text, solution)?, Files::new(), BTreeMap::new());
    for (_, machine) in &proof.machines {
        let own = Reading::bases_of(machine, &|base| catalog.base(base))?.into_iter().flatten();
        bases.extend(own.map(|base| (base.name().to_owned(), base)));
    }
    let mut heading = String::from("# Every eval must print TRUE.\n");
    for base in bases.values() {
        if base.is_negative() {
            files.extend(walnut_negative_base(root, base, catalog)?);
        } else if adds {
            // The proof of the addition gets a script of its own, since it may take Walnut far longer.
            let mut of_adder = walnut_home_of_adder(root, &catalog.adder(base)?);
            of_adder.last_mut().into_iter().for_each(|(path, _)| path.set_file_name("adder.txt"));
            files.extend(of_adder);
            heading += "# They use the base's addition, which adder.txt proves.\n";
        } else if !base.is_positional() {
            files.extend(walnut_base_without_adder(root, base)?);
            heading += &format!(
                "# None of them adds in {}. Its file of addition is NOT an adder; Walnut only needs one to exist.\n",
                base.name()
            );
        }
    }
    files.extend(proof.files(root, &heading));
    Ok(files)
}
