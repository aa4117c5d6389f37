//! Any input comes back, and gives the same events compressed as plain. The first two bytes pick the options.
#![no_main]

use xmlsyl::{Coder, Events, Language, Mode, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [method, flags, input @ ..] = bytes else { return };
    let has = |bit: u8| flags >> bit & 1 == 1;
    let coders = [Coder::Lzwl, Coder::Mix, Coder::Huff, Coder::Gzip, Coder::Bzip2, Coder::Ppmd, Coder::Zstd];
    let options = Options::new().mode([Mode::Auto, Mode::Syl, Mode::Xmill, Mode::Text][usize::from(method & 3)]);
    let options = options
        .language([Language::None, Language::English, Language::Czech, Language::German][usize::from(method >> 5 & 3)]);
    let options = coders.get(usize::from(method >> 2 & 7)).copied().into_iter().fold(options, Options::coder);
    let options = options.block_size(if has(0) { 1024 } else { 1 << 20 }).unwrap().drop_whitespace(has(1));
    // Repeats make it compress, so that it is not just stored.
    let input = input.repeat(if has(2) { 9 } else { 1 });
    let packed = options.compress(&input).unwrap();
    let back = options.decompress(&packed).unwrap();
    assert!(has(1) || back == input);
    assert!(Events::new(&packed[..]).all(|event| event.is_ok()));
    let strict = Options::new().fast().strict(true);
    if has(3) && strict.compress(&back).is_ok() {
        assert!(Events::new(&packed[..]).map(Result::unwrap).eq(Events::new(&back[..]).map(Result::unwrap)));
    }
});
