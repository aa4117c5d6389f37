//! Reads input that arrives compressed by gzip, bzip2, xz or zstd.

use std::io::{self, BufRead, BufReader, Chain, Cursor, Read};

/// So many bytes tell a format.
const HEAD: usize = 10;
const BUFFER: usize = 64 << 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Packing {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

impl Packing {
    pub fn of(head: &[u8]) -> Option<Self> {
        match head {
            [0x1F, 0x8B, 8, ..] => Some(Packing::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, 0x59, ..]
            | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, 0x72, 0x45, ..] => Some(Packing::Bzip2),
            [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => Some(Packing::Xz),
            // `pzstd` starts with a skippable frame.
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Some(Packing::Zstd),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Packing::Gzip => "gzip",
            Packing::Bzip2 => "bzip2",
            Packing::Xz => "xz",
            Packing::Zstd => "zstd",
        }
    }
}

type Whole<R> = Chain<Cursor<Vec<u8>>, R>;
type Buffered<R> = BufReader<Whole<R>>;

enum State<R> {
    Unseen(R, Vec<u8>),
    Plain(Whole<R>),
    Between(Buffered<R>),
    Gzip(Box<flate2::bufread::GzDecoder<Buffered<R>>>),
    Bzip2(bzip2::bufread::BzDecoder<Buffered<R>>),
    Xz(liblzma::bufread::XzDecoder<Buffered<R>>),
    Zstd(zstd::Decoder<'static, Buffered<R>>),
    Failed,
}

/// Gives what its input unpacks to, with all its streams joined. Input in no such format passes through.
pub struct Unpacked<R> {
    state: State<R>,
    packing: Option<Packing>,
    memory: u64,
}

impl<R: Read> Unpacked<R> {
    /// The window of xz or zstd may take so much `memory`.
    pub fn new(input: R, memory: u64) -> Self {
        Unpacked { state: State::Unseen(input, Vec::new()), packing: None, memory }
    }

    fn start(&self, packing: Packing, input: Buffered<R>) -> io::Result<State<R>> {
        Ok(match packing {
            Packing::Gzip => State::Gzip(Box::new(flate2::bufread::GzDecoder::new(input))),
            Packing::Bzip2 => State::Bzip2(bzip2::bufread::BzDecoder::new(input)),
            Packing::Xz => {
                let stream = liblzma::stream::Stream::new_stream_decoder(self.memory, 0)?;
                State::Xz(liblzma::bufread::XzDecoder::new_stream(input, stream))
            }
            Packing::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(input)?.single_frame();
                decoder.window_log_max(self.memory.max(1).ilog2().clamp(10, 29 + usize::BITS / 32))?;
                State::Zstd(decoder)
            }
        })
    }

    /// Goes on from a state that has nothing more to give.
    fn advance(&mut self) -> io::Result<()> {
        self.state = match (std::mem::replace(&mut self.state, State::Failed), self.packing) {
            (State::Unseen(input, head), _) => {
                self.packing = Packing::of(&head);
                let whole = Cursor::new(head).chain(input);
                if self.packing.is_some() {
                    State::Between(BufReader::with_capacity(BUFFER, whole))
                } else {
                    State::Plain(whole)
                }
            }
            (State::Between(input), Some(packing)) => self.start(packing, input)?,
            (State::Gzip(stream), _) => State::Between(stream.into_inner()),
            (State::Bzip2(stream), _) => State::Between(stream.into_inner()),
            (State::Xz(stream), _) => State::Between(stream.into_inner()),
            (State::Zstd(stream), _) => State::Between(stream.finish()),
            (other, _) => other,
        };
        Ok(())
    }

    fn read_streams(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = match &mut self.state {
                State::Unseen(input, head) => {
                    input.take((HEAD - head.len()) as u64).read_to_end(head)?;
                    0
                }
                State::Plain(input) => return input.read(buffer),
                State::Between(input) => match skip_padding(input)? {
                    true => 0,
                    false => return Ok(0),
                },
                State::Gzip(stream) => stream.read(buffer)?,
                State::Bzip2(stream) => stream.read(buffer)?,
                State::Xz(stream) => stream.read(buffer)?,
                State::Zstd(stream) => stream.read(buffer)?,
                State::Failed => return Err(io::Error::other("reading has already failed")),
            };
            if count > 0 {
                return Ok(count);
            }
            self.advance()?;
        }
    }
}

/// Skips zeros, and says whether anything follows them.
fn skip_padding(input: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = input.fill_buf()?;
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => input.consume(zeros),
        }
    }
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if buffer.is_empty() {
            return Ok(0);
        }
        self.read_streams(buffer).map_err(|error| match self.packing {
            Some(packing) if error.kind() != io::ErrorKind::Interrupted && error.raw_os_error().is_none() => {
                let fault = if error.to_string().contains("emory") {
                    "needs more than the memory limit"
                } else {
                    "is cut short or damaged"
                };
                io::Error::new(io::ErrorKind::InvalidData, format!("its {} data {fault}: {error}", packing.name()))
            }
            _ => error,
        })
    }
}
