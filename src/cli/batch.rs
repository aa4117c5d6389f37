//! Shares the files of one `compress`, `decompress` or `test` out among threads, and sums them up.

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;

use super::convert::{Action, Conversion};
use super::input::Search;
use super::naming::is_stdin;
use super::report::Failure;
use super::stream::Spare;
use crate::input::bases::order::in_chain_order;
use crate::input::paths;
use crate::work::threads::{lock, run_on_each};

/// With less memory than this for each, fewer files are read at once.
const READER_MEMORY: u64 = 128 << 20;

#[derive(Default)]
struct Totals {
    files: u64,
    read: u64,
    written: u64,
    /// Those that need more than one thread's share of the memory.
    put_off: Vec<PathBuf>,
}

fn is_special(path: &Path) -> bool {
    is_stdin(path) || paths::is_special(path)
}

impl Conversion<'_> {
    pub fn run(self) -> Result<(), Failure> {
        let (flags, compresses, named) = (self.flags, self.action == Action::Compress, &self.guard.named);
        let single = named.len() <= 1 && !(flags.recursive && named.iter().any(|path| paths::is_folder(path)));
        self.check_usage(single)?;
        let in_order = single || self.action != Action::Test && (flags.stdout || flags.output.is_some());
        // Only the latest base is kept, so in any other order each patch would rebuild its whole chain.
        let follows_chains = !in_order && !compresses && !flags.patch_from.is_empty();
        let most_workers = if in_order || follows_chains {
            1
        } else if flags.recursive {
            usize::MAX
        } else {
            named.len()
        };
        let threads = if most_workers == 1 { 1 } else { self.files_at_once() };
        let workers = threads.min(most_workers);
        let mut shared = self.options.clone();
        if workers > 1 {
            shared = shared.threads(threads / workers);
            if !compresses {
                shared = shared.memory_limit(self.options.reading.budget.limit() / workers as u64);
            }
        }
        if self.reporter.watched && !flags.recursive && !flags.unpack {
            let files = named.iter().filter(|path| !is_stdin(path) && !paths::is_device(path));
            let found = files.filter_map(|path| path.metadata().ok().filter(std::fs::Metadata::is_file));
            self.reporter.expected.store(found.map(|metadata| metadata.len()).sum(), Relaxed);
        }

        let (mut found, mut chained) =
            (Search { sorted: in_order, ..Search::new(self.guard) }.files().fuse(), Vec::new());
        if follows_chains {
            let mut paths = Vec::new();
            found
                .by_ref()
                .for_each(|file| file.map_or_else(|failure| chained.push(Err(failure)), |path| paths.push(path)));
            chained.extend(in_chain_order(paths, &self.options.reading).into_iter().map(Ok));
        }
        let queue = Mutex::new(chained.into_iter().chain(found));
        let totals = Mutex::new(Totals::default());
        let count = |result: Result<(u64, u64), Failure>| match result {
            Ok((read, written)) => {
                let mut totals = lock(&totals);
                totals.files += 1;
                totals.read += read;
                totals.written += written;
                true
            }
            Err(Failure::Failed(message) | Failure::Usage(message) | Failure::ShortOfMemory(message)) => {
                self.reporter.fail(&message);
                true
            }
            Err(Failure::ClosedPipe) => false,
        };
        let work = || {
            let spare = &mut Spare::default();
            while let Some(path) = { lock(&queue).next() } {
                let result = match path.map(|path| (self.convert(&path, &shared, single, spare), path)) {
                    Ok((Err(Failure::ShortOfMemory(_)), path)) if workers > 1 && !is_special(&path) => {
                        lock(&totals).put_off.push(path);
                        continue;
                    }
                    other => other.and_then(|(result, _)| result),
                };
                if !count(result) {
                    break;
                }
            }
        };
        run_on_each(workers, work);
        let put_off = std::mem::take(&mut lock(&totals).put_off);
        for path in put_off {
            count(self.convert(&path, &self.options, single, &mut Spare::default()));
        }

        let Totals { files, read, written, .. } = *lock(&totals);
        if !single && (self.reporter.verbose || self.reporter.watched && !flags.stdout) {
            self.report(&format!("{files} files"), (read, written), !self.reporter.failed.load(Relaxed));
        }
        Ok(())
    }

    fn files_at_once(&self) -> usize {
        if self.action == Action::Compress {
            return self.options.encoder_threads();
        }
        self.options.reading.threads.for_jobs(READER_MEMORY, Some(self.options.reading.budget.limit()))
    }

    fn check_usage(&self, single: bool) -> Result<(), Failure> {
        let flags = self.flags;
        let partial = flags.salvage || flags.blocks.is_some();
        let wrong = match self.action {
            Action::Compress if flags.rm && flags.drop_whitespace => {
                "--rm does not go with --drop-whitespace: the original would be lost"
            }
            Action::Compress if partial => "--salvage and --blocks are for decompressing",
            _ if flags.rm && partial => "--rm does not go with --salvage or --blocks: the output is only a part",
            _ if flags.member.len() > 1 => "--member takes one name here",
            Action::Compress if !flags.member.is_empty() && !flags.unpack => "--member needs --unpack here",
            _ if !flags.member.is_empty() && flags.rm => {
                "--rm does not go with --member: the other members would be lost"
            }
            _ if !flags.member.is_empty() && partial => "--member does not go with --salvage or --blocks",
            _ if !single && flags.output.as_ref().is_some_and(|path| !is_special(path)) => {
                "-o takes one input; use -c to join several"
            }
            _ => return Ok(()),
        };
        Err(Failure::usage(wrong))
    }
}
