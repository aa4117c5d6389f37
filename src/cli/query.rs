//! `query`: prints the matches in one file.

use std::io::Write;
use std::path::Path;

use super::input::Input;
use super::report::{Reporter, name};
use crate::api::Options;
use crate::base::error::Result;
use crate::query::{Form, Query};

pub struct Printer<'a> {
    pub query: Query,
    pub form: Form,
    /// Whether each line starts with its file's name.
    pub labelled: bool,
    pub options: &'a Options,
    pub reporter: &'a Reporter,
}

impl Printer<'_> {
    pub fn print(&self, path: &Path, input: Input, out: &mut dyn Write) -> Result<()> {
        let label = if self.labelled { [path.as_os_str().as_encoded_bytes(), b":"].concat() } else { Vec::new() };
        let mut print = |text: &str| {
            text.split('\n').try_for_each(|line| {
                [&label[..], line.as_bytes(), b"\n"].iter().try_for_each(|part| out.write_all(part))
            })
        };
        let (mut matches, mut count) = (
            self.query.run(
                crate::base::unpack::Unpacked::new(input, self.options.reading.memory_bytes()),
                self.options,
                self.form,
            ),
            0u64,
        );
        for found in &mut matches {
            let found = found?;
            count += 1;
            if self.form != Form::Nothing {
                print(&found)?;
            }
        }
        if self.form == Form::Nothing {
            print(&count.to_string())?;
        }
        out.flush()?;
        if let Some(warning) = matches.warning() {
            self.reporter.note(&format!(
                "xmlsyl: {}: warning: not well-formed XML, so matches may be missing: {warning}",
                name(path)
            ));
        }
        Ok(())
    }
}
