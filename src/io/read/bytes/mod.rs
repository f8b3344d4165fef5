//! From a file or a pipe to the bytes of one network or table.

#[cfg(feature = "compression")]
pub(crate) mod archive;
pub(crate) mod gzip;
#[cfg(feature = "compression")]
pub(crate) mod members;
pub(crate) mod source;
pub(crate) mod unpack;
#[cfg(feature = "xlsx")]
pub(crate) mod workbook;
#[cfg(feature = "compression")]
pub(crate) mod zstd;
