//! The model that a job is about.

use super::Model;
use crate::running::Job;
use crate::{Assumptions, ModelKind};
use pellucid_core::Error;
use pellucid_core::files::has_extension;
use pellucid_model_files as model_files;
use std::fmt;
use std::path::{Path, PathBuf};

/// A file and the way to read it, or a model in memory. A `&Path` and a `&Model` convert to it.
///
/// ```
/// use pellucid::{Completion, ModelSubject, Pellucid};
///
/// # let folder = tempfile::tempdir()?;
/// let file = folder.path().join("fuse.dot");
/// std::fs::write(&file, r#"digraph { whole -> blown [label="surge/bang"] }"#)?;
/// let mut fuse = ModelSubject::from(file.as_path());
/// (fuse.assumptions.start, fuse.assumptions.completion) = (Some("whole".into()), Some(Completion::Loops));
/// assert_eq!(Pellucid::new().run_model(fuse, &["surge", "surge"])?.outputs, ["bang", "undefined"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ModelSubject {
    origin: Origin,
    /// What a file holds, where it could be several.
    pub kind: Option<ModelKind>,
    /// What a DOT file leaves open.
    pub assumptions: Assumptions,
}

#[derive(Clone, Debug)]
enum Origin {
    File(PathBuf),
    Memory(Box<Model>),
}

impl From<&Path> for ModelSubject {
    fn from(file: &Path) -> Self {
        ModelSubject { origin: Origin::File(file.into()), kind: None, assumptions: Assumptions::default() }
    }
}

impl From<&Model> for ModelSubject {
    fn from(model: &Model) -> Self {
        let origin = Origin::Memory(Box::new(model.clone()));
        ModelSubject { origin, kind: None, assumptions: Assumptions::default() }
    }
}

impl fmt::Display for ModelSubject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.origin {
            Origin::File(path) => path.display().fmt(f),
            Origin::Memory(model) => f.write_str(&model.title),
        }
    }
}

impl ModelSubject {
    pub(crate) fn file(path: &Path, kind: Option<ModelKind>, assumptions: Assumptions) -> Self {
        ModelSubject { kind, assumptions, ..path.into() }
    }

    /// The file, if it is one for a machine over numbers.
    pub(super) fn file_on_numbers(&self) -> Option<&Path> {
        let Origin::File(path) = &self.origin else { return None };
        let is_other_json = || has_extension(path, "json") && path.is_file() && !model_files::is_model(path);
        (has_extension(path, "txt") || is_other_json()).then_some(path)
    }

    /// Like [`open`](Self::open), where a machine over numbers might be given by mistake.
    pub(super) fn open_model(&self, job: &Job) -> Result<Model, Error> {
        if self.file_on_numbers().is_some() {
            return Err(Error::bad_input(format!(
                "{self} is no model; a model is a .dot file or a model's .json, and `terms` gives a machine's values at numbers"
            )));
        }
        self.open(job)
    }

    pub(super) fn open(&self, job: &Job) -> Result<Model, Error> {
        let path = match &self.origin {
            Origin::File(path) => path,
            Origin::Memory(model) if self.assumptions.start.is_none() => return Ok(Model::clone(model)),
            Origin::Memory(_) => return Err(Error::bad_input("only a DOT file takes another start state")),
        };
        job.charge_for(path)?;
        let (machine, provenance) = model_files::read_assuming(path, self.kind, &self.assumptions)?;
        let title = path.file_stem().unwrap_or_default().to_string_lossy().into();
        Ok(Model { machine, title, provenance, is_unfinished: false })
    }
}
