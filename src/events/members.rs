//! Finds the XML members of a tar that arrives in pieces.

use crate::xml::encoding;

const RECORD: usize = 512;

pub fn is_tar(start: &[u8]) -> bool {
    start.get(257..).is_some_and(|rest| rest.starts_with(b"ustar")) && !encoding::starts_as_xml(start)
}

#[derive(Default)]
pub struct Members {
    record: Vec<u8>,
    /// The bytes of the member at hand that are yet to come.
    left: u64,
    is_file: bool,
    /// None until its first record has come.
    is_xml: Option<bool>,
}

fn stated_size(header: &[u8]) -> u64 {
    match header[124..136] {
        [0x80, ref binary @ ..] => binary.iter().fold(0, |size, &byte| size << 8 | u64::from(byte)),
        ref octal => octal
            .iter()
            .filter(|digit| (b'0'..b'8').contains(digit))
            .fold(0, |size, digit| size << 3 | u64::from(digit - b'0')),
    }
}

impl Members {
    /// Takes from the front of `bytes`, up to the end of an XML member. Gives its bytes, and whether it has ended.
    pub fn take(&mut self, bytes: &mut &[u8]) -> (Vec<u8>, bool) {
        let mut taken = Vec::new();
        while !bytes.is_empty() {
            self.record
                .extend_from_slice(bytes.split_off(..bytes.len().min(RECORD - self.record.len())).unwrap_or_default());
            if self.record.len() < RECORD {
                break;
            }
            let record = std::mem::take(&mut self.record);
            if self.left == 0 {
                (self.left, self.is_file, self.is_xml) = (stated_size(&record), matches!(record[156], b'0' | 0), None);
                continue;
            }
            let content = &record[..self.left.min(RECORD as u64) as usize];
            self.left -= content.len() as u64;
            if *self.is_xml.get_or_insert_with(|| self.is_file && encoding::starts_as_xml(content)) {
                taken.extend_from_slice(content);
                if self.left == 0 {
                    return (taken, true);
                }
            }
        }
        (taken, false)
    }
}
