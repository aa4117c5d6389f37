//! What a compressed file says of itself.

use std::collections::BTreeMap;
use std::io::Read;
use std::ops::Range;

use super::Options;
use crate::base::base_id::BaseId;
use crate::base::error::{Error, Result};
use crate::coder::{CoderId, Scratch};
use crate::frame::Reading;
use crate::frame::block::Block;
use crate::frame::copied::{self, Fresh, Pool};
use crate::frame::header::Header;
use crate::frame::reader::BlockReader;
use crate::frame::statistics::Section;
use crate::mode::Layout;
use crate::mode::xmill::{self, Row};
use crate::work::memory::Lease;

/// What a block or a container takes here, beside its names.
const ITEM_MEMORY: u64 = 256;
const COPIES: &str = "(copies)";

/// What [`Info::read`] gathers beside the totals.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct InfoDetail {
    /// Whether to list the blocks.
    pub blocks: bool,
    /// Whether to list the containers. That takes decoding.
    pub containers: bool,
}

/// One block of a compressed file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BlockInfo {
    /// Its bytes in the original.
    pub original: Range<u64>,
    /// Its bytes in the compressed file.
    pub compressed: Range<u64>,
    /// Such as `xmill`.
    pub mode: &'static str,
    /// That of its built-in dictionary, such as `en`.
    pub language: &'static str,
    /// The elements that are open at its start, outermost first.
    pub open_elements: Vec<String>,
    /// If it copies from earlier blocks, the number of the first one that it rests on. It may need any from there on.
    pub rests_on: Option<u64>,
}

/// The values of one path, in all blocks.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ContainerInfo {
    /// The path, or in brackets what else it holds.
    pub path: String,
    /// The codec of its first block. Another block may have another.
    pub codec: String,
    /// The coders that it has gone through.
    pub coders: Vec<&'static str>,
    /// Its original bytes.
    pub before: u64,
    /// Its compressed bytes.
    pub after: u64,
}

/// A path whose values the index tells of, so that a query can pass over blocks.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct IndexedPath {
    /// Such as `//machine/@name`.
    pub path: String,
    /// How many blocks have the range of its values.
    pub ranges: u64,
    /// How many of those have a filter too.
    pub filters: u64,
}

/// What `xmlsyl info` shows. Each list of names is in the order in which they first come.
///
/// ```
/// use xmlsyl::{Info, InfoDetail, Options};
///
/// let packed = xmlsyl::compress(b"<p>To be, or not to be</p>")?;
/// let info = Info::read(&packed[..], InfoDetail::default(), &Options::new())?;
/// assert_eq!((info.original_size, info.block_count), (26, 1));
/// # Ok::<(), xmlsyl::Error>(())
/// ```
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Info {
    /// The bytes that it decodes to.
    pub original_size: u64,
    /// Its own bytes.
    pub compressed_size: u64,
    /// How many blocks it has.
    pub block_count: u64,
    /// The layouts of its blocks.
    pub modes: Vec<&'static str>,
    /// The coders that it uses.
    pub coders: Vec<&'static str>,
    /// The built-in dictionaries that it uses.
    pub languages: Vec<&'static str>,
    /// The encodings that its text was read in.
    pub encodings: Vec<&'static str>,
    /// The ids of the trained dictionaries that it needs.
    pub dictionaries: Vec<u32>,
    /// The bases that it needs, if it is a patch.
    pub bases: Vec<BaseId>,
    /// How many of its blocks copy from earlier bytes or from a base.
    pub copying_blocks: u64,
    /// The bytes of those blocks that are no copies.
    pub fresh_size: u64,
    /// Whether white space was replaced.
    pub is_lossy: bool,
    /// The first release that reads it, such as `1.2`.
    pub needs_release: &'static str,
    /// The paths that its index tells of, in the order of their names.
    pub indexed: Vec<IndexedPath>,
    /// The bytes that those statistics take.
    pub statistics_size: u64,
    /// Its blocks, if they were asked for.
    pub blocks: Vec<BlockInfo>,
    /// Its containers, the largest first, if they were asked for.
    pub containers: Vec<ContainerInfo>,
    /// [`Error::Unfinished`], if it has any breaks.
    pub unfinished: Option<Error>,
}

fn add_new<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

fn coder_name(coder: Option<CoderId>) -> &'static str {
    coder.map_or("stored", |coder| coder.name())
}

fn mode_name(layout: Layout) -> &'static str {
    match layout {
        Layout::Stored => "stored",
        Layout::Xmill => "xmill",
        Layout::Syl(_) => "syl",
        Layout::Text(_) => "text",
        Layout::Unzipped => "unzipped",
        Layout::Copied => "copies",
    }
}

struct Gatherer {
    info: Info,
    /// There are none unless they are asked for.
    containers: Option<BTreeMap<String, ContainerInfo>>,
    indexed: BTreeMap<String, IndexedPath>,
    reading: Reading,
    scratch: Scratch,
    lease: Lease,
}

impl Gatherer {
    fn add_header(&mut self, header: &Header) {
        let info = &mut self.info;
        add_new(&mut info.modes, mode_name(header.layout));
        if !header.layout.has_parts() {
            add_new(&mut info.languages, header.built_in.name());
            add_new(&mut info.encodings, header.transcoding.encoding().name());
        }
        header.dictionary.into_iter().for_each(|id| add_new(&mut info.dictionaries, id));
        // A pile of patches may each have a base of its own, and a search would take quadratic time.
        info.bases.extend(header.fields.base.filter(|base| info.bases.last() != Some(base)));
        info.is_lossy |= header.lossy;
        self.add_version(header);
    }

    fn add_version(&mut self, header: &Header) {
        self.info.needs_release = self.info.needs_release.max(header.version().release());
    }

    fn add_row(&mut self, Row { path, codec, coders, before, after }: Row) -> Result<()> {
        let Some(containers) = &mut self.containers else { return Ok(()) };
        if !containers.contains_key(&path) {
            self.lease.grow(ITEM_MEMORY + (2 * path.len() + codec.len()) as u64)?;
        }
        let container =
            containers.entry(path.clone()).or_insert(ContainerInfo { path, codec, ..ContainerInfo::default() });
        coders.into_iter().for_each(|coder| add_new(&mut container.coders, coder_name(coder)));
        container.before += before;
        container.after += after;
        Ok(())
    }

    fn columns(&mut self, block: &Block) -> Result<(Vec<Option<CoderId>>, Vec<Row>)> {
        let decodes = self.containers.is_some();
        // A directory is coded with no dictionary, so it can be read without the user's.
        let header = Header { dictionary: block.header.dictionary.filter(|_| decodes), ..block.header.clone() };
        Block { header, ..block.clone() }.open(&self.reading, &mut self.scratch, |setting, toolkit| {
            let (directory, body) = xmill::read_directory(block.payload(), toolkit, setting.limits)?;
            let contents = xmill::ColumnReader::new(&directory, body, setting.codecs, setting.limits)?;
            Ok((contents.coders(), if decodes { contents.rows(toolkit)? } else { Vec::new() }))
        })
    }

    fn add(&mut self, block: &Block) -> Result<()> {
        self.add_header(&block.header);
        let row =
            |path: &str, coders, before, after| Row { path: path.into(), codec: "-".into(), coders, before, after };
        let (path, (mut coders, rows)) = match block.header.layout {
            Layout::Stored => ("(stored)", (vec![None], Vec::new())),
            Layout::Syl(coder) => ("(data and structure)", (vec![Some(coder)], Vec::new())),
            Layout::Text(coder) => ("(text)", (vec![Some(coder)], Vec::new())),
            Layout::Xmill => ("(structure)", self.columns(block)?),
            Layout::Unzipped => {
                let (parts, record) = block.parts()?;
                parts.iter().try_for_each(|part| self.add(part))?;
                return self.add_row(row("(how it was zipped)", Vec::new(), 0, record.len() as u64));
            }
            Layout::Copied => {
                let (fresh, steps) = copied::split(block.payload()).map_err(|fault| fault.in_block(block.number))?;
                self.info.copying_blocks += 1;
                if let Fresh::Own(pool) = fresh {
                    self.info.fresh_size += pool.size() as u64;
                    match pool {
                        Pool::Plain(part) => self.add(&block.part(*part))?,
                        Pool::Primed { size, pages, coded } => {
                            add_new(&mut self.info.coders, CoderId::Light.name());
                            let after = (pages.len() + coded.len()) as u64;
                            self.add_row(row("(text)", vec![Some(CoderId::Light)], size as u64, after))?;
                        }
                    }
                }
                return self.add_row(row(COPIES, Vec::new(), block.header.size as u64, steps.len() as u64));
            }
        };
        coders.iter().for_each(|&coder| add_new(&mut self.info.coders, coder_name(coder)));
        coders.truncate(1);
        let before = (block.header.size as u64).saturating_sub(rows.iter().map(|row| row.before).sum());
        let after = (block.bytes.len() as u64).saturating_sub(rows.iter().map(|row| row.after).sum());
        rows.into_iter().chain([row(path, coders, before, after)]).try_for_each(|row| self.add_row(row))
    }

    /// A reader ignores statistics that are unsound, and so does this.
    fn add_section(&mut self, block: &Block) -> Result<()> {
        self.add_version(&block.header);
        let Ok(Some(section)) = Section::read(block) else { return Ok(()) };
        self.info.statistics_size += block.bytes.len() as u64;
        for column in section.blocks().flatten().flatten().flat_map(|statistics| statistics.columns) {
            let path = column.path.to_string();
            if !self.indexed.contains_key(&path) {
                self.lease.grow(ITEM_MEMORY + 2 * path.len() as u64)?;
            }
            let indexed = self.indexed.entry(path.clone()).or_insert(IndexedPath { path, ..IndexedPath::default() });
            indexed.ranges += 1;
            indexed.filters += u64::from(column.filter.is_some());
        }
        Ok(())
    }

    fn list(&mut self, Block { header, at, bytes, .. }: &Block) -> Result<()> {
        self.lease.grow(ITEM_MEMORY + (header.open.size() + size_of::<String>() * header.open.depth()) as u64)?;
        let rests_on = self.info.original_size.saturating_sub(header.offset - header.rests_on());
        let first = self.info.blocks.partition_point(|block| block.original.end <= rests_on) as u64;
        self.info.blocks.push(BlockInfo {
            rests_on: (header.rests_on() < header.offset).then_some(first),
            original: self.info.original_size..self.info.original_size + header.size as u64,
            compressed: *at..at + bytes.len() as u64,
            mode: mode_name(header.layout),
            language: header.built_in.name(),
            open_elements: header.open.iter().map(|name| String::from_utf8_lossy(name).into()).collect(),
        });
        Ok(())
    }
}

impl Info {
    /// Reads through `input`, and checks what it stores.
    ///
    /// # Errors
    /// If `input` is no compressed file, or is damaged.
    pub fn read(mut input: impl Read, detail: InfoDetail, options: &Options) -> Result<Self> {
        let reading = options.reading.afresh();
        let (mut reader, lease) = (BlockReader::new(&reading), reading.budget.lease("its description"));
        let containers = detail.containers.then(BTreeMap::new);
        let mut gatherer = Gatherer {
            info: Info::default(),
            containers,
            indexed: BTreeMap::new(),
            reading,
            scratch: Scratch::default(),
            lease,
        };
        while let Some(block) = reader.next_of_any_kind(&mut input)? {
            gatherer.reading.progress.check()?;
            if block.header.is_index() {
                gatherer.add_section(&block)?;
                continue;
            }
            gatherer.add(&block)?;
            if detail.blocks {
                gatherer.list(&block)?;
            }
            gatherer.info.original_size += block.header.size as u64;
        }
        if let Some(copies) = gatherer.containers.as_mut().and_then(|containers| containers.get_mut(COPIES)) {
            copies.before = copies.before.saturating_sub(gatherer.info.fresh_size);
        }
        let mut containers = Vec::from_iter(gatherer.containers.into_iter().flat_map(BTreeMap::into_values));
        containers.sort_by_key(|container| std::cmp::Reverse((container.after, container.before)));
        let (indexed, unfinished) = (gatherer.indexed.into_values().collect(), reader.breaks.take_error());
        Ok(Info {
            compressed_size: reader.at,
            block_count: reader.number,
            containers,
            indexed,
            unfinished,
            ..gatherer.info
        })
    }
}
