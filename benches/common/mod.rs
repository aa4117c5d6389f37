//! Runs shell commands in a scratch folder, and measures them.
#![allow(dead_code, reason = "each benchmark uses its own part")]

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

pub type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// The arguments after `--`.
pub fn arguments() -> Vec<String> {
    std::env::args().skip(1).filter(|argument| argument != "--bench").collect()
}

pub fn geometric_mean(values: impl Iterator<Item = f64> + Clone) -> f64 {
    (values.clone().map(f64::ln).sum::<f64>() / values.count() as f64).exp()
}

/// A section of a page of results.
pub fn table(title: &str, note: &str, columns: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let rows: String = rows.map(|cells| format!("| {} |\n", cells.join(" | "))).collect();
    format!("## {title}\n\n{note}\n\n| {} |\n|---|{}\n{rows}", columns.join(" | "), "--:|".repeat(columns.len() - 1))
}

/// A peer's size for `file`, if the text of a `peers.tsv` has one.
pub fn recorded_size(peers: &str, peer: &str, file: &Path) -> Option<u64> {
    let mut rows = peers.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let column = rows.next()?.iter().position(|&name| name == peer)?;
    rows.find(|row| file.ends_with(row[0]))?.get(column)?.parse().ok()
}

#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub seconds: f64,
    /// Of the largest process. It is 0 where GNU time is not installed.
    pub megabytes: f64,
}

pub struct Bench {
    folder: tempfile::TempDir,
    has_time: bool,
    /// The seconds that the shell and the timer take, which are left out of each cost.
    overhead: f64,
}

impl Bench {
    pub fn new() -> Outcome<Self> {
        let mut bench = Bench { folder: tempfile::tempdir()?, has_time: false, overhead: 0.0 };
        bench.has_time = bench.run("env time -f %M true").is_ok();
        bench.overhead = bench.race([":"], 30)?[0].seconds;
        Ok(bench)
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn size(&self, name: &str) -> Outcome<u64> {
        Ok(self.path(name).metadata()?.len())
    }

    pub fn has(&self, program: &str) -> bool {
        self.run(&format!("command -v {program}")).is_ok()
    }

    /// Runs `script` once, with `xmlsyl` on its path.
    pub fn run(&self, script: &str) -> Outcome<Cost> {
        let binaries = Path::new(env!("CARGO_BIN_EXE_xmlsyl")).parent().ok_or("the binary has no folder")?;
        let timer: &[&str] = if self.has_time { &["time", "-f", "%M", "-o", "memory"] } else { &[] };
        let mut command = Command::new("env");
        command.args(timer).args(["sh", "-c", script]).current_dir(self.folder.path()).stdout(Stdio::null());
        command.env("PATH", format!("{}:{}", binaries.display(), std::env::var("PATH")?));
        let (start, output) = (Instant::now(), command.output()?);
        let seconds = (start.elapsed().as_secs_f64() - self.overhead).max(1e-4);
        if !output.status.success() {
            return Err(format!("`{script}` failed: {}", String::from_utf8_lossy(&output.stderr)).into());
        }
        let kibibytes: f64 =
            if self.has_time { std::fs::read_to_string(self.path("memory"))?.trim().parse()? } else { 0.0 };
        Ok(Cost { seconds, megabytes: kibibytes * 1024.0 / 1e6 })
    }

    /// What `script` prints.
    pub fn output(&self, script: &str) -> Outcome<String> {
        self.run(&format!("({script}) >printed"))?;
        Ok(std::fs::read_to_string(self.path("printed"))?)
    }

    /// The quickest of `runs` for each script, taken in turn so that all meet the same noise.
    pub fn race<const N: usize>(&self, scripts: [&str; N], runs: usize) -> Outcome<[Cost; N]> {
        let mut best = [Cost { seconds: f64::INFINITY, megabytes: 0.0 }; N];
        for _ in 0..runs {
            for (best, script) in best.iter_mut().zip(scripts) {
                let cost = self.run(script)?;
                *best = Cost { seconds: best.seconds.min(cost.seconds), megabytes: best.megabytes.max(cost.megabytes) };
            }
        }
        Ok(best)
    }
}
