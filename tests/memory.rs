//! A reader keeps to its memory limit, or is refused. It is a program of its own, since it counts every allocation.

#[path = "suite/builders.rs"]
mod builders;

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use builders::{gzip, rows, seven, tar, versions, zip};
use xmlsyl::{Error, Info, InfoDetail, Members, Options, Query};

/// What a reader takes that does not grow with its input: buffers, and the window of bzip2 or deflate.
const FIXED: usize = 6 << 20;

static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn count(taken: usize, freed: usize) {
    PEAK.fetch_max(HELD.fetch_add(taken, Relaxed) + taken - freed, Relaxed);
    HELD.fetch_sub(freed, Relaxed);
}

#[allow(unsafe_code)]
// SAFETY: each call goes to the system's allocator as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size(), 0);
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size, layout.size());
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(0, layout.size());
        unsafe { System.dealloc(block, layout) }
    }
}

/// xz that states a window of 1 GiB, and stores these `bytes`.
fn xz(bytes: &[u8]) -> Vec<u8> {
    let summed = |bytes: &[u8]| [bytes, &crc32fast::hash(bytes).to_le_bytes()].concat();
    let mut out = [&b"\xFD7zXZ\0"[..], &summed(&[0, 0]), &summed(&[2, 0, 0x21, 1, 36, 0, 0, 0])].concat();
    for (index, chunk) in bytes.chunks(1 << 16).enumerate() {
        out.push(if index == 0 { 1 } else { 2 });
        out.write_all(&((chunk.len() - 1) as u16).to_be_bytes()).and_then(|()| out.write_all(chunk)).unwrap();
    }
    out
}

fn inputs() -> Vec<(&'static str, Vec<u8>)> {
    let (long, quick) = (rows(600_000), Options::new().fast());
    let names = Vec::from_iter((0..60_000).map(|number| format!("{}{number}.xml", "folder/".repeat(12))));
    let many = Vec::from_iter(names.iter().map(|name| (name.as_bytes(), &b"<row/>"[..])));
    let wide = Vec::from_iter(names.iter().map(|name| Vec::from_iter(name.encode_utf16())));
    let entities = String::from_iter((0..400_000).map(|number| format!("<!ENTITY e{number} 'x'>")));
    let ours = |bytes: &[u8]| quick.compress(bytes).unwrap();
    vec![
        ("a zip of many members", zip(&many)),
        ("a 7z of many members", seven(&Vec::from_iter(wide.iter().map(|name| (&name[..], &b"<row/>"[..]))))),
        ("a tar of many members", ours(&tar(&many))),
        ("a zip in a zip in a gzip", gzip(&zip(&[(b"a.zip", &zip(&[(b"a.xml", &long)]))]))),
        ("a long window", xz(&long)),
        ("many blocks", ours(&long)),
        ("copies", quick.clone().long(true).compress(&versions(30, 10_000).concat()).unwrap()),
        ("frames inside each other", ours(&ours(&ours(&long)))),
        ("many frames", ours(b"<row/>").repeat(100_000)),
        ("a long comment", [b"<r><!--", &long[..], b"--></r>"].concat()),
        ("a long text", format!("<row>{}</row>", "text ".repeat(4_000_000)).into()),
        ("many names", String::from_iter((0..600_000).map(|number| format!("<n{number}/>"))).into()),
        ("a long DTD", format!("<!DOCTYPE r [{entities}]><r/>").into()),
    ]
}

#[test]
fn the_peak_stays_within_the_limit() {
    let folder = tempfile::tempdir().unwrap();
    let queries =
        ["count(//row)", "string-length(/) + count(//row) + count(//@v)"].map(|xpath| Query::parse(xpath).unwrap());
    let (mut answers, mut refusals, mut breaches) = (0, 0, Vec::new());
    for (name, input) in inputs() {
        std::fs::write(folder.path().join("input"), &input).unwrap();
        for (limit, is_file) in [(6 << 20, true), (40 << 20, false)] {
            let options = Options::new().threads(3).memory_limit(limit as u64);
            let options = if is_file { options.input_path(folder.path().join("input")) } else { options };
            let mut detail = InfoDetail::default();
            detail.blocks = true;
            let readers: [&dyn Fn() -> Option<Error>; 4] = [
                &|| queries[0].text(&input[..], &options).find_map(Result::err),
                &|| queries[1].text(&input[..], &options).find_map(Result::err),
                &|| Members::with_options(&input[..], &options).find_map(Result::err),
                &|| Info::read(&input[..], detail, &options).err(),
            ];
            for (index, read) in readers.iter().enumerate() {
                let before = HELD.load(Relaxed);
                PEAK.store(before, Relaxed);
                match read() {
                    Some(Error::MemoryLimit { needed, limit: stated, .. }) => {
                        assert!(stated == limit as u64 && needed > stated, "{name}: {needed}");
                        refusals += 1;
                    }
                    Some(error) => assert!(!error.to_string().contains("emory"), "{name}: {error}"),
                    None => answers += 1,
                }
                let peak = PEAK.load(Relaxed) - before;
                breaches.extend((peak > limit + FIXED).then(|| format!("{name}, reader {index}: {peak} for {limit}")));
            }
        }
    }
    assert!(breaches.is_empty() && answers >= 15 && refusals >= 15, "{breaches:#?} {answers} {refusals}");
}
