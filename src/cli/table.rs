//! `query` with `--csv`, `--jsonl` or `--parquet`: one table of all the files.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::args::Asking;
use super::background::BackgroundWriter;
use super::guard::{Guard, Role};
use super::input::Input;
use super::opening::{Opener, all_of};
use super::report::{Failure, name};
use super::sink::Sink;
use crate::base::error::{Error, Result};
use crate::events::part::Scope;
use crate::input::spool::Spool;
use crate::query::Query;
use crate::query::table::json;
use crate::query::table::request::{Columns, Request};
use crate::query::table::rows::Rows;
use crate::query::table::shaping::Shaping;
use crate::query::table::survey::Survey;

/// An input, with what the survey has kept of it if it cannot be opened again.
type Listed = std::result::Result<(PathBuf, Option<Spool<Input>>), Failure>;

fn request(asking: &Asking, rows: &Query, guard: &Guard) -> std::result::Result<Request, Failure> {
    let has_fields = asking.field.len() + asking.xml_field.len() > 0;
    let read_schema = |path: &PathBuf| {
        guard.note(path, Role::Schema)?;
        let text = std::fs::read(path).map_err(|error| Failure::at(path, error))?;
        let schema = json::from_json(&json::decoded(&text)).map_err(|error| Failure::at(path, error))?;
        // A fault in one of its expressions is the file's.
        Request::new(rows)
            .map_err(Failure::usage)?
            .with_schema(schema.clone())
            .map_err(|error| Failure::at(path, error))?;
        Ok(schema)
    };
    let columns = Columns {
        fields: asking.field.clone(),
        xml_fields: asking.xml_field.clone(),
        schema: asking.schema.as_ref().map(read_schema).transpose()?,
        shaping: Shaping {
            nested: asking.nested || asking.parquet && !has_fields,
            infer: asking.infer || asking.parquet,
        },
        filename: asking.filename,
        nulls_misfits: asking.bad_values.as_deref() == Some("null"),
    };
    Request::of(rows, columns).map_err(Failure::usage)
}

/// Has `survey` look at one input. What goes wrong in reading it is left for the second pass to meet, and to report.
fn look_at(path: PathBuf, survey: &mut Survey, request: &Request, most: u64, opener: &Opener<'_>) -> Listed {
    let (mut input, program) = (Input::open(&path)?, request.survey_program());
    let Ok(scope) = opener.seek(&program, &path, &mut input) else { return Ok((path, None)) };
    let look = |input: &mut dyn Read| {
        if let Ok(Some(mut run)) = opener.start(program, input, scope) {
            let _ = survey.look_at(&mut run, most);
        }
    };
    if input.metadata.is_some() {
        look(&mut input);
        return Ok((path, None));
    }
    let mut spool = Spool::new(input).map_err(|error| Failure::at(&path, error))?;
    look(&mut spool);
    Ok((path, Some(spool)))
}

struct Tabling<'a> {
    request: Request,
    rows: Rows,
    sink: BackgroundWriter,
    opener: &'a Opener<'a>,
    /// The inputs that have been read.
    names: Vec<String>,
}

impl Tabling<'_> {
    fn read(&mut self, path: &Path, spool: Option<Spool<Input>>) -> std::result::Result<(), Failure> {
        let program = self.request.program();
        let opened: Result<(Box<dyn Read>, Scope)> = match spool {
            Some(spool) => {
                let scope = Scope { blocks: self.opener.flags.blocks.clone(), ..self.opener.scope(path) };
                spool.again().map(|input| (Box::new(input) as _, scope)).map_err(Error::from)
            }
            None => {
                let mut input = Input::open(path)?;
                self.opener.seek(&program, path, &mut input).map(|scope| (Box::new(input) as _, scope))
            }
        };
        let read = || {
            let (input, scope) = opened?;
            let Some(mut run) = self.opener.start(program, input, scope)? else { return Ok(()) };
            self.names.push(name(path));
            self.rows.start_input(&name(path));
            let mut give = || {
                while let Some(batch) = self.rows.next(&mut run)? {
                    self.sink.write(batch)?;
                }
                Ok(())
            };
            let given: Result<()> = give();
            let given = given.and(self.sink.flush());
            self.opener.warn(&name(path), run.warnings());
            given.and_then(|()| run.take_unread().map_or(Ok(()), Err))
        };
        read().map_err(|error| Failure::at(path, error))
    }
}

/// Says whether there was any row.
pub fn write_table(asking: &Asking, rows: &Query, opener: &Opener<'_>) -> std::result::Result<bool, Failure> {
    let (mut request, most) = (request(asking, rows, opener.guard)?, asking.limit.unwrap_or(u64::MAX));
    if opener.flags.blocks.is_some() && request.counts_rows() {
        return Err(Failure::usage("position() in a field counts all the rows, so it does not go with --blocks"));
    }
    let paths: Vec<_> = opener.search(|search| search.files().collect());
    let sink = Sink::new(asking, opener.flags, opener.guard)?;
    let sink = BackgroundWriter::new(sink, opener.options.reading.threads.count());
    let (mut warnings, mut survey) = (Vec::new(), request.needs_survey().then(|| Survey::new(&request)));
    let list = |path: std::result::Result<PathBuf, Failure>| match &mut survey {
        Some(survey) if survey.rows < most => look_at(path?, survey, &request, most, opener),
        _ => Ok((path?, None)),
    };
    let inputs: Vec<Listed> = paths.into_iter().map(list).collect();
    if let Some((schema, warning)) = survey.map(|survey| survey.schema()) {
        request = request.with_schema(schema).map_err(Failure::usage)?;
        warnings.extend(warning);
    }
    let mut rows = Rows::new(&request, &opener.options).map_err(Failure::usage)?;
    rows.left = most;
    let (mut table, mut is_whole) = (Tabling { request, rows, sink, opener, names: Vec::new() }, true);
    for input in inputs {
        match input
            .and_then(|(path, spool)| if table.rows.left == 0 && most > 0 { Ok(()) } else { table.read(&path, spool) })
        {
            Err(Failure::Failed(message) | Failure::ShortOfMemory(message)) if !table.sink.has_failed => {
                opener.reporter.fail(&message);
                is_whole = false;
            }
            other => other?,
        }
    }
    let (Tabling { mut rows, mut sink, names, .. }, all) = (table, |names: &[String]| PathBuf::from(all_of(names)));
    if !names.is_empty() || asking.parquet && is_whole {
        let written = rows.finish().and_then(|batch| batch.map_or(Ok(()), |batch| sink.write(batch)));
        opener.warn(&all_of(&names), &[warnings, rows.warnings(), Vec::from_iter(rows.misfits())].concat());
        written.and_then(|()| sink.flush()).map_err(|error| Failure::at(&all(&names), error))?;
    }
    sink.finish(is_whole)?;
    Ok(rows.left < most)
}
