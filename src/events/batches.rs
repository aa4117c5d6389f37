//! Gets batches from a compressed file or plain XML.
//!
//! A regular XMill block goes straight from its columns to a batch, on a worker thread. Any other is decoded to bytes
//! there, checked, and lexed in order, like plain XML.

use std::io::Read;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8};

use super::batch::{Batch, Collector, Part};
use super::columns;
use super::members::{self, Members};
use super::warnings::{Kind, Warnings, shown};
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::base::unpack::Unpacked;
use crate::coder::Scratch;
use crate::format::ids::Layout;
use crate::frame::Reading;
use crate::frame::block::Block;
use crate::frame::reader::UNKNOWN_FORMAT;
use crate::frame::source::Source;
use crate::parse::dtd::Dtd;
use crate::parse::stream::{Stream, check_depth};
use crate::xml::interest::{Interest, Pattern};
use crate::xml::open::Open;
use crate::xml::{Leaf, encoding};

/// Bytes are lexed in pieces of this size.
const PIECE: usize = 256 << 10;

pub enum Worked {
    Bytes(Vec<u8>),
    /// With the elements open after it, and the interest that it was collected for.
    Batch(Box<Batch>, Open, Arc<Interest>),
}

pub struct Batches<R> {
    pub source: Source<Unpacked<R>, (Arc<Block>, Worked)>,
    dtds: Dtds,
    stream: Stream,
    members: Option<Members>,
    /// Decoded bytes, and how many of them have been lexed.
    unfed: (Vec<u8>, usize),
    /// A block that starts a frame, and waits for the one before to be wound up.
    waiting: Option<(Arc<Block>, Worked)>,
    /// The number of the block at hand.
    pub block: u64,
    /// Whether each tag must come with the block in which it ends.
    pub keeps_to_blocks: bool,
    /// None until the first bytes have been seen.
    is_plain: Option<bool>,
    is_at_start: bool,
    ended: bool,
}

/// The interest, which a DTD may widen.
struct Dtds {
    interest: Arc<Interest>,
    are_applied: bool,
}

impl Dtds {
    fn widen(&mut self, dtd: &Dtd) {
        if dtd.has_markup() && !self.interest.everything {
            self.interest = Arc::new(Interest::everything());
        }
        for (element, attributes) in &dtd.attributes {
            let Interest { elements, everything, .. } = &*self.interest;
            let is_wanted = |name: &str| self.interest.has_attribute(Some(element.as_bytes()), name.as_bytes());
            let gets_default =
                attributes.iter().any(|attribute| attribute.default.is_some() && is_wanted(&attribute.name));
            if gets_default && !everything && !elements.has(element.as_bytes()) {
                Arc::make_mut(&mut self.interest).elements.add(if dtd.attributes.len() > 64 {
                    Pattern::Any
                } else {
                    Pattern::Whole(element.clone())
                });
            }
        }
    }

    /// Reads the DOCTYPEs of `batch`, which was collected for `interest`. Says whether that still holds.
    fn adopt(&mut self, batch: &mut Batch, interest: &Arc<Interest>) -> Result<bool> {
        for piece in batch.prolog.iter().map(|&place| batch.pieces[place]) {
            if self.are_applied && piece.part == Part::Leaf(Leaf::Doctype) {
                let dtd = Dtd::from_doctype(&String::from_utf8_lossy(piece.value.of(&batch.bytes)))?;
                self.widen(&dtd);
                batch.dtds.push(Arc::new(dtd));
            }
        }
        Ok(Arc::ptr_eq(interest, &self.interest))
    }
}

/// With no `interest`, it gives bytes.
fn work(
    block: &Arc<Block>,
    interest: Option<&Arc<Interest>>,
    reading: &Reading,
    scratch: &mut Scratch,
) -> Result<(Arc<Block>, Worked)> {
    let header = &block.header;
    // The checksum of a short block covers its original bytes, so they must be built.
    let has_columns = header.layout == Layout::Xmill && !header.irregular && !header.is_short();
    let worked = match interest.filter(|interest| has_columns && !interest.everything) {
        Some(interest) => {
            let (batch, open) = block.open(reading, scratch, |setting, toolkit| {
                columns::collect(block.payload(), setting, toolkit, interest)
            })?;
            Worked::Batch(Box::new(batch), open, Arc::clone(interest))
        }
        None => Worked::Bytes(block.decode(reading, scratch)?),
    };
    Ok((Arc::clone(block), worked))
}

fn new_stream() -> Stream {
    let mut stream = Stream::default();
    stream.guesses = true;
    stream
}

fn labels(batch: &Batch) -> impl Iterator<Item = &[u8]> {
    batch.prolog.iter().filter_map(|&place| encoding::label(batch.pieces[place].value.of(&batch.bytes)))
}

impl<R: Read> Batches<R> {
    pub fn new(input: R, options: &Options, interest: Interest) -> Self {
        let mut dtds = Dtds { interest: Arc::new(interest), are_applied: !options.ignores_dtd };
        if let Some(dtd) = options.dtd.as_ref().filter(|_| dtds.are_applied) {
            dtds.widen(dtd);
        }
        Batches {
            source: Source::new(Unpacked::new(input, options.reading.memory_bytes()), &options.reading),
            dtds,
            stream: new_stream(),
            members: None,
            unfed: (Vec::new(), 0),
            waiting: None,
            block: 0,
            keeps_to_blocks: false,
            is_plain: None,
            is_at_start: true,
            ended: false,
        }
    }

    /// The batch of `context`, which is UTF-8 and stands for all before the next block. The rest is in `encoding`.
    pub fn resume(&mut self, context: &[u8], encoding: &'static Encoding, warnings: &mut Warnings) -> Result<Batch> {
        self.stream.start(None);
        let (batch, open) = (self.lex(context, false, true, warnings)?, std::mem::take(&mut self.stream.open));
        (self.stream, self.is_plain, self.is_at_start) = (new_stream(), Some(false), false);
        self.stream.start(Some(encoding));
        self.stream.open = open;
        Ok(batch)
    }

    /// Whether the block at hand has given all that it will.
    pub fn is_between_blocks(&self) -> bool {
        self.unfed.1 == self.unfed.0.len() && self.waiting.is_none() && self.is_plain == Some(false)
    }

    fn lex(&mut self, bytes: &[u8], last: bool, at_once: bool, warnings: &mut Warnings) -> Result<Batch> {
        let dtds = &mut self.dtds;
        let collected = self.stream.feed_at_once(bytes, last, at_once, |lexed, open| {
            loop {
                let interest = Arc::clone(&dtds.interest);
                let mut batch = Collector::new(&interest, open, Vec::new()).collect(lexed);
                if dtds.adopt(&mut batch, &interest)? {
                    break Ok::<Batch, Error>(batch);
                }
            }
        });
        let batch = Batch { is_last: last, ..collected.transpose()?.unwrap_or_default() };
        check_depth(self.stream.open.depth())?;
        if self.stream.unlexed() as u64 > self.source.reading.memory_bytes() / 8 {
            return Err(Error::Limit {
                cause: "one tag, comment or CDATA section needs more than the memory limit".into(),
            });
        }
        for label in labels(&batch) {
            if Encoding::for_label_no_replacement(label).is_none() {
                warnings.add(Kind::Encoding, || {
                    format!(
                        "its encoding `{}` cannot be read, so letters may be wrong; convert it to UTF-8",
                        shown(label)
                    )
                });
            } else if !encoding::fits(&String::from_utf8_lossy(label), self.stream.marked)
                && self.stream.encoding() != UTF_8
            {
                self.stream.mismatch.get_or_insert(format!(
                    "it declares {}, but was read as {}",
                    shown(label),
                    self.stream.encoding().name()
                ));
            }
        }
        if let Some(mismatch) = self.stream.mismatch.take() {
            warnings.add(Kind::Encoding, || {
                format!("{mismatch}, so letters may be wrong; correct its encoding declaration")
            });
        }
        if last {
            self.stream = new_stream();
        }
        Ok(batch)
    }

    fn lex_unfed(&mut self, warnings: &mut Warnings) -> Result<Batch> {
        let (bytes, start) = std::mem::take(&mut self.unfed);
        if std::mem::take(&mut self.is_at_start) && members::is_tar(&bytes) {
            self.members = Some(Members::default());
        }
        let end = bytes.len().min(start + PIECE);
        let (mut piece, at_once) = (&bytes[start..end], self.keeps_to_blocks && end == bytes.len());
        let batch = match self.members.as_mut().map(|members| members.take(&mut piece)) {
            Some((member, ends)) => self.lex(&member, ends, at_once, warnings),
            None => self.lex(std::mem::take(&mut piece), false, at_once, warnings),
        };
        let fed = end - piece.len();
        self.unfed = if fed == bytes.len() { (Vec::new(), 0) } else { (bytes, fed) };
        batch
    }

    fn is_plain(&mut self) -> Result<bool> {
        Ok(match self.is_plain {
            Some(known) => known,
            None => *self.is_plain.insert(match self.source.reader.peek_header() {
                Err(Error::NotCompressed { found: "plain XML" | UNKNOWN_FORMAT }) => true,
                Err(Error::Truncated { offset: 0 }) => return Err(Error::NotCompressed { found: "empty" }),
                other => other.map(|_| false)?,
            }),
        })
    }

    fn next_block(&mut self) -> Result<Option<(Arc<Block>, Worked)>> {
        if self.block + 1 >= self.source.range.end {
            self.source.extend();
        }
        let interest = self.members.is_none().then(|| Arc::clone(&self.dtds.interest));
        self.source.next(move |block, reading, scratch| work(block, interest.as_ref(), reading, scratch))
    }

    /// The batch of `block`, unless its bytes must be lexed.
    fn adopt(&mut self, block: &Arc<Block>, mut worked: Worked, ends_in_return: bool) -> Result<Option<Batch>> {
        let (header, actual) = (&block.header, block.header.transcoding.encoding());
        let follows_on =
            self.stream.is_idle() && self.stream.open == header.open && !ends_in_return && self.members.is_none();
        loop {
            let (mut batch, open, interest) = match worked {
                Worked::Batch(batch, open, interest) => (batch, open, interest),
                Worked::Bytes(bytes) => {
                    self.unfed = (bytes, 0);
                    return Ok(None);
                }
            };
            // Only the lexer finds a tar, and warns of an encoding.
            let declared = labels(&batch).next().map_or(Some(UTF_8), Encoding::for_label_no_replacement);
            let is_usual = !batch.has_stray_text
                && (if self.is_at_start { declared } else { Some(self.stream.encoding()) }) == Some(actual);
            let is_fit = follows_on && is_usual;
            if is_fit && self.dtds.adopt(&mut batch, &interest)? {
                check_depth(open.depth())?;
                self.stream.start(Some(actual));
                (self.stream.open, self.is_at_start) = (open, false);
                return Ok(Some(*batch));
            }
            worked =
                work(block, is_fit.then_some(&self.dtds.interest), &self.source.reading, &mut self.source.scratch)?.1;
        }
    }

    /// The next batch, which may be empty. `ends_in_return` is whether the text before it ends in CR.
    pub fn next(&mut self, ends_in_return: bool, warnings: &mut Warnings) -> Result<Option<Batch>> {
        if self.ended {
            return Ok(None);
        }
        if self.unfed.0.is_empty() && self.is_plain()? {
            let bytes = self.source.reader.peek(PIECE)?;
            self.unfed.0 = bytes[..bytes.len().min(PIECE)].to_vec();
            self.source.reader.skip(self.unfed.0.len());
            self.ended = self.unfed.0.is_empty();
        } else if self.unfed.0.is_empty() {
            let was_waiting = self.waiting.is_some();
            match self.waiting.take().map_or_else(|| self.next_block(), |waiting| Ok(Some(waiting)))? {
                None => self.ended = true,
                Some((block, worked)) if block.header.offset == 0 && block.number > 0 && !was_waiting => {
                    self.waiting = Some((block, worked));
                    return self.end_frame(warnings).map(Some);
                }
                Some((block, worked)) => {
                    self.block = block.number;
                    if let Some(batch) = self.adopt(&block, worked, ends_in_return)? {
                        return Ok(Some(batch));
                    }
                }
            }
        }
        if self.ended { self.lex(&[], true, true, warnings) } else { self.lex_unfed(warnings) }.map(Some)
    }

    /// The next frame is a document of its own, in its own encoding, unless this one has left something open.
    fn end_frame(&mut self, warnings: &mut Warnings) -> Result<Batch> {
        let mut batch = self.lex(&[], false, true, warnings)?;
        if self.stream.is_idle() && self.stream.open.depth() == 0 && self.members.is_none() {
            (self.stream, self.is_at_start, batch.is_last) = (new_stream(), true, true);
        }
        Ok(batch)
    }
}
