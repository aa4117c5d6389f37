//! All that goes to standard error: failures, the progress bar, and the line of sizes.

use std::fmt::{self, Display};
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use indicatif::{BinaryBytes, HumanDuration, ProgressBar, ProgressState, ProgressStyle};

use super::args::Flags;
use crate::base::error::Error;
use crate::base::remedy::Remedy;

/// Work that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(300);

pub enum Failure {
    Usage(String),
    Failed(String),
    /// Nobody reads the output any more.
    ClosedPipe,
    /// It may yet work with all the memory to itself.
    ShortOfMemory(String),
}

impl Failure {
    pub fn usage(cause: impl Display) -> Self {
        Failure::Usage(cause.to_string())
    }

    pub fn at(path: &Path, error: impl Into<Error>) -> Self {
        match error.into() {
            Error::Io(error) if error.kind() == io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            error @ Error::MemoryLimit { .. } => {
                Failure::ShortOfMemory(format!("{}: {}", name(path), error.with_advice(flag)))
            }
            error => Failure::because(path, error.with_advice(flag)),
        }
    }

    /// For output that is useless in part, so that a pipe that closes is a failure.
    pub fn strictly_at(path: &Path, error: impl Into<Error>) -> Self {
        match Failure::at(path, error) {
            Failure::ClosedPipe => Failure::because(path, "the pipe closed before all was written"),
            other => other,
        }
    }

    pub fn because(path: &Path, cause: impl Display) -> Self {
        Failure::Failed(format!("{}: {cause}", name(path)))
    }
}

/// The command's name for a setting.
pub fn flag(remedy: &Remedy) -> Option<String> {
    Some(match remedy {
        Remedy::MemoryLimit => "--memory".into(),
        Remedy::Dictionary => "-D".into(),
        Remedy::Base => "--patch-from".into(),
        Remedy::Dtd => "--dtd FILE".into(),
        Remedy::IgnoreDtd => "--no-dtd".into(),
        Remedy::Namespace(prefix) => format!("--ns {prefix}=URI"),
        Remedy::Field => "--field".into(),
        Remedy::XmlField => "--xml-field".into(),
        Remedy::Nested => "--nested".into(),
        Remedy::RowName => "--row-name".into(),
        Remedy::TextType(column) => format!("--type {column}=string"),
    })
}

pub fn name(path: &Path) -> String {
    if path == Path::new("-") { "(stdin)".into() } else { path.display().to_string() }
}

/// `text` on one line, with nothing in it that a terminal would act on.
pub fn escaped(text: &str) -> String {
    text.chars()
        .flat_map(|letter| if letter.is_control() { letter.escape_default().collect() } else { vec![letter] })
        .collect()
}

pub fn ratio(original: u64, compressed: u64) -> f64 {
    original as f64 / compressed.max(1) as f64
}

fn speed(state: &ProgressState) -> f64 {
    state.pos() as f64 / state.elapsed().as_secs_f64()
}

pub struct Reporter {
    quiet: bool,
    pub verbose: bool,
    /// Whether a person is watching.
    pub watched: bool,
    start: Instant,
    bar: OnceLock<ProgressBar>,
    /// Bytes: all that are to be read, or 0 if that is unknown, and those read so far.
    pub expected: AtomicU64,
    done: AtomicU64,
    pub failed: AtomicBool,
}

impl Reporter {
    pub fn new(flags: &Flags) -> Self {
        Reporter {
            quiet: flags.quiet,
            verbose: flags.verbose,
            watched: !flags.quiet && io::stderr().is_terminal(),
            start: Instant::now(),
            bar: OnceLock::new(),
            expected: AtomicU64::new(0),
            done: AtomicU64::new(0),
            failed: AtomicBool::new(false),
        }
    }

    /// Writes one line, whatever a file's name holds.
    pub fn line(&self, text: &str) {
        let line = escaped(text) + "\n";
        // There is nowhere left to report a failure to.
        let write = || _ = io::stderr().write_all(line.as_bytes());
        self.bar.get().map_or_else(write, |bar| bar.suspend(write));
    }

    pub fn note(&self, text: &str) {
        if !self.quiet {
            self.line(text);
        }
    }

    pub fn warn(&self, message: &str) {
        self.note(&format!("xmlsyl: warning: {message}"));
    }

    pub fn remark(&self, path: &Path, message: &str) {
        self.note(&format!("xmlsyl: {}: {message}", name(path)));
    }

    pub fn fail(&self, message: &str) {
        self.failed.store(true, Relaxed);
        self.line(&format!("xmlsyl: {message}"));
    }

    pub fn advance(&self, bytes: u64) {
        let expected = self.expected.load(Relaxed);
        let template = if expected > 0 {
            "{wide_bar} {bytes}/{total_bytes}  {speed}  {left}"
        } else {
            "{spinner} {bytes}  {speed}"
        };
        self.show(template, self.done.fetch_add(bytes, Relaxed) + bytes, expected);
    }

    pub fn show(&self, template: &str, position: u64, length: u64) {
        if self.watched && self.start.elapsed() > PATIENCE {
            let style = || ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
            // The bar's own estimate takes all that was done before it appeared for the work of an instant.
            let style = || {
                style()
                    .with_key("speed", |state: &ProgressState, out: &mut dyn fmt::Write| {
                        _ = write!(out, "{}/s", BinaryBytes(speed(state) as u64))
                    })
                    .with_key("left", |state: &ProgressState, out: &mut dyn fmt::Write| {
                        let seconds = state.len().unwrap_or(0).saturating_sub(state.pos()) as f64 / speed(state);
                        _ = Duration::try_from_secs_f64(seconds).map(|left| write!(out, "{:#}", HumanDuration(left)));
                    })
            };
            self.bar
                .get_or_init(|| ProgressBar::new(length).with_style(style()).with_elapsed(self.start.elapsed()))
                .set_position(position);
        }
    }

    pub fn clear(&self) {
        if let Some(bar) = self.bar.get() {
            bar.finish_and_clear();
        }
    }
}
