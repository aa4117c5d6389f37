//! What each subcommand prints, and how it refuses wrong usage.
#![cfg(feature = "cli")]

use crate::common::*;
use serde_json::{Value, json};

fn info(sandbox: &Sandbox, packed: &[u8]) -> Value {
    serde_json::from_slice(&sandbox.pipe("info --json -v", packed).ok()).unwrap()
}

/// The codec and the original bytes of the container at `path`.
fn container(info: &Value, path: &str) -> (String, u64) {
    let row = info["containers"]
        .as_array()
        .unwrap()
        .iter()
        .find(|row| row["path"] == path)
        .unwrap_or_else(|| panic!("no {path} in {info}"));
    (row["codec"].as_str().unwrap().into(), row["before"].as_u64().unwrap())
}

#[test]
fn explain_gives_figure_2_of_the_paper() {
    let book = r#"<book><title lang="en">XML</title><author>Brown</author><author>Smith</author><price currency="EURO">49</price></book><!--Comment-->"#;
    let shown = Sandbox::new().pipe("explain", book.as_bytes()).text();
    let expected = "Element container\n  E0 book\n  E1 title\n  E2 author\n  E3 price\n\nAttribute container\n  A0 lang\n  A1 currency\n\n\
        Data and structure container\n  E0 E1 A0 en END_ATT CHAR XML END_CHAR END_TAG E2 CHAR Brown END_CHAR END_TAG E2 CHAR Smith END_CHAR END_TAG \
        E3 A1 EURO END_ATT CHAR 49 END_CHAR END_TAG END_TAG CMNT Comment END_CMNT\n";
    assert!(shown.contains(expected) && shown.contains("Com·ment"), "{shown}");
}

#[test]
fn explain_marks_the_cheapest_of_the_candidates() {
    let rows: String = (0..3000).map(|row| format!("<row id='{}' kind='k{}'/>", row * 7, row % 5)).collect();
    let shown = Sandbox::new().pipe("explain", format!("<r>{rows}</r>").as_bytes()).text();
    let block = shown.split("Candidates").nth(1).unwrap().split("(block)\n").nth(1).unwrap();
    let lines: Vec<&str> = block.lines().take_while(|line| line.starts_with("   ")).collect();
    let price = |line: &&&str| line.split_whitespace().nth(2).unwrap().parse::<u64>().unwrap();
    assert!(lines.iter().min_by_key(price).unwrap().ends_with("* columns"), "{block}");
    assert_eq!(lines.iter().filter(|line| line.contains(" * ")).count(), 1);
}

#[test]
fn info_tells_how_a_file_was_made() {
    let sandbox = Sandbox::new();
    let packed = sandbox.pipe("c --mode syl", &sample("orders-1250.xml")).ok();
    let facts = info(&sandbox, &packed);
    let found = ["original_size", "compressed_size", "mode", "coder", "language", "encoding", "lossy"]
        .map(|key| facts[key].clone());
    assert_eq!(
        json!(found),
        json!([sample("orders-1250.xml").len(), packed.len(), "syl", "lzwl", "cs", "windows-1250", false])
    );
    assert!(sandbox.pipe("i", &packed).text().contains("ratio"));
}

#[test]
fn auto_picks_for_prose_records_and_the_rest() {
    let sandbox = Sandbox::new();
    let (mut random, vocabulary) = (Random(1), sample_text("article-en.xml"));
    let vocabulary: Vec<&str> =
        vocabulary.split(' ').filter(|word| word.bytes().all(|byte| byte.is_ascii_lowercase())).collect();
    let words: String = (0..9000).flat_map(|_| [*random.pick(&vocabulary), " "]).collect();
    let prose = words.replace(" that ", "</p>\n<p>that ");
    for (input, mode, coder) in [
        (sample("play.xml"), "syl", "mix"),
        (format!("<text><p>{prose}</p></text>").into(), "syl", "lzwl"),
        (sample("readings.xml"), "xmill", "mix"),
        (words.into(), "text", "lzwl"),
        (Random(1).bytes(99_999), "stored", "stored"),
    ] {
        let facts = info(&sandbox, &sandbox.pipe("c", &input).ok());
        assert!(facts["mode"] == mode && facts["coder"].as_str().unwrap().starts_with(coder), "{facts}");
    }
}

#[test]
fn containers_are_listed_largest_first_and_add_up() {
    let sandbox = Sandbox::new();
    let packed = sandbox.pipe("c --mode xmill", &sample("readings.xml")).ok();
    let facts = info(&sandbox, &packed);
    let after: Vec<u64> =
        facts["containers"].as_array().unwrap().iter().map(|row| row["after"].as_u64().unwrap()).collect();
    assert!(after.is_sorted_by(|a, b| a >= b) && after.iter().sum::<u64>() == packed.len() as u64);
    assert!(container(&facts, "//reading/@height").0.starts_with("follows(//reading/@station"));
    assert!(sandbox.pipe("info -v", &packed).text().contains("//reading/@time"));
}

#[test]
fn a_rejected_value_falls_to_the_next_expression() {
    let sandbox = Sandbox::new();
    let input = "<r><n>12</n><n>007</n><m>abc</m><m>x</m></r>".repeat(100);
    sandbox.write("xmill.pz", "\u{FEFF}-p//n=>u\r\n\r\n-p /r/n=>e\r\n-p//m=>\"abc\"\r\n");
    let packed = sandbox.pipe("c --settings xmill.pz", input.as_bytes()).ok();
    let facts = info(&sandbox, &packed);
    assert_eq!([container(&facts, "//n"), container(&facts, "/r/n")], [("u".into(), 200), ("e".into(), 300)]);
    assert_eq!(sandbox.pipe("d", &packed).text(), input);
}

#[test]
fn wrong_usage_is_one_line_and_status_2() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.pz", "-p//a\n-p//b=>nope\n");
    for (arguments, cause) in [
        ("c -p //a=>seq(u doc.xml", "`//a=>seq(u`: expected `)` at character 11"),
        ("c -p //(a|)/b doc.xml", "at character 6, before `)/b`"),
        ("c --settings bad.pz doc.xml", "bad.pz, line 2: bad expression `//b=>nope`: unknown codec `nope`"),
        ("c --mode syl -p //a doc.xml", "need --mode xmill"),
        ("c --block-size 100 doc.xml", "from 1k to 32M"),
        ("c --coder lzma doc.xml", "invalid value 'lzma'"),
        ("c -o out doc.xml bad.pz", "-o takes one input"),
        ("q //a[$x] doc.xml", "a variable is not supported"),
        ("train doc.xml", "needs -o"),
        ("--frobnicate", "unexpected argument"),
    ] {
        sandbox.run(arguments).fails(2, cause);
    }
}

#[test]
fn dropping_whitespace_is_smaller_and_says_that_it_is_lossy() {
    let (sandbox, mut random) = (Sandbox::new(), Random(1));
    let ragged: String =
        (0..500).map(|_| format!("\n{}<p>a <b>b</b> <i>c</i></p>", " ".repeat(random.below(9)))).collect();
    let input = format!("<r>{ragged} </r>");
    let packed = sandbox.pipe("c --drop-whitespace", input.as_bytes()).ok();
    assert!(packed.len() * 2 < sandbox.pipe("c", input.as_bytes()).ok().len());
    assert_eq!(info(&sandbox, &packed)["lossy"], true);
    assert_eq!(sandbox.pipe("d", &packed).text(), format!("<r>{}\n</r>", "\n  <p>a <b>b</b> <i>c</i></p>".repeat(500)));
}

#[test]
fn preserved_whitespace_stays_across_blocks() {
    let (sandbox, input) = (Sandbox::new(), format!("<r xml:space='preserve'>{}</r>", "<a> <b/>   </a>".repeat(900)));
    assert_eq!(
        sandbox.pipe("d", &sandbox.pipe("c --drop-whitespace --block-size 1k", input.as_bytes()).ok()).text(),
        input
    );
}

#[test]
fn ranges_of_blocks_decode_alone_and_join_up() {
    let sandbox = Sandbox::new();
    sandbox.run("c --block-size 1k doc.xml").ok();
    let packed = sandbox.read("doc.xml.xsyl");
    let parts = ["..1", "1..3", "3.."].map(|range| sandbox.run(&format!("d -c --blocks {range} doc.xml.xsyl")).ok());
    assert_eq!(parts.concat(), sample("play.xml"));
    assert_eq!(sandbox.pipe("d --blocks 1..3", &packed).ok(), parts[1]);
    let second = &info(&sandbox, &packed)["blocks"][1];
    assert!(second["offset"] == parts[0].len() && second["open_elements"][2] == "SCENE", "{second}");
    sandbox.run("d -c --blocks 99.. doc.xml.xsyl").fails(1, "no block 99");
}

#[test]
fn salvage_writes_every_intact_block_and_lists_what_is_lost() {
    let (sandbox, input) = (Sandbox::new(), sample("readings.xml"));
    let packed = sandbox.pipe("c --block-size 8k", &input).ok();
    assert_eq!(sandbox.pipe("d --salvage", &packed).ok(), input);
    let blocks = info(&sandbox, &packed)["blocks"].clone();
    let at = |block: usize, key: &str| blocks[block][key].as_u64().unwrap() as usize;
    let damaged = [
        &packed[..at(2, "compressed_offset") + 5],
        b"\xB5X\x01 noise",
        &packed[at(2, "compressed_offset") + 90..at(6, "compressed_offset") + 9],
    ];
    sandbox.write("damaged.xsyl", damaged.concat());
    let run = sandbox.run("d --salvage damaged.xsyl");
    assert_eq!(sandbox.read("damaged"), [&input[..at(2, "offset")], &input[at(3, "offset")..at(6, "offset")]].concat());
    assert!(run.stderr.contains(&format!("lost bytes {}..{}\n", at(2, "offset"), at(3, "offset"))), "{}", run.stderr);
    assert!(run.stderr.contains(&format!("lost bytes from {} to the end", at(6, "offset"))) && run.status == Some(1));
}

#[test]
fn info_names_the_first_release_that_reads_a_file() {
    let sandbox = Sandbox::new();
    let golden = |name| sample(&format!("../tests/golden/{name}.xsyl"));
    for (name, release) in [
        ("syl-lzwl", "1.0"),
        ("v2-syl-light", "1.1"),
        ("v3-roster", "1.1"),
        ("v3-embedded", "1.2"),
        ("v4-statistics", "1.1"),
        ("v4-copies", "1.3"),
    ] {
        assert_eq!(info(&sandbox, &[golden(name), golden("syl-lzwl")].concat())["needs_release"], release, "{name}");
    }
}

#[test]
fn other_formats_and_limits_are_named() {
    let sandbox = Sandbox::new();
    sandbox.run("d doc.xml").fails(1, "doc.xml: not an xmlsyl file: it is plain XML");
    sandbox.pipe("d", b"\x1F\x8B\x08\0").fails(1, "(stdin): not an xmlsyl file: it is gzip data");
    sandbox.pipe("t --memory 1k", &sandbox.run("-c doc.xml").ok()).fails(1, "raise it with --memory");
    sandbox.pipe("c --strict", b"<a>\n</b>").fails(1, "line 2, column 1: expected </a>, found </b>");
}

#[test]
fn query_prints_xml_text_or_a_count_with_names_as_grep_does() {
    let sandbox = Sandbox::new();
    sandbox.write("a.xml", "<r><p id='1'>x\ny</p><p/></r>");
    sandbox.run("c a.xml").ok();
    assert_eq!(sandbox.run("q //p a.xml.xsyl").text(), "<p id=\"1\">x\ny</p>\n<p/>\n");
    assert_eq!(sandbox.run("q --text //p[1] a.xml.xsyl doc.xml").text(), "a.xml.xsyl:x\na.xml.xsyl:y\n");
    assert_eq!(sandbox.run("q --count //p a.xml doc.xml").text(), "a.xml:2\ndoc.xml:0\n");
    let broken = sandbox.pipe("q --text //p", b"<r><p>1 < 2</p><p>R&D<b></p>");
    assert_eq!(broken.stderr.matches("warning").count(), 3, "one for each cause");
    assert_eq!(broken.text(), "1 < 2\nR&D\n");
}

#[test]
fn a_dictionary_is_trained_described_and_required() {
    let sandbox = Sandbox::new();
    let records = sample_text("readings.xml");
    records
        .split_inclusive("</reading>")
        .enumerate()
        .take(100)
        .for_each(|(index, record)| sandbox.write(format!("samples/{index}.xml"), record));
    let trained = sandbox.run("train samples -o my.syldict --max-size 60k");
    assert!(
        trained.stderr.contains("samples kept out") && sandbox.read("my.syldict").len() <= 60 << 10,
        "{}",
        trained.stderr
    );
    let id = info(&sandbox, &sandbox.read("my.syldict"))["id"].as_str().unwrap().to_owned();
    let packed = sandbox.run("c -c -D my.syldict samples/7.xml").ok();
    assert_eq!(info(&sandbox, &packed)["dictionary"], id);
    assert_eq!(sandbox.pipe("d -D my.syldict", &packed).ok(), sandbox.read("samples/7.xml"));
    assert_eq!(sandbox.pipe("q --text //@id -D my.syldict", &packed).text(), "r4007\n");
    sandbox.pipe("t", &packed).fails(1, &format!("needs dictionary {id}, but none was given"));
    sandbox.pipe("t -D doc.xml", &packed).fails(1, "doc.xml: bad dictionary");
}

#[test]
fn help_leads_with_examples_and_the_rest_comes_from_the_same_grammar() {
    let sandbox = Sandbox::new();
    assert!(sandbox.run("--help").text().starts_with("Examples:"));
    assert!(sandbox.run("train --help").text().contains("reveal parts of its samples"));
    for (subcommand, own, foreign) in [
        ("c", "--coder", "--salvage"),
        ("d", "--salvage", "--verify"),
        ("t", "--blocks", "--keep"),
        ("i", "--members", "--threads"),
        ("q", "--output", "--stdout"),
        ("schema", "--row", "--verbose"),
        ("explain", "--mode", "--unpack"),
        ("train", "--lang", "--dict"),
        ("man", "--help", "--quiet"),
    ] {
        let help = sandbox.run(&format!("{subcommand} --help")).text();
        assert!(help.starts_with("Examples:") && help.contains(own) && !help.contains(foreign), "{help}");
    }
    let help = sandbox.run("q --help").text();
    assert!(help.find("--text ").max(help.find("--no-dtd")) < help.find("--threads"), "{help}");
    assert!(sandbox.run("completions bash").text().contains("--drop-whitespace"));
    assert!(sandbox.run("man").text().contains(".TH xmlsyl"));
}
