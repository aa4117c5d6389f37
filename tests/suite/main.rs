//! The integration tests, in one program, so that the library is linked once. `golden.rs` is apart, since a second
//! build runs it too.

mod archives;
mod builders;
mod commands;
mod common;
mod damage;
mod dictionaries;
mod examples;
mod files;
mod found_columns;
mod guard;
mod habits;
mod inputs;
mod joined;
mod kinds;
mod large;
mod layers;
mod logs;
mod long_queries;
mod members;
mod parts;
mod queries;
mod records;
mod release_1_1;
mod release_1_2;
mod round_trip;
mod safety;
mod salvage;
mod servers;
mod sizes;
mod streams;
mod strict;
mod tables;
mod windows;
mod xmllint;
mod xpath;
