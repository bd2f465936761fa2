//! TCut: conditions that are joined as text.

use crate::library::*;

table! {
    /// A cut for TTree::Draw. Its title is the expression.
    pub(super) CUT = "class TCut : TNamed";
    "TCut(const char* expression = \"\")" => |c| objects::Named { name: "CUT".into(), title: c.text(0)? };
    "TCut(const char* name, const char* expression)" => |c| objects::Named { name: c.text(0)?, title: c.text(1)? };
    "operator const char*() const { return GetTitle(); }";
    "TCut& operator=(const char* expression) { SetTitle(expression); return *this; }";
    "TCut& operator+=(const char* other) { SetTitle(__joined(GetTitle(), \"&&\", other)); return *this; }";
    "TCut& operator*=(const char* other) { SetTitle(__joined(GetTitle(), \"*\", other)); return *this; }";
    "bool operator==(const char* other) const { return !strcmp(GetTitle(), other); }";
    "bool operator!=(const char* other) const { return strcmp(GetTitle(), other); }";
    "TCut operator!() const { return *GetTitle() ? TCut(Form(\"!(%s)\", GetTitle())) : TCut(); }";
    "static const char* __joined(const char* left, const char* sign, const char* right)" => |c| {
        match (c.text(0)?, c.text(2)?) {
            (left, right) if left.is_empty() || right.is_empty() => left + &right,
            (left, right) => format!("({left}){}({right})", c.text(1)?),
        }
    };
}

table! {
    pub(super) OPERATORS = "namespace";
    "TCut operator+(const TCut& a, const TCut& b) { return TCut(TCut::__joined(a, \"&&\", b)); }";
    "TCut operator+(const TCut& a, const char* b) { return TCut(TCut::__joined(a, \"&&\", b)); }";
    "TCut operator+(const char* a, const TCut& b) { return TCut(TCut::__joined(a, \"&&\", b)); }";
    "TCut operator&&(const TCut& a, const TCut& b) { return TCut(TCut::__joined(a, \"&&\", b)); }";
    "TCut operator&&(const TCut& a, const char* b) { return TCut(TCut::__joined(a, \"&&\", b)); }";
    "TCut operator&&(const char* a, const TCut& b) { return TCut(TCut::__joined(a, \"&&\", b)); }";
    "TCut operator||(const TCut& a, const TCut& b) { return TCut(TCut::__joined(a, \"||\", b)); }";
    "TCut operator||(const TCut& a, const char* b) { return TCut(TCut::__joined(a, \"||\", b)); }";
    "TCut operator||(const char* a, const TCut& b) { return TCut(TCut::__joined(a, \"||\", b)); }";
    "TCut operator*(const TCut& a, const TCut& b) { return TCut(TCut::__joined(a, \"*\", b)); }";
    "TCut operator*(const TCut& a, const char* b) { return TCut(TCut::__joined(a, \"*\", b)); }";
    "TCut operator*(const char* a, const TCut& b) { return TCut(TCut::__joined(a, \"*\", b)); }";
}
