//! The values at many points in `f64`, by Horner's rule on vectors of points and on all threads.

use indexmap::IndexSet;
use pulp::{Arch, Simd, WithSimd};

use super::evaluate::constant;
use super::horner::{Instruction, for_each_instruction};
use crate::parallel::map_in_order;
use crate::{Error, ErrorKind, Polynomial, Result};

/// How many points go through the steps together. They fill half of the vector registers.
const LANES: usize = 32;

/// A thread takes about this many steps of one point at a time.
const STEPS_PER_JOB: usize = 1 << 20;
const MOST_POINTS_PER_JOB: usize = 1 << 13;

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
        if let Some(modulus) = self.modulus() {
            let message = format!("a polynomial modulo {modulus} has no value in floating point");
            return Err(Error::new(ErrorKind::Modulus, message));
        }
        if let Some(index) = points.iter().position(|point| point.as_ref().len() != variables.len())
        {
            let message = format!("point {index} does not have one number for each variable");
            return Err(Error::new(ErrorKind::Name, message));
        }
        let program = Program::new(self, variables)?;
        let per_job = (STEPS_PER_JOB / program.steps.len()).clamp(1, MOST_POINTS_PER_JOB);
        let jobs = points.chunks(per_job.next_multiple_of(LANES)).map(|points| {
            let mut blocks = vec![[0.0; LANES]; points.len().div_ceil(LANES) * variables.len()];
            for (index, point) in points.iter().enumerate() {
                let block = &mut blocks[index / LANES * variables.len()..];
                block.iter_mut().zip(point.as_ref()).for_each(|(all, &x)| all[index % LANES] = x);
            }
            Job { program: &program, blocks, points: points.len() }
        });
        let mut values = Vec::with_capacity(points.len());
        let keep = |part| {
            values.extend::<Vec<f64>>(part);
            Ok(())
        };
        map_in_order(jobs, |job| Arch::new().dispatch(job), keep).map(|()| values)
    }
}

/// What is done to the top of a stack. An index is that of one of the program's powers.
#[derive(Clone, Copy)]
enum Step {
    Push(f64),
    PushTimes(f64, usize),
    Times(usize),
    TimesPlus(usize, f64),
    Add,
}

struct Program {
    steps: Vec<Step>,
    /// Each a coordinate with an exponent.
    powers: IndexSet<(usize, u32), foldhash::fast::RandomState>,
    coordinates: usize,
}

impl Program {
    fn new(polynomial: &Polynomial, variables: &[&str]) -> Result<Self> {
        let columns = polynomial.by_variable(variables.iter().zip(0..))?;
        let (mut steps, mut powers) = (Vec::new(), IndexSet::default());
        for_each_instruction(polynomial.run(), 0, |instruction| {
            let step = match instruction {
                Instruction::Push(leaf) => Step::Push(constant(leaf).to_f64()),
                Instruction::Times(power) => {
                    let column = *polynomial.value_of(&columns, power.variable())?;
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
                _ => (0, step),
            };
            steps.truncate(steps.len() - taken);
            steps.push(fused);
            Ok(())
        })?;
        Ok(Self { steps, powers, coordinates: variables.len() })
    }
}

struct Job<'a> {
    program: &'a Program,
    /// For each block of points, each coordinate.
    blocks: Vec<Lanes>,
    points: usize,
}

impl WithSimd for Job<'_> {
    type Output = Vec<f64>;

    /// No product and sum are fused into one rounding, so every processor gives the same values.
    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Vec<f64> {
        let Program { steps, powers, coordinates } = self.program;
        let mut raised = vec![[0.0; LANES]; powers.len()];
        let (mut values, mut below) = (Vec::with_capacity(self.points + LANES), Vec::new());
        for block in 0..self.points.div_ceil(LANES) {
            for (power, &(column, exponent)) in raised.iter_mut().zip(powers) {
                *power = raise(&self.blocks[block * coordinates + column], exponent);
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
                    Step::Add => {
                        update(&mut top, &below[below.len() - 1], |top, other| top + other);
                        below.truncate(below.len() - 1);
                    }
                }
            }
            values.extend(top);
        }
        values.truncate(self.points);
        values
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
