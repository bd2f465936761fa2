//! Deduces the arguments of a template from those of a call.

use super::templates::named;
use super::*;
use crate::syntax::{Declaration, TemplateParameter};

impl Compiler<'_> {
    /// Deduces from the argument of a call.
    pub(super) fn deduce_from(
        &mut self,
        pattern: &TypeName,
        operand: &Operand,
        open: &[TemplateParameter],
        bindings: &mut [Option<Vec<Type>>],
    ) -> bool {
        if let Some(items) = operand.list() {
            return match (named(pattern), items.first()) {
                (Some(path), Some(first))
                    if let ("initializer_list", Some([element])) = (&**path.last(), path.arguments()) =>
                {
                    self.deduce_from(element, first, open, bindings)
                }
                _ => true,
            };
        }
        let ty = match &operand.at {
            At::Functions(candidates) => match self.only_function(candidates) {
                Some(function) => self.pointer_type(function),
                None => return true,
            },
            _ => operand.ty,
        };
        match pattern {
            TypeName::Reference(inner, true) if operand.is_lvalue() && matches!(**inner, TypeName::Named(_)) => {
                let binding =
                    if operand.is_const || operand.cell().is_some() { Binding::Const } else { Binding::Mutable };
                let is_bare = named(inner).is_some_and(|path| path.arguments().is_none());
                let ty = if is_bare { self.program.intern(Kind::Reference(ty, binding)) } else { ty };
                self.deduce(inner, ty, open, bindings)
            }
            TypeName::Reference(inner, _) => self.deduce(inner, ty, open, bindings),
            TypeName::Array(element, _) => {
                let ty = self.decayed(ty);
                self.deduce(&TypeName::Pointer(element.clone()), ty, open, bindings)
            }
            _ => {
                let ty = self.decayed(ty);
                self.deduce(pattern, ty, open, bindings)
            }
        }
    }

    /// False if two things contradict each other. What does not match at all deduces nothing, and may yet convert.
    pub(super) fn deduce(
        &mut self,
        pattern: &TypeName,
        ty: Type,
        open: &[TemplateParameter],
        bindings: &mut [Option<Vec<Type>>],
    ) -> bool {
        let mut each = |this: &mut Self, patterns: &[TypeName], types: &[Type]| {
            patterns.iter().zip(types).all(|(pattern, &ty)| this.deduce(pattern, ty, open, bindings))
        };
        match (pattern, self.kind(ty)) {
            (TypeName::Const(inner), _) => self.deduce(inner, ty, open, bindings),
            (TypeName::Pointer(inner), Kind::Pointer(to)) | (TypeName::Reference(inner, _), Kind::Reference(to, _)) => {
                self.deduce(inner, to, open, bindings)
            }
            (TypeName::Array(inner, length), Kind::Array(element, count)) => {
                let count = self.program.intern(Kind::Constant(count.into()));
                let length = length.as_ref().and_then(|length| {
                    if let Form::Name(path) = &length.form { Some(TypeName::Named(path.clone())) } else { None }
                });
                each(self, &[(**inner).clone()], &[element]) && each(self, length.as_slice(), &[count])
            }
            (TypeName::Function(result, parameters), Kind::Function(own, types)) => {
                each(self, &[(**result).clone()], &[own]) && each(self, parameters, &types)
            }
            (TypeName::Named(path), Kind::Closure(signature)) if let Some(patterns) = path.arguments() => {
                each(self, patterns, &[signature])
            }
            (TypeName::Named(path), Kind::Class(class)) if let Some(patterns) = path.arguments() => {
                let Ok(template) = self.primary(path) else { return true };
                if self.program[class].instance_of.as_ref().is_none_or(|(own, _)| *own != template) {
                    _ = self.begin_layout(class);
                }
                let mut instances =
                    self.lineage(class).into_iter().filter_map(|class| self.program[class].instance_of.clone());
                let found = instances.find(|(own, _)| *own == template);
                found.is_none_or(|(_, types)| each(self, patterns, &types))
            }
            (TypeName::Named(path), _) if !path.is_qualified() => {
                match open.iter().position(|each| each.name == *path.last()) {
                    Some(index) if open[index].is_pack => (bindings[index].get_or_insert_default().push(ty), true).1,
                    Some(index) => *bindings[index].get_or_insert_with(|| vec![ty]) == [ty],
                    None => true,
                }
            }
            _ => true,
        }
    }

    /// How much a template's parameters say about their types. Of two that fit, the one that says more is chosen.
    pub(super) fn specificity(&self, template: TemplateId) -> usize {
        fn of(name: &TypeName, open: &[TemplateParameter]) -> usize {
            match name {
                TypeName::Const(inner) | TypeName::Reference(inner, _) => of(inner, open),
                TypeName::Pointer(inner) | TypeName::Array(inner, _) => 1 + of(inner, open),
                TypeName::Named(path) if open.iter().any(|each| each.name == *path.last()) => 0,
                TypeName::Named(path) if let Some(all) = path.arguments() => {
                    1 + all.iter().map(|each| of(each, open)).sum::<usize>()
                }
                _ => 2,
            }
        }
        let syntax = &self.program[template].syntax;
        let Declaration::Function(function) = &syntax.item else { return 0 };
        let said: usize = function.parameters.iter().map(|parameter| of(&parameter.ty, &syntax.parameters)).sum();
        (16 * said + 15).saturating_sub(syntax.parameters.iter().map(|each| 1 + 3 * usize::from(each.is_pack)).sum())
    }
}
