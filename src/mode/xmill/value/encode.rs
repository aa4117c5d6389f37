//! Turns a column into streams. `decode` mirrors it arm by arm.

use super::accept::{split_at, split_sequence};
use super::decimal::plain_integer;
use super::number::{self, Base};
use super::streams::{Kind, Stream};
use super::{Codec, Column, Columns};
use crate::base::window::{same, without_prefix};
use crate::format::wire::zigzag;

pub fn between<'a>(value: &'a [u8], [prefix, suffix]: &[Vec<u8>; 2]) -> Option<&'a [u8]> {
    let rest = without_prefix(value, prefix)?;
    let (middle, end) = rest.split_at(rest.len().checked_sub(suffix.len())?);
    same(end, suffix).then_some(middle)
}

impl Codec {
    /// Appends the streams for `column`, all of whose values it accepts.
    pub fn encode<'a>(&self, column: &Column<'a>, columns: &Columns<'a>, out: &mut Vec<Stream>) {
        let values = || column.values.iter().copied();
        let integers = || values().filter_map(plain_integer);
        match self {
            Codec::Text => out.push(Stream::text(values())),
            Codec::Kernel(kernel) => kernel.encode(column, columns, out),
            Codec::Unsigned | Codec::Byte => out.push(Stream::numbers(integers().map(|number| number as u64))),
            Codec::Signed => out.push(Stream::numbers(integers().map(zigzag))),
            Codec::Delta => {
                let mut last = 0;
                out.push(Stream::numbers(
                    integers().map(|number| zigzag(number.wrapping_sub(std::mem::replace(&mut last, number)))),
                ));
            }
            Codec::RunLength => {
                let runs = || column.values.chunk_by(|a, b| a == b);
                out.extend([
                    Stream::numbers(runs().map(|run| run.len() as u64)),
                    Stream::text(runs().map(|run| run[0])),
                ]);
            }
            Codec::Enumeration(inner) => {
                let (ids, fresh) = column.enumerate();
                out.push(Stream::numbers(ids));
                inner.encode(&fresh, columns, out);
            }
            Codec::Constant(_) | Codec::Missing(_) => {}
            Codec::Sequence(codecs) => {
                let rows: Vec<Vec<&[u8]>> = values().filter_map(|value| split_sequence(codecs, value)).collect();
                for (index, codec) in codecs.iter().enumerate() {
                    codec.encode(&rows.iter().map(|parts| (parts[index], 0)).collect(), columns, out);
                }
            }
            Codec::Either(codecs) => {
                let choices: Vec<usize> =
                    values().filter_map(|value| codecs.iter().position(|codec| codec.accepts(value))).collect();
                out.push(Stream::numbers(choices.iter().map(|&choice| choice as u64)));
                for (index, codec) in codecs.iter().enumerate() {
                    codec.encode(
                        &column.without(&choices.iter().map(|&choice| choice != index).collect::<Vec<_>>()),
                        columns,
                        out,
                    );
                }
            }
            Codec::Repeated(delimiter, item) => {
                out.push(Stream::numbers(values().map(|value| split_at(delimiter, value).count() as u64)));
                item.encode(
                    &values().flat_map(|value| split_at(delimiter, value)).map(|part| (part, 0)).collect(),
                    columns,
                    out,
                );
            }
            Codec::Custom(codec) => {
                let results: Vec<Vec<u8>> = values().map(|value| codec.encode(value).unwrap_or_default()).collect();
                out.push(Stream::numbers(results.iter().map(|result| result.len() as u64)));
                out.push(Stream { kind: Kind::Binary, bytes: results.concat() });
            }
            &Codec::Number(unit, base) => {
                let siblings = match base {
                    Base::Sibling(source) => column.beside(&columns[source as usize]),
                    _ => Vec::new(),
                };
                number::encode(&column.values, unit, base, |place| siblings[place], out);
            }
            Codec::Packed(alphabet) => {
                let (mut bytes, mut exceptions) = (Vec::new(), Vec::new());
                out.push(Stream::numbers(values().map(|value| {
                    let start = bytes.len();
                    if alphabet.pack(value, &mut bytes) {
                        return (bytes.len() - start + 1) as u64;
                    }
                    bytes.truncate(start);
                    exceptions.push(value);
                    0
                })));
                out.extend([Stream { kind: Kind::Binary, bytes }, Stream::text(exceptions)]);
            }
            Codec::Affixed(affixes, inner) => {
                let fitting: Vec<bool> = values().map(|value| between(value, affixes).is_some()).collect();
                out.extend([Stream::runs(&fitting), Stream::text(column.without(&fitting).values)]);
                inner.encode(
                    &column.iter().filter_map(|(value, place)| Some((between(value, affixes)?, place))).collect(),
                    columns,
                    out,
                );
            }
            Codec::Predicted(predictor, inner) => {
                let foretold = column.foretold(*predictor, columns);
                out.push(Stream::runs(&foretold));
                inner.encode(&column.without(&foretold), columns, out);
            }
        }
    }
}
