//! `compress --unpack`: takes another program's packing off an input, and tells what that leaves behind.

use std::io::{self, Read};
use std::path::Path;

use super::args::Flags;
use super::extract::{Extraction, has_one_file};
use super::input::{Input, options_for};
use crate::api::Options;
use crate::base::error::Result;
use crate::input::compressors::Unpacking;
use crate::input::paths::is_regular;
use crate::input::sniff::{Packing, Signature};

/// What `compress` takes off its input first.
#[derive(Clone, Copy, PartialEq)]
pub enum Unpack {
    Nothing,
    Compressor(Packing),
    Archive,
}

pub enum Unpacked<R> {
    AsItIs(R),
    Stream(Box<Unpacking<R>>),
    Member(Box<Extraction<R>>),
}

/// In `compress`, a low `--memory` lowers the threads and refuses nothing.
fn for_unpacking(path: &Path, options: &Options) -> Options {
    let mut options = options_for(path, options).memory_limit(options.reading.budget.limit().max(4 << 30));
    options.reading = options.reading.uncounted();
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
                if !flags.recursive
                    || is_regular(path)
                        && Input::open(path).is_ok_and(|input| has_one_file(input, &for_unpacking(path, options))) =>
            {
                Unpack::Archive
            }
            _ => Unpack::Nothing,
        }
    }

    pub fn open<R: Read>(self, input: R, path: &Path, member: Option<&[u8]>, options: &Options) -> Result<Unpacked<R>> {
        Ok(match self {
            Unpack::Nothing => Unpacked::AsItIs(input),
            Unpack::Compressor(packing) => {
                Unpacked::Stream(Box::new(Unpacking::new(input, packing, &for_unpacking(path, options).reading.budget)))
            }
            Unpack::Archive => {
                Unpacked::Member(Box::new(Extraction::open(input, member, &for_unpacking(path, options))?))
            }
        })
    }
}

/// What to tell a user who compresses a file with this `signature` as it is.
pub fn hint(signature: Signature, flags: &Flags, options: &Options) -> Option<String> {
    Some(match signature {
        Signature::Packed(_) if !flags.patch_from.is_empty() => {
            "a base is taken for what it holds, so a patch of this gains nothing without --unpack".into()
        }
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
        Signature::Zip if !flags.patch_from.is_empty() => {
            "a patch gains nothing on a member that has changed and is deflated; use --unpack, or a tar of the members"
                .into()
        }
        Signature::SevenZip => "a 7z archive hardly shrinks; --unpack compresses a member of it".into(),
        _ => return None,
    })
}

impl<R: Read> Unpacked<R> {
    /// Once it has been read: what the input holds beside that, other than a name, a time and the like.
    pub fn leftover(&self) -> Option<&'static str> {
        match self {
            Unpacked::AsItIs(_) => None,
            Unpacked::Stream(stream) => stream.streams.has_skipped_data.then_some("data in skippable frames"),
            Unpacked::Member(member) => member.leftover,
        }
    }
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Unpacked::AsItIs(input) => input.read(buffer),
            Unpacked::Stream(stream) => stream.read(buffer),
            Unpacked::Member(member) => member.read(buffer),
        }
    }
}
