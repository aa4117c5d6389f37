//! The commands in the README, the docs and `--help` run as they are written, and print what is shown.
#![cfg(all(unix, feature = "cli"))]

use std::path::Path;

use crate::common::*;

/// Lines of these programs are tried by installing, or by the Python tests.
const NOT_RUN: [&str; 3] = ["cargo ", "scripts/", "duckdb "];

fn page(name: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap()
}

fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

fn order(id: usize) -> String {
    format!("<order id='{id}'><line><price>{id}.50</price></line><line><price>2</price></line></order>")
}

/// A folder with every file that an example names.
fn furnished() -> Sandbox {
    let sandbox = Sandbox::new();
    let page = |id| {
        format!("<page><title>Page {id}</title><price>{id}</price><revision><id>{}</id></revision></page>\n", id * 7)
    };
    sandbox.write("dump.xml", format!("<pages>\n{}</pages>\n", (0..500).map(page).collect::<String>()));
    for (name, bytes) in ["mon.xml", "tue.xml", "wed.xml"].into_iter().zip(1..) {
        sandbox.write(name, format!("<pages>\n{}</pages>\n", (bytes..500).map(page).collect::<String>()));
    }
    sandbox.write("log.xml", "<log><entry><host>10.0.0.1</host><name>a</name><price>3</price></entry></log>");
    sandbox.write("orders.dtd", "<!ELEMENT order (line*)><!ELEMENT line (price)><!ELEMENT price (#PCDATA)>");
    sandbox.write("message.xml", order(0));
    sandbox.write("in/a.xml", format!("<shop name='north'>{}</shop>", order(1)));
    (0..8).for_each(|id| sandbox.write(format!("samples/{id}.xml"), order(id)));
    sandbox.write("texts/a.xml", sample("article-cs.xml"));
    sandbox.write("manual/intro.xml", sample("article-en.xml"));
    let root = env!("CARGO_MANIFEST_DIR");
    let script = format!(
        "cp -R '{root}/data' '{root}'/tests/inputs/* . && gzip <dump.xml >dump.xml.gz && rm -f doc.xml data/*.xsyl &&
        xmlsyl -1 <manual/intro.xml >doc.xml.xsyl && tar -cf - manual | xmlsyl -1 >docs.tar.xsyl"
    );
    sandbox.shell(&script).ok();
    sandbox
}

#[track_caller]
fn works(sandbox: &Sandbox, line: &str) {
    let run = sandbox.shell(line);
    assert!(run.status == Some(0) && !run.stderr.contains("no effect"), "{line}: {}", run.stderr);
    let prints = ["xmlsyl q", "xmlsyl i", "xmlsyl schema"].iter().any(|start| line.starts_with(start));
    let is_sent_away = line.contains(" -o ") || line.contains(" > ");
    assert!(!prints || is_sent_away || !matches!(&run.stdout[..], b"" | b"0\n" | b"NaN\n"), "{line} finds nothing");
}

#[test]
fn the_examples_in_the_docs_work() {
    for name in
        ["README", "docs/usage", "docs/queries", "docs/records", "docs/archives", "docs/versions", "docs/dictionaries"]
    {
        let (page, sandbox) = (page(&format!("{name}.md")), furnished());
        let lines = Vec::from_iter(blocks(&page, "sh").into_iter().flat_map(str::lines));
        assert!(!lines.is_empty(), "{name}");
        let is_run = |line: &&str| !NOT_RUN.iter().any(|start| line.starts_with(start));
        lines.into_iter().filter(is_run).for_each(|line| works(&sandbox, line));
    }
}

#[test]
fn the_sessions_in_the_docs_print_what_they_show() {
    for name in ["README.md", "docs/queries.md"] {
        let (page, sandbox) = (page(name), furnished());
        for step in blocks(&page, "console")[0].split("$ ").skip(1) {
            let (command, shown) = step.split_once('\n').unwrap();
            assert_eq!(sandbox.shell(command).text(), shown, "{command}");
        }
    }
}

#[test]
fn the_small_file_in_the_format_decodes() {
    let page = page("docs/format.md");
    let rows = page.split("\n## ").nth(1).unwrap().lines().filter_map(|row| row.strip_prefix("| `")?.split('`').next());
    let bytes = Vec::from_iter(rows.flat_map(|cell| cell.split(' ')).map(|hex| u8::from_str_radix(hex, 16).unwrap()));
    assert_eq!(xmlsyl::decompress(&bytes).unwrap(), b"<p>To be, or not to be</p>");
}

#[test]
fn the_schema_in_the_docs_gives_its_columns() {
    let sandbox = furnished();
    sandbox.write("schema.json", blocks(&page("docs/records.md"), "json")[0]);
    let row = sandbox.run("q --jsonl --schema schema.json //order in/a.xml").text();
    assert_eq!(row, "{\"id\":1,\"lines\":[{\"price\":1.50},{\"price\":2.00}],\"shop\":\"north\"}\n");
}

#[test]
fn the_examples_in_the_help_work() {
    for subcommand in ["", "c", "d", "t", "i", "q", "schema", "explain", "train", "completions", "man"] {
        let help = Sandbox::new().run(&format!("{subcommand} --help")).text();
        let examples = Vec::from_iter(help.lines().skip(1).take_while(|line| !line.is_empty()));
        assert!(!examples.is_empty(), "{subcommand}");
        for example in examples {
            works(&furnished(), example.trim_start().split("   ").next().unwrap());
        }
    }
}
