//! Gets stretches from each document of an input.
//!
//! A regular XMill block goes straight from its columns to a stretch, on a worker thread. Any other is decoded to bytes
//! there, checked, and lexed in order, like plain XML.

use std::io::Read;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8};

use super::collector::{Collector, Ending, Piece, PieceKind, Stretch};
use super::columns::{self, Collected, Rest, Slices};
use super::doctypes::Doctypes;
use super::locator::Locator;
use super::part::Start;
use super::warnings::{Topic, Warnings, shown};
use crate::base::error::{Error, Result};
use crate::input::documents::{Documents, Opening};
use crate::input::frames::Parser;
use crate::input::peek::read_some;
use crate::parse::charset::Charset;
use crate::parse::stream::{PieceLexer, check_depth};
use crate::work::ahead::Ahead;
use crate::work::memory::Lease;
use crate::xml::interest::Interest;
use crate::xml::{Leaf, encoding};

/// Bytes are lexed in pieces of this size.
const PIECE: usize = 256 << 10;
const DOCTYPE: PieceKind = PieceKind::Leaf(Leaf::Doctype);
/// A construct is copied so often on its way, in buffers that grow by doubling.
const CONSTRUCT_COPIES: u64 = 8;

#[derive(Clone, Copy, PartialEq)]
enum State {
    BetweenDocuments,
    /// Nothing of the document has been read.
    AtStart,
    Reading,
    /// All of a frame has been lexed. The next is a document of its own, unless this one has left something open.
    AtFrameEnd,
    Ended,
}

pub struct Stretches<R> {
    pub documents: Documents<R>,
    /// What the input's parsers collect, and those two: with its sieve, and without.
    parsers: Option<(Arc<Interest>, [Parser; 2])>,
    /// Whether an open element may be one that the sieve selects.
    pub is_in_candidate: bool,
    /// The later stretches of a block whose columns were taken.
    slices: Option<Ahead<(Stretch, bool), Slices>>,
    pub doctypes: Doctypes,
    pub locator: Locator,
    lexer: PieceLexer,
    state: State,
    /// Whether the document has started as XML does, and its root is yet to come.
    awaits_root: bool,
    /// Whether any document has started as XML does.
    pub has_met_markup: bool,
    /// For a construct that has not ended.
    lease: Lease,
    buffer: Vec<u8>,
}

fn labels(stretch: &Stretch) -> impl Iterator<Item = &[u8]> {
    stretch.prolog.iter().filter_map(|&place| encoding::label(stretch.pieces[place].value.of(&stretch.bytes)))
}

/// The charset in which the document goes on with these columns, unless a parser would see something else in their block.
fn charset_of(collected: &Collected, lexer: &PieceLexer, state: State) -> Option<Charset> {
    let (Collected { stretch, .. }, header) = (collected, &collected.block.header);
    let declarations = stretch.prolog.iter().map(|&place| stretch.pieces[place]).filter(|piece| piece.kind != DOCTYPE);
    let charset_of = |piece: Piece| {
        encoding::label(piece.value.of(&stretch.bytes)).map_or(Some(Charset::default()), Charset::labelled)
    };
    let mut declared = declarations.map(charset_of).peekable();
    let charset = match declared.peek() {
        Some(&first) if state == State::AtStart && stretch.prolog[0] == 0 => first?,
        _ => lexer.charset(),
    };
    // Only the lexer warns of text outside the root and of an encoding, and changes that from one document to the next.
    let is_usual = stretch.stray_text.count == 0
        && declared.all(|later| later == Some(charset))
        && charset.reads_as(header.transcoding.encoding(), collected.values());
    (lexer.is_idle() && lexer.open == header.open && is_usual).then_some(charset)
}

impl<R: Read> Stretches<R> {
    pub fn new(documents: Documents<R>, doctypes: Doctypes) -> Self {
        Stretches {
            lease: documents.stack.reading.budget.lease("one tag, comment or CDATA section"),
            documents,
            parsers: None,
            is_in_candidate: false,
            slices: None,
            doctypes,
            locator: Locator::new(),
            lexer: PieceLexer::guessing(),
            state: State::BetweenDocuments,
            awaits_root: false,
            has_met_markup: false,
            buffer: Vec::new(),
        }
    }

    /// The stretch that stands for all before `start`, to which the input has been moved.
    pub fn resume(&mut self, start: &Start, warnings: &mut Warnings) -> Result<Stretch> {
        self.documents.stack.resume(start.address);
        if start.address.offset == 0 {
            return Ok(Stretch::default());
        }
        self.lexer.start(Charset::default());
        let (stretch, open) = (self.lex(&start.context, false, true, warnings)?, std::mem::take(&mut self.lexer.open));
        (self.lexer, self.state, self.has_met_markup) = (PieceLexer::guessing(), State::Reading, true);
        self.lexer.start(start.charset);
        self.lexer.open = open;
        self.locator.jump(start.address.offset);
        Ok(stretch)
    }

    /// Whether it is between two stretches of one block's columns.
    pub fn is_in_columns(&self) -> bool {
        self.slices.is_some()
    }

    /// The number of the block at hand. Input that is not ours is one block.
    pub fn block(&mut self) -> u64 {
        self.documents.counted_frames().and_then(|frames| frames.block.as_ref()).map_or(0, |&(number, _)| number)
    }

    /// Whether all of the block at hand has been given.
    pub fn is_between_blocks(&mut self) -> bool {
        let stack = &mut self.documents.stack;
        self.slices.is_none()
            && !stack.label().is_member
            && stack.frames().is_some_and(|frames| frames.is_between_blocks())
    }

    /// Whether the document would go on into another frame.
    pub fn is_unfinished(&self) -> bool {
        self.awaits_root || self.lexer.open.depth() > 0 || self.lexer.is_in_markup()
    }

    pub fn is_in_markup(&self) -> bool {
        self.lexer.is_in_markup()
    }

    fn check_encoding(&mut self, stretch: &Stretch, warnings: &mut Warnings) {
        let read_as = self.lexer.charset().encoding;
        for label in labels(stretch) {
            if Encoding::for_label_no_replacement(label).is_none() {
                let label = shown(label);
                let text =
                    || format!("its encoding `{label}` cannot be read, so letters may be wrong; convert it to UTF-8");
                warnings.add(Topic::Encoding, || None, text);
            } else if !encoding::fits(&String::from_utf8_lossy(label), self.lexer.marked)
                && read_as != UTF_8
                && !self.lexer.has_switched
            {
                self.lexer.mismatch.get_or_insert(format!(
                    "it declares {}, but was read as {}",
                    shown(label),
                    read_as.name()
                ));
            }
        }
        if let Some(mismatch) = self.lexer.mismatch.take() {
            let text = || format!("{mismatch}, so letters may be wrong; correct its encoding declaration");
            warnings.add(Topic::Encoding, || None, text);
        }
    }

    fn lex(&mut self, bytes: &[u8], last: bool, at_once: bool, warnings: &mut Warnings) -> Result<Stretch> {
        let Stretches { doctypes, locator, .. } = self;
        let collected = self.lexer.feed_at_once(bytes, last, at_once, |lexed, open| {
            locator.pass_text(&lexed.text[..lexed.consumed]);
            loop {
                let interest = Arc::clone(&doctypes.interest);
                let stretch = Collector::new(&interest, open).collect(lexed, &interest);
                if let Some(dtds) = doctypes.read(&stretch)? {
                    break Ok::<Stretch, Error>(Stretch { dtds, ..stretch });
                }
            }
        });
        let stretch = collected.transpose()?.unwrap_or_default();
        check_depth(self.lexer.open.depth())?;
        self.lease.resize(CONSTRUCT_COPIES * self.lexer.unlexed() as u64)?;
        self.check_encoding(&stretch, warnings);
        Ok(stretch)
    }

    fn end_document(&mut self, bytes: &[u8], warnings: &mut Warnings) -> Result<Stretch> {
        self.state = State::BetweenDocuments;
        Ok(Stretch { ending: Some(Ending::Whole), ..self.lex(bytes, true, true, warnings)? })
    }

    fn abandon_document(&mut self, error: Error, warnings: &mut Warnings) -> Result<Stretch> {
        self.state = State::BetweenDocuments;
        self.documents.fail(error, warnings)?;
        Ok(Stretch { ending: Some(Ending::Unread), ..Stretch::default() })
    }

    /// Fills the buffer, or takes the rest of a block. Gives the length, and whether nothing follows.
    fn fill_buffer(&mut self) -> std::io::Result<(usize, bool)> {
        let mut length = 0;
        while length < PIECE {
            // Most documents of an archive, and most messages, are small.
            self.buffer.resize(self.buffer.len().max((4 * length).clamp(4096, PIECE)), 0);
            match read_some(&mut self.documents.stack.top(), &mut self.buffer[length..])? {
                0 => return Ok((length, true)),
                count => length += count,
            }
            if self.documents.stack.top().held().is_empty() && self.documents.has_ended_a_block() {
                break;
            }
        }
        Ok((length, false))
    }

    fn read_bytes(&mut self, warnings: &mut Warnings) -> Result<Stretch> {
        let (length, has_ended) = match self.fill_buffer() {
            Ok(filled) => filled,
            Err(error) => return self.abandon_document(error.into(), warnings),
        };
        let buffer = std::mem::take(&mut self.buffer);
        let stretch = if has_ended && self.documents.stack.frames().is_none() {
            self.end_document(&buffer[..length], warnings)
        } else {
            // Where not all blocks are read, each tag must come with the block in which it ends.
            let is_partial = self.documents.stack.last_block.is_some() || self.documents.stack.has_skipped;
            let at_once = has_ended || is_partial && self.documents.has_ended_a_block();
            self.state = if has_ended { State::AtFrameEnd } else { State::Reading };
            self.lex(&buffer[..length], false, at_once, warnings)
        };
        self.buffer = buffer;
        stretch
    }

    /// Has blocks parsed for what is of interest by now.
    fn update_parser(&mut self) {
        let interest = &self.doctypes.interest;
        self.parsers.take_if(|(known, _)| !Arc::ptr_eq(known, interest));
        let (_, parsers) = self.parsers.get_or_insert_with(|| {
            let sifting = columns::parser(Arc::clone(interest));
            let plain = match &interest.sieve {
                Some(sieve) if sieve.is_choosy => columns::parser(Arc::new(interest.without_sieve())),
                _ => Arc::clone(&sifting),
            };
            (Arc::clone(interest), [sifting, plain])
        });
        self.documents.stack.parser = Some(Arc::clone(&parsers[usize::from(self.is_in_candidate)]));
    }

    /// The next stretch of a block whose columns were taken.
    fn next_slice(&mut self) -> Result<Option<Stretch>> {
        let Some(mut slices) = self.slices.take() else { return Ok(None) };
        let slice = slices.next().inspect_err(|_| self.documents.stack.top_layer().has_failed = true)?;
        self.slices = matches!(slice, Some((_, false))).then_some(slices);
        Ok(slice.map(|(stretch, _)| stretch))
    }

    fn read_on(&mut self, ends_in_return: bool, warnings: &mut Warnings) -> Result<Stretch> {
        if let Some(slice) = self.next_slice().transpose() {
            return slice.or_else(|error| self.abandon_document(error, warnings));
        }
        loop {
            self.update_parser();
            let mut frames = match self.documents.stack.parsed_frames() {
                Ok(frames) => frames,
                Err(error) => return self.abandon_document(error, warnings),
            };
            if let Some(offset) = frames.as_mut().and_then(|frames| frames.gap_end.take()) {
                self.locator.jump(offset);
            }
            let collected = frames.and_then(|frames| frames.parsed()?.value.downcast_ref::<Collected>());
            let collected = collected.filter(|_| !ends_in_return);
            let Some((collected, charset)) =
                collected.zip(collected.and_then(|found| charset_of(found, &self.lexer, self.state)))
            else {
                return self.read_bytes(warnings);
            };
            if let Some(dtds) = self.doctypes.read(&collected.stretch)?
                && let Some(parsed) = self.documents.stack.frames().and_then(|frames| frames.take_parsed())
                && let Ok(collected) = parsed.value.downcast::<Collected>()
            {
                let Collected { block, stretch, rest, open } = *collected;
                let may_leave = self.documents.stack.reading.threads.for_jobs(block.memory(), None) > 1;
                self.slices = if let Rest::Some(rest) = rest { Some(Ahead::new(rest, may_leave)) } else { None };
                check_depth(open.depth())?;
                self.lexer.start(charset);
                (self.lexer.open, self.state) = (open, State::Reading);
                self.locator.pass_block(block);
                return Ok(Stretch { dtds, ..stretch });
            }
        }
    }

    fn start_document(&mut self, opening: Opening, warnings: &mut Warnings) {
        (self.lexer, self.locator, self.state) = (PieceLexer::guessing(), Locator::new(), State::AtStart);
        self.awaits_root = opening == Opening::Markup;
        self.has_met_markup |= self.awaits_root;
        let block = self.documents.own_frames().and_then(|frames| frames.block.as_ref());
        self.locator.frame =
            block.filter(|(number, header)| *number > 0 && header.offset == 0).map(|&(number, _)| number);
        warnings.enter_member(&self.documents.stack.label().path);
    }

    /// The next stretch, which may be empty. `ends_in_return` is whether the text before it ends in CR.
    pub fn next(&mut self, ends_in_return: bool, warnings: &mut Warnings) -> Result<Option<Stretch>> {
        self.update_parser();
        let stretch = loop {
            match self.state {
                State::Ended => return Ok(None),
                State::BetweenDocuments => match self.documents.next(warnings)? {
                    Some(opening) => self.start_document(opening, warnings),
                    None => self.state = State::Ended,
                },
                State::AtStart | State::Reading => break self.read_on(ends_in_return, warnings)?,
                State::AtFrameEnd => {
                    if !(self.is_unfinished()
                        && self.documents.stack.frames().is_some_and(|frames| frames.next_frame()))
                    {
                        break self.end_document(&[], warnings)?;
                    }
                    self.state = State::Reading;
                }
            }
        };
        self.awaits_root &= stretch.roots.is_empty();
        Ok(Some(stretch))
    }
}
