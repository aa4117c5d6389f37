//! Says whether reading can start at a block, so that it sees what a reader from the first block does. Nothing else
//! decides that, and where it is unsure it says no.
//!
//! A header says which elements are open and whether the block is regular. An end mark says up to which block that can
//! be believed. Releases up to 1.1 wrote no such mark, and two things could make their headers wrong: a construct too long
//! to follow, and a second root. A range that is read alone rules them out first. Parts that are all read watch for them
//! as they go, each with a `Witness`.

use std::io::{Read, Seek};

use super::Reach;
use super::prolog::Prolog;
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::coder::Scratch;
use crate::events::collector::{PieceKind, Stretch};
use crate::format::ids::Version;
use crate::format::limits::MOST_OPEN;
use crate::frame::block::Block;
use crate::frame::fields::Vouched;
use crate::frame::header::Header;
use crate::frame::index::{Index, MISPLACED};
use crate::frame::reader::{Address, BlockReader};
use crate::mode::Layout;
use crate::parse::charset::Charset;
use crate::xml::Leaf;
use crate::xml::interest::Interest;
use crate::xml::lexer::{Lexed, TokenKind};

/// With open elements of this size, a header may have forgotten the outer ones.
const DOUBTFUL_OPEN: usize = MOST_OPEN - 256;
/// Releases up to 1.1 lost their place in a construct of more bytes or blocks than these.
const FOLLOWED_BYTES: usize = 8 << 20;
const FOLLOWED_BLOCKS: usize = 256;

/// A reader at the block with this `address`, and that block's header.
pub fn reader_at(input: &mut (impl Read + Seek), address: Address, options: &Options) -> Result<(BlockReader, Header)> {
    let mut reader = BlockReader::frugal(&options.reading);
    reader.jump(input, address)?;
    match reader.peek_header(input)? {
        (header, _) if header.offset == address.offset => Ok((reader, header)),
        _ => Err(MISPLACED.in_block(address.number)),
    }
}

/// A block to start reading at, and XML that stands for all before it.
pub struct Start {
    pub address: Address,
    pub context: Vec<u8>,
    pub charset: Charset,
}

impl Start {
    /// There is none for the first frame, where reading starts anyway.
    pub fn of_frame(address: Address) -> Option<Self> {
        (address.number > 0).then(|| Start { address, context: Vec::new(), charset: Charset::default() })
    }
}

/// Whether each frame seems to be XML, and the first to be a whole document. The parts then see to it that the others are.
pub fn frames_seem_apart(input: &mut (impl Read + Seek), index: &Index, options: &Options) -> Result<bool> {
    /// A message of up to this size may be stored as it is.
    const SHORT: usize = 1 << 10;
    for address in index.frames.iter().filter_map(|frame| index.address(frame.first_block)) {
        let (_, header) = reader_at(input, address, options)?;
        if !matches!(header.layout, Layout::Syl(_) | Layout::Xmill) && header.size > SHORT {
            return Ok(false);
        }
    }
    let Some(last) = index.frames.get(1).and_then(|second| index.address(second.first_block - 1)) else {
        return Ok(true);
    };
    let block = reader_at(input, last, options)?.0.peek_block(input)?;
    if block.header.layout == Layout::Copied {
        return Ok(false);
    }
    let (bytes, mut open) = (block.decode(&options.reading, &mut Scratch::default())?, block.header.open.clone());
    let text = block.header.transcoding.encoding().decode_without_bom_handling(&bytes).0;
    let lexed = Lexed::new(text.as_bytes(), &mut open, false);
    Ok(lexed.consumed == text.len() && open.depth() == 0 && (lexed.roots > 0 || block.header.open.depth() > 0))
}

fn claims_to_be_regular(header: &Header) -> bool {
    !header.irregular && matches!(header.layout, Layout::Syl(_) | Layout::Xmill)
}

/// How many blocks of a file with no mark, up to `last`, come before any place where its writer may have been lost.
pub fn surely_followed(input: &mut (impl Read + Seek), index: &Index, last: u64, options: &Options) -> Result<u64> {
    let (mut bytes, mut blocks) = (0, 0);
    for address in (0..last).map_while(|number| index.address(number)) {
        let (_, header) = reader_at(input, address, options)?;
        // A stored block does not say how long its text was.
        let text = if header.layout == Layout::Stored { 3 * header.size } else { header.limits().text };
        (bytes, blocks) = if claims_to_be_regular(&header) { (0, 0) } else { (bytes + text, blocks + 1) };
        if bytes > FOLLOWED_BYTES && blocks > 1 || blocks > FOLLOWED_BLOCKS {
            return Ok(address.number);
        }
    }
    Ok(u64::MAX)
}

pub struct Starts<'a> {
    /// The first block of the frame, from which the `vouched` ones are counted, and the prolog there.
    pub frame: Address,
    pub prolog: &'a Prolog,
    pub reach: Reach,
    pub vouched: Vouched,
    pub options: &'a Options,
}

impl Starts<'_> {
    /// No block from this one on is a start.
    pub fn bound(&self) -> u64 {
        let Vouched { followed, in_first_root } = self.vouched;
        self.frame.number.saturating_add(match self.reach {
            Reach::All => 0,
            Reach::Names if !self.prolog.has("<!DOCTYPE") => followed,
            _ => followed.min(in_first_root),
        })
    }

    /// Whether a reference, which a block's start may cut in two, can stand for elements.
    fn has_entities(&self) -> bool {
        !self.options.ignores_dtd && (self.prolog.has("<!ENTITY") || self.options.dtd.is_some())
    }

    /// Whether its first byte ends no reference and, if it `must_return`, it closes all the open elements but the root.
    fn fits(&self, block: &Block, must_return: bool) -> Result<bool> {
        let (bytes, mut depth) =
            (block.decode(&self.options.reading, &mut Scratch::default())?, block.header.open.depth());
        let first_mark = bytes.iter().find(|&byte| b"<&;".contains(byte) || byte.is_ascii_whitespace());
        if self.has_entities() && first_mark.is_none_or(|&mark| mark == b';') {
            return Ok(false);
        }
        let text = block.header.transcoding.encoding().decode_without_bom_handling(&bytes).0;
        Ok(!must_return || {
            let lexed = Lexed::new(text.as_bytes(), &mut block.header.open.clone(), true);
            lexed.tokens.iter().any(|token| {
                match token.kind {
                    TokenKind::Start(id) => depth += usize::from(!lexed.shapes.get(id).empty),
                    TokenKind::End | TokenKind::Drop => depth -= 1,
                    _ => {}
                }
                depth <= 1
            })
        })
    }

    /// A block that `is_early` gives none of the nodes that are asked for.
    fn at(&self, input: &mut (impl Read + Seek), address: Address, is_early: bool) -> Result<Option<Start>> {
        let (mut reader, header) = reader_at(input, address, self.options)?;
        let knows_open = header.open.iter().next() == Some(&self.prolog.root) && header.open.size() < DOUBTFUL_OPEN;
        // Version 1 does not say whether the open elements declare namespaces.
        let knows_enough = header.open.depth() <= 1
            || self.reach == Reach::Names
            || self.reach == Reach::Namespaces && header.payload_version > Version::First;
        let is_start = knows_open
            && claims_to_be_regular(&header)
            && (knows_enough || is_early)
            && (knows_enough && !self.has_entities() || self.fits(&reader.peek_block(input)?, !knows_enough)?);
        Ok(is_start.then(|| Start { address, context: self.prolog.context(&header), charset: self.prolog.charset }))
    }

    /// The latest start that is not after `first`. With none, reading starts at the first block of the file.
    pub fn latest(&self, input: &mut (impl Read + Seek), first: Address) -> Result<Option<Start>> {
        let mut index = None;
        for number in (self.frame.number + 1..self.bound().min(first.number + 1)).rev() {
            let address = match &mut index {
                _ if number == first.number => Some(first),
                Some(index) => Index::address(index, number),
                empty => empty.insert(Index::read(input, &self.options.reading.afresh())?).address(number),
            };
            let address = address.ok_or_else(|| Error::invalid("the part is of another file"))?;
            if let Some(start) = self.at(input, address, number < first.number)? {
                return Ok(Some(start));
            }
        }
        Ok(Start::of_frame(self.frame))
    }
}

/// Fails a part if what it reads shows that a later part of a file with no mark would start wrongly.
#[derive(Default)]
pub struct Witness {
    /// The name of the first root, and the attributes that the query needs of it.
    first_root: Option<Vec<Vec<u8>>>,
}

impl Witness {
    /// `entered` is the header of a block that starts inside a construct.
    pub fn check(&mut self, stretch: &Stretch, entered: Option<&Header>, interest: &Interest) -> Result<()> {
        let mut is_wrong = entered.is_some_and(claims_to_be_regular);
        let doctypes =
            || stretch.prolog.iter().filter(|&&place| stretch.pieces[place].kind == PieceKind::Leaf(Leaf::Doctype));
        let first = stretch.roots.first().map_or(usize::MAX, |root| root.piece);
        is_wrong |= doctypes().any(|&place| self.first_root.is_some() || place > first);
        for root in &stretch.roots {
            let name = |place: usize| &stretch.names[stretch.pieces[place].name as usize][..];
            let attributes = (root.piece + 1..stretch.pieces.len())
                .take_while(|&place| stretch.pieces[place].kind == PieceKind::Attribute)
                .filter(|&place| interest.has_attribute(Some(name(root.piece)), name(place)))
                .flat_map(|place| [name(place), stretch.pieces[place].value.of(&stretch.bytes)]);
            let tag: Vec<Vec<u8>> = [name(root.piece)].into_iter().chain(attributes).map(Into::into).collect();
            let first = self.first_root.get_or_insert_with(|| tag.clone());
            is_wrong |= first[0] == tag[0] && *first != tag;
        }
        match is_wrong {
            true => Err(Error::invalid(
                "it cannot be read in parts: it has a very long comment or a second root, which the release that wrote it did \
                 not record; read it whole, or compress it again",
            )),
            false => Ok(()),
        }
    }
}
