//! Streams that are handed their input, and a buffer for their output, at each call.

mod compressor;
mod decompressor;

pub use compressor::Compressor;
pub use decompressor::Decompressor;

/// What follows the input of this call.
#[derive(Clone, Copy, PartialEq)]
pub enum Directive {
    Continue,
    /// More, but all so far should be readable now.
    Flush,
    End,
}

/// Why a call has returned.
#[derive(Clone, Copy, PartialEq)]
pub enum Pause {
    /// The flush or the stream is complete.
    Done,
    NeedsInput,
    NeedsOutput,
}

pub trait Stream {
    /// Takes from the front of `input`, fills `output` from its front, and shortens both by that much.
    fn run(&mut self, input: &mut &[u8], output: &mut &mut [u8], directive: Directive) -> xmlsyl::Result<Pause>;
}

fn input_after_end() -> xmlsyl::Error {
    std::io::Error::new(std::io::ErrorKind::InvalidInput, "more input was given after its end").into()
}
