//! Every choice that only an encoder makes. A change here gives a better or a worse ratio, and breaks no file.

pub mod block;
pub mod charset;
pub mod choices;
mod coders;
mod coding;
pub mod copies;
pub mod cut;
mod estimate;
mod indent;
pub mod judge;
pub mod level;
pub mod listing;
mod markup;
mod overlap;
pub mod payload;
mod prose;
pub mod request;
mod sample;
pub mod seam;
pub mod statistics;
mod ways;
pub mod xmill;
pub mod zipped;
