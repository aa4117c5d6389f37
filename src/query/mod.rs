//! XPath queries on compressed files and plain XML.

mod document;
mod parse;
mod predicate;
mod syntax;
mod walk;

use std::io::Read;
use std::sync::Arc;

use crate::api::Options;
use crate::base::error::Result;
use crate::events::parser::Parser;
use crate::xml::interest::Interest;
use document::{Document, ROOT};
use syntax::Path;
use walk::{Progress, Walk};

/// A query in a streaming subset of XPath 1.0. It decodes only the parts of a file that it needs.
///
/// The subset: `/`, `//`, names as written, `*`, `.`, `@name`, `@*`, `text()` and `|`; in predicates a position,
/// `position()`, `last()`, relative paths, `= != < <= > >=`, `and`, `or`, `not()`, `contains()` and `starts-with()`.
///
/// ```
/// use xmlsyl::{Options, Query};
///
/// let packed = xmlsyl::compress(b"<shelf><book year='1920'>R.U.R.</book><book year='1937'>The White Disease</book></shelf>")?;
/// let query = Query::parse("//book[@year < 1930]")?;
/// let titles: Vec<String> = query.text(&packed[..], &Options::new()).collect::<Result<_, _>>()?;
/// assert_eq!(titles, ["R.U.R."]);
/// # Ok::<(), xmlsyl::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Query(Arc<[Path]>);

/// What is given for each match.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    Xml,
    Text,
    Nothing,
}

impl Query {
    /// Parses `xpath`.
    ///
    /// # Errors
    /// [`Error::Expression`](crate::Error::Expression) if it is wrong, or outside the subset.
    pub fn parse(xpath: &str) -> Result<Self> {
        Ok(Query(parse::parse(xpath)?.into()))
    }

    /// Each match in `input` as XML, in document order. An attribute is given as `name="value"`.
    pub fn xml<R: Read>(&self, input: R, options: &Options) -> Matches<R> {
        self.run(input, options, Form::Xml)
    }

    /// The string value of each match in `input`, in document order.
    pub fn text<R: Read>(&self, input: R, options: &Options) -> Matches<R> {
        self.run(input, options, Form::Text)
    }

    /// The number of matches in `input`. Their content is not decoded.
    ///
    /// # Errors
    /// If `input` cannot be read or is damaged.
    pub fn count(&self, input: impl Read, options: &Options) -> Result<u64> {
        self.run(input, options, Form::Nothing).try_fold(0, |count, found| found.map(|_| count + 1))
    }

    pub(crate) fn run<R: Read>(&self, input: R, options: &Options, form: Form) -> Matches<R> {
        let mut interest = Interest::default();
        syntax::note_paths(&self.0, None, form != Form::Nothing, &mut interest);
        let document = Document::new(Parser::new(input, options, interest));
        Matches { paths: Arc::clone(&self.0), document, walk: Walk::new(ROOT), form, failed: false }
    }
}

/// Iterates over the matches of a [`Query`]. After an error it ends.
pub struct Matches<R> {
    paths: Arc<[Path]>,
    document: Document<R>,
    walk: Walk,
    form: Form,
    failed: bool,
}

impl<R: Read> Matches<R> {
    /// The first way in which the document so far was seen not to be well-formed. The matches are what could be read.
    pub fn warning(&self) -> Option<&str> {
        self.document.parser.warning
    }
}

impl<R: Read> Iterator for Matches<R> {
    type Item = Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut found = None;
        while !self.failed && found.is_none() {
            self.document.forget_before(self.walk.at);
            found = match (self.walk.advance(&self.paths, &mut self.document), self.form) {
                (Progress::Found(node), Form::Xml) => Some(self.document.xml(node)),
                (Progress::Found(node), Form::Text) => Some(self.document.string_value(node)),
                (Progress::Found(_), Form::Nothing) => Some(String::new()),
                (Progress::Passed, _) => None,
                (Progress::Done, _) => break,
            };
        }
        match self.document.failure.take() {
            Some(error) => {
                self.failed = true;
                Some(Err(error))
            }
            None => found.map(Ok),
        }
    }
}

impl<R> std::fmt::Debug for Matches<R> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Matches").finish_non_exhaustive()
    }
}
