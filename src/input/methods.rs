//! The ways in which zip and 7z pack their members, and what the two formats have in common.

use std::io::{self, BufReader, Read};

use lzma_rust2::{Lzma2Reader, LzmaReader};

use super::compressors::Unpacking;
use super::fault;
use super::seekable::Seekable;
use super::sniff::Packing;
use crate::base::error::{Error, Result};
use crate::frame::listing::Member;
use crate::work::memory::Lease;

/// For all the zips and 7zs of one input.
pub const MOST_MEMBERS: u64 = 1_000_000;

pub type Reader = Box<dyn Read + Send + Sync>;

/// A member, and what its bytes must come to.
pub struct Stated {
    pub member: Member,
    pub crc: Option<u32>,
    pub is_cut_short: bool,
}

/// A zip or a 7z. Both list their members at the end.
pub trait Format: Send + Sync {
    /// Goes back to before the first member.
    fn rewind(&mut self) -> Result<()>;
    fn next(&mut self) -> Result<Option<Stated>>;
    /// Is called before the first `read` of a member. One that is not read costs nothing.
    fn open(&mut self) -> Result<()>;
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize>;
    /// Whether any of its bytes may be neither a member's nor a header's.
    fn has_spare_bytes(&mut self) -> Result<bool>;
}

pub fn too_many() -> Error {
    fault(format!("it has more than {MOST_MEMBERS} members")).into()
}

pub fn encrypted() -> Error {
    fault("it is encrypted; extract it with its password first").into()
}

/// Says that the member is at fault, unless the system or the input beneath is.
pub fn blamed(error: io::Error) -> io::Error {
    let is_foreign = error.raw_os_error().is_some() || error.kind() == io::ErrorKind::OutOfMemory;
    match is_foreign || error.get_ref().is_some_and(|cause| cause.is::<Error>()) {
        true => error,
        false => fault(format!("it is cut short or damaged: {error}")),
    }
}

pub fn buffered(bytes: Seekable) -> BufReader<Seekable> {
    BufReader::with_capacity(bytes.len().clamp(1, 64 << 10) as usize, bytes)
}

pub enum Method {
    Stored,
    Deflate,
    Deflate64,
    Bzip2,
    Lzma { settings: u8, window: u32 },
    Lzma2 { window: u32 },
    Ppmd7 { order: u32, model: u32 },
    Ppmd8 { order: u32, model: u32, restore: u16 },
    Streams(Packing),
}

impl Method {
    /// What `packed` unpacks to, which is `size` bytes if that is known. The memory for that is added to the `lease`.
    pub fn unpack(self, packed: Reader, size: Option<u64>, lease: &mut Lease) -> Result<Reader> {
        const LEAST_WINDOW: u64 = 4 << 10;
        let size = size.unwrap_or(u64::MAX);
        let fitted = |window: u32| size.min(window.into()).max(LEAST_WINDOW) as u32;
        lease.grow(match self {
            Method::Lzma { window, .. } | Method::Lzma2 { window } => fitted(window).into(),
            Method::Ppmd7 { model, .. } | Method::Ppmd8 { model, .. } => model.into(),
            _ => 0,
        })?;
        let refused = |error: ppmd_rust::Error| blamed(fault(error.to_string()));
        Ok(match self {
            Method::Stored => packed,
            Method::Deflate => Box::new(flate2::read::DeflateDecoder::new(packed)),
            Method::Deflate64 => Box::new(deflate64::Deflate64Decoder::new(packed)),
            Method::Bzip2 => Box::new(bzip2::read::MultiBzDecoder::new(packed)),
            Method::Lzma { settings, window } => {
                Box::new(LzmaReader::new_with_props(packed, size, settings, fitted(window), None).map_err(blamed)?)
            }
            Method::Lzma2 { window } => Box::new(Lzma2Reader::new(packed, fitted(window), None)),
            Method::Ppmd7 { order, model } => {
                Box::new(ppmd_rust::Ppmd7Decoder::new(packed, order, model).map_err(refused)?.take(size))
            }
            Method::Ppmd8 { order, model, restore } => Box::new(
                ppmd_rust::Ppmd8Decoder::new(packed, order, model, restore.into()).map_err(refused)?.take(size),
            ),
            Method::Streams(packing) => Box::new(Unpacking::new(packed, packing, lease.budget())),
        })
    }
}
