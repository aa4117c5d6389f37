//! Starts to read an input for its meaning, as the flags say.

use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use super::args::{Flags, Meaning};
use super::guard::{Guard, Role};
use super::input::{Input, Search};
use super::naming::{self, is_stdin};
use super::report::{Failure, Reporter, escaped, name};
use crate::api::Options;
use crate::base::error::Result;
use crate::events::part::Scope;
use crate::frame::index::Index;
use crate::input::paths::is_regular;
use crate::input::{Expected, Origin, WholeFile};
use crate::query::{Program, Query, Run};
use crate::table::TableSource;
use crate::table::source::Report;

pub struct Opener<'a> {
    pub flags: &'a Flags,
    pub guard: &'a Guard,
    pub options: Options,
    pub reporter: &'a Reporter,
}

pub fn parsed(xpath: &str, meaning: &Meaning) -> std::result::Result<Query, Failure> {
    let bound = |query: Query| meaning.ns.iter().try_fold(query, |query, (prefix, uri)| query.namespace(prefix, uri));
    Query::parse(xpath).and_then(bound).map_err(Failure::usage)
}

impl<'a> Opener<'a> {
    pub fn new(
        guard: &'a Guard,
        meaning: &Meaning,
        flags: &'a Flags,
        options: &Options,
        reporter: &'a Reporter,
    ) -> std::result::Result<Self, Failure> {
        if guard.named == [Path::new("-")] && io::stdin().is_terminal() {
            reporter.warn("no file is named, so XML is read from the keyboard");
        }
        let mut options = options.clone().ignore_dtd(meaning.no_dtd);
        if let Some(file) = &meaning.dtd {
            options = options.dtd(file).map_err(|error| Failure::at(file, error))?;
            options.dtd.iter().flat_map(|dtd| &dtd.files).try_for_each(|file| guard.note(file, Role::Dtd))?;
        }
        Ok(Opener { flags, guard, options, reporter })
    }

    /// Calls `work` with a search for the inputs.
    pub fn search<T>(&self, work: impl FnOnce(Search<'_>) -> T) -> T {
        let passes_link = |path: &Path| self.reporter.remark(path, "is a link, and is passed over");
        work(Search { passes_link: &passes_link, ..Search::new(self.guard) })
    }

    /// All of the input at `path`. One that was only met in a folder need not hold XML.
    pub fn scope(&self, path: &Path) -> Scope {
        let is_named = is_stdin(path) || self.guard.named.iter().any(|named| named == path);
        let usual = naming::without_suffix(path, &self.flags.suffix)
            .map(|bare| naming::with_suffix(&bare, naming::USUAL_SUFFIX));
        let expected =
            if is_named { Expected::Xml } else { Expected::ByName(name(usual.as_deref().unwrap_or(path)).into()) };
        Scope {
            origin: Origin { expected, file: (!is_stdin(path)).then(|| WholeFile::Path(path.into())) },
            ..Scope::all(&self.options)
        }
    }

    /// The blocks that are asked for. It moves `input` to them, if that can be done; a pipe is read up to them.
    pub fn seek(&self, program: &Program, path: &Path, input: &mut Input) -> Result<Scope> {
        let scope = match (self.flags.blocks.clone(), &mut input.file, &input.metadata) {
            (Some(blocks), Some(file), Some(_)) => {
                Scope::of_range(file, blocks, &|root| program.reach(root), &self.options)?
            }
            (blocks, ..) => Scope { blocks, ..Scope::all(&self.options) },
        };
        Ok(Scope { origin: self.scope(path).origin, ..scope })
    }

    /// There is none for a file that was met in a folder and holds no XML.
    pub fn start<R: Read>(&self, program: Program, input: R, scope: Scope) -> Result<Option<Run<R>>> {
        let (is_named, mut run) =
            (scope.origin.expected == Expected::Xml, Run::new(program, input, scope, &self.options));
        Ok((is_named || run.holds_xml()?).then_some(run))
    }

    /// The inputs of a table, and whether that is all that was named. The others are reported.
    pub fn sources(&self) -> std::result::Result<(Vec<TableSource<Input>>, bool), Failure> {
        let source = |path: PathBuf| {
            let (origin, is_repeatable) = (self.scope(&path).origin, !is_stdin(&path) && is_regular(&path));
            let source = TableSource::lazy(name(&path), is_repeatable, move || Input::try_open(&path)).origin(origin);
            match self.flags.blocks.clone() {
                Some(blocks) => source.blocks(blocks, |input| Some(input.metadata.as_ref().and(input.file.as_mut())?)),
                None => source,
            }
        };
        let (mut sources, mut is_all) = (Vec::new(), true);
        for path in self.search(|search| Vec::from_iter(search.files())) {
            is_all &= self.goes_past(path.map(|path| sources.push(source(path))))?;
        }
        Ok((sources, is_all))
    }

    /// Reports a failure that need not end the run. Says whether there was none.
    fn goes_past(&self, result: std::result::Result<(), Failure>) -> std::result::Result<bool, Failure> {
        match result {
            Err(Failure::Failed(message) | Failure::ShortOfMemory(message)) => self.reporter.fail(&message),
            other => return other.map(|()| true),
        }
        Ok(false)
    }

    /// Tells how the reading of a source has gone, and adds it to the `names` if it held XML. Says whether it went well.
    pub fn tell(&self, report: Report, names: &mut Vec<String>) -> std::result::Result<bool, Failure> {
        self.warn(&report.name, &report.warnings);
        report.blocks_read.into_iter().for_each(|read| self.tell_blocks(Path::new(&report.name), read));
        names.extend(report.was_opened.then(|| report.name.clone()));
        self.goes_past(report.result.map_err(|error| Failure::at(Path::new(&report.name), error)))
    }

    /// With `-v`, says how little of a file of ours was `read`.
    pub fn tell_blocks(&self, path: &Path, read: u64) {
        if !self.flags.verbose {
            return;
        }
        let file = WholeFile::Path(path.into()).open().filter(|_| !is_stdin(path));
        let index = file.and_then(|mut file| Index::find(&mut file, &self.options.reading.afresh()).ok().flatten());
        let is_by_members = read == 0 && !self.options.picks.takes_all();
        if let count @ 1.. = index.filter(|_| !is_by_members).map_or(read, |index| index.ranges.len() as u64) {
            self.reporter.note(&format!("{}: read {read} of {count} blocks", escaped(&name(path))));
        }
    }

    pub fn warn(&self, name: &str, warnings: &[String]) {
        warnings.iter().for_each(|warning| self.reporter.note(&format!("xmlsyl: {name}: warning: {warning}")));
    }
}

/// What to call all the inputs of these `names`.
pub fn all_of(names: &[String]) -> String {
    match names {
        [first, more @ ..] if !more.is_empty() => format!("{first} and {} more", more.len()),
        _ => names.concat(),
    }
}
