//! Gets batches from a compressed file or plain XML.
//!
//! A regular block goes straight from its containers to a batch, on a worker thread. Any other is decoded to bytes and
//! lexed in order, like plain XML.

use std::io::Read;
use std::sync::Arc;

use encoding_rs::UTF_8;

use super::batch::{Batch, Collector};
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::coder::Scratch;
use crate::format::ids::Layout;
use crate::frame::Reading;
use crate::frame::block::Block;
use crate::frame::reader::UNKNOWN_FORMAT;
use crate::frame::source::Source;
use crate::mode;
use crate::parse::stream::Stream;
use crate::xml::interest::Interest;
use crate::xml::open::Open;

const PLAIN_PIECE: usize = 256 << 10;

enum Worked {
    Bytes(Vec<u8>),
    /// With the elements open after it.
    Batch(Batch, Open),
}

pub struct Batches<R> {
    source: Source<R, (Arc<Block>, Worked)>,
    interest: Arc<Interest>,
    stream: Stream,
    /// None until the first bytes have been seen.
    is_plain: Option<bool>,
    ended: bool,
}

fn work(
    block: &Arc<Block>,
    interest: &Interest,
    options: &Reading,
    scratch: &mut Scratch,
) -> Result<(Arc<Block>, Worked)> {
    let header = &block.header;
    // The checksum of a short block covers its original bytes, so they must be built.
    let worked = if header.irregular || header.is_short() || matches!(header.layout, Layout::Stored | Layout::Text(_)) {
        Worked::Bytes(block.decode(options, scratch)?)
    } else {
        let mut collector = Collector::new(interest, &header.open);
        block.open(options, scratch, |setting, toolkit| {
            mode::expand(header.layout, block.payload(), setting, toolkit, interest, &mut collector)
        })?;
        Worked::Batch(collector.batch, collector.open)
    };
    Ok((Arc::clone(block), worked))
}

fn new_stream() -> Stream {
    let mut stream = Stream::default();
    stream.guesses = true;
    stream
}

impl<R: Read> Batches<R> {
    pub fn new(input: R, options: &Options, interest: Interest) -> Self {
        Batches {
            source: Source::new(input, &options.reading),
            interest: Arc::new(interest),
            stream: new_stream(),
            is_plain: None,
            ended: false,
        }
    }

    fn lex(&mut self, bytes: &[u8], last: bool) -> Batch {
        self.stream
            .feed(bytes, last, |lexed, open| Collector::new(&self.interest, open).collect(lexed))
            .unwrap_or_default()
    }

    fn is_plain(&mut self) -> Result<bool> {
        Ok(match self.is_plain {
            Some(known) => known,
            None => *self.is_plain.insert(match self.source.reader.peek_header() {
                Err(Error::NotCompressed { found: "plain XML" | UNKNOWN_FORMAT }) => true,
                Err(Error::Truncated { offset: 0 }) => return Err(Error::NotCompressed { found: "empty" }),
                other => other.map(|_| false)?,
            }),
        })
    }

    /// The next batch, which may be empty. `ends_in_return` is whether the text before it ends in CR.
    pub fn next(&mut self, ends_in_return: bool) -> Result<Option<Batch>> {
        if self.ended {
            return Ok(None);
        }
        if self.is_plain()? {
            let bytes = self.source.reader.peek(PLAIN_PIECE)?;
            let bytes = bytes[..bytes.len().min(PLAIN_PIECE)].to_vec();
            self.source.reader.skip(bytes.len());
            self.ended = bytes.is_empty();
            return Ok(Some(self.lex(&bytes, self.ended)));
        }
        let interest = Arc::clone(&self.interest);
        let Some((block, worked)) =
            self.source.next(move |block, options, scratch| work(block, &interest, options, scratch))?
        else {
            self.ended = true;
            return Ok(Some(self.lex(&[], true)));
        };
        let header = &block.header;
        if header.offset == 0 && self.stream.is_idle() && self.stream.open.depth() == 0 {
            self.stream = new_stream();
        }
        Ok(Some(match worked {
            Worked::Batch(batch, open)
                if self.stream.is_idle() && self.stream.open == header.open && !ends_in_return =>
            {
                self.stream.start(Some(header.transcoding.encoding()).filter(|&encoding| encoding != UTF_8));
                self.stream.open = open;
                batch
            }
            Worked::Batch(..) => {
                let bytes = block.decode(&self.source.reading, &mut self.source.scratch)?;
                self.lex(&bytes, false)
            }
            Worked::Bytes(bytes) => self.lex(&bytes, false),
        }))
    }
}
