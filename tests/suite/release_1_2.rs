//! A program written against release 1.2, which uses all that it added to the API and the flags of 1.1. It is never
//! edited: a change that breaks it breaks users.

use xmlsyl::{Coder, Error, Event, Events, Options, Query, Result, Table};

use crate::common::{rows, sample};

const ZIP: &[u8] = include_bytes!("../inputs/export.zip");
const SEVEN_ZIP: &[u8] = include_bytes!("../inputs/Posts.7z");

#[test]
fn the_new_coders() -> Result<()> {
    let play = sample("play.xml");
    for coder in [Coder::Sort, Coder::Tokens] {
        assert_eq!(xmlsyl::decompress(&Options::new().coder(coder).compress(&play)?)?, play);
    }
    Ok(())
}

#[test]
fn readers_take_the_members_of_archives() -> Result<()> {
    let options = Options::new();
    for archive in [ZIP, SEVEN_ZIP, &xmlsyl::compress(ZIP)?] {
        assert_eq!(Query::parse("//row")?.count(archive, &options)?, 2);
        let table = Table::new(Query::parse("//row")?)?.field("id", "@Id")?;
        assert_eq!(rows(table.read(archive, &options)), ["1", "2"]);
        assert!(matches!(Events::new(archive).next(), Some(Ok(Event::Start { name })) if name == "posts"));
    }
    Ok(())
}

#[test]
fn what_cannot_be_read_is_named_after_all_the_rest() -> Result<()> {
    let mut matches = Query::parse("//row/@Id")?.text(&ZIP[..ZIP.len() - 30], &Options::new());
    assert_eq!(matches.by_ref().take(2).collect::<Result<Vec<_>>>()?, ["1", "2"]);
    assert!(matches!(matches.next(), Some(Err(Error::Incomplete { cause, .. })) if !cause.is_empty()));
    Ok(())
}

#[test]
#[cfg(all(unix, feature = "parquet"))]
fn every_flag_is_still_taken() {
    const SHELF: &str = "<s xmlns:d='urn:d'><b y='1920' on='1920-11-01'><t>R.U.R.</t><d:k>1</d:k><d:k>2</d:k></b></s>";
    /// As `schema --json --row` printed it, for users to keep.
    const SCHEMA: &str = r#"{"covers": "all", "columns": [
  {"name": "y", "from": "@y", "type": "int64"},
  {"name": "on", "from": "@on", "type": "date32"},
  {"name": "t", "from": "t", "type": "string"},
  {"name": "d:k", "from": "d:k", "namespace": "urn:d", "list": true, "type": "int64"}
]}
"#;
    const EDITED_SCHEMA: &str = r#"{"covers": "picked", "columns": [
  {"name": "year", "from": "@y", "type": "decimal128(10, 2)"},
  {"name": "t", "members": [{"name": "words", "from": "text()"}]},
  {"name": "markup", "xpath": "t", "type": "xml"},
  {"name": "count", "xpath": "count(*)", "type": "int32"},
  {"name": "file", "from": "filename()"},
  {"name": "misfit", "xpath": "t", "type": "timestamp[ms]"}
]}"#;

    let sandbox = crate::common::Sandbox::new();
    sandbox.write("shelf.xml", SHELF);
    sandbox.write("kept.json", SCHEMA);
    sandbox.write("edited.json", EDITED_SCHEMA);
    sandbox.write("export.zip", ZIP);
    sandbox.write("Posts.7z", SEVEN_ZIP);
    let script = r#"
        set -e
        for coder in sort tokens; do xmlsyl -c --coder $coder doc.xml | xmlsyl -d | cmp - doc.xml; done
        tar -cf - doc.xml shelf.xml | xmlsyl --block-size 1k >all.tar.xsyl
        xmlsyl d -c --member shelf.xml all.tar.xsyl | cmp - shelf.xml
        xmlsyl t --member doc.xml all.tar.xsyl
        xmlsyl c --unpack export.zip; xmlsyl c --unpack --member Posts.xml Posts.7z -o posts.xsyl; cmp export.xsyl posts.xsyl
        xmlsyl train -q --member 'sh*' all.tar.xsyl -o my.syldict
        xmlsyl q --count --member 'sh*' --member doc.xml '/*' all.tar.xsyl
        xmlsyl info --members export.zip | grep -q '88  Posts.xml'
        xmlsyl info --members --json export.zip | tr '{},' '\n\n\n' | grep -E '^"(file|member|size)"' | LC_ALL=C sort
        xmlsyl info --json -v all.tar.xsyl | tr , '\n' | grep -o '"[a-z_]*":' | LC_ALL=C sort -u >keys
        xmlsyl schema --json --no-dtd shelf.xml | tr , '\n' | grep -o '"[a-z_]*":' | LC_ALL=C sort -u >>keys
        for key in needs_release containers path codec before after paths count type example rows
        do grep -qx "\"$key\":" keys; done
        xmlsyl schema shelf.xml | grep -q 'xmlsyl q --parquet'
        xmlsyl schema --row //b --ns n=urn:d --member shelf.xml all.tar.xsyl | grep -q 'list of int64'
        xmlsyl schema --row //b --json shelf.xml >fresh.json
        for flags in '--nested --infer' '--schema kept.json' '--schema fresh.json --bad-values fail'
        do xmlsyl q --jsonl $flags //b shelf.xml; done | uniq
        xmlsyl q -q --jsonl --schema edited.json --bad-values null //b shelf.xml
        xmlsyl q --csv --filename --field y=@y --xml-field t=t //b all.tar.xsyl
        xmlsyl q --parquet //b shelf.xml -o b.parquet; xmlsyl q --parquet -f //b shelf.xml --output b.parquet
        xmlsyl q --parquet //b shelf.xml | cmp - b.parquet; head -c 4 b.parquet
    "#;
    let expected = r#"2
"file":"export.zip"
"member":"Posts.xml"
"size":88
{"y":1920,"on":"1920-11-01","t":"R.U.R.","d:k":[1,2]}
{"year":1920.00,"t":{"words":"R.U.R."},"markup":"<t>R.U.R.</t>","count":3,"file":"shelf.xml","misfit":null}
y,t,filename
1920,<t>R.U.R.</t>,all.tar.xsyl/shelf.xml
PAR1"#;
    assert_eq!(sandbox.shell(script).text(), expected);
}
