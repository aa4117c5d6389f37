//! A tree that reads on as it is asked for nodes.

use std::borrow::Cow;
use std::io::Read;
use std::ops::Range;

use super::batches::Batches;
use super::builder::Builder;
use super::names::Names;
use super::part::Start;
use super::tree::{Id, Kind, Tree, UNFINISHED};
use crate::api::Options;
use crate::base::error::Result;
use crate::parse::references::KEPT_AMPERSAND;
use crate::xml::interest::Interest;

pub trait Feed {
    /// Adds a batch to `tree`, and says whether there was one.
    fn pull(&mut self, tree: &mut Tree) -> Result<bool>;
}

pub struct Reader<R> {
    batches: Batches<R>,
    builder: Builder,
    /// The blocks whose nodes are asked for.
    blocks: Range<u64>,
    start: Option<Start>,
}

impl<R: Read> Feed for Reader<R> {
    fn pull(&mut self, tree: &mut Tree) -> Result<bool> {
        if let Some(start) = self.start.take() {
            self.batches.source.reader.resume(start.number, start.at, start.offset);
            let batch = self.batches.resume(&start.context, start.encoding, &mut tree.warnings)?;
            return self.builder.append(tree, batch).map(|()| true);
        }
        let Some(batch) = self.batches.next(self.builder.ends_in_return(), &mut tree.warnings)? else {
            self.builder.finish(tree);
            return Ok(false);
        };
        if self.batches.block >= self.blocks.start {
            tree.asked.start = tree.asked.start.min(tree.len());
        }
        if self.batches.block >= self.blocks.end {
            tree.asked.end = tree.asked.end.min(tree.len());
        }
        self.builder.append(tree, batch)?;
        if self.batches.block + 1 >= self.blocks.end && self.batches.is_between_blocks() {
            tree.asked.end = tree.asked.end.min(tree.len());
        }
        Ok(true)
    }
}

pub struct Document<F: ?Sized = dyn Feed> {
    pub tree: Tree,
    ended: bool,
    feed: F,
}

/// A document whose kind of input does not show.
pub type AnyDocument<'a> = Document<dyn Feed + 'a>;

impl<R: Read> Document<Reader<R>> {
    pub fn new(input: R, options: &Options, interest: Interest, names: Names) -> Self {
        let feed = Reader {
            batches: Batches::new(input, options, interest),
            builder: Builder::new(options),
            blocks: 0..u64::MAX,
            start: None,
        };
        Document { tree: Tree::new(names), ended: false, feed }
    }

    /// Asks only for the nodes of these `blocks`. With a `start`, the input has been moved there.
    pub fn within(mut self, blocks: Range<u64>, start: Option<Start>) -> Self {
        self.tree.asked.start = if blocks.start == 0 && !blocks.is_empty() { 0 } else { UNFINISHED };
        self.feed.batches.keeps_to_blocks = true;
        self.feed.batches.source.range.end = blocks.end;
        self.feed.batches.source.reader.is_frugal = true;
        (self.feed.blocks, self.feed.start) = (blocks, start);
        self
    }
}

impl AnyDocument<'_> {
    /// Says whether there may be more nodes now.
    #[cold]
    fn pull(&mut self) -> bool {
        if self.ended {
            return false;
        }
        let pulled = self.feed.pull(&mut self.tree);
        if !matches!(pulled, Ok(true)) {
            let (open, end): (Vec<Id>, _) = (self.tree.upwards(self.tree.open).collect(), self.tree.len());
            open.into_iter().for_each(|id| self.tree.nodes[id as usize].end = end);
            (self.ended, self.tree.failure) = (true, pulled.err());
        }
        true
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
        let (end, tree) = (self.end(id), &self.tree);
        let text = if matches!(tree[id].kind, Kind::Root | Kind::Element) {
            let mut texts =
                (id + 1..end).filter(|&inner| tree[inner].kind == Kind::Text).map(|inner| tree.value(inner));
            let first = Cow::Borrowed(texts.next().unwrap_or_default());
            texts.fold(first, |mut text, more| {
                text.to_mut().extend_from_slice(more);
                text
            })
        } else {
            tree.value(id).into()
        };
        if tree.has_kept_references {
            String::from_utf8_lossy(&text).replace(KEPT_AMPERSAND, "&").into_bytes().into()
        } else {
            text
        }
    }

    pub fn text(&mut self, id: Id) -> String {
        let text = self.string(id).into_owned();
        String::from_utf8(text).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
    }
}
