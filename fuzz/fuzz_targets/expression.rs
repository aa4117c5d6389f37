//! Any container expressions that parse, one a line, give an exact round trip.
#![no_main]

use xmlsyl::Options;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(options) = text.lines().try_fold(Options::new().fast(), Options::path) else { return };
    let input = "<a b='1.2' c='-7'><b>007</b><c><a>3,4</a>x y</c><b>255</b></a>".repeat(30);
    assert_eq!(xmlsyl::decompress(&options.compress(input.as_bytes()).unwrap()).unwrap(), input.as_bytes());
});
