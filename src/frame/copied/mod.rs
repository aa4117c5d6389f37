//! The layout of a block that copies from earlier bytes of its frame, or from a base. What it does not copy is *fresh*, and
//! lies in a *pool*. The first block of a run of such blocks holds the pool for all of them.
//!
//! ```text
//! copied = pool-distance:number (pool | pool-start:number) steps
//! pool   = 0 header payload  |  1 size:number pages:string coded:string
//! ```

pub mod base;
pub mod history;
mod link;
pub mod map;
mod numbers;
pub mod steps;
pub mod stores;
pub mod timeline;

use super::unzipped::{self, Part};
use crate::base::error::{Decoded, Fault};
use crate::format::limits::LARGEST_BLOCK;
use crate::format::wire::Reader;
pub use link::{Copies, Link};

pub const PLAIN_POOL: u8 = 0;
pub const PRIMED_POOL: u8 = 1;
pub const OUT_OF_REACH: Fault = Fault::Damaged("it copies from bytes that are out of reach");
const UNSOUND: Fault = Fault::Damaged("its copies are unsound");

pub enum Pool<'a> {
    /// It is coded like a block of its own.
    Plain(Box<Part<'a>>),
    /// `light` codes it, once that has read some pages of the base.
    Primed { size: usize, pages: &'a [u8], coded: &'a [u8] },
}

impl Pool<'_> {
    pub fn size(&self) -> usize {
        match self {
            Pool::Plain(part) => part.0.size,
            Pool::Primed { size, .. } => *size,
        }
    }
}

/// Where a block's fresh bytes are.
pub enum Fresh<'a> {
    Own(Pool<'a>),
    /// In the pool of the block that starts so many bytes before it, from `start` on.
    Shared {
        distance: u64,
        start: usize,
    },
}

/// The fresh bytes of a payload, and its coded steps.
pub fn split(payload: &[u8]) -> Decoded<(Fresh<'_>, &[u8])> {
    let mut bytes = Reader(payload);
    let fresh = match bytes.number()? {
        0 => Fresh::Own(match bytes.byte()? {
            PLAIN_POOL => Pool::Plain(unzipped::read_part(&mut bytes)?.into()),
            PRIMED_POOL => {
                Pool::Primed { size: bytes.size(LARGEST_BLOCK)?, pages: bytes.string()?, coded: bytes.string()? }
            }
            _ => return Err(UNSOUND),
        }),
        distance => Fresh::Shared { distance, start: bytes.size(LARGEST_BLOCK)? },
    };
    Ok((fresh, bytes.0))
}
