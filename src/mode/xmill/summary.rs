//! What each container of a block holds and costs, for `info -v`.

use super::directory::Location;
use super::join::ColumnReader;
use crate::base::error::Decoded;
use crate::coder::CoderId;
use crate::coder::Toolkit;

pub struct Row {
    pub path: String,
    pub codec: String,
    /// Those of its streams, with `None` for stored bytes.
    pub coders: Vec<Option<CoderId>>,
    pub before: u64,
    /// A pack that containers share is shared out by their sizes in it.
    pub after: u64,
}

impl ColumnReader<'_> {
    /// A row for each container. What they leave of a block is its structure.
    pub fn rows(mut self, toolkit: &mut Toolkit<'_>) -> Decoded<Vec<Row>> {
        let values = self.all_values(toolkit)?;
        let directory = &self.directory;
        let implied = directory.tables.implied_paths(directory.containers.len());
        let path = |container: u32| {
            let stated = &directory.containers[container as usize].path;
            String::from_utf8_lossy(if stated.is_empty() { &implied[container as usize] } else { stated }).into_owned()
        };
        let pack_sizes: Vec<usize> = directory.packs.iter().map(|pack| pack.lengths.iter().sum()).collect();
        let share = |place: &Location| {
            directory.packs[place.pack].coded_size as u64 * place.size as u64 / pack_sizes[place.pack] as u64
        };
        let rows = directory.containers.iter().zip(&values.columns).enumerate().map(|(own, (entry, column))| {
            let streams = || entry.streams.iter().filter(|place| place.size > 0);
            Row {
                path: path(own as u32),
                codec: entry.codec.describe(&path),
                coders: streams().map(|place| directory.packs[place.pack].method.coder).collect(),
                before: column.iter().map(|value| value.len() as u64).sum(),
                after: streams().map(share).sum(),
            }
        });
        Ok(rows.collect())
    }

    /// The coder of each pack. The structure's is the first.
    pub fn coders(&self) -> Vec<Option<CoderId>> {
        self.directory.packs.iter().map(|pack| pack.method.coder).collect()
    }
}
