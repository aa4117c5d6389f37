//! Tables, parts, namespaces, warnings and limits.

use std::io::{Cursor, Write};

use crate::common::*;
use xmlsyl::{Coder, Encoder, Error, Mode, Options, Part, Query, Table};

fn awkward_document() -> String {
    let mut random = Random(1);
    let mut row = |id: usize| {
        let filler = match random.below(12) {
            0 => format!("<!--{}-->", "<a:row id='no'/>".repeat(150)),
            1 => format!("<a:t>{}</a:t>", "žluť ".repeat(900)),
            2 => format!("<a:row id='{id}.1'><![CDATA[{}]]></a:row >", "<a:row>".repeat(200)),
            _ => String::new(),
        };
        format!("<a:row id='{id}'><a:t>&e;{id}</a:t>{filler}</a:row>\r\n")
    };
    let mut group = |number: usize| {
        let rows: String = (0..40).map(|id| row(100 * number + id)).collect();
        format!("<g n='{number}'{}><h>{number}</h>{rows}</g>", if number % 3 == 1 { " xmlns:a='urn:b'" } else { "" })
    };
    format!(
        "<!DOCTYPE r [<!ENTITY e 'é'><!ATTLIST a:row k CDATA 'd'>]><r xmlns:a='urn:a' v='1'>{}</r>",
        (0..9).map(&mut group).collect::<String>()
    )
}

#[test]
fn the_rows_of_the_parts_are_those_of_the_whole() {
    let (document, reading) = (awkward_document(), Options::new());
    let ways = [
        Options::new().fast(),
        Options::new().mode(Mode::Syl).coder(Coder::Gzip),
        Options::new().mode(Mode::Text).coder(Coder::Zstd),
    ];
    for (xpath, field, count) in [
        ("//n:row", "@k", 200),
        ("//a:row", "n:t[1]", 360),
        ("//g/a:row", "concat(../@n, ../h, ancestor::r/@v)", 360),
        ("//g[h = 4]/a:row[2]", ".", 1),
    ] {
        let query = Query::parse(xpath).unwrap().namespace("n", "urn:a").unwrap();
        let table = Table::new(query)
            .unwrap()
            .field("id", "@id")
            .unwrap()
            .field("x", field)
            .unwrap()
            .field("all[]", "*")
            .unwrap();
        let expected = rows(table.read(document.as_bytes(), &reading));
        assert!(expected.len() >= count, "{xpath}: {}", expected.len());
        for (options, flush) in ways.iter().flat_map(|options| [(options, usize::MAX), (options, 1777)]) {
            let mut encoder = Encoder::with_options(Vec::new(), &options.clone().block_size(2048).unwrap());
            document
                .as_bytes()
                .chunks(flush)
                .for_each(|piece| encoder.write_all(piece).and_then(|()| encoder.flush()).unwrap());
            let packed = encoder.finish().unwrap();
            let parts = table.parts(Cursor::new(&packed), 3000, &reading).unwrap().unwrap();
            assert!(parts.len() > 30);
            let read = |part: &Part| {
                rows(
                    table
                        .read_part(Cursor::new(&packed), &Part::from_bytes(&part.to_bytes()).unwrap(), &reading)
                        .unwrap(),
                )
            };
            assert!(parts.iter().flat_map(read).collect::<Vec<_>>() == expected, "{xpath} {options:?} {flush}");
            assert!(rows(table.read(&packed[..], &reading)) == expected, "{xpath} {options:?} {flush}");
        }
    }
}

#[test]
fn a_query_by_position_has_no_parts_and_blocks_still_give_each_match_once() {
    let sandbox = Sandbox::new();
    let packed = Options::new().fast().block_size(4096).unwrap().compress(awkward_document().as_bytes()).unwrap();
    sandbox.write("a.xsyl", &packed);
    for xpath in ["(//a:row)[7]", "//a:row[last()]", "//h/..", "//g/text()"] {
        assert_eq!(
            Table::new(Query::parse(xpath).unwrap()).unwrap().parts(Cursor::new(&packed), 1, &Options::new()).unwrap(),
            None
        );
    }
    for xpath in ["//a:row", "//a:row[last()]", "//h/..", "//text()", "//@id"] {
        let pieces = ["..3", "3..4", "4..20", "20.."]
            .map(|blocks| sandbox.run(&format!("q --blocks {blocks} {xpath} a.xsyl")).text());
        assert!(pieces.concat() == sandbox.run(&format!("q {xpath} a.xsyl")).text(), "{xpath}");
    }
}

#[test]
fn tables_print_as_csv_and_as_json() {
    let (sandbox, xml) =
        (Sandbox::new(), b"<r><b id='1'><t>A, \"x\"</t><a>P</a><a>Q</a></b><b id='2'><t>=1+1</t><n>-5</n></b></r>");
    assert_eq!(
        sandbox.pipe("q --csv //b", xml).text(),
        "id,t,a,n\n1,\"A, \"\"x\"\"\",\"[\"\"P\"\",\"\"Q\"\"]\",\n2,'=1+1,[],-5\n"
    );
    assert_eq!(sandbox.pipe("q --csv --verbatim //b[2] --field @t=t", xml).text(), "@t\n=1+1\n");
    assert_eq!(
        sandbox.pipe("q --jsonl --limit 1 //b --field by[]=a --field n=n --field c=count(a)", xml).text(),
        "{\"by\":[\"P\",\"Q\"],\"n\":null,\"c\":\"2\"}\n"
    );
    assert_eq!(sandbox.pipe("q --text --null //a", xml).text(), "P\0Q\0");
    assert_eq!(sandbox.pipe("q --exit-status //z", xml).status, Some(3));
    sandbox.write("a.xml", "<r><x a='1' b='2'/></r>");
    sandbox.write("b.xml", "<r><x b='3' c='4'/></r>");
    let both = sandbox.run("q --csv //x a.xml b.xml");
    assert_eq!((both.stderr.clone(), both.text()), (String::new(), "a,b,c\n1,2,\n,3,4\n".into()));
}

#[test]
fn what_may_spoil_an_answer_draws_one_warning() {
    let sandbox = Sandbox::new();
    let czech =
        format!("<?xml version='1.0' encoding='ISO-8859-1'?><r>{}</r>", "<p>Příliš žluťoučký kůň</p>".repeat(30));
    for (arguments, xml, cause) in [
        ("//tei:p", &b"<T xmlns='urn:t'><p/></T>"[..], "--ns tei=URI"),
        ("--ns t=urn:t //t:p", b"<r><u:p/><u:p/></r>", "`u:p`"),
        ("/d", b"<!DOCTYPE d SYSTEM 'doc.xml'><d>&a;&b;</d>", "--dtd"),
        ("/d", b"<!DOCTYPE d [<!ENTITY a SYSTEM 'doc.xml'>]><d>&a;</d>", "never opened"),
        ("/a", b"<?xml version='1.0' encoding='IBM852'?><a>k</a>", "IBM852"),
        ("//p", czech.as_bytes(), "seems to be UTF-8"),
    ] {
        sandbox.pipe(&format!("q {arguments}"), xml).fails(0, cause);
    }
    sandbox.write("my.dtd", "<!ENTITY a '&#252;'><!ATTLIST d k ID ' x '>");
    assert_eq!(sandbox.pipe("q --dtd my.dtd id('x')", b"<d>&a;</d>").text(), "<d k=\"x\">ü</d>\n");
    assert_eq!(
        sandbox.pipe("q /r/*", b"<r xmlns:t='urn:t' xmlns:u='urn:u'><p t:a='1'/></r>").text(),
        "<p xmlns:t=\"urn:t\" t:a=\"1\"/>\n"
    );
}

#[test]
#[cfg_attr(not(unix), ignore = "needs sh")]
fn each_frame_and_tar_member_is_read_in_its_own_encoding() {
    let sandbox = Sandbox::new();
    sandbox.write("box/a", b"<?xml version='1.0' encoding='ISO-8859-1'?><a>Gr\xFCn</a>");
    sandbox.write("box/b", "<a>Grün</a>");
    sandbox.write("box/c", "no <a>markup</a>");
    for script in [
        "tar -cf - box | xmlsyl c | xmlsyl q --text //a",
        "xmlsyl c -c box/a box/b | xmlsyl q --text //a",
        "xmlsyl q -r --text //a box | cut -d: -f2",
    ] {
        let run = sandbox.shell(script);
        assert_eq!((run.stderr.clone(), run.text()), (String::new(), "Grün\nGrün\n".into()), "{script}");
    }
}

#[test]
fn input_past_a_limit_is_refused_and_a_stream_is_not_held() {
    let count = |xpath: &str, xml: &str| {
        Query::parse(xpath).unwrap().count(xml.as_bytes(), &Options::new().memory_limit(16 << 20))
    };
    let refusal = |xpath: &str, xml: &str| match count(xpath, xml) {
        Err(error @ (Error::Limit { .. } | Error::MemoryLimit { .. })) => error.to_string(),
        other => panic!("{other:?}"),
    };
    let laughs: String =
        (1..12).map(|level| format!("<!ENTITY e{level} '{}'>", format!("&e{};", level - 1).repeat(10))).collect();
    assert!(
        refusal("/d[. = 1]", &format!("<!DOCTYPE d [<!ENTITY e0 ''>{laughs}]><d>&e11;</d>"))
            .contains("entities expand")
    );
    assert!(refusal("//a", "<!DOCTYPE d [<!ENTITY e '<a>&e;</a>'>]><d>&e;</d>").contains("40 levels"));
    assert!(refusal("//b", &"<a>".repeat(250_001)).contains("250000"));
    let long = format!("<r>{}</r>", "<g><a>1</a><b>2</b></g>".repeat(200_000));
    assert!(refusal("//b/preceding::a", &long).contains("memory limit"));
    for xpath in ["//g[a = 1]/b", "//g/b[../a = 1]", "//a/following-sibling::b[1]", "//g/*[last()]"] {
        assert_eq!(count(xpath, &long).unwrap(), 200_000, "{xpath}");
    }
}
