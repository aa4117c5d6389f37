//! Every choice that only an encoder makes. A change here gives a better or a worse ratio, and breaks no file.

pub mod block;
pub mod charset;
pub mod choices;
pub mod cut;
mod indent;
pub mod language;
pub mod layout;
pub mod level;
mod overlap;
mod prose;
pub mod request;
pub mod seam;
pub mod syllable;
pub mod symbolizer;
mod trial;
pub mod xmill;
