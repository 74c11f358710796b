//! Moves along two runs at once and writes a third: the mechanics under the merge.
//!
//! This uses raw pointers. With slices and `Vec::push`, the sparse add takes a quarter longer.
//!
//! # Safety
//!
//! Nothing here trusts the lengths stored in nodes. Three invariants hold between calls:
//!
//! 1. For each cursor, `at <= end`, both within the words of an [`Operand`] borrowed for `'a`, whose
//!    buffer goes on for `BLOCK` words more. Every move is by a length first checked against `end`,
//!    and a saved `end` lies at or after the end of the sublist that replaced it.
//! 2. `out` points into the buffer of `nodes`, and all words before it are initialized.
//! 3. After `out` there is room for every word from both cursors to the operands' ends, plus `BLOCK`.
//!    No method writes more than it consumes, apart from a block's overhang; those that let the
//!    arena be written directly reserve that room anew.

#![allow(unsafe_code)]

use std::borrow::Cow;
use std::hint::{black_box, select_unpredictable};
use std::marker::PhantomData;
use std::{ptr, slice};

use super::{Arena, Closed, HEADER, Header, KIND_MASK, LIST, Node, OpenList, Power, Run, SMALL};

/// Anything up to this many words is copied as one block, with no branch on its length.
pub(super) const BLOCK: usize = 12;

/// An arena with spare capacity, so that a block can be copied from any of its nodes.
struct Operand<'a>(Cow<'a, Arena>);

impl<'a> Operand<'a> {
    fn new(arena: &'a Arena) -> Self {
        if arena.0.capacity() - arena.0.len() >= BLOCK {
            return Self(Cow::Borrowed(arena));
        }
        let mut words = Vec::with_capacity(arena.0.len() + BLOCK);
        words.extend_from_slice(&arena.0);
        Self(Cow::Owned(Arena(words)))
    }

    fn cursor(&self) -> Cursor<'_> {
        // `Vec::as_ptr` may reach the whole buffer, where a slice's pointer may not.
        let at = Vec::as_ptr(&self.0.0);
        Cursor { at, end: at.wrapping_add(self.0.0.len()), operand: PhantomData }
    }
}

#[derive(Clone, Copy)]
struct Cursor<'a> {
    at: *const u64,
    /// The end of the run being merged.
    end: *const u64,
    operand: PhantomData<&'a [u64]>,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    fn words_left(self) -> usize {
        (self.end.addr() - self.at.addr()) / size_of::<u64>()
    }

    /// The header of the first node.
    #[inline(always)]
    fn front(self) -> Option<Header> {
        // SAFETY: both words lie before `end`: invariant 1.
        (self.at.wrapping_add(1) < self.end)
            .then(|| unsafe { self.at.cast::<[u64; HEADER]>().read() }.into())
    }

    /// Moves on by so many words. A length has 36 bits, so adding it to an address cannot wrap.
    #[inline(always)]
    fn advance(&mut self, words: usize) {
        let after = self.at.wrapping_add(words);
        assert!(after <= self.end, "a node ends within its run");
        self.at = after;
    }

    /// Consumes the node that `front` found.
    #[inline(always)]
    fn take(&mut self, front: Header) -> Node<'a> {
        let start = self.at;
        self.advance(front.words());
        // SAFETY: the words lie before `end`, as `advance` has checked.
        let words = unsafe { slice::from_raw_parts(start, front.words()) };
        Node { head: front.head, payload: front.payload, words }
    }
}

/// Where a descent returns to: the ends of both runs, and the list node being written.
struct Caller([*const u64; 2], OpenList);

/// What a [`Zipper`] works on. It lies outside the zipper so that that can stay in registers.
pub(crate) struct Workspace<'a> {
    operands: [Operand<'a>; 2],
    nodes: Arena,
    callers: Vec<Caller>,
}

impl<'a> Workspace<'a> {
    pub(crate) fn new(a: &'a Arena, b: &'a Arena) -> Self {
        Self {
            operands: [Operand::new(a), Operand::new(b)],
            nodes: Arena::default(),
            callers: Vec::new(),
        }
    }

    #[inline(always)]
    pub(crate) fn zipper(&mut self) -> Zipper<'_> {
        let Self { operands, nodes, callers } = self;
        let [a, b] = [operands[0].cursor(), operands[1].cursor()];
        let ends = a.end.addr().wrapping_add(b.end.addr());
        callers.clear();
        let mut zipper = Zipper { a, b, ends, out: ptr::null_mut(), nodes, callers };
        zipper.resume();
        zipper
    }

    /// What the zipper wrote.
    pub(crate) fn finish(mut self) -> Arena {
        self.nodes.trim();
        self.nodes
    }
}

pub(crate) struct Zipper<'a> {
    a: Cursor<'a>,
    b: Cursor<'a>,
    /// The sum of the addresses where the operands end.
    ends: usize,
    out: *mut u64,
    nodes: &'a mut Arena,
    callers: &'a mut Vec<Caller>,
}

/// The first node of each run. Each method consumes one or both.
pub(crate) struct Fronts<'z, 'a> {
    zipper: &'z mut Zipper<'a>,
    p: Header,
    q: Header,
}

impl<'a> Zipper<'a> {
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
        let from = select_unpredictable(is_a, self.a, self.b);
        // SAFETY: the words lie before the cursor's end, and are consumed just below.
        let rest = unsafe { self.copy(from.at, from.words_left()) };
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

        Some(self.with_arena(|nodes| close(nodes, list)))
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
        let unread = self.ends.wrapping_sub(self.a.at.addr()).wrapping_sub(self.b.at.addr());
        self.nodes.reserve_words(unread / size_of::<u64>() + BLOCK);
        self.out = self.nodes.0.as_mut_ptr().wrapping_add(self.nodes.0.len());
    }

    #[inline(always)]
    fn with_arena<T>(&mut self, write: impl FnOnce(&mut Arena) -> T) -> T {
        /// The zipper must not outlive a panic in `write`, which may have moved the buffer.
        struct AbortOnUnwind;
        impl Drop for AbortOnUnwind {
            fn drop(&mut self) {
                std::process::abort();
            }
        }
        self.pause();
        let guard = AbortOnUnwind;
        let outcome = write(self.nodes);
        self.resume();
        std::mem::forget(guard);
        outcome
    }

    /// # Safety
    ///
    /// `from` must be a cursor's place, with `length` words before its end, which the caller must
    /// then consume.
    #[inline(always)]
    unsafe fn copy(&mut self, from: *const u64, length: usize) -> Run<'a> {
        // SAFETY: invariant 1 lets a block be read; it is copied untyped, so its overhang need not
        // be initialized. Invariant 3 gives the room, in a buffer apart from the operands.
        unsafe {
            if length <= BLOCK {
                ptr::copy_nonoverlapping(from, self.out, BLOCK);
            } else {
                copy_long(from, self.out, length);
            }
            self.out = self.out.add(length);
            Run(slice::from_raw_parts(from, length))
        }
    }

    /// Moves past the two headers that [`Zipper::fronts`] has just read.
    #[inline(always)]
    fn skip_headers(&mut self) {
        (self.a.at, self.b.at) = (self.a.at.wrapping_add(HEADER), self.b.at.wrapping_add(HEADER));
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
}

/// Out of line, so that the compiler does not fold it and the block copy into one `memcpy`.
///
/// # Safety
///
/// As for [`ptr::copy_nonoverlapping`].
#[cold]
#[inline(never)]
unsafe fn copy_long(from: *const u64, to: *mut u64, length: usize) {
    // SAFETY: the caller's promise.
    unsafe { ptr::copy_nonoverlapping(from, to, length) }
}

impl<'a> Fronts<'_, 'a> {
    #[inline(always)]
    pub(crate) fn headers(&self) -> (Header, Header) {
        (self.p, self.q)
    }

    /// Copies the node with the higher power, and returns it with its operand, 0 or 1.
    #[inline(always)]
    pub(crate) fn copy_higher(self) -> (usize, Run<'a>) {
        let Self { zipper, p, q } = self;
        let is_a = p.head > q.head;
        let from = select_unpredictable(is_a, zipper.a.at, zipper.b.at);
        let (mut after_p, mut after_q) = (zipper.a, zipper.b);
        after_p.advance(p.words());
        after_q.advance(q.words());
        zipper.a.at = select_unpredictable(is_a, after_p.at, zipper.a.at);
        zipper.b.at = select_unpredictable(is_a, zipper.b.at, after_q.at);
        // SAFETY: the node lies at its cursor's old place, and was consumed just above.
        (usize::from(!is_a), unsafe {
            zipper.copy(from, select_unpredictable(is_a, p.words(), q.words()))
        })
    }

    /// Writes an atom in place of two small ones, unless it is zero.
    #[inline(always)]
    pub(crate) fn replace_by_small(self, value: i64) {
        let Self { zipper, p, .. } = self;
        zipper.skip_headers();
        // Seeing a fixed stride here, LLVM spends a register on it and slows every other step.
        (zipper.a.at, zipper.b.at) = (black_box(zipper.a.at), black_box(zipper.b.at));
        if value != 0 {
            // SAFETY: two headers were consumed just above.
            unsafe { zipper.push_header([p.power().0 | SMALL, value as u64]) };
        }
    }

    /// Gives both nodes to `write`, which appends whatever replaces them.
    #[inline(always)]
    pub(crate) fn replace(self, write: impl FnOnce(Node<'a>, Node<'a>, &mut Arena)) {
        let Self { zipper, p, q } = self;
        let (p, q) = (zipper.a.take(p), zipper.b.take(q));
        zipper.with_arena(|nodes| write(p, q, nodes));
    }

    /// Opens a list node, and makes the sublists of both nodes the runs being merged.
    #[inline(always)]
    pub(crate) fn descend(self) {
        let Self { zipper, p, q } = self;
        let (mut after_p, mut after_q) = (zipper.a, zipper.b);
        after_p.advance(p.words());
        after_q.advance(q.words());
        let caller = Caller([zipper.a.end, zipper.b.end], OpenList(zipper.written()));
        zipper.callers.push(caller);
        (zipper.a.end, zipper.b.end) = (after_p.at, after_q.at);
        zipper.skip_headers();
        // SAFETY: two headers were consumed just above.
        unsafe { zipper.push_header([p.power().0 | LIST, 0]) };
    }
}

/// The rare ends of a sublist: empty, or a lone constant.
#[cold]
#[inline(never)]
fn close(nodes: &mut Arena, list: OpenList) -> (Power, Closed) {
    (nodes.power_of(list), nodes.close(list))
}
