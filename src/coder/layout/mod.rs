//! Takes line wraps and indentation out of marked text, and codes them apart.
//!
//! What is left, folded text, reads the same however the document was wrapped and indented, which is what a dictionary
//! needs. It has no CLOSE, and no whitespace in tags, between tags, after a start tag or before an end tag. Elsewhere a
//! lone space or line feed stands for a gap of any whitespace; other whitespace is literal. Each gap is then coded with
//! the text on both sides known: a wrap from the column and the next word, indentation from the enclosing element.

mod contexts;
mod fold;
mod gaps;
mod indents;
mod site;
mod streak;
mod walk;

pub use fold::Folder;
pub use gaps::Gaps;
pub use walk::walk;
