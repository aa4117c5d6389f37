//! Where the batches of a table go.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
#[cfg(feature = "parquet")]
use std::path::PathBuf;

use super::args::{Asking, Flags};
use super::guard::Guard;
use super::naming::is_stdin;
#[cfg(feature = "parquet")]
use super::output::{Output, Target};
use super::report::Failure;
use super::rows::{Format, RowPrinter};
use crate::base::error::Result;
#[cfg(feature = "parquet")]
use crate::query::table::parquet::ParquetWriter;
use crate::query::table::rows::Filled;

pub enum Sink {
    Lines(RowPrinter, BufWriter<Stdout>),
    #[cfg(feature = "parquet")]
    Parquet(Box<ParquetFile>),
}

/// The output waits for the first batch, which brings the schema.
#[cfg(feature = "parquet")]
pub struct ParquetFile {
    output: Option<Output>,
    writer: Option<ParquetWriter<Output>>,
    path: PathBuf,
    /// Whether it is a file that gets its name at the end.
    is_named: bool,
}

#[cfg(feature = "parquet")]
impl ParquetFile {
    fn write(&mut self, mut batch: Filled) -> Result<()> {
        // No reader opens a file with no column.
        batch.ensure_a_column();
        if let Some(output) = self.output.take() {
            self.writer = Some(ParquetWriter::new(output, &batch.schema)?);
        }
        self.writer.as_mut().map_or(Ok(()), |writer| writer.write(batch))
    }
}

impl Sink {
    #[cfg_attr(not(feature = "parquet"), expect(unused_variables))]
    pub fn new(asking: &Asking, flags: &Flags, guard: &Guard) -> std::result::Result<Self, Failure> {
        if !asking.parquet {
            let format = if asking.csv { Format::Csv { verbatim: asking.verbatim } } else { Format::Json };
            return Ok(Sink::Lines(RowPrinter::new(format), BufWriter::new(io::stdout())));
        }
        let path = flags.output.as_deref().filter(|path| !is_stdin(path));
        if path.is_none() && io::stdout().is_terminal() {
            return Err(Failure::usage("Parquet is not for a terminal; name a file with -o"));
        }
        #[cfg(feature = "parquet")]
        return Output::open(path, false, flags.force, guard).map(|output| {
            let (path, is_named) = (output.path.clone(), matches!(output.target, Target::File(..)));
            Sink::Parquet(Box::new(ParquetFile { output: Some(output), writer: None, path, is_named }))
        });
        #[cfg(not(feature = "parquet"))]
        Err(Failure::usage("this program was built without its feature `parquet`"))
    }

    pub fn write(&mut self, batch: Filled) -> Result<()> {
        match self {
            Sink::Lines(printer, out) => printer.print(&batch, out),
            #[cfg(feature = "parquet")]
            Sink::Parquet(file) => file.write(batch),
        }
    }

    pub fn flush(&mut self) -> Result<()> {
        match self {
            Sink::Lines(_, out) => Ok(out.flush()?),
            #[cfg(feature = "parquet")]
            Sink::Parquet(_) => Ok(()),
        }
    }

    /// A file is kept only if the table `is_whole`: nothing in it would say that rows are missing.
    pub fn finish(&mut self, is_whole: bool) -> std::result::Result<(), Failure> {
        match self {
            Sink::Lines(..) => Ok(()),
            #[cfg(feature = "parquet")]
            Sink::Parquet(file) => match file.writer.take().filter(|_| is_whole) {
                Some(writer) => {
                    let output = writer.finish().map_err(|error| Failure::strictly_at(&file.path, error))?;
                    output.commit(None, false)
                }
                None if file.is_named => Err(Failure::because(&file.path, "not written, since rows would be missing")),
                None => Err(Failure::because(&file.path, "left with no footer, since rows would be missing")),
            },
        }
    }
}
