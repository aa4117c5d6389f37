//! A damaged or hostile file gives a clear error, and never wrong bytes.

use std::io::{Cursor, Read};

use crate::common::*;
use xmlsyl::{Decoder, Error, Events, Options, Query, SeekDecoder};

fn message(packed: &[u8]) -> String {
    xmlsyl::decompress(packed).unwrap_err().to_string()
}

#[test]
fn a_cut_at_any_byte_is_noticed() {
    for options in [Options::new().fast(), Options::new().fast().block_size(1024).unwrap()] {
        let packed = round_trip(&options, &sample("orders-1250.xml"));
        for length in 1..packed.len() {
            assert!(
                matches!(xmlsyl::decompress(&packed[..length]), Err(Error::Truncated { offset, .. }) if offset == length as u64)
            );
        }
    }
}

#[test]
fn a_flipped_bit_is_noticed_with_every_coder() {
    // A short file has no checksum of its stored bytes alone, so the damage reaches the coders.
    let input = &sample("readings.xml")[..1500];
    for options in every_method() {
        let mut packed = round_trip(&options, input);
        for at in 0..packed.len() {
            packed[at] ^= 1 << (at % 8);
            assert!(xmlsyl::decompress(&packed).is_err(), "{options:?} at {at}");
            packed[at] ^= 1 << (at % 8);
        }
    }
}

#[test]
fn every_reader_notices_a_flipped_bit_in_any_block_or_the_index() {
    let mut packed = round_trip(&Options::new().fast().block_size(2048).unwrap(), &sample("readings.xml")[..5000]);
    let query = Query::parse("//nothing").unwrap();
    for at in 2..packed.len() {
        packed[at] ^= 0x10;
        assert!(xmlsyl::decompress(&packed).is_err(), "{at}");
        assert!(query.count(&packed[..], &Options::new()).is_err(), "{at}");
        assert!(Events::new(&packed[..]).any(|event| event.is_err()), "{at}");
        assert!(
            SeekDecoder::new(Cursor::new(&packed))
                .and_then(|mut decoder| Ok(decoder.read_to_end(&mut Vec::new())?))
                .is_err(),
            "{at}"
        );
        packed[at] ^= 0x10;
    }
}

/// Flips a bit in every `stride`th byte of the small golden files of version 3, and cuts them there.
fn damage_version_3(stride: usize) {
    let options = Options::new().threads(1).memory_limit(64 << 20);
    let list = sample_text("../tests/golden/files.tsv");
    let names = list.lines().filter_map(|line| line.split('\t').next());
    for name in names.filter(|name| name.starts_with("v3-") && !name.contains("full") && !name.contains("long")) {
        let packed = sample(&format!("../tests/golden/{name}"));
        let original = options.decompress(&packed).unwrap();
        let count = |bytes: &[u8]| Query::parse("//*").unwrap().count(bytes, &options).ok();
        let elements = count(&packed);
        for at in (0..packed.len()).step_by(stride) {
            assert!(options.decompress(&packed[..at]).is_err(), "{name} cut at {at}");
            let mut flipped = packed.clone();
            flipped[at] ^= 1 << (at % 8);
            assert!(options.decompress(&flipped).is_err(), "{name} at {at}");
            assert!(count(&flipped).is_none_or(|found| Some(found) == elements), "{name} at {at}");
            // With the last checksum made right, the damage gets past a check of the stored bytes.
            let (rest, checksum) = flipped.split_last_chunk_mut().unwrap();
            *checksum = crc32fast::hash(rest).to_le_bytes();
            assert!(options.decompress(&flipped).ok().is_none_or(|back| back == original), "{name} sealed, at {at}");
        }
    }
}

#[test]
fn damage_to_the_ids_of_version_3_gives_an_error_or_the_right_bytes() {
    damage_version_3(149);
}

#[test]
#[ignore = "takes minutes"]
fn so_does_damage_at_every_byte() {
    damage_version_3(1);
}

#[test]
fn a_missing_or_repeated_block_is_noticed() {
    let packed = round_trip(&Options::new().block_size(1024).unwrap(), &sample("play.xml"));
    let second = SeekDecoder::new(Cursor::new(&packed)).unwrap().blocks()[1].compressed.clone();
    let (start, end) = (second.start as usize, second.end as usize);
    for parts in [[&packed[..start], &packed[end..]], [&packed[..end], &packed[start..]], [&[], &packed[start..]]] {
        assert!(message(&parts.concat()).contains("does not follow on"));
    }
}

#[test]
fn errors_name_their_cause() {
    let packed = xmlsyl::compress(&sample("play.xml")).unwrap();
    assert!(
        message(&[&packed[..], b"junk"].concat())
            .contains(&format!("trailing junk after the compressed data, at byte {}", packed.len()))
    );
    assert!(message(&[&packed[..2], &[9], &packed[3..]].concat()).contains("version 9 is unknown"));
    assert!(message(b"\x1F\x8B\x08\0\0\0").ends_with("it is gzip data"));
    assert!(message(&sample("play.xml")).ends_with("it is plain XML"));
    assert!(message(b"").ends_with("it is empty"));
    // 100 GB, as the size of a block.
    assert!(message(&[&packed[..4], b"\x80\xD0\xDB\xC3\xF4\x02\x01\0\0\0\0\0"].concat()).contains("claims more than"));
}

#[test]
fn the_memory_limit_is_checked_before_decoding() {
    let packed = Options::new().best().compress(&sample("play.xml")).unwrap();
    let error = Options::new().memory_limit(100_000).decompress(&packed).unwrap_err();
    assert!(matches!(error, Error::MemoryLimit { block: 0, limit: 100_000, needed, .. } if needed > 100_000));
}

#[test]
fn a_decoder_that_has_failed_never_reports_a_clean_end() {
    let packed = xmlsyl::compress(&sample("play.xml")).unwrap();
    let mut decoder = Decoder::new(&packed[..packed.len() - 1]);
    assert!((0..3).all(|_| decoder.read(&mut [0]).is_err()));
}
