//! Decides where a block ends. Any place is correct; a good one keeps tags, characters and tar members whole.

use encoding_rs::Encoding;
use memchr::memmem;

use super::level::SHORT_BLOCK;
use super::{charset, prose};
use crate::input::tar;
use crate::language::Language;
use crate::language::detect;
use crate::xml::Leaf;
use crate::xml::encoding;

/// A longer comment or CDATA section may be cut in two.
const LONGEST_LEAF: usize = 256 << 10;
/// The memory that a block takes goes by its tags more than by its bytes.
pub const MOST_TAGS: usize = 2_000_000;
/// A smaller member says too little about its language, and costs little in a block of another.
const TELLING_MEMBER: usize = 4 << 10;
const MEMBER_SAMPLE: usize = 64 << 10;
/// A block that is smaller loses more by a fresh start than it gains from its own encoding, or its own language.
const LEAST_FOR_ENCODING: usize = 32 << 10;
const LEAST_FOR_LANGUAGE: usize = 128 << 10;
/// The percent that a member saves with the dictionary of its own language, over the first so many bytes.
const SEED_GAIN: usize = 8;
const SEEDED_BYTES: usize = 1 << 20;

#[derive(Default)]
pub struct Cutter {
    /// How many bytes have gone into blocks.
    pub offset: u64,
    /// The encoding that the document, or the tar member at hand, says it is in.
    pub declared: Option<&'static Encoding>,
    is_tar: bool,
}

/// What the members of a block should agree on. Each part is `None` where a member does not care.
#[derive(Clone, Copy, Default)]
struct Profile {
    encoding: Option<&'static Encoding>,
    /// That of a member which is prose in one of ours.
    language: Option<Language>,
}

impl Profile {
    fn of(member: &[u8], declared: Option<&'static Encoding>, minds_language: bool) -> Self {
        let sample = &member[..member.len().min(MEMBER_SAMPLE) & !1];
        let (transcoding, text) = charset::text_of(sample, declared);
        let encoding = transcoding.encoding();
        Profile {
            encoding: (!member.is_ascii() || encoding::is_utf16(encoding)).then_some(encoding),
            language: (minds_language && member.len() >= TELLING_MEMBER && prose::share(&text) >= prose::MAINLY)
                .then(|| detect::language(&text))
                .filter(|&language| language != Language::None),
        }
    }

    fn or(self, other: Profile) -> Profile {
        Profile { encoding: self.encoding.or(other.encoding), language: self.language.or(other.language) }
    }
}

fn differ<T: PartialEq>(first: Option<T>, second: Option<T>) -> bool {
    first.zip(second).is_some_and(|(first, second)| first != second)
}

/// Whether the text from `at` on gains more from its own dictionary than from what comes before, by a trial with zstd.
fn is_better_apart(bytes: &[u8], at: usize) -> bool {
    let (start, end) = (at.saturating_sub(SEEDED_BYTES), bytes.len().min(at + SEEDED_BYTES));
    let size = |part: &[u8]| zstd::bulk::compress(part, 3).map_or(part.len(), |coded| coded.len());
    size(&bytes[start..at]) + size(&bytes[at..end]) * (100 - SEED_GAIN) / 100 < size(&bytes[start..end])
}

/// Where a block must end, if it has too many tags before its own end.
fn crowded(bytes: &[u8]) -> Option<usize> {
    const STEP: usize = 1 << 20;
    let mut tags = 0;
    let is_past = |step: &[u8]| {
        tags += memchr::memchr_iter(b'<', step).count();
        tags > MOST_TAGS
    };
    let steps = (bytes.len() > SHORT_BLOCK).then(|| bytes.chunks(STEP).position(is_past))??;
    Some((steps * STEP).max(SHORT_BLOCK))
}

/// The latest place, in the last `reach` bytes before a tag, with the fewest open elements. A block that ends between
/// records lets a reader of its rows stop there.
fn shallowest(bytes: &[u8], reach: usize) -> usize {
    let start = bytes.len().saturating_sub(reach);
    let (mut best, mut depth, mut next) = ((0, bytes.len()), 0isize, bytes.len());
    for at in memchr::memrchr_iter(b'<', &bytes[start..]).map(|at| start + at) {
        let tag = &bytes[at..std::mem::replace(&mut next, at)];
        depth += match (tag.get(1), memchr::memchr(b'>', tag).map(|end| tag[end - 1])) {
            (Some(b'/'), _) => 1,
            (Some(b'!' | b'?'), _) | (_, Some(b'/') | None) => 0,
            _ => -1,
        };
        if depth < best.0 {
            best = (depth, at);
        }
    }
    best.1
}

impl Cutter {
    /// The length of the block that starts `bytes`. Unless they are `full`, there is no more input for now.
    pub fn cut(&mut self, bytes: &[u8], full: bool) -> usize {
        if self.offset == 0 {
            (self.declared, self.is_tar) = (encoding::declared(bytes), tar::is_header(bytes));
        }
        let (bytes, full) = crowded(bytes).map_or((bytes, full), |end| (&bytes[..end], true));
        let member_end = if self.is_tar { self.unlike_member(bytes) } else { None };
        let length = member_end.unwrap_or_else(|| if full { self.tag_boundary(bytes) } else { bytes.len() });
        self.pass(length)
    }

    /// Takes a block whose `length` was settled elsewhere.
    pub fn pass(&mut self, length: usize) -> usize {
        self.offset += length as u64;
        length
    }

    /// Where the first member starts that is unlike those before it.
    fn unlike_member(&mut self, bytes: &[u8]) -> Option<usize> {
        let first_record = (self.offset.wrapping_neg() % tar::RECORD as u64) as usize;
        let starts: Vec<usize> =
            (first_record..bytes.len()).step_by(tar::RECORD).filter(|&at| tar::is_header(&bytes[at..])).collect();
        // A block that starts with a member owes nothing to the one before, and so is never empty.
        self.declared = self.declared.filter(|_| starts.first() != Some(&0));
        // More text teaches a coder more than a dictionary does, and its repeats may lie far apart.
        let (mut minds_language, first) = (bytes.len() < SHORT_BLOCK, starts.first().copied());
        let mut profile = Profile::of(&bytes[..first.unwrap_or(bytes.len())], self.declared, minds_language);
        for (&start, &end) in starts.iter().zip(starts.iter().skip(1).chain([&bytes.len()])) {
            let member = &bytes[start + tar::RECORD..end];
            let member = &member[..member.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)];
            let own = Profile::of(member, encoding::declared(member), minds_language);
            if start >= LEAST_FOR_ENCODING && differ(profile.encoding, own.encoding) {
                return Some(start);
            }
            if start >= LEAST_FOR_LANGUAGE && differ(profile.language, own.language) {
                if is_better_apart(bytes, start) {
                    return Some(start);
                }
                minds_language = false;
            }
            if profile.encoding.is_none() && own.encoding.is_some() {
                self.declared = own.encoding.filter(|&encoding| encoding != encoding_rs::UTF_8);
            }
            profile = profile.or(own);
        }
        None
    }

    fn tag_boundary(&self, bytes: &[u8]) -> usize {
        let earliest = bytes.len() / 2;
        let tail = &bytes[earliest..];
        if let Some(wide) = self.declared.filter(|encoding| encoding::is_utf16(encoding)) {
            let opener = if wide == encoding_rs::UTF_16LE { b"<\0" } else { b"\0<" };
            let even = |at: &usize| (self.offset + *at as u64).is_multiple_of(2);
            let mut tags = memmem::rfind_iter(tail, opener).map(|at| earliest + at);
            return tags.find(even).or([bytes.len(), bytes.len() - 1].into_iter().find(even)).unwrap_or(bytes.len());
        }
        let Some(mut end) = memchr::memrchr(b'<', tail) else {
            // Not inside a character, nor between CR and LF.
            return tail
                .iter()
                .rev()
                .take(8)
                .position(|&byte| byte & 0xC0 != 0x80 && byte != b'\n')
                .map_or(bytes.len(), |back| bytes.len() - back - 1);
        };
        end = shallowest(&tail[..end], bytes.len() / 32);
        for leaf in [Leaf::Comment, Leaf::CData] {
            let unclosed = |&start: &usize| memmem::find(&tail[start..end], leaf.closer()).is_none();
            let near = end.saturating_sub(LONGEST_LEAF);
            end = memmem::find_iter(&tail[near..end], leaf.opener())
                .last()
                .map(|start| near + start)
                .filter(unclosed)
                .unwrap_or(end);
        }
        earliest + end
    }
}
