//! The threads of an add: one for each share of a large sum, and one with the stack for a deep sum.
//!
//! They are not rayon's. A waiting sum is finished under a lock, and a pool thread that waited
//! there could take up a job that needs the same lock.

use std::panic::resume_unwind;
use std::thread::{Builder, scope};

use super::arena::Arena;
use super::node::{Body, HEADER, Run};

/// A thread pays for itself, and for the copy of its share, from this much of each operand.
const SHARE_BYTES: usize = 2 << 20;

/// Well above what a level of the add takes.
const STACK_PER_LEVEL: usize = if cfg!(unoptimized) { 48 << 10 } else { 1 << 10 };

/// Any thread has the stack for this many levels.
const SHALLOW: usize = (1 << 20) / STACK_PER_LEVEL;

/// Cuts both operands at the same powers of the top level, and joins the sums of the shares.
///
/// `add` is also told how many bytes to reserve.
pub(super) fn in_shares<'a>(
    operands: [Run<'a>; 2],
    add: impl Fn([Run<'a>; 2], usize) -> Arena + Sync,
) -> Arena {
    let bytes = |[a, b]: [Run<'_>; 2]| a.bytes() + b.bytes();
    let mut sum = match operands[0].bytes().min(operands[1].bytes()) / SHARE_BYTES {
        0 | 1 => add(operands, bytes(operands)),
        most => scope(|scope| {
            let (shares, add) = (cut(operands, most.min(rayon::current_num_threads())), &add);
            let start =
                |&share| Builder::new().spawn_scoped(scope, move || add(share, bytes(share)));
            let helpers: Vec<_> = shares[1..].iter().map(start).collect();
            let mut sum = add(shares[0], bytes(operands));
            for (helper, &share) in helpers.into_iter().zip(&shares[1..]) {
                let part = match helper {
                    Ok(helper) => helper.join().unwrap_or_else(|panic| resume_unwind(panic)),
                    Err(_) => add(share, bytes(share)),
                };
                sum.push_run(part.run());
            }
            sum
        }),
    };
    sum.trim();
    sum
}

/// At most so many shares, of about equal parts of the first operand.
fn cut([mut a, mut b]: [Run<'_>; 2], count: usize) -> Vec<[Run<'_>; 2]> {
    let mut shares = Vec::new();
    for left in (2..=count).rev() {
        let (wanted, mut taken) = (a.0.len() / left, 0);
        let pivot = a.into_iter().find(|node| {
            taken += node.words.len();
            taken - node.words.len() / 2 > wanted && taken > node.words.len()
        });
        let Some(pivot) = pivot else { break };
        let (a_share, a_rest) = a.0.split_at(taken - pivot.words.len());
        let (b_share, b_rest) = b.split_above(pivot.power());
        shares.push([Run(a_share), b_share]);
        (a, b) = (Run(a_rest), b_rest);
    }
    shares.push([a, b]);
    shares
}

/// Runs the merge of `a` and `b` on this thread or, if both are deep, on one with enough stack.
pub(super) fn with_stack_for(a: Run<'_>, b: Run<'_>, merge: impl FnOnce() + Send) {
    // Each level down has an earlier variable.
    let levels = |run: Run<'_>| {
        run.first().map_or(0, |node| node.power().variable().wrapping_add(1) as usize)
    };
    let levels = levels(a).min(levels(b));
    if levels <= SHALLOW || !is_deep(a) || !is_deep(b) {
        return merge();
    }
    scope(|scope| {
        let thread = Builder::new().stack_size((levels + SHALLOW) * STACK_PER_LEVEL);
        thread.spawn_scoped(scope, merge).expect("the system has memory for a stack");
    });
}

/// Looks only into nodes that are long enough to hold the levels that are missing.
fn is_deep(run: Run<'_>) -> bool {
    let mut pending = vec![(run, SHALLOW)];
    while let Some((run, missing)) = pending.pop() {
        if missing == 0 {
            return true;
        }
        for node in run.filter(|node| node.words.len() > HEADER * missing) {
            if let Body::List(sublist) = node.body() {
                pending.push((sublist, missing - 1));
            }
        }
    }
    false
}
