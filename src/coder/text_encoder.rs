//! Takes marked text a buffer at a time. One side fills: it folds each buffer and splits it into syllables. With a second
//! thread, LZWL codes the full buffers meanwhile.

use std::sync::mpsc;

use super::layout::{self, Folder, Gaps};
use super::lzwl;
use super::range::RangeEncoder;
use super::seeded::{Inner, Seeded};
use super::syllabic::{self, NewSymbolizer, SymbolEncoder};
use super::toolkit::Toolkit;
use crate::dictionary::Knowledge;
use crate::format::marked::STOP;
use crate::format::wire::put_string;
use crate::work::crew::LEAST_THREADED;

/// Takes the front of some folded text, all of it if it is the last, and gives how many bytes that was.
type Take<'a> = &'a mut dyn FnMut(&[u8], bool) -> usize;

pub struct TextEncoder<'a> {
    /// All the text so far. Append to it.
    pub marked: Vec<u8>,
    folder: Folder,
    taken: usize,
    take: Take<'a>,
}

impl TextEncoder<'_> {
    /// Codes what has been appended, but for an end that might go on.
    pub fn advance(&mut self) {
        self.folder.fold(&self.marked);
        self.taken += (self.take)(&self.folder.folded[self.taken..], false);
    }
}

/// Gives all that `write` appends to `take`, folded. The result is the coded gaps.
fn fill(
    write: impl FnOnce(&mut TextEncoder<'_>),
    take: Take<'_>,
    knowledge: &Knowledge<'_>,
    gaps: &mut Gaps,
    size: usize,
) -> Vec<u8> {
    let mut encoder =
        TextEncoder { marked: Vec::with_capacity(size + size / 8), folder: Folder::default(), taken: 0, take };
    encoder.folder.folded.reserve(size);
    write(&mut encoder);

    let TextEncoder { mut marked, mut folder, taken, take } = encoder;
    marked.push(STOP);
    folder.fold(&marked);
    take(&folder.folded[taken..], true);
    folder.folded.pop();

    let mut channel = RangeEncoder::new();
    gaps.start(knowledge);
    let walked = layout::walk(&mut channel, gaps, &folder.folded, &marked, usize::MAX);
    debug_assert!(walked.is_ok(), "modes write only sound marked text");
    channel.finish()
}

/// Symbols on their way to the coding thread, with the text of those that are new.
type Full = (Vec<u16>, Vec<Box<[u8]>>);

struct Queue(mpsc::Sender<Full>);

impl SymbolEncoder for Queue {
    fn put(&mut self, symbols: &[u16], novel: &[&[u8]]) {
        // The receiver is gone only after a panic, which `join` passes on.
        let _ = self.0.send((symbols.to_vec(), novel.iter().copied().map(Box::from).collect()));
    }
}

/// The coded gaps and the coded syllables. Full buffers queue, so the filling side is free for the gaps the sooner.
fn on_two_threads(
    symbolizer: NewSymbolizer,
    toolkit: &mut Toolkit<'_>,
    size: usize,
    write: impl FnOnce(&mut TextEncoder<'_>) + Send,
) -> (Vec<u8>, Vec<u8>) {
    let (knowledge, scratch) = (&toolkit.knowledge, &mut *toolkit.scratch);
    let (tables, gaps, meter) = (&mut scratch.tables, &mut scratch.gaps, &scratch.meter);
    let (sender, full) = mpsc::channel::<Full>();
    let filling = move || {
        let mut symbolizer = symbolizer(knowledge, size, true);
        let mut queue = Queue(sender);
        let mut take = |text: &[u8], last: bool| {
            let taken = syllabic::encode(&mut queue, &mut *symbolizer, text, last);
            let _ = meter.advance(taken);
            taken
        };
        fill(write, &mut take, knowledge, gaps, size)
    };
    let coding = move || {
        let mut encoder = (lzwl::Model::new(knowledge, size, std::mem::take(tables)), RangeEncoder::new());
        for (ids, novel) in full.into_iter().filter(|_| meter.check().is_ok()) {
            encoder.put(&ids, &novel.iter().map(AsRef::as_ref).collect::<Vec<_>>());
        }
        *tables = encoder.0.into_tables();
        encoder.1.finish()
    };
    scratch.crew.join(filling, coding)
}

/// Codes the marked text that `write` appends. `size` sets the size of the tables; the decoder must be given the same.
pub fn encode_text(
    coder: Seeded,
    symbolizer: NewSymbolizer,
    toolkit: &mut Toolkit<'_>,
    size: usize,
    write: impl FnOnce(&mut TextEncoder<'_>) + Send,
) -> Vec<u8> {
    let (gaps, text) = if matches!(coder, Seeded::Lzwl) && size >= LEAST_THREADED && toolkit.scratch.crew.idle() > 0 {
        on_two_threads(symbolizer, toolkit, size, write)
    } else {
        let (knowledge, scratch) = (&toolkit.knowledge, &mut *toolkit.scratch);
        let mut inner = Inner::new(coder, symbolizer, knowledge, &mut scratch.tables, size, true);
        let mut take = |text: &[u8], last: bool| inner.put(text, last, &scratch.meter);
        (fill(write, &mut take, knowledge, &mut scratch.gaps, size), inner.finish(&mut scratch.tables))
    };
    let mut coded = Vec::new();
    put_string(&mut coded, &gaps);
    coded.extend(text);
    coded
}
