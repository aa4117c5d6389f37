//! Queries and events give a parser's answers, however the document is stored.

use std::io::Write;

use crate::common::*;
use xmlsyl::{Coder, Encoder, Event, Events, Mode, Options, Query};

/// Plain, and in each mode as one block and as many; and with a block ending every few bytes.
fn every_storage(document: &[u8]) -> Vec<Vec<u8>> {
    let methods =
        MODES.iter().flat_map(|&mode| [1024, 1 << 20].map(|size| Options::new().mode(mode).block_size(size).unwrap()));
    let mut stored: Vec<Vec<u8>> = methods.map(|options| options.compress(document).unwrap()).collect();
    for step in [1, 301] {
        let mut encoder = Encoder::with_options(Vec::new(), &Options::new().mode(Mode::Syl).coder(Coder::Gzip));
        document.chunks(step).for_each(|piece| encoder.write_all(piece).and_then(|()| encoder.flush()).unwrap());
        stored.push(encoder.finish().unwrap());
    }
    stored.push(document.into());
    stored
}

fn text(xpath: &str, stored: &[u8]) -> Vec<String> {
    Query::parse(xpath).unwrap().text(stored, &Options::new()).map(Result::unwrap).collect()
}

#[test]
fn expressions_have_xpaths_meaning() {
    let filler = "<pad q='0'>filler</pad>".repeat(800);
    let document = format!(
        "<r xmlns='urn:x' v='top'><s id='a'><t>1</t>{filler}<t>2</t><t k='x'>30</t></s><s id='b' n='2'><t>4</t><s id='c'><t>5</t></s>one<!--c-->two</s><db:e db:f='g'/></r>"
    );
    for stored in every_storage(document.as_bytes()) {
        for (xpath, expected) in [
            ("//t", "1,2,30,4,5"),
            ("/r/s/t[1]", "1,4"),
            ("r/s/./t[last()]", "30,4"),
            ("//t[position() < last()]", "1,2"),
            ("//t[. > 1][2]", "30"),
            ("//t[2][. > 1]", "2"),
            ("//t[not(@k)][last()]", "2,4,5"),
            ("//s[t = 5]/@id", "c"),
            ("//s[.//t = 5]/@id", "b,c"),
            ("//s[t != 4]/@id", "a,c"),
            ("//s[t >= 30 or @n and s]/@id", "a,b"),
            ("//s[t > @n]/@id", "b"),
            ("//s[starts-with(t, '4') and contains(., 'onetwo')]/@id", "b"),
            ("//s[@id = 'b']/text()", "one,two"),
            ("//s/text()[2]", "two"),
            ("//s//s//t | //t[@k] | //t[. = 5]", "30,5"),
            ("/r/@*", "top"),
            ("//s[2]/@*[last()]", "2"),
            ("//db:e/@db:f", "g"),
            ("/r/*[3]/@*", "g"),
            ("//s[(t = 9) = not(@n)]/@id", "b"),
            ("//missing", ""),
            ("//t[. = 5]/ancestor::s/@id", "b,c"),
            ("//t[@k]/preceding-sibling::t[1]", "2"),
            ("//t[. = 30]/following::t", "4,5"),
            ("//t[../@id = 'b']", "4"),
            ("//s/t[../t = 1]", "1,2,30"),
            ("(//t)[last() - 1]", "4"),
            ("(//t)[2]/following-sibling::*", "30"),
            ("//s[@n = //t]/@id", "b"),
            ("sum(//t) div count(//t)", "8.4"),
            (
                "concat(name(/*/*[3]), ' ', 1 div 3, ' ', -1e-7, ' ', 12345678901)",
                "db:e 0.333333333333333 -1e-07 12345678901",
            ),
            ("//comment()", "c"),
        ] {
            assert_eq!(text(xpath, &stored).join(","), expected, "{xpath}");
        }
    }
}

#[test]
fn answers_are_those_of_a_parser_in_any_encoding() {
    let body = "<p a='x\r\n\ty&#10;&lt;'>ž&#x17E;&amp;e;&e;\r\n<![CDATA[<&amp;>\r]]>&#13;<?go far?><!--\r\n--></p>"
        .repeat(300);
    let document = |label: &str| {
        format!("<?xml version='1.0' encoding='{label}'?>\r\n<!DOCTYPE r [<!ENTITY e '<no/>'>]><r>{body}</r>")
    };
    let utf16 = format!("\u{FEFF}{}", document("UTF-16")).encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [
        format!("\u{FEFF}{}", document("UTF-8")).into_bytes(),
        encoding_rs::ISO_8859_2.encode(&document("ISO-8859-2")).0.into(),
        utf16,
    ] {
        for stored in every_storage(&bytes) {
            assert_eq!(text("//p", &stored), ["žž&e;\n<&amp;>\n\r"; 300]);
            assert_eq!(text("count(//p/no)", &stored), ["300"]);
            let mut matches = Query::parse("//p").unwrap().xml(&stored[..], &Options::new().ignore_dtd(true));
            assert!(matches.all(|found| found.unwrap()
                == "<p a=\"x  y&#10;&lt;\">žž&amp;e;&e;\n&lt;&amp;amp;&gt;\n&#13;<?go far?><!--\n--></p>"));
            assert_eq!(matches.warning(), None);
        }
    }
}

#[test]
fn constructs_longer_than_a_block_are_whole() {
    let long = "<fake>ž </fake>".repeat(400);
    let document = format!(
        "<r><!--{long}--><a v='{}'><![CDATA[{long}]]></a>{}<a>end</a>{}</r>",
        "v".repeat(5000),
        "<deep>".repeat(2000),
        "</deep>".repeat(2000)
    );
    for stored in every_storage(document.as_bytes()) {
        assert_eq!(text("//a | //fake | //@v", &stored), [long.clone(), "v".repeat(5000), "end".into()]);
    }
}

#[test]
fn positions_restart_in_parents_that_a_skipped_block_opens() {
    let group =
        |name: &str| format!("<g><x>{name}</x>{}</g><g>{0}", "<pad>filler</pad>".repeat(300)) + "<x>late</x></g>";
    for stored in every_storage(format!("<r>{}{}</r>", group("a"), group("b")).as_bytes()) {
        assert_eq!(text("//x[1]", &stored), ["a", "late", "b", "late"]);
    }
}

#[test]
fn containers_that_a_query_does_not_touch_are_not_decoded() {
    struct Shout;
    impl xmlsyl::ValueCodec for Shout {
        fn name(&self) -> &str {
            "shout"
        }
        fn encode(&self, value: &[u8]) -> Option<Vec<u8>> {
            Some(value.to_ascii_uppercase())
        }
        fn decode(&self, bytes: &[u8]) -> Option<Vec<u8>> {
            Some(bytes.to_ascii_lowercase())
        }
    }
    let packed = round_trip(&Options::new().codec(Shout).path("//sky=>shout").unwrap(), &sample("readings.xml"));
    assert_eq!(text("//reading[@id = 'r4001']/@time", &packed), ["2031-04-01T01:00:00Z"]);
    let error = Query::parse("//reading[sky = 'rain']").unwrap().count(&packed[..], &Options::new()).unwrap_err();
    assert_eq!(error.to_string(), "needs the value codec `shout`, which is not registered");

    let document = format!("<r>{}</r>", "<a n='one'><b n='two'/></a>".repeat(1000));
    let options = Options::new().codec(Shout).path("//b/@n=>shout").unwrap();
    assert_eq!(text("/*/a[b]/@n", &round_trip(&options, document.as_bytes())), ["one"; 1000]);
}

#[test]
fn events_are_the_same_from_every_storage() {
    for name in ["article-en.xml", "article-cs.xml", "orders-1250.xml"] {
        let expected: Vec<Event> = Events::new(&sample(name)[..]).map(Result::unwrap).collect();
        assert!(matches!(&expected[..2], [Event::Start { .. }, Event::Attribute { .. }]));
        for stored in every_storage(&sample(name)) {
            assert_eq!(Events::new(&stored[..]).map(Result::unwrap).collect::<Vec<_>>(), expected, "{name}");
        }
    }
}

#[test]
fn malformed_input_gives_what_can_be_read_and_a_warning() {
    for stored in every_storage(format!("<r>{}<p>cut", "<p>a<br>b</p>".repeat(200)).as_bytes()) {
        let mut matches = Query::parse("//p").unwrap().text(&stored[..], &Options::new());
        assert_eq!(matches.by_ref().map(Result::unwrap).collect::<String>(), "ab".repeat(200) + "cut");
        assert!(matches.warning().is_some());
    }
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    for (xpath, cause) in
        [("//a[$x]", "a variable"), ("//namespace::a", "`namespace::`"), ("//a[tokenize(., 'b')]", "`tokenize()`")]
    {
        let error = Query::parse(xpath).unwrap_err().to_string();
        assert!(error.contains(cause) && error.contains("not supported"), "{error}");
    }
    for wrong in ["", "count(1)", "1 | //a", "not()", "//", "//a[", "//a[]", "//a]", "//a['x]", &"a[".repeat(9999)] {
        assert!(Query::parse(wrong).is_err(), "{wrong}");
    }
}
