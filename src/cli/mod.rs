//! The command. It is the only part that prints.

mod args;
mod background;
mod batch;
mod convert;
mod damage;
mod explain;
mod extract;
mod guard;
mod help;
mod info;
mod input;
mod levels;
mod live;
mod manual;
mod naming;
mod opening;
mod output;
mod query;
mod quoting;
mod relevance;
mod removal;
mod report;
mod schema;
mod settings;
mod stream;
mod system;
mod table;
mod temporary;
mod train;
mod unpack;
mod walk;
mod wildcards;

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches};

use crate::input::paths;
use crate::work::placement;
use args::{Arguments, Command, Outlining};
use convert::{Action, Conversion};
use guard::{Guard, Wanted};
use input::{Search, print_each};
use naming::is_stdin;
use report::{Failure, Reporter};
pub use system::{Allocator, exit_for_lack_of_memory};

const WRONG_USAGE: u8 = 2;
const NO_MATCH: u8 = 3;

/// Runs the command with these `words`, of which the first is its name, and gives its exit status.
pub fn main(words: Vec<OsString>) -> u8 {
    system::obey_signals();
    system::with_full_stack(|| obey(words.clone()))
}

fn obey(words: Vec<OsString>) -> u8 {
    let words = levels::spelled_out(words);
    // In release 1.0, `xmlsyl help` compresses a file of that name.
    let has_help_file = words.iter().any(|word| word == "help") && is_users_file(Path::new("help"));
    let mut grammar = Arguments::command().disable_help_subcommand(has_help_file);
    let parsed = grammar
        .try_get_matches_from_mut(&words)
        .and_then(|matches| Ok((Arguments::from_arg_matches(&matches)?, matches)));
    let (mut arguments, matches) = match parsed {
        Ok(parsed) => parsed,
        Err(error) => return refuse(error, &words),
    };
    let reporter = Arc::new(Reporter::new(&arguments.flags));
    if let Some(words) = with_schema_as_a_file(&arguments, &words) {
        reporter
            .warn("`schema` is taken as the file of that name; add --json, or run the subcommand in another folder");
        return obey(words);
    }
    let task = matches.subcommand_name().unwrap_or(match arguments {
        Arguments { list: true, .. } => "list",
        Arguments { test: true, .. } => "test",
        Arguments { decompress: true, .. } => "decompress",
        _ => "compress",
    });
    let mut warnings = Vec::from_iter(relevance::idle_flags(&grammar, &matches, task, &arguments.flags));
    if let Some(subcommand) = matches.subcommand_name().and_then(|name| grammar.find_subcommand(name)) {
        let is_spelling = |word: &&OsString| subcommand.get_name_and_visible_aliases().iter().any(|name| word == name);
        // `test` prints nothing, so no `tee` has made its namesake.
        let exists =
            |path: &Path| is_users_file(path) || path.is_dir() || task == "test" && file_beside_streams(path).is_some();
        if let Some(word) = words.iter().skip(1).find(is_spelling).filter(|word| exists(Path::new(word))) {
            warnings.push(format!(
                "`{0}` is taken as the subcommand; write ./{0} for the file of that name",
                word.display()
            ));
        }
    } else if has_help_file {
        warnings.push("`help` is taken as the file of that name; --help shows the help".into());
    }

    if matches!(task, "compress" | "explain") && arguments.flags.dict.len() > 1 {
        warnings.push("only the last -D is used for compressing".into());
    }

    let mut lacks_match = false;
    let result = check_usage(&arguments).and_then(|()| {
        warnings.iter().for_each(|warning| reporter.warn(warning));
        if cfg!(windows) {
            wildcards::expand(arguments.files())?;
        }
        let guard = guard_for(task, &mut arguments)?;
        run(&arguments, &guard, &reporter, &mut lacks_match)
    });
    reporter.clear();
    if let Err(Failure::Usage(message) | Failure::Failed(message) | Failure::ShortOfMemory(message)) = &result {
        reporter.fail(message);
    }
    match (result, reporter.failed.load(Relaxed)) {
        (Err(Failure::Usage(_)), _) => WRONG_USAGE,
        (_, false) if lacks_match => NO_MATCH,
        (_, failed) => failed.into(),
    }
}

/// The file at `path`, unless the shell has made it for the run's own output, as for `> schema`.
fn file_beside_streams(path: &Path) -> Option<system::RegularFile> {
    let file = paths::is_regular(path).then(|| system::regular_file(path))??;
    let streams = [system::regular_stream(io::stdout()), system::regular_stream(io::stderr())];
    streams.iter().flatten().all(|stream| stream.id != file.id).then_some(file)
}

/// Whether a word that is also a subcommand names a file. An empty one may be that of `| tee schema`.
fn is_users_file(path: &Path) -> bool {
    let is_piped = system::regular_stream(io::stdout()).is_none() && !io::stdout().is_terminal();
    file_beside_streams(path).is_some_and(|file| file.size > 0 || !is_piped)
}

/// Up to release 1.1, `xmlsyl schema` compresses a file of that name, and `xmlsyl -r schema` a folder.
fn with_schema_as_a_file(arguments: &Arguments, words: &[OsString]) -> Option<Vec<OsString>> {
    let Some(Command::Schema(Outlining { row: None, json: false, .. })) = &arguments.command else { return None };
    let (place, path) = (words.iter().position(|word| word == "schema")?, Path::new("schema"));
    let is_input = is_users_file(path) || path.is_dir() && arguments.flags.recursive && place > 1;
    is_input.then(|| [&words[..place], &["./schema".into()], &words[place + 1..]].concat())
}

/// Prints the help or the version that was asked for, or else what is wrong, and gives the exit status.
fn refuse(error: clap::Error, words: &[OsString]) -> u8 {
    if !error.use_stderr() {
        let tidied = || help::explained(Arguments::command()).try_get_matches_from(words).err();
        let _ = (error.kind() == ErrorKind::DisplayHelp).then(tidied).flatten().unwrap_or(error).print();
        return 0;
    }
    let message = error.to_string();
    let parts =
        message.lines().map(str::trim).take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
    let cause = parts.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ");
    let _ = writeln!(io::stderr(), "xmlsyl: {}; see --help", cause.trim_start_matches("error: "));
    WRONG_USAGE
}

fn check_usage(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { command: Some(command), flags, .. } = arguments else { return Ok(()) };
    if arguments.compress
        || arguments.decompress
        || arguments.test
        || arguments.list
        || !arguments.inputs.files.is_empty()
    {
        return Err(Failure::usage(
            "a subcommand goes first, and without -z, -d, -t or -l; write ./NAME for a file that is named like one",
        ));
    }
    match command {
        _ if flags.output.is_none() => {}
        Command::Query(asking) if asking.parquet => {}
        Command::Query(_) => {
            return Err(Failure::usage("query prints to standard output, and takes no -o but with --parquet"));
        }
        Command::Info { .. } | Command::Explain(_) | Command::Schema(_) => {
            return Err(Failure::usage("this subcommand prints to standard output, and takes no -o"));
        }
        _ => {}
    }
    Ok(())
}

/// The guard of a run of the subcommand `task`. It has been told of standard output, if the run writes there.
fn guard_for(task: &str, arguments: &mut Arguments) -> Result<Guard, Failure> {
    let mut named = arguments.files().clone();
    let flags = &arguments.flags;
    match &arguments.command {
        Some(Command::Train(training)) => named.extend(training.vocabulary.iter().cloned()),
        Some(Command::Completions { .. } | Command::Man) => {}
        _ if named.is_empty() => named.push("-".into()),
        _ => {}
    }
    let wanted = match task {
        "train" => Wanted::Samples,
        _ if !flags.recursive => Wanted::Nothing,
        "query" | "schema" => Wanted::Xml,
        "compress" | "explain" => Wanted::Uncompressed(flags.suffix.clone()),
        _ => Wanted::Compressed(flags.suffix.clone()),
    };
    let writes_stdout = match (task, &flags.output) {
        ("test" | "train", _) => false,
        ("compress" | "decompress" | "query", Some(output)) => is_stdin(output),
        ("compress" | "decompress", None) => flags.stdout || named.iter().any(|path| is_stdin(path)),
        _ => true,
    };
    if matches!(task, "compress" | "explain") && flags.dict.last().is_some_and(|path| paths::is_folder(path)) {
        return Err(Failure::usage("-D names a folder, and compressing takes one dictionary"));
    }
    if task == "compress" && !flags.patch_from.is_empty() {
        if flags.patch_from.iter().all(|path| paths::is_folder(path)) {
            return Err(Failure::usage("--patch-from names a folder, and a patch is made from one file"));
        } else if flags.drop_whitespace {
            return Err(Failure::usage("--patch-from cannot be used with --drop-whitespace"));
        }
    }
    let guard = Guard::new(named, wanted);
    if writes_stdout {
        guard.allow_stdout()?;
    }
    Ok(guard)
}

fn run(arguments: &Arguments, guard: &Guard, reporter: &Arc<Reporter>, lacks_match: &mut bool) -> Result<(), Failure> {
    let flags = &arguments.flags;
    let options = settings::options(flags, guard)?;
    system::keep_spare_memory(flags.memory.is_none());
    placement::allow();
    let convert = |action: Action| {
        let (mut options, watcher) = (options.clone(), Arc::clone(reporter));
        if reporter.watched {
            options = options.progress(move |bytes| {
                watcher.advance(bytes);
                ControlFlow::Continue(())
            });
        }
        Conversion { action, flags, options, reporter, guard }.run()
    };
    let search = Search::new(guard);
    let Some(command) = &arguments.command else {
        return match arguments {
            Arguments { list: true, .. } => {
                let mut listing = info::Listing::default();
                print_each(search, reporter, |path, input, out| listing.add(path, input, out, &options))?;
                listing.finish(&mut io::stdout()).map_err(|error| Failure::at(Path::new("(stdout)"), error))
            }
            Arguments { test: true, .. } => convert(Action::Test),
            Arguments { decompress: true, .. } => convert(Action::Decompress),
            _ => convert(Action::Compress),
        };
    };
    let print = |text: &[u8]| io::stdout().write_all(text).map_err(|error| Failure::at(Path::new("(stdout)"), error));
    match command {
        Command::Compress(_) => convert(Action::Compress),
        Command::Decompress(_) => convert(Action::Decompress),
        Command::Test(_) => convert(Action::Test),
        Command::Info { json, members: true, .. } => {
            print_each(search, reporter, |path, input, out| info::list_members(path, input, out, &options, *json))
        }
        Command::Info { json, .. } => print_each(search, reporter, |path, input, out| {
            info::describe(path, input, out, &options, *json, flags.verbose)
        }),
        Command::Explain(_) => print_each(search, reporter, |_, input, out| explain::explain(input, out, &options)),
        Command::Query(asking) => {
            *lacks_match = !query::answer(asking, flags, &options, guard, reporter)? && asking.exit_status;
            Ok(())
        }
        Command::Schema(outlining) => schema::describe(outlining, flags, &options, guard, reporter),
        Command::Train(training) => train::train(training, flags, &options, guard, reporter),
        Command::Completions { shell } => {
            let mut text = Vec::new();
            clap_complete::generate(*shell, &mut help::explained(Arguments::command()), "xmlsyl", &mut text);
            print(&text)
        }
        Command::Man => print(manual::render(Arguments::command()).as_bytes()),
    }
}
