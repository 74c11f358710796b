//! `--at`: the values of the results at each row of a table.
//!
//! One thread reads a batch of rows, and all of them evaluate its parts.

mod cells;
mod layout;

use std::io::{Cursor, Read, Write};

use csv::StringRecord;
use polynest::{Format, Numbers, Polynomial, RationalFunction, Syntax};
use rayon::prelude::*;

use crate::cli::Arguments;
use crate::failure::{Failure, Outcome};
use crate::report;
use crate::sources::Source;
use layout::{Layout, Rows};

/// The layout is judged by this much of the start.
const HEAD_BYTES: u64 = 1 << 18;

/// A thread takes this many rows at a time.
const EXACT_ROWS: usize = 64;
const FLOAT_ROWS: usize = 2048;
const PARTS_PER_THREAD: usize = 8;

/// As many as tell any two values of an `f64` apart.
const FLOAT_DIGITS: usize = 17;

/// A fault at the row and column with these numbers.
type Fault = (usize, Option<usize>, String);

pub(crate) fn evaluate(
    results: &[RationalFunction],
    source: &Source<'_>,
    arguments: &Arguments,
    mut write: impl FnMut(&[u8]) -> Outcome,
) -> Outcome {
    let name = source.name();
    let (mut text, mut head) = (source.open(None)?.into_utf8(), Vec::new());
    text.by_ref()
        .take(HEAD_BYTES)
        .read_to_end(&mut head)
        .map_err(|error| Failure::about(&name, error))?;
    let placed = |(row, column, message): Fault| {
        let column = column.map_or(String::new(), |column| format!(":{column}"));
        Failure::Input(format!("{name}:{row}{column}: {message}"))
    };
    let mut variables = Vec::from_iter(results.iter().flat_map(RationalFunction::variables));
    variables.sort_unstable();
    variables.dedup();
    let layout = Layout::of(&head, &variables).map_err(placed)?;
    if let Some(doubt) = &layout.doubt {
        let doubt = placed((layout.header, None, doubt.clone()));
        if arguments.options.strict {
            return Err(doubt);
        }
        report::warning(&doubt);
    }

    let is_float = arguments.float && layout.columns.len() == variables.len();
    let evaluator = Evaluator { results, layout: &layout, arguments, is_float };
    let part = if is_float { FLOAT_ROWS } else { EXACT_ROWS };
    let mut rows = Rows::new(Cursor::new(head).chain(text), layout.separator);
    let [mut batch, mut next] = [(); 2]
        .map(|()| vec![Row::default(); part * PARTS_PER_THREAD * rayon::current_num_threads()]);
    let mut fill = |batch: &mut [Row]| {
        let mut count = 0;
        while count < batch.len()
            && rows.read(&mut batch[count]).map_err(|error| Failure::about(&name, error))?
        {
            count += usize::from(batch[count].line > layout.header);
        }
        Outcome::Ok(count)
    };
    let mut count = fill(&mut batch)?;
    while count > 0 {
        let mut parts = Vec::new();
        let filled = rayon::in_place_scope(|scope| {
            scope.spawn(|_| {
                parts = batch[..count].par_chunks(part).map(|rows| evaluator.lines(rows)).collect()
            });
            fill(&mut next)
        });
        for (lines, outcome) in parts {
            write(&lines)?;
            outcome.map_err(placed)?;
        }
        (batch, next, count) = (next, batch, filled?);
    }
    Ok(())
}

#[derive(Clone, Default)]
struct Row {
    line: usize,
    cells: StringRecord,
}

struct Evaluator<'a> {
    results: &'a [RationalFunction],
    layout: &'a Layout,
    arguments: &'a Arguments,
    is_float: bool,
}

impl Evaluator<'_> {
    /// A line for each row up to the first fault.
    fn lines(&self, rows: &[Row]) -> (Vec<u8>, Result<(), Fault>) {
        let mut out = Vec::new();
        let outcome = if self.is_float {
            self.floats(rows, &mut out)
        } else {
            rows.iter().try_for_each(|row| self.exact(row).map(|line| out.extend(line)))
        };
        (out, outcome)
    }

    fn exact(&self, row: &Row) -> Result<Vec<u8>, Fault> {
        let (options, mut is_decimal, mut point) = (&self.arguments.options, false, Vec::new());
        self.layout.for_each_cell(row, |place, number| {
            is_decimal |= number.contains(['.', 'e', 'E']);
            point
                .push((&self.layout.columns[place].1, Polynomial::constant(cells::exact(number)?)));
            Ok(())
        })?;
        let mut format = options.format();
        let wants_fractions = matches!(options.syntax, Syntax::Cas | Syntax::Python);
        if is_decimal && options.numbers == Numbers::Auto && !wants_fractions {
            format = format.numbers(Numbers::Decimal);
        }
        if self.arguments.float && options.digits.is_none() {
            format = format.digits(FLOAT_DIGITS);
        }
        let mut line = Vec::new();
        for (index, result) in self.results.iter().enumerate() {
            let value = result
                .subs_within(point.iter().map(|(name, value)| (name, value)), &options.limits());
            let written = value.and_then(|value| format.write_rational(&value, &mut line));
            written.map_err(|error| (row.line, None, Failure::from(error).to_string()))?;
            line.extend(self.separator(index, &format));
        }
        Ok(line)
    }

    fn floats(&self, rows: &[Row], out: &mut Vec<u8>) -> Result<(), Fault> {
        let mut numbers =
            Vec::from_iter(self.layout.columns.iter().map(|_| Vec::with_capacity(rows.len())));
        let mut good = 0;
        let outcome = rows.iter().try_for_each(|row| {
            let push = |place: usize, number: &str| {
                cells::float(number).map(|number| numbers[place].push(number))
            };
            self.layout.for_each_cell(row, push).map(|()| good += 1)
        });
        let named = self.layout.columns.iter().zip(&numbers);
        let named = Vec::from_iter(named.map(|((_, name), numbers)| (&**name, &numbers[..good])));
        let columns = self.results.iter().map(|result| {
            let mut values = vec![0.0; good];
            result.eval_f64_columns(&named, &mut values).map(|()| values)
        });
        let columns = columns.collect::<Result<Vec<_>, _>>();
        let columns = columns.map_err(|error| (rows[0].line, None, error.to_string()))?;
        let (mut buffer, format) = (ryu::Buffer::new(), Format::new());
        for (place, row) in rows[..good].iter().enumerate() {
            if !columns.iter().all(|values| values[place].is_finite()) {
                let message = "a denominator is zero here, or the value is too large for --float";
                return Err((row.line, None, message.into()));
            }
            for (index, values) in columns.iter().enumerate() {
                // Adding 0 makes a negative zero plain.
                let mut value = values[place] + 0.0;
                if let Some(digits) =
                    self.arguments.options.digits.filter(|&own| (own as usize) < FLOAT_DIGITS)
                {
                    value = format!("{value:.*e}", digits as usize - 1).parse().unwrap_or(value);
                }
                let text = buffer.format(value);
                _ = out.write_all(text.strip_suffix(".0").unwrap_or(text).as_bytes());
                out.extend(self.separator(index, &format));
            }
        }
        outcome
    }

    /// What follows a value. Those of one row share a line, if they are expressions.
    fn separator(&self, index: usize, format: &Format) -> &'static [u8] {
        let shares_line = self.is_float || self.arguments.options.form.is_expression();
        match index + 1 < self.results.len() && shares_line {
            _ if format.is_binary() => b"",
            true => b", ",
            false => b"\n",
        }
    }
}
