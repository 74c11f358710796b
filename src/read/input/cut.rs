//! Finds places where an expression can be cut so that pest reads the pieces as it would the whole.
//!
//! This judges nothing: it only passes over any place it is unsure of.

/// The first safe cut at or after byte `from`. `text` must itself start at a safe place.
pub(in crate::read) fn next_cut(text: &str, from: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    if from >= bytes.len() {
        return None;
    }
    // Comments and subscripts end with their line, so only the line that holds `from` matters.
    let mut at = memchr::memrchr2(b'\n', b'\r', &bytes[..from]).map_or(0, |end| end + 1);
    let mut after_comment = false;
    while let Some(found) =
        bytes.get(at..from).and_then(|skipped| memchr::memchr2(b'#', b'{', skipped))
    {
        after_comment = bytes[at + found] == b'#';
        at = after_item(bytes, at + found);
    }
    after_comment &= at >= from;
    at = at.max(from).max(1);
    while at < bytes.len() {
        if !after_comment && text.is_char_boundary(at) && is_safe(&bytes[..at], &bytes[at..]) {
            return Some(at);
        }
        after_comment = bytes[at] == b'#';
        at = after_item(bytes, at);
    }
    None
}

/// Steps over one byte, a whole comment, or the braces of a subscript or a LaTeX command.
fn after_item(bytes: &[u8], at: usize) -> usize {
    let rest = &bytes[at..];
    let is_opaque = |before: &[u8]| {
        [&b"_"[..], b"\\label", b"\\tag", b"\\hspace"].iter().any(|word| before.ends_with(word))
    };
    let length = match rest[0] {
        b'#' => memchr::memchr2(b'\n', b'\r', rest),
        b'{' if is_opaque(&bytes[..at]) => {
            let mut depth = 0;
            rest.iter().position(|&byte| {
                depth += i64::from(byte == b'{') - i64::from(byte == b'}');
                depth == 0 || is_line_end(byte)
            })
        }
        _ => Some(1),
    };
    at + length.unwrap_or(rest.len())
}

fn is_safe(before: &[u8], after: &[u8]) -> bool {
    match (before, after) {
        ([.., b'\\', _], _) => false,
        ([.., b';'], _) | ([.., b','], [b'\n' | b'\r', ..]) => true,
        // A tower of brackets must be cut too, or it would be parsed whole before it is refused.
        ([.., b'(' | b'[' | b'{'], _) => {
            let next = after.iter().find(|byte| !b" +-".contains(byte));
            matches!(next, Some(b'(' | b'[' | b'{'))
        }
        ([.., b'e' | b'E'], [b'+' | b'-', ..]) | ([.., b'\n' | b'\r' | b' '], _) => false,
        _ => starts_summand(after) && ends_operand(before),
    }
}

/// Whether a sign comes next, or a new line with an operand.
fn starts_summand(after: &[u8]) -> bool {
    if !b" +-#\r\n".contains(&after[0]) {
        return false;
    }
    let (mut at, mut on_new_line) = (0, false);
    while let Some(&byte) = after.get(at) {
        match byte {
            b'+' | b'-' => return true,
            b' ' | b'\t' | b'#' | b'\n' | b'\r' => on_new_line |= is_line_end(byte),
            _ => return on_new_line && (byte.is_ascii_alphanumeric() || byte == b'('),
        }
        at = after_item(after, at);
    }
    false
}

/// Whether this ends in a bracket, a number or a name, and not in a LaTeX command.
fn ends_operand(before: &[u8]) -> bool {
    let stem = before.iter().rposition(|byte| !byte.is_ascii_alphabetic()).map(|at| before[at]);
    let last =
        String::from_utf8_lossy(&before[before.len().saturating_sub(4)..]).chars().next_back();
    stem != Some(b'\\')
        && last.is_some_and(|last| last.is_alphanumeric() && last != 'ˆ' || ")]}".contains(last))
}

fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}
