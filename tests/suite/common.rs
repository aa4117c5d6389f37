//! What the integration tests share.
#![allow(dead_code, reason = "which tests are built depends on the system and the features")]

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use proptest::test_runner::{Config, RngSeed};
use xmlsyl::{Coder, Mode, Options};

pub const MODES: [Mode; 4] = [Mode::Auto, Mode::Syl, Mode::Xmill, Mode::Text];
pub const CODERS: [Coder; 10] = [
    Coder::Sort,
    Coder::Tokens,
    Coder::Light,
    Coder::Lzwl,
    Coder::Mix,
    Coder::Huff,
    Coder::Gzip,
    Coder::Bzip2,
    Coder::Ppmd,
    Coder::Zstd,
];

pub fn sample_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("data").join(name)
}

pub fn sample(name: &str) -> Vec<u8> {
    std::fs::read(sample_path(name)).unwrap()
}

pub fn sample_text(name: &str) -> String {
    String::from_utf8(sample(name)).unwrap()
}

/// Each level, and every mode with every coder.
pub fn every_method() -> Vec<Options> {
    let pairs = MODES.iter().flat_map(|&mode| CODERS.map(|coder| Options::new().mode(mode).coder(coder)));
    pairs.chain([1, 4, 5, 6, 8, 9].map(|level| Options::new().level(level))).collect()
}

/// The compressed bytes, once they have been seen to come back.
#[track_caller]
pub fn round_trip(options: &Options, input: &[u8]) -> Vec<u8> {
    let packed = options.compress(input).unwrap();
    let back = options.decompress(&packed);
    assert!(
        back.as_ref().is_ok_and(|back| back == input),
        "{options:?}: {:?} on {}",
        back.err(),
        input[..input.len().min(300)].escape_ascii()
    );
    packed
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(20), failure_persistence: None, ..Config::default() }
}

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }

    pub fn bytes(&mut self, count: usize) -> Vec<u8> {
        (0..count).map(|_| self.below(256) as u8).collect()
    }
}

/// The measuring files under the folder that `XMLSYL_CORPUS` names. There are none if it is not set.
pub fn corpus_files() -> Vec<PathBuf> {
    let (mut folders, mut files) = (Vec::from_iter(std::env::var_os("XMLSYL_CORPUS").map(PathBuf::from)), Vec::new());
    while let Some(folder) = folders.pop() {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_file() {
                files.push(path);
            } else if !path.ends_with("train") {
                folders.push(path);
            }
        }
    }
    files.sort();
    files
}

/// Ends the whole run, and names the test, unless it is dropped in time. A command that hangs would hang its test.
pub struct Watchdog(Sender<()>);

impl Watchdog {
    const PATIENCE: Duration = Duration::from_secs(600);

    pub fn start() -> Self {
        let test = std::thread::current().name().unwrap_or("a test").to_owned();
        let (sender, dropped) = mpsc::channel();
        std::thread::spawn(move || {
            if dropped.recv_timeout(Self::PATIENCE) == Err(RecvTimeoutError::Timeout) {
                // The harness would keep the output of `eprintln!` to itself.
                let _ = writeln!(std::io::stderr(), "{test} has not ended in {:?}", Self::PATIENCE);
                std::process::exit(101);
            }
        });
        Watchdog(sender)
    }
}

/// A fresh folder in which the real binary runs.
pub struct Sandbox(pub tempfile::TempDir, Watchdog);

pub struct Run {
    pub status: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Run {
            status: output.status.code(),
            stdout: output.stdout,
            stderr: String::from_utf8_lossy(&output.stderr).into(),
        }
    }
}

impl Run {
    #[track_caller]
    pub fn ok(self) -> Vec<u8> {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self.stdout
    }

    #[track_caller]
    pub fn text(self) -> String {
        String::from_utf8(self.ok()).unwrap()
    }

    /// It ended with `status`, and one line that holds `cause`.
    #[track_caller]
    pub fn fails(self, status: i32, cause: &str) {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        assert!(self.stderr.contains(cause) && self.stderr.lines().count() == 1, "{}", self.stderr);
    }
}

#[cfg(feature = "cli")]
impl Sandbox {
    /// It holds `doc.xml`.
    pub fn new() -> Self {
        let sandbox = Sandbox(tempfile::tempdir().unwrap(), Watchdog::start());
        sandbox.write("doc.xml", sample("play.xml"));
        sandbox
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(&name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let mut names: Vec<String> = self
            .0
            .path()
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().file_name().to_string_lossy().into())
            .collect();
        names.sort();
        names
    }

    /// The name of the file that a running command is writing.
    pub fn wait_for_temporary_file(&self) -> String {
        let look = |_| {
            std::thread::sleep(Duration::from_millis(5));
            self.names().into_iter().find(|name| name.starts_with('.'))
        };
        (0..6000).find_map(look).expect("a temporary file appears")
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_xmlsyl"));
        command
            .args(arguments)
            .current_dir(self.0.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    /// The arguments are parted by spaces.
    pub fn run(&self, arguments: &str) -> Run {
        self.pipe(arguments, &[])
    }

    pub fn pipe(&self, arguments: &str, input: &[u8]) -> Run {
        let mut child = self.command(&arguments.split_whitespace().collect::<Vec<_>>()).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap().into()
        })
    }

    /// Runs a shell script with `xmlsyl` on its path.
    pub fn shell(&self, script: &str) -> Run {
        let folder = Path::new(env!("CARGO_BIN_EXE_xmlsyl")).parent().unwrap();
        let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
        Command::new("sh").args(["-c", script]).env("PATH", path).current_dir(self.0.path()).output().unwrap().into()
    }
}

/// Each row, with `|` between its cells and `+` between the values of a list.
pub fn rows<R: std::io::Read>(batches: xmlsyl::Batches<R>) -> Vec<String> {
    let batches: Vec<_> = batches.map(Result::unwrap).collect();
    let row = |batch: &xmlsyl::Batch, row| {
        batch
            .columns()
            .iter()
            .map(|column| column.values(row).collect::<Vec<_>>().join("+"))
            .collect::<Vec<_>>()
            .join("|")
    };
    batches.iter().flat_map(|batch| (0..batch.rows()).map(move |index| row(batch, index))).collect()
}
