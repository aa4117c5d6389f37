//! The bytes around a block's pieces: mostly the headers of a zip. A code stands for each piece, and for whatever a header
//! repeats or could work out.

use crate::base::error::{Decoded, Fault, require};
use crate::format::zip::{ENTRY_MAGIC, LOCAL_MAGIC, LOCAL_SIZE, number};

/// The next byte stands for itself.
pub const ESCAPE: u8 = 0x15;
pub const PIECE: u8 = 0x16;
/// The start of a member's header; and that of the directory's entry for the next member that has none.
pub const LOCAL: u8 = 0x17;
pub const ENTRY: u8 = 0x18;
/// The CRC, the packed size and the plain size of the next piece, or of the last.
pub const NEXT_SIZES: u8 = 0x19;
pub const LAST_SIZES: u8 = 0x1A;
/// The CRC and the plain size of the last piece.
pub const GZIP_END: u8 = 0x1B;
/// What the entry at hand shares with its member's header; and the same, with the sizes of that member's piece.
pub const ECHO: u8 = 0x1C;
pub const MEASURED_ECHO: u8 = 0x1D;
/// Where that member starts, and its name.
pub const PLACE: u8 = 0x1E;
pub const NAME: u8 = 0x1F;

/// Where an entry has its member's place.
pub const PLACE_IN_ENTRY: usize = 42;

#[derive(Default)]
pub struct Skeleton {
    /// The CRC, the packed size and the plain size of each piece, and how many have been put in.
    pieces: Vec<[u32; 3]>,
    placed: usize,
    /// Where each member's header starts, with the number of the piece after it; and where each entry starts.
    members: Vec<(u32, u32)>,
    entries: Vec<u32>,
}

fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

impl Skeleton {
    pub fn add_piece(&mut self, packed: usize, plain: &[u8]) {
        self.pieces.push([crc32fast::hash(plain), packed as u32, plain.len() as u32]);
    }

    /// What a `code` other than `ESCAPE` and `PIECE` stands for, after the bytes `before` it.
    pub fn bytes_of(&self, code: u8, before: &[u8]) -> Option<Vec<u8>> {
        let last = || self.pieces.get(self.placed.checked_sub(1)?);
        let listed = self.entries.len().wrapping_sub(1);
        let member = || self.members.get(listed).map(|&(start, piece)| (&before[start as usize..], piece as usize));
        Some(match code {
            LOCAL => LOCAL_MAGIC.into(),
            ENTRY => ENTRY_MAGIC.into(),
            NEXT_SIZES => words(self.pieces.get(self.placed)?),
            LAST_SIZES => words(last()?),
            GZIP_END => words(&[last()?[0], last()?[2]]),
            ECHO => member()?.0.get(4..28)?.into(),
            MEASURED_ECHO => {
                let (header, piece) = member()?;
                [header.get(4..14)?, &words(self.pieces.get(piece)?), header.get(26..28)?].concat()
            }
            PLACE => {
                // A zip need not start where its block does, but its members keep their distances.
                let start = self.members.get(listed)?.0;
                let Some(earlier) = listed.checked_sub(1) else { return Some(words(&[start])) };
                let stated = number::<4>(before, self.entries[earlier] as usize + PLACE_IN_ENTRY)? as u32;
                words(&[stated.wrapping_add(start - self.members[earlier].0)])
            }
            _ => {
                let header = member()?.0;
                header.get(LOCAL_SIZE..LOCAL_SIZE + number::<2>(header, 26)? as usize)?.into()
            }
        })
    }

    /// Notes a `code` whose bytes start `at` this place.
    pub fn pass(&mut self, code: u8, at: usize) {
        match code {
            PIECE => self.placed += 1,
            LOCAL => self.members.push((at as u32, self.placed as u32)),
            ENTRY => self.entries.push(at as u32),
            _ => {}
        }
    }

    /// The bytes of a block of this `size`, from its `codes` and all its pieces as they are `packed`.
    pub fn expand(mut self, codes: &[u8], mut packed: &[u8], size: usize) -> Decoded<Vec<u8>> {
        const UNSOUND: Fault = Fault::Damaged("its skeleton has a code that stands for nothing");
        let (mut out, mut codes) = (Vec::with_capacity(size), codes.iter().copied());
        while let Some(code) = codes.next() {
            let at = out.len();
            match code {
                ESCAPE => out.push(codes.next().ok_or(UNSOUND)?),
                PIECE => {
                    let piece = self.pieces.get(self.placed).and_then(|sizes| packed.split_off(..sizes[1] as usize));
                    out.extend(piece.ok_or(UNSOUND)?);
                }
                LOCAL..=NAME => out.extend(self.bytes_of(code, &out).ok_or(UNSOUND)?),
                _ => out.push(code),
            }
            self.pass(code, at);
            require(out.len() <= size, Fault::TOO_LONG)?;
        }
        Ok(out)
    }
}
