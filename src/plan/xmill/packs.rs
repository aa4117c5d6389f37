//! Groups streams into packs, and has each coded. A pack is what a query decodes or skips as one.

use std::io;

use super::pools;
use crate::coder::mix::numbers;
use crate::coder::{CoderId, Scratch, Toolkit};
use crate::dictionary::Knowledge;
use crate::format::ids::BuiltIn;
use crate::format::marked::END;
use crate::language::Language;
use crate::language::detect;
use crate::mode::xmill::directory::Location;
use crate::mode::xmill::method::{self, Coded};
use crate::mode::xmill::value::streams::{Stream, StreamKind};
use crate::plan::coders::{self, Candidate, Facts, Familiar, lazy};
use crate::plan::judge::{Cost, Judge, Subject, Trial};
use crate::plan::level::{Level, SAMPLE};
use crate::plan::{overlap, prose, sample};

/// A stream below this is small: XMillSyl pools it for gzip.
const SMALL_TEXT: usize = 200;
const SMALL_NUMBERS: usize = 8 << 10;
/// Numbers and bytes gain from statistics of their own much sooner than text.
const SHARED: usize = 2 << 10;
/// In a dump, a container stays apart from one that is this large and so many times its size. It would gain little, and a
/// query for the titles would decode all the articles.
const SLOW_TO_READ: usize = 64 << 10;
const SLIGHT: usize = 16;
/// The percent of the size that the quick model of numbers may take on a sample, where it has had little time to learn.
const QUICK_ALLOWANCE: usize = 115;
/// From this percent on, runs of numbers come again, though too far apart to show in that sample.
const RECURRING: usize = 8;
const LEAST_QUICK_STREAM: usize = 12 << 10;
/// So much text may well be in several languages, or be phrases that recur.
const MAYBE_MIXED: usize = 512 << 10;

pub struct Pack {
    /// None where the judge picks it.
    coder: Option<CoderId>,
    kind: StreamKind,
    pub bytes: Vec<u8>,
    pub lengths: Vec<usize>,
}

/// What the streams of one pack have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Home {
    coder: Option<CoderId>,
    kind: StreamKind,
    /// None for the pack that small streams share.
    pool: Option<usize>,
}

/// Where `stream` goes. The streams of its `pool` have `size` bytes.
fn home(stream: &Stream, pool: usize, size: usize, level: &Level) -> Home {
    let (kind, is_structure) = (stream.kind, pool == 0);
    let home = |coder: Option<CoderId>, kind: StreamKind, shared_below: usize| Home {
        coder,
        kind,
        pool: (is_structure || size >= shared_below).then_some(pool),
    };
    let is_as_in_the_paper = matches!(level.asked, Some(CoderId::Lzwl | CoderId::Huff));
    match kind {
        // Equal hashes or images are all that can be found in it.
        StreamKind::Binary if size >= SHARED && prose::is_dense(&stream.bytes, kind) => {
            home(level.asked.filter(|coder| !coder.is_seeded()).or(Some(CoderId::Zstd)), kind, 0)
        }
        _ if is_as_in_the_paper && is_structure => home(Some(CoderId::Gzip), StreamKind::Binary, 0),
        StreamKind::Text if !is_as_in_the_paper || stream.bytes.len() >= SMALL_TEXT => home(None, kind, level.shared),
        _ if !is_as_in_the_paper || stream.bytes.len() >= SMALL_NUMBERS => home(None, kind, SHARED),
        _ => home(Some(CoderId::Gzip), StreamKind::Binary, usize::MAX),
    }
}

/// The packs, and each stream's place. The first stream is the structure.
pub fn group(streams: Vec<Stream>, owners: &[usize], level: &Level, is_dump: bool) -> (Vec<Pack>, Vec<Location>) {
    let poolable: Vec<&[u8]> = streams
        .iter()
        .map(|stream| {
            if stream.kind == StreamKind::Numbers || level.is_hurried_dump() {
                &[][..]
            } else {
                &stream.bytes[..stream.bytes.len().min(4 * level.column)]
            }
        })
        .collect();
    let mut owned = vec![0; owners.last().map_or(0, |last| last + 1)];
    for (stream, &owner) in streams.iter().zip(owners) {
        owned[owner] += stream.bytes.len();
    }
    let may_join = |own: usize, other: usize| {
        let (own, other) = (owned[owners[own]], owned[owners[other]]);
        !is_dump || level.is_thorough() || other < SLOW_TO_READ || own * SLIGHT > other
    };
    let (pools, mut sizes) = (pools::find(&poolable, owners, may_join), vec![0; streams.len()]);
    for (stream, &pool) in streams.iter().zip(&pools) {
        sizes[pool] += stream.bytes.len();
    }
    let (mut packs, mut homes) = (Vec::<Pack>::new(), rustc_hash::FxHashMap::default());
    let place = |(stream, pool): (Stream, usize)| {
        let size = stream.bytes.len();
        if size == 0 {
            return Location::default();
        }
        let home = home(&stream, pool, sizes[pool], level);
        let pack = *homes.entry(home).or_insert(packs.len());
        match packs.get_mut(pack) {
            Some(pack) => pack.bytes.extend(stream.bytes),
            None => packs.push(Pack { coder: home.coder, kind: home.kind, bytes: stream.bytes, lengths: Vec::new() }),
        }
        packs[pack].lengths.push(size);
        Location { pack, start: 0, size }
    };
    let places = streams.into_iter().zip(pools).map(place).collect();
    (packs, places)
}

pub fn of_directory(bytes: Vec<u8>, level: &Level) -> Pack {
    let coder = match level.asked {
        Some(CoderId::Lzwl | CoderId::Huff) => CoderId::Gzip,
        _ if level.mixes_all() && bytes.len() < 64 << 10 => CoderId::Mix,
        Some(general) if !general.is_seeded() => general,
        _ if level.is_plain() => CoderId::Zstd,
        _ => CoderId::Ppmd,
    };
    Pack { coder: Some(coder), kind: StreamKind::Binary, lengths: vec![bytes.len()], bytes }
}

/// A pack, and what is known of it.
struct SurveyedPack<'a> {
    pack: &'a Pack,
    candidates: Vec<Candidate>,
    level: &'a Level,
    knowledge: Knowledge<'a>,
    is_main: bool,
}

impl Pack {
    /// `is_main` is whether it is most of a small document.
    pub fn encode(&self, judge: Judge<'_>, is_main: bool, toolkit: &mut Toolkit<'_>) -> io::Result<(Coded, Cost)> {
        let (Pack { kind, bytes, lengths, .. }, knowledge, level) = (self, toolkit.knowledge, judge.level);
        let has_own = knowledge.identity.is_some_and(|(_, own)| own.is_some());
        let familiar = move || match has_own || prose::fills(bytes) && detect::language(bytes) != Language::None {
            true if has_own || bytes.len() < MAYBE_MIXED || detect::is_pure(bytes) && prose::runs_on(bytes) => {
                Familiar::Mainly
            }
            true => Familiar::Partly,
            false => Familiar::Little,
        };
        let is_noisy = || {
            let [thorough, quick] = numbers::sample_sizes(&bytes[bytes.len() / 2..]);
            let recurs = || overlap::repeated::<8>([&bytes[..]].into_iter(), bytes.len()) >= RECURRING;
            quick * 100 < thorough * QUICK_ALLOWANCE && !recurs()
        };
        let facts = Facts {
            kind: *kind,
            size: bytes.len(),
            is_woven: false,
            is_document: false,
            has_dictionary: has_own || knowledge.built_in != BuiltIn::None,
            is_dense: lazy(|| prose::is_dense(bytes, *kind)),
            familiar: lazy(familiar),
            repeated: lazy(|| overlap::repeated_in(bytes)),
            repeated_in_sample: lazy(|| overlap::repeated_in(&sample::of_text(bytes, SAMPLE, END))),
            is_prose: lazy(|| prose::runs_on(bytes)),
            is_wrapped: lazy(|| prose::is_wrapped(bytes)),
            is_unspaced: lazy(|| prose::is_unspaced(bytes)),
            is_padded_numbers: lazy(|| prose::is_padded_numbers(bytes)),
            quick_size: lazy(|| zstd::bulk::compress(bytes, 1).map_or(bytes.len(), |coded| coded.len())),
            is_noisy: lazy(move || lengths.len() == 1 && bytes.len() >= LEAST_QUICK_STREAM && is_noisy()),
        };
        let candidates =
            self.coder.map_or_else(|| coders::candidates(&facts, level).0, |coder| vec![Candidate::of(coder)]);
        judge.code(&SurveyedPack { pack: self, candidates, level, knowledge, is_main }, toolkit.scratch)
    }
}

impl SurveyedPack<'_> {
    fn code_part(
        &self,
        way: Candidate,
        bytes: &[u8],
        lengths: &[usize],
        scratch: &mut Scratch,
    ) -> io::Result<(Coded, Cost)> {
        let toolkit = &mut Toolkit { knowledge: self.knowledge, scratch };
        let coded = method::encode(
            way.recipe_for_sample(self.level, bytes.len(), self.pack.bytes.len(), self.is_main),
            self.pack.kind,
            toolkit,
            bytes,
            lengths,
        )?;
        let cost = way.cost(bytes.len(), coded.bytes.len());
        Ok((coded, cost))
    }
}

impl Subject for SurveyedPack<'_> {
    type Way = Candidate;
    type Coded = Coded;

    fn ways(&self, _: &[Trial<Self>]) -> Vec<Candidate> {
        self.candidates.clone()
    }

    fn size(&self) -> (usize, bool) {
        (self.pack.bytes.len(), self.pack.bytes.len() / 2 > SAMPLE)
    }

    fn code(&self, way: Candidate, scratch: &mut Scratch) -> io::Result<(Coded, Cost)> {
        self.code_part(way, &self.pack.bytes, &self.pack.lengths, scratch)
    }

    fn guess(&self, way: Candidate, scratch: &mut Scratch) -> io::Result<Cost> {
        let sample = sample::of_text(&self.pack.bytes, SAMPLE, END);
        Ok(way.scaled(self.code_part(way, &sample, &[sample.len()], scratch)?.1, self.pack.bytes.len(), sample.len()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::hash::join;

    #[test]
    fn only_in_a_dump_do_titles_stay_apart_from_the_articles_that_quote_them() {
        let titles: Vec<String> =
            (0..200).map(|page| format!("On {:x} and {:x}", join(page, 1), join(page, 2))).collect();
        let articles: Vec<String> = titles.iter().map(|title| format!("{title}{}", " and so on".repeat(100))).collect();
        for is_dump in [false, true] {
            let [titles, articles] = [&titles, &articles].map(|texts| Stream::text(texts.iter().map(String::as_bytes)));
            let (_, places) =
                group(vec![Stream::numbers([0]), titles, articles], &[0, 1, 2], &crate::plan::level::USUAL, is_dump);
            assert_eq!(places[1].pack != places[2].pack, is_dump);
        }
    }
}
