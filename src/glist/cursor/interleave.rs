//! The innermost level of a sparse add, where two short sublists seldom share a power.
//!
//! # Safety
//!
//! Both list nodes end before their stops, so a block can be read from anywhere in them, and from
//! their ends (4). A step is no longer than a block, so one that overshoots its level stays within
//! the operand and the room of the sum. It is the last step, and is not counted.

use std::hint::select_unpredictable;

use super::{BLOCK, Cursor, Cursors, Levels, Merged, copy_block, copy_with_overhang, seldom};
use crate::glist::node::{HEADER, Header, KIND_MASK, SMALL};

/// A short sublist has fewer words than this.
const SHORT_WORDS: u64 = 64;

/// The longest node that is interleaved, and what is copied for each.
const STEP_WORDS: usize = 8;

const _: () = assert!(SHORT_WORDS.is_power_of_two() && STEP_WORDS <= BLOCK);

impl<'w, 'a> Cursors<'w, 'a> {
    /// Whether the list nodes in front are short, and not the last of their operands.
    #[inline(always)]
    pub(in crate::glist) fn can_interleave(&self, p: Header, q: Header) -> bool {
        let end = |level: Cursor, node: Header| level.at.wrapping_add(node.words()).addr();
        p.payload | q.payload < SHORT_WORDS
            && end(self.a, p) < self.stops[0]
            && end(self.b, q) < self.stops[1]
    }

    /// As [`Self::descend`], but calls `merge` only from where two powers meet or a node is long.
    #[inline(always)]
    pub(in crate::glist) fn interleave(
        mut self,
        (p, q): (Header, Header),
        merge: impl FnOnce(Levels<'w, 'a>) -> Merged<'w, 'a>,
    ) -> Self {
        assert!(self.can_interleave(p, q));
        // SAFETY: both nodes end before their stops: 4.
        let (list, [a, b]) = (self.out, unsafe { self.open(p, q) });
        // With the higher node always under the same cursor, a step has only one end to watch.
        let (mut high, mut low) = (a, b);
        // SAFETY: see above. The steps and the rest write all words of both sublists (2).
        unsafe {
            loop {
                let (x, y) = (high.header(), low.header());
                let stays = x.head > y.head;
                let words = HEADER + select_unpredictable(stays, short_body(x), short_body(y));
                if x.power() == y.power() || words > STEP_WORDS {
                    break;
                }
                (high, low) = (choose(stays, high, low), choose(stays, low, high));
                copy_block::<STEP_WORDS>(high.at, self.out);
                (high.at, self.out) = (high.at.add(words), self.out.add(words));
                if high.at >= high.end {
                    copy_with_overhang(low.at, self.out, low.words_left());
                    return Self { out: list.add(p.words() + q.words() - HEADER), ..self };
                }
            }
        }
        seldom();
        let rest = if high.end == a.end { [high, low] } else { [low, high] };
        self.fill_and_close(list, rest, merge).0
    }
}

/// The length of a body in a short sublist, which needs no mask.
#[inline(always)]
fn short_body(node: Header) -> usize {
    select_unpredictable(node.head & KIND_MASK == SMALL, 0, node.payload as u32 as usize)
}

#[inline(always)]
fn choose(is_first: bool, first: Cursor, second: Cursor) -> Cursor {
    Cursor {
        at: select_unpredictable(is_first, first.at, second.at),
        end: select_unpredictable(is_first, first.end, second.end),
    }
}
