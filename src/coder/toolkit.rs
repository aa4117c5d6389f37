//! What the coders of one block share.

use super::spares::Spares;
use super::{layout, lzwl};
use crate::dictionary::Knowledge;
use crate::work::crew::Crew;
use crate::work::memory::Allowance;
use crate::work::progress::Meter;

/// Memory that one block's coders hand to the next.
#[derive(Default)]
pub struct Scratch {
    pub tables: lzwl::Tables,
    pub gaps: layout::Gaps,
    pub allowance: Allowance,
    pub meter: Meter,
    pub crew: Crew,
    pub spares: Spares,
}

impl Scratch {
    /// Makes the scratch of a thread that helps with the same block.
    pub fn helpers(&self) -> impl Fn() -> Scratch + Sync + use<> {
        let (meter, crew, spares) = (self.meter.clone(), self.crew.clone(), self.spares.clone());
        move || Scratch { meter: meter.clone(), crew: crew.clone(), spares: spares.clone(), ..Scratch::default() }
    }
}

pub struct Toolkit<'a> {
    pub knowledge: Knowledge<'a>,
    pub scratch: &'a mut Scratch,
}
