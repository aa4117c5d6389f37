//! Groups streams into packs, and picks each pack's coder. A pack is what a query decodes or skips as one.

use std::io;

use super::estimate::entropy;
use super::pools;
use crate::coder::mix::numbers;
use crate::coder::{Recipe, Toolkit};
use crate::dictionary::Knowledge;
use crate::format::ids::{BuiltIn, CoderId};
use crate::mode::xmill::directory::Location;
use crate::mode::xmill::method::{self, Coded};
use crate::mode::xmill::value::streams::{Stream, StreamKind};
use crate::plan::choices::Language;
use crate::plan::level::Effort;
use crate::plan::{language, overlap, prose};

/// A stream below this is small: XMillSyl pools it for gzip.
const SMALL_TEXT: usize = 200;
const SMALL_NUMBERS: usize = 8 << 10;
/// Text below this shares a pack, so that one stream learns from another.
const SHARED_TEXT: usize = 48 << 10;
const SHARED_TEXT_FOR_MIX: usize = 1 << 20;
/// The general coders gain from statistics of their own much sooner.
const SHARED_GENERAL: usize = 2 << 10;
/// In a dump, a container stays apart from one that is this large and so many times its size. It would gain little, and a
/// query for the titles would decode all the articles.
const SLOW_TO_READ: usize = 64 << 10;
const SLIGHT: usize = 16;
/// Bits for each byte, times 256, above which a stream is taken for noise.
const NOISE: u64 = 256 * 78 / 10;
/// The percent of the size that the quick model of numbers may take on a sample, where it has had little time to learn.
const QUICK_ALLOWANCE: usize = 115;
const LEAST_QUICK_STREAM: usize = 12 << 10;
const LIGHT_NUMBERS: usize = 4 << 10;
/// Below this, `mix`'s shortcut saves too little time for what it costs.
const QUICK_TEXT: usize = 128 << 10;
/// Up to this size, text is coded both with a dictionary and without.
const TRIED_BOTH_WAYS: usize = 16 << 10;

pub struct Pack {
    /// None for text whose coder is yet to be picked.
    coder: Option<CoderId>,
    kind: StreamKind,
    bytes: Vec<u8>,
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

/// Whether the dictionary in use is of use for `text`.
fn is_familiar(text: &[u8], knowledge: &Knowledge<'_>) -> bool {
    let has_own = knowledge.identity.is_some_and(|(_, own)| own.is_some());
    has_own || knowledge.built_in != BuiltIn::None && prose::fills(text) && language::detect(text) != Language::None
}

/// Where `stream` goes. The streams of its `pool` have `size` bytes.
fn home(stream: &Stream, pool: usize, size: usize, coder: Option<CoderId>) -> Home {
    let (kind, is_structure) = (stream.kind, pool == 0);
    let home = |coder: Option<CoderId>, kind: StreamKind, shared_below: usize| Home {
        coder,
        kind,
        pool: (is_structure || size >= shared_below).then_some(pool),
    };
    if kind == StreamKind::Binary && size >= SHARED_GENERAL && entropy(&stream.bytes) > NOISE {
        // Equal hashes or images are all that can be found in it.
        return home(coder.filter(|coder| !coder.models()).or(Some(CoderId::Zstd)), kind, 0);
    }
    match (coder, kind) {
        (None | Some(CoderId::Mix), StreamKind::Numbers) => home(Some(CoderId::Mix), kind, SHARED_GENERAL),
        (None, StreamKind::Binary) => home(Some(CoderId::Light), kind, SHARED_GENERAL),
        (None, StreamKind::Text) => home(None, kind, SHARED_TEXT),
        (Some(CoderId::Mix), _) => home(coder, kind, SHARED_TEXT_FOR_MIX),
        (Some(general), _) if !general.models() => home(coder, kind, SHARED_GENERAL),
        _ if is_structure => home(Some(CoderId::Gzip), StreamKind::Binary, 0),
        (_, StreamKind::Text) if stream.bytes.len() >= SMALL_TEXT => home(coder, kind, SHARED_TEXT),
        _ if stream.bytes.len() >= SMALL_NUMBERS => home(coder, kind, 0),
        _ => home(Some(CoderId::Gzip), StreamKind::Binary, usize::MAX),
    }
}

/// The packs, and each stream's place. The first stream is the structure.
pub fn group(streams: Vec<Stream>, owners: &[usize], effort: Effort, is_dump: bool) -> (Vec<Pack>, Vec<Location>) {
    let poolable: Vec<&[u8]> = streams
        .iter()
        .map(|stream| {
            if stream.kind == StreamKind::Numbers {
                &[][..]
            } else {
                &stream.bytes[..stream.bytes.len().min(4 * effort.trial_bytes())]
            }
        })
        .collect();
    let mut owned = vec![0; owners.last().map_or(0, |last| last + 1)];
    for (stream, &owner) in streams.iter().zip(owners) {
        owned[owner] += stream.bytes.len();
    }
    let may_join = |own: usize, other: usize| {
        let (own, other) = (owned[owners[own]], owned[owners[other]]);
        !is_dump || effort.is_thorough() || other < SLOW_TO_READ || own * SLIGHT > other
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
        let home = home(&stream, pool, sizes[pool], effort.coder);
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

pub fn of_directory(bytes: Vec<u8>, effort: Effort) -> Pack {
    let coder = match effort.coder {
        Some(CoderId::Mix) if bytes.len() < 64 << 10 => CoderId::Mix,
        None | Some(CoderId::Mix) => CoderId::Ppmd,
        Some(CoderId::Lzwl | CoderId::Huff) => CoderId::Gzip,
        Some(general) => general,
    };
    Pack { coder: Some(coder), kind: StreamKind::Binary, lengths: vec![bytes.len()], bytes }
}

impl Pack {
    fn is_repetitive(&self) -> bool {
        overlap::repetition([&self.bytes[..]].into_iter(), self.bytes.len()) >= overlap::REPETITIVE
    }

    /// The coders to try.
    fn coders(&self, effort: Effort, knowledge: &Knowledge<'_>) -> Vec<CoderId> {
        let (size, is_seeded) = (self.bytes.len(), knowledge.built_in != BuiltIn::None);
        match (self.coder, self.kind) {
            (Some(CoderId::Mix), StreamKind::Numbers) if effort.is_thorough() => vec![CoderId::Mix, CoderId::Light],
            // It gives up a few percent to `mix`, and is twice as quick.
            (Some(CoderId::Mix), StreamKind::Numbers) if size >= LIGHT_NUMBERS && effort.coder.is_none() => {
                vec![CoderId::Light]
            }
            (Some(CoderId::Mix), StreamKind::Text) if size >= QUICK_TEXT && self.is_repetitive() => {
                vec![CoderId::QuickMix]
            }
            (Some(CoderId::Mix), StreamKind::Binary) if size > SHARED_GENERAL => vec![CoderId::Mix, CoderId::Light],
            (Some(coder), _) => vec![coder],
            (None, _) if effort.level == 8 && size < SHARED_TEXT => vec![CoderId::Mix, CoderId::Light],
            (None, _) if is_seeded && (size <= TRIED_BOTH_WAYS || effort.is_thorough()) => {
                vec![CoderId::Lzwl, CoderId::Light]
            }
            (None, _) if is_familiar(&self.bytes, knowledge) && !self.is_repetitive() => vec![CoderId::Lzwl],
            (None, _) => vec![CoderId::Light],
        }
    }

    fn is_noisy(&self) -> bool {
        self.kind == StreamKind::Numbers && self.lengths.len() == 1 && self.bytes.len() >= LEAST_QUICK_STREAM && {
            let [thorough, quick] = numbers::sample_sizes(&self.bytes[self.bytes.len() / 2..]);
            quick * 100 < thorough * QUICK_ALLOWANCE
        }
    }

    pub fn encode(&self, effort: Effort, toolkit: &mut Toolkit<'_>) -> io::Result<Coded> {
        if effort.coder.is_none() && !effort.is_thorough() && self.is_noisy() {
            let recipe = Recipe { quick_numbers: true, ..effort.recipe(CoderId::Mix) };
            return method::encode(recipe, self.kind, toolkit, &self.bytes, &self.lengths);
        }
        let mut smallest: Option<Coded> = None;
        for coder in self.coders(effort, &toolkit.knowledge) {
            let coded = method::encode(effort.recipe(coder), self.kind, toolkit, &self.bytes, &self.lengths)?;
            smallest = smallest.into_iter().chain([coded]).min_by_key(|coded| coded.bytes.len());
        }
        smallest.ok_or_else(|| io::Error::other("no coder was tried"))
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
            let effort = Effort { level: 6, coder: None };
            let (_, places) = group(vec![Stream::numbers([0]), titles, articles], &[0, 1, 2], effort, is_dump);
            assert_eq!(places[1].pack != places[2].pack, is_dump);
        }
    }
}
