//! What makes the output small keeps doing so.

use crate::common::*;
use xmlsyl::{Coder, Language, Mode, Options};

fn size(options: &Options, input: impl AsRef<[u8]>) -> usize {
    round_trip(options, input.as_ref()).len()
}

fn utf16(text: &str, write: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(write).collect()
}

#[test]
fn a_document_costs_within_3_percent_however_it_was_saved() {
    let clean = sample_text("article-cs.xml");
    let labelled = |label: &str| clean.replace("UTF-8", label);
    let encoded = |encoding: &'static encoding_rs::Encoding, text: &str| encoding.encode(text).0.into_owned();
    let (windows, latin) = (encoding_rs::WINDOWS_1250, encoding_rs::ISO_8859_2);
    let undeclared = clean.split_once('\n').unwrap().1;
    let variants: [(&str, Vec<u8>); 13] = [
        ("BOM", format!("\u{FEFF}{clean}").into()),
        ("CRLF", clean.replace('\n', "\r\n").into()),
        ("UTF-16LE", utf16(&format!("\u{FEFF}{}", labelled("UTF-16").replace('\n', "\r\n")), u16::to_le_bytes)),
        ("UTF-16BE with no BOM", utf16(&labelled("UTF-16"), u16::to_be_bytes)),
        ("windows-1250", encoded(windows, &labelled("windows-1250"))),
        ("ISO-8859-2", encoded(latin, &labelled("ISO-8859-2"))),
        ("undeclared windows-1250", encoded(windows, undeclared)),
        ("windows-1250 that says UTF-8", encoded(windows, &clean)),
        ("UTF-8 that says windows-1250", labelled("windows-1250").into()),
        ("a blank line first", format!("\n{clean}").into()),
        ("a stray <", clean.replacen("pilu", "pilu < ", 1).into()),
        ("a stray &", clean.replacen("pilu", "pilu & ", 1).into()),
        (
            "an invalid byte",
            clean.replacen("pilu", "pilu\0", 1).bytes().map(|byte| if byte == 0 { 0xFF } else { byte }).collect(),
        ),
    ];
    for options in [Options::new(), Options::new().mode(Mode::Syl)] {
        let usual = size(&options, &clean);
        for (name, bytes) in &variants {
            assert!(
                size(&options, bytes) * 100 <= usual * 103,
                "{name}: {} against {usual}, {options:?}",
                size(&options, bytes)
            );
        }
    }
}

#[test]
fn seeding_with_the_right_language_saves_a_quarter() {
    for (name, language) in [("article-cs.xml", Language::Czech), ("article-en.xml", Language::English)] {
        for coder in [Coder::Lzwl, Coder::Huff, Coder::Mix] {
            let options = || Options::new().coder(coder);
            let seeded = size(&options().language(language), sample(name));
            assert_eq!(size(&options(), sample(name)), seeded, "the language is detected");
            assert!(seeded * 4 < size(&options().language(Language::None), sample(name)) * 3, "{name} {coder:?}");
        }
    }
}

#[test]
fn mix_beats_lzwl_which_beats_ppmd_on_prose() {
    for name in ["article-cs.xml", "article-en.xml", "play.xml"] {
        let sizes = [Coder::Mix, Coder::Lzwl, Coder::Ppmd]
            .map(|coder| size(&Options::new().mode(Mode::Syl).coder(coder), sample(name)));
        assert!(sizes.is_sorted(), "{name}: {sizes:?}");
    }
}

#[test]
fn the_default_suits_records() {
    let records = sample("readings.xml");
    assert!(
        size(&Options::new(), &records) * 3 < size(&Options::new().mode(Mode::Text).coder(Coder::Ppmd), &records) * 2
    );
}

#[test]
fn a_block_that_starts_inside_a_record_still_finds_its_siblings() {
    let mut random = Random(3);
    let records: String =
        (0..4000).map(|_| format!("<r><a v='{0}'><b v='{0}'/></a></r>", random.below(1 << 30))).collect();
    let whole = size(&Options::new().fast(), &records);
    for block_size in (50_000..50_050).step_by(7) {
        assert!(
            size(&Options::new().fast().block_size(block_size).unwrap(), &records) * 10 < whole * 11,
            "{block_size}"
        );
    }
}

#[test]
fn noise_grows_by_12_bytes_at_most() {
    for length in [0, 1, 400, 20_000, 3_000_000] {
        assert!(size(&Options::new(), Random(2).bytes(length)) <= length + 12, "{length}");
    }
}

#[test]
fn revisions_that_lie_too_far_apart_for_a_sample_are_not_sorted() {
    let (text, mut random) = (sample_text("play.xml") + &sample_text("article-en.xml"), Random(1));
    let known = Vec::from_iter(text.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty()));
    let mut words = Vec::from_iter((0..16_000).map(|_| *random.pick(&known)));
    let revision = |_| {
        (0..3).for_each(|_| words[random.below(16_000)] = *random.pick(&known));
        format!("<revision><text>{}</text></revision>\n", words.join(" "))
    };
    let history = format!("<page>{}</page>", String::from_iter((0..70).map(revision)));
    let (usual, light) = (size(&Options::new(), &history), size(&Options::new().coder(Coder::Light), &history));
    assert!(history.len() > 4 << 20 && usual < light * 103 / 100, "{usual} and {light}");
}

#[test]
fn padded_series_of_numbers_are_sorted() {
    let mut random = Random(1);
    let series = |kind: usize| {
        let (mut level, every) = (random.below(100), *random.pick(&[1, 1, 6, 12, 24]));
        let value = |time: usize| {
            level = (level + random.below(5)).clamp(2, 100) - 2;
            let number = format!(
                "{:.2}",
                [1.0, 0.2, 0.0, 0.05, 10.0][kind % 5] * level as f64 + [0.0, 270.0, 0.0, 0.0, 1e5][kind % 5]
            );
            format!("{:>11}", if time.is_multiple_of(every) { &number } else { "-" })
        };
        format!("<series><value>{}</value></series>\n", String::from_iter((0..240).map(value)))
    };
    let forecast = format!("<doc>{}</doc>", String::from_iter((0..660).map(series)));
    let (usual, light) = (size(&Options::new(), &forecast), size(&Options::new().coder(Coder::Light), &forecast));
    assert!(usual < light * 95 / 100, "{usual} and {light}");
}
