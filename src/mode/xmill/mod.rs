//! XMill: the structure goes to one container, and values to a container for each path, through a value codec.

pub mod directory;
mod join;
pub mod method;
pub mod order;
mod select;
mod sift;
mod slots;
mod spell;
pub mod steps;
mod summary;
pub mod value;

pub use join::{ColumnReader, Values, read_directory};
pub use select::Selection;
pub use summary::Row;

use crate::coder::CoderId;
use crate::format::wire::{Reader, put_size, put_string};
use method::{Coded, Method};

/// Joins a coded directory, which was `size` bytes long, and the `packs` that it lists.
pub fn payload(directory: &Coded, size: usize, packs: &[Coded]) -> Vec<u8> {
    let mut payload = Vec::new();
    directory.method.write(&mut payload);
    put_size(&mut payload, size);
    put_string(&mut payload, &directory.bytes);
    for pack in packs {
        payload.extend_from_slice(&pack.bytes);
    }
    payload
}

/// The coder of a payload's directory, which is most often as costly as that of its packs.
pub fn likely_coder(payload: &[u8]) -> CoderId {
    Method::read(&mut Reader(payload)).and_then(|method| method.coder).unwrap_or(CoderId::Lzwl)
}
