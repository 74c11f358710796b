//! Writes nodes term by term, with no branch that depends on an exponent.

use std::hint::select_unpredictable;

use super::{Arena, HEADER, LIST, OpenList, Power, SMALL, encode};
use crate::coefficient::CoefRef;

/// The arena is kept up to this many words longer than needed, so that it seldom has to be extended.
const LOOKAHEAD: usize = 256;

/// Where the open list node of one variable starts, if it has one.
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
}

impl TermWriter {
    pub(crate) fn reserve(&mut self, bytes: usize) {
        self.arena
            .reserve(bytes.saturating_sub((self.arena.0.len() - self.end) * size_of::<u64>()));
    }

    /// Appends a non-zero term that parts from the one before at the first of `levels`.
    ///
    /// The levels run from there to the innermost variable. Each gives the term's power of its
    /// variable, whose exponent may be 0, and that variable's slot.
    #[inline(always)]
    pub(crate) fn push<'s>(
        &mut self,
        levels: impl ExactSizeIterator<Item = (Power, &'s mut Slot)>,
        coefficient: CoefRef<'_>,
    ) {
        let (start, room) = (self.end, HEADER * (levels.len() + 1));
        self.extend_to(start + room);
        let words = &mut self.arena.0[..];
        let (mut end, mut spare) = (start, Slot::EMPTY);
        let (mut innermost, mut its_power) = (&mut spare, Power::ONE);
        for (power, slot) in levels {
            // With no list to close, this lands in the term's first node, which is yet to be filled.
            let closed = slot.0.min(start);
            words[closed + 1] = (start - closed).wrapping_sub(HEADER) as u64;
            words[end] = power.0 | LIST;
            let occurs = power.exponent() > 0;
            *slot = select_unpredictable(occurs, Slot(end), Slot::EMPTY);
            innermost = select_unpredictable(occurs, slot, innermost);
            its_power = select_unpredictable(occurs, power, its_power);
            end += HEADER * usize::from(occurs);
        }

        // The last node opened becomes the atom; with none, the term is a level's constant.
        let atom = start.max(end.saturating_sub(HEADER));
        *innermost = Slot::EMPTY;
        if let CoefRef::Small(value) = coefficient {
            (words[atom], words[atom + 1]) = (its_power.0 | SMALL, value as u64);
            self.end = atom + HEADER;
        } else {
            self.push_long(atom, its_power, coefficient);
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
    fn push_long(&mut self, at: usize, power: Power, coefficient: CoefRef<'_>) {
        let (header, [first, second]) = encode(power, coefficient);
        self.end = at + HEADER + first.len() + second.len();
        self.extend_to(self.end);
        let (head, body) = self.arena.0[at..self.end].split_at_mut(HEADER);
        head.copy_from_slice(&header);
        match (body, first) {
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
        self.arena.trim();
        self.arena
    }
}
