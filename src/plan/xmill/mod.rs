//! Plans an XMill block: each value's container, each container's codec, each stream's pack and each pack's coder.

mod census;
pub mod expression;
mod gathered;
mod infer;
mod long;
mod packs;
mod pools;
mod references;
mod renumbering;
mod router;
mod scale;
mod search;
mod siblings;
mod split;
#[cfg(test)]
mod tests;
mod types;

use std::io;

use super::estimate;
use super::judge::{BYTE, Cost, Judge};
use crate::coder::{Scratch, Toolkit};
use crate::format::ids::Version;
use crate::format::limits::MOST_CODECS;
use crate::mode::xmill::directory::{Entry, Location, PackEntry};
use crate::mode::xmill::method::Coded;
use crate::mode::xmill::value::streams::Stream;
use crate::mode::xmill::value::{Codec, Column};
use crate::mode::{Setting, xmill};
use crate::work::progress::Going;
use crate::xml::lexer::Lexed;
use expression::Expressions;
use gathered::Gathered;
use packs::Pack;
use router::Router;
use search::Search;
use split::Split;

/// Below this, a document's size counts for more than the time to pack or to query it.
pub const SMALL_DOCUMENT: usize = 2 << 20;

pub struct CodedColumns {
    pub bytes: Vec<u8>,
    pub version: Version,
    /// The bytes of the directory and the structure.
    pub overhead: usize,
    pub cost: Cost,
    /// Whether a decoder's work on its codecs comes near the limit.
    pub is_intricate: bool,
    pub is_seeded: bool,
}

/// Each container's codec, its streams, and the work of decoding them.
fn through_codecs(
    router: &mut Router<'_, '_>,
    judge: Judge<'_>,
    scratch: &Scratch,
) -> Going<Vec<(Codec, Vec<Stream>, usize)>> {
    let mut gathered = std::mem::take(&mut router.columns);
    let columns: &[Column<'_>] = &gathered.iter_mut().map(Gathered::take_column).collect::<Vec<_>>();
    let Router { containers, order, .. } = &*router;
    let (references, neighbours) =
        (&references::find(columns, order.len()), references::neighbours(columns, order, judge.level.sources));
    let sizes: Vec<usize> = columns.iter().map(|column| column.bytes() + 2 * column.values.len()).collect();
    let encode = |own: usize, (): &mut ()| {
        scratch.meter.advance(0)?;
        let judge = Judge { subject: &containers[own].path, ..judge };
        let search = Search {
            judge,
            meter: &scratch.meter,
            columns,
            references,
            sources: &neighbours[own],
            lookups: &references[own],
            cuts_runs: true,
        };
        let (codec, streams) = containers[own].codec.map_or_else(
            || search.encode(&columns[own]),
            |asked| {
                let mut streams = Vec::new();
                asked.encode(&columns[own], columns, &mut streams);
                (asked.clone(), streams)
            },
        );
        let work = sizes[own] * codec.copies();
        Ok((codec, streams, work))
    };
    scratch.crew.map(&sizes, &mut (), || (), encode).into_iter().collect()
}

/// `small_document` is the size of the block, if it is one.
fn through_coders(
    packs: &[Pack],
    small_document: Option<usize>,
    judge: Judge<'_>,
    toolkit: &mut Toolkit<'_>,
) -> io::Result<(Vec<Coded>, Vec<Cost>)> {
    let sizes: Vec<usize> = packs.iter().map(|pack| pack.bytes.len()).collect();
    toolkit.scratch.meter.expect(sizes.iter().sum())?;
    let (knowledge, crew, helpers) = (toolkit.knowledge, toolkit.scratch.crew.clone(), toolkit.scratch.helpers());
    let encode = |own: usize, scratch: &mut Scratch| {
        let subject = judge.record.map_or_else(String::new, |_| format!("(pack {own}, {} bytes)", sizes[own]));
        let is_main = small_document.is_some_and(|size| sizes[own] * 3 > size * 2);
        packs[own].encode(Judge { subject: subject.as_bytes(), ..judge }, is_main, &mut Toolkit { knowledge, scratch })
    };
    crew.map(&sizes, toolkit.scratch, helpers, encode).into_iter().collect()
}

/// Gives nothing if the block is past the mode's limits.
pub fn encode(
    lexed: &Lexed<'_>,
    setting: &Setting<'_>,
    expressions: &Expressions,
    judge: Judge<'_>,
    toolkit: &mut Toolkit<'_>,
) -> io::Result<Option<CodedColumns>> {
    let limits = setting.limits;
    let is_within =
        |split: &Split<'_, '_>| split.step_count <= limits.steps() && split.router.order.len() <= limits.values();
    let Some(mut split) = Split::new(lexed, setting.open, expressions).filter(is_within) else { return Ok(None) };
    let typed = through_codecs(&mut split.router, judge, toolkit.scratch)?;
    let is_intricate = 2 * typed.iter().map(|&(.., work)| work).sum::<usize>() > limits.codec_output();
    let (mut directory, structure, paths) = split.into_directory();
    let (mut streams, mut owners) = (vec![structure], vec![0]);
    for (path, (codec, own_streams, _)) in paths.into_iter().zip(typed) {
        directory.containers.push(Entry { path, codec, streams: vec![Location::default(); own_streams.len()] });
        streams.extend(own_streams);
        owners.resize(streams.len(), directory.containers.len());
    }
    let codecs: usize = directory.containers.iter().map(|entry| entry.codec.count()).sum();
    if streams.iter().map(|stream| stream.bytes.len()).sum::<usize>() > limits.stage() || codecs > MOST_CODECS {
        return Ok(None);
    }

    let small_document = Some(limits.size).filter(|&size| setting.open.depth() == 0 && size < SMALL_DOCUMENT);
    let (packs, locations) = packs::group(streams, &owners, judge.level, small_document.is_none());
    directory.locations_mut().zip(locations).for_each(|(stated, location)| *stated = location);
    let (body, costs) = through_coders(&packs, small_document, judge, toolkit)?;
    let entry = |(pack, coded): (Pack, &Coded)| PackEntry {
        method: coded.method,
        coded_size: coded.bytes.len(),
        lengths: pack.lengths,
    };
    directory.packs = packs.into_iter().zip(&body).map(entry).collect();
    let written = packs::of_directory(directory.write(), judge.level);
    let (coded, cost) = written.encode(judge.quietly(), false, toolkit)?;

    let bytes = xmill::payload(&coded, written.bytes.len(), &body);
    Ok((written.bytes.len() <= limits.stage()).then(|| CodedColumns {
        version: directory.version().max(coded.method.version()),
        overhead: coded.bytes.len() + body.first().map_or(0, |structure| structure.bytes.len()),
        cost: Cost { size: bytes.len() as u64 * BYTE, ..costs.into_iter().fold(cost, |sum, cost| sum + cost) },
        is_intricate,
        is_seeded: body.iter().any(|pack| pack.method.is_seeded()),
        bytes,
    }))
}
