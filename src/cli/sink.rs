//! Where the batches of a table go.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::args::{Asking, Flags};
use super::input::is_stdin;
#[cfg(feature = "parquet")]
use super::output::{Output, Target};
use super::report::Failure;
use super::rows::{Format, RowPrinter};
use crate::base::error::Result;
use crate::base::paths::is_regular;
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
    force: bool,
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
    pub fn new<'a>(
        asking: &Asking,
        flags: &Flags,
        mut inputs: impl Iterator<Item = &'a PathBuf>,
    ) -> std::result::Result<Self, Failure> {
        if !asking.parquet {
            let format = if asking.csv { Format::Csv { verbatim: asking.verbatim } } else { Format::Json };
            return Ok(Sink::Lines(RowPrinter::new(format), BufWriter::new(io::stdout())));
        }
        let path = flags.output.as_deref().filter(|path| !is_stdin(path));
        if path.is_none() && io::stdout().is_terminal() {
            return Err(Failure::usage("Parquet is not for a terminal; name a file with -o"));
        }
        // To open a pipe would wait for its other end.
        let output = path.map_or(Some(Handle::stdout()), |path| is_regular(path).then(|| Handle::from_path(path)));
        if let Some(Ok(output)) = output
            && inputs.any(|input| is_regular(input) && Handle::from_path(input).is_ok_and(|input| input == output))
        {
            return Err(Failure::because(path.unwrap_or(Path::new("(stdout)")), "the output is an input"));
        }
        #[cfg(feature = "parquet")]
        return Output::open(path, None, flags.force).map(|output| {
            let (path, is_named) = (output.path.clone(), matches!(output.target, Target::File(..)));
            let force = flags.force;
            Sink::Parquet(Box::new(ParquetFile { output: Some(output), writer: None, path, force, is_named }))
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
                    output.commit(None, file.force, false)
                }
                None if file.is_named => Err(Failure::because(&file.path, "not written, since rows would be missing")),
                None => Err(Failure::because(&file.path, "left with no footer, since rows would be missing")),
            },
        }
    }
}
