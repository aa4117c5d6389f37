//! Random expressions, over every axis and function, give the same answers as `xmllint --noent --dtdattr`.

use crate::common::*;
use xmlsyl::{Coder, Mode, Options, Query};

const AXES: [&str; 11] = [
    "child",
    "descendant",
    "descendant-or-self",
    "self",
    "parent",
    "ancestor",
    "ancestor-or-self",
    "following",
    "following-sibling",
    "preceding",
    "preceding-sibling",
];
/// Each capital stands for an expression: Path, Text, Number or Boolean.
const TEXTS: [&str; 14] = [
    "string(P)",
    "name(P)",
    "local-name(P)",
    "namespace-uri(P)",
    "concat(T,'-',N)",
    "substring-before(T,' ')",
    "substring-after(T,'e')",
    "substring(T,N)",
    "substring(T,N,N)",
    "normalize-space(T)",
    "translate(T,'eo1','E0')",
    "string(B)",
    "name()",
    "string()",
];
const NUMBERS: [&str; 14] = [
    "count(P)",
    "count(P)",
    "sum(P/@n)",
    "string-length(T)",
    "number(T)",
    "floor(N)",
    "ceiling(N)",
    "round(N)",
    "(N + N)",
    "(N - N)",
    "(N * N)",
    "(N div 4)",
    "(N mod 3)",
    "-(N)",
];
const BOOLEANS: [&str; 18] = [
    "boolean(P)",
    "not(P)",
    "P = P",
    "P != P",
    "P < P",
    "P = T",
    "N <= P",
    "P > N",
    "N >= N",
    "(B) = P",
    "(B and B)",
    "(B or B)",
    "contains(T,T)",
    "starts-with(T,T)",
    "lang('en')",
    "true()",
    "false()",
    "T != T",
];

fn element(random: &mut Random, depth: usize, id: &mut usize) -> String {
    *id += 1;
    let (name, own) = (*random.pick(&["a", "b", "c", "p:d"]), *id);
    let attribute = *random.pick(&["", "", " k=' x  y '", " xml:lang='en-GB'", " p:m='&e;'", " xmlns:p='urn:q'"]);
    let child = |_| match random.below(if depth == 0 { 7 } else { 14 }) {
        kind @ ..7 => ["one two", "3", "\n  ", "x&e;", "<!--c-->", "<?go far?>", "2.5"][kind].into(),
        _ => element(random, depth - 1, id),
    };
    let content: String = (0..2 + depth).map(child).collect();
    format!("<{name} id='i{own}' n='{}'{attribute}>{content}</{name}>", random.below(5))
}

fn path(random: &mut Random, depth: usize) -> String {
    let step = |random: &mut Random| {
        let test = *random.pick(&[
            "a",
            "b",
            "c",
            "*",
            "*",
            "*",
            "node()",
            "text()",
            "comment()",
            "processing-instruction('go')",
        ]);
        let predicate = match random.below(if depth == 0 { 7 } else { 11 }) {
            kind @ ..7 => ["", "", "", "[1]", "[2]", "[last()]", "[position() < last()]"][kind].into(),
            _ => format!("[{}]", filled("B", random, depth - 1)),
        };
        format!("{}::{test}{predicate}", if random.below(3) == 0 { "child" } else { *random.pick(&AXES) })
    };
    match random.below(9) {
        0 => (*random.pick(&["@n", "@*", "../@k", "id('i3 i7')", "/r/a", ".//b/attribute::n"])).into(),
        1 => format!("({} | {})", step(random), step(random)),
        2 => format!("({})[{}]", step(random), random.pick(&["1", "2", "last()", "@n > 1"])),
        3 | 4 => format!("{}{}{}", step(random), random.pick(&["/", "/", "//"]), step(random)),
        _ => step(random),
    }
}

fn filled(pattern: &str, random: &mut Random, depth: usize) -> String {
    let mut part = |letter: char| match (letter, depth) {
        ('P', _) => path(random, depth.min(1)),
        ('T', 0) => (*random.pick(&["'one'", "''", "string(@n)", "'3'"])).into(),
        ('N', 0) => random.below(4).to_string(),
        ('B', 0) => format!("@n > {}", random.below(4)),
        ('T', _) => filled(random.pick::<&str>(&TEXTS), random, depth - 1),
        ('N', _) => filled(random.pick::<&str>(&NUMBERS), random, depth - 1),
        ('B', _) => filled(random.pick::<&str>(&BOOLEANS), random, depth - 1),
        _ => letter.into(),
    };
    let mut is_quoted = false;
    let piece = |letter: char| {
        is_quoted ^= letter == '\'';
        if is_quoted { letter.into() } else { part(letter) }
    };
    pattern.chars().map(piece).collect()
}

#[test]
#[ignore = "needs xmllint"]
fn random_expressions_agree_with_xmllint() {
    let (sandbox, mut random, mut matched) = (Sandbox::new(), Random(14), 0);
    for _ in 0..4 {
        let mut id = 0;
        let body: String = (0..9).map(|_| element(&mut random, 3, &mut id)).collect();
        let subset =
            "<!ENTITY e 'ee 1'><!ATTLIST a id ID #IMPLIED k NMTOKENS 'd'><!ATTLIST b id ID #IMPLIED k CDATA #IMPLIED>";
        let document = format!("<!DOCTYPE r [{subset}]><r xmlns:p='urn:p'>{body}</r>");
        sandbox.write("doc.xml", &document);
        let ways = [Options::new().fast(), Options::new().mode(Mode::Syl).coder(Coder::Gzip)]
            .map(|options| options.block_size(1024).unwrap());
        let stored = [
            ways[0].compress(document.as_bytes()).unwrap(),
            ways[1].compress(document.as_bytes()).unwrap(),
            document.into(),
        ];
        for _ in 0..400 {
            let start = *random.pick(&["//a", "//b[2]", "/r/*", "//a/b", "//c/*", "(//b)[5]", "//*[@n = 1]"]);
            let nodes = format!(
                "{start}{}",
                filled(random.pick::<&str>(&["[B]", "[B]", "[N = 1]", "[T]", "[B]/@n"]), &mut random, 2)
            );
            let step = path(&mut random, 1);
            let nodes = if step.starts_with(['(', '/', 'i']) || random.below(2) == 0 {
                nodes
            } else {
                format!("{start}/{step}")
            };
            let ask = format!("concat(count({nodes}), '|', ({nodes})[1], '|', ({nodes})[last()])");
            // With the DTD left in its tree, libxml2 finds an entity's text on the preceding axis.
            let output = std::process::Command::new("xmllint")
                .args(["--noent", "--dtdattr", "--dropdtd", "--xpath", &ask])
                .arg(sandbox.path("doc.xml"))
                .output()
                .unwrap();
            let expected = Run::from(output).text();
            for stored in &stored {
                let found: Vec<String> =
                    Query::parse(&nodes).unwrap().text(&stored[..], &Options::new()).map(Result::unwrap).collect();
                let [first, last] = [found.first(), found.last()].map(|text| text.cloned().unwrap_or_default());
                assert_eq!(format!("{}|{first}|{last}\n", found.len()), expected, "{nodes}");
                assert_eq!(
                    Query::parse(&nodes).unwrap().count(&stored[..], &Options::new()).unwrap(),
                    found.len() as u64,
                    "{nodes}"
                );
                assert_eq!(
                    Query::parse(&ask).unwrap().text(&stored[..], &Options::new()).next().unwrap().unwrap() + "\n",
                    expected,
                    "{ask}"
                );
            }
            matched += usize::from(!expected.starts_with('0'));
        }
    }
    assert!(matched > 600, "{matched}");
}
