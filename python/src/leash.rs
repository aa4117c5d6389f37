//! Lets a caller hold or end all the threads of its work.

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
    is_slack: AtomicBool,
    order: Mutex<Order>,
    changed: Condvar,
}

/// When it is dropped, the work ends.
pub struct Leash {
    shared: Arc<Shared>,
    shortages: usize,
    process: u32,
}

impl Leash {
    pub fn new() -> Self {
        let shared = Shared { is_slack: true.into(), order: Mutex::new(Order::Go), changed: Condvar::new() };
        Leash { shared: Arc::new(shared), shortages: memory::shortages(), process: std::process::id() }
    }

    /// What the threads call as they work. It unwinds as a panic does, but with no message.
    pub fn listener(&self) -> impl Fn() + Send + Sync + 'static {
        let shared = Arc::clone(&self.shared);
        move || {
            if !shared.is_slack.load(Relaxed) {
                let order = shared.order.lock().unwrap_or_else(PoisonError::into_inner);
                let order = *shared
                    .changed
                    .wait_while(order, |order| *order == Order::Wait)
                    .unwrap_or_else(PoisonError::into_inner);
                if order == Order::End {
                    std::panic::resume_unwind(Box::new(()));
                }
            }
        }
    }

    pub fn options(&self, options: &xmlsyl::Options) -> xmlsyl::Options {
        xmlsyl::__private::listen(options.clone(), self.listener())
    }

    pub fn give(&self, order: Order) {
        // A child of `fork` has none of the threads, and one of them may have held the lock.
        if std::process::id() == self.process || self.shared.order.try_lock().is_ok() {
            *self.shared.order.lock().unwrap_or_else(PoisonError::into_inner) = order;
            self.shared.is_slack.store(order == Order::Go, Relaxed);
            self.shared.changed.notify_all();
        }
    }

    /// Whether a thread, which may be one of its own, has been refused memory since the work began.
    pub fn is_starved(&self) -> bool {
        memory::shortages() > self.shortages
    }
}

impl Drop for Leash {
    fn drop(&mut self) {
        self.give(Order::End);
    }
}
