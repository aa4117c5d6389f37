//! The coders of tokens, and the codec of embedded base64, give any input back, and survive any damage to their payload.
//! The first byte picks the method, and the next eight the damage.
#![no_main]

use xmlsyl::{Coder, Mode, Options};
use xmlsyl_fuzz::reseal;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(([method, damage @ ..], input)) = bytes.split_first_chunk::<9>() else { return };
    let options =
        Options::new().threads(1).mode([Mode::Auto, Mode::Syl, Mode::Xmill, Mode::Text][usize::from(method & 3)]);
    let options = options.coder(if method & 4 == 0 { Coder::Sort } else { Coder::Tokens });
    let digits = if method & 8 == 0 { Vec::new() } else { b"QUJD0123xyz+".repeat(90) };
    // Repeats make words frequent, and keep the block from being stored.
    let input = [&b"<a>"[..], input, &digits].concat().repeat(1 + 3 * usize::from(method >> 4));
    let mut packed = options.compress(&input).unwrap();
    assert!(options.decompress(&packed).unwrap() == input);

    let length = packed.len();
    for &[high, low, _, change] in damage.as_chunks().0 {
        packed[usize::from(u16::from_be_bytes([high, low])) % length] ^= change;
    }
    reseal(&mut packed, |_| {});
    let _ = options.memory_limit(64 << 20).decompress(&packed);
});
