//! DFAs, Moore machines and Mealy machines over text.

mod audit;
mod compare;
mod in_memory;
mod learn;
mod model;
mod options;
mod report;
mod run;
mod subject;
mod suite;
mod system;

pub use audit::{ModelAudit, ModelCheck};
pub use compare::Difference;
pub use model::Model;
pub use options::{ModelOptions, ModelSource};
pub use report::LearnedModel;
pub use run::ModelRun;
pub use subject::ModelSubject;
pub use suite::ModelTests;
