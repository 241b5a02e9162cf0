//! Keeping what a command makes: under its name, and in files.

use crate::home::Home;
use crate::morphism::Morphism;
use crate::session::Destination;
use crate::split::Piece;
use crate::timeline::{ADDERS, WRITING};
use crate::{Outcome, Report, Session, Source};
use pellucid_automata::format::record::Record;
use pellucid_automata::format::walnut;
use pellucid_automata::{Kind, Machine};
use pellucid_logic::{Error, Library};
use pellucid_numeration::System;
use pellucid_pictures::Picture;
use pellucid_pipeline::Folder;
use pellucid_pipeline::files::{self, Files};
use std::path::{Path, PathBuf};
use std::sync::Arc;

impl Session<'_> {
    /// Writes each automaton that a command makes as `NAME.txt` in `folder`.
    pub fn writing_to(mut self, folder: Option<PathBuf>) -> Self {
        self.destination = folder.map_or(Destination::Nowhere, Destination::Folder);
        self
    }

    /// Keeps each result in the libraries of `home` and in its `Result`, as Walnut does. It must be the
    /// home that the catalog reads.
    pub fn keeping_in(mut self, home: Home) -> Self {
        self.destination = Destination::Home(Box::new(home));
        self.names.stands_in = true;
        self
    }

    pub(crate) fn home(&self) -> Option<&Home> {
        match &self.destination {
            Destination::Home(home) => Some(home),
            _ => None,
        }
    }

    pub(crate) fn writes_results(&self) -> bool {
        !matches!(self.destination, Destination::Nowhere)
    }

    /// Writes files with bare names into the folder of results, if there is one.
    pub fn write_results(&self, results: impl FnOnce() -> Files) -> Result<(), Error> {
        let timeline = &self.names.timeline;
        match &self.destination {
            Destination::Nowhere => Ok(()),
            Destination::Folder(folder) => timeline.during(WRITING, || {
                files::write(&Vec::from_iter(
                    results().into_iter().map(|(name, text)| (folder.join(name), text)),
                ))
            }),
            Destination::Home(home) => timeline.during(WRITING, || {
                results().iter().try_for_each(|(name, text)| home.write_result(name, text))
            }),
        }
    }

    /// Walnut's text of a result. Outside a home no folder tells a word from a relation, so a word says what it is.
    pub(crate) fn text_of(&self, machine: &Machine) -> String {
        match (machine.kind, self.home()) {
            (Kind::Word, None) => walnut::write_recorded(machine, &Record::default()),
            _ => walnut::write(machine),
        }
    }

    /// Names and writes a word or a relation. `is_result` says that the engine made it. Its drawing has `variables`,
    /// if there are any, for the tracks.
    pub(crate) fn keep(
        &mut self,
        name: Piece<'_>,
        machine: Machine,
        is_result: bool,
        variables: &[String],
    ) -> Result<Arc<Machine>, Error> {
        if self.protected.iter().any(|protected| protected == name.text) {
            let message = format!("`{}` names the hypothesis, and may not be defined again", name.text);
            return Err(Error::bad_input(message).at(name.span));
        }
        self.write_machine(name.text, &machine, variables)?;
        // A check is replayed without this mark, and has a base of its own.
        let follows_definition = !self.names.is_strict && self.names.has_used_a_definition();
        let machine = Arc::new(machine);
        self.store(name.text, machine.clone(), is_result);
        self.names.from_definitions.extend(follows_definition.then(|| (machine.kind, name.text.into())));
        Ok(machine)
    }

    pub(crate) fn write_machine(
        &mut self,
        name: &str,
        machine: &Machine,
        variables: &[String],
    ) -> Result<(), Error> {
        let file = PathBuf::from(format!("{name}.txt"));
        let Destination::Home(home) = &mut self.destination else {
            return self.write_results(|| vec![(file, self.text_of(machine))]);
        };
        self.names.timeline.during(WRITING, || {
            let text = walnut::write(machine);
            let drawing = Picture::new(machine, &home.title()).naming(variables).dot();
            home.write_result(&file.with_extension("gv"), &drawing)?;
            home.write_result(&file, &text)?;
            // The library comes last, so that a failure leaves the name with its old meaning there too.
            home.shelve(Folder::holding(machine.kind), name, &text)
        })
    }

    pub(crate) fn keep_macro(
        &mut self,
        name: Piece<'_>,
        text: Piece<'_>,
        source: &Source,
    ) -> Result<Report, Error> {
        if let Destination::Home(home) = &mut self.destination {
            home.shelve(Folder::Macros, name.text, text.text)?;
        }
        self.names.macros.define(name.text, text.text.into());
        let quoted = Some(source.written(text.span).into());
        Ok(Report { quoted, ..Report::new(name.text, Outcome::Defined("macro".into())) })
    }

    pub(crate) fn keep_morphism(&mut self, name: Piece<'_>, rules: Piece<'_>) -> Result<Report, Error> {
        let morphism = Morphism::parse(rules.text).map_err(|error| error.at(rules.span))?;
        if let Destination::Home(home) = &mut self.destination {
            let text = format!("{}\n", rules.text);
            home.write_result(Path::new(&format!("{}.txt", name.text)), &text)?;
            home.shelve(Folder::Morphisms, name.text, &text)?;
        }
        self.names.morphisms.define(name.text, morphism);
        Ok(Report::new(name.text, Outcome::Defined("morphism".into())))
    }

    /// Writes the representations and the adder of `system`, which `ost` has just named.
    pub(crate) fn write_base(&self, name: &str, system: &System) -> Result<(), Error> {
        let (catalog, base) = (self.names.catalog, self.names.base(&format!("msd_{name}"))?);
        let texts = || -> Result<Files, Error> {
            let adder =
                self.names.timeline.during(ADDERS, || catalog.workshop().adder(system, base.order()))?;
            Ok(files::custom_base_files(Path::new(""), base.name(), &base, &adder.machine))
        };
        match &self.destination {
            Destination::Nowhere => Ok(()),
            Destination::Folder(_) => texts().and_then(|texts| self.write_results(|| texts)),
            // A name can be given again only to the same base, so the files that are there will do.
            Destination::Home(_) if catalog.is_custom(base.name()) => Ok(()),
            Destination::Home(home) => {
                texts()?.iter().try_for_each(|(file, text)| home.write_base(file, text))
            }
        }
    }
}
