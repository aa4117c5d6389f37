//! The layout of a block that holds deflate streams: their plain bytes are coded in parts, each like a block of its own.
//!
//! ```text
//! unzipped = parts:number (header payload)* record
//! record   = skeleton-size pieces (part is-deflated size [run])*        range-coded
//! ```

pub mod skeleton;

use super::header::Header;
use crate::base::error::{Decoded, Fault, require};
use crate::coder::range::{Channel, RangeDecoder};
use crate::deflate::adaptive::{Bit, Number};
use crate::deflate::record::Record;
use crate::format::ids::Version;
use crate::format::limits::{LARGEST_BLOCK, MOST_UNZIPPED_PARTS};
use crate::format::wire::Reader;
use skeleton::Skeleton;

const UNSOUND: Fault = Fault::Damaged("its parts do not match their record");

/// The next bytes of one part.
#[derive(Clone, Copy, Default)]
pub struct Piece {
    pub part: usize,
    pub is_deflated: bool,
    pub size: usize,
}

#[derive(Default)]
pub struct PieceModel {
    pub number: Number,
    part: Number,
    is_deflated: [Bit; MOST_UNZIPPED_PARTS],
    takes_the_rest: Bit,
    size: Number,
}

impl PieceModel {
    /// Each part has so many bytes `left`.
    pub fn code(&mut self, channel: &mut impl Channel, piece: Piece, left: &mut [usize]) -> Decoded<Piece> {
        let part = self.part.code(channel, piece.part);
        let left = left.get_mut(part).ok_or(UNSOUND)?;
        let is_deflated = self.is_deflated[part].code(channel, piece.is_deflated);
        let takes_the_rest = self.takes_the_rest.code(channel, piece.size == *left);
        let size = if takes_the_rest { *left } else { self.size.code(channel, piece.size) };
        *left = left.checked_sub(size).ok_or(UNSOUND)?;
        Ok(Piece { part, is_deflated, size })
    }
}

/// A part's header, and its payload.
pub type Part<'a> = (Header, &'a [u8]);

/// A part's header has no magic number.
pub fn read_part<'a>(bytes: &mut Reader<'a>) -> Decoded<Part<'a>> {
    let version = Version::from_id(bytes.byte()?).ok_or(UNSOUND)?;
    let header = Header::read(bytes, version)?;
    require(!header.layout.has_parts() && header.offset == 0, UNSOUND)?;
    bytes.take(header.payload_size).map(|payload| (header, payload))
}

/// The parts of a payload, and its record.
pub fn split(payload: &[u8]) -> Decoded<(Vec<Part<'_>>, &[u8])> {
    let mut bytes = Reader(payload);
    let count = bytes.size(MOST_UNZIPPED_PARTS)?;
    let parts = (0..count).map(|_| read_part(&mut bytes)).collect::<Decoded<Vec<_>>>()?;
    require(parts.iter().map(|(header, _)| header.size).sum::<usize>() <= LARGEST_BLOCK, Fault::TOO_LONG)?;
    Ok((parts, bytes.0))
}

/// The original bytes of a block of this `size`, from its `record` and its decoded `parts`.
pub fn rebuild(record: &[u8], parts: &[impl AsRef<[u8]>], size: usize) -> Decoded<Vec<u8>> {
    let (channel, mut model, mut runs) = (&mut RangeDecoder::new(record), PieceModel::default(), Record::new());
    let mut parts: Vec<&[u8]> = parts.iter().map(AsRef::as_ref).collect();
    let [length, count] = [0; 2].map(|unknown| model.number.code(channel, unknown));
    let codes = parts.first_mut().and_then(|first| first.split_off(..length)).ok_or(UNSOUND)?;
    require(count <= length.min(size), UNSOUND)?;
    let (mut left, mut skeleton) = (Vec::from_iter(parts.iter().map(|part| part.len())), Skeleton::default());
    let mut packed = Vec::new();
    for _ in 0..count {
        let (piece, start) = (model.code(channel, Piece::default(), &mut left)?, packed.len());
        let plain = parts[piece.part].split_off(..piece.size).ok_or(UNSOUND)?;
        if piece.is_deflated {
            runs.rebuild(channel, plain, &mut packed, size)?
        } else {
            packed.extend(plain)
        }
        require(packed.len() <= size, Fault::TOO_LONG)?;
        require(packed.len() > start, UNSOUND)?;
        skeleton.add_piece(packed.len() - start, plain);
    }
    skeleton.expand(codes, &packed, size)
}
