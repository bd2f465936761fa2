//! gROOT, gSystem, clocks and dates.

use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime, Timelike};

use super::*;

pub(super) const TABLES: &[&Table] = &[&ROOT, &SYSTEM, &STOPWATCH, &BENCHMARK, &DATE, &GLOBALS];

const SEARCHED: [&str; 6] = ["Files", "Functions", "Geometries", "Canvases", "Styles", "Specials"];

fn find_anywhere(c: &mut Machine) -> Result<Option<Ref>> {
    let name = c.text(0)?;
    for kind in SEARCHED {
        if let Some(found) = collections::global_list(c, kind).and_then(|list| collections::find(c, list, &name))? {
            return Ok(Some(found));
        }
    }
    match (files::find(c, &name)?, c.global("gPad")?) {
        (None, pad)
            if c.is_alive(pad)
                && let Some(search) = c.method(pad, "FindObject", 1)? =>
        {
            Ok(c.invoke(search, &[name.into()])?.pointer().non_null())
        }
        (found, _) => Ok(found),
    }
}

/// Whether there is a file of that name, once all that has been written counts.
fn exists(c: &mut Machine) -> Result<bool> {
    files::settle(c).and(standard::flush_all(c))?;
    let name = c.text(0)?;
    Ok(c.file_names().iter().any(|known| *known == name.trim_start_matches("./")))
}

/// A TDatime has no time zone, and is converted as if it were UTC.
#[derive(Clone)]
struct Date(NaiveDateTime);

impl Native for Date {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }
}

impl Date {
    fn of([year, month, day, hour, minute, second]: [i64; 6]) -> Result<Self> {
        let year = if (0..159).contains(&year) { year + 1900 } else { year };
        let date =
            NaiveDate::from_ymd_opt(year as i32, month as u32, day as u32).filter(|_| (1995..=2058).contains(&year));
        let time = date.and_then(|date| date.and_hms_opt(hour as u32, minute as u32, second as u32));
        time.map(Self).ok_or_else(|| Error::new("That is no date and time between 1995 and 2058"))
    }

    fn at(seconds: f64) -> Self {
        Self(DateTime::from_timestamp(seconds as i64, 0).unwrap_or_default().naive_utc())
    }

    fn parse(text: &str) -> Result<Self> {
        let mut numbers = text.split(|letter: char| !letter.is_ascii_digit()).filter_map(|number| number.parse().ok());
        Self::of(std::array::from_fn(|_| numbers.next().unwrap_or(-1)))
    }
}

fn date(c: &Machine) -> Result<NaiveDateTime> {
    Ok(c.get::<Date>()?.0)
}

table! {
    /// The session, as `gROOT`.
    ROOT = "class TROOT : TDirectory";
    "TFolder* fRootFolder = new TFolder(\"root\", \"root of all folders\"); TList fTasks, fBrowsables; bool fBatch = false;";
    "TROOT() : TDirectory(0) {}";
    "long ProcessLine|ProcessLineSync|ProcessLineFast(const char* line)" => async |c| c.process_line(&c.text(0)?).await;
    "int LoadMacro(const char* file) { return ProcessLine(Form(\".L %s\", file)); }";
    "long Macro(const char* file) { return ProcessLine(Form(\".x %s\", file)); }";
    "bool Declare(const char* code) { ProcessLine(code); return true; }";
    "TObject* FindObject(const char* name) const" => |c| find_anywhere(c);
    "TObject* FindObjectAny(const char* name) const { TObject* found = fRootFolder->FindObjectAny(name); return found ? found : FindObject(name); }";
    "TFolder* GetRootFolder() const { return fRootFolder; }";
    "TList* GetListOfFiles|GetListOfFunctions|GetListOfGeometries|GetListOfCanvases|GetListOfStyles|GetListOfSpecials() const" => |c| {
        let name = c.called();
        collections::global_list(c, SEARCHED.into_iter().find(|kind| name.ends_with(kind)).unwrap_or_default())
    };
    "TFile* GetFile(const char* name) const { return (TFile*)GetListOfFiles()->FindObject(name); }";
    "TList* GetListOfTasks() const { return &fTasks; }";
    "TList* GetListOfBrowsables() const { return &fBrowsables; }";
    "TClass* GetClass(const char* name) const { return TClass::GetClass(name); }";
    /// Does nothing, as in ROOT 6: variables stay, and can be declared again.
    "void Reset(Option_t* option = \"\") {}";
    /// Canvases are shown either way.
    "void SetBatch(bool is_batch = true) { fBatch = is_batch; }";
    "bool IsBatch() const { return fBatch; }";
    "bool IsWebDisplay|IsInterrupted() const { return false; }";
    /// The version of ROOT that is imitated.
    "const char* GetVersion() const { return \"6.40.00\"; }";
    "int GetVersionInt() const { return 64000; }";
    /// Files are found by their names alone, so this is the current folder.
    "static TString GetTutorialDir|GetTutorialsDir|GetDataDir() { return \".\"; }";
}

table! {
    /// The computer, as `gSystem`. A macro sees only the files that are open, and those that it has written.
    SYSTEM = "class TSystem : TNamed";
    /// True if there is no such file. The current folder, ".", is always there.
    "bool AccessPathName(const char* name, int mode = 0)" => |c| !matches!(&*c.text(0)?, "." | "./") && !exists(c)?;
    "int Unlink(const char* name)" => |c| if exists(c)? && c.forget_file(&c.text(0)?) { 0 } else { -1 };
    "bool ProcessEvents()" => async |c| c.pause().await.map(|()| false);
    "void Sleep(unsigned milliseconds)" => async |c| {
        let end = c.host().now() + c.number(0) / 1e3;
        while c.host().now() < end { c.pause().await? }
    };
    "long Now()" => |c| c.host().now() * 1e3;
    /// There are no libraries to load: every class that is supported is there already.
    "int Load(const char* library) { return 1; }";
    /// There are no variables of the environment.
    "const char* Getenv(const char* name) { return nullptr; }";
    "const char* WorkingDirectory|pwd|TempDirectory() { return \".\"; }";
    "const char* UnixPathName(const char* path) { return path; }";
    "const char* BaseName(const char* path) { const char* slash = strrchr(path, '/'); return slash ? slash + 1 : path; }";
    "TString GetDirName(const char* path) { const char* slash = strrchr(path, '/'); return slash ? TString(path, slash - path) : TString(\".\"); }";
    "const char* DirName(const char* path) { return GetDirName(path); }";
    "const char* ConcatFileName(const char* folder, const char* name) { return Form(\"%s/%s\", folder, name); }";
    /// Leaves the path as it is.
    "bool ExpandPathName(TString& path) { return false; }";
    /// Does nothing: the name of a file may have any folders in it.
    "int mkdir|MakeDirectory(const char* path, bool with_parents = false) { return 0; }";
    "void Exit(int status) { exit(status); }";
}

table! {
    /// The processor's time is taken to be that of the clock.
    STOPWATCH = "class TStopwatch : TObject";
    "double fStart = __now(), fTotal = 0; bool fRuns = true; int fCounter = 1;";
    "static double __now()" => |c| c.host().now();
    "void Start(bool resets = true) { if (resets) Reset(); if (!fRuns || resets) fStart = __now(); fRuns = true; fCounter++; }";
    "void Stop() { if (fRuns) fTotal += __now() - fStart; fRuns = false; }";
    "void Continue() { if (!fRuns) fStart = __now(); fRuns = true; }";
    "void Reset() { fTotal = fCounter = 0; }";
    "int Counter() const { return fCounter; }";
    "double RealTime|CpuTime() { Stop(); return fTotal; }";
    "void Print(Option_t* option = \"\") const { int whole = RealTime(); \
     Printf(\"Real time %d:%02d:%02d, CP time %.3f\", whole / 3600, whole / 60 % 60, whole % 60, fTotal); }";
}

table! {
    /// Named stopwatches, as `gBenchmark`.
    BENCHMARK = "class TBenchmark : TNamed";
    "std::map<std::string, TStopwatch> fWatches;";
    "void Start(const char* name) { fWatches[name].Continue(); }";
    "void Stop(const char* name) { fWatches[name].Stop(); }";
    "void Reset() { fWatches.clear(); }";
    "int GetBench(const char* name) const { return fWatches.count(name) ? std::distance(fWatches.begin(), fWatches.find(name)) : -1; }";
    "float GetRealTime|GetCpuTime(const char* name) { return fWatches[name].RealTime(); }";
    "void Show|Print(const char* name) const { Printf(\"%-10s: Real Time = %6.2f seconds Cpu Time = %6.2f seconds\", name, GetRealTime(name), GetCpuTime(name)); }";
}

table! {
    /// A date and a time, in UTC.
    DATE = "class TDatime";
    "TDatime()" => |c| Date::at(c.host().now());
    "TDatime(unsigned seconds)" => |c| Date::at(c.number(0));
    "TDatime(int date, int time) : TDatime(date / 10000, date / 100 % 100, date % 100, time / 10000, time / 100 % 100, time % 100) {}";
    "TDatime(int year, int month, int day, int hour, int minute, int second)" => |c| Date::of(std::array::from_fn(|index| c.int(index)));
    "TDatime(const char* text)" => |c| Date::parse(&c.text(0)?);
    "template <class... A> void Set(A... all) { *this = TDatime(all...); }";
    "unsigned Convert(bool to_utc = false) const" => |c| date(c)?.and_utc().timestamp();
    "int GetYear() const" => |c| date(c)?.year();
    "int GetMonth() const" => |c| date(c)?.month();
    "int GetDay() const" => |c| date(c)?.day();
    "int GetDayOfWeek() const" => |c| date(c)?.weekday().number_from_monday();
    "int GetHour() const" => |c| date(c)?.hour();
    "int GetMinute() const" => |c| date(c)?.minute();
    "int GetSecond() const" => |c| date(c)?.second();
    "int GetDate() const { return 10000 * GetYear() + 100 * GetMonth() + GetDay(); }";
    "int GetTime() const { return 10000 * GetHour() + 100 * GetMinute() + GetSecond(); }";
    "const char* AsString() const" => |c| date(c)?.format("%a %b %e %H:%M:%S %Y").to_string();
    "const char* AsSQLString() const" => |c| date(c)?.format("%Y-%m-%d %H:%M:%S").to_string();
    "void Print(Option_t* option = \"\") const { Printf(\"Date/Time = %s\", AsString()); }";
}

table! {
    GLOBALS = "namespace";
    "TROOT* gROOT = new TROOT;";
    "TROOT* gInterpreter = gROOT;";
    "TSystem* gSystem = new TSystem;";
    "TBenchmark* gBenchmark = new TBenchmark;";
    "enum EAccessMode { kFileExists = 0, kExecutePermission = 1, kWritePermission = 2, kReadPermission = 4 };";
}
