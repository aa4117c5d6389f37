//! The optional fields of a version 2 header.
//!
//! ```text
//! fields     = (tag:number value:string)*
//! namespaces = (level:number name:string value:string)*
//! copies     = reach:number first-checksum:u32
//! base       = size:number crc32:u32 blake3:16
//! vouched    = followed:number in-first-root:number
//! ```

use super::copied::base::BaseId;
use crate::base::error::{Decoded, Fault, require};
use crate::format::ids::field_tag;
use crate::format::wire::{Reader, put_number, put_size, put_string};

/// An `xmlns` attribute, as it is written, of an element that is open at a block's start and is not the root.
#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    /// The element's place among the open ones.
    pub level: usize,
    pub name: Vec<u8>,
    pub value: Vec<u8>,
}

/// What an end mark says of the headers of its frame. Each number counts blocks from the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Vouched {
    /// Up to these, the writer had followed all markup and had met no second prolog.
    pub followed: u64,
    /// These start before any second root element.
    pub in_first_root: u64,
}

/// What a block that copies says of the blocks before it. The first of a frame has no need to.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Copying {
    /// How many bytes before its own the first block starts that it rests on.
    pub reach: u64,
    /// The CRC-32 of the frame's first block, by which salvaging tells two frames apart.
    pub first_checksum: u32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fields {
    pub copying: Option<Copying>,
    pub base: Option<BaseId>,
    pub namespaces: Vec<Declaration>,
    pub vouched: Option<Vouched>,
    /// It is empty in the first block of a tar. Release 1.2 has the hashes of each block's members here.
    pub roster: Option<Vec<u8>>,
}

impl Fields {
    pub fn to_bytes(&self) -> Vec<u8> {
        let (mut out, mut namespaces) = (Vec::new(), Vec::new());
        for declaration in &self.namespaces {
            put_size(&mut namespaces, declaration.level);
            put_string(&mut namespaces, &declaration.name);
            put_string(&mut namespaces, &declaration.value);
        }
        if !namespaces.is_empty() {
            put_number(&mut out, field_tag::NAMESPACES);
            put_string(&mut out, &namespaces);
        }
        if let Some(Copying { reach, first_checksum }) = self.copying {
            let mut value = Vec::new();
            put_number(&mut value, reach);
            value.extend(first_checksum.to_le_bytes());
            put_number(&mut out, field_tag::COPIES);
            put_string(&mut out, &value);
        }
        if let Some(base) = self.base {
            put_number(&mut out, field_tag::BASE);
            put_string(&mut out, &base.to_bytes());
        }
        if let Some(Vouched { followed, in_first_root }) = self.vouched {
            let mut numbers = Vec::new();
            [followed, in_first_root].into_iter().for_each(|number| put_number(&mut numbers, number));
            put_number(&mut out, field_tag::VOUCHED);
            put_string(&mut out, &numbers);
        }
        if let Some(roster) = &self.roster {
            put_number(&mut out, field_tag::ROSTER);
            put_string(&mut out, roster);
        }
        out
    }

    /// `depth` elements are open.
    pub fn read(bytes: &[u8], depth: usize) -> Decoded<Self> {
        // All of it is at hand, so running out is damage, and no reason to read on.
        Self::read_all(Reader(bytes), depth).map_err(|fault| match fault {
            fault if fault == Fault::ENDS_EARLY => Fault::Damaged("a field of its header is cut short"),
            other => other,
        })
    }

    fn read_all(mut bytes: Reader<'_>, depth: usize) -> Decoded<Self> {
        let mut fields = Fields::default();
        while !bytes.is_empty() {
            let (tag, mut value) = (bytes.number()?, Reader(bytes.string()?));
            match tag {
                field_tag::COPIES => {
                    fields.copying = Some(Copying { reach: value.number()?, first_checksum: value.word()? });
                }
                field_tag::VOUCHED => {
                    fields.vouched = Some(Vouched { followed: value.number()?, in_first_root: value.number()? });
                }
                field_tag::BASE => fields.base = Some(BaseId::read(&mut value)?),
                field_tag::ROSTER => fields.roster = Some(value.0.into()),
                _ => require(tag % 2 == 0, Fault::Damaged("its header has a field that needs a newer xmlsyl"))?,
            }
            while tag == field_tag::NAMESPACES && !value.is_empty() {
                let level = value.size(depth.saturating_sub(1))?;
                fields.namespaces.push(Declaration {
                    level,
                    name: value.string()?.into(),
                    value: value.string()?.into(),
                });
            }
        }
        Ok(fields)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unknown_field_is_skipped_if_even_and_refused_if_odd() {
        let known = Fields {
            namespaces: vec![Declaration { level: 1, name: b"xmlns:a".into(), value: b"urn:a".into() }],
            vouched: Some(Vouched { followed: 300, in_first_root: 2 }),
            roster: Some(vec![1, 2]),
            copying: Some(Copying { reach: 1 << 40, first_checksum: 7 }),
            base: Some(BaseId { size: 1 << 33, crc32: 9, blake3: [5; 16] }),
        };
        assert_eq!(Fields::read(&[&[0x80, 1, 2, 7, 7], &known.to_bytes()[..]].concat(), 2), Ok(known.clone()));
        assert!(format!("{:?}", Fields::read(&[0x7F, 0], 2)).contains("newer xmlsyl"));
        assert!(format!("{:?}", Fields::read(&known.to_bytes(), 1)).contains("out of range"));
        assert!(format!("{:?}", Fields::read(&[0, 9], 2)).contains("cut short"));
    }
}
