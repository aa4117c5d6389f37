//! The members of archives, and what is left of a damaged file.

use std::io::{self, Read, Write};

use super::Options;
use crate::base::error::Result;
use crate::frame::listing::Member;
use crate::input::Picks;
use crate::input::members::MemberWalk;
use crate::input::salvage::{Damage, salvage};

/// Iterates over the members of a tar, a zip or a 7z, which may be compressed. As a reader, it gives the bytes of the member
/// that it has given last. After an error the iterator ends.
///
/// With [`Options::input_path`], a tar in our format is listed without decoding, and only the blocks that are read are decoded.
///
/// ```
/// use xmlsyl::Members;
///
/// let mut members = Members::new(std::fs::File::open("tests/inputs/export.zip")?);
/// while let Some(member) = members.next() {
///     assert_eq!(member?.name, b"Posts.xml");
///     assert_eq!(std::io::read_to_string(&mut members)?.len(), 88);
/// }
/// # Ok::<(), xmlsyl::Error>(())
/// ```
pub struct Members<R>(pub(crate) MemberWalk<R>);

impl<R: Read> Members<R> {
    /// All the members of `input`, with the default options.
    pub fn new(input: R) -> Self {
        Self::with_options(input, &Options::new())
    }

    /// Those that [`Options::members`] picks. A pattern that matches none is an error at the end.
    pub fn with_options(input: R, options: &Options) -> Self {
        Members(MemberWalk::new(input, options.origin(), options.picks.clone(), &options.reading))
    }

    /// Those of just this `name`, which may reach into an inner archive, as `a.docx/word/document.xml` does.
    pub fn named(input: R, name: impl AsRef<[u8]>, options: &Options) -> Self {
        Members(MemberWalk::new(input, options.origin(), Picks::exactly(name.as_ref()), &options.reading))
    }
}

impl<R: Read> Iterator for Members<R> {
    type Item = Result<Member>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().transpose()
    }
}

impl<R: Read> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl<R> std::fmt::Debug for Members<R> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Members").finish_non_exhaustive()
    }
}

impl Options {
    /// Writes every intact block of a damaged `input`, and says what is lost. In a tar, lost bytes become zeros, so that later
    /// members keep their places, and each member that is hurt gets a new name.
    ///
    /// # Errors
    /// If nothing can be recovered, or reading or writing fails.
    pub fn salvage(&self, mut input: impl Read, mut output: impl Write) -> Result<Damage> {
        salvage(&mut input, self.origin().file.as_ref(), Some(&mut output), &self.reading.afresh())
    }
}
