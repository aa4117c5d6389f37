//! The bytes of one member, for `decompress --member` and `--unpack`.

use std::io::{self, Read};

use crate::api::{Members, Options};
use crate::base::error::{Error, Result};
use crate::input::members::{Census, is_own_file};

/// If several members have the name, they follow each other, as with `tar -O` and `unzip -p`.
pub struct Extraction<R> {
    members: Members<R>,
    is_named: bool,
    /// How many members it has come to.
    pub count: usize,
    has_ended: bool,
    /// What an archive of just this file holds beside it.
    pub leftover: Option<&'static str>,
}

fn census(members: &mut Members<impl Read>) -> Result<Census> {
    members.next().transpose()?.map_or_else(|| Ok(Census::default()), |_| members.0.census())
}

pub fn has_one_file(input: impl Read, options: &Options) -> bool {
    census(&mut Members::with_options(input, options)).is_ok_and(|census| census.files == 1)
}

impl<R: Read> Extraction<R> {
    /// With no `name`, the archive must have just one file.
    pub fn open(input: R, name: Option<&[u8]>, options: &Options) -> Result<Self> {
        let (members, leftover) = if let Some(name) = name {
            (Members::named(input, name, options), None)
        } else {
            let mut members = Members::with_options(input, options);
            let Census { files, leftover } = census(&mut members)?;
            if files != 1 {
                let advice = "name one with --member, as `info --members` lists them, or leave out --unpack";
                return Err(Error::invalid(format!("it has {files} members; {advice}")));
            }
            (members, leftover)
        };
        let mut extraction = Extraction { members, is_named: name.is_some(), count: 0, has_ended: false, leftover };
        extraction.advance().map(|()| extraction)
    }

    fn advance(&mut self) -> Result<()> {
        let is_named = self.is_named;
        let next = self.members.find(|member| is_named || member.as_ref().map_or(true, is_own_file)).transpose()?;
        self.count += usize::from(next.is_some());
        self.has_ended = next.is_none();
        Ok(())
    }
}

impl<R: Read> Read for Extraction<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.has_ended && !buffer.is_empty() {
            match self.members.read(buffer)? {
                0 => self.advance()?,
                count => return Ok(count),
            }
        }
        Ok(0)
    }
}
