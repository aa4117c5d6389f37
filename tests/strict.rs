//! `strict` refuses what is not well-formed, and says where and why.

mod common;

use std::io::Write;

use common::*;
use xmlsyl::{Encoder, Error, Options};

/// The same whether it arrives whole or a byte at a time.
fn verdict(input: &[u8]) -> Option<String> {
    let options = Options::new().fast().strict(true);
    let mut encoder = Encoder::with_options(Vec::new(), &options);
    let written = input.chunks(1).try_for_each(|byte| encoder.write_all(byte)).map_err(Error::from);
    let verdict = options.compress(input).err().map(|error| error.to_string());
    assert_eq!(written.and_then(|()| encoder.finish()).err().map(|error| error.to_string()), verdict);
    verdict
}

#[test]
fn well_formed_documents_pass() {
    let odd = "\u{FEFF}<?xml\nversion='1.0'?><!DOCTYPE a [<!ENTITY e 'x>'>]><a b = ']]>'>&e;&#x10000;<![CDATA[<&]]><?p?></a >\r\n<!---->";
    for input in
        ["article-cs.xml", "article-en.xml", "orders-1250.xml", "play.xml"].map(sample).into_iter().chain([odd.into()])
    {
        assert_eq!(verdict(&input), None);
    }
}

#[test]
fn each_fault_has_its_line_column_and_cause() {
    let padding = format!("<!--{}-->\r\n", "ž".repeat(200));
    for (input, column, cause) in [
        (&b"<a><b></a>"[..], 7, "expected </b>, found </a>"),
        (b"<a>1 < 2</a>", 6, "`<` starts no tag"),
        (b"<a>R&D</a>", 5, "`&` starts no valid reference"),
        (b"<a>&#0;</a>", 4, "`&` starts no valid reference"),
        (b"<a>&nbsp;</a>", 4, "the entity `nbsp` is not declared"),
        (b"<a x='1' x='2'/>", 1, "the attribute `x` is given twice"),
        (b"<a x=1/>", 1, "a start tag is unfinished"),
        (b"<a>\xC5\xBE\xFF</a>", 5, "bytes that are not valid"),
        (b"<a>\x01</a>", 4, "the character U+0001"),
        (b"<a>]]></a>", 4, "`]]>` in text"),
        (b"<a/><b/>", 5, "a second root element"),
        (b"<a/> x", 6, "text outside the root element"),
        (b"<a><!-- -- --></a>", 4, "`--` inside a comment"),
        (b"<a><![CDATA[</a>", 4, "`<![CDATA[` is never closed"),
        (b"<?xml version='1.0'?><a/>", 1, "an XML declaration that is not at the very start"),
        (b"<a>", 4, "<a> is never closed"),
        (b"", 1, "there is no root element"),
    ] {
        let found = verdict(&[padding.as_bytes(), input].concat()).unwrap_or_default();
        assert!(
            found.starts_with(&format!("not well-formed at line 2, column {column}: {cause}")),
            "{}: {found}",
            input.escape_ascii()
        );
    }
}
