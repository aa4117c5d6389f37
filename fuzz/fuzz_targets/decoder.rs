//! No input makes a reader panic, hang or take much memory.
#![no_main]

use std::io::{self, Cursor, Read};

use xmlsyl::{Decoder, Events, Options, Query, SeekDecoder};
use xmlsyl_fuzz::reseal;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (options, query) =
        (Options::new().memory_limit(16 << 20).threads(1), Query::parse("//reading[@id]/sky | //title").unwrap());
    let mut sealed = bytes.to_vec();
    reseal(&mut sealed, |_| {});
    let _ = io::copy(&mut Decoder::with_options(&sealed[..], &options), &mut io::sink());
    let _ = query.xml(&sealed[..], &options).count();
    let _ = Events::with_options(bytes, &options).count();
    let _ = SeekDecoder::with_options(Cursor::new(bytes), &options).map(|mut decoder| decoder.read(&mut [0; 64]));
});
