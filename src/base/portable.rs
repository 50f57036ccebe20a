//! Elementary functions that give the same bits on every platform, WebAssembly included.
//!
//! The standard library's are the platform's own, and differ in their last bit. Fitting arcs enlarges that into other
//! digits and other moves, so the studio's file would not be the command's.

use kurbo::{Affine, Vec2};
use libm::Libm;

pub(crate) trait Portable: Sized {
    fn sine(self) -> Self;
    fn cosine(self) -> Self;
    fn tangent(self) -> Self;
    fn arcsine(self) -> Self;
    /// Of `self / x`, in the quadrant of that point.
    fn arctangent(self, x: Self) -> Self;
    fn hyperbolic_tangent(self) -> Self;
    fn exponential(self) -> Self;
    fn logarithm(self) -> Self;
    fn binary_logarithm(self) -> Self;
    fn power(self, exponent: Self) -> Self;
    fn cube_root(self) -> Self;
    fn hypotenuse(self, other: Self) -> Self;
}

macro_rules! portable {
    ($($float:ty),*) => {$(
        impl Portable for $float {
            fn sine(self) -> Self { Libm::<Self>::sin(self) }
            fn cosine(self) -> Self { Libm::<Self>::cos(self) }
            fn tangent(self) -> Self { Libm::<Self>::tan(self) }
            fn arcsine(self) -> Self { Libm::<Self>::asin(self) }
            fn arctangent(self, x: Self) -> Self { Libm::<Self>::atan2(self, x) }
            fn hyperbolic_tangent(self) -> Self { Libm::<Self>::tanh(self) }
            fn exponential(self) -> Self { Libm::<Self>::exp(self) }
            fn logarithm(self) -> Self { Libm::<Self>::log(self) }
            fn binary_logarithm(self) -> Self { Libm::<Self>::log2(self) }
            fn power(self, exponent: Self) -> Self { Libm::<Self>::pow(self, exponent) }
            fn cube_root(self) -> Self { Libm::<Self>::cbrt(self) }
            fn hypotenuse(self, other: Self) -> Self { Libm::<Self>::hypot(self, other) }
        }
    )*};
}

portable!(f32, f64);

/// The unit vector at an angle.
pub(crate) fn unit_at(angle: f64) -> Vec2 {
    let (y, x) = libm::sincos(angle);
    Vec2::new(x, y)
}

/// A vector's angle from the X axis.
pub(crate) fn angle_of(vector: Vec2) -> f64 {
    vector.y.arctangent(vector.x)
}

pub(crate) fn rotation(angle: f64) -> Affine {
    let Vec2 { x: cosine, y: sine } = unit_at(angle);
    Affine::new([cosine, sine, -sine, cosine, 0.0, 0.0])
}
