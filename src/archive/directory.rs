//! Lists a zip's members. The `zip` crate keeps only the last of those that share a name, and gives up on a cut file.

use std::io::{self, BufReader, Read};
use std::ops::Range;

use memchr::memmem;

use super::shelf::Shelf;
use super::{LONGEST_STUB, Member, fault};
use crate::base::tar::MemberKind;
use crate::base::zip::{Description, END_MAGIC, END_SIZE, ENTRY_MAGIC, ENTRY_SIZE, LOCAL_MAGIC, LOCAL_SIZE, number};

const WIDE_END_MAGIC: [u8; 4] = *b"PK\x06\x06";
const WIDE_END_SIZE: usize = 56;
const LOCATOR_MAGIC: [u8; 4] = *b"PK\x06\x07";
const LOCATOR_SIZE: usize = 20;
const DESCRIPTOR_MAGIC: [u8; 4] = *b"PK\x07\x08";
/// The end record's comment, and as much padding again.
const LONGEST_TAIL: usize = 128 << 10;
/// For all the names, which are held in memory.
const MOST_NAME_BYTES: usize = 256 << 20;
const UNICODE_NAME_FIELD: u64 = 0x7075;

/// What it takes to read a member.
pub struct Entry {
    /// Where its own header starts, and where the next member's does.
    pub place: u64,
    pub bound: u64,
    pub method: u16,
    pub is_encrypted: bool,
    pub packed: u64,
    pub size: Option<u64>,
    /// A member that is cut short may have none.
    pub crc: Option<u32>,
    has_comment: bool,
}

type Listed = (Member, Entry);

fn name(description: &Description<'_>) -> String {
    let checksum = crc32fast::hash(description.name).to_le_bytes();
    let restated = description.field(UNICODE_NAME_FIELD).and_then(|field| field.get(1..)?.strip_prefix(&checksum));
    let name = restated.unwrap_or(description.name);
    // Linux and macOS write UTF-8 and do not say so.
    match description.is_named_in_utf8() || str::from_utf8(name).is_ok() {
        true => String::from_utf8_lossy(name).into(),
        false => oem_cp::decode_string_complete_table(name, &oem_cp::code_table::DECODING_TABLE_CP437),
    }
}

fn listed(description: &Description<'_>, place: u64) -> Listed {
    let (name, &Description { method, packed, size, crc, is_link, .. }) = (name(description), description);
    let kind = match size {
        _ if is_link => MemberKind::Link,
        0 if name.ends_with(['/', '\\']) => MemberKind::Other,
        _ => MemberKind::File,
    };
    let (is_encrypted, size, crc) = (description.is_encrypted(), Some(size), Some(crc));
    let has_comment = description.has_comment;
    (
        Member { name, kind, size },
        Entry { place, bound: u64::MAX, method, is_encrypted, packed, size, crc, has_comment },
    )
}

/// The whole of a member's own header, if one starts `at` this place.
pub fn local_header(shelf: &Shelf, at: u64) -> io::Result<Option<Vec<u8>>> {
    let fixed = shelf.bytes_at(at, LOCAL_SIZE)?;
    let lengths = number::<2>(&fixed, 26).zip(number::<2>(&fixed, 28)).filter(|_| fixed.starts_with(&LOCAL_MAGIC));
    lengths.map(|(name, extra)| shelf.bytes_at(at, LOCAL_SIZE + (name + extra) as usize)).transpose()
}

/// Where the directory starts, its size and where it is said to start, if the `tail` has an end record `at` this place.
fn extent(tail: &[u8], tail_start: u64, at: usize) -> Option<[u64; 3]> {
    let is_wide = at.checked_sub(LOCATOR_SIZE).is_some_and(|locator| tail[locator..].starts_with(&LOCATOR_MAGIC));
    let (end, disk, size, stated) = if is_wide {
        let wide = memmem::rfind(&tail[..at.checked_sub(LOCATOR_SIZE + WIDE_END_SIZE - 4)?], &WIDE_END_MAGIC)?;
        (wide, number::<4>(tail, wide + 16)?, number::<8>(tail, wide + 40)?, number::<8>(tail, wide + 48)?)
    } else {
        (at, number::<2>(tail, at + 4)?, number::<4>(tail, at + 12)?, number::<4>(tail, at + 16)?)
    };
    (disk == 0).then_some([(tail_start + end as u64).checked_sub(size)?, size, stated])
}

/// Stops at one entry more than there is `room` for.
fn entries(shelf: &Shelf, [start, size, stated]: [u64; 3], room: usize) -> io::Result<Option<Vec<Listed>>> {
    let (mut input, mut all, mut left) = (BufReader::new(shelf.stretch(start, size)), Vec::new(), size);
    let (mut record, mut name_bytes) = (Vec::new(), 0);
    while left > 0 && all.len() <= room {
        record.clear();
        input.by_ref().take(ENTRY_SIZE as u64).read_to_end(&mut record)?;
        let varying: Option<u64> = [28, 30, 32].into_iter().map(|at| number::<2>(&record, at)).sum();
        input.by_ref().take(varying.unwrap_or(0)).read_to_end(&mut record)?;
        let Some(entry) = Description::entry(&record).filter(|_| record.starts_with(&ENTRY_MAGIC)) else {
            return Ok(None);
        };
        name_bytes += entry.name.len();
        if name_bytes > MOST_NAME_BYTES {
            return Err(fault(format!("the names of its members take more than {} MiB", MOST_NAME_BYTES >> 20)));
        }
        // Places are stated without the bytes in front of the zip, unless its maker has added those.
        all.push(listed(&entry, entry.place.wrapping_add(start.wrapping_sub(stated))));
        left -= record.len() as u64;
    }
    Ok(Some(all))
}

/// With where the directory lies.
fn by_directory(shelf: &Shelf, room: usize) -> io::Result<Option<(Vec<Listed>, Range<u64>)>> {
    const MOST_TRIED: usize = 16;
    let tail_start = shelf.len().saturating_sub(LONGEST_TAIL as u64);
    let tail = shelf.bytes_at(tail_start, LONGEST_TAIL)?;
    let is_last = |&at: &usize| {
        let after = number::<2>(&tail, at + END_SIZE - 2).map(|comment| at + END_SIZE + comment as usize);
        after.is_some_and(|after| memmem::find(tail.get(after..).unwrap_or_default(), &LOCAL_MAGIC).is_none())
    };
    let ends = memmem::rfind_iter(&tail, &END_MAGIC).filter(is_last);
    for extent in ends.filter_map(|at| extent(&tail, tail_start, at)).take(MOST_TRIED) {
        let Some(all) = entries(shelf, extent, room)? else { continue };
        // The directory of a zip that lies in a cut one, or after another, would hide members.
        let first = all.iter().map(|(_, entry)| entry.place).min().unwrap_or(extent[0]);
        if first == 0 || all.len() > room || extent[0] == extent[2] || shelf.bytes_at(0, 4)? != LOCAL_MAGIC {
            return Ok((first == 0 || !all.is_empty()).then_some((all, extent[0]..extent[0] + extent[1])));
        }
    }
    Ok(None)
}

/// Where the descriptor of the data that starts `at` this place lies.
fn descriptor(shelf: &Shelf, at: u64) -> io::Result<Option<u64>> {
    const STEP: usize = 64 << 10;
    for from in (at..shelf.len()).step_by(STEP) {
        let bytes = shelf.bytes_at(from, STEP + 12)?;
        let counts_to_itself =
            |&found: &usize| number::<4>(&bytes, found + 8) == Some((from - at + found as u64) & u64::from(u32::MAX));
        if let Some(found) = memmem::find_iter(&bytes, &DESCRIPTOR_MAGIC).find(counts_to_itself) {
            return Ok(Some(from + found as u64));
        }
    }
    Ok(None)
}

fn by_headers(shelf: &Shelf, room: usize) -> io::Result<Vec<Listed>> {
    let next_header = |from: u64, within: usize| -> io::Result<u64> {
        let found = memmem::find(&shelf.bytes_at(from, within)?, &LOCAL_MAGIC);
        Ok(found.map_or(u64::MAX, |found| from + found as u64))
    };
    let (mut all, mut at) = (Vec::new(), next_header(0, LONGEST_STUB)?);
    while all.len() <= room
        && let Some(header) = local_header(shelf, at)?
        && let Some(local) = Description::local(&header)
    {
        let ((mut member, mut entry), data) = (listed(&local, at), at + header.len() as u64);
        at = data.saturating_add(entry.packed);
        if local.has_descriptor() {
            let end = descriptor(shelf, data)?.unwrap_or(shelf.len());
            let crc = number::<4>(&shelf.bytes_at(end, 8)?, 4).map(|crc| crc as u32);
            (member.size, entry.size, entry.packed, entry.crc) = (None, None, end - data, crc);
            at = next_header(end, 28)?;
        }
        all.push((member, entry));
    }
    Ok(all)
}

/// Whether the `entries`, in the order of their places, the `directory` and the end records are all that the zip has.
fn is_all_accounted_for<'a>(
    shelf: &Shelf,
    entries: impl Iterator<Item = &'a Entry>,
    directory: &Range<u64>,
) -> io::Result<bool> {
    const LONGEST_DESCRIPTOR: u64 = 24;
    // Where the next thing may start.
    let mut next = 0..=0;
    for entry in entries {
        let header = local_header(shelf, entry.place)?.unwrap_or_default();
        let Some(local) = Description::local(&header).filter(|_| next.contains(&entry.place) && !entry.has_comment)
        else {
            return Ok(false);
        };
        let end = (entry.place + header.len() as u64).saturating_add(entry.packed);
        next = end..=end.saturating_add(if local.has_descriptor() { LONGEST_DESCRIPTOR } else { 0 });
    }
    let tail = shelf.bytes_at(directory.end, LONGEST_TAIL)?;
    let records = END_SIZE + if tail.starts_with(&WIDE_END_MAGIC) { WIDE_END_SIZE + LOCATOR_SIZE } else { 0 };
    Ok(next.contains(&directory.start) && tail.iter().skip(records).all(|&byte| byte == 0))
}

/// The members, up to one more than there is `room` for; why there may be others; and whether the zip may have bytes
/// beside them. Only an archive of a few entries is searched for those.
pub fn list(shelf: &Shelf, room: usize) -> io::Result<(Vec<Listed>, Option<io::Error>, bool)> {
    const MOST_SEARCHED: usize = 64;
    let Some((mut all, directory)) = by_directory(shelf, room)? else {
        let flaw =
            "the zip is cut short, damaged, joined to another or one of several volumes, so members may be missing";
        return Ok((by_headers(shelf, room)?, Some(fault(flaw)), true));
    };
    let mut order: Vec<usize> = (0..all.len()).collect();
    order.sort_by_key(|&index| all[index].1.place);
    order.windows(2).for_each(|pair| all[pair[0]].1.bound = all[pair[1]].1.place);
    let is_tight = all.len() <= MOST_SEARCHED
        && is_all_accounted_for(shelf, order.iter().map(|&index| &all[index].1), &directory)?;
    Ok((all, None, !is_tight))
}
