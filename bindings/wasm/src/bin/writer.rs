//! The module that compresses.
#![no_main]

use xmlsyl_streams::Compressor;
use xmlsyl_wasm::{options, or_throw, stream};

#[unsafe(no_mangle)]
extern "C" fn start() {
    stream::start(Compressor::new(&or_throw(options())));
}
