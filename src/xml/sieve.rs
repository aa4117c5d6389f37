//! What an element must be like for anything in it to matter to a query. One that may be so is a *candidate*.
//!
//! A sieve may let through too much, and never too little. The query itself is then evaluated on the candidates.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::meaning::{collapsed, number, resolved};
use super::pattern::Pattern;
use super::references::Surrounding;

/// A bit for each clue of a sieve, or for each of their tests.
pub type Bits = u64;

/// Says whether a value passes.
pub type Judging = Arc<dyn Fn(&[u8]) -> bool + Send + Sync>;

#[derive(Clone)]
pub enum Check {
    Exists,
    Equal(Vec<u8>),
    StartsWith(Vec<u8>),
    Between(RangeInclusive<f64>),
    /// Statistics cannot tell anything of it.
    Other(Judging),
}

impl Check {
    #[inline]
    pub fn passes(&self, value: &[u8]) -> bool {
        match self {
            Check::Exists => true,
            Check::Equal(wanted) => value == wanted,
            Check::StartsWith(start) => value.starts_with(start),
            Check::Between(range) => range.contains(&number(value)),
            Check::Other(passes) => passes(value),
        }
    }

    /// For a value as it is `written`, whatever the DTD.
    #[inline]
    pub fn may_pass(&self, written: &[u8], within: Surrounding) -> bool {
        resolved(written, within).is_none_or(|value| {
            self.passes(&value)
                || within == Surrounding::Attribute && collapsed(&value).is_some_and(|value| self.passes(&value))
        })
    }
}

/// Of an attribute, or with none, of the text.
#[derive(Clone)]
pub struct Test {
    pub attribute: Option<Pattern>,
    pub check: Check,
}

/// An element that passes all of some tests.
#[derive(Clone)]
pub struct Clue {
    pub element: Pattern,
    pub parent: Pattern,
    /// Whether it must be the candidate itself, and not anything in that.
    pub is_own: bool,
    pub tests: Vec<Test>,
}

#[derive(Clone, Debug)]
pub enum Condition {
    /// By its number.
    Clue(usize),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Condition {
    pub const ALWAYS: Condition = Condition::All(Vec::new());

    fn holds(&self, found: Bits) -> bool {
        match self {
            Condition::Clue(clue) => found >> clue & 1 == 1,
            Condition::All(all) => all.iter().all(|one| one.holds(found)),
            Condition::Any(any) => any.iter().any(|one| one.holds(found)),
        }
    }
}

/// It has no more clues than there are `Bits`, nor tests.
#[derive(Clone)]
pub struct Sieve {
    pub clues: Vec<Clue>,
    pub condition: Condition,
    /// Whether it tells more than the names in the query do.
    pub is_choosy: bool,
}

impl Sieve {
    /// The clues that are `so`.
    pub fn clues_where(&self, mut so: impl FnMut(&Clue) -> bool) -> Bits {
        self.clues.iter().enumerate().fold(0, |bits, (number, clue)| bits | Bits::from(so(clue)) << number)
    }

    /// Whether an element in which these clues are `found` is a candidate.
    pub fn selects(&self, found: Bits) -> bool {
        self.condition.holds(found)
    }

    /// Whether an element with this `name` and any content may be a candidate, if its attributes `pass` some tests.
    pub fn may_select(&self, name: &[u8], pass: impl Fn(&Pattern, &Check) -> bool) -> bool {
        let passes = |test: &Test| test.attribute.as_ref().is_none_or(|attribute| pass(attribute, &test.check));
        self.selects(
            self.clues_where(|clue| !clue.is_own || clue.element.matches(name) && clue.tests.iter().all(passes)),
        )
    }

    /// Without the tests that this `default` of an `element`'s `attribute` may pass, if there are any.
    pub fn with_default(&self, element: &[u8], attribute: &[u8], default: &[u8]) -> Option<Sieve> {
        let passes = |clue: &Pattern, test: &Test| {
            clue.matches(element)
                && test.attribute.as_ref().is_some_and(|own| own.matches(attribute))
                && test.check.may_pass(default, Surrounding::Attribute)
        };
        self.clues.iter().any(|clue| clue.tests.iter().any(|test| passes(&clue.element, test))).then(|| {
            let mut wider = self.clone();
            wider.clues.iter_mut().for_each(|clue| clue.tests.retain(|test| !passes(&clue.element, test)));
            wider
        })
    }
}

impl std::fmt::Debug for Sieve {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Sieve").field("condition", &self.condition).finish_non_exhaustive()
    }
}
