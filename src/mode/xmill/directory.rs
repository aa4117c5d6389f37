//! The table of contents of an XMill block.
//!
//! ```text
//! payload   = method:u8 size:number coded-directory:string pack*
//! directory = containers:number tables closed:number left-open:number tag:number*
//!             (path:string codec)* stream* packs:number (method:u8 coded-size:number)*
//! stream    = size:number [pack:number]       the structure, and then each container's, in order
//! ```

use std::sync::Arc;

use super::method::Method;

use super::steps::Tables;
use super::value::streams::several;
use super::value::{Codec, ValueCodec, codecs};
use crate::base::error::{Decoded, Fault, require};
use crate::format::ids::Version;
use crate::format::limits::{MOST_CODECS, MOST_CONTAINERS};
use crate::format::wire::{Reader, put_size, put_string};

pub struct Entry {
    /// Empty where the tables imply it.
    pub path: Vec<u8>,
    pub codec: Codec,
    pub streams: Vec<Location>,
}

/// Where a stream lies. An empty one lies in no pack.
#[derive(Clone, Copy, Default)]
pub struct Location {
    pub pack: usize,
    pub start: usize,
    pub size: usize,
}

pub struct PackEntry {
    pub method: Method,
    pub coded_size: usize,
    /// The sizes of its streams.
    pub lengths: Vec<usize>,
}

#[derive(Default)]
pub struct Directory<'a> {
    pub tables: Tables<'a>,
    /// How many elements from before the block it closes, and the tags that it leaves open. A query that has no use
    /// for the block needs no more.
    pub closed: usize,
    pub left_open: Vec<u32>,
    pub structure: Location,
    pub containers: Vec<Entry>,
    pub packs: Vec<PackEntry>,
}

impl<'a> Directory<'a> {
    /// Those of the structure, and then of each container's streams.
    pub fn locations_mut(&mut self) -> impl Iterator<Item = &mut Location> {
        [&mut self.structure].into_iter().chain(self.containers.iter_mut().flat_map(|entry| &mut entry.streams))
    }

    /// What its codecs and coders need.
    pub fn version(&self) -> Version {
        let of_codecs = self.containers.iter().map(|entry| entry.codec.version());
        of_codecs.chain(self.packs.iter().map(|pack| pack.method.version())).fold(Version::First, Version::max)
    }

    pub fn write(&self) -> Vec<u8> {
        let mut out = Vec::new();
        put_size(&mut out, self.containers.len());
        self.tables.write(&mut out);
        for number in
            [self.closed, self.left_open.len()].into_iter().chain(self.left_open.iter().map(|&tag| tag as usize))
        {
            put_size(&mut out, number);
        }
        for (own, entry) in self.containers.iter().enumerate() {
            put_string(&mut out, &entry.path);
            entry.codec.write(own as u32, &mut out);
        }
        for place in [&self.structure].into_iter().chain(self.containers.iter().flat_map(|entry| &entry.streams)) {
            put_size(&mut out, place.size);
            if place.size > 0 {
                put_size(&mut out, place.pack);
            }
        }
        put_size(&mut out, self.packs.len());
        for pack in &self.packs {
            pack.method.write(&mut out);
            put_size(&mut out, pack.coded_size);
        }
        out
    }

    /// The streams may take `limit` bytes together.
    pub fn read(bytes: &'a [u8], custom: &[Arc<dyn ValueCodec>], mut limit: usize) -> Decoded<Self> {
        const INCONSISTENT: Fault = Fault::Damaged("its directory is inconsistent");
        let bytes = &mut Reader(bytes);
        let count = bytes.size(MOST_CONTAINERS)?;
        let tables = Tables::read(bytes, count)?;
        let (closed, open_count) = (bytes.size(limit)?, bytes.size(bytes.0.len())?);
        let left_open =
            several(open_count, || Ok(bytes.size(tables.tags.len().checked_sub(1).ok_or(INCONSISTENT)?)? as u32))?;
        let (mut containers, mut codecs_left) = (Vec::new(), MOST_CODECS);
        for own in 0..count as u32 {
            let (path, codec) = (bytes.string()?.to_vec(), codecs::read(bytes, own, custom, &mut codecs_left)?);
            containers.push(Entry { path, streams: vec![Location::default(); codec.stream_count()], codec });
        }
        let (mut structure, mut lengths, mut ends) = (Location::default(), Vec::<Vec<usize>>::new(), Vec::new());
        for place in [&mut structure].into_iter().chain(containers.iter_mut().flat_map(|entry| &mut entry.streams)) {
            let size = bytes.size(limit)?;
            if size > 0 {
                let pack = bytes.size(lengths.len())?;
                lengths.resize(lengths.len().max(pack + 1), Vec::new());
                ends.resize(lengths.len(), 0);
                *place = Location { pack, start: ends[pack], size };
                lengths[pack].push(size);
                ends[pack] += size;
                limit -= size;
            }
        }
        require(bytes.size(usize::MAX)? == lengths.len(), INCONSISTENT)?;
        let pack = |lengths: Vec<usize>| {
            let method = Method::read(bytes).ok_or(INCONSISTENT)?;
            Ok(PackEntry { method, coded_size: bytes.size(usize::MAX)?, lengths })
        };
        let packs = lengths.into_iter().map(pack).collect::<Decoded<_>>()?;
        Ok(Directory { tables, closed, left_open, structure, containers, packs })
    }
}
