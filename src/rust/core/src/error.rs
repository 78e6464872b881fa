//! What can keep a computation from finishing.

/// A failure. Why a successful fit stopped is [`crate::driver::Stop`].
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("the computation was interrupted")]
    Interrupted,
    #[error("{bytes} bytes could not be allocated")]
    Memory { bytes: f64 },
    #[error("threads could not be started ({0})")]
    Threads(String),
    #[error("{0}")]
    Input(String),
    #[error("{0}")]
    Numerical(&'static str),
}

pub type Result<T> = std::result::Result<T, Error>;

/// Fails with [`Error::Input`] unless `condition` holds.
pub fn ensure(condition: bool, message: &str) -> Result<()> {
    if condition {
        Ok(())
    } else {
        Err(Error::Input(message.to_owned()))
    }
}
