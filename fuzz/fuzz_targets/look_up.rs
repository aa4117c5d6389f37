//! Skipping changes no answer. With the statistics changed, and their checksum made right, a query neither panics nor hangs.
#![no_main]

use std::io::Cursor;

use xmlsyl::{Info, InfoDetail, Mode, Options, Query, SeekDecoder};
use xmlsyl_fuzz::reseal;

const QUERIES: [&str; 8] = [
    "//r[@k='$']",
    "//r[@k>=$]/@k",
    "//r[v='$']/@k",
    "//r[starts-with(v,'$')]",
    "//r[f[@n='id']=$]",
    "//r[v=$ or @k='$'][1]",
    "//v[.='$']/..",
    "count(//*[name()='r'][@k<$])",
];

fn answer(query: &Query, input: &[u8]) -> xmlsyl::Result<Vec<String>> {
    let options = Options::new().threads(1).memory_limit(16 << 20).seekable_input(Cursor::new(input.to_vec()))?;
    query.xml(input, &options).collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [flags, place, change, rest @ ..] = bytes else { return };
    let text = String::from_utf8_lossy(rest);
    let [wanted, prolog, values @ ..] = &Vec::from_iter(text.split('|'))[..] else { return };
    let Ok(query) = Query::parse(&QUERIES[usize::from(flags & 7)].replace('$', wanted)) else { return };
    // A few records fill a block.
    let padding = " ".repeat(250);
    let record = |[key, value]: &[&str; 2]| format!("<r k='{key}'><v>{value}</v><f n='id'>{key}</f></r>{padding}");
    let plain = format!("{prolog}<d>{}</d>", String::from_iter(values.as_chunks().0.iter().take(40).map(record)));
    let Ok(expected) = answer(&query, plain.as_bytes()) else { return };

    let options = Options::new().threads(1).fast().long(flags & 8 != 0).block_size(1024).unwrap();
    let options = options.mode(if flags & 16 == 0 { Mode::Xmill } else { Mode::Syl });
    let options = ["//r/@k", "//r/v", "//f[@n='id']"].into_iter().try_fold(options, Options::index).unwrap();
    let mut packed = options.compress(plain.as_bytes()).unwrap();
    assert_eq!(answer(&query, &packed).unwrap(), expected);

    let size = Info::read(&packed[..], InfoDetail::default(), &options).unwrap().statistics_size as usize;
    let start = SeekDecoder::new(Cursor::new(&packed)).unwrap().blocks().last().unwrap().compressed.end as usize;
    let mut statistics = packed[start..start + size].to_vec();
    reseal(&mut statistics, |_| {});
    assert!(packed[start..].starts_with(&statistics), "the statistics are one block");
    let at = usize::from(*place) << 3 | usize::from(flags >> 5);
    reseal(&mut packed[start..start + size], |covered| covered[at % covered.len()] ^= change);
    let _ = answer(&query, &packed);
});
