//! A part is a range of blocks. It gives the matches whose start tag ends in it, and reads on to finish the last.

use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;

use encoding_rs::Encoding;

use crate::api::Options;
use crate::base::error::{Decoded, Error, Fault, Result};
use crate::coder::Scratch;
use crate::format::ids::{Layout, Version};
use crate::format::limits::MOST_OPEN;
use crate::format::wire::{Reader, put_number, put_string};
use crate::frame::block::Block;
use crate::frame::header::Header;
use crate::frame::index::Index;
use crate::frame::reader::BlockReader;
use crate::parse::stream::Stream;
use crate::xml::encoding;
use crate::xml::lexer::{Kind, Lexed};

const LONGEST_PROLOG: usize = 16 << 20;
/// With open elements of this size, a header may have forgotten the outer ones.
const DOUBTFUL_OPEN: usize = MOST_OPEN - 256;

/// What a query needs of all that lies before a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// The names of the open elements.
    Names,
    /// Their namespaces too.
    Namespaces,
    /// All that they hold, and the root's tag.
    Ancestors,
    All,
}

/// All before the root's content, as UTF-8.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Prolog {
    text: Vec<u8>,
    root: Vec<u8>,
    encoding: &'static Encoding,
}

/// A stretch of a compressed file that can be read by itself, from [`Table::parts`](crate::Table::parts).
///
/// It holds the document's prolog, so its reader fetches only its own bytes, and those that finish its last row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    pub(crate) blocks: Range<u64>,
    /// Where its blocks lie in the file, and where the first starts in the document.
    bytes: Range<u64>,
    offset: u64,
    /// None if reading must start at the first block.
    prolog: Option<Prolog>,
}

/// A block to start reading at, and XML that stands for all before it.
pub struct Start {
    pub number: u64,
    pub at: u64,
    pub offset: u64,
    pub context: Vec<u8>,
    pub encoding: &'static Encoding,
}

fn prolog(input: &mut (impl Read + Seek), options: &Options) -> Result<Option<Prolog>> {
    input.rewind()?;
    let (mut reader, mut stream, mut text) =
        (BlockReader::within(input, options.reading.memory_bytes()), Stream::default(), Vec::new());
    (stream.guesses, reader.is_frugal) = (true, true);
    while text.len() + stream.unlexed() < LONGEST_PROLOG
        && let Some(block) = reader.next()?
    {
        let bytes = block.decode(&options.reading, &mut Scratch::default())?;
        if block.number == 0 && !encoding::starts_as_xml(&bytes) {
            break;
        }
        for piece in bytes.chunks(16 << 10) {
            let root = stream.feed_at_once(piece, false, true, |lexed, _| {
                let root = lexed.tokens.iter().find_map(|token| {
                    if let Kind::Start(id) = token.kind { Some((lexed.shapes.get(id), token.span.end)) } else { None }
                });
                text.extend_from_slice(&lexed.text[..root.map_or(lexed.consumed, |(_, end)| end as usize)]);
                root.map(|(shape, _)| (!shape.empty).then(|| shape.name.of(lexed.text).to_vec()))
            });
            if let Some(root) = root.flatten() {
                return Ok(root.map(|root| Prolog { text, root, encoding: stream.encoding() }));
            }
        }
    }
    Ok(None)
}

/// Whether a parser that starts with what `header` says sees what one from the start of the document does.
fn is_startable(header: &Header, prolog: &Prolog) -> bool {
    let knows_open = header.open.iter().next() == Some(&prolog.root) && header.open.size() < DOUBTFUL_OPEN;
    knows_open && !header.irregular && matches!(header.layout, Layout::Syl(_) | Layout::Xmill)
}

/// Whether `block` closes all the elements open at its start but the root.
fn returns_to_root(block: &Block, options: &Options) -> Result<bool> {
    let (bytes, mut depth) = (block.decode(&options.reading, &mut Scratch::default())?, block.header.open.depth());
    let text = block.header.transcoding.encoding().decode_without_bom_handling(&bytes).0;
    let lexed = Lexed::new(text.as_bytes(), &mut block.header.open.clone(), true);
    Ok(depth <= 1
        || lexed.tokens.iter().any(|token| {
            match token.kind {
                Kind::Start(id) => depth += usize::from(!lexed.shapes.get(id).empty),
                Kind::End | Kind::Drop => depth -= 1,
                _ => {}
            }
            depth <= 1
        }))
}

impl Prolog {
    fn start(&self, header: &Header, number: u64, at: u64) -> Start {
        let mut context = self.text.clone();
        for (level, name) in header.open.iter().enumerate().skip(1) {
            context.extend([b"<", name].concat());
            for declaration in header.fields.namespaces.iter().filter(|declaration| declaration.level == level) {
                let quote: &[u8] = if declaration.value.contains(&b'"') { b"'" } else { b"\"" };
                context.extend([b" ", &declaration.name[..], b"=", quote, &declaration.value, quote].concat());
            }
            context.push(b'>');
        }
        Start { number, at, offset: header.offset, context, encoding: self.encoding }
    }
}

impl Part {
    /// A part for each range of blocks that `cut` gives. Input with no index, or with several documents, has none.
    pub(crate) fn plan(
        input: &mut (impl Read + Seek),
        options: &Options,
        cut: impl FnOnce(&Index) -> Vec<Range<u64>>,
    ) -> Result<Option<Vec<Self>>> {
        input.rewind()?;
        let index = match BlockReader::new(&mut *input).peek_header() {
            Ok((header, length)) if header.last => Some(Index::of_one_block(header.size, length)),
            Ok(_) => Index::stored(input, options.reading.memory_bytes()),
            Err(_) => None,
        };
        let Some(index) = index else { return Ok(None) };
        let cuts = cut(&index);
        let is_cut = cuts.iter().any(|blocks| blocks.start > 0);
        let prolog = if is_cut { prolog(input, options)? } else { None };
        let part = |blocks: Range<u64>| {
            let block = |number: u64| index.ranges.get(usize::try_from(number).ok()?);
            let (first, end) = (block(blocks.start)?, block(blocks.end).map_or(u64::MAX, |next| next.compressed.start));
            let prolog = prolog.clone().filter(|_| blocks.start > 0);
            Some(Part { bytes: first.compressed.start..end, offset: first.original.start, prolog, blocks })
        };
        Ok(cuts.into_iter().map(part).collect::<Option<_>>().filter(|_| !is_cut || prolog.is_some()))
    }

    pub(crate) fn root(&self) -> Option<&[u8]> {
        self.prolog.as_ref().map(|prolog| &prolog.root[..])
    }

    /// Moves `input` to the latest block from which a query of this `reach` sees all that it needs.
    pub(crate) fn seek(
        &self,
        input: &mut (impl Read + Seek),
        reach: Reach,
        options: &Options,
    ) -> Result<Option<Start>> {
        let Some(prolog) = self.prolog.as_ref().filter(|_| reach < Reach::All) else {
            return Ok(input.rewind().map(|()| None)?);
        };
        let (mut number, mut at, mut offset, mut index) = (self.blocks.start, self.bytes.start, self.offset, None);
        while number > 0 {
            input.seek(SeekFrom::Start(at))?;
            let mut reader = BlockReader::within(&mut *input, options.reading.memory_bytes());
            reader.is_frugal = true;
            reader.resume(number, at, offset);
            let (header, _) = reader.peek_header()?;
            // Version 1 does not say whether the open elements declare namespaces.
            let knows_enough = header.open.depth() <= 1
                || reach == Reach::Names
                || reach == Reach::Namespaces && header.payload_version > Version::First;
            if header.offset != offset {
                return Err(Fault::Damaged("it is not where the index has it").in_block(number));
            }
            if is_startable(&header, prolog)
                && (knows_enough || number < self.blocks.start && returns_to_root(&reader.peek_block()?, options)?)
            {
                input.seek(SeekFrom::Start(at))?;
                return Ok(Some(prolog.start(&header, number, at)));
            }
            let index: &Index = match &mut index {
                Some(index) => index,
                empty => empty.insert(Index::read(input, options.reading.memory_bytes())?),
            };
            number -= 1;
            let before =
                index.ranges.get(number as usize).ok_or_else(|| Error::invalid("the part is of another file"))?;
            (at, offset) = (before.compressed.start, before.original.start);
        }
        Ok(input.rewind().map(|()| None)?)
    }

    /// Where its blocks lie in the compressed file. The last part ends at `u64::MAX`.
    pub fn compressed(&self) -> Range<u64> {
        self.bytes.clone()
    }

    /// Its bytes, to send to a worker that runs the same release.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut out = Vec::new();
        for number in [self.blocks.start, self.blocks.end, self.bytes.start, self.bytes.end, self.offset] {
            put_number(&mut out, number);
        }
        if let Some(Prolog { text, root, encoding }) = &self.prolog {
            [text, root, encoding.name().as_bytes()].into_iter().for_each(|string| put_string(&mut out, string));
        }
        out
    }

    /// Undoes [`to_bytes`](Self::to_bytes).
    ///
    /// # Errors
    /// [`Error::Invalid`] if the bytes are no part.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let read = |mut bytes: Reader<'_>| -> Decoded<Part> {
            let (blocks, stored, offset) =
                (bytes.number()?..bytes.number()?, bytes.number()?..bytes.number()?, bytes.number()?);
            let mut part = Part { blocks, bytes: stored, offset, prolog: None };
            if !bytes.is_empty() {
                let (text, root) = (bytes.string()?.into(), bytes.string()?.into());
                part.prolog = Some(Prolog {
                    text,
                    root,
                    encoding: Encoding::for_label(bytes.string()?).ok_or(Fault::ENDS_EARLY)?,
                });
            }
            Ok(part)
        };
        read(Reader(bytes)).map_err(|_| Error::invalid("these bytes are no part"))
    }
}
