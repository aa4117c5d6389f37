//! Whole records: `schema`, nested and typed tables, and Parquet. Python's tests read the Parquet back.

use crate::common::*;
use proptest::prelude::*;
use serde_json::{Value, json};

fn parsed(lines: &str) -> Value {
    lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()).collect()
}

/// The rows, and the warnings. They are the same from columns in several blocks.
fn table(flags: &str, xml: &str) -> (Value, String) {
    let (sandbox, command) = (Sandbox::new(), format!("q --jsonl {flags}"));
    let packed = xmlsyl::Options::new().fast().block_size(1024).unwrap().compress(xml.as_bytes()).unwrap();
    let [plain, packed] = [xml.as_bytes(), &packed].map(|input| sandbox.pipe(&command, input));
    assert_eq!((plain.status, &plain.stdout), (Some(0), &packed.stdout), "{}", plain.stderr);
    (parsed(str::from_utf8(&plain.stdout).unwrap()), plain.stderr)
}

#[test]
fn each_shape_of_xml_has_its_shape_of_column() {
    let nil = "xmlns:i='http://www.w3.org/2001/XMLSchema-instance'";
    for (rows, expected) in [
        ("<a n='1'><p c='x'>5</p></a><a/>", json!([{"n": "1", "p": {"c": "x", "text": "5"}}, {"n": null, "p": null}])),
        (
            "<a><l><i>x</i></l></a><a><l><i/><i>z</i></l></a><a><l> </l></a>",
            json!([{"l": {"i": ["x"]}}, {"l": {"i": ["", "z"]}}, {"l": {"i": []}}]),
        ),
        (
            "<a><t>x</t></a><a><t><u>y</u></t></a>",
            json!([{"t": {"u": null, "text": "x"}}, {"t": {"u": "y", "text": null}}]),
        ),
        ("<a><t>H<s>2</s>O</t></a>", json!([{"t": "H2O"}])),
        (
            "<a><t l='en'>H<s>2</s></t></a><a><t> </t></a>",
            json!([{"t": {"l": "en", "text": "H2"}}, {"t": {"l": null, "text": " "}}]),
        ),
        ("<a id='1'><id>2</id><ID>3</ID></a>", json!([{"id": "1", "id_": "2", "ID__": "3"}])),
        ("<a><p:v xmlns:p='u'>1</p:v></a><a><q:v xmlns:q='u'>2</q:v></a>", json!([{"p:v": "1"}, {"p:v": "2"}])),
        (
            "<a><v i:nil='true'/></a><a><v i:nil='false'/></a><a><v i:nil='1'>x</v></a>",
            json!([{"v": null}, {"v": ""}, {"v": "x"}]),
        ),
        ("<a><v i:nil='true'/></a><a><v i:nil='true' why='x'/></a>", json!([{"v": null}, {"v": {"why": "x"}}])),
        ("<a>just text</a>", json!([{"text": "just text"}])),
    ] {
        assert_eq!(table("--nested //a", &format!("<r {nil}>{rows}</r>")), (expected, String::new()), "{rows}");
    }
}

#[test]
fn what_a_nested_table_leaves_out_or_keeps_as_xml_is_announced() {
    let (rows, warning) = table("--nested //a", "<a><t>see <l to='x'>here</l></t></a>");
    assert!(rows == json!([{"t": "see here"}]) && warning.contains("`t/l/@to`"), "{warning}");
    let (rows, warning) = table("--nested /a", &format!("<a>{}<b c='d'/>{}</a>", "<n>".repeat(40), "</n>".repeat(40)));
    assert!(rows.to_string().contains(r#"<n><b c=\"d\"/></n>"#) && warning.contains("30 levels"), "{warning}");
    let wide =
        |prefix: &str| (0..5000).map(|number| format!("<{prefix}{number}>v</{prefix}{number}>")).collect::<String>();
    let (rows, warning) = table("--nested /a", &format!("<a><w>{}</w></a>", wide("c")));
    assert!(rows[0]["w"] == format!("<w>{}</w>", wide("c")) && warning.contains("4096 columns"), "{warning}");
    let (rows, warning) = table("--nested /a", &format!("<a>{}</a>", wide("c")));
    assert!(rows[0].as_object().unwrap().len() == 4096 && warning.contains("`c4096`"), "{warning}");
}

#[test]
fn types_come_from_all_the_rows_with_or_without_fields() {
    let row =
        |number| format!("<a n='{number}' on='2024-02-29'><v>{number}</v><at>2024-03-05T12:00:00.50+02:00</at></a>");
    let xml = format!("<r>{}<a><v>0.5</v><late>true</late></a></r>", (0..2000).map(row).collect::<String>());
    let first = json!({"n": 0, "on": "2024-02-29", "v": 0.0, "at": "2024-03-05T10:00:00.5Z", "late": null});
    for flags in ["--infer //a", "--infer --nested //a"] {
        let (rows, warning) = table(flags, &xml);
        assert_eq!((&rows[0], &rows[2000]["late"], &*warning), (&first, &json!(true), ""));
    }
    let (rows, _) = table("--infer //a --field v[]=v --field n=count(*) --xml-field x=v --limit 2", &xml);
    assert_eq!(rows, json!([{"v": [0], "n": 2, "x": "<v>0</v>"}, {"v": [1], "n": 2, "x": "<v>1</v>"}]));
    let csv = Sandbox::new().pipe("q --csv --nested --infer //a", b"<r><a n='-1'><p c='=x'>5</p></a><a/></r>").text();
    assert_eq!(csv, "n,p\n-1,\"{\"\"c\"\":\"\"=x\"\",\"\"text\"\":5}\"\n,\n");
}

#[test]
fn a_kept_schema_fixes_the_columns_and_says_what_does_not_fit() {
    let sandbox = Sandbox::new();
    sandbox.write("s.json", sandbox.pipe("schema --json --row //a", b"<a><n>1</n><t>x</t><t>y</t></a>").ok());
    sandbox.write("feb.xml", "<r><a><n>2</n><new/></a><a><n>many</n></a><a><n>few</n></a></r>");
    sandbox.run("q -q --jsonl --schema s.json //a feb.xml").fails(1, "feb.xml: row 1, field 'n': 'many'");
    let run = sandbox.run("q --jsonl --schema s.json --bad-values null --filename //a feb.xml");
    assert_eq!(parsed(str::from_utf8(&run.stdout).unwrap())[1], json!({"n": null, "t": [], "filename": "feb.xml"}));
    assert!(["`new`", "2 values", "feb.xml, row 2"].iter().all(|part| run.stderr.contains(part)), "{}", run.stderr);
    for (schema, place) in [
        ("{\n\"columns\": [,", "line 2 column 13"),
        (r#"{"columns": [{"name": "a", "members": [{"name": "b", "type": "int65"}]}]}"#, "columns[0].members[0].type"),
        (r#"{"columns": [{"name": "a"}, {"name": "a"}]}"#, "columns[1]"),
    ] {
        sandbox.write("bad.json", schema);
        sandbox.run("q --csv --schema bad.json //a feb.xml").fails(1, place);
    }
}

#[test]
fn every_type_of_a_schema_is_printed_as_it_was_meant() {
    for (name, text, expected) in [
        ("uint64", "18446744073709551615", json!(u64::MAX)),
        ("float32", "0.1", json!(0.1)),
        ("float64", "NaN", json!("NaN")),
        ("decimal128(5, 2)", "-.5", json!(-0.5)),
        ("time32[ms]", "01:02:03.040", json!("01:02:03.04")),
        ("timestamp[s]", "1969-12-31 23:59:59", json!("1969-12-31T23:59:59")),
        ("duration[ms]", "-PT1M0.5S", json!("-PT60.5S")),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("s.json", json!({"columns": [{"name": "v", "from": "text()", "type": name}]}).to_string());
        let rows = sandbox.pipe("q --jsonl --schema s.json /a", format!("<a>{text}</a>").as_bytes()).text();
        assert_eq!(parsed(&rows)[0]["v"], expected);
    }
}

#[test]
#[cfg_attr(not(unix), ignore = "needs sh")]
fn schema_shows_the_paths_and_a_command_that_works() {
    let sandbox = Sandbox::new();
    sandbox.write("it's.xml", sample("readings.xml"));
    let shown = sandbox.shell("xmlsyl schema *.xml").text();
    let line = |name: &str| {
        shown.lines().find(|line| line.trim_start().starts_with(name)).unwrap().split_whitespace().collect::<Vec<_>>()
    };
    assert_eq!((line("reading ")[1], line("temperature")[2]), ("700", "float64"), "{shown}");
    sandbox.shell(shown.lines().last().unwrap()).ok();
    assert!(sandbox.read("reading.parquet").ends_with(b"PAR1"));
    let described = parsed(&sandbox.pipe("schema --json", b"<r><a n='\xC2\x9B'/><a/></r>").text());
    assert_eq!((&described[0]["rows"], &described[0]["paths"][2]["count"]), (&json!(["/r/a"]), &json!(1)));
    assert!(sandbox.pipe("schema", b"<a n='\xC2\x9B'/>").text().contains("\\u{9b}"));
}

#[test]
fn a_file_named_schema_is_compressed_as_release_1_1_did() {
    let sandbox = Sandbox::new();
    sandbox.write("schema", "<a/>");
    assert!(sandbox.run("schema").stderr.contains("taken as the file"));
    assert_eq!(sandbox.run("d -c schema.xsyl").ok(), b"<a/>");
}

#[test]
#[cfg_attr(not(unix), ignore = "needs sh")]
fn a_block_of_many_stretches_gives_the_same_rows_on_any_number_of_threads() {
    let sandbox = Sandbox::new();
    let row =
        |id: usize| format!("<a id='{id}'>\n <b>{}</b>{}</a>\n", "word ".repeat(id % 7), "<c>1</c>".repeat(id % 3));
    sandbox.write("a.xml", format!("<r>{}</r>", (0..30_000).map(row).collect::<String>()));
    sandbox.run("c -2 a.xml").ok();
    for query in ["--jsonl --nested --infer //a", "--csv //a --field b=b", "//a[c]"] {
        let expected = sandbox.run(&format!("q {query} a.xml")).ok();
        for threads in [1, 2, 5] {
            assert!(sandbox.run(&format!("q -T{threads} {query} a.xml.xsyl")).ok() == expected, "{query} {threads}");
        }
    }
    if cfg!(target_os = "linux") {
        sandbox.shell("xmlsyl q -T2 --jsonl --nested //a a.xml.xsyl a.xml >/dev/full").fails(1, "No space");
    }
}

#[test]
fn parquet_is_written_whole_or_not_at_all() {
    let sandbox = Sandbox::new();
    sandbox.write("a.xml", sample("readings.xml"));
    sandbox.write("b.xml", b"\0\0\0 no XML");
    let run = sandbox.run("q --parquet //reading a.xml b.xml -o a.parquet");
    assert!(run.status == Some(1) && run.stderr.contains("not written"), "{}", run.stderr);
    sandbox.run("q --parquet //reading a.xml -f -o a.xml").fails(1, "the output is the input");
    sandbox.run("q --csv //reading a.xml -o a.csv").fails(2, "no -o");
    assert_eq!(sandbox.names(), ["a.xml", "b.xml", "doc.xml"]);
    sandbox.run("q --parquet //reading a.xml -o a.parquet").ok();
    sandbox.run("q --parquet //reading a.xml -o a.parquet").fails(1, "already exists");
    assert_eq!(sandbox.pipe("q --parquet //reading", &sample("readings.xml")).ok(), sandbox.read("a.parquet"));
}

/// An element whose values are all `@`, to be numbered. It has children or text, and never both.
fn element() -> impl Strategy<Value = String> {
    let with = |content: BoxedStrategy<String>| {
        ("(a|b|A|text|p:a)", prop::sample::subsequence(vec![" a='@'", " b='@'", " text='@'"], 0..3), content)
            .prop_map(|(name, attributes, content)| format!("<{name}{}>{content}</{name}>", attributes.concat()))
    };
    with("(|@| |<!\\[CDATA\\[@\\]\\]>|<!---->@)".boxed()).prop_recursive(5, 40, 4, move |inner| {
        with(prop::collection::vec(inner, 1..4).prop_map(|children| children.join("\n")).boxed())
    })
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn every_value_of_a_document_is_in_its_row_once(rows in prop::collection::vec(element(), 1..8)) {
        let numbered = |row: &String| row.split('@').enumerate().map(|(number, piece)| format!("[{number}]{piece}")).collect::<String>()[3..].to_owned();
        let xml = format!("<r xmlns:p='u'>{}</r>", rows.iter().map(numbered).collect::<String>());
        let (found, warning) = table("--nested /r/*", &xml);
        prop_assert!(warning.split("; ").filter(|part| part.contains('`')).all(|part| part.contains("the order of") || part.contains("which rows")), "{}", warning);
        for (row, found) in rows.iter().zip(found.as_array().unwrap()) {
            for number in 1..=row.matches('@').count() {
                prop_assert_eq!(found.to_string().matches(&format!("\"[{number}]\"")).count(), 1, "{}", xml);
            }
        }
    }
}
