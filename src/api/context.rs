//! Whole messages in memory.

use std::io::Write;

use super::{Decoder, Encoder, Options};
use crate::base::error::Result;
use crate::coder::Scratch;

/// Compresses `input` with the default options.
///
/// # Errors
/// None are known for the default options; a back end's failure would be passed on.
pub fn compress(input: &[u8]) -> Result<Vec<u8>> {
    Options::new().compress(input)
}

/// Gives back the bytes that were compressed. For input that you do not trust, read a bounded amount from a [`Decoder`].
///
/// # Errors
/// If `input` is damaged, or needs a dictionary or a value codec.
pub fn decompress(input: &[u8]) -> Result<Vec<u8>> {
    Options::new().decompress(input)
}

impl Options {
    /// Compresses `input` with these options.
    ///
    /// # Errors
    /// [`Error::Malformed`](crate::Error::Malformed) under [`strict`](Self::strict).
    pub fn compress(&self, input: &[u8]) -> Result<Vec<u8>> {
        Context::new(self).compress(input)
    }

    /// Decompresses `input` with this dictionary and these codecs.
    ///
    /// # Errors
    /// As [`decompress`].
    pub fn decompress(&self, input: &[u8]) -> Result<Vec<u8>> {
        Context::new(self).decompress(input)
    }
}

/// Options and working memory that one thread reuses for many messages. Each message still stands alone.
///
/// ```
/// use xmlsyl::{Coder, Context, Options};
///
/// let mut context = Context::new(&Options::new().coder(Coder::Lzwl));
/// for id in 0..3 {
///     let message = format!("<order id='{id}'/>");
///     let packed = context.compress(message.as_bytes())?;
///     assert_eq!(context.decompress(&packed)?, message.as_bytes());
/// }
/// # Ok::<(), xmlsyl::Error>(())
/// ```
pub struct Context {
    options: Options,
    scratch: Scratch,
}

impl Context {
    /// A context for these options. A dictionary in them is shared, not copied.
    pub fn new(options: &Options) -> Self {
        Context { options: options.clone(), scratch: Scratch::default() }
    }

    /// Gives the same bytes as [`Options::compress`].
    ///
    /// # Errors
    /// As [`Options::compress`].
    pub fn compress(&mut self, input: &[u8]) -> Result<Vec<u8>> {
        let mut encoder = Encoder::with_options(Vec::new(), &self.options);
        std::mem::swap(encoder.scratch(), &mut self.scratch);
        let written = encoder.write_all(input).and_then(|()| encoder.end());
        std::mem::swap(encoder.scratch(), &mut self.scratch);
        written?;
        encoder.finish()
    }

    /// Gives the same bytes as [`Options::decompress`].
    ///
    /// # Errors
    /// As [`decompress`].
    pub fn decompress(&mut self, input: &[u8]) -> Result<Vec<u8>> {
        let (mut decoder, mut output) = (Decoder::with_options(input, &self.options), Vec::new());
        std::mem::swap(decoder.scratch(), &mut self.scratch);
        let copied = decoder.copy_to(&mut output);
        std::mem::swap(decoder.scratch(), &mut self.scratch);
        copied.map(|_| output)
    }
}

impl std::fmt::Debug for Context {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_tuple("Context").field(&self.options).finish()
    }
}
