//! A document as a stream of events, straight from the decoder.

mod batch;
mod batches;
pub mod parser;

use std::io::Read;

use crate::api::Options;
use crate::base::error::Result;
use crate::parse::references::KEPT_AMPERSAND;
use crate::xml::interest::Interest;
use parser::Parser;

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

/// Iterates over the events of a compressed file, or of plain XML.
///
/// Text is UTF-8 with line ends normalised. Character references and the five built-in entities are resolved; other
/// entities stay as written. After an error the iterator ends.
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
    parser: Parser<R>,
    failed: bool,
}

impl<R: Read> Events<R> {
    /// Reads `input` with the default options.
    pub fn new(input: R) -> Self {
        Self::with_options(input, &Options::new())
    }

    /// Reads `input` with the dictionary, codecs, threads and memory limit of `options`.
    pub fn with_options(input: R, options: &Options) -> Self {
        Events { parser: Parser::new(input, options, Interest::everything()), failed: false }
    }

    /// The first way in which the document so far was seen not to be well-formed. The events are what could be read.
    pub fn warning(&self) -> Option<&str> {
        self.parser.warning
    }
}

impl<R: Read> Iterator for Events<R> {
    type Item = Result<Event>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failed {
            return None;
        }
        let mut event = self.parser.next().transpose()?;
        match &mut event {
            Ok(Event::Text(text) | Event::Attribute { value: text, .. }) => restore_ampersands(text),
            Ok(_) => {}
            Err(_) => self.failed = true,
        }
        Some(event)
    }
}

pub fn restore_ampersands(text: &mut String) {
    if text.contains(KEPT_AMPERSAND) {
        *text = text.replace(KEPT_AMPERSAND, "&");
    }
}

impl<R> std::fmt::Debug for Events<R> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Events").finish_non_exhaustive()
    }
}
