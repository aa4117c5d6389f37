//! Writes segments as deflate's bits.

use super::alphabet::{END, FIRST_REPEAT, LITERALS, REPEATS, SPELLING_ORDER, Spelled, codes};
use super::{Coding, Segment, Token, Trees};
use crate::base::error::{Decoded, Fault, require};

const UNSOUND: Fault = Fault::Damaged("its record of a deflate stream has an impossible code");

pub struct Writer<'a> {
    pub out: &'a mut Vec<u8>,
    word: u64,
    count: u32,
    /// Whether a symbol had no code.
    has_missed: bool,
}

struct Code<'a> {
    lengths: &'a [u8],
    codes: Vec<u16>,
}

impl<'a> Code<'a> {
    fn of(lengths: &'a [u8]) -> Decoded<Self> {
        Ok(Code { lengths, codes: codes(lengths).ok_or(UNSOUND)? })
    }
}

impl<'a> Writer<'a> {
    pub fn new(out: &'a mut Vec<u8>) -> Self {
        Writer { out, word: 0, count: 0, has_missed: false }
    }

    /// At most 32.
    #[inline(always)]
    pub fn put(&mut self, bits: u32, count: u32) {
        self.word |= (u64::from(bits) & ((1 << count) - 1)) << self.count;
        self.count += count;
        if self.count >= 32 {
            self.out.extend((self.word as u32).to_le_bytes());
            (self.word, self.count) = (self.word >> 32, self.count - 32);
        }
    }

    /// Writes all the bytes that are whole.
    pub fn flush(&mut self) {
        let whole = self.count / 8;
        self.out.extend(&self.word.to_le_bytes()[..whole as usize]);
        (self.word, self.count) = (self.word >> (8 * whole), self.count % 8);
    }

    pub fn fill_byte(&mut self, padding: u8) {
        self.put(padding.into(), self.count.wrapping_neg() % 8);
        self.flush();
    }

    #[inline(always)]
    fn put_symbol(&mut self, code: &Code<'_>, (symbol, extra, bits): Spelled) {
        let length = u32::from(code.lengths[symbol]);
        self.has_missed |= length == 0;
        self.put(u32::from(code.codes[symbol]) | extra << length, length + bits);
    }

    fn put_trees(&mut self, trees: &Trees) -> Decoded<()> {
        self.put((trees.stated[0] - END - 1) as u32, 5);
        self.put(trees.stated[1] as u32 - 1, 5);
        self.put(trees.spelling_stated as u32 - 4, 4);
        for &symbol in &SPELLING_ORDER[..trees.spelling_stated] {
            self.put(trees.spelling_lengths[symbol].into(), 3);
        }
        let code = Code::of(&trees.spelling_lengths)?;
        for &(symbol, extra) in &trees.spelling {
            let bits = symbol.checked_sub(FIRST_REPEAT).map_or(0, |repeat| REPEATS[usize::from(repeat)].1);
            self.put_symbol(&code, (symbol.into(), extra.into(), bits));
        }
        Ok(())
    }

    /// `plain` are the bytes that it stands for.
    pub fn put_segment(&mut self, segment: &Segment, plain: &[u8]) -> Decoded<()> {
        if segment.opens {
            self.put(segment.is_final.into(), 1);
        }
        match &segment.coding {
            &Coding::Stored { padding } => {
                self.put(0, 2);
                self.fill_byte(padding);
                let size = u16::try_from(plain.len()).or(Err(UNSOUND))?;
                self.out.extend([size.to_le_bytes(), (!size).to_le_bytes()].as_flattened().iter().chain(plain));
                return Ok(());
            }
            _ if !segment.opens => {}
            Coding::Fixed => self.put(1, 2),
            Coding::Dynamic(trees) => {
                self.put(2, 2);
                self.put_trees(trees)?;
            }
        }
        let (lengths, mut at) = (segment.coding.lengths(), 0);
        let (literals, distances) = (Code::of(&lengths[..LITERALS])?, Code::of(&lengths[LITERALS..])?);
        for &token in &segment.tokens {
            if token == Token::LITERAL {
                self.put_symbol(&literals, (plain[at].into(), 0, 0));
            } else {
                self.put_symbol(&literals, token.spelled_length());
                self.put_symbol(&distances, token.spelled_distance());
            }
            at += token.size();
        }
        if segment.closes {
            self.put_symbol(&literals, (END, 0, 0));
        }
        require(!self.has_missed, UNSOUND)
    }
}
