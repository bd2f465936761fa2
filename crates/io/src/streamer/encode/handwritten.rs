//! Encodes the classes that ROOT streams by hand.

use super::super::handwritten::{HAS_UUID, IS_REFERENCED, array_type, fields_of};
use super::{Encoder, Members, Type, unwritable};
use crate::{Encoding, Node, NumberType, Result, Value};

pub(super) fn array_class(number: NumberType) -> Option<&'static str> {
    ["TArrayC", "TArrayS", "TArrayI", "TArrayL64", "TArrayF", "TArrayD"]
        .into_iter()
        .find(|class| array_type(class) == Some(number))
}

/// The version in which a class that is a plain row of fields is written.
fn version_of(class: &str, node: Node) -> i16 {
    match class {
        "TStreamerInfo" => node.get("fOldVersion").int().map_or(9, |version| version.clamp(2, 10) as i16),
        "TCanvas" => 8,
        "TBtree" | "TStreamerArtificial" => 0,
        "TStreamerElement" => 4,
        "TStreamerBase" if node.has("fBaseVersion") => 3,
        "TStreamerSTL" | "TPolyMarker3D" => 3,
        "TTreeIndex" if !node.has("fIndexValuesMinor") => 1,
        "TObjString" | "TPolyLine3D" | "TVirtualIndex" | "TStreamerObjectAnyPointer" => 1,
        _ => 2,
    }
}

impl Encoder<'_> {
    /// Encodes `class` if ROOT streams it by hand.
    pub(super) fn handwritten(&mut self, members: &mut Members, class: &str) -> Option<Result<()>> {
        let node = members.node;
        if let Some(number) = array_type(class) {
            let array = if node.object().is_some() { members.take("fArray") } else { node };
            return Some(self.value(array, &Type::Sequence(Type::Number(Encoding::Plain(number)).into())));
        }
        Some(match class {
            "TObject" => {
                self.short(1);
                self.fields(members, "UInt_t fUniqueID").map(|()| self.bits(node, members.take("fBits")))
            }
            "TNamed" => self.framed(1, |encoder| encoder.fields(members, "TObject, TString fName, TString fTitle")),
            "TString" => self.fields(members, "TString fString"),
            "TDatime" => self.fields(members, "UInt_t fDatime"),
            "TQObject" => Ok(()),
            "TRef" if node.get("fBits").int().unwrap_or(0) as u32 & HAS_UUID != 0 => {
                self.fields(members, "TObject, TString fUUID")
            }
            "TRef" => self.fields(members, "TObject, UShort_t fPID"),
            "TBasket" | "RooLinkedList" | "RooRealVar" | "RooAbsBinning" | "RooRefArray" => {
                unwritable(format!("a {class} can only be copied as it is stored"))
            }
            _ if class.starts_with("TMatrixTSym<") => self.symmetric_matrix(members, class),
            _ if let Some(fields) = fields_of(class, version_of(class, node)) => {
                self.framed(version_of(class, node), |encoder| encoder.fields(members, fields))
            }
            _ => return self.collection(members, class),
        })
    }

    fn fields(&mut self, members: &mut Members, fields: &str) -> Result<()> {
        let count = members.node.get("fN").int().unwrap_or(0).clamp(0, 1 << 28) as usize;
        fields.split(',').map(str::trim).try_for_each(|field| match field.split_once(' ') {
            None => self.class(members, field, None),
            Some(("Int_t[5]", name)) => self.numbers(members.take(name), Encoding::Plain(NumberType::I32), 5),
            Some(("points", name)) => self.numbers(members.take(name), Encoding::Plain(NumberType::F32), 3 * count),
            Some(("keys", name)) => self.numbers(members.take(name), Encoding::Plain(NumberType::I64), count),
            Some((kind, name)) => self.value(members.take(name), &Type::parse(kind)),
        })
    }

    pub(super) fn bits(&mut self, owner: Node, bits: Node) {
        let bits = bits.int().unwrap_or(0) as u32 & !IS_REFERENCED;
        self.word(bits | if owner.process().is_some() { IS_REFERENCED } else { 0 });
        self.out.extend(owner.process().into_iter().flat_map(u16::to_be_bytes));
    }

    fn symmetric_matrix(&mut self, members: &mut Members, class: &str) -> Result<()> {
        self.described(members, &class.replacen("Sym", "Base", 1), None)?;
        let (rows, elements) =
            (members.node.get("fNrows").int().unwrap_or(0).max(1) as usize, members.take("fElements").floats());
        let encoding = Encoding::Plain(if class.ends_with("<float>") { NumberType::F32 } else { NumberType::F64 });
        for (_, &element) in elements.iter().enumerate().filter(|(at, _)| at % rows >= at / rows) {
            encoding.write(&Value::Double(element), &mut self.out);
        }
        Ok(())
    }

    fn collection(&mut self, members: &mut Members, class: &str) -> Option<Result<()>> {
        let version = match class {
            "TList" | "THashList" | "TSortedList" => 5,
            "TClonesArray" => 4,
            "TObjArray" | "TMap" | "TCollection" | "TSeqCollection" | "TOrdCollection" | "THashTable" => 3,
            "TRefArray" => 1,
            _ => return None,
        };
        let (node, list) = (members.node, members.take("arr"));
        Some(self.framed(version, |encoder| {
            // The status bits of a collection are not kept.
            encoder.short(1);
            encoder.word(0);
            encoder.bits(node, node.with(&Value::Null));
            encoder.text(node.get("name").text());
            match class {
                "TRefArray" => {
                    let count = node.get("fUIDs").floats().len();
                    encoder.word(count as u32);
                    encoder.word(0);
                    encoder.fields(members, "UShort_t fPID")?;
                    encoder.numbers(node.get("fUIDs"), Encoding::Plain(NumberType::U32), count)
                }
                "TClonesArray" => encoder.clones(list),
                _ => encoder.items(list, node.get("opt"), class, version == 5),
            }
        }))
    }

    fn items(&mut self, list: Node, options: Node, class: &str, has_options: bool) -> Result<()> {
        self.word(list.items().count() as u32);
        if class == "TObjArray" {
            self.word(0);
        }
        let mut options = options.items();
        for item in list.items() {
            if class == "TMap" {
                self.pointer(item.get("first"))?;
            }
            self.pointer(if class == "TMap" { item.get("second") } else { item })?;
            if has_options {
                self.text(options.next().map_or("", Node::text));
            }
        }
        Ok(())
    }

    fn clones(&mut self, list: Node) -> Result<()> {
        let first = list.items().find(|item| !item.is_null()).unwrap_or(list);
        let class = Some(first.class()).filter(|class| !class.is_empty()).unwrap_or("TObject");
        self.text(&format!("{class};{}", self.description(first, class, None).map_or(1, |class| class.version)));
        self.word(list.items().count() as u32);
        self.word(0);
        list.items().try_for_each(|item| {
            self.out.push((!item.is_null()).into());
            if item.is_null() { Ok(()) } else { self.class(&mut Members::of(item), class, None) }
        })
    }
}
