//! What the targets share.

/// Lets `damage` change a block, and makes its checksum right, so that the damage reaches the coders.
pub fn reseal(block: &mut [u8], damage: impl FnOnce(&mut [u8])) {
    if let Some((covered, checksum)) = block.split_last_chunk_mut() {
        damage(covered);
        *checksum = crc32fast::hash(covered).to_le_bytes();
    }
}
