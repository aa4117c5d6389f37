//! A document as a stream of events, straight from the decoder.

mod batch;
mod batches;
mod builder;
mod columns;
pub mod document;
pub mod members;
pub mod names;
pub mod part;
pub mod tree;
pub mod warnings;

use std::io::Read;

use crate::api::Options;
use crate::base::error::Result;
use crate::xml::interest::Interest;
use document::{AnyDocument, Document, Reader};
use names::Names;
use tree::{Id, Kind, ROOT};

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

/// Iterates over the events of a compressed file, or of XML that is plain or in gzip, bzip2, xz or zstd.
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
            document: Document::new(input, options, Interest::everything(), Names::new()),
            at: ROOT + 1,
            open: ROOT,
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
        if self.failed {
            return None;
        }
        let document: &mut AnyDocument<'_> = &mut self.document;
        let is_inside = document.holds(self.open, self.at);
        if let Some(error) = document.tree.failure.take() {
            self.failed = true;
            return Some(Err(error));
        }
        let name_of = |document: &AnyDocument<'_>, id: Id| String::from_utf8_lossy(document.tree.name(id)).into_owned();
        if !is_inside {
            let ended = Some(self.open).filter(|&open| open != ROOT)?;
            self.open = document.tree[ended].parent;
            return Some(Ok(Event::End { name: name_of(document, ended) }));
        }
        if document.tree.is_stale(self.at) {
            self.at -= document.tree.forget_before(self.at);
            self.open = document.tree[self.at].parent;
        }
        let (id, name) = (self.at, name_of(document, self.at));
        self.at += 1;
        Some(Ok(match document.tree[id].kind {
            Kind::Root | Kind::Element => {
                self.open = id;
                Event::Start { name }
            }
            Kind::Attribute | Kind::Declaration => Event::Attribute { name, value: document.text(id) },
            Kind::Text => Event::Text(document.text(id)),
            Kind::Comment => Event::Comment(document.text(id)),
            Kind::Instruction => Event::Instruction { target: name, data: document.text(id) },
        }))
    }
}

impl<R> std::fmt::Debug for Events<R> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Events").finish_non_exhaustive()
    }
}
