//! Trains a network, with what it prints and draws meanwhile.

use rootscope_fit::{Training, learning_curve};

use super::*;

#[derive(Default)]
struct Options {
    prints: bool,
    draws: bool,
    goes_on: bool,
    every: usize,
    /// The set whose error ends the training once it is low enough.
    watched: Option<usize>,
}

impl Options {
    fn parse(text: &str) -> Result<Self> {
        let (mut options, lower) = (Self { every: 1, ..Self::default() }, text.to_lowercase().replace('+', " + "));
        let mut words = lower.split([' ', ',', '=', ';']).filter(|word| !word.is_empty());
        while let Some(word) = words.next() {
            match word {
                "text" => options.prints = true,
                "graph" => options.draws = true,
                "+" => options.goes_on = true,
                "current" => {}
                "minerrortrain" | "minerrortest" => options.watched = Some(usize::from(word == "minerrortest")),
                "update" if let Some(Ok(every @ 1..)) = words.next().map(str::parse) => options.every = every,
                _ => fail!(
                    "Train has the options text, graph, update=N, +, current, minErrorTrain and minErrorTest, not {word}"
                ),
            }
        }
        Ok(options)
    }
}

pub(super) async fn train(c: &mut Machine) -> Result<()> {
    let (object, epochs, options, least) = (c.this(), c.count(0)?, Options::parse(&c.text(1)?)?, c.number(2));
    // The tree may have grown, so it is read again.
    change(c, if options.goes_on { |_: &mut Perceptron| {} } else { Perceptron::randomise })?;
    let (data, mut own) = (data(c).await?, c.get::<Perceptron>()?.clone());
    let (sets, mut errors) = ([own.examples(&data, 0)?, own.examples(&data, 1)?], Vec::new());
    let [training, test] = sets.each_ref().map(Examples::count);
    c.warn(&format!("Info in <TMultiLayerPerceptron::Train>: Using {training} train and {test} test entries."));
    let curve = options.draws.then(|| c.make("TObject", Figure(learning_curve(&[], epochs)))).transpose()?;
    if let Some(curve) = curve {
        graphics::clear(c)?;
        graphics::append(c, curve, "")?;
    }
    let (host, driver) = (c.host(), Driver::new(c));
    let (pulse, say) = (|| driver.pulse(), |text: &str| options.prints.then(|| host.print(text, false)));
    let mut training = Training::new(&own.network, own.learning, sets.each_ref(), &pulse)?;
    say("Training the Neural Network\n");
    for epoch in 0..epochs {
        let both = driver.run(training.epoch(&mut own.network)).await??;
        errors.push(both);
        let is_last = epoch + 1 == epochs || options.watched.is_some_and(|set| both[set] <= least);
        if epoch % options.every == 0 || is_last {
            say(&format!("Epoch: {epoch} learn={} test={}\n", printf::general(both[0]), printf::general(both[1])));
        }
        // What has been learnt is kept if the user stops it.
        driver.attempt(|c| {
            c.edit_at::<Perceptron>(object)?.network.clone_from(&own.network);
            let Some(curve) = curve.filter(|_| is_last || epoch % options.every == 0) else {
                return Ok(());
            };
            c.edit_at::<Figure>(curve)?.0 = learning_curve(&errors, epochs);
            graphics::update(c)
        });
        if is_last {
            break;
        }
    }
    say("Training done.\n");
    driver.checked(())
}
