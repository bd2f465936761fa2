//! TGeoMatrix and its kin, which place a volume in its mother.

use nalgebra::Matrix3;

use super::*;

#[derive(Clone, Default)]
pub(super) struct Placing {
    name: String,
    title: String,
    linear: Option<Matrix3<f64>>,
    shift: Vector3<f64>,
    /// A TGeoRotation that was given by its address. As in ROOT, later changes to it count.
    rotation: Ref,
    is_registered: bool,
    /// What GetTranslation and GetRotationMatrix last gave.
    shown: [[f64; 9]; 2],
}
named_native!(
    Placing,
    fn numbers(&mut self, field: u32) -> Option<&mut [f64]> {
        Some(&mut self.shown.get_mut(field as usize)?[..if field == 0 { 3 } else { 9 }])
    }
);

impl Placing {
    pub fn new(name: String, matrix: Matrix4<f64>) -> Self {
        Self { name, linear: Some(matrix.fixed_resize(0.0)), shift: matrix.column(3).xyz(), ..Self::default() }
    }
}

/// From a volume's frame to its mother's. Null is the identity.
pub(super) fn matrix(c: &Machine, object: Ref) -> Result<Matrix4<f64>> {
    let Some(object) = object.non_null() else { return Ok(Matrix4::identity()) };
    let own = c.get_at::<Placing>(object)?;
    let linear = if c.is_alive(own.rotation) { c.get_at::<Placing>(own.rotation)?.linear } else { own.linear };
    Ok(linear.unwrap_or_else(Matrix3::identity).to_homogeneous().append_translation(&own.shift))
}

/// The manager then owns it, and composite shapes find it by its name.
pub(super) fn register(c: &mut Machine, object: Ref) -> Result<()> {
    if !std::mem::replace(&mut c.edit_at::<Placing>(object)?.is_registered, true) {
        keep(c, Kept::Matrices, object)?;
    }
    Ok(())
}

pub(super) fn turn(axis: usize, degrees: f64) -> Matrix4<f64> {
    Matrix4::from_scaled_axis(Vector3::ith(axis, degrees.to_radians()))
}

fn this(c: &Machine) -> Result<Matrix4<f64>> {
    matrix(c, c.this())
}

fn given(c: &Machine, index: usize) -> Result<Matrix4<f64>> {
    matrix(c, c.pointer(index))
}

/// A translation keeps no rotation, and a rotation no translation.
fn set(c: &Machine, new: Matrix4<f64>) -> Result<Ref> {
    let [turns, moves] = ["TGeoTranslation", "TGeoRotation"].map(|class| !c.inherits(c.this(), class));
    let mut own = c.edit::<Placing>()?;
    (own.linear, own.rotation) = (turns.then(|| new.fixed_resize(0.0)), Ref::NULL);
    own.shift = if moves { new.column(3).xyz() } else { Vector3::zeros() };
    Ok(c.this())
}

fn named_axis(c: &Machine) -> usize {
    c.called().chars().last().and_then(|letter| "XYZxyz".find(letter)).unwrap_or(0) % 3
}

/// From three Euler angles, or from the θ and φ of each axis.
fn by_angles(c: &Machine, first: usize) -> Matrix4<f64> {
    let angles @ [phi, theta, psi, ..] = c.numbers_from::<6>(first);
    if c.argument_count() - first < 6 {
        return turn(2, phi) * turn(0, theta) * turn(2, psi);
    }
    let axis = |at: usize| (turn(2, angles[2 * at + 1]) * turn(1, angles[2 * at])).column(2).xyz();
    Matrix3::from_columns(&[axis(0), axis(1), axis(2)])
        .map(|own| if own.abs() < 1e-15 { 0.0 } else { own })
        .to_homogeneous()
}

/// From a name if there is one, three lengths, and perhaps the address of a rotation.
fn shifted(c: &Machine) -> Result<Placing> {
    let (name, first) = leading_name(c)?;
    let rotation = c.pointer(first + 3);
    Ok(Placing { rotation, shift: c.numbers_from(first).into(), ..Placing::new(name, matrix(c, rotation)?) })
}

fn inverse(own: Matrix4<f64>) -> Result<Matrix4<f64>> {
    own.try_inverse().ok_or_else(|| Error::new("The matrix has no inverse"))
}

/// Applies a matrix or its inverse to a point or a direction, as the method's name says.
pub(super) fn convert(c: &mut Machine, own: Matrix4<f64>) -> Result<()> {
    let name = c.called();
    let by = if name.starts_with("Master") { inverse(own)? } else { own };
    c.put(1, (by * point(c, 0)?.push(f64::from(!name.ends_with("Vect")))).xyz().as_slice())
}

fn show(c: &mut Machine, field: u32) -> Result<Ref> {
    let own = this(c)?;
    c.edit::<Placing>()?.shown =
        [std::array::from_fn(|at| own[(at % 3, 3)]), std::array::from_fn(|at| own[(at / 3, at % 3)])];
    c.lend(c.this(), field, Number::Double)
}

table! {
    /// The way from a volume's frame to its mother's.
    pub(super) MATRIX = "class TGeoMatrix : TNamed";
    /// Lets a composite shape find it by its name.
    "void RegisterYourself()" => |c| register(c, c.this());
    "void LocalToMaster|LocalToMasterVect|MasterToLocal|MasterToLocalVect(const double* from, double* to) const"
        => |c| convert(c, this(c)?);
    "const double* GetTranslation() const" => |c| show(c, 0);
    /// Row after row.
    "const double* GetRotationMatrix() const" => |c| show(c, 1);
    "bool IsIdentity() const" => |c| this(c)? == Matrix4::identity();
    "bool IsTranslation() const" => |c| this(c)?.column(3).xyz() != Vector3::zeros();
    "bool IsRotation() const" => |c| this(c)?.fixed_resize::<3, 3>(0.0) != Matrix3::identity();
    "bool IsReflection() const" => |c| this(c)?.determinant() < 0.0;
    /// About the mother's axis.
    "void RotateX|RotateY|RotateZ(double degrees)" => |c| set(c, turn(named_axis(c), c.number(0)) * this(c)?);
    /// In the mother's frame, or else in its own.
    "void ReflectX|ReflectY|ReflectZ(bool in_mother, bool only_rotation = false)" => |c| {
        let (own, mirror) =
            (this(c)?, Matrix4::new_nonuniform_scaling(&Vector3::ith(named_axis(c), -2.0).add_scalar(1.0)));
        let mut new = if c.flag(0) { mirror * own } else { own * mirror };
        if c.flag(1) { new.set_column(3, &own.column(3)) }
        set(c, new)
    };
    "void SetDx|SetDy|SetDz(double length)" => |c| c.edit::<Placing>()?.shift[named_axis(c)] = c.number(0);
    "void SetTranslation(double dx, double dy, double dz)" => |c| c.edit::<Placing>()?.shift = c.numbers_from(0).into();
    "void SetTranslation(const double* shift)" => |c| c.edit::<Placing>()?.shift = point(c, 0)?;
    "void SetTranslation(const TGeoMatrix& other) { SetTranslation(other.GetTranslation()); }";
    "void SetMatrix|SetRotation(const double* rows)" => |c| {
        set(c, Matrix3::from_row_slice(&c.numbers(0, 9)?).to_homogeneous()
            .append_translation(&this(c)?.column(3).xyz()))
    };
    "void SetRotation(const TGeoMatrix& other) { SetRotation(other.GetRotationMatrix()); }";
    "TGeoHMatrix Inverse() const" => |c| Placing::new(String::new(), inverse(this(c)?)?);
    "TGeoHMatrix operator*(const TGeoMatrix& right) const" => |c| Placing::new(String::new(), this(c)? * given(c, 0)?);
    "TGeoMatrix& operator*=(const TGeoMatrix& right)" => |c| set(c, this(c)? * given(c, 0)?);
    "void Multiply(const TGeoMatrix* right)" => |c| set(c, this(c)? * given(c, 0)?);
    "void MultiplyLeft(const TGeoMatrix* left)" => |c| set(c, given(c, 0)? * this(c)?);
}

table! {
    /// A translation.
    pub(super) TRANSLATION = "class TGeoTranslation : TGeoMatrix";
    "TGeoTranslation(double dx = 0, double dy = 0, double dz = 0)" => |c| shifted(c);
    "TGeoTranslation(const char* name, double dx, double dy, double dz)" => |c| shifted(c);
}

table! {
    /// A rotation, or a reflection.
    pub(super) ROTATION = "class TGeoRotation : TGeoMatrix";
    "TGeoRotation(const char* name = \"\")" => |c| Placing::new(c.text(0)?, Matrix4::identity());
    /// About z, the new x and the new z.
    "TGeoRotation(const char* name, double phi, double theta, double psi)"
        => |c| Placing::new(c.text(0)?, by_angles(c, 1));
    /// By the direction of each axis, as in GEANT3.
    "TGeoRotation(const char* name, double theta1, double phi1, double theta2, double phi2, double theta3, double phi3)"
        => |c| Placing::new(c.text(0)?, by_angles(c, 1));
    "TGeoRotation(const TGeoMatrix& other)"
        => |c| Placing { shift: Vector3::zeros(), ..Placing::new(String::new(), given(c, 0)?) };
    "void SetAngles(double phi, double theta, double psi)" => |c| set(c, by_angles(c, 0));
    "void SetAngles(double theta1, double phi1, double theta2, double phi2, double theta3, double phi3)"
        => |c| set(c, by_angles(c, 0));
    "void MultiplyBy(const TGeoRotation* other, bool after = true) {
        if (after) Multiply(other); else MultiplyLeft(other);
    }";
    "double Determinant() const" => |c| this(c)?.determinant();
}

table! {
    /// A rotation and then a translation.
    pub(super) COMBINED = "class TGeoCombiTrans|TGeoHMatrix : TGeoMatrix";
    "Self(const char* name = \"\")" => |c| Placing::new(c.text(0)?, Matrix4::identity());
    "Self(const TGeoMatrix& other)" => |c| Placing::new(String::new(), given(c, 0)?);
    "Self(const TGeoTranslation& translation, const TGeoRotation& rotation)"
        => |c| Placing::new(String::new(), given(c, 0)? * given(c, 1)?);
    "Self(double dx, double dy, double dz, TGeoRotation* rotation)" => |c| shifted(c);
    "Self(const char* name, double dx, double dy, double dz, TGeoRotation* rotation)" => |c| shifted(c);
    "void SetRotation(const TGeoRotation* rotation)" => |c| {
        let linear = given(c, 0)?.fixed_resize(0.0);
        let mut own = c.edit::<Placing>()?;
        (own.linear, own.rotation) = (Some(linear), c.pointer(0));
    };
}

fn scaled(c: &Machine) -> Result<Placing> {
    let (name, first) = leading_name(c)?;
    Ok(Placing::new(name, Matrix4::new_nonuniform_scaling(&Vector3::from(c.numbers_from(first)))))
}

table! {
    /// A scaling, for TGeoScaledShape.
    pub(super) SCALE = "class TGeoScale : TGeoMatrix";
    "TGeoScale(double x, double y, double z)" => |c| scaled(c);
    "TGeoScale(const char* name, double x, double y, double z)" => |c| scaled(c);
}
