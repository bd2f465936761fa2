//! TComplex.

use nalgebra::Complex;

use super::*;

#[derive(Clone)]
struct Own(Complex<f64>);
plain_native!(Own);

fn this(c: &Machine) -> Result<Complex<f64>> {
    Ok(c.get::<Own>()?.0)
}

fn at(c: &Machine, index: usize) -> Result<Complex<f64>> {
    Ok(c.object::<Own>(index)?.0)
}

fn function(name: &str, z: Complex<f64>) -> Complex<f64> {
    match name {
        "Sqrt" => z.sqrt(),
        "Exp" => z.exp(),
        "Log" => z.ln(),
        "Log2" => z.log(2.0),
        "Log10" => z.log(10.0),
        "Sin" => z.sin(),
        "Cos" => z.cos(),
        "Tan" => z.tan(),
        "ASin" => z.asin(),
        "ACos" => z.acos(),
        "ATan" => z.atan(),
        "SinH" => z.sinh(),
        "CosH" => z.cosh(),
        "TanH" => z.tanh(),
        "ASinH" => z.asinh(),
        "ATanH" => z.atanh(),
        _ => z.conj(),
    }
}

table! {
    /// A complex number.
    pub(super) COMPLEX = "class TComplex";
    /// If `polar`, from its size and its angle.
    "TComplex(double re = 0, double im = 0, bool polar = false)" => |c| {
        let [a, b] = c.numbers_from(0);
        Own(if c.flag(2) { Complex::from_polar(a.abs(), b) } else { Complex::new(a, b) })
    };
    "double Re() const" => |c| this(c)?.re;
    "double Im() const" => |c| this(c)?.im;
    "double Rho() const" => |c| this(c)?.norm();
    "double Rho2() const" => |c| this(c)?.norm_sqr();
    "double Theta() const" => |c| this(c)?.arg();
    "TComplex operator()(double re, double im, bool polar = false) { return *this = TComplex(re, im, polar); }";
    "TComplex operator+(const TComplex& z) const" => |c| Own(this(c)? + at(c, 0)?);
    "TComplex operator-(const TComplex& z) const" => |c| Own(this(c)? - at(c, 0)?);
    "TComplex operator*(const TComplex& z) const" => |c| Own(this(c)? * at(c, 0)?);
    "TComplex operator/(const TComplex& z) const" => |c| Own(this(c)? / at(c, 0)?);
    "TComplex operator-() const" => |c| Own(-this(c)?);
    "TComplex operator+=(const TComplex& z) { return *this = *this + z; }";
    "TComplex operator-=(const TComplex& z) { return *this = *this - z; }";
    "TComplex operator*=(const TComplex& z) { return *this = *this * z; }";
    "TComplex operator/=(const TComplex& z) { return *this = *this / z; }";
    "bool operator==(const TComplex& z) const" => |c| this(c)? == at(c, 0)?;
    "static TComplex I()" => |_| Own(Complex::I);
    "static TComplex One()" => |_| Own(Complex::ONE);
    "static double Abs(const TComplex& z)" => |c| at(c, 0)?.norm();
    "static TComplex Conjugate|Sqrt|Exp|Log|Log2|Log10|Sin|Cos|Tan|ASin|ACos|ATan|SinH|CosH|TanH|ASinH|\
        ATanH(const TComplex& z)" => |c| Own(function(&c.called(), at(c, 0)?));
    "static TComplex Power(const TComplex& z, const TComplex& power)" => |c| Own(at(c, 0)?.powc(at(c, 1)?));
}

table! {
    /// Operators of complex numbers.
    pub(super) OPERATORS = "namespace";
    "TComplex operator+(double x, const TComplex& z) { return TComplex(x) + z; }";
    "TComplex operator-(double x, const TComplex& z) { return TComplex(x) - z; }";
    "TComplex operator*(double x, const TComplex& z) { return TComplex(x) * z; }";
    "TComplex operator/(double x, const TComplex& z) { return TComplex(x) / z; }";
    "std::ostream& operator<<(std::ostream& out, const TComplex& z) {
        return out << \"(\" << z.Re() << \",\" << z.Im() << \"i)\";
    }";
}
