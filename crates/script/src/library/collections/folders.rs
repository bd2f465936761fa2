//! TFolder and TTask.

use super::*;

table! {
    /// A named set of objects and of other folders.
    pub(super) FOLDER = "class TFolder : TNamed";
    "TList fFolders;";
    "TFolder(const char* name = \"\", const char* title = \"\") : TNamed(name, title) {}";
    "TCollection* GetListOfFolders() const { return &fFolders; }";
    "void Add(TObject* object) { fFolders.Add(object); }";
    /// With a collection, the new folder starts with its objects.
    "TFolder* AddFolder(const char* name, const char* title, TCollection* all = nullptr) {
        if (!*name || strchr(name, '/')) __fail(\"A folder needs a name, without any slash\");
        auto folder = new TFolder(name, title);
        if (all) folder->fFolders.AddAll(all);
        Add(folder);
        return folder;
    }";
    "void Remove(TObject* object) { fFolders.Remove(object); }";
    "void Clear(Option_t* option = \"\") { fFolders.Clear(option); }";
    "void SetOwner(bool owns = true) { fFolders.SetOwner(owns); }";
    "bool IsOwner() const { return fFolders.IsOwner(); }";
    /// By a path such as `a/b`, or `//root/a/b`.
    "TObject* FindObject(const char* path) const {
        if (!strncmp(path, \"//root/\", 7)) return gROOT->GetRootFolder()->FindObject(path + 7);
        const char* slash = strchr(path, '/');
        if (!slash) return fFolders.FindObject(path);
        if (slash == path) return gROOT->GetRootFolder()->FindObject(path + 1);
        TObject* inner = fFolders.FindObject(TString(path, slash - path));
        return inner ? inner->FindObject(slash + 1) : nullptr;
    }";
    "TObject* FindObjectAny(const char* name) const {
        if (TObject* own = FindObject(name)) return own;
        for (TObject* each : fFolders)
            if (auto inner = dynamic_cast<TFolder*>(each))
                if (TObject* found = inner->FindObjectAny(name)) return found;
        return nullptr;
    }";
    "const char* FindFullPathName(const char* name) const {
        if (fFolders.FindObject(name)) return Form(\"//%s/%s\", GetName(), name);
        for (TObject* each : fFolders)
            if (auto inner = dynamic_cast<TFolder*>(each))
                if (auto path = inner->FindFullPathName(name)) return Form(\"//%s%s\", GetName(), path + 1);
        return nullptr;
    }";
    "void __list(int depth) const {
        Printf(\"%*s%s*\\t\\t%s\\t%s\", depth, \"\", ClassName(), GetName(), GetTitle());
        for (TObject* each : fFolders)
            if (auto inner = dynamic_cast<TFolder*>(each)) inner->__list(depth + 1);
            else { printf(\"%*s\", depth + 1, \"\"); each->ls(); }
    }";
    "void ls(Option_t* option = \"\") const { __list(0); }";
}

table! {
    /// A step of work with further steps beneath it. Derive from it and override `Exec`.
    pub(super) TASK = "class TTask : TNamed";
    "TList* fTasks = new TList; TString fOption; bool fActive = true, fHasExecuted = false;";
    "TTask(const char* name = \"\", const char* title = \"\") : TNamed(name, title) {}";
    "~TTask() { if (fTasks) { fTasks->Delete(); delete fTasks; } }";
    "virtual void Add(TTask* task) { fTasks->Add(task); }";
    "virtual void Exec(Option_t* option) {}";
    "virtual void ExecuteTask(Option_t* option = \"0\") {
        if (!fActive) return;
        fOption = option;
        Exec(option);
        fHasExecuted = true;
        ExecuteTasks(option);
        CleanTasks();
    }";
    "virtual void ExecuteTasks(Option_t* option) {
        for (TObject* each : *fTasks) {
            auto task = (TTask*)each;
            if (!task->fActive) continue;
            if (!task->fHasExecuted) task->Exec(option);
            task->fHasExecuted = true;
            task->ExecuteTasks(option);
        }
    }";
    "virtual void CleanTasks() {
        fHasExecuted = false;
        Clear();
        for (TObject* each : *fTasks) ((TTask*)each)->CleanTasks();
    }";
    "void SetActive(bool is_active = true) { fActive = is_active; }";
    "bool IsActive() const { return fActive; }";
    "TList* GetListOfTasks() const { return fTasks; }";
    "void __list(int depth) const {
        Printf(\"%*s%s\\t%s\", depth, \"\", GetName(), GetTitle());
        for (TObject* each : *fTasks) ((TTask*)each)->__list(depth + 1);
    }";
    "void ls(Option_t* option = \"*\") const { __list(0); }";
}
