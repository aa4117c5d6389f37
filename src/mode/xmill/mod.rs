//! XMill: the structure goes to one container, and values to a container for each path, through a value codec.

mod directory;
pub mod expression;
mod join;
mod packs;
mod router;
mod split;
mod steps;
mod summary;
pub mod value;

use std::io;

pub use join::{Block, read_directory};
pub use summary::Row;

use crate::choices::Coder;
use crate::coder::Toolkit;
use crate::limits::Limits;
use crate::wire::{put_size, put_string};
use crate::xml::lexer::Lexed;
use crate::xml::open::Open;
use directory::{Directory, Entry, PackEntry, Place};
use expression::Expressions;
use packs::{Method, Packer};
use router::Router;
use split::Split;
use value::streams::{Kind, Stream};

const USUAL_SAMPLE: usize = 400;

/// How many values of a column inference looks at.
fn sample_size(coder: Option<Coder>) -> usize {
    match coder {
        Some(Coder::Zstd) => 128,
        Some(Coder::Mix) => 2048,
        _ => USUAL_SAMPLE,
    }
}

/// With no `coder`, each pack gets the one that suits it. Gives nothing if the block is past the mode's limits.
pub fn encode(
    lexed: &Lexed<'_>,
    open: &Open,
    expressions: &Expressions,
    coder: Option<Coder>,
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
        let infer = || value::infer(own, &columns, &order, sample_size(coder));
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
        let (method, coded) = pack.method.encode(toolkit, pack.bytes, &pack.lengths, coder.is_none())?;
        packs.push(PackEntry { method, coded_size: coded.len(), lengths: pack.lengths });
        body.extend(coded);
    }
    let directory = Directory { tables, closed, left_open, structure, containers, packs }.write();
    let size = directory.len();
    let (method, coded) = Method { coder: Some(directory_coder(coder, size)), kind: Kind::Binary }.encode(
        toolkit,
        directory,
        &[size],
        false,
    )?;
    let mut payload = vec![method.to_byte()];
    put_size(&mut payload, size);
    put_string(&mut payload, &coded);
    payload.extend(body);
    Ok((size <= limits.stage()).then_some(payload))
}

/// The coder of a payload's directory, which is most often as costly as that of its packs.
pub fn likely_coder(payload: &[u8]) -> Coder {
    payload.first().and_then(|&method| Method::from_byte(method)?.coder).unwrap_or(Coder::Lzwl)
}

fn directory_coder(coder: Option<Coder>, size: usize) -> Coder {
    match coder {
        Some(Coder::Mix) if size < 64 << 10 => Coder::Mix,
        None | Some(Coder::Mix) => Coder::Ppmd,
        Some(Coder::Lzwl | Coder::Huff) => Coder::Gzip,
        Some(general) => general,
    }
}
