//! The compressors to compare, as shell commands from `in` to `packed`, and from there to `back`. All use one thread.

pub struct Method {
    pub name: String,
    pub program: &'static str,
    pub compress: String,
    pub decompress: String,
    /// Whether it runs on every class, and not only for the curves.
    pub headline: bool,
}

/// The peers that the default is held to, file by file.
pub const CLASSICS: [&str; 5] = ["bzip2 -9", "xz -9e", "brotli -11", "bzip3", "PPMd -o6"];

const PEERS: [(&str, &str, &str, &str); 6] = [
    ("gzip -9", "gzip", "gzip -9 <in >packed", "gzip -d <packed >back"),
    ("bzip2 -9", "bzip2", "bzip2 -9 <in >packed", "bzip2 -d <packed >back"),
    ("brotli -11", "brotli", "brotli -q 11 -w 24 <in >packed", "brotli -d <packed >back"),
    ("bzip3", "bzip3", "bzip3 -b 32 <in >packed", "bzip3 -d <packed >back"),
    ("PPMd -o6", "7z", "7z a -m0=PPMd:o=6:mem=256m p.7z in && mv p.7z packed", "7z e -t7z -so packed >back"),
    (
        "zpaq -m5",
        "zpaq",
        "zpaq a p.zpaq in -m5 -t1 && ln -f p.zpaq packed && mv p.zpaq q.zpaq",
        "rm -f back && zpaq x q.zpaq in -to back -t1",
    ),
];

/// A program, its flag for one thread, its levels from the fastest, and those that run on every class.
pub const CURVES: [(&str, &str, &[&str], &[&str]); 3] = [
    ("xmlsyl", "-T1", &["1", "2", "3", "4", "5", "6", "7", "8", "9"], &["1", "4", "6", "9"]),
    ("zstd", "--single-thread", &["1", "3", "6", "9", "15", "19"], &["3", "19"]),
    ("xz", "-T1", &["0", "3", "6", "9e"], &["9e"]),
];

pub fn all() -> Vec<Method> {
    let levels = CURVES.into_iter().flat_map(|(program, one_thread, levels, headlines)| {
        levels.iter().map(move |level| Method {
            name: format!("{program} -{level}"),
            program,
            compress: format!("{program} {one_thread} -{level} <in >packed"),
            decompress: format!("{program} {one_thread} -d <packed >back"),
            headline: headlines.contains(level),
        })
    });
    let peers = PEERS.map(|(name, program, compress, decompress)| Method {
        name: name.into(),
        program,
        compress: compress.into(),
        decompress: decompress.into(),
        headline: true,
    });
    levels.chain(peers).collect()
}
