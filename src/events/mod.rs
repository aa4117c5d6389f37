//! A document as a stream of events, straight from the decoder.

mod builder;
mod collector;
mod columns;
mod doctypes;
pub mod document;
mod locator;
pub mod names;
pub mod part;
mod shortlist;
mod stretches;
pub mod tree;
pub mod warnings;

use std::io::Read;

use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::xml::interest::Interest;
use document::{AnyDocument, Document, Reader};
use names::Names;
use part::Scope;
use tree::{Id, NodeKind, TOP};

/// One part of a document, as an XML parser reports it. Names are as written, with any prefix.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// An element starts. Its attributes follow.
    Start {
        /// The element's name.
        name: String,
    },
    /// An attribute of the element that has just started, or a namespace declaration.
    Attribute {
        /// The attribute's name.
        name: String,
        /// Its normalised value.
        value: String,
    },
    /// All the text and CDATA between two other events.
    Text(String),
    /// The text of a comment.
    Comment(String),
    /// A processing instruction other than the XML declaration.
    Instruction {
        /// Its first word.
        target: String,
        /// The rest.
        data: String,
    },
    /// An element ends. Every start has its end, also in an empty tag or a broken document.
    End {
        /// The element's name.
        name: String,
    },
}

/// Iterates over the events of a compressed file, or of XML that is plain or in gzip, bzip2, xz, lzma, zstd, tar, zip or 7z.
///
/// Text is UTF-8 with line ends normalised. References are resolved, and the internal subset is applied, unless
/// [`Options::ignore_dtd`] is set. An entity that is not at hand stays as written. After an error the iterator ends.
///
/// ```
/// use xmlsyl::{Event, Events};
///
/// let packed = xmlsyl::compress(b"<p>Fish &amp; <![CDATA[chips]]></p>")?;
/// let events: Vec<Event> = Events::new(&packed[..]).collect::<Result<_, _>>()?;
/// assert_eq!(events[1], Event::Text("Fish & chips".into()));
/// # Ok::<(), xmlsyl::Error>(())
/// ```
pub struct Events<R> {
    document: Document<Reader<R>>,
    /// The next node, and the element that the last event left open.
    at: Id,
    open: Id,
    failed: bool,
}

impl<R: Read> Events<R> {
    /// Reads `input` with the default options.
    pub fn new(input: R) -> Self {
        Self::with_options(input, &Options::new())
    }

    /// Reads `input` with the dictionary, codecs, DTD, threads and memory limit of `options`.
    pub fn with_options(input: R, options: &Options) -> Self {
        Events {
            document: Document::new(input, Scope::all(options), options, Interest::everything(), Names::new()),
            at: TOP + 1,
            open: TOP,
            failed: false,
        }
    }

    /// The first way in which the document so far was seen not to be well-formed. The events are what could be read.
    pub fn warning(&self) -> Option<&str> {
        self.document.tree.warnings.malformed
    }

    /// A line for each kind of thing that may have affected the events so far, such as an entity left unexpanded.
    pub fn warnings(&self) -> &[String] {
        &self.document.tree.warnings.texts
    }
}

impl<R: Read> Iterator for Events<R> {
    type Item = Result<Event>;

    fn next(&mut self) -> Option<Self::Item> {
        let document: &mut AnyDocument<'_> = &mut self.document;
        let name_of = |document: &AnyDocument<'_>, id: Id| String::from_utf8_lossy(document.tree.name(id)).into_owned();
        loop {
            let is_inside = !self.failed && document.holds(self.open, self.at);
            let tree = &mut document.tree;
            if self.failed || tree.failure.is_some() || !is_inside && self.open == TOP {
                let unread = || tree.warnings.take_unread().map(|cause| Error::Incomplete { cause });
                self.failed = true;
                return tree.failure.take().or_else(unread).map(Err);
            }
            if !is_inside {
                let ended = self.open;
                self.open = tree[ended].parent;
                if tree[ended].kind == NodeKind::Element {
                    return Some(Ok(Event::End { name: name_of(document, ended) }));
                }
                continue;
            }
            if tree.is_stale(self.at) {
                self.at -= tree.forget_before(self.at, None);
                self.open = tree[self.at].parent;
            }
            if tree[self.at].kind != NodeKind::Root {
                break;
            }
            (self.open, self.at) = (self.at, self.at + 1);
        }
        let (id, name) = (self.at, name_of(document, self.at));
        self.at += 1;
        Some(Ok(match document.tree[id].kind {
            NodeKind::Top | NodeKind::Root | NodeKind::Element => {
                self.open = id;
                Event::Start { name }
            }
            NodeKind::Attribute | NodeKind::Declaration => Event::Attribute { name, value: document.text(id) },
            NodeKind::Text => Event::Text(document.text(id)),
            NodeKind::Comment => Event::Comment(document.text(id)),
            NodeKind::Instruction => Event::Instruction { target: name, data: document.text(id) },
        }))
    }
}

impl<R> std::fmt::Debug for Events<R> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Events").finish_non_exhaustive()
    }
}
