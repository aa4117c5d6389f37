//! Reads input that arrives compressed by gzip, bzip2, xz or zstd.

use std::io::{self, BufRead, Read};

use super::error::Error;
use super::peek::{Peeked, skip_zeros};
use super::signature::{Packing, Signature, TELLING_BYTES};

enum State<R> {
    Between(R),
    Gzip(Box<flate2::bufread::GzDecoder<R>>),
    Bzip2(bzip2::bufread::BzDecoder<R>),
    Xz(liblzma::bufread::XzDecoder<R>),
    Zstd(zstd::stream::zio::Reader<R, zstd::stream::raw::Decoder<'static>>),
}

/// Gives what its input unpacks to, with all its streams joined.
pub struct Unpacking<R> {
    /// It is none only while it changes.
    state: Option<State<R>>,
    packing: Packing,
    memory: u64,
    /// Whether zstd has passed over a frame that may hold a user's data.
    pub has_skipped_data: bool,
}

impl<R: BufRead> State<R> {
    fn input(&mut self) -> &mut R {
        match self {
            State::Between(input) => input,
            State::Gzip(stream) => stream.get_mut(),
            State::Bzip2(stream) => stream.get_mut(),
            State::Xz(stream) => stream.get_mut(),
            State::Zstd(stream) => stream.reader_mut(),
        }
    }

    fn into_input(self) -> R {
        match self {
            State::Between(input) => input,
            State::Gzip(stream) => stream.into_inner(),
            State::Bzip2(stream) => stream.into_inner(),
            State::Xz(stream) => stream.into_inner(),
            State::Zstd(stream) => stream.into_inner(),
        }
    }
}

/// Whether `frame` is a skippable one, other than `pzstd`'s sizes and the seekable format's table.
fn is_skippable_data(frame: &[u8]) -> bool {
    matches!(frame, [0x50..=0x5F, ..]) && !matches!(frame, [0x50, _, _, _, 4, 0, 0, 0, ..] | [0x5E, ..])
}

const HAS_STATE: &str = "a state is always put back";

impl<R: BufRead> Unpacking<R> {
    /// The window of xz or zstd may take so much `memory`.
    pub fn new(input: R, packing: Packing, memory: u64) -> Self {
        Unpacking { state: Some(State::Between(input)), packing, memory, has_skipped_data: false }
    }

    pub fn input(&mut self) -> &mut R {
        self.state.as_mut().expect(HAS_STATE).input()
    }

    pub fn into_input(self) -> R {
        self.state.expect(HAS_STATE).into_input()
    }

    fn change(&mut self, next: impl FnOnce(R) -> State<R>) {
        self.state = self.state.take().map(State::into_input).map(next);
    }

    fn start_stream(&mut self) -> io::Result<()> {
        match self.packing {
            Packing::Gzip => self.change(|input| State::Gzip(Box::new(flate2::bufread::GzDecoder::new(input)))),
            Packing::Bzip2 => self.change(|input| State::Bzip2(bzip2::bufread::BzDecoder::new(input))),
            Packing::Xz => {
                let stream = liblzma::stream::Stream::new_stream_decoder(self.memory, 0)?;
                self.change(|input| State::Xz(liblzma::bufread::XzDecoder::new_stream(input, stream)));
            }
            Packing::Zstd => {
                self.has_skipped_data |= is_skippable_data(self.input().fill_buf()?);
                let mut decoder = zstd::stream::raw::Decoder::new()?;
                let window = self.memory.max(1).ilog2().clamp(10, 29 + usize::BITS / 32);
                decoder.set_parameter(zstd::zstd_safe::DParameter::WindowLogMax(window))?;
                self.change(|input| {
                    let mut stream = zstd::stream::zio::Reader::new(input, decoder);
                    stream.set_single_frame();
                    State::Zstd(stream)
                });
            }
        }
        Ok(())
    }

    fn read_streams(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = match self.state.as_mut().expect(HAS_STATE) {
                State::Between(input) => {
                    if !skip_zeros(input)? {
                        return Ok(0);
                    }
                    self.start_stream()?;
                    continue;
                }
                State::Gzip(stream) => stream.read(buffer)?,
                State::Bzip2(stream) => stream.read(buffer)?,
                State::Xz(stream) => stream.read(buffer)?,
                State::Zstd(stream) => stream.read(buffer)?,
            };
            if count > 0 {
                return Ok(count);
            }
            self.change(State::Between);
        }
    }
}

impl<R: BufRead> Read for Unpacking<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if buffer.is_empty() {
            return Ok(0);
        }
        self.read_streams(buffer).map_err(|error| {
            let is_of_input =
                error.raw_os_error().is_some() || error.get_ref().is_some_and(|cause| cause.is::<Error>());
            if is_of_input || error.kind() == io::ErrorKind::Interrupted {
                return error;
            }
            let lacks_memory = error.to_string().contains("emory");
            let fault = if lacks_memory { "needs more than the memory limit" } else { "is cut short or damaged" };
            io::Error::new(io::ErrorKind::InvalidData, format!("its {} data {fault}: {error}", self.packing.name()))
        })
    }
}

/// What `input` unpacks to. Input in no such format passes through.
pub fn unpacked<'a>(input: impl Read + 'a, memory: u64) -> io::Result<Box<dyn Read + 'a>> {
    let mut input = Peeked::new(input);
    Ok(match Signature::of(input.peek(TELLING_BYTES)?).and_then(Signature::packing) {
        Some(packing) => Box::new(Unpacking::new(input, packing, memory)),
        None => Box::new(input),
    })
}
