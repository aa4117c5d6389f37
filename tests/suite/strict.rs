//! `strict` refuses what is not well-formed, and says where and why.

use std::io::Write;

use crate::common::*;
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

#[test]
fn the_doctype_its_entities_and_the_declaration_are_checked() {
    for (input, cause) in [
        ("<?xml version='1.0' encoding='8:x'?><a/>", "another value of `encoding`"),
        ("<?xml version='1.0' encoding='UTF-16'?><a/>", "not in UTF-16"),
        ("<!DOCTYPE a public 'x'><a/>", "expected `PUBLIC`"),
        ("<!DOCTYPE a [<!ELEMENT a (b|c,d)>]><a/>", "expected `)`"),
        ("<!DOCTYPE a []><a>&x;</a>", "`x` is not declared"),
        ("<!DOCTYPE a [<!ENTITY x '&x;'>]><a>&x;</a>", "refers to itself"),
        ("<!DOCTYPE a [<!ENTITY x '<b>'>]><a>&x;</b></a>", "never closed"),
        ("<!DOCTYPE a [<!ENTITY x '<b/>'>]><a c='&x;'/>", "in an attribute"),
    ] {
        assert!(
            verdict(input.as_bytes()).is_some_and(|found| found.contains(cause)),
            "{input}: {:?}",
            verdict(input.as_bytes())
        );
    }
}

#[test]
#[ignore = "needs the W3C suite under XMLSYL_CORPUS"]
fn the_w3c_cases_that_need_no_external_file_get_their_verdicts() {
    let (folder, mut tried, mut wrong) =
        (std::path::PathBuf::from(std::env::var_os("XMLSYL_CORPUS").unwrap()).join("conformance"), 0, Vec::new());
    // The fifth edition allows more letters in names.
    let cases = "//TEST[@TYPE != 'error'][not(@ENTITIES != 'none') or @TYPE != 'not-wf'][not(@EDITION) or contains(@EDITION, '5')]";
    let table = xmlsyl::Table::new(xmlsyl::Query::parse(cases).unwrap())
        .unwrap()
        .field("file", "@URI")
        .unwrap()
        .field("type", "@TYPE")
        .unwrap();
    for catalogue in ["oasis/oasis", "japanese/japanese", "sun/sun-valid", "sun/sun-invalid", "sun/sun-not-wf"]
        .map(|name| folder.join(name).with_extension("xml"))
    {
        for batch in table.read(std::fs::File::open(&catalogue).unwrap(), &Options::new()).map(Result::unwrap) {
            for row in 0..batch.rows() {
                let [file, kind] = [0, 1].map(|column| batch.columns()[column].values(row).next().unwrap());
                let Ok(input) = std::fs::read(catalogue.with_file_name(file)) else { continue };
                let found = Options::new().fast().strict(true).compress(&input).err();
                wrong.extend((found.is_some() != (kind == "not-wf")).then(|| format!("{file}: {found:?}")));
                tried += 1;
            }
        }
    }
    println!("{tried} cases");
    assert!(tried > 300 && wrong.is_empty(), "{wrong:#?}");
}
