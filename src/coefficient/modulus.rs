//! A prime below 2^63, and arithmetic on its residues.

use std::fmt;
use std::num::NonZeroU64;

use crate::{Error, ErrorKind, Result};

/// These bases make the Miller-Rabin test exact for every 64-bit number.
const WITNESSES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// A prime below 2^63, to reduce coefficients by.
///
/// # Example
///
/// ```
/// use polynest::{Modulus, Polynomial};
///
/// let p = "x + y".parse::<Polynomial>()?.modulo(Modulus::new(7)?)?;
/// assert_eq!(p.pow(7).to_string(), "x^7 + y^7");
/// assert!(Modulus::new(8).is_err());
/// # Ok::<(), polynest::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Modulus(NonZeroU64);

impl Modulus {
    /// Checks that `prime` is one.
    ///
    /// # Errors
    ///
    /// Fails unless `prime` is a prime below 2^63.
    pub fn new(prime: u64) -> Result<Self> {
        let candidate = NonZeroU64::new(prime).map(Self);
        candidate.filter(|p| prime < 1 << 63 && p.is_prime()).ok_or_else(|| Self::unfit(prime))
    }

    pub(crate) fn unfit(number: impl fmt::Display) -> Error {
        Error::new(ErrorKind::Modulus, format!("the modulus {number} is not a prime below 2^63"))
    }

    /// The prime.
    #[inline]
    pub fn get(self) -> u64 {
        self.0.get()
    }

    #[inline]
    pub(super) fn add(self, a: u64, b: u64) -> u64 {
        let sum = a + b;
        sum.min(sum.wrapping_sub(self.get()))
    }

    fn mul(self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.get())) as u64
    }

    pub(super) fn pow(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rfold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// `a / b`, or `None` if `b` is zero.
    pub(super) fn div(self, a: u64, b: u64) -> Option<u64> {
        (b != 0).then(|| if b == 1 { a } else { self.mul(a, self.pow(b, self.get() - 2)) })
    }

    /// The residue of the integer with this sign and magnitude.
    #[inline]
    pub(super) fn residue(self, negative: bool, limbs: &[u64]) -> u64 {
        let shift_in = |high: u64, &limb: &u64| {
            ((u128::from(high) << 64 | u128::from(limb)) % u128::from(self.get())) as u64
        };
        let residue = limbs.iter().rfold(0, shift_in);
        if negative && residue != 0 { self.get() - residue } else { residue }
    }

    fn is_prime(self) -> bool {
        let n = self.get();
        if n == 1 || WITNESSES.iter().any(|&witness| n.is_multiple_of(witness)) {
            return WITNESSES.contains(&n);
        }
        let twos = (n - 1).trailing_zeros();
        WITNESSES.iter().all(|&witness| {
            let start = self.pow(witness, (n - 1) >> twos);
            let squares = std::iter::successors(Some(start), |&x| Some(self.mul(x, x)));
            start == 1 || squares.take(twos as usize).any(|x| x == n - 1)
        })
    }
}

impl fmt::Display for Modulus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
