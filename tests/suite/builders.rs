//! Makes documents and other programs' archives.

use std::io::Write;

use flate2::Compression;
use flate2::write::{DeflateEncoder, GzEncoder};

pub fn gzip(plain: &[u8]) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::default());
    packer.write_all(plain).unwrap();
    packer.finish().unwrap()
}

pub fn zip(members: &[(&[u8], &[u8])]) -> Vec<u8> {
    let (mut out, mut directory) = (Vec::new(), Vec::new());
    let words = |words: &[usize]| words.iter().flat_map(|&word| (word as u32).to_le_bytes()).collect::<Vec<u8>>();
    for (name, plain) in members {
        let mut packer = DeflateEncoder::new(Vec::new(), Compression::default());
        packer.write_all(plain).unwrap();
        let packed = packer.finish().unwrap();
        let sizes = words(&[0, crc32fast::hash(plain) as usize, packed.len(), plain.len(), name.len()]);
        let shared = [&[20, 0, 0, 0, 8, 0], &sizes[..]].concat();
        directory.extend([b"PK\x01\x02\x14\0", &shared[..], &[0; 10], &words(&[out.len()]), name].concat());
        out.extend([b"PK\x03\x04", &shared[..], name, &packed].concat());
    }
    let end = words(&[0, members.len().min(0xFFFF) * 0x1_0001, directory.len(), out.len()]);
    [&out[..], &directory, b"PK\x05\x06", &end, &[0, 0]].concat()
}

pub fn rows(count: usize) -> Vec<u8> {
    let value = |id: usize| {
        crc32fast::hash(&[count as u64, id as u64].map(u64::to_le_bytes).concat()).wrapping_mul(2_654_435_761) >> 22
    };
    let rows: String = (0..count).map(|id| format!("<row id='{id}' v='{}'/>\n", value(id))).collect();
    format!("<rows>{rows}</rows>").into()
}

/// In GNU tar's format, with names of up to 100 bytes.
pub fn tar(members: &[(&[u8], &[u8])]) -> Vec<u8> {
    let mut out = Vec::new();
    for (name, bytes) in members {
        let mut header = [0; 512];
        header[..name.len()].copy_from_slice(name);
        header[124..135].copy_from_slice(format!("{:011o}", bytes.len()).as_bytes());
        header[148..157].copy_from_slice(b"        0");
        header[257..264].copy_from_slice(b"ustar  ");
        let checksum: u32 = header.iter().map(|&byte| u32::from(byte)).sum();
        header[148..155].copy_from_slice(format!("{checksum:06o}\0").as_bytes());
        out.extend([&header, *bytes].concat());
        out.resize(out.len().next_multiple_of(512), 0);
    }
    [out, vec![0; 1024]].concat()
}

pub fn seven_number(number: usize) -> Vec<u8> {
    [&[0xFF], &(number as u64).to_le_bytes()[..]].concat()
}

pub fn seven_with(packed: &[u8], header: &[u8]) -> Vec<u8> {
    let sizes = [packed.len(), header.len()].map(|size| (size as u64).to_le_bytes()).concat();
    let start = [&sizes[..], &crc32fast::hash(header).to_le_bytes()].concat();
    [b"7z\xBC\xAF\x27\x1C\0\x04", &crc32fast::hash(&start).to_le_bytes()[..], &start, packed, header].concat()
}

/// Each member is a folder of its own, stored in LZMA2 with a window of 3 GiB.
pub fn seven(members: &[(&[u16], &[u8])]) -> Vec<u8> {
    let chunk = |bytes: &[u8]| [&[1], &(bytes.len() as u16 - 1).to_be_bytes()[..], bytes, &[0]].concat();
    let sizes = |more: usize| Vec::from_iter(members.iter().flat_map(|(_, bytes)| seven_number(bytes.len() + more)));
    let names = members.iter().flat_map(|(name, _)| name.iter().chain(&[0])).flat_map(|unit| unit.to_le_bytes());
    let (names, count) = (Vec::from_iter(names), seven_number(members.len()));
    let folders =
        [&[7, 11], &count[..], &[0], &[1, 0x21, 0x21, 1, 39].repeat(members.len()), &[12], &sizes(0), &[0]].concat();
    let files = [&[5], &count[..], &[17], &seven_number(names.len() + 1), &[0], &names, &[0]].concat();
    let header = [&[1, 4, 6, 0], &count[..], &[9], &sizes(4), &[0], &folders, &[0], &files, &[0]].concat();
    seven_with(&Vec::from_iter(members.iter().flat_map(|(_, bytes)| chunk(bytes))), &header)
}

/// An export of so many `rows` on `count` days. Each day a few records are added, dropped and moved.
pub fn versions(count: usize, rows: usize) -> Vec<Vec<u8>> {
    let mut state = rows as u64;
    let mut next = move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        state >> 16
    };
    let item = |a: u64, b: u64| format!("  <item key='{a:x}'><name>žena {b}</name><n>{}</n></item>\n", a % 90);
    let mut items = Vec::from_iter((0..rows).map(|_| item(next(), next())));
    let day = |_| {
        let bytes = format!("<items>\n{}</items>\n", items.concat()).into_bytes();
        for _ in 0..2 {
            items.insert(next() as usize % (items.len() + 1), item(next(), next()));
        }
        items.remove(next() as usize % items.len());
        let moved = items.remove(next() as usize % items.len());
        items.insert(next() as usize % (items.len() + 1), moved);
        bytes
    };
    (0..count).map(day).collect()
}
