//! Sets of at most 64 members as words, and the links among them as a matrix of bits.

use super::parameters::MOST_SAMPLED;

/// A row for each member. Those past the last member, up to the next power of two, are empty.
pub(super) type Matrix = [u64; MOST_SAMPLED];

/// Transposes the matrix of `len` members, by swapping ever smaller blocks across the diagonal.
pub(super) fn transpose(matrix: &mut Matrix, len: usize) {
    let rows = &mut matrix[..len.next_power_of_two()];
    swap_blocks::<32>(rows);
    swap_blocks::<16>(rows);
    swap_blocks::<8>(rows);
    swap_blocks::<4>(rows);
    swap_blocks::<2>(rows);
    swap_blocks::<1>(rows);
}

#[inline(always)]
fn swap_blocks<const SIDE: usize>(rows: &mut [u64]) {
    let low_halves = u64::MAX / ((1 << SIDE) + 1);
    for [upper, lower] in rows.as_chunks_mut::<SIDE>().0.as_chunks_mut().0 {
        for (upper, lower) in upper.iter_mut().zip(lower) {
            let differing = (*upper >> SIDE ^ *lower) & low_halves;
            *upper ^= differing << SIDE;
            *lower ^= differing;
        }
    }
}

/// `value` for each of the first four members that is in `set`, and zero for the others.
#[inline(always)]
pub(super) fn where_set(set: u64, value: f64) -> [f64; 4] {
    const MASKS: [[u64; 4]; 16] = {
        let (mut masks, mut index) = ([[0; 4]; 16], 0);
        while index < 64 {
            masks[index / 4][index % 4] = u64::MAX * ((index / 4) >> (index % 4) & 1) as u64;
            index += 1;
        }
        masks
    };
    let masks = &MASKS[set as usize % 16];
    std::array::from_fn(|lane| f64::from_bits(value.to_bits() & masks[lane]))
}
