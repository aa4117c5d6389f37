//! `query` with `--csv`, `--jsonl` or `--parquet`: one table of all the files.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use super::args::Asking;
use super::background::BackgroundWriter;
use super::guard::{Guard, Role};
use super::naming::is_stdin;
use super::opening::{Opener, all_of};
use super::output::{Output, Target};
use super::report::Failure;
use crate::base::error::Error;
use crate::query::Query;
use crate::table::driver::{Driver, Step};
use crate::table::write::TableWriter;
use crate::table::{Schema, Table, TableFormat};

fn table(asking: &Asking, rows: &Query, guard: &Guard) -> Result<Table, Failure> {
    let mut table = Table::new(rows.clone()).map_err(Failure::usage)?;
    if let Some(path) = &asking.schema {
        guard.note(path, Role::Schema)?;
        let schema = std::fs::read(path).map_err(Error::from).and_then(Schema::from_json);
        table = schema.and_then(|schema| table.schema(schema)).map_err(|error| Failure::at(path, error))?;
    }
    let with_columns = || {
        let table = asking.field.iter().try_fold(table, |table, (name, xpath)| table.field(name, xpath))?;
        let table = asking.xml_field.iter().try_fold(table, |table, (name, xpath)| table.xml_field(name, xpath))?;
        asking.types.iter().try_fold(table, |table, (column, name)| table.column_type(column, name))
    };
    let has_fields = asking.field.len() + asking.xml_field.len() > 0;
    Ok(with_columns()
        .map_err(Failure::usage)?
        .nested(asking.nested || asking.parquet && !has_fields)
        .infer(asking.infer || asking.parquet)
        .row_name(asking.row_name)
        .filename(asking.filename)
        .null_bad_values(asking.bad_values.as_deref() == Some("null"))
        .limit(asking.limit.unwrap_or(u64::MAX)))
}

/// What has become of a table.
struct Written<W: Write + Send> {
    /// There is none if rows are missing.
    whole: Option<TableWriter<W>>,
    has_rows: bool,
}

fn write<W: Write + Send + 'static>(
    table: &Table,
    output: W,
    format: TableFormat,
    needs_columns: bool,
    opener: &Opener<'_>,
) -> Result<Written<W>, Failure> {
    let (sources, mut is_whole) = opener.sources()?;
    let mut driver = Driver::new(table, sources, &opener.options);
    driver.goes_on = true;
    let writer = TableWriter::new(output, format, &driver.options);
    let (mut writer, mut names) = (BackgroundWriter::new(writer, opener.options.reading.threads.count()), Vec::new());
    let failure = |name: &str, error: Error| Failure::at(Path::new(name), error);
    while let Some(step) = driver.next().map_err(Failure::usage)? {
        match step {
            Step::Batch(batch) => writer.write(batch).map_err(|error| failure(driver.source_name(), error))?,
            Step::Read(report) => {
                writer.wait().map_err(|error| failure(&report.name, error))?;
                is_whole &= opener.tell(report, &mut names)?;
            }
        }
    }
    if !names.is_empty() || needs_columns && is_whole {
        let written = driver.finish().and_then(|batch| batch.map_or(Ok(()), |batch| writer.write(batch)));
        opener.warn(&all_of(&names), &driver.warnings(true));
        written.and_then(|()| writer.wait()).map_err(|error| failure(&all_of(&names), error))?;
    }
    Ok(Written { whole: writer.into_writer().filter(|_| is_whole), has_rows: driver.has_rows() })
}

/// A file is kept only if the table is whole: nothing in it would say that rows are missing.
fn write_parquet(table: &Table, format: TableFormat, opener: &Opener<'_>) -> Result<bool, Failure> {
    let path = opener.flags.output.as_deref().filter(|path| !is_stdin(path));
    if path.is_none() && io::stdout().is_terminal() {
        return Err(Failure::usage("Parquet is not for a terminal; name a file with -o"));
    }
    let output = Output::open(path, false, opener.flags.force, opener.guard)?;
    let (path, is_named) = (output.path.clone(), matches!(output.target, Target::File(..)));
    let Written { whole, has_rows } = write(table, output, format, true, opener)?;
    match whole {
        Some(writer) => writer.finish().map_err(|error| Failure::strictly_at(&path, error))?.commit(None, false)?,
        None if is_named => return Err(Failure::because(&path, "not written, since rows would be missing")),
        None => return Err(Failure::because(&path, "left with no footer, since rows would be missing")),
    }
    Ok(has_rows)
}

/// Says whether there was any row.
pub fn write_table(asking: &Asking, rows: &Query, opener: &Opener<'_>) -> Result<bool, Failure> {
    let table = table(asking, rows, opener.guard)?;
    if opener.flags.blocks.is_some() && table.counts_rows() {
        return Err(Failure::usage("position() in a field counts all the rows, so it does not go with --blocks"));
    }
    let format = match asking {
        #[cfg(feature = "tables")]
        Asking { parquet: true, .. } => return write_parquet(&table, TableFormat::Parquet, opener),
        #[cfg(not(feature = "tables"))]
        Asking { parquet: true, .. } => {
            return Err(Failure::usage("this program was built without its feature `parquet`"));
        }
        Asking { csv: true, verbatim: true, .. } => TableFormat::VerbatimCsv,
        Asking { csv: true, .. } => TableFormat::Csv,
        _ => TableFormat::JsonLines,
    };
    Ok(write(&table, io::stdout(), format, false, opener)?.has_rows)
}
