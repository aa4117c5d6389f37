//! Columns that are found, and not named, drop nothing unannounced.

use crate::common::*;
use xmlsyl::{Options, Query, Table};

/// The table as CSV, and the warning.
fn found(arguments: &str, xml: &str) -> (String, String) {
    let run = Sandbox::new().pipe(&format!("q --csv {arguments}"), xml.as_bytes());
    assert!(run.stderr.lines().count() <= 1, "{}", run.stderr);
    let warning = run.stderr.clone();
    (run.text(), warning)
}

#[test]
fn inline_markup_gives_the_string_value_and_moves_no_column() {
    let xml = "<d><a><t>H<sub>2</sub>O</t><n>1</n><u>x<i>y</i></u></a><a>by <n>2</n><t>ice</t></a></d>";
    assert_eq!(found("//a", xml), ("n,t,u,a\n1,H2O,xy,\n2,ice,,by 2ice\n".into(), String::new()));
}

#[test]
fn one_warning_names_all_that_is_left_out() {
    let first = "<p id='1'><tag k='v'/><home><city>Brno</city></home><t>a<b href='x'/></t></p>";
    let late = "<p late='1'>own<mail/><t>1</t><t>2</t><tag><b>bold</b></tag></p>";
    let (table, warning) = found("//p", &format!("<r>{}{late}</r>", first.repeat(1000)));
    assert!(table.starts_with("id,tag,t\n1,,a\n") && table.ends_with(",bold,1\n"));
    for name in
        ["`tag/@k`", "`home`", "`t/b/@href`", "`@late`", "`mail`", "`text()`", "the first `t`", "tags of `tag/b`"]
    {
        assert!(warning.contains(name), "{name}: {warning}");
    }
}

#[test]
fn the_limit_on_columns_is_stated() {
    let (table, warning) =
        found("/a", &format!("<a>{}</a>", (0..4300).map(|n| format!("<k{n}>1</k{n}>")).collect::<String>()));
    assert!(table.contains("k4095\n") && !warning.contains("later row"));
    assert!(warning.contains("`k4096`") && warning.contains("and 104 more, past the limit of 4096"), "{warning}");
}

#[test]
fn one_namespace_under_any_prefix_is_one_column() {
    let rows = "<P><a:N a:k='0'>1</a:N></P>".repeat(1000) + "<P><b:N>2</b:N></P><P><N xmlns='urn:p'>3</N><N/></P>";
    let (table, warning) = found("//P", &format!("<r xmlns:a='urn:p' xmlns:b='urn:p'>{rows}</r>"));
    assert!(table.starts_with("a:N\n1\n") && table.ends_with("1\n2\n3\n") && warning.contains("`a:N/@a:k`"));
}

#[test]
fn position_counts_the_rows_and_last_is_refused() {
    assert_eq!(found("//a --field n=position()", "<r><a/><g><a/></g><a/></r>").0, "n\n1\n2\n3\n");
    Sandbox::new().run("q --csv //a --field n=last() doc.xml").fails(2, "last()");
    Sandbox::new().run("q --csv //a --field n=position() --blocks 1.. doc.xml").fails(2, "position()");
}

#[test]
fn a_batch_is_small_whether_its_rows_are_long_or_wide() {
    let long = format!("<p><t>{}</t></p>", "word ".repeat(8000)).repeat(400);
    let wide: String =
        (0..6000).map(|row| format!("<p a{}='1' a{}='1'/>", row * 2 % 2000, (row * 2 + 1) % 2000)).collect();
    for (rows, count, most) in [(long, 400, 120), (wide, 6000, 1000)] {
        let xml = format!("<r>{rows}</r>");
        let batches = Table::new(Query::parse("//p").unwrap())
            .unwrap()
            .read(xml.as_bytes(), &Options::new().memory_limit(32 << 20));
        let sizes: Vec<usize> = batches.map(|batch| batch.unwrap().rows()).collect();
        assert!(sizes.iter().sum::<usize>() == count && sizes.iter().all(|&size| size <= most), "{sizes:?}");
    }
}
