//! All of a document before its root's content, which a part takes with it.

use std::io::{Read, Seek};

use encoding_rs::Encoding;

use crate::api::Options;
use crate::base::error::{Decoded, Fault, Result};
use crate::coder::Scratch;
use crate::format::wire::{Reader, put_string};
use crate::frame::copied::history::History;
use crate::frame::header::Header;
use crate::frame::reader::{Address, BlockReader};
use crate::parse::charset::Charset;
use crate::parse::stream::PieceLexer;
use crate::xml::encoding;
use crate::xml::lexer::TokenKind;

const LONGEST_PROLOG: usize = 16 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Prolog {
    /// As UTF-8.
    text: Vec<u8>,
    pub root: Vec<u8>,
    pub charset: Charset,
}

impl Prolog {
    /// That of the document in the frame which starts at this `address`.
    pub fn read(input: &mut (impl Read + Seek), address: Address, options: &Options) -> Result<Option<Self>> {
        let (mut reader, mut lexer, mut text) =
            (BlockReader::frugal(&options.reading), PieceLexer::guessing(), Vec::new());
        let mut history = History::new(&options.reading);
        reader.jump(input, address)?;
        while text.len() + lexer.unlexed() < LONGEST_PROLOG
            && let Some(mut block) = reader.next(input)?
        {
            history.link(&mut block, &options.reading)?;
            let bytes = block.decode(&options.reading, &mut Scratch::default())?;
            if block.number == address.number && !encoding::starts_as_xml(&bytes) {
                break;
            }
            for piece in bytes.chunks(16 << 10) {
                let root = lexer.feed_at_once(piece, false, true, |lexed, _| {
                    let root = lexed.tokens.iter().find_map(|token| match token.kind {
                        TokenKind::Start(id) => Some((lexed.shapes.get(id), token.span.end)),
                        _ => None,
                    });
                    text.extend_from_slice(&lexed.text[..root.map_or(lexed.consumed, |(_, end)| end as usize)]);
                    root.map(|(shape, _)| (!shape.empty).then(|| shape.name.of(lexed.text).to_vec()))
                });
                if let Some(root) = root.flatten() {
                    return Ok(root.map(|root| Prolog { text, root, charset: lexer.charset() }));
                }
            }
        }
        Ok(None)
    }

    pub fn has(&self, word: &str) -> bool {
        memchr::memmem::find(&self.text, word.as_bytes()).is_some()
    }

    /// XML that stands for all before the block with this `header`.
    pub fn context(&self, header: &Header) -> Vec<u8> {
        let mut context = self.text.clone();
        for (level, name) in header.open.iter().enumerate().skip(1) {
            context.extend([b"<", name].concat());
            for declaration in header.fields.namespaces.iter().filter(|declaration| declaration.level == level) {
                let quote: &[u8] = if declaration.value.contains(&b'"') { b"'" } else { b"\"" };
                context.extend([b" ", &declaration.name[..], b"=", quote, &declaration.value, quote].concat());
            }
            context.push(b'>');
        }
        context
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        let Prolog { text, root, charset } = self;
        [text, root, charset.encoding.name().as_bytes()].into_iter().for_each(|string| put_string(out, string));
        out.push(charset.has_controls.into());
    }

    pub fn from_bytes(bytes: &mut Reader<'_>) -> Decoded<Self> {
        let (text, root) = (bytes.string()?.into(), bytes.string()?.into());
        let encoding = Encoding::for_label(bytes.string()?).ok_or(Fault::ENDS_EARLY)?;
        Ok(Prolog { text, root, charset: Charset { encoding, has_controls: bytes.byte()? != 0 } })
    }
}
