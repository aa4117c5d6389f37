//! Thin adapters over the general-purpose compressors. Each stream is bare, with no length or checksum that it can do without.

use std::io::{self, Read, Write};

use ppmd_rust::{Ppmd7Decoder, Ppmd7Encoder};
use zstd::zstd_safe::{CParameter, ResetDirective, compress_bound, get_error_name};

use super::job::{ByteCoder, usual_memory};
use super::spares::Spares;
use crate::base::error::{Decoded, Fault, require};
use crate::work::progress::{Meter, STRETCH};

const REFUSED: Fault = Fault::Damaged("its back end refuses the data");
const PPMD_ORDER: u32 = 8;
pub const ZSTD_WINDOW_LOG: u32 = 23;
/// Up to this size, zstd has other settings for each level.
pub const SHORT_FOR_ZSTD: usize = 256 << 10;
/// From this level on, zstd compares several matches. It would pass over those of four bytes, which costs up to 6% on
/// numbers and tokens.
const FIRST_LAZY_LEVEL: i32 = 5;
const SHORTEST_LAZY_MATCH: u32 = 4;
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
    encode: |job, _| ppmd(job.bytes, job.size, &job.scratch.meter),
    decode: |job, limit| unppmd(job.bytes, job.size, limit),
};
pub const ZSTD: ByteCoder = ByteCoder {
    memory: usual_memory,
    encode: |job, tuning| zstd(job.bytes, tuning.zstd_level, ZSTD_WINDOW_LOG, &job.scratch.spares),
    decode: |job, limit| unzstd(job.bytes, limit, ZSTD_WINDOW_LOG, &job.scratch.spares),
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

pub fn ppmd(bytes: &[u8], size: usize, meter: &Meter) -> io::Result<Vec<u8>> {
    let mut encoder = Ppmd7Encoder::new(Vec::new(), PPMD_ORDER, ppmd_memory(size) as u32).map_err(io::Error::other)?;
    for stretch in bytes.chunks(STRETCH) {
        encoder.write_all(stretch)?;
        meter.advance(stretch.len())?;
    }
    encoder.finish(true)
}

pub fn zstd(bytes: &[u8], level: i32, window_log: u32, spares: &Spares) -> io::Result<Vec<u8>> {
    let mut coded = Vec::with_capacity(compress_bound(bytes.len()));
    let result = spares.with_compressor(|context| {
        context.reset(ResetDirective::SessionAndParameters)?;
        context.set_parameter(CParameter::CompressionLevel(level))?;
        context.set_parameter(CParameter::WindowLog(window_log))?;
        if (FIRST_LAZY_LEVEL..FIRST_OPTIMAL_LEVEL).contains(&level) && bytes.len() > SHORT_FOR_ZSTD {
            context.set_parameter(CParameter::MinMatch(SHORTEST_LAZY_MATCH))?;
        }
        if level >= FIRST_OPTIMAL_LEVEL {
            context.set_parameter(CParameter::TargetLength(LONGEST_WEIGHED_MATCH))?;
        }
        context.compress2(&mut coded, bytes)
    });
    result.ok_or(io::ErrorKind::OutOfMemory)?.map_err(|code| io::Error::other(get_error_name(code)))?;
    Ok(coded)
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

/// The window that a zstd frame asks for, by RFC 8878, 3.1.1.1.
pub fn zstd_window(coded: &[u8], size: u64) -> Option<u64> {
    const SINGLE_SEGMENT: u8 = 0x20;
    let &[.., descriptor, window] = coded.first_chunk::<6>()?;
    let base = 1u64 << (10 + (window >> 3));
    Some(if descriptor & SINGLE_SEGMENT != 0 { size } else { base + base / 8 * u64::from(window & 7) })
}

pub fn unzstd(coded: &[u8], limit: usize, window_log: u32, spares: &Spares) -> Decoded<Vec<u8>> {
    // One frame that states its size is decoded in place, with no window to copy from. zstd then checks no window.
    if let Ok(Some(size)) = zstd::zstd_safe::get_frame_content_size(coded)
        && zstd::zstd_safe::find_frame_compressed_size(coded) == Ok(coded.len())
    {
        let fits = zstd_window(coded, size).is_some_and(|window| window <= 1 << window_log);
        require(fits, Fault::Damaged("its zstd window is larger than the format allows"))?;
        require(size <= limit as u64, Fault::TOO_LONG)?;
        let mut bytes = Vec::with_capacity(size as usize);
        let result = spares.with_decompressor(|context| context.decompress(&mut bytes, coded));
        return require(matches!(result, Some(Ok(_))), REFUSED).map(|()| bytes);
    }
    let decoder = zstd::Decoder::with_buffer(coded).and_then(|mut decoder| {
        decoder.window_log_max(window_log)?;
        Ok(decoder)
    });
    read_at_most(decoder.ok(), limit)
}

fn read_at_most(decoder: Option<impl Read>, limit: usize) -> Decoded<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = decoder.and_then(|decoder| decoder.take(limit as u64 + 1).read_to_end(&mut bytes).ok());
    require(read.is_some(), REFUSED)?;
    require(bytes.len() <= limit, Fault::TOO_LONG)?;
    Ok(bytes)
}
