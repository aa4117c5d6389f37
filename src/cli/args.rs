//! The command line's grammar. Help, completions and the man page all come from it.

use std::ops::Range;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};

use super::naming::USUAL_SUFFIX;
use crate::language::Language;
use crate::plan::choices::{CODERS, Coder, LANGUAGES, MODES, Mode};

const OUTPUT: &str = "Files";
const COMPRESSING: &str = "Compressing";
const DECOMPRESSING: &str = "Reading part of a file";
const GENERAL: &str = "General";
const PRINTING: &str = "What to print [default: each match as XML]";
const COLUMNS: &str = "Columns of a table";
const MEANING: &str = "Reading the XML";

/// An exact XML compressor that you can query in place
#[derive(Parser)]
#[command(name = "xmlsyl", bin_name = "xmlsyl", version, args_override_self = true, max_term_width = 120)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub inputs: Inputs,
    /// With no subcommand: compress (the default)
    #[arg(short = 'z', long, overrides_with_all = ["decompress", "test", "list"])]
    pub compress: bool,
    /// With no subcommand: decompress
    #[arg(short, long, alias = "uncompress")]
    pub decompress: bool,
    /// With no subcommand: test
    #[arg(short, long)]
    pub test: bool,
    /// With no subcommand: list sizes, a line for each file
    #[arg(short, long)]
    pub list: bool,
    #[command(flatten)]
    pub flags: Flags,
}

impl Arguments {
    /// The files to work on.
    pub fn files(&mut self) -> &mut Vec<PathBuf> {
        match &mut self.command {
            Some(
                Command::Compress(inputs)
                | Command::Decompress(inputs)
                | Command::Test(inputs)
                | Command::Explain(inputs)
                | Command::Info { inputs, .. }
                | Command::Query(Asking { inputs, .. })
                | Command::Schema(Outlining { inputs, .. }),
            ) => &mut inputs.files,
            Some(Command::Train(training)) => &mut training.samples,
            Some(Command::Completions { .. } | Command::Man) | None => &mut self.inputs.files,
        }
    }
}

#[derive(Args)]
pub struct Inputs {
    /// With none, or with -, standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
}

#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Compress each FILE to FILE.xsyl
    #[command(visible_alias = "c")]
    Compress(Inputs),
    /// Decompress each FILE.xsyl to FILE
    #[command(visible_alias = "d")]
    Decompress(Inputs),
    /// Decode and check files, and write nothing
    #[command(visible_alias = "t")]
    Test(Inputs),
    /// Describe compressed files or dictionaries; with -v, each container too
    #[command(visible_alias = "i")]
    Info {
        #[command(flatten)]
        inputs: Inputs,
        /// Print one JSON object for each file, with its blocks, or for each member
        #[arg(long)]
        json: bool,
        /// List the members of a tar, a zip or a 7z, plain or compressed
        #[arg(long)]
        members: bool,
    },
    /// Print what an XPath query matches in compressed files or plain XML
    #[command(visible_alias = "q")]
    Query(Asking),
    /// Show the paths that files hold, with their counts and types, and which look like rows
    Schema(Outlining),
    /// Show the containers, codes and syllables of a plain document
    Explain(Inputs),
    /// Learn a dictionary. It can reveal parts of its samples, so share it as you would them
    Train(Training),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
}

#[derive(Args)]
pub struct Training {
    /// Documents, or folders of them
    #[arg(value_name = "SAMPLE", required_unless_present = "dtd")]
    pub samples: Vec<PathBuf>,
    /// Also learn names, likely children and values from a DTD. Nothing is fetched
    #[arg(long, value_name = "FILE")]
    pub dtd: Vec<PathBuf>,
    /// The most that the dictionary may take
    #[arg(long, value_name = "SIZE", value_parser = size, default_value = "1M")]
    pub max_size: u64,
    /// Make a layer to build into the program, for --lang
    #[arg(long, hide = true)]
    pub built_in: bool,
    /// Documents that only show names and their nesting
    #[arg(long, hide = true)]
    pub vocabulary: Vec<PathBuf>,
}

#[derive(Args)]
pub struct Flags {
    /// Use a dictionary made by `train`. For reading it may be repeated, or name a folder of them
    #[arg(short = 'D', long, global = true, help_heading = GENERAL, value_name = "FILE")]
    pub dict: Vec<PathBuf>,
    /// Make a patch that copies from the file OLD, and is lost with it. For reading it may be repeated, or name a folder
    #[arg(long, global = true, help_heading = GENERAL, value_name = "OLD")]
    pub patch_from: Vec<PathBuf>,
    /// Threads; 0 is one for each core
    #[arg(short = 'T', long, global = true, help_heading = GENERAL, value_name = "N", default_value_t = 0)]
    pub threads: u16,
    /// The most memory that reading may take [default: 1G]. Compressing keeps to it with fewer threads, and below 400M packs less well
    #[arg(long, global = true, help_heading = GENERAL, value_name = "SIZE", value_parser = size)]
    pub memory: Option<u64>,
    /// Only this member of a tar, a zip or a 7z. For query, schema and train it is a pattern, and may be repeated
    #[arg(long, global = true, help_heading = GENERAL, value_name = "NAME")]
    pub member: Vec<std::ffi::OsString>,
    /// Take every file in the folders given
    #[arg(short, long, global = true, help_heading = GENERAL)]
    pub recursive: bool,
    /// Print only errors
    #[arg(short, long, global = true, help_heading = GENERAL, overrides_with = "verbose")]
    pub quiet: bool,
    /// Print sizes for each file
    #[arg(short, long, global = true, help_heading = GENERAL)]
    pub verbose: bool,

    /// Write to standard output
    #[arg(short = 'c', long, global = true, help_heading = OUTPUT, conflicts_with = "output")]
    pub stdout: bool,
    /// Write to this file
    #[arg(short, long, global = true, help_heading = OUTPUT, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write into this folder, under each file's own path
    #[arg(long, global = true, help_heading = OUTPUT, value_name = "FOLDER")]
    pub output_dir: Option<PathBuf>,
    /// The ending of compressed files
    #[arg(short = 'S', long, global = true, help_heading = OUTPUT, default_value = USUAL_SUFFIX, value_parser = suffix)]
    pub suffix: String,
    /// Store no name and no time. None ever is
    #[arg(short, long, global = true, help_heading = OUTPUT)]
    pub no_name: bool,
    /// Overwrite, follow a symbolic link, or write to a terminal; with -dc, pass other input through
    #[arg(short, long, global = true, help_heading = OUTPUT)]
    pub force: bool,
    /// Keep the source (the default)
    #[arg(short, long, global = true, help_heading = OUTPUT, overrides_with = "rm")]
    pub keep: bool,
    /// Remove the source, once the output is synced and checked against it
    #[arg(long, global = true, help_heading = OUTPUT)]
    pub rm: bool,

    /// Also written -1 to -9: from the quickest to the smallest [default: 6]. -0 is -1, and -10 to -22 are -9
    #[arg(long, global = true, help_heading = COMPRESSING, value_name = "N", overrides_with_all = ["fast", "best"])]
    #[arg(value_parser = clap::value_parser!(u8).range(0..=22))]
    pub level: Option<u8>,
    /// Level 1
    #[arg(long, global = true, help_heading = COMPRESSING, overrides_with = "best")]
    pub fast: bool,
    /// Level 9
    #[arg(long, global = true, help_heading = COMPRESSING)]
    pub best: bool,
    /// Compress what a gzip, bzip2, xz, lzma or zstd file holds, or the one member of a zip or 7z: dump.xml.bz2 gives dump.xml.xsyl
    #[arg(long, global = true, help_heading = COMPRESSING)]
    pub unpack: bool,
    /// Write what a pipe has given once it has waited for so many milliseconds, so that a log survives a kill; 0 is never
    #[arg(long, global = true, help_heading = COMPRESSING, value_name = "MS")]
    pub flush_timeout: Option<u64>,
    /// Decode each block before it is written
    #[arg(long, global = true, help_heading = COMPRESSING)]
    pub verify: bool,
    /// How to lay the document out [default: auto]
    #[arg(long, global = true, help_heading = COMPRESSING, value_parser = one_of(&MODES))]
    pub mode: Option<Mode>,
    /// How to code containers [default: what suits each; lzwl if only --mode is given]
    #[arg(long, global = true, help_heading = COMPRESSING, value_parser = one_of(&CODERS))]
    pub coder: Option<Coder>,
    /// The built-in dictionary to start from
    #[arg(long, global = true, help_heading = COMPRESSING, default_value = "auto", value_parser = language())]
    pub lang: std::option::Option<Language>,
    /// The most input in one block, from 1k to 32M [default: 24M; 8M at -1 and -2]
    #[arg(long, global = true, help_heading = COMPRESSING, value_name = "SIZE", value_parser = size)]
    pub block_size: Option<u64>,
    /// Let blocks copy from earlier ones, however far back [default: from level 2, unless --block-size or --index is given]. N sets nothing
    #[arg(long, global = true, help_heading = COMPRESSING, value_name = "N", overrides_with = "no_long")]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "27")]
    pub long: Option<u8>,
    /// Keep every block independent
    #[arg(long, global = true, help_heading = COMPRESSING)]
    pub no_long: bool,
    /// Add a filter for a path such as //rom/@sha1, so that a query for one value reads only its blocks; it may be repeated
    #[arg(long, global = true, help_heading = COMPRESSING, value_name = "PATH")]
    pub index: Vec<String>,
    /// A container expression for XMill mode, such as '//price=>u'; the first match wins
    #[arg(short, long, global = true, help_heading = COMPRESSING, value_name = "EXPR")]
    pub path: Vec<String>,
    /// Read container expressions from an XMill settings file, one -p a line
    #[arg(long, global = true, help_heading = COMPRESSING, value_name = "FILE")]
    pub settings: Vec<PathBuf>,
    /// LOSSY: replace whitespace between tags with standard indentation
    #[arg(long, global = true, help_heading = COMPRESSING)]
    pub drop_whitespace: bool,
    /// Refuse input that is not well-formed XML
    #[arg(long, global = true, help_heading = COMPRESSING)]
    pub strict: bool,

    /// Write every intact block of a damaged file, and list what is lost
    #[arg(long, global = true, help_heading = DECOMPRESSING, conflicts_with = "blocks")]
    pub salvage: bool,
    /// Only blocks from A up to but not including B, counted from 0; either may be left out
    #[arg(long, global = true, help_heading = DECOMPRESSING, value_name = "A..B", value_parser = block_range)]
    pub blocks: Option<Range<u64>>,
}

fn one_of<T: Copy + Send + Sync>(table: &'static [(T, &'static str)]) -> impl TypedValueParser<Value = T> {
    let find = |name: String| table.iter().find(|(_, known)| *known == name).map(|&(value, _)| value).ok_or("unknown");
    PossibleValuesParser::new(table.iter().map(|&(_, name)| name)).try_map(find)
}

fn language() -> impl TypedValueParser<Value = Option<Language>> {
    let names = ["auto"].into_iter().chain(LANGUAGES.iter().map(|&(_, name)| name));
    PossibleValuesParser::new(names)
        .map(|name| LANGUAGES.iter().find(|(_, known)| *known == name).map(|&(language, _)| language))
}

/// Bytes, with k, M or G for powers of 1024.
fn size(text: &str) -> Result<u64, &'static str> {
    let (digits, unit) = text.split_at(text.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(text.len()));
    let shift = match unit.to_ascii_lowercase().trim_end_matches('b').trim_end_matches('i') {
        "" => Some(0),
        "k" => Some(10),
        "m" => Some(20),
        "g" => Some(30),
        _ => None,
    };
    let bytes = digits.parse::<u64>().ok().zip(shift).and_then(|(number, shift)| number.checked_mul(1 << shift));
    bytes.ok_or("expected a size such as 4096, 64k, 8M or 1G")
}

fn suffix(text: &str) -> Result<String, &'static str> {
    let is_sound = !text.is_empty() && !text.contains(std::path::is_separator);
    is_sound.then(|| text.into()).ok_or("expected an ending such as .xs")
}

fn block_range(text: &str) -> Result<Range<u64>, &'static str> {
    let bound = |digits: &str, default: u64| if digits.is_empty() { Some(default) } else { digits.parse().ok() };
    let range = text.split_once("..").and_then(|(start, end)| Some(bound(start, 0)?..bound(end, u64::MAX)?));
    range.filter(|range| range.start <= range.end).ok_or("expected a range such as 0..4, 4.. or ..4")
}

#[derive(Args)]
#[command(group(clap::ArgGroup::new("form").args(["text", "count", "csv", "jsonl", "parquet"])))]
#[command(group(clap::ArgGroup::new("table").args(["csv", "jsonl", "parquet"])))]
pub struct Asking {
    /// An XPath 1.0 expression; for a table, its rows
    #[arg(allow_negative_numbers = true)]
    pub xpath: String,
    #[command(flatten)]
    pub inputs: Inputs,
    /// Print each match's string value
    #[arg(long, help_heading = PRINTING)]
    pub text: bool,
    /// Print the number of matches
    #[arg(long, help_heading = PRINTING)]
    pub count: bool,
    /// Print a row of CSV for each match
    #[arg(long, help_heading = PRINTING)]
    pub csv: bool,
    /// Print a JSON object for each match
    #[arg(long, help_heading = PRINTING)]
    pub jsonl: bool,
    /// Write the rows as Parquet, to -o FILE. It implies --infer, and --nested unless fields are named
    #[arg(long, help_heading = PRINTING)]
    pub parquet: bool,
    /// A column: the first match of XPATH from the row, or with NAME[] all [default: attributes and children with text]
    #[arg(long, help_heading = COLUMNS, value_name = "NAME=XPATH", value_parser = pair, requires = "table")]
    pub field: Vec<(String, String)>,
    /// Keep every attribute, child and repeat, as structs and lists. It reads the input twice
    #[arg(long, help_heading = COLUMNS, requires = "table")]
    pub nested: bool,
    /// Give a column a type if every value of it has that type. It reads the input twice
    #[arg(long, help_heading = COLUMNS, requires = "table")]
    pub infer: bool,
    /// Take the columns from what `schema --json --row` has printed, and read the input once
    #[arg(long, help_heading = COLUMNS, value_name = "FILE", requires = "table", conflicts_with = "field")]
    pub schema: Option<PathBuf>,
    /// Start each match with the name of its file and member; in a table, add that as a column
    #[arg(long)]
    pub filename: bool,
    /// Add a column with each row's own name
    #[arg(long, help_heading = COLUMNS, requires = "table")]
    pub row_name: bool,
    /// Give a column a type, such as string, int32 or date. NAME may be STRUCT/MEMBER
    #[arg(long = "type", help_heading = COLUMNS, value_name = "NAME=TYPE", value_parser = pair, requires = "table")]
    pub types: Vec<(String, String)>,
    /// As --field, with the match as XML
    #[arg(long, help_heading = COLUMNS, value_name = "NAME=XPATH", value_parser = pair, requires = "table")]
    pub xml_field: Vec<(String, String)>,
    /// What to do with a value that does not fit the schema's type [default: fail]
    #[arg(long, help_heading = COLUMNS, value_name = "ACTION", value_parser = ["fail", "null"], requires = "table")]
    pub bad_values: Option<String>,
    /// Put no ' before a CSV cell that a spreadsheet would run as a formula
    #[arg(long, help_heading = COLUMNS, requires = "table")]
    pub verbatim: bool,
    #[command(flatten)]
    pub meaning: Meaning,
    /// Stop after so many matches in all
    #[arg(long, value_name = "N")]
    pub limit: Option<u64>,
    /// End each match with a zero byte in place of a line feed
    #[arg(long, conflicts_with = "table")]
    pub null: bool,
    /// Exit with 3 if nothing matches, or the result is false
    #[arg(long)]
    pub exit_status: bool,
}

#[derive(Args)]
pub struct Meaning {
    /// Match names with this prefix by their namespace
    #[arg(long, help_heading = MEANING, value_name = "PREFIX=URI", value_parser = pair)]
    pub ns: Vec<(String, String)>,
    /// Apply this local DTD's entities and default attributes
    #[arg(long, help_heading = MEANING, value_name = "FILE")]
    pub dtd: Option<PathBuf>,
    /// Apply no DTD, not even the document's own
    #[arg(long, help_heading = MEANING, conflicts_with = "dtd")]
    pub no_dtd: bool,
}

#[derive(Args)]
pub struct Outlining {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Show the columns that `query --nested --infer` gives for these rows
    #[arg(long, value_name = "XPATH")]
    pub row: Option<String>,
    /// Print JSON. With --row it is a schema, to edit, keep and pass to `query --schema`
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub meaning: Meaning,
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(name, value)| (name.into(), value.into())).ok_or("expected a name, `=` and a value")
}
