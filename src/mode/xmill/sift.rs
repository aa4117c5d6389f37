//! Finds the steps of a block that lie in candidates, from its structure and the columns that a sieve tests.

use std::ops::Range;

use super::join::Values;
use super::steps::{Action, Tables};
use crate::xml::references::Surrounding;
use crate::xml::sieve::{Bits, Check, Sieve};
use crate::xml::writer::attribute_name;
use crate::xml::{Leaf, Span};

/// What the sieve asks of the elements that have one tag.
#[derive(Default)]
struct Asked {
    /// The clues that its name fits, and their tests of its text.
    clues: Bits,
    of_text: Bits,
    /// The tests that its attributes pass by being there.
    passed: Bits,
    /// Each attribute that lies in a tested container, with its tests.
    attributes: Vec<(u32, Bits)>,
}

pub struct Sifter<'a> {
    sieve: &'a Sieve,
    /// The checks of all tests, and the tests of each clue.
    checks: Vec<&'a Check>,
    tests: Vec<Bits>,
    own_clues: Bits,
    tags: Vec<Asked>,
    /// For each container, the tests of its values as attributes, and as text.
    asked: Vec<[Bits; 2]>,
    /// The containers that it must be given.
    pub tested: Vec<bool>,
}

/// An open element in which something has been found.
struct Marked {
    depth: usize,
    /// Its start tag among the steps.
    start: usize,
    found: Bits,
    holds_candidate: bool,
}

/// One pass over the steps.
struct Pass<'a> {
    sifter: &'a Sifter<'a>,
    tables: &'a Tables<'a>,
    values: &'a Values,
    /// The next row of each tested container.
    rows: Vec<usize>,
    /// The start tag of each open element, by the depth that it starts at.
    starts: Vec<usize>,
    /// How many of the open elements started before the block.
    inherited: usize,
    marked: Vec<Marked>,
    kept: Vec<Range<usize>>,
}

fn each_bit(mut bits: Bits) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(lowest)
    })
}

impl<'a> Sifter<'a> {
    pub fn new(sieve: &'a Sieve, tables: &Tables<'_>, containers: usize) -> Self {
        let all = Vec::from_iter(
            sieve.clues.iter().enumerate().flat_map(|(clue, own)| own.tests.iter().map(move |test| (clue, test))),
        );
        let mut tests = vec![0; sieve.clues.len()];
        all.iter().enumerate().for_each(|(test, &(clue, _))| tests[clue] |= 1 << test);
        let (mut tags, mut asked) = (Vec::new(), vec![[0; 2]; containers]);
        for tag in &tables.tags {
            let mut own = Asked { clues: sieve.clues_where(|clue| clue.element.matches(tag.name)), ..Asked::default() };
            own.attributes.extend(tag.attributes.iter().map(|attribute| (attribute.container, 0)));
            for number in each_bit(own.clues).flat_map(|clue| each_bit(tests[clue])) {
                let (test, bit) = (all[number].1, 1 << number);
                own.of_text |= if test.attribute.is_none() { bit } else { 0 };
                for (attribute, (container, tests)) in tag.attributes.iter().zip(&mut own.attributes) {
                    match (&test.attribute, &test.check) {
                        (pattern, _)
                            if !pattern.as_ref().is_some_and(|own| own.matches(attribute_name(attribute.spelling))) => {
                        }
                        (_, Check::Exists) => own.passed |= bit,
                        _ => {
                            *tests |= bit;
                            asked[*container as usize][0] |= bit;
                        }
                    }
                }
            }
            tags.push(own);
        }
        let mut reads_cdata = false;
        for step in &tables.steps {
            match step.action {
                Action::Filled(tag, container) => asked[container as usize][1] |= tags[tag as usize].of_text,
                Action::Start(tag) => {
                    reads_cdata |= tags[tag as usize].of_text != 0 && !tables.tags[tag as usize].empty
                }
                _ => {}
            }
        }
        let mut tested = Vec::from_iter(asked.iter().map(|&tests| tests != [0; 2]));
        for step in tables.steps.iter().filter(|_| reads_cdata) {
            if let Action::Leaf(Leaf::CData, container) = step.action {
                tested[container as usize] = true;
            }
        }
        tags.iter_mut().for_each(|tag| tag.attributes.retain(|&(container, _)| tested[container as usize]));
        let (checks, own_clues) =
            (all.iter().map(|(_, test)| &test.check).collect(), sieve.clues_where(|clue| clue.is_own));
        Sifter { sieve, checks, tests, own_clues, tags, asked, tested }
    }

    /// Those of the `tests` that a value may pass.
    #[inline]
    fn passed(&self, tests: Bits, written: &[u8], within: Surrounding) -> Bits {
        each_bit(tests)
            .filter(|&test| self.checks[test].may_pass(written, within))
            .fold(0, |bits, test| bits | 1 << test)
    }

    /// Those of the `clues` whose tests are all `passed`.
    #[inline]
    fn found(&self, clues: Bits, passed: Bits) -> Bits {
        each_bit(clues).filter(|&clue| self.tests[clue] & !passed == 0).fold(0, |bits, clue| bits | 1 << clue)
    }

    /// Whether an element that starts and ends in the block may be a candidate. Without `values`, any value may pass.
    pub fn may_find(&self, tables: &Tables<'_>, values: Option<&Values>) -> bool {
        let (mut clues, mut passed) = (0, 0);
        for step in &tables.steps {
            let Some(tag) = step.action.parts().0.map(|tag| &self.tags[tag as usize]) else { continue };
            clues |= tag.clues;
            passed |= tag.passed | if matches!(step.action, Action::Start(_)) { tag.of_text } else { 0 };
        }
        for (container, &[of_attributes, of_text]) in self.asked.iter().enumerate() {
            let Some(Values { heap, columns, .. }) = values else {
                passed |= of_attributes | of_text;
                continue;
            };
            for (tests, within) in [(of_attributes, Surrounding::Attribute), (of_text, Surrounding::Text)] {
                for same in columns[container].chunk_by(Span::eq) {
                    if tests & !passed == 0 {
                        break;
                    }
                    passed |= self.passed(tests & !passed, same[0].of(&heap.bytes), within);
                }
            }
        }
        self.sieve.selects(self.found(clues, passed))
    }

    /// Whether a step of this `action` has a tested value, or may find a clue that matters.
    fn is_telling(&self, action: Action) -> bool {
        let (tag, container) = action.parts();
        let tells = |tag: &Asked| {
            let found = self.found(tag.clues, tag.passed);
            !tag.attributes.is_empty() || tag.of_text != 0 || found & !self.own_clues != 0 || self.sieve.selects(found)
        };
        container.is_some_and(|own| self.tested[own as usize]) || tag.is_some_and(|tag| tells(&self.tags[tag as usize]))
    }

    /// The steps to keep, in order: candidates, the tags of all that holds one or lies in two blocks, and all outside the
    /// root. None of the `inherited` elements may be a candidate. Gives nothing if more elements are closed than are open.
    pub fn kept(&self, tables: &Tables<'_>, values: &Values, inherited: usize) -> Option<Vec<Range<usize>>> {
        let effect = |action: Action| (tables.depth_change(action), self.is_telling(action));
        let effects = Vec::from_iter(tables.steps.iter().map(|step| effect(step.action)));
        let (rows, starts) = (vec![0; self.tested.len()], vec![0; inherited + 2]);
        let mut pass =
            Pass { sifter: self, tables, values, rows, starts, inherited, marked: Vec::new(), kept: Vec::new() };
        let (mut depth, mut place) = (inherited, 0);
        loop {
            // A step that leads below this depth ends an element that matters.
            let watched = pass.marked.last().map_or(pass.inherited, |marked| marked.depth + 1).max(1);
            while let Some(&step) = values.steps.get(place)
                && let (change, false) = effects[step as usize]
                && let next = depth.wrapping_add_signed(change.into())
                && depth.min(next) >= watched
                && let Some(start) = pass.starts.get_mut(depth)
            {
                (*start, depth, place) = (place, next, place + 1);
            }
            let Some(&step) = values.steps.get(place) else { break };
            pass.starts.resize(pass.starts.len().max(depth + 1), 0);
            pass.starts[depth] = place;
            pass.take(place, depth);
            (depth, place) = (depth.checked_add_signed(effects[step as usize].0.into())?, place + 1);
        }
        (pass.inherited..depth).rev().for_each(|depth| pass.leave_open(depth));
        pass.kept.sort_by_key(|range| range.start);
        pass.kept.dedup_by(|next, before| {
            let joins = next.start <= before.end;
            before.end = if joins { before.end.max(next.end) } else { before.end };
            joins
        });
        Some(pass.kept)
    }
}

impl Pass<'_> {
    fn action(&self, place: usize) -> Option<(Action, bool)> {
        let step = &self.tables.steps[*self.values.steps.get(place)? as usize];
        Some((step.action, step.indented || !step.gap.is_empty()))
    }

    /// Those of the `tests` that the next value of a `container` may pass.
    #[inline]
    fn peek(&self, container: u32, tests: Bits, within: Surrounding) -> Bits {
        let value = self.values.columns[container as usize].get(self.rows[container as usize]);
        value.map_or(tests, |value| self.sifter.passed(tests, value.of(&self.values.heap.bytes), within))
    }

    /// Those of the `tests` that the text may pass of an element whose start tag is at this `place`.
    fn of_content(&self, place: usize, tests: Bits) -> Bits {
        match [1, 2].map(|ahead| self.action(place + ahead)) {
            [Some((Action::End, false)), _] => self.sifter.passed(tests, b"", Surrounding::Text),
            [Some((Action::Leaf(Leaf::CData, container), false)), Some((Action::End, false))] => {
                self.peek(container, tests, Surrounding::Verbatim)
            }
            _ => tests,
        }
    }

    /// The entry of the open element at this `depth`, inside which none has one.
    fn mark(&mut self, depth: usize) -> &mut Marked {
        if self.marked.last().is_none_or(|marked| marked.depth < depth) {
            let (start, sifter) = (self.starts[depth], self.sifter);
            let tag = self.action(start).and_then(|(action, _)| action.parts().0).map(|tag| &sifter.tags[tag as usize]);
            let found = tag.map_or(0, |tag| sifter.found(tag.clues, tag.passed));
            self.marked.push(Marked { depth, start, found, holds_candidate: false });
        }
        let last = self.marked.len() - 1;
        &mut self.marked[last]
    }

    /// For an `element` whose last step is at this `place`.
    fn end(&mut self, element: Marked, place: usize) {
        let is_candidate = self.sifter.sieve.selects(element.found);
        if is_candidate {
            self.kept.push(element.start..place + 1);
        } else if element.holds_candidate || element.depth == 0 {
            self.kept.extend([element.start..element.start + 1, place..place + 1]);
        }
        let (found, holds_candidate) =
            (element.found & !self.sifter.own_clues, is_candidate || element.holds_candidate);
        if element.depth > self.inherited && (found != 0 || holds_candidate) {
            let parent = self.mark(element.depth - 1);
            parent.found |= found;
            parent.holds_candidate |= holds_candidate;
        }
    }

    /// For the element at this `depth` that goes on in the next block, where any clue may yet be found.
    fn leave_open(&mut self, depth: usize) {
        let Marked { start, found, .. } = *self.mark(depth);
        self.marked.pop();
        let may_be_candidate = self.sifter.sieve.selects(found | !self.sifter.own_clues);
        self.kept.push(start..if may_be_candidate { self.values.steps.len() } else { start + 1 });
    }

    fn take(&mut self, place: usize, depth: usize) {
        let (sifter, Some((action, _))) = (self.sifter, self.action(place)) else { return };
        let (tag, container) = action.parts();
        if let Some(number) = tag {
            let (tag, opens) = (&sifter.tags[number as usize], self.tables.depth_change(action) > 0);
            let mut passed = tag.passed;
            for &(container, tests) in &tag.attributes {
                passed |= self.peek(container, tests, Surrounding::Attribute);
                self.rows[container as usize] += 1;
            }
            passed |= match container {
                _ if tag.of_text == 0 => 0,
                Some(container) => self.peek(container, tag.of_text, Surrounding::Text),
                // The tags of a root are kept without its text, and must not pass for an empty element.
                None if opens && depth == 0 => tag.of_text,
                None if opens => self.of_content(place, tag.of_text),
                None => sifter.passed(tag.of_text, b"", Surrounding::Text),
            };
            let element =
                Marked { depth, start: place, found: sifter.found(tag.clues, passed), holds_candidate: false };
            if opens { self.marked.push(element) } else { self.end(element, place) }
        } else if let Action::End | Action::Drop = action {
            if depth <= self.inherited {
                self.inherited = depth.saturating_sub(1);
                self.kept.push(place..place + 1);
            } else if let Some(element) = self.marked.pop_if(|marked| marked.depth + 1 == depth) {
                self.end(element, place);
            }
        } else if depth == 0 {
            self.kept.push(place..place + 1);
        }
        container.filter(|&own| sifter.tested[own as usize]).into_iter().for_each(|own| self.rows[own as usize] += 1);
    }
}
