//! Dense and symmetric matrices and vectors, of doubles and of floats.

use super::arithmetic::{self, similarity, symmetrised};
use super::members::{from_array, part};
use super::storage::{self, address, change, given_bounds, own, write};
use super::*;

fn zeros(c: &Machine, axes: usize) -> Result<Box<dyn Native>> {
    own(c, Matrix::zeros(given_bounds(c, c.argument_count(), axes)?)?)
}

/// The array is the argument after `count` bounds.
fn filled(c: &Machine, count: usize, axes: usize) -> Result<Box<dyn Native>> {
    own(c, from_array(c, given_bounds(c, count, axes)?, count)?)
}

fn resize(c: &mut Machine, axes: usize) -> Result<Ref> {
    change(c, |c, own| own.rebounded(given_bounds(c, c.argument_count(), axes)?))
}

fn share(c: &mut Machine, axes: usize) -> Result<Ref> {
    let count = c.argument_count() - 1;
    let (size, lower) = given_bounds(c, count, axes)?;
    let number = if c.called_class().contains('F') { Number::Float } else { Number::Double };
    if !matches!(c.shape(c.type_of(count))?, Shape::Pointer(to) if c.shape(to)? == Shape::Number(number)) {
        fail!("Use needs an array of the type that a {} holds", c.called_class())
    }
    c.numbers(count, room(&size)?)?;
    *c.edit::<Matrix>()? = Matrix { size, lower, values: Vec::new(), shared: Some((c.pointer(count), number)) };
    Ok(c.this())
}

/// The option is the argument after `count` bounds.
fn sub(c: &Machine, count: usize, axes: usize) -> Result<Box<dyn Native>> {
    own(c, part(c, given_bounds(c, count, axes)?, &c.text(count)?)?)
}

/// The same into the argument that comes before the option.
fn sub_into(c: &mut Machine, count: usize, axes: usize) -> Result<Ref> {
    write(c, c.pointer(count), part(c, given_bounds(c, count, axes)?, &c.text(count + 1)?)?)
}

table! {
    /// A dense matrix.
    pub(super) DENSE = "class TMatrixD|TMatrixF : TMatrixDBase";
    "Self(int rows, int columns)" => |c| zeros(c, 2);
    "Self(int row_lwb, int row_upb, int col_lwb, int col_upb)" => |c| zeros(c, 2);
    /// The array has row after row, or with "F", column after column.
    "Self(int rows, int columns, const void* array, Option_t* option = \"\")" => |c| filled(c, 2, 2);
    "Self(int row_lwb, int row_upb, int col_lwb, int col_upb, const void* array, Option_t* option = \"\")"
        => |c| filled(c, 4, 2);
    /// It keeps the elements that stay within the bounds.
    "Self& ResizeTo(int rows, int columns)" => |c| resize(c, 2);
    "Self& ResizeTo(int row_lwb, int row_upb, int col_lwb, int col_upb)" => |c| resize(c, 2);
    /// Works in the array itself from now on.
    "Self& Use(int rows, int columns, void* array)" => |c| share(c, 2);
    "Self& Use(int row_lwb, int row_upb, int col_lwb, int col_upb, void* array)" => |c| share(c, 2);
    "Self& operator*=(const TMatrixDBase& other)" => |c| change(c, |c, own| own.times(&argument(c, 0)?));
    "Self& Rank1Update(const TAnyNumbers& u, const TAnyNumbers& v, double factor = 1)" => |c| arithmetic::update(c, 1);
    /// Divides each row, or each column, by the vector, element by element. "M" multiplies.
    "Self& NormByRow|NormByColumn(const TAnyNumbers& v, Option_t* option = \"D\")"
        => |c| change(c, arithmetic::normalised);
}

table! {
    /// A symmetric matrix. As in ROOT, setting an element does not set its mirror image.
    pub(super) SYMMETRIC = "class TMatrixDSym|TMatrixFSym : TMatrixDBase";
    "explicit Self(int rows)" => |c| zeros(c, 1);
    "Self(int lwb, int upb)" => |c| zeros(c, 1);
    "Self(int rows, const void* array, Option_t* option = \"\")" => |c| filled(c, 1, 1);
    "Self(int lwb, int upb, const void* array, Option_t* option = \"\")" => |c| filled(c, 2, 1);
    "Self& ResizeTo(int rows, int columns)" => |c| resize(c, 2);
    "Self& ResizeTo(int row_lwb, int row_upb, int col_lwb, int col_upb)" => |c| resize(c, 2);
    "Self& Use(int rows, void* array)" => |c| share(c, 1);
    "Self& GetSub(int lwb, int upb, TMatrixDBase& target, Option_t* option = \"S\") const" => |c| sub_into(c, 2, 1);
    "Self& SetSub(int lwb, const TMatrixDBase& source)" => |c| members::set_part(c, [c.int(0); 2], 1);
    "Self& SetSub(int row, int column, const TMatrixDBase& source)" => |c| {
        members::set_part(c, [c.int(0), c.int(1)], 2)?;
        let mirrored = argument(c, 2)?.transposed()?;
        views::View::part(c.this(), [c.int(1), c.int(0)], mirrored.size).write(c, &mirrored).map(|()| c.this())
    };
    /// Becomes B A Bᵀ.
    "Self& Similarity(const TMatrixDBase& b)"
        => |c| change(c, |c, own| similarity(&own, &argument(c, 0)?).map(symmetrised));
    /// Becomes Bᵀ A B.
    "Self& SimilarityT(const TMatrixDBase& b)"
        => |c| change(c, |c, own| similarity(&own, &argument(c, 0)?.transposed()?).map(symmetrised));
    /// Becomes Aᵀ A.
    "void TMult(const TMatrixDBase& a)" => |c| write(c, c.this(), arithmetic::unary(4, argument(c, 0)?)?);
}

table! {
    /// What dense and symmetric matrices have in common.
    pub(super) MATRICES = "more TMatrixD|TMatrixF|TMatrixDSym|TMatrixFSym";
    "Self()" => |_| Matrix::default();
    "Self(const TMatrixDBase& other)" => |c| own(c, argument(c, 0)?);
    "Self(EMatrixCreatorsOp1 operation, const TMatrixDBase& a)"
        => |c| own(c, arithmetic::unary(c.int(0), argument(c, 1)?)?);
    "Self(const TMatrixDBase& a, EMatrixCreatorsOp2 operation, const TMatrixDBase& b)"
        => |c| own(c, arithmetic::binary(argument(c, 0)?, c.int(1), argument(c, 2)?)?);
    "Self& operator=(const TMatrixDBase& other)" => |c| write(c, c.this(), argument(c, 0)?);
    /// With "S", the part's indices start at 0.
    "Self GetSub(int row_lwb, int row_upb, int col_lwb, int col_upb, Option_t* option = \"S\") const"
        => |c| sub(c, 4, 2);
    "TMatrixDBase& GetSub(int row_lwb, int row_upb, int col_lwb, int col_upb, TMatrixDBase& target, \
        Option_t* option = \"S\") const"
        => |c| sub_into(c, 4, 2);
    /// A singular matrix stays as it is, with a message and a determinant of 0.
    "Self& Invert|InvertFast(double* determinant = nullptr)" => |c| arithmetic::invert(c);
    "Self& Transpose(const TMatrixDBase& source)" => |c| write(c, c.this(), argument(c, 0)?.transposed()?);
    "Self& T()" => |c| change(c, |_, own| own.transposed());
    /// Becomes a b, aᵀ b, a bᵀ, a + b or a − b.
    "void Mult|TMult|MultT|Plus|Minus(const TMatrixDBase& a, const TMatrixDBase& b)"
        => |c| arithmetic::assign_binary(c);
    /// Adds factor × v vᵀ.
    "Self& Rank1Update(const TAnyNumbers& v, double factor = 1)" => |c| arithmetic::update(c, 0);
}

table! {
    /// A vector of any length.
    pub(super) VECTORS = "class TVectorD|TVectorF : TAnyNumbers";
    "Self()" => |_| Matrix::vector(Vec::new(), 0);
    "explicit Self(int length)" => |c| zeros(c, 1);
    "Self(int lwb, int upb)" => |c| zeros(c, 1);
    "Self(int length, const void* array)" => |c| filled(c, 1, 1);
    "Self(int lwb, int upb, const void* array)" => |c| filled(c, 2, 1);
    /// The elements follow, and then "END".
    "Self(int lwb, int upb, double first, ...)" => |c| {
        let bounds = given_bounds(c, 2, 1)?;
        if c.argument_count() != bounds.0[0] + 3 { fail!("The vector needs {} elements and \"END\"", bounds.0[0]) }
        own(c, Matrix::from_fn(bounds, |row, _| c.number(row + 2))?)
    };
    "Self(const TAnyMatrixLine& line)" => |c| own(c, argument(c, 0)?);
    "Self& operator=(const TAnyMatrixLine& line)" => |c| write(c, c.this(), argument(c, 0)?);
    "int GetLwb|GetUpb() const" => |c| members::extent(c);
    "Self& ResizeTo(int length)" => |c| resize(c, 1);
    "Self& ResizeTo(int lwb, int upb)" => |c| resize(c, 1);
    /// Works in the array itself from now on.
    "Self& Use(int length, void* array)" => |c| share(c, 1);
    "Self& Use(int lwb, int upb, void* array)" => |c| share(c, 1);
    "void SetElements(const void* array)" => |c| change(c, |c, own| from_array(c, own.bounds(), 0));
    "Self GetSub(int lwb, int upb, Option_t* option = \"S\") const" => |c| sub(c, 2, 1);
    "Self& GetSub(int lwb, int upb, Self& target, Option_t* option = \"S\") const" => |c| sub_into(c, 2, 1);
    "Self& SetSub(int lwb, const Self& source)" => |c| members::set_part(c, [c.int(0), 0], 1);
    "Self& Shift(int by)" => |c| change(c, |c, own| Ok(Matrix::vector(own.values, own.lower[0] + c.int(0))));
    /// Takes the reciprocal of each element.
    "Self& Invert()" => |c| arithmetic::by_element(c);
    "double Norm1() const" => |c| members::norm(c, 1);
    "double NormInf() const" => |c| members::norm(c, 0);
    "double Norm2Sqr() const { return __Squares(); }";
    "void Add(const Self& other) { *this += other; }";
    /// The scalar product.
    "double operator*(const Self& other) const" => |c| arithmetic::dot(this(c)?, &argument(c, 0)?);
    /// Becomes the matrix times itself.
    "Self& operator*=(const TMatrixDBase& m) { return *this = m * *this; }";
    "virtual void Print(Option_t* option = \"\") const" => |c| c.print(&printing::vector(&this(c)?));
    "virtual void Draw(Option_t* option = \"\") {
        TH1D* h = new TH1D(\"TVectorD\", \"\", GetNrows(), 0, GetNrows());
        for (int i = 0; i < GetNrows(); i++) h->SetBinContent(i + 1, (*this)(i + GetLwb()));
        h->Draw(option);
    }";
}

table! {
    /// Elements.
    pub(super) DOUBLE_MATRICES = "more TMatrixD|TMatrixDSym";
    "double& operator()(int row, int column)" => |c| address(c, c.this(), [c.int(0), c.int(1)]);
    "TMatrixDRow operator[](int row) { return TMatrixDRow(*this, row); }";
    "double* GetMatrixArray()" => |c| storage::array(c, c.this());
}

table! {
    /// Elements.
    pub(super) FLOAT_MATRICES = "more TMatrixF|TMatrixFSym";
    "float& operator()(int row, int column)" => |c| address(c, c.this(), [c.int(0), c.int(1)]);
    "TMatrixFRow operator[](int row) { return TMatrixFRow(*this, row); }";
    "float* GetMatrixArray()" => |c| storage::array(c, c.this());
}

table! {
    /// Elements.
    pub(super) DOUBLE_VECTORS = "more TVectorD";
    "TVectorD(const TVectorF& other)" => |c| own(c, argument(c, 0)?);
    "double& operator()(int index)" => |c| address(c, c.this(), [c.int(0), 0]);
    "double& operator[](int index)" => |c| address(c, c.this(), [c.int(0), 0]);
    "double* GetMatrixArray()" => |c| storage::array(c, c.this());
}

table! {
    /// Elements.
    pub(super) FLOAT_VECTORS = "more TVectorF";
    "TVectorF(const TVectorD& other)" => |c| own(c, argument(c, 0)?);
    "float& operator()(int index)" => |c| address(c, c.this(), [c.int(0), 0]);
    "float& operator[](int index)" => |c| address(c, c.this(), [c.int(0), 0]);
    "float* GetMatrixArray()" => |c| storage::array(c, c.this());
}

table! {
    /// Other names of matrices, and special ones.
    pub(super) NAMES = "namespace";
    "typedef TMatrixF TMatrix;";
    "typedef TVectorF TVector;";
    "typedef TMatrixDBase TMatrixFBase;";
    "TMatrixD __dense(double);";
    "TMatrixF __dense(float);";
    "TMatrixDSym __symmetric(double);";
    "TMatrixFSym __symmetric(float);";
    "TVectorD __vector(double);";
    "TVectorF __vector(float);";
    "template <class T> using TMatrixT = decltype(__dense(T()));";
    "template <class T> using TMatrixTSym = decltype(__symmetric(T()));";
    "template <class T> using TVectorT = decltype(__vector(T()));";
    "template <class T> using TMatrixTBase = TMatrixDBase;";
    "typedef TMatrixDRow TMatrixDRow_const;";
    "typedef TMatrixDColumn TMatrixDColumn_const;";
    "typedef TMatrixDDiag TMatrixDDiag_const;";
    "typedef TMatrixDRow TMatrixDSparseRow;";
    "typedef TMatrixDDiag TMatrixDSparseDiag;";
    "TMatrixD THilbertMatrixD(int rows, int columns)"
        => |c| Matrix::from_fn(given_bounds(c, 2, 2)?, |row, column| 1.0 / (row + column + 1) as f64);
    "TMatrixDSym THilbertMatrixDSym(int rows) { return THilbertMatrixD(rows, rows); }";
}
