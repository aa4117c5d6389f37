//! Decides what the index says of a block's values.

mod elements;
mod keys;
pub mod path;
pub mod sections;
mod stand_in;

use encoding_rs::{Encoding, UTF_8, WINDOWS_874, WINDOWS_1252, WINDOWS_1254};

use super::markup::Markup;
use super::markup::construct::MOST_CONSTRUCTS;
use crate::frame::statistics::column::{Column, ColumnPath, bound};
use crate::frame::statistics::filter::{Filter, key_of, key_of_number};
use crate::frame::statistics::{Names, Statistics};
use crate::input::sniff::is_plainly_xml;
use crate::xml::charset::Transcoding;
use crate::xml::meaning::number;
use crate::xml::pattern::parts;
use elements::Elements;

/// Keys whose filter would add more to their own block are not hashed.
const MOST_FILTER_PERCENT: usize = 3;
/// The bits of a filter that is asked for, and the range of those of any other.
const ASKED_BITS: u8 = 14;
const USUAL_BITS: std::ops::RangeInclusive<u8> = 5..=12;
pub const MOST_ASKED: usize = 32;
const MOST_ASKED_BYTES: usize = 16 << 20;
const MOST_NAMES: usize = 256;
const LONGEST_STAND_IN: usize = 1 << 20;
const LONGEST_NAMES: usize = 64 << 10;

pub struct Gathered {
    /// With the filters that were asked for.
    statistics: Statistics,
    /// Those of other columns, in order. They get a filter if the file has room for that.
    keys: Vec<(ColumnPath, Vec<u64>)>,
}

/// Whether a reader may take a `value` for another: under the label of an ISO 8859, some of its bytes are controls.
fn is_ambiguous(value: &[u8], encoding: &'static Encoding) -> bool {
    [WINDOWS_1252, WINDOWS_1254, WINDOWS_874].contains(&encoding)
        && !value.is_ascii()
        && encoding.encode(&String::from_utf8_lossy(value)).0.iter().any(|byte| (0x80..0xA0).contains(byte))
}

/// The ranges of the values on a `path`, and if they are `hashed` their keys in order; unless a value is not known.
fn column(
    elements: &Elements<'_>,
    path: &ColumnPath,
    hashed: bool,
    encoding: &'static Encoding,
) -> Option<(Column, Vec<u64>)> {
    let has_one_parent = elements.groups.iter().all(|group| group.name != path.element || group.lies_on(path));
    let (mut column, mut keys, mut is_sure) =
        (Column { path: path.clone(), has_one_parent, ..Column::default() }, Vec::new(), true);
    elements.values(path, elements.of_path(path).flat_map(|group| group.elements.iter().copied()), |value| {
        let number = number(value);
        if number.is_nan() {
            let (start, range) =
                (bound(value), column.texts.get_or_insert_with(|| bound(value).into()..=bound(value).into()));
            if !(&range.start()[..]..=&range.end()[..]).contains(&start) {
                *range = start.min(range.start()).into()..=start.max(range.end()).into();
            }
            is_sure &= !is_ambiguous(value, encoding);
        } else {
            let range = column.numbers.get_or_insert(number..=number);
            *range = number.min(*range.start())..=number.max(*range.end());
        }
        keys.extend(hashed.then(|| if number.is_nan() { key_of(value) } else { key_of_number(number) }));
    })?;
    keys.sort_unstable();
    keys.dedup();
    is_sure.then_some((column, keys))
}

impl Gathered {
    fn with_filters(mut self, bits: u8) -> Statistics {
        for column in &mut self.statistics.columns {
            if let Some((_, keys)) = self.keys.iter().find(|(path, _)| *path == column.path) {
                column.filter = Some(Filter::new(keys, bits));
            }
        }
        self.statistics
    }

    /// For a block of so many `stored` bytes.
    fn add_columns(&mut self, markup: &Markup<'_>, asked: &[ColumnPath], stored: usize) {
        let mut elements = Elements::new(markup);
        let fields = keys::fields(&elements);
        elements.list(|group| asked.iter().chain(fields.iter().flatten()).any(|path| group.lies_on(path)));
        let (chosen, mut asked_room) = (keys::choose(&elements, fields), MOST_ASKED_BYTES);
        let (columns, encoding) = (&mut self.statistics.columns, self.statistics.transcoding.encoding());
        for path in asked.iter().chain(&chosen.keys).chain(&chosen.ordered) {
            // Of pairs of a name and a value, only some have the name.
            let count = elements.of_path(path).filter(|_| path.qualifier[0].is_empty()).map(|group| group.count).sum();
            let is_affordable = Filter::size(count, *USUAL_BITS.start()) <= stored / 100 * MOST_FILTER_PERCENT;
            let is_hashed = asked.contains(path) || chosen.keys.contains(path) && is_affordable;
            let is_wanted =
                (is_hashed || chosen.ordered.contains(path)) && columns.iter().all(|known| known.path != *path);
            let Some((mut column, keys)) = is_wanted.then(|| column(&elements, path, is_hashed, encoding)).flatten()
            else {
                continue;
            };
            if !asked.contains(path) {
                self.keys.extend(is_hashed.then(|| (path.clone(), keys)));
            } else if let Some(left) = asked_room.checked_sub(Filter::size(keys.len(), ASKED_BITS)) {
                (column.filter, asked_room) = (Some(Filter::new(&keys, ASKED_BITS)), left);
            }
            columns.push(column);
        }
    }
}

/// The names of the elements that start in it, unless they are many.
fn element_names(markup: &Markup<'_>) -> Option<Names> {
    let shapes = &markup.lexed.shapes;
    let mut names = Vec::from_iter((0..shapes.len() as u32).map(|shape| shapes.get(shape).name.of(markup.text())));
    names.sort_unstable();
    names.dedup();
    (names.len() <= MOST_NAMES).then(|| Names::from_iter(names)).filter(|names| names.0.len() <= LONGEST_NAMES)
}

/// For a block of so many `stored` bytes, with filters for the paths that are `asked` for. A parser of the whole document must
/// be between constructs at its start. It has none if a reader could not pass over it.
pub fn gather(
    markup: &Markup<'_>,
    transcoding: Transcoding,
    is_first: bool,
    asked: &[ColumnPath],
    stored: usize,
) -> Option<Gathered> {
    let (lexed, encoding) = (&markup.lexed, transcoding.encoding());
    let starts_no_document = lexed.roots_before_prolog.is_none_or(|roots| is_first && roots == 0);
    // A reader sniffs the first stand-in in place of its block, and must come to the same verdict.
    let starts_well = if is_first { is_plainly_xml(lexed.text) } else { lexed.text.starts_with(b"<") };
    let is_usual = lexed.regular && starts_no_document && starts_well && markup.used.len() <= MOST_CONSTRUCTS;
    if !is_usual || !(encoding == UTF_8 || encoding.is_single_byte()) {
        return None;
    }
    let (stand_in, emptied) = stand_in::spell(markup, is_first)?;
    let stand_in = transcoding.undo(stand_in).ok().filter(|bytes| bytes.len() <= LONGEST_STAND_IN)?;
    let open = [&markup.open_before, &markup.open_after].map(|open| Names::from_iter(open.iter()));
    open.iter().all(|names| names.0.len() <= LONGEST_NAMES).then_some(())?;
    let statistics = Statistics { transcoding, stand_in, open, elements: element_names(markup), columns: Vec::new() };
    let mut gathered = Gathered { statistics, keys: Vec::new() };
    gathered.add_columns(markup, asked, stored);
    // In the stand-in, that root has another text.
    let is_true = |Column { path, .. }: &Column| {
        !path.attribute.is_empty() || emptied.is_none_or(|root| parts(root).1 != path.element)
    };
    gathered.statistics.columns.retain(is_true);
    Some(gathered)
}
