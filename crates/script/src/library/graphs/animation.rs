//! TGraphTime: a series of pictures on one frame.

use super::*;

table! {
    /// Objects that are drawn step by step. The last step stays.
    pub(super) ANIMATION = "class TGraphTime : TNamed";
    "std::vector<TList*> __steps;";
    "double __ends[4];";
    "TGraphTime(int steps, double xmin, double ymin, double xmax, double ymax) {
        for (int i = 0; i < steps; i++) __steps.push_back(new TList());
        __ends[0] = xmin; __ends[1] = ymin; __ends[2] = xmax; __ends[3] = ymax;
    }";
    "int Add(const TObject* object, int step, Option_t* option = \"\") {
        if (step < 0 || step >= (int)__steps.size()) return -1;
        __steps[step]->Add((TObject*)object, option);
        return step;
    }";
    /// It has no effect: steps are shown as fast as they are made.
    "void SetSleepTime(int milliseconds = 0) {}";
    "virtual void Draw(Option_t* option = \"\") {
        if (!gPad) new TCanvas();
        for (TList* step : __steps) {
            if (step->GetSize() == 0) continue;
            gPad->DrawFrame(__ends[0], __ends[1], __ends[2], __ends[3], GetTitle());
            TIter next(step);
            while (TObject* each = next()) each->AppendPad(next.GetOption());
            gPad->Update();
        }
    }";
}
