//! The parts of a file, and ranges of its blocks, give each row exactly once.

use std::io::{Cursor, Write};
use std::path::Path;

use crate::common::*;
use proptest::prelude::*;
use xmlsyl::{Coder, Encoder, Mode, Options, Part, Query, Result, Table};

fn content(random: &mut Random, depth: usize, ids: &mut usize) -> String {
    let long = |random: &mut Random| *random.pick(&[1, 3, 40, 400]);
    let piece = |_| {
        *ids += 1;
        let id = *ids;
        match random.below(if depth < 3 { 12 } else { 9 }) {
            0 => format!("<!--{}-->", "<row id='no'/>-".repeat(long(random)) + " "),
            1 => format!("<![CDATA[{}]]>", "<row id='no'/>]]".repeat(long(random))),
            2 => format!("<?p {}?>", "<row id='no'/>".repeat(long(random))),
            3 => "&rows;".repeat(long(random).min(40)),
            4 => "ž &word; &#10;\r\n".repeat(long(random).min(40)),
            5 => format!("<row id='{id}' long='{}'/>", "v>".repeat(3 * long(random))),
            6..9 => format!("<row id='{id}'>{id}</row>\n"),
            9 => format!("<g xmlns='urn:{}'>{}</g >", id % 2, content(random, depth + 1, ids)),
            _ => format!("<row id='{id}'>{}</row>", content(random, depth + 1, ids)),
        }
    };
    (0..if depth == 0 { 40 } else { 4 }).map(piece).collect()
}

fn document(random: &mut Random, roots: usize) -> String {
    let (mut ids, has_dtd) = (0, random.below(2) == 0);
    let root = |number: usize| {
        let subset = format!("<!DOCTYPE d [<!ENTITY rows '<row id=\"e{number}\"/>'><!ENTITY word 'w{number}'>]>");
        let prolog = if has_dtd && (number == 0 || random.below(3) == 0) { &*subset } else { "" };
        format!("{prolog}<d name='{number}' xmlns='urn:{}'>{}</d>\n", number % 2, content(random, 0, &mut ids))
    };
    (0..roots).map(root).collect()
}

fn table(rows: &str, field: &str) -> Table {
    let query = Query::parse(rows).unwrap().namespace("n", "urn:1").unwrap();
    Table::new(query).unwrap().field("id", "@id").unwrap().field("x", field).unwrap()
}

/// None if the file is one part.
fn rows_of_parts(table: &Table, packed: &[u8], bytes: u64) -> Result<Option<Vec<String>>> {
    let (options, mut all) = (Options::new().threads(1), Vec::new());
    let Some(parts) = table.parts(Cursor::new(packed), bytes, &options)? else { return Ok(None) };
    for part in parts {
        let read = || table.read_part(Cursor::new(packed), &Part::from_bytes(&part.to_bytes())?, &options);
        read()?.try_for_each(|batch| batch.map(drop))?;
        all.extend(rows(read()?));
    }
    Ok(Some(all))
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_parts_together_equal_one_read(seed: u64, block in 1024..6000usize, flush in 200..20_000usize, roots in 1..4usize) {
        let mut random = Random(seed);
        let document = document(&mut random, roots);
        let options = random.pick(&[Options::new().fast(), Options::new().mode(Mode::Syl).coder(Coder::Zstd)]).clone();
        let mut encoder = Encoder::with_options(Vec::new(), &options.block_size(block).unwrap());
        document.as_bytes().chunks(flush).for_each(|piece| encoder.write_all(piece).and_then(|()| encoder.flush()).unwrap());
        let packed = encoder.finish().unwrap();
        for (xpath, field) in [("//row", "."), ("//n:row", "*/@id"), ("//row", "../@name"), ("//g/row", "../row[1]/@id")] {
            let (table, whole) = (table(xpath, field), Options::new());
            let expected = rows(table.read(document.as_bytes(), &whole));
            prop_assert!(rows(table.read(&packed[..], &whole)) == expected, "{xpath} {field}");
            let found = rows_of_parts(&table, &packed, random.below(4000) as u64).unwrap();
            prop_assert!(found.is_none_or(|found| found == expected), "{xpath} {field}");
        }
    }
}

#[test]
fn a_file_is_still_split_after_a_construct_of_many_blocks() {
    let rows = "<row id='1'/>\n".repeat(500);
    for long in [format!("<!--{}-->", "<row/>".repeat(60_000)), format!("<a v='{}'/>", "QUJD".repeat(90_000))] {
        let packed = Options::new()
            .fast()
            .block_size(1024)
            .unwrap()
            .compress(format!("<r>{rows}{long}{rows}</r>").as_bytes())
            .unwrap();
        let parts = table("//row", ".").parts(Cursor::new(&packed), 2000, &Options::new()).unwrap().unwrap();
        assert!(parts[parts.len() - 1].compressed().start > packed.len() as u64 * 9 / 10);
        assert_eq!(rows_of_parts(&table("//row", "."), &packed, 50_000).unwrap().unwrap().len(), 1000);
    }
}

#[test]
fn the_wrong_claims_of_release_1_1_give_right_answers_or_an_error() {
    let sandbox = Sandbox::new();
    for (name, field) in [("v2-long-comment.xsyl", "@id"), ("v2-two-roots.xsyl", "../@name")] {
        let packed = std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden").join(name)).unwrap();
        let error = rows_of_parts(&table("/*/row", ".").field("f", field).unwrap(), &packed, 1);
        assert!(
            error.as_ref().map_or_else(|error| error.to_string().contains("cannot be read in parts"), Option::is_none),
            "{name}"
        );
        sandbox.write(name, packed);
        let read =
            |blocks: &str| sandbox.run(&format!("q --jsonl --field f={field} --blocks {blocks} //row {name}")).text();
        let ranges = ["..2", "2..7", "7..8", "8..270", "270..272", "272.."];
        assert!(ranges.map(read).concat() == read("0.."), "{name}");
    }
}

#[test]
fn joined_files_are_not_taken_for_their_first() {
    let packed =
        [xmlsyl::compress(b"<r><row id='1'/></r>").unwrap(), xmlsyl::compress(b"<r><row id='2'/></r>").unwrap()]
            .concat();
    assert_eq!(rows_of_parts(&table("//row", "."), &packed, 1).unwrap().unwrap(), ["1|", "2|"]);
}
