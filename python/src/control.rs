//! Lets a caller hold or end all the threads of its work.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, PoisonError};

use crate::memory;

#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    Go,
    Wait,
    End,
}

struct Shared {
    /// Whether the order is `Go`, which is asked very often.
    is_going: AtomicBool,
    order: Mutex<Order>,
    changed: Condvar,
}

/// When it is dropped, the work ends.
pub struct Control {
    shared: Arc<Shared>,
    shortages: usize,
    process: u32,
}

impl Control {
    pub fn new() -> Self {
        let shared = Shared { is_going: true.into(), order: Mutex::new(Order::Go), changed: Condvar::new() };
        Control { shared: Arc::new(shared), shortages: memory::shortages(), process: std::process::id() }
    }

    /// What the threads call as they work.
    pub fn listener(&self) -> impl Fn() -> ControlFlow<()> + Send + Sync + 'static {
        let shared = Arc::clone(&self.shared);
        move || {
            if !shared.is_going.load(Relaxed) {
                let order = shared.order.lock().unwrap_or_else(PoisonError::into_inner);
                let order = *shared
                    .changed
                    .wait_while(order, |order| *order == Order::Wait)
                    .unwrap_or_else(PoisonError::into_inner);
                if order == Order::End {
                    return ControlFlow::Break(());
                }
            }
            ControlFlow::Continue(())
        }
    }

    pub fn options(&self, options: &xmlsyl::Options) -> xmlsyl::Options {
        let listener = self.listener();
        options.clone().progress(move |_| listener())
    }

    pub fn give(&self, order: Order) {
        // A child of `fork` has none of the threads, and one of them may have held the lock.
        if std::process::id() == self.process || self.shared.order.try_lock().is_ok() {
            *self.shared.order.lock().unwrap_or_else(PoisonError::into_inner) = order;
            self.shared.is_going.store(order == Order::Go, Relaxed);
            self.shared.changed.notify_all();
        }
    }

    /// Whether a thread, which may be one of its own, has been refused memory since the work began.
    pub fn is_starved(&self) -> bool {
        memory::shortages() > self.shortages
    }
}

impl Drop for Control {
    fn drop(&mut self) {
        self.give(Order::End);
    }
}
