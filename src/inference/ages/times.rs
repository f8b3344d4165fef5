//! What one run says of when each node arrived.

use crate::inference::learn::Column;

/// By node, as shares of the final size.
pub(super) struct Times {
    pub(super) expected: Column,
    pub(super) latest: Column,
}
