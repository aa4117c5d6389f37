//! Turns one block's bytes into a stored block.

use std::io;
use std::sync::mpsc::{Receiver, Sender};

use encoding_rs::{Encoding, UTF_8};

use super::header::Header;
use super::seam::Seam;
use crate::choices::{Language, Mode};
use crate::coder::{Scratch, Toolkit};
use crate::dictionary::Knowledge;
use crate::error::Result;
use crate::mode::{self, Setting};
use crate::options::Options;
use crate::syllable;
use crate::xml::charset::Transcoding;
use crate::xml::indent;

pub struct Job {
    pub bytes: Vec<u8>,
    pub declared: Option<&'static Encoding>,
    /// Whether it is the whole document.
    pub alone: bool,
    pub flushed: bool,
    /// None for the first block.
    pub seam_in: Option<Receiver<Seam>>,
    pub seam_out: Sender<Seam>,
}

pub struct Written {
    pub block: Vec<u8>,
    /// The bytes that it decodes to.
    pub size: usize,
}

impl Job {
    fn take_seam(&mut self) -> Result<Seam> {
        let seam = self.seam_in.take().map_or_else(|| Ok(Seam::default()), |receiver| receiver.recv());
        Ok(seam.map_err(|_| io::Error::other("the block before has failed"))?)
    }

    /// Replaces the bytes with their indented form. From here on the block is coded like any other.
    fn indent(&mut self, seam: &mut Seam) {
        let (transcoding, text) = Transcoding::apply(&self.bytes, self.declared);
        let indented = indent::afresh(&text, &seam.open, seam.is_between_constructs(), &mut seam.kept);
        if let Some(bytes) = transcoding.undo(indented).ok().filter(|bytes| bytes.len() <= 2 * self.bytes.len()) {
            self.bytes = bytes;
        }
    }

    pub fn run(mut self, options: &Options, scratch: &mut Scratch) -> Result<Written> {
        let mut early_seam = None;
        if options.drop_whitespace {
            let mut seam = self.take_seam()?;
            self.indent(&mut seam);
            early_seam = Some(seam);
        }
        let bytes = std::mem::take(&mut self.bytes);
        let (size, (transcoding, text)) = (bytes.len(), Transcoding::apply(&bytes, self.declared));
        let mut seam = early_seam.map_or_else(|| self.take_seam(), Ok)?;
        let mut header = Header {
            last: self.alone,
            dictionary: options.dictionary.as_ref().map(|dictionary| dictionary.id()),
            lossy: options.drop_whitespace,
            flushed: self.flushed,
            open: seam.open.clone(),
            ..Header::stored(seam.offset, size)
        };
        let lexed = (options.request.mode != Mode::Text).then(|| seam.cross(&text, self.alone));
        seam.offset += size as u64;
        // The receiver is gone only if the encoder is.
        let _ = self.seam_out.send(seam);

        let knowledge = match (&options.dictionary, options.request.coder) {
            (Some(dictionary), _) => dictionary.knowledge(),
            (None, Some(coder)) if !coder.models() => Knowledge::built_in(Language::None),
            (None, _) => Knowledge::built_in(options.language.unwrap_or_else(|| syllable::detect(&text))),
        };
        let setting = Setting { open: &header.open, size, codecs: &options.codecs };
        let (layout, payload) = mode::encode(
            &text,
            lexed.as_ref(),
            self.alone,
            &options.request,
            &setting,
            &mut Toolkit { knowledge, scratch },
        )?;
        // What coding adds to a header, at most.
        const OVERHEAD: usize = 2;
        if payload.len() + OVERHEAD >= size {
            return Ok(Written { block: header.wrap(&bytes, &bytes), size });
        }
        let encoding = transcoding.encoding();
        let reads_as_declared = self.declared.is_none_or(|declared| declared == encoding)
            && (encoding == UTF_8 || encoding.is_single_byte());
        header.irregular = lexed.is_some_and(|lexed| !lexed.regular || !reads_as_declared);
        (header.layout, header.language, header.transcoding, header.payload_size) =
            (layout, knowledge.language, transcoding, payload.len());
        Ok(Written { block: header.wrap(&payload, &bytes), size })
    }
}
