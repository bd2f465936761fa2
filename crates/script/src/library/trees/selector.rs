//! TSelector, and the loop that calls one for each entry.

use crate::library::*;

/// A new selector of the class that a file is named after. The file is loaded unless the class is known.
async fn load(c: &mut Machine, file: &str) -> Result<Ref> {
    let file = file.trim().split('+').next().unwrap_or(file);
    let class = file.rsplit('/').next().and_then(|name| name.split('.').next()).unwrap_or(file);
    if class.is_empty() || !class.chars().all(|letter| letter.is_alphanumeric() || letter == '_') {
        fail!("\"{file}\" is not named after a class");
    }
    if file.contains('.') && !c.has_class(class) {
        c.process_line(&format!(".L {file}")).await?;
    }
    Ok(Ref(c.process_line(&format!("(TSelector*)new {class};")).await? as u64))
}

table! {
    pub(super) SELECTOR = "namespace";
    "typedef TList TSelectorList;";
    /// The base of an analysis that TTree::Process runs: Begin, SlaveBegin, Init, Notify for each file, Process for
    /// each entry, SlaveTerminate and Terminate.
    "class TSelector : public TObject {
    public:
        enum EAbort { kContinue, kAbortProcess, kAbortFile };
        long fStatus = 0;
        EAbort fAbort = kContinue;
        TString fOption;
        TObject* fObject = nullptr;
        TList* fInput = nullptr;
        TSelectorList* fOutput = new TSelectorList;
        virtual ~TSelector() { delete fOutput; }
        virtual int Version() const { return 0; }
        virtual void Init(TTree*) {}
        virtual void Begin(TTree*) {}
        virtual void SlaveBegin(TTree*) {}
        virtual bool Notify() { return true; }
        virtual bool ProcessCut(long) { return true; }
        virtual void ProcessFill(long) {}
        virtual bool Process(long entry) { if (ProcessCut(entry)) ProcessFill(entry); return true; }
        virtual void SlaveTerminate() {}
        virtual void Terminate() {}
        virtual int GetEntry(long, int = 0) { return 0; }
        virtual const char* GetOption() const { return fOption.Data(); }
        virtual void SetOption(const char* option) { fOption = option; }
        virtual long GetStatus() const { return fStatus; }
        virtual void SetStatus(long status) { fStatus = status; }
        virtual void SetObject(TObject* object) { fObject = object; }
        virtual void SetInputList(TList* input) { fInput = input; }
        virtual TList* GetInputList() const { return fInput; }
        virtual TList* GetOutputList() const { return fOutput; }
        virtual EAbort GetAbort() const { return fAbort; }
        virtual void ResetAbort() { fAbort = kContinue; }
        virtual void Abort(const char* why, EAbort what = kAbortProcess) {
            fAbort = what;
            fprintf(stderr, \"Info in <%s::%s>: %s\\n\", ClassName(), what == kAbortFile ? \"AbortFile\" : \"AbortProcess\", why);
        }
        static TSelector* GetSelector(const char* file) { return (TSelector*)TTree::__load_selector(file); }
    };";
}

table! {
    pub(super) PROCESS = "more TTree";
    /// Runs a selector over the entries, and gives its status.
    "long Process(TSelector* selector, Option_t* option = \"\", long entries = kMaxEntries, long first = 0) {
        selector->ResetAbort();
        selector->SetOption(option);
        selector->Begin(this);
        selector->SlaveBegin(this);
        if (selector->Version() >= 2) selector->Init(this);
        int file = -1;
        for (long done = 0; done < entries && selector->GetAbort() != TSelector::kAbortProcess; done++) {
            long entry = GetEntryNumber(first + done);
            long local = entry < 0 ? -1 : LoadTree(entry);
            if (local < 0) break;
            if (GetTreeNumber() != file) {
                file = GetTreeNumber();
                selector->ResetAbort();
                selector->Notify();
            }
            if (selector->GetAbort() == TSelector::kContinue) selector->Process(local);
        }
        if (selector->GetAbort() == TSelector::kAbortProcess) return -1;
        selector->SlaveTerminate();
        selector->Terminate();
        return selector->GetStatus();
    }";
    /// The same with the class that a file such as "Analysis.C" is named after.
    "long Process(const char* file, Option_t* option = \"\", long entries = kMaxEntries, long first = 0) {
        return Process(TSelector::GetSelector(file), option, entries, first);
    }";
    "static void* __load_selector(const char* file)" => async |c| load(c, &c.text(0)?).await;
}
