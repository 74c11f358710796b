//! Adds two nodes with the same terms as one adds vectors, with no branch on where levels end.

use std::hint::select_unpredictable;

use super::arena::Arena;
use super::node::{HEADER, KIND_MASK, LIST, is_long_atom};
use crate::ring::Ring;

/// Remembers where an attempt failed, so that no word is tried more than twice.
#[derive(Default)]
pub(super) struct Alike {
    /// An address in the first operand.
    obstacle: usize,
}

impl Alike {
    /// Appends the sum of two list nodes of one length, unless their shapes differ, or a
    /// coefficient is long or cancels.
    #[inline(never)]
    pub(super) fn add(&mut self, p: &[u64], q: &[u64], ring: Ring, sum: &mut Arena) -> bool {
        let (start, place) = (sum.0.len(), p.as_ptr_range());
        if (place.start.addr()..place.end.addr()).contains(&self.obstacle) {
            return false;
        }
        let added = match ring.0 {
            None => add_while_alike(p, q, sum, i64::checked_add),
            Some(_) => add_while_alike(p, q, sum, |x, y| ring.add_small(x, y)),
        };
        if added < p.len() {
            self.obstacle = p[added..].as_ptr().addr();
            sum.0.truncate(start);
        }
        added == p.len()
    }
}

/// Returns how many words were added. What it appends beyond those means nothing.
#[inline(always)]
fn add_while_alike(
    a: &[u64],
    b: &[u64],
    sum: &mut Arena,
    add: impl Fn(i64, i64) -> Option<i64>,
) -> usize {
    let (mut added, mut step) = (0, 4 * HEADER);
    while added < a.len() {
        // The steps grow, so that an early failure has copied little.
        let (start, end) = (sum.0.len(), a.len().min(added + step));
        sum.0.extend_from_slice(&a[added..end]);
        let (own, other) = (sum.0[start..].as_chunks_mut().0, b[added..end].as_chunks().0);
        for ([head, x], &[other_head, y]) in own.iter_mut().zip(other) {
            let is_list = *head & KIND_MASK == LIST;
            let [x_atom, y_atom] =
                [(*x, 1), (y, 0)].map(|(word, idle)| select_unpredictable(is_list, idle, word));
            let differences = (*head ^ other_head) | select_unpredictable(is_list, *x ^ y, 0);
            match add(x_atom as i64, y_atom as i64) {
                Some(total) if differences == 0 && total != 0 && !is_long_atom(*head) => {
                    *x = select_unpredictable(is_list, *x, total as u64);
                }
                _ => return added,
            }
            added += HEADER;
        }
        step = (4 * step).min(1 << 10);
    }
    added
}
