//! Records as tables. A `Table` is the request, a `Survey` finds its columns, and the `Driver` reads its rows from one
//! `TableSource` after another.

#[cfg(feature = "tables")]
mod arrow;
mod batch;
mod batches;
mod calendar;
mod cells;
mod convert;
pub mod driver;
mod filler;
mod filling;
mod first_rows;
mod guess;
mod json;
mod keys;
mod nil;
mod omissions;
pub mod outline;
mod printing;
mod request;
mod rows;
mod scalar;
pub mod schema;
mod seen;
mod shaping;
pub mod source;
mod survey;
pub mod write;

pub use batch::{Batch, Column};
pub use batches::Batches;
pub use filling::Filled;
pub use request::Table;
pub use schema::Schema;
pub use source::TableSource;
pub use survey::Survey;
pub use write::TableFormat;
