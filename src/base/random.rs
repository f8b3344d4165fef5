//! The one source of randomness: ChaCha streams, named so that no two uses of a seed overlap.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub(crate) type Random = ChaCha8Rng;

/// The stream that `purpose` draws from under `seed`.
pub(crate) fn stream(seed: u64, purpose: &str) -> Random {
    let mut random = Random::seed_from_u64(seed);
    random.set_stream(xxhash_rust::xxh3::xxh3_64(purpose.as_bytes()));
    random
}

/// One draw from [`stream`], to key a hash with.
pub(crate) fn salt(seed: u64, purpose: &str) -> u64 {
    stream(seed, purpose).random()
}

/// Scrambles bits one-to-one (the SplitMix64 finaliser). With a [`salt`] it gives random access
/// to a seeded sequence, for draws that two engines make in different orders.
pub(crate) fn mix(mut bits: u64) -> u64 {
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}
