//! A macro's geometry with the members that ROOT would store, from which it is drawn, navigated and exported.

use rootscope_geometry::Geometry;
use rootscope_io::{Document, Schema, Value as Member};
use rootscope_paint::standard_color;
use rustc_hash::FxHashMap;

use super::composites::Combination;
use super::manager::Manager;
use super::materials::{Material, Medium};
use super::shapes::Figure;
use super::volumes::{Node, Volume};
use super::*;

pub(super) const KEY: &str = "geometry";
const DEEPEST: usize = 200;

// The bits of TGeoAtt, and that of a node that may overlap.
const VISIBLE: i64 = 1 << 2;
const VISIBLE_DAUGHTERS: i64 = 1 << 3;
const VISIBLE_CONTAINERS: i64 = 1 << 12;
const MAY_OVERLAP: i64 = 1 << 17;

struct Writer<'a> {
    c: &'a mut Machine,
    document: Document,
    written: FxHashMap<Ref, Member>,
    colors: FxHashMap<i32, i64>,
    /// Nodes are named by their places among their sisters, since their own names may repeat.
    is_numbered: bool,
}

impl<'a> Writer<'a> {
    fn new(c: &'a mut Machine, is_numbered: bool) -> Self {
        Self {
            c,
            document: Document::default(),
            written: FxHashMap::default(),
            colors: FxHashMap::default(),
            is_numbered,
        }
    }

    fn once(
        &mut self,
        object: Ref,
        depth: usize,
        write: fn(&mut Self, Ref, usize) -> Result<Member>,
    ) -> Result<Member> {
        match self.written.get(&object) {
            Some(known) => return Ok(known.clone()),
            None if object.is_null() => return Ok(Member::Null),
            None if depth > DEEPEST => {
                fail!("{} contains itself, or nests too deeply", objects::name_of(self.c, object)?)
            }
            None => {}
        }
        let member = write(self, object, depth + 1)?;
        self.written.insert(object, member.clone());
        Ok(member)
    }

    fn matrix(&mut self, own: Matrix4<f64>) -> Member {
        let rows: Vec<_> = (0..9).map(|at| own[(at / 3, at % 3)]).collect();
        let shift = own.column(3).xyz().as_slice().to_vec();
        self.document.add("TGeoHMatrix", vec![("fRotationMatrix", rows.into()), ("fTranslation", shift.into())])
    }

    fn shape(&mut self, shape: Ref, depth: usize) -> Result<Member> {
        let Figure { name, class, sizes, arrays, combination, .. } = self.c.get_at::<Figure>(shape)?.clone();
        let mut members = vec![("fName", name.into())];
        members.extend(sizes.into_iter().map(|(member, size)| (member, size.into())));
        members.extend(arrays.into_iter().map(|(member, array)| (member, array.into())));
        match combination {
            Some(Combination::Scaled((inner, scale))) => {
                members.extend([("fShape", self.once(inner, depth, Self::shape)?), ("fScale", self.matrix(scale))])
            }
            Some(Combination::Boolean(operation, [left, right])) => {
                let mut parts = vec![("fLeftMat", self.matrix(left.1)), ("fRightMat", self.matrix(right.1))];
                parts.push(("fLeft", self.once(left.0, depth, Self::shape)?));
                parts.push(("fRight", self.once(right.0, depth, Self::shape)?));
                members.push(("fNode", self.document.add(&operation, parts)));
            }
            None => {}
        }
        Ok(self.document.add(class, members))
    }

    fn material(&mut self, material: Ref, _depth: usize) -> Result<Member> {
        let own = self.c.get_at::<Material>(material)?;
        let column = |which: usize| own.parts.iter().map(|part| part[which]).collect::<Vec<_>>().into();
        let members = vec![
            ("fName", own.name.clone().into()),
            ("fDensity", own.density.into()),
            ("fRadLen", own.radiation_length().into()),
            ("fFillStyle", own.style.fill.pattern.into()),
            ("fZmixture", column(0)),
            ("fAmixture", column(1)),
            ("fWeights", own.shares().into()),
        ];
        Ok(self.document.add("TGeoMixture", members))
    }

    fn medium(&mut self, medium: Ref, depth: usize) -> Result<Member> {
        let own = self.c.get_at::<Medium>(medium)?.clone();
        let members = vec![("fName", own.name.into()), ("fMaterial", self.once(own.material, depth, Self::material)?)];
        Ok(self.document.add("TGeoMedium", members))
    }

    /// A geometry's file holds only the numbers of colours, so one that the macro has defined becomes the nearest of
    /// ROOT's.
    fn color(&mut self, color: rootscope_model::Color) -> Result<i64> {
        let number = graphics::number_of(self.c, color)?;
        if let Some(&known) = self.colors.get(&number).or((number < 2).then_some(&1)).filter(|_| number != 0) {
            return Ok(known);
        }
        let lookup = self.c.function_named("__geometry_color", 1).filter(|_| number != 0);
        let found = lookup.map(|lookup| self.c.invoke(lookup, &[number.into()])).transpose()?;
        let nearest = found.map(|found| found.number() as i32).filter(|&packed| packed >= 0).and_then(|packed| {
            let distance = |own: [u8; 3]| {
                own.iter().zip(&packed.to_be_bytes()[1..]).map(|(&a, &b)| i32::from(a.abs_diff(b)).pow(2)).sum()
            };
            (2..1180).filter_map(|other| Some((standard_color(other).map::<i32, _>(distance)?, other))).min()
        });
        Ok(*self.colors.entry(number).or_insert(nearest.map_or(number.into(), |nearest| nearest.1)))
    }

    fn volume(&mut self, volume: Ref, depth: usize) -> Result<Member> {
        let (own, mut nodes) = (self.c.get_at::<Volume>(volume)?.clone(), Vec::new());
        for (index, &node) in own.nodes.iter().enumerate() {
            let node = self.c.get_at::<Node>(node)?.clone();
            let lost = |_| Error::new(format!("The matrix of the node {} no longer exists", node.name));
            let matrix = placings::matrix(self.c, node.matrix).map_err(lost)?;
            let members = vec![
                ("fName", if self.is_numbered { index.to_string() } else { node.name }.into()),
                ("fBits", (i64::from(node.may_overlap) * MAY_OVERLAP).into()),
                ("fGeoAtt", (i64::from(!node.is_hidden) * VISIBLE).into()),
                ("fMatrix", self.matrix(matrix)),
                ("fVolume", self.once(node.volume, depth, Self::volume)?),
            ];
            nodes.push(self.document.add("TGeoNodeMatrix", members));
        }
        let shape = match own.shape.non_null() {
            Some(shape) => self.once(shape, depth, Self::shape)?,
            None => self.document.add("TGeoShapeAssembly", Vec::new()),
        };
        let members = vec![
            ("fName", if self.is_numbered { String::new() } else { own.name.clone() }.into()),
            ("fGeoAtt", looks(&own).into()),
            ("fLineColor", self.color(own.style.line.color)?.into()),
            ("fShape", shape),
            ("fMedium", self.once(own.medium, depth, Self::medium)?),
            ("fNodes", self.document.add("TObjArray", vec![("arr", nodes.into())])),
        ];
        Ok(self.document.add(if own.shape.is_null() { "TGeoVolumeAssembly" } else { "TGeoVolume" }, members))
    }

    fn read(mut self, top: Member) -> Result<Geometry> {
        self.document.set_root(top);
        Geometry::from_root(self.document.root(), &Schema::default(), standard_color).map_err(refused)
    }
}

fn looks(own: &Volume) -> i64 {
    let bits = [
        (own.is_visible, VISIBLE),
        (own.shows_daughters, VISIBLE_DAUGHTERS),
        (own.shows_containers, VISIBLE_CONTAINERS),
    ];
    bits.iter().map(|&(is_set, bit)| i64::from(is_set) * bit).sum()
}

/// If `is_numbered`, a path is `/_1` and then the place of each node among its sisters.
pub(super) fn geometry(c: &mut Machine, top: Ref, is_numbered: bool) -> Result<Geometry> {
    let mut writer = Writer::new(c, is_numbered);
    let top = writer.volume(top, 0)?;
    writer.read(top)
}

pub(super) fn for_drawing(c: &mut Machine, manager: Ref, volume: Ref) -> Result<Document> {
    let (depth, containers) = c.get_at::<Manager>(manager).map(|own| (own.depth, own.shows_containers))?;
    let looks = looks(&*c.get_at::<Volume>(volume)?) | (i64::from(containers) * VISIBLE_CONTAINERS);
    let mut writer = Writer::new(c, false);
    let (top, mut document) = (writer.volume(volume, 0)?, writer.document);
    document.set(&top, "fGeoAtt", looks);
    let root =
        document.add("TGeoManager", vec![("fName", KEY.into()), ("fVisLevel", depth.into()), ("fMasterVolume", top)]);
    document.set_root(root);
    Ok(document)
}

pub(super) fn of_shape(c: &mut Machine, shape: Ref) -> Result<Geometry> {
    let mut writer = Writer::new(c, false);
    let members = vec![("fShape", writer.shape(shape, 0)?)];
    let top = writer.document.add("TGeoVolume", members);
    let geometry = writer.read(top)?;
    geometry.notices().first().map_or(Ok(geometry), |notice| fail!("{}", notice.trim_end_matches('.')))
}
