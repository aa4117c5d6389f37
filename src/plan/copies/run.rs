//! Turns a run of blocks that copy into stored blocks. They share one pool, which is coded like any block.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};

use encoding_rs::Encoding;

use super::primer::{self, Edit};
use crate::base::error::Result;
use crate::coder::{Scratch, taught};
use crate::format::wire::{put_number, put_size, put_string};
use crate::frame::Reading;
use crate::frame::copied::base::{Base, put_pages};
use crate::frame::copied::stores::Bytes;
use crate::frame::copied::{PLAIN_POOL, PRIMED_POOL};
use crate::frame::fields::Vouched;
use crate::frame::header::Header;
use crate::frame::listing::Listing;
use crate::plan::block::{Written, take_seam};
use crate::plan::coding::Coding;
use crate::plan::request::Request;
use crate::plan::seam::Seam;
use crate::work::progress::Meter;

pub struct CopyingBlock {
    /// All but its payload's size.
    pub header: Header,
    pub checksum: u32,
    pub pool_start: usize,
    pub steps: Vec<u8>,
    pub listing: Option<Listing>,
}

#[derive(Default)]
pub struct Run {
    pub blocks: Vec<CopyingBlock>,
    pub pool: Bytes,
    pub declared: Option<&'static Encoding>,
    pub base: Option<Arc<Base>>,
    pub edits: Vec<Edit>,
}

impl Run {
    fn code_pool(&self, coding: Coding<'_>, scratch: &mut Scratch) -> Result<Vec<u8>> {
        let plain = [&[PLAIN_POOL], &coding.pool(&self.pool, self.declared, scratch)?[..]].concat();
        let level = coding.request.level();
        let Some(base) = self.base.as_ref().filter(|_| !level.is_plain() && level.asked.is_none()) else {
            return Ok(plain);
        };
        let pages = primer::pages(&self.edits, self.pool.len(), base.id.size);
        if pages.is_empty() {
            return Ok(plain);
        }
        let mut primed = vec![PRIMED_POOL];
        put_size(&mut primed, self.pool.len());
        put_string(&mut primed, &put_pages(&pages));
        put_string(&mut primed, &taught::encode(&self.pool, &base.primer(&pages)?, &coding.reading.progress)?);
        Ok(if primed.len() < plain.len() { primed } else { plain })
    }

    pub fn code(
        self,
        mut seams: (Option<Receiver<Seam>>, Sender<Seam>),
        request: &Request,
        reading: &Reading,
        scratch: &mut Scratch,
    ) -> Result<Vec<Written>> {
        let mut seam = take_seam(&mut seams.0)?;
        seam.skip(self.blocks.iter().map(|block| block.header.size as u64).sum());
        // The receiver is gone only if the encoder is.
        let _ = seams.1.send(seam);

        scratch.meter = Meter::new(&reading.progress, self.pool.len(), self.pool.len());
        let pool = self.code_pool(Coding { request, reading, alone: true, leg: None }, scratch);
        scratch.meter.finish()?;
        let (mut pool, first) = (Some(pool?), self.blocks.first().map_or(0, |block| block.header.offset));
        let all = pool.iter().map(Vec::len).chain(self.blocks.iter().map(|block| block.steps.len())).sum::<usize>();
        let share = all / self.blocks.len().max(1);
        let written = |CopyingBlock { mut header, checksum, pool_start, steps, listing }| {
            let mut payload = Vec::new();
            put_number(&mut payload, header.offset - first);
            match pool.take() {
                Some(pool) => payload.extend(pool),
                None => put_size(&mut payload, pool_start),
            }
            payload.extend(steps);
            header.payload_size = payload.len();
            let wrap = |header: &Header| header.wrap_with_checksum(&payload, checksum);
            Written::new(header, wrap, listing.as_ref(), share, Vouched::default(), request)
        };
        self.blocks.into_iter().map(written).collect()
    }
}
