//! Plans an XMill block: each value's container, each container's codec, each stream's pack and each pack's coder.

mod census;
pub mod estimate;
pub mod expression;
mod infer;
mod judge;
mod long;
mod packs;
mod pools;
mod references;
mod refine;
mod rework;
mod router;
mod split;
#[cfg(test)]
mod tests;
mod types;

use std::io;

use super::level::{Effort, SMALL_DOCUMENT};
use super::trial::Payload;
use crate::coder::Toolkit;
use crate::format::ids::{Layout, Version};
use crate::format::limits::MOST_CODECS;
use crate::mode::xmill::directory::{Directory, Entry, Location, PackEntry};
use crate::mode::xmill::value::streams::Stream;
use crate::mode::{Setting, xmill};
use crate::xml::lexer::Lexed;
use expression::Expressions;
use infer::Survey;
use router::Router;
use split::Split;

/// The payload, and whether a decoder's work on its codecs comes near the limit. Gives nothing if the block is past the mode's limits.
pub fn encode(
    lexed: &Lexed<'_>,
    setting: &Setting<'_>,
    expressions: &Expressions,
    effort: Effort,
    toolkit: &mut Toolkit<'_>,
) -> io::Result<Option<(Payload, bool)>> {
    let (Some(split), limits) = (Split::new(lexed, setting.open, expressions), setting.limits) else { return Ok(None) };
    if split.step_count > limits.steps() || split.router.order.len() > limits.values() {
        return Ok(None);
    }
    let (closed, left_open) = (split.closing_places.len(), split.left_open());
    // The braces free the rest of it before the coders take their memory.
    let Split { router: Router { containers: routed, columns, order, .. }, tables, structure, .. } = { split };
    let (survey, implied) = (Survey::new(&columns, &order, effort), tables.implied_paths(routed.len()));
    let (mut streams, mut owners, mut containers, mut work) =
        (vec![Stream::of_numbers(structure)], vec![0], Vec::new(), 0);
    let crew = toolkit.scratch.crew.clone();
    let sizes: Vec<usize> = columns.iter().map(|column| column.bytes() + 2 * column.values.len()).collect();
    let typed = crew.map(&sizes, &mut (), || (), |own, ()| survey.encode(own, routed[own].codec));
    for (own, ((container, implied), (codec, mut own_streams))) in
        routed.into_iter().zip(implied).zip(typed).enumerate()
    {
        work += sizes[own] * codec.copies();
        owners.resize(owners.len() + own_streams.len(), own + 1);
        let path = if container.path == implied { Vec::new() } else { container.path };
        containers.push(Entry { path, codec, streams: vec![Location::default(); own_streams.len()] });
        streams.append(&mut own_streams);
    }
    drop(survey);
    drop((columns, order));
    let packed: usize = streams.iter().map(|stream| stream.bytes.len()).sum();
    if packed > limits.stage() {
        return Ok(None);
    }

    let is_dump = setting.open.depth() > 0 || limits.size >= SMALL_DOCUMENT;
    let (packs, places) = packs::group(streams, &owners, effort, is_dump);
    let stated = containers.iter_mut().flat_map(|entry| &mut entry.streams);
    stated.zip(&places[1..]).for_each(|(stated, &place)| *stated = place);
    toolkit.scratch.meter.expect(packed);
    let (knowledge, sizes): (_, Vec<usize>) =
        (toolkit.knowledge, packs.iter().map(|pack| pack.lengths.iter().sum()).collect());
    let helpers = toolkit.scratch.helpers();
    let body = crew.map(&sizes, toolkit.scratch, helpers, |own, scratch| {
        let effort = if is_dump { effort } else { effort.for_stream(sizes[own], limits.size) };
        packs[own].encode(effort, &mut Toolkit { knowledge, scratch })
    });
    let body = body.into_iter().collect::<io::Result<Vec<_>>>()?;
    let entries = packs.into_iter().zip(&body);
    let packs = entries.map(|(pack, coded)| PackEntry {
        method: coded.method,
        coded_size: coded.bytes.len(),
        lengths: pack.lengths,
    });
    let directory = Directory { tables, closed, left_open, structure: places[0], containers, packs: packs.collect() };
    let written = directory.write();
    let (size, coded) = (written.len(), packs::of_directory(written, effort).encode(effort, toolkit)?);

    let of_coders = body.iter().chain([&coded]).filter_map(|coded| Some(coded.method.coder?.version()));
    let version = directory
        .containers
        .iter()
        .map(|entry| entry.codec.version())
        .chain(of_coders)
        .fold(Version::First, Version::max);
    let (bytes, overhead) = (
        xmill::payload(&coded, size, &body),
        coded.bytes.len() + body.first().map_or(0, |structure| structure.bytes.len()),
    );
    let payload = Payload { layout: Layout::Xmill, built_in: toolkit.knowledge.built_in, version, bytes, overhead };
    let codecs: usize = directory.containers.iter().map(|entry| entry.codec.count()).sum();
    Ok((size <= limits.stage() && codecs <= MOST_CODECS).then_some((payload, 2 * work > limits.codec_output())))
}
