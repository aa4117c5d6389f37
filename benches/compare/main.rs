//! Every level beside the installed peers, on a folder of XML in which each subfolder is a class of document.
//!
//! `cargo bench --bench compare -- [FOLDER [OUTPUT_FOLDER]]` writes `compression.md`, a plot, and the slow peers' results.

#[path = "../common/mod.rs"]
mod common;
mod methods;
mod paper;
mod plot;
mod recorded;
mod tables;

use std::path::{Path, PathBuf};

use common::{Bench, Cost, Outcome};
use methods::{Method, Reach};
use recorded::Records;

/// Subfolders that hold no measuring documents.
const PASSED_OVER: [&str; 2] = ["train", "conformance"];
/// A command quicker than this runs twice more. The best of several that a method has runs once more.
const NOISY_SECONDS: f64 = 0.25;
const RECORDS: &str = "slow-peers.tsv";

/// A smaller document measures start-up and headers more than compression.
const TINY: u64 = 16 << 10;
/// From this size on, starting a process is a small part of the time.
const LARGE: u64 = 6_000_000;
/// The class of the most varied kinds, and that of zips and gzips.
const VARIED: &str = "wild";
const ZIPPED: &str = "zipped";

struct Document {
    path: PathBuf,
    class: String,
    size: u64,
    crc: u32,
}

impl Document {
    fn name(&self) -> &str {
        self.path.file_name().and_then(|name| name.to_str()).unwrap_or_default()
    }

    fn is_zipped(&self) -> bool {
        self.class == ZIPPED
    }

    fn is_tiny(&self) -> bool {
        self.size < TINY && !self.is_zipped()
    }

    fn is_large(&self) -> bool {
        self.size >= LARGE && !self.is_zipped()
    }

    fn is_middling(&self) -> bool {
        !self.is_tiny() && !self.is_large() && !self.is_zipped()
    }

    fn is_of(&self, class: &str) -> bool {
        self.class == class && self.is_middling()
    }

    fn copy_to(&self, bench: &Bench) -> Outcome<()> {
        Ok(std::fs::write(bench.path("in"), std::fs::read(&self.path)?)?)
    }
}

#[derive(Clone, Copy, Default)]
struct Measurement {
    original: u64,
    packed: u64,
    /// Compressing, and decompressing.
    costs: [Cost; 2],
}

impl Measurement {
    fn ratio(&self) -> f64 {
        self.original as f64 / self.packed as f64
    }

    fn speed(&self, way: usize) -> f64 {
        self.original as f64 / self.costs[way].seconds / 1e6
    }
}

struct Results {
    documents: Vec<Document>,
    /// With a measurement for each document, which is all zeros where it did not run.
    methods: Vec<(Method, Vec<Measurement>)>,
}

impl Results {
    fn classes(&self) -> Vec<&str> {
        let sizable = self.documents.iter().filter(|document| document.is_middling());
        let mut classes: Vec<&str> = sizable.map(|document| &document.class[..]).collect();
        classes.dedup();
        classes
    }

    fn is_plotted(&self, document: &Document) -> bool {
        if self.documents.iter().any(Document::is_large) { document.is_large() } else { document.is_middling() }
    }

    fn is_run(&self, method: &Method, document: &Document) -> bool {
        match method.reach {
            Reach::All => true,
            Reach::Curves => self.is_plotted(document),
            Reach::Short => !document.is_large(),
        }
    }

    fn total(&self, measurements: &[Measurement], is_chosen: impl Fn(&Document) -> bool) -> Measurement {
        let chosen = measurements.iter().zip(&self.documents).filter(|(_, document)| is_chosen(document));
        chosen.fold(Measurement::default(), |sum, (next, _)| Measurement {
            original: sum.original + next.original,
            packed: sum.packed + next.packed,
            costs: [0, 1].map(|way| Cost {
                seconds: sum.costs[way].seconds + next.costs[way].seconds,
                megabytes: sum.costs[way].megabytes.max(next.costs[way].megabytes),
            }),
        })
    }
}

fn find_documents(folder: &Path, documents: &mut Vec<Document>) -> Outcome<()> {
    for entry in folder.read_dir()? {
        let path = entry?.path();
        if path.is_dir() && !PASSED_OVER.iter().any(|name| path.ends_with(name)) {
            find_documents(&path, documents)?;
        } else if path.is_file() && path.extension().is_none_or(|extension| extension != "md" && extension != "tsv") {
            let class = folder.file_name().unwrap_or_default().to_string_lossy().into();
            let bytes = std::fs::read(&path)?;
            documents.push(Document { size: bytes.len() as u64, crc: crc32fast::hash(&bytes), path, class });
        }
    }
    Ok(())
}

fn measure(bench: &Bench, method: &Method, document: &Document) -> Outcome<Measurement> {
    document.copy_to(bench)?;
    let size = || -> Outcome<u64> { Ok(bench.output(method.size)?.trim().parse()?) };
    let mut tried = Vec::new();
    let scripts = Vec::from_iter(method.compress.iter().map(|script| format!("MIB={}; {script}", document.size >> 20)));
    for script in &scripts {
        tried.push((bench.run(script)?, size()?, script));
    }
    let (mut packing, packed, script) = *tried.iter().min_by_key(|(_, size, _)| size).ok_or("it has no command")?;
    if packing.seconds < NOISY_SECONDS || tried.len() > 1 {
        [packing] = bench.race([script], 1 + usize::from(packing.seconds < NOISY_SECONDS))?;
    }
    let mut unpacking = bench.run(&format!("({}) >back", method.decompress))?;
    if std::fs::read(bench.path("back"))? != std::fs::read(&document.path)? {
        return Err(format!("{} does not come back from {}", document.path.display(), method.name).into());
    }
    std::fs::remove_file(bench.path("back"))?;
    // These runs write to nowhere, or the file system would set the pace.
    if unpacking.seconds < NOISY_SECONDS {
        [unpacking] = bench.race([&method.decompress], 2)?;
    }
    Ok(Measurement { original: document.size, packed, costs: [packing, unpacking] })
}

fn main() -> Outcome<()> {
    let (bench, arguments, mut documents) = (Bench::new()?, common::arguments(), Vec::new());
    let [folder, output] = [(0, "data"), (1, "target/compare")]
        .map(|(index, default)| Path::new(arguments.get(index).map_or(default, String::as_str)));
    find_documents(folder, &mut documents)?;
    documents.sort_by(|a, b| (&a.class, &a.path).cmp(&(&b.class, &b.path)));
    if !documents.iter().any(|document| document.is_middling() || document.is_large()) {
        return Err(format!("{} holds no document of {TINY} bytes or more", folder.display()).into());
    }
    let methods = methods::installed(&bench)?.into_iter().map(|method| (method, Vec::new())).collect();
    let mut results = Results { methods, documents };
    let slow = results.methods.iter().map(|(method, _)| method).filter(|method| method.is_recorded());
    let jobs = slow.flat_map(|method| results.documents.iter().map(move |document| (method, document)));
    let jobs = Vec::from_iter(jobs.filter(|(method, document)| results.is_run(method, document)));
    let records = Records::gather(&bench, &[&Path::new("docs/results").join(RECORDS), &output.join(RECORDS)], &jobs)?;
    std::fs::create_dir_all(output)?;
    records.save(&output.join(RECORDS))?;
    // Document by document, so that all methods meet the same noise.
    for document in &results.documents {
        eprintln!("{}", document.path.display());
        for index in 0..results.methods.len() {
            let method = &results.methods[index].0;
            let measurement = match records.get(method, document) {
                Some(recorded) => recorded,
                None if results.is_run(method, document) => measure(&bench, method, document)?,
                None => Measurement::default(),
            };
            results.methods[index].1.push(measurement);
        }
    }
    let sections =
        [tables::all(&results), paper::comparison(&bench, &results, folder)?, paper::seeding(&bench, &results)?];
    let report = format!(
        "# Compression\n\nAll is on one thread, and every round trip was checked. `xmlsyl -6` is the default. PPMd is 7-Zip's, at the best of\n\
         six orders for each file, without its archive's header. A command that takes under a quarter of a second counts at its best of two\n\
         more runs. † marks a slow peer whose results are [recorded](../benchmarks.md#slow-peers): its sizes are exact, and its times rough.\n\n\
         ![Size against speed](size-speed.svg)\n\n{}",
        sections.join("\n")
    );
    std::fs::write(output.join("compression.md"), &report)?;
    plot::size_against_speed(&results, &output.join("size-speed.svg"))?;
    println!("{report}\nThe tables and the plot are in {}.", output.display());
    Ok(())
}
