//! The integration tests, in one binary so that they link once.

mod analysis;
mod cli;
mod dmc;
mod ff;
mod inference;
mod input;
mod library;
mod pa;
mod release;
mod report;
mod storage;
mod support;
