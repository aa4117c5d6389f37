//! A column is its namespace and local name, nothing is lost unannounced, and the library gives what the command does.

use std::io::Cursor;

use proptest::prelude::*;
use serde_json::{Value, json};
use xmlsyl::{Error, Options, Query, Schema, Table, TableFormat, TableSource};

use crate::common::*;

fn table(row: &str) -> Table {
    Table::new(Query::parse(row).unwrap()).unwrap()
}

fn sources(documents: &[&str]) -> Vec<TableSource<Cursor<String>>> {
    documents
        .iter()
        .enumerate()
        .map(|(number, &xml)| TableSource::new(number.to_string(), Cursor::new(xml.into())))
        .collect()
}

/// The rows of all the `documents`, and the warnings.
fn read(table: &Table, documents: &[&str]) -> (Vec<Value>, String) {
    let (mut batches, mut lines) = (table.read_all(sources(documents), &Options::new()), Vec::new());
    batches.write_to(&mut lines, TableFormat::JsonLines).unwrap();
    let rows = str::from_utf8(&lines).unwrap().lines().map(|line| serde_json::from_str(line).unwrap());
    (rows.collect(), batches.warnings().join("\n"))
}

#[test]
fn prefixes_that_change_places_mix_no_columns() {
    let documents = [
        "<o xmlns:a='urn:s' xmlns:b='urn:b'><a:id>S1</a:id><b:id>B1</b:id><id>N1</id></o>",
        "<o xmlns:b='urn:s' xmlns:a='urn:b'><b:id>S2</b:id><a:id>B2</a:id><id xmlns='urn:d'>D2</id></o>",
    ];
    let expected = [
        json!({"a:id": "S1", "b:id": "B1", "id": "N1", "id_": null}),
        json!({"a:id": "S2", "b:id": "B2", "id": null, "id_": "D2"}),
    ];
    let joined = format!("<r>{}</r>", documents.concat());
    for request in [table("//o"), table("//o").infer(true), table("//o").nested(true)] {
        let json = request.survey(sources(&documents), &Options::new()).unwrap().schema().unwrap().to_json();
        for request in [table("//o").schema(Schema::from_json(json).unwrap()).unwrap(), request] {
            assert_eq!(read(&request, &documents), (expected.to_vec(), String::new()));
            assert_eq!(read(&request, &[&joined]).0, expected);
        }
    }
}

#[test]
fn many_prefixes_or_namespaces_make_no_long_names() {
    let declarations = String::from_iter((0..20_000).map(|n| format!(" xmlns:p{n}='urn:a'")));
    let rows = String::from_iter((0..20_000).map(|n| format!("<row><p{n}:v>{n}</p{n}:v></row>")));
    let xml = format!("<r{declarations}>{rows}</r>");
    let (rows, _) = read(&table("//row").nested(true).infer(true), &[&xml]);
    assert_eq!(rows[19_999], json!({"p0:v": 19_999}));
    let xml = format!("<row>{}</row>", String::from_iter((0..3000).map(|n| format!("<v xmlns='urn:{n}'>{n}</v>"))));
    let (rows, _) = read(&table("//row").nested(true), &[&xml]);
    assert_eq!((&rows[0]["v__"], &rows[0]["v_2999"]), (&json!("2"), &json!("2999")));
}

#[test]
fn stray_text_is_kept_beside_the_columns_wherever_it_comes() {
    for (place, stray) in [(0, ";"), (17, "oops"), (29, ">")] {
        let row = |n: usize| format!("<a><v>{n}</v>{}\n<w><x>1</x></w></a>", if n == place { stray } else { "" });
        let (rows, warnings) =
            read(&table("//a").nested(true).infer(true), &[&format!("<r>{}</r>", String::from_iter((0..30).map(row)))]);
        assert_eq!((&rows[place], &*warnings), (&json!({"v": place, "w": {"x": 1}, "text": stray}), ""));
        assert_eq!(rows[5], json!({"v": 5, "w": {"x": 1}, "text": null}));
    }
}

#[test]
fn a_map_of_many_keys_costs_no_other_column() {
    let keys = String::from_iter((0..66_000).map(|n| format!("<k{n}/>")));
    let xml = format!("<r><a><m>{keys}</m></a><a><p><v>9.5</v></p></a></r>");
    let (rows, warnings) = read(&table("//a").nested(true), &[&xml]);
    assert!(rows[1] == json!({"m": null, "p": {"v": "9.5"}}) && warnings.contains("given as XML"), "{warnings}");
}

#[test]
fn what_a_table_cannot_keep_is_named_with_the_flag_that_does() {
    for (flags, xml, named, remedy, kept) in [
        ("--nested //d", "<d><k>a</k><s>b</s><k>c</k></d>", "order of `k`", "--xml-field", ""),
        ("--nested /r/*", "<r><node id='5'/><way id='5'/></r>", "`node`, `way`", "--row-name", r#""element":"way""#),
        ("--infer //p", "<r><p v='1.1'/><p v='1.10'/></r>", "`v`", "--type v=string", r#""1.10""#),
        ("--infer --nested /r", "<r><p v='1.1'/><p v='1.10'/></r>", "`p/v`", "--type p/v=string", r#""1.10""#),
        ("//d", "<d v='1'><m k='zone'/></d>", "`m/@k`", "--nested", "zone"),
    ] {
        let run = |more: &str| Sandbox::new().pipe(format!("q --jsonl {flags} {more}").trim(), xml.as_bytes());
        let warning = run("").stderr;
        assert!(warning.contains(named) && warning.contains(remedy), "{warning}");
        if !kept.is_empty() {
            let run = run(remedy);
            assert!(run.stderr.is_empty() && run.text().contains(kept), "{remedy}");
        }
    }
    assert_eq!(read(&table("//p").infer(true), &["<r><p v='1.10'/><p v='2.25'/><p v='3'/></r>"]).1, "");
}

#[test]
fn cells_names_and_parquet_draw_on_the_memory_limit() {
    let sparse = String::from_iter((0..30_000).map(|n| format!("<i><k{0}>1</k{0}></i>", n % 2000)));
    let wide = String::from_iter((0..4000).map(|n| format!("<k{n}/>")));
    let long = "n".repeat(10_000);
    let deep = format!(
        "{}{}{}",
        format!("<{long}>").repeat(25),
        &wide[..wide.find("<k400/>").unwrap()],
        format!("</{long}>").repeat(25)
    );
    for (content, what) in [(sparse, "batch"), (wide, "Parquet"), (deep, "Parquet")] {
        let xml = format!("<row>{content}</row>");
        let mut batches = table("/row").nested(true).read(xml.as_bytes(), &Options::new().memory_limit(100 << 20));
        let error = batches.write_to(Vec::new(), TableFormat::Parquet).unwrap_err();
        assert!(matches!(error, Error::MemoryLimit { .. }) && error.to_string().contains(what), "{error}");
    }
}

#[test]
fn typed_and_nested_values_come_as_text_or_as_arrow() {
    let xml = &b"<r><a n='1' at='2022-09-17 08:00:01 +0100'><p c='x'>5</p></a><a/></r>"[..];
    let batch = table("//a").nested(true).infer(true).read(xml, &Options::new()).next().unwrap().unwrap();
    let row = |row: usize| Vec::from_iter(batch.columns().iter().flat_map(|column| column.values(row)));
    assert_eq!((row(0), row(1)), (vec!["1", "2022-09-17T07:00:01Z", r#"{"c":"x","text":5}"#], vec![]));
    let batch = batch.into_arrow().unwrap();
    assert_eq!((batch.num_rows(), batch.column(0).data_type().to_string()), (2, "Int64".into()));
}

#[test]
#[cfg_attr(not(unix), ignore = "needs sh")]
fn the_suggested_command_reads_what_schema_has_read() {
    let thai = "<สินค้า><รายการ n='1'/><รายการ n='2'/></สินค้า>";
    for (xml, setup, inputs, rows) in [
        (thai, "cp a.xml 'น้ำ.xml'", "น้ำ.xml", 2),
        ("<r><ک\u{200C}ب n='1'/><ک\u{200C}ب n='2'/></r>", "cp a.xml \"$(printf 'x\\344\\033 $y.xml')\"", "x*", 2),
        (thai, "for n in 1 2 3 4 5 6; do cp a.xml ./-$n.xml; done", "-- -?.xml", 12),
        (thai, "cp a.xml ./-b.xml; tar cf in.tar -- a.xml -b.xml", "--member=-b.xml in.tar", 2),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("a.xml", xml);
        let shown = sandbox.shell(&format!("{setup}; xmlsyl schema {inputs}")).text();
        let command = shown.lines().last().unwrap();
        sandbox.shell(command).ok();
        let as_lines = command.replace("--parquet", "--jsonl");
        assert_eq!(sandbox.shell(as_lines.rsplit_once(" -o ").unwrap().0).text().lines().count(), rows, "{command}");
    }
}

/// A row, in a spelling that `style` picks and that means the same whatever it is.
fn spelled(content: &mut Random, style: &mut Random, depth: usize) -> String {
    let mut prefixes = ["a", "b", "c"];
    prefixes.rotate_left(style.below(3));
    let mut declarations = format!(" xmlns:{}='urn:0' xmlns:{}='urn:1'", prefixes[0], prefixes[1]);
    let (namespace, local) = (content.below(2), *content.pick(&["v", "w"]));
    let name = if style.below(3) == 0 {
        declarations += &format!(" xmlns='urn:{namespace}'");
        local.to_owned()
    } else {
        format!("{}:{local}", prefixes[namespace])
    };
    let value = |content: &mut Random, style: &mut Random| {
        let letters = content.pick(&["1", "2.5", "x y", "é"]).chars();
        String::from_iter(
            letters.map(|letter| if style.below(3) == 0 { format!("&#{};", letter as u32) } else { letter.into() }),
        )
    };
    let quote = *style.pick(&["'", "\""]);
    let attribute = format!(" {}:k={quote}{}{quote}", prefixes[content.below(2)], value(content, style));
    let inside = match content.below(depth + 1) {
        0 => value(content, style),
        children => {
            (0..children).map(|_| spelled(content, style, depth - 1) + *style.pick(&["", "\n  ", "\t"])).collect()
        }
    };
    format!("<{name}{declarations}{attribute}>{inside}</{name}>")
}

/// Each value with the places of the columns that it lies in, since their names have prefixes.
fn values(xml: &str, request: &Table) -> String {
    let mut csv = Vec::new();
    request.read(xml.as_bytes(), &Options::new()).write_to(&mut csv, TableFormat::JsonLines).unwrap();
    let text = String::from_utf8(csv).unwrap();
    text.split("\":").map(|piece| piece.rsplit_once('"').map_or(piece, |(before, _name)| before)).collect()
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn respelling_a_document_changes_no_value(seed: u64, styles: [u64; 2]) {
        let [first, second] = styles.map(|style| {
            let (mut content, mut style) = (Random(seed | 1), Random(style | 1));
            format!("<r>{}</r>", String::from_iter((0..6).map(|_| spelled(&mut content, &mut style, 3))))
        });
        let request = table("/r/*").nested(true).infer(true).row_name(true);
        prop_assert_eq!(values(&first, &request), values(&second, &request), "{}\n{}", first, second);
    }
}
