//! Rows, columns, diagonals and parts of a matrix, through which it is read and changed.

use super::arithmetic::with_number;
use super::storage::{self, Bounds, address, change, checked_place};
use super::*;

#[derive(Debug, Clone)]
pub(super) struct View {
    pub owner: Ref,
    /// Its own. A line is one column.
    pub bounds: Bounds,
    /// The owner's indices of its first element.
    start: [i64; 2],
    /// How those change from one of its rows to the next.
    step: [i64; 2],
}
math::plain_native!(View);

impl View {
    pub fn part(owner: Ref, start: [i64; 2], size: [usize; 2]) -> Self {
        Self { owner, bounds: (size, [0, 0]), start, step: [1, 0] }
    }

    pub fn indices(&self, [row, column]: [usize; 2]) -> [i64; 2] {
        [self.start[0] + row as i64 * self.step[0], self.start[1] + row as i64 * self.step[1] + column as i64]
    }

    fn all_indices(&self) -> impl Iterator<Item = [i64; 2]> {
        let [rows, columns] = self.bounds.0;
        (0..rows).flat_map(move |row| (0..columns).map(move |column| self.indices([row, column])))
    }

    pub fn read(&self, c: &Machine) -> Result<Matrix> {
        let (whole, mut own) = (storage::bounds(c, self.owner)?, Matrix::zeros(self.bounds)?);
        for (value, indices) in own.values.iter_mut().zip(self.all_indices()) {
            *value = storage::element(c, self.owner, checked_place(whole, indices)?)?;
        }
        Ok(own)
    }

    pub fn write(&self, c: &mut Machine, new: &Matrix) -> Result<()> {
        storage::check_alike((self.bounds.0, [0, 0]), (new.size, [0, 0]))?;
        let (whole, number) = (storage::bounds(c, self.owner)?, storage::number_of(&c.class_of(self.owner)?));
        for (&value, indices) in new.values.iter().zip(self.all_indices()) {
            // A sparse matrix is not filled up with zeros.
            if value != 0.0 || storage::element(c, self.owner, checked_place(whole, indices)?)? != 0.0 {
                let address = address(c, self.owner, indices)?;
                c.store(address, number.cell_of_real(value))?;
            }
        }
        Ok(())
    }
}

fn line(c: &Machine) -> Result<View> {
    let (owner, class) = (c.pointer(0), c.called_class());
    let whole @ ([rows, columns], lower) = storage::bounds(c, owner)?;
    if storage::number_of(&class) != storage::number_of(&c.class_of(owner)?) {
        fail!("A {class} cannot be made of a {}", c.class_of(owner)?)
    }
    let (length, first, start, step) = match &class[8..] {
        "Row" => (columns, lower[1], [c.int(1), lower[1]], [0, 1]),
        "Column" => (rows, lower[0], [lower[0], c.int(1)], [1, 0]),
        _ => (rows.min(columns), 0, lower, [1, 1]),
    };
    checked_place(whole, start)?;
    Ok(View { owner, bounds: ([length, 1], [first, 0]), start, step })
}

/// The other's indices may start anywhere.
fn with_elements(c: &Machine, own: Matrix) -> Result<Matrix> {
    arithmetic::with_elements(c, Matrix { lower: storage::bounds(c, c.pointer(0))?.1, ..own })
}

table! {
    /// A row or a column of a matrix.
    pub(super) LINES = "class TMatrixDRow|TMatrixDColumn|TMatrixFRow|TMatrixFColumn : TAnyMatrixLine";
    "Self(const TMatrixDBase& m, int index)" => |c| line(c);
}

table! {
    /// The base of rows, columns and diagonals.
    pub(super) LINE = "class TAnyMatrixLine";
}

table! {
    /// The diagonal of a matrix.
    pub(super) DIAGONALS = "class TMatrixDDiag|TMatrixFDiag : TAnyMatrixLine";
    "explicit Self(const TMatrixDBase& m)" => |c| line(c);
    "int GetNdiags() const" => |c| members::extent(c);
}

table! {
    /// A rectangle of a matrix. Its indices start at 0.
    pub(super) PARTS = "class TMatrixDSub";
    "TMatrixDSub(TMatrixDBase& m, int row_lwb, int row_upb, int col_lwb, int col_upb)" => |c| {
        let (whole, start) = (storage::bounds(c, c.pointer(0))?, [c.int(1), c.int(3)]);
        let (first, last) = (checked_place(whole, start)?, checked_place(whole, [c.int(2), c.int(4)])?);
        if storage::number_of(&c.class_of(c.pointer(0))?) != Number::Double {
            fail!("A TMatrixDSub needs a matrix of doubles")
        }
        View::part(c.pointer(0), start, [0, 1].map(|axis| (last[axis] + 1).saturating_sub(first[axis])))
    };
    "double& operator()(int row, int column)" => |c| address(c, c.this(), [c.int(0), c.int(1)]);
    "void operator*=(const TMatrixDBase& m)"
        => |c| change(c, |c, own| own.times(&Matrix { lower: [0, 0], ..argument(c, 0)? }));
}

table! {
    /// Assignments, which change the matrix.
    pub(super) ASSIGNMENTS = "more TMatrixDRow|TMatrixDColumn|TMatrixDDiag|TMatrixFRow|TMatrixFColumn|TMatrixFDiag|\
        TMatrixDSub";
    "void operator=(double x)" => |c| change(c, with_number);
    "void operator+=(double x)" => |c| change(c, with_number);
    "void operator*=(double x)" => |c| change(c, with_number);
    "void operator=(const Self& other)" => |c| change(c, with_elements);
    "void operator=(const TAnyNumbers& other)" => |c| change(c, with_elements);
    "void operator+=(const Self& other)" => |c| change(c, with_elements);
    "void operator+=(const TAnyNumbers& other)" => |c| change(c, with_elements);
}

table! {
    /// Elements.
    pub(super) DOUBLE_LINES = "more TMatrixDRow|TMatrixDColumn|TMatrixDDiag";
    "double& operator()(int index)" => |c| address(c, c.this(), [c.int(0), 0]);
    "double& operator[](int index)" => |c| address(c, c.this(), [c.int(0), 0]);
    /// Element by element.
    "void operator*=(const TAnyMatrixLine& other)" => |c| change(c, with_elements);
}

table! {
    /// Elements.
    pub(super) FLOAT_LINES = "more TMatrixFRow|TMatrixFColumn|TMatrixFDiag";
    "float& operator()(int index)" => |c| address(c, c.this(), [c.int(0), 0]);
    "float& operator[](int index)" => |c| address(c, c.this(), [c.int(0), 0]);
    "void operator*=(const TAnyMatrixLine& other)" => |c| change(c, with_elements);
}
