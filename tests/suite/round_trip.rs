//! Any bytes come back, in every mode and with every coder.

use std::io::Write;

use crate::common::*;
use proptest::prelude::*;
use xmlsyl::{Coder, Encoder, Language, Mode, Options};

/// Pieces that lexers, escapes and models are likely to get wrong.
#[rustfmt::skip]
const FRAGMENTS: &[&[u8]] = &[
    b"<a>", b"</a>", b"<b x='1' y = \"2\" >", b"</b >", b"</b>", b"<c/>", b"<c  z=''\n/>", b"<", b">", b"</", b"<!--", b"-->",
    b"<![CDATA[", b"]]>", b"<?pi ", b"?>", b"<!DOCTYPE a [", b"]>", b"&amp;", b"&#x41;", b"&", b" ", b"  ", b"\n", b"\n\t ", b"\r\n",
    b"\r", b"the ", b"The", b"word. ", b"007", b"-12.50", b"2031-04-01", b"\xC5\xBElu\xC5\xA5", b"\xE8\xF8", b"\xEF\xBB\xBF",
    b"\xF7", b"\xF8", b"\xFA", b"\xFB", b"\xFE", b"\xFF", b"\0", b"\"", b"'", b"<d v='\xFC\xFD'>",
];

fn fragments(most: usize) -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec((prop::sample::select(FRAGMENTS), prop_oneof![9 => Just(1), 1 => 1..40usize]), 0..most)
        .prop_map(|pieces| pieces.iter().flat_map(|&(piece, times)| piece.repeat(times)).collect())
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn arbitrary_bytes_come_back(bytes in prop::collection::vec(any::<u8>(), 0..200), times in 1..9usize) {
        every_method().iter().for_each(|options| _ = round_trip(options, &bytes.repeat(times)));
    }

    #[test]
    fn generated_markup_comes_back(markup in fragments(60), times in 1..40usize, small_blocks: bool) {
        for options in every_method() {
            round_trip(&options.block_size(if small_blocks { 1024 } else { 1 << 20 }).unwrap(), &markup.repeat(times));
        }
    }

    #[test]
fn blocks_come_back_wherever_they_are_flushed_and_whatever_is_open(depth in 0..150usize, pieces in prop::collection::vec((fragments(12), 0..150usize, 1..30usize), 1..6)) {
    for options in every_method() {
        let options = options.block_size(2048).unwrap().verify(true);
        let (mut encoder, mut input) = (Encoder::with_options(Vec::new(), &options), Vec::new());
        let opened = format!("<b>{}", "<a>".repeat(15)).repeat(depth).into_bytes();
        let rest = pieces.iter().map(|(piece, closed, times)| [b"</b>".repeat(*closed), piece.repeat(*times)].concat());
        for part in [opened].into_iter().chain(rest) {
            encoder.write_all(&part).and_then(|()| encoder.flush()).unwrap();
            input.extend(part);
        }
        prop_assert_eq!(xmlsyl::decompress(&encoder.finish().unwrap()).unwrap(), input);
    }
}

#[test]
    fn mutated_documents_come_back(name in prop::sample::select(&["article-cs.xml", "orders-1250.xml", "play.xml"][..]), edits in prop::collection::vec((0..3000usize, 0..30usize, fragments(3)), 1..8)) {
        let mut bytes = sample(name);
        for (at, length, new) in edits {
            bytes.splice(at..at + length, new);
        }
        every_method().iter().for_each(|options| _ = round_trip(options, &bytes));
    }
}

#[test]
fn verify_writes_no_block_that_fails_to_decode() {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    /// Goes wrong once it has decoded so many values.
    struct Tiring(std::sync::Arc<AtomicUsize>, usize);
    impl xmlsyl::ValueCodec for Tiring {
        fn name(&self) -> &str {
            "tiring"
        }
        fn encode(&self, value: &[u8]) -> Option<Vec<u8>> {
            Some(value.into())
        }
        fn decode(&self, bytes: &[u8]) -> Option<Vec<u8>> {
            Some(if self.0.fetch_add(1, Relaxed) < self.1 { bytes.into() } else { bytes.to_ascii_uppercase() })
        }
    }
    let compress = |stamina: usize, verify: bool| {
        let calls = std::sync::Arc::default();
        let options =
            Options::new().codec(Tiring(std::sync::Arc::clone(&calls), stamina)).path("//sky=>tiring").unwrap();
        (options.verify(verify).compress(&sample("readings.xml")), calls.load(Relaxed))
    };
    let (packed, calls) = compress(usize::MAX, false);
    assert_eq!(compress(usize::MAX, true).0.unwrap(), packed.unwrap());
    assert!(compress(calls, true).0.unwrap_err().to_string().contains("failed verification"));
}

#[test]
fn every_length_to_300_comes_back() {
    let text = "<p a='ž'>kůň a kůň</p>\r\n".repeat(20);
    for options in every_method() {
        (0..=300).for_each(|length| _ = round_trip(&options, &text.as_bytes()[..length]));
    }
}

#[test]
fn each_side_of_every_block_and_buffer_boundary_comes_back() {
    let text = sample("article-cs.xml").repeat(20);
    for options in every_method() {
        let options = options.block_size(1024).unwrap();
        [1023, 1024, 1025, 2047, 2048, 2049].into_iter().for_each(|length| _ = round_trip(&options, &text[..length]));
    }
    // The short frame and tiny inputs, records, the double buffer, and threads.
    for boundary in [16 << 10, 24 << 10, 32 << 10, 48 << 10] {
        for length in boundary - 1..=boundary + 1 {
            round_trip(&Options::new(), &text[..length]);
            round_trip(
                &Options::new().mode(Mode::Syl),
                format!("<p>{}</p>", "x y".repeat(length).split_at(length - 3).0).as_bytes(),
            );
            round_trip(&Options::new().block_size(boundary).unwrap(), &text[..length]);
        }
    }
}

#[test]
fn a_block_may_end_anywhere_in_any_construct() {
    let tail = "<!-- <x> --><![CDATA[ <y> ]]><?p <z?><e a='ž'>ž\r\n&amp;</e >".repeat(30);
    for padding in 0..70 {
        for mode in [Mode::Syl, Mode::Xmill] {
            round_trip(
                &Options::new().mode(mode).block_size(1024).unwrap(),
                format!("<r>{}{tail}</r>", "a".repeat(padding)).as_bytes(),
            );
        }
    }
}

#[test]
fn a_tar_of_members_in_any_order_of_encodings_comes_back() {
    let text = sample_text("article-cs.xml");
    let wide = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let members = [wide, text.into_bytes(), sample("orders-1250.xml"), sample("play.xml"), Vec::new()].map(|body| {
        let mut member = [&[0; 257][..], b"ustar", &[0; 250], &body].concat();
        member.resize(member.len().next_multiple_of(512), 0);
        member
    });
    let tar: Vec<u8> =
        members.iter().flat_map(|first| members.iter().flat_map(move |second| [&first[..], second].concat())).collect();
    for block_size in [1024, 5000, 1 << 20] {
        round_trip(&Options::new().block_size(block_size).unwrap(), &tar);
    }
}

#[test]
fn the_samples_come_back_in_every_language() {
    for language in [Language::None, Language::English, Language::Czech, Language::German] {
        for coder in [Coder::Lzwl, Coder::Huff, Coder::Mix] {
            round_trip(&Options::new().language(language).coder(coder), &sample("article-cs.xml"));
        }
    }
    every_method().iter().for_each(|options| _ = round_trip(options, &sample("readings.xml")));
}

#[test]
fn extremes_come_back() {
    let count = 140_000;
    let numbered = |piece: fn(usize) -> String| (0..count).map(piece).collect::<String>();
    let mut random = Random(1);
    let new_syllables = (0..count).map(|_| char::from_u32(0x2_0000 + random.below(80_000) as u32).unwrap()).collect();
    for input in [
        "<a>".repeat(count),
        "<a>".repeat(count / 2) + &"</a>".repeat(count / 2),
        numbered(|index| format!("<n{index}/>")),
        numbered(|index| format!("<n{0}>{index}</n{0}>", index % 5000)),
        "<".repeat(count),
        "<![CDATA[".repeat(count / 4),
        format!("<a b='{}'/>", "v".repeat(count)),
        format!("<a{}/>", numbered(|index| format!(" a{index}=''"))),
        format!("<{0}>x</{0}>", "n".repeat(5000)),
        format!("<a>e{}</a>", "\u{301}".repeat(count)),
        format!("<a>{}<b/></a>", " \n".repeat(count)),
        new_syllables,
    ] {
        for options in [
            Options::new(),
            Options::new().mode(Mode::Syl),
            Options::new().coder(Coder::Huff),
            Options::new().fast().block_size(100_000).unwrap(),
            Options::new().mode(Mode::Xmill),
        ] {
            round_trip(&options, input.as_bytes());
        }
    }
}

#[test]
#[ignore = "needs XMLSYL_CORPUS"]
fn every_file_of_the_corpus_comes_back() {
    let files = corpus_files();
    assert!(!files.is_empty(), "XMLSYL_CORPUS must name a folder of documents");
    for bytes in files.iter().map(|file| std::fs::read(file).unwrap()) {
        let quick =
            [Options::new(), Options::new().mode(Mode::Syl), Options::new().mode(Mode::Xmill), Options::new().fast()];
        let options = if bytes.len() < 30_000 { every_method() } else { quick.into() };
        options.iter().for_each(|options| _ = round_trip(options, &bytes));
    }
}
