//! Threads, progress and interrupts, for the length of one call.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::{Error, Result};

const POLL_INTERVAL: Duration = Duration::from_millis(50);
/// Sleeping costs more than this, so shorter waits spin.
const SPIN_TIME: Duration = Duration::from_micros(500);

/// The program that embeds the engine. It is only ever called on the thread
/// that made the [`Context`]. An error from it ends the computation.
pub trait Host: Sync {
    /// Called a few times a second with the units of work that are done.
    fn poll(&self, _done: usize) -> Result<()> {
        Ok(())
    }

    /// Called with the figures of each iteration of a verbose fit.
    fn report(&self, _figures: &[f64]) -> Result<()> {
        Ok(())
    }
}

/// A host that listens to nothing.
pub struct Silent;
impl Host for Silent {}

pub struct Context<'h> {
    host: &'h dyn Host,
    owner: ThreadId,
    threads: usize,
    // Not rayon's global pool, which hangs in a forked child. Made on first
    // use, so that small problems pay nothing.
    pool: OnceLock<Result<ThreadPool>>,
    busy: AtomicBool,
    cancelled: AtomicBool,
    done: AtomicUsize,
    last_poll: Mutex<Instant>,
}

impl<'h> Context<'h> {
    pub fn new(threads: usize, host: &'h dyn Host) -> Self {
        Self {
            host,
            owner: thread::current().id(),
            threads: threads.max(1),
            pool: OnceLock::new(),
            busy: AtomicBool::new(false),
            cancelled: AtomicBool::new(false),
            done: AtomicUsize::new(0),
            last_poll: Mutex::new(Instant::now()),
        }
    }

    /// Fails once the host has asked to stop. Long loops call it.
    pub fn check(&self) -> Result<()> {
        if self.cancelled.load(SeqCst) {
            return Err(Error::Interrupted);
        }
        if thread::current().id() == self.owner && lock(&self.last_poll).elapsed() > POLL_INTERVAL {
            self.host
                .poll(self.done.load(SeqCst))
                .inspect_err(|_| self.cancelled.store(true, SeqCst))?;
            *lock(&self.last_poll) = Instant::now();
        }
        Ok(())
    }

    /// Counts finished work, for the host's progress bar.
    pub fn advance(&self, units: usize) {
        self.done.fetch_add(units, SeqCst);
    }

    pub fn report(&self, figures: &[f64]) -> Result<()> {
        if thread::current().id() == self.owner {
            self.host.report(figures)?;
        }
        Ok(())
    }

    /// Applies `job` to each item and returns the results in order. The calling
    /// thread takes part. A `map` inside another one runs on one thread.
    pub fn map<T: Send, R: Send>(
        &self,
        items: impl IntoIterator<Item = T>,
        job: impl Fn(T) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let items: Vec<T> = items.into_iter().collect();
        if items.len() < 2 {
            return items.into_iter().map(job).collect();
        }
        if self.threads == 1 || self.busy.swap(true, SeqCst) {
            return items.into_iter().map(|item| self.check().and_then(|()| job(item))).collect();
        }
        let results = self.map_on_pool(items, job);
        self.busy.store(false, SeqCst);
        results
    }

    /// As [`Context::map`], on one thread unless the items cover enough pairs to repay more.
    pub fn map_sized<T: Send, R: Send>(
        &self,
        pairs: usize,
        items: impl IntoIterator<Item = T>,
        job: impl Fn(T) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        if pairs < 1 << 15 {
            items.into_iter().map(job).collect()
        } else {
            self.map(items, job)
        }
    }

    /// Applies `job` to consecutive parts of `out`, each with its place in the whole.
    pub fn map_parts<T: Send, R: Send>(
        &self,
        out: &mut [T],
        job: impl Fn(Range<usize>, &mut [T]) -> R + Sync,
    ) -> Result<Vec<R>> {
        const PART: usize = 1 << 15;
        self.map(out.chunks_mut(PART).enumerate(), |(k, part)| {
            Ok(job(k * PART..k * PART + part.len(), part))
        })
    }

    fn map_on_pool<T: Send, R: Send>(
        &self,
        items: Vec<T>,
        job: impl Fn(T) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let helpers = self.threads.min(items.len()) - 1;
        let results: Vec<Mutex<Option<Result<R>>>> =
            items.iter().map(|_| Mutex::new(None)).collect();
        let queue = Mutex::new(items.into_iter().zip(&results));
        let work = || loop {
            let Some((item, slot)) = lock(&queue).next() else { break };
            *lock(slot) = Some(self.check().and_then(|()| job(item)));
        };
        let running = AtomicUsize::new(helpers);
        self.pool()?.in_place_scope(|scope| {
            for _ in 0..helpers {
                scope.spawn(|_| {
                    let _leaving = Countdown(&running);
                    work();
                });
            }
            work();
            self.wait_for(&running);
        });
        results.iter().map(|slot| lock(slot).take().unwrap_or(Err(Error::Interrupted))).collect()
    }

    /// Keeps polling the host while the other threads finish.
    fn wait_for(&self, running: &AtomicUsize) {
        let since = Instant::now();
        while running.load(SeqCst) > 0 {
            if since.elapsed() < SPIN_TIME {
                thread::yield_now();
            } else {
                thread::sleep(SPIN_TIME / 4);
                // A failure sets `cancelled`, which the other threads then see.
                let _ = self.check();
            }
        }
    }

    fn pool(&self) -> Result<&ThreadPool> {
        let build = || ThreadPoolBuilder::new().num_threads(self.threads - 1).build();
        let pool = self.pool.get_or_init(|| build().map_err(|e| Error::Threads(e.to_string())));
        pool.as_ref().map_err(Clone::clone)
    }
}

/// Counts a thread out even when it panics.
struct Countdown<'a>(&'a AtomicUsize);

impl Drop for Countdown<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, SeqCst);
    }
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
