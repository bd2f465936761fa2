//! Fits each slice of a 2D histogram, and makes a histogram of each parameter.

use rootscope_model::Histogram;

use super::fitting::Task;
use super::*;

/// Takes G2 to G5 or S2 to S5 out of an option. Gives how many bins make a slice, and how far apart slices are.
fn grouping(option: &mut String) -> (usize, usize) {
    for (letter, bins) in ['G', 'S'].into_iter().flat_map(|letter| (2..=5).map(move |bins| (letter, bins))) {
        if option.contains(&format!("{letter}{bins}")) {
            *option = option.replace(&format!("{letter}{bins}"), "");
            return (bins, if letter == 'G' { bins } else { 1 });
        }
    }
    (1, 1)
}

async fn fit_slices(c: &mut Machine) -> Result<()> {
    let (along, least) = (usize::from(c.called().ends_with('Y')), c.number(3));
    let (whole, mut option) = (histograms::with(c, c.this(), |own| own.clone())?, c.text(4)?.to_uppercase());
    let (across, (group, stride)) = (&whole.axes[1 - along], grouping(&mut option));
    let function = match c.pointer(0).non_null() {
        Some(given) => c.get_at::<Func>(given)?.clone(),
        None => Func::of_text(c, "gaus", "gaus", &[[whole.axes[along].binning.min, whole.axes[along].binning.max]])?,
    };
    let bins = match (c.int(1).max(0) as usize, usize::try_from(c.int(2))) {
        (first, Ok(last)) if first <= last => first..=last.min(across.bins() + 1),
        (first, _) => across.range.clone().unwrap_or(first..=across.bins() + 1),
    };
    let titles = function
        .names
        .iter()
        .enumerate()
        .map(|(at, name)| (at.to_string(), format!("Fitted value of par[{at}]={name}")));
    let style = graphics::histogram_style(c)?;
    let empty = |(suffix, title): (String, String)| {
        let mut result = Histogram::on_axes(&format!("{}_{suffix}", whole.name), &title, std::slice::from_ref(across));
        (result.squares, result.moments, (result.style, result.show_statistics)) = (result.sums.clone(), None, style);
        result
    };
    let (mut results, mut failed): (Vec<_>, _) =
        (titles.chain([("chi2".into(), "chisquare".into())]).map(empty).collect(), 0);
    for first in bins.clone().step_by(stride).filter(|first| first + group - 1 <= *bins.end()) {
        let mut chosen: [_; 3] = Default::default();
        chosen[1 - along] = Some(first..=first + group - 1);
        let slice = whole.project(&[along], &chosen)?;
        if slice.entries == 0.0 || slice.entries < least {
            continue;
        }
        let report = Task::new(Drawable::Histogram(slice.into()), &function, &option, None).solve(c, true).await?;
        let Some(report) = report.filter(|own| own.outcome.ndf > 0 && own.points[0].len() as f64 >= least) else {
            continue;
        };
        let outcome = &report.outcome;
        if !outcome.converged {
            failed += 1;
            continue;
        }
        let numbers = outcome.values.iter().zip(&outcome.errors).map(|(&value, error)| (value, error * error));
        for (result, both) in results.iter_mut().zip(numbers.chain([(outcome.chi2 / outcome.ndf as f64, 0.0)])) {
            (result.sums[first + group / 2], result.squares[first + group / 2]) = both;
            result.entries += 1.0;
        }
    }
    if failed > 0 {
        c.warn(&format!("Warning in <TH2::{}>: {failed} slices stay empty, since their fits failed", c.called()));
    }
    results.last_mut().into_iter().for_each(|chi2| chi2.squares.clear());
    let mut objects = Vec::new();
    for result in results {
        if let Some(old) = files::find(c, &result.name)? {
            c.delete(old)?;
        }
        let object = histograms::make(c, "TH1D", result)?;
        files::adopt(c, object)?;
        objects.push((object, String::new()));
    }
    if let Some(array) = c.pointer(5).non_null() {
        c.edit_at::<collections::List>(array)?.items = objects;
    }
    Ok(())
}

table! {
    pub(super) SLICES = "more TH2";
    /// Makes NAME_0, NAME_1 and so on for the parameters, and NAME_chi2. The function is a Gaussian by default.
    "void FitSlicesX|FitSlicesY(TF1* function = nullptr, int first = 0, int last = -1, int cut = 0, \
        Option_t* option = \"QNR\", TObjArray* results = nullptr)" => async |c| fit_slices(c).await;
}
