//! Context mixing: many small models each give a logit for the next decision, and trained mixers weigh them.

pub mod code;
pub mod contexts;
mod magnitudes;
mod matches;
mod mixer;
mod model;
mod names;
pub mod numbers;
mod states;
mod table;
pub mod trained;
mod words;

pub use model::{Model, bucket_key};
pub use table::bytes_for as table_bytes;

use super::range::{Channel, RangeDecoder, RangeEncoder};
use super::simd::Kernels;
use crate::base::error::{Decoded, Fault, require};
use crate::format::marked::STOP;
use crate::work::memory::LEVEL_WEIGHT;
use crate::work::progress::{Meter, STRETCH};

pub fn put(model: &mut Model<'_>, channel: &mut RangeEncoder, text: &[u8]) {
    Kernels::detect().run(
        #[inline(always)]
        || {
            for &byte in text {
                model.code(channel, byte);
            }
        },
    );
}

/// Decodes up to the STOP mark.
pub fn decode(mut model: Model<'_>, coded: &[u8], limit: usize, meter: &Meter) -> Decoded<Vec<u8>> {
    let mut channel = RangeDecoder::new(coded);
    Kernels::detect().run(
        #[inline(always)]
        || {
            while model.code(&mut channel, 0) != STOP {
                require(!channel.overrun(), Fault::ENDS_EARLY)?;
                require(model.contexts.text.len() + LEVEL_WEIGHT * model.contexts.depth() <= limit, Fault::TOO_LONG)?;
                if model.contexts.text.len().is_multiple_of(STRETCH) {
                    meter.advance(STRETCH)?;
                }
            }
            Ok::<(), Fault>(())
        },
    )?;
    model.contexts.text.pop();
    Ok(model.contexts.text)
}
