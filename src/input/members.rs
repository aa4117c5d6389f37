//! Goes through the members of the archives that an input holds, and gives their bytes as they are.

use std::io::{self, Read};

use super::is_of_data;
use super::layer::Wrapper;
use super::names::{Picks, is_side_file, shown_name};
use super::stack::{Item, Origin, Stack};
use crate::base::error::{Error, Result};
use crate::frame::Reading;
use crate::frame::listing::{Member, MemberKind};

/// What a zip or a 7z has, for one who would keep just its one file.
#[derive(Default)]
pub struct Census {
    pub files: usize,
    /// What it holds beside its files, other than names, times and the like.
    pub leftover: Option<&'static str>,
}

pub struct MemberWalk<R> {
    stack: Stack<R>,
    member: Option<Member>,
    has_met_archive: bool,
    has_ended: bool,
}

/// Whether it is a file of the user's.
pub fn is_own_file(member: &Member) -> bool {
    member.kind == MemberKind::File && !is_side_file(&member.name)
}

impl<R: Read> MemberWalk<R> {
    pub fn new(input: R, origin: Origin, picks: Picks, reading: &Reading) -> Self {
        let mut stack = Stack::new(input, origin, picks, reading);
        stack.is_selective = true;
        MemberWalk { stack, member: None, has_met_archive: false, has_ended: false }
    }

    fn find(&mut self) -> Result<Option<Member>> {
        let mut has_met_content = false;
        while let Some(item) = self.stack.next()? {
            let (Item::Member(member), label) = (item, self.stack.label()) else {
                has_met_content = true;
                continue;
            };
            self.has_met_archive = true;
            if label.is_picked {
                return Ok(Some(Member { name: label.path.clone(), ..member }));
            } else if member.kind == MemberKind::File && self.stack.picks.may_lie_in(label) {
                self.stack.enter();
            }
        }
        if has_met_content && !self.has_met_archive {
            return Err(Error::invalid("it holds no tar, zip or 7z, so it has no members"));
        }
        self.stack.picks.take_unmatched().next().map_or(Ok(None), |cause| Err(Error::invalid(cause)))
    }

    /// The next member that is asked for. After an error there is none.
    pub fn next(&mut self) -> Result<Option<Member>> {
        let found = if self.has_ended { Ok(None) } else { self.find() };
        self.member = found.as_ref().ok().cloned().flatten();
        self.has_ended = self.member.is_none();
        found
    }

    /// That of the zip or the 7z whose member is at hand. The next member is then its first again.
    pub fn census(&mut self) -> Result<Census> {
        let Wrapper::Archive(archive) = &mut self.stack.top_layer().wrapper else { return Ok(Census::default()) };
        let mut census = Census::default();
        archive.format.rewind()?;
        while let Some(member) = archive.format.next()?.map(|stated| stated.member) {
            census.files += usize::from(is_own_file(&member));
            if !is_own_file(&member) && (member.kind != MemberKind::Other || member.size != Some(0)) {
                census.leftover = Some("links or macOS's `._` files");
            }
        }
        if census.files == 1 && archive.format.has_spare_bytes()? {
            census.leftover.get_or_insert("a comment, or bytes that belong to no member");
        }
        archive.format.rewind().map(|()| census)
    }
}

impl<R: Read> Read for MemberWalk<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(member) = &self.member else { return Ok(0) };
        let cause = match (member.kind, &member.target) {
            (MemberKind::File, _) => match self.stack.top().read(buffer) {
                Err(error) if error.get_ref().is_some_and(|cause| !cause.is::<Error>()) && is_of_data(&error) => {
                    error.to_string()
                }
                other => return other,
            },
            (MemberKind::Link, Some(target)) => format!("it is a link to `{}`; name that member", shown_name(target)),
            (MemberKind::Link, None) => "it is a link; name the member that it points to".into(),
            (MemberKind::Pieces, _) => "it is stored in pieces, which cannot be read".into(),
            (MemberKind::Other, _) => "it is no file".into(),
        };
        Err(Error::invalid(format!("{}: {cause}", shown_name(&member.name))).into())
    }
}
