//! Gets all that is intact out of a damaged file, and says what is not.

mod filled;
mod tar;

use std::io::{self, BufWriter, Read, Write};
use std::ops::Range;

use super::seekable::WholeFile;
use super::spool::Spool;
use crate::base::error::{Error, Result};
use crate::frame::Reading;
use crate::frame::salvage::{Loss, Piece, Salvager};
use filled::{Filled, add_loss};
use tar::Hurt;

/// A member of a tar that has lost bytes, or a stretch of a tar in which the headers are lost too.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DamagedMember {
    /// It is not known for such a stretch.
    pub name: Option<Vec<u8>>,
    /// The name that what is left has in the salvaged tar.
    pub saved_as: Vec<u8>,
    /// Where it lies in the tar, with its headers.
    pub bytes: Range<u64>,
}

/// What [`Options::salvage`](crate::Options::salvage) has found.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Damage {
    /// There is none if the file is sound.
    pub first_fault: Option<Error>,
    /// The bytes of the original that are gone.
    pub losses: Vec<Loss>,
    /// If the original is a tar, its members that are hurt.
    pub members: Vec<DamagedMember>,
    /// The bytes of the input that were read.
    pub read: u64,
    /// The bytes of the original that are intact.
    pub recovered: u64,
}

impl Damage {
    fn of_tar(stream: Filled<'_, impl Read>, hurt: &[Hurt]) -> Self {
        let lost: u64 = stream.losses.iter().filter_map(|loss| Some(loss.end? - loss.start)).sum();
        let member =
            |hurt: &Hurt| DamagedMember { name: hurt.name.clone(), saved_as: hurt.new_name(), bytes: hurt.extent() };
        Damage {
            read: stream.salvager.consumed(),
            recovered: stream.position - lost,
            members: hurt.iter().map(member).collect(),
            first_fault: stream.salvager.first_fault,
            losses: stream.losses,
        }
    }

    fn unless_total(mut self) -> Result<Self> {
        match self.first_fault.take_if(|_| self.recovered == 0) {
            None => Ok(self),
            Some(
                error @ (Error::NotCompressed { .. }
                | Error::WrongDictionary { .. }
                | Error::WrongBase { .. }
                | Error::MemoryLimit { .. }),
            ) => Err(error),
            Some(error) => Err(Error::invalid(format!("nothing can be recovered: {error}"))),
        }
    }
}

fn survey(input: &mut dyn Read, reading: &Reading) -> Result<Option<(Damage, Vec<Hurt>)>> {
    let mut stream = Filled::new(Salvager::new(input, reading));
    Ok(tar::survey(&mut stream)?.map(|hurt| (Damage::of_tar(stream, &hurt), hurt)))
}

/// What is wrong with `input`, if it holds a tar.
pub fn examine_tar(input: &mut dyn Read, reading: &Reading) -> Result<Option<Damage>> {
    Ok(survey(input, reading)?.map(|(damage, _)| damage))
}

/// Writes what is intact, one stretch after another.
fn join_intact(input: &mut dyn Read, output: &mut dyn Write, reading: &Reading) -> Result<Damage> {
    let (mut salvager, mut damage) = (Salvager::new(input, reading), Damage::default());
    let mut output = BufWriter::new(output);
    while let Some(piece) = salvager.next()? {
        match piece {
            Piece::Read { bytes, gaps, .. } => {
                let starts = [0].into_iter().chain(gaps.iter().map(|(gap, _)| gap.end));
                for (start, end) in starts.zip(gaps.iter().map(|(gap, _)| gap.start).chain([bytes.len()])) {
                    output.write_all(&bytes[start..end])?;
                    damage.recovered += (end - start) as u64;
                }
                gaps.into_iter().for_each(|(_, loss)| add_loss(&mut damage.losses, loss));
            }
            Piece::Lost(loss, _) => add_loss(&mut damage.losses, loss),
        }
    }
    output.flush()?;
    Ok(Damage { read: salvager.consumed(), first_fault: salvager.first_fault, ..damage })
}

/// Writes what can be read, if there is an `output`. A tar is read twice, since a header comes before its member's damage.
pub fn salvage(
    input: &mut dyn Read,
    file: Option<&WholeFile>,
    output: Option<&mut dyn Write>,
    reading: &Reading,
) -> Result<Damage> {
    let (of_tar, mut again): (_, Box<dyn Read>) = match file.and_then(WholeFile::open) {
        Some(file) => (survey(input, &reading.uncounted())?, Box::new(file)),
        None => {
            let mut spool = Spool::new(input)?;
            (survey(&mut spool, &reading.uncounted())?, Box::new(spool.again()?))
        }
    };
    let damage = match (of_tar, output) {
        (Some((damage, hurt)), Some(output)) => {
            let mut output = BufWriter::with_capacity(128 << 10, output);
            tar::write_renamed(&mut Filled::new(Salvager::new(again, reading)), &hurt, &mut output)?;
            output.flush().map(|()| damage)?
        }
        (Some((damage, _)), None) => damage,
        (None, output) => join_intact(&mut again, output.unwrap_or(&mut io::sink()), reading)?,
    };
    damage.unless_total()
}
