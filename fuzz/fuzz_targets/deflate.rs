//! Any bytes behind a gzip's header come back, and any damage to the record of how they were packed is survived.
//! The first byte picks the block size, and the next eight the damage.
#![no_main]

use xmlsyl::Options;
use xmlsyl_fuzz::reseal;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(([method, damage @ ..], stream)) = bytes.split_first_chunk::<9>() else { return };
    let options =
        Options::new().threads(1).level(2).block_size(if method & 1 == 0 { 16 << 10 } else { 1 << 20 }).unwrap();
    // A stored block that shrinks makes it worth seeing through, whatever follows.
    let size: u16 = if method & 2 == 0 { 2000 } else { 16_300 };
    let header = b"\x1F\x8B\x08\0\0\0\0\0\0\x03\0";
    let input =
        [&header[..], &size.to_le_bytes(), &(!size).to_le_bytes(), &b"<a/>".repeat(usize::from(size / 4)), stream]
            .concat();
    let mut packed = options.compress(&input).unwrap();
    assert!(options.decompress(&packed).unwrap() == input);

    let length = packed.len();
    for &[high, low, _, change] in damage.as_chunks().0 {
        packed[length - 1 - usize::from(u16::from_be_bytes([high, low])) % length] ^= change;
    }
    reseal(&mut packed, |_| {});
    let _ = options.memory_limit(64 << 20).decompress(&packed);
});
