//! The encoder and the decoders, as streams.

use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};

use crate::common::*;
use xmlsyl::{
    Coder, Context, Decoder, Dictionary, Encoder, Error, Events, Language, Matches, Mode, Options, Query, SeekDecoder,
};

/// Moves one byte at a time, and is interrupted before each.
struct Awkward<T>(T, bool);

impl<T> Awkward<T> {
    fn interrupt(&mut self) -> io::Result<()> {
        self.1 = !self.1;
        if self.1 { Err(io::ErrorKind::Interrupted.into()) } else { Ok(()) }
    }
}

impl<R: Read> Read for Awkward<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.interrupt()?;
        self.0.read(&mut buffer[..1])
    }
}

impl<W: Write> Write for Awkward<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.interrupt()?;
        self.0.write(&bytes[..1])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.interrupt()
    }
}

fn small_blocks() -> Options {
    Options::new().block_size(1024).unwrap()
}

#[test]
fn the_public_types_can_move_between_threads() {
    fn is_send<T: Send>() {}
    fn is_shared<T: Send + Sync>() {}
    is_send::<(Encoder<Vec<u8>>, Decoder<&[u8]>, SeekDecoder<Cursor<Vec<u8>>>, Events<&[u8]>, Matches<&[u8]>, Context)>(
    );
    is_shared::<(Options, Dictionary, Query, Error)>();
}

#[test]
fn short_and_interrupted_reads_and_writes_change_nothing() {
    let input = sample("orders-1250.xml");
    let mut encoder = Encoder::with_options(Awkward(Vec::new(), false), &small_blocks());
    input.chunks(1).for_each(|byte| encoder.write_all(byte).unwrap());
    let packed = encoder.finish().unwrap().0;
    assert_eq!(packed, small_blocks().compress(&input).unwrap());
    let back: Vec<u8> = io::BufReader::with_capacity(1, Decoder::new(Awkward(&packed[..], false)))
        .bytes()
        .map(Result::unwrap)
        .collect();
    assert_eq!(back, input);
}

#[test]
fn the_threads_inside_one_block_change_no_byte() {
    let (prose, records) = (sample("article-cs.xml").repeat(20), sample("readings.xml"));
    for (input, options) in [
        (&prose, Options::new().mode(xmlsyl::Mode::Syl)),
        (&prose, Options::new().level(7)),
        (&records, Options::new()),
        (&records, Options::new().level(1)),
        (&records, Options::new().mode(xmlsyl::Mode::Xmill)),
    ] {
        let [one, two, many] = [1, 2, 5].map(|threads| round_trip(&options.clone().threads(threads), input));
        assert!(one == two && one == many, "{options:?}");
    }
}

#[test]
fn the_output_does_not_depend_on_threads() {
    let input = [sample("readings.xml"), sample("article-cs.xml").repeat(30)].concat().repeat(2);
    let packed =
        [1, 2, 5].map(|threads| round_trip(&Options::new().block_size(60_000).unwrap().threads(threads), &input));
    assert!(packed[0] == packed[1] && packed[0] == packed[2]);
}

#[test]
fn a_full_block_is_written_at_once() {
    let mut encoder = Encoder::with_options(Vec::new(), &small_blocks());
    encoder.write_all(&sample("play.xml")[..1023]).unwrap();
    assert!(encoder.get_ref().is_empty());
    encoder.write_all(b"x").unwrap();
    assert!(!encoder.get_ref().is_empty());
}

#[test]
fn what_is_flushed_can_be_read_while_the_pipe_stays_open() {
    let (reader, writer) = io::pipe().unwrap();
    let (mut encoder, mut decoder) = (Encoder::new(writer), Decoder::new(reader));
    for message in [b"<log><a>one</a".to_vec(), sample("readings.xml"), b"</log>".to_vec()] {
        encoder.write_all(&message).and_then(|()| encoder.flush()).unwrap();
        let mut back = vec![0; message.len()];
        decoder.read_exact(&mut back).unwrap();
        assert_eq!(back, message);
    }
    drop(encoder.finish().unwrap());
    assert_eq!(decoder.read(&mut [0]).unwrap(), 0);
}

#[test]
fn an_encoder_that_has_failed_cannot_finish() {
    let mut room = [0; 100];
    let mut encoder = Encoder::with_options(&mut room[..], &small_blocks());
    assert_eq!(encoder.write_all(&sample("play.xml")).unwrap_err().kind(), io::ErrorKind::WriteZero);
    assert!(encoder.finish().unwrap_err().to_string().contains("already failed"));
}

#[test]
fn any_part_can_be_read_by_seeking_also_in_concatenated_files() {
    let parts = [sample("readings.xml"), Vec::new(), sample("play.xml")];
    for count in [1, 3] {
        let (input, packed) = (
            parts[..count].concat(),
            parts[..count].iter().flat_map(|part| small_blocks().compress(part).unwrap()).collect::<Vec<u8>>(),
        );
        assert_eq!(xmlsyl::decompress(&packed).unwrap(), input);
        let (mut decoder, mut random) = (SeekDecoder::new(Cursor::new(packed)).unwrap(), Random(5));
        assert_eq!(decoder.seek(SeekFrom::End(0)).unwrap(), input.len() as u64);
        for _ in 0..50 {
            let (start, mut part) = (random.below(input.len()), Vec::new());
            decoder.seek(SeekFrom::Start(start as u64)).unwrap();
            decoder.by_ref().take(3000).read_to_end(&mut part).unwrap();
            assert_eq!(part, input[start..input.len().min(start + 3000)]);
        }
        assert!(decoder.seek(SeekFrom::End(-1_000_000)).is_err());
    }
}

#[test]
fn seeking_decodes_no_other_block() {
    let mut packed = small_blocks().compress(&sample("play.xml")).unwrap();
    packed[40] ^= 1;
    let mut decoder = SeekDecoder::new(Cursor::new(packed)).unwrap();
    assert!(decoder.read(&mut [0]).is_err());
    let start = decoder.blocks()[1].original.start;
    decoder.seek(SeekFrom::Start(start)).unwrap();
    assert_eq!(io::read_to_string(decoder).unwrap(), sample_text("play.xml")[start as usize..]);
}

#[test]
fn a_reused_context_undoes_what_each_message_changed() {
    let options = Options::new().mode(Mode::Syl).coder(Coder::Lzwl).language(Language::English);
    let mut context = Context::new(&options);
    let (prose, records) = (sample("article-en.xml"), sample("readings.xml"));
    // One makes a list halve its weights. The others make lists outgrow their rows, until the rows are given up.
    let halving: Vec<u8> = (0..3000).flat_map(|at| format!(" {} of the", at % 97).into_bytes()).collect();
    let growing: Vec<u8> = (0..2000).flat_map(|at| format!("<n{at}/>the").into_bytes()).collect();
    let pieces = prose.chunks(700).chain([&halving[..]]).chain(records.chunks(900).take(9));
    for message in pieces.clone().chain([&growing[..]; 20]).chain([&records[..]]).chain(pieces) {
        let packed = context.compress(message).unwrap();
        assert_eq!(packed, options.compress(message).unwrap());
        assert_eq!(context.decompress(&packed).unwrap(), message);
    }
}

#[test]
fn a_reused_context_leaves_no_trace_in_the_next_message() {
    for coder in [Coder::Lzwl, Coder::Mix] {
        let options = Options::new().mode(Mode::Syl).coder(coder);
        let mut context = Context::new(&options);
        for message in [
            "article-cs.xml",
            "orders-1250.xml",
            "article-cs.xml",
            "play.xml",
            "readings.xml",
            "article-en.xml",
            "play.xml",
        ]
        .map(sample)
        {
            let packed = context.compress(&message).unwrap();
            assert_eq!(packed, options.compress(&message).unwrap());
            assert!(context.decompress(&[&packed[..30], &packed[31..], &[0]].concat()).is_err());
            assert_eq!(context.decompress(&packed).unwrap(), message);
        }
    }
}
