//! `rep`: its stream says how many items each value has between its delimiters. They go to the inner codec.

use memchr::memmem;

use crate::base::error::{Decoded, Fault, require};
use crate::format::ids::codec_tag;
use crate::mode::xmill::value::codec::{Codec, Decoder, Kernel, Operands, quoted};
use crate::mode::xmill::value::column::{Column, Columns};
use crate::mode::xmill::value::streams::{Stream, several};
use crate::xml::Span;

pub struct Repeated {
    pub delimiter: Vec<u8>,
    pub item: Codec,
}

impl Repeated {
    /// There is at least one.
    fn items<'a>(&self, value: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
        let mut start = 0;
        let ends = memmem::find_iter(value, &self.delimiter).chain([value.len()]);
        ends.map(move |end| &value[std::mem::replace(&mut start, end + self.delimiter.len())..end])
    }
}

impl Kernel for Repeated {
    fn tag(&self) -> usize {
        codec_tag::REPEATED
    }

    fn strings(&self) -> Vec<&[u8]> {
        vec![&self.delimiter]
    }

    fn inner(&self) -> &[Codec] {
        std::slice::from_ref(&self.item)
    }

    fn own_streams(&self) -> usize {
        1
    }

    fn notation(&self, operands: &Operands) -> String {
        format!("rep({} {})", quoted(&self.delimiter), operands.inner[0])
    }

    fn accepts(&self, value: &[u8]) -> bool {
        self.items(value).all(|item| self.item.accepts(item))
    }

    fn encode<'a>(&self, column: &Column<'a>, columns: &Columns<'a>, out: &mut Vec<Stream>) {
        out.push(Stream::numbers(column.values().map(|value| self.items(value).count() as u64)));
        let items = column.values().flat_map(|value| self.items(value));
        self.item.encode(&column.of_parts(items.map(|item| (item, 0))), columns, out);
    }

    fn decode(&self, decoder: &mut Decoder<'_>, places: &[u32]) -> Decoded<Vec<Span>> {
        let mut stream = decoder.stream();
        let lengths = several(places.len(), || stream.size(decoder.heap.room))?;
        let total = lengths.iter().try_fold(0, |sum: usize, &length| sum.checked_add(length)).unwrap_or(usize::MAX);
        require(total <= decoder.heap.room / 8, Fault::TOO_LONG)?;
        decoder.heap.allowance.spend(total * size_of::<u32>())?;
        let mut items = decoder.decode(&self.item, &vec![0; total])?.into_iter();
        let delimiter = decoder.heap.add_bytes(&self.delimiter)?;
        let join =
            |length: usize| decoder.heap.join(items.by_ref().take(length).flat_map(|item| [delimiter, item]).skip(1));
        lengths.into_iter().map(join).collect()
    }
}
