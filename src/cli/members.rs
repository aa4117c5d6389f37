//! The members of the one archive that an input holds: for `info --members`, `decompress --member` and `--unpack`.

use std::io::{self, Read};
use std::path::Path;

use super::naming::is_stdin;
use super::roster::Rostered;
use crate::api::unwrapped::{Unwrapped, unwrapped};
use crate::api::{Options, SeekDecoder};
use crate::archive::picks::is_same_name;
use crate::archive::shelf::{Shelf, reopened};
use crate::archive::{Archive, Member, has_zip_behind_stub, is_side_file};
use crate::base::error::{Error, Result};
use crate::base::peek::skip_zeros;
use crate::base::signature::Signature;
use crate::base::tar::{self, MemberKind, Tar};
use crate::events::warnings::shown_name;
use crate::frame::index::Index;

pub enum Members<'a> {
    Tar(Tar<Unwrapped<'a>>),
    Shelved(Archive),
    Rostered(Box<Rostered>),
}

impl<'a> Members<'a> {
    fn shelved(shelf: Shelf, signature: Signature, options: &Options) -> Result<Self> {
        Ok(Members::Shelved(Archive::open(
            shelf,
            signature,
            options.reading.memory_bytes(),
            &Default::default(),
            true,
        )?))
    }

    /// A file of ours with an index, if the index helps to reach the member of this `name`, or a zip's directory.
    fn indexed(path: &Path, name: Option<&str>, options: &Options) -> Option<Self> {
        let mut file = reopened(Some(path).filter(|path| !is_stdin(path)))?;
        let index = Index::stored(&mut file, options.reading.memory_bytes())?;
        let spans = Rostered::spans(&mut file, &index, name.unwrap_or_default());
        let decoder = SeekDecoder::with_options(file, options).ok()?;
        if let Some(spans) = spans {
            return Rostered::new(decoder, spans, name?).map(|rostered| Members::Rostered(Box::new(rostered)));
        }
        let shelf = Shelf::new(decoder).ok()?;
        // A damaged first block need not keep the others' members from being read.
        let signature = shelf.bytes_at(0, tar::RECORD).map_or(Some(Signature::Zip), |head| Signature::of(&head));
        Self::shelved(shelf, signature.filter(|own| matches!(own, Signature::Zip | Signature::SevenZip))?, options).ok()
    }

    /// With a `name`, members that have another may be left out.
    pub fn open(input: impl Read + 'a, path: &Path, name: Option<&str>, options: &Options) -> Result<Self> {
        Self::indexed(path, name, options).map_or_else(|| Self::in_turn(input, path, options), Ok)
    }

    fn in_turn(input: impl Read + 'a, path: &Path, options: &Options) -> Result<Self> {
        let (mut input, is_wrapped) = unwrapped(input, options)?;
        let signature = match Signature::of(input.peek(tar::RECORD)?) {
            Some(Signature::Tar) => return Ok(Members::Tar(Tar::new(input))),
            Some(signature @ (Signature::Zip | Signature::SevenZip)) => signature,
            None if has_zip_behind_stub(&mut input)? => Signature::Zip,
            _ => return Err(Error::invalid("it holds no tar, zip or 7z, so it has no members")),
        };
        let file = reopened(Some(path).filter(|path| !is_wrapped && !is_stdin(path)));
        Self::shelved(file.map_or_else(|| Shelf::copy_of(&mut input), Shelf::new)?, signature, options)
    }

    pub fn next(&mut self) -> io::Result<Option<Member>> {
        match self {
            Members::Tar(tar) => loop {
                match tar.next()? {
                    // Another tar may follow.
                    None if skip_zeros(&mut tar.input)? && tar::is_header(tar.input.peek(tar::RECORD)?) => {}
                    member => return Ok(member.map(Member::from)),
                }
            },
            Members::Shelved(archive) => archive.next(),
            Members::Rostered(rostered) => rostered.next(),
        }
    }

    fn leftover(&self) -> Option<&'static str> {
        let Members::Shelved(archive) = self else { return None };
        let is_left_out = |member: &Member| match member.kind {
            MemberKind::File => is_side_file(&member.name),
            MemberKind::Other => member.size != Some(0),
            MemberKind::Link | MemberKind::Pieces => true,
        };
        match archive.members().iter().any(is_left_out) {
            true => Some("links or macOS's `._` files"),
            false => archive.has_spare_bytes.then_some("a comment, or bytes that belong to no member"),
        }
    }

    /// The name of an archive's one file, or else how many it has.
    fn only_file(&self) -> std::result::Result<String, usize> {
        let Members::Shelved(archive) = self else { return Err(0) };
        let is_file = |member: &&Member| member.kind == MemberKind::File && !is_side_file(&member.name);
        match archive.members().iter().filter(is_file).collect::<Vec<_>>()[..] {
            [only] => Ok(only.name.clone()),
            ref all => Err(all.len()),
        }
    }
}

impl Read for Members<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Members::Tar(tar) => tar.read(buffer),
            Members::Shelved(archive) => archive.read(buffer),
            Members::Rostered(rostered) => rostered.read(buffer),
        }
    }
}

/// The bytes of the member with some name. If several have it, they follow each other, as with `tar -O` and `unzip -p`.
pub struct Named<'a> {
    members: Members<'a>,
    name: String,
    /// How many have had the name so far.
    pub count: usize,
    has_ended: bool,
    /// What an archive of just this file holds beside it.
    pub leftover: Option<&'static str>,
}

impl<'a> Named<'a> {
    /// With no `name`, the archive must have just one file.
    pub fn open(input: impl Read + 'a, path: &Path, name: Option<&str>, options: &Options) -> Result<Self> {
        let members = Members::open(input, path, name, options)?;
        let leftover = name.is_none().then(|| members.leftover()).flatten();
        let name = match name.map_or_else(|| members.only_file(), |name| Ok(name.into())) {
            Ok(name) => name,
            Err(count) => {
                let advice = "name one with --member, as `info --members` lists them, or leave out --unpack";
                return Err(Error::invalid(format!("it has {count} members; {advice}")));
            }
        };
        let mut named = Named { members, name, count: 0, has_ended: false, leftover };
        named.advance()?;
        match named.count {
            0 => Err(Error::invalid(format!("it has no member `{}`", shown_name(&named.name)))),
            _ => Ok(named),
        }
    }

    fn at_fault(&self, cause: impl std::fmt::Display) -> io::Error {
        Error::invalid(format!("{}: {cause}", shown_name(&self.name))).into()
    }

    fn advance(&mut self) -> io::Result<()> {
        while let Some(member) = self.members.next()? {
            if is_same_name(&member.name, &self.name) {
                self.count += 1;
                return match member.kind {
                    MemberKind::File => Ok(()),
                    MemberKind::Link => Err(self.at_fault("it is a link; name the member that it points to")),
                    MemberKind::Pieces => Err(self.at_fault("it is stored in pieces, which cannot be read")),
                    MemberKind::Other => Err(self.at_fault("it is no file")),
                };
            }
        }
        self.has_ended = true;
        Ok(())
    }
}

impl Read for Named<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.has_ended && !buffer.is_empty() {
            match self.members.read(buffer) {
                Ok(0) => self.advance()?,
                Err(error) if error.get_ref().is_some_and(|cause| !cause.is::<Error>()) => {
                    return Err(self.at_fault(error));
                }
                other => return other,
            }
        }
        Ok(0)
    }
}

/// Whether the file at `path` is a zip or a 7z with just one file in it.
pub fn has_one_file(path: &Path, options: &Options) -> bool {
    let members = reopened(Some(path)).and_then(|file| Members::in_turn(file, path, options).ok());
    members.is_some_and(|members| members.only_file().is_ok())
}
