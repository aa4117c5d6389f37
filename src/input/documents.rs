//! Finds the documents in an input. Whatever may hold XML and cannot be read is named.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::Read;

use rustc_hash::FxHashSet;

use super::frames::Frames;
use super::is_of_data;
use super::layer::{Layer, Wrapper};
use super::methods::MOST_MEMBERS;
use super::names::{Expected, Label, Picks, plain_form, shown_name};
use super::sniff::Content;
use super::stack::{Item, Origin, Stack};
use crate::base::error::{Error, Result};
use crate::frame::Reading;
use crate::frame::listing::{Member, MemberKind};
use crate::work::memory::Lease;

/// What a name takes in a set of hashes, while that grows.
const NAME_MEMORY: u64 = 32;

/// How a document starts.
#[derive(Clone, Copy, PartialEq)]
pub enum Opening {
    Markup,
    /// With text, so that it may be no XML at all.
    Text,
}

/// Is told of what is passed over.
pub trait Notes {
    fn leave_unread(&mut self, what: String);
    fn remark_on_member(&mut self, member: &[u8], remark: &'static str);
}

pub struct Documents<R> {
    pub stack: Stack<R>,
    /// Whether any bytes that lie in no archive count as a document.
    pub takes_anything: bool,
    /// Of the members that have been read, as long as there is room.
    name_hashes: FxHashSet<u64>,
    lease: Lease,
}

impl<R: Read> Documents<R> {
    pub fn new(input: R, origin: Origin, picks: &Picks, reading: &Reading) -> Self {
        let stack = Stack::new(input, origin, picks.clone(), reading);
        let lease = stack.reading.budget.lease("the names of its members");
        Documents { stack, takes_anything: false, name_hashes: FxHashSet::default(), lease }
    }

    /// Whether it is an error if the input holds no XML.
    pub fn is_xml_expected(&self) -> bool {
        let expected = &self.stack.layers()[0].label.expected;
        *expected == Expected::Xml || expected.is_xml() && self.stack.picks.takes_all()
    }

    /// The frames whose blocks are counted: the first from the input up, unless they are those of a member.
    pub fn counted_frames(&self) -> Option<&Frames> {
        self.stack.layers().iter().take_while(|layer| !layer.label.is_member).find_map(|layer| match &layer.wrapper {
            Wrapper::Frames(frames) => Some(&**frames),
            _ => None,
        })
    }

    /// The frames that the document at hand lies in directly.
    pub fn own_frames(&self) -> Option<&Frames> {
        if let Wrapper::Frames(frames) = &self.stack.layers().last()?.wrapper { Some(frames) } else { None }
    }

    /// Whether the last read has taken the rest of a block.
    pub fn has_ended_a_block(&self) -> bool {
        !self.stack.layers().iter().any(|layer| matches!(layer.wrapper, Wrapper::Archive(_)))
            && self.counted_frames().is_some_and(Frames::is_between_blocks)
    }

    fn consider_member(&mut self, member: &Member, notes: &mut dyn Notes) -> Result<()> {
        let label = self.stack.label();
        match member.kind {
            _ if !label.is_picked && !self.stack.picks.may_lie_in(label) => {}
            MemberKind::File => self.stack.enter(),
            MemberKind::Link if label.expected.is_xml_or_packed() => {
                notes.remark_on_member(&label.path, "it is a link, and is passed over")
            }
            MemberKind::Pieces => return Err(Error::invalid("it is stored in pieces, which cannot be read")),
            MemberKind::Link | MemberKind::Other => {}
        }
        Ok(())
    }

    /// `tar -x` would keep only the last of the members that share a name.
    fn note_name(&mut self, notes: &mut dyn Notes) {
        let layers = self.stack.layers();
        // Of the frames of one member, only the first counts.
        let is_first = |layer: &Layer| !matches!(&layer.wrapper, Wrapper::Frames(frames) if !frames.is_in_first_frame);
        if !self.stack.label().is_member || !layers.iter().filter(|layer| layer.label.is_member).all(is_first) {
            return;
        }
        let path = &self.stack.label().path;
        let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(plain_form(path));
        let most = MOST_MEMBERS.min(self.lease.budget().limit() / 8 / NAME_MEMORY);
        if self.name_hashes.contains(&hash) {
            notes.remark_on_member(path, "an earlier member has this name too, and both are read");
        } else if (self.name_hashes.len() as u64) < most && self.lease.grow(NAME_MEMORY).is_ok() {
            self.name_hashes.insert(hash);
        }
    }

    fn consider_content(&mut self, content: Content) -> Result<Option<Opening>> {
        let Label { expected, is_picked, is_member, .. } = self.stack.label();
        let (layers, is_expected) = (self.stack.layers(), expected.is_xml_or_packed());
        Err(match content {
            _ if !is_picked => return Ok(None),
            Content::Xml => return Ok(Some(Opening::Markup)),
            _ if self.takes_anything && !is_member => return Ok(Some(Opening::Text)),
            Content::Text if expected.is_xml() => return Ok(Some(Opening::Text)),
            Content::Foreign(other) => {
                Error::invalid(format!("it is {}, which cannot be read as it is", other.description()))
            }
            Content::Empty if layers.len() == 1 && expected.is_xml() => Error::NotCompressed { found: "empty" },
            Content::Binary | Content::Text if is_expected => Error::invalid(match layers {
                [_, .., top] if !top.is_archive() => "what it holds is not XML",
                _ => "it is not XML, nor packed in a known way; if it is an xmlsyl file, its start is damaged",
            }),
            _ => return Ok(None),
        })
    }

    /// Goes on to the next document, if there is one.
    pub fn next(&mut self, notes: &mut dyn Notes) -> Result<Option<Opening>> {
        while let Some(item) = self.stack.next().transpose() {
            let step = item.and_then(|item| match item {
                Item::Member(member) => self.consider_member(&member, notes).map(|()| None),
                Item::Content(content) => self.consider_content(content),
                Item::Trailing => {
                    notes.leave_unread(self.placed("what follows its end is damaged, or is not XML"));
                    Ok(None)
                }
            });
            match step {
                Ok(None) => {}
                Ok(opening) => {
                    self.note_name(notes);
                    return Ok(opening);
                }
                Err(error @ Error::Unfinished { .. }) => notes.leave_unread(self.placed(error)),
                Err(error) => self.fail(error, notes)?,
            }
        }
        // A file that was only met in a folder need not have the members that are asked for.
        if self.stack.layers()[0].label.expected == Expected::Xml {
            self.stack.picks.take_unmatched().for_each(|line| notes.leave_unread(line));
        }
        Ok(None)
    }

    /// The `cause`, after the member or the frame that it is about.
    fn placed(&self, cause: impl std::fmt::Display) -> String {
        match self.own_frames().and_then(|frames| frames.block.as_ref()) {
            _ if self.stack.label().is_member => format!("{}: {cause}", shown_name(&self.stack.label().path)),
            Some((block @ 1.., _)) => format!("the frame at block {block}: {cause}"),
            _ => cause.to_string(),
        }
    }

    /// Gives up what is at hand. In an archive, or where more may follow, the `error` is only noted.
    pub fn fail(&mut self, error: Error, notes: &mut dyn Notes) -> Result<()> {
        let was_in_archive = self.stack.layers().iter().any(Layer::is_archive);
        let (of_member, has_more) = (self.stack.label().is_member.then(|| self.placed(&error)), self.stack.recover());
        let is_noted = match &error {
            Error::Cancelled | Error::MemoryLimit { .. } => false,
            Error::Io(error) => is_of_data(error) && (has_more || was_in_archive),
            _ => has_more,
        };
        if !is_noted {
            self.stack.end();
            return Err(error);
        }
        notes.leave_unread(of_member.unwrap_or_else(|| self.placed(error)));
        Ok(())
    }
}
