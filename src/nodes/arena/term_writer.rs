//! Writes nodes term by term, with no branch that depends on an exponent.

use std::hint::select_unpredictable;

use super::{Arena, HEADER, KIND_BITS, KIND_MASK, LIST, OpenList, Power, encode};
use crate::coefficient::CoefRef;

/// The arena is kept up to this many words longer than needed, so that it seldom has to be extended.
const LOOKAHEAD: usize = 256;

/// Where the last term's node for one variable starts.
///
/// A variable that the term lacks repeats the slot above it. Closing that node early does no harm,
/// since its own variable closes it again.
#[derive(Clone, Copy)]
pub(crate) struct Slot(usize);

impl Slot {
    pub(crate) const EMPTY: Self = Self(usize::MAX);
}

#[derive(Default)]
pub(crate) struct TermWriter {
    /// Its words from `end` on are scratch.
    arena: Arena,
    end: usize,
    /// The last atom and its payload, which is stored only once no slot can overwrite it.
    last_atom: (usize, u64),
}

impl TermWriter {
    pub(crate) fn reserve(&mut self, bytes: usize) {
        self.arena
            .reserve(bytes.saturating_sub((self.arena.0.len() - self.end) * size_of::<u64>()));
    }

    /// Appends a non-zero term that parts from the one before at the first of `levels`.
    ///
    /// The levels run from there to the innermost variable, and are no more than `depth`. Each
    /// gives its variable to the power 0, the term's exponent, which may be 0 too, and its slot.
    #[inline(always)]
    pub(crate) fn push<'s>(
        &mut self,
        levels: impl Iterator<Item = (Power, u32, &'s mut Slot)>,
        depth: usize,
        coefficient: CoefRef<'_>,
    ) {
        let start = self.end;
        self.extend_to(start + HEADER * (depth + 1));
        let words = &mut self.arena.0[..];
        let (mut end, mut innermost) = (start, Slot::EMPTY);
        for (variable, exponent, slot) in levels {
            // With no list to close, this lands in the term's first node, which is yet to be filled.
            let closed = slot.0.min(start);
            words[closed + 1] = (start - closed).wrapping_sub(HEADER) as u64;
            words[end] = variable.0 + (u64::from(exponent) << KIND_BITS) + LIST;
            innermost = select_unpredictable(exponent > 0, Slot(end), innermost);
            end = select_unpredictable(exponent > 0, end + HEADER, end);
            *slot = innermost;
        }
        words[self.last_atom.0 + 1] = self.last_atom.1;

        // The last node opened becomes the atom; with none, the term is a level's constant.
        let atom = select_unpredictable(end > start, innermost.0, start);
        let power = select_unpredictable(end > start, Power(words[atom] & !KIND_MASK), Power::ONE);
        let ([head, payload], body) = encode(power, coefficient);
        words[atom] = head;
        (self.last_atom, self.end) = ((atom, payload), atom + HEADER);
        if !matches!(coefficient, CoefRef::Small(_)) {
            self.push_limbs(body);
        }
    }

    #[inline(always)]
    fn extend_to(&mut self, words: usize) {
        if self.arena.0.len() < words {
            self.extend_past(words);
        }
    }

    #[cold]
    fn extend_past(&mut self, words: usize) {
        self.arena.reserve_words(words - self.arena.0.len());
        self.arena.0.resize((words + LOOKAHEAD).min(self.arena.0.capacity()), 0);
    }

    #[inline]
    fn push_limbs(&mut self, [first, second]: [&[u64]; 2]) {
        let start = self.end;
        self.end += first.len() + second.len();
        self.extend_to(self.end);
        match (&mut self.arena.0[start..self.end], first) {
            // The commonest length is not worth a call to copy it.
            ([low, high], &[a, b]) => (*low, *high) = (a, b),
            (body, _) => {
                body[..first.len()].copy_from_slice(first);
                body[first.len()..].copy_from_slice(second);
            }
        }
    }

    pub(crate) fn finish(mut self, slots: impl Iterator<Item = Slot>) -> Arena {
        self.arena.0.truncate(self.end);
        for Slot(start) in slots.filter(|slot| slot.0 < self.end) {
            self.arena.close_unchanged(OpenList(start));
        }
        if let Some(payload) = self.arena.0.get_mut(self.last_atom.0 + 1) {
            *payload = self.last_atom.1;
        }
        self.arena.trim();
        self.arena
    }
}
