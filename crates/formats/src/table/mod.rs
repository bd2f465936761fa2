//! Text tables as a tree called `table`. The start of the file settles its layout; one pass then finds the type of
//! each column, and a second writes it.

mod cells;
mod columns;
mod layout;
mod names;
mod rows;

use columns::{Columns, Survey};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use layout::Layout;
use rootscope_io::{Result, Source};
use rootscope_store::{Compression, Folder, Settings, Sink, TreeWriter, Writer};
use rows::{Row, Rows};

use crate::{Choice, Chosen, Converted, fault, steps};

/// The labels are those of the Encoding Standard, any other of which can be asked for too.
const ENCODINGS: [(&str, &str); 9] = [
    ("utf-8", "UTF-8"),
    ("utf-16le", "UTF-16"),
    ("utf-16be", "UTF-16, big-endian"),
    ("windows-1252", "Western (Windows, Latin-1)"),
    ("macintosh", "Western (Mac)"),
    ("windows-1250", "Central European"),
    ("windows-1251", "Cyrillic"),
    ("shift_jis", "Japanese"),
    ("gbk", "Chinese"),
];
/// How much of a file its layout is judged by.
const SAMPLE_BYTES: u64 = 1 << 20;

fn choice(name: &'static str, label: &'static str, value: &str, options: &[(&str, &str)], doubtful: bool) -> Choice {
    let mut options: Vec<(String, String)> =
        options.iter().map(|&(value, label)| (value.into(), label.into())).collect();
    options.extend(options.iter().all(|(own, _)| own != value).then(|| (value.into(), value.into())));
    Choice { name, label, value: value.into(), options, doubtful }
}

/// UTF-16 is known by its mark or its zeros. Anything else is UTF-8 until it proves not to be.
fn likely_encoding(head: &[u8]) -> &'static Encoding {
    let has_zeros =
        |first: usize| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() > head.len() / 4;
    match Encoding::for_bom(head) {
        Some((marked, _)) => marked,
        None if has_zeros(1) => UTF_16LE,
        None if has_zeros(0) => UTF_16BE,
        None => UTF_8,
    }
}

/// Gives each row to `take`, and calls `pause` after each piece of the file. Tells whether the encoding fitted.
async fn read<T>(
    source: &dyn Source,
    encoding: &'static Encoding,
    separator: u8,
    state: &mut T,
    take: fn(&mut T, &Row),
    mut pause: impl AsyncFnMut(&mut T) -> Result<()>,
) -> Result<bool> {
    let (mut decoder, mut rows, mut fits) = (encoding.new_decoder_with_bom_removal(), Rows::new(separator), true);
    for step in steps(0..source.size()) {
        let (bytes, is_last) = (source.read_one(step).await?, step.end() == source.size());
        let mut text = String::with_capacity(3 * bytes.len() + 16);
        fits &= !decoder.decode_to_string(&bytes, &mut text, is_last).2;
        rows.feed(&text, is_last, &mut |row| take(state, row))?;
        pause(state).await?;
    }
    Ok(fits)
}

pub(crate) async fn convert(
    source: &dyn Source,
    head: &[u8],
    chosen: &Chosen,
    sink: &dyn Sink,
) -> Result<Option<Converted>> {
    let given = chosen
        .get("encoding")
        .map(|label| Encoding::for_label_no_replacement(label.as_bytes()).ok_or(label))
        .transpose();
    let mut encoding =
        given.or_else(|label| fault(format!("There is no encoding \"{label}\"")))?.unwrap_or(likely_encoding(head));
    let start = encoding.decode_with_bom_removal(head).0;
    let start = start.trim_end_matches(['\0', '\x1a']).trim_start();
    let is_comment =
        |line: &&str| line.is_empty() || line.starts_with('#') || line.starts_with("//") || line.starts_with("/*");
    let mut code = start.lines().map(str::trim).skip_while(is_comment).flat_map(str::chars);
    if matches!(code.find(|own| *own != '[' && !own.is_whitespace()), Some('<' | '{'))
        || start.starts_with("version https://")
        || start.contains(|own: char| own < '\t')
    {
        return Ok(None);
    }
    let sample =
        source.read_one(rootscope_io::ByteRange { start: 0, len: source.size().min(SAMPLE_BYTES) as u32 }).await?;
    let (layout, survey, fits) = loop {
        let text = encoding.decode_with_bom_removal(&sample).0;
        let Some(layout) = Layout::of(&text, sample.len() as u64 == source.size(), chosen)? else { return Ok(None) };
        let mut survey = Survey::new(&layout);
        let fits = read(source, encoding, layout.separator, &mut survey, Survey::take, async |_| Ok(())).await?;
        if fits || encoding != UTF_8 || chosen.contains_key("encoding") {
            break (layout, survey, fits);
        }
        encoding = WINDOWS_1252;
    };

    let (mut columns, mut notices, mut choices) = Columns::new(survey, &layout);
    let mut writer = Writer::new(sink, Settings { compression: Compression::parse("lz4").ok(), ..Settings::default() });
    let mut tree = TreeWriter::new(Folder::TOP, "table", &layout.title)?;
    columns.add_to(&mut tree)?;
    let pause = async |columns: &mut Columns| {
        let rows = columns.empty_into(&mut tree)?;
        tree.advance(&mut writer, rows).await
    };
    read(source, encoding, layout.separator, &mut columns, Columns::take, pause).await?;
    tree.finish(&mut writer).await?;
    writer.finish().await?;

    let (name, is_guess) =
        (encoding.name().to_ascii_lowercase(), encoding == WINDOWS_1252 && !chosen.contains_key("encoding"));
    notices.extend(is_guess.then(|| "The text is not UTF-8, and was read as Windows-1252.".into()));
    notices.extend((!fits).then(|| format!("Some characters are not valid {}.", encoding.name())));
    choices.push(choice("encoding", "Encoding", &name, &ENCODINGS, is_guess));
    Ok(Some(Converted { kept: 0..0, notices, choices }))
}
