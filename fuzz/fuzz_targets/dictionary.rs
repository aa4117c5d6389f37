//! Any dictionary that is accepted gives exact round trips.
#![no_main]

use xmlsyl::{Coder, Dictionary, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut file = bytes.to_vec();
    if file.len() >= 12 {
        let id = crc32fast::hash(&[&file[..8], &file[12..]].concat());
        file[8..12].copy_from_slice(&id.to_le_bytes());
    }
    let Ok(dictionary) = Dictionary::from_bytes(&file) else { return };
    let input = &include_bytes!("../../data/readings.xml")[..600];
    for coder in [Coder::Lzwl, Coder::Huff, Coder::Mix] {
        let options = Options::new().coder(coder).dictionary(dictionary.clone());
        assert_eq!(options.decompress(&options.compress(input).unwrap()).unwrap(), input);
    }
});
