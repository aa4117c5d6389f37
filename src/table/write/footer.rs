//! Gives floats the order that every reader of Parquet knows.
//!
//! The crate marks them `IEEE_754_TOTAL_ORDER`, and has no setting for that. Polars up to 1.42 then refuses the whole file.
//! Their statistics hold under the usual order too: they leave NaN out, and readers take either zero for both.

use std::io::{self, Write};

/// Each column's order takes three bytes of Thrift, which start with one of these. The list of them ends the footer.
const ORDER_SIZE: usize = 3;
const TOTAL_ORDER: [u8; ORDER_SIZE] = [0x2C, 0, 0];
const TYPE_DEFINED_ORDER: u8 = 0x1C;
/// The end of the footer's struct, its length, and the magic.
const TAIL: usize = 1 + 4 + 4;

/// A writer that holds back as many bytes as the orders and the tail take.
pub struct FooterMender<W> {
    output: Option<W>,
    held: Vec<u8>,
    most_held: usize,
}

impl<W: Write> FooterMender<W> {
    pub fn new(output: W, columns: usize) -> Self {
        FooterMender { output: Some(output), held: Vec::new(), most_held: ORDER_SIZE * columns + TAIL }
    }

    pub fn finish(&mut self) -> io::Result<W> {
        let mut output = self.output.take().ok_or(io::ErrorKind::BrokenPipe)?;
        let orders = self.held.len().saturating_sub(TAIL);
        for order in self.held[..orders].chunks_mut(ORDER_SIZE).filter(|order| **order == TOTAL_ORDER) {
            order[0] = TYPE_DEFINED_ORDER;
        }
        output.write_all(&self.held).and_then(|()| output.flush()).map(|()| output)
    }
}

impl<W: Write> Write for FooterMender<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.held.extend_from_slice(bytes);
        let passed = self.held.len().saturating_sub(self.most_held);
        self.output.as_mut().ok_or(io::ErrorKind::BrokenPipe)?.write_all(&self.held[..passed])?;
        self.held.drain(..passed);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
