//! Any input comes back, and gives the same events compressed as plain. The first two bytes pick the options.
#![no_main]

use std::io::Write;

use xmlsyl::{Coder, Encoder, Events, Language, Mode, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [method, flags, input @ ..] = bytes else { return };
    let has = |bit: u8| flags >> bit & 1 == 1;
    let coders = [Coder::Lzwl, Coder::Mix, Coder::Huff, Coder::Gzip, Coder::Bzip2, Coder::Ppmd, Coder::Zstd];
    let options = Options::new().mode([Mode::Auto, Mode::Syl, Mode::Xmill, Mode::Text][usize::from(method & 3)]);
    let options = options
        .language([Language::None, Language::English, Language::Czech, Language::German][usize::from(method >> 5 & 3)]);
    let options = coders.get(usize::from(method >> 2 & 7)).copied().into_iter().fold(options, Options::coder);
    // With no coder, a level picks one.
    let options =
        if method >> 7 == 1 { Options::new().level([1, 4, 6, 7, 9, 6][usize::from(method % 6)]) } else { options };
    let options = if has(7) { options.coder(Coder::Light) } else { options };
    let options = options.block_size(if has(0) { 1024 } else { 1 << 20 }).unwrap().drop_whitespace(has(1));
    // Repeats make it compress, so that it is not just stored.
    let input = input.repeat(if has(2) { 9 + usize::from(method >> 7) * 70 } else { 1 });
    // Earlier blocks leave elements open, and flushes end blocks anywhere.
    let opened = if has(4) { format!("<b>{}", "<a>".repeat(15)).repeat(130) } else { String::new() };
    let input = [opened.as_bytes(), &input].concat();
    let mut encoder = Encoder::with_options(Vec::new(), &options.clone().verify(has(5)));
    let (start, rest) = input.split_at(opened.len());
    for piece in [start].into_iter().chain(rest.split_inclusive(|&byte| has(6) && byte == b'|')) {
        encoder.write_all(piece).unwrap();
        if has(6) {
            encoder.flush().unwrap();
        }
    }
    let packed = encoder.finish().unwrap();
    let back = options.decompress(&packed).unwrap();
    assert!(has(1) || back == input);
    // What is no XML is refused, so only a sound document must read to its end.
    let reads_whole = Events::new(&packed[..]).all(|event| matches!(event, Ok(_) | Err(xmlsyl::Error::Limit { .. })));
    if Options::new().fast().strict(true).compress(&back).is_ok() {
        assert!(reads_whole);
        assert!(
            Events::new(&packed[..])
                .map_while(Result::ok)
                .zip(Events::new(&back[..]).map_while(Result::ok))
                .all(|(a, b)| a == b)
        );
    }
});
