//! `compress`, `decompress` and `test`: from one input file to its output, safely.

use std::fs::File;
use std::io::{self, IsTerminal, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::args::Flags;
use super::extract::Extraction;
use super::guard::Guard;
use super::input::{Input, options_for};
use super::live::LiveEncoder;
use super::naming::{self, folder_of, is_stdin};
use super::output::{Output, Target};
use super::report::{Failure, Reporter, escaped, name, ratio};
use super::stream::Spare;
use super::unpack::{self, Unpack};
use super::{damage, removal, stream};
use crate::api::Options;
use crate::base::error::{self, Error};
use crate::frame::header::MAGIC;
use crate::frame::reader::BlockReader;
use crate::input::salvage;
use crate::input::sniff::{Signature, TELLING_BYTES};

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
    pub guard: &'a Guard,
}

/// What the start of an input to `compress` shows.
#[derive(Clone, Copy)]
struct Look {
    is_dictionary: bool,
    signature: Option<Signature>,
    unpack: Unpack,
}

/// An output that is worth keeping.
struct Converted {
    read: u64,
    /// Why it does not stand for all of its source.
    shortfall: Option<String>,
}

impl Converted {
    fn whole(read: u64) -> Self {
        Converted { read, shortfall: None }
    }
}

impl Conversion<'_> {
    fn look(&self, path: &Path, input: &mut Input) -> error::Result<Look> {
        let dictionary = self.options.reading.dictionaries.for_compressing();
        let is_dictionary = dictionary.map_or(Ok(false), |own| input.holds(own.as_bytes()))?;
        // A quiet log's first bytes must not wait for more.
        let wanted = if self.flush_timeout(input).is_some() && !self.flags.unpack { 1 } else { TELLING_BYTES };
        let signature = Signature::of(input.peek(wanted, None)?);
        Ok(Look { is_dictionary, signature, unpack: Unpack::of(path, signature, self.flags, &self.options) })
    }

    fn member(&self) -> Option<&[u8]> {
        self.flags.member.first().map(|name| name.as_encoded_bytes())
    }

    fn flush_timeout(&self, input: &Input) -> Option<Duration> {
        self.flags.flush_timeout.filter(|&time| time > 0 && input.may_stall()).map(Duration::from_millis)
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
                BlockReader::new(&self.options.reading).peek_header(input).map_err(|error| Failure::at(path, error))?;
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
            return Ok(Output::default());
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
        // Any other output can neither be overwritten nor be met as an input.
        let may_clash = |output: &&Path| force || !compresses && naming::has_suffix(output, &self.flags.suffix);
        destination.as_deref().filter(may_clash).map_or(Ok(()), |output| self.guard.claim(output, path))?;
        Output::open(destination.as_deref(), input.metadata.is_some(), force, self.guard)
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
        if compresses && self.guard.is_base(path) {
            return Err(Failure::because(path, "is the base, and a patch of itself would hold none of it"));
        }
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
        let converted = if compresses {
            match early.map_or_else(|| self.look(path, &mut input), Ok).map_err(failed)? {
                // Whoever reads a pipe could not tell that nothing was stored.
                Look { is_dictionary: true, .. } => {
                    return Err(Failure::because(path, "is the dictionary in use, which cannot be packed with itself"));
                }
                look => self.compress(path, &mut input, look, &mut output, options, spare),
            }
        } else {
            self.decompress(path, &mut input, &mut output, options, spare)
        };
        let Converted { read, shortfall } = converted.map_err(failed)?;
        let sizes = (read, output.count);

        let is_whole = shortfall.is_none();
        let reason_to_keep = shortfall.or_else(|| flags.rm.then(|| self.guard.reason_to_keep(path)).flatten());
        let removed = match (&input.file, &input.metadata, &output.target) {
            (Some(source), Some(metadata), Target::File(result, _)) if flags.rm && reason_to_keep.is_none() => {
                self.verify(path, unpack, source, result.file(), options).map_err(failed)?;
                Some((source, metadata))
            }
            _ => None,
        };
        output.commit(input.metadata.as_ref(), removed.is_some())?;
        if let Some((source, metadata)) = removed {
            removal::remove_unchanged(path, source, metadata)
                .map_err(|error| Failure::because(path, format!("not removed: {error}")))?;
        } else if flags.rm && !is_stdin(path) && self.action != Action::Test {
            match reason_to_keep {
                Some(reason) => return Err(Failure::because(path, format!("not removed: {reason}"))),
                None => self.reporter.remark(path, "kept, since --rm works only from one regular file to another"),
            }
        }
        if self.reporter.verbose || single && self.reporter.watched && !to_stdout {
            self.report(&name(path), sizes, is_whole);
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
    ) -> error::Result<Converted> {
        let as_it_is = signature.filter(|_| unpack == Unpack::Nothing);
        if let Some(hint) = as_it_is.and_then(|signature| unpack::hint(signature, self.flags, options)) {
            self.reporter.remark(path, &hint);
        }
        let (read, leftover) = if let Some(timeout) = self.flush_timeout(input) {
            output.publish()?;
            let encoder = LiveEncoder::new(output, options, timeout);
            let mut unpacked = unpack.open(encoder.watch(input), path, self.member(), &self.options)?;
            (encoder.compress(&mut unpacked)?, unpacked.leftover())
        } else {
            let mut unpacked = unpack.open(input, path, self.member(), &self.options)?;
            let (read, unindexed) = stream::compress(&mut unpacked, is_stdin(path), output, options, spare)?;
            for own in unindexed {
                self.reporter.remark(path, &format!("has no value of {} that can be indexed", escaped(&own)));
            }
            (read, unpacked.leftover())
        };
        let shortfall = leftover.map(|what| format!("it also has {what}, which --unpack leaves out"));
        shortfall.iter().filter(|_| !self.flags.rm).for_each(|warning| self.reporter.remark(path, warning));
        Ok(Converted { read, shortfall })
    }

    fn decompress(
        &self,
        path: &Path,
        input: &mut Input,
        output: &mut Output,
        options: &Options,
        spare: &mut Spare,
    ) -> error::Result<Converted> {
        let (flags, is_test) = (self.flags, self.action == Action::Test);
        if let Some(member) = self.member() {
            return self.take_member(path, input, member, output, options).map(Converted::whole);
        }
        let names_members = is_test && flags.blocks.is_none();
        // A pipe cannot be read again, once it has turned out to be damaged.
        if flags.salvage || names_members && input.metadata.is_none() && stream::starts_a_tar(input)? {
            let saved = (!is_test).then_some(&mut *output as &mut dyn Write);
            let damage = salvage::salvage(
                input,
                options_for(path, options).origin().file.as_ref(),
                saved,
                &options.reading.afresh(),
            )?;
            output.count = output.count.max(damage.recovered);
            damage::report(&damage, path, !is_test, self.reporter);
            let shortfall = (!damage.losses.is_empty()).then(|| "it is damaged".into());
            return Ok(Converted { read: damage.read, shortfall });
        }
        let may_pass_through = flags.force && matches!(output.target, Target::Stdout(_));
        if may_pass_through && !input.peek(MAGIC.len(), None)?.starts_with(&MAGIC) {
            return Ok(Converted::whole(io::copy(input, output)?));
        }
        match stream::decompress(input, output, options, flags.blocks.clone(), spare) {
            Ok((read, None)) => Ok(Converted::whole(read)),
            Ok((read, Some(unfinished))) => {
                self.reporter.fail(&format!("{}: {unfinished}", name(path)));
                Ok(Converted { read, shortfall: Some("a part of it is unfinished".into()) })
            }
            Err(error @ (Error::Checksum { .. } | Error::Damaged { .. } | Error::Truncated { .. }))
                if names_members && input.metadata.is_some() =>
            {
                input.seek(0)?;
                let Some(damage) = salvage::examine_tar(input, &options.reading.uncounted().afresh())? else {
                    return Err(error);
                };
                let damage = salvage::Damage { first_fault: Some(error), losses: Vec::new(), ..damage };
                damage::report(&damage, path, false, self.reporter);
                Ok(Converted { read: damage.read, shortfall: Some("it is damaged".into()) })
            }
            Err(error) => Err(error),
        }
    }

    /// Gives the size of the input, if it has one.
    fn take_member(
        &self,
        path: &Path,
        input: &mut Input,
        member: &[u8],
        output: &mut Output,
        options: &Options,
    ) -> error::Result<u64> {
        let size = input.metadata.as_ref().map_or(0, std::fs::Metadata::len);
        let mut named = Extraction::open(input, Some(member), &options_for(path, options))?;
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
        options.reading = options.reading.uncounted();
        if self.action != Action::Compress {
            return stream::verify(source, result, &options);
        }
        let options = options.clone().threads(options.encoder_threads()).memory_limit(u64::MAX);
        stream::verify(result, unpack.open(source, path, None, &self.options)?, &options)
    }

    pub fn report(&self, what: &str, (read, written): (u64, u64), is_sound: bool) {
        let (original, compressed) = if self.action == Action::Compress { (read, written) } else { (written, read) };
        let verdict = if self.action == Action::Test && is_sound { ", ok" } else { "" };
        self.reporter
            .line(&format!("{what}: {read} -> {written} bytes, ratio {:.2}{verdict}", ratio(original, compressed)));
    }
}
