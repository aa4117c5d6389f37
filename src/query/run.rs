//! One pass of a query over one input.

use std::io::{Read, Seek};
use std::sync::Arc;

use super::descent::Descent;
use super::evaluate::{Evaluator, Focus};
use super::memory::Memory;
use super::needs::{Analysis, Needs, Standpoint};
use super::parse::Vocabulary;
use super::share::Sharing;
use super::sieving::sieve;
use super::syntax::Expression;
use super::walk::Walk;
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::base::remedy::Remedy;
use crate::events::document::{AnyDocument, Document, Reader};
use crate::events::part::{Part, Reach, Scope};
use crate::events::tree::{Id, TOP, Tree};
use crate::events::warnings::{Topic, shown};

/// An expression, with all that is needed to run it.
pub struct Program {
    pub expression: Expression,
    /// What a table evaluates for each match.
    pub fields: Vec<Expression>,
    stream: Option<Descent>,
    needs: Needs,
    vocabulary: Vocabulary,
}

impl Program {
    /// `uses` notes what is needed of each match.
    pub fn new(
        mut expression: Expression,
        mut fields: Vec<Expression>,
        vocabulary: Vocabulary,
        mut uses: impl FnMut(&mut Analysis<'_>, &Standpoint),
    ) -> Self {
        let (mut analysis, mut sharing) = (Analysis::new(&vocabulary.names), Sharing::default());
        analysis
            .expression(&expression, &Standpoint::default(), false)
            .iter()
            .for_each(|place| uses(&mut analysis, place));
        sharing.single(&mut expression);
        fields.iter_mut().for_each(|field| sharing.repeated(field));
        let stream = Descent::take(&mut expression);
        analysis.parts(stream.as_ref());
        let mut needs = analysis.needs;
        needs.interest.sieve =
            stream.as_ref().and_then(|stream| sieve(stream, &fields, &vocabulary.names)).map(Arc::new);
        let stream = stream.map(|stream| Descent { remembered: needs.remembered.clone(), ..stream });
        Program { expression, fields, stream, needs, vocabulary }
    }

    /// What it needs of all before a part, in a document with this `root`.
    pub fn reach(&self, root: &[u8]) -> Reach {
        self.needs.reach(root, &self.vocabulary.names)
    }

    pub fn parts(&self, input: &mut (impl Read + Seek), bytes: u64, options: &Options) -> Result<Option<Vec<Part>>> {
        Part::plan(input, bytes, &|root| self.reach(root), &self.needs.interest, options)
    }
}

enum Cursor {
    Unstarted,
    Walking(Walk),
    Listing(std::vec::IntoIter<Id>),
}

pub struct Run<R> {
    pub program: Arc<Program>,
    document: Document<Reader<R>>,
    memory: Memory,
    cursor: Cursor,
    is_partial: bool,
}

impl<R: Read> Run<R> {
    pub fn new(program: Program, input: R, scope: Scope, options: &Options) -> Self {
        let is_partial = scope.blocks.is_some();
        let document =
            Document::new(input, scope, options, program.needs.interest.clone(), program.vocabulary.names.clone());
        Run { program: Arc::new(program), document, memory: Memory::default(), cursor: Cursor::Unstarted, is_partial }
    }

    pub fn tree(&self) -> &Tree {
        &self.document.tree
    }

    pub fn blocks_read(&self) -> u64 {
        self.document.blocks_read()
    }

    /// Whether the input has any document. One that was only met in a folder need not.
    pub fn holds_xml(&mut self) -> Result<bool> {
        let document: &mut AnyDocument<'_> = &mut self.document;
        let holds = document.holds(TOP, TOP + 1) || !document.tree.warnings.texts.is_empty();
        document.tree.failure.take().map_or(Ok(holds), Err)
    }

    /// What could not be read of the input so far, although reading went on.
    pub fn take_unread(&mut self) -> Option<Error> {
        self.document.tree.warnings.take_unread().map(|cause| Error::Incomplete { cause })
    }

    /// Calls `work` with an evaluator. What it gives counts only if reading has not failed.
    #[inline]
    pub fn evaluate<T>(&mut self, work: impl FnOnce(&mut Evaluator<'_, '_>, &Program) -> T) -> Result<T> {
        let result = work(
            &mut Evaluator {
                document: &mut self.document,
                memory: &mut self.memory,
                stream: self.program.stream.as_ref(),
            },
            &self.program,
        );
        self.document.tree.failure.take().map_or(Ok(result), Err)
    }

    /// The next match. It is at hand until this is called again.
    #[inline]
    pub fn next(&mut self) -> Result<Option<Id>> {
        let mut evaluator = Evaluator { document: &mut self.document, memory: &mut self.memory, stream: None };
        let found = loop {
            match (&mut self.cursor, &self.program.stream) {
                (Cursor::Walking(walk), Some(stream)) => break walk.next(stream, &mut evaluator),
                (Cursor::Listing(nodes), _) => break nodes.find(|node| evaluator.document.tree.asked.contains(node)),
                (_, Some(_)) => self.cursor = Cursor::Walking(Walk::of_all()),
                (_, None) => {
                    self.cursor = Cursor::Listing(evaluator.all(&self.program.expression, Focus::on(TOP)).into_iter())
                }
            }
        };
        if found.is_none() {
            self.finish();
        }
        self.document.tree.failure.take().map_or(Ok(found), Err)
    }

    /// The next match that the input does not end in.
    #[inline]
    pub fn next_row(&mut self) -> Result<Option<Id>> {
        loop {
            let (row, document): (_, &mut AnyDocument<'_>) = (self.next()?, &mut self.document);
            if !row.is_some_and(|row| document.leaves_out(row)) {
                return Ok(row);
            }
        }
    }

    pub fn finish(&mut self) {
        let (is_partial, tree) = (self.is_partial || self.document.has_skipped(), &mut self.document.tree);
        let unused =
            self.program.vocabulary.unbound.iter().find(|&&prefix| !tree.names[prefix].is_used_prefix && !is_partial);
        if let Some(prefix) = unused.map(|&prefix| shown(&tree.names[prefix].text)) {
            tree.warnings.enter_member(b"");
            tree.warnings.add(
                Topic::Prefix,
                || Some(Remedy::Namespace(prefix.clone())),
                || format!("nothing declares the prefix `{prefix}`, so it matches nothing"),
            );
        }
        tree.warnings.finish();
    }

    pub fn warnings(&self) -> &[String] {
        &self.document.tree.warnings.texts
    }
}
