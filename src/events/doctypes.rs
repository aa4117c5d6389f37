//! Reads a document's DOCTYPEs as they come, and widens the reader's interest to all that they may affect.

use std::sync::Arc;

use super::collector::{PieceKind, Stretch};
use crate::api::Options;
use crate::base::error::Result;
use crate::parse::dtd::{self, Attribute, Dtd};
use crate::work::memory::Budget;
use crate::xml::Leaf;
use crate::xml::interest::Interest;
use crate::xml::pattern::Pattern;

/// All the DOCTYPEs of an input may expand to this many more bytes for each of its own.
const EXPANSION_PER_BYTE: usize = 20;
/// With defaults for more elements than this, it is quicker to take all.
const MOST_LISTED: usize = 64;

pub struct Doctypes {
    pub interest: Arc<Interest>,
    are_applied: bool,
    /// The text that DOCTYPEs may still expand to.
    bytes_left: usize,
    budget: Budget,
}

impl Doctypes {
    pub fn new(interest: Interest, options: &Options, budget: &Budget) -> Self {
        let mut doctypes = Doctypes {
            interest: Arc::new(interest),
            are_applied: !options.ignores_dtd,
            bytes_left: dtd::MOST_BYTES,
            budget: budget.clone(),
        };
        if let Some(dtd) = options.dtd.as_ref().filter(|_| doctypes.are_applied) {
            doctypes.widen(dtd);
        }
        doctypes
    }

    fn widen(&mut self, dtd: &Dtd) {
        if dtd.has_markup() && (!self.interest.everything || self.interest.sieve.is_some()) {
            self.interest = Arc::new(Interest::everything());
        }
        for (element, attributes) in &dtd.attributes {
            for Attribute { name, default, .. } in attributes {
                let [element, name] = [element, name].map(String::as_bytes);
                if let Some((sieve, default)) = self.interest.sieve.as_ref().zip(default.as_ref())
                    && let Some(wider) = sieve.with_default(element, name, default.as_bytes())
                {
                    Arc::make_mut(&mut self.interest).sieve = Some(Arc::new(wider));
                }
            }
            let Interest { elements, everything, .. } = &*self.interest;
            let is_wanted = |name: &str| self.interest.has_attribute(Some(element.as_bytes()), name.as_bytes());
            let gets_default =
                attributes.iter().any(|attribute| attribute.default.is_some() && is_wanted(&attribute.name));
            if gets_default && !everything && !elements.has(element.as_bytes()) {
                let is_long = dtd.attributes.len() > MOST_LISTED;
                let pattern = if is_long { Pattern::Any } else { Pattern::Whole(element.clone()) };
                Arc::make_mut(&mut self.interest).elements.add(pattern);
            }
        }
    }

    /// What the DOCTYPEs of `stretch` declare; or nothing, if it must be collected again for a wider interest.
    pub fn read(&mut self, stretch: &Stretch) -> Result<Option<Vec<Arc<Dtd>>>> {
        let (before, mut dtds) = (Arc::clone(&self.interest), Vec::new());
        let mut bytes_left = self.bytes_left.saturating_add(stretch.size.saturating_mul(EXPANSION_PER_BYTE));
        for piece in stretch.prolog.iter().map(|&place| stretch.pieces[place]) {
            if self.are_applied && piece.kind == PieceKind::Leaf(Leaf::Doctype) {
                let dtd = Dtd::from_doctype(
                    &String::from_utf8_lossy(piece.value.of(&stretch.bytes)),
                    &mut bytes_left,
                    &self.budget,
                )?;
                self.widen(&dtd);
                dtds.push(Arc::new(dtd));
            }
        }
        if !Arc::ptr_eq(&before, &self.interest) {
            return Ok(None);
        }
        self.bytes_left = bytes_left;
        Ok(Some(dtds))
    }
}
