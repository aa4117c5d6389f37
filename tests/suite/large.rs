//! What wins on large files is picked where it should be, and is exact.

use std::io::Cursor;

use crate::common::*;
use base64::Engine;
use proptest::prelude::*;
use xmlsyl::{Coder, Mode, Options, SeekDecoder};

fn info(packed: &[u8]) -> String {
    Sandbox::new().pipe("i -v", packed).text()
}

fn block_sizes(packed: &[u8]) -> Vec<u64> {
    let decoder = SeekDecoder::new(Cursor::new(packed)).unwrap();
    decoder.blocks().iter().map(|block| block.original.end - block.original.start).collect()
}

fn word(random: &mut Random) -> String {
    let syllables = ["szy", "ko", "wa", "prze", "ło", "mi", "dzie", "ra", "nę", "tu", "bo", "cha", "li", "skie"];
    (0..2 + random.below(3)).map(|_| *random.pick(&syllables)).collect()
}

/// Paragraphs in no language of ours, where each word has some likely followers.
fn foreign_prose(seed: u64, size: usize) -> String {
    let mut random = Random(seed);
    let words: Vec<String> = (0..4000).map(|_| word(&mut random)).collect();
    let (mut text, mut last) = (String::from("<book>"), 0);
    while text.len() < size {
        text += "\n<p>";
        for _ in 0..40 + random.below(60) {
            last = (last * 31 + random.below(12).pow(2) * 17) % words.len();
            text += &words[last];
            text += if random.below(9) == 0 { ", " } else { " " };
        }
        text += "koniec.</p>";
    }
    text + "</book>"
}

fn base64(seed: u64, bytes: usize) -> String {
    base64::engine::general_purpose::STANDARD.encode(Random(seed).bytes(bytes))
}

#[test]
fn long_prose_is_sorted_and_threads_change_no_byte() {
    let text = foreign_prose(1, 5 << 20);
    let [one, three] = [1, 3].map(|threads| round_trip(&Options::new().threads(threads), text.as_bytes()));
    assert!(one == three && info(&one).contains("sort"), "{}", info(&one));
    assert_eq!((block_sizes(&one).len(), one[2]), (1, 3), "one block, of version 3");
    assert!(one.len() * 10 < Options::new().coder(Coder::Bzip2).compress(text.as_bytes()).unwrap().len() * 9);
}

#[test]
fn the_levels_that_read_quickly_give_prose_to_tokens() {
    let text = foreign_prose(2, 1 << 20);
    for level in 2..=4 {
        let packed = round_trip(&Options::new().level(level), text.as_bytes());
        let plain = Options::new().level(level).coder(Coder::Zstd).compress(text.as_bytes()).unwrap();
        assert!(info(&packed).contains("tokens") && packed.len() < plain.len(), "{}", info(&packed));
    }
}

#[test]
fn more_words_than_a_list_holds_come_back() {
    let letters = |number: usize| {
        (0..4).map(move |place| {
            char::from(b'a' + (number >> (5 * place) & 15) as u8 + (number >> (5 * place + 4) & 1) as u8 * 10)
        })
    };
    let words: String =
        (0..700_000).flat_map(|number| letters(number).chain(letters(number / 999)).chain([' '])).collect();
    let characters: String = (0..3).flat_map(|_| '\u{3000}'..'\u{D7FF}').chain('\u{10000}'..'\u{20000}').collect();
    for text in [words, characters] {
        for coder in [Coder::Sort, Coder::Tokens] {
            assert!(round_trip(&Options::new().level(2).coder(coder), text.as_bytes()).len() < text.len());
        }
    }
}

#[test]
fn a_word_costs_little_beside_its_lemma() {
    let mut random = Random(3);
    let forms: Vec<String> = (0..12_000).map(|_| word(&mut random)).collect();
    let row = |_| {
        let lemma = random.below(6000);
        format!("<w lemma='H{lemma:05}'>{}</w>\n", forms[2 * lemma + random.below(2)])
    };
    let packed =
        round_trip(&Options::new(), format!("<r>{}</r>", (0..150_000).map(row).collect::<String>()).as_bytes());
    // A lemma takes 12.6 bits, and a word would take as many by itself.
    assert!(info(&packed).contains("keyed(//w/@lemma") && packed.len() * 8 < 150_000 * 17, "{}", info(&packed));
}

#[test]
fn base64_is_decoded_inside_other_text_and_across_blocks() {
    let styles =
        (0..10).map(|cell| format!("<cell style='shape=image;image=data:image/png,{};'/>", base64(cell + 1, 30_001)));
    let long = base64(11, 300_010);
    let lines: Vec<_> = long.as_bytes().chunks(76).map(String::from_utf8_lossy).collect();
    let documents = [
        styles.collect(),
        format!("<f>{long}</f>"),
        format!("<f>{}</f>", lines.join("&#13;\n ")),
        format!("<f><![CDATA[{long}]]></f>"),
        format!("<f a='{long}'/>"),
    ];
    for (number, document) in documents.iter().enumerate() {
        for block_size in [100_001, 1 << 20] {
            let options = Options::new().block_size(block_size).unwrap();
            let packed = round_trip(&options, format!("<r>{document}</r>").as_bytes());
            assert!(packed.len() < 301_500, "{number} {block_size}: {}", info(&packed));
        }
    }
}

#[test]
fn blocks_are_long_unless_tags_crowd_them_or_memory_is_short() {
    let (plain, crowded) = (b"<a>just a few words</a>\n".repeat(1_100_000), b"<a/>".repeat(2_500_000));
    let longest = |options: Options, input: &[u8]| block_sizes(&options.compress(input).unwrap())[0].div_ceil(1 << 20);
    let level = |level| Options::new().level(level).coder(Coder::Zstd);
    assert_eq!([1, 2, 3].map(|own| longest(level(own), &b"some words, ".repeat(2_200_000))), [8, 8, 24]);
    assert_eq!(longest(level(3), &crowded), 7);
    let short = level(3).memory_limit(60 << 20);
    assert_eq!(longest(short.clone(), &plain), 12);
    round_trip(&short, &plain);
}

#[test]
fn a_tar_is_cut_at_a_language_only_if_its_members_share_little() {
    let tar = |members: &[String]| {
        crate::builders::tar(&Vec::from_iter(members.iter().map(|text| (&b"a.xml"[..], text.as_bytes()))))
    };
    let shuffled = |name: &str| {
        let (text, mut random) = (sample_text(name), Random(4));
        let words: Vec<&str> = text.split_whitespace().filter(|word| word.chars().all(char::is_lowercase)).collect();
        (0..30_000).map(|_| *random.pick(&words)).collect::<Vec<_>>().join(" ")
    };
    let (english, czech, shared) =
        (shuffled("article-en.xml"), shuffled("article-cs.xml"), format!("<!--{}-->", base64(5, 100_000)));
    let blocks = |members: &[String]| block_sizes(&round_trip(&Options::new().fast(), &tar(members))).len();
    assert_eq!(blocks(&[english.clone(), czech.clone()]), 2);
    assert_eq!(blocks(&[english + &shared, czech + &shared]), 1);
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn any_mixture_of_words_capitals_and_signs_comes_back(
        pieces in prop::collection::vec("(The|the|Žena|žena|Ёж|ёж|İ|ß|[a-z]{30,70}|[A-Z]{1,40}|[0-9]{1,5}|猫|\\PC)(\\. | |, |  |\n|)", 0..40),
        noise in prop::collection::vec(any::<u8>(), 0..9),
        times in 1..30usize,
    ) {
        let input = [pieces.concat().as_bytes(), &noise].concat().repeat(times);
        for coder in [Coder::Sort, Coder::Tokens] {
            round_trip(&Options::new().mode(Mode::Text).coder(coder), &input);
        }
    }

    #[test]
    fn runs_of_base64_come_back_however_they_are_cut_and_wrapped(
        runs in prop::collection::vec((200..4000usize, 40..90usize, "(|\n|\r\n  |&#10;| )", "(|=|==|;|x y|</a><a>|\n)"), 1..8),
    ) {
        let run = |(length, width, gap, after): &(usize, usize, String, String)| {
            let digits = base64(*length as u64, *length);
            let lines: Vec<_> = digits.as_bytes()[..*length].chunks(*width).map(String::from_utf8_lossy).collect();
            lines.join(gap) + after
        };
        round_trip(&Options::new().mode(Mode::Xmill).fast(), format!("<a>x,{}</a>", runs.iter().map(run).collect::<String>()).as_bytes());
    }
}
