//! A value that the first run to need it makes for all.

use std::sync::{Mutex, OnceLock, TryLockError};
use std::time::Duration;

use crate::{Context, Result};

/// How long a thread sleeps between two polls for an interrupt while another makes the value.
const NAP: Duration = Duration::from_micros(200);

/// Unlike [`OnceLock`], it can fail, and waiting for it can be interrupted.
pub struct Once<T> {
    value: OnceLock<T>,
    making: Mutex<()>,
}

impl<T> Once<T> {
    pub fn new() -> Self {
        Self { value: OnceLock::new(), making: Mutex::new(()) }
    }

    pub fn get(&self) -> Option<&T> {
        self.value.get()
    }

    pub fn get_or_make(&self, make: impl FnOnce() -> Result<T>, context: &Context) -> Result<&T> {
        if let Some(value) = self.get() {
            return Ok(value);
        }
        let _turn = loop {
            match self.making.try_lock() {
                Ok(turn) => break turn,
                Err(TryLockError::Poisoned(turn)) => break turn.into_inner(),
                Err(TryLockError::WouldBlock) => context.check()?,
            }
            std::thread::sleep(NAP);
        };
        if let Some(value) = self.get() {
            return Ok(value);
        }
        let made = make()?;
        Ok(self.value.get_or_init(|| made))
    }
}
