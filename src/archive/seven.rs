//! Reads a 7z. The crate lends each member to a callback, so it runs on a thread of its own and sends the bytes on.

use std::io::{self, BufReader, Cursor, Read};
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};

use sevenz_rust2::{Archive, ArchiveEntry, BlockDecoder, EncoderMethod, Error, Password};

use super::methods::blamed;
use super::shelf::Shelf;
use super::{Member, MemberReader, encrypted, fault};
use crate::base::tar::MemberKind;
use crate::base::zip::number;

const START_SIZE: usize = 32;
const CHUNK: usize = 128 << 10;

/// An empty one ends a member.
type Chunk = io::Result<Vec<u8>>;

/// A member's number among those that have bytes, and where they go.
struct Order(usize, SyncSender<Chunk>);

pub struct Seven {
    orders: Sender<Order>,
    /// For each member: its number and its size, if it has any bytes.
    streams: Vec<Option<(usize, u64)>>,
}

fn explained(error: Error) -> io::Error {
    match error {
        Error::PasswordRequired => encrypted(),
        Error::UnsupportedCompressionMethod(name) if name == EncoderMethod::AES256_SHA256.name() => encrypted(),
        Error::UnsupportedCompressionMethod(name) => fault(format!("it is packed by {name}, which cannot be read")),
        Error::Io(error, _) | Error::MaybeBadPassword(error) => blamed(error),
        other => fault(format!("it is damaged: {other}")),
    }
}

fn member(entry: &ArchiveEntry) -> Member {
    let kind = match entry.windows_attributes >> 28 {
        _ if entry.is_directory || entry.is_anti_item => MemberKind::Other,
        0o12 if entry.windows_attributes & 0x8000 != 0 => MemberKind::Link,
        _ => MemberKind::File,
    };
    Member { name: entry.name.clone(), kind, size: Some(entry.size) }
}

/// The crate miscounts a block that has an empty member among its own.
fn drop_empty_members(archive: &mut Archive) {
    let (mut files, mut blocks) = (Vec::new(), Vec::new());
    for (file, &block) in archive.files.drain(..).zip(&archive.stream_map.file_block_index) {
        if let Some(first) = block.and_then(|block| archive.stream_map.block_first_file_index.get_mut(block)) {
            *first = if blocks.last() == Some(&block) { *first } else { files.len() };
        }
        if file.has_stream {
            files.push(file);
            blocks.push(block);
        }
    }
    (archive.files, archive.stream_map.file_block_index) = (files, blocks);
}

/// Sends a member for as long as it is wanted.
fn send(member: &mut dyn Read, chunks: &SyncSender<Chunk>) -> io::Result<()> {
    // The first chunk is short, since it may show that the rest is not wanted.
    for size in [4096].into_iter().chain(std::iter::repeat(CHUNK)) {
        let mut chunk = Vec::with_capacity(size);
        let count = member.take(size as u64).read_to_end(&mut chunk)?;
        if chunks.send(Ok(chunk)).is_err() || count == 0 {
            break;
        }
    }
    Ok(())
}

fn serve(archive: &Archive, shelf: Shelf, orders: &Receiver<Order>) -> Option<()> {
    let (mut input, password, map) = (BufReader::with_capacity(CHUNK, shelf), Password::empty(), &archive.stream_map);
    let (mut order, mut broken) = (orders.recv().ok(), None);
    loop {
        let block = (*map.file_block_index.get(order.as_ref()?.0)?)?;
        let (mut number, first) = (map.block_first_file_index[block], order.as_ref()?.0);
        let mut give = |_: &ArchiveEntry, member: &mut dyn Read| {
            if let Some(Order(_, chunks)) = order.as_ref().filter(|order| order.0 == number) {
                send(member, chunks)?;
                order = orders.recv().ok();
            }
            let is_later = |order: &Order| order.0 > number && map.file_block_index.get(order.0) == Some(&Some(block));
            let goes_on = order.as_ref().is_some_and(is_later);
            if goes_on {
                io::copy(member, &mut io::sink())?;
            }
            number += 1;
            Ok(goes_on)
        };
        let failure = match &broken {
            Some((own, cause)) if *own == block => Some(fault(String::clone(cause))),
            _ => BlockDecoder::new(1, block, archive, &password, &mut input)
                .for_each_entries(&mut give)
                .err()
                .map(explained),
        };
        let is_stuck = order.as_ref().is_some_and(|order| order.0 == first);
        if let Some(error) = failure.or_else(|| is_stuck.then(|| fault("it is damaged"))) {
            broken = Some((block, error.to_string()));
            let _ = order.take()?.1.send(Err(error));
            order = orders.recv().ok();
        }
    }
}

struct Received {
    chunks: Receiver<Chunk>,
    chunk: Cursor<Vec<u8>>,
    /// There is none after the end.
    left: Option<u64>,
}

impl Read for Received {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(left) = self.left.filter(|_| self.chunk.position() == self.chunk.get_ref().len() as u64) {
            let chunk = self.chunks.recv().unwrap_or_else(|_| Err(fault("it is damaged")))?;
            if chunk.is_empty() && left > 0 {
                return Err(fault("it is cut short or damaged"));
            }
            self.left = (!chunk.is_empty()).then(|| left.saturating_sub(chunk.len() as u64));
            self.chunk = Cursor::new(chunk);
        }
        self.chunk.read(buffer)
    }
}

impl Seven {
    /// With its members, and whether it has bytes beside those and its headers.
    pub fn open(shelf: Shelf) -> io::Result<(Self, Vec<Member>, bool)> {
        // The crate trusts this size, and asks for as much memory.
        let start = shelf.bytes_at(0, START_SIZE)?;
        let end = number::<8>(&start, 12).zip(number::<8>(&start, 20)).and_then(|(at, size)| at.checked_add(size));
        if end.is_none_or(|end| end > shelf.len().saturating_sub(START_SIZE as u64) || end == 0 && shelf.len() > 32) {
            return Err(fault("the 7z is cut short or damaged, or is one of several volumes"));
        }
        if end == Some(0) {
            return Ok((Seven { orders: mpsc::channel().0, streams: Vec::new() }, Vec::new(), false));
        }
        let mut archive = Archive::read(&mut BufReader::new(shelf.clone()), &Password::empty()).map_err(explained)?;
        let (members, mut numbers) = (archive.files.iter().map(member).collect(), 0..);
        let stream = |file: &ArchiveEntry| file.has_stream.then(|| numbers.next()).flatten().zip(Some(file.size));
        let (streams, (orders, received)) = (archive.files.iter().map(stream).collect(), mpsc::channel());
        let has_spare_bytes = end != Some(shelf.len() - START_SIZE as u64) || archive.pack_pos() != 0;
        drop_empty_members(&mut archive);
        std::thread::Builder::new().spawn(move || serve(&archive, shelf, &received))?;
        Ok((Seven { orders, streams }, members, has_spare_bytes))
    }

    /// The reader of any earlier member must have been dropped.
    pub fn reader(&self, index: usize) -> MemberReader {
        let Some((number, size)) = self.streams[index] else { return Box::new(io::empty()) };
        let (sender, chunks) = mpsc::sync_channel(2);
        // If the thread has ended, reading says so.
        let _ = self.orders.send(Order(number, sender));
        Box::new(Received { chunks, chunk: Cursor::default(), left: Some(size) })
    }
}
