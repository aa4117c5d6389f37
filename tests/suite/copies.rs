//! Blocks that copy from earlier ones, or from a base: they come back, in whole and in part, and only where they pay.

use std::io::{Cursor, Read, Seek, SeekFrom, Write};

use proptest::prelude::*;
use xmlsyl::{Encoder, Error, Info, InfoDetail, Members, Options, Query, SeekDecoder, Table};

use crate::builders::{tar, versions};
use crate::common::*;

fn long(block_size: usize) -> Options {
    Options::new().level(2).block_size(block_size).unwrap().long(true)
}

fn info(packed: &[u8]) -> Info {
    let mut detail = InfoDetail::default();
    detail.blocks = true;
    Info::read(packed, detail, &Options::new()).unwrap()
}

fn tar_of(versions: &[Vec<u8>]) -> Vec<u8> {
    let names = Vec::from_iter((0..versions.len()).map(|number| format!("{number}.xml")));
    tar(&Vec::from_iter(names.iter().zip(versions).map(|(name, version)| (name.as_bytes(), &version[..]))))
}

/// An insertion, a deletion, a move or a repeat, with a place, another place and a length.
type Edit = (u8, usize, usize, usize);

fn edited(mut bytes: Vec<u8>, edits: &[Edit], random: &mut Random) -> Vec<u8> {
    for &(kind, at, to, length) in edits {
        let start = at % (bytes.len() + 1);
        let range = start..bytes.len().min(start + length);
        let piece = match kind {
            0 => random.bytes(length % 200),
            1 => bytes.drain(range).take(0).collect(),
            2 => bytes.drain(range).collect(),
            _ => bytes[range].repeat(1 + to % 4),
        };
        let to = to % (bytes.len() + 1);
        bytes.splice(to..to, piece);
    }
    bytes
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_edits_come_back_with_any_block_size_and_threads(
        days in prop::collection::vec(prop::collection::vec((0..4u8, any::<usize>(), any::<usize>(), 0..9000usize), 0..12), 1..5),
        rows in prop_oneof![0..20usize, 300..1500usize],
        block_size in prop_oneof![1024..4096usize, 4096..300_000usize],
        (level, threads, is_patch, flush_every) in (prop::sample::select(vec![1, 2, 5]), 2..5usize, any::<bool>(), 20_000..900_000usize),
        seed: u64,
    ) {
        let (first, mut random, mut input) = (versions(1, rows).remove(0), Random(seed), Vec::new());
        let mut options = long(block_size).level(level);
        match is_patch {
            true => options = options.patch_from_bytes(first.clone()),
            false => input.extend(&first),
        }
        days.iter().fold(first, |day, edits| {
            let next = edited(day, edits, &mut random);
            input.extend(&next);
            next
        });
        let pack = |options: Options| {
            let mut encoder = Encoder::with_options(Vec::new(), &options);
            input.chunks(flush_every).for_each(|piece| encoder.write_all(piece).and_then(|()| encoder.flush()).unwrap());
            encoder.finish().unwrap()
        };
        let packed = pack(options.clone().threads(1));
        prop_assert!(packed == pack(options.clone().threads(threads).verify(true)));
        let options = options.threads(threads - 1);
        prop_assert!(options.decompress(&packed).unwrap() == input);
        let mut decoder = SeekDecoder::with_options(Cursor::new(&packed), &options).unwrap();
        for _ in 0..6 {
            let (start, mut piece) = (random.below(input.len() + 1), Vec::new());
            decoder.seek(SeekFrom::Start(start as u64)).unwrap();
            decoder.by_ref().take(5000).read_to_end(&mut piece).unwrap();
            prop_assert!(piece == input[start..input.len().min(start + 5000)]);
        }
    }
}

#[test]
fn many_versions_cost_little_more_than_one_however_they_are_saved() {
    let wide = |bytes: &Vec<u8>| String::from_utf8_lossy(bytes).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let crlf = |bytes: &Vec<u8>| String::from_utf8_lossy(bytes).replace('\n', "\r\n").into_bytes();
    let plain = versions(8, 3000);
    for days in [plain.iter().map(wide).collect(), plain.iter().map(crlf).collect(), plain] {
        let (options, all) = (long(100_000), days.concat());
        let (one, packed) = (round_trip(&options, &days[0]).len(), round_trip(&options, &all));
        assert!(packed.len() < one * 13 / 10, "{} and {one}", packed.len());
        assert_eq!(info(&packed).needs_release, "1.3");
        assert!(round_trip(&options.long(false), &all).len() > 6 * one);
    }
}

#[test]
fn by_default_a_series_copies_and_an_ordinary_dump_stays_as_it_is() {
    let (options, dump) = (Options::new().level(2), versions(1, 130_000).remove(0));
    let packed = round_trip(&options, &dump);
    assert!(info(&packed).block_count > 1 && packed == options.clone().long(false).compress(&dump).unwrap());
    let twice = round_trip(&options, &dump.repeat(2));
    assert!(twice.len() < packed.len() * 102 / 100 && info(&twice).copying_blocks > 0);
    for independent in [options.clone().level(1), options.block_size(8 << 20).unwrap()] {
        assert_eq!(info(&independent.compress(&dump.repeat(2)).unwrap()).copying_blocks, 0);
    }
}

#[test]
fn members_queries_and_parts_see_through_copies() {
    let (days, options) = (versions(5, 2000), long(30_000));
    let (file, packed) = (tempfile::NamedTempFile::new().unwrap(), round_trip(&options, &tar_of(&days)));
    std::fs::write(&file, &packed).unwrap();
    for (number, day) in days.iter().enumerate().rev() {
        let (mut members, mut bytes) = (
            Members::named(&packed[..], format!("{number}.xml"), &options.clone().input_path(file.path())),
            Vec::new(),
        );
        members.next().unwrap().unwrap();
        members.read_to_end(&mut bytes).unwrap();
        assert!(bytes == *day, "{number}");
    }
    // Only the later records copy, and only from the middle on.
    let body =
        |day: &Vec<u8>| String::from_utf8_lossy(day).lines().filter(|line| line.contains("<item")).collect::<String>();
    let other = body(&versions(1, 6000)[0]).replace("<item", "<item old=''");
    let xml = format!("<all>{other}{}</all>", String::from_iter(days.iter().map(body)));
    let packed = round_trip(&options, xml.as_bytes());
    let (query, found) = (Query::parse("//item").unwrap(), info(&packed));
    assert!(found.copying_blocks > 9 && found.blocks.iter().filter_map(|block| block.rests_on).min() > Some(3));
    let table = Table::new(query).unwrap().field("key", "@key").unwrap();
    let parts = table.parts(Cursor::new(&packed), 30_000, &options).unwrap().unwrap();
    let by_parts = parts.iter().flat_map(|part| rows(table.read_part(Cursor::new(&packed), part, &options).unwrap()));
    assert!(parts.len() > 3 && Vec::from_iter(by_parts) == rows(table.read(xml.as_bytes(), &options)));
}

/// Flips a bit in the middle of one block.
fn damaged(packed: &[u8], block: usize) -> Vec<u8> {
    let (mut packed, range) = (packed.to_vec(), info(packed).blocks[block].compressed.clone());
    packed[range.start.midpoint(range.end) as usize] ^= 1;
    packed
}

#[test]
fn salvage_gives_each_byte_that_rests_on_no_damage_and_no_other() {
    let (input, options) = (versions(4, 2000).concat(), long(20_000));
    let packed = round_trip(&options, &input);
    let blocks = info(&packed).blocks;
    for (block, own) in blocks[..blocks.len() - 1].iter().enumerate().skip(1) {
        let mut saved = Vec::new();
        let damage = options.salvage(&damaged(&packed, block)[..], &mut saved).unwrap();
        let mut expected = input.clone();
        damage.losses.iter().rev().for_each(|loss| _ = expected.drain(loss.start as usize..loss.end.unwrap() as usize));
        assert!(saved == expected && damage.first_fault.is_some(), "{block}");
        // Each version has the lost bytes once.
        assert!(own.mode == "copies" || input.len() - saved.len() <= 4 * 21_000, "{block}");
    }
}

#[test]
fn salvage_never_copies_from_another_frame() {
    let (days, options) = (versions(3, 1000), long(20_000));
    let first = round_trip(&options, days.concat().to_ascii_uppercase().as_slice());
    let second = round_trip(&options, &days.concat());
    // The end of one file is lost with the start of the next.
    let (cut, resumed) = (info(&first).blocks[2].compressed.start, info(&second).blocks[3].compressed.start);
    let mut saved = Vec::new();
    options.salvage(&[&first[..cut as usize], &second[resumed as usize..]].concat()[..], &mut saved).unwrap();
    let rest = &saved[info(&first).blocks[2].original.start as usize..];
    assert!(rest.len() > 20_000 && !rest.windows(5).any(|word| word == b"<ITEM"));
}

#[test]
fn a_changed_block_with_a_right_checksum_gives_an_error_or_the_same_bytes() {
    let days = versions(3, 150);
    let (input, options) = (days[1..].concat(), long(6000).level(6).patch_from_bytes(days[0].clone()));
    let packed = round_trip(&options, &input);
    for range in
        info(&packed).blocks.iter().map(|block| block.compressed.start as usize..block.compressed.end as usize - 4)
    {
        for (at, bit) in range.clone().flat_map(|at| [(at, 1), (at, 0x80)]) {
            let mut changed = packed.clone();
            changed[at] ^= bit;
            let checksum = crc32fast::hash(&changed[range.clone()]);
            changed[range.end..][..4].copy_from_slice(&checksum.to_le_bytes());
            assert!(options.decompress(&changed).ok().is_none_or(|back| back == input), "{at}");
        }
    }
}

#[test]
fn a_short_period_and_a_crumbled_document_keep_to_the_limit_on_pieces() {
    let (mut random, mut days) = (Random(1), versions(1, 400));
    for _ in 0..150 {
        let mut day = days[days.len() - 1].clone();
        (0..40).for_each(|_| *day.get_mut(random.below(days[0].len())).unwrap() = b'a' + random.below(26) as u8);
        days.push(day);
    }
    for input in [days.concat(), b"<a>1</a>".repeat(200_000), random.bytes(700).repeat(3000)] {
        assert!(round_trip(&long(100_000).verify(true), &input).len() < input.len() / 20);
    }
}

#[test]
fn too_little_memory_for_what_is_copied_is_an_error_that_says_so() {
    let noise = Random(2).bytes(3 << 20);
    let packed = round_trip(&long(100_000), &noise.repeat(2));
    assert!(packed.len() < noise.len() + 10_000);
    let limited = |bytes: u64| Options::new().memory_limit(bytes).decompress(&packed);
    let Err(Error::MemoryLimit { needed, .. }) = limited(4 << 20) else { panic!("it is not refused") };
    assert!(limited(needed + (1 << 20)).unwrap() == noise.repeat(2));
}
