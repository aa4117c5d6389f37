//! What the nodes at one place in the rows have held. What two runs of rows have held merges into what both have.

use super::guess::{Fractions, Guess};
use super::keys::{self, Keys};
use super::nil::is_nil_attribute;
use super::schema::{DEEPEST, Key, Source};
use crate::base::error::{Decoded, Error, Fault, Result, require};
use crate::events::tree::{Content, Id, NodeKind, Tree};
use crate::format::wire::{Reader, put_number, put_size, put_string};
use crate::work::memory::{Budget, Lease};
use crate::xml::is_blank;

/// A survey follows this many members of the rows, and as many places inside those. An element with any more stays XML.
const MOST_PLACES: usize = 1 << 16;
/// A place's name is held this often: in its key, in the map of its parent, and in the schema and its fillers later on.
const NAME_COPIES: usize = 6;
/// Text beside children is stray if this many elements have none, for each that has words there; or for each that has only signs.
const STRAY_WORDS: u64 = 10;
const STRAY_SIGNS: u64 = 2;
/// Past this weight, a place that seems to be prose is so for good, and its inline markup is followed no further.
const SURELY_PROSE: u64 = 1000 * STRAY_WORDS;

pub const REPEATS: u8 = 1;
pub const HAS_TEXT: u8 = 2;
/// Whitespace was all that it held.
pub const HAS_BLANKS: u8 = 4;
pub const HAS_CHILDREN: u8 = 8;
/// One node had both text and children.
pub const IS_MIXED: u8 = 16;
/// Not all that it held was followed.
pub const IS_CUT: u8 = 32;
const IS_PROSE: u8 = 64;

/// What all the places of a survey share.
pub struct Room {
    inner_places: usize,
    lease: Lease,
    failure: Option<Error>,
    /// The values of flat rows so far.
    sightings: u64,
}

impl Room {
    pub fn new(budget: &Budget) -> Self {
        Room { inner_places: 0, lease: budget.lease("the list of the table's columns"), failure: None, sightings: 0 }
    }

    /// Fails if a place has not fitted in memory.
    pub fn check(&mut self) -> Result<()> {
        self.failure.take().map_or(Ok(()), Err)
    }
}

fn memory(source: &Source) -> u64 {
    let names =
        source.key().map_or(0, |(_, key)| 2 * key.local().len() + key.namespace.as_ref().map_or(0, String::len));
    (3 * size_of::<Seen>() + NAME_COPIES * names) as u64
}

/// How many nodes had only text, and how many only children; and the weight of those that had both.
#[derive(Clone, Copy, Default)]
struct Contents {
    plain: u64,
    structured: u64,
    mixed: u64,
}

pub struct Seen {
    pub source: Source,
    pub signs: u8,
    pub guess: Guess,
    pub fractions: Fractions,
    /// In the order in which they first came.
    pub members: Vec<Seen>,
    /// In flat rows: which sighting first gave it a value with no markup, and which one with inline markup.
    pub first_plain: Option<u64>,
    pub first_inline: Option<u64>,
    is_row: bool,
    contents: Contents,
    keys: Keys,
    /// How many have come, and the number of the parent of the last.
    count: u64,
    last_parent: u64,
}

impl Seen {
    pub fn new(source: Source) -> Self {
        Seen {
            source,
            signs: 0,
            guess: Guess::default(),
            fractions: Fractions::default(),
            members: Vec::new(),
            first_plain: None,
            first_inline: None,
            is_row: false,
            contents: Contents::default(),
            keys: Keys::default(),
            count: 0,
            last_parent: 0,
        }
    }

    pub fn of_rows() -> Self {
        Seen { is_row: true, ..Seen::new(Source::Text) }
    }

    pub fn has(&self, signs: u8) -> bool {
        self.signs & signs != 0
    }

    /// Whether its children are inline markup. Otherwise any text beside them is stray.
    pub fn is_prose(&self) -> bool {
        let Contents { plain, structured, mixed } = self.contents;
        self.has(IS_PROSE) || self.has(IS_MIXED) && mixed.max(plain) > structured
    }

    /// Forgets the names of one tree, before the nodes of another come.
    pub fn start_tree(&mut self) {
        self.keys.start_tree();
        self.members.iter_mut().for_each(Seen::start_tree);
    }

    /// An element that is cut stays XML, so the places inside it are free again. A row keeps those that it has.
    fn cut(&mut self, room: &mut Room) {
        self.signs |= IS_CUT;
        if !self.is_row {
            for mut member in std::mem::take(&mut self.members) {
                member.cut(room);
                room.inner_places -= 1;
                room.lease.shrink(memory(&member.source));
            }
            self.keys = Keys::default();
        }
    }

    fn member(&mut self, source: &Source, room: &mut Room) -> Option<usize> {
        if let Some(index) = self.keys.find(source) {
            keys::respell(&mut self.members[index].source, source);
            return Some(index);
        }
        if self.has(IS_CUT) || (if self.is_row { self.members.len() } else { room.inner_places }) >= MOST_PLACES {
            self.cut(room);
            return None;
        }
        room.lease.grow(memory(source)).map_err(|error| room.failure = Some(error)).ok()?;
        room.inner_places += usize::from(!self.is_row);
        self.keys.add(source, self.members.len());
        self.members.push(Seen::new(source.clone()));
        Some(self.members.len() - 1)
    }

    /// The member that a node in the one at hand belongs to. `heeds_nil` leaves `xsi:nil` out.
    #[inline(always)]
    fn sight(&mut self, tree: &Tree, id: Id, heeds_nil: bool, room: &mut Room) -> Option<&mut Seen> {
        let code = keys::code(tree, id);
        let index = self.keys.remembered(code).unwrap_or_else(|| {
            let is_left_out = heeds_nil && is_nil_attribute(tree, id);
            let index = if is_left_out { None } else { self.member(&keys::source_of(tree, id), room) };
            self.keys.remember(code, index)
        });
        let member = &mut self.members[index?];
        member.signs |= REPEATS * u8::from(std::mem::replace(&mut member.last_parent, self.count) == self.count);
        Some(member)
    }

    #[inline]
    pub fn add_text(&mut self, text: &[u8]) {
        self.guess.add(text);
        if self.guess.is_only_float() {
            self.fractions.add(text);
        }
    }

    #[inline]
    pub fn add_value(&mut self, tree: &Tree, id: Id) {
        if self.guess.is_open() {
            self.add_text(&tree.string(id));
        }
    }

    fn add_mixed(&mut self, tree: &Tree, id: Id) {
        let is_word = |&byte: &u8| byte.is_ascii_alphanumeric() || !byte.is_ascii();
        let has_words = |child: Id| tree[child].kind == NodeKind::Text && tree.value(child).iter().any(is_word);
        self.signs |= IS_MIXED;
        self.contents.mixed += if tree.children(id).any(has_words) { STRAY_WORDS } else { STRAY_SIGNS };
        self.signs |= IS_PROSE * u8::from(self.contents.mixed > SURELY_PROSE && self.is_prose());
    }

    /// Takes a node that has ended, with all that it holds down to this many `levels`.
    pub fn add_whole(&mut self, tree: &Tree, id: Id, levels: usize, room: &mut Room) {
        let mut signs = 0;
        self.count += 1;
        for child in tree.children(id) {
            match tree[child].kind {
                NodeKind::Text => signs |= if is_blank(tree.value(child)) { HAS_BLANKS } else { HAS_TEXT },
                kind @ (NodeKind::Attribute | NodeKind::Element) => {
                    signs |= HAS_CHILDREN * u8::from(kind == NodeKind::Element);
                    if levels == 0 {
                        signs |= IS_CUT;
                    } else if kind == NodeKind::Attribute {
                        self.sight(tree, child, true, room)
                            .into_iter()
                            .for_each(|member| member.add_value(tree, child));
                    } else if !self.has(IS_PROSE)
                        && let Some(member) = self.sight(tree, child, true, room)
                    {
                        member.add_whole(tree, child, levels - 1, room);
                    }
                }
                _ => {}
            }
        }
        match (signs & HAS_CHILDREN != 0, signs & HAS_TEXT != 0) {
            (true, true) => self.add_mixed(tree, id),
            (true, false) => self.contents.structured += 1,
            (false, has_text) => {
                self.contents.plain += u64::from(has_text);
                self.add_value(tree, id);
            }
        }
        let holds_value = !matches!(tree[id].kind, NodeKind::Element | NodeKind::Root);
        self.signs |= signs | (HAS_TEXT * u8::from(holds_value));
    }

    fn add_flat_value(&mut self, tree: &Tree, id: Id, room: &mut Room) {
        room.sightings += 1;
        match tree.content(id) {
            Content::Text => _ = self.first_plain.get_or_insert(room.sightings),
            Content::Mixed => _ = self.first_inline.get_or_insert(room.sightings),
            Content::Elements => {}
        }
        self.add_value(tree, id);
    }

    /// Takes a row whose attributes, children and own text each give their string value.
    pub fn add_flat(&mut self, tree: &Tree, row: Id, room: &mut Room) {
        self.count += 1;
        for id in tree.children(row).filter(|&id| matches!(tree[id].kind, NodeKind::Attribute | NodeKind::Element)) {
            self.sight(tree, id, false, room).into_iter().for_each(|member| member.add_flat_value(tree, id, room));
        }
        if tree.content(row) != Content::Elements && !is_blank(&tree.string(row)) {
            if !self.has(HAS_TEXT) && !tree.name(row).is_empty() {
                self.source = keys::source_of(tree, row);
            }
            self.signs |= HAS_TEXT;
            self.add_flat_value(tree, row, room);
        }
    }

    /// Adds what came after it.
    pub fn merge(&mut self, later: &Seen, room: &mut Room) {
        if self.source == Source::Text {
            self.source = later.source.clone();
        }
        self.guess.merge(later.guess);
        self.fractions.merge(later.fractions);
        self.first_plain = self.first_plain.or(later.first_plain);
        self.first_inline = self.first_inline.or(later.first_inline);
        let Contents { plain, structured, mixed } = &mut self.contents;
        *plain = plain.saturating_add(later.contents.plain);
        *structured = structured.saturating_add(later.contents.structured);
        *mixed = mixed.saturating_add(later.contents.mixed);
        for theirs in &later.members {
            if let Some(index) = self.member(&theirs.source, room) {
                self.members[index].merge(theirs, room);
            }
        }
        self.signs |= later.signs;
        if later.has(IS_CUT) {
            self.cut(room);
            for unfollowed in self.members.iter_mut().filter(|member| later.keys.find(&member.source).is_none()) {
                unfollowed.guess = Guess::TEXT;
                if !unfollowed.members.is_empty() {
                    unfollowed.cut(room);
                }
            }
        }
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        let (kind, texts) = match self.source.key() {
            Some((is_attribute, Key { namespace, spellings, .. })) => (
                1 + u8::from(is_attribute) + 2 * u8::from(namespace.is_some()),
                Vec::from_iter(namespace.iter().chain(spellings)),
            ),
            None => (0, Vec::new()),
        };
        let Contents { plain, structured, mixed } = self.contents;
        out.extend([kind, self.signs, self.guess.0, self.fractions.shortest, self.fractions.longest_padded]);
        let firsts = [self.first_plain, self.first_inline].map(Option::unwrap_or_default);
        [plain, structured, mixed].into_iter().chain(firsts).for_each(|number| put_number(out, number));
        [texts.len(), self.members.len()].into_iter().for_each(|count| put_size(out, count));
        texts.into_iter().for_each(|text| put_string(out, text.as_bytes()));
        self.members.iter().for_each(|member| member.write(out));
    }

    /// Undoes `write`, for a place at this `depth`.
    pub fn read(bytes: &mut Reader<'_>, depth: usize) -> Decoded<Self> {
        require(depth <= DEEPEST + 1, Fault::TOO_LONG)?;
        let (kind, mut seen) = (bytes.byte()?, Seen::new(Source::Text));
        (seen.signs, seen.guess) = (bytes.byte()?, Guess(bytes.byte()?));
        seen.fractions = Fractions { shortest: bytes.byte()?, longest_padded: bytes.byte()? };
        seen.contents = Contents { plain: bytes.number()?, structured: bytes.number()?, mixed: bytes.number()? };
        [seen.first_plain, seen.first_inline] =
            [bytes.number()?, bytes.number()?].map(|sighting| (sighting > 0).then_some(sighting));
        let (texts, members) = (bytes.size(bytes.0.len())?, bytes.size(bytes.0.len())?);
        let text = |_| Ok(String::from_utf8_lossy(bytes.string()?).into_owned());
        let mut texts = (0..texts).map(text).collect::<Decoded<Vec<_>>>()?.into_iter();
        if kind > 0 {
            let namespace = if kind > 2 { texts.next() } else { None };
            let key = Key { namespace, spellings: texts.collect(), is_ambiguous: false };
            seen.source = if kind % 2 == 0 { Source::Attribute(key) } else { Source::Child(key) };
        }
        for index in 0..members {
            let member = Seen::read(bytes, depth + 1)?;
            seen.keys.add(&member.source, index);
            seen.members.push(member);
        }
        Ok(seen)
    }
}
