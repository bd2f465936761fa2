//! The verbs and their flags. Scripts hold these names, so they never change.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueHint};

/// Reads, plots, queries and fits ROOT files. A FILE is a path, a pattern or a URL, in any format that the app opens.
#[derive(Parser)]
#[command(
    name = "rootscope",
    version,
    after_help = "Exit codes: 1 the request failed, 2 wrong arguments, \
3 an input cannot be read, 4 an output cannot be written, 5 the fit did not converge, 130 interrupted."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub verb: Verb,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
#[command(next_help_heading = "Options of all verbs")]
pub struct Common {
    /// Print the result as JSON
    #[arg(long, global = true)]
    pub json: bool,
    /// Replace files that exist
    #[arg(long, short, global = true)]
    pub force: bool,
    /// Threads for queries and geometries [default: one for each core]
    #[arg(long, short = 'j', global = true, value_name = "N", default_value_t = 0, hide_default_value = true)]
    pub threads: usize,
    /// That of the verb, if it has queries.
    #[arg(skip)]
    pub running: Running,
}

#[derive(Subcommand)]
pub enum Verb {
    /// List the keys of a directory, or the branches of a tree
    #[command(override_usage = "rootscope ls FILE... [PATH] [OPTIONS]")]
    Ls(Ls),
    /// Print an object's members
    #[command(override_usage = "rootscope dump FILE... ITEM [OPTIONS]")]
    Dump(Dump),
    /// Print a tree's rows, as TTree::Scan does
    #[command(override_usage = "rootscope scan FILE... TREE [X:Y:...] [OPTIONS]")]
    Scan(Scan),
    /// Draw an object, a query, a share link or a workspace as PNG, SVG, PDF or EPS
    #[command(override_usage = "rootscope plot FILE... ITEM [EXPRESSION] -o OUTPUT [OPTIONS]\n       \
rootscope plot LINK|WORKSPACE [FILE...] -o OUTPUT [OPTIONS]")]
    Plot(Plot),
    /// Fill histograms from trees, on all cores or on a Dask cluster
    #[command(
        override_usage = "rootscope query FILE... TREE EXPRESSION [OPTIONS]\n       rootscope query PLAN [FILE...] [OPTIONS]"
    )]
    Query(Query),
    /// Fit a formula to a histogram, a graph or a query
    #[command(
        override_usage = "rootscope fit FILE ITEM MODEL [OPTIONS]\n       rootscope fit FILE... TREE EXPRESSION MODEL [OPTIONS]"
    )]
    Fit(Fit),
    /// Add up histograms and join trees, as hadd does
    Merge(Merge),
    /// Save a file, an object or a skim as ROOT, JSON, Arrow, CSV or a macro
    #[command(override_usage = "rootscope convert FILE... [ITEM] -o OUTPUT [OPTIONS]")]
    Convert(Convert),
    /// Run a C++ macro
    Run(Run),
    /// Open local files in the app, served on loopback
    Serve(Serve),
    /// Print the script that completes this command in a shell
    Completion { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Operands {
    /// Files, and then the other words of the usage
    #[arg(required = true, value_name = "FILE|WORD", value_hint = ValueHint::FilePath)]
    pub words: Vec<String>,
}

/// Which entries of a tree are meant.
#[derive(Args, Default, PartialEq)]
pub struct Selection {
    /// A condition or a weight, as in TTree::Draw
    #[arg(long, allow_hyphen_values = true)]
    pub cut: Option<String>,
    /// The entry to start from
    #[arg(long, value_name = "N")]
    pub first: Option<u64>,
    /// The most entries to go through
    #[arg(long, value_name = "N")]
    pub count: Option<u64>,
}

/// How a query runs.
#[derive(Args, Clone, Default)]
pub struct Running {
    /// Leave out files that cannot be read, and list them
    #[arg(long)]
    pub skip_unreadable: bool,
    /// Run on this Dask scheduler, through the Python package
    #[arg(long, value_name = "ADDRESS")]
    pub scheduler: Option<String>,
}

#[derive(Args)]
pub struct Sheet {
    /// A picture's size in pixels [default: a canvas's own, or 700x500]
    #[arg(long, value_name = "WxH", value_parser = size)]
    pub size: Option<[f64; 2]>,
    /// Dots for each of those pixels [default: 1 in a PNG, 3 for dense data in the others]
    #[arg(long, value_name = "N")]
    pub scale: Option<f64>,
}

#[derive(Args)]
pub struct Ls {
    #[command(flatten)]
    pub operands: Operands,
    /// Go into directories
    #[arg(long, short)]
    pub recursive: bool,
}

#[derive(Args)]
pub struct Dump {
    #[command(flatten)]
    pub operands: Operands,
    /// Print the edges, values and errors of a histogram, or the points of a graph
    #[arg(long)]
    pub data: bool,
}

#[derive(Args)]
pub struct Scan {
    #[command(flatten)]
    pub operands: Operands,
    #[command(flatten)]
    pub selection: Selection,
    /// Stop after the entry that makes this many rows [default: 25 on a terminal, or else all]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub rows: Option<u64>,
    /// Print CSV
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
}

#[derive(Args)]
pub struct Plot {
    #[command(flatten)]
    pub operands: Operands,
    /// Its ending gives the format: .png, .svg, .pdf or .eps
    #[arg(long, short)]
    pub output: PathBuf,
    /// A draw option, such as colz or "e1 logy"
    #[arg(long)]
    pub option: Option<String>,
    #[command(flatten)]
    pub selection: Selection,
    #[command(flatten)]
    pub running: Running,
    #[command(flatten)]
    pub sheet: Sheet,
}

#[derive(Args)]
pub struct Query {
    #[command(flatten)]
    pub operands: Operands,
    /// Save the histograms as .root or .json, or draw them as .png, .svg, .pdf or .eps
    #[arg(long, short)]
    pub output: Option<PathBuf>,
    /// An option of TTree::Draw, such as prof
    #[arg(long)]
    pub option: Option<String>,
    #[command(flatten)]
    pub selection: Selection,
    #[command(flatten)]
    pub running: Running,
    #[command(flatten)]
    pub sheet: Sheet,
}

#[derive(Args)]
pub struct Fit {
    #[command(flatten)]
    pub operands: Operands,
    /// Save the result as .root or .json, or draw it as .png, .svg, .pdf or .eps
    #[arg(long, short)]
    pub output: Option<PathBuf>,
    /// A fit option, such as L or E
    #[arg(long, default_value = "", hide_default_value = true)]
    pub option: String,
    /// The range of x; a second one is of y
    #[arg(long, value_name = "LOW:HIGH", value_parser = range, allow_hyphen_values = true)]
    pub range: Vec<[f64; 2]>,
    /// Where a parameter starts, by its name or number
    #[arg(long, value_name = "NAME=VALUE", value_parser = value)]
    pub start: Vec<(String, f64)>,
    /// Hold a parameter at a value
    #[arg(long, value_name = "NAME=VALUE", value_parser = value)]
    pub fix: Vec<(String, f64)>,
    /// Keep a parameter within limits, either of which may be left out
    #[arg(long, value_name = "NAME=LOW:HIGH", value_parser = limits)]
    pub limit: Vec<(String, [f64; 2])>,
    /// Fit the rows of a query, and not their histogram
    #[arg(long)]
    pub unbinned: bool,
    #[command(flatten)]
    pub selection: Selection,
    #[command(flatten)]
    pub running: Running,
    #[command(flatten)]
    pub sheet: Sheet,
}

#[derive(Args)]
pub struct Merge {
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<String>,
    #[arg(long, short)]
    pub output: PathBuf,
    /// none, zlib, lz4, zstd or lzma, with any level, as in zstd:9 [default: trees keep theirs]
    #[arg(long)]
    pub compression: Option<String>,
    /// Leave out files that cannot be opened, and list them
    #[arg(long)]
    pub skip_unreadable: bool,
}

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    pub operands: Operands,
    /// Its ending gives the format: .root, .json, .arrow, .csv or .C
    #[arg(long, short)]
    pub output: PathBuf,
    /// The branches to keep, with commas between them; * and ? match
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    pub branches: Vec<String>,
    #[command(flatten)]
    pub selection: Selection,
    /// none, zlib, lz4, zstd or lzma, with any level, as in zstd:9 [default: trees keep theirs]
    #[arg(long)]
    pub compression: Option<String>,
}

#[derive(Args)]
pub struct Run {
    /// With any arguments, as in 'fit.C(3, "a.root")'
    #[arg(value_name = "MACRO", value_hint = ValueHint::FilePath)]
    pub call: String,
    /// Are opened first, as _file0, _file1 and so on
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<String>,
    /// Draw the last canvas as .png, .svg or .eps, or all as .pdf; or save all as .root or .json
    #[arg(long, short)]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub sheet: Sheet,
}

#[derive(Args)]
pub struct Serve {
    /// Files, patterns and folders; nothing else is served
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<String>,
    /// 0 takes any [default: 8080, or the next that is free]
    #[arg(long, short)]
    pub port: Option<u16>,
    /// A built site [default: the one built from this command's source, on first use]
    #[arg(long, env = "ROOTSCOPE_SITE", value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    pub site: Option<PathBuf>,
}

fn number(text: &str) -> Result<f64, String> {
    text.trim().parse().ok().filter(|value: &f64| !value.is_nan()).ok_or_else(|| format!("\"{text}\" is not a number"))
}

fn size(text: &str) -> Result<[f64; 2], String> {
    let (width, height) = text.split_once('x').ok_or("write it as 700x500")?;
    Ok([number(width)?, number(height)?])
}

fn range(text: &str) -> Result<[f64; 2], String> {
    let (low, high) = text.split_once([':', ',']).ok_or("write it as LOW:HIGH")?;
    let end = |text: &str, open: f64| if text.is_empty() { Ok(open) } else { number(text) };
    Ok([end(low, f64::NEG_INFINITY)?, end(high, f64::INFINITY)?])
}

fn value(text: &str) -> Result<(String, f64), String> {
    let (name, value) = text.split_once('=').ok_or("write it as NAME=VALUE")?;
    Ok((name.into(), number(value)?))
}

fn limits(text: &str) -> Result<(String, [f64; 2]), String> {
    let (name, ends) = text.split_once('=').ok_or("write it as NAME=LOW:HIGH")?;
    Ok((name.into(), range(ends)?))
}
