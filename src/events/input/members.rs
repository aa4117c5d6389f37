//! Enters an archive, and goes from one of its members to the next.

use std::io::{self, Read};
use std::sync::Mutex;

use super::content::{Content, Promise};
use super::layer::{Shelved, Unwrapping};
use super::{Inputs, Label, Top};
use crate::api::SeekDecoder;
use crate::archive::shelf::{Shelf, reopened};
use crate::archive::{Archive, Member, has_zip_behind_stub};
use crate::base::error::{Error, Result};
use crate::base::peek::skip_zeros;
use crate::base::signature::Signature;
use crate::base::tar::MemberKind;
use crate::events::warnings::{Warnings, shown_name};
use crate::frame::index::Index;

impl<R: Read> Inputs<R> {
    /// A zip, if one lies behind `content` that would otherwise be an error.
    pub(super) fn behind_stub(&mut self, content: Content) -> io::Result<Content> {
        let promise = self.label().promise.clone();
        let may_be_stub = match content {
            Content::Binary => promise.is_of_xml() || promise.may_have_members(),
            Content::Text => promise.may_have_members() || promise.is_of_xml() && self.top().held().starts_with(b"#!"),
            _ => false,
        };
        Ok(if may_be_stub && has_zip_behind_stub(self.top())? { Content::Foreign(Signature::Zip) } else { content })
    }

    pub(super) fn is_shelved(&mut self) -> bool {
        self.has_layer(|layer| matches!(layer, Unwrapping::Shelved(_)))
    }

    /// The input's own file, if what the top layer gives is all that it holds.
    fn own_shelf(&mut self) -> Result<Option<Shelf>> {
        let depth = self.labels.len();
        let Some(mut file) = reopened(self.options.input_path.as_deref().filter(|_| depth <= 2)) else {
            return Ok(None);
        };
        let is_first_frame = self
            .top()
            .inner
            .frames()
            .and_then(|frames| frames.block.as_ref())
            .is_some_and(|(number, header)| !header.last && (*number == 0 || header.offset > 0));
        Ok(match depth {
            1 => Some(Shelf::new(file)?),
            2 if is_first_frame && Index::stored(&mut file, self.options.reading.memory_bytes()).is_some() => {
                Some(Shelf::new(SeekDecoder::with_options(file, &self.options)?)?)
            }
            _ => None,
        })
    }

    pub(super) fn enter_archive(&mut self, signature: Signature) -> Result<()> {
        if self.last_block.is_some() && self.member().is_empty() {
            self.top().inner.has_failed = true;
            return Err(Error::invalid(format!(
                "it holds {}, which cannot be read by blocks",
                signature.description()
            )));
        }
        let (is_outermost, own) = (!self.is_shelved(), self.own_shelf()?);
        let (is_all, shelf) = (own.is_some(), own.map_or_else(|| Shelf::copy_of(self.top()), Ok)?);
        let archive =
            Archive::open(shelf, signature, self.options.reading.memory_bytes(), &self.allowance, is_outermost)?;
        self.push(|beneath| Unwrapping::Shelved(Box::new(Shelved { archive: Mutex::new(archive), beneath, is_all })));
        Ok(())
    }

    pub(super) fn next_member(&mut self, warnings: &mut Warnings) -> Result<()> {
        let top = &mut self.top().inner;
        let (member, after) = match &mut top.unwrapping {
            Unwrapping::Shelved(shelved) => {
                (shelved.archive().next(), if shelved.is_all { Top::Ended } else { Top::Spent })
            }
            Unwrapping::Tar(tar) => {
                (tar.next().map(|member| member.map(Member::from)).inspect_err(|_| top.has_failed = true), Top::Fresh)
            }
            _ => return Ok(()),
        };
        self.labels.pop();
        self.labels.push(self.label().clone());
        if let Some(member) = member? {
            return self.enter_member(member, warnings);
        }
        self.pop();
        // After a tar, another may follow, or anything else.
        if after != Top::Fresh || skip_zeros(self.top())? {
            self.state = after;
        }
        Ok(())
    }

    fn enter_member(&mut self, Member { name, kind, .. }: Member, warnings: &mut Warnings) -> Result<()> {
        let outer = self.member();
        let (member, promise) =
            (if outer.is_empty() { name.clone() } else { format!("{outer}/{name}") }, Promise::Named(name));
        let (is_in_picked, picks) = (self.label().is_picked, &mut self.options.picks);
        let is_picked = !picks.takes_all() && picks.take(&member) || is_in_picked;
        if !is_picked && !picks.may_lie_in(&member, promise.may_have_members()) {
            return Ok(());
        }
        match kind {
            MemberKind::File => self.state = Top::Fresh,
            MemberKind::Link if promise.is_of_xml() || promise.is_of_packing() => warnings.pass_over_link(&member),
            MemberKind::Link | MemberKind::Other | MemberKind::Pieces => {}
        }
        self.labels.pop();
        self.labels.push(Label { member, promise, is_picked });
        if kind == MemberKind::Pieces {
            return Err(Error::invalid("it is stored in pieces, which cannot be read"));
        }
        Ok(())
    }

    /// A file that was only met in a folder need not have the members that are asked for.
    pub(super) fn name_unmatched(&mut self, warnings: &mut Warnings) {
        if self.labels[0].promise == Promise::Xml {
            let unmatched = self.options.picks.take_unmatched();
            unmatched.for_each(|glob| warnings.leave_unread(format!("it has no member `{}`", shown_name(glob))));
        }
    }
}
