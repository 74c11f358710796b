//! Reads two runs and writes a third through raw pointers: the mechanics under the add.
//!
//! With slices and a `Vec`, a sparse add takes a fifth longer, and a wide one two fifths.
//!
//! # Safety
//!
//! The argument rests on this folder alone, and trusts no length that is stored in a node.
//!
//! 1. A cursor has `at <= end`, both within its operand. Every move is checked against `end`.
//! 2. `out` points into the buffer of the sum, and every word before it is initialized.
//! 3. After `out` there is room for all that is left of both operands, and a block. No method
//!    writes more than it has consumed, but for a block's overhang. Whenever the sum has been lent
//!    out, the room is reserved anew. The methods that lend it take `self`, so no stale `out`
//!    survives a panic.
//! 4. A place before a cursor's stop is at most its `end`, and a whole block can be read from it.

#![allow(unsafe_code)]

mod interleave;

use std::hint::select_unpredictable;
use std::{ptr, slice};

use super::arena::{Arena, Closed, OpenList};
use super::hints::prefetch_after;
use super::node::{HEADER, Header, KIND_MASK, Run};

/// Anything up to this many words is copied as one block, with no branch on its length.
const BLOCK: usize = 14;

/// No node states a longer length. Cut to this, a step cannot wrap around.
const LONGEST_STEP: usize = (1 << 40) - 1;

#[derive(Clone, Copy)]
struct Cursor {
    at: *const u64,
    /// The end of the level.
    end: *const u64,
}

impl Cursor {
    /// Two words must be left of the operand.
    #[inline(always)]
    unsafe fn header(self) -> Header {
        // SAFETY: the caller's.
        unsafe { Header { head: *self.at, payload: *self.at.add(1) } }
    }

    #[inline(always)]
    fn words_left(self) -> usize {
        (self.end.addr() - self.at.addr()) / size_of::<u64>()
    }

    #[inline(always)]
    fn advance(&mut self, words: usize) {
        let after = self.at.wrapping_add(words & LONGEST_STEP);
        assert!(after <= self.end, "a node ends within its level");
        self.at = after;
    }
}

/// What the cursors work on. It lies apart from them so that they can stay in registers.
pub(super) struct Workspace<'a> {
    operands: [Run<'a>; 2],
    /// The address before which a whole block can be read from each operand.
    block_limits: [usize; 2],
    sum: Arena,
}

impl<'a> Workspace<'a> {
    pub(super) fn new(operands: [Run<'a>; 2], bytes: usize) -> Self {
        let limit = |run: Run<'_>| run.0[run.0.len().saturating_sub(BLOCK)..].as_ptr().addr();
        let sum = Arena::with_capacity(bytes + size_of::<[u64; BLOCK]>());
        Self { operands, block_limits: operands.map(limit), sum }
    }

    pub(super) fn levels(&mut self) -> Levels<'_, 'a> {
        let [a, b] = self
            .operands
            .map(|run| run.0.as_ptr_range())
            .map(|all| Cursor { at: all.start, end: all.end });
        Levels { a, b, out: self.resume(a.at, b.at), workspace: self }
    }

    /// What was written before [`Merged::finish`].
    pub(super) fn into_sum(self) -> Arena {
        self.sum
    }

    /// Brings the length of the sum up to date.
    #[inline(always)]
    fn pause(&mut self, out: *mut u64) {
        // SAFETY: 2.
        unsafe { self.sum.0.set_len(self.written(out)) };
    }

    #[inline(always)]
    fn written(&self, out: *mut u64) -> usize {
        (out.addr() - self.sum.0.as_ptr().addr()) / size_of::<u64>()
    }

    /// Establishes 2 and 3.
    #[inline(always)]
    fn resume(&mut self, a: *const u64, b: *const u64) -> *mut u64 {
        let left = |side: usize, at| {
            Cursor { at, end: self.operands[side].0.as_ptr_range().end }.words_left()
        };
        self.sum.reserve_words(left(0, a) + left(1, b) + BLOCK);
        self.sum.0.as_mut_ptr().wrapping_add(self.sum.0.len())
    }
}

/// A level of each operand, and the end of the sum.
pub(super) struct Levels<'w, 'a> {
    a: Cursor,
    b: Cursor,
    out: *mut u64,
    workspace: &'w mut Workspace<'a>,
}

impl<'w, 'a> Levels<'w, 'a> {
    #[inline(always)]
    pub(super) fn cursors(self) -> Cursors<'w, 'a> {
        let Self { a, b, out, workspace } = self;
        let stop =
            |level: Cursor, side: usize| (level.end.addr() + 1).min(workspace.block_limits[side]);
        Cursors { a, b, stops: [stop(a, 0), stop(b, 1)], out, workspace }
    }
}

/// The levels while they are merged. An argument would lie in memory, and these stay in registers.
pub(super) struct Cursors<'w, 'a> {
    a: Cursor,
    b: Cursor,
    /// A node that ends before this address needs no other check.
    stops: [usize; 2],
    out: *mut u64,
    workspace: &'w mut Workspace<'a>,
}

/// What is left of the cursors at the end of both levels. It is returned in two registers.
pub(super) struct Merged<'w, 'a> {
    out: *mut u64,
    workspace: &'w mut Workspace<'a>,
}

impl Merged<'_, '_> {
    pub(super) fn finish(self) {
        self.workspace.pause(self.out);
    }
}

impl<'w, 'a> Cursors<'w, 'a> {
    /// The header of the first node of each level, until either level is at its end.
    #[inline(always)]
    pub(super) fn fronts(&self) -> Option<(Header, Header)> {
        let has_header = |cursor: Cursor| cursor.at.wrapping_add(1) < cursor.end;
        // SAFETY: both words lie before `end`: 1.
        (has_header(self.a) & has_header(self.b))
            .then(|| unsafe { (self.a.header(), self.b.header()) })
    }

    /// Copies so many words of one operand, without a branch on which.
    #[inline(always)]
    pub(super) fn copy(&mut self, is_a: bool, words: usize) -> Run<'a> {
        let (from, words) =
            (select_unpredictable(is_a, self.a.at, self.b.at), words & LONGEST_STEP);
        let (after, [a_stop, b_stop]) = (from.wrapping_add(words), self.stops);
        // SAFETY: the words are consumed, so they lie in the operand (1) and have room (3). So has
        // a whole block, which is read only before the stop (4).
        unsafe {
            if after.addr() < select_unpredictable(is_a, a_stop, b_stop) {
                copy_with_overhang(from, self.out, words);
            } else {
                seldom();
                let mut level = if is_a { self.a } else { self.b };
                level.advance(words);
                copy_exactly(from, self.out, words);
            }
            self.a.at = select_unpredictable(is_a, after, self.a.at);
            self.b.at = select_unpredictable(is_a, self.b.at, after);
            self.out = self.out.add(words);
            Run(slice::from_raw_parts(from, words))
        }
    }

    /// Copies the rest of the level that has any, and tells whether that is the first operand's.
    #[inline(always)]
    pub(super) fn copy_rest(mut self) -> (Merged<'w, 'a>, bool, Run<'a>) {
        let is_a = self.b.at == self.b.end;
        let rest = self.copy(is_a, self.a.words_left() + self.b.words_left());
        (Merged { out: self.out, workspace: self.workspace }, is_a, rest)
    }

    /// Puts one header, if `is_kept`, in place of the two in front.
    #[inline(always)]
    pub(super) fn replace_fronts(&mut self, Header { head, payload }: Header, is_kept: bool) {
        self.a.advance(HEADER);
        self.b.advance(HEADER);
        // SAFETY: more than a header has been consumed: 3.
        unsafe {
            self.out.cast::<[u64; HEADER]>().write([head, payload]);
            self.out = self.out.add(HEADER * usize::from(is_kept));
        }
    }

    /// Opens a list like `p`, has `merge` fill it from the sublists in front, and closes it.
    #[inline(always)]
    pub(super) fn descend(
        mut self,
        (p, q): (Header, Header),
        merge: impl FnOnce(Levels<'w, 'a>) -> Merged<'w, 'a>,
    ) -> (Self, Closed) {
        let (mut a, mut b, list) = (self.a, self.b, self.out);
        a.advance(p.words());
        b.advance(q.words());
        // SAFETY: both nodes end within their levels.
        let sublists = unsafe { self.open(p, q) };
        self.fill_and_close(list, sublists, merge)
    }

    /// Moves past the nodes in front, writes the header that their sum has if no powers meet in it,
    /// and returns their sublists. Both nodes must end within their levels.
    #[inline(always)]
    unsafe fn open(&mut self, p: Header, q: Header) -> [Cursor; 2] {
        [self.a.at, self.b.at, self.out.cast_const()].into_iter().for_each(prefetch_after);
        let sublist = |level: &mut Cursor, node: Header| {
            let at = level.at.wrapping_add(HEADER);
            level.at = level.at.wrapping_add(node.words());
            Cursor { at, end: level.at }
        };
        // SAFETY: more than a header is consumed: 3.
        unsafe {
            self.out.cast::<[u64; HEADER]>().write([p.head, p.payload.wrapping_add(q.payload)]);
            self.out = self.out.add(HEADER);
        }
        [sublist(&mut self.a, p), sublist(&mut self.b, q)]
    }

    /// Has `merge` add what is left of the sublists that [`Self::open`] gave.
    #[inline(always)]
    fn fill_and_close(
        mut self,
        list: *mut u64,
        [a, b]: [Cursor; 2],
        merge: impl FnOnce(Levels<'w, 'a>) -> Merged<'w, 'a>,
    ) -> (Self, Closed) {
        let (start, workspace) = (self.workspace.written(list), &raw const *self.workspace);
        let merged = merge(Levels { a, b, out: self.out, workspace: self.workspace });
        assert!(ptr::eq(workspace, merged.workspace), "a merge gives back its own cursors");
        (self.out, self.workspace) = (merged.out, merged.workspace);
        if let Some(length @ 1..) = self.workspace.written(self.out).checked_sub(start + HEADER) {
            // SAFETY: the list's header and the word after it lie before `out`: 2.
            let [_, payload, first] =
                unsafe { &mut *self.out.sub(length + HEADER).cast::<[u64; HEADER + 1]>() };
            if *first > KIND_MASK {
                *payload = length as u64;
                return (self, Closed::Kept);
            }
        }
        let mut closed = Closed::Kept;
        let close = |_, sum: &mut Arena| {
            closed = sum.close(OpenList(start));
            [0, 0]
        };
        (self.lend(close), closed)
    }

    /// Lends out the rest of both levels and the sum, and moves on by the words that `add` took.
    #[inline(always)]
    pub(super) fn lend(mut self, add: impl FnOnce([Run<'a>; 2], &mut Arena) -> [usize; 2]) -> Self {
        self.workspace.pause(self.out);
        // SAFETY: 1.
        let rest =
            |cursor: Cursor| Run(unsafe { slice::from_raw_parts(cursor.at, cursor.words_left()) });
        let [from_a, from_b] = add([rest(self.a), rest(self.b)], &mut self.workspace.sum);
        self.a.advance(from_a);
        self.b.advance(from_b);
        self.out = self.workspace.resume(self.a.at, self.b.at);
        self
    }
}

/// Copies a whole block if the words are fewer.
#[inline(always)]
unsafe fn copy_with_overhang(from: *const u64, to: *mut u64, words: usize) {
    // SAFETY: the caller's.
    unsafe {
        if words <= BLOCK { copy_block::<BLOCK>(from, to) } else { copy_exactly(from, to, words) }
    }
}

#[inline(always)]
unsafe fn copy_block<const WORDS: usize>(from: *const u64, to: *mut u64) {
    // SAFETY: the caller's.
    unsafe { to.cast::<[u64; WORDS]>().write(from.cast::<[u64; WORDS]>().read()) }
}

/// Out of line, so that the compiler does not fold it and the block into one `memcpy`.
#[inline(never)]
unsafe fn copy_exactly(from: *const u64, to: *mut u64, words: usize) {
    // SAFETY: the caller's.
    unsafe { ptr::copy_nonoverlapping(from, to, words) }
}

/// Tells the compiler to keep a branch out of the way.
#[cold]
fn seldom() {}
