//! Prints a table's rows as CSV or as JSON lines.

use std::io::Write;

use super::csv;
use super::typed::printed;
use crate::base::error::{Error, Result};
use crate::query::table::cells::Cells;
use crate::query::table::rows::Filled;
use crate::query::table::schema::{Member, Shape};

#[derive(Clone, Copy)]
pub enum Format {
    Csv { verbatim: bool },
    Json,
}

pub struct RowPrinter {
    format: Format,
    has_header: bool,
}

fn put_json(out: &mut Vec<u8>, shape: &Shape, cells: &Cells, index: usize) {
    match (cells, shape) {
        (Cells::Lists { offsets, items }, _) => {
            out.push(b'[');
            for item in offsets[index]..offsets[index + 1] {
                out.extend((item > offsets[index]).then_some(b','));
                put_json(out, shape, items, item as usize);
            }
            out.push(b']');
        }
        (Cells::Structs { valid, members }, Shape::Struct(inner)) if valid[index] => {
            put_object(out, inner, members, index)
        }
        (Cells::Words { .. } | Cells::Decimals { .. }, &Shape::Value(scalar)) => match printed(cells, scalar, index) {
            Some((true, bare)) => out.extend(bare.as_bytes()),
            other => _ = serde_json::to_writer(out, &other.map(|(_, text)| text)),
        },
        _ => _ = serde_json::to_writer(out, &cells.text(index)),
    }
}

fn put_object(out: &mut Vec<u8>, members: &[Member], cells: &[Cells], index: usize) {
    out.push(b'{');
    for (place, (member, cells)) in members.iter().zip(cells).enumerate() {
        out.extend((place > 0).then_some(b','));
        _ = serde_json::to_writer(&mut *out, &member.name);
        out.push(b':');
        put_json(out, &member.shape, cells, index);
    }
    out.push(b'}');
}

fn put_csv(out: &mut Vec<u8>, batch: &Filled, row: usize, verbatim: bool) {
    let (start, mut json) = (out.len(), Vec::new());
    for (cells, Member { shape, .. }) in batch.columns.iter().zip(&batch.schema.columns) {
        match (cells, shape) {
            (Cells::Structs { valid, .. }, _) if !valid[row] => csv::put_cell(out, "", verbatim),
            (Cells::Lists { .. } | Cells::Structs { .. }, _) => {
                json.clear();
                put_json(&mut json, shape, cells, row);
                csv::put_cell(out, &String::from_utf8_lossy(&json), verbatim);
            }
            (Cells::Words { .. } | Cells::Decimals { .. }, &Shape::Value(scalar)) => {
                csv::put_cell(out, &printed(cells, scalar, row).unwrap_or_default().1, verbatim)
            }
            _ => csv::put_cell(out, cells.text(row).unwrap_or_default(), verbatim),
        }
    }
    csv::end_line(out, start);
}

impl RowPrinter {
    pub fn new(format: Format) -> Self {
        RowPrinter { format, has_header: false }
    }

    pub fn print(&mut self, batch: &Filled, out: &mut dyn Write) -> Result<()> {
        /// Lines are written once they take so many bytes.
        const WRITTEN: usize = 64 << 10;
        let (columns, mut lines) = (&batch.schema.columns, Vec::new());
        if let Format::Csv { verbatim } = self.format {
            if columns.is_empty() && batch.rows > 0 {
                return Err(Error::invalid(
                    "its rows have no attribute, simple child or text; name the columns with --field",
                ));
            }
            if !columns.is_empty() && !std::mem::replace(&mut self.has_header, true) {
                columns.iter().for_each(|column| csv::put_cell(&mut lines, &column.name, verbatim));
                csv::end_line(&mut lines, 0);
            }
        }
        for row in 0..batch.rows {
            match self.format {
                Format::Csv { verbatim } => put_csv(&mut lines, batch, row, verbatim),
                Format::Json => {
                    put_object(&mut lines, columns, &batch.columns, row);
                    lines.push(b'\n');
                }
            }
            if lines.len() >= WRITTEN {
                out.write_all(&lines)?;
                lines.clear();
            }
        }
        Ok(out.write_all(&lines)?)
    }
}
