//! A reader whose next bytes can be looked at. It reads no further ahead than it is asked to.

use std::io::{self, BufRead, Read};

const BUFFER: usize = 64 << 10;

#[derive(Default)]
pub struct Lookahead {
    bytes: Vec<u8>,
    /// How many of them have been read since.
    taken: usize,
}

impl Lookahead {
    /// What has been looked at, and not yet read.
    pub fn held(&self) -> &[u8] {
        &self.bytes[self.taken..]
    }
}

impl AsMut<Lookahead> for Lookahead {
    fn as_mut(&mut self) -> &mut Lookahead {
        self
    }
}

/// It may own its lookahead, or borrow it.
pub struct Peeked<R, A = Lookahead> {
    pub inner: R,
    pub ahead: A,
}

impl<R> Peeked<R> {
    pub fn new(inner: R) -> Self {
        Peeked { inner, ahead: Lookahead::default() }
    }
}

impl<R: Read, A: AsMut<Lookahead>> Peeked<R, A> {
    pub fn held(&mut self) -> &[u8] {
        self.ahead.as_mut().held()
    }

    /// Looks at up to `most` bytes more, with one read, and says whether there were any.
    pub fn peek_further(&mut self, most: usize) -> io::Result<bool> {
        let Lookahead { bytes, taken } = self.ahead.as_mut();
        bytes.drain(..std::mem::take(taken));
        let length = bytes.len();
        bytes.resize(length + most.min(BUFFER), 0);
        let read = read_some(&mut self.inner, &mut bytes[length..]);
        bytes.truncate(length + read.as_ref().map_or(0, |&count| count));
        Ok(read? > 0)
    }

    /// The next bytes: at least `wanted`, unless the input ends.
    pub fn peek(&mut self, wanted: usize) -> io::Result<&[u8]> {
        while let lacking @ 1.. = wanted.saturating_sub(self.held().len())
            && self.peek_further(lacking)?
        {}
        Ok(self.held())
    }

    /// Puts `bytes` back in front.
    pub fn unread(&mut self, bytes: &[u8]) {
        let ahead = self.ahead.as_mut();
        ahead.bytes.splice(..std::mem::take(&mut ahead.taken), bytes.iter().copied());
    }

    /// Says whether anything follows the bytes that it has skipped.
    pub fn skip_while(&mut self, is_skipped: impl Fn(u8) -> bool) -> io::Result<bool> {
        loop {
            let bytes = self.fill_buf()?;
            match bytes.iter().take_while(|&&byte| is_skipped(byte)).count() {
                0 => return Ok(!bytes.is_empty()),
                count => self.consume(count),
            }
        }
    }
}

/// One read, which a signal does not end.
pub fn read_some(input: &mut (impl Read + ?Sized), buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match input.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            other => return other,
        }
    }
}

impl<R: Read, A: AsMut<Lookahead>> Read for Peeked<R, A> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.held().is_empty() {
            return read_some(&mut self.inner, buffer);
        }
        let count = self.held().read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl<R: Read, A: AsMut<Lookahead>> BufRead for Peeked<R, A> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.held().is_empty() {
            self.peek_further(BUFFER)?;
        }
        Ok(self.held())
    }

    fn consume(&mut self, count: usize) {
        self.ahead.as_mut().taken += count;
    }
}
