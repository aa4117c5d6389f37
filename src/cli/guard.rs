//! The one judge of what a run may overwrite or remove. It knows every file that the run reads, under whatever name.

use std::collections::hash_map::{Entry, HashMap};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::naming::{followed, full_name, has_suffix, is_stdin};
use super::report::{Failure, name};
use super::system::{self, FileId, RegularFile};
use super::walk;
use crate::dictionary::layer::is_dictionary;
use crate::input::Expected;
use crate::input::paths::{is_folder, is_regular, is_special};
use crate::input::sniff::Content;
use crate::input::tar;

/// What a file that is read is for, if it is no input.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Base,
    /// It lies in a folder of bases.
    AmongBases,
    Dictionary,
    Dtd,
    Schema,
    Settings,
}

impl Role {
    fn noun(self) -> &'static str {
        match self {
            Role::Base => "a base of patches",
            Role::AmongBases => "in a folder of bases",
            Role::Dictionary => "the dictionary in use",
            Role::Dtd => "a DTD in use",
            Role::Schema => "the schema in use",
            Role::Settings => "the settings file in use",
        }
    }
}

/// Which of the files in a folder are inputs.
#[derive(Clone)]
pub enum Wanted {
    /// Folders are not searched.
    Nothing,
    /// By this suffix.
    Compressed(String),
    Uncompressed(String),
    Xml,
    Samples,
}

impl Wanted {
    pub fn takes_name(&self, path: &Path) -> bool {
        match self {
            Wanted::Nothing => false,
            Wanted::Compressed(suffix) => has_suffix(path, suffix),
            Wanted::Uncompressed(suffix) => !has_suffix(path, suffix),
            Wanted::Xml => true,
            Wanted::Samples => path.extension().is_none_or(|extension| extension != "syldict"),
        }
    }

    fn takes_contents(&self, path: &Path) -> bool {
        let mut head = Vec::new();
        let read = File::open(path).and_then(|file| file.take(tar::RECORD as u64).read_to_end(&mut head));
        match self {
            Wanted::Xml if read.is_ok() => Content::of(&head).may_hold_xml(&Expected::ByName(name(path).into())),
            Wanted::Samples => !is_dictionary(&head),
            _ => true,
        }
    }
}

type Files = HashMap<FileId, PathBuf>;

pub struct Guard {
    pub named: Vec<PathBuf>,
    pub wanted: Wanted,
    /// These are looked up only once an output turns out to exist.
    named_files: OnceLock<Files>,
    found_files: OnceLock<Files>,
    others: Mutex<HashMap<FileId, Role>>,
    /// Standard output, if the run writes there and it is a regular file.
    stdout: OnceLock<Option<RegularFile>>,
    /// Each output so far that could be overwritten or met again, with its input.
    outputs: Mutex<HashMap<PathBuf, PathBuf>>,
}

const STDOUT: &str = "(stdout)";
const IS_THE_INPUT: &str = "the output is the input";

fn regular(path: &Path) -> Option<RegularFile> {
    if is_stdin(path) {
        return system::regular_stream(io::stdin());
    }
    // To open a pipe would wait for its other end.
    is_regular(path).then(|| system::regular_file(path)).flatten()
}

fn by_id(paths: impl Iterator<Item = PathBuf>) -> Files {
    paths.filter_map(|path| Some((regular(&path)?.id, path))).collect()
}

impl Guard {
    /// For a run over these inputs, of which `-` is standard input.
    pub fn new(named: Vec<PathBuf>, wanted: Wanted) -> Self {
        Guard {
            named,
            wanted,
            named_files: OnceLock::new(),
            found_files: OnceLock::new(),
            others: Mutex::default(),
            stdout: OnceLock::new(),
            outputs: Mutex::default(),
        }
    }

    /// Notes a file that is read beside the inputs. It fails if standard output is that file.
    pub fn note(&self, path: &Path, role: Role) -> Result<(), Failure> {
        let Some(file) = is_regular(path).then(|| system::regular_file(path)).flatten() else { return Ok(()) };
        self.others.lock().unwrap_or_else(PoisonError::into_inner).insert(file.id, role);
        match self.stdout().is_some_and(|stdout| stdout.id == file.id) {
            true => Err(Failure::because(Path::new(STDOUT), format!("the output is {}", role.noun()))),
            false => Ok(()),
        }
    }

    fn stdout(&self) -> Option<RegularFile> {
        *self.stdout.get()?
    }

    fn role(&self, file: RegularFile) -> Option<Role> {
        self.others.lock().unwrap_or_else(PoisonError::into_inner).get(&file.id).copied()
    }

    /// The input that `file` is. If its `path` is known, that may save a search of the folders.
    fn as_input(&self, file: RegularFile, path: Option<&Path>) -> Option<&PathBuf> {
        let named = self.named_files.get_or_init(|| by_id(self.named.iter().cloned()));
        let is_never_found = |path: &Path| followed(path).is_ok_and(|path| !self.wanted.takes_name(&path));
        if named.contains_key(&file.id) || file.links == 1 && path.is_some_and(is_never_found) {
            return named.get(&file.id);
        }
        let search = || {
            let folders = self.named.iter().filter(|path| !matches!(self.wanted, Wanted::Nothing) && is_folder(path));
            let files = folders.flat_map(|folder| walk::files_in(folder, false, &|_| {})).flatten();
            by_id(files.filter(|path| self.wanted.takes_name(path)))
        };
        self.found_files.get_or_init(search).get(&file.id).filter(|path| self.wanted.takes_contents(path))
    }

    fn spare(&self, file: RegularFile, output: Option<&Path>) -> Result<(), Failure> {
        let cause = match (self.role(file), self.as_input(file, output)) {
            (Some(role), _) => format!("the output is {}", role.noun()),
            (None, Some(input)) if self.named == std::slice::from_ref(input) => IS_THE_INPUT.into(),
            (None, Some(input)) => format!("the output is one of the inputs, {}", name(input)),
            (None, None) => return Ok(()),
        };
        Err(Failure::because(output.unwrap_or(Path::new(STDOUT)), cause))
    }

    /// Says that the run writes to standard output, and fails if that would add to an input. An empty file has nothing to
    /// lose, and is only kept from being read: see `is_stdout`.
    pub fn allow_stdout(&self) -> Result<(), Failure> {
        if self.stdout.get().is_some() {
            return Ok(());
        }
        match self.stdout.get_or_init(|| system::regular_stream(io::stdout())) {
            Some(file) if file.size > 0 => self.spare(*file, None),
            _ => Ok(()),
        }
    }

    /// Whether reading `input` would give the run's own output.
    pub fn is_stdout(&self, input: &Path) -> bool {
        self.stdout().is_some_and(|stdout| regular(input).is_some_and(|file| file.id == stdout.id))
    }

    pub fn refuse_own_output(&self, input: &Path) -> Result<(), Failure> {
        if self.is_stdout(input) { Err(Failure::because(input, IS_THE_INPUT)) } else { Ok(()) }
    }

    /// Fails if the run reads the file at `output`.
    pub fn allow_output(&self, output: &Path) -> Result<(), Failure> {
        let existing = is_regular(output).then(|| system::regular_file(output)).flatten();
        existing.map_or(Ok(()), |file| self.spare(file, Some(output)))
    }

    /// Fails if `output` is that of another input, of which it may be all that is left.
    pub fn claim(&self, output: &Path, input: &Path) -> Result<(), Failure> {
        let Some(full) = (!is_special(output)).then(|| full_name(output)).flatten() else { return Ok(()) };
        let id = |path: &Path| regular(path).map(|file| file.id);
        match self.outputs.lock().unwrap_or_else(PoisonError::into_inner).entry(full) {
            Entry::Occupied(first) if first.get() != input && (id(input).is_none() || id(first.get()) != id(input)) => {
                Err(Failure::because(input, format!("{} is already the output of {}", name(output), name(first.get()))))
            }
            entry => {
                entry.or_insert_with(|| input.into());
                Ok(())
            }
        }
    }

    pub fn is_claimed(&self, path: &Path) -> bool {
        let outputs = self.outputs.lock().unwrap_or_else(PoisonError::into_inner);
        !outputs.is_empty() && full_name(path).is_some_and(|name| outputs.contains_key(&name))
    }

    pub fn is_base(&self, input: &Path) -> bool {
        let has_any = !self.others.lock().unwrap_or_else(PoisonError::into_inner).is_empty();
        has_any && regular(input).and_then(|file| self.role(file)) == Some(Role::Base)
    }

    /// Why `source` must stay, though its output is whole.
    pub fn reason_to_keep(&self, source: &Path) -> Option<String> {
        self.role(regular(source)?).map(|role| format!("it is {}", role.noun()))
    }
}
