//! Asks Linux to back a large arena with huge pages.
//!
//! Faulting in fresh memory 4 KiB at a time can take longer than filling it with nodes.

#![allow(unsafe_code)]

/// Smaller buffers mostly reuse memory that the allocator already has.
const LARGE_BYTES: usize = 8 << 20;

pub(super) fn advise(buffer: &mut Vec<u64>) {
    let bytes = buffer.capacity() * size_of::<u64>();
    if bytes < LARGE_BYTES {
        return;
    }
    #[cfg(all(target_os = "linux", not(miri)))]
    {
        const PAGE: usize = 4096;
        // Whole pages, so that the mapping is not split and can still grow in place.
        let before = buffer.as_ptr().addr() % PAGE;
        let start = buffer.as_mut_ptr().wrapping_byte_sub(before);
        // SAFETY: this advice changes neither the contents nor the protection of any page. If it
        // is refused, nothing has happened.
        unsafe { libc::madvise(start.cast(), before + bytes, libc::MADV_HUGEPAGE) };
    }
}
