//! `--salvage`, and what `test` says of a damaged tar.

mod filled;
mod tar;

use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use super::input::Input;
use super::report::{Reporter, name};
use super::spool::Spool;
use crate::base::error::{Error, Result};
use crate::events::warnings::shown_name;
use crate::frame::Reading;
use crate::frame::salvage::{Loss, Piece, Salvager};
use filled::Filled;
use tar::Hurt;

#[derive(Default)]
pub struct Damage {
    first_fault: Option<Error>,
    pub losses: Vec<Loss>,
    hurt: Vec<Hurt>,
    /// The bytes of the input, and those of the original that are intact.
    pub read: u64,
    pub recovered: u64,
}

impl Damage {
    fn of_tar(stream: Filled<'_, impl Read>, hurt: Vec<Hurt>) -> Self {
        let lost: u64 = stream.losses.iter().filter_map(|loss| Some(loss.end? - loss.start)).sum();
        let (read, recovered) = (stream.salvager.consumed(), stream.position - lost);
        Damage { first_fault: stream.salvager.first_fault, losses: stream.losses, hurt, read, recovered }
    }

    /// Fails if nothing is recovered, so that the target stays as it is. `is_saved` is whether there is any output.
    pub fn report(&mut self, path: &Path, is_saved: bool, reporter: &Reporter) -> Result<()> {
        let fail = |message: String| reporter.fail(&format!("{}: {message}", name(path)));
        match self.first_fault.take() {
            Some(error @ (Error::NotCompressed { .. } | Error::WrongDictionary { .. } | Error::MemoryLimit { .. }))
                if self.recovered == 0 =>
            {
                return Err(error);
            }
            Some(error) if self.recovered == 0 => {
                return Err(Error::invalid(format!("nothing can be recovered: {error}")));
            }
            Some(error) => fail(error.to_string()),
            None => {}
        }
        for Loss { start, end } in &self.losses {
            fail(match end {
                Some(end) => format!("lost bytes {start}..{end}"),
                None => format!("lost bytes from {start} to the end of that document"),
            });
        }
        self.report_members(path, is_saved, reporter);
        Ok(())
    }

    pub fn report_members(&self, path: &Path, is_saved: bool, reporter: &Reporter) {
        let shown = |name: &[u8]| shown_name(&String::from_utf8_lossy(name));
        for hurt in &self.hurt {
            let what = match &hurt.name {
                Some(name) => format!("member `{}` is damaged", shown(name)),
                None => format!("any members that start in bytes {:?} have lost their headers", hurt.extent()),
            };
            let saved =
                if is_saved { format!("; what is left is in `{}`", shown(&hurt.new_name())) } else { "".into() };
            reporter.fail(&format!("{}: {what}{saved}", name(path)));
        }
    }
}

/// What is wrong with `input`, if it holds a tar.
pub fn examine_tar(input: impl Read, reading: &Reading) -> Result<Option<Damage>> {
    let mut stream = Filled::new(Salvager::new(input, reading));
    Ok(tar::survey(&mut stream)?.map(|hurt| Damage::of_tar(stream, hurt)))
}

/// Writes the intact blocks one after another.
fn join_intact(input: impl Read, output: &mut dyn Write, reading: &Reading) -> Result<Damage> {
    let (mut salvager, mut damage) = (Salvager::new(input, reading), Damage::default());
    while let Some(piece) = salvager.next()? {
        match piece {
            Piece::Intact { bytes, .. } => {
                output.write_all(&bytes)?;
                damage.recovered += bytes.len() as u64;
            }
            Piece::Lost(loss) => damage.losses.push(loss),
        }
    }
    Ok(Damage { read: salvager.consumed(), first_fault: salvager.first_fault, ..damage })
}

/// Writes what can be read, if there is an `output`. A tar is read twice, since a header comes before its member's damage.
pub fn salvage(input: &mut Input, output: Option<&mut dyn Write>, reading: &Reading) -> Result<Damage> {
    let quietly = &Reading { progress: None, ..reading.clone() };
    let (of_tar, again): (_, Box<dyn Read>) = if input.metadata.is_some() {
        let of_tar = examine_tar(&mut *input, quietly)?;
        input.seek(0)?;
        (of_tar, Box::new(input))
    } else {
        let mut spool = Spool::new(input)?;
        (examine_tar(&mut spool, quietly)?, Box::new(spool.again()?))
    };
    match (of_tar, output) {
        (Some(damage), Some(output)) => {
            let mut output = BufWriter::with_capacity(128 << 10, output);
            tar::write_renamed(&mut Filled::new(Salvager::new(again, reading)), &damage.hurt, &mut output)?;
            output.flush()?;
            Ok(damage)
        }
        (Some(damage), None) => Ok(damage),
        (None, output) => join_intact(again, output.unwrap_or(&mut io::sink()), reading),
    }
}
