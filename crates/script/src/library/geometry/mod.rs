//! Building a geometry with TGeoManager.

mod composites;
mod divisions;
mod document;
mod makers;
mod manager;
mod materials;
mod navigation;
mod placings;
mod shapes;
mod volumes;

use std::rc::Rc;

use manager::{Kept, keep, kept};
use nalgebra::{Matrix4, Vector3};

use super::*;
use crate::Picture;

pub(super) const TABLES: &[&Table] = &[
    &manager::GLOBAL,
    &manager::MANAGER,
    &makers::MAKERS,
    &navigation::NAVIGATION,
    &materials::ELEMENT,
    &materials::ELEMENTS,
    &materials::MATERIAL,
    &materials::MIXTURE,
    &materials::MEDIUM,
    &placings::MATRIX,
    &placings::TRANSLATION,
    &placings::ROTATION,
    &placings::COMBINED,
    &placings::SCALE,
    &shapes::SHAPE,
    &shapes::BOX,
    &shapes::TUBE,
    &shapes::TUBE_SEGMENT,
    &shapes::CUT_TUBE,
    &shapes::ELLIPTIC_TUBE,
    &shapes::HYPERBOLOID,
    &shapes::CONE,
    &shapes::CONE_SEGMENT,
    &shapes::SPHERE,
    &shapes::TORUS,
    &shapes::PARABOLOID,
    &shapes::PARALLELEPIPED,
    &shapes::TRD1,
    &shapes::TRD2,
    &shapes::HEXAHEDRON,
    &shapes::TRAPEZOID,
    &shapes::TWISTED,
    &composites::POLYCONE,
    &composites::POLYGON,
    &composites::EXTRUSION,
    &composites::HALF_SPACE,
    &composites::SCALED,
    &composites::BOOLEAN,
    &composites::OPERATIONS,
    &composites::COMPOSITE,
    &volumes::VOLUME,
    &volumes::ASSEMBLY,
    &volumes::NODE,
];

/// Gives a type with the fields `name` and `title` what TNamed needs, and any further methods.
macro_rules! named_native {
    ($own:ty $(, $more:item)*) => {
        impl Native for $own {
            fn copy(&self) -> Option<Box<dyn Native>> {
                Some(Box::new(self.clone()))
            }

            fn name(&mut self) -> Option<&mut String> {
                Some(&mut self.name)
            }

            fn title(&mut self) -> Option<&mut String> {
                Some(&mut self.title)
            }

            $($more)*
        }
    };
}
use named_native;

/// A constructor's name, if its first argument is one, and the place of the argument that follows.
fn leading_name(c: &Machine) -> Result<(String, usize)> {
    Ok(if c.type_of(0) == Type::TEXT { (c.text(0)?, 1) } else { (String::new(), 0) })
}

fn point(c: &Machine, index: usize) -> Result<Vector3<f64>> {
    Ok(Vector3::from_vec(c.numbers(index, 3)?))
}

fn refused(error: rootscope_geometry::Error) -> Error {
    Error::new(error.0.trim_end_matches('.'))
}

/// Each manager shows one volume at a time.
#[derive(Clone)]
struct View {
    manager: Ref,
    volume: Ref,
    option: String,
    file: Rc<Vec<u8>>,
}

#[derive(Default)]
struct Views(Vec<View>);

fn file_of(c: &mut Machine, manager: Ref, volume: Ref) -> Result<Rc<Vec<u8>>> {
    Ok(Rc::new(rootscope_io::to_json(document::for_drawing(c, manager, volume)?.root()).into()))
}

fn draw(c: &mut Machine, volume: Ref, option: &str) -> Result<()> {
    let manager = manager::current(c)?;
    let view = View { manager, volume, option: option.into(), file: file_of(c, manager, volume)? };
    let views = c.state::<Views>();
    views.borrow_mut().0.retain(|own| own.manager != manager);
    views.borrow_mut().0.push(view);
    Ok(())
}

/// The geometries that have been drawn. One that can no longer be described stays as it was at its Draw.
pub(crate) fn pictures(c: &mut Machine) -> Result<Vec<Picture>> {
    let views = c.state::<Views>();
    views.borrow_mut().0.retain(|view| c.is_alive(view.manager) && c.is_alive(view.volume));
    let views = views.borrow().0.clone();
    let picture = |View { manager, volume, option, file }| {
        let (name, file) = (objects::name_of(c, volume)?, file_of(c, manager, volume).unwrap_or(file));
        Ok(Picture::Geometry { id: manager.0, name, file, item: document::KEY.into(), option })
    };
    views.into_iter().map(picture).collect()
}
