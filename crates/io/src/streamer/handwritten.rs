//! The classes whose bytes do not follow their streamer info, because ROOT streams them by hand.

use super::reader::Reader;
use super::{Class, Member, Type};
use crate::{BasketHeader, Encoding, Error, NumberType, Numbers, ObjectId, Result, Value};

pub(super) const IS_REFERENCED: u32 = 1 << 4;
pub(super) const HAS_UUID: u32 = 1 << 5;
/// "On the heap" and "not deleted": bits about the writer's memory, which only older files store.
const TRANSIENT_BITS: u32 = 0x0300_0000;

/// Whether instances of `class` start with something other than a byte count.
pub(super) fn is_unframed(class: &str) -> bool {
    matches!(class, "TObject" | "TRef" | "TDatime" | "RooLinkedList") || array_type(class).is_some()
}

pub(super) fn array_type(class: &str) -> Option<NumberType> {
    Some(match class.strip_prefix("TArray")? {
        "C" => NumberType::I8,
        "S" => NumberType::I16,
        "I" => NumberType::I32,
        "L" | "L64" => NumberType::I64,
        "F" => NumberType::F32,
        "D" => NumberType::F64,
        _ => return None,
    })
}

/// Up to version 9, the byte in front of a branch's basket offsets says whether they have 32 bits (1) or 64 (2).
pub(super) fn has_wide_flag(class: &Class, member: &Member) -> bool {
    class.version <= 9 && &*class.name == "TBranch" && &*member.name == "fBasketSeek"
}

impl Reader<'_> {
    /// Reads `class` if it is one of the TArrays, which stand for their numbers.
    pub fn plain_array(&mut self, class: &str) -> Option<Result<Value>> {
        array_type(class).map(|number| self.sequence(&Type::Number(Encoding::Plain(number))))
    }

    /// Reads `class` into `target` if ROOT streams it by hand.
    pub fn handwritten(&mut self, target: ObjectId, class: &str) -> Option<Result<()>> {
        if let Some(array) = self.plain_array(class) {
            return Some(array.map(|array| self.set(target, "fArray", array)));
        }
        Some(match class {
            "TObject" => self.object_into(target).map(drop),
            "TNamed" => self.framed(target, class, |reader, _| reader.named_into(target)),
            "TString" => self.fields(target, "TString fString"),
            "TDatime" => self.fields(target, "UInt_t fDatime"),
            "TQObject" => Ok(()),
            "TRef" => self.reference(target),
            "TBasket" => self.basket(target),
            "RooLinkedList" => self.roofit_list(target),
            _ if class.starts_with("TMatrixTSym<") => self.symmetric_matrix(target, class),
            _ if fields_of(class, 0).is_some() => self.framed(target, class, |reader, version| {
                if class == "TStreamerInfo" {
                    // It decides how containers of enumerations are stored, so a copy has to keep it.
                    reader.set(target, "fOldVersion", Value::Int(version.into()));
                }
                reader.fields(target, fields_of(class, version).unwrap_or_default())
            }),
            _ => return self.collection(target, class),
        })
    }

    /// Reads `member` if it departs from its description.
    pub fn irregular_member(&mut self, target: ObjectId, class: &Class, member: &Member) -> Option<Result<()>> {
        has_wide_flag(class, member).then(|| {
            let number = if self.cursor.u8()? == 2 { NumberType::I64 } else { NumberType::U32 };
            let count = self.counter(target, "fMaxBaskets")?;
            let offsets = Encoding::Plain(number).read_many(&mut self.cursor, count)?;
            self.set(target, member.name.clone(), Value::Numbers(offsets));
            Ok(())
        })
    }

    /// Reads a comma-separated list of `Type name` members and bare base classes.
    fn fields(&mut self, target: ObjectId, fields: &str) -> Result<()> {
        for field in fields.split(',').map(str::trim) {
            let Some((kind, name)) = field.split_once(' ') else {
                self.class_into(target, field)?;
                continue;
            };
            let value = match kind {
                "Int_t[5]" => Value::Numbers(Encoding::Plain(NumberType::I32).read_many(&mut self.cursor, 5)?),
                "points" => {
                    let count = self.counter(target, "fN")?.saturating_mul(3);
                    Value::Numbers(Encoding::Plain(NumberType::F32).read_many(&mut self.cursor, count)?)
                }
                "keys" => {
                    let count = self.counter(target, "fN")?;
                    Value::Numbers(Encoding::Plain(NumberType::I64).read_many(&mut self.cursor, count)?)
                }
                _ => self.value(&Type::parse(kind))?,
            };
            self.set(target, name, value);
        }
        Ok(())
    }

    /// Reads a TObject, and gives its unique ID and status bits.
    pub fn object_base(&mut self, target: ObjectId) -> Result<(u32, u32)> {
        self.frame()?;
        Ok((self.cursor.u32()?, self.bits(target)?))
    }

    fn bits(&mut self, target: ObjectId) -> Result<u32> {
        let bits = self.cursor.u32()?;
        let process = (bits & IS_REFERENCED != 0).then(|| self.cursor.u16()).transpose()?;
        self.made_by(target, process);
        Ok(bits & !TRANSIENT_BITS)
    }

    pub fn status_bits(&mut self, target: ObjectId) -> Result<Value> {
        Ok(Value::Int(self.bits(target)?.into()))
    }

    fn object_into(&mut self, target: ObjectId) -> Result<u32> {
        let (id, bits) = self.object_base(target)?;
        self.set(target, self.common[0].clone(), Value::Int(id.into()));
        self.set(target, self.common[1].clone(), Value::Int(bits.into()));
        Ok(bits)
    }

    fn named_into(&mut self, target: ObjectId) -> Result<()> {
        self.object_into(target)?;
        for name in [2, 3] {
            let text = self.cursor.string()?;
            self.set(target, self.common[name].clone(), Value::Text(text));
        }
        Ok(())
    }

    fn reference(&mut self, target: ObjectId) -> Result<()> {
        let has_uuid = self.object_into(target)? & HAS_UUID != 0;
        self.fields(target, if has_uuid { "TString fUUID" } else { "UShort_t fPID" })
    }

    fn roofit_list(&mut self, target: ObjectId) -> Result<()> {
        self.framed(target, "RooLinkedList", |reader, version| {
            reader.fields(target, "TObject, vector<TObject*> arr")?;
            if (2..4).contains(&version) { reader.fields(target, "TString _name") } else { Ok(()) }
        })
    }

    /// The base class, then the upper triangle row by row, outside the byte count.
    fn symmetric_matrix(&mut self, target: ObjectId, class: &str) -> Result<()> {
        self.described(target, &class.replacen("Sym", "Base", 1))?;
        let rows = self.object(target).get("fNrows").and_then(Value::int).and_then(|rows| u16::try_from(rows).ok());
        let rows = usize::from(rows.ok_or(Error::malformed("a matrix has no valid size"))?);
        let number = if class.ends_with("<float>") { NumberType::F32 } else { NumberType::F64 };
        let triangle = Encoding::Plain(number).read_many(&mut self.cursor, rows * (rows + 1) / 2)?.to_f64();
        let mut elements = vec![0.0; rows * rows];
        for ((row, column), value) in
            (0..rows).flat_map(|row| (row..rows).map(move |column| (row, column))).zip(triangle)
        {
            (elements[row * rows + column], elements[column * rows + row]) = (value, value);
        }
        self.set(target, "fElements", Value::Numbers(Numbers::F64(elements)));
        Ok(())
    }

    /// A basket that was still being filled when its tree was written. Its flag says which parts follow.
    fn basket(&mut self, target: ObjectId) -> Result<()> {
        let header = BasketHeader::read(&mut self.cursor)?;
        self.set(target, "fKeylen", Value::Int(header.key.header_len.into()));
        self.set(target, "fNevBuf", Value::Int(header.entries.into()));
        let (flag, offsets_left_out) = if header.flag >= 80 { (header.flag - 80, true) } else { (header.flag, false) };
        if !offsets_left_out && flag != 0 && flag % 10 != 2 {
            if header.entries > 0 {
                self.fields(target, "vector<int> fEntryOffset")?;
            }
            if flag > 40 {
                self.fields(target, "vector<int> fDisplacement")?;
            }
        }
        if flag == 1 || flag > 10 {
            let len = if header.version > 1 { header.data_end as usize } else { self.cursor.count()? };
            let buffer = self.cursor.take(len)?.to_vec();
            self.set(target, "fBuffer", Value::Numbers(Numbers::U8(buffer)));
        }
        Ok(())
    }
}

/// The fields of the framed classes that are a plain row of them. Streamer info itself is among these, since
/// nothing can describe it before it is read.
pub(super) fn fields_of(class: &str, version: i16) -> Option<&'static str> {
    macro_rules! element {
        ($rest:literal) => {
            concat!("TNamed, Int_t fType, Int_t fSize, Int_t fArrayLength, Int_t fArrayDim, ", $rest)
        };
    }
    macro_rules! canvas {
        ($last:literal) => {
            concat!(
                "TPad, TString fDISPLAY, Int_t fDoubleBuffer, Bool_t fRetained, Float_t fXsizeUser, Float_t fYsizeUser, ",
                "Float_t fXsizeReal, Float_t fYsizeReal, Int_t fWindowTopX, Int_t fWindowTopY, UInt_t fWindowWidth, ",
                "UInt_t fWindowHeight, UInt_t fCw, UInt_t fCh, TAttCanvas fCatt, Bool_t kMoveOpaque, ",
                "Bool_t kResizeOpaque, Short_t fHighLightColor, Bool_t fBatch, Bool_t kShowEventStatus, ",
                $last
            )
        };
    }
    Some(match (class, version) {
        ("TObjString", _) => "TObject, TString fString",
        ("TStreamerInfo", _) => "TNamed, UInt_t fCheckSum, Int_t fClassVersion, TObjArray* fElements",
        ("TStreamerElement", 1) => element!("vector<int> fMaxIndex, TString fTypeName"),
        ("TStreamerElement", 3) => {
            element!("Int_t[5] fMaxIndex, TString fTypeName, Double_t fXmin, Double_t fXmax, Double_t fFactor")
        }
        ("TStreamerElement", _) => element!("Int_t[5] fMaxIndex, TString fTypeName"),
        ("TStreamerBase", 3..) => "TStreamerElement, Int_t fBaseVersion",
        ("TStreamerBasicPointer" | "TStreamerLoop", _) => {
            "TStreamerElement, Int_t fCountVersion, TString fCountName, TString fCountClass"
        }
        ("TStreamerSTL", _) => "TStreamerElement, Int_t fSTLtype, Int_t fCtype",
        ("TStreamerSTLstring", _) => "TStreamerSTL",
        (
            "TStreamerBase"
            | "TStreamerBasicType"
            | "TStreamerObject"
            | "TStreamerObjectAny"
            | "TStreamerString"
            | "TStreamerObjectPointer"
            | "TStreamerObjectAnyPointer"
            | "TStreamerArtificial",
            _,
        ) => "TStreamerElement",
        ("TCanvas", ..4) => canvas!("Bool_t kMenuBar"),
        ("TCanvas", _) => canvas!("Bool_t kAutoExec, Bool_t kMenuBar"),
        ("TPolyLine3D", _) => "TObject, TAttLine, Int_t fN, points fP, TString fOption",
        ("TPolyMarker3D", ..=1) => "TObject, TAttMarker, Int_t fN, points fP, TString fOption",
        ("TPolyMarker3D", _) => "TObject, TAttMarker, Int_t fN, points fP, TString fOption, TString fName",
        ("TBtree", _) => {
            "Int_t fOrder, Int_t fOrder2, Int_t fInnerLowWaterMark, Int_t fLeafLowWaterMark, Int_t fInnerMaxIndex, \
             Int_t fLeafMaxIndex, TCollection"
        }
        ("TVirtualIndex", _) => "TNamed",
        ("TTreeIndex", 1) => {
            "TVirtualIndex, TString fMajorName, TString fMinorName, Long64_t fN, keys fIndexValues, keys fIndex"
        }
        ("TTreeIndex", _) => {
            "TVirtualIndex, TString fMajorName, TString fMinorName, Long64_t fN, keys fIndexValues, \
             keys fIndexValuesMinor, keys fIndex"
        }
        ("RooRefArray", _) => "TRefArray",
        ("RooAbsBinning", 1) => "TObject, RooPrintable",
        ("RooAbsBinning", _) => "TNamed, RooPrintable",
        ("RooRealVar", _) => {
            "RooAbsRealLValue, Double_t _error, Double_t _asymErrLo, Double_t _asymErrHi, RooAbsBinning* _binning, \
             RooRealVarSharedProperties _sharedProp"
        }
        _ => return None,
    })
}
