//! `compress --unpack`: takes another program's packing off an input, and tells what that leaves behind.

use std::io::{self, Read};
use std::path::Path;

use super::args::Flags;
use super::members::{self, Named};
use crate::api::Options;
use crate::base::error::Result;
use crate::base::peek::Peeked;
use crate::base::signature::{Packing, Signature};
use crate::base::unpack::Unpacking;

/// What `compress` takes off its input first.
#[derive(Clone, Copy, PartialEq)]
pub enum Unpack {
    Nothing,
    Compressor(Packing),
    Archive,
}

pub enum Unpacked<'a, R> {
    AsItIs(R),
    Stream(Box<Unpacking<Peeked<R>>>),
    Member(Box<Named<'a>>),
}

/// In `compress`, a low `--memory` lowers the threads and refuses nothing.
fn for_unpacking(options: &Options) -> Options {
    let mut options = options.clone().memory_limit(options.reading.memory_bytes().max(4 << 30));
    options.reading.progress = None;
    options
}

impl Unpack {
    pub fn of(path: &Path, signature: Option<Signature>, flags: &Flags, options: &Options) -> Self {
        match signature {
            _ if !flags.unpack => Unpack::Nothing,
            _ if !flags.member.is_empty() => Unpack::Archive,
            Some(Signature::Packed(packing)) => Unpack::Compressor(packing),
            // The office files in a folder are no reason to stop.
            Some(Signature::Zip | Signature::SevenZip)
                if !flags.recursive || members::has_one_file(path, &for_unpacking(options)) =>
            {
                Unpack::Archive
            }
            _ => Unpack::Nothing,
        }
    }

    pub fn open<'a, R: Read + 'a>(
        self,
        input: R,
        path: &Path,
        member: Option<&str>,
        options: &Options,
    ) -> Result<Unpacked<'a, R>> {
        Ok(match self {
            Unpack::Nothing => Unpacked::AsItIs(input),
            Unpack::Compressor(packing) => {
                let memory = for_unpacking(options).reading.memory_bytes();
                Unpacked::Stream(Box::new(Unpacking::new(Peeked::new(input), packing, memory)))
            }
            Unpack::Archive => Unpacked::Member(Box::new(Named::open(input, path, member, &for_unpacking(options))?)),
        })
    }
}

/// What to tell a user who compresses a file with this `signature` as it is.
pub fn hint(signature: Signature, flags: &Flags, options: &Options) -> Option<String> {
    Some(match signature {
        Signature::Packed(Packing::Gzip) if options.request.unzips() => {
            "the gzip file is kept bit for bit; with --unpack, what it holds can be split and read more quickly".into()
        }
        Signature::Packed(packing) => {
            format!("{} data hardly shrinks; --unpack compresses what it holds", packing.name())
        }
        Signature::Unreadable(description) if flags.unpack => {
            format!("--unpack cannot open {description}, so it is compressed as it is")
        }
        Signature::Zip | Signature::SevenZip if flags.unpack => {
            "it is not an archive of just one file, so it is compressed as it is".into()
        }
        Signature::SevenZip => "a 7z archive hardly shrinks; --unpack compresses a member of it".into(),
        _ => return None,
    })
}

impl<R: Read> Unpacked<'_, R> {
    /// Once it has been read: what the input holds beside that, other than a name, a time and the like.
    pub fn leftover(&self) -> Option<&'static str> {
        match self {
            Unpacked::AsItIs(_) => None,
            Unpacked::Stream(stream) => stream.has_skipped_data.then_some("data in skippable frames"),
            Unpacked::Member(member) => member.leftover,
        }
    }
}

impl<R: Read> Read for Unpacked<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Unpacked::AsItIs(input) => input.read(buffer),
            Unpacked::Stream(stream) => stream.read(buffer),
            Unpacked::Member(member) => member.read(buffer),
        }
    }
}
