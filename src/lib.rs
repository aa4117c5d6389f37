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
//! | read records as columns, whole or in parts | [`Table`], [`Survey`], [`Schema`] |
//! | list and read the members of an archive | [`Members`] |
//! | describe a file, or save what is left of one | [`Info`], [`Options::salvage`] |
//! | follow or cancel long work | [`Options::progress`] |
//! | pack many small messages | [`Trainer`], [`Dictionary`], [`Context`] |
//! | code your own kind of value | [`ValueCodec`] |
//!
//! The command sits behind the default feature `cli`. Turn default features off to build the library alone, and add
//! `tables` for Arrow's batches and Parquet.

#![cfg_attr(not(feature = "parquet"), allow(dead_code, unused_imports, reason = "some parts serve only the command"))]

#[cfg(feature = "cli")]
#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;
mod api;
mod base;
#[cfg(feature = "cli")]
mod cli;
mod coder;
mod deflate;
mod dictionary;
mod events;
mod format;
mod frame;
mod input;
mod language;
mod mode;
mod parse;
mod plan;
mod query;
mod scanner;
mod table;
mod train;
mod work;
mod xml;

/// The release of Arrow whose batches a [`Batch`] turns into.
#[cfg(feature = "tables")]
pub use arrow_array;

pub use api::info::{BlockInfo, ContainerInfo, IndexedPath, Info, InfoDetail};
pub use api::{Context, Decoder, Encoder, Members, Options, SeekDecoder, compress, decompress};
pub use base::base_id::BaseId;
pub use base::error::{Error, Result};
pub use base::remedy::{Remedy, RemedyNames};
pub use dictionary::Dictionary;
#[cfg(xmlsyl_hosted)]
#[doc(hidden)]
pub use dictionary::hosted;
pub use events::part::Part;
pub use events::{Event, Events};
pub use frame::BlockRange;
pub use frame::listing::{Member, MemberKind};
pub use frame::salvage::Loss;
pub use input::salvage::{Damage, DamagedMember};
pub use language::Language;
pub use mode::xmill::value::ValueCodec;
pub use plan::choices::{Coder, Mode};
pub use query::{Matches, Query};
pub use table::{Batch, Batches, Column, Schema, Survey, Table, TableFormat, TableSource};
pub use train::Trainer;

/// Runs the README's examples as tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
