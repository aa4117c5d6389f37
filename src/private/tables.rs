//! Typed tables as Arrow's batches.

use std::io::{Read, Seek};
use std::path::PathBuf;

use arrow_array::RecordBatch;

use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::events::part::{Part, Scope};
use crate::input::Origin;
use crate::query::table::request::{Columns, Request, Wish};
use crate::query::table::rows::{Filled, Rows};
use crate::query::table::shaping::Shaping;
use crate::query::table::survey::Survey;
use crate::query::table::{arrow, json};
use crate::query::{Program, Query, Run};

/// The paths that a warning has named as left out.
pub type Announced = Vec<(bool, String)>;

/// Which table to read.
#[derive(Clone)]
pub struct TypedTable(Request);

/// What is asked of a table, beside its rows.
pub struct Asked {
    pub fields: Vec<(String, String)>,
    pub xml_fields: Vec<(String, String)>,
    /// Each is a column's name, its values' type, and whether it is a list.
    pub types: Vec<(String, String, bool)>,
    /// As JSON. It replaces the `fields`, and a survey.
    pub schema: Option<String>,
    pub nested: bool,
    pub infer: bool,
    pub filename: bool,
    pub nulls_misfits: bool,
}

fn run<R: Read + Seek>(program: Program, input: R, part: Option<&Part>, options: &Options) -> Result<Run<R>> {
    match part {
        Some(part) => Run::of_part(program, input, part, options),
        None => Ok(Run::new(program, input, Scope::all(options), options)),
    }
}

impl TypedTable {
    pub fn new(rows: &Query, asked: Asked) -> Result<Self> {
        let wish = |(name, scalar, is_list): (String, String, bool)| {
            scalar.parse().map(|scalar| Wish { name, scalar, is_list })
        };
        let wishes =
            asked.types.into_iter().map(wish).collect::<std::result::Result<_, _>>().map_err(Error::invalid)?;
        let Asked { fields, xml_fields, nested, infer, filename, nulls_misfits, .. } = asked;
        let (schema, shaping) = (asked.schema.as_deref().map(json::from_json).transpose()?, Shaping { nested, infer });
        let request = Request::of(rows, Columns { fields, xml_fields, schema, shaping, filename, nulls_misfits })?;
        Ok(TypedTable(request.with_types(wishes)))
    }

    /// The shapes and types in all of `input`, or in one `part`, as bytes for `merged`. With the warnings about the input.
    pub fn survey<R: Read + Seek>(
        &self,
        input: R,
        part: Option<&Part>,
        options: &Options,
    ) -> Result<(Vec<u8>, Vec<String>)> {
        let (mut survey, mut run) = (Survey::new(&self.0), run(self.0.survey_program(), input, part, options)?);
        survey.look_at(&mut run, u64::MAX)?;
        run.take_unread().map_or_else(|| Ok((survey.to_bytes(), run.warnings().to_vec())), Err)
    }

    /// The schema of all the columns as JSON, from the `surveys` of the inputs in turn; and a warning about it.
    pub fn merged(&self, surveys: &[Vec<u8>]) -> Result<(String, Option<String>)> {
        let mut survey = Survey::new(&self.0);
        surveys.iter().try_for_each(|later| survey.merge(later))?;
        let (schema, warning) = survey.schema();
        Ok((json::to_text(&self.0.typed(self.0.completed(schema), survey.rows > 0)?), warning))
    }

    /// As `Table::parts`.
    pub fn parts(&self, mut input: impl Read + Seek, bytes: u64, options: &Options) -> Result<Option<Vec<Part>>> {
        self.0.program().parts(&mut input, bytes, options)
    }

    /// All of `input`, which need not be able to seek, or one `part`.
    pub fn read<R: Read + Seek>(
        &self,
        input: R,
        name: &str,
        part: Option<&Part>,
        announced: Announced,
        options: &Options,
    ) -> Result<TablePass<R>> {
        let mut rows = Rows::new(&self.0, options)?;
        rows.announce(announced);
        rows.start_input(name);
        Ok(TablePass { rows, run: run(self.0.program(), input, part, options)? })
    }

    /// A batch of no rows.
    pub fn empty(&self, options: &Options) -> Result<Option<RecordBatch>> {
        Rows::new(&self.0, options)?.finish()?.map(arrow::batch).transpose()
    }

    /// Starts to work out the schema that all the parts of some files are read with.
    pub fn finding(&self, options: &Options) -> Result<Finding> {
        let rows = Rows::new(&self.0.clone().with_types(Vec::new()), options)?;
        Ok(Finding { request: self.0.clone(), rows, first: None, options: options.clone() })
    }
}

/// The first rows of some files.
pub struct Finding {
    request: Request,
    rows: Rows,
    first: Option<Filled>,
    options: Options,
}

impl Finding {
    /// Whether it would look at another file.
    pub fn wants_more(&self) -> bool {
        self.request.schema.is_none() && self.first.is_none()
    }

    /// Reads as many rows as it still wants.
    pub fn look_at(&mut self, input: impl Read, path: Option<PathBuf>) -> Result<()> {
        self.rows.start_input("");
        self.first = self.rows.next(&mut Run::new(
            self.request.program(),
            input,
            Scope { origin: Origin { path, ..Origin::default() }, ..Scope::all(&self.options) },
            &self.options,
        ))?;
        Ok(())
    }

    /// The schema as JSON, the warnings about it, and what they name.
    pub fn finish(&mut self) -> Result<(String, Vec<String>, Announced)> {
        let first = self.first.take().map_or_else(|| self.rows.finish(), |first| Ok(Some(first)))?;
        let first = first.ok_or_else(|| Error::invalid("the schema has been taken"))?;
        let schema = self.request.typed((*first.schema).clone(), first.rows > 0)?;
        Ok((json::to_text(&schema), self.rows.warnings(), self.rows.announce(Vec::new())))
    }
}

/// One pass over a file or a part.
pub struct TablePass<R> {
    rows: Rows,
    run: Run<R>,
}

impl<R: Read> TablePass<R> {
    /// There is at least one.
    pub fn next_batch(&mut self) -> Result<Option<RecordBatch>> {
        match self.rows.next(&mut self.run)?.map_or_else(|| self.rows.finish(), |full| Ok(Some(full)))? {
            Some(filled) => arrow::batch(filled).map(Some),
            None => self.run.take_unread().map_or(Ok(None), Err),
        }
    }

    /// All the warnings about the input so far.
    pub fn warnings(&self) -> &[String] {
        self.run.warnings()
    }

    /// What must be said at the end, of values that have become null.
    pub fn misfits(&self) -> Option<String> {
        self.rows.misfits()
    }

    /// What must be said of the table so far. A path that is left out is named only once.
    pub fn remarks(&mut self) -> Vec<String> {
        let warnings = self.rows.warnings();
        self.rows.announce(Vec::new());
        warnings
    }
}
