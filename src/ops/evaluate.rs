//! The value at a point, by Horner's rule: exactly, or in `f64` for many points.

use super::horner::{Instruction, Leaf, for_each_instruction};
use crate::{Coefficient, Error, ErrorKind, Limits, Polynomial, Result};

/// How many points go through the instructions together, so that the arithmetic vectorizes.
const LANES: usize = 32;

type Lanes = [f64; LANES];

impl Polynomial {
    /// The exact value at a point.
    ///
    /// # Errors
    ///
    /// Fails if a variable has no value or two, or if the modulus divides a denominator.
    ///
    /// # Example
    ///
    /// ```
    /// let p: polynest::Polynomial = "x^2 y/3 + 1".parse()?;
    /// assert_eq!(p.eval([("x", 2), ("y", 5)])?.to_string(), "23/3");
    /// # Ok::<(), polynest::Error>(())
    /// ```
    pub fn eval<S: AsRef<str>, C: Into<Coefficient>>(
        &self,
        point: impl IntoIterator<Item = (S, C)>,
    ) -> Result<Coefficient> {
        let values =
            self.by_variable(point.into_iter().map(|(name, value)| (name, value.into())))?;
        self.eval_within(&values, &Limits::none())
    }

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
        let columns = self.by_variable(variables.iter().zip(0..))?;
        let mut program = Vec::new();
        for_each_instruction(self.run(), 0, |instruction| {
            program.push(match instruction {
                Instruction::Push(leaf) => Operation::Push(constant(leaf).to_f64()),
                Instruction::Times(power) => {
                    Operation::Times(*self.value_of(&columns, power.variable())?, power.exponent())
                }
                Instruction::Add => Operation::Add,
            });
            Ok(())
        })?;

        let mut values = Vec::with_capacity(points.len());
        let mut coordinates = vec![[0.0; LANES]; variables.len()];
        for block in points.chunks(LANES) {
            for (lane, point) in block.iter().enumerate() {
                coordinates.iter_mut().zip(point.as_ref()).for_each(|(lanes, &x)| lanes[lane] = x);
            }
            values.extend(&run_lanes(&program, &coordinates)[..block.len()]);
        }
        Ok(values)
    }

    pub(super) fn eval_within(
        &self,
        values: &[Option<Coefficient>],
        limits: &Limits,
    ) -> Result<Coefficient> {
        let ring = self.ring();
        let mut top = Coefficient::ZERO;
        let mut below = Vec::new();
        for_each_instruction(self.run(), 0, |instruction| {
            match instruction {
                Instruction::Push(leaf) => below.push(std::mem::replace(&mut top, constant(leaf))),
                Instruction::Times(power) => {
                    let base = ring.reduce(self.value_of(values, power.variable())?.as_ref())?;
                    top = ring.mul(&top, &ring.checked_pow(&base, power.exponent(), limits)?);
                    limits.check_bits(top.as_ref().bits() as f64)?;
                }
                Instruction::Add => top = ring.add(&top, &below.pop().unwrap_or_default()),
            }
            limits.check_interrupt()
        })?;
        Ok(top)
    }

    /// Files named values under the indices of the variable table.
    pub(super) fn by_variable<S: AsRef<str>, T>(
        &self,
        named: impl Iterator<Item = (S, T)>,
    ) -> Result<Vec<Option<T>>> {
        let mut values: Vec<Option<T>> = self.table().names().map(|_| None).collect();
        for (name, value) in named {
            let name = name.as_ref();
            if self
                .table()
                .index(name)
                .is_some_and(|index| values[index as usize].replace(value).is_some())
            {
                return Err(Error::new(ErrorKind::Name, format!("`{name}` is given two values")));
            }
        }
        Ok(values)
    }

    fn value_of<'a, T>(&self, values: &'a [Option<T>], variable: u32) -> Result<&'a T> {
        values[variable as usize].as_ref().ok_or_else(|| {
            Error::new(
                ErrorKind::Name,
                format!("`{}` is given no value", self.table().name(variable)),
            )
        })
    }
}

/// With every variable expanded, the only other leaf is the zero polynomial.
fn constant(leaf: Leaf<'_>) -> Coefficient {
    match leaf {
        Leaf::Constant(value) => value.to_owned(),
        Leaf::Inner(_) => Coefficient::ZERO,
    }
}

/// An instruction with its coefficient rounded and its variable turned into a coordinate.
enum Operation {
    Push(f64),
    Times(usize, u32),
    Add,
}

fn run_lanes(program: &[Operation], coordinates: &[Lanes]) -> Lanes {
    let times = |a: &Lanes, b: &Lanes| std::array::from_fn(|lane| a[lane] * b[lane]);
    let mut top = [0.0; LANES];
    let mut below = Vec::new();
    for operation in program {
        match *operation {
            Operation::Push(value) => below.push(std::mem::replace(&mut top, [value; LANES])),
            Operation::Times(coordinate, exponent) => {
                let base = &coordinates[coordinate];
                let power = (0..exponent.ilog2()).rfold(*base, |power, bit| {
                    let square = times(&power, &power);
                    if exponent >> bit & 1 == 1 { times(&square, base) } else { square }
                });
                top = times(&top, &power);
            }
            Operation::Add => {
                let other = below.pop().unwrap_or_default();
                top = std::array::from_fn(|lane| top[lane] + other[lane]);
            }
        }
    }
    top
}
