//! Embeds the used part of a font, with the map that lets its text be searched and copied.

use std::collections::{BTreeMap, BTreeSet};

use miniz_oxide::deflate::compress_to_vec_zlib;
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Finish, Name, Rect, Ref, Str};
use rootscope_scene::Font;
use subsetter::GlyphRemapper;

use super::{COMPRESSION, File};
use crate::{Error, Fonts, fonts};

const SYSTEM: SystemInfo = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

pub(super) struct Embedded {
    pub id: Ref,
    glyphs: BTreeMap<char, u16>,
}

impl Embedded {
    pub fn write(file: &mut File, files: &Fonts, font: Font, characters: &BTreeSet<char>) -> Result<Self, Error> {
        let (face, mut remapper) = (fonts::face(files, font)?, GlyphRemapper::new());
        let glyphs: BTreeMap<_, _> = characters
            .iter()
            .filter_map(|&character| Some((character, remapper.remap(face.glyph_index(character)?.0))))
            .collect();
        let subset = subsetter::subset(&files[&font], 0, &remapper).map_err(|_| Error::Font(font.name()))?;
        // The name of a subset starts with six letters that tell it from other subsets.
        let hash =
            characters.iter().fold(0u32, |hash, &character| hash.wrapping_mul(31).wrapping_add(character.into()));
        let tag: String = (0..6).map(|place| char::from(b'A' + (hash / 26u32.pow(place) % 26) as u8)).collect();
        let name = format!("{tag}+Rootscope-{}", font.name());
        let (name, [id, inner, descriptor, data, map]) = (Name(name.as_bytes()), [(); 5].map(|()| file.next.bump()));

        let pdf = &mut file.pdf;
        pdf.type0_font(id)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(inner)
            .to_unicode(map);
        let mut cid = pdf.cid_font(inner);
        cid.subtype(CidFontType::Type2)
            .base_font(name)
            .system_info(SYSTEM)
            .font_descriptor(descriptor)
            .default_width(600.0);
        cid.cid_to_gid_map_predefined(Name(b"Identity"));
        let (mut widths, mut unicode) = (cid.widths(), UnicodeCmap::new(Name(b"Custom"), SYSTEM));
        for (&character, &glyph) in &glyphs {
            widths.consecutive(glyph, [font.measure(&String::from(character), 1000.0).width as f32]);
            unicode.pair(glyph, character);
        }
        widths.finish();
        cid.finish();
        let (per_mille, ink) =
            (|units: i16| 1000.0 * f32::from(units) / f32::from(face.units_per_em()), face.global_bounding_box());
        pdf.font_descriptor(descriptor)
            .name(name)
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(per_mille(ink.x_min), per_mille(ink.y_min), per_mille(ink.x_max), per_mille(ink.y_max)))
            .italic_angle(face.italic_angle())
            .ascent(per_mille(face.ascender()))
            .descent(per_mille(face.descender()))
            .cap_height(per_mille(face.capital_height().unwrap_or(face.ascender())))
            .stem_v(80.0)
            .font_file2(data);
        pdf.stream(data, &compress_to_vec_zlib(&subset, COMPRESSION))
            .filter(Filter::FlateDecode)
            .pair(Name(b"Length1"), subset.len() as i32);
        pdf.cmap(map, &unicode.finish());
        Ok(Self { id, glyphs })
    }

    pub fn encode(&self, text: &str) -> Vec<u8> {
        text.chars().flat_map(|character| self.glyphs.get(&character).copied().unwrap_or(0).to_be_bytes()).collect()
    }
}
