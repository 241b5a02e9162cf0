//! The commands that use a stored model.

use crate::args::{AuditModel, Compare, DotArgs, ReadingArgs};
use crate::console::Console;
use pellucid::{Assumptions, Failure, ModelCheck, ModelKind, ModelSubject, Pellucid};
use std::path::Path;

impl DotArgs {
    pub fn assumptions(&self) -> Assumptions {
        let mut assumptions = Assumptions::default();
        (assumptions.start, assumptions.completion) = (self.start.clone(), self.complete);
        assumptions
    }

    pub fn subject(&self, file: &Path, kind: Option<ModelKind>) -> ModelSubject {
        let mut subject = ModelSubject::from(file);
        (subject.kind, subject.assumptions) = (kind, self.assumptions());
        subject
    }
}

impl ReadingArgs {
    pub fn subject(&self, file: &Path) -> ModelSubject {
        self.dot.subject(file, self.kind)
    }
}

impl AuditModel {
    pub fn check(&self) -> Option<ModelCheck> {
        let &AuditModel { extra_states, reply_timeout, jobs, .. } = self;
        let program = self.command.clone().map(|command| ModelCheck::Command {
            command,
            extra_states,
            reply_timeout,
            jobs,
        });
        program.or(self.traces.clone().map(ModelCheck::Traces)).or(self.never.clone().map(ModelCheck::Never))
    }
}

pub fn compare(pellucid: &Pellucid, console: &Console, args: &Compare) -> Result<(), Failure> {
    let inputs = args.inputs.as_deref().map(pellucid::parse_inputs).transpose();
    let inputs = inputs.map_err(|error| error.within("--inputs"))?;
    let [first, second] = [&args.first, &args.second].map(|file| args.reading.subject(file));
    console.conclude(pellucid.compare(first, second, inputs.as_deref())?)
}
