//! Writes a table's rows as CSV or as JSON lines.

use std::io::{self, BufWriter, Write};

use super::csv;
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::base::remedy::{Remedy, RemedyNames};
use crate::table::cells::Cells;
use crate::table::filling::Filled;
use crate::table::printing::{put_json, put_object, typed};
use crate::table::schema::{Member, Shape};
use crate::work::memory::Lease;

const BUFFER: usize = 64 << 10;

#[derive(Clone, Copy)]
pub struct Csv {
    pub is_verbatim: bool,
}

/// A cell of CSV that holds JSON. With the names of its members it can be far longer than its values.
struct JsonCell {
    bytes: Vec<u8>,
    lease: Lease,
}

impl Write for JsonCell {
    #[inline]
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        /// It is guarded, quoted, and then copied into its line.
        const COPIES: u64 = 4;
        if self.bytes.capacity() - self.bytes.len() < more.len() {
            self.lease.resize(COPIES * 2 * (self.bytes.len() + more.len()) as u64)?;
        }
        self.bytes.write(more)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub struct LineWriter<W: Write> {
    output: BufWriter<W>,
    csv: Option<Csv>,
    has_header: bool,
    line: Vec<u8>,
    json: JsonCell,
    remedy_names: Option<RemedyNames>,
}

impl<W: Write> LineWriter<W> {
    pub fn new(output: W, csv: Option<Csv>, options: &Options) -> Self {
        LineWriter {
            output: BufWriter::with_capacity(BUFFER, output),
            csv,
            has_header: false,
            line: Vec::new(),
            json: JsonCell { bytes: Vec::new(), lease: options.reading.budget.lease("one cell of CSV") },
            remedy_names: options.remedy_names,
        }
    }

    fn end_csv_line(&mut self) -> io::Result<()> {
        csv::end_line(&mut self.line);
        self.output.write_all(&self.line).map(|()| self.line.clear())
    }

    fn put_csv(&mut self, batch: &Filled, row: usize, verbatim: bool) -> io::Result<()> {
        let line = &mut self.line;
        for (cells, Member { shape, .. }) in batch.columns.iter().zip(&batch.schema.columns) {
            match (cells, shape) {
                (Cells::Structs { valid, .. }, _) if !valid[row] => csv::put_cell(line, "", verbatim),
                (Cells::Lists { .. } | Cells::Structs { .. }, _) => {
                    self.json.bytes.clear();
                    put_json(&mut self.json, shape, cells, row)?;
                    csv::put_cell(line, &String::from_utf8_lossy(&self.json.bytes), verbatim);
                }
                (Cells::Words { .. } | Cells::Decimals { .. }, &Shape::Value(scalar)) => {
                    csv::put_cell(line, &typed(cells, scalar, row).unwrap_or_default().1, verbatim)
                }
                _ => csv::put_cell(line, cells.text(row).unwrap_or_default(), verbatim),
            }
        }
        self.end_csv_line()
    }

    pub fn write(&mut self, batch: &Filled) -> Result<()> {
        let columns = &batch.schema.columns;
        let Some(Csv { is_verbatim }) = self.csv else {
            for row in 0..batch.rows {
                put_object(&mut self.output, columns, &batch.columns, row)?;
                self.output.write_all(b"\n")?;
            }
            return Ok(self.output.flush()?);
        };
        if columns.is_empty() && batch.rows > 0 {
            let advice = Remedy::Field.advice(self.remedy_names);
            return Err(Error::invalid(format!("its rows have no attribute, simple child or text; {advice}")));
        }
        if !columns.is_empty() && !std::mem::replace(&mut self.has_header, true) {
            columns.iter().for_each(|column| csv::put_cell(&mut self.line, &column.name, is_verbatim));
            self.end_csv_line()?;
        }
        (0..batch.rows).try_for_each(|row| self.put_csv(batch, row, is_verbatim))?;
        Ok(self.output.flush()?)
    }

    pub fn finish(self) -> Result<W> {
        Ok(self.output.into_inner().map_err(io::IntoInnerError::into_error)?)
    }
}
