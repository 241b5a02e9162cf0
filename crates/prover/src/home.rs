//! A Walnut home that is written to. Its files, not the session's memory, say what a name means.

use crate::names::{Names, read_morphism};
use pellucid_automata::Kind;
use pellucid_automata::format::write_atomically;
use pellucid_logic::{Error, Library};
use pellucid_pipeline::{Folder, Sighting, files};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Component, Path, PathBuf};

const LIBRARIES: [Folder; 4] = [Folder::Words, Folder::Relations, Folder::Macros, Folder::Morphisms];
const LONGEST_TITLE: usize = 200;

/// The folder in which a session keeps its results. Nothing is written outside it, whatever links it holds.
pub struct Home {
    /// As the user named it. It is empty for the current folder.
    root: PathBuf,
    /// The same with every link followed.
    real_root: PathBuf,
    /// A folder under the root that takes the results in its stead.
    session: Option<PathBuf>,
    /// Each library file that the session has taken a definition from: its name, and what was seen of it then.
    remembered: BTreeMap<PathBuf, (String, Sighting)>,
    /// The running command, and the files that it has put among the results.
    command: String,
    written: RefCell<Vec<PathBuf>>,
}

fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::bad_input(format!("cannot write {}: {cause}", path.display()))
}

impl Home {
    /// Opens the home `root`, and makes the folders that it lacks. With a `session`, which must lie under
    /// `root`, results go there, and its libraries are read before the home's.
    pub fn open(root: &Path, session: Option<&Path>) -> Result<Home, Error> {
        let real_root = fs::create_dir_all(root).and_then(|()| root.canonicalize());
        let home = Home {
            real_root: real_root.map_err(|error| cannot_write(root, error))?,
            root: if root == Path::new(".") { PathBuf::new() } else { root.into() },
            session: session.map(Into::into),
            remembered: BTreeMap::new(),
            command: String::new(),
            written: RefCell::default(),
        };
        session.map_or(Ok(()), |session| home.make_folder(session))?;
        let own = LIBRARIES.into_iter().chain([Folder::Results]).map(|name| home.folder(name));
        let shared = [Folder::Bases, Folder::Commands, Folder::Transducers].map(|name| home.root.join(name));
        // A folder that is a link to another place can still be read. It is refused when it is written to.
        for folder in own.chain(shared).filter(|folder| folder.symlink_metadata().is_err()) {
            home.make_folder(&folder)?;
        }
        Ok(home)
    }

    fn folder(&self, name: Folder) -> PathBuf {
        self.session.as_ref().unwrap_or(&self.root).join(name)
    }

    /// Makes sure that `folder` exists, and that it is under the home once its links are followed.
    fn make_folder(&self, folder: &Path) -> Result<(), Error> {
        let failed = |error: std::io::Error| cannot_write(folder, error);
        let absolute = std::path::absolute(folder).map_err(failed)?;
        let existing = absolute.ancestors().find(|path| path.symlink_metadata().is_ok()).unwrap_or(&absolute);
        let missing = absolute.strip_prefix(existing).unwrap_or(&absolute);
        let descends = missing.components().all(|part| matches!(part, Component::Normal(_)));
        if !descends || !existing.canonicalize().map_err(failed)?.starts_with(&self.real_root) {
            return Err(cannot_write(
                folder,
                format_args!("it is outside the home {}", self.real_root.display()),
            ));
        }
        fs::create_dir_all(folder).map_err(failed)
    }

    /// Writes into `folder`, which is directly under the root or the session folder.
    /// A file is replaced by renaming, so a link under its name is replaced too, and not followed.
    fn write(&self, folder: &Path, file: &Path, text: &str) -> Result<PathBuf, Error> {
        if !matches!(Vec::from_iter(file.components())[..], [Component::Normal(_)]) {
            return Err(cannot_write(file, "it is not the bare name of a file"));
        }
        let is_plainly_inside =
            self.session.is_none() && folder.symlink_metadata().is_ok_and(|metadata| metadata.is_dir());
        if !is_plainly_inside {
            self.make_folder(folder)?;
        }
        let path = folder.join(file);
        write_atomically(&path, text).map_err(|error| cannot_write(&path, error))?;
        Ok(path)
    }

    pub(crate) fn write_result(&self, file: &Path, text: &str) -> Result<(), Error> {
        let path = self.write(&self.folder(Folder::Results), file, text)?;
        self.written.borrow_mut().push(path);
        Ok(())
    }

    /// Removes what an earlier command wrote as `file`, if anything.
    pub(crate) fn remove_result(&self, file: &Path) -> Result<(), Error> {
        let path = self.folder(Folder::Results).join(file);
        match std::fs::remove_file(&path) {
            Err(error) if error.kind() != std::io::ErrorKind::NotFound => {
                Err(Error::bad_input(format!("cannot remove {}: {error}", path.display())))
            }
            _ => Ok(()),
        }
    }

    /// Bases go to the home even from a session, since the catalog reads them there.
    pub(crate) fn write_base(&self, file: &Path, text: &str) -> Result<(), Error> {
        self.write(&self.root.join(Folder::Bases), file, text).map(drop)
    }

    /// Writes the definition of `name` into a library.
    pub(crate) fn shelve(&mut self, library: Folder, name: &str, text: &str) -> Result<(), Error> {
        let path = self.write(&self.folder(library), Path::new(&format!("{name}.txt")), text)?;
        self.remember(&path);
        Ok(())
    }

    fn remember(&mut self, path: &Path) {
        self.remembered.insert(path.into(), (name_of(path).into(), Sighting::of(path)));
    }

    /// The running command, as the title of a drawing.
    pub(crate) fn title(&self) -> String {
        let line = Vec::from_iter(self.command.split_whitespace()).join(" ");
        match line.char_indices().nth(LONGEST_TITLE) {
            Some((cut, _)) => format!("{}…", &line[..cut]),
            None => line,
        }
    }

    pub(crate) fn take_written(&self) -> Vec<PathBuf> {
        self.written.take()
    }

    /// The files in the libraries of the session folder that are not remembered yet, which they are from now.
    fn new_session_files(&mut self) -> Vec<(Folder, PathBuf)> {
        let mut found = Vec::new();
        for library in LIBRARIES.into_iter().filter(|_| self.session.is_some()) {
            let paths =
                fs::read_dir(self.folder(library)).into_iter().flatten().flatten().map(|entry| entry.path());
            let is_new =
                |path: &PathBuf| files::has_extension(path, "txt") && !self.remembered.contains_key(path);
            found.extend(paths.filter(is_new).filter(|path| path.is_file()).map(|path| (library, path)));
        }
        found.iter().for_each(|(_, path)| self.remember(path));
        found
    }

    /// Begins `command`. Programs that drive Walnut write into its libraries between commands, so if a file
    /// no longer holds what we defined, every definition is dropped, to be read from its file again.
    pub(crate) fn begin(&mut self, command: String, names: &mut Names<'_>) {
        // A command can use only the names in its text, unless a macro brings others.
        let may_use = |name: &str| command.contains('#') || command.contains(name);
        if self.remembered.iter_mut().any(|(path, (name, seen))| may_use(name) && !seen.still_holds(path)) {
            for (path, (name, mut seen)) in std::mem::take(&mut self.remembered) {
                if !seen.still_holds(&path) {
                    names.counts.remove(&name);
                }
            }
            names.forget_definitions();
        }
        self.command = command;
        self.written.take();
        for (library, path) in self.new_session_files() {
            if let Err(error) = define_from(library, &path, names) {
                names.warnings.insert(format!("a file of the session is passed over: {error}"));
            }
        }
    }
}

fn define_from(library: Folder, path: &Path, names: &mut Names<'_>) -> Result<(), Error> {
    let name = name_of(path);
    match library {
        Folder::Macros => names.macros.define(name, files::read_text(path)?),
        Folder::Morphisms => names.morphisms.define(name, read_morphism(path)?),
        _ => {
            let kind = if library == Folder::Words { Kind::Word } else { Kind::Relation };
            let reading = names.catalog.reading_with(path, Some(kind), &|base| names.base(base))?;
            names.define(name, reading.into());
        }
    }
    Ok(())
}

fn name_of(path: &Path) -> &str {
    path.file_stem().and_then(|stem| stem.to_str()).unwrap_or("")
}
