//! Turns one block's bytes into a stored block.

use std::io;
use std::sync::mpsc::{Receiver, Sender};
use std::sync::{Arc, Mutex};

use encoding_rs::{Encoding, UTF_8};

use super::choices::Mode;
use super::coding::Coding;
use super::listing;
use super::markup::Markup;
use super::request::Request;
use super::seam::Seam;
use super::statistics::{self, Gathered};
use super::xmill::kept::Findings;
use super::zipped::scan::Member;
use crate::base::error::{Error, Result};
use crate::coder::Scratch;
use crate::format::limits::MOST_FIELDS;
use crate::frame::Reading;
use crate::frame::block::Block;
use crate::frame::copied::history::History;
use crate::frame::copied::stores::Bytes;
use crate::frame::fields::{Fields, Vouched};
use crate::frame::header::Header;
use crate::frame::listing::Listing;
use crate::frame::reader::BlockReader;
use crate::mode::Layout;
use crate::plan::charset;
use crate::plan::indent;
use crate::work::memory::Budget;
use crate::work::progress::Meter;
use crate::work::relay::Leg;
use crate::work::threads::lock;
use crate::xml::open::Open;

pub struct BlockJob {
    pub bytes: Bytes,
    /// Those of zips and gzips in it, if it is to be coded by what they inflate to.
    pub members: Vec<Member>,
    pub listing: Option<Listing>,
    pub declared: Option<&'static Encoding>,
    /// Whether it is the whole document.
    pub alone: bool,
    pub flushed: bool,
    /// None for the first block.
    pub seam_in: Option<Receiver<Seam>>,
    pub seam_out: Sender<Seam>,
    /// The elements that the latest block has left open. Most blocks of a dump start inside the same.
    pub likely_open: Arc<Mutex<Open>>,
    pub leg: Leg<Findings>,
}

pub struct Written {
    pub block: Block,
    pub vouched: Vouched,
    /// The payload of a section of the index, to follow it.
    pub section: Option<Vec<u8>>,
    pub statistics: Option<Gathered>,
}

impl Written {
    /// A block and its `listing`, which may cost a share of `cost`. A lone block with no listing needs no end mark.
    pub fn new(
        mut header: Header,
        wrap: impl FnOnce(&Header) -> Vec<u8>,
        listing: Option<&Listing>,
        cost: usize,
        vouched: Vouched,
        request: &Request,
    ) -> Result<Self> {
        let section = listing.map(|listing| listing::section(listing, cost, header.last, &request.level()));
        let section = section.transpose()?.flatten();
        header.last &= section.is_none();
        header.fields.roster.take_if(|_| header.last);
        let block = Block { number: 0, at: header.offset, bytes: wrap(&header).into(), header, link: None };
        Ok(Written { block, vouched, section, statistics: None })
    }
}

pub fn take_seam(receiver: &mut Option<Receiver<Seam>>) -> Result<Seam> {
    let seam = receiver.take().map_or_else(|| Ok(Seam::default()), |receiver| receiver.recv());
    Ok(seam.map_err(|_| io::Error::other("the block before has failed"))?)
}

/// `block` as a reader would find it.
fn read_back(block: &Block) -> Result<Block> {
    Ok(Block { at: block.at, ..BlockReader::default().peek_block(&mut &block.bytes[..])? })
}

/// Adds `block` to a reader's `history`. If it copies, this fails unless it then decodes. Any other has been verified already.
pub fn verify_copies(block: &Block, history: &mut History, reading: &Reading, scratch: &mut Scratch) -> Result<()> {
    let mut read = read_back(block).map_err(failed_verification)?;
    history.link(&mut read, reading).map_err(failed_verification)?;
    if read.header.layout == Layout::Copied {
        read.decode(reading, scratch).map_err(failed_verification)?;
    }
    Ok(())
}

fn failed_verification(cause: Error) -> Error {
    match cause {
        Error::Cancelled => cause,
        _ => Error::invalid(format!("a block failed verification, and was not written: {cause}")),
    }
}

/// Fails unless a reader gets `original` from `block`.
fn verify(block: &Block, original: &[u8], reading: &Reading, scratch: &mut Scratch) -> Result<()> {
    let reading = Reading { budget: Budget::unlimited(), ..reading.uncounted() };
    match read_back(block).and_then(|read| read.decode(&reading, scratch)).map_err(failed_verification)? {
        back if *back == original => Ok(()),
        _ => Err(failed_verification(Error::invalid("it decodes to other bytes"))),
    }
}

impl BlockJob {
    /// Replaces the bytes with their indented form. From here on the block is coded like any other.
    fn indent(&mut self, seam: &mut Seam) {
        let (transcoding, text) = charset::text_of(&self.bytes, self.declared);
        let indented = indent::afresh(&text, &seam.open, seam.is_between_constructs(), &mut seam.kept);
        if let Some(bytes) = transcoding.undo(indented).ok().filter(|bytes| bytes.len() <= 2 * self.bytes.len()) {
            self.bytes = bytes.into();
        }
    }

    pub fn run(mut self, request: &Request, reading: &Reading, scratch: &mut Scratch) -> Result<Written> {
        scratch.meter = Meter::new(&reading.progress, self.bytes.len(), self.bytes.len());
        let coded = self.code(request, reading, scratch);
        scratch.meter.finish()?;
        let written = coded?;
        self.leg.finish();
        if request.verify {
            verify(&written.block, &self.bytes, reading, scratch)?;
        }
        Arc::into_inner(self.bytes).into_iter().for_each(|buffer| scratch.spares.keep(buffer));
        Ok(written)
    }

    fn wrap(&self, header: Header, payload: &[u8], vouched: Vouched, request: &Request) -> Result<Written> {
        let wrap = |header: &Header| header.wrap(payload, &self.bytes);
        Written::new(header, wrap, self.listing.as_ref(), payload.len(), vouched, request)
    }

    fn code(&mut self, request: &Request, reading: &Reading, scratch: &mut Scratch) -> Result<Written> {
        let mut early_seam = None;
        if request.drop_whitespace {
            let mut seam = take_seam(&mut self.seam_in)?;
            self.indent(&mut seam);
            early_seam = Some(seam);
        }
        let (bytes, members) = (&self.bytes, std::mem::take(&mut self.members));
        let (size, read) = (bytes.len(), charset::text_of(bytes, self.declared));
        let early_seam = early_seam.or_else(|| self.seam_in.as_ref()?.try_recv().ok());
        let guess = (early_seam.is_none() && request.mode != Mode::Text).then(|| lock(&self.likely_open).clone());
        let early = guess.filter(|open| open.depth() > 0).map(|open| Markup::new(&read.1, &open, self.alone));
        let mut seam = early_seam.map_or_else(|| take_seam(&mut self.seam_in), Ok)?;
        let stored = Header {
            last: self.alone,
            lossy: request.drop_whitespace,
            flushed: self.flushed,
            open: seam.open.clone(),
            fields: Fields { roster: (self.listing.is_some() && seam.offset == 0).then(Vec::new), ..Fields::default() },
            ..Header::stored(seam.offset, size)
        };
        let (fields, vouched) =
            (Fields { namespaces: seam.namespaces.clone(), ..stored.fields.clone() }, seam.vouched());
        let markup = (request.mode != Mode::Text).then(|| seam.cross(&read.1, self.alone, early));
        lock(&self.likely_open).clone_from(&seam.open);
        seam.offset += size as u64;
        // The receiver is gone only if the encoder is.
        let _ = self.seam_out.send(seam);

        let coding = Coding { request, reading, alone: self.alone, leg: Some(&self.leg).filter(|_| !self.alone) };
        let wrap_unzipped = |payload: Vec<u8>| {
            let header =
                Header { layout: Layout::Unzipped, irregular: true, payload_size: payload.len(), ..stored.clone() };
            self.wrap(header, &payload, vouched, request)
        };
        let mut unzipped = coding.unzipped(bytes, members, scratch)?.map(wrap_unzipped).transpose()?;
        if let Some(written) = unzipped.take_if(|written| is_clear_gain(written.block.bytes.len(), bytes)) {
            return Ok(written);
        }
        let (mut header, payload) = coding.code(stored, bytes, &read, markup.as_ref(), scratch)?;
        if header.layout != Layout::Stored {
            let encoding = read.0.encoding();
            let reads_as_declared = self.declared.is_none_or(|declared| declared == encoding)
                && (encoding == UTF_8 || encoding.is_single_byte());
            header.irregular = markup.as_ref().is_some_and(|markup| !markup.lexed.regular || !reads_as_declared);
            // A reader starts at no irregular block, and so never misses the fields.
            match fields.to_bytes().len() {
                ..=MOST_FIELDS => header.fields = fields,
                _ => header.irregular = true,
            }
        }
        let has_statistics = vouched.followed > 0 && !(self.alone && request.indexed.is_empty());
        let gather = |markup: Markup<'_>| {
            statistics::gather(&markup, read.0, header.offset == 0, &request.indexed, payload.len())
        };
        let statistics = markup.filter(|_| has_statistics).and_then(gather);
        header.last &= statistics.is_none();
        let written = Written { statistics, ..self.wrap(header, &payload, vouched, request)? };
        Ok(unzipped.filter(|unzipped| unzipped.block.bytes.len() < written.block.bytes.len()).unwrap_or(written))
    }
}

/// Whether no coder is likely to take zipped `bytes`, as they are, down to this `size`.
fn is_clear_gain(size: usize, bytes: &[u8]) -> bool {
    zstd::bulk::compress(bytes, 1).is_ok_and(|quick| size < quick.len() / 4 * 3)
}
