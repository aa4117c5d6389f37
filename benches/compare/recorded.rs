//! What the slow peers did on each document, kept from run to run.
//!
//! Times are kept as multiples of a yardstick's, so that they carry over roughly to another day or machine.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;
use std::sync::Mutex;

use crate::common::{Bench, Cost, Outcome};
use crate::methods::Method;
use crate::{Document, Measurement, measure};

const YARDSTICK: &str = "seq 200000 | xz -6 -T1";
const COLUMNS: &str = "method\tcommand\tdocument\tpacked\tcompress\tdecompress\tMB in\tMB out";

pub(crate) struct Records {
    /// By the method's name, a hash of its version and its commands, and the document's hash and size.
    rows: BTreeMap<String, (u64, [Cost; 2])>,
    yardstick: f64,
}

fn yardstick(bench: &Bench) -> Outcome<f64> {
    Ok(bench.race([YARDSTICK], 3)?[0].seconds)
}

fn parse(line: &str) -> Option<(String, (u64, [Cost; 2]))> {
    let cells = Vec::from_iter(line.split('\t'));
    let [_, _, _, packed, packing, unpacking, memory_in, memory_out] = cells[..] else { return None };
    let cost = |time: &str, memory: &str| Some(Cost { seconds: time.parse().ok()?, megabytes: memory.parse().ok()? });
    Some((cells[..3].join("\t"), (packed.parse().ok()?, [cost(packing, memory_in)?, cost(unpacking, memory_out)?])))
}

fn key(method: &Method, document: &Document) -> String {
    let commands = [&method.version, &method.compress.join("\n"), &method.decompress, method.size].join("\n");
    format!("{}\t{:08x}\t{:08x}-{}", method.name, crc32fast::hash(commands.as_bytes()), document.crc, document.size)
}

impl Records {
    /// Takes the rows for `jobs` from those `files` that exist, and measures the rest, one on each core.
    pub(crate) fn gather(bench: &Bench, files: &[&Path], jobs: &[(&Method, &Document)]) -> Outcome<Self> {
        let texts = Vec::from_iter(files.iter().filter_map(|file| std::fs::read_to_string(file).ok()));
        let mut rows = BTreeMap::from_iter(texts.iter().flat_map(|text| text.lines()).filter_map(parse));
        let keys = Vec::from_iter(jobs.iter().map(|(method, document)| key(method, document)));
        rows.retain(|key, _| keys.contains(key));
        let mut missing = Vec::from_iter(jobs.iter().zip(keys).filter(|(_, key)| !rows.contains_key(key)));
        missing.sort_by_key(|((_, document), _)| document.size);
        let threads = std::thread::available_parallelism()?.get().min(missing.len()).min(4);
        let missing = Mutex::new(missing);
        let work = || -> Outcome<Vec<_>> {
            let (bench, mut rows) = (Bench::new()?, Vec::new());
            let unit = yardstick(&bench)?;
            while let Some(((method, document), key)) = missing.lock().ok().and_then(|mut jobs| jobs.pop()) {
                eprintln!("recording {} on {}", method.name, document.path.display());
                let Measurement { packed, costs, .. } = measure(&bench, method, document)?;
                rows.push((key, (packed, costs.map(|cost| Cost { seconds: cost.seconds / unit, ..cost }))));
            }
            Ok(rows)
        };
        std::thread::scope(|scope| -> Outcome<()> {
            for worker in Vec::from_iter((0..threads).map(|_| scope.spawn(|| work().map_err(|e| e.to_string())))) {
                rows.extend(worker.join().map_err(|_| "a thread failed")??);
            }
            Ok(())
        })?;
        Ok(Records { yardstick: if rows.is_empty() { 0.0 } else { yardstick(bench)? }, rows })
    }

    pub(crate) fn get(&self, method: &Method, document: &Document) -> Option<Measurement> {
        let &(packed, costs) = self.rows.get(&key(method, document))?;
        let costs = costs.map(|cost| Cost { seconds: cost.seconds * self.yardstick, ..cost });
        Some(Measurement { original: document.size, packed, costs })
    }

    pub(crate) fn save(&self, path: &Path) -> Outcome<()> {
        let mut text = format!("{COLUMNS}\n");
        for (key, (packed, costs)) in &self.rows {
            let times = costs.map(|cost| format!("{:.4}", cost.seconds)).join("\t");
            let memory = costs.map(|cost| format!("{:.0}", cost.megabytes)).join("\t");
            writeln!(text, "{key}\t{packed}\t{times}\t{memory}")?;
        }
        Ok(std::fs::write(path, text)?)
    }
}
