//! Finds the copies of one block. After an edit it looks near the end of the last copy; anchors lead anywhere else.

use memchr::memmem;

use super::anchors::{Anchor, Table};
use super::past::Past;
use super::worth::{Match, Shortest, Worth};
use crate::frame::copied::steps::{Step, Trails};

/// After an edit, so many bytes of the source are searched, from so far before the trail's end.
const SEARCHED: usize = 4 << 10;
const SEARCHED_BACK: usize = 64;
/// The bytes that are searched for, and how many of the places that have them are tried.
const PROBE: usize = 16;
const MOST_HITS: usize = 4;
/// So far into a match near the last, anchors may show a better one.
const RIVALLED: usize = 1 << 10;
/// An edit of so many bytes is widened to whole tags, by at most so many at each end.
const LONG_EDIT: usize = 32;
const MOST_WIDENING: usize = 128;
/// A match far back is one with an older version if the next anchors last came in line with it, give or take some bytes.
const LEAST_VERSION_DISTANCE: u64 = 256 << 10;
const WITNESSES: usize = 8;
const SHIFT: u64 = 256;

fn common_start(a: &[u8], b: &[u8]) -> usize {
    let whole = a.as_chunks::<32>().0.iter().zip(b.as_chunks().0).take_while(|(a, b)| a == b).count() * 32;
    whole + a[whole..].iter().zip(&b[whole..]).take_while(|(a, b)| a == b).count()
}

fn common_end(a: &[u8], b: &[u8]) -> usize {
    let whole =
        a.as_rchunks::<32>().1.iter().rev().zip(b.as_rchunks().1.iter().rev()).take_while(|(a, b)| a == b).count() * 32;
    whole + a.iter().rev().skip(whole).zip(b.iter().rev().skip(whole)).take_while(|(a, b)| a == b).count()
}

pub struct Matcher<'a> {
    bytes: &'a [u8],
    offset: u64,
    /// That of the block's first byte.
    address: u64,
    past: &'a mut Past,
    table: &'a mut Table,
    /// The anchors that are not in the table yet.
    anchors: &'a [Anchor],
    worth: Worth,
    /// Whether characters are of two bytes.
    is_wide: bool,
    matches: Vec<Match>,
    trails: Trails,
    searched: Vec<u8>,
}

impl<'a> Matcher<'a> {
    pub fn new(
        bytes: &'a [u8],
        offset: u64,
        anchors: &'a [Anchor],
        table: &'a mut Table,
        past: &'a mut Past,
        worth: Worth,
        is_wide: bool,
    ) -> Self {
        let (address, trails) = (past.base_size() + offset, Trails::new(offset));
        Matcher {
            bytes,
            offset,
            address,
            past,
            table,
            anchors,
            worth,
            is_wide,
            matches: Vec::new(),
            trails,
            searched: Vec::new(),
        }
    }

    fn around(&mut self, address: u64) -> Option<(&[u8], usize)> {
        match address.checked_sub(self.address) {
            Some(at) => (at < self.bytes.len() as u64).then_some((self.bytes, at as usize)),
            None => self.past.around(address),
        }
    }

    /// The end of the last copy.
    fn done(&self) -> usize {
        self.matches.last().map_or(0, |last| last.end)
    }

    /// How far the bytes from `at` on are those of this `source`.
    fn ahead(&mut self, at: usize, source: u64) -> usize {
        let (wanted, mut length) = (&self.bytes[at..], 0);
        while let Some((piece, from)) = self.around(source + length as u64) {
            let same = common_start(&piece[from..], &wanted[length..]);
            length += same;
            if from + same < piece.len() {
                break;
            }
        }
        length
    }

    /// The same backwards, down to the place `floor`.
    fn behind(&mut self, at: usize, source: u64, floor: usize) -> usize {
        let (wanted, mut length) = (&self.bytes[floor..at], 0);
        while let Some((piece, last)) = source.checked_sub(length as u64 + 1).and_then(|last| self.around(last)) {
            let same = common_end(&piece[..=last], &wanted[..wanted.len() - length]);
            length += same;
            if same <= last {
                break;
            }
        }
        length
    }

    /// Fresh bytes that are whole characters stay text.
    fn is_boundary(&self, at: usize) -> bool {
        match self.is_wide {
            true => (self.offset + at as u64).is_multiple_of(2),
            false => self
                .bytes
                .get(at)
                .is_none_or(|&byte| byte & 0xC0 != 0x80 && (byte != b'\n' || at == 0 || self.bytes[at - 1] != b'\r')),
        }
    }

    /// All of the match that has `source` for the place `at`, from the last copy on, if it is worth a step.
    fn measure(&mut self, at: usize, source: u64) -> Option<Match> {
        if source >= self.address + at as u64 {
            return None;
        }
        let (ahead, done) = (self.ahead(at, source), self.done());
        let behind = if ahead < PROBE / 2 { 0 } else { self.behind(at, source, done) };
        self.worthy(Match { start: at - behind, end: at + ahead, source: source - behind as u64 })
    }

    fn worthy(&self, found: Match) -> Option<Match> {
        let is_longer = |shortest: Shortest| found.len() >= shortest.for_match(found, &self.trails);
        let middle = found.source + found.len() as u64 / 2;
        let is_seen = || middle >= self.address || self.past.is_in_pool(middle);
        let Worth { seen, unseen, rare } = self.worth;
        let is_worthy =
            is_longer(seen) || is_longer(unseen) && !is_seen() || is_longer(rare) && self.is_of_older_version(found);
        is_worthy.then_some(found)
    }

    /// What such a match covers is rare, and not boilerplate, which would have come again since.
    fn is_of_older_version(&self, found: Match) -> bool {
        let distance = self.address + found.start as u64 - found.source;
        let agrees = |anchor: &&Anchor| {
            let now = self.offset + anchor.at as u64;
            self.table.find(anchor.hash, now).is_some_and(|last| (now - last).abs_diff(distance) < SHIFT)
        };
        let goes_on = self.trails.0[0].in_line(found.start).abs_diff(found.source) < PROBE as u64;
        distance >= LEAST_VERSION_DISTANCE
            && self.anchors.iter().take(WITNESSES).filter(agrees).count() >= if goes_on { 2 } else { 3 }
    }

    /// The first match in which the source goes on a little after the last copy's.
    fn after_edit(&mut self) -> Option<Match> {
        let (trail, done, bytes) = (self.trails.0[0], self.done(), self.bytes);
        let start = trail.source.saturating_sub(SEARCHED_BACK as u64);
        let mut searched = std::mem::take(&mut self.searched);
        searched.clear();
        while searched.len() < SEARCHED
            && let Some((piece, from)) = self.around(start + searched.len() as u64)
        {
            searched.extend_from_slice(&piece[from..piece.len().min(from + SEARCHED - searched.len())]);
        }
        let (mut gap, mut best) = (0, None::<Match>);
        while best.is_none_or(|best| done + gap < best.start + PROBE / 2)
            && gap < SEARCHED
            && let Some(probe) = bytes.get(done + gap..done + gap + PROBE)
        {
            let in_line = trail.in_line(done + gap);
            let is_in_line = in_line
                .checked_sub(start)
                .and_then(|at| searched.get(at as usize..))
                .is_some_and(|rest| rest.starts_with(probe));
            let hits =
                memmem::find_iter(&searched, probe).map(|at| start + at as u64).filter(|&source| source != in_line);
            for source in is_in_line.then_some(in_line).into_iter().chain(hits.take(MOST_HITS)) {
                let is_known = best.is_some_and(|best| best.source + (done + gap) as u64 == source + best.start as u64);
                let found = (!is_known).then(|| self.measure(done + gap, source)).flatten();
                best = found.filter(|found| best.is_none_or(|best| found.end > best.end)).or(best);
            }
            gap += (gap / 4).max(PROBE / 2);
        }
        self.searched = searched;
        best
    }

    /// Puts the anchors before `end` into the table.
    fn pass(&mut self, end: usize) {
        let passed = self.anchors.iter().position(|anchor| anchor.at >= end).unwrap_or(self.anchors.len());
        self.table.add(&self.anchors[..passed], self.offset);
        self.anchors = &self.anchors[passed..];
    }

    /// The first match that an anchor before `end` leads to.
    fn by_anchor(&mut self, end: usize) -> Option<Match> {
        while let Some(anchor) = self.anchors.first().filter(|anchor| anchor.at < end) {
            let own = self
                .table
                .find(anchor.hash, self.offset + anchor.at as u64)
                .map(|offset| self.past.base_size() + offset);
            let sources = [own, self.past.base.as_ref().and_then(|base| base.find(anchor))];
            self.pass(anchor.at + 1);
            let found = sources.into_iter().flatten().filter_map(|source| self.measure(anchor.at, source));
            if let Some(longest) = found.max_by_key(Match::len) {
                return Some(longest);
            }
        }
        None
    }

    /// Takes a match, in place of any last ones that it covers too.
    fn take(&mut self, mut found: Match) {
        while let Some(&last) = self.matches.last().filter(|last| last.end == found.start) {
            let floor = self.matches.iter().rev().nth(1).map_or(0, |before| before.end);
            let behind = self.behind(found.start, found.source, floor);
            if behind + self.worth.unseen.in_line / 2 < last.len() {
                break;
            }
            self.matches.pop();
            found = Match { start: found.start - behind, source: found.source - behind as u64, ..found };
        }
        found = found.from(
            (found.start..found.end.min(found.start + 4)).find(|&at| self.is_boundary(at)).unwrap_or(found.start),
        );
        found.end = (found.start + 1..=found.end).rev().take(4).find(|&at| self.is_boundary(at)).unwrap_or(found.end);
        self.trails.pass(found.source, found.start, found.len(), self.address + found.start as u64);
        self.matches.push(found);
        self.pass(found.end);
    }

    /// Has each long stretch of fresh bytes start and end at a tag, so that its markup can be modelled.
    fn widen_edits(&mut self) {
        for index in 1..self.matches.len() {
            let (before, after) = (self.matches[index - 1], self.matches[index]);
            if after.start - before.end >= LONG_EDIT && !self.is_wide {
                let reach = |found: Match| MOST_WIDENING.min(found.len() / 4);
                let start = before.end - reach(before);
                self.matches[index - 1].end =
                    memchr::memrchr(b'<', &self.bytes[start..=before.end]).map_or(before.end, |at| start + at);
                let tag = memchr::memchr(b'<', &self.bytes[after.start..][..reach(after)]);
                self.matches[index] = after.from(after.start + tag.unwrap_or(0));
            }
        }
    }

    pub fn steps(mut self) -> Vec<Step> {
        let mut far: Option<Match> = None;
        loop {
            let (done, near) = (self.done(), self.after_edit());
            far = far.filter(|far| far.end > done).and_then(|far| self.worthy(far.from(far.start.max(done))));
            far = far.or_else(|| self.by_anchor(near.map_or(usize::MAX, |near| near.end.min(near.start + RIVALLED))));
            let taken = match (near, far) {
                (Some(near), Some(far)) if far.end > near.end && far.start < near.start + self.worth.unseen.near => far,
                (Some(near), Some(far)) if far.start + self.worth.unseen.far <= near.start => far,
                (Some(only), _) | (_, Some(only)) => only,
                (None, None) => break,
            };
            self.take(taken);
        }
        self.widen_edits();
        let (mut steps, mut done) = (Vec::new(), 0);
        for found in &self.matches {
            steps.push(Step { fresh: found.start - done, source: found.source, length: found.len() });
            done = found.end;
        }
        steps.extend((done < self.bytes.len()).then(|| Step { fresh: self.bytes.len() - done, ..Step::default() }));
        steps
    }
}
