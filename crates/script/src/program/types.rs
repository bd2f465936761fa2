//! C++'s types. Each has one number, so they compare as numbers. `const` matters only in references.

use std::rc::Rc;

use super::{ClassId, Program};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Type(pub(super) u32);

/// In order of rank. `long long` is `long`, and `long double` is `double`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Number {
    Bool,
    Char,
    UChar,
    Short,
    UShort,
    Int,
    UInt,
    Long,
    ULong,
    Float,
    Double,
}

impl Number {
    pub const ALL: [Self; 11] = {
        use Number::*;
        [Bool, Char, UChar, Short, UShort, Int, UInt, Long, ULong, Float, Double]
    };

    #[inline(always)]
    pub fn is_real(self) -> bool {
        matches!(self, Self::Float | Self::Double)
    }

    #[inline(always)]
    pub fn is_unsigned(self) -> bool {
        matches!(self, Self::Bool | Self::UChar | Self::UShort | Self::UInt | Self::ULong)
    }

    pub fn bytes(self) -> u64 {
        [1, 1, 1, 2, 2, 4, 4, 8, 8, 4, 8][self as usize]
    }

    pub fn name(self) -> &'static str {
        let whole = ["bool", "char", "unsigned char", "short", "unsigned short", "int", "unsigned int", "long"];
        whole.iter().chain(&["unsigned long", "float", "double"]).nth(self as usize).unwrap_or(&"")
    }

    /// A cell holds a whole number extended to 64 bits, and a real one, `float` too, as a `double`.
    #[inline(always)]
    pub fn cell_of_int(self, value: i64) -> u64 {
        match self {
            Self::Bool => u64::from(value != 0),
            Self::Char => value as i8 as u64,
            Self::UChar => value as u8 as u64,
            Self::Short => value as i16 as u64,
            Self::UShort => value as u16 as u64,
            Self::Int => value as i32 as u64,
            Self::UInt => value as u32 as u64,
            Self::Long | Self::ULong => value as u64,
            Self::Float => f64::from(value as f32).to_bits(),
            Self::Double => (value as f64).to_bits(),
        }
    }

    #[inline(always)]
    pub fn cell_of_real(self, value: f64) -> u64 {
        match self {
            Self::Double => value.to_bits(),
            Self::Float => f64::from(value as f32).to_bits(),
            Self::Bool => u64::from(value != 0.0),
            Self::ULong if value >= 0.0 => value as u64,
            // C++ leaves this open. ROOT's users know what x86 gives.
            Self::Int if !(-2_147_483_649.0 < value && value < 2_147_483_648.0) => i32::MIN as u64,
            _ => self.cell_of_int(value as i64),
        }
    }

    #[inline(always)]
    pub fn real(self, cell: u64) -> f64 {
        match self {
            Self::Float | Self::Double => f64::from_bits(cell),
            Self::ULong => cell as f64,
            _ => cell as i64 as f64,
        }
    }

    #[inline]
    pub fn int(self, cell: u64) -> i64 {
        if self.is_real() { f64::from_bits(cell) as i64 } else { cell as i64 }
    }

    #[inline(always)]
    pub fn convert(self, cell: u64, to: Self) -> u64 {
        match self.is_real() || self == Self::ULong && to.is_real() {
            true => to.cell_of_real(self.real(cell)),
            false => to.cell_of_int(cell as i64),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Binding {
    Mutable,
    Const,
    Rvalue,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Void,
    /// Of `nullptr`.
    Null,
    /// A result that is yet to be deduced.
    Auto,
    Number(Number),
    /// Told apart by its scope.
    Enum(super::ScopeId, Number),
    Pointer(Type),
    Reference(Type, Binding),
    /// A length of 0 is not known.
    Array(Type, u32),
    Class(ClassId),
    Function(Type, Rc<[Type]>),
    /// A `std::function` of a function type, or of void, a `Callback`. It points to a function and its object.
    Closure(Type),
    /// A number as the argument of a template.
    Constant(i64),
}

impl Type {
    pub const VOID: Self = Self(11);
    pub const NULL: Self = Self(12);
    pub const AUTO: Self = Self(13);
    pub const TEXT: Self = Self(14);
    pub const VOID_POINTER: Self = Self(15);
    pub const CALLBACK: Self = Self(16);
    pub const BOOL: Self = Self::of(Number::Bool);
    pub const CHAR: Self = Self::of(Number::Char);
    pub const INT: Self = Self::of(Number::Int);
    pub const LONG: Self = Self::of(Number::Long);
    pub const SIZE: Self = Self::of(Number::ULong);
    pub const DOUBLE: Self = Self::of(Number::Double);

    pub const fn of(number: Number) -> Self {
        Self(number as u32)
    }

    /// The kinds of the constants above, in their order.
    pub(super) fn first_kinds() -> impl Iterator<Item = Kind> {
        let pointers = [Kind::Pointer(Self::CHAR), Kind::Pointer(Self::VOID), Kind::Closure(Self::VOID)];
        Number::ALL.map(Kind::Number).into_iter().chain([Kind::Void, Kind::Null, Kind::Auto]).chain(pointers)
    }
}

impl Program {
    pub fn intern(&mut self, kind: Kind) -> Type {
        *self.types.entry(kind).or_insert_with_key(|kind| {
            let inner = match kind {
                Kind::Pointer(to) | Kind::Reference(to, _) | Kind::Array(to, _) | Kind::Closure(to) => vec![*to],
                Kind::Function(result, parameters) => [&[*result], &parameters[..]].concat(),
                _ => Vec::new(),
            };
            self.weights.push(inner.iter().fold(1, |sum, ty| self.weights[ty.0 as usize].saturating_add(sum)));
            self.kinds.push(kind.clone());
            Type(self.kinds.len() as u32 - 1)
        })
    }

    #[inline]
    pub fn kind(&self, ty: Type) -> &Kind {
        &self.kinds[ty.0 as usize]
    }

    /// How many types it is made of.
    pub fn weight(&self, ty: Type) -> u32 {
        self.weights[ty.0 as usize]
    }

    pub fn pointer_to(&mut self, ty: Type) -> Type {
        self.intern(Kind::Pointer(ty))
    }

    /// Of a number or an enum.
    #[inline]
    pub fn number(&self, ty: Type) -> Option<Number> {
        match *self.kind(ty) {
            Kind::Number(number) | Kind::Enum(_, number) => Some(number),
            _ => None,
        }
    }

    pub fn class_id(&self, ty: Type) -> Option<ClassId> {
        if let Kind::Class(class) = *self.kind(ty) { Some(class) } else { None }
    }

    pub fn pointee(&self, ty: Type) -> Option<Type> {
        if let Kind::Pointer(to) = *self.kind(ty) { Some(to) } else { None }
    }

    pub fn binding(&self, ty: Type) -> Option<Binding> {
        if let Kind::Reference(_, binding) = *self.kind(ty) { Some(binding) } else { None }
    }

    pub fn unreferenced(&self, ty: Type) -> Type {
        if let Kind::Reference(to, _) = *self.kind(ty) { to } else { ty }
    }

    /// Whether a value of it lives in memory only, never in a register.
    pub fn is_compound(&self, ty: Type) -> bool {
        matches!(self.kind(ty), Kind::Class(_) | Kind::Array(..))
    }

    /// How many cells it takes. A class must have been laid out.
    pub fn cells(&self, ty: Type) -> u32 {
        match *self.kind(ty) {
            Kind::Array(element, length) => self.cells(element).saturating_mul(length),
            Kind::Class(class) => self[class].cells.max(1),
            _ => 1,
        }
    }

    /// As a macro would write it.
    pub fn spell(&self, ty: Type) -> String {
        match self.kind(ty) {
            Kind::Void => "void".into(),
            Kind::Null => "nullptr_t".into(),
            Kind::Auto => "auto".into(),
            Kind::Number(number) => number.name().into(),
            Kind::Enum(scope, _) if self[*scope].name.is_empty() => "enum".into(),
            Kind::Enum(scope, _) => self[*scope].name.to_string(),
            Kind::Pointer(Type::CHAR) => "const char*".into(),
            Kind::Pointer(to) => format!("{}*", self.spell(*to)),
            Kind::Reference(to, Binding::Const) => format!("const {}&", self.spell(*to)),
            Kind::Reference(to, Binding::Mutable) => format!("{}&", self.spell(*to)),
            Kind::Reference(to, Binding::Rvalue) => format!("{}&&", self.spell(*to)),
            Kind::Array(element, length) => {
                let inner = self.spell(*element);
                let (name, rest) = inner.split_at(inner.find('[').unwrap_or(inner.len()));
                format!("{name}[{length}]{rest}")
            }
            Kind::Class(class) => self[*class].name.to_string(),
            Kind::Function(result, parameters) => format!("{}({})", self.spell(*result), self.spell_all(parameters)),
            Kind::Closure(Type::VOID) => "Callback".into(),
            Kind::Closure(function) => format!("function<{}>", self.spell(*function)),
            Kind::Constant(value) => value.to_string(),
        }
    }

    pub fn spell_all(&self, types: &[Type]) -> String {
        types.iter().map(|ty| self.spell(*ty)).collect::<Vec<_>>().join(", ")
    }
}
