//! Queries over many rows: what is shared between them is worked out once, and what lies behind them is forgotten.

use crate::common::*;
use xmlsyl::{Error, Options, Query, Table};

#[test]
fn a_field_from_the_header_streams() {
    let xml = format!("<c v='0'><head vendor='v1'><t>T</t></head>{}</c>", "<b id='1'/>\n".repeat(300_000));
    for field in [
        "/c/head/@vendor",
        "//head/@vendor",
        "../head/@vendor",
        "ancestor::c/head/t",
        "/c/@v",
        "preceding-sibling::head[1]/t",
    ] {
        let table = Table::new(Query::parse("/c/b").unwrap()).unwrap().field("f", field).unwrap();
        let rows = rows(table.read(xml.as_bytes(), &Options::new().memory_limit(16 << 20)));
        assert!(
            rows.len() == 300_000 && ["v1", "T", "0"].contains(&&*rows[0]) && rows.iter().all(|row| *row == rows[0]),
            "{field}"
        );
    }
}

/// In quadratic time, each of these would take many minutes.
#[test]
fn means_maxima_joins_and_siblings_do_not_start_afresh_for_each_row() {
    let rows: String = (0..100_000).map(|n| format!("<a id='n{n}' ref='n{}'><v>{n}</v></a>", 2 * n)).collect();
    let xml = format!("<r><h/>{rows}</r>");
    for (xpath, count) in [
        ("//a[v > sum(//v) div count(//v)]", 50_000),
        ("//a[not(v < ../a/v)]", 1),
        ("//a[number(v) = //v and string(@ref) != //@id]", 100_000),
        ("//a[@ref = ../a/@id]", 50_000),
        ("//v[../@ref = ancestor::r//@id]", 50_000),
        ("//a/following-sibling::a", 99_999),
        ("//a/following::v", 99_999),
        ("//a[preceding-sibling::a][following-sibling::a[last()]]", 99_998),
        ("//a[preceding-sibling::h[1]][not(following-sibling::h)]", 100_000),
        ("//a[count(preceding-sibling::a) mod 2 = 0][count(preceding::v) < 10]", 5),
        ("//a[not(@id = preceding::a/@ref)]", 50_001),
        ("//a[not(v < following-sibling::a/v)]", 1),
    ] {
        assert_eq!(Query::parse(xpath).unwrap().count(xml.as_bytes(), &Options::new()).unwrap(), count, "{xpath}");
    }
}

fn elements(random: &mut Random, depth: usize) -> String {
    let element = |_| {
        let (name, value) = (*random.pick(&["a", "a", "b", "b", "b", "h"]), random.below(40));
        let inside = if depth < 3 && random.below(12) == 0 { elements(random, depth + 1) } else { value.to_string() };
        format!("<{name} k='{}'>{inside}</{name}>", random.below(30))
    };
    (0..[120, 40, 5, 2][depth]).map(element).collect()
}

#[test]
fn forgetting_changes_no_answer() {
    let mut random = Random(5);
    let xml = format!("<r k='3'>{}</r>", elements(&mut random, 0));
    let packed = Options::new().fast().block_size(1024).unwrap().compress(xml.as_bytes()).unwrap();
    let steps = "/r / //h .. ../.. ancestor::a h a * @k text() .//h preceding-sibling::h preceding-sibling::a[1] preceding::h[2] \
                 following-sibling::h[1] following::a[1] h[@k=../@k] ../h[last()]";
    let steps: Vec<&str> = steps.split_whitespace().collect();
    for _ in 0..400 {
        let first = *random.pick(&steps);
        let rest = (0..random.below(3)).map(|_| *random.pick(&steps[3..])).collect::<Vec<_>>();
        let field = [&[if first == "/" { "/." } else { first }], &rest[..]].concat().join("/");
        let table = Table::new(Query::parse(random.pick::<&str>(&["//b", "/r/b", "/r/a/b"])).unwrap()).unwrap();
        let table = table
            .field(random.pick::<&str>(&["f", "f[]"]), &field)
            .unwrap()
            .field("n", &format!("count({field})"))
            .unwrap();
        assert!(
            rows(table.read(&packed[..], &Options::new())) == rows(table.read(xml.as_bytes(), &Options::new())),
            "{field}"
        );
    }
}

#[test]
#[ignore = "needs xmllint"]
fn shared_and_lateral_paths_agree_with_xmllint() {
    let (mut random, sandbox) = (Random(6), Sandbox::new());
    let xml = format!("<r k='3'>{}</r>", elements(&mut random, 0));
    sandbox.write("a.xml", &xml);
    for _ in 0..500 {
        let axis = random.pick(&[
            "preceding-sibling::",
            "following-sibling::",
            "preceding::",
            "following::",
            "../",
            "//",
            "ancestor::*/",
        ]);
        let test = random.pick(&[
            "a",
            "h",
            "*",
            "h[@k > 20]",
            "b[2]",
            "a[last()]",
            "*[@k < 9][3]",
            "h[last()][@k > 9]",
            "a[position() > 3]",
        ]);
        let path = format!("{axis}{test}{}", random.pick(&["", "", "/@k", "/b", "//@k"]));
        let sign = random.pick(&["=", "!=", "<", ">="]);
        let xpath = match random.below(7) {
            0 => format!("sum(//b[{path}]/@k)"),
            1 => format!("sum(//b[count({path}) mod 3 = 1]/@k)"),
            2 => format!("sum(//b[@k {sign} {path}]/@k)"),
            3 => format!("sum(//a[{path} {sign} number(@k)]/@k)"),
            4 => format!("sum(//b[string({path}) {sign} @k]/@k)"),
            5 => format!("sum(//h[{path} {sign} string(@k)]/@k)"),
            _ => format!("count(//h/{})", path.trim_start_matches('/')),
        };
        let ours = Query::parse(&xpath).unwrap().text(xml.as_bytes(), &Options::new()).next().unwrap().unwrap();
        assert_eq!(ours, sandbox.shell(&format!("xmllint --xpath '{xpath}' a.xml")).text().trim(), "{xpath}");
    }
}

#[test]
fn doctypes_and_comparisons_keep_to_the_memory() {
    let refusal = |xpath: &str, xml: &str| match Query::parse(xpath)
        .unwrap()
        .count(xml.as_bytes(), &Options::new().memory_limit(16 << 20))
    {
        Err(error @ (Error::Limit { .. } | Error::MemoryLimit { .. })) => error.to_string(),
        other => panic!("{other:?}"),
    };
    let levels: String =
        (1..6).map(|level| format!("<!ENTITY % e{level} '{}'>", format!("%e{};", level - 1).repeat(10))).collect();
    let doctype = format!("<!DOCTYPE a [<!ENTITY % e0 '<!ATTLIST a b CDATA #IMPLIED>'>{levels}%e5;]>");
    assert!(refusal("//a", &(doctype.repeat(10) + "<a/>")).contains("expands past"));
    let entities: String = (0..20_000).map(|number| format!("<!ENTITY e{number} ''>")).collect();
    assert!(refusal("//a", &format!("<!DOCTYPE a [{entities}]><a/>")).contains("memory limit"));
    assert!(refusal("/a[. = //a]", &("<a>some text".repeat(3000) + &"</a>".repeat(3000))).contains("memory limit"));
}
