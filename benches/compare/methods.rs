//! The compressors to compare, as shell commands from `in` to `packed`, and from there to `back`. All use one thread.

pub struct Method {
    pub name: String,
    pub program: &'static str,
    pub compress: String,
    pub decompress: String,
    /// Whether it goes into the short tables and the plots.
    pub headline: bool,
}

const PEERS: [(&str, &str, &str, &str); 8] = [
    ("gzip -9", "gzip", "gzip -9 <in >packed", "gzip -d <packed >back"),
    ("bzip2 -9", "bzip2", "bzip2 -9 <in >packed", "bzip2 -d <packed >back"),
    ("xz -9e", "xz", "xz -T1 -9e <in >packed", "xz -T1 -d <packed >back"),
    ("zstd -19", "zstd", "zstd -19 <in >packed", "zstd -d <packed >back"),
    ("brotli -11", "brotli", "brotli -q 11 <in >packed", "brotli -d <packed >back"),
    ("bzip3", "bzip3", "bzip3 -b 32 <in >packed", "bzip3 -d <packed >back"),
    ("PPMd -o6", "7z", "7z a -m0=PPMd:o=6:mem=256m p.7z in && mv p.7z packed", "7z e -t7z -so packed >back"),
    (
        "zpaq -m5",
        "zpaq",
        "zpaq a p.zpaq in -m5 -t1 && ln -f p.zpaq packed && mv p.zpaq q.zpaq",
        "rm -f back && zpaq x q.zpaq in -to back -t1",
    ),
];

pub fn ours(flags: &str, headline: bool) -> Method {
    let (compress, decompress) = (format!("xmlsyl c -T1 {flags} <in >packed"), "xmlsyl d -T1 <packed >back".into());
    Method { name: format!("xmlsyl {flags}").trim().into(), program: "xmlsyl", compress, decompress, headline }
}

pub fn all() -> Vec<Method> {
    let coders = ["lzwl", "huff", "mix", "gzip", "bzip2", "ppmd", "zstd"];
    let pairs = ["syl", "xmill", "text"]
        .into_iter()
        .flat_map(|mode| coders.map(|coder| ours(&format!("--mode {mode} --coder {coder}"), false)));
    let peers = PEERS.map(|(name, program, compress, decompress)| Method {
        name: name.into(),
        program,
        compress: compress.into(),
        decompress: decompress.into(),
        headline: true,
    });
    ["", "--fast", "--best"].map(|flags| ours(flags, true)).into_iter().chain(peers).chain(pairs).collect()
}
