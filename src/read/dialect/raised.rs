//! Output in two dimensions: exponents on the line above, and fractions around a bar.
//!
//! It is read by column. Every character must find its place, or the text is refused.

use std::ops::Range;

use super::paste::{Paste, ends_in_operator, indent, uncommented};
use crate::notation::{Rule, clipped, leading};
use crate::read::warnings::WarningKind;
use crate::text::lines;
use crate::{Error, Result};

/// A longer row may have been broken by its printer, and a longer rule may mark such a break.
const WIDE: usize = 50;

/// A row that fills the screen may have been cut anywhere.
const FULL: usize = 76;

const ONE_LINE_PRINTERS: &str = "print it on one line: `display2d:false` in Maxima, `toString` in Macaulay2, `lprint` in Maple, `InputForm` in Mathematica, `print` in SymPy";

pub(super) fn lower(paste: &mut Paste<'_>) -> Result<()> {
    if paste.holds_numbers() {
        return Ok(());
    }
    let rows = || lines(paste.text).map(|(start, line)| (start, uncommented(line).trim_end()));
    // A number on the line after an operator finishes that line.
    let neighbours = || {
        let before = std::iter::once("").chain(rows().map(|row| row.1));
        let pairs = rows().zip(rows().skip(1)).zip(before);
        pairs
            .filter(|((above, _), before)| !(is_digits(above.1) && ends_in_operator(before)))
            .map(|(pair, _)| pair)
    };
    if neighbours().any(|(above, below)| is_evidence(above.1, below.1)) {
        return Grid::new(rows()).write(paste);
    }
    let is_adrift = |(above, below): &((usize, &str), (usize, &str))| {
        is_digits(above.1)
            && indent(above.1) > indent(below.1)
            && is_flat(below.1)
            && below.1.contains(char::is_alphabetic)
    };
    if let Some((above, _)) = neighbours().find(is_adrift) {
        paste.warn(WarningKind::Notation, above.0 + indent(above.1), || {
            format!("this number was read as a polynomial; if it is an exponent raised above the next line, {ONE_LINE_PRINTERS}")
        });
    }
    Ok(())
}

fn is_digits(row: &str) -> bool {
    !row.is_empty() && row.bytes().all(|byte| byte.is_ascii_digit() || byte == b' ')
}

fn is_bar(c: char) -> bool {
    matches!(c, '-' | '─')
}

fn ends_base(c: char) -> bool {
    c.is_alphabetic() || c.is_numeric() || c == ')' || c == ']'
}

/// Whether a row has no powers of its own, and is no statement.
fn is_flat(row: &str) -> bool {
    !row.contains(['^', ';']) && !row.contains("**")
}

/// Whether two rows belong together in a way that one-line text never does.
fn is_evidence(above: &str, below: &str) -> bool {
    let (digits, other) = if is_digits(above) { (above, below) } else { (below, above) };
    if !is_digits(digits) || is_digits(other) || other.is_empty() || !is_flat(other) {
        return false;
    }
    let base: Vec<char> = other.chars().collect();
    let at = |column: usize| base.get(column).copied().unwrap_or(' ');
    let (start, end) = (indent(digits), digits.len());
    let sits_in_gap =
        start > 0 && ends_base(at(start - 1)) && at(start) == ' ' && !matches!(at(end), '+' | '-');
    // The space under an exponent stays where the exponent has slipped.
    let has_gap = base.windows(4).any(|four| {
        four[0].is_alphabetic()
            && matches!(four[1..], [' ', ' ', '+' | '-'] | [' ', '*' | '⋅', 'A'..='z'])
    });
    if is_digits(above) {
        return sits_in_gap || has_gap || digits.trim_start().contains(' ');
    }
    // A bar stands where an operand would, which a minus sign does not.
    let follows_operand =
        base.iter().take(start).rfind(|&&c| c != ' ').is_some_and(|&c| ends_base(c));
    let is_under_bar =
        is_bar(at(start)) && !follows_operand && (at(start + 1) == ' ' || is_bar(at(start + 1)));
    is_under_bar || (sits_in_gap && has_gap)
}

/// The characters by row and column, each with its offset. Those that have been read are gone.
struct Grid {
    rows: Vec<Vec<Option<(usize, char)>>>,
    /// What has been read, as text with its origin.
    out: Vec<(usize, String)>,
}

impl Grid {
    fn new<'a>(rows: impl Iterator<Item = (usize, &'a str)>) -> Self {
        let cells = |(start, row): (usize, &str)| {
            row.char_indices().map(|(at, c)| (c != ' ').then_some((start + at, c))).collect()
        };
        Self { rows: rows.map(cells).collect(), out: Vec::new() }
    }

    fn at(&self, row: usize, column: usize) -> Option<char> {
        Some((*self.rows.get(row)?.get(column)?)?.1)
    }

    fn text(&self, row: usize) -> String {
        (0..self.rows[row].len()).map(|column| self.at(row, column).unwrap_or(' ')).collect()
    }

    /// From the first character to the last within these columns.
    fn extent(&self, row: usize, columns: Range<usize>) -> Option<Range<usize>> {
        let mut filled = columns.filter(|&column| self.at(row, column).is_some());
        let first = filled.next()?;
        Some(first..filled.next_back().unwrap_or(first) + 1)
    }

    /// The bar that starts here, if a numerator and a denominator are centred on it.
    fn bar(&self, row: usize, start: usize) -> Option<Range<usize>> {
        let is_bar_at = |column| self.at(row, column).is_some_and(is_bar);
        if !is_bar_at(start) || start.checked_sub(1).is_some_and(is_bar_at) {
            return None;
        }
        let bar = start..(start..).find(|&column| !is_bar_at(column))?;
        let below = self.extent(row + 1, bar.clone())?;
        let is_centred = (below.start + below.end).abs_diff(bar.start + bar.end) <= 2;
        let is_rule =
            bar.len() >= WIDE && self.extent(row, 0..self.rows[row].len()) == Some(bar.clone());
        self.extent(row.checked_sub(1)?, bar.clone())
            .filter(|_| is_centred && !is_rule)
            .map(|_| bar)
    }

    /// The rows that formulas stand on.
    fn baselines(&self) -> Vec<usize> {
        let count = self.rows.len();
        let mut has_bar = vec![false; count + 1];
        for row in 1..count {
            has_bar[row] = !has_bar[row - 1]
                && (0..self.rows[row].len()).any(|column| self.bar(row, column).is_some());
        }
        let is_blank = |row: usize| self.rows.get(row).is_none_or(Vec::is_empty);
        let is_baseline = |&row: &usize| {
            let is_beside_bar =
                has_bar[row + 1] || row.checked_sub(1).is_some_and(|above| has_bar[above]);
            let is_alone = is_blank(row + 1) && is_blank(row.wrapping_sub(1));
            has_bar[row]
                || !(is_blank(row) || is_beside_bar || (is_digits(&self.text(row)) && !is_alone))
        };
        (0..count).filter(is_baseline).collect()
    }

    /// Moves the character here to the output.
    fn take(&mut self, row: usize, column: usize) {
        self.out.extend(self.rows[row][column].take().map(|(at, c)| (at, c.into())));
    }

    fn put(&mut self, text: &str) {
        self.out.push((self.out.last().map_or(0, |last| last.0), text.into()));
    }

    /// Reads the digits of row `from` that lie in the gap of `row` at `start`, and tells their end.
    fn script(&mut self, row: usize, from: usize, start: usize, mark: &str) -> usize {
        let is_digit = |column| self.at(from, column).is_some_and(|c| c.is_ascii_digit());
        let end = (start..)
            .find(|&column| !is_digit(column) || self.at(row, column).is_some())
            .unwrap_or(start);
        if end == start || is_digit(end) || is_digit(start - 1) {
            return start;
        }
        self.put(mark);
        (start..end).for_each(|column| self.take(from, column));
        end
    }

    /// Reads these columns of a row. Only a baseline has fractions and subscripts.
    fn read(&mut self, row: usize, columns: Range<usize>, is_baseline: bool) {
        let (mut column, mut gap) = (columns.start, "");
        // Digits between two formulas belong to the lower one.
        let has_subscripts = self.rows.get(row + 2).is_none_or(Vec::is_empty);
        while column < columns.end {
            let Some(c) = self.at(row, column) else {
                (column, gap) = (column + 1, " ");
                continue;
            };
            self.put(std::mem::take(&mut gap));
            if let Some(bar) = self.bar(row, column).filter(|_| is_baseline) {
                self.put("((");
                self.read(row - 1, bar.clone(), false);
                self.put(")/(");
                self.read(row + 1, bar.clone(), false);
                self.put("))");
                self.rows[row][bar.clone()].fill(None);
                column = bar.end;
                continue;
            }
            self.take(row, column);
            column += 1;
            if ends_base(c) {
                let lowered = if is_baseline && has_subscripts && c.is_alphabetic() {
                    self.script(row, row + 1, column, "_")
                } else {
                    column
                };
                let end = self.script(row, row.wrapping_sub(1), column, "^").max(lowered);
                gap = if end > column { " " } else { "" };
                column = end;
            }
        }
    }

    fn write(mut self, paste: &mut Paste<'_>) -> Result<()> {
        let refusal = || {
            Error::syntax(format!(
                "this text has exponents raised above the line or built-up fractions, and the place of this is not certain; {ONE_LINE_PRINTERS}"
            ))
        };
        // The width of the row before, whether it is unfinished, and whether its formula has a label.
        let mut above: Option<(usize, bool, bool)> = None;
        for row in self.baselines() {
            let (text, width) = (self.text(row), self.rows[row].len());
            let Some(&Some((at, first))) = self.rows[row].iter().find(|cell| cell.is_some()) else {
                continue;
            };
            let is_labelled = text.contains('=')
                || leading(Rule::output_prompt, clipped(text.trim_start(), 32)).is_some();
            let is_signed = matches!(first, '+' | '-') && self.bar(row, indent(&text)).is_none();
            let continues = match above.filter(|_| !is_labelled) {
                None => false,
                Some((_, is_open, has_label))
                    if is_open || (is_signed && (has_label || first == '+')) =>
                {
                    true
                }
                Some((wide, ..)) if is_signed => {
                    paste.warn(WarningKind::Continuation, at, || {
                        format!("it is unclear whether this line continues the one above; {ONE_LINE_PRINTERS}")
                    });
                    wide >= WIDE
                }
                Some((wide, ..)) if wide >= FULL => return paste.refuse(at..at, refusal()),
                Some(_) => false,
            };
            if text.contains(['>', '↪', '\t'])
                || (text.trim().len() > 2
                    && self.bar(row, indent(&text)).is_none()
                    && text.trim().chars().all(is_bar))
            {
                return paste.refuse(at..at, refusal());
            }
            self.put(if continues { " " } else { "\n" });
            self.read(row, indent(&text)..width, true);
            let has_label = is_labelled || (continues && above.is_some_and(|above| above.2));
            let is_open = self.out.last().is_some_and(|last| ends_in_operator(&last.1));
            above = Some((width, is_open, has_label));
        }
        if let Some(&(at, _)) = self.rows.iter().flatten().flatten().next() {
            return paste.refuse(at..at, refusal());
        }
        paste.edits.replace(0..paste.text.len(), "");
        self.out.iter().for_each(|(origin, text)| paste.edits.append(*origin, text));
        paste.settings.lines_stand_alone = true;
        Ok(())
    }
}
