//! What can go wrong, with the numbers that say why.

use std::io;

use super::base_id::BaseId;
use super::remedy::{Remedy, RemedyNames};

/// The result of every fallible call in this crate.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a call failed.
///
/// `Read`, `Write` and `Seek` calls wrap it in an [`io::Error`]; `Error::from` takes it out again.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Reading or writing failed.
    #[error(transparent)]
    Io(io::Error),
    /// The input is not in this format.
    #[error("not an xmlsyl file: it is {found}")]
    #[non_exhaustive]
    NotCompressed {
        /// What the input seems to be instead.
        found: &'static str,
    },
    /// The input was written by a later release.
    #[error("format version {found} is unknown: the file is damaged, or needs a newer xmlsyl")]
    #[non_exhaustive]
    UnknownVersion {
        /// The version that the input states.
        found: u8,
    },
    /// The input ends before its end mark.
    #[error("the file is cut short: it ends at byte {offset}")]
    #[non_exhaustive]
    Truncated {
        /// The length of the input.
        offset: u64,
    },
    /// A writer died before its end mark, and the file goes on with what another wrote. All that the file holds has been
    /// given before this.
    #[error(
        "it has a break at byte {offset}, after {original_offset} bytes of content: a writer stopped there, and another went on{}",
        if *later > 0 { format!("; later breaks: {later}") } else { String::new() }
    )]
    #[non_exhaustive]
    Unfinished {
        /// Where the first break lies in the compressed input.
        offset: u64,
        /// Where it lies in the bytes that were given.
        original_offset: u64,
        /// How many breaks follow.
        later: u64,
        /// Whether each comes straight after a flush, as in a log, and not in the middle of what was being written.
        follows_flush: bool,
    },
    /// Something else follows the compressed data.
    #[error("trailing junk after the compressed data, at byte {offset}")]
    #[non_exhaustive]
    TrailingJunk {
        /// Where it starts.
        offset: u64,
    },
    /// A block does not match its checksum.
    #[error("block {block}: checksum is {found:08x}, expected {expected:08x}")]
    #[non_exhaustive]
    Checksum {
        /// The block, counted from 0.
        block: u64,
        /// The checksum of what was read.
        found: u32,
        /// The checksum that the file states.
        expected: u32,
    },
    /// A block breaks a rule of the format.
    #[error("block {block} is damaged: {cause}")]
    #[non_exhaustive]
    Damaged {
        /// The block, counted from 0.
        block: u64,
        /// The rule that it breaks.
        cause: &'static str,
    },
    /// Reading would take more memory than [`Options::memory_limit`](crate::Options::memory_limit) allows.
    #[error(
        "{} needs {needed} bytes, and the memory limit is {limit}",
        what.map_or_else(|| format!("block {block}"), String::from)
    )]
    #[non_exhaustive]
    MemoryLimit {
        /// What has run out of memory, unless that is a block.
        what: Option<&'static str>,
        /// The block, counted from 0; or else 0.
        block: u64,
        /// The bytes that it needs at least, with all else that is held.
        needed: u64,
        /// What is allowed, in bytes.
        limit: u64,
    },
    /// The file was compressed with a dictionary that was not given.
    #[error("needs dictionary {needed:08x}, but {} was given", given.map_or("none".into(), |id| format!("{id:08x}")))]
    #[non_exhaustive]
    WrongDictionary {
        /// The id that the file states.
        needed: u32,
        /// The id of the dictionary given, if any.
        given: Option<u32>,
    },
    /// The file is a patch, and its base is not among the files that were given.
    #[error("it is a patch, and needs its base of {needed}, {}", if *was_any_given { "which is not among those given" } else { "but none was given" })]
    #[non_exhaustive]
    WrongBase {
        /// The base that the file states. In a chain of patches, it is the first one that is missing.
        needed: BaseId,
        /// Whether any was given at all.
        was_any_given: bool,
    },
    /// A dictionary file cannot be used.
    #[error("bad dictionary: {cause}")]
    #[non_exhaustive]
    BadDictionary {
        /// What is wrong with it.
        cause: String,
    },
    /// The file was compressed with a value codec that is not registered.
    #[error("needs the value codec `{name}`, which is not registered")]
    #[non_exhaustive]
    MissingCodec {
        /// The codec's name.
        name: String,
    },
    /// A container expression or an XPath query is wrong or unsupported.
    #[error("bad expression `{expression}`: {cause} at character {}, {}", position + 1, place(expression, *position))]
    #[non_exhaustive]
    Expression {
        /// The expression as given.
        expression: String,
        /// Where it goes wrong, in characters from 0.
        position: usize,
        /// What is wrong there.
        cause: String,
    },
    /// Strict checking found XML that is not well-formed.
    #[error("not well-formed at line {line}, column {column}: {cause}")]
    #[non_exhaustive]
    Malformed {
        /// The line, from 1.
        line: u64,
        /// The column, in characters from 1.
        column: u64,
        /// The rule that is broken.
        cause: String,
    },
    /// A document is past a stated limit of the readers that parse it.
    #[error("{cause}")]
    #[non_exhaustive]
    Limit {
        /// The limit, and what passes it.
        cause: String,
        /// What would get past it, if anything.
        remedy: Option<Remedy>,
    },
    /// Some of the input could not be read, such as a member of an archive. All the rest has been given before this.
    #[error("{cause}")]
    #[non_exhaustive]
    Incomplete {
        /// What was left unread, and why.
        cause: String,
    },
    /// An option or argument cannot be used as given.
    #[error("{cause}")]
    #[non_exhaustive]
    Invalid {
        /// What is wrong with it.
        cause: String,
    },
    /// The function given to [`Options::progress`](crate::Options::progress) has ended the work.
    #[error("it was cancelled")]
    Cancelled,
}

fn place(expression: &str, position: usize) -> String {
    match expression.chars().skip(position).collect::<String>() {
        rest if rest.is_empty() => "its end".into(),
        rest => format!("before `{rest}`"),
    }
}

impl Error {
    /// Its message, and then the setting that would get past it, if there is one, under one of these `names`.
    pub fn with_advice(&self, names: RemedyNames) -> String {
        let remedy = match self {
            Error::MemoryLimit { .. } => Some(&Remedy::MemoryLimit),
            Error::WrongDictionary { .. } => Some(&Remedy::Dictionary),
            Error::WrongBase { .. } => Some(&Remedy::Base),
            Error::Limit { remedy, .. } => remedy.as_ref(),
            _ => None,
        };
        remedy.map_or_else(|| self.to_string(), |remedy| format!("{self}; {}", remedy.advice(Some(names))))
    }

    pub(crate) fn would_block(&self) -> bool {
        matches!(self, Error::Io(error) if error.kind() == io::ErrorKind::WouldBlock)
    }

    pub(crate) fn limit(cause: impl Into<String>) -> Self {
        Error::Limit { cause: cause.into(), remedy: None }
    }

    pub(crate) fn invalid(cause: impl Into<String>) -> Self {
        Error::Invalid { cause: cause.into() }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        error.downcast::<Error>().unwrap_or_else(Error::Io)
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        match error {
            Error::Io(inner) => inner,
            Error::Truncated { .. } => io::Error::new(io::ErrorKind::UnexpectedEof, error),
            _ => io::Error::new(io::ErrorKind::InvalidData, error),
        }
    }
}

/// A failure inside a block, before the frame has said which block.
#[derive(Debug, PartialEq)]
pub(crate) enum Fault {
    Damaged(&'static str),
    MissingCodec(String),
    /// It needs at least this many bytes more than are allowed.
    LacksMemory(usize),
    Cancelled,
}

pub(crate) type Decoded<T> = std::result::Result<T, Fault>;

impl Fault {
    pub(crate) const TOO_LONG: Fault = Fault::Damaged("it decodes to more than its stated size");
    pub(crate) const OUT_OF_RANGE: Fault = Fault::Damaged("a size or an index is out of range");
    pub(crate) const ENDS_EARLY: Fault = Fault::Damaged("its data ends early");

    pub(crate) fn in_block(self, block: u64) -> Error {
        match self {
            Fault::Damaged(cause) => Error::Damaged { block, cause },
            Fault::LacksMemory(needed) => Error::MemoryLimit { what: None, block, needed: needed as u64, limit: 0 },
            Fault::Cancelled => Error::Cancelled,
            Fault::MissingCodec(name) => Error::MissingCodec { name },
        }
    }
}

/// Fails with `fault` unless `holds`.
#[inline]
pub(crate) fn require(holds: bool, fault: Fault) -> Decoded<()> {
    if holds { Ok(()) } else { Err(fault) }
}
