//! Whatever starts as a zip comes back, and gives the same events compressed as plain.
#![no_main]

use xmlsyl::{Events, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let input = [b"PK\x03\x04", bytes.get(4..).unwrap_or_default()].concat();
    let options = Options::new().threads(1).level(2).memory_limit(256 << 20);
    let packed = options.compress(&input).unwrap();
    assert!(options.decompress(&packed).unwrap() == input);
    let events =
        |bytes: &[u8]| Vec::from_iter(Events::with_options(bytes, &options).take(10_000).map_while(Result::ok));
    assert!(events(&packed) == events(&input));
});
