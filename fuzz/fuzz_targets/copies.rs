//! Blocks that copy come back. With one of them changed, and its checksum made right, a reader neither panics nor hangs.
#![no_main]

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use xmlsyl::{Options, SeekDecoder};
use xmlsyl_fuzz::reseal;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [flags, block, place, change, rest @ ..] = bytes else { return };
    let (script, text) = rest.split_at(rest.len().min(usize::from(flags & 15) * 4));
    let mut input = text.to_vec();
    // Each step repeats a stretch, and adds a byte.
    for &[start, length, times, byte] in script.as_chunks().0 {
        let stretch = &input[input.len() * usize::from(start) / 256..];
        let piece = stretch[..stretch.len().min(16 * usize::from(length))].repeat(1 + usize::from(times % 4));
        input.extend(piece.into_iter().chain([byte]));
    }
    let options = Options::new().threads(1).long(true).level(if flags & 16 == 0 { 1 } else { 5 });
    let options = options.block_size(if flags & 32 == 0 { 2048 } else { 1 << 20 }).unwrap();
    let (options, input) = match flags & 64 {
        0 => (options, &input[..]),
        _ => (options.patch_from_bytes(text), &input[text.len() / 2..]),
    };
    let mut packed = options.compress(input).unwrap();
    assert!(options.decompress(&packed).unwrap() == input);

    let blocks = SeekDecoder::new(Cursor::new(&packed)).unwrap().blocks().to_vec();
    let range = &blocks[usize::from(*block) % blocks.len()].compressed;
    reseal(&mut packed[range.start as usize..range.end as usize], |covered| {
        let at = usize::from(place / 2) % covered.len();
        covered[if place % 2 == 0 { at } else { covered.len() - 1 - at }] ^= change;
    });
    let options = options.memory_limit(16 << 20);
    let _ = options.decompress(&packed);
    let _ = options.salvage(&packed[..], io::sink());
    if let Ok(mut decoder) = SeekDecoder::with_options(Cursor::new(&packed), &options) {
        let _ = decoder.seek(SeekFrom::End(-1)).and_then(|_| decoder.read(&mut [0]));
    }
});
