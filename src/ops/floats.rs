//! The values at many points in `f64`, by Horner's rule on vectors of points and on all threads.

use indexmap::IndexSet;
use rayon::prelude::*;

use super::evaluate::constant;
use super::horner::{Instruction, for_each_instruction};
use crate::field::vectorized;
use crate::{Error, ErrorKind, Polynomial, Result};

/// How many points go through the steps together. They fill half of the vector registers.
const LANES: usize = 32;

/// A thread takes about this many steps of one point at a time.
const STEPS_PER_JOB: usize = 1 << 19;

type Lanes = [f64; LANES];

impl Polynomial {
    /// The values at many points, in `f64`. Each point gives one number for each of `variables`.
    ///
    /// # Errors
    ///
    /// Fails if a variable is missing or repeated, if a point has another length than
    /// `variables`, or if the polynomial has a modulus.
    ///
    /// # Example
    ///
    /// ```
    /// let p: polynest::Polynomial = "x^2 y + 1".parse()?;
    /// assert_eq!(p.eval_f64(&["x", "y"], &[[0.5, 8.0], [2.0, -1.0]])?, [3.0, -3.0]);
    /// # Ok::<(), polynest::Error>(())
    /// ```
    pub fn eval_f64(&self, variables: &[&str], points: &[impl AsRef<[f64]>]) -> Result<Vec<f64>> {
        by_columns(variables, points, |columns, values| self.eval_f64_columns(columns, values))
    }

    /// The same without copies: each variable has a column of numbers, as long as `values`.
    ///
    /// # Errors
    ///
    /// Fails as [`Polynomial::eval_f64`] does.
    pub fn eval_f64_columns(&self, columns: &[(&str, &[f64])], values: &mut [f64]) -> Result<()> {
        if let Some(modulus) = self.modulus() {
            let message = format!("a polynomial modulo {modulus} has no value in floating point");
            return Err(Error::new(ErrorKind::Modulus, message));
        }
        if let Some((name, _)) = columns.iter().find(|column| column.1.len() != values.len()) {
            let message = format!("`{name}` does not have one number for each point");
            return Err(Error::new(ErrorKind::Name, message));
        }
        let program = Program::new(self, columns)?;
        let per_job = STEPS_PER_JOB.div_ceil(program.steps.len()).next_multiple_of(LANES);
        let run = |(job, values): (usize, &mut [f64])| {
            vectorized(
                #[inline(always)]
                || program.run(job * per_job, values),
            )
        };
        if values.len() <= per_job {
            run((0, values));
        } else {
            values.par_chunks_mut(per_job).enumerate().for_each(run);
        }
        Ok(())
    }
}

/// The values that `fill` gives, once the points have been turned into columns.
pub(crate) fn by_columns(
    variables: &[&str],
    points: &[impl AsRef<[f64]>],
    fill: impl FnOnce(&[(&str, &[f64])], &mut [f64]) -> Result<()>,
) -> Result<Vec<f64>> {
    if let Some(index) = points.iter().position(|point| point.as_ref().len() != variables.len()) {
        let message = format!("point {index} does not have one number for each variable");
        return Err(Error::new(ErrorKind::Name, message));
    }
    let column = |index: usize| Vec::from_iter(points.iter().map(|point| point.as_ref()[index]));
    let (columns, mut values) =
        (Vec::from_iter((0..variables.len()).map(column)), vec![0.0; points.len()]);
    let named = Vec::from_iter(variables.iter().copied().zip(columns.iter().map(Vec::as_slice)));
    fill(&named, &mut values).map(|()| values)
}

/// What is done to the top of a stack. An index is that of one of the program's powers.
#[derive(Clone, Copy)]
enum Step {
    Push(f64),
    PushTimes(f64, usize),
    Times(usize),
    TimesPlus(usize, f64),
    AddTimes(f64, usize),
    Add,
}

struct Program<'a> {
    steps: Vec<Step>,
    /// Each a column with an exponent.
    powers: IndexSet<(usize, u32), foldhash::fast::RandomState>,
    columns: &'a [(&'a str, &'a [f64])],
}

impl<'a> Program<'a> {
    fn new(polynomial: &Polynomial, columns: &'a [(&'a str, &'a [f64])]) -> Result<Self> {
        let indices = polynomial.by_variable(columns.iter().map(|column| column.0).zip(0..))?;
        let (mut steps, mut powers) = (Vec::new(), IndexSet::default());
        for_each_instruction(polynomial.run(), 0, |instruction| {
            let step = match instruction {
                Instruction::Push(leaf) => Step::Push(constant(leaf).to_f64()),
                Instruction::Times(power) => {
                    let column = *polynomial.value_of(&indices, power.variable())?;
                    Step::Times(powers.insert_full((column, power.exponent())).0)
                }
                Instruction::Add => Step::Add,
            };
            let (taken, fused) = match (&steps[..], step) {
                (&[.., Step::Push(value)], Step::Times(power)) => {
                    (1, Step::PushTimes(value, power))
                }
                (&[.., Step::Times(power), Step::Push(value)], Step::Add) => {
                    (2, Step::TimesPlus(power, value))
                }
                (&[.., Step::PushTimes(value, power)], Step::Add) => {
                    (1, Step::AddTimes(value, power))
                }
                _ => (0, step),
            };
            steps.truncate(steps.len() - taken);
            steps.push(fused);
            Ok(())
        })?;
        Ok(Self { steps, powers, columns })
    }

    /// Fills `values` from the point with the index `first` on.
    ///
    /// No product and sum are fused into one rounding, so every processor gives the same values.
    #[inline(always)]
    fn run(&self, first: usize, values: &mut [f64]) {
        let Self { steps, powers, columns } = self;
        let mut raised = vec![[0.0; LANES]; powers.len()];
        let mut below = Vec::new();
        for (start, values) in (first..).step_by(LANES).zip(values.chunks_mut(LANES)) {
            for (power, &(column, exponent)) in raised.iter_mut().zip(powers) {
                let rest = &columns[column].1[start..];
                let padded = || std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(0.0));
                *power = raise(&rest.first_chunk().copied().unwrap_or_else(padded), exponent);
            }
            let mut top = [0.0; LANES];
            below.clear();
            for step in steps {
                match *step {
                    Step::Push(value) => below.push(std::mem::replace(&mut top, [value; LANES])),
                    Step::PushTimes(value, power) => {
                        below.push(top);
                        update(&mut top, &raised[power], |_, x| value * x);
                    }
                    Step::Times(power) => update(&mut top, &raised[power], |top, x| top * x),
                    Step::TimesPlus(power, value) => {
                        update(&mut top, &raised[power], |top, x| top * x + value)
                    }
                    Step::AddTimes(value, power) => {
                        update(&mut top, &raised[power], |top, x| top + value * x)
                    }
                    Step::Add => {
                        update(&mut top, &below[below.len() - 1], |top, other| top + other);
                        below.truncate(below.len() - 1);
                    }
                }
            }
            match values.first_chunk_mut() {
                Some(whole) => *whole = top,
                None => values.copy_from_slice(&{ top }[..values.len()]),
            }
        }
    }
}

#[inline(always)]
fn update(own: &mut Lanes, other: &Lanes, join: impl Fn(f64, f64) -> f64) {
    for lane in 0..LANES {
        own[lane] = join(own[lane], other[lane]);
    }
}

#[inline(always)]
fn raise(base: &Lanes, exponent: u32) -> Lanes {
    let mut power = *base;
    for bit in (0..exponent.ilog2()).rev() {
        let has_bit = exponent >> bit & 1 == 1;
        update(&mut power, base, |own, x| if has_bit { own * own * x } else { own * own });
    }
    power
}
