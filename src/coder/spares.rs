//! What one block leaves for a later one, on whichever thread: large buffers, and zstd's contexts.

use std::any::Any;
use std::sync::{Arc, Mutex};

use zstd::zstd_safe::{CCtx, DCtx};

use crate::work::threads::lock;

/// A shorter buffer is quickly had from the allocator.
const SHORTEST_KEPT: usize = 1 << 20;
/// A larger context is for a search that takes far longer than to make one.
const LARGEST_CONTEXT: usize = 12 << 20;

#[derive(Default)]
struct Kept {
    buffer: Mutex<Vec<u8>>,
    /// Each is a `CCtx`. To drop one takes all of zstd's encoder, which a program that only decodes should not link.
    compressors: Mutex<Vec<Box<dyn Any + Send>>>,
    decompressors: Mutex<Vec<DCtx<'static>>>,
}

/// Its clones share what is kept.
#[derive(Clone, Default)]
pub struct Spares(Arc<Kept>);

impl Spares {
    /// `length` bytes of no meaning. To clear fresh pages would take as long as to fill them.
    pub fn buffer(&self, length: usize) -> Vec<u8> {
        let mut buffer = self.take_buffer();
        if !(length..=2 * length).contains(&buffer.capacity()) {
            drop(buffer);
            // A later block may be a little longer.
            buffer = vec![0; length + length / 32];
        }
        buffer.resize(length, 0);
        buffer
    }

    /// The one that is kept, or an empty one.
    pub fn take_buffer(&self) -> Vec<u8> {
        std::mem::take(&mut lock(&self.0.buffer))
    }

    pub fn keep(&self, buffer: Vec<u8>) {
        if buffer.capacity() >= SHORTEST_KEPT {
            *lock(&self.0.buffer) = buffer;
        }
    }

    /// Gives nothing if there is no memory for a context.
    pub fn with_compressor<T>(&self, work: impl FnOnce(&mut CCtx<'static>) -> T) -> Option<T> {
        let kept = lock(&self.0.compressors).pop().and_then(|kept| kept.downcast().ok());
        let mut context = kept.or_else(|| CCtx::try_create().map(Box::new))?;
        let result = work(&mut context);
        if context.sizeof() <= LARGEST_CONTEXT {
            lock(&self.0.compressors).push(context);
        }
        Some(result)
    }

    pub fn with_decompressor<T>(&self, work: impl FnOnce(&mut DCtx<'static>) -> T) -> Option<T> {
        let kept = lock(&self.0.decompressors).pop();
        let mut context = kept.or_else(DCtx::try_create)?;
        let result = work(&mut context);
        lock(&self.0.decompressors).push(context);
        Some(result)
    }
}
