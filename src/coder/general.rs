//! Thin adapters over the general-purpose compressors. Each stream is bare, with no length or checksum that it can do without.

use std::io::{self, Read, Write};

use ppmd_rust::{Ppmd7Decoder, Ppmd7Encoder};
use zstd::zstd_safe::CParameter;

use super::meter::{Meter, STRETCH};
use super::{ByteCoder, usual_memory};
use crate::base::error::{Decoded, Fault, require};

const PPMD_ORDER: u32 = 8;
pub const ZSTD_WINDOW_LOG: u32 = 23;
/// From this level on, zstd weighs its matches. It would take one of 64 bytes unweighed, which costs a fifth on values
/// that repeat long phrases.
const FIRST_OPTIMAL_LEVEL: i32 = 16;
const LONGEST_WEIGHED_MATCH: u32 = 256;

pub const GZIP: ByteCoder =
    ByteCoder { memory: usual_memory, encode: |job, _| gzip(job.bytes), decode: |job, limit| gunzip(job.bytes, limit) };
pub const BZIP2: ByteCoder = ByteCoder {
    memory: usual_memory,
    encode: |job, _| bzip2(job.bytes),
    decode: |job, limit| bunzip2(job.bytes, limit),
};
pub const PPMD: ByteCoder = ByteCoder {
    memory: ppmd_memory,
    encode: |job, _| ppmd(job.bytes, job.size, job.meter),
    decode: |job, limit| unppmd(job.bytes, job.size, limit),
};
pub const ZSTD: ByteCoder = ByteCoder {
    memory: usual_memory,
    encode: |job, recipe| zstd(job.bytes, recipe.zstd_level),
    decode: |job, limit| unzstd(job.bytes, limit),
};

pub fn ppmd_memory(size: usize) -> usize {
    size.saturating_mul(24).clamp(1 << 16, 48 << 20)
}

pub fn gzip(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = flate2::write::DeflateEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(bytes)?;
    encoder.finish()
}

pub fn bzip2(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let level = bzip2::Compression::new((bytes.len() / 100_000 + 1).min(9) as u32);
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), level);
    encoder.write_all(bytes)?;
    encoder.finish()
}

pub fn ppmd(bytes: &[u8], size: usize, meter: &mut Meter) -> io::Result<Vec<u8>> {
    let mut encoder = Ppmd7Encoder::new(Vec::new(), PPMD_ORDER, ppmd_memory(size) as u32).map_err(io::Error::other)?;
    for stretch in bytes.chunks(STRETCH) {
        encoder.write_all(stretch)?;
        meter.advance(stretch.len());
    }
    encoder.finish(true)
}

pub fn zstd(bytes: &[u8], level: i32) -> io::Result<Vec<u8>> {
    let mut compressor = zstd::bulk::Compressor::new(level)?;
    compressor.set_parameter(CParameter::WindowLog(ZSTD_WINDOW_LOG))?;
    if level >= FIRST_OPTIMAL_LEVEL {
        compressor.set_parameter(CParameter::TargetLength(LONGEST_WEIGHED_MATCH))?;
    }
    compressor.compress(bytes)
}

pub fn gunzip(coded: &[u8], limit: usize) -> Decoded<Vec<u8>> {
    read_at_most(Some(flate2::bufread::DeflateDecoder::new(coded)), limit)
}

pub fn bunzip2(coded: &[u8], limit: usize) -> Decoded<Vec<u8>> {
    read_at_most(Some(bzip2::bufread::BzDecoder::new(coded)), limit)
}

pub fn unppmd(coded: &[u8], size: usize, limit: usize) -> Decoded<Vec<u8>> {
    read_at_most(Ppmd7Decoder::new(coded, PPMD_ORDER, ppmd_memory(size) as u32).ok(), limit)
}

pub fn unzstd(coded: &[u8], limit: usize) -> Decoded<Vec<u8>> {
    // A frame that states its size is decoded in place, with no window to copy from.
    let stated = zstd::zstd_safe::get_frame_content_size(coded).ok().flatten();
    if let Some(size) = stated.and_then(|size| usize::try_from(size).ok()).filter(|&size| size <= limit)
        && let Ok(bytes) = zstd::bulk::decompress(coded, size)
    {
        return Ok(bytes);
    }
    let decoder = zstd::Decoder::with_buffer(coded).and_then(|mut decoder| {
        decoder.window_log_max(ZSTD_WINDOW_LOG)?;
        Ok(decoder)
    });
    read_at_most(decoder.ok(), limit)
}

fn read_at_most(decoder: Option<impl Read>, limit: usize) -> Decoded<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = decoder.and_then(|decoder| decoder.take(limit as u64 + 1).read_to_end(&mut bytes).ok());
    require(read.is_some(), Fault::Damaged("its back end refuses the data"))?;
    require(bytes.len() <= limit, Fault::TOO_LONG)?;
    Ok(bytes)
}
