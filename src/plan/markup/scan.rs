//! Reads a text by predicted runs of markup. What no run foresees goes to the lexer, and is learnt.

use super::construct::{Construct, Constructs, Kind, Level, Parent, is_gap};
use super::replay::{Mark, Repeats, agree};
use super::runs::{After, Runs, Sequel};
use crate::coder::simd::Kernels;
use crate::coder::simd::bytes::{ByteWork, Bytes, Portable, WIDTH};
use crate::mode::xmill::value::pool::{Interner, Pool};
use crate::xml::Span;
use crate::xml::lexer::{Lexed, Lexer, Token, TokenKind};
use crate::xml::open::Open;

/// So many values get their ids at once, while their bytes are still in the cache.
const CHUNK: usize = 512;

pub struct Scanned<'a> {
    pub lexed: Lexed<'a>,
    pub constructs: Constructs<'a>,
    pub sequence: Vec<u32>,
    pub pool: Pool<'a>,
    pub values: Vec<u32>,
    pub closing_places: Vec<u32>,
    pub left_open: Vec<Level>,
}

pub struct Scanner<'a, 'b> {
    text: &'a [u8],
    lexer: Lexer<'a, 'b>,
    /// How many of the lexer's open elements are right. They are brought up to date only when it is needed.
    lexer_depth: usize,
    constructs: Constructs<'a>,
    runs: Runs<'a>,
    /// The innermost open element, or the document; and those around it.
    level: Level,
    outer: Vec<Level>,
    /// The latest construct.
    last: u32,
    sequence: Vec<u32>,
    marks: Vec<Mark>,
    repeats: Repeats,
    /// It starts with the values that are waiting for an id.
    chunk: Box<[Span; CHUNK]>,
    waiting: usize,
    interner: Interner<'a>,
    values: Vec<u32>,
    closing_places: Vec<u32>,
}

/// Where the first `<` or `quote` from `at` on lies, or else the end. A `<` ends a value, and then no run fits.
#[inline(always)]
fn value_end(lanes: impl Bytes, text: &[u8], mut at: usize, quote: u8) -> usize {
    while let Some(window) = text.get(at..at + WIDTH).and_then(<[u8]>::first_chunk) {
        match lanes.holding(window, quote) | lanes.holding(window, b'<') {
            0 => at += WIDTH,
            places => return at + places.trailing_zeros() as usize,
        }
    }
    memchr::memchr2(quote, b'<', &text[at..]).map_or(text.len(), |length| at + length)
}

/// The text of an element whose start tag ends `at` a place, if that is all that it holds.
#[inline(always)]
fn only_text(lanes: impl Bytes, text: &[u8], at: usize, element: &Parent) -> Option<Span> {
    let end = value_end(lanes, text, at, b'<');
    (element.end_tag.starts(lanes, &text[end..]) && !is_gap(&text[at..end])).then_some(Span::new(at, end))
}

/// Copies the constructs from an earlier one on, as far as the text from a place on repeats them. Gives where it stops.
struct Replaying<'s, 'a, 'b>(&'s mut Scanner<'a, 'b>, usize, usize);

impl ByteWork for Replaying<'_, '_, '_> {
    type Output = usize;

    #[inline(always)]
    fn run(self, lanes: impl Bytes) -> usize {
        let Replaying(scanner, first, at) = self;
        let (source, count, constructs) = (scanner.marks[first], scanner.marks.len(), &scanner.constructs.list[..]);
        let (ours, theirs) = (&scanner.text[at..], &scanner.text[source.at as usize..]);
        let (shift, value_shift) = (at as u32 - source.at, scanner.values.len() as u32 - source.values);
        let (mut next, mut known) = (first, 0);
        while next + 1 < count {
            let (construct, mark) = (scanner.sequence[next], scanner.marks[next]);
            let Construct { parent, kind, opens, is_predictable, .. } = constructs[construct as usize];
            // The byte after it has ended a text.
            let length = (scanner.marks[next + 1].at - source.at) as usize + usize::from(kind == Kind::Text);
            if !is_predictable || parent != scanner.level.parent || !agree(lanes, ours, theirs, length, &mut known) {
                break;
            }
            let mark = Mark { at: mark.at + shift, values: mark.values + value_shift };
            if let Some(parent) = opens {
                let level = Level { parent, construct, first_value: mark.values };
                scanner.outer.push(std::mem::replace(&mut scanner.level, level));
            } else if kind == Kind::End {
                scanner.level = scanner.outer.pop().unwrap_or(scanner.level);
                scanner.lexer_depth = scanner.lexer_depth.min(scanner.outer.len());
            }
            scanner.marks.push(mark);
            (scanner.last, next) = (construct, next + 1);
        }
        let end = scanner.marks[next];
        scanner.sequence.extend_from_within(first..next);
        scanner.values.extend_from_within(source.values as usize..end.values as usize);
        scanner.repeats.note_copied(next - first);
        (end.at + shift) as usize
    }
}

/// Follows predicted runs from a place on, until one fails, the chunk is full, or the text repeats an earlier construct's.
/// Gives where the last construct ends, and that earlier one. It looks for none at the place itself, unless it `may_repeat`.
struct Following<'s, 'a, 'b> {
    scanner: &'s mut Scanner<'a, 'b>,
    at: usize,
    may_repeat: bool,
}

impl ByteWork for Following<'_, '_, '_> {
    type Output = (usize, Option<usize>);

    #[inline(always)]
    fn run(self, lanes: impl Bytes) -> Self::Output {
        let (Following { scanner, mut at, mut may_repeat }, mut earlier) = (self, None);
        let (text, runs, parents) = (scanner.text, scanner.runs.predictions(), &scanner.constructs.parents[..]);
        let (chunk, mut waiting, mut last) = (&mut *scanner.chunk, scanner.waiting, scanner.last);
        'constructs: while let Some(&byte) = text.get(at).filter(|_| waiting < CHUNK) {
            if std::mem::replace(&mut may_repeat, true) {
                earlier = scanner.repeats.find(lanes, text, at, &scanner.marks);
                if earlier.is_some() {
                    break;
                }
            }
            let (mut end, mut count) = (at, waiting);
            if (byte > b' ') & (byte != b'<') {
                end = value_end(lanes, text, at, b'<');
                (chunk[count], count) = (Span::new(at, end), count + 1);
                last = parents[scanner.level.parent as usize].text;
            } else {
                let Some(mut run) = runs.first(lanes, last, scanner.level.parent, &text[at..]) else { break };
                end += run.markup.len();
                while let Sequel::Value(quote) = run.sequel {
                    let value = Span::new(end, value_end(lanes, text, end, quote));
                    let Some(next) = runs.next(lanes, run, &text[value.end as usize..]).filter(|_| count < CHUNK - 1)
                    else {
                        break 'constructs;
                    };
                    (chunk[count], count) = (value, count + 1);
                    (run, end) = (next, value.end as usize + next.markup.len());
                }
                scanner.lexer.lexed.roots += usize::from(scanner.outer.is_empty());
                last = match run.sequel {
                    Sequel::Opens(construct, parent) => match only_text(lanes, text, end, &parents[parent as usize]) {
                        Some(value) => {
                            (chunk[count], count) = (value, count + 1);
                            end = value.end as usize + parents[parent as usize].end_tag.len();
                            construct + 1
                        }
                        None => {
                            let level =
                                Level { parent, construct, first_value: (scanner.values.len() + waiting) as u32 };
                            scanner.outer.push(std::mem::replace(&mut scanner.level, level));
                            construct
                        }
                    },
                    Sequel::Closes(construct) => {
                        scanner.level = scanner.outer.pop().unwrap_or(scanner.level);
                        scanner.lexer_depth = scanner.lexer_depth.min(scanner.outer.len());
                        construct
                    }
                    Sequel::Empty(construct) => construct,
                    Sequel::Value(_) => break,
                };
            }
            scanner.sequence.push(last);
            scanner.marks.push(Mark { at: at as u32, values: (scanner.values.len() + waiting) as u32 });
            (at, waiting) = (end, count);
        }
        (scanner.waiting, scanner.last) = (waiting, last);
        (at, earlier)
    }
}

impl<'a, 'b> Scanner<'a, 'b> {
    pub fn new(text: &'a [u8], open: &'b mut Open, last: bool) -> Self {
        let (inherited, level) = (open.depth() as u32, |parent| Level { parent, construct: 0, first_value: 0 });
        Scanner {
            text,
            lexer_depth: open.depth(),
            constructs: Constructs::inside(open),
            lexer: Lexer::new(text, open, last),
            runs: Runs::new(),
            level: level(inherited),
            outer: (0..inherited).map(level).collect(),
            last: 0,
            sequence: Vec::with_capacity(text.len() / 32),
            marks: Vec::with_capacity(text.len() / 32),
            repeats: Repeats::new(text),
            chunk: Box::new([Span::default(); CHUNK]),
            waiting: 0,
            interner: Interner::new(text, text.len()),
            values: Vec::with_capacity(text.len() / 12),
            closing_places: Vec::new(),
        }
    }

    fn emit(&mut self, construct: u32) {
        self.sequence.push(construct);
        self.last = construct;
    }

    fn intern(&mut self) {
        self.interner.add(&self.chunk[..std::mem::take(&mut self.waiting)], &mut self.values);
    }

    fn add_value(&mut self, value: Span) {
        if self.waiting == CHUNK {
            self.intern();
        }
        self.chunk[self.waiting] = value;
        self.waiting += 1;
    }

    fn value_count(&self) -> u32 {
        (self.values.len() + self.waiting) as u32
    }

    /// Takes a start tag that ends `at` a place, and the rest of its element too if that is one text. Gives where to go on.
    fn open(&mut self, level: Level, at: usize) -> usize {
        let element = &self.constructs.parents[level.parent as usize];
        if let Some(value) = only_text(Portable, self.text, at, element) {
            let end = value.end as usize + element.end_tag.len();
            self.add_value(value);
            self.emit(level.construct + 1);
            return end;
        }
        self.outer.push(std::mem::replace(&mut self.level, level));
        self.emit(level.construct);
        at
    }

    fn update_lexer(&mut self) {
        (self.lexer_depth..self.lexer.open.depth()).for_each(|_| self.lexer.open.pop());
        for depth in self.lexer_depth + 1..=self.outer.len() {
            let parent = self.outer.get(depth).unwrap_or(&self.level).parent;
            self.lexer.open.push(self.constructs.parents[parent as usize].name());
        }
        self.lexer_depth = self.outer.len();
    }

    fn construct(&mut self, gap: Span, kind: Kind) -> u32 {
        self.constructs.id(&self.lexer.lexed, self.level.parent, gap, kind)
    }

    /// Learns the runs of a `tag` that has this `gap` before it, and these `values` in it.
    fn learn(&mut self, gap: Span, tag: Span, values: &[Token], sequel: Sequel) -> Option<u16> {
        let (mut after, mut start) = (After::Construct(self.last), tag.start - gap.len() as u32);
        for Token { span: value, .. } in values {
            let markup = Span { start, end: value.start }.of(self.text);
            after = After::Run(self.runs.learn(after, self.level.parent, markup, Sequel::Value(*markup.last()?))?);
            start = value.end;
        }
        self.runs.learn(after, self.level.parent, Span { start, ..tag }.of(self.text), sequel)
    }

    /// Takes the `tokens` that follow a `gap` and reach to `end`, and gives where to go on. A start tag comes last.
    fn take(&mut self, mut gap: Span, tokens: &[Token], end: usize) -> usize {
        for (index, &Token { kind, span }) in tokens.iter().enumerate() {
            let gap = std::mem::take(&mut gap);
            match kind {
                TokenKind::Start(shape) => {
                    let (construct, first_value) = (self.construct(gap, Kind::Start(shape)), self.value_count());
                    let (opens, values) = (self.constructs.list[construct as usize].opens, &tokens[index + 1..]);
                    let sequel = opens.map_or(Sequel::Empty(construct), |parent| Sequel::Opens(construct, parent));
                    self.learn(gap, span, values, sequel);
                    values.iter().for_each(|value| self.add_value(value.span));
                    match opens {
                        Some(parent) => return self.open(Level { parent, construct, first_value }, end),
                        None => self.emit(construct),
                    }
                    break;
                }
                TokenKind::End | TokenKind::Drop => {
                    let construct = self.construct(gap, if kind == TokenKind::End { Kind::End } else { Kind::Drop });
                    if self.level.parent <= self.constructs.inherited {
                        self.closing_places.push(self.value_count());
                    } else if kind == TokenKind::End {
                        self.learn(gap, span, &[], Sequel::Closes(construct));
                    }
                    self.level = self.outer.pop().unwrap_or(self.level);
                    self.lexer_depth = self.lexer_depth.min(self.outer.len());
                    self.emit(construct);
                }
                _ => {
                    let kind = if let TokenKind::Leaf(leaf) = kind { Kind::Leaf(leaf) } else { Kind::Text };
                    let construct = self.construct(gap, kind);
                    self.add_value(span);
                    self.emit(construct);
                }
            }
        }
        end
    }

    /// Takes what lies `at` a place with the lexer's help. Gives where to go on, or as an error where an unfinished
    /// construct starts.
    fn unpredicted(&mut self, at: usize) -> Result<usize, usize> {
        let start = crate::base::window::find(&self.text[at..], b'<').map_or(self.text.len(), |length| at + length);
        let gap = Span::new(at, start);
        if !is_gap(gap.of(self.text)) {
            self.add_value(gap);
            self.emit(self.constructs.parents[self.level.parent as usize].text);
            return Ok(start);
        }
        self.update_lexer();
        let end = if start < self.text.len() { self.lexer.construct(start) } else { Ok(start) };
        let mut tokens = std::mem::take(&mut self.lexer.lexed.tokens);
        if tokens.is_empty() && start > at {
            let construct = self.construct(gap, Kind::Nothing);
            self.emit(construct);
        }
        let next = self.take(gap, &tokens, end.unwrap_or_else(|unfinished| unfinished));
        tokens.clear();
        self.lexer.lexed.tokens = tokens;
        end.map(|_| next)
    }

    pub fn run(mut self) -> Scanned<'a> {
        let (mut next, mut may_repeat, kernels) = (Ok(0), true, Kernels::detect());
        while let Ok(at) = next
            && at < self.text.len()
        {
            let (at, earlier) = kernels.with_bytes(Following { scanner: &mut self, at, may_repeat });
            (next, may_repeat) = (Ok(at), true);
            if let Some(earlier) = earlier {
                self.intern();
                let end = kernels.with_bytes(Replaying(&mut self, earlier, at));
                (next, may_repeat) = (Ok(end), end > at);
            } else if self.waiting > CHUNK / 2 {
                self.intern();
            } else if at < self.text.len() {
                // Junk and what follows it share one mark. Nothing is copied from junk on.
                let mark = Mark { at: at as u32, values: self.value_count() };
                next = self.unpredicted(at);
                self.marks.resize(self.sequence.len(), mark);
            }
        }
        self.intern();
        self.update_lexer();
        self.outer.push(self.level);
        self.outer.retain(|level| level.parent > self.constructs.inherited);
        Scanned {
            lexed: Lexed { consumed: next.unwrap_or_else(|unfinished| unfinished), ..self.lexer.lexed },
            constructs: self.constructs,
            sequence: self.sequence,
            pool: self.interner.pool,
            values: self.values,
            closing_places: self.closing_places,
            left_open: self.outer,
        }
    }
}
