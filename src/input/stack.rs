//! Takes one wrapper after another off an input, and stops at each member of an archive, and at whatever is no wrapper.

use std::io::Read;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::archive::{Archive, Totals};
use super::compressors::Streams;
use super::frames::{Frames, Parser};
use super::indexed::Indexed;
use super::layer::{self, Layer, Top, Wrapper};
use super::names::{Expected, Label, Picks};
use super::seekable::{Seekable, WholeFile};
use super::sniff::{Content, Signature};
use super::tar::{self, Tar};
use super::zip::{self, LONGEST_STUB};
use crate::base::error::{Error, Result};
use crate::format::zip::{END_MAGIC, LOCAL_MAGIC};
use crate::frame::Reading;
use crate::frame::index::{Index, ReadSeek};
use crate::frame::listing::Member;
use crate::frame::reader::Address;
use crate::frame::skipping::{Passed, Skipping};

/// Compressors and archives inside each other. A file that holds itself would have no end.
pub const MOST_LAYERS: usize = 8;

/// What is known of an input before it is read.
#[derive(Clone, Default)]
pub struct Origin {
    pub expected: Expected,
    pub file: Option<WholeFile>,
}

/// Says which blocks of a file need not be read.
pub type Shortlister = Box<dyn Fn(&mut dyn ReadSeek, &Index, &Reading) -> Result<Passed> + Send + Sync>;

pub enum Item {
    /// Its bytes can be read, or it can be `enter`ed.
    Member(Member),
    /// Bytes that are no wrapper, and can be read.
    Content(Content),
    /// Such bytes after the end of a compressor's streams, or of a tar.
    Trailing,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// The top layer is at the start of something that has not been looked at.
    Fresh,
    /// The same, but after something else.
    Trailing,
    /// What it was giving has been read, or is passed over.
    Spent,
    Ended,
}

pub struct Stack<R> {
    input: R,
    /// From the input up. There is always that one.
    layers: Vec<Layer>,
    state: State,
    file: Option<WholeFile>,
    pub reading: Reading,
    pub picks: Picks,
    /// Whether much is likely to be passed over, so that it pays to read by an index.
    pub is_selective: bool,
    pub parser: Option<Parser>,
    /// The block that reading ahead stops at, if only some are wanted.
    pub last_block: Option<u64>,
    pub shortlister: Option<Shortlister>,
    pub has_skipped: bool,
    blocks_read: Arc<AtomicU64>,
    totals: Arc<Totals>,
}

impl<R: Read> Stack<R> {
    pub fn new(input: R, Origin { expected, file }: Origin, picks: Picks, reading: &Reading) -> Self {
        let label = Label { expected, is_picked: picks.takes_all(), ..Label::default() };
        Stack {
            input,
            layers: vec![Layer::new(Wrapper::None, label)],
            state: State::Fresh,
            file,
            reading: reading.afresh(),
            is_selective: !picks.takes_all(),
            picks,
            parser: None,
            last_block: None,
            shortlister: None,
            has_skipped: false,
            blocks_read: Arc::default(),
            totals: Arc::default(),
        }
    }

    /// The bytes of the item at hand.
    pub fn top(&mut self) -> Top<'_> {
        layer::top(&mut self.layers, &mut self.input, &self.reading.progress)
    }

    pub fn layers(&self) -> &[Layer] {
        &self.layers
    }

    pub fn top_layer(&mut self) -> &mut Layer {
        self.layers.last_mut().expect("the input is never taken off")
    }

    pub fn label(&self) -> &Label {
        &self.layers[self.layers.len() - 1].label
    }

    /// The frames that the item at hand lies in directly, once nothing of them has been looked at and left unread.
    pub fn frames(&mut self) -> Option<&mut Frames> {
        match self.top_layer() {
            Layer { wrapper: Wrapper::Frames(frames), ahead, .. } if ahead.held().is_empty() => Some(frames),
            _ => None,
        }
    }

    /// The same, with their next block in hand as the parser would have it.
    pub fn parsed_frames(&mut self) -> Result<Option<&mut Frames>> {
        if let Some(parser) = self.parser.clone().filter(|_| self.frames().is_some()) {
            self.top().inner.look(&parser)?;
        }
        Ok(self.frames())
    }

    fn push(&mut self, wrapper: Wrapper) {
        let label = Label { expected: self.label().expected.unpacked(), ..self.label().clone() };
        self.layers.push(Layer::new(wrapper, label));
    }

    /// Goes on in the middle of a file of ours, to which the input has been moved.
    pub fn resume(&mut self, address: Address) {
        let mut frames = self.new_frames();
        frames.source.reader.resume(address);
        self.push(Wrapper::Frames(frames));
        (self.file, self.state) = (None, if address.offset == 0 { State::Fresh } else { State::Spent });
    }

    fn new_frames(&self) -> Box<Frames> {
        let mut frames = Box::new(Frames::new(&self.reading));
        // The other half is for what is made of the blocks.
        frames.source.most_ahead = self.reading.budget.limit() / 2;
        if self.layers.len() == 1 {
            frames.source.count = Arc::clone(&self.blocks_read);
        }
        if let Some(last) = self.last_block.filter(|_| !self.label().is_member) {
            (frames.source.range.end, frames.source.reader.is_frugal) = (last, true);
        }
        frames
    }

    /// Of an input that is a file of ours, and is read in order.
    pub fn blocks_read(&self) -> u64 {
        self.blocks_read.load(Relaxed)
    }

    /// A way to read the input without the blocks that cannot matter, if it can be opened again and has any.
    fn skipping(&mut self) -> Result<Option<Box<Skipping>>> {
        let may_skip = self.shortlister.is_some() && self.last_block.is_none() && self.layers.len() == 1;
        let Some(mut file) = self.file.as_ref().filter(|_| may_skip).and_then(WholeFile::open) else {
            return Ok(None);
        };
        let head = self.top().held().to_vec();
        // Another file may have taken its name since it was opened.
        let is_same = file.bytes_at(0, head.len()).is_ok_and(|own| own == head);
        let index = match is_same.then(|| Index::find(&mut file, &self.reading)).transpose() {
            Err(Error::MemoryLimit { .. }) => None,
            other => other?.flatten(),
        };
        let Some((index, shortlister)) = index.zip(self.shortlister.as_ref()) else { return Ok(None) };
        let passed = shortlister(&mut file, &index, &self.reading)?;
        self.has_skipped = !passed.blocks.is_empty();
        Ok(self.has_skipped.then(|| Box::new(Skipping { file: Box::new(file), index, passed })))
    }

    fn open_ours(&mut self) -> Result<Wrapper> {
        if let Some(indexed) =
            (self.is_selective && self.layers.len() == 1).then(|| self.indexed()).transpose()?.flatten()
        {
            return Ok(indexed);
        }
        let mut frames = self.new_frames();
        frames.source.skipping = self.skipping()?;
        frames.source.reader.is_frugal |= frames.source.skipping.is_some();
        Ok(Wrapper::Frames(frames))
    }

    /// The input as a file of ours that is read by its index, if it can be opened again and has one.
    fn indexed(&self) -> Result<Option<Wrapper>> {
        let file = self.file.as_ref().filter(|_| self.last_block.is_none()).and_then(WholeFile::open);
        let indexed = file.map(|file| Indexed::open(file, self.picks.possible_names(), &self.reading)).transpose()?;
        Ok(indexed.flatten().map(|indexed| Wrapper::Indexed(Box::new(indexed))))
    }

    /// All that the top layer is about to give, if that can be read in any order without a copy.
    fn in_place(&mut self) -> Result<Option<Seekable>> {
        if let [_, Layer { wrapper: Wrapper::Frames(frames), .. }] = &self.layers[..]
            && frames.is_in_first_frame
            && frames.block.as_ref().is_some_and(|(_, header)| !header.last)
            && let Some(indexed) = self.indexed()?
        {
            self.layers[1] = Layer::new(indexed, self.label().clone());
        }
        Ok(match self.layers.last() {
            Some(Layer { wrapper: Wrapper::None, .. }) => self.file.as_ref().and_then(WholeFile::open),
            Some(Layer { wrapper: Wrapper::Indexed(indexed), ahead, .. }) => {
                Some(indexed.rest_of_frame(ahead.held().len()))
            }
            _ => None,
        })
    }

    /// Whether `content` that would be of no use is a zip with other bytes in front, or the last volume of one.
    fn hides_zip(&mut self, content: Content) -> Result<bool> {
        let (Label { expected, is_member, .. }, is_selective) = (self.label().clone(), self.is_selective);
        let may_hide = match content {
            Content::Xml | Content::Text if is_selective && !is_member => true,
            Content::Binary => content.may_hold_xml(&expected),
            Content::Text => expected.may_have_members() || expected.is_xml() && self.top().held().starts_with(b"#!"),
            _ => false,
        };
        if !may_hide {
            return Ok(false);
        }
        let has_record =
            |head: &[u8]| [LOCAL_MAGIC, END_MAGIC].iter().any(|magic| memchr::memmem::find(head, magic).is_some());
        let file = self.file.as_ref().filter(|_| self.layers.len() == 1).and_then(WholeFile::open);
        Ok(has_record(self.top().peek(LONGEST_STUB)?) || file.map_or(Ok(false), |file| zip::has_end(&file))?)
    }

    fn sniff(&mut self) -> Result<Content> {
        if self.parsed_frames()?.and_then(|frames| frames.parsed()).is_some_and(|parsed| parsed.is_xml) {
            return Ok(Content::Xml);
        }
        let mut top = self.top();
        if top.indexed().is_some_and(Indexed::is_at_listed_tar) {
            return Ok(Content::Foreign(Signature::Tar));
        }
        while let lacking @ 1.. = tar::RECORD.saturating_sub(top.held().len())
            && !Content::is_told_by(top.held())
        {
            match top.peek_further(lacking) {
                Ok(true) => {}
                Ok(false) => break,
                // A damaged first block need not keep the members in the others from being read.
                Err(_) if top.indexed().is_some_and(|ours| zip::has_end(&ours.rest_of_frame(0)).unwrap_or(false)) => {
                    return Ok(Content::Foreign(Signature::Zip));
                }
                Err(error) => return Err(error.into()),
            }
        }
        let content = Content::of(top.held());
        Ok(if self.hides_zip(content)? { Content::Foreign(Signature::Zip) } else { content })
    }

    fn open_archive(&mut self, signature: Signature) -> Result<Archive> {
        if self.last_block.is_some() && !self.label().is_member {
            self.top_layer().has_failed = true;
            return Err(Error::invalid(format!(
                "it holds {}, which cannot be read by blocks",
                signature.description()
            )));
        }
        let budget = self.reading.budget.clone();
        let bytes = self.in_place()?.map_or_else(|| Seekable::copy_of(&mut self.top(), &budget), Ok)?;
        if !self.layers.iter().any(|layer| matches!(layer.wrapper, Wrapper::Archive(_))) {
            self.totals.packed.fetch_add(bytes.len(), Relaxed);
        }
        Archive::open(bytes, signature, &self.totals, &self.reading)
    }

    /// A tar may go on from one of our frames into the next. Nothing else does.
    fn set_runs_on(&mut self, runs_on: bool) {
        match &mut self.top_layer().wrapper {
            Wrapper::Frames(frames) => frames.runs_on = runs_on,
            Wrapper::Indexed(indexed) if runs_on => indexed.runs_on = true,
            Wrapper::Indexed(indexed) => indexed.keep_to_frame(),
            _ => {}
        }
    }

    /// Looks at what the top layer gives, and takes it off if it is a wrapper.
    fn open(&mut self) -> Result<Option<Item>> {
        let is_trailing = std::mem::replace(&mut self.state, State::Spent) == State::Trailing;
        self.set_runs_on(false);
        if is_trailing {
            self.file.take_if(|_| self.layers.len() <= 2);
            if !self.top().skip_while(|byte| byte == 0 || byte.is_ascii_whitespace())? {
                return Ok(None);
            }
        }
        let (wrapper, state) = match self.sniff()? {
            Content::Text | Content::Binary if is_trailing => return Ok(Some(Item::Trailing)),
            Content::Ours | Content::Foreign(_) if self.layers.len() > MOST_LAYERS => {
                return Err(Error::limit(format!("it is packed more than {MOST_LAYERS} times over")));
            }
            Content::Ours => (self.open_ours()?, State::Fresh),
            Content::Foreign(Signature::Packed(packing)) => {
                (Wrapper::Compressor(Streams::new(packing, &self.reading.budget)), State::Fresh)
            }
            Content::Foreign(Signature::Tar) => {
                self.set_runs_on(true);
                (Wrapper::Tar(Tar::default()), State::Spent)
            }
            Content::Foreign(signature @ (Signature::Zip | Signature::SevenZip)) => {
                (Wrapper::Archive(self.open_archive(signature)?), State::Spent)
            }
            content => return Ok(Some(Item::Content(content))),
        };
        self.push(wrapper);
        self.state = state;
        Ok(None)
    }

    fn next_member(&mut self) -> Result<Option<Item>> {
        let outer = self.layers[self.layers.len() - 2].label.clone();
        let is_tar = matches!(self.top_layer().wrapper, Wrapper::Tar(_));
        self.top_layer().label = outer.clone();
        let Some(member) = self.top().inner.next_member()? else {
            self.layers.pop();
            self.state = if is_tar { State::Trailing } else { State::Spent };
            return Ok(None);
        };
        let label = outer.of_member(&member.name, !is_tar);
        self.top_layer().label = Label { is_picked: self.picks.take(&label), ..label };
        Ok(Some(Item::Member(member)))
    }

    /// Moves on from what the top layer was giving.
    fn advance(&mut self) -> Result<Option<Item>> {
        self.top_layer().ahead = Default::default();
        self.set_runs_on(false);
        if self.frames().is_some() {
            self.top().skip(u64::MAX)?;
        }
        let (has_next_frame, unfinished) = match &mut self.top_layer().wrapper {
            Wrapper::None => {
                self.state = State::Ended;
                return Ok(None);
            }
            Wrapper::Tar(_) | Wrapper::Archive(_) => return self.next_member(),
            Wrapper::Compressor(streams) => {
                self.state = if streams.has_ended { State::Trailing } else { State::Spent };
                (false, None)
            }
            Wrapper::Frames(frames) => (frames.next_frame(), frames.unfinished.take()),
            Wrapper::Indexed(indexed) => (indexed.next_frame(), None),
        };
        if has_next_frame {
            self.state = State::Fresh;
        } else {
            self.layers.pop();
        }
        unfinished.map_or(Ok(None), Err)
    }

    pub fn next(&mut self) -> Result<Option<Item>> {
        loop {
            let item = match self.state {
                State::Ended => return Ok(None),
                State::Fresh | State::Trailing => self.open()?,
                State::Spent => self.advance()?,
            };
            if item.is_some() {
                return Ok(item);
            }
        }
    }

    /// Has `next` look into the member at hand.
    pub fn enter(&mut self) {
        self.state = State::Fresh;
    }

    /// After an error, takes off the layers that have failed. Says whether any that are left may have more to give.
    pub fn recover(&mut self) -> bool {
        while self.layers.len() > 1 && self.layers.pop_if(|layer| layer.has_failed).is_some() {}
        let has_more = |layer: &Layer| !matches!(layer.wrapper, Wrapper::None | Wrapper::Compressor(_));
        self.state = if self.layers.iter().any(has_more) { State::Spent } else { State::Ended };
        self.state == State::Spent
    }

    pub fn end(&mut self) {
        self.state = State::Ended;
    }
}
