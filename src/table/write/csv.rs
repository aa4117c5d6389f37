//! The cells of CSV, as RFC 4180 has them, kept from being run by a spreadsheet.

use std::borrow::Cow;

/// Whether `text` is nothing but numbers, with commas or blanks between them.
fn is_numbers(text: &str) -> bool {
    let is_number =
        |word: &str| word.bytes().all(|byte| b"0123456789+-.eE".contains(&byte)) && word.parse::<f64>().is_ok();
    !text.trim().is_empty() && text.split([',', ' ', '\t', '\n']).all(|word| word.is_empty() || is_number(word))
}

/// Whether a spreadsheet would run a cell that holds `text` as a formula.
fn is_formula(text: &str) -> bool {
    let start = text.trim_start_matches([' ', '\n']);
    start.starts_with(['\t', '\r']) || start.starts_with(['=', '+', '-', '@']) && !is_numbers(text)
}

/// Many spreadsheets split at `;`, and then pay no heed to a quote that does not follow one. So each piece is guarded.
fn guarded(cell: &str) -> Cow<'_, str> {
    let is_numeric = || cell.split(';').all(|piece| piece.trim().is_empty() || is_numbers(piece));
    let needs_guard = |(index, piece): (usize, &str)| match index {
        0 => is_formula(piece) || !is_numeric() && piece.trim_start().starts_with(['+', '-']),
        _ => {
            is_formula(piece.trim_start_matches(['"', '\t']))
                && !piece.trim_start_matches(' ').starts_with(['\n', '\r'])
        }
    };
    if !cell.split(';').enumerate().any(needs_guard) {
        return cell.into();
    }
    let pieces = cell.split(';').enumerate().map(|piece| [if needs_guard(piece) { "'" } else { "" }, piece.1].concat());
    pieces.collect::<Vec<_>>().join(";").into()
}

/// Adds a cell, and a comma after it.
#[inline]
pub fn put_cell(line: &mut Vec<u8>, cell: &str, verbatim: bool) {
    let is_special = |byte: u8| matches!(byte, b',' | b'"' | b'\n' | b'\r' | b'\t' | b';');
    if !cell.bytes().fold(false, |found, byte| found | is_special(byte)) && (verbatim || !is_formula(cell)) {
        line.extend_from_slice(cell.as_bytes());
    } else {
        let cell = if verbatim { cell.into() } else { guarded(cell) };
        // One that splits at tabs does so beside commas, and heeds quotes.
        let needs_quotes =
            cell.contains([',', '"', '\n', '\r']) || !verbatim && cell.split('\t').skip(1).any(is_formula);
        let quote = if needs_quotes { "\"" } else { "" };
        [quote, &cell.replace('"', "\"\""), quote].iter().for_each(|part| line.extend_from_slice(part.as_bytes()));
    }
    line.push(b',');
}

/// Ends a line of cells. A blank line would be no row.
pub fn end_line(line: &mut Vec<u8>) {
    line.pop();
    line.extend_from_slice(if line.is_empty() { b"\"\"\n" } else { b"\n" });
}

#[cfg(test)]
mod tests {
    #[test]
    fn formulas_are_guarded_wherever_a_spreadsheet_may_split_and_numbers_are_not() {
        for (cell, expected) in [
            ("-73.9,40.7", "\"-73.9,40.7\""),
            ("-1 -2.5e3;-4", "-1 -2.5e3;-4"),
            ("-1+2", "'-1+2"),
            ("-1;x", "'-1;x"),
            ("-1,A1", "\"'-1,A1\""),
            ("a;=1+1", "a;'=1+1"),
            ("a; @b;\"=c", "\"a;' @b;'\"\"=c\""),
            ("a;-5; b", "a;-5; b"),
            ("a;\n- b", "\"a;\n- b\""),
            ("a\t=1", "\"a\t=1\""),
        ] {
            let mut line = Vec::new();
            super::put_cell(&mut line, cell, false);
            assert_eq!(String::from_utf8(line).unwrap(), format!("{expected},"));
        }
    }
}
