//! Moves along two runs at once and writes a third: the mechanics under the merge.
//!
//! This uses raw pointers. With slices and `Vec::push`, the sparse add takes a third longer.
//!
//! # Safety
//!
//! Nothing here trusts the lengths stored in nodes. Three invariants hold between calls:
//!
//! 1. For each cursor, `at <= end <= limit`, all within one operand, which is borrowed for `'a`.
//!    Every move is by a length first checked against `end`; a saved `end` lies at or after the
//!    end of the sublist that replaced it.
//! 2. `out` points into the buffer of `nodes`, and all words before it are initialized.
//! 3. After `out` there is room for every word from both cursors to their limits, plus `BLOCK`.
//!    No method writes more than it consumes, apart from a block's overhang; those that let the
//!    arena be written directly reserve that room anew.

#![allow(unsafe_code)]

use std::hint::select_unpredictable;
use std::marker::PhantomData;
use std::{ptr, slice};

use super::{
    Arena, Closed, HEADER, KIND_MASK, LIST, Node, OpenList, Power, Run, SMALL, body_length,
};

/// Anything up to this many words is copied as one block, with no branch on its length.
const BLOCK: usize = 12;

#[derive(Clone, Copy)]
struct Cursor<'a> {
    at: *const u64,
    /// The end of the run being merged.
    end: *const u64,
    /// The end of the operand.
    limit: *const u64,
    operand: PhantomData<&'a [u64]>,
}

impl<'a> Cursor<'a> {
    fn new(run: Run<'a>) -> Self {
        let range = run.0.as_ptr_range();
        Self { at: range.start, end: range.end, limit: range.end, operand: PhantomData }
    }

    #[inline(always)]
    fn rest(self) -> Run<'a> {
        // SAFETY: invariant 1.
        Run(unsafe { slice::from_raw_parts(self.at, self.end.offset_from_unsigned(self.at)) })
    }

    #[inline(always)]
    fn words_to_limit(self) -> usize {
        (self.limit.addr() - self.at.addr()) / size_of::<u64>()
    }

    #[inline(always)]
    fn has_words(self, words: usize) -> bool {
        self.end.addr() - self.at.addr() >= words * size_of::<u64>()
    }

    #[inline(always)]
    fn front(self) -> Option<Node<'a>> {
        if !self.has_words(HEADER) {
            return None;
        }
        // SAFETY: by invariant 1, the words up to `end` can be read, and each read is checked.
        unsafe {
            let [head, payload] = self.at.cast::<[u64; HEADER]>().read();
            let length = HEADER + body_length(head, payload);
            assert!(self.has_words(length), "a node ends within its run");
            Some(Node { head, payload, words: slice::from_raw_parts(self.at, length) })
        }
    }
}

/// Where a descent returns to: the ends of both runs, and the list node being written.
pub(crate) struct Caller([*const u64; 2], OpenList);

/// The callers of one [`Zipper`]. They lie outside it so that it can stay in registers.
#[derive(Default)]
pub(crate) struct Callers(Vec<Caller>);

pub(crate) struct Zipper<'a> {
    a: Cursor<'a>,
    b: Cursor<'a>,
    out: *mut u64,
    nodes: &'a mut Arena,
    callers: &'a mut Vec<Caller>,
}

/// The first node of each run. Each method consumes one or both.
pub(crate) struct Fronts<'z, 'a> {
    zipper: &'z mut Zipper<'a>,
    p: Node<'a>,
    q: Node<'a>,
}

impl<'a> Zipper<'a> {
    #[inline(always)]
    pub(crate) fn new(
        a: Run<'a>,
        b: Run<'a>,
        nodes: &'a mut Arena,
        callers: &'a mut Callers,
    ) -> Self {
        callers.0.clear();
        let (a, b) = (Cursor::new(a), Cursor::new(b));
        let mut zipper = Self { a, b, out: ptr::null_mut(), nodes, callers: &mut callers.0 };
        zipper.resume();
        zipper
    }

    /// `None` once either run is at its end.
    #[inline(always)]
    pub(crate) fn fronts(&mut self) -> Option<Fronts<'_, 'a>> {
        let (p, q) = (self.a.front()?, self.b.front()?);
        Some(Fronts { zipper: self, p, q })
    }

    /// Copies the rest of whichever run has any, and returns it with its operand, 0 or 1.
    #[inline(always)]
    pub(crate) fn copy_rest(&mut self) -> (usize, Run<'a>) {
        let is_a = self.a.at != self.a.end;
        let rest = select_unpredictable(is_a, self.a.rest(), self.b.rest());
        // SAFETY: `rest` starts at a cursor, and is consumed just below.
        unsafe { self.copy(rest) };
        (self.a.at, self.b.at) = (self.a.end, self.b.end);
        (usize::from(!is_a), rest)
    }

    /// Closes the sublist just merged and goes on after it. `None` ends the whole merge.
    #[inline(always)]
    pub(crate) fn ascend(&mut self) -> Option<(Power, Closed)> {
        let Some(Caller(ends, list)) = self.callers.pop() else {
            self.pause();
            return None;
        };
        [self.a.end, self.b.end] = ends;
        if let Some(length) =
            self.written().checked_sub(list.0 + HEADER).filter(|&length| length > 0)
        {
            // SAFETY: the list's header and the word after it lie before `out`: invariant 2.
            let [head, payload, first] =
                unsafe { &mut *self.out.sub(length + HEADER).cast::<[u64; HEADER + 1]>() };
            if *first > KIND_MASK {
                *payload = length as u64;
                return Some((Power(*head & !KIND_MASK), Closed::Kept));
            }
        }
        Some(self.with_arena(|nodes| (nodes.power_of(list), nodes.close(list))))
    }

    #[inline(always)]
    fn written(&self) -> usize {
        (self.out.addr() - self.nodes.0.as_ptr().addr()) / size_of::<u64>()
    }

    /// Hands what has been written over to the arena.
    #[inline(always)]
    fn pause(&mut self) {
        let written = self.written();
        // SAFETY: invariant 2.
        unsafe { self.nodes.0.set_len(written) };
    }

    /// Establishes invariants 2 and 3.
    #[inline(always)]
    fn resume(&mut self) {
        self.nodes.reserve_words(self.a.words_to_limit() + self.b.words_to_limit() + BLOCK);
        self.out = self.nodes.0.as_mut_ptr().wrapping_add(self.nodes.0.len());
    }

    #[inline(always)]
    fn with_arena<T>(&mut self, write: impl FnOnce(&mut Arena) -> T) -> T {
        /// Restores the invariants even if `write` panics.
        struct Paused<'z, 'a>(&'z mut Zipper<'a>);
        impl Drop for Paused<'_, '_> {
            #[inline(always)]
            fn drop(&mut self) {
                self.0.resume();
            }
        }
        self.pause();
        write(Paused(self).0.nodes)
    }

    /// # Safety
    ///
    /// `run` must start at one of the cursors, and the caller must then move that past it.
    #[inline(always)]
    unsafe fn copy(&mut self, run: Run<'a>) {
        let is_a = ptr::eq(run.0.as_ptr(), self.a.at);
        let (from, length) = (select_unpredictable(is_a, self.a.at, self.b.at), run.0.len());
        // SAFETY: a cursor's pointer may read to its limit, and a block is read only if that is
        // far enough for both. Invariant 3 gives the room, in a buffer apart from the operands.
        unsafe {
            if length <= BLOCK
                && self.a.words_to_limit() >= BLOCK
                && self.b.words_to_limit() >= BLOCK
            {
                ptr::copy_nonoverlapping(from, self.out, BLOCK);
            } else {
                ptr::copy_nonoverlapping(from, self.out, length);
            }
            self.out = self.out.add(length);
        }
    }

    /// # Safety
    ///
    /// The caller must consume a node header for this one.
    #[inline(always)]
    unsafe fn push_header(&mut self, header: [u64; HEADER]) {
        // SAFETY: invariant 3.
        unsafe {
            self.out.cast::<[u64; HEADER]>().write(header);
            self.out = self.out.add(HEADER);
        }
    }

    /// Moves the cursors by lengths that [`Cursor::front`] has checked.
    #[inline(always)]
    fn advance(&mut self, in_a: usize, in_b: usize) {
        (self.a.at, self.b.at) = (self.a.at.wrapping_add(in_a), self.b.at.wrapping_add(in_b));
    }
}

impl<'a> Fronts<'_, 'a> {
    #[inline(always)]
    pub(crate) fn nodes(&self) -> (Node<'a>, Node<'a>) {
        (self.p, self.q)
    }

    /// Copies the node with the higher power, and returns it with its operand, 0 or 1.
    #[inline(always)]
    pub(crate) fn copy_higher(self) -> (usize, Run<'a>) {
        let Self { zipper, p, q } = self;
        let is_a = p.head > q.head;
        let higher = select_unpredictable(is_a, p.alone(), q.alone());
        // SAFETY: both nodes start at their cursors, and the one copied is consumed just below.
        unsafe { zipper.copy(higher) };
        zipper.advance(
            select_unpredictable(is_a, p.words.len(), 0),
            select_unpredictable(is_a, 0, q.words.len()),
        );
        (usize::from(!is_a), higher)
    }

    /// Writes an atom in place of both nodes, unless it is zero.
    #[inline(always)]
    pub(crate) fn replace_by_small(self, value: i64) {
        if value != 0 {
            // SAFETY: both nodes are consumed just below.
            unsafe { self.zipper.push_header([self.p.power().0 | SMALL, value as u64]) };
        }
        self.zipper.advance(self.p.words.len(), self.q.words.len());
    }

    /// Lets `write` append whatever replaces both nodes.
    #[inline(always)]
    pub(crate) fn replace(self, write: impl FnOnce(&mut Arena)) {
        self.zipper.advance(self.p.words.len(), self.q.words.len());
        self.zipper.with_arena(write);
    }

    /// Opens a list node, and makes the sublists of both nodes the runs being merged.
    #[inline(always)]
    pub(crate) fn descend(self) {
        let Self { zipper, p, q } = self;
        let caller = Caller([zipper.a.end, zipper.b.end], OpenList(zipper.written()));
        zipper.callers.push(caller);
        // SAFETY: both headers are consumed just below.
        unsafe { zipper.push_header([p.power().0 | LIST, 0]) };
        zipper.a.end = zipper.a.at.wrapping_add(p.words.len());
        zipper.b.end = zipper.b.at.wrapping_add(q.words.len());
        zipper.advance(HEADER, HEADER);
    }
}
