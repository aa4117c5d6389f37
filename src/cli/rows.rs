//! Prints a table's rows as CSV or as JSON lines.

use std::io::{self, Write};

use crate::query::{Batch, Column};

/// Whether a spreadsheet would run `cell` as a formula.
fn is_formula(cell: &str) -> bool {
    let is_number = || cell.bytes().all(|byte| b"0123456789+-.eE".contains(&byte)) && cell.parse::<f64>().is_ok();
    matches!(cell.trim_start_matches([' ', '\n']).as_bytes(), [b'=' | b'+' | b'-' | b'@' | b'\t' | b'\r', ..])
        && !is_number()
}

#[inline]
fn put_cell(line: &mut Vec<u8>, cell: &str, verbatim: bool) {
    let guard: &[u8] = if !verbatim && is_formula(cell) { b"'" } else { b"" };
    if cell.bytes().fold(false, |found, byte| found | matches!(byte, b',' | b'"' | b'\n' | b'\r')) {
        [b"\"", guard, cell.replace('"', "\"\"").as_bytes(), b"\""]
            .iter()
            .for_each(|part| line.extend_from_slice(part));
    } else {
        line.extend(guard.first());
        line.extend_from_slice(cell.as_bytes());
    }
}

/// Ends a line of cells, each with a comma after it, that starts at `start`. A blank line would be no row.
fn end_line(lines: &mut Vec<u8>, start: usize) {
    lines.truncate(lines.len().saturating_sub(1).max(start));
    lines.extend_from_slice(if lines.len() == start { b"\"\"\n" } else { b"\n" });
}

pub fn csv_header(columns: &[Column], verbatim: bool, out: &mut dyn Write) -> io::Result<()> {
    let mut line = Vec::new();
    for column in columns {
        put_cell(&mut line, column.name(), verbatim);
        line.push(b',');
    }
    end_line(&mut line, 0);
    out.write_all(&line)
}

pub fn csv(batch: &Batch, verbatim: bool, out: &mut dyn Write) -> io::Result<()> {
    let mut lines = Vec::new();
    for row in 0..batch.rows() {
        let start = lines.len();
        for column in batch.columns() {
            if column.is_list() {
                put_cell(&mut lines, &serde_json::to_string(&column.values(row).collect::<Vec<_>>())?, verbatim);
            } else if let Some(cell) = column.values(row).next() {
                put_cell(&mut lines, cell, verbatim);
            }
            lines.push(b',');
        }
        end_line(&mut lines, start);
    }
    out.write_all(&lines)
}

pub fn json(batch: &Batch, out: &mut dyn Write) -> io::Result<()> {
    let keys =
        batch.columns().iter().map(|column| serde_json::to_string(column.name())).collect::<Result<Vec<_>, _>>()?;
    let mut lines = Vec::new();
    for row in 0..batch.rows() {
        lines.push(b'{');
        for (index, (column, key)) in batch.columns().iter().zip(&keys).enumerate() {
            lines.extend((index > 0).then_some(b','));
            lines.extend_from_slice(key.as_bytes());
            lines.push(b':');
            match column.is_list() {
                true => serde_json::to_writer(&mut lines, &column.values(row).collect::<Vec<_>>())?,
                false => serde_json::to_writer(&mut lines, &column.values(row).next())?,
            }
        }
        lines.extend_from_slice(b"}\n");
    }
    out.write_all(&lines)
}
