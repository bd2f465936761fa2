//! gROOT, gSystem, gEnv and stopwatches.

use super::*;

pub(super) const TABLES: &[&Table] = &[&ROOT, &SYSTEM, &STOPWATCH, &BENCHMARK, &SETTINGS, &GLOBALS];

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
    Ok(c.file_names(&name).iter().any(|known| *known == name.trim_start_matches("./")))
}

table! {
    /// The session, as `gROOT`.
    ROOT = "class TROOT : TDirectory";
    "TFolder* fRootFolder = new TFolder(\"root\", \"root of all folders\");
    TList fTasks, fBrowsables;
    bool fBatch = false;";
    "TROOT() : TDirectory(0) {}";
    "long ProcessLine|ProcessLineSync|ProcessLineFast(const char* line)" => async |c| c.process_line(&c.text(0)?).await;
    "int LoadMacro(const char* file) { return ProcessLine(Form(\".L %s\", file)); }";
    "long Macro(const char* file) { return ProcessLine(Form(\".x %s\", file)); }";
    "bool Declare(const char* code) { ProcessLine(code); return true; }";
    /// Whether a file of that name has been run or loaded.
    "bool IsLoaded(const char* file) const" => |c| {
        let name = c.text(0)?;
        c.program.file_names.iter().any(|known| **known == *name)
    };
    "TObject* FindObject(const char* name) const" => |c| find_anywhere(c);
    "TObject* FindObjectAny(const char* name) const {
        TObject* found = fRootFolder->FindObjectAny(name);
        return found ? found : FindObject(name);
    }";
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
    "int CopyFile(const char* from, const char* to, bool overwrites = false)" => async |c| {
        let to = c.text(1)?;
        let is_blocked = !c.flag(2) && c.file_names(&to).contains(&to);
        match files::settle(c).and(c.read_file(&c.text(0)?).await)? {
            Some(_) if is_blocked => -2,
            Some(bytes) => (c.write_file(&c.text(1)?, bytes), 0).1,
            None => -1,
        }
    };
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
    "const char* BaseName(const char* path) {
        const char* slash = strrchr(path, '/');
        return slash ? slash + 1 : path;
    }";
    "TString GetDirName(const char* path) {
        const char* slash = strrchr(path, '/');
        return slash ? TString(path, slash - path) : TString(\".\");
    }";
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
    "void Start(bool resets = true) {
        if (resets) Reset();
        if (!fRuns || resets) fStart = __now();
        fRuns = true;
        fCounter++;
    }";
    "void Stop() { if (fRuns) fTotal += __now() - fStart; fRuns = false; }";
    "void Continue() { if (!fRuns) fStart = __now(); fRuns = true; }";
    "void Reset() { fTotal = fCounter = 0; }";
    "int Counter() const { return fCounter; }";
    "double RealTime|CpuTime() { Stop(); return fTotal; }";
    "void Print(Option_t* option = \"\") const {
        int whole = RealTime();
        Printf(\"Real time %d:%02d:%02d, CP time %.3f\", whole / 3600, whole / 60 % 60, whole % 60, fTotal);
    }";
}

table! {
    /// Named stopwatches, as `gBenchmark`.
    BENCHMARK = "class TBenchmark : TNamed";
    "std::map<std::string, TStopwatch> fWatches;";
    "void Start(const char* name) { fWatches[name].Continue(); }";
    "void Stop(const char* name) { fWatches[name].Stop(); }";
    "void Reset() { fWatches.clear(); }";
    "int GetBench(const char* name) const {
        return fWatches.count(name) ? std::distance(fWatches.begin(), fWatches.find(name)) : -1;
    }";
    "float GetRealTime|GetCpuTime(const char* name) { return fWatches[name].RealTime(); }";
    "void Summary(float& real, float& cpu) {
        real = 0;
        for (auto& [name, watch] : fWatches) { Print(name.c_str()); real += watch.RealTime(); }
        Printf(\"%-10s: Real Time = %6.2f seconds Cpu Time = %6.2f seconds\", \"TOTAL\", real, cpu = real);
    }";
    "void Show|Print(const char* name) const {
        Printf(\"%-10s: Real Time = %6.2f seconds Cpu Time = %6.2f seconds\", name, GetRealTime(name), GetCpuTime(name));
    }";
}

table! {
    /// Settings by name, as `gEnv`. It starts empty, and nothing but the macro reads it.
    SETTINGS = "class TEnv : TObject";
    "std::map<std::string, TString> fValues;";
    "TEnv() {}";
    /// Reads lines of the form `name: value`.
    "TEnv(const char* file) { ReadFile(file); }";
    "int ReadFile(const char* file, int level = 0) {
        std::ifstream from(file);
        for (TString line; line.ReadLine(from);) {
            int colon = line.First(\":\");
            if (colon > 0 && line[0] != '#') SetValue(line(0, colon).Strip(), line(colon + 1, kMaxInt).ReplaceAll(\"\\t\", \" \").Strip(TString::kBoth));
        }
        return from.is_open() ? 0 : -1;
    }";
    "bool Defined(const char* name) const { return fValues.count(name); }";
    "void SetValue(const char* name, const char* value) { fValues[name] = value; }";
    "void SetValue(const char* name, double value) { SetValue(name, Form(\"%g\", value)); }";
    "const char* GetValue(const char* name, const char* otherwise) const {
        return Defined(name) ? fValues[name].Data() : otherwise;
    }";
    "double GetValue(const char* name, double otherwise) const {
        return Defined(name) ? atof(fValues[name]) : otherwise;
    }";
    "int GetValue(const char* name, int otherwise) const {
        TString value = GetValue(name, \"\");
        for (auto word : {\"true\", \"on\", \"yes\", \"ok\"}) if (value.EqualTo(word, TString::kIgnoreCase)) return 1;
        return value.IsNull() ? otherwise : value.Atoi();
    }";
}

table! {
    GLOBALS = "namespace";
    "TROOT* gROOT = new TROOT;";
    "TROOT* gInterpreter = gROOT;";
    "TEnv* gEnv = new TEnv;";
    /// There are no variables of the environment.
    "char* getenv(const char* name) { return nullptr; }";
    "TSystem* gSystem = new TSystem;";
    "TBenchmark* gBenchmark = new TBenchmark;";
    "enum EAccessMode { kFileExists = 0, kExecutePermission = 1, kWritePermission = 2, kReadPermission = 4 };";
}
