//! Finds the documents in an input: through compressors, in the frames of our own files, and in the members of archives.
//! Whatever may hold XML and cannot be read is named.

mod content;
pub mod frames;
mod layer;
mod members;

use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::Arc;

use super::collector::Stretch;
use super::part::Start;
use super::warnings::{Warnings, shown_name};
use crate::api::Options;
use crate::archive::Allowance;
use crate::base::error::{Error, Result};
use crate::base::signature::Signature;
use crate::base::tar::{self, Tar};
use crate::base::unpack::Unpacking;
use crate::frame::header::MAGIC;
use crate::xml::interest::Interest;
pub use content::Promise;
#[cfg(feature = "cli")]
pub use content::may_hold_xml;
use content::{Content, is_plainly_xml};
use frames::{Collected, Frames};
use layer::{Layer, Unwrapping, layer};

/// Compressors and archives inside each other. A file that holds itself would have no end.
const MOST_LAYERS: usize = 8;
const FAULTS_OF_DATA: [io::ErrorKind; 2] = [io::ErrorKind::InvalidData, io::ErrorKind::UnexpectedEof];
const HAS_TOP: &str = "the input is never taken off";

/// What is known of the bytes that one layer gives.
#[derive(Clone)]
struct Label {
    /// The member's name, after those of the members that it lies in. It is empty outside any archive.
    member: String,
    promise: Promise,
    /// Whether a document here is asked for.
    is_picked: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Top {
    /// The top layer is at the start of something that has not been looked at.
    Fresh,
    /// What it was giving has been read, or passed over.
    Spent,
    Ended,
}

/// How a document starts.
#[derive(Clone, Copy, PartialEq)]
pub enum Opening {
    Markup,
    /// With text, so that it may be no XML at all.
    Text,
}

pub struct Inputs<R> {
    /// It is none only while it changes.
    top: Option<Layer<R>>,
    /// One for each layer, from the input up.
    labels: Vec<Label>,
    state: Top,
    options: Options,
    allowance: Arc<Allowance>,
    /// The block that reading ahead stops at, if only some are wanted.
    pub last_block: Option<u64>,
}

impl<R: Read> Inputs<R> {
    /// The `input` may be all of the file at some `path`.
    pub fn new(input: R, promise: Promise, path: Option<PathBuf>, options: &Options) -> Self {
        Inputs {
            top: Some(layer(Unwrapping::Nothing(input))),
            labels: vec![Label { member: String::new(), promise, is_picked: options.picks.takes_all() }],
            state: Top::Fresh,
            options: Options { input_path: path.or_else(|| options.input_path.clone()), ..options.clone() },
            allowance: Arc::default(),
            last_block: None,
        }
    }

    /// The bytes of the document at hand.
    pub fn top(&mut self) -> &mut Layer<R> {
        self.top.as_mut().expect(HAS_TOP)
    }

    fn label(&self) -> &Label {
        self.labels.last().expect(HAS_TOP)
    }

    pub fn member(&self) -> &str {
        &self.label().member
    }

    pub fn is_promised(&self) -> bool {
        self.labels[0].promise == Promise::Xml || self.labels[0].promise.is_of_xml() && self.options.picks.takes_all()
    }

    /// The frames that the document at hand lies in directly, once nothing of them has been looked at and left unread.
    pub fn frames(&mut self) -> Option<&mut Frames<Layer<R>>> {
        let top = self.top();
        if top.held().is_empty() { top.inner.frames() } else { None }
    }

    /// The frames whose blocks are counted: the first from the input up, unless they are those of a member.
    pub fn counted_frames(&mut self) -> Option<&mut Frames<Layer<R>>> {
        let outer = self.labels.iter().take_while(|label| label.member.is_empty()).count();
        let (top, count) = (&mut self.top.as_mut()?.inner, self.labels.len());
        let steps =
            (count - outer..count).rfind(|&steps| top.beneath(steps).is_some_and(|at| at.frames().is_some()))?;
        top.beneath(steps)?.frames()
    }

    fn push(&mut self, wrap: impl FnOnce(Layer<R>) -> Unwrapping<R>) {
        self.labels.push(Label { promise: self.label().promise.unpacked(), ..self.label().clone() });
        self.top = self.top.take().map(wrap).map(layer);
    }

    fn pop(&mut self) {
        self.labels.pop();
        self.top = self.top.take().and_then(|top| top.inner.into_beneath());
    }

    fn enter_frames(&mut self) -> Option<&mut Frames<Layer<R>>> {
        let (reading, last_block) =
            (self.options.reading.clone(), self.last_block.filter(|_| self.member().is_empty()));
        self.push(|beneath| Unwrapping::Frames(Box::new(Frames::new(beneath, &reading))));
        let frames = self.top().inner.frames()?;
        if let Some(last) = last_block {
            (frames.source.range.end, frames.source.reader.is_frugal) = (last, true);
        }
        Some(frames)
    }

    /// Goes on in the middle of a file of ours, to which the input has been moved.
    pub fn resume(&mut self, start: &Start) {
        let address = start.address;
        self.enter_frames()
            .into_iter()
            .for_each(|frames| frames.source.reader.resume(address.number, address.at, address.offset));
        self.state = Top::Spent;
    }

    /// Whether the last read has taken the rest of a block.
    pub fn has_ended_a_block(&mut self) -> bool {
        !self.is_shelved() && self.counted_frames().is_some_and(|frames| frames.is_between_blocks())
    }

    /// The columns of the block that comes next, if the document at hand is read straight from one that has any.
    pub fn columns(&mut self, interest: &Arc<Interest>) -> Result<Option<&Collected>> {
        let filled = self.frames().map_or(Ok(()), |frames| frames.look_for_columns(interest));
        self.top().inner.has_failed |= filled.is_err();
        filled.map(|()| self.frames().and_then(|frames| frames.columns()))
    }

    /// More of a block whose columns were taken.
    pub fn next_slice(&mut self) -> Result<Option<Stretch>> {
        let slice = self.frames().map_or(Ok(None), Frames::next_slice);
        self.top().inner.has_failed |= slice.is_err();
        slice
    }

    fn content(&mut self, interest: &Arc<Interest>) -> Result<Content> {
        self.top().inner.frames().into_iter().for_each(|frames| frames.runs_on = false);
        if self.columns(interest)?.is_some_and(|collected| collected.stretch.stray_text.is_none()) {
            return Ok(Content::Xml);
        }
        // A stream that is written as it is read should not have to wait.
        let top = self.top();
        while !(top.held().len() >= tar::RECORD || is_plainly_xml(top.held()) || top.held().starts_with(&MAGIC))
            && top.peek_further(tar::RECORD - top.held().len())?
        {}
        Ok(Content::of(&top.held()[..top.held().len().min(tar::RECORD)]))
    }

    /// Looks at what the top layer gives, and says so if it is a document. Otherwise it unwraps it or passes it over.
    fn open(&mut self, interest: &Arc<Interest>) -> Result<Option<Opening>> {
        self.state = Top::Spent;
        let (content, Label { promise, is_picked, .. }) = (self.content(interest)?, self.label().clone());
        let (content, memory) = (self.behind_stub(content)?, self.options.reading.memory_bytes());
        match content {
            Content::Xml | Content::Text if !is_picked && self.member().is_empty() => self.state = Top::Ended,
            Content::Xml | Content::Text if !is_picked => {}
            Content::Xml => return Ok(Some(Opening::Markup)),
            Content::Text if promise.is_of_xml() => return Ok(Some(Opening::Text)),
            Content::Ours | Content::Foreign(_) if self.labels.len() > MOST_LAYERS => {
                return Err(Error::Limit { cause: format!("it is packed more than {MOST_LAYERS} times over") });
            }
            Content::Ours => {
                self.enter_frames();
                self.state = Top::Fresh;
            }
            Content::Foreign(Signature::Packed(packing)) => {
                self.push(|beneath| Unwrapping::Packed(Box::new(Unpacking::new(beneath, packing, memory))));
                self.state = Top::Fresh;
            }
            Content::Foreign(Signature::Tar) => {
                self.top().inner.frames().into_iter().for_each(|frames| frames.runs_on = true);
                self.push(|beneath| Unwrapping::Tar(Box::new(Tar::new(beneath))));
            }
            Content::Foreign(signature @ (Signature::Zip | Signature::SevenZip)) => self.enter_archive(signature)?,
            Content::Foreign(other) => {
                return Err(Error::invalid(format!("it is {}, which cannot be read as it is", other.description())));
            }
            Content::Empty if self.labels.len() == 1 && promise.is_of_xml() => {
                return Err(Error::NotCompressed { found: "empty" });
            }
            Content::Binary | Content::Text if promise.is_of_xml() || promise.is_of_packing() => {
                let is_wrapped = matches!(self.top().inner.unwrapping, Unwrapping::Packed(_) | Unwrapping::Frames(_));
                return Err(Error::invalid(match is_wrapped {
                    true => "what it holds is not XML",
                    false => "it is not XML, nor packed in a known way; if it is an xmlsyl file, its start is damaged",
                }));
            }
            Content::Binary | Content::Text | Content::Empty => {}
        }
        Ok(None)
    }

    /// Moves on from what the top layer was giving.
    fn advance(&mut self, warnings: &mut Warnings) -> Result<()> {
        let top = self.top();
        let held = top.held().len();
        io::BufRead::consume(top, held);
        match &mut top.inner.unwrapping {
            Unwrapping::Nothing(_) => self.state = Top::Ended,
            Unwrapping::Packed(_) => self.pop(),
            Unwrapping::Frames(frames) => {
                frames.runs_on = false;
                io::copy(top, &mut io::sink())?;
                if top.inner.frames().is_some_and(Frames::next_frame) {
                    self.state = Top::Fresh;
                } else {
                    let unfinished = top.inner.frames().and_then(|frames| frames.unfinished.take());
                    unfinished.into_iter().for_each(|error| warnings.leave_unread(error.to_string()));
                    self.pop();
                }
            }
            Unwrapping::Tar(_) | Unwrapping::Shelved(_) => self.next_member(warnings)?,
        }
        Ok(())
    }

    /// Goes on to the next document, if there is one.
    pub fn next(&mut self, interest: &Arc<Interest>, warnings: &mut Warnings) -> Result<Option<Opening>> {
        loop {
            let step = match self.state {
                Top::Ended => {
                    self.name_unmatched(warnings);
                    return Ok(None);
                }
                Top::Fresh => self.open(interest),
                Top::Spent => self.advance(warnings).map(|()| None),
            };
            match step {
                Ok(None) => {}
                Ok(opening) => return Ok(opening),
                Err(error) => self.fail(error, warnings)?,
            }
        }
    }

    fn has_layer(&mut self, test: impl Fn(&Unwrapping<R>) -> bool) -> bool {
        (0..self.labels.len()).any(|steps| self.top().inner.beneath(steps).is_some_and(|layer| test(&layer.unwrapping)))
    }

    /// Gives up what is at hand. In an archive, or where more may follow, the `error` is only noted.
    pub fn fail(&mut self, error: Error, warnings: &mut Warnings) -> Result<()> {
        let is_archive = |layer: &Unwrapping<R>| matches!(layer, Unwrapping::Tar(_) | Unwrapping::Shelved(_));
        let (member, was_in_archive) = (self.member().to_owned(), self.has_layer(is_archive));
        while self.top().inner.has_failed && self.labels.len() > 1 {
            self.pop();
        }
        let has_more = self.has_layer(|layer| is_archive(layer) || matches!(layer, Unwrapping::Frames(_)));
        let is_noted = match &error {
            // What a program's own reader reports must reach it as it is.
            Error::Io(error) if !FAULTS_OF_DATA.contains(&error.kind()) => false,
            Error::Io(_) => has_more || was_in_archive,
            _ => has_more,
        };
        self.state = if is_noted && has_more { Top::Spent } else { Top::Ended };
        if !is_noted {
            return Err(error);
        }
        warnings.leave_unread(match self.top().inner.frames().and_then(|frames| frames.block.as_ref()) {
            _ if !member.is_empty() => format!("{}: {error}", shown_name(&member)),
            Some((block @ 1.., _)) => format!("the frame at block {block}: {error}"),
            _ => error.to_string(),
        });
        Ok(())
    }
}
