//! A look-up reads only what can match, and gives the answer of the plain document.

use std::io::Cursor;
use std::path::Path;

use crate::builders;
use crate::common::*;
use proptest::prelude::*;
use xmlsyl::{Coder, Info, InfoDetail, Mode, Options, Query, Table};

const RECORDS: usize = 160;

/// One of the ways to write the key of this number. A few are not known without the DTD.
fn key(random: &mut Random, number: usize) -> String {
    match random.below(60) {
        0 => format!("&#107;{number}"),
        1 => format!(" k{number} "),
        2 => format!("k{number}&nothing;"),
        3 => format!("k{number}&amp;\t\r\nž"),
        4 => format!("k{number}Š"),
        _ => format!("k{number}"),
    }
}

fn spelled(random: &mut Random, number: usize) -> String {
    match random.below(20) {
        0 => format!(" 00{number}.0 "),
        1 => format!("{number}0e-1"),
        2 => format!("-{number}"),
        _ => number.to_string(),
    }
}

fn record(random: &mut Random, number: usize, prefix: &str, out: &mut String) {
    let (id, name, text) = (spelled(random, number), key(random, number), key(random, number));
    let name = if random.below(30) == 0 { String::new() } else { format!(" name='{name}'") };
    *out += &format!("\n <{prefix}row id=\"{id}\"{name}>");
    *out += &match random.below(40) {
        0 => format!("<w>k<!-- -->{number}</w>"),
        1 => format!("<w>k<b>{number}</b></w>"),
        2 => "<w/><w></w><w> </w>".into(),
        3 => format!("<w>k<![CDATA[{number}]]></w>"),
        4..8 => format!("<w><![CDATA[k{number}]]></w>"),
        8 => format!("<w>{text}</w><in><row id='{}'><w>k{}</w></row></in>", number + 1, number + 2),
        9 => format!("{}<w>{text}</w>", "<pad>long</pad>\n".repeat(150)),
        10 => format!("<w>{text}</w><!--{}-->", "<row id='7'/> ".repeat(random.below(3) * 60)),
        _ => format!("<w>{text}</w>"),
    };
    *out += &format!("<f n='id'>{number}</f><f n='other'>{}</f></{prefix}row>", random.below(RECORDS));
}

fn document(random: &mut Random) -> Vec<u8> {
    let label = *random.pick(&["UTF-8", "UTF-8", "windows-1250", "ISO-8859-1"]);
    let subsets = [
        "<!ENTITY nothing ''>",
        "<!ATTLIST row name CDATA 'k7'>",
        "<!ATTLIST row name NMTOKENS #IMPLIED><!ATTLIST f n CDATA 'id'>",
        "<!ENTITY nothing '<!-- -->'><!ENTITY more '<row id=\"7\"/>'>",
    ];
    let (subset, has_root) = (random.below(2 * subsets.len()), random.below(5) > 0);
    let mut text = format!("<?xml version='1.0' encoding='{label}'?>\n<!-- before -->");
    text.extend(subsets.get(subset).map(|subset| format!("<!DOCTYPE d [{subset}]>")));
    text += if has_root { "<d xmlns:p='urn:p' version='1'>" } else { "" };
    for group in 0..4 {
        text += &format!("<g number='{group}' xmlns:q='urn:{}'>", ["p", "q"][group % 2]);
        for number in group * RECORDS / 4..(group + 1) * RECORDS / 4 {
            let prefix = *random.pick(&["", "", "", "", "", "", "", "q:"]);
            record(random, number, prefix, &mut text);
        }
        text += if subset == 3 { "&more;</g>\n" } else { "</g>\n" };
    }
    text += if has_root { "</d>" } else { "" };
    let text = if random.below(4) == 0 { text.replace('\n', "\r\n") } else { text };
    encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(&text).0.into()
}

const PREDICATES: [&str; 34] = [
    "@id=#",
    "@id='#'",
    "@id=-#",
    "#=@id",
    "@id>#",
    "@id<=#",
    "@id>=# and @id<#+2",
    "@id!=#",
    "not(@id<#)",
    "@name='k#'",
    "@name='k7'",
    "@name='k#Š'",
    "not(@name)",
    "@*='k#'",
    "starts-with(@name,'k#')",
    "starts-with(@name,'')",
    "contains(@name,'#&')",
    "normalize-space(@name)='k#'",
    "w='k#'",
    "w=''",
    "w/text()='k'",
    ".//w='k#'",
    "ends-with(upper-case(w),'K#')",
    "matches(w,'^k#$')",
    "w='k#' or @id=7",
    "w='k#' and @id=#",
    "in/row/@id>#",
    "in",
    "f[@n='id']=#",
    "f[@n='other' and .=#]",
    "contains(.,'k#')",
    "../@number=2 and @id>#",
    "name()='q:row' and @id>#",
    "preceding-sibling::*[1]/@id=#",
];

const SHAPES: [&str; 20] = [
    "//row[$]",
    "//row[$]",
    "//row[$]/@id",
    "//row[$]/w",
    "count(//row[$])",
    "//*[$]/@id",
    "//*[local-name()='row'][$]/@id",
    "//n:row[$]",
    "/d/g[@number>0]/row[$]/@id",
    "//g[row[$]]/@number",
    "//g[2]/row[$]/@id",
    "//row[$][2]/@id",
    "//row[$][last()]/@id",
    "//row[3][$]/@id",
    "(//row[$])[2]/@id",
    "//row[$]/../@number",
    "//row[$]/following-sibling::row[1]/@id",
    "//row[$]/w/following-sibling::f",
    "//row[$]/@id | //in",
    "//w[.='k#' or .='']",
];

fn query(random: &mut Random) -> (String, Query) {
    let shape = *random.pick(&SHAPES);
    let predicate = *random.pick(&PREDICATES);
    let text = shape.replace('$', predicate);
    let text = text.replace('#', &random.below(RECORDS + 4).to_string());
    let query = Query::parse(&text).unwrap().namespace("n", "urn:p").unwrap();
    (text, query)
}

fn packed(random: &mut Random, plain: &[u8]) -> Vec<u8> {
    let mode = *random.pick(&[Mode::Xmill, Mode::Xmill, Mode::Xmill, Mode::Syl]);
    let options = Options::new().mode(mode).coder(Coder::Zstd).block_size(1024 << random.below(3)).unwrap();
    let paths = ["//row/@id", "//@name", "//row/w", "//w", "//f[@n='id']"].into_iter().filter(|_| random.below(4) > 0);
    let options = paths.fold(options, |options, path| options.index(path).unwrap());
    options.long(random.below(4) == 0).compress(plain).unwrap()
}

/// The matches, and whether any of `input` was left unread.
fn matches(query: &Query, input: &[u8], path: Option<&Path>) -> (Vec<String>, bool) {
    let (options, mut rest) = (path.into_iter().fold(Options::new().threads(2), Options::input_path), input);
    (query.xml(&mut rest, &options).map(Result::unwrap).collect(), !rest.is_empty())
}

fn compare(random: &mut Random, plain: &[u8], packed: &[u8]) -> usize {
    let (sandbox, options, mut skips) = (Sandbox::new(), Options::new().threads(1), 0);
    sandbox.write("a.xsyl", packed);
    for _ in 0..40 {
        let (text, query) = query(random);
        let (expected, _) = matches(&query, plain, None);
        assert_eq!(matches(&query, packed, None).0, expected, "{text}, by columns");
        let (found, has_skipped) = matches(&query, packed, Some(&sandbox.path("a.xsyl")));
        assert_eq!(found, expected, "{text}, by the index");
        skips += usize::from(has_skipped);
        let Ok(table) = Table::new(query) else { continue };
        let field = *random.pick(&[".", "w", "../@number", "ancestor::g/@number", "count(../*)", "/d/@version"]);
        let table = table.field("x", field).unwrap();
        let expected = rows(table.read(plain, &options));
        assert_eq!(
            rows(table.read(packed, &options.clone().input_path(sandbox.path("a.xsyl")))),
            expected,
            "{text}, {field}"
        );
        if let Some(parts) = table.parts(Cursor::new(packed), 3000, &options).unwrap() {
            let read =
                parts.iter().flat_map(|part| rows(table.read_part(Cursor::new(packed), part, &options).unwrap()));
            assert_eq!(Vec::from_iter(read), expected, "{text}, {field}, in parts");
        }
    }
    skips
}

#[test]
fn skipping_never_changes_an_answer() {
    let seeds = std::env::var("XMLSYL_SEEDS").map_or(24, |count| count.parse().unwrap());
    let skips = (0..seeds).map(|seed| {
        let random = &mut Random(seed);
        let (first, second) = (document(random), document(random));
        let (plain, packed) = match random.below(6) {
            0 => ([&first[..], &second].concat(), [packed(random, &first), packed(random, &second)].concat()),
            1 => ([&first[..], &second].concat(), packed(random, &[&first[..], &second].concat())),
            2 => (first.repeat(2), packed(random, &first.repeat(2))),
            _ => (first.clone(), packed(random, &first)),
        };
        compare(random, &plain, &packed)
    });
    assert!(skips.sum::<usize>() > 4 * seeds as usize);
}

/// Ordered numbers, keys in no order, and text that does not compress.
fn dump(count: usize) -> String {
    let random = &mut Random(1);
    let row = |id: usize| {
        let noise = String::from_iter((0..40).map(|_| format!("{:x}", random.below(1 << 30))));
        format!("<row id='{id}' name='n{}'><v>{noise}</v><w>w{}</w></row>\n", id * 7919 % 10_007, id * 31 % 10_007)
    };
    format!(
        "<!DOCTYPE d [<!ATTLIST row kind CDATA 'usual'>]><d xmlns:a='urn:a'>\n{}</d>",
        String::from_iter((0..count).map(row))
    )
}

fn blocks_read(sandbox: &Sandbox, arguments: &str) -> (String, usize) {
    let run = sandbox.run(&format!("q -v -T1 {arguments}"));
    let read = run.stderr.split_once(": read ").unwrap().1.split_once(' ').unwrap().0.parse().unwrap();
    (run.text(), read)
}

#[test]
fn with_no_flag_an_ordered_column_and_a_key_lead_to_one_block_and_cost_under_a_percent() {
    let sandbox = Sandbox::new();
    sandbox.write("a.xml", dump(6000));
    sandbox.run("c -1 --block-size 256k a.xml").ok();
    let info = Info::read(&sandbox.read("a.xml.xsyl")[..], InfoDetail::default(), &Options::new()).unwrap();
    let indexed = Vec::from_iter(info.indexed.iter().map(|own| (&own.path[..], own.ranges, own.filters)));
    assert_eq!(indexed[..2], [("//row/@id", info.block_count, 0), ("//row/@name", info.block_count, info.block_count)]);
    assert!(info.block_count > 7 && info.statistics_size * 100 < info.compressed_size);
    assert!(sandbox.run("info a.xml.xsyl").text().contains("//row/@name: a range and a filter in"));

    assert_eq!(blocks_read(&sandbox, "--text //row[@id=3000]/@kind a.xml.xsyl"), ("usual\n".into(), 1));
    assert_eq!(blocks_read(&sandbox, "--text //row[@name='n7919']/@id a.xml.xsyl"), ("1\n".into(), 1));
    assert_eq!(blocks_read(&sandbox, "--csv //row[@id=3000] --field w=w a.xml.xsyl"), ("w\nw2937\n".into(), 1));
    assert_eq!(blocks_read(&sandbox, "--count //row[@id>6000] a.xml.xsyl"), ("0\n".into(), 0));
    assert_eq!(blocks_read(&sandbox, "--count //other a.xml.xsyl"), ("0\n".into(), 0));
    assert_eq!(
        blocks_read(&sandbox, "--count //row[ends-with(w,'w31')] a.xml.xsyl"),
        ("1\n".into(), info.block_count as usize)
    );
}

#[test]
fn any_path_can_be_indexed_and_one_with_no_values_draws_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("a.xml", dump(600));
    let run = sandbox.run("c -1 --block-size 16k --index /d/row/w --index //row/@typo a.xml");
    assert!(run.stderr.contains("has no value of //row/@typo") && !run.stderr.contains("//row/w"), "{}", run.stderr);
    assert_eq!(blocks_read(&sandbox, "--text //row[w='w9300']/@id a.xml.xsyl"), ("300\n".into(), 1));
    assert_eq!(blocks_read(&sandbox, "--count //w[.='w9301'] a.xml.xsyl"), ("0\n".into(), 0));
    for (path, cause) in
        [("//row[1]", "such as `@name='id'`"), ("//*", "name of an element"), ("//a/@b/c", "unexpected `/`")]
    {
        sandbox.run(&format!("c -c --index {path} a.xml")).fails(2, cause);
    }
    sandbox.run("c -c --mode text --index //w a.xml").fails(2, "--mode text");
}

#[test]
fn a_file_of_one_block_has_no_statistics_unless_they_are_asked_for() {
    let size = |options: Options| {
        let packed = round_trip(&options.fast(), dump(3000).as_bytes());
        Info::read(&packed[..], InfoDetail::default(), &Options::new()).unwrap().statistics_size
    };
    assert_eq!(size(Options::new()), 0);
    assert!(size(Options::new().index("//row/w").unwrap()) > 3000);
}

#[test]
fn a_block_of_too_many_different_tags_in_their_parents_has_no_statistics_and_is_read() {
    for (names, has_statistics) in [(300, true), (400, false)] {
        let children = String::from_iter((0..names).map(|child| format!("<c{child}/>")));
        let parents = (0..names).map(|parent| format!("<p{parent}>{children}<row id='{parent}'/></p{parent}>"));
        let plain = format!("<d>{}</d>", String::from_iter(parents));
        let options = Options::new().fast().mode(Mode::Xmill).index("//row/@id").unwrap();
        let packed = round_trip(&options, plain.as_bytes());
        let info = Info::read(&packed[..], InfoDetail::default(), &options).unwrap();
        assert_eq!(info.statistics_size > 0, has_statistics);
        let options = options.seekable_input(Cursor::new(packed.clone())).unwrap();
        assert_eq!(Query::parse("//row[@id=299]").unwrap().count(&packed[..], &options).unwrap(), 1);
    }
}

#[test]
fn a_stand_in_is_never_taken_for_another_kind_of_file_than_its_block() {
    let rows = String::from_iter((0..200).map(|id| format!("<row id='{id}'/>")));
    let plain = format!("<!DOCTYPE\0\0\0 d><d>{rows}</d>");
    let options = Options::new().fast().mode(Mode::Xmill).block_size(1024).unwrap().index("//row/@id").unwrap();
    let packed = options.compress(plain.as_bytes()).unwrap();
    let options = Options::new().seekable_input(Cursor::new(packed.clone())).unwrap();
    assert_eq!(Query::parse("//row[@id=150]").unwrap().count(&packed[..], &options).unwrap(), 1);
}

#[test]
fn parts_that_cannot_match_are_left_out() {
    let packed = Options::new().fast().block_size(64 << 10).unwrap().compress(dump(3000).as_bytes()).unwrap();
    let parts = |rows: &str| {
        let table = Table::new(Query::parse(rows).unwrap()).unwrap().field("id", "@id").unwrap();
        table.parts(Cursor::new(&packed), 1 << 30, &Options::new()).unwrap().unwrap()
    };
    assert_eq!(
        [parts("//row[@id=1500]").len(), parts("//row[@id=1 or @id=2000]").len(), parts("//row[@id<0]").len()],
        [1, 2, 0]
    );
    let only = parts("//row[@id=1500]")[0].compressed();
    assert!((only.end - only.start) * 10 < packed.len() as u64);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn damaged_statistics_are_an_error_or_are_ignored(back in 0..1000usize, bit in 0..8u8, id in 0..300usize) {
        let (sandbox, options) = (Sandbox::new(), Options::new().fast().block_size(16 << 10).unwrap());
        let mut packed = options.index("//row/w").unwrap().compress(dump(300).as_bytes()).unwrap();
        *packed.iter_mut().rev().nth(back).unwrap() ^= 1u8 << bit;
        sandbox.write("a.xsyl", &packed);
        let query = Query::parse(&format!("//row[w='w{}']/@id", id * 31)).unwrap();
        let found: xmlsyl::Result<Vec<String>> = query.text(&packed[..], &Options::new().input_path(sandbox.path("a.xsyl"))).collect();
        prop_assert!(found.is_err() || found.unwrap() == [id.to_string()]);
    }
}

#[test]
fn a_path_that_names_another_file_is_not_believed() {
    let (sandbox, options) =
        (Sandbox::new(), Options::new().fast().block_size(16 << 10).unwrap().index("//w").unwrap());
    sandbox.write("a.xsyl", options.compress(dump(300).replace("w31", "other").as_bytes()).unwrap());
    let packed = options.compress(dump(200).replace("<d ", "<d long='er' ").as_bytes()).unwrap();
    assert_eq!(
        matches(&Query::parse("//w[.='w31']").unwrap(), &packed, Some(&sandbox.path("a.xsyl"))).0,
        ["<w>w31</w>"]
    );
}

#[test]
fn text_is_searched_without_case_or_accents_and_by_regular_expressions() {
    let answers = [
        ("lower-case('ŽIVOT İ')", "život i̇"),
        ("upper-case('straße ž')", "STRASSE Ž"),
        ("fold('Příliš ŽLUŤOUČKÝ Łódź Straße Ἀθῆναι Ёж がき')", "prilis zlutoucky lodz strasse αθηναι еж がき"),
        ("ends-with('život', 'ot') and not(ends-with('život', 'ži'))", "true"),
        ("matches('Život je krátký', '^ž.*ý$', 'i')", "true"),
        ("matches('a\nb', '^b$') or matches('a\nb', 'a.b') or matches('a\rb', 'a.b')", "false"),
        ("matches('a\nb', '^b$', 'm') and matches('a\nb', 'a.b', 's')", "true"),
        ("matches('ab#', 'a b #', 'x') and matches('a.c', 'a.c', 'q') and not(matches('abc', 'a.c', 'q'))", "true"),
        (r"matches('bč', '^[a-z-[aeiou]]\p{Ll}$') and not(matches('e', '[a-z-[aeiou]]'))", "true"),
        (r"matches('x:a-1 &', '^\i\c*\s[&&]$') and not(matches('_', '\w'))", "true"),
        ("matches(/d, /d/@pattern)", "true"),
    ];
    let answer = |xpath: &str| {
        Query::parse(xpath)?.text(&b"<d pattern='^(a+)+b' wrong='('>aab</d>"[..], &Options::new()).next().unwrap()
    };
    for (xpath, expected) in answers {
        assert_eq!(answer(xpath).unwrap(), expected, "{xpath}");
    }
    let refusals = [
        (r"matches(., '(a)\1')", "backreferences"),
        ("matches(., 'a', 'z')", "`z` is no flag"),
        ("matches(., /d/@wrong)", "unclosed group"),
        (r"matches(., '(\w{999}){999}')", "size limit"),
    ];
    for (xpath, cause) in refusals {
        let error = answer(xpath).unwrap_err().to_string();
        assert!(error.contains(cause), "{xpath}: {error}");
    }
}

#[test]
fn filename_starts_each_match_with_its_file_and_member() {
    let sandbox = Sandbox::new();
    sandbox.write("all.tar", builders::tar(&[(b"a.xml", b"<p>one\ntwo</p>"), (b"in/b.xml", b"<p>three</p>")]));
    sandbox.write("c.xml", "<p>four</p>");
    assert_eq!(
        sandbox.run("q --text --filename //p all.tar c.xml").text(),
        "all.tar/a.xml:one\nall.tar/a.xml:two\nall.tar/in/b.xml:three\nc.xml:four\n"
    );
    assert_eq!(sandbox.run("q --count --filename //p all.tar").text(), "all.tar:2\n");
}
