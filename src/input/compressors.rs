//! Takes off gzip, bzip2, xz, lzma or zstd.

use std::io::{self, BufRead, Read};

use liblzma::stream as xz;
use lzma_rust2::{Action, LzmaStream, Status};
use zstd::zstd_safe::{self, DCtx, DParameter, InBuffer, OutBuffer, zstd_sys::ZSTD_ErrorCode};

use super::fault;
use super::peek::{Lookahead, Peeked};
use super::sniff::{Packing, Signature, TELLING_BYTES};
use crate::coder::zstd_window;
use crate::work::memory::{Budget, Lease};

/// The longest header of a zstd frame.
const ZSTD_HEADER: usize = 18;
/// liblzma tells what it needs only by refusing less, so its limit starts here, and is raised in small steps.
const LEAST_XZ_MEMORY: u64 = 1 << 20;

enum Decoder {
    Gzip(flate2::Decompress),
    Bzip2(bzip2::Decompress),
    Xz(xz::Stream),
    Lzma(Box<LzmaStream>),
    /// With the bytes of its window.
    Zstd(DCtx<'static>, u64),
}

/// The bytes that a call has taken and given, and whether its stream has ended.
type Step = (usize, usize, bool);

impl Decoder {
    fn new(packing: Packing, head: &[u8]) -> io::Result<Self> {
        Ok(match packing {
            Packing::Gzip => Decoder::Gzip(flate2::Decompress::new_gzip(15)),
            Packing::Bzip2 => Decoder::Bzip2(bzip2::Decompress::new(false)),
            Packing::Xz => Decoder::Xz(xz::Stream::new_stream_decoder(LEAST_XZ_MEMORY, 0)?),
            Packing::Lzma => Decoder::Lzma(Box::new(LzmaStream::new_mem_limit(u32::MAX, None))),
            Packing::Zstd => {
                let mut context = DCtx::try_create().ok_or(io::ErrorKind::OutOfMemory)?;
                let _ = context.set_parameter(DParameter::WindowLogMax(29 + usize::BITS / 32));
                let size = zstd_safe::get_frame_content_size(head).ok().flatten().unwrap_or(u64::MAX);
                Decoder::Zstd(context, zstd_window(head, size).unwrap_or(0).min(size))
            }
        })
    }

    /// The most that it may come to hold. That memory is touched only as it is filled.
    fn window(&self) -> u64 {
        match self {
            Decoder::Gzip(_) | Decoder::Bzip2(_) => 0,
            Decoder::Xz(stream) => stream.memlimit(),
            Decoder::Lzma(stream) => u64::from(stream.memory_usage().unwrap_or(0)) << 10,
            Decoder::Zstd(_, window) => *window,
        }
    }

    fn run(&mut self, input: &[u8], output: &mut [u8]) -> io::Result<Step> {
        match self {
            Decoder::Gzip(stream) => {
                let (taken, given) = (stream.total_in(), stream.total_out());
                let has_ended =
                    stream.decompress(input, output, flate2::FlushDecompress::None)? == flate2::Status::StreamEnd;
                Ok(((stream.total_in() - taken) as usize, (stream.total_out() - given) as usize, has_ended))
            }
            Decoder::Bzip2(stream) => {
                let (taken, given) = (stream.total_in(), stream.total_out());
                let has_ended = stream.decompress(input, output)? == bzip2::Status::StreamEnd;
                Ok(((stream.total_in() - taken) as usize, (stream.total_out() - given) as usize, has_ended))
            }
            Decoder::Xz(stream) => {
                let (taken, given) = (stream.total_in(), stream.total_out());
                let status = loop {
                    let (input, output) = (
                        &input[(stream.total_in() - taken) as usize..],
                        &mut output[(stream.total_out() - given) as usize..],
                    );
                    match stream.process(input, output, xz::Action::Run) {
                        Err(xz::Error::MemLimit) => {
                            _ = (1..)
                                .find(|&eighths| stream.set_memlimit(stream.memlimit() / 8 * (8 + eighths)).is_ok())
                        }
                        Err(xz::Error::Mem) => return Err(io::ErrorKind::OutOfMemory.into()),
                        other => break other?,
                    }
                };
                let has_ended = status == xz::Status::StreamEnd;
                Ok(((stream.total_in() - taken) as usize, (stream.total_out() - given) as usize, has_ended))
            }
            Decoder::Lzma(stream) => {
                let done =
                    stream.process(input, output, if input.is_empty() { Action::Finish } else { Action::Run })?;
                Ok((done.bytes_consumed, done.bytes_produced, done.status == Status::StreamEnd))
            }
            Decoder::Zstd(context, _) => {
                let (mut input, mut output) = (InBuffer::around(input), OutBuffer::around(output));
                let left = context.decompress_stream(&mut output, &mut input).map_err(|code| {
                    let lacks_memory = code.wrapping_neg() == ZSTD_ErrorCode::ZSTD_error_memory_allocation as usize;
                    if lacks_memory {
                        io::ErrorKind::OutOfMemory.into()
                    } else {
                        fault(zstd_safe::get_error_name(code))
                    }
                })?;
                Ok((input.pos(), output.pos(), left == 0))
            }
        }
    }
}

/// Whether `frame` is a skippable one, other than `pzstd`'s sizes and the seekable format's table.
fn is_skippable_data(frame: &[u8]) -> bool {
    matches!(frame, [0x50..=0x5F, ..]) && !matches!(frame, [0x50, _, _, _, 4, 0, 0, 0, ..] | [0x5E, ..])
}

/// One compressor's streams, joined. They end where anything else follows, which stays unread.
pub struct Streams {
    packing: Packing,
    decoder: Option<Decoder>,
    /// The bytes that the stream at hand has given.
    given: u64,
    window: Lease,
    pub has_ended: bool,
    /// Whether zstd has passed over a frame that may hold a user's data.
    pub has_skipped_data: bool,
}

impl Streams {
    pub fn new(packing: Packing, budget: &Budget) -> Self {
        let window = budget.lease("the window that it was packed with");
        Streams { packing, decoder: None, given: 0, window, has_ended: false, has_skipped_data: false }
    }

    fn start_stream(&mut self, input: &mut Peeked<impl Read, impl AsMut<Lookahead>>) -> io::Result<()> {
        input.skip_while(|byte| byte == 0)?;
        let head = input.peek(if self.packing == Packing::Zstd { ZSTD_HEADER } else { TELLING_BYTES })?;
        self.has_ended = Signature::of(head) != Some(Signature::Packed(self.packing));
        self.has_skipped_data |= !self.has_ended && self.packing == Packing::Zstd && is_skippable_data(head);
        (self.decoder, self.given) = ((!self.has_ended).then(|| Decoder::new(self.packing, head)).transpose()?, 0);
        Ok(())
    }

    pub fn read(
        &mut self,
        input: &mut Peeked<impl Read, impl AsMut<Lookahead>>,
        buffer: &mut [u8],
    ) -> io::Result<usize> {
        while !self.has_ended && !buffer.is_empty() {
            let Some(decoder) = &mut self.decoder else {
                self.start_stream(input)?;
                continue;
            };
            // A window grows by doubling.
            let filled = 2 * (self.given + buffer.len() as u64);
            self.window.resize(decoder.window().min(filled)).map_err(|_| self.window.refusal(decoder.window()))?;
            let (name, packed) = (self.packing.name(), input.fill_buf()?);
            let damaged =
                |cause: &dyn std::fmt::Display| fault(format!("its {name} data is cut short or damaged: {cause}"));
            let (taken, given, has_ended) = decoder.run(packed, buffer).map_err(|error| match error.kind() {
                io::ErrorKind::OutOfMemory => error,
                _ => damaged(&error),
            })?;
            input.consume(taken);
            self.given += given as u64;
            if has_ended {
                if let Some(Decoder::Lzma(stream)) = self.decoder.take() {
                    input.unread(stream.unused_input());
                }
            } else if taken == 0 && given == 0 {
                return Err(damaged(&"it ends early"));
            }
            if given > 0 {
                return Ok(given);
            }
        }
        Ok(0)
    }
}

/// What one input unpacks to. Anything but white space after its streams is an error.
pub struct Unpacking<R> {
    input: Peeked<R>,
    pub streams: Streams,
}

impl<R: Read> Unpacking<R> {
    pub fn new(input: R, packing: Packing, budget: &Budget) -> Self {
        Unpacking { input: Peeked::new(input), streams: Streams::new(packing, budget) }
    }
}

impl<R: Read> Read for Unpacking<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.streams.read(&mut self.input, buffer)?;
        if self.streams.has_ended && self.input.skip_while(|byte| byte == 0 || byte.is_ascii_whitespace())? {
            return Err(fault(format!(
                "its {} data is cut short or damaged, or something else follows it",
                self.streams.packing.name()
            )));
        }
        Ok(count)
    }
}
