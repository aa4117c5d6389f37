//! Documents as they come: many in one file, cut short, or broken in many places.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use xmlsyl::{Error, Mode, Options, Query, Table, Trainer};

use crate::common::*;

fn stored_forms(plain: &[u8]) -> Vec<Vec<u8>> {
    let columns = Options::new().mode(Mode::Xmill).level(1);
    let options =
        [Options::new().fast(), columns.clone().block_size(1024).unwrap(), columns.block_size(20_000).unwrap()];
    options.iter().map(|options| options.compress(plain).unwrap()).chain([plain.into()]).collect()
}

/// The rows, and the warnings.
fn table(row: &str, fields: &[&str], input: &[u8]) -> (Vec<String>, Vec<String>) {
    let table = Table::new(Query::parse(row).unwrap()).unwrap();
    let table = fields.iter().fold(table, |table, field| table.field(field, field).unwrap());
    let mut batches = table.read(input, &Options::new());
    batches.by_ref().for_each(|batch| drop(batch.unwrap()));
    (rows(table.read(input, &Options::new())), batches.warnings().to_vec())
}

#[test]
fn each_joined_document_has_its_own_root_dtd_and_encoding() {
    let (mut random, mut file, mut expected) = (Random(9), Vec::new(), Vec::new());
    for number in 0..120 {
        let label =
            if number < 60 { "UTF-8" } else { *random.pick(&["UTF-8", "windows-1250", "ISO-8859-2", "UTF-16"]) };
        let filler = "<p>text</p>".repeat(random.below(60));
        let text = format!(
            "<?xml version='1.0' encoding='{label}'?>\n<!DOCTYPE g [<!ENTITY e 'e{number}'>]>\n\
             <g no='{number}'>{filler}<![CDATA[<?xml version='1.0' encoding='KOI8-R'?>]]><c>šťáva &e;</c></g>\n"
        );
        file.extend(match label {
            "UTF-16" => Vec::from_iter(format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes)),
            _ => encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(&text).0.into(),
        });
        expected.push(format!("{number}|šťáva e{number}|1"));
    }
    for (form, input) in stored_forms(&file).iter().enumerate() {
        let (rows, warnings) = table("//c", &["/g/@no", ".", "count(/*)"], input);
        assert_eq!(rows, expected, "{form}");
        assert!(warnings.iter().all(|warning| !warning.contains("well-formed")), "{form} {warnings:?}");
    }
}

#[test]
fn a_row_that_is_cut_short_is_left_out_wherever_the_cut_is() {
    let whole = format!("<r>{}", "<sale id='1'><price>7000</price><by>me</by></sale>\n".repeat(30));
    let last = "<sale id='2'><price>1234</price><by>you</by></sale>";
    for length in 0..=last.len() {
        for input in stored_forms(format!("{whole}{}", &last[..length]).as_bytes()) {
            for (row, fields, end) in [("//sale", &["@id", "price", "by"][..], last.len()), ("//price", &["."], 32)] {
                let (rows, warnings) = table(row, fields, &input);
                assert_eq!(rows.len(), 30 + usize::from(length >= end), "{length} {row}");
                assert!(!warnings.is_empty());
            }
        }
    }
}

#[test]
fn a_warning_counts_the_places_that_it_stands_for() {
    for (fault, cause) in [
        ("<m a='x  b='1'/>", "markup is broken"),
        ("<m a='x  b='1'>text</m>", "markup is broken"),
        ("<m a='1' a='2'/>", "given twice"),
        ("<m>&#x0E;</m>", "does not allow"),
        ("<m>&nbsp;</m>", "stays as written"),
        ("<m>a & b</m>", "stray `&`"),
    ] {
        let sound = "<m a='1'>text</m>\n".repeat(700);
        for input in stored_forms(format!("<r>\n{sound}{fault}\n{fault}\n{sound}{fault}</r>").as_bytes()) {
            let warnings = table("//m", &["@a", "."], &input).1;
            let is_told = |warning: &String| warning.contains(cause) && warning.ends_with("; 3 such places in all");
            assert!(matches!(&warnings[..], [only] if is_told(only) && !only.contains("--")), "{warnings:?}");
        }
    }
    assert_eq!(table("/m", &["."], b"<m>&#x0E;&amp;#x0E;</m>").0, ["\u{E}&#x0E;"]);
    let latin = format!("<?xml version='1.0' encoding='latin1'?><m>{}</m>", "Grün München ".repeat(40));
    assert!(table("/m", &["."], latin.as_bytes()).1[0].contains("read as latin1, as declared"));
}

/// Options that cancel once they have been asked so many times, and the bytes that they have been told of.
fn cancelling(options: &Options, calls: u64) -> (Options, Arc<AtomicU64>) {
    let (asked, done) = (AtomicU64::new(0), Arc::new(AtomicU64::new(0)));
    let told = Arc::clone(&done);
    let listener = move |bytes| {
        told.fetch_add(bytes, Relaxed);
        // It says so only once, which must be enough.
        if asked.fetch_add(1, Relaxed) == calls { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    (options.clone().progress(listener), done)
}

#[test]
fn work_that_is_cancelled_at_any_point_gives_that_error_or_all_of_its_result() {
    let (plain, query) = (sample("readings.xml"), Query::parse("//reading[sky = ../reading[1]/sky]").unwrap());
    let coders = CODERS.map(|coder| Options::new().mode(Mode::Syl).coder(coder));
    for options in coders.into_iter().chain([1, 6].map(|level| Options::new().level(level).threads(2))) {
        let (whole, done) = cancelling(&options, u64::MAX);
        let packed = whole.compress(&plain).unwrap();
        assert_eq!(done.load(Relaxed), plain.len() as u64);
        let count = query.count(&packed[..], &options).unwrap();
        for calls in [0, 1, 2, 3, 7, 40] {
            let options = || cancelling(&options, calls).0;
            let results = [
                options().compress(&plain).map(|bytes| bytes == packed),
                options().decompress(&packed).map(|bytes| bytes == plain),
                query.count(&packed[..], &options()).map(|found| found == count),
            ];
            for result in results {
                assert!(
                    matches!(result, Err(Error::Cancelled)) || calls > 0 && matches!(result, Ok(true)),
                    "{result:?}"
                );
            }
        }
    }
    let mut trainer = Trainer::new();
    trainer.add_input(&xmlsyl::compress(&plain).unwrap()[..], &Options::new()).unwrap();
    let listener = |done: f32| if done > 0.2 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    assert!(matches!(trainer.train_with_progress(listener), Err(Error::Cancelled)));
}
