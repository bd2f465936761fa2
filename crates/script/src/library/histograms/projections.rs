//! Projections and profiles of histograms.

use rootscope_model::Bins;

use super::arithmetic::rebin;
use super::booked::Slab;
use super::classes::spread;
use super::*;

const LETTERS: [&str; 3] = ["x", "y", "z"];

/// Makes an object of a result. As in ROOT, one that has its name and class already is filled anew.
fn deliver(c: &mut Machine, mut result: Booked, name: String, draws: bool) -> Result<Ref> {
    let class = result.model.class_name();
    let earlier = files::find(c, &name)?;
    let earlier = earlier.filter(|object| *object != c.this() && c.class_of(*object).is_ok_and(|own| *own == class));
    result.model.name = name;
    result.model.show_statistics = graphics::histogram_style(c)?.1;
    let object = match earlier {
        Some(object) => {
            *c.edit_at::<Booked>(object)? = result;
            object
        }
        None => {
            let object = c.make(&class, result)?;
            files::adopt(c, object)?;
            object
        }
    };
    if draws {
        looks::draw(c, object, "")?;
    }
    Ok(object)
}

/// The first argument, unless it is empty or the `usual` ending of the histogram's own name.
fn name(c: &Machine, usual: &str) -> Result<String> {
    let given = c.text(0)?;
    Ok(if given.is_empty() || given == usual { objects::name_of(c, c.this())? + usual } else { given })
}

/// The range of each axis. One that has none gives all its bins, flow bins included.
fn ranges(own: &Booked) -> [Bins; 3] {
    own.model.chosen(&Default::default(), true)
}

/// The bins that two arguments choose. Where they choose none, it is the range of the axis, if it has one.
fn chosen(c: &Machine, own: &Booked, axis: usize, index: usize, flows: bool) -> Bins {
    let (first, last, count) = (c.int(index), c.int(index + 1), own.model.axes[axis].bins() as i64);
    match own.model.axes[axis].range.clone() {
        Some(range) if last < first => range,
        _ => {
            let [low, high] = if flows { [0, count + 1] } else { [1, count] };
            let (first, last) =
                (if first < 0 { low } else { first }, if (0..=count + 1).contains(&last) { last } else { high });
            first as usize..=last as usize
        }
    }
}

/// Takes the graphical cuts that an option names, as in "[a,-b]", out of it.
fn cuts(c: &mut Machine, option: &mut String) -> Result<Vec<(rootscope_model::Graph, bool)>> {
    let Some((start, end)) = option.find('[').zip(option.find(']')).filter(|(start, end)| start < end) else {
        return Ok(Vec::new());
    };
    let names: String = option.drain(start..=end).collect();
    let cut = |name: &str| Ok((graphs::cut_named(c, name.trim_start_matches('-'))?, name.starts_with('-')));
    names[1..names.len() - 1].split(',').map(str::trim).map(cut).collect()
}

/// The arguments are a name, the first and the last bin of the other axis, and an option.
fn of_plane(c: &mut Machine, kept: usize, is_profile: bool) -> Result<Ref> {
    let mut option = c.text(3)?;
    let cuts = cuts(c, &mut option)?;
    let [draws, whole_axes, with_errors, of_spread, of_integers, of_weights] =
        words(c, &option, ["d", "o", "e", "s", "i", "g"])?;
    let name = name(c, &format!("_p{}{}", if is_profile { "f" } else { "" }, LETTERS[kept]))?;
    let own = this(c)?;
    let mut bins = ranges(&own);
    bins[1 - kept] = chosen(c, &own, 1 - kept, 1, !is_profile);
    let cut = |point| cuts.iter().all(|(cut, is_reversed)| cut.encloses(point) != *is_reversed);
    let slab = Slab { kept: &[kept], bins, whole_axes, cut: (!cuts.is_empty()).then_some(&cut) };
    let letter = [(of_weights, "g"), (of_integers, "i"), (of_spread, "s")].into_iter().find(|(is, _)| *is);
    let result = match (is_profile, own.model.profile.is_some()) {
        (true, false) => own.profile(&slab, 1 - kept, spread(c, letter.map_or("", |(_, letter)| letter))?)?,
        (false, true) => means(&own, "e")?.projection(&slab, true)?,
        _ => own.projection(&slab, with_errors)?,
    };
    drop(own);
    deliver(c, result, name, draws)
}

/// The arguments are a name, the first and the last bin of each other axis, and an option.
fn line_of_space(c: &mut Machine, kept: usize) -> Result<Ref> {
    let ([draws, whole_axes, with_errors], name) =
        (words(c, &c.text(5)?, ["d", "o", "e"])?, name(c, &format!("_p{}", LETTERS[kept]))?);
    let own = this(c)?;
    let mut bins = ranges(&own);
    for (index, axis) in (0..3).filter(|&axis| axis != kept).enumerate() {
        bins[axis] = chosen(c, &own, axis, 1 + 2 * index, true);
    }
    let mut result = own.projection(&Slab { kept: &[kept], bins, whole_axes, cut: None }, with_errors)?;
    result.model.title += &format!(" ( Projection {} )", LETTERS[kept].to_uppercase());
    drop(own);
    deliver(c, result, name, draws)
}

/// The option names the axes that are kept, the upright one first. What else it has goes into the name.
fn of_space(c: &mut Machine, is_profile: bool) -> Result<Ref> {
    let given = c.text(0)?;
    let (prefix, option) = given.rsplit_once('_').map_or(("", &*given), |(prefix, _)| given.split_at(prefix.len() + 1));
    let mut rest = option.to_lowercase();
    let [no_under, no_over, under, over, with_errors, whole_axes] = ["nuf", "nof", "uf", "of", "e", "o"]
        .map(|word| rest.find(word).inspect(|&at| rest.replace_range(at..at + word.len(), "")).is_some());
    let kept: Vec<_> = rest.bytes().rev().filter_map(|letter| b"xyz".iter().position(|own| *own == letter)).collect();
    if !(kept.len() == 1 && !is_profile || kept.len() == 2 && kept[0] != kept[1]) {
        fail!("{} needs the axes to keep, such as \"yx\"", c.called())
    }
    let own = this(c)?;
    let mut bins = ranges(&own);
    for (axis, bins) in
        bins.iter_mut().enumerate().filter(|(axis, _)| !kept.contains(axis) && own.model.axes[*axis].range.is_none())
    {
        let [under, over] = if is_profile { [under, over] } else { [!no_under, !no_over] };
        *bins = usize::from(!under)..=own.model.axes[axis].bins() + usize::from(over);
    }
    let slab = Slab { kept: &kept, bins, whole_axes, cut: None };
    let mut result = match is_profile {
        true => own.profile(&slab, 3 - kept[0] - kept[1], rootscope_model::Spread::ErrorOfMean)?,
        false => own.projection(&slab, with_errors)?,
    };
    let letters: String = kept.iter().rev().map(|&axis| LETTERS[axis]).collect();
    result.model.title += &format!(" {}{letters} projection", if is_profile { "profile " } else { "" });
    let name = format!("{}_{}{prefix}{rest}", own.model.name, if is_profile { "p" } else { "" });
    drop(own);
    deliver(c, result, name, false)
}

/// A profile as a plain histogram. `kind` is "b" for its weights, "c=e" for its errors, and "w" for its sums.
fn means(own: &Booked, kind: &str) -> Result<Booked> {
    let (model, [weights, squares]) = (&own.model, own.weights());
    Ok(match kind {
        "b" => own.flattened(own.keeps_squares(), |cell| [weights[cell], squares.get(cell).copied().unwrap_or(0.0)]),
        "c=e" => own.flattened(false, |cell| [model.error(cell), 0.0]),
        "w" => own.flattened(true, |cell| [model.sums[cell], model.squares[cell]]),
        _ => own.flattened(kind == "e", |cell| [model.value(cell), model.error(cell).powi(2)]),
    }?)
}

fn of_profile(c: &mut Machine, ending: &str) -> Result<Ref> {
    let kinds = ["c=e", "b", "w", "e"];
    let kind = words(c, &c.text(1)?, kinds)?.into_iter().zip(kinds).find(|(is, _)| *is);
    let result = means(&*this(c)?, kind.map_or("", |(_, kind)| kind))?;
    deliver(c, result, name(c, ending)?, false)
}

table! {
    pub(super) OF_PLANE = "more TH2";
    /// Sums over bins of the other axis. "e" keeps errors, "o" the whole axis, "d" draws, and "[a,-b]" applies cuts.
    "TH1D* ProjectionX(const char* name = \"_px\", int first = 0, int last = -1, Option_t* option = \"\") const"
        => |c| of_plane(c, 0, false);
    "TH1D* ProjectionY(const char* name = \"_py\", int first = 0, int last = -1, Option_t* option = \"\") const"
        => |c| of_plane(c, 1, false);
    /// The mean of the other axis in each bin. "s" makes its spread the error.
    "TProfile* ProfileX(const char* name = \"_pfx\", int first = 1, int last = -1, Option_t* option = \"\") const"
        => |c| of_plane(c, 0, true);
    "TProfile* ProfileY(const char* name = \"_pfy\", int first = 1, int last = -1, Option_t* option = \"\") const"
        => |c| of_plane(c, 1, true);
    "TH2* RebinX(int size = 2, const char* name = \"\")" => |c| rebin(c, &[0]);
    "TH2* RebinY(int size = 2, const char* name = \"\")" => |c| rebin(c, &[1]);
    "TH2* Rebin2D(int x = 2, int y = 2, const char* name = \"\")" => |c| rebin(c, &[0, 1]);
}

table! {
    pub(super) OF_SPACE = "more TH3";
    "TH1D* ProjectionX(const char* name = \"_px\", int y1 = 0, int y2 = -1, int z1 = 0, int z2 = -1, \
        Option_t* option = \"\") const" => |c| line_of_space(c, 0);
    "TH1D* ProjectionY(const char* name = \"_py\", int x1 = 0, int x2 = -1, int z1 = 0, int z2 = -1, \
        Option_t* option = \"\") const" => |c| line_of_space(c, 1);
    "TH1D* ProjectionZ(const char* name = \"_pz\", int x1 = 0, int x2 = -1, int y1 = 0, int y2 = -1, \
        Option_t* option = \"\") const" => |c| line_of_space(c, 2);
    /// Onto one axis, such as "x", or two, such as "yx" for y against x. "nuf" and "nof" leave out flow bins.
    "TH1* Project3D(Option_t* option = \"x\") const" => |c| of_space(c, false);
    "TProfile2D* Project3DProfile(Option_t* option = \"xy\") const" => |c| of_space(c, true);
    "TH3* RebinY(int size = 2, const char* name = \"\")" => |c| rebin(c, &[1]);
    "TH3* RebinZ(int size = 2, const char* name = \"\")" => |c| rebin(c, &[2]);
    "TH3* Rebin3D(int x = 2, int y = 2, int z = 2, const char* name = \"\")" => |c| rebin(c, &[0, 1, 2]);
}

table! {
    pub(super) OF_PROFILE = "more TProfile";
    /// A histogram of the means, or with "B" of the entries, with "C=E" of the errors, and with "W" of the sums.
    "TH1D* ProjectionX(const char* name = \"_px\", Option_t* option = \"e\") const" => |c| of_profile(c, "_px");
}

table! {
    pub(super) OF_PROFILE_2D = "more TProfile2D";
    "TH2D* ProjectionXY(const char* name = \"_pxy\", Option_t* option = \"e\") const" => |c| of_profile(c, "_pxy");
    /// Pools the bins of the other axis.
    "TProfile* ProfileX(const char* name = \"_pfx\", int first = 0, int last = -1, Option_t* option = \"\") const"
        => |c| of_plane(c, 0, true);
    "TProfile* ProfileY(const char* name = \"_pfy\", int first = 0, int last = -1, Option_t* option = \"\") const"
        => |c| of_plane(c, 1, true);
}

table! {
    pub(super) OF_PROFILE_3D = "more TProfile3D";
    "TH3D* ProjectionXYZ(const char* name = \"_pxyz\", Option_t* option = \"e\") const" => |c| of_profile(c, "_pxyz");
}
