//! Gathers what `info` shows of a compressed file.

use std::collections::BTreeMap;
use std::io::Read;

use serde_json::{Value, json};

use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::coder::CoderId;
use crate::coder::Scratch;
use crate::format::ids::Version;
use crate::frame::block::Block;
use crate::frame::header::Header;
use crate::frame::reader::BlockReader;
use crate::mode::Layout;
use crate::mode::xmill::{self, Row};

/// Different words, in the order in which they came.
#[derive(Default)]
pub struct Words(pub Vec<String>);

impl Words {
    fn add(&mut self, word: &str) {
        if !self.0.iter().any(|known| known == word) {
            self.0.push(word.into());
        }
    }

    pub fn joined(&self) -> String {
        if self.0.is_empty() { "-".into() } else { self.0.join("+") }
    }
}

#[derive(Default)]
pub struct Container {
    /// That of the first block. Another block may have another.
    pub codec: String,
    pub coders: Words,
    pub before: u64,
    pub after: u64,
}

#[derive(Default)]
pub struct Summary {
    pub original: u64,
    pub compressed: u64,
    pub block_count: u64,
    pub modes: Words,
    pub coders: Words,
    pub languages: Words,
    pub encodings: Words,
    pub dictionaries: Words,
    pub lossy: bool,
    pub version: Option<Version>,
    pub blocks: Vec<Value>,
    containers: BTreeMap<String, Container>,
    /// The error for any breaks in the file.
    pub unfinished: Option<Error>,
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
    }
}

impl Summary {
    /// Lists the blocks if asked `with_blocks`, and decodes them if asked `with_containers`.
    pub fn of(
        mut reader: BlockReader<impl Read>,
        options: &Options,
        with_blocks: bool,
        with_containers: bool,
    ) -> Result<Self> {
        let (mut summary, mut scratch) = (Summary::default(), Scratch::default());
        while let Some(block) = reader.next_past_breaks()? {
            let (header, language) = (&block.header, block.header.built_in.name());
            summary.add_header(header);
            if with_blocks {
                let open: Vec<_> = header.open.iter().map(String::from_utf8_lossy).collect();
                summary.blocks.push(json!({
                    "index": block.number, "offset": summary.original, "size": header.size,
                    "compressed_offset": block.at, "compressed_size": block.bytes.len(),
                    "mode": mode_name(header.layout), "language": language, "open_elements": open,
                }));
            }
            summary.add_containers(&block, options, &mut scratch, with_containers)?;
            (summary.original, summary.block_count) = (summary.original + header.size as u64, block.number + 1);
        }
        (summary.compressed, summary.unfinished) = (reader.at, reader.breaks.take_error());
        Ok(summary)
    }

    fn add_header(&mut self, header: &Header) {
        self.modes.add(mode_name(header.layout));
        if header.layout != Layout::Unzipped {
            self.languages.add(header.built_in.name());
            self.encodings.add(header.transcoding.encoding().name());
        }
        header.dictionary.into_iter().for_each(|id| self.dictionaries.add(&format!("{id:08x}")));
        self.lossy |= header.lossy;
        self.version = self.version.max(Some(header.version()));
    }

    fn add_containers(&mut self, block: &Block, options: &Options, scratch: &mut Scratch, decode: bool) -> Result<()> {
        let (path, coders, mut rows) = match block.header.layout {
            Layout::Stored => ("(stored)", vec![None], Vec::new()),
            Layout::Syl(coder) => ("(data and structure)", vec![Some(coder)], Vec::new()),
            Layout::Text(coder) => ("(text)", vec![Some(coder)], Vec::new()),
            Layout::Unzipped => {
                for part in block.parts()?.0 {
                    self.add_header(&part.header);
                    self.add_containers(&part, options, scratch, decode)?;
                }
                let record = self.containers.entry("(how it was zipped)".into()).or_default();
                (record.codec, record.after) = ("-".into(), record.after + block.parts()?.1.len() as u64);
                return Ok(());
            }
            Layout::Xmill => {
                // A directory is coded with no dictionary, so it can be read without the user's.
                let header = Header { dictionary: block.header.dictionary.filter(|_| decode), ..block.header.clone() };
                let (coders, rows) = Block { header, bytes: block.bytes.clone(), ..*block }.open(
                    &options.reading,
                    scratch,
                    |setting, toolkit| {
                        let (directory, body) = xmill::read_directory(block.payload(), toolkit, setting.limits)?;
                        let contents = xmill::ColumnReader::new(&directory, body, setting.codecs, setting.limits)?;
                        Ok((contents.coders(), if decode { contents.rows(toolkit, setting.open)? } else { Vec::new() }))
                    },
                )?;
                ("(structure)", coders, rows)
            }
        };
        coders.iter().for_each(|&coder| self.coders.add(coder_name(coder)));
        let before = (block.header.size as u64).saturating_sub(rows.iter().map(|row| row.before).sum());
        let after = (block.bytes.len() as u64).saturating_sub(rows.iter().map(|row| row.after).sum());
        rows.push(Row {
            path: path.into(),
            codec: "-".into(),
            coders: coders.into_iter().take(1).collect(),
            before,
            after,
        });
        for row in rows {
            let container = self
                .containers
                .entry(row.path)
                .or_insert_with(|| Container { codec: row.codec, ..Container::default() });
            row.coders.into_iter().for_each(|coder| container.coders.add(coder_name(coder)));
            container.before += row.before;
            container.after += row.after;
        }
        Ok(())
    }

    /// With their paths, the largest first.
    pub fn containers(&self) -> Vec<(&String, &Container)> {
        let mut containers: Vec<_> = self.containers.iter().collect();
        containers.sort_by_key(|(_, container)| std::cmp::Reverse((container.after, container.before)));
        containers
    }
}
