//! XPath queries, on compressed files and plain XML.

mod descent;
pub mod evaluate;
mod focus;
mod functions;
mod lateral;
mod memory;
pub mod needs;
mod node_test;
mod number;
pub mod parse;
mod paths;
pub mod print;
mod recall;
mod run;
mod share;
mod sieving;
pub mod signature;
mod strings;
pub mod syntax;
mod values;
mod walk;

use std::io::Read;
use std::sync::Arc;

pub use run::{Program, Run};

use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::events::names::Names;
use crate::events::part::Scope;
use crate::events::tree::{Id, TOP};
use crate::xml::references::is_name;
use evaluate::Focus;
use parse::Vocabulary;
use syntax::{Expression, Type};

/// An XPath 1.0 expression. It decodes only the parts of a file that it needs, and streams where it can.
///
/// It has every axis but `namespace::`, no variables, and the further functions `lower-case`, `upper-case`, `ends-with`,
/// `matches` and `fold`. Names match as they are written, unless their prefix is bound
/// by [`namespace`](Self::namespace). Input is a compressed file, or XML that is plain or in gzip, bzip2, xz or zstd.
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
pub struct Query(Arc<Parsed>);

#[derive(Debug)]
struct Parsed {
    text: String,
    expression: Expression,
    vocabulary: Vocabulary,
}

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
    /// [`Error::Expression`] if it is wrong.
    pub fn parse(xpath: &str) -> Result<Self> {
        Self::with_namespaces(xpath, Vec::new())
    }

    fn with_namespaces(xpath: &str, bound: Vec<(String, String)>) -> Result<Self> {
        let mut vocabulary = Vocabulary { names: Names::new(), bound, unbound: Vec::new() };
        Ok(Query(Arc::new(Parsed {
            text: xpath.into(),
            expression: parse::parse(xpath, &mut vocabulary)?,
            vocabulary,
        })))
    }

    /// Has names with `prefix` match by namespace, whatever prefix the document uses.
    ///
    /// # Errors
    /// [`Error::Invalid`] if `prefix` is no name.
    pub fn namespace(self, prefix: &str, uri: &str) -> Result<Self> {
        if !is_name(prefix) || prefix.contains(':') {
            return Err(Error::invalid(format!("`{prefix}` cannot be a prefix")));
        }
        Self::with_namespaces(&self.0.text, [&self.0.vocabulary.bound[..], &[(prefix.into(), uri.into())]].concat())
    }

    /// Each match in `input` as XML, in document order. An attribute is given as `name="value"`. A query that gives a
    /// string, a number or a boolean has that as its one match.
    pub fn xml<R: Read>(&self, input: R, options: &Options) -> Matches<R> {
        Matches::new(Run::new(self.program(Form::Xml), input, Scope::all(options), options), Form::Xml)
    }

    /// The string value of each match in `input`, in document order.
    pub fn text<R: Read>(&self, input: R, options: &Options) -> Matches<R> {
        Matches::new(Run::new(self.program(Form::Text), input, Scope::all(options), options), Form::Text)
    }

    /// The number of matches in `input`. Their content is not decoded.
    ///
    /// # Errors
    /// If `input` cannot be read or is damaged.
    pub fn count(&self, input: impl Read, options: &Options) -> Result<u64> {
        Matches::new(Run::new(self.program(Form::Nothing), input, Scope::all(options), options), Form::Nothing)
            .try_fold(0, |count, found| found.map(|_| count + 1))
    }

    pub(crate) fn parsed(&self) -> (Expression, Vocabulary) {
        (self.0.expression.clone(), self.0.vocabulary.clone())
    }

    pub(crate) fn gives_nodes(&self) -> bool {
        self.0.expression.kind() == Type::Nodes
    }

    pub(crate) fn gives_boolean(&self) -> bool {
        self.0.expression.kind() == Type::Boolean
    }

    pub(crate) fn program(&self, form: Form) -> Program {
        Program::new(self.0.expression.clone(), Vec::new(), self.0.vocabulary.clone(), |analysis, place| {
            if form != Form::Nothing {
                analysis.whole(place);
            }
            if form == Form::Xml {
                analysis.namespaces();
            }
        })
    }
}

/// Iterates over the matches of a [`Query`]. After an error it ends.
pub struct Matches<R> {
    pub(crate) run: Run<R>,
    /// The node of the last match, which is at hand until the next is sought.
    pub(crate) node: Id,
    form: Form,
    ended: bool,
}

impl<R: Read> Matches<R> {
    pub(crate) fn new(run: Run<R>, form: Form) -> Self {
        Matches { run, node: TOP, form, ended: false }
    }

    /// The first way in which the document so far was seen not to be well-formed. The matches are what could be read.
    pub fn warning(&self) -> Option<&str> {
        self.run.tree().warnings.malformed
    }

    /// A line for each kind of thing that may have affected the matches so far, such as an entity left unexpanded.
    pub fn warnings(&self) -> &[String] {
        self.run.warnings()
    }

    fn find(&mut self) -> Result<Option<String>> {
        if self.run.program.expression.kind() != Type::Nodes {
            let text = self
                .run
                .evaluate(|evaluator, program| evaluator.text(&program.expression, Focus::on(TOP)).into_owned());
            self.ended = true;
            self.run.finish();
            return text.map(Some);
        }
        let (Some(node), form) = (self.run.next()?, self.form) else { return Ok(None) };
        self.node = node;
        self.run.evaluate(|evaluator, _| {
            Some(match form {
                Form::Xml => print::xml(evaluator.document, node),
                Form::Text => evaluator.document.text(node),
                Form::Nothing => String::new(),
            })
        })
    }
}

impl<R: Read> Iterator for Matches<R> {
    type Item = Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        let found = if self.ended { None } else { self.find().transpose() };
        self.ended |= !matches!(found, Some(Ok(_)));
        match found {
            None => self.run.take_unread().map(Err),
            Some(Err(error)) => {
                self.run.take_unread();
                Some(Err(error))
            }
            found => found,
        }
    }
}

impl<R> std::fmt::Debug for Matches<R> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Matches").finish_non_exhaustive()
    }
}
