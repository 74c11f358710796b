//! Tells from the start of a table its separator, its header and how it writes numbers.

use std::cmp::Reverse;
use std::io::{self, BufRead, BufReader, Read};

use super::cells::{self, Mark};
use super::{Fault, Row};

/// The first that serves as well as any is taken. A table of one column so keeps its decimal commas.
const SEPARATORS: [u8; 5] = *b";\t,| ";

/// The header is among this many rows that are not empty.
const TITLE_ROWS: usize = 50;

pub(super) struct Layout {
    pub(super) separator: u8,
    /// The number of its line.
    pub(super) header: usize,
    /// Each variable that has a column, after its index.
    pub(super) columns: Vec<(usize, String)>,
    pub(super) doubt: Option<String>,
    width: usize,
    mark: Mark,
}

impl Layout {
    /// The header is the row that names the most of these sorted `variables`, with numbers below if it can be.
    pub(super) fn of(head: &[u8], variables: &[&str]) -> Result<Self, Fault> {
        let named = |cell: &str| match polynest::parse_names(cell).ok()?.as_slice() {
            [name] => variables.binary_search(&&**name).ok().map(|_| name.clone()),
            _ => None,
        };
        let columns = |row: &Row| {
            Vec::from_iter(
                row.cells
                    .iter()
                    .enumerate()
                    .filter_map(|(index, cell)| Some((index, named(cell)?))),
            )
        };
        let mut candidates = Vec::new();
        for separator in SEPARATORS {
            let rows = first_rows(head, separator, TITLE_ROWS);
            let has_no_number = rows.iter().take_while(|row| !has_number(row)).count();
            for (place, row) in rows.iter().enumerate() {
                let columns = columns(row);
                let fits = rows.get(place + 1).is_none_or(|below| {
                    let is_number = |own: &(usize, String)| {
                        below.cells.get(own.0).is_some_and(cells::is_number)
                    };
                    below.cells.iter().any(cells::is_number) && columns.iter().all(is_number)
                });
                // A space parts the words of a title too.
                if (!columns.is_empty() || place + 1 == has_no_number)
                    && (fits || separator != b' ')
                {
                    candidates.push(((columns.len(), fits), separator, columns, row.clone()));
                }
            }
        }
        let best = candidates.into_iter().min_by_key(|own| Reverse(own.0));
        let (_, separator, columns, header) = best
            .ok_or_else(|| (1, None, "the table needs a header that names its variables".into()))?;
        for (place, (index, name)) in columns.iter().enumerate() {
            if columns[..place].iter().any(|earlier| earlier.1 == *name) {
                return Err((header.line, Some(index + 1), format!("`{name}` has two columns")));
            }
        }

        let rows = first_rows(head, separator, usize::MAX);
        let below = rows.iter().filter(|row| row.line > header.line);
        let numbers =
            below.flat_map(|row| columns.iter().filter_map(|column| row.cells.get(column.0)));
        let mark = Mark::of(numbers, separator == b';' && header.cells.len() > 1);
        let doubt = doubt(&header, &columns, variables);
        Ok(Self { separator, header: header.line, columns, doubt, width: header.cells.len(), mark })
    }

    /// Gives each place in `columns`, and its cell with a decimal point and no grouping.
    pub(super) fn for_each_cell(
        &self,
        row: &Row,
        mut take: impl FnMut(usize, &str) -> Result<(), String>,
    ) -> Result<(), Fault> {
        if let Some(extra) =
            row.cells.iter().skip(self.width).position(|cell| !cell.trim().is_empty())
        {
            let message = "this cell has no heading; a number with a comma in it needs quotes";
            return Err((row.line, Some(self.width + extra + 1), message.into()));
        }
        self.columns.iter().enumerate().try_for_each(|(place, (index, name))| {
            let cell = row.cells.get(*index).unwrap_or("").trim();
            self.mark.plain(cell).and_then(|number| take(place, &number)).map_err(|cause| {
                let shown: String = cell.chars().take(40).collect();
                let subject =
                    if cell.is_empty() { "the cell".into() } else { format!("`{shown}`") };
                (row.line, Some(index + 1), format!("{subject} in the column of `{name}` {cause}"))
            })
        })
    }
}

/// A variable may be meant to stay, but hardly all of them, nor one that a heading nearly names.
fn doubt(header: &Row, columns: &[(usize, String)], variables: &[&str]) -> Option<String> {
    let mut others = variables.iter().filter(|name| columns.iter().all(|own| own.1 != **name));
    let is_near = |name: &str, cell: &str| {
        cell.trim()
            .split([' ', '(', '['])
            .next()
            .is_some_and(|word| word.eq_ignore_ascii_case(name))
    };
    let name = others
        .find(|name| columns.is_empty() || header.cells.iter().any(|cell| is_near(name, cell)))?;
    Some(format!("no heading is exactly `{name}`, so it stays a variable"))
}

/// By any separator.
fn has_number(row: &Row) -> bool {
    row.cells.iter().flat_map(|cell| cell.split([';', '\t', ',', '|'])).any(cells::is_number)
}

fn first_rows(head: &[u8], separator: u8, most: usize) -> Vec<Row> {
    let (mut rows, mut row) = (Rows::new(head, separator), Row::default());
    std::iter::from_fn(|| rows.read(&mut row).ok()?.then(|| row.clone())).take(most).collect()
}

/// The rows that are not empty.
pub(super) struct Rows<R>(csv::Reader<LineFeeds<BufReader<R>>>);

impl<R: Read> Rows<R> {
    pub(super) fn new(text: R, separator: u8) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        builder.delimiter(separator).has_headers(false).flexible(true);
        Self(builder.from_reader(LineFeeds {
            text: BufReader::new(text),
            last: 0,
            has_ended: false,
        }))
    }

    /// False at the end.
    pub(super) fn read(&mut self, row: &mut Row) -> io::Result<bool> {
        while self.0.read_record(&mut row.cells)? {
            let text = row.cells.as_slice();
            if !text.trim().is_empty() {
                let breaks = text.bytes().filter(|&byte| byte == b'\n').count();
                row.line = self.0.position().line() as usize - 1 - breaks;
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Ends every line in LF, the last too, since `csv` counts no other.
struct LineFeeds<R> {
    text: R,
    last: u8,
    has_ended: bool,
}

impl<R: BufRead> Read for LineFeeds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut length = 0;
        while length == 0 && !self.has_ended && !buffer.is_empty() {
            let block = self.text.fill_buf()?;
            let block = &block[..block.len().min(buffer.len())];
            self.has_ended = block.is_empty();
            for &byte in if self.has_ended { b"\n" } else { block } {
                buffer[length] = if byte == b'\r' { b'\n' } else { byte };
                length +=
                    usize::from((std::mem::replace(&mut self.last, byte), byte) != (b'\r', b'\n'));
            }
            let taken = block.len();
            self.text.consume(taken);
        }
        Ok(length)
    }
}
