//! Generated queries give the same answers as `xmllint --xpath`, on the samples and the files under `XMLSYL_CORPUS`.

use std::path::Path;
use std::process::Command;

use crate::common::*;
use xmlsyl::{Event, Events, Mode, Options, Query};

const QUERIES_FOR_EACH_FILE: usize = 16;
const LARGEST_FILE: u64 = 800_000;

/// An element of the document, from which queries that match something are made.
#[derive(Clone, Default)]
struct Seen {
    path: Vec<String>,
    attribute: Option<(String, String)>,
    word: String,
}

fn elements(document: &[u8]) -> Vec<Seen> {
    let (mut open, mut all): (Vec<Seen>, _) = Default::default();
    for event in Events::new(document).map(Result::unwrap) {
        match (event, open.last_mut()) {
            (Event::Start { name }, parent) => {
                let path = parent.into_iter().flat_map(|parent| parent.path.clone()).chain([name]).collect();
                open.push(Seen { path, ..Seen::default() });
            }
            (Event::Attribute { name, value }, Some(seen))
                if !name.starts_with("xmlns") && !value.contains('\'') && value.len() < 1000 =>
            {
                seen.attribute = Some((name, value))
            }
            (Event::Text(text), Some(seen)) => {
                seen.word = text.split(|letter: char| !letter.is_alphanumeric()).next().unwrap_or_default().into()
            }
            (Event::End { .. }, _) => Vec::extend(&mut all, open.pop()),
            _ => {}
        }
    }
    all
}

/// A query with each name in braces.
fn generate(elements: &[Seen], random: &mut Random) -> String {
    let Seen { path, attribute, word } = random.pick(elements);
    let elsewhere = &random.pick(elements).path;
    let (name, parent, other) = (&path[path.len() - 1], &path[path.len().saturating_sub(2)], random.pick(elsewhere));
    let (key, value) = attribute.clone().unwrap_or(("id".into(), "1".into()));
    let sign = random.pick(&["=", "!=", "<", "<=", ">", ">="]);
    let conditions = [
        format!("@{{{key}}}"),
        format!("@{{{key}}} = '{value}'"),
        format!("@* != '{value}'"),
        format!("contains(., '{word}')"),
        format!("starts-with(text(), '{word}')"),
        format!("position() {sign} last()"),
        format!("position() {sign} 2"),
        format!(".//{{{other}}}"),
        format!("* = '{word}'"),
        "not(*)".into(),
    ];
    let mut condition = || random.pick(&conditions).clone();
    let predicates = [
        String::new(),
        "[1]".into(),
        "[last()]".into(),
        format!("[{}]", condition()),
        format!("[{}][2]", condition()),
        format!("[{}][last()]", condition()),
        format!("[{} and not({})]", condition(), condition()),
        format!("[{} or {}]", condition(), condition()),
    ];
    let starts = [
        format!("//{{{name}}}"),
        format!("//{{{parent}}}/{{{name}}}"),
        format!("//{{{parent}}}/*"),
        format!("/*//{{{name}}}"),
        format!("//{{{parent}}}[{{{name}}} {sign} 12]/{{{name}}}"),
        path.iter().map(|name| format!("/{{{name}}}")).collect(),
    ];
    let ends = [
        String::new(),
        String::new(),
        "/text()".into(),
        "//text()[1]".into(),
        "/@*".into(),
        format!("/@{{{key}}}"),
        format!("/. | /*/{{{other}}}[1]"),
    ];
    [random.pick(&starts), random.pick(&predicates), random.pick(&ends)].map(String::as_str).concat()
}

fn xmllint(file: &Path, arguments: &[&str]) -> Option<String> {
    let output = Command::new("xmllint")
        .args(["--nocdata", "--nonet", "--noent"])
        .args(arguments)
        .arg(file)
        .output()
        .expect("xmllint is installed");
    (output.status.success() && output.stderr.is_empty()).then(|| String::from_utf8(output.stdout).unwrap())
}

/// Whether xmllint reads it with no complaint, and from this one file.
fn is_comparable(file: &Path, document: &[u8]) -> bool {
    !document.windows(9).any(|bytes| bytes == b"<!ATTLIST") && xmllint(file, &["--noout"]).is_some()
}

/// xmllint writes namespace declarations first, and may write letters as references.
fn normalised(xml: &str) -> Vec<String> {
    let events = Events::new(format!("<r>{xml}</r>").as_bytes()).map(Result::unwrap).collect::<Vec<_>>();
    events
        .iter()
        .filter(|event| !matches!(event, Event::Attribute { name, .. } if name.starts_with("xmlns")))
        .map(|event| format!("{event:?}"))
        .collect()
}

#[test]
#[ignore = "needs xmllint"]
fn generated_queries_agree_with_xmllint() {
    let corpus =
        corpus_files().into_iter().filter(|file| (400..LARGEST_FILE).contains(&file.metadata().unwrap().len()));
    let samples = ["article-cs.xml", "article-en.xml", "orders-1250.xml", "play.xml", "readings.xml"].map(sample_path);
    let (mut random, mut asked, mut matched) = (Random(6), 0, 0);
    for file in corpus.filter(|file| !file.to_string_lossy().contains("conformance")).chain(samples) {
        let document = std::fs::read(&file).unwrap();
        if !is_comparable(&file, &document) {
            continue;
        }
        let methods = [Mode::Syl, Mode::Xmill]
            .into_iter()
            .flat_map(|mode| [4096, 1 << 22].map(|size| Options::new().mode(mode).block_size(size).unwrap()));
        let (stored, elements): (Vec<_>, _) =
            (methods.map(|options| options.compress(&document).unwrap()).collect(), elements(&document));
        for _ in 0..QUERIES_FOR_EACH_FILE {
            let pattern = generate(&elements, &mut random);
            // Our names match as written, whatever their namespace.
            let spell = |name: &dyn Fn(&str) -> String| -> String {
                let mut pieces = pattern.split('\'').enumerate().map(|(index, piece)| match index % 2 {
                    0 => piece
                        .split(['{', '}'])
                        .enumerate()
                        .map(|(index, part)| if index % 2 == 0 { part.into() } else { name(part) })
                        .collect(),
                    _ => format!("'{piece}'"),
                });
                pieces.by_ref().collect()
            };
            let (ours, theirs) = (spell(&str::to_owned), spell(&|name| format!("*[name()='{name}']")));
            let count: usize =
                xmllint(&file, &["--xpath", &format!("count({theirs})")]).unwrap().trim().parse().unwrap();
            let last = xmllint(&file, &["--xpath", &format!("string(({theirs})[last()])")]).unwrap();
            let all = normalised(&xmllint(&file, &["--xpath", &theirs]).unwrap_or_default());
            let (query, options, place) =
                (Query::parse(&ours).unwrap(), Options::new(), format!("{ours} on {}", file.display()));
            for stored in &stored {
                assert_eq!(query.count(&stored[..], &options).unwrap(), count as u64, "{place}");
                assert_eq!(
                    query.text(&stored[..], &options).last().map(Result::unwrap).unwrap_or_default() + "\n",
                    last,
                    "{place}"
                );
                let line = |xml: String| {
                    format!(
                        "{}{xml}\n",
                        if pattern.ends_with("/@*")
                            || pattern.ends_with('}') && pattern.rsplit('/').next().unwrap().starts_with('@')
                        {
                            " "
                        } else {
                            ""
                        }
                    )
                };
                assert!(
                    normalised(&query.xml(&stored[..], &options).map(|xml| line(xml.unwrap())).collect::<String>())
                        == all,
                    "{place}"
                );
            }
            (asked, matched) = (asked + 1, matched + usize::from(count > 0));
        }
    }
    println!("{asked} queries agree, of which {matched} match something");
    assert!(asked >= 5 * QUERIES_FOR_EACH_FILE && matched * 3 > asked);
}
