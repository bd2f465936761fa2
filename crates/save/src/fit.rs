//! The result of a fit as a TFitResult.

use rootscope_fit::Outcome;
use rootscope_io::{Document, Numbers, Value};
use rootscope_store::blank;

use crate::{Made, Result, refuse};

pub(crate) fn result(name: &str, outcome: &Outcome) -> Result<Made> {
    let Outcome { names, values, errors, covariance, fixed, converged, .. } = outcome;
    let lens = [values.len(), errors.len(), fixed.len(), covariance.len()];
    if lens.into_iter().chain(covariance.iter().map(Vec::len)).any(|len| len != names.len()) {
        return refuse("The result of a fit needs a value, an error and a row of the covariance for each parameter");
    }
    let mut document = Document::default();
    let result = blank(&mut document, "TFitResult")?;
    let mut minos = Vec::new();
    for (at, &[down, up]) in outcome.minos.iter().flatten().enumerate().filter(|(at, _)| fixed.get(*at) == Some(&false))
    {
        let both = document.add("pair<double,double>", vec![("first", down.into()), ("second", up.into())]);
        minos.push(
            document.add("pair<unsigned int,pair<double,double> >", vec![("first", at.into()), ("second", both)]),
        );
    }
    let lower_triangle = covariance.iter().enumerate().flat_map(|(at, row)| row[..=at].to_vec());
    let is_likelihood = outcome.minimum != outcome.chi2;
    let members: [(&str, Value); 17] = [
        ("fName", name.into()),
        ("fValid", (*converged).into()),
        ("fStatus", if *converged { 0 } else { 4 }.into()),
        ("fCovStatus", if *converged { 3 } else { 0 }.into()),
        ("fNFree", fixed.iter().filter(|fixed| !**fixed).count().into()),
        ("fNdf", outcome.ndf.into()),
        ("fNCalls", outcome.evaluations.into()),
        // ROOT minimises -ln L, and has -1 where there is no chi-square.
        ("fVal", (outcome.minimum / if is_likelihood { 2.0 } else { 1.0 }).into()),
        ("fChi2", if outcome.chi2.is_nan() { -1.0 } else { outcome.chi2 }.into()),
        ("fEdm", outcome.edm.into()),
        ("fFixedParams", Numbers::Bool(fixed.iter().map(|&fixed| fixed.into()).collect()).into()),
        ("fParams", values.clone().into()),
        ("fErrors", errors.clone().into()),
        ("fCovMatrix", Vec::from_iter(lower_triangle).into()),
        ("fMinosErrors", minos.into()),
        ("fMinimType", "Rootscope".into()),
        ("fParNames", Vec::from_iter(names.iter().map(|name| Value::from(&**name))).into()),
    ];
    members.into_iter().for_each(|(member, value)| document.set(&result, member, value));
    document.set_root(result);
    Ok(Made { document, origin: None, notices: Vec::new() })
}
