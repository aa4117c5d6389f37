//! The command. It is the only part that prints.

mod args;
mod convert;
mod explain;
mod info;
mod input;
mod output;
mod query;
mod report;
mod settings;
mod stream;
mod summary;
mod temporary;
mod train;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::Ordering::Relaxed;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

use crate::query::{Form, Query};
use args::{Arguments, COMPRESSING, Command, DECOMPRESSING, OUTPUT};
use convert::{Action, Conversion};
use input::{Input, Search, has_suffix};
use report::{Failure, Reporter};

const WRONG_USAGE: u8 = 2;

/// Runs the command with the process's arguments.
pub fn main() -> ExitCode {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) if error.kind() == ErrorKind::DisplayHelp => {
            tidy_command().try_get_matches().err().unwrap_or(error).exit()
        }
        Err(error) if !error.use_stderr() => error.exit(),
        Err(error) => {
            let message = error.to_string();
            let parts = message
                .lines()
                .map(str::trim)
                .take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
            let cause = parts.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ");
            let _ = writeln!(io::stderr(), "xmlsyl: {}; see --help", cause.trim_start_matches("error: "));
            return ExitCode::from(WRONG_USAGE);
        }
    };
    let reporter = Reporter::new(&arguments.flags);
    let result = run(&arguments, &reporter);
    reporter.clear();
    if let Err(Failure::Usage(message) | Failure::Failed(message)) = &result {
        reporter.fail(message);
    }
    ExitCode::from(if matches!(result, Err(Failure::Usage(_))) {
        WRONG_USAGE
    } else {
        reporter.failed.load(Relaxed).into()
    })
}

/// The grammar, with each subcommand showing only the flags that mean something to it.
fn tidy_command() -> clap::Command {
    let mut command = Arguments::command();
    command.build();
    command.mut_subcommands(|subcommand| {
        let (headings, ids): (&[&str], &[&str]) = match subcommand.get_name() {
            "compress" => (&[OUTPUT, COMPRESSING], &[]),
            "decompress" => (&[OUTPUT, DECOMPRESSING], &[]),
            "test" => (&[DECOMPRESSING], &[]),
            "explain" => (&[], &["lang", "mode", "path", "settings"]),
            "train" => (&[], &["lang", "output", "force"]),
            _ => (&[], &["memory"]),
        };
        subcommand.mut_args(|flag| {
            let matters = flag.get_help_heading().is_none_or(|heading| headings.contains(&heading))
                || ids.contains(&flag.get_id().as_str());
            if matters { flag } else { flag.hide(true) }
        })
    })
}

fn run(arguments: &Arguments, reporter: &Reporter) -> Result<(), Failure> {
    let flags = &arguments.flags;
    let options = settings::options(flags)?;
    let convert =
        |action: Action, files: &[PathBuf]| Conversion { action, flags, options: options.clone(), reporter }.run(files);
    let search = |takes: fn(&Path) -> bool| Search { recursive: flags.recursive, sorted: true, takes };
    let Some(command) = &arguments.command else {
        let action = if arguments.test {
            Action::Test
        } else if arguments.decompress {
            Action::Decompress
        } else {
            Action::Compress
        };
        return convert(action, &arguments.inputs.files);
    };
    if arguments.decompress || arguments.test || !arguments.inputs.files.is_empty() {
        return Err(Failure::usage(
            "a subcommand goes first, and without -d or -t; write ./NAME for a file that is named like one",
        ));
    }
    if flags.output.is_some() && matches!(command, Command::Info { .. } | Command::Query { .. } | Command::Explain(_)) {
        return Err(Failure::usage("this subcommand prints to standard output, and takes no -o"));
    }
    let print = |text: &[u8]| io::stdout().write_all(text).map_err(|error| Failure::at(Path::new("(stdout)"), error));
    let mut text = Vec::new();
    match command {
        Command::Compress(inputs) => convert(Action::Compress, &inputs.files),
        Command::Decompress(inputs) => convert(Action::Decompress, &inputs.files),
        Command::Test(inputs) => convert(Action::Test, &inputs.files),
        Command::Info { inputs, json } => {
            print_each(search(has_suffix), &inputs.files, reporter, |path, input, out| {
                info::describe(path, input, out, &options, *json, flags.verbose)
            })
        }
        Command::Explain(inputs) => {
            print_each(search(|path| !has_suffix(path)), &inputs.files, reporter, |_, input, out| {
                explain::explain(input, out, &options)
            })
        }
        Command::Query { xpath, inputs, text, count } => {
            let form = if *count {
                Form::Nothing
            } else if *text {
                Form::Text
            } else {
                Form::Xml
            };
            let (query, labelled) =
                (Query::parse(xpath).map_err(Failure::usage)?, inputs.files.len() > 1 || flags.recursive);
            let printer = query::Printer { query, form, labelled, options: &options, reporter };
            let takes = |path: &Path| has_suffix(path) || path.extension().is_some_and(|extension| extension == "xml");
            print_each(search(takes), &inputs.files, reporter, |path, input, out| printer.print(path, input, out))
        }
        Command::Train(training) => train::train(training, flags, &options, reporter),
        Command::Completions { shell } => {
            clap_complete::generate(*shell, &mut tidy_command(), "xmlsyl", &mut text);
            print(&text)
        }
        Command::Man => {
            clap_mangen::Man::new(tidy_command()).render(&mut text).map_err(Failure::usage)?;
            print(&text)
        }
    }
}

/// Calls `print` for each file in turn. One failure does not stop the rest.
fn print_each(
    search: Search,
    files: &[PathBuf],
    reporter: &Reporter,
    print: impl Fn(&Path, Input, &mut dyn Write) -> crate::Result<()>,
) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    for path in search.files(files) {
        let printed = path.and_then(|path| {
            let printed = print(&path, Input::open(&path)?, &mut out);
            out.flush().map_err(Into::into).and(printed).map_err(|error| Failure::at(&path, error))
        });
        match printed {
            Err(Failure::Failed(message)) => reporter.fail(&message),
            other => other?,
        }
    }
    Ok(())
}
