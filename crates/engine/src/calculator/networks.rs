//! Trains a neural network, and serves what is asked of one. A network travels as its layout and its weights.

use rootscope_fit::{Activation, Examples, Language, Learning, Network, Pulse, Training, learning_curve};
use serde::Deserialize;

use super::{Calculated, Report, refuse};
use crate::{Error, Floats};

const MOST_EPOCHS: usize = 1_000_000;

#[derive(Debug, Clone, PartialEq, Deserialize)]
pub struct Source {
    layout: String,
    #[serde(default)]
    activation: Activation,
    /// As DumpWeights writes them. Without them, a training starts from random ones.
    weights: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Task {
    Describe,
    Train(Lesson),
    /// With a column for each input.
    Evaluate(Vec<Floats>),
    /// With the name of the class.
    Export(Language, String),
    Picture,
}

#[derive(Debug, Clone, PartialEq, Deserialize)]
pub struct Lesson {
    /// One for each input and each output, and then perhaps one of weights.
    columns: Vec<Floats>,
    /// A row is in a set where its number is not zero. By default even rows train, and the others test.
    training: Option<Floats>,
    test: Option<Floats>,
    epochs: usize,
    #[serde(default)]
    learning: Learning,
    #[serde(default)]
    seed: u32,
}

pub(super) async fn serve(
    source: &Source,
    task: Task,
    pulse: Pulse<'_>,
    report: Report<'_>,
) -> Result<Calculated, Error> {
    let mut network = Network::new(&source.layout, source.activation)?;
    if let Some(weights) = &source.weights {
        network.load(weights)?;
    }
    let [inputs, outputs] = network.expressions();
    Ok(match task {
        Task::Describe => Calculated::Layout { inputs, outputs, layers: network.layers().into() },
        Task::Train(lesson) => train(network, source.weights.is_none(), lesson, pulse, report).await?,
        Task::Picture => Calculated::Object(network.picture().into()),
        _ if source.weights.is_none() => return refuse("The network has no weights yet. Train it, or give it some"),
        Task::Export(language, name) => Calculated::Text(network.export(&name, language)?),
        Task::Evaluate(columns) => {
            if columns.len() != inputs.len() || columns.iter().any(|column| column.0.len() != columns[0].0.len()) {
                return refuse(format!("The network needs as many values of each input: {}", inputs.join(", ")));
            }
            let mut results = vec![Floats(Vec::new()); outputs.len()];
            for row in 0..columns[0].0.len() {
                let values = network.outputs(&columns.iter().map(|column| column.0[row]).collect::<Vec<_>>());
                results.iter_mut().zip(values).for_each(|(column, value)| column.0.push(value));
                if let Some(pause) = (row % 1024 == 0).then(pulse).flatten() {
                    pause.await;
                }
            }
            Calculated::Columns(results)
        }
    })
}

async fn train(
    mut network: Network,
    is_new: bool,
    lesson: Lesson,
    pulse: Pulse<'_>,
    report: Report<'_>,
) -> Result<Calculated, Error> {
    let columns: Vec<_> = lesson.columns.into_iter().map(|column| column.0).collect();
    let count = columns.first().map_or(0, Vec::len);
    if !(1..=MOST_EPOCHS).contains(&lesson.epochs) {
        return refuse(format!("A training takes 1 to {MOST_EPOCHS} epochs"));
    } else if [&lesson.training, &lesson.test].into_iter().flatten().any(|flags| flags.0.len() != count) {
        return refuse("The training and test sets need a number for each row");
    }
    if is_new {
        network.normalise(&columns);
        network.randomise(lesson.seed.into());
    }
    let trains = |row: &usize| lesson.training.as_ref().map_or(row.is_multiple_of(2), |flags| flags.0[*row] != 0.0);
    let tests = |row: &usize| lesson.test.as_ref().map_or(!trains(row), |flags| flags.0[*row] != 0.0);
    let training = Examples::new(&network, &columns, (0..count).filter(trains))?;
    let test = Examples::new(&network, &columns, (0..count).filter(tests))?;
    let (mut run, mut errors) = (Training::new(&network, lesson.learning, [&training, &test], pulse)?, Vec::new());
    for epoch in 0..lesson.epochs {
        errors.push(run.epoch(&mut network).await?);
        report(epoch + 1, lesson.epochs, errors[epoch]);
    }
    let [training, test] = [0, 1].map(|set| errors.iter().map(|both| both[set]).collect());
    Ok(Calculated::Trained {
        weights: network.dump(),
        training,
        test,
        curve: learning_curve(&errors, lesson.epochs).into(),
    })
}
