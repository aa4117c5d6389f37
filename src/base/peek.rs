//! A reader whose next bytes can be looked at. It reads no further ahead than it is asked to.

use std::io::{self, BufRead, Read};

const BUFFER: usize = 64 << 10;

pub struct Peeked<R> {
    pub inner: R,
    ahead: Vec<u8>,
    /// How many of the bytes ahead have been read since.
    taken: usize,
}

impl<R: Read> Peeked<R> {
    pub fn new(inner: R) -> Self {
        Peeked { inner, ahead: Vec::new(), taken: 0 }
    }

    /// What has been looked at, and not yet read.
    pub fn held(&self) -> &[u8] {
        &self.ahead[self.taken..]
    }

    /// Looks at up to `most` bytes more, with one read, and says whether there were any.
    pub fn peek_further(&mut self, most: usize) -> io::Result<bool> {
        self.ahead.drain(..std::mem::take(&mut self.taken));
        let length = self.ahead.len();
        self.ahead.resize(length + most, 0);
        let read = read_some(&mut self.inner, &mut self.ahead[length..]);
        self.ahead.truncate(length + read.as_ref().map_or(0, |&count| count));
        Ok(read? > 0)
    }

    /// The next bytes: at least `wanted`, unless the input ends.
    pub fn peek(&mut self, wanted: usize) -> io::Result<&[u8]> {
        while self.held().len() < wanted && self.peek_further((wanted - self.held().len()).min(BUFFER))? {}
        Ok(self.held())
    }
}

/// One read, which a signal does not end.
pub fn read_some(input: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match input.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            other => return other,
        }
    }
}

/// Skips zeros, and says whether anything follows them.
pub fn skip_zeros(input: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = input.fill_buf()?;
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => input.consume(zeros),
        }
    }
}

impl<R: Read> Read for Peeked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.held().is_empty() {
            return read_some(&mut self.inner, buffer);
        }
        let count = self.held().read(buffer)?;
        self.taken += count;
        Ok(count)
    }
}

impl<R: Read> BufRead for Peeked<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.held().is_empty() {
            self.peek_further(BUFFER)?;
        }
        Ok(self.held())
    }

    fn consume(&mut self, count: usize) {
        self.taken += count;
    }
}
