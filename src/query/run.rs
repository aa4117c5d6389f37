//! One pass of a query over one input.

use std::io::{Read, Seek};
use std::ops::Range;
use std::sync::Arc;

use super::evaluate::{Evaluator, Focus, Memory};
use super::needs::{Analysis, Needs, Place};
use super::parse::Vocabulary;
use super::stream::{Stream, Walk};
use super::syntax::Expression;
use crate::api::Options;
use crate::base::error::Result;
use crate::events::document::{Document, Reader};
use crate::events::part::{Part, Reach, Start};
use crate::events::tree::{Id, ROOT};
use crate::events::warnings::{Kind, Warnings, shown};

/// An expression, with all that is needed to run it.
pub struct Program {
    pub expression: Expression,
    stream: Option<Stream>,
    needs: Needs,
    vocabulary: Vocabulary,
}

impl Program {
    /// `uses` notes what is needed of each match.
    pub fn new(
        mut expression: Expression,
        vocabulary: Vocabulary,
        mut uses: impl FnMut(&mut Analysis<'_>, &Place),
    ) -> Self {
        let mut analysis = Analysis::new(&vocabulary.names);
        analysis.expression(&expression, &Place::default(), false).iter().for_each(|place| uses(&mut analysis, place));
        let stream = Stream::take(&mut expression);
        analysis.parts(stream.as_ref());
        let needs = analysis.needs;
        Program {
            expression,
            stream: stream.map(|stream| Stream { pins: needs.pins.clone(), ..stream }),
            needs,
            vocabulary,
        }
    }

    pub fn reach(&self, part: &Part) -> Reach {
        part.root().map_or(Reach::All, |root| self.needs.reach(root, &self.vocabulary.names))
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
    pub fn new(program: Program, input: R, options: &Options) -> Self {
        let document = Document::new(input, options, program.needs.interest.clone(), program.vocabulary.names.clone());
        Run {
            program: Arc::new(program),
            document,
            memory: Memory::default(),
            cursor: Cursor::Unstarted,
            is_partial: false,
        }
    }

    /// Gives only the matches in these `blocks`.
    pub fn within(self, blocks: Range<u64>, start: Option<Start>) -> Self {
        Run { document: self.document.within(blocks, start), is_partial: true, ..self }
    }

    pub fn of_part(program: Program, mut input: R, part: &Part, options: &Options) -> Result<Self>
    where
        R: Seek,
    {
        let (start, is_whole) = (part.seek(&mut input, program.reach(part), options)?, part.blocks == (0..u64::MAX));
        let run = Run::new(program, input, options);
        Ok(if is_whole { run } else { run.within(part.blocks.clone(), start) })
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
                (_, Some(_)) => self.cursor = Cursor::Walking(Walk::default()),
                (_, None) => {
                    self.cursor = Cursor::Listing(evaluator.all(&self.program.expression, Focus::on(ROOT)).into_iter())
                }
            }
        };
        if found.is_none() {
            self.finish();
        }
        self.document.tree.failure.take().map_or(Ok(found), Err)
    }

    pub fn finish(&mut self) {
        let tree = &mut self.document.tree;
        let unused = self
            .program
            .vocabulary
            .unbound
            .iter()
            .find(|&&prefix| !tree.names[prefix].is_used_prefix && !self.is_partial);
        if let Some(prefix) = unused.map(|&prefix| shown(&tree.names[prefix].text)) {
            tree.warnings.add(Kind::Prefix, || {
                format!("nothing declares the prefix `{prefix}`, so it matches nothing; bind it with --ns {prefix}=URI")
            });
        }
    }

    pub fn warnings(&self) -> &Warnings {
        &self.document.tree.warnings
    }
}
