//! An exact XML compressor that codes syllables, and can be queried in place.
//!
//! Any bytes go in, and the same bytes come out: any encoding, broken XML, or no XML at all.
//!
//! ```
//! let xml = "<para>Příliš žluťoučký kůň úpěl ďábelské ódy.</para>";
//! let packed = xmlsyl::compress(xml.as_bytes())?;
//! assert_eq!(xmlsyl::decompress(&packed)?, xml.as_bytes());
//! # Ok::<(), xmlsyl::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | work on bytes in memory | [`compress`], [`decompress`], [`Options`] |
//! | stream | [`Encoder`], [`Decoder`] |
//! | read a part | [`SeekDecoder`] |
//! | read without unpacking | [`Query`], [`Events`] |
//! | pack many small messages | [`Trainer`], [`Dictionary`], [`Context`] |
//! | code your own kind of value | [`ValueCodec`] |
//!
//! The command sits behind the default feature `cli`. Turn default features off to build the library alone.

#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports, reason = "some parts serve only the command"))]

mod choices;
#[cfg(feature = "cli")]
mod cli;
mod coder;
mod context;
mod dictionary;
mod error;
mod events;
mod frame;
mod hash;
mod limits;
mod machine;
mod marked;
mod mode;
mod options;
mod query;
mod scanner;
mod syllable;
mod train;
mod unpack;
mod window;
mod wire;
mod xml;

pub use choices::{Coder, Language, Mode};
/// The `xmlsyl` command, for its own `main` alone. It is no part of the API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{Allocator as __Allocator, main as __main};
pub use context::{Context, compress, decompress};
pub use dictionary::Dictionary;
pub use error::{Error, Result};
pub use events::{Event, Events};
pub use frame::{BlockRange, Decoder, Encoder, SeekDecoder};
pub use mode::xmill::value::ValueCodec;
pub use options::Options;
pub use query::{Matches, Query};
pub use train::Trainer;

/// Runs the README's examples as tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
