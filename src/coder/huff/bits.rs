//! Plain bits, the highest of each byte first.

pub trait Bits {
    const DECODES: bool;

    /// Writes `bit`, or reads one.
    fn bit(&mut self, bit: bool) -> bool;
}

#[derive(Default)]
pub struct BitWriter {
    pub bytes: Vec<u8>,
    count: usize,
}

impl Bits for BitWriter {
    const DECODES: bool = false;

    fn bit(&mut self, bit: bool) -> bool {
        if self.count.is_multiple_of(8) {
            self.bytes.push(0);
        }
        self.bytes[self.count / 8] |= u8::from(bit) << (7 - self.count % 8);
        self.count += 1;
        bit
    }
}

pub struct BitReader<'a> {
    bytes: &'a [u8],
    count: usize,
}

impl<'a> BitReader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        BitReader { bytes, count: 0 }
    }

    pub fn overrun(&self) -> bool {
        self.count.div_ceil(8) > self.bytes.len()
    }
}

impl Bits for BitReader<'_> {
    const DECODES: bool = true;

    fn bit(&mut self, _: bool) -> bool {
        let byte = self.bytes.get(self.count / 8).copied().unwrap_or_default();
        self.count += 1;
        byte << ((self.count - 1) % 8) >= 0x80
    }
}
