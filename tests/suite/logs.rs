//! A log keeps all that was flushed, whenever its writers die.

use std::io::{ErrorKind, Read, Write};

use xmlsyl::{Encoder, Error};

use crate::common::*;

/// What a writer has written after flushing each of these `messages`, and where each block ends.
fn flushed(messages: &[&str]) -> (Vec<u8>, Vec<usize>) {
    let mut encoder = Encoder::new(Vec::new());
    let mut write = |message: &&str| {
        encoder.write_all(message.as_bytes()).and_then(|()| encoder.flush()).unwrap();
        encoder.get_ref().len()
    };
    let ends = messages.iter().map(&mut write).collect();
    (encoder.get_ref().clone(), ends)
}

/// Would block before each byte.
struct Stammering<'a>(&'a [u8], bool);

impl Read for Stammering<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.1 = !self.1;
        if self.1 && !self.0.is_empty() { Err(ErrorKind::WouldBlock.into()) } else { self.0.read(&mut buffer[..1]) }
    }
}

struct Starved;

impl Read for Starved {
    fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
        Err(ErrorKind::WouldBlock.into())
    }
}

fn read_from(input: impl Read) -> (String, Option<Error>) {
    let (mut decoder, mut text) = (xmlsyl::Decoder::new(input), Vec::new());
    loop {
        match decoder.read_to_end(&mut text) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            end => return (String::from_utf8(text).unwrap(), end.err().map(Error::from)),
        }
    }
}

/// A reader that would block must give the same.
fn read(log: &[u8]) -> (String, Option<Error>) {
    let at_once = read_from(log);
    assert_eq!(format!("{:?}", read_from(Stammering(log, false))), format!("{at_once:?}"));
    at_once
}

#[test]
fn blocks_on_other_threads_are_given_once_a_frame_is_whole_though_the_input_stays_open() {
    let plain = sample_text("readings.xml").repeat(3);
    let packed = xmlsyl::Options::new().fast().block_size(64 << 10).unwrap().compress(plain.as_bytes()).unwrap();
    let mut decoder = xmlsyl::Decoder::with_options(packed[..0].chain(Starved), &xmlsyl::Options::new().threads(4));
    let mut text = Vec::new();
    for piece in packed.chunks(1000) {
        *decoder.get_mut() = piece.chain(Starved);
        assert_eq!(decoder.read_to_end(&mut text).unwrap_err().kind(), ErrorKind::WouldBlock);
    }
    assert!(text == plain.as_bytes());
}

#[test]
fn wherever_a_writer_dies_all_that_was_flushed_comes_before_the_error() {
    let long = format!("<m>{}</m>", "and so on, ".repeat(20));
    let messages = ["<m>1</m>", &long, "<m>3</m>"];
    let (first, ends) = flushed(&messages);
    for later in [xmlsyl::compress(b"<m>4</m>").unwrap(), xmlsyl::compress(long.as_bytes()).unwrap()] {
        let appended = String::from_utf8(xmlsyl::decompress(&later).unwrap()).unwrap();
        for cut in 1..=first.len() {
            let whole = ends.partition_point(|&end| end <= cut);
            let (kept, (text, error)) = (messages[..whole].concat(), read(&[&first[..cut], &later].concat()));
            assert_eq!(text, kept.clone() + &appended, "cut at {cut}: {error:?}");
            let Some(Error::Unfinished { offset, original_offset, later: 0, .. }) = error else {
                panic!("{cut}: {error:?}")
            };
            assert_eq!([offset, original_offset], [*ends[..whole].last().unwrap_or(&0) as u64, kept.len() as u64]);
        }
    }
}

#[test]
fn breaks_are_counted_with_zeros_and_an_open_end_among_them() {
    let log = [flushed(&["<m>1</m>"]).0, flushed(&["<m>2</m>"]).0, vec![0; 100], flushed(&["<m>3</m>"]).0].concat();
    let (text, error) = read(&log);
    assert_eq!(text, "<m>1</m><m>2</m><m>3</m>");
    assert!(matches!(error, Some(Error::Unfinished { later: 2, follows_flush: true, .. })), "{error:?}");
}

#[test]
fn a_file_of_ours_inside_a_cut_one_does_not_pass_for_a_new_frame() {
    let inner = [xmlsyl::compress(&Random(1).bytes(50)).unwrap(), xmlsyl::compress(&Random(2).bytes(500)).unwrap()];
    let outer = xmlsyl::compress(&inner.concat()).unwrap();
    assert!(matches!(read(&outer[..outer.len() - 10]), (text, Some(Error::Truncated { .. })) if text.is_empty()));
}

#[test]
#[cfg(feature = "cli")]
fn every_reader_gives_the_messages_and_tells_of_the_break() {
    let sandbox = Sandbox::new();
    sandbox.write("log.xsyl", [flushed(&["<m>1</m>", "<m>2</m>"]).0, xmlsyl::compress(b"<m>3</m>").unwrap()].concat());
    for (command, printed) in [
        ("d -c", "<m>1</m><m>2</m><m>3</m>"),
        ("d -c --blocks 1..3", "<m>2</m><m>3</m>"),
        ("q --text //m", "1\n2\n3\n"),
        ("q --count //m", "3\n"),
        ("q --csv --field m=. //m", "m\n1\n2\n3\n"),
        ("info", "24 bytes"),
        ("t", ""),
        ("d --rm", ""),
    ] {
        let run = sandbox.run(&format!("{command} log.xsyl"));
        assert!(String::from_utf8_lossy(&run.stdout).contains(printed), "{command}: {:?}", run.stdout.escape_ascii());
        assert!(run.status == Some(1) && run.stderr.contains("after 16 bytes of content"), "{command}: {}", run.stderr);
    }
    assert_eq!(sandbox.read("log"), b"<m>1</m><m>2</m><m>3</m>");
    assert!(sandbox.path("log.xsyl").exists());
}

#[test]
#[cfg(all(unix, feature = "cli"))]
fn flush_timeout_writes_what_a_quiet_pipe_has_given() {
    for (give, command) in [
        ("cat", "c --flush-timeout 20 <in >log"),
        ("cat", "c --flush-timeout=20 -o log <in"),
        ("cat", "c --flush-timeout 20 in -o log"),
        ("gzip", "c --flush-timeout 20 --unpack -o log <in"),
    ] {
        let script = format!(
            "mkfifo in; xmlsyl {command} & exec 3>in; all=
            for message in '<m/>' '<m>2</m>'; do
                printf $message | {give} >&3; all=$all$message
                until [ \"$(xmlsyl d -c log 2>/dev/null)\" = $all ]; do sleep 0.01; done
            done
            kill $!; wait; xmlsyl d -c log"
        );
        assert_eq!(Sandbox::new().shell(&script).stdout, b"<m/><m>2</m>", "{command}");
    }
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.shell("xmlsyl c --flush-timeout 1 <doc.xml").ok(), sandbox.run("c -c doc.xml").ok());
}
