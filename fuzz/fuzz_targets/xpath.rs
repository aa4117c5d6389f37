//! Any query that parses runs, and skipping what it does not need changes no count.
#![no_main]

use std::sync::LazyLock;

use xmlsyl::{Options, Query};

const DOCUMENT: &str = "<a b='1' c='x'><b>1</b>t<c><a b='2'>x<!--c-->y</a></c><b>2</b></a>";
static PACKED: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let padded = DOCUMENT.replace("</c>", &format!("{}</c>", " ".repeat(1200)));
    Options::new().fast().block_size(1024).unwrap().compress(padded.as_bytes()).unwrap()
});

libfuzzer_sys::fuzz_target!(|xpath: &str| {
    let Ok(query) = Query::parse(xpath) else { return };
    let (options, plain) = (Options::new(), xmlsyl::decompress(&PACKED).unwrap());
    let matches: Vec<String> = query.xml(&plain[..], &options).map(Result::unwrap).collect();
    assert_eq!(query.xml(&PACKED[..], &options).map(Result::unwrap).collect::<Vec<_>>(), matches);
    assert_eq!(query.count(&PACKED[..], &options).unwrap(), matches.len() as u64);
});
