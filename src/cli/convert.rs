//! `compress`, `decompress` and `test`: from one input file to its output, safely.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::args::Flags;
use super::input::{Input, is_stdin};
use super::members::{self, Named};
use super::output::{Output, Target, followed};
use super::report::{Failure, Reporter, name, ratio};
use super::stream::Spare;
use super::temporary::folder_of;
use super::{naming, removal, stream};
use crate::api::Options;
use crate::base::error::{self, Error};
use crate::base::paths::{is_regular, is_special};
use crate::base::signature::{Packing, Signature, TELLING_BYTES};
use crate::base::unpack::unpacked;
use crate::frame::header::MAGIC;
use crate::frame::reader::BlockReader;
use crate::frame::salvage::salvage;

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Compress,
    Decompress,
    Test,
}

pub struct Conversion<'a> {
    pub action: Action,
    pub flags: &'a Flags,
    pub options: Options,
    pub reporter: &'a Reporter,
    /// Each output so far that could be overwritten or met again, with its input.
    pub written: Mutex<HashMap<PathBuf, PathBuf>>,
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// One name for a file, however its folder was reached.
fn full_name(path: &Path) -> Option<PathBuf> {
    let path = followed(path).ok()?;
    // Some of Windows' virtual drives have no canonical names.
    let folder = folder_of(&path).canonicalize().or_else(|_| std::path::absolute(folder_of(&path)));
    let full = folder.ok()?.join(path.file_name()?);
    // As a rule, these systems take names that differ only in case for one.
    Some(if cfg!(any(windows, target_os = "macos")) { full.to_string_lossy().to_lowercase().into() } else { full })
}

/// Refuses to replace the dictionary in use.
pub fn spare_dictionary(flags: &Flags, output: &Path) -> Result<(), Failure> {
    let is_it =
        |dictionary: &PathBuf| is_regular(output) && same_file::is_same_file(dictionary, output).unwrap_or(false);
    match flags.dict.as_ref().is_some_and(is_it) {
        true => Err(Failure::because(output, "the output is the dictionary in use")),
        false => Ok(()),
    }
}

/// What `compress` takes off its input first.
#[derive(Clone, Copy, PartialEq)]
enum Unpack {
    Nothing,
    Compressor,
    Archive,
}

/// What the start of an input to `compress` shows.
#[derive(Clone, Copy)]
struct Look {
    is_dictionary: bool,
    signature: Option<Signature>,
    unpack: Unpack,
}

impl Conversion<'_> {
    fn look(&self, path: &Path, input: &mut Input) -> error::Result<Look> {
        let dictionary = self.options.reading.dictionary.as_ref();
        let is_dictionary = dictionary.map_or(Ok(false), |own| input.holds(own.as_bytes()))?;
        let signature = Signature::of(input.peek(TELLING_BYTES, None)?);
        Ok(Look { is_dictionary, signature, unpack: self.unpacking(path, signature) })
    }

    fn member(&self) -> Option<&str> {
        self.flags.member.first().map(String::as_str)
    }

    fn unpacking(&self, path: &Path, signature: Option<Signature>) -> Unpack {
        match signature {
            _ if !self.flags.unpack => Unpack::Nothing,
            _ if self.member().is_some() => Unpack::Archive,
            Some(Signature::Packed(_)) => Unpack::Compressor,
            // The office files in a folder are no reason to stop.
            Some(Signature::Zip | Signature::SevenZip)
                if !self.flags.recursive || members::has_one_file(path, &self.unpacker()) =>
            {
                Unpack::Archive
            }
            _ => Unpack::Nothing,
        }
    }

    /// In `compress`, a low `--memory` lowers the threads and refuses nothing.
    fn unpacker(&self) -> Options {
        let mut options = self.options.clone().memory_limit(self.options.reading.memory_bytes().max(4 << 30));
        options.reading.progress = None;
        options
    }

    fn unpacked<'r>(&self, input: impl Read + 'r, path: &Path, unpack: Unpack) -> error::Result<Box<dyn Read + 'r>> {
        Ok(match unpack {
            Unpack::Nothing => Box::new(input),
            Unpack::Compressor => unpacked(input, self.unpacker().reading.memory_bytes())?,
            Unpack::Archive => Box::new(Named::open(input, path, self.member(), &self.unpacker())?),
        })
    }

    /// None is standard output.
    fn destination(&self, path: &Path, input: &mut Input, unpack: Unpack) -> Result<Option<PathBuf>, Failure> {
        let Flags { suffix, force, .. } = self.flags;
        let beside = match (&self.flags.output, naming::without_suffix(path, suffix)) {
            (Some(output), _) => return Ok((!is_stdin(output)).then(|| output.clone())),
            _ if self.flags.stdout || is_stdin(path) => return Ok(None),
            _ if self.member().is_some() => return Err(Failure::because(path, "--member needs -o FILE or -c")),
            (_, Some(original)) if self.action == Action::Decompress => original,
            (_, None) if self.action == Action::Decompress => {
                // What the file really is says more than its name.
                BlockReader::new(input).peek_header().map_err(|error| Failure::at(path, error))?;
                return Err(Failure::because(path, format!("its name does not end in {suffix}; use -o or -c")));
            }
            (_, Some(_)) if !force => {
                return Err(Failure::because(path, format!("already ends in {suffix}; use -f to compress it again")));
            }
            _ if unpack != Unpack::Nothing => naming::with_suffix(&naming::unpacked(path), suffix),
            _ => naming::with_suffix(path, suffix),
        };
        let Some(folder) = &self.flags.output_dir else { return Ok(Some(beside)) };
        let inside = naming::inside(folder, &beside);
        std::fs::create_dir_all(folder_of(&inside)).map_err(|error| Failure::at(folder_of(&inside), error))?;
        Ok(Some(inside))
    }

    pub fn has_written(&self, path: &Path) -> bool {
        self.action != Action::Compress
            && !lock(&self.written).is_empty()
            && full_name(path).is_some_and(|name| lock(&self.written).contains_key(&name))
    }

    /// Refuses to replace what another input of this run gave, which may be all that is left of that one.
    fn claim(&self, destination: &Path, source: &Path) -> Result<(), Failure> {
        let may_clash =
            self.flags.force || naming::has_suffix(destination, &self.flags.suffix) && self.action != Action::Compress;
        let Some(full) = (may_clash && !is_special(destination)).then(|| full_name(destination)).flatten() else {
            return Ok(());
        };
        match lock(&self.written).entry(full).or_insert_with(|| source.into()) {
            first if first == source || same_file::is_same_file(&first, source).unwrap_or(false) => Ok(()),
            first => {
                Err(Failure::because(source, format!("{} is already the output of {}", name(destination), name(first))))
            }
        }
    }

    fn open_input(&self, path: &Path) -> Result<Input, Failure> {
        let (flags, compresses) = (self.flags, self.action == Action::Compress);
        if !compresses && !flags.force && is_stdin(path) && io::stdin().is_terminal() {
            return Err(Failure::because(
                path,
                "compressed data is not read from a terminal; name a file, or see --help",
            ));
        }
        Input::open(path)
    }

    fn open_output(&self, path: &Path, input: &mut Input, unpack: Unpack) -> Result<Output, Failure> {
        let (force, compresses) = (self.flags.force, self.action == Action::Compress);
        if self.action == Action::Test {
            return Ok(Output::nowhere());
        }
        let destination = self.destination(path, input, unpack)?;
        if !force && destination.is_some() && input.metadata.is_some() && path.is_symlink() {
            return Err(Failure::because(path, "is a symbolic link; use -f to follow it"));
        }
        if compresses && !force && destination.is_none() && io::stdout().is_terminal() {
            return Err(Failure::because(
                path,
                "compressed data is not written to a terminal; use -f to force it, or see --help",
            ));
        }
        if let Some(destination) = &destination {
            spare_dictionary(self.flags, destination)?;
            self.claim(destination, path)?;
        }
        Output::open(destination.as_deref(), Some(input), force)
    }

    /// Gives the bytes read and written.
    pub fn convert(
        &self,
        path: &Path,
        options: &Options,
        single: bool,
        spare: &mut Spare,
    ) -> Result<(u64, u64), Failure> {
        let (flags, compresses) = (self.flags, self.action == Action::Compress);
        let failed =
            |error: Error| if compresses { Failure::strictly_at(path, error) } else { Failure::at(path, error) };
        let mut input = self.open_input(path)?;
        // A pipe may be slow to start, and what is wrong with the output should not wait for it.
        let early = (compresses && !is_stdin(path)).then(|| self.look(path, &mut input)).transpose().map_err(failed)?;
        if early.is_some_and(|look| look.is_dictionary) {
            self.reporter.remark(path, "skipped, since it is the dictionary in use");
            return Ok((0, 0));
        }
        let unpack = early.map_or(Unpack::Nothing, |look| look.unpack);
        let mut output = self.open_output(path, &mut input, unpack)?;
        let to_stdout = matches!(output.target, Target::Stdout(_));
        let read = if compresses {
            match early.map_or_else(|| self.look(path, &mut input), Ok).map_err(failed)? {
                // Whoever reads a pipe could not tell that nothing was stored.
                Look { is_dictionary: true, .. } => {
                    return Err(Failure::because(path, "is the dictionary in use, which cannot be packed with itself"));
                }
                look => self.compress(path, &mut input, look, &mut output, options, spare),
            }
        } else if let Some(member) = self.member() {
            self.take_member(path, &mut input, member, &mut output, options)
        } else if flags.salvage {
            self.salvage(path, &mut input, &mut output, options)
        } else if flags.force
            && to_stdout
            && !input.peek(MAGIC.len(), None).map_err(|error| failed(error.into()))?.starts_with(&MAGIC)
        {
            io::copy(&mut input, &mut output).map_err(Error::from)
        } else {
            stream::decompress(&mut input, &mut output, options, flags.blocks.clone(), spare)
        };
        let sizes = (read.map_err(failed)?, output.count);

        let removed = match (&input.file, &input.metadata, &output.target) {
            (Some(source), Some(metadata), Target::File(result, _)) if flags.rm => {
                self.verify(path, unpack, source, result.file(), options).map_err(failed)?;
                Some((source, metadata))
            }
            _ => None,
        };
        output.commit(input.metadata.as_ref(), flags.force, removed.is_some())?;
        if let Some((source, metadata)) = removed {
            removal::remove_unchanged(path, source, metadata)
                .map_err(|error| Failure::because(path, format!("not removed: {error}")))?;
        } else if flags.rm && !is_stdin(path) && self.action != Action::Test {
            self.reporter.remark(path, "kept, since --rm works only from one regular file to another");
        }
        if self.reporter.verbose || single && self.reporter.watched && !to_stdout {
            self.report(&name(path), sizes.0, sizes.1);
        }
        Ok(sizes)
    }

    fn compress(
        &self,
        path: &Path,
        input: &mut Input,
        Look { signature, unpack, .. }: Look,
        output: &mut Output,
        options: &Options,
        spare: &mut Spare,
    ) -> error::Result<u64> {
        let hint = match signature.filter(|_| unpack == Unpack::Nothing) {
            Some(Signature::Packed(Packing::Gzip)) if options.request.unzips() => Some(
                "the gzip file is kept bit for bit; with --unpack, what it holds can be split and read more quickly"
                    .into(),
            ),
            Some(Signature::Packed(packing)) => {
                Some(format!("{} data hardly shrinks; --unpack compresses what it holds", packing.name()))
            }
            Some(other @ Signature::Unreadable(_)) if self.flags.unpack => {
                Some(format!("--unpack cannot open {}, so it is compressed as it is", other.description()))
            }
            Some(Signature::Zip | Signature::SevenZip) if self.flags.unpack => {
                Some("it is not an archive of just one file, so it is compressed as it is".into())
            }
            Some(Signature::SevenZip) => Some("a 7z archive hardly shrinks; --unpack compresses a member of it".into()),
            _ => None,
        };
        hint.iter().for_each(|hint: &String| self.reporter.remark(path, hint));
        stream::compress(&mut self.unpacked(input, path, unpack)?, is_stdin(path), output, options, spare)
    }

    /// Gives the size of the input, if it has one.
    fn take_member(
        &self,
        path: &Path,
        input: &mut Input,
        member: &str,
        output: &mut Output,
        options: &Options,
    ) -> error::Result<u64> {
        let size = input.metadata.as_ref().map_or(0, std::fs::Metadata::len);
        let mut named = Named::open(input, path, Some(member), options)?;
        io::copy(&mut io::BufReader::with_capacity(128 << 10, &mut named), output)?;
        if named.count > 1 {
            self.reporter.remark(path, &format!("{} members have that name, and are written in turn", named.count));
        }
        Ok(size)
    }

    fn verify(
        &self,
        path: &Path,
        unpack: Unpack,
        mut source: &File,
        mut result: &File,
        options: &Options,
    ) -> error::Result<()> {
        source.rewind()?;
        result.rewind()?;
        let mut options = options.clone();
        options.reading.progress = None;
        if self.action != Action::Compress {
            return stream::verify(source, result, &options);
        }
        let options = options.clone().threads(options.encoder_threads()).memory_limit(u64::MAX);
        stream::verify(result, self.unpacked(source, path, unpack)?, &options)
    }

    /// Fails if nothing is recovered, so that the target stays as it is.
    fn salvage(&self, path: &Path, input: &mut Input, output: &mut Output, options: &Options) -> error::Result<u64> {
        let salvaged = salvage(input, output, &options.reading)?;
        match salvaged.first_fault {
            Some(error @ (Error::NotCompressed { .. } | Error::WrongDictionary { .. } | Error::MemoryLimit { .. }))
                if output.count == 0 =>
            {
                return Err(error);
            }
            Some(error) if output.count == 0 => {
                return Err(Error::invalid(format!("nothing can be recovered: {error}")));
            }
            Some(error) => self.reporter.fail(&format!("{}: {error}", name(path))),
            None => {}
        }
        for loss in salvaged.losses {
            let range = loss.end.map_or(format!("from {} to the end of that document", loss.start), |end| {
                format!("{}..{end}", loss.start)
            });
            self.reporter.fail(&format!("{}: lost bytes {range}", name(path)));
        }
        Ok(salvaged.read)
    }

    pub fn report(&self, what: &str, read: u64, written: u64) {
        let (original, compressed) = if self.action == Action::Compress { (read, written) } else { (written, read) };
        let verdict = if self.action == Action::Test { ", ok" } else { "" };
        self.reporter
            .line(&format!("{what}: {read} -> {written} bytes, ratio {:.2}{verdict}", ratio(original, compressed)));
    }
}
