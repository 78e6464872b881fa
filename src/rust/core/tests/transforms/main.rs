//! Every transformation against a plain implementation of it.

#[path = "../common/mod.rs"]
mod common;
mod ordinal;
mod plain;
mod regressions;
mod source;
mod squared;
