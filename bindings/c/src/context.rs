//! The header's `xmlsyl_context`: all that the library does, in safe code.

use std::ffi::{CString, c_int};
use std::io::{BufRead, Cursor, Write};
use std::ops::ControlFlow;

use xmlsyl::{Decoder, Dictionary, Error, Info, InfoDetail, Options, Query};
use xmlsyl_streams::{Compressor, Decompressor, Directive, Pause, Stream};

use crate::headroom;
use crate::status::{Outcome, Status, setting_name};

// The header's `xmlsyl_parameter`.
const LEVEL: c_int = 1;
const THREADS: c_int = 2;
const MEMORY_LIMIT: c_int = 3;
const OUTPUT_LIMIT: c_int = 4;

const DEFAULT_LEVEL: u8 = 6;
const DEFAULT_READING_MEMORY: u64 = 1 << 30;
/// A longer result is not held twice: it goes to the caller's buffer a block at a time.
const LONGEST_MESSAGE: usize = 1 << 20;

enum Streaming {
    None,
    /// With the bytes that it has been offered.
    Compressing(Box<Compressor>, u64),
    /// With the bytes that it may still give.
    Decompressing(Box<Decompressor>, u64),
    Failed,
}

pub struct Context {
    options: Options,
    level: u8,
    reading_memory: u64,
    output_limit: u64,
    /// For whole messages. Each is made when it is first used.
    packer: Option<xmlsyl::Context>,
    unpacker: Option<(xmlsyl::Context, Options)>,
    /// The longest input for whose compressing the system has granted memory.
    granted_input: Option<u64>,
    streaming: Streaming,
    pub message: CString,
}

impl Default for Context {
    fn default() -> Self {
        Context {
            options: Options::new().threads(1).remedy_names(setting_name),
            level: DEFAULT_LEVEL,
            reading_memory: DEFAULT_READING_MEMORY,
            output_limit: u64::MAX,
            packer: None,
            unpacker: None,
            granted_input: None,
            streaming: Streaming::None,
            message: CString::default(),
        }
    }
}

/// Sets `size` to that of a result, and fails unless `output` has room for it.
fn require_room(output: &[u8], needed: u64, size: &mut usize) -> Outcome<()> {
    *size = usize::try_from(needed).unwrap_or(usize::MAX);
    let room = output.len();
    let refusal =
        || Status::OutputLimit.because(format!("the output takes {needed} bytes, and there is room for {room}"));
    (*size <= room).then_some(()).ok_or_else(refusal)
}

impl Context {
    fn change(&mut self, change: impl FnOnce(&mut Self) -> Outcome<Options>) -> Outcome {
        if !matches!(self.streaming, Streaming::None) {
            return Err(Status::Argument.because("settings cannot change in the middle of a stream"));
        }
        self.options = change(self)?;
        (self.packer, self.unpacker, self.granted_input) = (None, None, None);
        Ok(Status::Ok)
    }

    pub fn set(&mut self, parameter: c_int, value: u64) -> Outcome {
        self.change(|context| {
            let options = context.options.clone();
            match (parameter, value) {
                (LEVEL, 1..=9) => {
                    context.level = value as u8;
                    Ok(options.level(context.level))
                }
                (LEVEL, _) => Err(Status::Argument.because(format!("the level must be from 1 to 9, not {value}"))),
                (THREADS, _) => Ok(options.threads(usize::try_from(value).unwrap_or(usize::MAX))),
                (MEMORY_LIMIT, _) => {
                    context.reading_memory = value;
                    Ok(options.memory_limit(value))
                }
                (OUTPUT_LIMIT, _) => {
                    context.output_limit = value;
                    Ok(options)
                }
                _ => Err(Status::Argument.because(format!("there is no parameter {parameter}"))),
            }
        })
    }

    pub fn add_dictionary(&mut self, file: &[u8]) -> Outcome {
        headroom::require_for_copy(file.len())?;
        self.change(|context| Ok(context.options.clone().dictionary(Dictionary::from_bytes(file)?)))
    }

    pub fn add_base(&mut self, file: &[u8]) -> Outcome {
        headroom::require_for_copy(file.len())?;
        self.change(|context| Ok(context.options.clone().patch_from_bytes(file)))
    }

    pub fn reset(&mut self) {
        self.streaming = Streaming::None;
    }

    /// After a panic, nothing that was at work can be trusted.
    pub fn drop_work(&mut self) {
        (self.packer, self.unpacker) = (None, None);
    }

    fn reading_options(&self) -> Outcome<Options> {
        Ok(self.options.clone().memory_limit(headroom::reading_limit(self.reading_memory)?))
    }

    fn prepare_to_compress(&mut self, input: u64) -> Outcome<()> {
        if self.granted_input.is_none_or(|granted| granted < input) {
            headroom::require_for_compressing(self.level, input)?;
            self.granted_input = Some(input);
        }
        Ok(())
    }

    pub fn compress(&mut self, input: &[u8], output: &mut [u8], size: &mut usize) -> Outcome {
        self.prepare_to_compress(input.len() as u64)?;
        if input.len() > LONGEST_MESSAGE {
            return self.compress_by_blocks(input, output, size);
        }
        let packed = self.packer.get_or_insert_with(|| xmlsyl::Context::new(&self.options)).compress(input)?;
        require_room(output, packed.len() as u64, size)?;
        output[..packed.len()].copy_from_slice(&packed);
        Ok(Status::Ok)
    }

    fn compress_by_blocks(&self, mut input: &[u8], output: &mut [u8], size: &mut usize) -> Outcome {
        let mut compressor = Compressor::new(&self.options);
        let mut needed = 0;
        let mut fill = |mut buffer: &mut [u8]| {
            let room = buffer.len();
            compressor.run(&mut input, &mut buffer, Directive::End).inspect(|_| needed += room - buffer.len())
        };
        // What does not fit is only counted.
        let mut pause = fill(output)?;
        while pause != Pause::Done {
            pause = fill(&mut [0; 4096])?;
        }
        require_room(output, needed as u64, size).map(|()| Status::Ok)
    }

    pub fn decompress(&mut self, input: &[u8], mut output: &mut [u8], size: &mut usize) -> Outcome {
        let unpacker = match self.unpacker.take() {
            Some(unpacker) => unpacker,
            None => self.reading_options().map(|options| (xmlsyl::Context::new(&options), options))?,
        };
        let (unpacker, options) = self.unpacker.insert(unpacker);
        require_room(output, Info::read(input, InfoDetail::default(), options)?.original_size, size)?;
        if *size <= LONGEST_MESSAGE {
            output.write_all(&unpacker.decompress(input)?).map_err(Error::from)?;
            return Ok(Status::Ok);
        }
        let mut decoder = Decoder::with_options(input, options);
        while let block @ [_, ..] = decoder.fill_buf().map_err(Error::from)? {
            let count = output.write_all(block).map(|()| block.len()).map_err(Error::from)?;
            decoder.consume(count);
        }
        Ok(Status::Ok)
    }

    /// The stream is `Failed` until a call has gone well, and puts it back.
    fn take_stream(&mut self) -> Streaming {
        std::mem::replace(&mut self.streaming, Streaming::Failed)
    }

    fn pause(&mut self, stream: Streaming, pause: Pause, directive: Directive) -> Outcome {
        self.streaming = if (pause, directive) == (Pause::Done, Directive::End) { Streaming::None } else { stream };
        Ok(match pause {
            Pause::Done => Status::Ok,
            Pause::NeedsInput => Status::NeedsInput,
            Pause::NeedsOutput => Status::NeedsOutput,
        })
    }

    fn refuse_stream(&mut self, stream: Streaming) -> Outcome {
        let state = if matches!(stream, Streaming::Failed) { "has failed" } else { "goes the other way" };
        self.streaming = stream;
        Err(Status::Argument.because(format!("the stream {state}; xmlsyl_context_reset gives it up")))
    }

    pub fn compress_stream(&mut self, input: &mut &[u8], output: &mut &mut [u8], directive: Directive) -> Outcome {
        let (mut compressor, taken) = match self.take_stream() {
            Streaming::None => (Box::new(Compressor::new(&self.options)), 0),
            Streaming::Compressing(compressor, taken) => (compressor, taken),
            other => return self.refuse_stream(other),
        };
        let offered = taken + input.len() as u64;
        // The system is asked once for each doubling, and not once the encoder holds most of what it will.
        self.prepare_to_compress(offered.min(headroom::LONG_INPUT).next_power_of_two())?;
        let pause = compressor.run(input, output, directive)?;
        self.pause(Streaming::Compressing(compressor, offered - input.len() as u64), pause, directive)
    }

    pub fn decompress_stream(&mut self, input: &mut &[u8], output: &mut &mut [u8], directive: Directive) -> Outcome {
        let (mut decompressor, allowed) = match self.take_stream() {
            Streaming::None => (Box::new(Decompressor::new(&self.reading_options()?)), self.output_limit),
            Streaming::Decompressing(decompressor, allowed) => (decompressor, allowed),
            other => return self.refuse_stream(other),
        };
        let room = allowed.min(output.len() as u64) as usize;
        let mut unfilled = &mut output[..room];
        let pause = decompressor.run(input, &mut unfilled, directive);
        let written = room - unfilled.len();
        *output = &mut std::mem::take(output)[written..];
        let (pause, allowed) = (pause?, allowed - written as u64);
        if pause == Pause::NeedsOutput && allowed == 0 {
            return Err(Status::OutputLimit.because(format!("it decompresses to over {} bytes", self.output_limit)));
        }
        self.pause(Streaming::Decompressing(decompressor, allowed), pause, directive)
    }

    /// No use of `input` outlasts the call.
    pub fn query(
        &self,
        input: &'static [u8],
        xpath: &str,
        is_text: bool,
        take: impl Fn(String) -> ControlFlow<()>,
    ) -> Outcome {
        let query = Query::parse(xpath)?;
        let options = self.reading_options()?.seekable_input(Cursor::new(input))?;
        let mut matches = if is_text { query.text(input, &options) } else { query.xml(input, &options) };
        while matches.next().transpose()?.is_some_and(|found| take(found).is_continue()) {}
        match matches.warnings() {
            [] => Ok(Status::Ok),
            warnings => Err(Status::Warning.because(warnings.join("\n"))),
        }
    }
}
