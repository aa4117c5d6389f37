//! Hands something from the job of one block to that of a later one. What a job gets thus never depends on the threads.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, OnceLock};

use super::threads::lock;

/// A job inherits from the one so many before it, or from the first. The ones between need not wait for each other.
const LANES: usize = 2;

pub struct Relay<T> {
    /// What the next jobs will wait on.
    coming: VecDeque<Receiver<Arc<T>>>,
}

/// One job's part in a relay.
pub struct Leg<T> {
    from: Mutex<Option<Receiver<Arc<T>>>>,
    inherited: OnceLock<Arc<T>>,
    to: Mutex<Vec<Sender<Arc<T>>>>,
}

impl<T> Default for Relay<T> {
    fn default() -> Self {
        Relay { coming: VecDeque::new() }
    }
}

impl<T> Relay<T> {
    pub fn next_leg(&mut self) -> Leg<T> {
        let from = self.coming.pop_front();
        let (to, receivers): (_, Vec<_>) = (self.coming.len()..LANES).map(|_| mpsc::channel()).unzip();
        self.coming.extend(receivers);
        Leg { from: Mutex::new(from), inherited: OnceLock::new(), to: Mutex::new(to) }
    }
}

impl<T: Default> Leg<T> {
    /// Waits for it. The first job gets the default, as does the heir of one that has failed.
    pub fn inherited(&self) -> &Arc<T> {
        self.inherited.get_or_init(|| lock(&self.from).take().and_then(|from| from.recv().ok()).unwrap_or_default())
    }

    /// Only the first call counts.
    pub fn hand_on(&self, what: &Arc<T>) {
        // An heir is gone only if the work is given up.
        lock(&self.to).drain(..).for_each(|heir| _ = heir.send(Arc::clone(what)));
    }

    /// Hands on what it has inherited, unless it has handed on something else.
    pub fn finish(&self) {
        self.hand_on(self.inherited());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_inherits_from_the_second_last_or_through_it() {
        let (mut relay, mut inherited) = (Relay::default(), Vec::new());
        for job in 1..=7 {
            let leg = relay.next_leg();
            inherited.push(**leg.inherited());
            if job != 4 {
                leg.hand_on(&Arc::new(job));
            }
            leg.finish();
        }
        assert_eq!(inherited, [0, 1, 1, 2, 3, 2, 5]);
    }
}
