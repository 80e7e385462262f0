//! The sign of a polynomial in doubles, exactly: a floating-point filter, then two slower kinds of number.
//!
//! Those are doubles that refuse to round, and big integers. No polynomial has a degree above 5, and a point where two
//! shapes touch stays a formula until it is output.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use num_bigint::{BigInt, Sign};
use num_traits::{Float, ToPrimitive, Zero};

/// What a predicate is written over, once, to be evaluated at each precision.
pub(super) trait Number: Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    fn of(value: f64) -> Self;

    fn difference(a: f64, b: f64) -> Self {
        Self::of(a) - Self::of(b)
    }
}

/// The exact sign of `polynomial::<N>(arguments)`, as an [`Ordering`] against zero.
macro_rules! sign {
    ($polynomial:ident($($argument:expr),*)) => {{
        use $crate::convex::exact::{Dyadic, Estimate, Lossless, rarely};
        match $polynomial::<Estimate>($($argument),*).sign() {
            Some(sign) => sign,
            None => rarely(|| {
                let lossless = $polynomial::<Lossless>($($argument),*).sign();
                lossless.unwrap_or_else(|| $polynomial::<Dyadic>($($argument),*).sign())
            }),
        }
    }};
}
pub(super) use sign;

#[cold]
#[inline(never)]
pub(super) fn rarely(fallback: impl FnOnce() -> Ordering) -> Ordering {
    fallback()
}

/// A rounded value, beside the same sum with every term made positive, which bounds its error.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub(super) value: f64,
    magnitude: f64,
}

impl Estimate {
    /// Allows for 64 roundings in each term. No predicate here has more than 20.
    const RELATIVE_ERROR: f64 = 32.0 * f64::EPSILON;
    /// An underflow loses under 2^-1074, and at most four more factors under 2^54 multiply that.
    const UNDERFLOW_ERROR: f64 = 1e-240;

    #[inline]
    pub(super) fn sign(self) -> Option<Ordering> {
        let certain = self.value.abs() > self.magnitude * Self::RELATIVE_ERROR + Self::UNDERFLOW_ERROR;
        certain.then_some(if self.value > 0.0 { Ordering::Greater } else { Ordering::Less })
    }
}

impl Number for Estimate {
    #[inline]
    fn of(value: f64) -> Self {
        Self { value, magnitude: value.abs() }
    }

    /// One rounding of exact operands errs relative to the result, so a far origin costs the filter nothing.
    #[inline]
    fn difference(a: f64, b: f64) -> Self {
        Self::of(a - b)
    }
}

/// A double that turns into NaN rather than round. It settles ties on lattices without allocating.
#[derive(Clone, Copy)]
pub(super) struct Lossless(f64);

impl Lossless {
    pub(super) fn sign(self) -> Option<Ordering> {
        self.0.partial_cmp(&0.0)
    }

    fn sum(a: f64, b: f64) -> Self {
        let sum = a + b;
        // Taking the larger operand from the sum is exact, so one of the two tests sees any rounding.
        Self(if sum - a == b && sum - b == a { sum } else { f64::NAN })
    }

    fn product(a: f64, b: f64) -> Self {
        let digits = |x: f64| f64::MANTISSA_DIGITS - (x.to_bits() | 1 << 52).trailing_zeros();
        let fits = digits(a) + digits(b) <= f64::MANTISSA_DIGITS && (a * b).is_normal();
        Self(if fits || a == 0.0 || b == 0.0 { a * b } else { f64::NAN })
    }
}

impl Number for Lossless {
    fn of(value: f64) -> Self {
        Self(value)
    }
}

/// `mantissa * 2^exponent`, which holds every sum and product of doubles.
#[derive(Clone)]
pub(super) struct Dyadic {
    mantissa: BigInt,
    exponent: i32,
}

impl Dyadic {
    pub(super) fn sign(&self) -> Ordering {
        self.mantissa.sign().cmp(&Sign::NoSign)
    }

    /// The quotient, rounded to the nearest double (or next to it, among the subnormals). The divisor is not zero.
    pub(super) fn over(self, divisor: &Self) -> f64 {
        let shift = (divisor.mantissa.bits() + 66).saturating_sub(self.mantissa.bits());
        let (dividend, divisor_size) = (self.mantissa.magnitude() << shift, divisor.mantissa.magnitude());
        let mut quotient = &dividend / divisor_size;
        if &quotient * divisor_size != dividend {
            quotient.set_bit(0, true);
        }
        let excess = quotient.bits().saturating_sub(100);
        let sticky = quotient.trailing_zeros().is_some_and(|zeros| zeros < excess);
        let leading = (quotient >> excess).to_u128().unwrap_or_default() | u128::from(sticky);
        let exponent = self.exponent - divisor.exponent - shift as i32 + excess as i32;
        let size = leading as f64 * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2);
        match self.sign() {
            Ordering::Equal => 0.0,
            sign if sign == divisor.sign() => size,
            _ => -size,
        }
    }

    fn sum(a: Self, b: Self) -> Self {
        let (fine, coarse) = if a.exponent <= b.exponent { (a, b) } else { (b, a) };
        let mantissa = fine.mantissa + (coarse.mantissa << (coarse.exponent - fine.exponent));
        Self { mantissa, exponent: fine.exponent }
    }
}

impl Number for Dyadic {
    fn of(value: f64) -> Self {
        if value == 0.0 {
            return Self { mantissa: BigInt::zero(), exponent: 0 };
        }
        let (mantissa, exponent, sign) = value.integer_decode();
        let zeros = mantissa.trailing_zeros();
        let mantissa = BigInt::from((mantissa >> zeros) as i64 * i64::from(sign));
        Self { mantissa, exponent: i32::from(exponent) + zeros as i32 }
    }
}

macro_rules! arithmetic {
    ($number:ty, |$a:ident, $b:ident| $($operation:ident $method:ident: $result:expr,)*) => {$(
        impl $operation for $number {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                let ($a, $b) = (self, other);
                $result
            }
        }
    )*};
}

arithmetic! { Estimate, |a, b|
    Add add: Self { value: a.value + b.value, magnitude: a.magnitude + b.magnitude },
    Sub sub: Self { value: a.value - b.value, magnitude: a.magnitude + b.magnitude },
    Mul mul: Self { value: a.value * b.value, magnitude: a.magnitude * b.magnitude },
}

arithmetic! { Lossless, |a, b|
    Add add: Self::sum(a.0, b.0),
    Sub sub: Self::sum(a.0, -b.0),
    Mul mul: Self::product(a.0, b.0),
}

arithmetic! { Dyadic, |a, b|
    Add add: Self::sum(a, b),
    Sub sub: Self::sum(a, Self { mantissa: -b.mantissa, ..b }),
    Mul mul: Self { mantissa: a.mantissa * b.mantissa, exponent: a.exponent + b.exponent },
}
