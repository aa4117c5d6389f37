//! Keeps each container's codec from one block for a later one, as long as it fits.

use rustc_hash::FxHashMap;

use super::renumbering::Renumberings;
use super::search::{Coded, Search};
use crate::format::ids::codec_tag;
use crate::mode::xmill::value::codecs::{self, Predicted, Predictor, Text};
use crate::mode::xmill::value::{Codec, Column};

/// A codec fits while its streams take at most this percent of what they did for each value, and these bytes.
const MOST_PERCENT: usize = 140;
const FREE_BYTES: usize = 512;
/// So many times the values may tell more than the search knew.
const MOST_GROWTH: usize = 4;
/// A better codec may have come to apply, so it is sought again after so many blocks.
const OLDEST: usize = 16;

/// What a search has found.
#[derive(Clone)]
pub struct Finding {
    codec: Codec,
    renumberings: Renumberings,
    /// The values that it had, and the bytes of their streams.
    values: usize,
    bytes: usize,
    /// How many blocks have used it since.
    age: usize,
}

/// Those of one block's containers, with their paths.
#[derive(Default)]
pub struct Findings(pub Vec<(Vec<u8>, Option<Finding>)>);

/// The `codec` of container `own` for another block, where containers have other `numbers`. It accepts any value.
fn moved(codec: &Codec, own: u32, numbers: &dyn Fn(u32) -> Option<u32>) -> Option<Codec> {
    if codec.tag() == codec_tag::CONSTANT {
        return Some(Predicted(Predictor::Previous, Text.into()).into());
    }
    let inner = codec.inner().iter().map(|inner| moved(inner, own, numbers)).collect::<Option<_>>()?;
    codecs::restated(codec, own, numbers, inner)
}

impl Findings {
    /// For a block whose containers have these `paths`. A codec is lost if a source of it does not come first there.
    pub fn for_paths<'a>(&self, paths: impl ExactSizeIterator<Item = &'a [u8]>) -> Vec<Option<Finding>> {
        let mut findings = vec![None; paths.len()];
        let numbers: FxHashMap<&[u8], u32> = paths.zip(0..).collect();
        let number = |old: u32| numbers.get(&self.0[old as usize].0[..]).copied();
        for (old, (_, finding)) in (0..).zip(&self.0) {
            if let Some((finding, own)) = finding.as_ref().zip(number(old)) {
                let codec = moved(&finding.codec, old, &|source| number(source).filter(|&source| source < own));
                findings[own as usize] = codec.map(|codec| Finding { codec, ..finding.clone() });
            }
        }
        findings
    }
}

impl<'a> Search<'a, '_> {
    /// The `column` coded as it was found best before, if that still fits.
    fn as_before(&self, column: &Column<'a>, before: &Finding) -> Option<Coded> {
        let Finding { codec, values, bytes, age, .. } = before;
        let is_stale = *age >= OLDEST || column.len() > MOST_GROWTH * values;
        let expected = (*bytes as u64 * column.len() as u64 / (*values).max(1) as u64) as usize;
        if is_stale && expected > FREE_BYTES {
            return None;
        }
        let coded = match codec.own_sources()[..] {
            // Its keys are known by their order, which is not the same in another block.
            [first, ref second @ ..] if codec.tag() == codec_tag::KEYED && codec.inner().len() > 1 => {
                self.quietly().keyed((first, second.first().copied()), column, true)?
            }
            _ => self.code(codec.clone(), column),
        };
        (coded.bytes() <= expected / 100 * MOST_PERCENT + FREE_BYTES).then_some(coded)
    }

    /// Codes a container, and gives what is known of it from now on.
    pub fn encode(&self, column: &Column<'a>, before: Option<&Finding>) -> (Coded, Option<Finding>) {
        if let Some(constant) = self.constant(column) {
            return (constant, before.cloned());
        }
        if let Some(before) = before
            && let Some(mut coded) = self.as_before(column, before)
        {
            if !before.renumberings.apply(&mut coded) {
                self.renumberings(&coded.streams).apply(&mut coded);
            }
            return (coded, Some(Finding { age: before.age + 1, ..before.clone() }));
        }
        let mut coded = self.best_of_all(column);
        let (codec, renumberings) = (coded.codec.clone(), self.renumberings(&coded.streams));
        let finding = Finding { codec, renumberings, values: column.len(), bytes: coded.bytes(), age: 0 };
        finding.renumberings.apply(&mut coded);
        (coded, Some(finding))
    }
}
