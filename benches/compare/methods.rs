//! The compressors to compare, as shell commands from `in` to `packed`, and from there to standard output. All use one thread.

use crate::common::{Bench, Outcome};

/// Which documents a method runs on.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    All,
    /// Those that the curves are drawn from.
    Curves,
    /// All but the large ones, on which it would take half an hour.
    Short,
}

pub struct Method {
    pub name: String,
    pub program: &'static str,
    /// Each file gets the one that makes it smallest, and only that one's time counts. `$MIB` is its size.
    pub compress: Vec<String>,
    pub decompress: String,
    /// Prints the size that counts.
    pub size: &'static str,
    pub reach: Reach,
    /// What the program says of itself, once it is known to be installed.
    pub version: String,
}

impl Method {
    pub fn is_recorded(&self) -> bool {
        SLOW_PEERS.contains(&&self.name[..])
    }

    /// Its name in a table that has times.
    pub fn label(&self) -> String {
        format!("{}{}", self.name, if self.is_recorded() { " †" } else { "" })
    }
}

/// These run once for each document, and their results are kept.
const SLOW_PEERS: [&str; 8] = ["zstd -15", "zstd -19", "zstd -22", "xz -6", "xz -9e", "brotli -11", "PPMd", "zpaq -m5"];

/// The peers that the default is held to, file by file.
pub const CLASSICS: [&str; 5] = ["xz -9e", "bzip2 -9", "brotli -11", "bzip3", "PPMd"];

/// A program, its flags for one thread, its levels from the fastest, and those that run on every class.
pub const CURVES: [(&str, &str, &[&str], &[&str]); 3] = [
    ("xmlsyl", "-q -T1", &["1", "2", "3", "4", "5", "6", "7", "8", "9"], &["1", "4", "6", "9"]),
    ("zstd", "--single-thread --ultra", &["1", "3", "9", "15", "19", "22"], &["3", "22"]),
    ("xz", "-T1", &["1", "6", "9", "9e"], &["9", "9e"]),
];

const PPMD_ORDERS: [u8; 6] = [4, 6, 8, 12, 16, 32];

/// The file is named, since zstd fits its tables to a size that it knows.
fn filter(name: &str, program: &'static str, [compress, decompress]: [&str; 2], reach: Reach) -> Method {
    Method {
        name: name.into(),
        program,
        compress: vec![format!("{program} {compress} -c in >packed")],
        decompress: format!("{program} {decompress} -d <packed"),
        size: "wc -c <packed",
        reach,
        version: String::new(),
    }
}

pub fn installed(bench: &Bench) -> Outcome<Vec<Method>> {
    let methods = all().into_iter().filter(|method| bench.has(method.program));
    let with_version = |method: Method| {
        let script = format!("{} --version 2>&1 </dev/null | grep -m1 -Eo '[0-9]+\\.[0-9.]+' || true", method.program);
        Ok(Method { version: bench.output(&script)?, ..method })
    };
    methods.map(with_version).collect()
}

fn all() -> Vec<Method> {
    let levels = CURVES.into_iter().flat_map(|(program, flags, levels, headlines)| {
        levels.iter().map(move |level| {
            let reach = if headlines.contains(level) { Reach::All } else { Reach::Curves };
            filter(&format!("{program} -{level}"), program, [&format!("{flags} -{level}"), flags], reach)
        })
    });
    let ppmd = |order| format!("7z a -m0=PPMd:o={order}:mem=1g p.7z in && mv p.7z packed");
    let peers = [
        filter("gzip -9", "gzip", ["-9 -n", ""], Reach::All),
        filter("bzip2 -9", "bzip2", ["-9", ""], Reach::All),
        filter("brotli -11", "brotli", ["-q 11 -w 24", ""], Reach::All),
        // It sets up a whole block, so it gets the smallest that holds the file, up to its limit.
        filter("bzip3", "bzip3", ["-b $((MIB < 511 ? MIB + 1 : 511))", ""], Reach::All),
        Method {
            compress: PPMD_ORDERS.map(ppmd).into(),
            decompress: "7z e -t7z -so packed".into(),
            size: "7z l -t7z -slt packed | sed -n 's/^Packed Size = //p'",
            ..filter("PPMd", "7z", ["", ""], Reach::All)
        },
        Method {
            compress: vec!["zpaq a p.zpaq in -m5 -t1 && ln -f p.zpaq packed && mv p.zpaq q.zpaq".into()],
            decompress: "zpaq x q.zpaq in -to out -t1 >&2 && cat out && rm out".into(),
            ..filter("zpaq -m5", "zpaq", ["", ""], Reach::Short)
        },
    ];
    levels.chain(peers).collect()
}
