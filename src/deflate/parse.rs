//! Reads a deflate stream, and keeps all of its choices. It can stop after any token, and go on in other bytes.

use super::alphabet::{DISTANCES, END, FIRST_REPEAT, LENGTH_CODES, LITERALS, REPEATS, SPELLING_ORDER, codes, ungraded};
use super::{Coding, MOST_TOKENS, Run, Segment, Token, Trees, WINDOW};

/// Codes up to this length are found in one look.
const QUICK_BITS: u8 = 11;

/// Why reading has stopped. Nothing of a token or a header that could not be read is kept.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    Ended,
    /// It has given as much as was asked for.
    Paused,
    Starved,
    Invalid,
}

#[derive(Clone, Copy)]
struct Bits<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Bits<'_> {
    /// At least the next 57. Those past the end are 0.
    #[inline(always)]
    fn peek(&self) -> u64 {
        let rest = self.bytes.get(self.at / 8..).unwrap_or_default();
        let word = rest.first_chunk().copied().unwrap_or_else(|| std::array::from_fn(|at| *rest.get(at).unwrap_or(&0)));
        u64::from_le_bytes(word) >> (self.at % 8)
    }

    fn take(&mut self, count: u32) -> usize {
        let bits = self.peek() & ((1 << count) - 1);
        self.at += count as usize;
        bits as usize
    }

    #[inline(always)]
    fn is_past_end(&self) -> bool {
        self.at > 8 * self.bytes.len()
    }

    /// What a fault at this place means. Near the end, it may come from the zeros that stand for missing bytes.
    fn fault(&self) -> Stop {
        if self.at + 64 > 8 * self.bytes.len() { Stop::Starved } else { Stop::Invalid }
    }
}

/// Each entry is 16 times a symbol, plus the length of its code.
struct Table {
    quick: Vec<u16>,
    /// The longer codes, with their entries. The shortest come first.
    rare: Vec<(u16, u16)>,
}

impl Table {
    fn of(lengths: &[u8]) -> Option<Self> {
        let bits = lengths.iter().max().map_or(0, |&longest| longest.min(QUICK_BITS));
        let mut table = Table { quick: vec![0; 1 << bits], rare: Vec::new() };
        for ((symbol, &length), code) in (0..).zip(lengths).zip(codes(lengths)?) {
            let entry = symbol << 4 | u16::from(length);
            match length {
                0 => {}
                1..=QUICK_BITS => {
                    table.quick[code.into()..].iter_mut().step_by(1 << length).for_each(|own| *own = entry)
                }
                _ => table.rare.push((code, entry)),
            }
        }
        table.rare.sort_by_key(|&(_, entry)| entry & 15);
        Some(table)
    }

    /// The symbol that `word` starts with, and its length.
    #[inline(always)]
    fn find(&self, word: u64) -> Option<(u32, u32)> {
        let is_it = |&&(code, entry): &&(u16, u16)| (word as u16 ^ code) << (16 - (entry & 15)) == 0;
        let entry = match self.quick[word as usize & (self.quick.len() - 1)] {
            0 => self.rare.iter().find(is_it)?.1,
            entry => entry,
        };
        Some(((entry >> 4).into(), (entry & 15).into()))
    }
}

fn read_trees(bits: &mut Bits<'_>) -> Option<Trees> {
    let (stated, spelling_stated) = ([END + 1 + bits.take(5), 1 + bits.take(5)], 4 + bits.take(4));
    let mut spelling_lengths = [0; LENGTH_CODES];
    SPELLING_ORDER[..spelling_stated].iter().for_each(|&symbol| spelling_lengths[symbol] = bits.take(3) as u8);
    let (table, mut spelling, mut all) = (Table::of(&spelling_lengths)?, Vec::new(), Vec::new());
    while all.len() < stated[0] + stated[1] {
        let (symbol, length) = table.find(bits.peek())?;
        bits.at += length as usize;
        let symbol = symbol as u8;
        let (least, extra_bits) =
            symbol.checked_sub(FIRST_REPEAT).map_or((1, 0), |repeat| REPEATS[usize::from(repeat)]);
        let (extra, value) = match symbol {
            FIRST_REPEAT => (bits.take(extra_bits), *all.last()?),
            _ => (bits.take(extra_bits), symbol * u8::from(symbol < FIRST_REPEAT)),
        };
        all.resize(all.len() + least + extra, value);
        spelling.push((symbol, extra as u8));
    }
    let mut lengths = [0; LITERALS + DISTANCES];
    lengths[..stated[0]].copy_from_slice(&all[..stated[0]]);
    lengths[LITERALS..][..stated[1]].copy_from_slice(Some(&all[stated[0]..]).filter(|rest| rest.len() == stated[1])?);
    Some(Trees { lengths, stated, spelling, spelling_lengths, spelling_stated })
}

/// A block whose header has been read, and whose end has not.
struct OpenBlock {
    coding: Coding,
    is_final: bool,
    literals: Table,
    distances: Table,
}

impl OpenBlock {
    fn segment(&self, opens: bool) -> Segment {
        Segment {
            coding: self.coding.clone(),
            is_final: self.is_final,
            opens,
            closes: false,
            tokens: Vec::new(),
            size: 0,
        }
    }

    /// The token that `word` starts with, the literal if it is one, and its bits. The block's end has no length.
    #[inline(always)]
    fn token(&self, word: u64) -> Option<(Token, u8, u32)> {
        let (symbol, mut used) = self.literals.find(word)?;
        let extra = |used: &mut u32, (least, bits): (u32, u32)| {
            *used += bits;
            (least + ((word >> (*used - bits)) as u32 & ((1 << bits) - 1))) as usize
        };
        let length = match symbol {
            ..256 => return Some((Token::LITERAL, symbol as u8, used)),
            256 => return Some((Token::new(0, 0), 0, used)),
            257..285 => Some(3 + extra(&mut used, ungraded(symbol - 257, 2))).filter(|&length| length < 258),
            285 => Some(258),
            _ => return None,
        };
        let (symbol, bits) = self.distances.find(word >> used).filter(|&(symbol, _)| symbol < 30)?;
        used += bits;
        let distance = 1 + extra(&mut used, ungraded(symbol, 1));
        Some((Token::new(length.unwrap_or(Token::ROUNDABOUT.into()), distance), 0, used))
    }
}

#[derive(Default)]
pub struct Parser {
    run: Run,
    plain: Vec<u8>,
    /// The bits that have been read.
    at: usize,
    open: Option<OpenBlock>,
    /// The memory that the run takes beside its plain bytes.
    overhead: usize,
}

impl Parser {
    pub fn plain(&self) -> &[u8] {
        &self.plain[self.run.window..]
    }

    /// The memory that all it has read takes.
    pub fn weight(&self) -> usize {
        self.plain().len() + self.overhead
    }

    /// The bytes that the run so far rebuilds.
    pub fn consumed(&self) -> usize {
        self.at / 8
    }

    /// The run and its plain bytes, and a parser for what follows the bytes that it has consumed.
    pub fn cut(mut self) -> (Run, Vec<u8>, Parser) {
        self.run.segments.pop_if(|last| !last.opens && !last.closes && last.tokens.is_empty());
        let window = self.plain[self.plain.len().saturating_sub(WINDOW)..].to_vec();
        let run = Run { window: window.len(), ..Run::default() };
        (self.run, self.plain, Parser { run, plain: window, at: self.at % 8, open: self.open, overhead: 0 })
    }

    /// Reads on in `bytes`, which start where the run does, until it has a `weight` or just over.
    pub fn read(&mut self, bytes: &[u8], weight: usize) -> Stop {
        if self.run.segments.is_empty() {
            self.run.lead = (self.at as u8, Bits { bytes, at: 0 }.take(self.at as u32) as u8);
        }
        loop {
            if self.run.segments.last().is_some_and(|last| last.closes && last.is_final) {
                let mut bits = Bits { bytes, at: self.at };
                self.run.padding = bits.take((self.at.wrapping_neg() % 8) as u32) as u8;
                self.at = bits.at;
                return Stop::Ended;
            }
            let read = match &self.open {
                _ if self.weight() >= weight => Err(Stop::Paused),
                Some(_) => self.read_tokens(bytes, weight),
                None => self.read_header(bytes),
            };
            if let Err(stop) = read {
                return stop;
            }
        }
    }

    fn push(&mut self, segment: Segment) {
        let trees = if let Coding::Dynamic(trees) = &segment.coding { Some(trees) } else { None };
        self.overhead += size_of::<Segment>() + trees.map_or(0, |trees| size_of::<Trees>() + 2 * trees.spelling.len());
        self.run.segments.push(segment);
    }

    fn read_header(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        let mut bits = Bits { bytes, at: self.at };
        let is_final = bits.take(1) == 1;
        let coding = match bits.take(2) {
            0 => {
                let coding = Coding::Stored { padding: bits.take((bits.at.wrapping_neg() % 8) as u32) as u8 };
                let size = bits.take(16);
                if bits.take(16) != size ^ 0xFFFF {
                    return Err(bits.fault());
                }
                self.plain.extend_from_slice(bytes.get(bits.at / 8..bits.at / 8 + size).ok_or(Stop::Starved)?);
                self.at = bits.at + 8 * size;
                self.push(Segment { coding, is_final, opens: true, closes: true, tokens: Vec::new(), size });
                return Ok(());
            }
            1 => Coding::Fixed,
            2 => Coding::Dynamic(Box::new(read_trees(&mut bits).ok_or_else(|| bits.fault())?)),
            _ => return Err(bits.fault()),
        };
        let lengths = coding.lengths();
        let tables = Table::of(&lengths[..LITERALS]).zip(Table::of(&lengths[LITERALS..]));
        let (literals, distances) = tables.filter(|_| !bits.is_past_end()).ok_or_else(|| bits.fault())?;
        let open = OpenBlock { coding, is_final, literals, distances };
        self.push(open.segment(true));
        (self.at, self.open) = (bits.at, Some(open));
        Ok(())
    }

    fn read_tokens(&mut self, bytes: &[u8], weight: usize) -> Result<(), Stop> {
        let is_full = self.run.segments.last().is_none_or(|last| last.tokens.len() == MOST_TOKENS);
        if let Some(segment) = self.open.as_ref().filter(|_| is_full).map(|open| open.segment(false)) {
            self.push(segment);
        }
        let mut room = weight.saturating_sub(self.weight()).max(1);
        let (Some(open), Some(segment)) = (&self.open, self.run.segments.last_mut()) else { return Err(Stop::Invalid) };
        let (mut bits, plain) = (Bits { bytes, at: self.at }, &mut self.plain);
        let (size_before, tokens_before, mut result) = (plain.len(), segment.tokens.len(), Ok(()));
        while room > 0 && segment.tokens.len() < MOST_TOKENS && !segment.closes {
            let is_whole = |&(token, _, used): &(Token, u8, u32)| {
                bits.at + used as usize <= 8 * bytes.len() && usize::from(token.distance) <= plain.len()
            };
            let Some((token, literal, used)) = open.token(bits.peek()).filter(is_whole) else {
                result = Err(bits.fault());
                break;
            };
            bits.at += used as usize;
            match token.length {
                0 => {
                    segment.closes = true;
                    break;
                }
                1 => plain.push(literal),
                _ => {
                    let (start, end) = (plain.len() - usize::from(token.distance), plain.len() + token.size());
                    while plain.len() < end {
                        plain.extend_from_within(start..plain.len().min(start + end - plain.len()));
                    }
                }
            }
            segment.tokens.push(token);
            room = room.saturating_sub(token.size() + size_of::<Token>());
        }
        segment.size += plain.len() - size_before;
        self.overhead += size_of::<Token>() * (segment.tokens.len() - tokens_before);
        self.at = bits.at;
        if segment.closes {
            segment.tokens.shrink_to_fit();
            self.open = None;
        }
        result
    }
}
