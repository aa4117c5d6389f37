//! The records of a zip, as PKWARE's application note has them.

use crate::format::zip::{ENTRY_SIZE, LOCAL_SIZE, number};

pub const STORED: u16 = 0;
pub const DEFLATED: u16 = 8;

/// What a member's own header and its entry in the directory both say.
pub struct Description<'a> {
    flags: u16,
    pub method: u16,
    pub crc: u32,
    pub packed: u64,
    pub size: u64,
    pub name: &'a [u8],
    extra: &'a [u8],
    /// The bytes of the whole record.
    pub length: usize,
    /// For an entry: where its member starts, whether that is a symbolic link, and whether it has a comment.
    pub place: u64,
    pub is_link: bool,
    pub has_comment: bool,
}

impl<'a> Description<'a> {
    /// Reads the `shared` fields, and the name that lies so far into a `record`. There is none if that is cut short.
    fn of(record: &'a [u8], shared: usize, fixed: usize, place: u64) -> Option<Self> {
        let [flags, method, name, extra] = [0, 2, 20, 22].map(|at| number::<2>(record, shared + at));
        let [crc, packed, size] = [8, 12, 16].map(|at| number::<4>(record, shared + at));
        let length = fixed + (name? + extra?) as usize;
        let (name, extra) = record.get(fixed..length)?.split_at(name? as usize);
        let (flags, method, crc) = (flags? as u16, method? as u16, crc? as u32);
        let mut own = Description {
            flags,
            method,
            crc,
            packed: packed?,
            size: size?,
            name,
            extra,
            length,
            place,
            is_link: false,
            has_comment: false,
        };
        let mut wide = own.field(1).unwrap_or_default().chunks_exact(8).filter_map(|bytes| number::<8>(bytes, 0));
        for narrow in [&mut own.size, &mut own.packed, &mut own.place] {
            if *narrow == u64::from(u32::MAX) {
                *narrow = wide.next().unwrap_or(*narrow);
            }
        }
        Some(own)
    }

    pub fn local(record: &'a [u8]) -> Option<Self> {
        Self::of(record, 6, LOCAL_SIZE, 0)
    }

    pub fn entry(record: &'a [u8]) -> Option<Self> {
        const UNIX: u8 = 3;
        let own = Self::of(record, 8, ENTRY_SIZE, number::<4>(record, 42)?)?;
        let is_link = record[5] == UNIX && number::<2>(record, 40)? >> 12 == 0o12;
        let comment = number::<2>(record, 32)? as usize;
        Some(Description { length: own.length + comment, is_link, has_comment: comment > 0, ..own })
    }

    /// The extra field with this `tag`.
    pub fn field(&self, tag: u64) -> Option<&'a [u8]> {
        let mut rest = self.extra;
        loop {
            let field = rest.split_off(..4 + number::<2>(rest, 2)? as usize)?;
            if number::<2>(field, 0) == Some(tag) {
                return Some(&field[4..]);
            }
        }
    }

    pub fn is_encrypted(&self) -> bool {
        self.flags & 1 != 0
    }

    /// Whether its CRC and its sizes follow its data, so that its own header may lack them.
    pub fn has_descriptor(&self) -> bool {
        self.flags & 8 != 0
    }

    pub fn is_named_in_utf8(&self) -> bool {
        self.flags & 0x800 != 0
    }
}
