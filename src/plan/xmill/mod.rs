//! Plans an XMill block: each value's container, each container's codec, each stream's pack and each pack's coder.

pub mod estimate;
pub mod expression;
mod infer;
mod packs;
mod router;
mod split;
#[cfg(test)]
mod tests;

use std::io;

use super::recipe;
use crate::coder::Toolkit;
use crate::format::ids::CoderId;
use crate::format::limits::Limits;
use crate::mode::xmill::directory::{Directory, Entry, PackEntry, Place};
use crate::mode::xmill::value::streams::{Kind, Stream};
use crate::mode::xmill::{self, method};
use crate::xml::lexer::Lexed;
use crate::xml::open::Open;
use expression::Expressions;
use packs::Packer;
use router::Router;
use split::Split;

const USUAL_SAMPLE: usize = 400;

/// How many values of a column inference looks at.
fn sample_size(coder: Option<CoderId>) -> usize {
    match coder {
        Some(CoderId::Zstd) => 128,
        Some(CoderId::Mix) => 2048,
        _ => USUAL_SAMPLE,
    }
}

/// With no `coder`, each pack gets the one that suits it. Gives nothing if the block is past the mode's limits.
pub fn encode(
    lexed: &Lexed<'_>,
    open: &Open,
    expressions: &Expressions,
    coder: Option<CoderId>,
    toolkit: &mut Toolkit<'_>,
    limits: Limits,
) -> io::Result<Option<Vec<u8>>> {
    let Some(split) = Split::new(lexed, open, expressions) else { return Ok(None) };
    if split.step_count > limits.steps() || split.router.order.len() > limits.values() {
        return Ok(None);
    }
    let (closed, left_open) = (split.closing_places.len(), split.left_open());
    // The braces free the rest of it before the coders take their memory.
    let Split { router: Router { containers: routed, columns, order, .. }, tables, structure, .. } = { split };
    let mut packer = Packer::new(coder);
    let mut pack = |stream: Stream| match stream.bytes.len() {
        0 => Place::default(),
        size => Place { pack: packer.add(stream), start: 0, size },
    };
    let structure = pack(Stream { kind: Kind::Numbers, bytes: structure });
    let (implied, mut containers) = (tables.implied_paths(routed.len()), Vec::new());
    for (own, (container, implied)) in routed.into_iter().zip(implied).enumerate() {
        let infer = || infer::infer(own, &columns, &order, sample_size(coder));
        let (codec, mut streams) = (container.codec.cloned().unwrap_or_else(infer), Vec::new());
        codec.encode(&columns[own], &columns, &mut streams);
        let path = if container.path == implied { Vec::new() } else { container.path };
        containers.push(Entry { path, codec, streams: streams.into_iter().map(&mut pack).collect() });
    }
    drop((columns, order));
    let packed: usize = packer.packs.iter().map(|pack| pack.bytes.len()).sum();
    if packed > limits.stage() {
        return Ok(None);
    }
    toolkit.scratch.meter.expect(packed);
    let (mut packs, mut body) = (Vec::new(), Vec::new());
    for pack in packer.packs {
        let coded = method::encode(pack.recipe(coder.is_none()), pack.kind, toolkit, &pack.bytes, &pack.lengths)?;
        packs.push(PackEntry { method: coded.method, coded_size: coded.bytes.len(), lengths: pack.lengths });
        body.push(coded);
    }
    let directory = Directory { tables, closed, left_open, structure, containers, packs }.write();
    let size = directory.len();
    let coded =
        method::encode(recipe::usual(directory_coder(coder, size)), Kind::Binary, toolkit, &directory, &[size])?;
    Ok((size <= limits.stage()).then(|| xmill::payload(&coded, size, &body)))
}

fn directory_coder(coder: Option<CoderId>, size: usize) -> CoderId {
    match coder {
        Some(CoderId::Mix) if size < 64 << 10 => CoderId::Mix,
        None | Some(CoderId::Mix) => CoderId::Ppmd,
        Some(CoderId::Lzwl | CoderId::Huff) => CoderId::Gzip,
        Some(general) => general,
    }
}
