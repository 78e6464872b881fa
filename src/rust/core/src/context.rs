//! Threads, progress and interrupts, for the length of one call.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::memory::{self, Room};
use crate::{Error, Host, Report, Result};

const POLL_INTERVAL: Duration = Duration::from_millis(50);
/// Sleeping costs more than this, so shorter waits spin.
const SPIN_TIME: Duration = Duration::from_micros(500);
/// Waking a thread costs about as much as a pass over so many pairs.
const PAIRS_WORTH_A_THREAD: usize = 1 << 15;

/// A step holds at most about so many passing copies of its configuration.
const PASSING_COPIES: usize = 14;
/// The address space that a new thread may take, for its stack and the allocator's arena.
const THREAD_BYTES: usize = 136 << 20;

/// What a computation may use: threads, and a [`Host`] that watches it.
pub struct Context<'h> {
    host: &'h dyn Host,
    owner: ThreadId,
    threads: usize,
    // Not rayon's global pool, which hangs in a forked child. Made on first
    // use, so that small problems pay nothing.
    pool: OnceLock<Result<ThreadPool>>,
    /// Was there memory for the pool, when it was first wanted?
    affordable: OnceLock<bool>,
    busy: AtomicBool,
    cancelled: AtomicBool,
    done: AtomicUsize,
    last_poll: Mutex<Instant>,
    room: Mutex<Room>,
}

impl<'h> Context<'h> {
    /// The calling thread counts as one of `threads`.
    pub fn new(threads: usize, host: &'h dyn Host) -> Self {
        Self {
            host,
            owner: thread::current().id(),
            threads: threads.max(1),
            pool: OnceLock::new(),
            affordable: OnceLock::new(),
            busy: AtomicBool::new(false),
            cancelled: AtomicBool::new(false),
            done: AtomicUsize::new(0),
            last_poll: Mutex::new(Instant::now()),
            room: Mutex::default(),
        }
    }

    /// The most jobs that run at once.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// Keeps memory free, for the rest of the call, for arithmetic on matrices with so many
    /// `elements`. It fails if there is not that much.
    pub fn keep_room(&self, elements: usize) -> Result<()> {
        // Within a `map`, the other threads are doing the same.
        let users = if self.busy.load(SeqCst) { self.threads } else { 1 };
        lock(&self.room).widen(elements.saturating_mul(users * PASSING_COPIES * size_of::<f64>()))
    }

    /// Fails once the host has asked to stop. Long loops call it.
    pub fn check(&self) -> Result<()> {
        if self.cancelled.load(SeqCst) {
            return Err(Error::Interrupted);
        }
        if thread::current().id() == self.owner && lock(&self.last_poll).elapsed() > POLL_INTERVAL {
            if let Err(error) = self.host.poll(self.done.load(SeqCst)) {
                self.cancelled.store(true, SeqCst);
                return Err(error);
            }
            *lock(&self.last_poll) = Instant::now();
        }
        Ok(())
    }

    /// Counts finished work, for the host's progress bar.
    pub fn advance(&self, units: usize) {
        self.done.fetch_add(units, SeqCst);
    }

    /// Tells the host of an iteration, unless this is another thread than the caller's.
    pub fn report(&self, report: &Report) -> Result<()> {
        if thread::current().id() == self.owner {
            self.host.report(report)?;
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
        if !self.has_helpers() || self.busy.swap(true, SeqCst) {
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
        if pairs < PAIRS_WORTH_A_THREAD {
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
        const PART: usize = PAIRS_WORTH_A_THREAD;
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

    /// Short of memory, one thread does the work, with the same result.
    fn has_helpers(&self) -> bool {
        let helpers = self.threads - 1;
        let can_start = || memory::has_address_space(helpers * THREAD_BYTES);
        helpers > 0 && *self.affordable.get_or_init(can_start)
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
