//! The streaming encoder.

use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};

use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::coder::Scratch;
use crate::frame::Reading;
use crate::frame::copied::history::History;
use crate::frame::copied::steps::Step;
use crate::frame::index::IndexWriter;
use crate::frame::listing::Listing;
use crate::parse::check::Checker;
use crate::plan::block::{BlockJob, Written, verify_copies};
use crate::plan::copies::{Arrival, Copier};
use crate::plan::cut::Cutter;
use crate::plan::listing::{LEAST_LISTED, TarFollower};
use crate::plan::request::Request;
use crate::plan::seam::Seam;
use crate::plan::statistics::sections::Sections;
use crate::plan::xmill::kept::Findings;
use crate::plan::zipped::scan::{Scan, Scanner};
use crate::work::crew::{Crew, LEAST_THREADED};
use crate::work::memory::Budget;
use crate::work::pipeline::Pipeline;
use crate::work::progress::Meter;
use crate::work::relay::Relay;
use crate::xml::open::Open;

const SMALL_BUFFER: usize = 1 << 20;

/// Compresses what is written to it. Call [`finish`](Self::finish): without it, readers report a file cut short.
///
/// A block under 48 KiB is written as soon as it is full. Larger ones are coded on other threads, and written by later
/// calls. [`flush`](Write::flush) ends a block early, and writes everything so far.
///
/// ```
/// use std::io::Write;
///
/// let mut encoder = xmlsyl::Encoder::new(Vec::new());
/// encoder.write_all(b"<line>To be, ")?;
/// encoder.write_all(b"or not to be</line>")?;
/// let packed = encoder.finish()?;
/// assert_eq!(xmlsyl::decompress(&packed)?, b"<line>To be, or not to be</line>");
/// # Ok::<(), xmlsyl::Error>(())
/// ```
pub struct Encoder<W: Write> {
    output: W,
    options: Options,
    scratch: Scratch,
    buffer: Vec<u8>,
    cutter: Cutter,
    scanner: Scanner,
    tar: TarFollower,
    checker: Option<Box<Checker>>,
    seam: Option<Receiver<Seam>>,
    likely_open: Arc<Mutex<Open>>,
    findings: Relay<Findings>,
    copier: Option<Box<Copier>>,
    /// What a reader would keep, if blocks that copy are verified.
    verifier: Option<(History, Reading)>,
    pipeline: Pipeline<Vec<Written>>,
    /// The crew of the blocks in the pipeline. It gets threads only once no further block wants them.
    crew: Crew,
    index: IndexWriter,
    statistics: Sections,
    needs_end_mark: bool,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Open,
    Ended,
    Failed,
}

#[derive(Clone, Copy, PartialEq)]
enum Cause {
    Full,
    Flush,
    End,
}

fn flush(output: &mut impl Write) -> io::Result<()> {
    loop {
        match output.flush() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

impl<W: Write> Encoder<W> {
    /// An encoder with the default options.
    pub fn new(output: W) -> Self {
        Self::with_options(output, &Options::new())
    }

    /// An encoder with these options.
    pub fn with_options(output: W, options: &Options) -> Self {
        Encoder {
            output,
            options: options.clone(),
            scratch: Scratch::default(),
            buffer: Vec::new(),
            cutter: Cutter::default(),
            scanner: Scanner::default(),
            tar: TarFollower::default(),
            checker: options.request.strict.then(Box::default),
            seam: None,
            likely_open: Arc::default(),
            findings: Relay::default(),
            copier: None,
            verifier: None,
            pipeline: Pipeline::default(),
            crew: Crew::default(),
            index: IndexWriter::default(),
            statistics: Sections::default(),
            needs_end_mark: true,
            state: State::Open,
        }
    }

    /// The writer that the blocks go to.
    pub fn get_ref(&self) -> &W {
        &self.output
    }

    /// Writes the rest and the end mark, flushes the writer, and gives it back.
    ///
    /// # Errors
    /// If writing fails or has failed, or with [`Error::Malformed`] under [`Options::strict`].
    pub fn finish(mut self) -> Result<W> {
        if self.state != State::Ended {
            self.end()?;
        }
        Ok(self.output)
    }

    pub(crate) fn scratch(&mut self) -> &mut Scratch {
        &mut self.scratch
    }

    pub(crate) fn end(&mut self) -> io::Result<()> {
        self.guarded(|encoder| {
            encoder.checker.as_mut().map_or(Ok(()), |checker| checker.feed(&[], true))?;
            let mut alone = false;
            while !alone && (encoder.cutter.offset == 0 || !encoder.buffer.is_empty()) {
                alone = encoder.submit(Cause::End)?;
            }
            encoder.end_run(true)?;
            encoder.write_down_to(0)?;
            if encoder.needs_end_mark {
                encoder.write_statistics()?;
                encoder.output.write_all(&encoder.index.end_mark())?;
            }
            Ok(flush(&mut encoder.output)?)
        })?;
        self.state = State::Ended;
        Ok(())
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.pipeline.len() > 0
    }

    /// Writes the full blocks that threads are working on. Unlike `flush`, it does not change the output.
    pub(crate) fn drain(&mut self) -> io::Result<()> {
        self.guarded(|encoder| encoder.write_down_to(0))
    }

    /// After an error a block may be lost or half written, so nothing more may follow.
    fn guarded(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) -> io::Result<()> {
        if std::mem::replace(&mut self.state, State::Failed) != State::Open {
            return Err(Error::invalid("the encoder has already failed").into());
        }
        work(self)?;
        self.state = State::Open;
        Ok(())
    }

    /// Starts a block from the front of the buffer, and says whether it is the whole document.
    fn submit(&mut self, cause: Cause) -> Result<bool> {
        let (request, offset, full) = (&self.options.request, self.cutter.offset, cause == Cause::Full);
        let scan = request.unzips().then(|| self.scanner.scan(&self.buffer, offset, full, request.block_bytes()));
        let (Scan { members, end, .. }, is_lossy) = (scan.unwrap_or_default(), request.drop_whitespace);
        let length = match end {
            Some(end) => self.cutter.pass(end),
            None => self.cutter.cut(&self.buffer, full),
        };
        let inflated = members.iter().flat_map(|member| &member.inflated).map(|(_, plain)| plain.len());
        let work = length + inflated.sum::<usize>();
        // The smaller part is the one to copy.
        let bytes: Vec<u8> = if length < self.buffer.len() / 2 {
            self.buffer.drain(..length).collect()
        } else {
            let rest = self.buffer.split_off(length);
            std::mem::replace(&mut self.buffer, rest)
        };
        let (alone, flushed) = (offset == 0 && cause == Cause::End && self.buffer.is_empty(), cause == Cause::Flush);
        let is_listed = !(alone && bytes.len() < LEAST_LISTED || is_lossy);
        let (listing, declared) = (is_listed.then(|| self.tar.follow(&bytes, offset)).flatten(), self.cutter.declared);
        let block = Arrival { bytes: bytes.into(), offset, declared, alone, flushed, is_zipped: !members.is_empty() };
        if let Some(steps) = self.find_copies(&block)? {
            self.add_copying(&block, steps, listing)?;
            self.scratch.spares.keep(Arc::into_inner(block.bytes).unwrap_or_default());
            return Ok(alone);
        }
        self.end_run(false)?;
        self.copier.iter_mut().for_each(|copier| copier.add_plain(&block));
        let (seam_in, seam_out) = self.next_seams();
        let (likely_open, leg, bytes) = (Arc::clone(&self.likely_open), self.findings.next_leg(), block.bytes);
        let job = BlockJob { listing, bytes, members, declared, alone, flushed, seam_in, seam_out, likely_open, leg };
        let is_awaited = cause != Cause::Full && self.buffer.is_empty();
        self.start(work, is_awaited, |request, reading, scratch| Ok(vec![job.run(request, reading, scratch)?]))?;
        Ok(alone)
    }

    /// The steps of a block that is to copy.
    fn find_copies(&mut self, block: &Arrival) -> Result<Option<Vec<Step>>> {
        let Options { request, reading, .. } = &self.options;
        if request.is_patch && request.drop_whitespace {
            return Err(Error::invalid("a patch keeps its bytes as they are, so it cannot drop white space"));
        }
        if block.offset == 0 && Copier::is_wanted(request, block) {
            self.copier = Some(Box::new(Copier::new(request, reading)?));
            let reading = Reading { budget: Budget::unlimited(), ..reading.uncounted() };
            self.verifier = request.verify.then(|| (History::new(&reading), reading));
        }
        let Some(prospect) = self.copier.as_mut().and_then(|copier| copier.look_at(block)) else { return Ok(None) };
        while self.copier.as_ref().is_some_and(|copier| copier.must_wait(&prospect))
            && let Some(running) = self.pipeline.len().checked_sub(1)
        {
            self.crew.release(if running == 0 { self.options.encoder_threads() - 1 } else { 0 });
            self.write_down_to(running)?;
        }
        let Some(copier) = &mut self.copier else { return Ok(None) };
        self.scratch.crew = Crew::of(self.options.encoder_threads().saturating_sub(self.pipeline.len() + 1));
        let steps = copier.steps(block, prospect, &self.options.reading, &mut self.scratch);
        self.scratch.crew = Crew::default();
        steps
    }

    fn add_copying(&mut self, block: &Arrival, steps: Vec<Step>, listing: Option<Listing>) -> Result<()> {
        if self.copier.as_ref().is_some_and(|copier| copier.is_full(block, &steps)) {
            self.end_run(false)?;
        }
        let copied = self.copier.as_mut().map_or(Ok(0), |copier| copier.add_copying(block, steps, listing))?;
        Ok(Meter::new(&self.options.reading.progress, copied, 0).finish()?)
    }

    /// Starts the run of blocks that copy, if there is one.
    fn end_run(&mut self, is_awaited: bool) -> Result<()> {
        let Some(run) = self.copier.as_mut().and_then(|copier| copier.end_run()) else { return Ok(()) };
        drop(self.scratch.spares.take_buffer());
        let (work, seams) = (run.pool.len(), self.next_seams());
        self.start(work, is_awaited, |request, reading, scratch| run.code(seams, request, reading, scratch))
    }

    /// Where the next job gets its seam from, and where it hands that on.
    fn next_seams(&mut self) -> (Option<Receiver<Seam>>, Sender<Seam>) {
        let (seam_out, next_seam) = mpsc::channel();
        (self.seam.replace(next_seam), seam_out)
    }

    /// Starts a `job` on so many bytes of `work`. If it `is_awaited` or small, all is written before this returns.
    fn start(
        &mut self,
        work: usize,
        is_awaited: bool,
        job: impl FnOnce(&Request, &Reading, &mut Scratch) -> Result<Vec<Written>> + Send + 'static,
    ) -> Result<()> {
        self.pipeline.check_process()?;
        let threads = if work < LEAST_THREADED && !self.is_busy() { 1 } else { self.options.encoder_threads() };
        let is_spawned = !is_awaited && threads > 1 && work >= LEAST_THREADED;
        // A limit on memory has no room for a block that waits.
        self.write_down_to(if is_spawned && self.options.request.memory.is_none() { threads } else { threads - 1 })?;
        if !self.is_busy() {
            self.crew = if threads > 1 { Crew::of(0) } else { Crew::default() };
        }
        if is_spawned {
            let (options, crew, spares) = (self.options.clone(), self.crew.clone(), self.scratch.spares.clone());
            self.pipeline.spawn(threads, move || {
                job(&options.request, &options.reading, &mut Scratch { crew, spares, ..Scratch::default() })
            });
            return Ok(());
        }
        // This thread waits for all, so the threads that are left go to the blocks that are.
        self.crew.release(threads - 1 - self.pipeline.len());
        self.scratch.crew = if work < LEAST_THREADED { Crew::default() } else { self.crew.clone() };
        self.pipeline.push_done(job(&self.options.request, &self.options.reading, &mut self.scratch));
        self.scratch.crew = Crew::default();
        while let Some(running) = self.pipeline.len().checked_sub(1) {
            self.crew.release(1);
            self.write_down_to(running)?;
        }
        Ok(())
    }

    fn write_statistics(&mut self) -> io::Result<()> {
        let payload = self.statistics.take(!self.options.request.indexed.is_empty())?;
        payload.map_or(Ok(()), |payload| self.output.write_all(&self.index.section(&payload)))
    }

    /// The paths that were to be indexed, and of which no value has been.
    #[cfg(feature = "cli")]
    pub(crate) fn unindexed(&self) -> Vec<String> {
        let asked = self.options.request.indexed.iter();
        asked.filter(|path| !self.statistics.filtered.contains(path)).map(ToString::to_string).collect()
    }

    /// Writes the blocks of jobs until at most `running` are left, and of any more that are ready.
    fn write_down_to(&mut self, running: usize) -> Result<()> {
        while (self.pipeline.len() > running || self.pipeline.is_ready())
            && let Some(blocks) = self.pipeline.pop().transpose()?
        {
            self.copier.iter_mut().zip(&blocks).for_each(|(copier, first)| copier.note_written(&first.block));
            for Written { block, vouched, section, statistics } in blocks {
                if let Some((history, reading)) = &mut self.verifier {
                    verify_copies(&block, history, reading, &mut self.scratch)?;
                }
                self.output.write_all(&block.bytes)?;
                self.index.add(&block, vouched);
                self.needs_end_mark = !block.header.last;
                if let Some(payload) = section {
                    self.output.write_all(&self.index.section(&payload))?;
                }
                if self.statistics.add(statistics, block.bytes.len()) {
                    self.write_statistics()?;
                }
            }
            flush(&mut self.output)?;
        }
        Ok(())
    }

    /// How many bytes the block at hand still takes. Once it is clearly no small one, it gets all its room, since
    /// growing would copy it.
    fn room(&mut self, coming: usize) -> usize {
        let (size, length) = (self.options.request.block_bytes(), self.buffer.len());
        if length + coming > SMALL_BUFFER && self.buffer.capacity() < size {
            let mut buffer = self.scratch.spares.take_buffer();
            buffer.clear();
            buffer.reserve_exact(size);
            buffer.append(&mut self.buffer);
            self.buffer = buffer;
        }
        size - length
    }
}

impl<W: Write> Write for Encoder<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let taken = &bytes[..bytes.len().min(self.room(bytes.len()))];
        self.guarded(|encoder| {
            encoder.checker.as_mut().map_or(Ok(()), |checker| checker.feed(taken, false))?;
            encoder.buffer.extend_from_slice(taken);
            if encoder.buffer.len() == encoder.options.request.block_bytes() {
                encoder.submit(Cause::Full)?;
            }
            encoder.write_down_to(usize::MAX)
        })?;
        Ok(taken.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.guarded(|encoder| {
            while !encoder.buffer.is_empty() {
                encoder.submit(Cause::Flush)?;
            }
            encoder.end_run(true)?;
            encoder.write_down_to(0)?;
            Ok(flush(&mut encoder.output)?)
        })
    }
}

impl<W: Write> std::fmt::Debug for Encoder<W> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Encoder").field("options", &self.options).finish_non_exhaustive()
    }
}
