//! A tree that reads on as it is asked for nodes.

use std::borrow::Cow;
use std::io::Read;
use std::ops::Range;

use super::builder::{Builder, NOT_ONE_ROOT};
use super::doctypes::Doctypes;
use super::names::Names;
use super::part::{Scope, Start, Witness};
use super::shortlist;
use super::stretches::Stretches;
use super::tree::{Id, NodeKind, Tree, UNFINISHED};
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::frame::Reading;
use crate::input::documents::Documents;
use crate::work::progress::Progress;
use crate::xml::interest::Interest;
use crate::xml::sieve::Sieve;

pub trait Feed {
    /// Adds a stretch to `tree`, and says whether there was one.
    fn pull(&mut self, tree: &mut Tree) -> Result<bool>;
}

pub struct Reader<R> {
    stretches: Stretches<R>,
    builder: Builder,
    reading: Reading,
    /// The blocks whose nodes are asked for.
    blocks: Range<u64>,
    start: Option<Start>,
    witness: Option<Witness>,
    /// The first block of a frame that a later part takes for the start of a document.
    frame_ahead: Option<u64>,
}

fn is_in_candidate(tree: &Tree, sieve: &Sieve) -> bool {
    tree.upwards(tree.open).filter(|&id| tree[id].kind == NodeKind::Element).any(|element| {
        sieve.may_select(tree.name(element), |name, check| {
            tree.tag(element).any(|id| name.matches(tree.name(id)) && check.passes(&tree.string(id)))
        })
    })
}

impl<R: Read> Reader<R> {
    /// An input in which nothing could be read has no answer, not even an empty one.
    fn finish(&mut self, tree: &mut Tree) -> Result<()> {
        if self.builder.has_had_root {
            return Ok(());
        }
        match tree.warnings.take_unread() {
            Some(cause) => Err(Error::Invalid { cause }),
            None if self.stretches.has_met_markup => {
                tree.warnings.flaw_of_all(NOT_ONE_ROOT);
                Ok(())
            }
            None if self.stretches.documents.is_xml_expected() => Err(Error::invalid("it holds no XML")),
            None => Ok(()),
        }
    }
}

impl<R: Read> Feed for Reader<R> {
    fn pull(&mut self, tree: &mut Tree) -> Result<bool> {
        let (start, stretches) = (self.start.take(), &mut self.stretches);
        if let Some(sieve) = stretches.doctypes.interest.sieve.as_ref().filter(|_| !stretches.is_in_columns()) {
            stretches.is_in_candidate = is_in_candidate(tree, sieve);
        }
        let was_in_markup = self.witness.is_some() && stretches.is_between_blocks() && stretches.is_in_markup();
        let stretch = match &start {
            Some(start) => Some(stretches.resume(start, &mut tree.warnings)?),
            None => stretches.next(self.builder.ends_in_return(), &mut tree.warnings)?,
        };
        let Some(stretch) = stretch else { return self.finish(tree).map(|()| false) };
        if let Some(witness) = &mut self.witness {
            let block = stretches.documents.counted_frames().and_then(|frames| frames.block.as_ref());
            witness.check(
                &stretch,
                block.filter(|_| was_in_markup).map(|(_, header)| header),
                &stretches.doctypes.interest,
            )?;
        }
        let block = start.is_none().then(|| stretches.block());
        if block.is_some_and(|block| block >= self.blocks.start) {
            tree.asked.start = tree.asked.start.min(tree.len());
        }
        if block.is_some_and(|block| block >= self.blocks.end) {
            tree.asked.end = tree.asked.end.min(tree.len());
        }
        self.builder.append(tree, stretch)?;
        stretches.locator.place(&mut tree.warnings, &self.reading);
        if block.is_some_and(|block| Some(block + 1) == self.frame_ahead)
            && stretches.is_between_blocks()
            && stretches.is_unfinished()
        {
            return Err(Error::invalid(
                "it cannot be read in parts, since a document goes on from one of its joined files into the next; read it whole, \
                 or compress it again",
            ));
        }
        // A witness must see what the next block claims.
        let is_settled = |stretches: &Stretches<R>| self.witness.is_none() || !stretches.is_in_markup();
        if block.is_some_and(|block| block + 1 >= self.blocks.end)
            && stretches.is_between_blocks()
            && is_settled(stretches)
        {
            tree.asked.end = tree.asked.end.min(tree.len());
        }
        Ok(true)
    }
}

pub struct Document<F: ?Sized = dyn Feed> {
    pub tree: Tree,
    ended: bool,
    progress: Progress,
    steps: u8,
    is_cancelled: bool,
    feed: F,
}

/// A document whose kind of input does not show.
pub type AnyDocument<'a> = Document<dyn Feed + 'a>;

impl<R: Read> Document<Reader<R>> {
    pub fn new(input: R, scope: Scope, options: &Options, interest: Interest, names: Names) -> Self {
        let Scope { origin, blocks, start, witness, frame_ahead } = scope;
        let mut documents = Documents::new(input, origin, &options.picks, &options.reading);
        let reading = documents.stack.reading.clone();
        let mut tree = Tree::new(names, &reading.budget);
        tree.warnings.remedy_names = options.remedy_names;
        if let Some(blocks) = &blocks {
            tree.asked.start = if blocks.start == 0 && !blocks.is_empty() { 0 } else { UNFINISHED };
            documents.stack.last_block = Some(blocks.end);
        }
        if interest.sieve.is_some() {
            let (interest, options) = (interest.clone(), options.clone());
            documents.stack.shortlister = Some(Box::new(move |file, index, reading| {
                shortlist::passed(file, index, &interest, &options, reading)
            }));
        }
        let stretches = Stretches::new(documents, Doctypes::new(interest, options, &reading.budget));
        let (blocks, progress) = (blocks.unwrap_or(0..u64::MAX), reading.progress.clone());
        let feed = Reader { stretches, builder: Builder::new(options), reading, blocks, start, witness, frame_ahead };
        Document { tree, ended: false, progress, steps: 0, is_cancelled: false, feed }
    }

    /// Whether statistics have had any block passed over.
    pub fn has_skipped(&self) -> bool {
        self.feed.stretches.documents.stack.has_skipped
    }

    pub fn blocks_read(&self) -> u64 {
        self.feed.stretches.documents.stack.blocks_read()
    }
}

impl AnyDocument<'_> {
    /// Says whether there may be more nodes now.
    #[cold]
    fn pull(&mut self) -> bool {
        if self.ended {
            return false;
        }
        match self.progress.check().map_err(Error::from).and_then(|()| self.feed.pull(&mut self.tree)) {
            Ok(true) => {}
            other => self.stop(other.err()),
        }
        true
    }

    /// Reads no further, so that the input seems to end here.
    #[cold]
    pub fn stop(&mut self, failure: Option<Error>) {
        let (open, end): (Vec<Id>, _) = (self.tree.upwards(self.tree.open).collect(), self.tree.len());
        open.into_iter().for_each(|id| self.tree.nodes[id as usize].end = end);
        self.is_cancelled |= matches!(failure, Some(Error::Cancelled));
        self.tree.warnings.finish();
        (self.ended, self.tree.failure) = (true, self.tree.failure.take().or(failure));
    }

    /// Is asked before each step of work that reads nothing, and may take as long as a look at every node.
    #[inline(always)]
    pub fn is_cancelled(&mut self) -> bool {
        self.steps = self.steps.wrapping_add(4);
        if self.steps == 0 && !self.is_cancelled && self.progress.check().is_err() {
            self.stop(Some(Error::Cancelled));
        }
        self.is_cancelled
    }

    /// Whether the input ends before the `row` does, which is then to be left out. A row that is still open after a few more
    /// stretches is taken to be whole: to hold all of it could take any amount of memory.
    #[inline(always)]
    pub fn leaves_out(&mut self, row: Id) -> bool {
        const MOST_AHEAD: usize = 4;
        for _ in 0..MOST_AHEAD {
            if self.tree[row].end != UNFINISHED || !self.pull() {
                break;
            }
        }
        if self.tree[row].is_cut_short {
            self.tree.warnings.leave_out_cut_row();
        }
        self.tree[row].is_cut_short
    }

    /// Whether there is a node `id` inside `outer`, which starts before it.
    #[inline(always)]
    pub fn holds(&mut self, outer: Id, id: Id) -> bool {
        while id >= self.tree.len() && self.tree[outer].end == UNFINISHED && self.pull() {}
        id < self.tree[outer].end
    }

    /// Whether there is a node `id`, and it is not past those asked for. No block after them is read to learn that.
    #[inline(always)]
    pub fn reaches(&mut self, id: Id) -> bool {
        while id >= self.tree.len() && id < self.tree.asked.end && self.pull() {}
        id < self.tree.len().min(self.tree.asked.end)
    }

    /// The node after all that `id` holds.
    #[inline(always)]
    pub fn end(&mut self, id: Id) -> Id {
        while self.tree[id].end == UNFINISHED && self.pull() {}
        self.tree[id].end
    }

    /// XPath's string value.
    #[inline]
    pub fn string(&mut self, id: Id) -> Cow<'_, [u8]> {
        self.end(id);
        self.tree.string(id)
    }

    /// Whether `more` bytes fit in memory. If not, reading fails.
    pub fn has_room(&mut self, more: usize) -> bool {
        self.tree.check_memory(more).map_err(|error| self.stop(Some(error))).is_ok()
    }

    pub fn text(&mut self, id: Id) -> String {
        let text = self.string(id).into_owned();
        String::from_utf8(text).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
    }
}
