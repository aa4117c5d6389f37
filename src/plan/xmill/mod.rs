//! Plans an XMill block: each value's container, each container's codec, each stream's pack and each pack's coder.

mod census;
pub mod expression;
mod families;
pub mod kept;
mod long;
mod packs;
mod pools;
mod recurrence;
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
use std::sync::Arc;

use super::estimate;
use super::judge::{BYTE, Cost, Judge};
use super::markup::Markup;
use crate::coder::{Scratch, Toolkit};
use crate::format::ids::Version;
use crate::format::limits::{Limits, MOST_CODECS};
use crate::mode::xmill::directory::{Entry, Location, PackEntry};
use crate::mode::xmill::method::Coded;
use crate::mode::{Setting, xmill};
use crate::work::progress::Going;
use crate::work::relay::Leg;
use expression::Expressions;
use kept::Findings;
use packs::Pack;
use references::References;
use search::Search;
use split::Split;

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

/// Each container's codec and streams. What is found for them is inherited and handed on by the `leg`, if there is one.
fn through_codecs(
    Split { containers, columns, order, .. }: &Split<'_, '_>,
    leg: Option<&Leg<Findings>>,
    judge: Judge<'_>,
    scratch: &Scratch,
) -> Going<Vec<search::Coded>> {
    let (references, paths) =
        (&References::new(columns, order, judge.level.sources), || containers.iter().map(|own| &own.path[..]));
    let inherited = leg.map_or_else(Vec::new, |leg| leg.inherited().for_paths(paths()));
    let sizes: Vec<usize> = columns.iter().map(|column| 8 * column.len()).collect();
    let encode = |own: usize, (): &mut ()| {
        scratch.meter.advance(0)?;
        let judge = Judge { subject: &containers[own].path, ..judge };
        let search = Search::new(judge, (&scratch.meter, &scratch.spares), references, own as u32);
        Ok(match containers[own].codec {
            Some(asked) => (search.code(asked.clone(), &columns[own]), None),
            None => search.encode(&columns[own], inherited.get(own).and_then(Option::as_ref)),
        })
    };
    let (coded, findings): (_, Vec<_>) =
        scratch.crew.map(&sizes, &mut (), || (), encode).into_iter().collect::<Going<_>>()?;
    if let Some(leg) = leg {
        leg.hand_on(&Arc::new(Findings(paths().map(<[u8]>::to_vec).zip(findings).collect())));
    }
    Ok(coded)
}

/// Whether a decoder's work on these codecs comes near the limit.
fn is_intricate(split: &Split<'_, '_>, coded: &[search::Coded], limits: Limits) -> bool {
    let most_copies = coded.iter().map(|own| own.codec.copies()).max().unwrap_or(0);
    let work = || {
        split.columns.iter().zip(coded).map(|(column, own)| (column.bytes() + 2 * column.len()) * own.codec.copies())
    };
    // The first test is quicker, and nearly always settles it.
    2 * (limits.text + 2 * split.order.len()) * most_copies > limits.codec_output()
        && 2 * work().sum::<usize>() > limits.codec_output()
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
    markup: &Markup<'_>,
    leg: Option<&Leg<Findings>>,
    setting: &Setting<'_>,
    expressions: &Expressions,
    judge: Judge<'_>,
    toolkit: &mut Toolkit<'_>,
) -> io::Result<Option<CodedColumns>> {
    let limits = setting.limits;
    let is_within = markup.sequence.len() <= limits.steps() && markup.values.len() <= limits.values();
    let Some(split) = is_within.then(|| Split::new(markup, expressions)).flatten() else { return Ok(None) };
    let coded = through_codecs(&split, leg, judge, toolkit.scratch)?;
    let is_intricate = is_intricate(&split, &coded, limits);
    // The columns are freed for the coders.
    let Split { mut directory, structure, containers, .. } = { split };
    let implied = directory.tables.implied_paths(containers.len());
    let paths = containers
        .into_iter()
        .zip(implied)
        .map(|(own, implied)| if own.path == implied { Vec::new() } else { own.path });
    let (mut streams, mut owners) = (vec![structure], vec![0]);
    for (path, search::Coded { codec, streams: own_streams }) in paths.zip(coded) {
        directory.containers.push(Entry { path, codec, streams: vec![Location::default(); own_streams.len()] });
        streams.extend(own_streams);
        owners.resize(streams.len(), directory.containers.len());
    }
    let codecs: usize = directory.containers.iter().map(|entry| entry.codec.count()).sum();
    if streams.iter().map(|stream| stream.bytes.len()).sum::<usize>() > limits.stage() || codecs > MOST_CODECS {
        return Ok(None);
    }

    let small_document = Some(limits.size).filter(|&size| setting.open.depth() == 0 && size < super::level::LEAST_DUMP);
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
