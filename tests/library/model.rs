//! A polynomial as a map from monomials to rationals, sharing no code with the library.

use std::collections::BTreeMap;

use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use polynest::{Coefficient, Level, Modulus, Polynomial, RationalFunction, Tag};

pub(crate) type Monomial = BTreeMap<String, u32>;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Model(pub(crate) BTreeMap<Monomial, BigRational>);

impl Model {
    pub(crate) fn from_terms(terms: impl IntoIterator<Item = (Monomial, BigRational)>) -> Self {
        let mut sum = BTreeMap::<Monomial, BigRational>::new();
        for (mut monomial, coefficient) in terms {
            monomial.retain(|_, exponent| *exponent > 0);
            *sum.entry(monomial).or_insert_with(BigRational::zero) += coefficient;
        }
        sum.retain(|_, coefficient| !coefficient.is_zero());
        Self(sum)
    }

    pub(crate) fn one() -> Self {
        Self::from_terms([(Monomial::new(), BigRational::one())])
    }

    /// Reads the nodes, and checks on the way that they are in canonical form.
    pub(crate) fn of(polynomial: &Polynomial) -> Self {
        let mut terms = Vec::new();
        match polynomial.root() {
            Some(root) => collect(root, usize::MAX, &Monomial::new(), &mut terms),
            None => terms.push((Monomial::new(), rational(&polynomial.to_constant().unwrap()))),
        }
        let model = Self::from_terms(terms);
        assert_eq!(model.0.len(), polynomial.term_count());
        model
    }

    pub(crate) fn to_polynomial(&self) -> Polynomial {
        let coefficient = |value: &BigRational| value.to_string().parse::<Coefficient>().unwrap();
        Polynomial::from_terms(
            self.0.iter().map(|(powers, value)| (coefficient(value), powers.clone())),
        )
    }

    pub(crate) fn add(&self, other: &Self) -> Self {
        Self::from_terms(self.0.clone().into_iter().chain(other.0.clone()))
    }

    pub(crate) fn neg(&self) -> Self {
        Self(self.0.iter().map(|(monomial, value)| (monomial.clone(), -value)).collect())
    }

    pub(crate) fn mul(&self, other: &Self) -> Self {
        let pairs = self.0.iter().flat_map(|a| other.0.iter().map(move |b| (a, b)));
        Self::from_terms(pairs.map(|(a, b)| {
            let mut monomial = a.0.clone();
            b.0.iter().for_each(|(name, exponent)| {
                *monomial.entry(name.clone()).or_default() += exponent
            });
            (monomial, a.1 * b.1)
        }))
    }

    pub(crate) fn pow(&self, exponent: u32) -> Self {
        (0..exponent).fold(Self::one(), |power, _| power.mul(self))
    }

    /// `None` if the prime divides a denominator.
    pub(crate) fn modulo(&self, prime: u64) -> Option<Self> {
        let prime = BigInt::from(prime);
        let reduce = |(monomial, value): (&Monomial, &BigRational)| {
            let residue =
                (value.numer() * value.denom().modinv(&prime)? % &prime + &prime) % &prime;
            Some((monomial.clone(), residue.into()))
        };
        self.0.iter().map(reduce).collect::<Option<Vec<_>>>().map(Self::from_terms)
    }
}

fn collect(
    level: Level<'_>,
    above: usize,
    powers: &Monomial,
    terms: &mut Vec<(Monomial, BigRational)>,
) {
    assert!(level.variable_index() < above, "levels must descend");
    assert!(level.first().exp() > 0, "a level whose variable does not occur must be skipped");
    assert!(
        level.nodes().is_sorted_by(|a, b| a.exp() > b.exp()),
        "exponents must strictly descend"
    );
    for node in level.nodes() {
        let mut powers = powers.clone();
        powers.insert(node.variable().into(), node.exp());
        if node.tag() == Tag::List {
            collect(
                node.sublist().expect("a sublist must hold a variable"),
                level.variable_index(),
                &powers,
                terms,
            );
        } else {
            let coefficient = node.coefficient().unwrap();
            assert!(!coefficient.is_zero(), "no atom may be zero");
            terms.push((powers, rational(&coefficient)));
        }
    }
}

/// Also checks that the coefficient has its one form, in lowest terms.
pub(crate) fn rational(coefficient: &Coefficient) -> BigRational {
    let value: BigRational = coefficient.to_string().parse().unwrap();
    assert_eq!(value.to_string(), coefficient.to_string());
    assert_eq!(coefficient.to_i64(), value.to_string().parse().ok());
    value
}

/// Checks the value and the canonical form, and that `==` agrees.
#[track_caller]
pub(crate) fn assert_is(polynomial: &Polynomial, expected: &Model) {
    assert_eq!(&Model::of(polynomial), expected);
    let rebuilt = expected.to_polynomial();
    assert_eq!(
        polynomial,
        &polynomial.modulus().map_or(rebuilt.clone(), |p| rebuilt.modulo(p).unwrap())
    );
}

/// Runs `check` on this many seeds, and names the one that fails.
pub(crate) fn for_seeds(count: u64, check: impl Fn(&mut Random) + std::panic::RefUnwindSafe) {
    for seed in 0..count {
        let outcome = std::panic::catch_unwind(|| check(&mut Random(Rng::with_seed(seed))));
        assert!(outcome.is_ok(), "failed with seed {seed}");
    }
}

pub(crate) const NAMES: [&str; 6] = ["a", "e", "x2", "x10", "y", "z_1"];

pub(crate) struct Random(pub(crate) Rng);

impl Random {
    /// Mostly tiny, so that terms cancel, or else at the edge of one, two or more words.
    pub(crate) fn integer(&mut self) -> BigInt {
        let edge = match self.0.u8(..8) {
            0..5 => BigInt::zero(),
            _ => BigInt::one() << self.0.choice([31, 62, 63, 64, 126, 127, 128, 192, 600]).unwrap(),
        };
        (edge + self.0.i8(-2..=2)) * if self.0.bool() { 1 } else { -1 }
    }

    pub(crate) fn number(&mut self) -> BigRational {
        let denominator = match self.0.u8(..10) {
            0 => self.0.u8(1..=12).into(),
            1 => Some(self.integer()).filter(|value| !value.is_zero()).unwrap_or(BigInt::one()),
            _ => BigInt::one(),
        };
        BigRational::new(self.integer(), denominator)
    }

    pub(crate) fn model(&mut self, max_terms: usize) -> Model {
        let names: Vec<&str> = NAMES.into_iter().filter(|_| self.0.bool()).collect();
        let (below, has_fractions) = (self.0.u32(2..5), self.0.bool());
        Model::from_terms((0..self.0.usize(..=max_terms)).map(|_| {
            let monomial =
                names.iter().map(|name| (name.to_string(), self.0.u32(..below))).collect();
            (monomial, if has_fractions { self.number() } else { self.integer().into() })
        }))
    }

    /// A polynomial with its model, half the time in a shuffled variable order.
    pub(crate) fn pair(&mut self, max_terms: usize) -> (Polynomial, Model) {
        let model = self.model(max_terms);
        let mut order = NAMES;
        self.0.shuffle(&mut order);
        let pinned = if self.0.bool() { 0 } else { self.0.usize(..=order.len()) };
        (model.to_polynomial().reorder(&order[..pinned]), model)
    }
}

/// The rationals, the smallest fields, and fields with few and with plenty of points.
const MODULI: [u64; 8] = [0, 0, 0, 2, 3, 7, 101, (1 << 61) - 1];

/// Draws small polynomials of one ring, where accidents are commonest.
pub(crate) struct Small<'a> {
    pub(crate) rng: &'a mut Rng,
    pub(crate) modulus: Option<Modulus>,
    pub(crate) names: &'static [&'static str],
}

impl Random {
    pub(crate) fn small(&mut self) -> Small<'_> {
        let modulus = Modulus::new(self.0.choice(MODULI).unwrap()).ok();
        Small { modulus, names: &["x", "y", "z", "t"][..self.0.usize(1..=4)], rng: &mut self.0 }
    }
}

impl Small<'_> {
    pub(crate) fn in_ring(&self, p: Polynomial) -> Polynomial {
        self.modulus.map_or(p.clone(), |prime| p.modulo(prime).unwrap())
    }

    /// Never zero.
    pub(crate) fn polynomial(&mut self, most_terms: usize) -> Polynomial {
        let (rng, names) = (&mut *self.rng, self.names);
        let bound = rng.choice([3, 3, 100, i64::MAX]).unwrap();
        let drawn = Polynomial::from_terms((0..rng.usize(1..=most_terms)).map(|_| {
            let powers = Vec::from_iter(names.iter().map(|name| (name, rng.u32(..3))));
            (rng.i64(-bound..=bound), powers)
        }));
        let drawn = self.in_ring(drawn);
        if drawn.is_zero() { self.polynomial(most_terms) } else { drawn }
    }

    pub(crate) fn quotient(&mut self) -> RationalFunction {
        RationalFunction::new(self.polynomial(3), self.polynomial(3)).unwrap()
    }
}
