//! A model as text, with no file.

use super::Model;
use crate::Failure;
use std::path::Path;

impl Model {
    /// Reads what a model's `.json` file holds. Pictures and messages call it `name`.
    ///
    /// ```
    /// use pellucid::{Model, ModelSource, Pellucid};
    ///
    /// let model = Pellucid::new().learn_model(ModelSource::Regex("a*b".into()), &Default::default())?.value.model;
    /// let copy = Model::from_json("copy", &model.to_text("json")?)?;
    /// assert_eq!((copy.name(), copy.run(&["b"])?), ("copy", vec!["true".into()]));
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn from_json(name: &str, text: &str) -> Result<Self, Failure> {
        let (machine, provenance) = pellucid_model_files::json::read(text)?;
        Ok(Model { machine, title: name.into(), provenance, is_unfinished: false })
    }

    /// What pictures and messages call it.
    pub fn name(&self) -> &str {
        &self.title
    }

    /// What [`save`](Self::save) writes to a file with this extension.
    pub fn to_text(&self, extension: &str) -> Result<String, Failure> {
        Ok(self.text(&Path::new("model").with_extension(extension))?)
    }
}
