//! Which flags draw a warning from which subcommand.

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches};

use super::args::Flags;
use super::help::Topic;

const LEVELS: [&str; 3] = ["level", "fast", "best"];

/// A line for the flags that were given and have no effect on `subcommand`.
pub fn idle_flags(grammar: &clap::Command, matches: &ArgMatches, subcommand: &str, flags: &Flags) -> Option<String> {
    let topic = Topic::named(if subcommand == "list" { "info" } else { subcommand })?;
    let is_idle = |flag: &&Arg| match flag.get_id().as_str() {
        // `tar -I 'xmlsyl -9'` passes the level with -d too.
        id if LEVELS.contains(&id) && matches.subcommand().is_none() => false,
        // A dictionary brings its own language.
        "lang" if !flags.dict.is_empty() && flags.lang.is_some() && subcommand == "compress" => true,
        "force" if subcommand == "query" => flags.output.is_none(),
        "output_dir" if flags.stdout || flags.output.is_some() => true,
        _ => !topic.tolerates(flag),
    };
    let given = |flag: &&Arg| {
        flag.is_global_set() && matches.value_source(flag.get_id().as_str()) == Some(ValueSource::CommandLine)
    };
    let idle = grammar.get_arguments().filter(given).filter(is_idle);
    let names: Vec<String> = idle.map(|flag| format!("--{}", flag.get_long().unwrap_or_default())).collect();
    let verb = if names.len() == 1 { "has" } else { "have" };
    (!names.is_empty()).then(|| format!("{} {verb} no effect on {subcommand} here", names.join(", ")))
}
